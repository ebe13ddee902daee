//! Lines and columns for errors.

use crate::text::{ends_line, text_start};
use alloc::vec::Vec;

/// Finds lines and columns. It only moves forward, so all calls together read the input once.
#[derive(Clone)]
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
        let ends = || (self.offset..self.offset + passed.len()).filter(|&at| ends_line(self.input, at));
        let lines =
            if passed.contains(&b'\r') { ends().count() } else { count(passed, |byte| byte == b'\n') };
        let last_end = (lines > 0).then(|| ends().next_back()).flatten();
        let (column, tail) = last_end.map_or((self.column, passed), |at| (1, &self.input[at + 1..offset]));
        self.line += lines;
        self.column = column + count(tail, |byte| byte & 0xc0 != 0x80);
        self.offset = self.offset.max(offset);
        (self.line, self.column)
    }
}

/// Finds lines and columns in any order, each from a locator that stands shortly before it.
#[derive(Default)]
pub(crate) struct Locators<'a>(Vec<Locator<'a>>);

impl<'a> Locators<'a> {
    pub(crate) fn locate(&mut self, input: &'a str, offset: usize) -> (usize, usize) {
        const GAP: usize = 1_024;
        while self.0.len() <= offset / GAP {
            let mut next = self.0.last().cloned().unwrap_or_else(|| Locator::new(input));
            next.locate(self.0.len() * GAP);
            self.0.push(next);
        }
        self.0[offset / GAP].clone().locate(offset)
    }
}

/// Sums of bytes are vectorised, which makes this several times as fast as `filter` and `count`.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(test(byte))).sum::<u8>();
    bytes.chunks(128).map(|block| usize::from(in_block(block))).sum()
}
