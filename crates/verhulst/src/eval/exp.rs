//! The exponential of a vector, to one unit in the last place. It is the commonest function in
//! population models, and fused multiply-adds make it twice as fast as the general library's.

use fearless_simd::prelude::*;

/// Up to this size of argument, the result is a normal number.
pub(super) const REACH: f64 = 708.0;

/// log 2 in two parts. The first is short, so that its whole multiples are exact.
const LOG_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];

/// Adding this rounds to a whole number, and leaves that number in the lowest bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The Chebyshev fit to (e^r - 1 - r)/r² for |r| ≤ log(2)/2, from the highest power down.
const SERIES: [f64; 10] = [
    2.510038549551032e-08,
    2.7620088445409746e-07,
    2.7557268459997064e-06,
    2.4801521295954376e-05,
    0.00019841269863053618,
    0.0013888888917213717,
    0.008333333333330062,
    0.04166666666662413,
    0.16666666666666669,
    0.5000000000000001,
];

/// For |x| ≤ [`REACH`]: e^x = 2^k e^r, where r = x - k log 2.
#[inline(always)]
pub(super) fn exp<S: Simd>(simd: S, x: S::f64s) -> S::f64s {
    let shifted = x.mul_add(std::f64::consts::LOG2_E, ROUNDER);
    let k = shifted - ROUNDER;
    let r = k.mul_add(-LOG_2[1], k.mul_add(-LOG_2[0], x));
    let mut sum = S::f64s::splat(simd, SERIES[0]);
    for &coefficient in &SERIES[1..] {
        sum = sum.mul_add(r, coefficient);
    }
    sum = sum.mul_add(r, 1.0).mul_add(r, 1.0);
    S::f64s::from_bits(sum.to_bits() + (shifted.to_bits() << 52))
}
