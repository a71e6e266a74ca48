//! The search along one profile for one end of an interval.
//!
//! Distances run outwards from the best value, on a scale like the log's. A height is the root of
//! the cost's rise, so a parabola becomes a line, and it is 1 where the interval ends.

use super::Estimate;
use crate::{
    search::{Penalty, Trial},
    setup::{TINY, Unknown},
};
use std::ops::ControlFlow::{self, Break, Continue};

/// How much stiffer the penalty is than the data.
const STIFFNESS: f64 = 20.0;
/// Each descent starts near its optimum, so it is hardly damped.
const DAMPING: f64 = 1e-7;
/// The scale turns linear at this share of the quantity's size, so that it can cross zero.
const KNEE: f64 = 0.3;
/// A height so near to 1 is the end, after one last secant step.
const HEIGHT_TOLERANCE: f64 = 1e-3;
/// Keep a secant over a flat profile finite: at the end, and on the way out.
const LEAST_LAST_CLIMB: f64 = 1e-3;
const LEAST_CLIMB: f64 = 1e-9;
/// A trial that covers less than this share of the way to its target has stalled.
const LEAST_PROGRESS: f64 = 0.02;
/// The stalls that are borne: by a trial still moving beyond the end, with the end bracketed, and
/// on the way out.
const STALLS_WHILE_MOVING: usize = 6;
const STALLS_IN_A_BRACKET: usize = 8;
const STALLS_OUTWARDS: usize = 2;
/// A bracket narrower than this share of its distance has closed.
const CLOSED_BRACKET: f64 = 1e-5;
/// A closed bracket is the end if its inside is this high. Otherwise the trial has hit a wall.
const NEARLY_THE_END: f64 = 0.9;
/// A steep wall would draw the secant to its foot again and again. So where the outside of a
/// bracket is this high, the next point lies at least this share of the way in.
const STEEP_WALL: f64 = 1.5;
const LEAST_BRACKET_SHARE: f64 = 0.3;
/// A trial this high has overshot so far that the last one inside is the better start.
const OVERSHOT: f64 = 2.0;
/// One move outwards multiplies the distance by at most this, and adds at most a stride.
const MOST_GROWTH: f64 = 4.0;
const LONGEST_STRIDE: f64 = 3.0;
/// Keeps the penalty finite where the standard error is zero.
const SHORTEST_STRIDE: f64 = 1e-9;
/// A million times beyond the sizes in the data is as good as no end, if it is also well beyond the
/// estimate.
const FAR_ABOVE: f64 = 1e6;
const FAR_BELOW: f64 = 1e-6;
/// No end is called open nearer than this distance, a factor of about 7, except at a bound.
const LEAST_OPEN_DISTANCE: f64 = 2.0;
/// The share of a distance that counts as all of it, but for rounding.
const ALL_THE_WAY: f64 = 1.0 - 1e-9;
/// A quantity that falls below this share of its best value, and finds no end, dwindles to nothing.
const DWINDLED: f64 = 0.02;

/// A quantity on a scale on which it can be followed through many decades.
#[derive(Clone, Copy)]
struct ProfileScale {
    /// The size below which the scale is linear. It is 0 for what keeps its sign.
    knee: f64,
    best: f64,
}

impl ProfileScale {
    /// From the best value, with a sign.
    fn distance(self, value: f64) -> f64 {
        match self.knee {
            0.0 => (value / self.best).ln() * self.best.signum(),
            knee => (value / knee).asinh() - (self.best / knee).asinh(),
        }
    }

    /// Of the distance, by the value.
    fn slope(self, value: f64) -> f64 {
        match self.knee {
            0.0 => 1.0 / value.abs(),
            knee => 1.0 / value.hypot(knee),
        }
    }

    fn value(self, distance: f64) -> f64 {
        match self.knee {
            0.0 => self.best * (distance * self.best.signum()).exp(),
            knee => knee * ((self.best / knee).asinh() + distance).sinh(),
        }
    }
}

#[derive(Clone, Copy)]
struct ProfilePoint {
    distance: f64,
    height: f64,
}

#[derive(Clone, Copy)]
enum WalkEnd {
    /// At this distance.
    Found(f64),
    Open,
    /// The trial could not be moved on.
    Stuck,
}

