//! Adds tokens with matching delimiters, comments as values, recovery that keeps repaired values,
//! `language()` and printing.

pub use super::v4::*;
pub use crate::error::Quoting;
pub use crate::language::{Fact, MarkedTree, Parts as LanguageParts, Place};
pub use crate::lex::{Case, Closer, Delimited, Form, Group, Tagged};
pub use crate::print::{
    Around, Binding, Gap, Items, Operator, Pieces, Print, Spacing, WritesValue, first_token_end, print,
};

pub type Delimiters = crate::lex::Delimiters<'static>;
pub type Recovery = crate::recover::Recovery<'static>;
