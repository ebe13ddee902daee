//! Adds tokens with matching delimiters, comments as values, and recovery that keeps repaired values.

pub use super::v4::*;
pub use crate::error::Quoting;
pub use crate::lex::{Case, Closer, Delimited, Form, Group, Tagged};

pub type Delimiters = crate::lex::Delimiters<'static>;
pub type Recovery = crate::recover::Recovery<'static>;
