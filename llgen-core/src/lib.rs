//! The part of llgen that parses no Rust: the grammar as written, its lexer, and the analyses that plan its parser.
//!
//! This crate is internal and has no stable API. Depend on `llgen`, which pins its exact version.
//!
//! Its results are plain data, which can be sent between threads and dropped.

pub mod analysis;
pub mod front;
pub mod support;
