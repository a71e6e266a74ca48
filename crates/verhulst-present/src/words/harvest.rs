//! The best harvest, and its risks.

use super::{Block, Section, UnitOfTime, assignments, listed, paragraph, range, warns};
use crate::number::{digits, short};
use verhulst::{HarvestResult, Model, Stability, Yield, internal::Portrait};
use verhulst_wording::say;

fn precise(value: f64) -> String {
    digits(value, 6)
}

/// In a model of one stock: whether the catch shrinks when the stock does.
fn follows_the_stock(model: &Model, best: &Yield) -> Option<bool> {
    let (&[stock], (name, value)) = (best.state.values(), best.at.iter().next()?) else {
        return None;
    };
    let mut portrait = Portrait::new(&model.set(name, value).ok()?).ok()?;
    Some(portrait.quantity(&[0.5 * stock])? < portrait.quantity(&[stock])?)
}

/// The amount, and where it is taken.
fn described(point: &Yield, clock: &UnitOfTime) -> String {
    say!(
        "summary-yield",
        amount = precise(point.amount),
        unit = clock.unit(),
        control = assignments(&point.at, precise),
        state = assignments(&point.state, precise),
    )
}

/// How safe the best yield is, and what would be safer.
fn risk(model: &Model, result: &HarvestResult, clock: &UnitOfTime) -> String {
    let best = &result.best;
    let at_a_peak = !warns(&result.warnings, "at-bound");
    let on_a_cliff = result.sudden && result.collapse.as_ref() == Some(&best.at);
    let stock = listed(&result.stock);
    let stability = match best.stability {
        _ if on_a_cliff => say!("summary-harvest-on-a-cliff", stock),
        Stability::Stable if result.margin == 1.0 => say!("summary-harvest-always-recovers", stock),
        Stability::Stable => {
            say!("summary-harvest-margin", stock, percent = digits(100.0 * result.margin, 3))
        }
        Stability::Unstable => say!("summary-harvest-unstable"),
        _ => say!("summary-harvest-marginal"),
    };
    let other_policy = match follows_the_stock(model, best) {
        Some(false) if on_a_cliff => {
            let share = short(best.amount / best.state.values()[0]);
            Some(say!("summary-harvest-share-is-safer", share, unit = clock.unit()))
        }
        Some(true) if best.stability == Stability::Stable && at_a_peak => {
            Some(say!("summary-harvest-quota-is-riskier"))
        }
        _ => None,
    };
    let best_stable = result
        .best_stable
        .iter()
        .map(|point| say!("summary-harvest-best-stable", best = described(point, clock)));
    paragraph([stability].into_iter().chain(other_policy).chain(best_stable))
}

pub(crate) fn findings(model: &Model, result: &HarvestResult) -> Vec<Section> {
    let clock = UnitOfTime::of(model);
    let best = say!("summary-harvest-best", best = described(&result.best, &clock));
    let end = match result.collapse.as_ref().map(|at| assignments(at, precise)) {
        Some(control) if result.sudden => say!("summary-harvest-crashes", control),
        Some(control) => say!("summary-harvest-dwindles", control),
        None => say!("summary-harvest-lasts"),
    };
    let [(name, low), (_, high)] =
        result.range.each_ref().map(|end| end.iter().next().unwrap_or_default());
    vec![Section {
        heading: say!("summary-harvest-heading", range = range(name, low, high)),
        blocks: [best, risk(model, result, &clock), end].map(Block::Text).into(),
    }]
}
