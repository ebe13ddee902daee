//! From the grammar as written to the plan of a parser, or to reports of why there is none.
//!
//! In order: `steps`, `lookahead`, `proof`, `rewrite`, `plan`, `explain` and `lexical`. A state grammar goes from
//! `steps` to `states` instead.

pub mod explain;
pub mod lexical;
pub mod lookahead;
pub mod plan;
pub mod proof;
pub mod rewrite;
pub mod states;
pub mod steps;
