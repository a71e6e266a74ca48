//! Reads the left side of each statement. That settles what every name is before any right side
//! is parsed, which decides whether `n(t - T)` is a call, a delay or a product.

use crate::{
    brackets::partners,
    greek,
    lex::{FRAC, KEYWORDS, Line, Token, TokenKind},
    syntax::{Head, Span},
};
use rustc_hash::FxHashSet;
use verhulst_base::{
    error::{Error, Repair, Result},
    limits,
};
use verhulst_wording::message;

/// The `k` of `N[t+k]` or `N[-k]` is below this, so that it converts to an `i32` exactly.
const LARGEST_LEAD: f64 = 1e6;

/// A statement whose left side is read, and whose right side is still tokens.
pub(crate) struct Split {
    pub name: String,
    pub head: Head,
    pub span: Span,
    /// The `=` and what follows it.
    pub rest: Vec<Token>,
    pub comment: Option<String>,
}

fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.start..tokens[tokens.len() - 1].span.end
}

pub(crate) fn split(lines: &[Line]) -> Result<Vec<Split>> {
    let mut all = Vec::new();
    let mut shared = 0;
    for Line { tokens, comment } in lines {
        let sign = tokens.iter().position(|token| token.is("=")).unwrap_or(tokens.len());
        let (left, rest) = tokens.split_at(sign);
        let mut push = |name: String, head: Head, span: Span| {
            if KEYWORDS.contains(&name.as_str()) || name == "t" || name == "pi" {
                return Err(Error::at(
                    &span,
                    message!("syntax-name-reserved", name),
                    message!("syntax-name-reserved-help"),
                ));
            }
            all.push(Split { name, head, span, rest: rest.to_vec(), comment: comment.clone() });
            Ok(())
        };
        if left.len() > 1 && left[0].is("input") {
            for token in left[1..].iter().filter(|token| !token.is(",")) {
                // Each name of a list gets the value and the comment for itself.
                shared += comment.as_ref().map_or(0, String::len);
                shared += if rest.is_empty() { 0 } else { span_of(rest).len() };
                if shared > limits::MODEL_BYTES {
                    return Err(Error::at(
                        &token.span,
                        message!("syntax-inputs-too-long", limit = limits::MODEL_BYTES),
                        message!("syntax-inputs-too-long-help"),
                    ));
                }
                let name = token.name().ok_or_else(|| {
                    Error::at(
                        &token.span,
                        message!("syntax-input-unnamed"),
                        message!("syntax-input-unnamed-help"),
                    )
                })?;
                push(name.into(), Head::Input, token.span.clone())?;
            }
        } else if left.is_empty() || rest.is_empty() {
            let help = match tokens[0].kind {
                TokenKind::Sign(_) => message!("syntax-continuation-help"),
                _ => message!("syntax-not-an-equation-help"),
            };
            return Err(Error::at(&span_of(tokens), message!("syntax-not-an-equation"), help));
        } else {
            let (name, head) = read(&without_a_bar(left)).ok_or_else(|| unreadable(left))?;
            if let Head::Function(arguments) = &head {
                check_arguments(arguments, &span_of(left))?;
            }
            push(name, head, span_of(left))?;
        }
    }
    match_greek_names(&mut all);
    Ok(all)
}

/// `\frac{d N}{d t}` as `d N/dt`, with or without braces round it.
fn without_a_bar(left: &[Token]) -> Vec<Token> {
    let mut tokens = left.to_vec();
    let close = partners(left)[0];
    if left[0].kind == TokenKind::Open('{') && close > 1 {
        tokens.remove(close);
        tokens.remove(0);
    }
    if let Some(quotient) = as_quotient(&tokens) {
        tokens = quotient;
    }
    let is_spaced = |three: &[Token]| three[0].is("/") && three[1].is("d") && three[2].is("t");
    if let Some(at) = tokens.windows(3).position(is_spaced) {
        tokens.remove(at + 2);
        tokens[at + 1].kind = TokenKind::Name("dt".into());
    }
    tokens
}

