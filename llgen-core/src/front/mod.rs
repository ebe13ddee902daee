//! What the analyses start from: the `grammar` as written, and the automaton of its tokens in `lexer`.

pub mod grammar;
pub mod lexer;
