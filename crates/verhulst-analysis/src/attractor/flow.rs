//! The long run of a differential equation, with or without delays.

use super::{
    Attractor, AttractorKind, AttractorSearch,
    evidence::{ARRIVED, Evidence, FEWEST_BATCHES, NEAR, Stretch, closes_in, fills_a_curve},
    periodicity,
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
/// Of the run. The tolerances below leave room for its error to add up.
const RTOL: f64 = 1e-10;
/// A variable below this share of its peak is dying out, if it also keeps falling.
const EXTINCT: f64 = 1e-12;
/// It keeps falling if each stretch leaves less than this share of it.
const FALLING: f64 = 0.9;
/// A relative amplitude that the solver's error alone can cause.
const IDLE: f64 = 2e-8;
/// A run is given up at this many times its first stretch. Only one whose steps keep growing gets
/// there.
const LONGEST_RUN: f64 = 1e40;
/// Keeps the doubling of the stretches from overflowing.
const LAST_TIME: f64 = 1e290;
/// A run that creeps to within this share of an equilibrium can stop.
const CREPT_NEAR: f64 = 1e-5;
/// The same once the work has run out. Creeping is slow, so far less is asked.
const CREPT_NEAR_AT_LAST: f64 = 0.1;
/// A switch or a forcing may end a rest, so there it counts only after this many stretches.
const LASTING_STRETCHES: usize = 24;
/// It also counts after this many times the first stretch.
const LASTING_SPANS: f64 = 1e6;
/// At rest, each rate is below this share of its terms. Otherwise the run is only slow.
const BALANCED: f64 = 1e-7;
/// The relative gap within which a resting run is at a listed equilibrium.
const SAME_EQUILIBRIUM: f64 = 1e-6;
/// The relative error that is assumed for a resting place that is not listed.
const REST_ERROR: f64 = 1e-8;
/// E-folds of growth in one stretch, which would have brought out any disturbance.
const STUCK: f64 = 100.0;
/// Turns that repeat to this share of their swing are a good start for shooting.
const ROUGH_REPEAT: f64 = 3e-3;
/// Without shooting, they must repeat to this share, which is near the run's own error.
const EXACT_REPEAT: f64 = 1e-7;
/// Shooting integrates a tangent for each variable, which is too slow for more.
const MOST_SHOOTING_VARIABLES: usize = 30;
/// A solved orbit is the run's own if their swings agree to this share.
const SAME_SWING: f64 = 0.1;
/// Within this of zero, the log of a Floquet multiplier may be the error of shooting.
const NEUTRAL_MULTIPLIER: f64 = 2e-6;
/// On a neutral cycle the run is closed already, so shooting moves it by less than this share.
const ALREADY_CLOSED: f64 = 1e-6;
/// Rounds of a forced cycle in one stretch, after which the tangent's trend shows.
const FORCED_ROUNDS: f64 = 200.0;
/// E-folds by which the tangent may swing within a round, without any trend.
const FORCED_NEUTRAL: f64 = 3.0;

/// A run, and what has been learnt from it so far.
struct FlowRun<'a> {
    flow: Flow<'a>,
    recorder: Recorder,
    evidence: Evidence,
    shooter: Option<Shooter>,
    forced: bool,
}

