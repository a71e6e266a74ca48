//! One step of DOP853, for one run or a block of lanes: order 8, with dense output of order 7
//! (Hairer, Nørsett and Wanner 1993, section II.10).

use crate::{
    TINY,
    segment::StepPolynomial,
    tableau::{DENSE, ERRORS, LAST, NODES, STAGES, Weights},
};
use verhulst_eval::Pack;

/// The share that is taken of the longest step that the error would allow, so that few are
/// rejected.
const SAFETY: f64 = 0.9;
/// The most that one estimate of the error can shorten the step, or lengthen it: the estimate holds
/// only near the step that gave it.
const MIN_STEP_FACTOR: f64 = 0.2;
const MAX_STEP_FACTOR: f64 = 6.0;
/// A cautious step grows by this power of what the error would allow. The estimate of the error
/// passes through zero now and then, and a step that believed it would be far too long.
pub(crate) const CAUTION: f64 = 0.3;
/// The weight of the squared estimate of order 3 beside that of order 5, as in DOP853.
pub(crate) const THIRD_ORDER_WEIGHT: f64 = 0.01;
/// A step is a sign of stiffness if it spans this many of the shortest decay times, a third of the
/// way to the edge of stability.
pub(crate) const STIFF_STEP: f64 = 2.0;
/// At that edge the step swings, so it takes this many calm steps to cancel a stiff one.
pub(crate) const STIFF_WEIGHT: usize = 4;

pub struct RungeKutta<P> {
    pub state: Vec<P>,
    pub next: Vec<P>,
    /// The error allowed in each variable.
    pub allowed: Vec<P>,
    /// Stage after stage.
    rates: Vec<P>,
    stage: Vec<P>,
    dense: Vec<[P; 4]>,
}

#[inline(always)]
fn weighted<P: Pack>(weights: Weights, rates: &[P], variable: usize) -> P {
    let size = rates.len() / NODES.len();
    let mut sum = P::splat(0.0);
    for &(stage, weight) in weights {
        let rate = &rates[stage * size + variable];
        sum = P::from_fn(|l| sum.at(l) + weight * rate.at(l));
    }
    sum
}

impl<P: Pack> RungeKutta<P> {
    pub fn new(size: usize) -> Self {
        let zeros = |count| vec![P::splat(0.0); count];
        Self {
            state: zeros(size),
            next: zeros(size),
            allowed: zeros(size),
            rates: zeros(size * NODES.len()),
            stage: zeros(size),
            dense: vec![[P::splat(0.0); 4]; size],
        }
    }

    pub fn first_rate(&self) -> &[P] {
        &self.rates[..self.state.len()]
    }

    pub fn last_rate(&self) -> &[P] {
        &self.rates[LAST * self.state.len()..][..self.state.len()]
    }

    /// Needed before the first step, and whenever the state or the equations jump.
    pub fn prime(&mut self, t: &P, field: &mut impl FnMut(&P, &[P], &mut [P])) {
        field(t, &self.state, &mut self.rates[..self.state.len()]);
    }

    fn stages(
        &mut self,
        stages: std::ops::Range<usize>,
        (t, h): (&P, &P),
        field: &mut impl FnMut(&P, &[P], &mut [P]),
    ) {
        let size = self.state.len();
        let mut time = *t;
        for s in stages {
            let point = if s == LAST { &mut self.next } else { &mut self.stage };
            P::vectorized(
                #[inline(always)]
                || {
                    for (i, state) in self.state.iter().enumerate() {
                        let sum = weighted(STAGES[s], &self.rates, i);
                        point[i] = P::from_fn(|l| state.at(l) + h.at(l) * sum.at(l));
                    }
                    time = P::from_fn(|l| t.at(l) + NODES[s] * h.at(l));
                },
            );
            field(&time, point, &mut self.rates[s * size..][..size]);
        }
    }

    /// Fills `next`.
    pub fn attempt(&mut self, t: &P, h: &P, field: &mut impl FnMut(&P, &[P], &mut [P])) {
        self.stages(1..LAST + 1, (t, h), field);
    }

