//! `verhulst serve`: the explorer's server. `docs/explorer.md` describes its routes and limits.

mod guard;
mod reply;
pub mod routes;
mod workers;

use crate::{console, invocation::Output};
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
use verhulst::{Control, Error, Model, internal::Setting};
use verhulst_question::read_settings;
use verhulst_wording::{FrontEnd, message, say};

pub struct Serving {
    /// With none, the page opens on the gallery.
    pub model: Option<String>,
    /// Where its sliders start.
    pub settings: Vec<String>,
    pub port: u16,
    pub no_open: bool,
}

/// Serves until Ctrl-C.
pub fn run(options: &Serving, output: &Output, control: &Control) -> Result<(), Error> {
    if !output.files.is_empty() {
        let fault = message!("terminal-serve-writes-nothing");
        return Err(Error::input(fault, message!("explorer-download-help")));
    }
    let opening = options.opening()?;
    let listener = listen(options.port)?;
    let failed = |cause: io::Error| {
        Error::failed(message!("terminal-server-failed", cause = cause.to_string()))
    };
    let port = listener.local_addr().map_err(failed)?.port();
    let site = Arc::new(Site::new(port, &opening)?);
    let address = format!("http://127.0.0.1:{port}/");
    console::print(control, |out| match output.json {
        true => writeln!(out, r#"{{"format": 1, "address": "{address}", "warnings": []}}"#),
        false => writeln!(out, "{address}"),
    })?;
    console::note(&say!("terminal-serving"));
    if !options.no_open {
        open_browser(address);
    }
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
    FrontEnd::Page.serve();
    let served = runtime.block_on(accept(listener, site, control));
    FrontEnd::Terminal.serve();
    runtime.shutdown_background();
    served.map_err(failed)
}

impl Serving {
    /// The model is read here, once, because the page may name no file.
    fn opening(&self) -> Result<serde_json::Value, Error> {
        let Some(word) = &self.model else { return Ok(serde_json::Value::Null) };
        let settings = read_settings(&self.settings)?;
        let model = Model::new(word)?.naming(settings.iter().map(|(name, _)| name))?;
        console::note_warnings(&model);
        let mut values = Vec::new();
        for (name, setting) in settings {
            let Setting::Value(value) = setting else {
                let fault = message!("terminal-slider-start", name);
                return Err(Error::input(fault, message!("terminal-slider-start-help")));
            };
            values.push((model.spelling(&name)?, value));
        }
        let listed = Model::catalogue().any(|name| name == word);
        let text = if listed { word } else { model.text() };
        Ok(serde_json::json!({"model": text, "values": values}))
    }
}

fn listen(port: u16) -> Result<TcpListener, Error> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let fault = match cause.kind() {
            ErrorKind::AddrInUse => message!("terminal-port-taken", port),
            _ => message!("terminal-cannot-listen", port, cause = cause.to_string()),
        };
        Error::input(fault, message!("terminal-port-help"))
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
            console::note(&say!("terminal-no-browser"));
        }
    });
}
