//! Whether an equilibrium of one variable attracts every positive start.
//!
//! A flow needs a continuous rate that points towards it from both sides. A map also needs to stay
//! positive and to have no cycle of period 2 (Coppel 1955).

use crate::{cycles, equilibria, tolerance::TINY};
use verhulst_base::{control::Control, error::Result};
use verhulst_eval::{Interval, Tape};
use verhulst_model::{
    graph::{Graph, Id},
    system::System,
};

/// Intervals that one proof may examine.
const MOST_SPANS: usize = 5000;
/// A test that fails on an interval of this relative width is taken to fail in truth.
const NARROWEST_SPAN: f64 = 1e-9;

/// The equilibrium that was shown to attract every positive start in the default region.
pub fn attractor(system: &System, control: &Control) -> Result<Option<f64>> {
    let mut system = system.clone();
    let top = equilibria::default_region(&system)[0].high;
    let region = [Interval::new(0.0, top)];
    let roots = equilibria::search(&system, &region, equilibria::WORK, control)?;
    let positive: Vec<f64> =
        roots.found.iter().map(|root| root.point[0]).filter(|&x| x > 0.0).collect();
    if !roots.is_complete() || roots.found.is_empty() || positive.len() > 1 {
        return Ok(None);
    }
    let target = positive.first().copied().unwrap_or(0.0);
    let x = system.graph.variable(0);
    let change = system.imbalance()[0];
    let graph = &mut system.graph;
    // With no other equilibrium and no jump, one sample on each side gives the sign. The samples
    // far above look for a surprise beyond the region.
    let deflated = graph.deflated(change, &[x]);
    let sign = |at: f64| Tape::new(graph, &[x], &[deflated]).evaluate(&[at])[0];
    let inward = sign(if target > 0.0 { 2.0 * target } else { 1.0 }) < 0.0
        && (target == 0.0 || sign(0.5 * target) > 0.0)
        && (1..40).all(|k| !(sign(top * 1e5f64.powi(k).min(1e300 / top)) > 0.0));
    if !inward || !throughout(graph, x, change, top, |value| value.regular) {
        return Ok(None);
    }
    if system.discrete {
        let next = system.graph.deflated(system.rates[0], &[x]);
        let stays = |value: Interval| value.low > 0.0 || (target == 0.0 && value.low >= 0.0);
        if !throughout(&system.graph, x, next, top, stays) {
            return Ok(None);
        }
        // A map that only ever shrinks has no cycle.
        if target > 0.0
            && !cycles::search(&system, &region, 2, control)
                .map(|(found, complete)| complete && found.is_empty())?
        {
            return Ok(None);
        }
    }
    Ok(Some(target))
}

/// Whether `test` was shown to hold for the expression at every positive `x` up to `top`.
fn throughout(
    graph: &Graph,
    x: Id,
    expression: Id,
    top: f64,
    test: impl Fn(Interval) -> bool,
) -> bool {
    let mut machine = Tape::new(graph, &[x], &[expression]).machine();
    let mut pending = vec![Interval::new(TINY, top)];
    for _ in 0..MOST_SPANS {
        let Some(span) = pending.pop() else { return true };
        if !test(*machine.run(&[span]).output(0)) {
            if span.width() < NARROWEST_SPAN * span.high {
                return false;
            }
            let middle = span.low.sqrt() * span.high.sqrt();
            pending.extend([Interval::new(span.low, middle), Interval::new(middle, span.high)]);
        }
    }
    false
}
