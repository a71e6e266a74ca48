//! The work allowed for algebra. It is kept per thread so that sums and products can be plain
//! operators. Once it is spent they return zero at once, and [`within`] discards the result.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
};

const UNLIMITED: i64 = i64::MAX;

thread_local!(static LEFT: Cell<i64> = const { Cell::new(UNLIMITED) });

/// Returns whether there was enough.
pub(crate) fn spend(terms: usize) -> bool {
    LEFT.set(LEFT.get().saturating_sub(terms as i64));
    LEFT.get() >= 0
}

/// Runs `job` with an allowance of its own, in operations on terms. `None` if that ran out.
/// It may take half of what its caller has left, so that the caller can still make do without it.
pub fn within<T>(allowance: i64, job: impl FnOnce() -> Option<T>) -> Option<T> {
    let outer = Some(LEFT.get()).filter(|&left| left >= 0)?;
    let granted = allowance.min(outer / 2);
    LEFT.set(granted);
    let result = job();
    let left = LEFT.get();
    LEFT.set(if outer > UNLIMITED / 2 { UNLIMITED } else { outer - granted + left.max(0) });
    result.filter(|_| left >= 0)
}

/// Results that were finished within their allowance, kept for the next time.
pub(crate) struct Memo<K, V>(RefCell<BTreeMap<K, V>>);

impl<K: Ord + Clone, V: Clone> Memo<K, V> {
    pub fn new() -> Self {
        Self(RefCell::default())
    }

    pub fn recall(&self, key: &K, job: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(key).filter(|_| spend(2)) {
            return known.clone();
        }
        let result = job();
        if spend(1) {
            self.0.borrow_mut().insert(key.clone(), result.clone());
        }
        result
    }
}
