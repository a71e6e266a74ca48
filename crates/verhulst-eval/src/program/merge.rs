//! Joins neighbouring instructions, because choosing one costs nearly as much as doing it.
//! Each of the joined operations still rounds.

use super::{Action, Instruction, NONE};

pub(super) fn merge(code: Vec<Instruction>, terms: &mut Vec<(u32, f64)>) -> Vec<Instruction> {
    let mut merged: Vec<Instruction> = Vec::new();
    for next in code {
        if let Some(last) = merged.last_mut()
            && last.store == NONE
            && next.load == NONE
            && let Some(action) = join(last.action, next.action, terms)
        {
            (last.action, last.store) = (action, next.store);
        } else {
            merged.push(next);
        }
    }
    merged
}

fn join(first: Action, second: Action, terms: &mut Vec<(u32, f64)>) -> Option<Action> {
    use Action::*;
    Some(match (first, second) {
        (Keep, action) => action,
        (Multiply(a), Add(b)) => MultiplyAndAdd(a, b),
        (Multiply(a), Multiply(b)) => MultiplyTwice(a, b),
        (MultiplyByNumber(number), Multiply(a)) => ScaleAndMultiply(a, number),
        (SubtractFromNumber(number), Multiply(a)) => ComplementAndMultiply(a, number),
        (AddMultiple(a, weight), AddMultiple(b, other)) => {
            terms.extend([(a, weight), (b, other)]);
            AddMultiples(terms.len() as u32 - 2, terms.len() as u32)
        }
        (AddMultiples(start, end), AddMultiple(a, weight)) => {
            terms.push((a, weight));
            AddMultiples(start, end + 1)
        }
        _ => return None,
    })
}
