//! A parser for Lua 5.4, with a typed syntax tree, error recovery and a lossless tree.
//!
//! It checks syntax alone. Lua's compiler also checks labels, `break`, attributes and the use of `...`.

pub mod ast;

mod parser {
    llgen_runtime::include_grammar!("lua");
}

pub use parser::{Kind, language, parse_chunk, recover_chunk, tree_chunk};
