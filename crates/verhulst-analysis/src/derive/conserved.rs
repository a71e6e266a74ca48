//! Quantities that never change: weighted totals in any dimension, and the integral of a planar
//! flow whose variables separate.

use super::{SymbolicModel, check::CANCELLATION, linear_algebra::row_reduce};
use verhulst_algebra::{
    factor::{Factors, product},
    polynomial::{Polynomial, Symbol, number},
    print::enclosed,
    ratio::Ratio,
};
use verhulst_wording::message;

/// Samples to compare. An identity that is wrong fails at nearly any.
const SAMPLES: usize = 60;

impl SymbolicModel {
    pub fn conserved(&mut self) -> Option<()> {
        if !self.is_memoryless() || self.variables.len() < 2 {
            return Some(());
        }
        let mut found: Vec<(&'static str, String)> =
            self.totals()?.into_iter().map(|text| ("total", text)).collect();
        if found.is_empty() && !self.system.discrete {
            found.extend(self.separated().map(|text| ("separate", text)));
        }
        for (action, text) in found {
            let passed = self.confirms_conserved(&text)?;
            if self.withhold_unless(passed, message!("derive-withheld-conserved")) {
                self.note(action, vec![text.clone()]);
                self.result.conserved.push(text);
            }
        }
        Some(())
    }

    /// Whether the quantity's slope along the run is lost in the rounding of its terms.
    fn confirms_conserved(&mut self, text: &str) -> Option<bool> {
        let first = self.parameters.len();
        let count = self.variables.len();
        let mut machine = self.checker.tape(text, true)?.machine::<f64>();
        Some(self.checker.confirms(SAMPLES, |checker, k| {
            let slopes = machine.run(&checker.samples[k]);
            let changes = checker.changes(k, &checker.samples[k][first..first + count]);
            let mut drift = 0.0;
            let mut size = 0.0;
            for (i, term) in changes.iter().enumerate() {
                let slope = slopes.output(1 + first + i);
                drift += slope * term.change;
                size += slope.abs() * term.size;
            }
            f64::is_normal(size).then_some(f64::abs(drift) <= CANCELLATION * size)
        }))
    }

    /// The weights must cancel each distinct way in which the changes depend on the state.
    fn totals(&mut self) -> Option<Vec<String>> {
        let count = self.variables.len();
        let mut below = Factors::new();
        for (factor, &power) in self.changes.iter().flat_map(|change| &change.below) {
            let most = below.entry(factor.clone()).or_default();
            *most = power.max(*most);
        }
        let common = Ratio::from(product(&below));
        let mut rows: Vec<Vec<Polynomial>> =
            vec![self.changes.iter().map(|change| (change * &common).above).collect()];
        for symbol in (0..self.algebra.kinds.len()).filter(|&symbol| {
            self.variables.iter().any(|&variable| self.algebra.involves(symbol, variable))
        }) {
            let split = |row: &Vec<Polynomial>| {
                let parts: Vec<Vec<Polynomial>> =
                    row.iter().map(|entry| entry.coefficients(symbol)).collect();
                (0..parts.iter().map(Vec::len).max().unwrap_or(0)).map(move |k| {
                    parts
                        .iter()
                        .map(|part| part.get(k).cloned().unwrap_or_default())
                        .collect::<Vec<_>>()
                })
            };
            rows = rows
                .iter()
                .flat_map(split)
                .filter(|row| row.iter().any(|entry| !entry.is_zero()))
                .collect();
        }
        let mut rows =
            rows.into_iter().map(|row| row.into_iter().map(Ratio::from).collect()).collect();
        let pivots = row_reduce(&self.algebra, &mut rows, &(0..count).rev().collect::<Vec<_>>())?;
        let total = |free: usize| {
            let terms = pivots
                .iter()
                .zip(&rows)
                .map(|(&pivot, row)| -&(&row[free] * &Ratio::symbol(self.variables[pivot])));
            self.algebra
                .show(&terms.fold(Ratio::symbol(self.variables[free]), |sum, term| &sum + &term))
        };
        Some((0..count).filter(|column| !pivots.contains(column)).map(total).collect())
    }

    /// dy/dx = X(x)/Y(y), so ∫X dx − ∫Y dy is constant.
    fn separated(&mut self) -> Option<String> {
        let [x, y] = self.variables[..] else { return None };
        let (scale, factors) =
            self.algebra.factors(&self.algebra.divide(&self.changes[1], &self.changes[0])?);
        let mut across = Ratio::from(scale);
        let mut up = Ratio::from(-1);
        for (factor, power) in factors {
            let factor = Ratio::from(factor);
            match [x, y].map(|variable| self.algebra.depends(&factor, variable)) {
                [true, true] => return None,
                [false, true] => up = &up * &self.algebra.power(&factor, &(-power).into())?,
                _ => across = &across * &self.algebra.power(&factor, &power.into())?,
            }
        }
        let terms: Vec<String> = [self.integral(&across, x)?, self.integral(&up, y)?]
            .concat()
            .iter()
            .map(|term| self.algebra.show(term))
            .collect();
        let flip = terms.first()?.starts_with('-');
        let signed = terms.iter().map(|term| {
            format!(
                " {} {}",
                if term.starts_with('-') == flip { '+' } else { '-' },
                enclosed(term.trim_start_matches('-'), 1)
            )
        });
        Some(signed.collect::<String>().trim_start_matches([' ', '+']).into())
    }

    /// Term by term, by partial fractions over linear factors. Only x itself may repeat.
    fn integral(&mut self, integrand: &Ratio, x: Symbol) -> Option<Vec<Ratio>> {
        let itself = Ratio::symbol(x);
        let mut rest = integrand.clone();
        let mut logs = Vec::new();
        for factor in integrand
            .below
            .keys()
            .filter(|factor| factor.degree(x) > 0 && factor.as_symbol().is_none())
        {
            let [constant, slope] = &factor.coefficients(x)[..] else { return None };
            let [factor, constant, slope] =
                [factor, constant, slope].map(|part| Ratio::from(part.clone()));
            let root = self.algebra.divide(&-&constant, &slope)?;
            let residue = self.algebra.substitute(&(&rest * &factor), &[(x, root)])?;
            rest = &rest - &self.algebra.divide(&residue, &factor)?;
            logs.push(&self.algebra.divide(&residue, &slope)? * &self.algebra.log(&factor)?);
        }
        let depth = rest.below.get(&itself.above).copied().unwrap_or(0);
        let mut terms = Vec::new();
        let whole = &rest * &itself.power(depth);
        for (coefficient, power) in whole
            .above
            .coefficients(x)
            .into_iter()
            .zip(1 - i64::from(depth)..)
            .filter(|(c, _)| !c.is_zero())
        {
            let coefficient = Some(whole.over(coefficient))
                .filter(|coefficient| !self.algebra.depends(coefficient, x))?;
            let antiderivative = if power == 0 {
                self.algebra.log(&itself)?
            } else {
                &self.algebra.power(&itself, &power.into())? * &number(power).recip().into()
            };
            terms.insert(0, &coefficient * &antiderivative);
        }
        Some([terms, logs].concat())
    }
}
