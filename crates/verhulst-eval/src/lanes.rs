//! Many runs side by side, on the widest vectors that the processor turns out to have.
//! A lane's result never depends on its neighbours.

use fearless_simd::{Level, prelude::*};
use std::sync::LazyLock;

/// Enough that choosing each operation costs little beside doing it.
pub const LANES: usize = 64;

/// A whole number put in its lowest bits is added to it: AVX2 has no other way to convert one.
pub const CARRIER: f64 = (1u64 << 52) as f64;

/// `VERHULST_SIMD` holds it down, to measure or test what an older processor would do.
pub static LEVEL: LazyLock<Level> =
    LazyLock::new(|| match std::env::var("VERHULST_SIMD").as_deref() {
        #[cfg(target_arch = "x86_64")]
        Ok("avx2") => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
        Ok("baseline") => Level::baseline(),
        _ => Level::new(),
    });

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    /// The vector of lanes that begins at `first`.
    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, first: usize) -> S::f64s {
        S::f64s::from_slice(simd, &self.0[first..first + S::f64s::LEN])
    }

    #[inline(always)]
    pub fn set_vector<S: Simd>(&mut self, _: S, first: usize, vector: S::f64s) {
        vector.store_slice(&mut self.0[first..first + S::f64s::LEN]);
    }
}

/// The first lane of each vector.
#[inline(always)]
pub fn vectors<S: Simd>(_: S) -> impl Iterator<Item = usize> {
    (0..LANES / S::f64s::LEN).map(|k| k * S::f64s::LEN)
}

/// Some of the lanes, as one bit each.
pub type LaneSet = u64;

#[inline(always)]
pub fn members(mut set: LaneSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lane
    })
}
