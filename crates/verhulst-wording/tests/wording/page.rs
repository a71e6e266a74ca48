//! What the explorer's page says, in its scripts and in its HTML.

use crate::sources::{Use, is_prose, read};
use std::{collections::BTreeSet, iter::Peekable, str::Chars};

const FOLDER: &str = "crates/verhulst-explorer/page";

#[derive(Debug, PartialEq)]
enum ScriptToken {
    /// A string, or a template with `{}` for each expression in it.
    Literal(String),
    Name(String),
    Sign(char),
}
use ScriptToken::{Literal, Name, Sign};

/// Reads to the end, or to a brace that closes a template's expression. A regular expression is
/// read as signs and names, so it must hold no quote.
fn scan(source: &mut Peekable<Chars>, tokens: &mut Vec<ScriptToken>) {
    let is_in_a_name = |c: &char| c.is_alphanumeric() || *c == '_';
    let mut depth = 0;
    while let Some(c) = source.next() {
        match c {
            '/' if source.peek() == Some(&'/') => while source.next_if(|c| *c != '\n').is_some() {},
            '/' if source.next_if_eq(&'*').is_some() => {
                while source.any(|c| c == '*') && source.next_if_eq(&'/').is_none() {}
            }
            '"' | '\'' | '`' => scan_literal(c, source, tokens),
            '}' if depth == 0 => return,
            _ if is_in_a_name(&c) => {
                let rest = std::iter::from_fn(|| source.next_if(is_in_a_name));
                tokens.push(Name([c].into_iter().chain(rest).collect()));
            }
            _ if c.is_whitespace() => {}
            _ => {
                depth += i32::from(c == '{') - i32::from(c == '}');
                tokens.push(Sign(c));
            }
        }
    }
}

/// The expressions of a template come before it, each in brackets.
fn scan_literal(quote: char, source: &mut Peekable<Chars>, tokens: &mut Vec<ScriptToken>) {
    let mut text = String::new();
    while let Some(c) = source.next().filter(|c| *c != quote) {
        match c {
            '\\' => text.extend([c].into_iter().chain(source.next())),
            '$' if quote == '`' && source.next_if_eq(&'{').is_some() => {
                tokens.push(Sign('('));
                scan(source, tokens);
                tokens.push(Sign(')'));
                text += "{}";
            }
            _ => text.push(c),
        }
    }
    tokens.push(Literal(text));
}

fn tokens_of(script: &str) -> Vec<ScriptToken> {
    let mut tokens = Vec::new();
    scan(&mut script.chars().peekable(), &mut tokens);
    tokens
}

/// The keys of the object that follows a message's id.
fn arguments(after_id: &[ScriptToken]) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    let mut depth = 0;
    for pair in after_id.windows(2) {
        match pair[0] {
            Sign('(' | '[' | '{') => depth += 1,
            Sign(')' | ']' | '}') if depth == 0 => break,
            Sign(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        if let ([Sign('{' | ','), Name(name)], 1) = (pair, depth) {
            names.insert(name.clone());
        }
    }
    names
}

fn uses_in_script(file: &str, script: &str) -> Vec<Use> {
    let tokens = tokens_of(script);
    let call = |at: usize| match &tokens[at..] {
        [Name(name), Sign('('), Literal(id), rest @ ..] if name == "say" => {
            Some(Use { file: file.into(), id: id.clone(), help: None, arguments: arguments(rest) })
        }
        _ => None,
    };
    (0..tokens.len()).filter_map(call).collect()
}

/// What stands between each `open` and the next `close`.
fn enclosed<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

pub fn uses() -> Vec<Use> {
    let mut uses = Vec::new();
    for (file, script) in read(FOLDER, ".js") {
        uses.extend(uses_in_script(&file, &script));
    }
    for (file, html) in read(FOLDER, ".html") {
        let used = |id: &str| Use {
            file: file.clone(),
            id: id.into(),
            help: None,
            arguments: BTreeSet::new(),
        };
        uses.extend(enclosed(&html, "{{", "}}").map(used));
    }
    uses
}

/// The label of a control is often one word.
fn is_a_label(text: &str) -> bool {
    let rest = text.strip_prefix(|c: char| c.is_ascii_uppercase()).unwrap_or_default();
    !rest.is_empty() && rest.chars().all(|c| c.is_ascii_lowercase())
}

/// Each literal of a script that reads as English, and any word that the HTML shows of its own.
pub fn sentences() -> Vec<String> {
    let mut found = Vec::new();
    for (file, script) in read(FOLDER, ".js") {
        found.extend(tokens_of(&script).into_iter().filter_map(|token| match token {
            Literal(text) if is_prose(&text) || is_a_label(&text) => {
                Some(format!("{file}: \"{text}\""))
            }
            _ => None,
        }));
    }
    for (file, html) in read(FOLDER, ".html") {
        let attributes = [" aria-label=\"", " title=\"", " placeholder=\"", " alt=\""];
        let values = attributes.into_iter().flat_map(|open| enclosed(&html, open, "\""));
        let shown = enclosed(&html, ">", "<").chain(values).map(str::trim);
        let is_a_message = |text: &str| text.starts_with("{{") && text.ends_with("}}");
        let own = shown.filter(|text| text.contains(char::is_alphabetic) && !is_a_message(text));
        found.extend(own.map(|text| format!("{file}: \"{text}\"")));
    }
    found
}

#[test]
fn calls_are_found_in_templates_and_not_in_comments() {
    let script = r#"/** it's say("no") **/ f(`a ${say("one", { x: g(a, b), y })}`, say("two"), { z }); // say("no")"#;
    let found = uses_in_script("", script).into_iter();
    let found: Vec<String> =
        found.map(|used| format!("{} {:?}", used.id, used.arguments)).collect();
    assert_eq!(found, [r#"one {"x", "y"}"#, "two {}"]);
}
