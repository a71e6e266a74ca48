//! `verhulst serve`: the explorer's server. `docs/explorer.md` describes its routes and limits.

mod guard;
mod job;
mod reply;
pub mod routes;
mod workshop;

use crate::{asker::Asker, console, options::Output, request::read_settings};
use clap::Args;
use hyper::{server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use routes::Site;
use std::{
    convert::Infallible,
    io::{self, ErrorKind},
    net::{Ipv4Addr, TcpListener},
    process::{Command, Stdio},
    sync::Arc,
    time::Duration,
};
use verhulst::{Control, Error, internal::Setting};

#[derive(Args)]
pub struct Options {
    /// The model to open: a catalogue name, a .pop file, or equations in quotes [default: the gallery]
    model: Option<String>,
    /// Where its sliders start: r=3.3
    #[arg(value_name = "NAME=VALUE")]
    settings: Vec<String>,
    /// The port on this computer; 0 takes any free one
    #[arg(long, default_value = "1838")]
    port: u16,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

/// Serves until Ctrl-C.
pub fn run(options: &Options, output: &Output, control: &Control) -> Result<(), Error> {
    if !output.files.is_empty() {
        return Err(Error::input("`serve` writes no file", "download it from the page"));
    }
    let opening = options.opening()?;
    let listener = listen(options.port)?;
    let failed = |cause: io::Error| Error::Failed(format!("cannot run the server: {cause}"));
    let port = listener.local_addr().map_err(failed)?.port();
    let site = Arc::new(Site::new(port, &opening)?);
    let address = format!("http://127.0.0.1:{port}/");
    console::print(control, |out| match output.json {
        true => writeln!(out, r#"{{"format": 1, "address": "{address}", "warnings": []}}"#),
        false => writeln!(out, "{address}"),
    })?;
    console::note("the explorer is at this address, for this computer only. Ctrl-C stops it");
    if !options.no_open {
        open_browser(address);
    }
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
    let served = runtime.block_on(accept(listener, site, control));
    runtime.shutdown_background();
    served.map_err(failed)
}

impl Options {
    /// The model is read here, once, because the page may name no file.
    fn opening(&self) -> Result<serde_json::Value, Error> {
        let Some(word) = &self.model else { return Ok(serde_json::Value::Null) };
        let settings = read_settings(&self.settings)?;
        let model = Asker::Terminal.model(word)?.naming(settings.iter().map(|(name, _)| name))?;
        model.warnings().iter().for_each(|warning| console::note(&warning.message));
        let mut values = Vec::new();
        for (name, setting) in settings {
            let Setting::Value(value) = setting else {
                let message =
                    format!("a slider starts at one value, and `{name}` is given none or several");
                return Err(Error::input(message, "write, for example, `r=3.3`"));
            };
            values.push((model.spelling(&name)?, value));
        }
        let listed = verhulst::Model::catalogue().any(|name| name == word);
        let text = if listed { word } else { model.text() };
        Ok(serde_json::json!({"model": text, "values": values}))
    }
}

fn listen(port: u16) -> Result<TcpListener, Error> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let message = match cause.kind() {
            ErrorKind::AddrInUse => format!("port {port} is taken, perhaps by another explorer"),
            _ => format!("cannot listen on port {port}: {cause}"),
        };
        Error::input(message, "choose another with `--port`; `--port 0` takes any free one")
    })
}

async fn accept(listener: TcpListener, site: Arc<Site>, control: &Control) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let pause = Duration::from_millis(100);
    while control.check().is_ok() {
        let stream = match tokio::time::timeout(pause, listener.accept()).await {
            Ok(Ok((stream, _))) => stream,
            // Such as too many open connections, which passes as they time out.
            Ok(Err(_)) => {
                tokio::time::sleep(pause).await;
                continue;
            }
            Err(_) => continue,
        };
        // Otherwise the end of a reply can wait 40 ms for an acknowledgement.
        let _ = stream.set_nodelay(true);
        let site = site.clone();
        let service = service_fn(move |request| {
            let site = site.clone();
            async move { Ok::<_, Infallible>(site.respond(request).await) }
        });
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).max_buf_size(64 << 10);
        tokio::spawn(http.serve_connection(TokioIo::new(stream), service));
    }
    Ok(())
}

fn open_browser(address: String) {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    std::thread::spawn(move || {
        let mut command = Command::new(opener);
        command.arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        if command.status().is_err() {
            console::note("no browser could be opened, so open the address in one yourself");
        }
    });
}
