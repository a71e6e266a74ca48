//! Turns a parser's panic into a plain refusal.
//!
//! That takes unwinding. `wasm32-unknown-unknown` has none: the same code compiles, but the panic
//! aborts, with no message, and the host sees a trap. A damaged workbook can then cost the instance,
//! so the host must catch the trap and start another.

use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

thread_local!(static EXPECTED: Cell<bool> = const { Cell::new(false) });

/// `None` if the work panics, and nothing is printed. Any other panic goes to the program's own hook.
pub(super) fn contained<T>(work: impl FnOnce() -> T) -> Option<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !EXPECTED.get() {
                usual(panic);
            }
        }));
    });
    EXPECTED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    EXPECTED.set(false);
    result.ok()
}
