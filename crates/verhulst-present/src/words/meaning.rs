//! What an equilibrium means for the populations.

use super::{clauses, listed};
use verhulst::{
    Analysis, Equilibrium, EquilibriumType, Kind, Model, Stability, internal::Portrait,
};
use verhulst_wording::say;

/// How far to each side of a marginal equilibrium the change is tried, relative to its size: near
/// enough to be local, and far enough for a cubic term to stand above rounding.
const PROBE_STEP: f64 = 1e-3;
/// Species that are still named one by one.
const NAMED: usize = 6;

/// Variables that may be negative are not populations.
pub(super) fn are_populations(result: &Analysis) -> bool {
    result.region[0].values().iter().all(|&low| low >= 0.0)
}

pub(super) fn meaning(model: &Model, result: &Analysis, point: &Equilibrium) -> String {
    let populations = are_populations(result);
    let parts = [
        community(point).filter(|_| populations),
        Some(nearby_runs(model, point, populations)),
        (!point.proved).then(|| say!("equilibria-not-proved")),
    ];
    clauses(parts.into_iter().flatten())
}

/// Which species are present.
fn community(point: &Equilibrium) -> Option<String> {
    let present: Vec<&str> =
        point.state.iter().filter(|(_, x)| *x != 0.0).map(|(name, _)| name).collect();
    let total = point.state.values().len();
    let attracts = point.stability == Stability::Stable || point.globally_stable == Some(true);
    Some(match present.len() {
        // A zero that runs leave is nobody's fate.
        0 if attracts => say!("equilibria-extinction"),
        _ if total == 1 => return None,
        0 => say!("equilibria-all-absent"),
        count if count == total => say!("equilibria-coexistence"),
        count if count > NAMED => say!("equilibria-some-present", count, total),
        _ => say!("equilibria-alone", names = listed(&present)),
    })
}

fn nearby_runs(model: &Model, point: &Equilibrium, populations: bool) -> String {
    let oscillatory = point.oscillatory;
    let global = point.globally_stable == Some(true);
    match point.stability {
        _ if point.kind == Some(EquilibriumType::Center) => say!("equilibria-center"),
        _ if global && !populations => say!("equilibria-reached-from-positive-starts"),
        _ if global => say!("equilibria-globally-stable", oscillatory),
        Stability::Stable => say!("equilibria-approached", oscillatory),
        Stability::Marginal => {
            sides(model, point, populations).unwrap_or_else(|| say!("equilibria-borderline"))
        }
        _ => departure(model, point, populations),
    }
}

/// How runs leave an unstable equilibrium.
fn departure(model: &Model, point: &Equilibrium, populations: bool) -> String {
    let is_scalar = point.state.values().len() == 1;
    let is_empty = point.state.values().iter().all(|&x| x == 0.0);
    let invaders = if populations { invaders(model, point) } else { Vec::new() };
    if populations && is_scalar && is_empty && !point.oscillatory {
        say!("equilibria-small-population-grows")
    } else if !invaders.is_empty() {
        say!("equilibria-invasion", names = listed(invaders), is_empty)
    } else if point.oscillatory {
        say!("equilibria-oscillations-grow")
    } else if is_scalar && !is_empty {
        say!("equilibria-threshold")
    } else {
        say!("equilibria-repels")
    }
}

/// The species that are absent and would grow if a few arrived.
fn invaders<'a>(model: &Model, point: &'a Equilibrium) -> Vec<&'a str> {
    let steady = f64::from(model.kind() == Kind::Map);
    let grows = |i: usize| {
        point.jacobian.as_ref().is_some_and(|rows| {
            rows[i][i] > steady && (0..rows.len()).all(|j| j == i || rows[i][j] == 0.0)
        })
    };
    point
        .state
        .iter()
        .enumerate()
        .filter(|&(i, (_, x))| x == 0.0 && grows(i))
        .map(|(_, (name, _))| name)
        .collect()
}

/// With one variable and a flat slope, the sign of the change on each side still tells.
fn sides(model: &Model, point: &Equilibrium, population: bool) -> Option<String> {
    let (&[x], Some(_), false) = (point.state.values(), &point.jacobian, point.oscillatory) else {
        return None;
    };
    let mut portrait = Portrait::new(model).ok()?;
    let step = PROBE_STEP * if x == 0.0 { portrait.start()[0].abs() } else { x.abs() };
    let [below, above] = [x - step, x + step].map(|x| portrait.change(&[x])[0]);
    if below == 0.0 || above == 0.0 || above.is_nan() {
        return None;
    }
    Some(match (below > 0.0, above < 0.0) {
        (_, true) if x == 0.0 && population => say!("equilibria-slow-extinction"),
        (_, false) if x == 0.0 && population => say!("equilibria-slow-growth"),
        (true, true) => say!("equilibria-slowly-attracts"),
        (false, true) => say!("equilibria-attracts-from-above"),
        (true, false) => say!("equilibria-attracts-from-below"),
        (false, false) => say!("equilibria-slowly-repels"),
    })
}
