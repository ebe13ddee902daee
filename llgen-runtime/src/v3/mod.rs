//! The third interface: the first two, messages that name the mistake, completion, and a lexer for tokens that depend
//! on their place.

mod deferred;
mod external;
mod lexicon;
mod lines;
mod longest;
mod recovery;
mod relex;
mod starts;
mod tokenizer;

pub use self::external::ExternalWithErrors;
pub use self::lexicon::{
    Anchor, Chance, Condition, Context, Layout, Lexicon, Matcher, ModeChange, PLAIN, Rank, TokenInfo, Variant,
};
pub use self::recovery::{Recovery, lexed, on_demand};
pub use self::tokenizer::Tokenizer;
pub use crate::explain::{Delimited, Failure, Rules, Vocabulary, Word, word};
pub use crate::follower::Follower;
pub use crate::v1::*;
pub use crate::v2::{Buffered, run as run_scanning, scan};

// Derived types name these through this module.
pub use alloc::boxed::Box;
pub use alloc::string::String;

/// `value` if the entry rule gave one and the input has ended. Otherwise what `Vocabulary::explain` takes.
#[inline]
pub fn finish<L: Lexer, N: AsMut<[usize]>, T>(
    cursor: &mut Cursor<'_, L, N>,
    value: Option<T>,
) -> Result<T, Failure> {
    cursor.at_end(value).ok_or_else(|| Failure(Box::new(cursor.failure(&ScanNotes::default()))))
}

/// As `finish`, but an error is blamed where the furthest scan failed, if that is further.
pub fn finish_scanning<L: Lexer, N: AsMut<[usize]>, T>(
    cursor: &mut Cursor<'_, Buffered<L>, N>,
    value: Option<T>,
) -> Result<T, Failure> {
    cursor.at_end(value).ok_or_else(|| {
        let prober = cursor.lexer.prober.take().unwrap_or_default();
        Failure(Box::new(cursor.failure(&prober.notes)))
    })
}
