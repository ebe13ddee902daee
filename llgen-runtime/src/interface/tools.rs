//! What llgen uses to plan parsers, and to run tables that it has built at run time. Generated code must not use it.

pub use crate::complete::Checkpoint;
pub use crate::error::{Language, Multipart, Quoting, Rules, Vocabulary, Word, Wording, word};
pub use crate::language::{Fact, MarkedTree, Parts as LanguageParts, Place, SYMBOL_KINDS, TOKEN_TYPES};
pub use crate::lex::direct::{keyword_slot, packed};
pub use crate::lex::{
    Anchor, Case, Chance, Closer, Condition, Context, Delimited, Delimiters, Dfa, END, Form, Group, INVALID,
    LONGEST_TAG, Layout, Lexeme, Lexer, Lexicon, Matcher, ModeChange, PLAIN, Rank, SKIPPED, Tagged,
    TokenInfo, TokenShape, Tokenizer, Variant,
};
pub use crate::parse::{
    Buffered, Cursor, Follower, Input, NONE, SAME_LEVEL, Step, Table, Test, Then, finish, finish_scanning,
    run_scanning, step,
};
pub use crate::print::{Binding, Gap, Operator, Spacing};
pub use crate::recover::{Act, Detail, Feed, Recovery, Request, on_demand, tree};
pub use crate::states::{Move, Production, StateTable, Symbol};
pub use crate::text::{Locator, boundary, escaped, is_word, span, with_visibility};
pub use crate::tree::{
    Alternative, Element, Indent, Nodes, Start, Tag, TreeOp, alternative, element, element_of,
};

/// What `Error::expected` would give, if the tables were static.
pub fn expected(error: &crate::Error) -> &[alloc::string::String] {
    &error.0.expected_owned
}

/// Gives errors that no parser has made their lines and columns.
pub fn locate(errors: &mut [crate::Error], input: &str) {
    crate::Error::locate_all(errors, input);
}