    /// The attempt's error over the error allowed, and the step times the fastest rate of decay.
    /// Above about 6, stability limits the step, not accuracy.
    pub fn judge(&self, h: &P) -> (P, P) {
        let size = self.state.len();
        P::vectorized(
            #[inline(always)]
            || {
                let mut sums = [P::splat(0.0); 4];
                for (i, allowed) in self.allowed.iter().enumerate() {
                    let [before, last] =
                        [LAST - 1, LAST].map(|stage| &self.rates[stage * size + i]);
                    let terms = [
                        weighted(ERRORS[0], &self.rates, i),
                        weighted(ERRORS[1], &self.rates, i),
                        P::from_fn(|l| last.at(l) - before.at(l)),
                        P::from_fn(|l| (self.next[i].at(l) - self.stage[i].at(l)) / h.at(l)),
                    ];
                    let weight = P::from_fn(|l| h.at(l) / allowed.at(l));
                    for (sum, term) in sums.iter_mut().zip(&terms) {
                        *sum = P::from_fn(|l| sum.at(l) + (term.at(l) * weight.at(l)).powi(2));
                    }
                }
                let [fifth, third, pull, gap] = &sums;
                let error = P::from_fn(|l| {
                    let blend = (fifth.at(l) + THIRD_ORDER_WEIGHT * third.at(l)) * size as f64;
                    // Adding 0 × the last rate makes a step that ends on undefined ground fail.
                    fifth.at(l) / (blend + TINY).sqrt() + 0.0 * (pull.at(l) + third.at(l))
                });
                (error, P::from_fn(|l| (pull.at(l) / gap.at(l)).sqrt()))
            },
        )
    }

    /// Prepares [`Self::polynomial`] for the last attempt.
    pub fn interpolate(&mut self, t: &P, h: &P, field: &mut impl FnMut(&P, &[P], &mut [P])) {
        self.stages(LAST + 1..NODES.len(), (t, h), field);
        P::vectorized(
            #[inline(always)]
            || {
                for (i, dense) in self.dense.iter_mut().enumerate() {
                    for (term, weights) in dense.iter_mut().zip(DENSE) {
                        *term = weighted(weights, &self.rates, i);
                    }
                }
            },
        );
    }

    pub fn polynomial(&self, variable: usize, lane: usize, h: f64) -> StepPolynomial {
        let start = self.state[variable].at(lane);
        let a = self.next[variable].at(lane) - start;
        let b = h * self.first_rate()[variable].at(lane) - a;
        let c = a - b - h * self.last_rate()[variable].at(lane);
        let [d, e, f, g] = [0, 1, 2, 3].map(|k| h * self.dense[variable][k].at(lane));
        // start + θ(a + (1-θ)(b + θ(c + (1-θ)(d + θ(e + (1-θ)(f + θg)))))), multiplied out.
        [
            start,
            a + b,
            c + d - b,
            e + f - c - 2.0 * d,
            d - 2.0 * e - 3.0 * f + g,
            e + 3.0 * (f - g),
            3.0 * g - f,
            -g,
        ]
    }

    /// Moves to the end of the attempt in the lanes that `taken` names.
    #[inline(always)]
    pub fn accept(&mut self, taken: impl Fn(usize) -> bool) {
        let size = self.state.len();
        for i in 0..size {
            let pick =
                |old: &P, new: &P| P::from_fn(|l| if taken(l) { new.at(l) } else { old.at(l) });
            self.state[i] = pick(&self.state[i], &self.next[i]);
            self.rates[i] = pick(&self.rates[i], &self.rates[LAST * size + i]);
        }
    }
}

/// By how much to change the step after an attempt with this relative error.
#[inline(always)]
pub fn step_factor(error: f64) -> f64 {
    if error.is_nan() {
        MIN_STEP_FACTOR
    } else {
        (SAFETY / error.sqrt().sqrt().sqrt()).clamp(MIN_STEP_FACTOR, MAX_STEP_FACTOR)
    }
}

/// Notices a run of steps that stability holds back.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StiffnessWatch(usize);

impl StiffnessWatch {
    /// Returns how long the signs have lasted, in steps.
    pub fn note(&mut self, step_times_decay: f64) -> usize {
        self.0 = if step_times_decay > STIFF_STEP {
            self.0 + STIFF_WEIGHT
        } else {
            self.0.saturating_sub(1)
        };
        self.0 / STIFF_WEIGHT
    }
}
