//! The growth of a linear model of one variable: its factor and rate, and the times that they give.

use super::{SymbolicModel, check::agree, result::GrowthFormulas};
use num_traits::Signed;
use std::f64::consts::LN_2;
use verhulst_algebra::{condition::Condition, ratio::Ratio};
use verhulst_wording::message;

/// A slower rate loses its digits in a factor near 1, and a faster one gives an extreme factor.
const TELLING_RATES: std::ops::Range<f64> = 1e-6..100.0;

impl SymbolicModel {
    pub fn growth(&mut self) -> Option<()> {
        let (&[x], true) = (&self.variables[..], self.is_memoryless()) else { return Some(()) };
        let slope = self.algebra.derivative(&self.changes[0].clone(), x)?;
        let discrete = self.system.discrete;
        let factor = if discrete { &slope + &1.into() } else { self.algebra.exp(&slope)? };
        // A factor of 1 changes nothing, and one of 0 or less has no log.
        let has_a_rate = !factor.is_zero() && self.algebra.sign(&factor, &[]) != Some(false);
        if slope.is_zero() || self.algebra.depends(&slope, x) || !has_a_rate {
            return Some(());
        }
        let rest = &Ratio::symbol(x) - &self.algebra.divide(&self.changes[0], &slope)?;
        let rate = self.algebra.log(&factor)?;
        let anywhere: Condition = vec![Vec::new()];
        let grows = self.algebra.require(&anywhere, &slope);
        let declines = self.algebra.require(&self.algebra.require(&anywhere, &-&slope), &factor);
        let log_two = self.algebra.log(&2.into())?;
        let doubling_time = self.algebra.divide(&log_two, &rate)?;
        let lifetime = self.algebra.divide(&(-1).into(), &slope)?;
        // In (b - d) N some are born, and the lifetime is not 1/(d - b).
        let only_loses = slope.above.0.values().all(Signed::is_negative);
        let is_one_term = factor.above.0.len() == 1 && (discrete || slope.above.0.len() == 1);
        let may_be_deaths_alone = rest.is_zero() && (only_loses || is_one_term);
        let shown_where = |condition: &Condition, value: &Ratio| {
            (!condition.is_empty()).then(|| self.algebra.show(value))
        };
        let growth = GrowthFormulas {
            equilibrium: self.algebra.show(&rest),
            factor: self.algebra.show(&factor),
            rate: self.algebra.show(&rate),
            doubling_time: shown_where(&grows, &doubling_time),
            half_life: shown_where(&declines, &-&doubling_time),
            mean_lifetime: shown_where(&declines, &lifetime).filter(|_| may_be_deaths_alone),
            grows: self.algebra.show_condition(&grows, &[]),
            declines: self.algebra.show_condition(&declines, &[]),
        };
        let passed = self.confirms_growth(&growth);
        if self.withhold_unless(passed, message!("derive-withheld-growth")) {
            let share = if discrete { self.raised(&factor) } else { self.exponential(&rate) };
            let gap = self.algebra.show(&(&Ratio::symbol(x) - &rest));
            self.note_growth(&growth, gap, &share);
            self.result.growth = Some(growth);
        }
        Some(())
    }

    /// `share` is the gap from the equilibrium at time t, as a multiple of that at the start.
    fn note_growth(&mut self, growth: &GrowthFormulas, gap: String, share: &str) {
        self.note("factor", vec![gap, share.into(), growth.factor.clone(), growth.rate.clone()]);
        let times =
            [("doubling", "2", &growth.doubling_time), ("halving", "1/2", &growth.half_life)];
        for (action, multiple, time) in times {
            if let Some(time) = time {
                self.note(action, vec![format!("{share} = {multiple}"), format!("t = {time}")]);
            }
        }
        if let Some(lifetime) = &growth.mean_lifetime {
            self.note("lifetime", vec![share.into(), lifetime.clone()]);
        }
    }

    fn confirms_growth(&mut self, growth: &GrowthFormulas) -> bool {
        let [factor, rate, grows, declines] =
            [&growth.factor, &growth.rate, &growth.grows, &growth.declines]
                .map(|text| self.checker.values(text));
        let [doubling_time, half_life, lifetime] =
            [&growth.doubling_time, &growth.half_life, &growth.mean_lifetime]
                .map(|text| text.as_ref().map(|text| self.checker.values(text)));
        let discrete = self.system.discrete;
        self.checker.confirms(usize::MAX, |checker, k| {
            let slope = checker.jacobian(k, &[1.0]).entries[0];
            let true_rate = Some(if discrete { slope.ln() } else { slope })
                .filter(|rate| TELLING_RATES.contains(&rate.abs()))?;
            let holds = |values: &Option<Vec<f64>>, want: f64| {
                values.as_ref().is_none_or(|values| agree(values[k], want, 0.0))
            };
            let loss = if discrete { 1.0 - slope } else { -slope };
            Some(
                agree(factor[k], true_rate.exp(), 0.0)
                    && agree(rate[k], true_rate, 0.0)
                    && (grows[k] > 0.0) == (true_rate > 0.0)
                    && (declines[k] > 0.0) == (true_rate < 0.0)
                    && holds(&doubling_time, LN_2 / true_rate)
                    && holds(&half_life, -LN_2 / true_rate)
                    && holds(&lifetime, 1.0 / loss),
            )
        })
    }
}
