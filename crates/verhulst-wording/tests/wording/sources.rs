//! What the code says: the messages that it names, and any sentence that it spells out itself.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

pub struct Use {
    pub file: String,
    pub id: String,
    /// A second message that is given the same arguments.
    pub help: Option<String>,
    pub arguments: BTreeSet<String>,
}

fn files_in(folder: &Path, ending: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| match path.is_dir() {
        true if path.ends_with("node_modules") => Vec::new(),
        true => files_in(&path, ending),
        false => path.to_str().unwrap().ends_with(ending).then_some(path).into_iter().collect(),
    };
    paths.flat_map(within).collect()
}

/// The name and the text of each file in a folder of the project.
pub fn read(folder: &str, ending: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let named = |path: PathBuf| {
        let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
        (name, fs::read_to_string(path).unwrap())
    };
    files_in(&root.join(folder), ending).into_iter().map(named).collect()
}

/// The Rust that ships, less its tests.
fn rust() -> impl Iterator<Item = (String, TokenStream)> {
    let ships = |name: &str| {
        name.contains("/src/") && !["/tests.rs", "/effort.rs"].iter().any(|end| name.ends_with(end))
    };
    read("crates", ".rs").into_iter().filter(move |(name, _)| ships(name)).map(|(name, text)| {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        (name, code.parse().unwrap())
    })
}

/// Visits each literal, and each macro with its name. A visitor that returns false skips the
/// macro's inside. Attributes are skipped, and doc comments with them.
fn walk(tokens: TokenStream, visit: &mut impl FnMut(Option<&str>, &TokenTree) -> bool) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let before = |back: usize| index.checked_sub(back).map(|at| tokens[at].to_string());
        match token {
            TokenTree::Literal(_) => drop(visit(None, token)),
            TokenTree::Group(group) => {
                let is_marked = |back| before(back).as_deref() == Some("#");
                let is_after_a_bang = matches!(
                    index.checked_sub(1).map(|at| &tokens[at]),
                    Some(TokenTree::Punct(mark)) if mark.as_char() == '!'
                );
                let is_an_attribute = group.delimiter() == Delimiter::Bracket
                    && (is_marked(1) || (is_after_a_bang && is_marked(2)));
                let name = before(if is_after_a_bang { 2 } else { 1 });
                if !is_an_attribute && visit(name.as_deref(), token) {
                    walk(group.stream(), visit);
                }
            }
            _ => {}
        }
    }
}

fn use_in(file: &str, inside: TokenStream) -> Option<Use> {
    let tokens: Vec<String> = inside.into_iter().map(|token| token.to_string()).collect();
    let id = tokens.first()?.strip_prefix('"')?.trim_end_matches('"').to_owned();
    // The commas of a closure's parameters or of a turbofish are followed by neither `=` nor an end.
    let is_a_name = |at: usize| {
        let next = |ahead: usize| tokens.get(at + ahead).map(String::as_str);
        tokens[at - 1] == "," && matches!(next(1), None | Some("," | "="))
    };
    let names = (1..tokens.len()).filter(|&at| is_a_name(at)).map(|at| tokens[at].clone());
    Some(Use { file: file.into(), id, help: None, arguments: names.collect() })
}

pub fn uses() -> Vec<Use> {
    let mut uses = crate::page::uses();
    uses.extend(crate::package::uses());
    for (file, tokens) in rust() {
        walk(tokens, &mut |name, token| {
            if let (Some("message" | "say" | "rich_label"), TokenTree::Group(group)) = (name, token)
            {
                uses.extend(use_in(&file, group.stream()));
            }
            true
        });
    }
    uses
}

/// Two words of lower-case letters in a row, outside markup and the names in a format string.
pub fn is_prose(literal: &str) -> bool {
    let is_a_word = |word: &str| {
        let word = word.trim_matches(['"', ',', '.', ':', ';', '(', ')']);
        word.len() > 1 && word.chars().skip(1).all(|c| c.is_ascii_lowercase()) && {
            word.starts_with(|c: char| c.is_ascii_alphabetic())
        }
    };
    let words: Vec<&str> = literal.split(' ').collect();
    words.windows(2).any(|pair| is_a_word(pair[0]) && is_a_word(pair[1]))
}

/// Each literal that reads as English, unless it is for programmers or listed in `not-wording.txt`.
pub fn sentences() -> Vec<String> {
    const FOR_PROGRAMMERS: [&str; 8] = [
        "assert",
        "assert_eq",
        "debug_assert",
        "debug_assert_eq",
        "expect",
        "panic",
        "unreachable",
        "concat",
    ];
    let listed = include_str!("not-wording.txt").lines();
    let listed: Vec<&str> =
        listed.filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    let mut found = [crate::page::sentences(), crate::package::sentences()].concat();
    for (file, tokens) in rust() {
        walk(tokens, &mut |name, token| {
            if matches!(token, TokenTree::Literal(_)) && is_prose(&token.to_string()) {
                found.push(format!("{file}: {token}"));
            }
            name.is_none_or(|name| !FOR_PROGRAMMERS.contains(&name))
        });
    }
    let stale = listed.iter().filter(|start| !found.iter().any(|line| line.starts_with(**start)));
    let stale: Vec<String> = stale.map(|start| format!("listed, but gone: {start}")).collect();
    found.retain(|line| !listed.iter().any(|start| line.starts_with(start)));
    found.extend(stale);
    found
}
