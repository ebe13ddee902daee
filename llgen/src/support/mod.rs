//! What every stage uses: source texts, diagnostics, typed indices, graphs, plain grammars, names and size limits.

pub mod bnf;
pub mod case;
pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod limits;
pub mod source;
pub mod unique;
