//! What every stage uses: source texts, diagnostics, typed indices, graphs, plain grammars, names, size limits,
//! interrupts and seeded random numbers.

pub mod bnf;
pub mod case;
pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod interrupt;
pub mod limits;
pub mod random;
pub mod source;
pub mod unique;