/// `a/b` for `\frac{a}{b}`, and then what follows it.
fn as_quotient(tokens: &[Token]) -> Option<Vec<Token>> {
    let partners = partners(tokens);
    let bar = *partners.get(1).filter(|_| tokens[0].is(FRAC))?;
    let end = *partners.get(bar + 1)?;
    let slash = Token { kind: TokenKind::Sign("/"), ..tokens[bar].clone() };
    Some([tokens.get(2..bar)?, &[slash], tokens.get(bar + 2..end)?, &tokens[end + 1..]].concat())
}

/// A line `rho = 1` is about the `ρ` of the equations, if they have no `rho`.
fn match_greek_names(all: &mut [Split]) {
    let is_a_value = |split: &Split| matches!(split.head, Head::Value | Head::Start);
    let spelled_out =
        |&i: &usize| is_a_value(&all[i]) && greek::in_letters(&all[i].name) != all[i].name;
    let candidates: Vec<usize> =
        (0..all.len()).filter(spelled_out).take(limits::ARGUMENTS).collect();
    for index in candidates {
        let in_letters = greek::in_letters(&all[index].name);
        let is_written = |name: &str| {
            all.iter().any(|split| {
                let own = Some(split.name.as_str()).filter(|_| !is_a_value(split));
                split
                    .rest
                    .iter()
                    .filter_map(Token::name)
                    .chain(own)
                    .any(|other| other.contains(name))
            })
        };
        let is_defined = all.iter().any(|split| split.name == in_letters && is_a_value(split));
        if !is_written(&all[index].name) && is_written(&in_letters) && !is_defined {
            all[index].name = in_letters;
        }
    }
}

pub(crate) fn check_arguments(arguments: &[String], span: &Span) -> Result<()> {
    if arguments.len() > limits::ARGUMENTS {
        let fault = message!("syntax-too-many-arguments", limit = limits::ARGUMENTS);
        return Err(Error::at(span, fault, message!("syntax-too-many-arguments-help")));
    }
    Ok(())
}

fn unreadable(left: &[Token]) -> Error {
    let span = span_of(left);
    let refusal = |help| Error::at(&span, message!("syntax-left-side-unreadable"), help);
    match left {
        _ if left.iter().filter(|token| token.is("'")).count() > 1 => {
            refusal(message!("syntax-second-derivative-help"))
        }
        [name, plus, lead] if plus.is("+") && name.name().is_some_and(|n| n.ends_with("_t")) => {
            let words = format!("{}[t+1]", name.name().unwrap_or("N").trim_end_matches("_t"));
            let error = refusal(message!("syntax-write-help", words));
            match lead.kind {
                TokenKind::Number(1.0) => error.offering(Repair::Replace { span, words }),
                _ => error,
            }
        }
        [
            _,
            Token { kind: TokenKind::Open(_), .. },
            Token { kind: TokenKind::Number(_), .. },
            _,
        ] => refusal(message!("syntax-late-start-help")),
        _ => refusal(message!("syntax-left-side-unreadable-help")),
    }
}

