//! What the command shows of a grammar as written: facts, traces, transformations, samples and a reference page.
//!
//! All of it takes any context-free grammar. Nothing here prints, and nothing here shapes a generated parser.

pub mod facts;
pub mod page;
mod plain;
pub mod rewrites;
pub mod sample;
pub mod trace;
pub mod transform;

pub use plain::Plain;
