//! The best harvest, against closed forms.

use crate::*;
use verhulst::{HarvestResult, Stability};

fn best(text: &str, name: &str, high: f64) -> HarvestResult {
    model(text, "").harvest(name, 0.0, high).run().unwrap()
}

#[track_caller]
fn is(
    result: &HarvestResult,
    [at, amount, margin, collapse]: [f64; 4],
    stability: Stability,
    sudden: bool,
) {
    close(result.best.at.values()[0], at, 1e-9);
    close(result.best.amount, amount, 1e-9);
    close(result.margin, margin, 1e-9);
    close(result.collapse.as_ref().map_or(0.0, |at| at.values()[0]), collapse, 1e-9);
    assert_eq!((result.best.stability, result.sudden), (stability, sudden));
}

#[test]
fn a_quota_and_an_effort_share_a_yield_but_not_a_risk() {
    is(&best("quota-harvest", "h", 4.0), [2.5, 2.5, 0.0, 2.5], Stability::Marginal, true);
    is(&best("quota-harvest", "h", 2.5), [2.5, 2.5, 0.0, 2.5], Stability::Marginal, true);
    is(&best("effort-harvest", "a", 2.0), [0.5, 2.5, 1.0, 1.0], Stability::Stable, false);
    is(
        &best("n' = n(1 - n(t - 1)/10) - a n; yield = a n", "a", 2.0),
        [0.5, 2.5, 1.0, 1.0],
        Stability::Stable,
        false,
    );
}

#[test]
fn a_light_quota_has_a_margin_down_to_the_lower_equilibrium() {
    let result = best("quota-harvest", "h", 1.6);
    is(&result, [1.6, 1.6, 0.75, 0.0], Stability::Stable, false);
    assert_eq!(result.warnings[0].kind, "at-bound");
}

#[test]
fn an_allee_effect_makes_even_effort_collapse_suddenly() {
    let stock = 4.0 + 84f64.sqrt() / 3.0;
    let effort = (stock / 2.0 - 1.0) * (1.0 - stock / 10.0);
    let result = best("n' = n(n/2 - 1)(1 - n/10) - a n; yield = a n", "a", 2.0);
    is(
        &result,
        [effort, effort * stock, 1.0 - (12.0 - stock) / stock, 0.8],
        Stability::Stable,
        true,
    );
}

#[test]
fn the_harvest_outlasts_a_predator_that_it_starves() {
    let result = best("H' = H(1 - H) - H P - a H; P' = P(H - 0.3); yield = a H", "a", 2.0);
    is(&result, [0.5, 0.25, 0.0, 1.0], Stability::Unstable, false);
    close(result.best_stable.unwrap().amount, 0.21, 1e-6);
}