fn read(left: &[Token]) -> Option<(String, Head)> {
    // The shape as a string, with `x` for a name and `1` for a number.
    let shape: String = left
        .iter()
        .enumerate()
        .map(|(i, token)| match &token.kind {
            TokenKind::Name(name) if i > 0 && (name == "t" || name == "dt") => name,
            TokenKind::Name(_) => "x",
            TokenKind::Number(_) => "1",
            TokenKind::Open(_) => "(",
            TokenKind::Close(_) => ")",
            TokenKind::Sign(sign) => sign,
        })
        .collect();
    let first = left.first()?.name()?;
    let names: Vec<&str> = left[1..].iter().filter_map(Token::name).collect();
    let number = left.iter().find_map(|token| match token.kind {
        TokenKind::Number(value) if value.fract() == 0.0 && value < LARGEST_LEAD => {
            Some(value as i32)
        }
        _ => None,
    });
    let head = match shape.as_str() {
        "x/dt" | "x(t)/dt" => {
            let name = first.strip_prefix('d').filter(|n| n.starts_with(char::is_alphabetic))?;
            return Some((name.into(), Head::Rate));
        }
        "xx/dt" | "x(x)/dt" | "xx(t)/dt" if first == "d" => {
            return Some((names[0].into(), Head::Rate));
        }
        "x/dtx" | "x/dt(x)" | "x/dtx(t)" if first == "d" => {
            return Some((names[1].into(), Head::Rate));
        }
        "x'" | "x'(t)" | "x(t)'" => Head::Rate,
        "x" => Head::Value,
        "x(t)" => Head::Timed,
        "x(t+1)" => Head::Step(number.filter(|&lead| lead > 0)?),
        "x(1)" if number == Some(0) => Head::Start,
        "x(t<1)" | "x(t<=1)" if number == Some(0) => Head::History,
        "x(-1)" => Head::Earlier(number.filter(|&back| back > 0)? as usize),
        _ => {
            let list = shape.strip_prefix("x(")?.strip_suffix(')')?;
            let distinct = names.iter().collect::<FxHashSet<_>>().len() == names.len();
            (distinct && list.split(',').all(|item| item == "x" || item == "t"))
                .then(|| Head::Function(names.iter().map(|&name| name.into()).collect()))?
        }
    };
    Some((first.into(), head))
}

/// The `N` of `N[t] = …` or `N_t = …`, which may be a map or a quantity.
fn timed_name(split: &Split) -> Option<&str> {
    match split.head {
        Head::Timed => Some(&split.name),
        Head::Value => split.name.strip_suffix("_t"),
        _ => None,
    }
}

/// The names that stand before `[t - …]`.
fn recalled(tokens: &[Token]) -> impl Iterator<Item = &str> {
    let back =
        |w: &&[Token]| matches!(w[1].kind, TokenKind::Open(_)) && w[2].is("t") && w[3].is("-");
    tokens.windows(4).filter(back).filter_map(|w| w[0].name())
}

fn has_dynamics(all: &[Split]) -> bool {
    all.iter().any(|split| matches!(split.head, Head::Rate | Head::Step(_)))
}

/// Each variable, and whether it moves in steps, as far as that shows before products are cut.
pub(crate) fn likely_variables(all: &[Split]) -> Vec<(&str, bool)> {
    let endings = |split| {
        recalled(split).flat_map(|name: &str| name.char_indices().map(|(at, _)| &name[at..]))
    };
    let recalled_anywhere: FxHashSet<&str> = match has_dynamics(all) {
        true => FxHashSet::default(),
        false => all.iter().flat_map(|split| endings(&split.rest)).collect(),
    };
    let mut variables = Vec::new();
    for split in all {
        let is_recalled = |name: &&str| {
            recalled_anywhere.contains(name) || endings(&split.rest).any(|ending| ending == *name)
        };
        variables.extend(match split.head {
            Head::Rate => Some((split.name.as_str(), false)),
            Head::Step(_) => Some((split.name.as_str(), true)),
            _ => timed_name(split).filter(is_recalled).map(|name| (name, true)),
        });
    }
    variables
}

/// `N[t] = r*N[t-1]` is a map, while `K(t) = 1 + sin(t)` is a quantity. Looking back tells.
pub(crate) fn find_backward_maps(all: &mut [Split]) {
    let candidates: FxHashSet<String> =
        all.iter().filter_map(timed_name).map(String::from).collect();
    let recalled_anywhere: FxHashSet<String> =
        all.iter().flat_map(|split| recalled(&split.rest)).map(String::from).collect();
    let has_dynamics = has_dynamics(all);
    for split in all {
        let Some(name) = timed_name(split).map(String::from) else { continue };
        let back: Vec<&str> = recalled(&split.rest).collect();
        let coupled = back.iter().any(|&other| candidates.contains(other))
            || (recalled_anywhere.contains(&name) && split.rest.iter().all(|token| !token.is("t")));
        if back.contains(&name.as_str()) || (!has_dynamics && coupled) {
            (split.name, split.head) = (name, Head::Step(0));
        }
    }
}
