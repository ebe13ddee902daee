//! What has to hold for any text, as a grammar and as an input. The fuzzer and a short seeded test both check it.

mod grammars;
mod imports;
mod parsers;
#[cfg(test)]
mod seeded;

pub use grammars::check_grammar;
pub use imports::check_import;
pub use parsers::{PARSERS, Parser, choose};
