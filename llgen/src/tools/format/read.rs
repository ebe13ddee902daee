//! A file's text to words, with the line breaks that its author gave them.

use super::landmarks::Landmarks;
use super::word::{Class, Word, Written, column_after};
use crate::front::syntax::ast::Item;
use crate::front::syntax::{Kind, Piece, piece, scan};
use crate::support::diagnostic::Problem;
use crate::support::source::FileId;

/// `items` are those of `text`.
pub fn words<'a>(text: &'a str, items: &[Item]) -> Result<Vec<Word<'a>>, Problem> {
    let landmarks = Landmarks::of(items);
    let mut reader = Reader { text, read: 0, column: 0, words: Vec::new() };
    for token in scan(text, FileId(0))? {
        let start = token.span.start as usize;
        if start < reader.read || token.kind == Kind::Doc {
            continue;
        }
        let (class, end) = match (landmarks.code_ends.get(&token.span.start), token.kind) {
            (Some(&end), _) => (Class::Rust, end),
            (None, Kind::Block) => (Class::Block, token.span.end),
            _ if landmarks.rule_ends.contains(&token.span.end) => (Class::RuleEnd, token.span.end),
            (None, Kind::Punct(_) | Kind::Double(_) | Kind::Arrow) => (Class::Sign, token.span.end),
            _ => (Class::Atom, token.span.end),
        };
        reader.comments_before(start);
        reader.push(class, start, end as usize);
    }
    reader.comments_before(text.len());
    Ok(reader.words)
}

/// The comment without the white space at its end, which only in a doc comment can mean something.
pub fn trimmed(comment: &str) -> &str {
    if is_line_doc(comment) { comment } else { comment.trim_end() }
}

fn is_line_doc(comment: &str) -> bool {
    comment.starts_with("///") && !comment.starts_with("////")
}

struct Reader<'a> {
    text: &'a str,
    /// The offset and the column at which the last word ends.
    read: usize,
    column: usize,
    words: Vec<Word<'a>>,
}

impl Reader<'_> {
    fn comments_before(&mut self, end: usize) {
        let mut at = self.read;
        while at < end {
            let (piece, length) = piece(&self.text[at..end]);
            if piece == Piece::Comment {
                self.push(Class::Comment, at, at + trimmed(&self.text[at..at + length]).len());
            }
            at += length;
        }
    }

    fn push(&mut self, class: Class, start: usize, end: usize) {
        let gap = &self.text[self.read..start];
        let text = &self.text[start..end];
        let written = Written { column: column_after(self.column, gap), gap: gap.len() };
        // A doc comment is about what follows it, so it does not stay at the end of a line. And a line that starts with
        // a comment has no code.
        let mut comments = self.words.iter().rev().take_while(|word| word.is_comment());
        let starts_line = is_line_doc(text) || class != Class::Comment && comments.any(Word::starts_line);
        let breaks = gap.matches('\n').count().clamp(starts_line.into(), 2);
        self.words.push(Word { breaks, written, ..Word::new(text, class) });
        self.read = end;
        self.column = column_after(written.column, text);
    }
}
