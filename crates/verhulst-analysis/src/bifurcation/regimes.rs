//! Cuts the range into stretches over which the same things are stable.

use super::{
    result::{BifurcationKind, Branch, BranchKind, BranchPoint, End, Regime},
    scan::Scan,
};
use crate::{
    attractor::{self, Attractor, AttractorKind},
    equilibria::{self, Judge},
    stability::Stability,
    sweep::Measure,
};
use rayon::prelude::*;
use verhulst_base::error::{Error, Result};
use verhulst_model::system::System;

/// Runs that look for cycles that begin at no known point.
const PROBES: usize = 9;

/// The unbroken stable parts of a branch, each with its marginal ends.
fn stable_parts(branch: &Branch) -> Vec<&[BranchPoint]> {
    let (points, mut parts, mut first) = (&branch.points, Vec::new(), 0);
    for run in points
        .chunk_by(|a, b| (a.stability == Stability::Stable) == (b.stability == Stability::Stable))
    {
        let end = first + run.len();
        let marginal = |index: usize| {
            points.get(index).is_some_and(|point| point.stability == Stability::Marginal)
        };
        if run[0].stability == Stability::Stable {
            let before = (1..=first).take_while(|&back| marginal(first - back)).count().min(2);
            parts.push(
                &points[first - before
                    ..end + (end..).take_while(|&index| marginal(index)).count().min(2)],
            );
        }
        first = end;
    }
    parts
}

fn span(part: &[BranchPoint]) -> (f64, f64) {
    part.iter()
        .map(BranchPoint::value)
        .fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)))
}

