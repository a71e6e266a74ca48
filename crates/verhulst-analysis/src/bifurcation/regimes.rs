//! Cuts the range into stretches over which the same things are stable.

use super::{
    family::SEARCH_WORK,
    result::{BifurcationKind, Branch, BranchKind, BranchPoint, End, Regime},
    scan::Scan,
};
use crate::{
    attractor::{self, Attractor, AttractorKind},
    equilibria::Classifier,
    stability::Stability,
    sweep::Measure,
};
use rayon::prelude::*;
use verhulst_base::error::{Error, Result};
use verhulst_model::system::System;

/// Runs that look for cycles that begin at no known point.
const PROBES: usize = 9;
/// Cuts within this share of the parameter's scale are one.
const SAME_CUT: f64 = 1e-6;
/// A regime below this share of the range is not worth a run.
const NARROWEST_PROBED: f64 = 0.02;
/// One above this share gets a longer run.
const WIDE_REGIME: f64 = 0.2;
/// An envelope is only drawn, so its runs can be rough.
const ENVELOPE_RTOL: f64 = 1e-6;

/// Each value at which a run was made, and what the run did.
type Probed = Vec<(f64, AttractorKind)>;

/// The unbroken stable parts of a branch, each with its marginal ends.
fn stable_parts(branch: &Branch) -> Vec<&[BranchPoint]> {
    let points = &branch.points;
    let mut parts = Vec::new();
    let mut first = 0;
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
        let slack = |x: f64| SAME_CUT * self.family.scale(0, x);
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
        let mut regimes: Vec<Regime> = Vec::new();
        let mut before: Option<Vec<usize>> = None;
        for pair in cuts.windows(2) {
            let middle = 0.5 * (pair[0] + pair[1]);
            let here: Vec<usize> = (0..parts.len())
                .filter(|&k| {
                    let (from, to) = span(parts[k]);
                    (from..=to).contains(&middle)
                })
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
        let Some((system, roots)) = self.family.equilibria(&[at], SEARCH_WORK) else {
            return Ok(None);
        };
        let attractor = attractor::find(
            &system,
            &roots,
            &mut Classifier::new(&system),
            &mut Vec::new(),
            effort,
            &self.family.control,
        )?;
        Ok(Some((system, attractor)))
    }

    /// Where nothing stable is known, runs show what happens, and any cycle that they find is followed.
    pub fn regimes(&mut self) -> Result<Vec<Regime>> {
        let mut probed = Vec::new();
        'again: loop {
            let mut regimes = self.stretches();
            let accumulation = self.cascade().map(|cascade| cascade.accumulation);
            let cycle_flips = self
                .events
                .iter()
                .filter(|event| event.bifurcation.kind == BifurcationKind::CycleFlip);
            let mut doublings: Vec<f64> = cycle_flips.map(|event| event.at()).collect();
            let flipped = !doublings.is_empty();
            doublings.extend(accumulation);
            let unknown: Vec<&mut Regime> =
                regimes.iter_mut().filter(|regime| self.needs_a_run(regime, &doublings)).collect();
            if flipped {
                // No run can change the stretches now, so they all go at once.
                self.probe_middles(&unknown, &mut probed)?;
            }
            for regime in unknown {
                let chaotic = flipped
                    || accumulation.is_some_and(|at| (regime.from..=regime.to).contains(&at));
                if self.probe_regime(regime, chaotic, &mut probed)? {
                    self.switch_branches();
                    continue 'again;
                }
            }
            return Ok(regimes);
        }
    }

    fn needs_a_run(&self, regime: &Regime, doublings: &[f64]) -> bool {
        let (low, high) = self.family.ranges[0];
        // What the doublings lead to may live beside a stable equilibrium, such as extinction.
        let is_past_doublings = regime.stable.iter().all(|point| point.period.is_none())
            && doublings.iter().any(|at| (regime.from..=regime.to).contains(at));
        (regime.stable.is_empty() || is_past_doublings)
            && regime.to - regime.from > NARROWEST_PROBED * (high - low)
    }

    /// The parameter's value a share of the way through a regime, and the effort for a run there.
    fn probe_place(&self, regime: &Regime, share: f64) -> (f64, f64) {
        let (low, high) = self.family.ranges[0];
        let width = regime.to - regime.from;
        let effort = if share == 0.5 && width > WIDE_REGIME * (high - low) { 0.4 } else { 0.1 };
        (regime.from + share * width, effort)
    }

    fn probe_middles(&self, regimes: &[&mut Regime], probed: &mut Probed) -> Result<()> {
        let places: Vec<_> = regimes
            .iter()
            .map(|regime| self.probe_place(regime, 0.5))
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
        Ok(())
    }

    /// Notes what the run in the middle of a regime does. Returns whether a run added a branch.
    ///
    /// Past a cascade, or once a flow's cycle has flipped, the regime is `chaotic`. A run would only
    /// chance on one of countless windows there, so the cycle that it finds is not followed.
    fn probe_regime(
        &mut self,
        regime: &mut Regime,
        chaotic: bool,
        probed: &mut Probed,
    ) -> Result<bool> {
        let has_delays = !self.family.system.delays.is_empty();
        let shares = if chaotic || has_delays { &[0.5][..] } else { &[0.5, 0.04, 0.96] };
        for &share in shares {
            let (at, effort) = self.probe_place(regime, share);
            if probed.len() < PROBES
                && probed.iter().all(|(other, _)| *other != at)
                && let Some((system, attractor)) = self.probe(at, effort)?
            {
                probed.push((at, attractor.kind));
                if attractor.kind == AttractorKind::Cycle
                    && !chaotic
                    && self.follow_attractor(&system, &attractor, at)
                {
                    return Ok(true);
                }
            }
            let middle = probed.iter().find(|(other, _)| *other == at && share == 0.5);
            regime.simulated = regime.simulated.or(middle.map(|(_, kind)| *kind));
        }
        Ok(false)
    }

    /// The range of a long run, across a stretch where the run swings and no cycle was solved for.
    pub fn envelope(&self, regime: &Regime) -> Result<Option<Branch>> {
        use AttractorKind::*;
        if !matches!(regime.simulated, Some(Cycle | Chaos | Torus | Undecided)) {
            return Ok(None);
        }
        // At its ends the run takes for ever to settle.
        let margin = 0.01 * (regime.to - regime.from);
        let family = &self.family;
        let (low, high) = family.ranges[0];
        let [from, to] = [(regime.from, low, margin), (regime.to, high, -margin)]
            .map(|(end, limit, inward)| if end == limit { end } else { end + inward });
        let sweep = family
            .model
            .sweep(&family.names[0], from, to)
            .points(64)
            .measure(Measure::Range)
            .rtol(ENVELOPE_RTOL)
            .steps(20_000)
            .control(&family.control);
        let points = match sweep.run() {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            other => other.map(|result| result.points).unwrap_or_default(),
        };
        let point = |point: &crate::sweep::Point| {
            let (min, max) = point.range()?;
            Some(BranchPoint {
                at: point.at.clone(),
                state: max.clone(),
                stability: Stability::Stable,
                eigenvalues: Vec::new(),
                period: None,
                points: Vec::new(),
                min: Some(min.clone()),
                max: Some(max.clone()),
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
