//! Reads `r=3.3`, `r=1,2,4` and `r=2.5..4`, with the same typing as a model.

use crate::{lex::spelling, lower::Scope, parse, typing};
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// What a setting gives its name.
#[derive(Clone, Debug, PartialEq)]
pub enum Setting {
    Value(f64),
    List(Vec<f64>),
    Range(f64, f64),
    /// The name alone, which stands for its range in the model.
    DefaultRange,
}

/// A number, or a formula of numbers such as `pi/2`.
pub fn number(text: &str) -> Result<f64> {
    parse::expression(text).and_then(|expr| Scope::new().number(&expr)).map_err(|_| {
        Error::input(message!("setting-not-a-number", text), message!("setting-not-a-number-help"))
    })
}

/// The name and what it is given.
pub fn setting(typed: &str) -> Result<(String, Setting)> {
    let text: String = typing::plain(typed).into_iter().map(|(c, _)| c).collect();
    let Some((name, value)) = text.split_once('=') else {
        return Ok((spelling(text.trim()), Setting::DefaultRange));
    };
    let read = |part: &str| {
        number(part).map_err(|_| {
            let fault = message!("setting-part-not-a-number", setting = typed, text = part);
            Error::input(fault, message!("setting-part-not-a-number-help", name))
        })
    };
    let setting = match (number(value), value.split_once("..")) {
        (Ok(value), _) => Setting::Value(value),
        (_, Some((low, high))) => Setting::Range(read(low)?, read(high)?),
        _ => {
            let parts: Vec<&str> = value.split(',').collect();
            let padded =
                |part: &&str| part.len() == 3 && part.starts_with('0') && !part.contains('.');
            if parts[1..].iter().any(padded) {
                return Err(Error::input(
                    message!("setting-thousands-separator", setting = typed),
                    message!("setting-thousands-separator-help", name, number = parts.concat()),
                ));
            }
            Setting::List(parts.into_iter().map(read).collect::<Result<_>>()?)
        }
    };
    Ok((spelling(name.trim()), setting))
}
