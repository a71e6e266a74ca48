//! The longer functions, which work on memory and out of line so that the kernel's loop keeps its
//! registers. A lane on a fast path gets that path's bits, whatever its neighbours need.

use crate::{
    Lanes,
    math::{self, REACH, fuses, has_plain_log},
};
use elem_simd_math::f64x::u10;
use fearless_simd::prelude::*;
use verhulst_model::function::{Unary, whole_power};

/// The vectors held at once. With AVX-512 they are all the lanes; narrower vectors take turns.
pub(super) const HELD: usize = 8;

/// The fast result where it holds, and elsewhere the general one.
macro_rules! mend {
    ($fast:expr, $holds:expr, $general:expr) => {{
        let holds = $holds;
        if holds.all_true() { $fast } else { holds.select($fast, $general) }
    }};
}

#[inline(never)]
pub(super) fn apply<S: Simd>(simd: S, values: &mut [S::f64s; HELD], f: Unary) {
    simd.vectorize(
        #[inline(always)]
        || {
            macro_rules! each {
                ($x:ident => $result:expr) => {
                    for value in values {
                        let $x = *value;
                        *value = $result;
                    }
                };
            }
            match f {
                Unary::Exp => {
                    for four in values.as_chunks_mut().0 {
                        let fast = math::exp(simd, *four);
                        for (x, &fast) in four.iter_mut().zip(&fast) {
                            *x = mend!(fast, x.abs().simd_le(REACH), u10::exp(simd, *x));
                        }
                    }
                }
                Unary::Log => {
                    for four in values.as_chunks_mut().0 {
                        let [fast, _] = math::log(simd, *four);
                        for (x, &fast) in four.iter_mut().zip(&fast) {
                            let holds =
                                has_plain_log::<S>(*x) & S::mask64s::splat(simd, fuses(simd));
                            *x = mend!(fast, holds, u10::log(simd, *x));
                        }
                    }
                }
                Unary::Power(k) => each!(x => whole_power(x, k, S::f64s::splat(simd, 1.0))),
                Unary::Expm1 => each!(x => u10::expm1(simd, x)),
                Unary::Floor => each!(x => x.floor()),
                // The rest are too rare in population models to earn a vector kernel.
                _ => {
                    values.iter_mut().flat_map(|x| x.as_mut_slice()).for_each(|x| *x = f.apply(*x))
                }
            }
        },
    );
}

/// The exponents are those of the lanes from `first` on.
#[inline(never)]
pub(super) fn power<S: Simd>(
    simd: S,
    bases: &mut [S::f64s; HELD],
    exponents: &Lanes,
    first: usize,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (group, x) in bases.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                let mut y = *x;
                for k in 0..4 {
                    y[k] = exponents.vector(simd, first + (4 * group + k) * S::f64s::LEN);
                }
                let (fast, holds) = math::power(simd, *x, y);
                for k in 0..4 {
                    let holds = holds[k] & S::mask64s::splat(simd, fuses(simd));
                    x[k] = mend!(fast[k], holds, u10::pow(simd, x[k], y[k]));
                }
            }
        },
    );
}
