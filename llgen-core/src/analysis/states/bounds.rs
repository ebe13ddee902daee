//! How large a state grammar may be, besides the limits on every grammar.

pub const STATES: usize = 1_000;
pub const DEPTH: usize = 64;
/// The most steps that can follow from one rule symbol without any input being read.
pub const QUIET_STEPS: usize = 100_000;
