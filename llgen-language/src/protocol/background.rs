//! Threads for work that may be slow or may fail.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The analysis of a grammar recurses, and so do parsers and most code on their trees.
pub const LARGE_STACK: usize = 64 << 20;

/// Nothing waits for the thread, so the server can end in the middle of an analysis.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().stack_size(LARGE_STACK).spawn(work).map(drop)
}

/// `None` if `work` is interrupted or panics. A panic's message goes to standard error, which editors keep as the server's log.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
