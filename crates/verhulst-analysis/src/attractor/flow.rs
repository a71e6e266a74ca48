//! The long run of a differential equation, with or without delays.

use super::{
    Attractor, AttractorKind, Search,
    evidence::{Evidence, Stretch, closes_in, fills_a_curve},
    rhythm,
    shooting::Shooter,
};
use crate::{
    center,
    roots::Root,
    stability::Stability,
    timescale::{Forcing, first_span},
};
use verhulst_eval::Interval;
use verhulst_solve::{
    Equations, Tolerance,
    flow::Flow,
    record::{Plan, Record, Recorder},
};

/// Tape operations allowed for the run with a tangent.
const WORK: usize = 250_000_000;
/// Stretches double in length until they take this many steps.
const BATCH: usize = 500;

/// The state of one search.
struct Trail<'a> {
    flow: Flow<'a>,
    recorder: Recorder,
    evidence: Evidence,
    shooter: Option<Shooter>,
    forced: bool,
}

impl Trail<'_> {
    fn last_two(&self) -> Option<&[Stretch; 2]> {
        self.evidence.0.last_chunk()
    }

    /// Whether a variable is far below its past and still falling.
    fn is_dying(&self, i: usize) -> bool {
        self.last_two().is_some_and(|[before, now]| {
            now.size(i) == 0.0
                || (now.size(i) < 1e-12 * self.evidence.peak(i)
                    && now.size(i) < 0.9 * before.size(i))
        })
    }

    fn is_idle(&self, i: usize) -> bool {
        self.is_dying(i)
            || self.last_two().is_some_and(|[_, now]| now.amplitude(i) <= 2e-8 * now.size(i))
    }

    fn without_the_dying(&self, values: &[f64]) -> Vec<f64> {
        values.iter().enumerate().map(|(i, &x)| if self.is_dying(i) { 0.0 } else { x }).collect()
    }

    fn is_present(&self, i: usize) -> bool {
        self.evidence.peak(i) > 0.0
    }

    fn exponent(&self) -> Option<f64> {
        let [_, now] = self.last_two()?;
        Some(now.growth / (now.end - now.start)).filter(|rate| !rate.is_nan())
    }
}

impl Search<'_, '_> {
    /// Most runs settle soon, so the first try carries no tangent.
    pub(super) fn follow_flow(&mut self) -> Attractor {
        let forced = self.system.is_forced();
        let quick =
            (!forced).then(|| self.integrate(&Equations::new(self.system, 0), 6 * BATCH).ok());
        quick.flatten().unwrap_or_else(|| {
            let equations = Equations::new(self.system, 1);
            let steps = ((self.effort * (WORK / equations.cost()) as f64) as usize).max(16 * BATCH);
            self.integrate(&equations, steps).unwrap_or_else(|undecided| *undecided)
        })
    }

    /// The error is the best that can be said when `steps` were not enough.
    fn integrate(
        &mut self,
        equations: &Equations,
        steps: usize,
    ) -> Result<Attractor, Box<Attractor>> {
        let (system, forcing) = (self.system, Forcing::new(self.system));
        let flow = Flow::new(equations, &[], Tolerance::relative(1e-10));
        let first =
            first_span(system, &mut self.judge.linear).max(forcing.last_change).max(forcing.period);
        let plan = Plan { transient: 0.0, until: first, range: true, keep: 2000 };
        let recorder = Recorder::new(plan, &flow.state(), system.size, flow.longest_delay());
        let mut trail = Trail {
            flow,
            recorder,
            evidence: Evidence::default(),
            shooter: None,
            forced: system.is_forced(),
        };
        // Chaos needs three dimensions, counting time or a delay as more.
        let planar = system.size + usize::from(trail.forced) <= 2 && system.delays.is_empty();
        loop {
            let (Plan { transient: from, until, .. }, before) =
                (trail.recorder.plan, trail.flow.steps);
            match trail.recorder.follow(&mut trail.flow, steps, self.control) {
                Err(halt) => return Ok(Attractor::halted(system, halt)),
                Ok(false) => break,
                Ok(true) => {
                    trail.evidence.0.push(Stretch::new(from, until, &trail.recorder.record))
                }
            }
            if let Some(attractor) = self.settled(&mut trail) {
                return Ok(attractor);
            }
            if !planar && trail.evidence.has_measured_chaos() {
                return Ok(self.averaged(AttractorKind::Chaos, &trail.evidence));
            }
            if until > (1e40 * first).min(1e290) {
                let growing = (0..system.size).any(|i| trail.evidence.keeps_growing(i));
                return Ok(Attractor::new(if growing {
                    AttractorKind::Unbounded
                } else {
                    AttractorKind::Undecided
                }));
            }
            let in_batches = trail.evidence.batches().len() > 2;
            let short = trail.flow.steps - before < if in_batches { BATCH / 4 } else { BATCH };
            trail.recorder.extend(until + if short { until } else { until - from });
        }
        let Trail { evidence, recorder, .. } = &trail;
        let peaks = |i: usize| {
            recorder.record.turns[i]
                .iter()
                .filter(|turn| turn.peak)
                .map(|turn| turn.value)
                .collect::<Vec<_>>()
        };
        let kind = match () {
            () if !planar && evidence.is_chaotic(8) => AttractorKind::Chaos,
            () if !planar
                && evidence.is_regular()
                && (0..system.size).any(|i| fills_a_curve(&peaks(i))) =>
            {
                AttractorKind::Torus
            }
            () => AttractorKind::Undecided,
        };
        Err(Box::new(self.creeping(evidence, 0.1).unwrap_or_else(|| self.averaged(kind, evidence))))
    }

