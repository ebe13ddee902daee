//! The third interface: the first two, and a lexer for tokens that depend on their place.
//!
//! A parser is generated for it only if it has contextual tokens, conditions, lines or indentation; or if its recovery
//! has to lex again after a repair, or its trees have named skips.

mod follower;
mod lexicon;
mod lines;
mod longest;
mod relex;
mod tokenizer;

pub use self::follower::Follower;
pub use self::lexicon::{
    Anchor, Chance, Condition, Context, Layout, Lexicon, Matcher, ModeChange, PLAIN, Rank, TokenInfo, Variant,
};
pub use self::tokenizer::Tokenizer;
pub use crate::v1::*;
pub use crate::v2::{Buffered, finish, run as run_scanning, scan};
