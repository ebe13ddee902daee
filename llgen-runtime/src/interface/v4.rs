//! Adds one table for all purposes, labels, hidden rules and plain errors.

pub use super::v3::*;
pub use crate::error::Wording;
pub use crate::lex::{Compiled, TableLexer};
pub use crate::parse::{List, fitted, row};
pub use crate::recover::{details, tree};
pub use crate::tree::{Start, Tag, alternative, element};
pub use core::mem::size_of;

pub type Multipart = crate::error::Multipart<'static>;
pub type Nodes = crate::tree::Nodes<'static>;
pub type Recovery = crate::recover::Recovery<'static>;
pub type Vocabulary = crate::error::Vocabulary<'static>;
