//! What every stage uses: source texts, diagnostics, typed indices, graphs, plain grammars, names, size limits, budgets
//! of work, the pieces of Rust text, and seeded random numbers.

pub mod bnf;
pub mod budget;
pub mod case;
pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod interrupt;
pub mod limits;
pub mod piece;
pub mod printable;
pub mod random;
pub mod sorted;
pub mod source;
pub mod unique;
pub mod work;
