//! A parser for Python 3.11, with a derived syntax tree, error recovery and a lossless tree. The grammar has no actions.
//!
//! It checks syntax alone, and does not look at the fields of an f-string or the meaning of an escape.

mod parser {
    llgen_runtime::include_grammar!("python");
}

pub use parser::{Kind, ast, parse_module, tree_module};
