//! Whom a message is worded for. A repair is a flag in a terminal, a keyword in Python, and a
//! control on the page.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FrontEnd {
    #[default]
    Terminal,
    Python,
    Page,
}

// Each request has threads of its own, so this spares every function that words something a
// parameter that it would only pass on.
thread_local!(static SERVED: Cell<FrontEnd> = const { Cell::new(FrontEnd::Terminal) });

impl FrontEnd {
    /// The one that this thread serves.
    pub fn current() -> Self {
        SERVED.get()
    }

    /// Makes this thread word its messages for this front end from now on.
    pub fn serve(self) {
        SERVED.set(self);
    }

    /// The attribute that a message may have for it, in place of its own value.
    pub(crate) fn attribute(self) -> Option<&'static str> {
        match self {
            Self::Terminal => None,
            Self::Python => Some("python"),
            Self::Page => Some("page"),
        }
    }
}
