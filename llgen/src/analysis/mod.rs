//! From the grammar as written to the plan of a parser, or to reports of why there is none.
//!
//! In order: `steps`, `lookahead`, `proof`, `rewrite`, `plan` and `explain`. `states` does the same for state grammars.

pub mod explain;
pub mod lexical;
pub mod lookahead;
pub mod plan;
pub mod proof;
pub mod rewrite;
pub mod states;
pub mod steps;
