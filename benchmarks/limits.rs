//! Three of the benchmarks as SIMD loops with the model compiled in: the limit for an interpreter.
//! They use Verhulst's methods, but fuse and rearrange freely and check for no trouble.

use std::{
    array::from_fn,
    hint::black_box,
    ops::{Add, Div, Mul, Sub},
    time::Instant,
};

#[allow(dead_code)]
#[path = "../crates/verhulst-solve/src/tableau.rs"]
mod tableau;

/// Several vectors, so that one's latency is hidden behind the others.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Wide<const N: usize>([f64; N]);

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        impl<const N: usize> $name for Wide<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::new(|l| self.0[l].$method(other.0[l]))
            }
        }
    )*};
}

operator!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize> Wide<N> {
    #[inline(always)]
    fn new(value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = [0.0; N];
        for (l, lane) in lanes.iter_mut().enumerate() {
            *lane = value(l);
        }
        Self(lanes)
    }

    #[inline(always)]
    fn all(value: f64) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::new(|l| self.0[l].mul_add(factor.0[l], term.0[l]))
    }

    /// For moderate arguments, by Taylor's series after taking out a power of two.
    #[inline(always)]
    fn exp(self) -> Self {
        let rounder = Self::all((3u64 << 51) as f64);
        let shifted = self.mul_add(Self::all(std::f64::consts::LOG2_E), rounder);
        let k = shifted - rounder;
        let r = k.mul_add(Self::all(-std::f64::consts::LN_2), self);
        let (mut coefficient, mut sum) = (1.0 / 479_001_600.0, Self::all(1.0 / 479_001_600.0));
        for power in (1..13).rev() {
            coefficient *= f64::from(power);
            sum = sum.mul_add(r, Self::all(coefficient));
        }
        Self::new(|l| f64::from_bits(sum.0[l].to_bits().wrapping_add(shifted.0[l].to_bits() << 52)))
    }
}

/// Runs `block` on evenly spaced values, `N` at a time.
fn sweep<const N: usize, R: IntoIterator<Item = f64>>(
    (low, high, points): (f64, f64, usize),
    block: impl Fn(Wide<N>) -> R,
) -> Vec<f64> {
    let value = |index: usize| low + (high - low) * (index as f64 / (points - 1) as f64);
    let values = |first: usize| black_box(Wide::new(|l| value(first + l)));
    (0..points).step_by(N).flat_map(|first| block(values(first))).collect()
}

/// `step` gives the next value and the slope.
#[inline(always)]
fn exponents<const N: usize>(start: f64, step: impl Fn(Wide<N>) -> [Wide<N>; 2]) -> [f64; N] {
    const STEPS: usize = 20_000;
    let (mut x, mut product, mut doublings) = (Wide::all(start), Wide::all(1.0), [0; N]);
    for _ in 0..STEPS / 16 {
        for _ in 0..16 {
            let [next, slope] = step(x);
            (x, product) = (next, product * slope);
        }
        for (product, doublings) in product.0.iter_mut().zip(&mut doublings) {
            let bits = product.abs().to_bits();
            *doublings += (bits >> 52) as i64 - 1023;
            *product = f64::from_bits(bits & (u64::MAX >> 12) | 1f64.to_bits());
        }
    }
    from_fn(|l| (doublings[l] as f64 * std::f64::consts::LN_2 + product.0[l].ln()) / STEPS as f64)
}

fn logistic(r: Wide<64>) -> [f64; 64] {
    exponents(
        0.1,
        #[inline(always)]
        |x| {
            let crowding = r * x;
            let growth = r - crowding;
            [growth * x, growth - crowding]
        },
    )
}

fn ricker(r: Wide<64>) -> [f64; 64] {
    let per_capita = r * Wide::all(-0.01);
    exponents(
        10.0,
        #[inline(always)]
        |x| {
            let growth = per_capita.mul_add(x, r).exp();
            let next = x * growth;
            [next, per_capita.mul_add(next, growth)]
        },
    )
}