pub(super) struct Walk {
    /// Among the estimates.
    pub quantity: usize,
    scale: ProfileScale,
    /// −1 for the lower end.
    side: f64,
    /// Where the end lies if the data set none: a bound, zero or infinity.
    open_end: f64,
    /// The distance at which that is believed.
    open_distance: f64,
    /// The distance that the penalty draws the trial to.
    target: f64,
    /// The stride over which the penalty equals the rise, times the stiffness.
    stride: f64,
    /// The furthest point known to lie within the interval.
    inside: ProfilePoint,
    /// The trial at that point.
    pub edge: Trial,
    /// The last point found beyond the end.
    outside: Option<ProfilePoint>,
    /// Rounds in which the trial did not converge, or got no further.
    stalls: usize,
    end: Option<WalkEnd>,
}

impl Walk {
    /// `unknown` is `None` for a derived quantity. The first target is the Wald interval's end,
    /// `quantile` standard errors out.
    pub fn new(
        quantity: usize,
        unknown: Option<&Unknown>,
        side: f64,
        estimate: &Estimate,
        quantile: f64,
        typical: f64,
        best: &Trial,
    ) -> Self {
        let Estimate { value, se, .. } = *estimate;
        let typical = Some(typical.abs()).filter(|size| size.is_normal()).unwrap_or(value.abs());
        let knee = match unknown {
            Some(unknown) if unknown.keeps_sign => 0.0,
            _ => value.abs().max(se.min(typical)).min(typical).max(TINY) * KNEE,
        };
        let scale = ProfileScale { knee, best: value };
        let bound = unknown.map_or(side * f64::INFINITY, |unknown| {
            if side > 0.0 { unknown.high } else { unknown.low }
        });
        let is_towards_zero = knee == 0.0 && side * value < 0.0;
        let open_end = if is_towards_zero && !(bound * value > 0.0) { 0.0 } else { bound };
        let far = match is_towards_zero {
            true => (FAR_BELOW * typical.min(1e2 * value.abs())).copysign(value),
            false => side * FAR_ABOVE * typical.max(1e-4 * value.abs()),
        };
        let distance = |value: f64| side * scale.distance(value);
        let to_the_end = if open_end.is_finite() { distance(open_end) } else { f64::INFINITY };
        let open_distance = distance(far).max(LEAST_OPEN_DISTANCE).min(to_the_end);
        let is_on_its_bound = open_distance <= 0.0;
        let stride = (quantile * se * scale.slope(value)).clamp(SHORTEST_STRIDE, 1.0);
        let mut edge = best.clone();
        edge.resume(DAMPING);
        edge.converged = is_on_its_bound;
        Self {
            quantity,
            scale,
            side,
            open_end,
            open_distance,
            target: stride,
            stride,
            inside: ProfilePoint { distance: 0.0, height: 0.0 },
            edge,
            outside: None,
            stalls: 0,
            end: is_on_its_bound.then_some(WalkEnd::Open),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.end.is_some()
    }

    /// For a trial at which the quantity has this value and these slopes.
    pub fn penalty(&self, value: f64, slopes: &[f64], rise: f64) -> Penalty {
        let stiffness = STIFFNESS * rise.sqrt() / self.stride;
        let slope = self.scale.slope(value);
        Penalty {
            residual: stiffness * (self.scale.distance(value) - self.side * self.target),
            slopes: slopes.iter().map(|by| stiffness * slope * by).collect(),
        }
    }

    /// Takes in where the trial has come to, and sets the next target.
    pub fn advance(&mut self, trial: &mut Trial, value: f64, height: f64) {
        // A trial that is still moving overstates the cost, and would end the interval too soon.
        if height > 1.0 && !trial.converged && self.stalls < STALLS_WHILE_MOVING {
            self.stalls += 1;
            return;
        }
        let distance = self.side * self.scale.distance(value);
        let here = ProfilePoint { distance, height };
        let before = self.inside;
        let shortfall = self.target - distance;
        let progress =
            distance > before.distance + LEAST_PROGRESS * (self.target - before.distance);
        self.stalls =
            if progress && (trial.converged || height <= 1.0) { 0 } else { self.stalls + 1 };
        if (height - 1.0).abs() < HEIGHT_TOLERANCE && distance > before.distance {
            self.end = Some(WalkEnd::Found(secant(before, here, LEAST_LAST_CLIMB)));
            self.inside = here;
            self.edge = trial.clone();
            return;
        }
        if height > 1.0 {
            self.outside = Some(here);
        } else if distance > before.distance {
            self.inside = here;
            self.edge = trial.clone();
        }
        self.outside.take_if(|outside| outside.distance <= self.inside.distance);
        let step = match self.outside {
            Some(outside) => self.step_in_bracket(outside),
            None => self.step_outwards(before, progress),
        };
        let next = match step {
            Continue(next) => next,
            Break(end) => {
                self.end = Some(end);
                return;
            }
        };
        if height > OVERSHOT {
            *trial = self.edge.clone();
        }
        let stride = next.min(LONGEST_STRIDE);
        // The penalty gives a little, and by about as much next time.
        let is_regular = trial.converged && progress && height < OVERSHOT;
        self.target =
            next + if is_regular { shortfall * (stride / self.stride).powi(2) } else { 0.0 };
        self.stride = stride;
        trial.resume(DAMPING);
    }

    /// The next distance, by false position.
    fn step_in_bracket(&self, outside: ProfilePoint) -> ControlFlow<WalkEnd, f64> {
        let inside = self.inside;
        let width = outside.distance - inside.distance;
        if width < CLOSED_BRACKET * outside.distance || self.stalls > STALLS_IN_A_BRACKET {
            let is_found = inside.height > NEARLY_THE_END;
            return Break(if is_found { WalkEnd::Found(outside.distance) } else { WalkEnd::Stuck });
        }
        let share = (1.0 - inside.height) / (outside.height - inside.height);
        let least = if outside.height > STEEP_WALL { LEAST_BRACKET_SHARE } else { 0.0 };
        Continue(inside.distance + width * share.max(least))
    }

    /// The next distance while no point beyond the end is known.
    fn step_outwards(&self, before: ProfilePoint, progress: bool) -> ControlFlow<WalkEnd, f64> {
        let reached = self.inside.distance;
        let far = self.open_distance * ALL_THE_WAY;
        if reached >= far || self.stalls > STALLS_OUTWARDS {
            // Far out, a rate too fast to follow or a size too large to write is as good as no end.
            let is_far = reached >= LEAST_OPEN_DISTANCE.min(far)
                && reached >= self.stride.min(self.open_distance) * 0.5;
            return Break(if is_far { WalkEnd::Open } else { WalkEnd::Stuck });
        }
        if !progress {
            return Continue(self.target);
        }
        let next = secant(before, self.inside, LEAST_CLIMB);
        Continue(next.min(MOST_GROWTH * reached).min(reached + LONGEST_STRIDE))
    }

    /// Writes its end of the interval. Returns whether that end is only a rough one.
    pub fn conclude(&self, estimate: &mut Estimate, quantile: f64) -> bool {
        let Self { scale, side, open_end, .. } = *self;
        let k = usize::from(side > 0.0);
        let reached = scale.value(side * self.inside.distance);
        // What dwindles to nothing without crossing zero, such as K r/4, ends there.
        let dwindles = open_end.is_infinite()
            && open_end * scale.best < 0.0
            && (0.0..DWINDLED).contains(&(reached / scale.best));
        match self.end {
            Some(WalkEnd::Found(distance)) => estimate.ci[k] = scale.value(side * distance),
            _ if dwindles => (estimate.ci[k], estimate.open[k]) = (0.0, true),
            Some(WalkEnd::Open) => (estimate.ci[k], estimate.open[k]) = (open_end, true),
            // The furthest of what the standard error says and what is known.
            _ => {
                let wald = quantile * estimate.se * scale.slope(scale.best);
                let distance = self.outside.unwrap_or(self.inside).distance.max(wald);
                let is_closed = distance < self.open_distance;
                estimate.open[k] = !is_closed;
                estimate.ci[k] = if is_closed { scale.value(side * distance) } else { open_end };
                return is_closed;
            }
        }
        false
    }
}

/// The distance at which the line through two points has a height of 1.
fn secant(first: ProfilePoint, second: ProfilePoint, least_climb: f64) -> f64 {
    let climb = (second.height - first.height).max(least_climb);
    second.distance + (1.0 - second.height) * (second.distance - first.distance) / climb
}
