//! Which request gets which reply.

use super::{
    guard,
    reply::{self, Reply, refusal},
    workers::Workers,
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::{Method, Request, StatusCode, body::Incoming};
use serde_json::Value;
use std::time::Duration;
use verhulst::{Control, Error};
use verhulst_explorer::{Query, Response, assets};
use verhulst_wording::{Message, message};

/// A table of 10 MiB in Base64, and room for the rest.
const BODY_BYTES: usize = 14 << 20;
const BODY_TIME: Duration = Duration::from_secs(30);

pub struct Site {
    port: u16,
    /// What the page loads once.
    start: Value,
    workers: Workers,
}

fn no_route(status: StatusCode, fault: Message) -> Reply {
    refusal(status, fault, message!("server-routes-help"))
}

impl Site {
    pub fn new(port: u16, opening: &Value) -> Result<Self, Error> {
        let start = verhulst_explorer::start(opening)?;
        Ok(Self { port, start, workers: Workers::new(Workers::USUAL_TIME) })
    }

    pub async fn respond(&self, request: Request<Incoming>) -> Reply {
        if !guard::is_own(request.headers(), self.port) {
            let advice = message!("server-other-site-help", port = self.port);
            return refusal(StatusCode::FORBIDDEN, message!("server-other-site"), advice);
        }
        match (request.method(), request.uri().path()) {
            (&Method::POST, "/ask") => self.ask(request).await,
            (&Method::GET | &Method::HEAD, "/start") => reply::json(&self.start),
            (&Method::GET | &Method::HEAD, path) => match assets::find(path) {
                Some((kind, bytes)) => reply::content(kind, bytes),
                None => no_route(StatusCode::NOT_FOUND, message!("server-no-page")),
            },
            _ => no_route(StatusCode::METHOD_NOT_ALLOWED, message!("server-no-post")),
        }
    }

    async fn ask(&self, request: Request<Incoming>) -> Reply {
        // A form on another site cannot send this type without asking first.
        let kind = request.headers().get("content-type");
        if !kind.is_some_and(|kind| kind.as_bytes().starts_with(b"application/json")) {
            return no_route(StatusCode::UNSUPPORTED_MEDIA_TYPE, message!("server-not-json"));
        }
        let body = Limited::new(request.into_body(), BODY_BYTES).collect();
        match tokio::time::timeout(BODY_TIME, body).await {
            Ok(Ok(body)) => {
                let bytes = body.to_bytes();
                self.workers.run(move |control| answer(&bytes, control)).await
            }
            Ok(Err(cause)) if cause.is::<LengthLimitError>() => refusal(
                StatusCode::PAYLOAD_TOO_LARGE,
                message!("server-too-large", mebibytes = BODY_BYTES >> 20),
                message!("server-too-large-help"),
            ),
            _ => refusal(
                StatusCode::BAD_REQUEST,
                message!("server-broke-off"),
                message!("server-broke-off-help"),
            ),
        }
    }
}

/// The reply to the body of a `POST /ask`.
pub fn answer(body: &[u8], control: &Control) -> Reply {
    match serde_json::from_slice::<Query>(body).map(|query| query.answer(control)) {
        Ok(Response::Json(value)) => reply::json(&value),
        Ok(Response::File(bytes)) => reply::content("application/octet-stream", bytes),
        Err(cause) => {
            let fault = message!("server-not-a-request", cause = cause.to_string());
            no_route(StatusCode::BAD_REQUEST, fault)
        }
    }
}
