//! What the Python package says.

use crate::sources::{Use, is_prose, read};
use std::collections::BTreeSet;

/// Each module, less its docstrings and comments.
fn modules() -> impl Iterator<Item = (String, String)> {
    read("python/verhulst", ".py").into_iter().map(|(file, text)| {
        let code: String = text.split("\"\"\"").step_by(2).collect();
        let lines = code.lines().filter(|line| !line.trim_start().starts_with('#'));
        (file, lines.collect::<Vec<_>>().join("\n"))
    })
}

/// The keywords of a call, from the text that follows its first argument.
fn keywords(rest: &str) -> BTreeSet<String> {
    let mut depth = 0;
    let mut outermost = String::new();
    for c in rest.chars() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        match depth {
            ..0 => break,
            0 => outermost.push(c),
            _ => {}
        }
    }
    outermost.split(',').filter_map(|part| Some(part.split_once('=')?.0.trim().into())).collect()
}

pub fn uses() -> Vec<Use> {
    let mut uses = Vec::new();
    for (file, code) in modules() {
        for function in ["say(", "mistake("] {
            let calls = code.split(function).skip(1);
            let named =
                calls.filter_map(|call| call.trim_start().strip_prefix('"')?.split_once('"'));
            for (id, rest) in named {
                // A fault and its repair share their arguments.
                let help = (function == "mistake(").then(|| format!("{id}-help"));
                uses.push(Use {
                    file: file.clone(),
                    id: id.into(),
                    help,
                    arguments: keywords(rest),
                });
            }
        }
    }
    uses
}

pub fn sentences() -> Vec<String> {
    let mut found = Vec::new();
    for (file, code) in modules() {
        let literals = code.lines().flat_map(|line| line.split('"').skip(1).step_by(2));
        found.extend(
            literals.filter(|text| is_prose(text)).map(|text| format!("{file}: \"{text}\"")),
        );
    }
    found
}
