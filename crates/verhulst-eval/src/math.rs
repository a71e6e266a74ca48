//! Fast paths for the functions that population models lean on, good to one unit in the last
//! place. Each covers ordinary arguments only. They take four vectors and go through them in step,
//! since a single vector would wait on its own long chain of operations.

use crate::lanes::CARRIER;
use fearless_simd::prelude::*;
use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

pub(crate) type Four<S> = [<S as Simd>::f64s; 4];

/// The expression for each of the four.
macro_rules! four {
    ($($a:ident),* => $result:expr) => {
        [four!(0; $($a),* => $result), four!(1; $($a),* => $result),
         four!(2; $($a),* => $result), four!(3; $($a),* => $result)]
    };
    ($k:literal; $($a:ident),* => $result:expr) => {{
        $(let $a = $a[$k];)*
        $result
    }};
}

/// Whether `mul_add` rounds once. All but [`exp`] rely on that.
#[inline(always)]
pub(crate) fn fuses<S: Simd>(_: S) -> bool {
    S::f64s::LEN >= 4 || cfg!(target_arch = "aarch64")
}

/// Up to this size of argument, an exponential is a normal number.
pub(crate) const REACH: f64 = 708.0;

/// log 2 in two parts. The first is short, so that its whole multiples are exact.
const LOG_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];

/// Adding this rounds to a whole number, and leaves that number in the lowest bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The Chebyshev fit to (e^r - 1 - r)/r² for |r| ≤ log(2)/2, from the highest power down.
const EXP_SERIES: [f64; 10] = [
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

/// The Chebyshev fit to (2 atanh(s) - 2s)/s³ in s², for |s| ≤ 0.1716.
const LOG_SERIES: [f64; 8] = [
    0.1308675766695207,
    0.13268760562036724,
    0.15386240172447838,
    0.18181795631498243,
    0.22222222391794727,
    0.28571428570803253,
    0.4000000000000088,
    0.6666666666666666,
];

#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, series: [f64; N], x: Four<S>) -> Four<S> {
    let mut sum = [S::f64s::splat(simd, series[0]); 4];
    for &coefficient in &series[1..] {
        sum = four!(sum, x => sum.mul_add(x, coefficient));
    }
    sum
}

/// For |x| ≤ [`REACH`].
#[inline(always)]
pub(crate) fn exp<S: Simd>(simd: S, x: Four<S>) -> Four<S> {
    exp_of_sum(simd, x, None)
}

/// e^x = 2^k e^r, where r = x - k log 2. `rest` holds digits of x beyond its last.
#[inline(always)]
fn exp_of_sum<S: Simd>(simd: S, x: Four<S>, rest: Option<Four<S>>) -> Four<S> {
    let shifted = four!(x => x.mul_add(LOG2_E, ROUNDER));
    let k = four!(shifted => shifted - ROUNDER);
    let r = four!(k, x => k.mul_add(-LOG_2[0], x));
    let r = match rest {
        Some(rest) => four!(k, r, rest => r + k.mul_add(-LOG_2[1], rest)),
        None => four!(k, r => k.mul_add(-LOG_2[1], r)),
    };
    let sum = polynomial(simd, EXP_SERIES, r);
    let sum = four!(sum, r => sum.mul_add(r, 1.0));
    let sum = four!(sum, r => sum.mul_add(r, 1.0));
    four!(sum, shifted => S::f64s::from_bits(sum.to_bits() + (shifted.to_bits() << 52)))
}

/// Where [`log`] holds.
#[inline(always)]
pub(crate) fn has_plain_log<S: Simd>(x: S::f64s) -> S::mask64s {
    x.simd_ge(f64::MIN_POSITIVE) & x.simd_le(f64::MAX)
}

/// The logarithm, and about six more bits of it. With x = 2^k (1 + f) and s = f/(2 + f), it is
/// k log 2 + 2 atanh s.
#[inline(always)]
pub(crate) fn log<S: Simd>(simd: S, x: Four<S>) -> [Four<S>; 2] {
    // The split puts 1 + f between √½ and √2.
    let (root, one) = (FRAC_1_SQRT_2.to_bits(), S::f64s::splat(simd, 1.0));
    let bits = four!(x => x.to_bits() + (1f64.to_bits() - root));
    let k =
        four!(bits => S::f64s::from_bits((bits >> 52) | CARRIER.to_bits()) - (CARRIER + 1023.0));
    let f = four!(bits => S::f64s::from_bits((bits & (u64::MAX >> 12)) + root) - 1.0);
    let inverse = four!(f => one / (f + 2.0));
    let s = four!(f, inverse => f * inverse);
    let s_rest = four!(f, s, inverse => (-s).mul_add(f, f - (s + s)) * inverse);
    let square = four!(s => s * s);
    let series = polynomial(simd, LOG_SERIES, square);
    let small = four!(k, s_rest, square => square.mul_add(2.0, 2.0).mul_add(s_rest, k * LOG_2[1]));
    let small = four!(small, series, s, square => (s * square).mul_add(series, small));
    let large = four!(k, s => k.mul_add(LOG_2[0], s + s));
    let small = four!(small, large, k, s => small + (k.mul_add(LOG_2[0], -large) + (s + s)));
    let sum = four!(large, small => large + small);
    [sum, four!(sum, large, small => large - sum + small)]
}

/// x^y, and the lanes in which it holds.
#[inline(always)]
pub(crate) fn power<S: Simd>(simd: S, x: Four<S>, y: Four<S>) -> (Four<S>, [S::mask64s; 4]) {
    let [log, log_rest] = log(simd, x);
    let product = four!(y, log => y * log);
    let rest = four!(y, log, log_rest, product => y.mul_add(log_rest, y.mul_add(log, -product)));
    // A larger exponent would magnify the logarithm's error into the last place.
    let holds = four!(x, y, product => {
        has_plain_log::<S>(x) & y.abs().simd_le(20.0) & product.abs().simd_le(REACH)
    });
    (exp_of_sum(simd, product, Some(rest)), holds)
}
