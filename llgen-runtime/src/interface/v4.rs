//! Adds one table for all purposes, labels, hidden rules and plain errors.

pub use super::v3::*;
pub use crate::error::Wording;
pub use crate::lex::TableLexer;
pub use crate::parse::row;
pub use crate::recover::{details, tree};
pub use crate::tree::{Start, Tag, alternative, element};

pub type Multipart = crate::error::Multipart<'static>;
pub type Nodes = crate::tree::Nodes<'static>;
pub type Recovery = crate::recover::Recovery<'static>;
pub type Vocabulary = crate::error::Vocabulary<'static>;
