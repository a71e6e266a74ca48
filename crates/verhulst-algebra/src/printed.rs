//! A piece of a written formula, which knows when it needs brackets.

/// Text without its sign.
#[derive(Clone, Debug)]
pub(crate) struct Printed {
    pub negative: bool,
    pub body: String,
    /// 0 for a sum, 1 for a product, 2 for a power, 3 for what needs no brackets.
    pub binding: u8,
}

impl Printed {
    pub fn new(body: String, binding: u8) -> Self {
        Self { negative: false, body, binding }
    }

    pub fn within(&self, binding: u8) -> String {
        match (self.negative, self.binding) {
            (true, 0) if binding == 0 => format!("-({})", self.body),
            (true, _) if binding == 0 => format!("-{}", self.body),
            (true, _) => format!("({})", self.within(0)),
            _ if self.binding < binding => format!("({})", self.body),
            _ => self.body.clone(),
        }
    }

    pub fn raised(self, power: i64) -> Self {
        if power == 1 { self } else { Self::new(format!("{}^{power}", self.within(3)), 2) }
    }

    /// Positive terms first, so that a sum seldom starts with a minus.
    pub fn sum(mut terms: Vec<Self>) -> Self {
        terms.sort_by_key(|term| term.negative);
        let Some((first, rest @ [_, ..])) = terms.split_first() else {
            return terms.pop().unwrap_or(Self::new("0".into(), 3));
        };
        let more = rest.iter().map(|term| {
            if term.negative {
                format!(" - {}", Self { negative: false, ..term.clone() }.within(1))
            } else {
                format!(" + {}", term.body)
            }
        });
        Self::new(first.within(0) + &more.collect::<String>(), 0)
    }
}
