//! A block of runs of a map, in step on the lanes.

use super::{
    CEILING, FLOOR,
    map::Map,
    record::{Plan, Record},
    unit,
};
use crate::{
    control::Control,
    eval::{Lanes, Machine, Pack, tape::Number},
};

/// Steps between rescalings of the tangent. A log at every step would cost more than the map.
const RESCALE: u64 = 16;

struct Block<'a> {
    map: &'a Map,
    next: Machine<Lanes>,
    log_growth: Machine<Lanes>,
    /// The state, then the tangent.
    scratch: Vec<Lanes>,
    starts: Vec<Lanes>,
    per_unit: Vec<Lanes>,
    /// Not zero in a lane that needs the careful run.
    trouble: Lanes,
    /// The power of two that the tangent has been divided by.
    doublings: Lanes,
}

/// Runs up to a block of settings of the free symbols. `None` marks one that needs the careful run.
pub(crate) fn run(
    map: &Map,
    settings: &[Vec<f64>],
    plan: &Plan,
    control: &Control,
) -> Vec<Option<Record>> {
    let mut block = Block::new(map, settings);
    let size = map.system.size;
    let (transient, until) = (plan.transient as u64, plan.until as u64);
    let mut records = vec![Record::default(); settings.len()];
    let mut min = vec![Lanes::splat(f64::INFINITY); size];
    let mut max = vec![Lanes::splat(f64::NEG_INFINITY); size];
    let mut before = Lanes::splat(0.0);
    let forced = map.system.is_forced();
    for t in 0..=until {
        if t == transient {
            before = block.log_tangent();
        }
        let state = &block.next.inputs()[..size];
        if t >= transient && plan.range {
            widen(&mut min, &mut max, state);
        }
        if t >= transient && until - t < plan.keep as u64 {
            for (lane, record) in records.iter_mut().enumerate() {
                record.states.extend(state.iter().map(|x| x.at(lane)));
            }
        }
        let futile = || control.check().is_err() || block.trouble.0.iter().all(|&flag| flag != 0.0);
        if t == until || (t % 1024 == 0 && futile()) {
            break;
        }
        if forced {
            block.next.inputs()[block.scratch.len()] = Lanes::splat(t as f64);
        }
        block.step();
        if t % RESCALE == 0 {
            block.rescale();
        }
    }
    let after = block.log_tangent();
    let finish = |(lane, record): (usize, Record)| {
        let column = |rows: &[Lanes]| rows[..size].iter().map(|row| row.at(lane)).collect();
        (block.trouble.at(lane) == 0.0).then(|| Record {
            last: column(block.next.inputs()),
            min: column(&min),
            max: column(&max),
            stretch: after.at(lane) - before.at(lane),
            ..record
        })
    };
    records.into_iter().enumerate().map(finish).collect()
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

impl<'a> Block<'a> {
    fn new(map: &'a Map, settings: &[Vec<f64>]) -> Self {
        let (size, length) = (map.system.size, map.system.rates.len());
        // Spare lanes repeat the last setting.
        let pick = |rows: &[Vec<f64>], k: usize| Lanes::from_fn(|l| rows[l.min(rows.len() - 1)][k]);
        let rows: Vec<Vec<f64>> = settings.iter().map(|free| map.start(free)).collect();
        let mut inputs: Vec<Lanes> = (0..length).map(|i| pick(&rows, i)).collect();
        let starts = inputs[..size].to_vec();
        inputs.push(Lanes::splat(0.0));
        inputs.extend((0..map.system.free.len()).map(|k| pick(settings, k)));
        let mut next = map.next.machine();
        next.inputs().copy_from_slice(&inputs);
        Self {
            map,
            next,
            log_growth: map.log_growth.machine(),
            scratch: inputs[..length].to_vec(),
            per_unit: starts.iter().map(|x| Lanes::from_fn(|l| 1.0 / unit(x.at(l)))).collect(),
            starts,
            trouble: Lanes::splat(0.0),
            doublings: Lanes::splat(0.0),
        }
    }

    fn step(&mut self) {
        self.next.run(&[]);
        let ordinary = Lanes::vectorized(
            #[inline(always)]
            || {
                self.next.feed_back(&mut self.scratch);
                let mut ordinary = true;
                for (x, &signed) in self.next.inputs().iter().zip(&self.map.system.signed) {
                    // As integers, floats keep their order, and NaN and negatives lie above all.
                    let mask = if signed { u64::MAX >> 1 } else { u64::MAX };
                    let offset = |x: &f64| (x.to_bits() & mask).wrapping_sub(FLOOR.to_bits());
                    ordinary &= x.0.iter().map(offset).fold(0, u64::max) <= offset(&CEILING);
                }
                ordinary
            },
        );
        if !ordinary {
            self.inspect();
        }
    }

    /// Marks lanes that have left the ordinary numbers. One that has sunk to zero may stay, unless
    /// it would grow again.
    fn inspect(&mut self) {
        let size = self.map.system.size;
        Lanes::vectorized(
            #[inline(always)]
            || {
                for (x, &signed) in self.next.inputs().iter_mut().zip(&self.map.system.signed) {
                    let lowest = if signed { -CEILING } else { 0.0 };
                    let sound = |l: usize| (x.at(l) >= lowest) & (x.at(l) <= CEILING);
                    self.trouble =
                        Lanes::from_fn(|l| if sound(l) { self.trouble.at(l) } else { 1.0 });
                    *x = Lanes::from_fn(|l| if x.at(l).abs() < FLOOR { 0.0 } else { x.at(l) });
                }
            },
        );
        if !self.map.factors.contains(&true) {
            return;
        }
        self.log_growth.run(self.next.inputs());
        Lanes::vectorized(
            #[inline(always)]
            || {
                for i in (0..size).filter(|&i| self.map.factors[i]) {
                    let (x, start, growth) =
                        (&self.next.inputs()[i], &self.starts[i], self.log_growth.output(i));
                    let revives =
                        |l: usize| (x.at(l) == 0.0) & (start.at(l) != 0.0) & !(growth.at(l) <= 0.0);
                    self.trouble =
                        Lanes::from_fn(|l| if revives(l) { 1.0 } else { self.trouble.at(l) });
                }
            },
        );
    }

    #[inline(always)]
    fn tangent_size(&mut self) -> Lanes {
        let tangent = &self.next.inputs()[self.starts.len()..self.scratch.len()];
        let mut size = Lanes::splat(0.0);
        for (v, per_unit) in tangent.iter().zip(&self.per_unit) {
            size = Lanes::from_fn(|l| {
                let own = v.at(l).abs() * per_unit.at(l);
                if (size.at(l) > own) | size.at(l).is_nan() { size.at(l) } else { own }
            });
        }
        size
    }

    /// Divides the tangent by a power of two, which is exact.
    fn rescale(&mut self) {
        if self.scratch.len() == self.starts.len() {
            return;
        }
        Lanes::vectorized(
            #[inline(always)]
            || {
                let size = self.tangent_size();
                let exponent = |l: usize| size.at(l).to_bits() >> 52;
                let sound = |l: usize| (size.at(l) > 1e-200) & (size.at(l) < 1e200);
                self.trouble = Lanes::from_fn(|l| if sound(l) { self.trouble.at(l) } else { 1.0 });
                self.doublings =
                    Lanes::from_fn(|l| self.doublings.at(l) + f64::from(exponent(l) as i32 - 1023));
                let factor =
                    Lanes::from_fn(|l| f64::from_bits(2046u64.wrapping_sub(exponent(l)) << 52));
                for v in &mut self.next.inputs()[self.starts.len()..self.scratch.len()] {
                    *v = Lanes::from_fn(|l| v.at(l) * factor.at(l));
                }
            },
        );
    }

    fn log_tangent(&mut self) -> Lanes {
        self.rescale();
        let size = self.tangent_size();
        Lanes::from_fn(|l| self.doublings.at(l) * std::f64::consts::LN_2 + size.at(l).ln())
    }
}
