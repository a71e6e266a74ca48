//! XPPAUT works out `!a=` once, and `a=` line by line. A formula that needs a value before then
//! gets a stale one there, where the translation would get the present one.

use super::statements::{LineRole, OdeLine};
use rustc_hash::FxHashMap;
use verhulst_base::error::{Error, Result};
use verhulst_wording::message;

/// `uses` holds the names in each line's formula, in lower case.
pub(super) fn check(lines: &[OdeLine], uses: &[Vec<String>]) -> Result<()> {
    let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, names) in uses.iter().enumerate() {
        names.iter().for_each(|name| users.entry(name).or_default().push(index));
    }
    let named = |role: LineRole| {
        let lines = lines.iter().enumerate().rev().filter(move |(_, line)| line.role == role);
        lines.map(|(index, line)| (line.name.to_lowercase(), index))
    };
    // The latest first, so that each function is passed through once. Time and state are always ready.
    let ready = named(LineRole::Equation).map(|(name, _)| name).chain(["t".into()]);
    let sources = named(LineRole::Fixed).map(|(name, index)| (name, Some(index)));
    for (source, place) in sources.chain(ready.map(|name| (name, None))) {
        let mut pending = users.remove(source.as_str()).unwrap_or_default();
        while let Some(index) = pending.pop() {
            let OdeLine { name, role, span, .. } = &lines[index];
            match role {
                LineRole::Function(_) => {
                    pending.extend(users.remove(name.to_lowercase().as_str()).unwrap_or_default());
                }
                LineRole::Fixed if place.is_some_and(|place| place >= index) => {
                    let fault = message!("xpp-used-above-definition", name = source);
                    return Err(Error::at(span, fault, message!("xpp-used-above-definition-help")));
                }
                LineRole::Derived => {
                    let fault = message!("xpp-derived-would-be-stale", name, source);
                    return Err(Error::at(
                        span,
                        fault,
                        message!("xpp-derived-would-be-stale-help"),
                    ));
                }
                _ => {}
            }
        }
    }
    Ok(())
}
