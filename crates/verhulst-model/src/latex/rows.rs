//! In LaTeX a line break means nothing, and `\\` may part one equation as well as two.

use super::Characters;

/// A long equation goes on in the next row: within a bracket, after `=`, or before a sign.
pub(super) fn with_rows_joined(mut text: Characters) -> Characters {
    let mut depth = 0;
    let mut last = ';';
    let mut index = 0;
    while let Some(&(c, _)) = text.get(index) {
        let rest = text[index..].iter().map(|(c, _)| *c);
        let length = match c {
            '#' => rest.take_while(|&c| c != '\n').count() + 1,
            _ if c.is_whitespace() => rest.take_while(|c| c.is_whitespace()).count(),
            _ => 1,
        };
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        if c.is_whitespace() {
            let goes_on = text.get(index + length).is_some_and(|(c, _)| "+-*/=".contains(*c));
            if goes_on || depth > 0 || last == '=' {
                text[index..index + length].iter_mut().for_each(|(c, _)| *c = ' ');
            }
        } else {
            last = c;
        }
        index += length;
    }
    text
}
