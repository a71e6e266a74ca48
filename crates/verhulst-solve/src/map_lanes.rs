//! A block of runs of a map, in step on the lanes.

use crate::{
    CEILING, FLOOR,
    map::Map,
    record::{Plan, Record},
    tangent::tangent_size,
    unit,
};
use fearless_simd::{dispatch, prelude::*};
use verhulst_base::control::Control;
use verhulst_eval::{
    Lanes, Machine, Pack, Tape,
    lanes::{CARRIER, LEVEL, LaneSet, vectors},
    program::{Phase, Program},
};
use verhulst_model::graph::{ONE, TIME};

/// Steps between rescalings of the tangent. A log at every step would cost more than the map.
const RESCALE: u64 = 32;
/// A tangent outside these sizes may have overflowed or underflowed since it was last rescaled.
const TRUSTED_TANGENTS: std::ops::Range<f64> = 1e-200..1e200;

/// A map compiled for the lanes. Many blocks can share it.
pub struct MapLanes {
    pub map: Map,
    pub(crate) step: Program,
}

struct MapBlock<'a> {
    map: &'a Map,
    /// The state, any tangent, time and the free symbols come first.
    registers: Vec<Lanes>,
    log_growth: Machine<Lanes>,
    starts: Vec<Lanes>,
    per_unit: Vec<Lanes>,
    /// The lanes that need the careful run.
    trouble: LaneSet,
    /// The power of two that the tangent has been divided by.
    doublings: Lanes,
}

impl MapLanes {
    pub fn new(map: Map) -> Self {
        let mut system = map.system.clone();
        let inputs = system.inputs();
        let mut outputs = system.rates.clone();
        if system.is_forced() {
            outputs.push(system.graph.add(TIME, ONE));
        }
        let tape = Tape::new(&system.graph, &inputs, &outputs);
        Self { step: Program::feeding_back(&tape, &system.signed), map }
    }

    /// Runs up to a block of settings of the free symbols. `None` marks one that needs the
    /// careful run.
    pub fn run(
        &self,
        settings: &[Vec<f64>],
        plan: &Plan,
        control: &Control,
    ) -> Vec<Option<Record>> {
        let mut block = MapBlock::new(self, settings);
        let size = self.map.system.size;
        let transient = plan.transient as u64;
        let until = plan.until as u64;
        let kept_from = transient.max((until + 1).saturating_sub(plan.keep as u64));
        let watched_from = if plan.range { transient } else { kept_from };
        let mut records = vec![Record::default(); settings.len()];
        let ranges = if plan.range { size } else { 0 };
        let mut min = vec![Lanes::splat(f64::INFINITY); ranges];
        let mut max = vec![Lanes::splat(f64::NEG_INFINITY); ranges];
        let mut t = 0;
        let mut before = Lanes::splat(0.0);
        loop {
            if t == transient {
                before = block.log_tangent();
            }
            let state = &block.registers[..size];
            if t >= transient && plan.range {
                widen(&mut min, &mut max, state);
            }
            if t >= kept_from {
                for (lane, record) in records.iter_mut().enumerate() {
                    record.states.extend(state.iter().map(|x| x.at(lane)));
                }
            }
            if t == until || block.trouble == LaneSet::MAX || control.check().is_err() {
                break;
            }
            let stop = if t < transient { transient } else { watched_from.clamp(t + 1, until) };
            let steps = (stop - t).min(RESCALE - t % RESCALE);
            match self.step.repeat(&mut block.registers, steps, &(FLOOR..=CEILING)) {
                Ok(()) => t += steps,
                Err(made) => {
                    t += made;
                    block.inspect();
                }
            }
            if t % RESCALE == 0 {
                block.rescale();
            }
        }
        let after = block.log_tangent();
        let finish = |(lane, record): (usize, Record)| {
            let column = |rows: &[Lanes]| rows.iter().map(|row| row.at(lane)).collect();
            (block.trouble >> lane & 1 == 0).then(|| Record {
                last: column(&block.registers[..size]),
                min: column(&min),
                max: column(&max),
                stretch: after.at(lane) - before.at(lane),
                ..record
            })
        };
        records.into_iter().enumerate().map(finish).collect()
    }
}

fn widen(min: &mut [Lanes], max: &mut [Lanes], state: &[Lanes]) {
    Lanes::vectorized(
        #[inline(always)]
        || {
            for ((min, max), x) in min.iter_mut().zip(max).zip(state) {
                *min = Lanes::from_fn(|l| if x.at(l) < min.at(l) { x.at(l) } else { min.at(l) });
                *max = Lanes::from_fn(|l| if x.at(l) > max.at(l) { x.at(l) } else { max.at(l) });
            }
        },
    );
}

