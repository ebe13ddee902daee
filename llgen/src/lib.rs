//! An LL parser generator: write the natural grammar with typed actions, and get a fast parser in safe Rust.
//!
//! In a build script, call [`build`]. For anything else there is [`Generator`]. The crate `llgen-macros` has
//! `ll_grammar!`, and `llgen-runtime` has the types that generated parsers give.
#![warn(missing_docs)]

// Shared by all stages.
mod collect;
mod diagnostic;
mod graph;
mod hashed;
mod ids;
mod limits;
mod ordered;
mod sort;
mod source;

// The stages, in order. Each imports only from those above it.
mod syntax;

mod bnf;

mod grammar;

mod lexer;

mod steps;

mod lookahead;

mod rewrite;

mod explain;

mod plan;

mod states;

mod emit;

// The ways in.
mod build_script;
mod expand;
mod generator;
mod output;
mod pipeline;

// What only the command needs.
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod interpret;
#[cfg(feature = "cli")]
mod theory;
#[cfg(feature = "cli")]
mod workbench;

#[cfg(all(test, feature = "cli"))]
mod properties;

pub use build_script::{build, build_with};
pub use diagnostic::{Diagnostic, Diagnostics};
pub use generator::{Generated, Generator};
pub use grammar::Backend;

/// Not for people: what llgen's own command and macro call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "cli")]
    pub use crate::cli::main;
    pub use crate::expand::expand;
}
