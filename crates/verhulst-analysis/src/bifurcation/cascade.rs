//! Where a map's period-doublings accumulate, by extrapolating their gaps.

use super::{
    result::{BifurcationKind, Cascade},
    scan::{Event, Scan},
};

/// In a cascade each gap tends to 0.214 of the last. The first few may be well off that.
const LARGEST_GAP_RATIO: f64 = 0.6;

impl Scan {
    /// The longest chain of flips whose periods double and whose gaps shrink.
    pub fn cascade(&self) -> Option<Cascade> {
        let flips = || {
            self.events.iter().filter(|event| {
                event.bifurcation.kind == BifurcationKind::Flip && event.changes_stability
            })
        };
        let chain = |first: &Event| {
            let mut places = vec![first.at()];
            let mut period = first.solution.points.len();
            loop {
                let last = places[places.len() - 1];
                let shrinks = |at: &f64| {
                    places.len() < 2
                        || (0.0..LARGEST_GAP_RATIO)
                            .contains(&((at - last) / (last - places[places.len() - 2])))
                };
                let next = flips()
                    .filter(|event| event.solution.points.len() == 2 * period)
                    .map(|event| event.at())
                    .filter(shrinks);
                let Some(at) = next.min_by(|a, b| (a - last).abs().total_cmp(&(b - last).abs()))
                else {
                    return places;
                };
                places.push(at);
                period *= 2;
            }
        };
        let [.., _, a, b, c] = flips().map(chain).max_by_key(Vec::len)?[..] else { return None };
        let ratio = (b - a) / (c - b);
        Some(Cascade { accumulation: c + (c - b) / (ratio - 1.0), ratio })
    }
}
