//! Where a run crosses a switch.
//!
//! Each is held in position during a step, so the step sees smooth equations, and is then located
//! on the dense output. Where both sides push towards a switch, as under a threshold harvest, the
//! run slides along it (Filippov 1960).

use crate::{
    field::Field,
    segment::{Segment, bisect},
    switch::{Sliding, Switches},
};
use verhulst_eval::{Interval, Machine};

/// Bounds the search of one step, where a run grazes a switch and no enclosure rules it out.
const MAX_SUBDIVISIONS: usize = 400;
/// The shortest share of a step in which a switch that moves and moves back is sought.
const FINEST_SUBDIVISION: f64 = 1e-10;
/// The share of a step over which a gap's speed is taken. It balances rounding against curvature.
const DIFFERENCE_STEP: f64 = 1e-5;

pub(crate) struct Locator<'a> {
    switches: &'a Switches,
    gaps: Machine<f64>,
    bounds: Machine<Interval>,
}

impl<'a> Locator<'a> {
    pub fn new(switches: &'a Switches) -> Self {
        Self { switches, gaps: switches.gaps.machine(), bounds: switches.gaps.machine() }
    }

    /// The first switch that is out of position at the loaded point, and where it belongs.
    fn misplaced(&mut self, field: &Field) -> Option<(usize, f64)> {
        let positions = &field.inputs[field.first_position()..];
        self.gaps.run(&field.inputs).outputs().enumerate().find_map(|(switch, gap)| {
            let wanted = self.switches.position(switch, gap);
            let moved = !gap.is_nan() && wanted != positions[switch] && !field.is_held(switch);
            moved.then_some((switch, wanted))
        })
    }

    /// Puts every switch in position for the loaded point. Inner switches come first.
    pub fn settle(&mut self, field: &mut Field) {
        let first = field.first_position();
        for _ in 0..self.switches.len() {
            let Some((switch, wanted)) = self.misplaced(field) else { break };
            field.inputs[first + switch] = wanted;
        }
    }

    fn has_switched(&mut self, field: &mut Field, segment: &Segment, t: f64) -> bool {
        field.load(t, |i| segment.raw(i, t));
        let released =
            field.sliding_speeds().is_some_and(|[here, there]| here < 0.0 || there > 0.0);
        released || self.misplaced(field).is_some()
    }

    /// Whether a switch may move between `from` and `to`. Time is enclosed exactly, and the state
    /// by its samples with room for their curvature.
    fn may_switch(&mut self, field: &mut Field, segment: &Segment, from: f64, to: f64) -> bool {
        let [a, b, c] = [from, 0.5 * (from + to), to].map(|t| {
            field.load(t, |i| segment.raw(i, t));
            field.inputs.clone()
        });
        for (i, input) in self.bounds.inputs().iter_mut().enumerate() {
            let bend = (a[i] - b[i] + c[i] - b[i]).abs();
            *input =
                Interval::new(a[i].min(b[i]).min(c[i]) - bend, a[i].max(b[i]).max(c[i]) + bend);
        }
        let positions = &c[field.first_position()..];
        self.bounds.run(&[]).outputs().enumerate().any(|(switch, gap)| {
            let moved = |gap: f64| self.switches.position(switch, gap) != positions[switch];
            !gap.is_empty() && !field.is_held(switch) && (moved(gap.low) || moved(gap.high))
        })
    }

    /// The first time in the segment at which a switch has moved or sliding has ended.
    pub fn first_event(&mut self, field: &mut Field, segment: &Segment) -> Option<f64> {
        let at = |part: i32| segment.start + (segment.end - segment.start) * f64::from(part) / 4.0;
        let mut pending: Vec<_> =
            (0..4).rev().map(|k| (at(k), at(k + 1).min(segment.end))).collect();
        let mut budget = MAX_SUBDIVISIONS;
        while let Some((from, to)) = pending.pop() {
            let middle = 0.5 * (from + to);
            let divisible =
                budget > 0 && to - from > FINEST_SUBDIVISION * segment.width && from < middle;
            if divisible && self.may_switch(field, segment, from, to) {
                budget -= 1;
                pending.extend([(middle, to), (from, middle)]);
            } else if self.has_switched(field, segment, to) {
                return Some(bisect(from, to, |t| self.has_switched(field, segment, t)));
            }
        }
        None
    }

    /// Crosses the switch at the end of `segment`, where the solver's numbers are `z`.
    pub fn cross(&mut self, field: &mut Field, segment: &Segment, z: &mut [f64]) {
        let t = segment.end;
        let first = field.first_position();
        field.load(t, |i| z[i]);
        if let Some([here, there]) = field.sliding_speeds()
            && (here < 0.0 || there > 0.0)
        {
            if here >= 0.0 {
                field.swap_sides();
            }
            field.sliding = None;
            return;
        }
        let Some((switch, _)) = self.misplaced(field) else { return };
        let nudge = DIFFERENCE_STEP * segment.width;
        let [early, late] = [t - nudge, t + nudge].map(|t| {
            field.load(t, |i| segment.raw(i, t));
            *self.gaps.run(&field.inputs).output(switch)
        });
        field.load(t, |i| z[i]);
        let mut rates_before = z.to_vec();
        let mut rates_after = z.to_vec();
        field.loaded_rates(&mut rates_before);
        let positions_before = field.inputs[first..].to_vec();
        let speed_before = field.speed(switch);
        self.settle(field);
        let speed_after = field.speed(switch);
        if self.switches.can_slide[switch]
            && speed_before * speed_after < 0.0
            && field.sliding.is_none()
        {
            let moved = |(s, before): &(usize, f64)| field.inputs[first + s] != *before;
            let other_side = positions_before.into_iter().enumerate().filter(moved).collect();
            field.sliding = Some(Sliding { switch, other_side, inward: speed_after.signum() });
        }
        field.loaded_rates(&mut rates_after);

        // A displaced run meets the switch earlier or later, which shifts it by the jump in the rates.
        let size = field.equations.system.size;
        for k in 1..z.len() / size {
            let lead = field.speed(k * self.switches.len() + switch) * 2.0 * nudge / (late - early);
            for i in (0..size).filter(|_| lead.is_finite()) {
                let scale = if field.equations.factors[i] { field.inputs[i] } else { 1.0 };
                z[k * size + i] += (rates_after[i] - rates_before[i]) * scale * lead;
            }
        }
    }
}
