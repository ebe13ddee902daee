//! Text or macro input to a syntax tree.
//!
//! Afterwards every import has been read, once, and its items stand in its place. Names are not resolved.

pub mod ast;
mod braces;
mod build;
mod errors;
mod fallible;
mod flatten;
mod foreign;
mod fragments;
mod lifetimes;
mod load;
mod macro_input;
#[rustfmt::skip]
#[allow(clippy::all, unused)]
mod parser;
mod rust;
mod scan;
mod token;
mod tokens;
mod unsupported;

pub use errors::POSITION_HELP;
pub use lifetimes::with_input_lifetime;
pub use load::{Input, load};
pub use macro_input::MacroInput;
pub use rust::{any_token, check_syntax, indented, lex, lex_for_syn, parse_code, rewrite_tokens};
pub use unsupported::rust_attribute_help;
#[cfg(feature = "cli")]
pub use {
    crate::support::piece::{Piece, piece},
    foreign::{antlr_heading, is_lalrpop_heading},
    load::{load_alone, read_text},
    scan::{doc_text, scan},
    token::Kind,
    tokens::move_docs_past_bars,
};

#[cfg(test)]
mod tests {
    use std::path::Path;

    /// LALRPOP's output is checked in so that users do not build LALRPOP.
    #[test]
    fn parser_is_current() {
        let syntax = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/front/syntax");
        let out = std::env::temp_dir().join(format!("llgen-lalrpop-{}", std::process::id()));
        lalrpop::Configuration::new().set_out_dir(&out).force_build(true).process_dir(&syntax).unwrap();
        let fresh = std::fs::read_to_string(out.join("parser.rs")).unwrap();
        std::fs::remove_dir_all(&out).unwrap();
        if std::env::var_os("LLGEN_BLESS").is_some() {
            std::fs::write(syntax.join("parser.rs"), &fresh).unwrap();
        }
        let stored = std::fs::read_to_string(syntax.join("parser.rs")).unwrap();
        assert!(fresh == stored, "parser.rs is out of date: run this test with LLGEN_BLESS=1");
    }
}
