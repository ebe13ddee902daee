//! From text to the grammar as written: `syntax` parses it, and `resolve` resolves its names and types. The `grammar`
//! itself and its `lexer` are the core's.

pub mod resolve;
pub mod syntax;

pub use llgen_core::front::{grammar, lexer};
