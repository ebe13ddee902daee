//! How large a state grammar may be, besides the limits on every grammar.

pub const STATES: usize = 1_000;
pub const DEPTH: usize = 64;
/// Symbols that the analysis may write down.
pub const WORK: usize = 1_500_000;
/// Steps that one rule symbol may set off without any input being read.
pub const QUIET_STEPS: usize = 100_000;
