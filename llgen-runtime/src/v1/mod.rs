//! The first interface between generated parsers and the runtime.
//!
//! Inlining is forced only in optimised builds: elsewhere it would only make each rule's stack frame larger.

mod automaton;
mod cursor;
mod expected;
mod external;
mod heights;
mod machine;
mod prober;
mod recover;
mod scan;
mod small;
mod states;
mod unexpected;

pub use self::automaton::{Automaton, Dfa, Doomed};
pub use self::cursor::{Cursor, Input, Lexeme, Lexer};
pub use self::expected::Language;
pub use self::external::External;
pub use self::machine::{NONE, SAME_LEVEL, Step, Table, Test, Then, pop, run, step, top};
pub use self::recover::{Detail, Feed, Label, Request, Resilient, TokenShape, TreeOp, detail};
pub use self::scan::*;
pub use self::small::Pending;
pub use self::states::{Derivation, Move, Production, StateTable, Symbol};
pub use self::unexpected::Found;

// What later interfaces are built from.
pub(crate) use self::cursor::next_apart;
pub(crate) use self::expected::ScanNotes;
pub(crate) use self::external::lexeme as external_lexeme;
pub(crate) use self::machine::{Place, run_with_scans};
pub(crate) use self::prober::{Prober, Tokens};
pub(crate) use self::recover::{Progress, Relex, Trivia};
pub(crate) use self::unexpected::{Unexpected, names, quoted, sentence};

// Generated code names these through this module, since the user may have defined others of the same name.
pub use crate::error::Error;
pub use crate::span::{Span, Spanned};
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

/// What `?` in an action converts to.
pub type ActionError = crate::error::Cause;

/// The token kinds that every grammar has.
pub const END: u16 = 0;
pub const INVALID: u16 = 1;
pub const SKIPPED: u16 = 2;

/// The span between two offsets. For an alternative that matched nothing, `end` (of the previous token) can be before
/// `start` (of the next), and the span is then empty.
#[inline]
pub fn span(start: usize, end: usize) -> Span {
    Span { start, end: end.max(start) }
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
