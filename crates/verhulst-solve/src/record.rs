//! What is kept of a run that is too long to keep whole.

use crate::{Halt, flow::Flow, map::Orbit, segment::Segment, tangent::TANGENT_SIZES, unit};
use std::collections::VecDeque;
use verhulst_base::control::Control;

/// What to keep. Everything but the last state is taken from `transient` on.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub transient: f64,
    pub until: f64,
    pub range: bool,
    /// How many of the latest states of a map, or turning points of each variable of a flow.
    pub keep: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct TurningPoint {
    pub t: f64,
    pub value: f64,
    pub peak: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Without tangents.
    pub last: Vec<f64>,
    pub min: Vec<f64>,
    pub max: Vec<f64>,
    /// A map's latest states, one after another.
    pub states: Vec<f64>,
    /// A flow's latest turning points, by variable.
    pub turns: Vec<VecDeque<TurningPoint>>,
    /// The log of the factor by which the tangent grew.
    pub stretch: f64,
}

/// Builds the record of a flow from its steps.
pub struct Recorder {
    pub record: Record,
    pub plan: Plan,
    headings: Vec<f64>,
    units: Vec<f64>,
    /// The log of all that the tangent has been divided by.
    removed: f64,
    /// A delay equation's state spans this long, and so does the measure of its tangent.
    memory: f64,
    /// The log of the tangent's size at the end of the transient, and at the end of the run.
    sizes: [f64; 2],
    recent: RecentSizes,
}

/// The tangent's largest size in the present span of memory, and in the one before.
#[derive(Default)]
struct RecentSizes {
    /// When the present span began.
    since: f64,
    present: f64,
    previous: f64,
}

impl Recorder {
    /// `state` includes any tangent.
    pub fn new(plan: Plan, state: &[f64], size: usize, memory: f64) -> Self {
        let record = Record {
            min: vec![f64::INFINITY; size],
            max: vec![f64::NEG_INFINITY; size],
            turns: vec![VecDeque::new(); size],
            ..Record::default()
        };
        let units = state[..size].iter().map(|&x| unit(x)).collect();
        let sizes = [f64::NEG_INFINITY; 2];
        Self {
            record,
            plan,
            headings: vec![0.0; size],
            units,
            removed: 0.0,
            memory,
            sizes,
            recent: RecentSizes::default(),
        }
    }

    /// Starts on the next stretch of the same run. Turning points carry over.
    pub fn extend(&mut self, until: f64) {
        (self.plan.transient, self.plan.until) = (self.plan.until, until);
        self.sizes = [self.sizes[1], f64::NEG_INFINITY];
        self.record.min.fill(f64::INFINITY);
        self.record.max.fill(f64::NEG_INFINITY);
    }

    /// Steps must end on the transient, so that none straddles it.
    pub fn next_stop(&self, t: f64) -> f64 {
        if t < self.plan.transient { self.plan.transient } else { self.plan.until }
    }

    pub fn wants_segment(&self, start: f64) -> bool {
        self.plan.range && start >= self.plan.transient
    }

    /// The sign of each variable's slope at the end of the last segment, or 0 before the first.
    pub fn headings(&self) -> &[f64] {
        &self.headings
    }

    /// A segment may be left out if every variable keeps its heading there, unless it is the last.
    pub fn add_segment(&mut self, segment: &Segment) {
        let Record { min, max, turns, .. } = &mut self.record;
        for (i, heading) in self.headings.iter_mut().enumerate() {
            let mut see = |t: f64| {
                let value = segment.value(i, t);
                (min[i], max[i]) = (min[i].min(value), max[i].max(value));
                value
            };
            if segment.start == self.plan.transient {
                see(segment.start);
            }
            see(segment.end);
            segment.turns(i, heading, |t, peak| {
                turns[i].push_back(TurningPoint { t, value: see(t), peak });
                if turns[i].len() > self.plan.keep {
                    turns[i].pop_front();
                }
            });
        }
    }

    /// Notes the tangent at time `t`. Returns a factor to rescale it by, when it needs one.
    pub fn add_tangent(&mut self, t: f64, tangent: impl Iterator<Item = f64>) -> Option<f64> {
        let size = tangent.zip(&self.units).map(|(v, unit)| v.abs() / unit).reduce(f64::max)?;
        for (slot, end) in self.sizes.iter_mut().zip([self.plan.transient, self.plan.until]) {
            if (end - self.memory..=end).contains(&t) {
                *slot = slot.max(self.removed + size.ln());
            }
        }
        // The past is rescaled too, so it is the size over the whole memory that must stay in range.
        let recent = &mut self.recent;
        if t - recent.since >= self.memory {
            let previous = if self.memory > 0.0 { recent.present } else { 0.0 };
            *recent = RecentSizes { since: t, present: 0.0, previous };
        }
        recent.present = recent.present.max(size);
        let size = recent.present.max(recent.previous);
        (size > 0.0 && t >= self.memory && !TANGENT_SIZES.contains(&size)).then(|| {
            recent.present /= size;
            recent.previous /= size;
            self.removed += size.ln();
            1.0 / size
        })
    }

    pub fn finish(&mut self, last: Vec<f64>) {
        (self.record.last, self.record.stretch) = (last, self.sizes[1] - self.sizes[0]);
    }

    /// Follows `flow` to the end of the plan. Returns false if it got to `steps` first.
    pub fn follow(
        &mut self,
        flow: &mut Flow,
        steps: usize,
        control: &Control,
    ) -> Result<bool, Halt> {
        let size = self.units.len();
        loop {
            let (raw, _) = flow.raw();
            if let Some(factor) = self.add_tangent(flow.t, raw[size..].iter().copied()) {
                flow.rescale_tangents(factor);
            }
            if flow.t >= self.plan.until || flow.steps >= steps || control.check().is_err() {
                self.finish(flow.state()[..size].to_vec());
                if flow.has_lost_its_tangent() {
                    self.record.stretch = f64::NAN;
                }
                return Ok(flow.t >= self.plan.until);
            }
            let wanted = self.wants_segment(flow.t);
            flow.advance(self.next_stop(flow.t))?;
            if wanted {
                self.add_segment(&flow.segment);
            }
        }
    }
}

impl Plan {
    /// Follows a map to the end of the plan.
    pub fn follow(&self, orbit: &mut Orbit, control: &Control) -> Result<Record, Halt> {
        let size = orbit.state().len();
        let mut record = Record {
            min: vec![f64::INFINITY; size],
            max: vec![f64::NEG_INFINITY; size],
            ..Record::default()
        };
        loop {
            if orbit.t == self.transient {
                orbit.take_stretch();
            }
            if orbit.t >= self.transient {
                for (i, &x) in orbit.state().iter().enumerate().filter(|_| self.range) {
                    (record.min[i], record.max[i]) = (record.min[i].min(x), record.max[i].max(x));
                }
                if self.until - orbit.t < self.keep as f64 {
                    record.states.extend(orbit.state());
                }
            }
            if orbit.t >= self.until || control.check().is_err() {
                return Ok(Record {
                    last: orbit.state().to_vec(),
                    stretch: orbit.take_stretch(),
                    ..record
                });
            }
            orbit.step()?;
        }
    }
}
