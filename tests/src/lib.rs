//! The manual's Rust programs, as doc tests.
#![cfg(doctest)]

#[doc = include_str!("../../docs/building.md")]
mod building {}

#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/grammar.md")]
mod grammar {}

#[doc = include_str!("../../docs/state-grammars.md")]
mod state_grammars {}