    fn settled(&mut self, trail: &mut Trail) -> Option<Attractor> {
        trail.last_two()?;
        let rest = self
            .approaching(trail)
            .or_else(|| self.creeping(&trail.evidence, 1e-5))
            .or_else(|| self.resting(trail));
        let solvable = self.system.delays.is_empty() && !trail.forced;
        rest.or_else(|| solvable.then(|| self.shoot(trail)).flatten())
            .or_else(|| self.repeating(trail, solvable))
    }

    fn at_rest(&mut self, root: &Root) -> Attractor {
        let spectrum = self.judge.spectrum(root, |_| true);
        if spectrum.stability == Stability::Unstable {
            self.warn_unstable();
        }
        Attractor::at_rest(
            self.system,
            &root.point,
            if spectrum.eigenvalues.is_empty() { 0.0 } else { spectrum.rate(false) },
        )
    }

    /// A known equilibrium that the run closes in on at the predicted rate.
    fn approaching(&mut self, trail: &Trail) -> Option<Attractor> {
        let [before, now] = trail.last_two()?;
        let scale = |i: usize, x: f64| if x == 0.0 { trail.evidence.peak(i) } else { x.abs() };
        let near = |root: &&Root| {
            root.point.iter().enumerate().all(|(i, &x)| now.distance(i, x) <= 0.01 * scale(i, x))
        };
        for root in self.roots.found.iter().filter(near) {
            let spectrum = self.judge.spectrum(root, |i| trail.is_present(i));
            let predicted = spectrum.rate(false) * (now.start - before.start);
            let arrives = |(i, &x): (usize, &f64)| {
                now.distance(i, x) <= 1e-7 * x.abs()
                    || closes_in(before.distance(i, x), now.distance(i, x), predicted, scale(i, x))
            };
            if spectrum.stability == Stability::Stable && root.point.iter().enumerate().all(arrives)
            {
                return Some(self.at_rest(root));
            }
        }
        None
    }

    /// A run that has stopped moving: on a line of equilibria, at a switch, or outside the region.
    fn resting(&mut self, trail: &Trail) -> Option<Attractor> {
        let [before, now] = trail.last_two()?;
        if !(0..self.system.size).all(|i| trail.is_idle(i)) {
            return None;
        }
        let point = trail.without_the_dying(&trail.recorder.record.last);
        self.judge.linear.setting[0] = now.end;
        let (rates, turnover) = self.judge.linear.rates(&point);
        if trail.flow.is_sliding() || trail.forced {
            let lasting = trail.evidence.0.len() > 24 || now.end > 1e6 * trail.evidence.0[0].end;
            let still = (0..point.len())
                .all(|i| trail.is_dying(i) || before.amplitude(i) <= 2e-8 * now.size(i));
            let exponent = if trail.flow.is_sliding() && point.len() == 1 {
                Some(f64::NEG_INFINITY)
            } else {
                trail.exponent()
            };
            return exponent
                .filter(|_| lasting && still)
                .map(|exponent| Attractor::at_rest(self.system, &point, exponent));
        }
        if !rates.iter().zip(turnover).all(|(rate, size)| rate.abs() <= 1e-7 * size) {
            return None;
        }
        let same = |root: &&Root| {
            root.point.iter().zip(&point).all(|(a, b)| (a - b).abs() <= 1e-6 * a.abs())
        };
        let enclosure =
            point.iter().map(|&x| Interval::new(x - 1e-8 * x.abs(), x + 1e-8 * x.abs())).collect();
        let root = self.roots.found.iter().find(same).cloned().unwrap_or(Root {
            point,
            enclosure,
            proved: false,
        });
        let spectrum = self.judge.spectrum(&root, |i| trail.is_present(i));
        // Any way out of a saddle would have shown by now, unless it begins at a dying species.
        let recovering = (0..rates.len()).any(|i| trail.is_present(i) && trail.is_dying(i));
        let stuck = spectrum.rate(false) * (now.end - now.start) > 100.0 && !recovering;
        (spectrum.stability != Stability::Unstable || stuck).then(|| self.at_rest(&root))
    }