const ORBITS: usize = 32;
type Orbits = Wide<ORBITS>;

#[inline(always)]
fn rates(b: Orbits, [prey, predators]: [Orbits; 2]) -> [Orbits; 2] {
    let one = Wide::all(1.0);
    let eaten = prey * predators / prey.mul_add(Wide::all(3.0), one);
    [eaten.mul_add(Wide::all(-5.0), (one - prey) * prey), b * eaten - predators]
}

#[inline(always)]
fn weighted(weights: tableau::Weights, stages: &[[Orbits; 2]; 13], variable: usize) -> Orbits {
    let mut sum = stages[0][variable] * Wide::all(weights[0].1);
    for &(stage, weight) in &weights[1..] {
        sum = stages[stage][variable].mul_add(Wide::all(weight), sum);
    }
    sum
}

/// DOP853, with a step of its own in each lane.
fn predator_prey(b: Orbits, rtol: f64) -> impl Iterator<Item = f64> {
    let (mut state, mut left, mut h) = ([Wide::all(0.3); 2], Orbits::all(200.0), Wide::all(2e-3));
    let mut stages = [rates(b, state); 13];
    while left.0.iter().fold(false, |any, &left| any | (left > 0.0)) {
        let mut next;
        macro_rules! stages {
            ($($s:literal)*) => {$(
                next = [
                    weighted(tableau::STAGES[$s], &stages, 0).mul_add(h, state[0]),
                    weighted(tableau::STAGES[$s], &stages, 1).mul_add(h, state[1]),
                ];
                stages[$s] = rates(b, next);
            )*};
        }
        stages!(1 2 3 4 5 6 7 8 9 10 11 12);
        let (mut fifth, mut third) = (Orbits::all(0.0), Orbits::all(0.0));
        for i in 0..2 {
            let weight = h / Wide::new(|l| rtol * larger(state[i].0[l], next[i].0[l]));
            let high = weighted(tableau::ERRORS[0], &stages, i) * weight;
            let low = weighted(tableau::ERRORS[1], &stages, i) * weight;
            (fifth, third) = (high.mul_add(high, fifth), low.mul_add(low, third));
        }
        let blend = third.mul_add(Wide::all(0.02), fifth + fifth) + Wide::all(1e-300);
        let squared = fifth * fifth / blend;
        let pick = |new: Orbits, old: Orbits| {
            Wide::new(|l| if squared.0[l] <= 1.0 { new.0[l] } else { old.0[l] })
        };
        for i in 0..2 {
            (state[i], stages[0][i]) = (pick(next[i], state[i]), pick(stages[12][i], stages[0][i]));
        }
        left = pick(left - h, left);
        h = Wide::new(|l| {
            // A sixteenth root to a few per cent, by shifting the exponent.
            let bits = (1f64.to_bits() >> 4) * 17 - (squared.0[l].to_bits() >> 4);
            let factor = larger(0.2, 0.68 * f64::from_bits(bits));
            -larger(-h.0[l] * -larger(-factor, -6.0), -left.0[l])
        });
    }
    (0..ORBITS).flat_map(move |l| [state[0].0[l], state[1].0[l]])
}

/// One instruction, where `f64::max` also looks for NaN.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let start = Instant::now();
    let values = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["logistic-map"] => sweep((2.5, 4.0, 8192), logistic),
        ["ricker"] => sweep((1.5, 3.5, 8192), ricker),
        ["predator-prey", rtol] => {
            let rtol = rtol.parse()?;
            sweep((4.2, 9.0, 16_384), |b| predator_prey(b, rtol))
        }
        _ => return Err("usage: limits logistic-map | ricker | predator-prey RTOL".into()),
    };
    println!(r#"{{"seconds": {}, "values": {values:?}}}"#, start.elapsed().as_secs_f64());
    Ok(())
}