impl FlowRun<'_> {
    fn last_two(&self) -> Option<&[Stretch; 2]> {
        self.evidence.stretches.last_chunk()
    }

    /// Whether a variable is far below its past and still falling.
    fn is_dying(&self, i: usize) -> bool {
        self.last_two().is_some_and(|[before, now]| {
            now.size(i) == 0.0
                || (now.size(i) < EXTINCT * self.evidence.peak(i)
                    && now.size(i) < FALLING * before.size(i))
        })
    }

    fn is_idle(&self, i: usize) -> bool {
        self.is_dying(i)
            || self.last_two().is_some_and(|[_, now]| now.amplitude(i) <= IDLE * now.size(i))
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

impl AttractorSearch<'_, '_> {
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
        let system = self.system;
        let forcing = Forcing::new(self.system);
        let flow = Flow::new(equations, &[], Tolerance::relative(RTOL));
        let first = first_span(system, &mut self.classifier.linear)
            .max(forcing.last_change)
            .max(forcing.period);
        let plan = Plan { transient: 0.0, until: first, range: true, keep: 2000 };
        let recorder = Recorder::new(plan, &flow.state(), system.size, flow.longest_delay());
        let mut run = FlowRun {
            flow,
            recorder,
            evidence: Evidence::default(),
            shooter: None,
            forced: system.is_forced(),
        };
        // Chaos needs three dimensions, counting time or a delay as more.
        let planar = system.size + usize::from(run.forced) <= 2 && system.delays.is_empty();
        loop {
            let Plan { transient: from, until, .. } = run.recorder.plan;
            let before = run.flow.steps;
            match run.recorder.follow(&mut run.flow, steps, self.control) {
                Err(halt) => return Ok(Attractor::halted(system, halt)),
                Ok(false) => break,
                Ok(true) => {
                    run.evidence.stretches.push(Stretch::new(from, until, &run.recorder.record))
                }
            }
            if let Some(attractor) = self.settled(&mut run) {
                return Ok(attractor);
            }
            if !planar && run.evidence.has_measured_chaos() {
                return Ok(self.averaged(AttractorKind::Chaos, &run.evidence));
            }
            if until > (LONGEST_RUN * first).min(LAST_TIME) {
                let growing = (0..system.size).any(|i| run.evidence.keeps_growing(i));
                return Ok(Attractor::new(if growing {
                    AttractorKind::Unbounded
                } else {
                    AttractorKind::Undecided
                }));
            }
            let in_batches = run.evidence.batches().len() > 2;
            let short = run.flow.steps - before < if in_batches { BATCH / 4 } else { BATCH };
            run.recorder.extend(until + if short { until } else { until - from });
        }
        Err(Box::new(self.conclude_flow(&run, planar)))
    }

    /// What can be said of a run that has not settled.
    fn conclude_flow(&mut self, run: &FlowRun, planar: bool) -> Attractor {
        let FlowRun { evidence, recorder, .. } = run;
        let peaks = |i: usize| {
            recorder.record.turns[i]
                .iter()
                .filter(|turn| turn.peak)
                .map(|turn| turn.value)
                .collect::<Vec<_>>()
        };
        let kind = match () {
            () if !planar && evidence.is_chaotic(FEWEST_BATCHES) => AttractorKind::Chaos,
            () if !planar
                && evidence.is_regular()
                && (0..self.system.size).any(|i| fills_a_curve(&peaks(i))) =>
            {
                AttractorKind::Torus
            }
            () => AttractorKind::Undecided,
        };
        self.creeping(evidence, CREPT_NEAR_AT_LAST).unwrap_or_else(|| self.averaged(kind, evidence))
    }

    fn settled(&mut self, run: &mut FlowRun) -> Option<Attractor> {
        run.last_two()?;
        let rest = self
            .approaching(run)
            .or_else(|| self.creeping(&run.evidence, CREPT_NEAR))
            .or_else(|| self.resting(run));
        let solvable = self.system.delays.is_empty() && !run.forced;
        rest.or_else(|| solvable.then(|| self.shoot(run)).flatten())
            .or_else(|| self.repeating(run, solvable))
    }

    fn at_rest(&mut self, root: &Root) -> Attractor {
        let spectrum = self.classifier.spectrum(root, |_| true);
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
    fn approaching(&mut self, run: &FlowRun) -> Option<Attractor> {
        let [before, now] = run.last_two()?;
        let scale = |i: usize, x: f64| if x == 0.0 { run.evidence.peak(i) } else { x.abs() };
        let near = |root: &&Root| {
            root.point.iter().enumerate().all(|(i, &x)| now.distance(i, x) <= NEAR * scale(i, x))
        };
        for root in self.roots.found.iter().filter(near) {
            let spectrum = self.classifier.spectrum(root, |i| run.is_present(i));
            let predicted = spectrum.rate(false) * (now.start - before.start);
            let arrives = |(i, &x): (usize, &f64)| {
                now.distance(i, x) <= ARRIVED * x.abs()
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
    fn resting(&mut self, run: &FlowRun) -> Option<Attractor> {
        let [before, now] = run.last_two()?;
        if !(0..self.system.size).all(|i| run.is_idle(i)) {
            return None;
        }
        let point = run.without_the_dying(&run.recorder.record.last);
        self.classifier.linear.setting[0] = now.end;
        let (rates, turnover) = self.classifier.linear.rates(&point);
        if run.flow.is_sliding() || run.forced {
            let lasting = run.evidence.stretches.len() > LASTING_STRETCHES
                || now.end > LASTING_SPANS * run.evidence.stretches[0].end;
            let still = (0..point.len())
                .all(|i| run.is_dying(i) || before.amplitude(i) <= IDLE * now.size(i));
            let exponent = if run.flow.is_sliding() && point.len() == 1 {
                Some(f64::NEG_INFINITY)
            } else {
                run.exponent()
            };
            return exponent
                .filter(|_| lasting && still)
                .map(|exponent| Attractor::at_rest(self.system, &point, exponent));
        }
        if !rates.iter().zip(turnover).all(|(rate, size)| rate.abs() <= BALANCED * size) {
            return None;
        }
        let same = |root: &&Root| {
            root.point.iter().zip(&point).all(|(a, b)| (a - b).abs() <= SAME_EQUILIBRIUM * a.abs())
        };
        let enclosure = point
            .iter()
            .map(|&x| Interval::new(x - REST_ERROR * x.abs(), x + REST_ERROR * x.abs()))
            .collect();
        let root = self.roots.found.iter().find(same).cloned().unwrap_or(Root {
            point,
            enclosure,
            proved: false,
        });
        let spectrum = self.classifier.spectrum(&root, |i| run.is_present(i));
        // Any way out of a saddle would have shown by now, unless it begins at a dying species.
        let recovering = (0..rates.len()).any(|i| run.is_present(i) && run.is_dying(i));
        let stuck = spectrum.rate(false) * (now.end - now.start) > STUCK && !recovering;
        (spectrum.stability != Stability::Unstable || stuck).then(|| self.at_rest(&root))
    }

    fn shoot(&mut self, run: &mut FlowRun) -> Option<Attractor> {
        let system = self.system;
        let record = &run.recorder.record;
        let period = periodicity::period(record, |i| run.is_idle(i), ROUGH_REPEAT, false)?;
        let [low, high] =
            periodicity::last_round(record, period).map(|corner| run.without_the_dying(&corner));
        let swings: Vec<f64> = high.iter().zip(&low).map(|(high, low)| high - low).collect();
        let guess = run.without_the_dying(&record.last);
        let idle: Vec<bool> = (0..system.size).map(|i| run.is_idle(i)).collect();
        let shooter = run.shooter.get_or_insert_with(|| Shooter::new(system));
        if shooter.work as f64 > 0.5 * self.effort * WORK as f64
            || system.size > MOST_SHOOTING_VARIABLES
        {
            return None;
        }
        let orbit = shooter.solve(&guess, period, &swings, &mut self.classifier.linear)?;
        let Record { min, max, .. } = &orbit.record;
        // Newton's method may have slid down to an equilibrium, or off to another cycle.
        if !(0..system.size)
            .all(|i| idle[i] || (max[i] - min[i] - swings[i]).abs() < SAME_SWING * swings[i])
        {
            return None;
        }
        let kind = match Stability::of(
            orbit.multipliers.iter().fold(0.0, |a: f64, &b| a.max(b)).ln(),
            NEUTRAL_MULTIPLIER,
        ) {
            Stability::Stable => AttractorKind::Cycle,
            Stability::Marginal
                if orbit.moved < ALREADY_CLOSED && self.is_conservative(min, max) =>
            {
                AttractorKind::NeutralCycle
            }
            _ => return None,
        };
        Some(Attractor {
            period: Some(orbit.period),
            lyapunov: Some(0.0),
            state_on_cycle: Some(orbit.record.last.clone()),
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
                center::has_closed_orbits(
                    &mut self.classifier.linear,
                    &root.point,
                    &reach(&root.point),
                )
            }),
            _ => {
                !self.roots.continua.is_empty()
                    || inside.any(|root| {
                        self.classifier.spectrum(root, |i| max[i] != 0.0).stability
                            == Stability::Marginal
                    })
            }
        }
    }

    /// Where Newton's method does not apply, the turns must repeat to nearly the solver's accuracy.
    fn repeating(&mut self, run: &FlowRun, solvable: bool) -> Option<Attractor> {
        if solvable && !run.flow.has_slid() {
            return None;
        }
        let record = &run.recorder.record;
        let period = periodicity::period(record, |i| run.is_idle(i), EXACT_REPEAT, true)?;
        let [mut min, mut max] =
            periodicity::last_round(record, period).map(|corner| run.without_the_dying(&corner));
        // In a stretch shorter than the cycle, a variable may be idle that moves in the rest of it.
        let round = run.evidence.latest(period)?;
        for i in (0..min.len()).filter(|&i| run.is_idle(i)) {
            if round.amplitude(i) > EXACT_REPEAT * run.evidence.peak(i) {
                (min[i], max[i]) = (round.min[i], round.max[i]);
            }
        }
        let mut kind = AttractorKind::Cycle;
        let mut exponent = 0.0;
        if run.forced {
            // The tangent swings within each round, so its growth needs many rounds to show.
            let [_, now] = run.last_two().filter(|[_, now]| {
                now.end - now.start > FORCED_ROUNDS * period || run.evidence.batches().len() > 6
            })?;
            let batches = run.evidence.batches();
            let growth: f64 = batches.iter().map(|stretch| stretch.growth).sum();
            match Stability::of(growth, FORCED_NEUTRAL) {
                Stability::Stable => exponent = growth / (now.end - batches[0].start),
                Stability::Marginal => kind = AttractorKind::NeutralCycle,
                Stability::Unstable => return None,
            }
        }
        Some(Attractor {
            period: Some(period),
            lyapunov: Some(exponent),
            on_cycle_by: run.flow.t,
            ..Attractor::ranging(kind, self.system, &min, &max)
        })
    }
}
