//! Replies, each with the headers that confine the page.

use http_body_util::Full;
use hyper::{Response, StatusCode, body::Bytes, header::HeaderValue};
use serde_json::Value;
use verhulst::Error;
use verhulst_wording::Message;

pub type Reply = Response<Full<Bytes>>;

const HEADERS: [(&str, &str); 6] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob: data:; \
         font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    // Another version may serve this address tomorrow.
    ("cache-control", "no-store"),
];

pub fn content(kind: &'static str, body: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    for (name, value) in HEADERS.into_iter().chain([("content-type", kind)]) {
        reply.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    reply
}

pub fn json(value: &Value) -> Reply {
    content("application/json", value.to_string())
}

/// A slip in a model is an ordinary event while one types, so its status is 200: a browser logs
/// any other as an error of the page.
pub fn unanswered(error: &Error) -> Reply {
    json(&verhulst_explorer::unanswered(error))
}

/// For a request that the page would not make, or that the server cannot take on.
pub fn refusal(status: StatusCode, fault: Message, advice: Message) -> Reply {
    let mut reply = unanswered(&Error::input(fault, advice));
    *reply.status_mut() = status;
    reply
}
