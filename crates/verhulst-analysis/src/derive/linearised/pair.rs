//! The eigenvalues of two variables that act on each other, by the quadratic formula.

use super::{BlockSpectrum, SIMPLIFYING, any_of};
use crate::derive::{
    SymbolicModel,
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

/// `middle ± gap` where the roots are real, and `middle ± i frequency` where they are not.
struct QuadraticRoots {
    middle: String,
    gap: String,
    frequency: String,
}

impl QuadraticRoots {
    /// `complex` is the condition under which they are, and `excess` writes the square of the gap.
    fn parts(&self, complex: &str, excess: impl FnOnce() -> String) -> Vec<EigenvalueFormula> {
        let Self { middle, gap, frequency } = self;
        let (re, im) = match complex {
            "true" => ([middle.clone(), middle.clone()], either_side("0", frequency)),
            "false" => (either_side(middle, gap), ["0".into(), "0".into()]),
            // Each of these roots is zero where the other is not.
            _ => {
                let excess = excess();
                let part =
                    |sign| format!("sqrt((abs({excess}) {sign} {})/2)", enclosed(&excess, 1));
                (either_side(middle, &part('+')), either_side("0", &part('-')))
            }
        };
        re.into_iter().zip(im).map(|(re, im)| EigenvalueFormula { re, im }).collect()
    }

    fn mode(&self, complex: &str, imaginary_unit: &str) -> Mode {
        let gap = match (complex, self.frequency.as_str()) {
            ("true", "1") => imaginary_unit.into(),
            ("true", frequency) => format!("{imaginary_unit}*{}", enclosed(frequency, 1)),
            _ => self.gap.clone(),
        };
        Mode { middle: self.middle.clone(), gap: Some(gap) }
    }
}

impl SymbolicModel {
    /// `coupling` is the product of the effects that the two have on each other.
    pub(super) fn pair(
        &mut self,
        trace: &Ratio,
        determinant: &Ratio,
        coupling: &Ratio,
        exists: &Condition,
    ) -> Option<BlockSpectrum> {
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
            return Some(self.rational_pair(trace, &half, &root, exists));
        }

        // Competitors and mutualists never swing.
        let is_real = has_a_negative_determinant || self.is_surely_positive(coupling, exists);
        let complex = match is_real {
            true => "false".into(),
            false => self.where_complex(trace, &determinant_text, &excess, exists),
        };
        let difference = format!("{square} - {}", enclosed(&determinant_text, 1));
        let roots = QuadraticRoots {
            middle,
            gap: self.radical(&excess, &difference),
            frequency: self.radical(&-&excess, &format!("{determinant_text} - {square}")),
        };
        let mut block = BlockSpectrum {
            eigenvalues: roots
                .parts(&complex, || shorter(Some(self.algebra.show(&excess)), difference)),
            modes: vec![roots.mode(&complex, self.imaginary_unit())],
            ..BlockSpectrum::default()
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
            block.period = Some(format!("2*pi/{}", enclosed(&roots.frequency, 2)));
            block.oscillatory = complex.clone();
            block.grows = has_a_negative_determinant;
        }
        block.dies_out = block.grows;
        block.period = block.period.filter(|_| complex != "false");
        Some(block)
    }

    /// The eigenvalues `half ± root`, which hold no radical.
    fn rational_pair(
        &mut self,
        trace: &Ratio,
        half: &Ratio,
        root: &Ratio,
        exists: &Condition,
    ) -> BlockSpectrum {
        let [one, other] = [half + root, half - root].map(|value| self.single(&value, exists));
        BlockSpectrum {
            oscillatory: self.changes_sides(trace, exists),
            eigenvalues: [one.eigenvalues, other.eigenvalues].concat(),
            modes: [one.modes, other.modes].concat(),
            period: None,
            grows: one.grows || other.grows,
            dies_out: one.dies_out || other.dies_out,
        }
    }

    /// Where the discriminant is negative: simplified, or as trace² < 4 determinant.
    fn where_complex(
        &mut self,
        trace: &Ratio,
        determinant: &str,
        excess: &Ratio,
        exists: &Condition,
    ) -> String {
        let as_it_stands = format!("{} < 4*{}", self.squared(trace), enclosed(determinant, 1));
        shorter(Some(self.where_positive(&-excess, exists)), as_it_stands)
    }

    fn imaginary_unit(&self) -> &'static str {
        let is_taken =
            self.parameters.iter().chain(self.system.names.iter()).any(|name| name == "i");
        if is_taken { "sqrt(-1)" } else { "i" }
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
