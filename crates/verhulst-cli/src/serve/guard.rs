//! Only the explorer's own page may ask. Any site open in the same browser can send to this port,
//! and by rebinding its name to 127.0.0.1 could read the replies.

use hyper::{
    HeaderMap,
    header::{HOST, ORIGIN},
};

/// Whether a request is addressed to this server by a loopback name, and comes from no other site.
pub fn is_own(headers: &HeaderMap, port: u16) -> bool {
    let mut hosts = headers.get_all(HOST).iter().map(|host| host.to_str().unwrap_or_default());
    let (Some(host), None) = (hosts.next(), hosts.next()) else { return false };
    let (name, given_port) = host.split_once(':').unwrap_or((host, "80"));
    let local = name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost");
    local
        && given_port == port.to_string()
        && headers.get_all(ORIGIN).iter().all(|origin| *origin == format!("http://{host}"))
}
