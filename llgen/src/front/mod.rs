//! From text to the grammar as written: `syntax` parses it, `grammar` resolves names and types, and `lexer` builds
//! the automaton of its tokens.

pub mod grammar;
pub mod lexer;
pub mod syntax;
