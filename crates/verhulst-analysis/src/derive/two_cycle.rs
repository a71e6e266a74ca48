//! The cycle of period 2 of a quadratic map.

use super::{
    SymbolicModel,
    check::{NetChange, agree},
    result::TwoCycle,
};
use verhulst_algebra::ratio::Ratio;
use verhulst_wording::message;

impl SymbolicModel {
    pub fn two_cycle(&mut self) -> Option<()> {
        let (&[x], true) = (&self.variables[..], self.system.discrete && self.is_memoryless())
        else {
            return Some(());
        };
        let itself = Ratio::symbol(x);
        let change = self.changes[0].clone();
        let next = &change + &itself;
        if next.above.degree(x) != 2
            || next
                .above
                .coefficients(x)
                .iter()
                .any(|c| self.algebra.depends(&next.over(c.clone()), x))
        {
            return Some(());
        }
        let twice = self.algebra.substitute(&next, &[(x, next.clone())])?;
        let equation = self.algebra.divide(&(&twice - &itself), &change)?;
        let values: Vec<Ratio> = self
            .algebra
            .solve(std::slice::from_ref(&equation), &[x])
            .iter()
            .map(|solution| solution.value(x))
            .collect();
        let exists = self.existence(
            &values.iter().map(|value| (value.clone(), self.system.signed[0])).collect::<Vec<_>>(),
        );
        if values.len() != 2 || exists.is_empty() {
            return Some(());
        }
        let multiplier = self
            .algebra
            .derivative(&twice, x)
            .and_then(|slope| self.algebra.substitute(&slope, &[(x, values[0].clone())]))?;
        let stable = [&1.into() - &multiplier, &1.into() + &multiplier]
            .iter()
            .fold(exists.clone(), |condition, value| self.algebra.require(&condition, value));
        let cycle = TwoCycle {
            points: values.iter().map(|value| self.algebra.show(value)).collect(),
            stable: self.beyond(&exists, stable),
            exists: self.algebra.show_condition(&exists, &[]),
        };
        let passed = self.confirms_two_cycle(&cycle);
        self.note(
            "two-cycle",
            vec![
                format!("{} = 0", self.algebra.show_by(&equation.above, &[x])),
                self.algebra.show(&multiplier),
            ],
        );
        self.result.two_cycle =
            self.withhold_unless(passed, message!("derive-withheld-two-cycle")).then_some(cycle);
        Some(())
    }

    /// Whether one point maps to the other, and the slopes at both give the claimed stability.
    fn confirms_two_cycle(&mut self, cycle: &TwoCycle) -> bool {
        let points = self.checker.states(&cycle.points);
        let [there, claimed] = [&cycle.exists, &cycle.stable].map(|text| self.checker.values(text));
        self.checker.confirms(usize::MAX, |checker, k| {
            let [a, b] = points[k][..] else { return None };
            let NetChange { change, size } = checker.changes(k, &[a])[0];
            checker.linear.setting[1..]
                .copy_from_slice(&checker.samples[k][..self.parameters.len()]);
            let product =
                checker.linear.slopes(&[a]).entries[0] * checker.linear.slopes(&[b]).entries[0];
            (there[k] > 0.0)
                .then(|| agree(a + change, b, size) && (product.abs() < 1.0) == (claimed[k] > 0.0))
        })
    }
}
