//! An LL parser generator: write the natural grammar with typed actions, and get a fast parser in safe Rust.
//!
//! In a build script, call [`build`]. For anything else there is [`Generator`]. The crate `llgen-macros` has
//! `ll_grammar!`, and `llgen-runtime` has the types that generated parsers give.
#![warn(missing_docs)]

mod api;
mod diagnostic;
mod emit;
mod front;
mod pipeline;
#[cfg(feature = "cli")]
mod tools;

use llgen_core::{analysis, support};

pub use api::build_script::{build, build_with};
pub use api::generator::{Generated, Generator};
pub use diagnostic::{Diagnostic, Diagnostics};
pub use front::grammar::Backend;

/// Not for people: what llgen's own command, macro, playground and fuzzer call. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::api::expand::expand;
    #[cfg(feature = "cli")]
    pub use crate::tools::{cli::main, import::import_text, playground::Playground};
}
