//! The work allowed for algebra. It is kept per thread so that sums and products can be plain
//! operators. Once it is spent they return zero at once, and [`within`] discards the result.

use std::cell::Cell;

thread_local!(static LEFT: Cell<i64> = const { Cell::new(i64::MAX) });

/// Returns whether there was enough.
pub(crate) fn spend(terms: usize) -> bool {
    LEFT.set(LEFT.get().saturating_sub(terms as i64));
    LEFT.get() >= 0
}

/// Runs `job` with an allowance of its own, in operations on terms. `None` if that ran out.
pub(crate) fn within<T>(allowance: i64, job: impl FnOnce() -> Option<T>) -> Option<T> {
    let outer = LEFT.replace(allowance.min(LEFT.get()));
    let (granted, result) = (LEFT.get(), job());
    let left = LEFT.get();
    LEFT.set(if outer == i64::MAX { outer } else { outer - (granted - left.max(0)) });
    result.filter(|_| left >= 0)
}
