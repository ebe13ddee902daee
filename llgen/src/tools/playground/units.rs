//! Byte offsets to the UTF-16 units that the browser counts, and back.

use llgen_runtime::__private::tools::boundary;
use serde_json::{Value, json};
use std::ops::Range;

/// The page takes some milliseconds for each thousand. The rest of a longer text stays plain.
const MOST_COLOURS: usize = 50_000;

pub struct Units<'a> {
    text: &'a str,
    /// The start of the text and the end of each character that is not ASCII, in bytes and in units.
    marks: Vec<(usize, usize)>,
}

impl<'a> Units<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut marks = vec![(0, 0)];
        let mut units = 0;
        for (start, character) in text.char_indices() {
            units += character.len_utf16();
            marks.extend((!character.is_ascii()).then_some((start + character.len_utf8(), units)));
        }
        Self { text, marks }
    }

    pub fn of(&self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let (bytes, units) = self.marks[self.marks.partition_point(|&(bytes, _)| bytes <= offset) - 1];
        units + offset - bytes
    }

    /// The nearest place at which the text can be cut.
    pub fn byte(&self, offset: usize) -> usize {
        let (bytes, units) = self.marks[self.marks.partition_point(|&(_, units)| units <= offset) - 1];
        boundary(self.text, bytes.saturating_add(offset - units))
    }

    pub fn range(&self, range: &Range<usize>) -> Value {
        json!({ "from": self.of(range.start), "to": self.of(range.end) })
    }

    pub fn edit(&self, range: &Range<usize>, text: &str) -> Value {
        json!({ "from": self.of(range.start), "to": self.of(range.end), "insert": text })
    }

    /// Each as a start, an end and a class.
    pub fn colours<'c>(&self, colours: impl IntoIterator<Item = (Range<usize>, &'c str)>) -> Value {
        let one =
            |(range, class): (Range<usize>, &str)| json!([self.of(range.start), self.of(range.end), class]);
        colours.into_iter().take(MOST_COLOURS).map(one).collect()
    }
}
