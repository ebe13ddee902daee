//! Offsets to lines and columns, and back.

use crate::text::{boundary, ends_line, text_start};
use alloc::vec::Vec;

/// Converts between byte offsets and lines and columns, which both count from 1, as those of an [`Error`] do.
///
/// A line ends in LF, CRLF or a lone CR, and a byte order mark is no part of the first. A conversion takes time in
/// proportion to the length of its line.
///
/// ```
/// let index = llgen_runtime::LineIndex::new("a\r\n😀b");
/// assert_eq!((index.line_column(7), index.line_column_utf16(7)), ((2, 2), (2, 3)));
/// assert_eq!((index.offset(2, 2), index.offset_utf16(2, 3)), (Some(7), Some(7)));
/// ```
///
/// [`Error`]: crate::Error
#[derive(Clone, Debug)]
pub struct LineIndex<'input> {
    input: &'input str,
    line_starts: Vec<usize>,
}

impl<'input> LineIndex<'input> {
    /// Finds the lines of `input`.
    #[must_use]
    pub fn new(input: &'input str) -> Self {
        let later = (0..input.len()).filter(|&at| ends_line(input.as_bytes(), at)).map(|at| at + 1);
        Self { input, line_starts: [text_start(input)].into_iter().chain(later).collect() }
    }

    /// The line, and the column in characters. An offset inside a character stands for its start, and one past the end
    /// for the end.
    #[must_use]
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let (line, before) = self.line_before(offset);
        (line, 1 + before.chars().count())
    }

    /// As [`line_column`](Self::line_column), but the column counts UTF-16 units, as editors' protocols do.
    #[must_use]
    pub fn line_column_utf16(&self, offset: usize) -> (usize, usize) {
        let (line, before) = self.line_before(offset);
        (line, 1 + before.encode_utf16().count())
    }

    /// The offset at this line and column in characters. A column past the end of its line stands for that end. `None`
    /// if there is no such line, or the column is 0.
    #[must_use]
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        self.offset_by(line, column, |_| 1)
    }

    /// As [`offset`](Self::offset), for a column in UTF-16 units. One inside a character stands for its start.
    #[must_use]
    pub fn offset_utf16(&self, line: usize, column: usize) -> Option<usize> {
        self.offset_by(line, column, char::len_utf16)
    }

    /// The number of the line, and its text before `offset`.
    fn line_before(&self, offset: usize) -> (usize, &'input str) {
        let offset = boundary(self.input, offset).max(self.line_starts[0]);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, &self.input[self.line_starts[line - 1]..offset])
    }

    fn offset_by(&self, line: usize, column: usize, width: fn(char) -> usize) -> Option<usize> {
        let (mut offset, mut left) = (*self.line_starts.get(line.checked_sub(1)?)?, column.checked_sub(1)?);
        for c in self.input[offset..].chars().take_while(|c| !matches!(c, '\r' | '\n')) {
            let Some(fewer) = left.checked_sub(width(c)) else { break };
            (offset, left) = (offset + c.len_utf8(), fewer);
        }
        Some(offset)
    }
}
