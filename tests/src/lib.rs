//! Doc tests: the manual's Rust programs, and what needs another edition.
#![cfg(doctest)]

#[doc = include_str!("../../docs/reference/ast.md")]
mod ast {}

#[doc = include_str!("../../docs/reference/building.md")]
mod building {}

#[doc = include_str!("../../docs/reference/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/reference/grammar.md")]
mod grammar {}

#[doc = include_str!("../../docs/reference/recipes.md")]
mod recipes {}

#[doc = include_str!("../../docs/reference/tool.md")]
mod tool {}

#[doc = include_str!("../../docs/theory/state-grammars.md")]
mod state_grammars {}

#[doc = include_str!("../../docs/reference/tokens.md")]
mod tokens {}

#[doc = include_str!("../../docs/reference/trees.md")]
mod trees {}

/// A grammar file is compiled in the edition of the crate that names it.
///
/// ```edition2021
/// mod whole {
///     llgen_macros::ll_grammar!("corpus/imports/edition_2021.ll");
/// }
/// mod imported {
///     llgen_macros::ll_grammar! { import "corpus/imports/edition_2021.ll"; }
/// }
/// assert!(whole::parse_is_borrowed("x").unwrap() && imported::parse_is_borrowed("x").unwrap());
/// ```
mod editions {}
