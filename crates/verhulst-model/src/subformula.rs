//! A part of a formula as text, which knows when it needs brackets.

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Comparison,
    Sum,
    Product,
    Power,
    /// A name, a number, a call, or anything in brackets.
    Atom,
}

pub(crate) struct Subformula {
    pub text: String,
    pub precedence: Precedence,
}

impl Subformula {
    pub fn new(text: String, precedence: Precedence) -> Self {
        Self { text, precedence }
    }

    pub fn atom(text: String) -> Self {
        Self::new(text, Precedence::Atom)
    }

    /// As an operand that must bind at least so tightly.
    pub fn within(&self, least: Precedence) -> String {
        if self.precedence < least { format!("({})", self.text) } else { self.text.clone() }
    }
}
