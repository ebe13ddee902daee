//! Adds scans.

pub use super::v1::*;
pub use crate::parse::{Buffered, run_scanning as run, scan};

pub fn finish<L: Lexer, N: AsMut<[usize]>, T>(
    cursor: &mut Cursor<'_, Buffered<L>, N>,
    value: Option<T>,
) -> Result<T, Error> {
    crate::parse::finish_scanning(cursor, value).map_err(|failure| cursor.plain_error(failure))
}
