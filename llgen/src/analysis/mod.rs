//! From the grammar as written to the plan of a parser, or to reports of why there is none.
//!
//! In order: `steps`, `lookahead`, `rewrite`, `explain` and `plan`. `states` does the same for state grammars.

pub mod explain;
pub mod lookahead;
pub mod plan;
pub mod rewrite;
pub mod states;
pub mod steps;