impl Scan {
    fn stretches(&self) -> Vec<Regime> {
        let (low, high) = self.family.ranges[0];
        let parts: Vec<&[BranchPoint]> = self.branches.iter().flat_map(stable_parts).collect();
        let slack = |x: f64| 1e-6 * self.family.scale(0, x);
        // A branch that ends on another may stop just short of the exact place.
        let exact = |x: f64| {
            self.events
                .iter()
                .map(|event| event.at())
                .chain([low, high])
                .find(|at| (at - x).abs() < slack(x))
                .unwrap_or(x)
        };
        let mut cuts: Vec<f64> = parts
            .iter()
            .flat_map(|part| <[f64; 2]>::from(span(part)))
            .map(exact)
            .filter(|x| (low..high).contains(x))
            .chain([low, high])
            .collect();
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| *a - *b < slack(*a));
        let (mut regimes, mut before): (Vec<Regime>, Option<Vec<usize>>) = (Vec::new(), None);
        for pair in cuts.windows(2) {
            let middle = 0.5 * (pair[0] + pair[1]);
            let here: Vec<usize> = (0..parts.len())
                .filter(|&k| (span(parts[k]).0..=span(parts[k]).1).contains(&middle))
                .collect();
            let nearest = |&k: &usize| {
                let stable = parts[k].iter().filter(|point| point.stability == Stability::Stable);
                stable
                    .min_by(|a, b| {
                        (a.value() - middle).abs().total_cmp(&(b.value() - middle).abs())
                    })
                    .cloned()
            };
            let mut stable: Vec<BranchPoint> = here.iter().filter_map(nearest).collect();
            stable.sort_by(|a, b| {
                a.state.values().partial_cmp(b.state.values()).unwrap_or(std::cmp::Ordering::Equal)
            });
            match regimes.last_mut().filter(|_| before.as_ref() == Some(&here)) {
                Some(last) => last.to = pair[1],
                None => {
                    regimes.push(Regime { from: pair[0], to: pair[1], stable, simulated: None })
                }
            }
            before = Some(here);
        }
        regimes
    }

    fn probe(&self, at: f64, effort: f64) -> Result<Option<(System, Attractor)>> {
        let Some((system, roots)) = self.family.equilibria(&[at], equilibria::WORK / 30) else {
            return Ok(None);
        };
        let attractor = attractor::find(
            &system,
            &roots,
            &mut Judge::new(&system),
            &mut Vec::new(),
            effort,
            &self.family.control,
        )?;
        Ok(Some((system, attractor)))
    }

    /// Where nothing stable is known, runs show what happens, and any cycle that they find is followed.
    pub fn regimes(&mut self) -> Result<Vec<Regime>> {
        let (low, high) = self.family.ranges[0];
        let mut probed: Vec<(f64, AttractorKind)> = Vec::new();
        'again: loop {
            let mut regimes = self.stretches();
            // Past a cascade, or once a flow's cycle has flipped, a run would only chance on one of
            // countless windows, so the cycle that it finds is not followed.
            let pile = self.cascade().map(|cascade| cascade.accumulation);
            let flipped = self
                .events
                .iter()
                .any(|event| event.bifurcation.kind == BifurcationKind::CycleFlip);
            let doublings: Vec<f64> = self
                .events
                .iter()
                .filter(|event| event.bifurcation.kind == BifurcationKind::CycleFlip)
                .map(|event| event.at())
                .chain(pile)
                .collect();
            // What the doublings lead to may live beside a stable equilibrium, such as extinction.
            let is_past_doublings = |regime: &Regime| {
                regime.stable.iter().all(|point| point.period.is_none())
                    && doublings.iter().any(|at| (regime.from..=regime.to).contains(at))
            };
            let unknown = |regime: &Regime| {
                (regime.stable.is_empty() || is_past_doublings(regime))
                    && regime.to - regime.from > 0.02 * (high - low)
            };
            let place = |regime: &Regime, share: f64| {
                let width = regime.to - regime.from;
                let effort = if share == 0.5 && width > 0.2 * (high - low) { 0.4 } else { 0.1 };
                (regime.from + share * width, effort)
            };
            if flipped {
                // No run can change the stretches now, so they all go at once.
                let places: Vec<_> = regimes
                    .iter()
                    .filter(|regime| unknown(regime))
                    .map(|regime| place(regime, 0.5))
                    .filter(|(at, _)| probed.iter().all(|(other, _)| other != at))
                    .take(PROBES - probed.len())
                    .collect();
                let runs = places
                    .into_par_iter()
                    .map(|(at, effort)| {
                        Ok(self.probe(at, effort)?.map(|(_, attractor)| (at, attractor.kind)))
                    })
                    .collect::<Result<Vec<_>>>()?;
                probed.extend(runs.into_iter().flatten());
            }
            for regime in regimes.iter_mut().filter(|regime| unknown(regime)) {
                let chaotic =
                    flipped || pile.is_some_and(|pile| (regime.from..=regime.to).contains(&pile));
                for &share in if chaotic || !self.family.system.delays.is_empty() {
                    &[0.5][..]
                } else {
                    &[0.5, 0.04, 0.96]
                } {
                    let (at, effort) = place(regime, share);
                    if probed.len() < PROBES
                        && probed.iter().all(|(other, _)| *other != at)
                        && let Some((system, attractor)) = self.probe(at, effort)?
                    {
                        probed.push((at, attractor.kind));
                        if attractor.kind == AttractorKind::Cycle
                            && !chaotic
                            && self.follow_attractor(&system, &attractor, at)
                        {
                            self.follow_offshoots();
                            continue 'again;
                        }
                    }
                    regime.simulated = regime.simulated.or(probed
                        .iter()
                        .find(|(other, _)| *other == at && share == 0.5)
                        .map(|(_, kind)| *kind));
                }
            }
            return Ok(regimes);
        }
    }

    /// The range of a long run, across a stretch where the run swings and no cycle was solved for.
    pub fn envelope(&self, regime: &Regime) -> Result<Option<Branch>> {
        use AttractorKind::*;
        if !matches!(regime.simulated, Some(Cycle | Chaos | Torus | Undecided)) {
            return Ok(None);
        }
        // At its ends the run takes for ever to settle.
        let (margin, family) = (0.01 * (regime.to - regime.from), &self.family);
        let (low, high) = family.ranges[0];
        let [from, to] = [(regime.from, low, margin), (regime.to, high, -margin)]
            .map(|(end, limit, inward)| if end == limit { end } else { end + inward });
        let sweep = family
            .model
            .sweep(&family.names[0], from, to)
            .points(64)
            .measure(Measure::Range)
            .rtol(1e-6)
            .steps(20_000)
            .control(&family.control);
        let points = match sweep.run() {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            other => other.map(|result| result.points).unwrap_or_default(),
        };
        let point = |point: &crate::sweep::Point| {
            let (min, max) = point.range()?;
            let (at, state, min, max) =
                (point.at.clone(), max.clone(), Some(min.clone()), Some(max.clone()));
            Some(BranchPoint {
                at,
                state,
                stability: Stability::Stable,
                eigenvalues: Vec::new(),
                period: None,
                points: Vec::new(),
                min,
                max,
            })
        };
        let points: Vec<BranchPoint> = points.iter().filter_map(point).collect();
        Ok((points.len() > 1).then_some(Branch {
            kind: BranchKind::Simulated,
            ends: [End::Range; 2],
            points,
        }))
    }
}
