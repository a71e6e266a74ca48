//! Which request gets which reply.

use super::{
    guard,
    job::Job,
    reply::{self, Reply, refusal},
    workshop::Workshop,
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::{Method, Request, StatusCode, body::Incoming};
use serde_json::{Value, json};
use std::time::Duration;
use verhulst::{Control, Error, Model, data::Table};
use verhulst_explorer::assets;
use verhulst_present::explorer::gallery;

/// A table of 10 MiB in Base64, and room for the rest.
const BODY_BYTES: usize = 14 << 20;
const BODY_TIME: Duration = Duration::from_secs(30);
const SEE_DOCS: &str = "the routes are described in docs/explorer.md";

pub struct Site {
    port: u16,
    /// What the page loads once.
    start: Value,
    workshop: Workshop,
}

impl Site {
    pub fn new(port: u16, opening: &Value) -> Result<Self, Error> {
        let entry = |name| Model::new(name).map(|model| gallery(&model));
        let example = |(name, credit)| json!({"name": name, "credit": credit});
        let start = json!({
            "catalogue": Model::catalogue().map(entry).collect::<Result<Value, _>>()?,
            "examples": Table::examples().map(example).collect::<Value>(),
            "opening": opening,
        });
        Ok(Self { port, start, workshop: Workshop::new(Workshop::USUAL_TIME) })
    }

    pub async fn respond(&self, request: Request<Incoming>) -> Reply {
        if !guard::is_own(request.headers(), self.port) {
            let help = format!("open http://127.0.0.1:{}/", self.port);
            return refusal(StatusCode::FORBIDDEN, "the explorer answers only its own page", &help);
        }
        match (request.method(), request.uri().path()) {
            (&Method::POST, "/ask") => self.ask(request).await,
            (&Method::GET | &Method::HEAD, "/start") => reply::json(&self.start),
            (&Method::GET | &Method::HEAD, path) => match assets::find(path) {
                Some((kind, bytes)) => reply::content(kind, bytes),
                None => refusal(StatusCode::NOT_FOUND, "there is no such page", SEE_DOCS),
            },
            _ => refusal(StatusCode::METHOD_NOT_ALLOWED, "only /ask takes a POST", SEE_DOCS),
        }
    }

    async fn ask(&self, request: Request<Incoming>) -> Reply {
        // A form on another site cannot send this type without asking first.
        let kind = request.headers().get("content-type");
        if !kind.is_some_and(|kind| kind.as_bytes().starts_with(b"application/json")) {
            return refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, "a request is JSON", SEE_DOCS);
        }
        let body = Limited::new(request.into_body(), BODY_BYTES).collect();
        let bytes = match tokio::time::timeout(BODY_TIME, body).await {
            Ok(Ok(body)) => body.to_bytes(),
            Ok(Err(cause)) if cause.is::<LengthLimitError>() => {
                let message = format!("a request is limited to {} MiB", BODY_BYTES >> 20);
                let help = "give a larger file to `verhulst data` or `verhulst fit`";
                return refusal(StatusCode::PAYLOAD_TOO_LARGE, message, help);
            }
            _ => return refusal(StatusCode::BAD_REQUEST, "the request broke off", "send it again"),
        };
        self.workshop.run(move |control| answer(&bytes, control)).await
    }
}

/// The reply to the body of a `POST /ask`.
pub fn answer(body: &[u8], control: &Control) -> Reply {
    match serde_json::from_slice::<Job>(body) {
        Ok(job) => job.run(control).unwrap_or_else(|error| reply::unanswered(&error)),
        Err(cause) => refusal(StatusCode::BAD_REQUEST, format!("not a request: {cause}"), SEE_DOCS),
    }
}
