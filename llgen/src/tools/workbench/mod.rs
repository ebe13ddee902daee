//! What the command and the playground show of a grammar: verdicts, trees, traces, transformations, samples and a reference
//! page.
//!
//! Nothing here prints, and nothing here shapes a generated parser.

pub mod as_written;
pub mod facts;
pub mod general;
pub mod page;
mod plain;
pub mod rewrites;
pub mod rows;
pub mod sample;
pub mod trace;
pub mod transform;
pub mod verdict;

pub use plain::Plain;