impl<'a> MapBlock<'a> {
    fn new(MapLanes { map, step }: &'a MapLanes, settings: &[Vec<f64>]) -> Self {
        let size = map.system.size;
        let length = map.system.rates.len();
        // Spare lanes repeat the last setting.
        let pick = |rows: &[Vec<f64>], k: usize| Lanes::from_fn(|l| rows[l.min(rows.len() - 1)][k]);
        let rows: Vec<Vec<f64>> = settings.iter().map(|free| map.start(free)).collect();
        let mut registers = step.registers();
        (0..length).for_each(|i| registers[i] = pick(&rows, i));
        (0..map.system.free.len()).for_each(|k| registers[length + 1 + k] = pick(settings, k));
        step.run(Phase::Setup, &mut registers);
        let starts = registers[..size].to_vec();
        Self {
            map,
            registers,
            log_growth: map.log_growth.machine(),
            per_unit: starts.iter().map(|x| Lanes::from_fn(|l| 1.0 / unit(x.at(l)))).collect(),
            starts,
            trouble: 0,
            doublings: Lanes::splat(0.0),
        }
    }

    /// Marks lanes that have left the ordinary numbers. One that has fallen to zero may stay, unless
    /// it would grow again.
    fn inspect(&mut self) {
        dispatch!(*LEVEL, simd => self.inspect_with(simd));
    }

    #[inline(always)]
    fn inspect_with<S: Simd>(&mut self, simd: S) {
        let zero = S::f64s::splat(simd, 0.0);
        for (register, &signed) in self.registers.iter_mut().zip(&self.map.system.signed) {
            for first in vectors(simd) {
                let x = register.vector(simd, first);
                let sound = x.simd_ge(if signed { -CEILING } else { 0.0 }) & x.simd_le(CEILING);
                self.trouble |= (!sound).to_bitmask() << first;
                register.set_vector(simd, first, x.abs().simd_lt(FLOOR).select(zero, x));
            }
        }
        if !self.map.factors.contains(&true) {
            return;
        }
        let inputs = self.log_growth.inputs().len();
        self.log_growth.run(&self.registers[..inputs]);
        for i in (0..self.starts.len()).filter(|&i| self.map.factors[i]) {
            for first in vectors(simd) {
                let has_underflowed = self.registers[i].vector(simd, first).simd_eq(0.0)
                    & !self.starts[i].vector(simd, first).simd_eq(0.0);
                let falls = self.log_growth.output(i).vector(simd, first).simd_le(0.0);
                self.trouble |= (has_underflowed & !falls).to_bitmask() << first;
            }
        }
    }

    /// Divides the tangent by a power of two, which is exact.
    fn rescale(&mut self) {
        if self.map.system.rates.len() > self.starts.len() {
            dispatch!(*LEVEL, simd => self.rescale_with(simd));
        }
    }

    #[inline(always)]
    fn rescale_with<S: Simd>(&mut self, simd: S) {
        let tangent = &mut self.registers[self.starts.len()..self.map.system.rates.len()];
        let mut trouble = 0;
        for first in vectors(simd) {
            let size = tangent_size(simd, tangent, &self.per_unit, first);
            trouble |= (!(size.simd_gt(TRUSTED_TANGENTS.start)
                & size.simd_lt(TRUSTED_TANGENTS.end)))
            .to_bitmask()
                << first;
            let exponent = size.to_bits() >> 52;
            let doublings = S::f64s::from_bits(exponent | CARRIER.to_bits()) - (CARRIER + 1023.0);
            self.doublings.set_vector(simd, first, self.doublings.vector(simd, first) + doublings);
            let factor = S::f64s::from_bits((S::u64s::splat(simd, 2046) - exponent) << 52);
            for v in &mut *tangent {
                v.set_vector(simd, first, v.vector(simd, first) * factor);
            }
        }
        self.trouble |= trouble;
    }

    fn log_tangent(&mut self) -> Lanes {
        self.rescale();
        let tangent = &self.registers[self.starts.len()..self.map.system.rates.len()];
        Lanes::from_fn(|l| {
            let sizes = tangent.iter().zip(&self.per_unit).map(|(v, u)| v.at(l).abs() * u.at(l));
            self.doublings.at(l) * std::f64::consts::LN_2 + sizes.fold(0.0, f64::max).ln()
        })
    }
}
