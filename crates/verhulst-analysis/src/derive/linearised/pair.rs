//! The eigenvalues of two variables that act on each other, by the quadratic formula.

use super::{Block, SIMPLIFYING, any_of};
use crate::derive::{
    Board,
    result::{EigenvalueFormula, Mode},
};
use verhulst_algebra::{
    condition::Condition,
    polynomial::number,
    print::{enclosed, weight},
    ratio::Ratio,
    work::within,
};

fn shorter(one: Option<String>, other: String) -> String {
    one.filter(|one| weight(one) <= weight(&other)).unwrap_or(other)
}

/// `middle + gap` and `middle - gap`.
fn either_side(middle: &str, gap: &str) -> [String; 2] {
    match middle {
        "0" => [gap.into(), format!("-{}", enclosed(gap, 1))],
        _ => ['+', '-'].map(|sign| format!("{middle} {sign} {}", enclosed(gap, 1))),
    }
}

impl Board {
    /// `coupling` is the product of the effects that the two have on each other.
    pub(super) fn pair(
        &mut self,
        trace: &Ratio,
        determinant: &Ratio,
        coupling: &Ratio,
        exists: &Condition,
    ) -> Option<Block> {
        let half = trace * &(number(1) / number(2)).into();
        // A quarter of the discriminant. The eigenvalues are half the trace ± its root.
        let excess = self.algebra.rationalised(&(&half.power(2) - determinant))?;
        let middle = self.algebra.show(&half);
        let determinant_text = self.algebra.show(determinant);
        let square = self.squared(&half);
        let has_a_negative_determinant = self.is_surely_positive(&-determinant, exists);

        // Where the root comes out, the two are plain formulas.
        let root = within(SIMPLIFYING, || self.algebra.root(&excess, true));
        if let Some(root) = root.filter(|root| !self.algebra.has_a_radical(root)) {
            let [one, other] =
                [&half + &root, &half - &root].map(|value| self.single(&value, exists));
            return Some(Block {
                oscillatory: self.changes_sides(trace, exists),
                eigenvalues: [one.eigenvalues, other.eigenvalues].concat(),
                modes: [one.modes, other.modes].concat(),
                period: None,
                grows: one.grows || other.grows,
                dies_out: one.dies_out || other.dies_out,
            });
        }

        // Competitors and mutualists never swing.
        let is_real = has_a_negative_determinant || self.is_surely_positive(coupling, exists);
        let complex = match is_real {
            true => "false".into(),
            false => {
                let as_it_stands =
                    format!("{} < 4*{}", self.squared(trace), enclosed(&determinant_text, 1));
                shorter(Some(self.where_positive(&-&excess, exists)), as_it_stands)
            }
        };
        let difference = format!("{square} - {}", enclosed(&determinant_text, 1));
        let gap = self.radical(&excess, &difference);
        let frequency = self.radical(&-&excess, &format!("{determinant_text} - {square}"));
        let (re, im) = match complex.as_str() {
            "true" => ([middle.clone(), middle.clone()], either_side("0", &frequency)),
            "false" => (either_side(&middle, &gap), ["0".into(), "0".into()]),
            // Each of these roots is zero where the other is not.
            _ => {
                let excess = shorter(Some(self.algebra.show(&excess)), difference);
                let part =
                    |sign| format!("sqrt((abs({excess}) {sign} {})/2)", enclosed(&excess, 1));
                (either_side(&middle, &part('+')), either_side("0", &part('-')))
            }
        };
        let is_taken =
            self.parameters.iter().chain(self.system.names.iter()).any(|name| name == "i");
        let unit = if is_taken { "sqrt(-1)" } else { "i" };
        let gap = match (complex.as_str(), frequency.as_str()) {
            ("true", "1") => unit.into(),
            ("true", _) => format!("{unit}*{}", enclosed(&frequency, 1)),
            _ => gap,
        };
        let mut block = Block {
            eigenvalues: re
                .into_iter()
                .zip(im)
                .map(|(re, im)| EigenvalueFormula { re, im })
                .collect(),
            modes: vec![Mode { middle: middle.clone(), gap: Some(gap) }],
            ..Block::default()
        };
        if self.system.discrete {
            let alternates = self.changes_sides(trace, exists);
            block.oscillatory = any_of([complex.as_str(), &alternates].into_iter());
            let cosine =
                format!("{}/(2*sqrt({determinant_text}))", enclosed(&self.algebra.show(trace), 1));
            block.period = (block.oscillatory == complex).then(|| format!("2*pi/acos({cosine})"));
            // The characteristic polynomial has opposite signs at 1 and −1.
            let one = Ratio::from(1);
            let ends = &(&one + determinant).power(2) - &trace.power(2);
            block.grows = self.is_surely_positive(&-&ends, exists);
        } else {
            block.period = Some(format!("2*pi/{}", enclosed(&frequency, 2)));
            block.oscillatory = complex.clone();
            block.grows = has_a_negative_determinant;
        }
        block.dies_out = block.grows;
        block.period = block.period.filter(|_| complex != "false");
        Some(block)
    }

    /// Where the larger of a map's two real eigenvalues is negative, and so sets the pattern.
    fn changes_sides(&mut self, trace: &Ratio, exists: &Condition) -> String {
        match self.system.discrete {
            true if trace.is_zero() => "true".into(),
            true => self.where_positive(&-trace, exists),
            false => "false".into(),
        }
    }

    /// Not multiplied out, and without a minus that the square undoes.
    fn squared(&self, value: &Ratio) -> String {
        let base = shorter(Some(self.algebra.show(value)), self.algebra.show(&-value));
        format!("{}^2", enclosed(&base, 3))
    }

    /// The root of a value, simplified or `as_it_stands`, whichever is shorter.
    fn radical(&mut self, value: &Ratio, as_it_stands: &str) -> String {
        let simplified = within(SIMPLIFYING, || {
            let root = self.algebra.root(value, false)?;
            Some(self.algebra.show(&root))
        });
        let whole = within(SIMPLIFYING, || Some(format!("sqrt({})", self.algebra.show(value))));
        shorter(simplified, shorter(whole, format!("sqrt({as_it_stands})")))
    }
}