    fn shoot(&mut self, trail: &mut Trail) -> Option<Attractor> {
        let (system, record) = (self.system, &trail.recorder.record);
        let period = rhythm::period(record, |i| trail.is_idle(i), 3e-3, false)?;
        let [low, high] =
            rhythm::last_round(record, period).map(|corner| trail.without_the_dying(&corner));
        let swings: Vec<f64> = high.iter().zip(&low).map(|(high, low)| high - low).collect();
        let guess = trail.without_the_dying(&record.last);
        let idle: Vec<bool> = (0..system.size).map(|i| trail.is_idle(i)).collect();
        let shooter = trail.shooter.get_or_insert_with(|| Shooter::new(system));
        if shooter.work as f64 > 0.5 * self.effort * WORK as f64 || system.size > 30 {
            return None;
        }
        let orbit = shooter.solve(&guess, period, &swings, &mut self.judge.linear)?;
        let Record { min, max, .. } = &orbit.record;
        // Newton's method may have slid down to an equilibrium, or off to another cycle.
        if !(0..system.size)
            .all(|i| idle[i] || (max[i] - min[i] - swings[i]).abs() < 0.1 * swings[i])
        {
            return None;
        }
        let kind = match Stability::of(
            orbit.multipliers.iter().fold(0.0, |a: f64, &b| a.max(b)).ln(),
            2e-6,
        ) {
            Stability::Stable => AttractorKind::Cycle,
            Stability::Marginal if orbit.moved < 1e-6 && self.is_conservative(min, max) => {
                AttractorKind::NeutralCycle
            }
            _ => return None,
        };
        Some(Attractor {
            period: Some(orbit.period),
            lyapunov: Some(0.0),
            on_cycle: (0.0, Some(orbit.record.last.clone())),
            ..Attractor::ranging(kind, system, min, max)
        })
    }

    /// Whether there is reason to believe in a family of closed orbits, and not in slight damping.
    fn is_conservative(&mut self, min: &[f64], max: &[f64]) -> bool {
        let within = |root: &&Root| {
            root.point.iter().enumerate().all(|(i, x)| (min[i]..=max[i]).contains(x))
        };
        let reach = |point: &[f64]| [0, 1].map(|i| (point[i] - min[i]).min(max[i] - point[i]));
        let mut inside = self.roots.found.iter().filter(within);
        match min.len() {
            2 => inside.any(|root| {
                center::has_closed_orbits(&mut self.judge.linear, &root.point, &reach(&root.point))
            }),
            _ => {
                !self.roots.continua.is_empty()
                    || inside.any(|root| {
                        self.judge.spectrum(root, |i| max[i] != 0.0).stability
                            == Stability::Marginal
                    })
            }
        }
    }

    /// Where Newton's method does not apply, the turns must repeat to nearly the solver's accuracy.
    fn repeating(&mut self, trail: &Trail, solvable: bool) -> Option<Attractor> {
        if solvable && !trail.flow.has_slid() {
            return None;
        }
        let record = &trail.recorder.record;
        let period = rhythm::period(record, |i| trail.is_idle(i), 1e-7, true)?;
        let [mut min, mut max] =
            rhythm::last_round(record, period).map(|corner| trail.without_the_dying(&corner));
        // In a stretch shorter than the cycle, a variable may be idle that moves in the rest of it.
        let round = trail.evidence.latest(period)?;
        for i in (0..min.len()).filter(|&i| trail.is_idle(i)) {
            if round.amplitude(i) > 1e-7 * trail.evidence.peak(i) {
                (min[i], max[i]) = (round.min[i], round.max[i]);
            }
        }
        let (mut kind, mut exponent) = (AttractorKind::Cycle, 0.0);
        if trail.forced {
            // The tangent swings within each round, so its growth needs many rounds to show.
            let [_, now] = trail.last_two().filter(|[_, now]| {
                now.end - now.start > 200.0 * period || trail.evidence.batches().len() > 6
            })?;
            let batches = trail.evidence.batches();
            let growth: f64 = batches.iter().map(|stretch| stretch.growth).sum();
            match Stability::of(growth, 3.0) {
                Stability::Stable => exponent = growth / (now.end - batches[0].start),
                Stability::Marginal => kind = AttractorKind::NeutralCycle,
                Stability::Unstable => return None,
            }
        }
        Some(Attractor {
            period: Some(period),
            lyapunov: Some(exponent),
            on_cycle: (trail.flow.t, None),
            ..Attractor::ranging(kind, self.system, &min, &max)
        })
    }
}
