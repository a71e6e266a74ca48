//! Lists the Fluent files, so that adding one needs no change to the code.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=locales/en");
    let mut topics = Vec::new();
    for entry in fs::read_dir("locales/en")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        topics.extend(name.strip_suffix(".ftl").map(str::to_owned));
    }
    topics.sort();
    let row = |topic: &String| {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/locales/en/{topic}.ftl")"#);
        format!("({topic:?}, include_str!({path})),\n")
    };
    let rows: String = topics.iter().map(row).collect();
    let out = env::var_os("OUT_DIR").unwrap_or_default();
    fs::write(Path::new(&out).join("files.rs"), format!("&[\n{rows}]\n"))
}
