//! Quantities that never change: weighted totals in any dimension, and the integral of a planar
//! flow whose variables separate.

use super::Board;
use verhulst_algebra::{
    polynomial::{Polynomial, Symbol, number},
    print::enclosed,
    ratio::Ratio,
    symbols::Algebra,
};
use verhulst_wording::message;

/// Brings the rows to reduced echelon form, and returns the column of each one's pivot.
pub(super) fn reduce(
    algebra: &Algebra,
    rows: &mut Vec<Vec<Ratio>>,
    order: &[usize],
) -> Option<Vec<usize>> {
    let mut pivots = Vec::new();
    for &column in order {
        let Some(found) = (pivots.len()..rows.len()).find(|&row| !rows[row][column].is_zero())
        else {
            continue;
        };
        let row = rows.remove(found);
        let row: Vec<Ratio> =
            row.iter().map(|entry| algebra.divide(entry, &row[column])).collect::<Option<_>>()?;
        for other in rows.iter_mut().filter(|other| !other[column].is_zero()) {
            *other = other
                .iter()
                .zip(&row)
                .map(|(entry, own)| entry - &(&other[column] * own))
                .collect();
        }
        rows.insert(pivots.len(), row);
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    Some(pivots)
}

impl Board {
    pub fn conserved(&mut self) -> Option<()> {
        if !self.is_memoryless() || self.variables.len() < 2 {
            return Some(());
        }
        let mut found: Vec<(&'static str, String)> =
            self.totals()?.into_iter().map(|text| ("total", text)).collect();
        if found.is_empty() && !self.system.discrete {
            found.extend(self.separated().map(|text| ("separate", text)));
        }
        let (first, count) = (self.parameters.len(), self.variables.len());
        for (action, text) in found {
            let mut machine = self.checker.tape(&text, true)?.machine::<f64>();
            let passed = self.checker.confirms(60, |checker, k| {
                let (slopes, changes) = (
                    machine.run(&checker.samples[k]),
                    checker.changes(k, &checker.samples[k][first..first + count]),
                );
                let term = |i: usize| {
                    (
                        slopes.output(1 + first + i) * changes[i].0,
                        slopes.output(1 + first + i).abs() * changes[i].1,
                    )
                };
                let (drift, size) =
                    (0..count).map(term).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
                size.is_normal().then_some(drift.abs() <= 1e-9 * size)
            });
            if self.vouch(passed, message!("derive-withheld-conserved")) {
                self.note(action, vec![text.clone()]);
                self.result.conserved.push(text);
            }
        }
        Some(())
    }

    /// The weights must cancel each distinct way in which the changes depend on the state.
    fn totals(&mut self) -> Option<Vec<String>> {
        let (count, mut below) = (self.variables.len(), verhulst_algebra::factor::Factors::new());
        for (factor, &power) in self.changes.iter().flat_map(|change| &change.below) {
            let most = below.entry(factor.clone()).or_default();
            *most = power.max(*most);
        }
        let common = Ratio::from(verhulst_algebra::factor::product(&below));
        let mut rows: Vec<Vec<Polynomial>> =
            vec![self.changes.iter().map(|change| (change * &common).above).collect()];
        for symbol in (0..self.algebra.meanings.len()).filter(|&symbol| {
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
        let pivots = reduce(&self.algebra, &mut rows, &(0..count).rev().collect::<Vec<_>>())?;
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
        let (mut across, mut up) = (Ratio::from(scale), Ratio::from(-1));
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
        let (itself, mut rest, mut logs) = (Ratio::symbol(x), integrand.clone(), Vec::new());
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
        let (depth, mut terms) = (rest.below.get(&itself.above).copied().unwrap_or(0), Vec::new());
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
