//! From tokens to values, up to the first error.
//!
//! The descent back end calls only the `Cursor`. The table back end runs a `Table` on the `automaton`. The same table
//! serves the `Prober`, which scans ahead, and the `Follower`, which tells what can come next.
//!
//! Inlining is forced only in optimised builds: elsewhere it would only make each rule's stack frame larger.

mod automaton;
mod closed;
mod cursor;
mod follower;
mod heights;
mod input;
mod lists;
mod plain;
mod prober;
mod scan;
mod small;
mod table;

pub(crate) use self::automaton::{Host, execute};
pub(crate) use self::closed::Closed;
pub use self::cursor::{Cursor, finish};
pub use self::follower::Follower;
pub(crate) use self::follower::Holds;
pub(crate) use self::heights::Heights;
pub use self::input::Input;
pub use self::lists::{List, fitted};
pub use self::plain::run;
pub(crate) use self::prober::{Prober, Tokens};
pub use self::scan::{Buffered, finish_scanning, run_scanning, scan};
pub use self::small::Pending;
pub(crate) use self::table::Address;
pub use self::table::{NONE, SAME_LEVEL, Step, Table, Test, Then, row, step};

use alloc::vec::Vec;

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| impossible())
}

/// The value that has `above` others on top of it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn top<T>(stack: &mut [T], above: usize) -> &mut T {
    stack.iter_mut().nth_back(above).unwrap_or_else(|| impossible())
}

/// Runs one alternative in a stack frame of its own.
///
/// Without this, an unoptimised function reserves stack for the values of all its alternatives at once, and does so
/// again at every level of nesting.
#[inline]
pub fn apart<T>(alternative: impl FnOnce() -> Option<T>) -> Option<T> {
    alternative()
}

/// For `match` arms that the generator knows to be unreachable.
#[cold]
pub fn impossible() -> ! {
    unreachable!("the generated parser is inconsistent; this is a bug in llgen")
}
