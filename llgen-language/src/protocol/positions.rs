//! Byte offsets to the protocol's lines and UTF-16 columns, and back.
//!
//! The runtime's `LineIndex` takes time in proportion to the length of a line. For every token of a minified file that
//! would be quadratic, so this also has marks within long lines.

use gen_lsp_types::{Position, Range};

/// The most bytes from one mark to the next, give or take a character.
const STRIDE: usize = 64;

pub struct Positions<'a> {
    pub text: &'a str,
    /// Offsets with their positions, in order. The start of each line is among them.
    marks: Vec<(usize, Position)>,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut position = Position::default();
        let mut marked = 0;
        let mut marks = vec![(0, position)];
        for (at, character) in text.char_indices() {
            let next = at + character.len_utf8();
            position.character += character.len_utf16() as u32;
            if character == '\r' && text[next..].starts_with('\n') {
                continue;
            }
            if matches!(character, '\r' | '\n') {
                position = Position { line: position.line + 1, character: 0 };
            }
            if position.character == 0 || next - marked >= STRIDE {
                marks.push((next, position));
                marked = next;
            }
        }
        Self { text, marks }
    }

    /// The characters from `start` to the end of its line.
    fn line_from(&self, start: usize) -> impl Iterator<Item = (usize, char)> {
        let characters =
            self.text[start..].char_indices().map(move |(at, character)| (start + at, character));
        characters.take_while(|(_, character)| !matches!(character, '\r' | '\n'))
    }

    pub fn position(&self, offset: usize) -> Position {
        let (start, mut position) = self.marks[self.marks.partition_point(|&(at, _)| at <= offset) - 1];
        let before = self.line_from(start).take_while(|&(at, character)| at + character.len_utf8() <= offset);
        position.character += before.map(|(_, character)| character.len_utf16() as u32).sum::<u32>();
        position
    }

    /// A position past the end of a line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let (mut offset, mut reached) = self.marks[self.marks.partition_point(|&(_, at)| at <= position) - 1];
        for (at, character) in self.line_from(offset) {
            reached.character += character.len_utf16() as u32;
            if reached > position {
                break;
            }
            offset = at + character.len_utf8();
        }
        offset
    }

    pub fn range(&self, offsets: &std::ops::Range<usize>) -> Range {
        Range { start: self.position(offsets.start), end: self.position(offsets.end) }
    }

    pub fn offsets(&self, range: Range) -> std::ops::Range<usize> {
        self.offset(range.start)..self.offset(range.end.max(range.start))
    }
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn it_agrees_with_the_runtime(text in "([a😀é]{0,60}[\r\n]{0,2}){0,5}", line in 0..8_u32, character in 0..200_u32) {
        let positions = Positions::new(&text);
        let index = llgen_runtime::LineIndex::new(&text);
        let expected = index.offset_utf16(line as usize + 1, character as usize + 1).unwrap_or(text.len());
        assert_eq!(positions.offset(Position { line, character }), expected);
        let Position { line, character } = positions.position(expected);
        assert_eq!((line as usize + 1, character as usize + 1), index.line_column_utf16(expected));
    }
}
