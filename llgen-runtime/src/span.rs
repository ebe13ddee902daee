//! Places in the input.

use core::ops::Range;

/// A range of bytes in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, for slicing the input.
    #[must_use]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

/// A value and the input that it came from: what `@x` gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Spanned<T> {
    /// The value of `x`.
    pub value: T,
    /// From the first token of `x` to its last.
    pub span: Span,
}

/// Finds lines and columns. It only moves forward, so all calls together read the input once.
pub struct Locator<'a> {
    input: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    /// Starts at line 1 and column 1, after any byte order mark.
    #[must_use]
    pub fn new(input: &'a str) -> Self {
        Self { input: input.as_bytes(), offset: text_start(input), line: 1, column: 1 }
    }

    /// The line and column of `offset`, which must not be less than the one before.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let passed = self.input.get(self.offset..offset).unwrap_or_default();
        let returns = count(passed, |byte| byte == b'\r');
        let ends = || (self.offset..self.offset + passed.len()).filter(|&at| ends_line(self.input, at));
        let lines = if returns == 0 { count(passed, |byte| byte == b'\n') } else { ends().count() };
        let last_end = (lines > 0).then(|| ends().next_back()).flatten();
        let (column, tail) = last_end.map_or((self.column, passed), |at| (1, &self.input[at + 1..offset]));
        (self.line, self.column) = (self.line + lines, column + count(tail, |byte| byte & 0xc0 != 0x80));
        self.offset = self.offset.max(offset);
        (self.line, self.column)
    }
}

/// Sums of bytes are vectorised, which makes this several times as fast as `filter` and `count`.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(128).map(|block| usize::from(in_block(block))).sum()
}

/// Whether a line ends with the byte at `at`. Lines end in LF, CRLF or a lone CR.
pub(crate) fn ends_line(input: &[u8], at: usize) -> bool {
    match input.get(at) {
        Some(b'\n') => true,
        Some(b'\r') => input.get(at + 1) != Some(&b'\n'),
        _ => false,
    }
}

/// The offset past any byte order mark.
pub(crate) fn text_start(input: &str) -> usize {
    if input.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// The nearest offset at or before `offset` at which `text` can be cut.
pub(crate) fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// If the invalid text at `invalid` is the start of a string with a mistake, where that string ends. Else its closing
/// quote would open another, and give a second error.
#[cold]
pub(crate) fn end_of_bad_string(input: &str, invalid: Span) -> Option<usize> {
    const LONGEST: usize = 1_000;
    let mut bytes =
        (invalid.start..).zip(input.as_bytes().get(invalid.start..)?.iter().copied()).take(LONGEST);
    let (_, quote) = bytes.next().filter(|(_, byte)| matches!(byte, b'"' | b'\'' | b'`'))?;
    loop {
        match bytes.next()? {
            (_, b'\r' | b'\n') => return None,
            (_, b'\\') => _ = bytes.next(),
            (at, byte) if byte == quote => return Some(at + 1).filter(|&end| end > invalid.end),
            _ => {}
        }
    }
}
