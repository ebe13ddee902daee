//! What the formatter moves about, and how wide it is.

use super::WIDTH;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Punctuation.
    Sign,
    /// The `;` that ends a rule.
    RuleEnd,
    /// A name, a keyword or a literal.
    Atom,
    /// An action or a predicate.
    Block,
    /// A type, a pattern, a path, the grammar's parameters, or a whole `use` line.
    Rust,
    /// Doc comments too.
    Comment,
}

/// The part of an item that a word is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// Up to and with the item's `=`.
    Head,
    Body,
    /// After the `=` of `=> Name`.
    Naming,
    /// After the `#` of an attribute, in the head or the body.
    Attribute,
}

/// A text that is never changed, and the white space before it.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub class: Class,
    pub section: Section,
    /// How many `(` and `<` are open around it.
    pub depth: usize,
    /// 1 if it starts a line, and 2 after a blank line.
    pub breaks: usize,
    /// The spaces before it if it starts a line.
    pub indent: usize,
    /// The spaces before it if it does not.
    pub spaces: usize,
    /// Where the author put it.
    pub written: Written,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Written {
    pub column: usize,
    /// The bytes of white space before it.
    pub gap: usize,
}

impl<'a> Word<'a> {
    pub fn new(text: &'a str, class: Class) -> Self {
        let written = Written::default();
        Self { text, class, section: Section::Head, depth: 0, breaks: 0, indent: 0, spaces: 1, written }
    }

    pub fn is(&self, sign: &str) -> bool {
        self.is_any(&[sign])
    }

    pub fn is_any(&self, signs: &[&str]) -> bool {
        matches!(self.class, Class::Sign | Class::RuleEnd) && signs.contains(&self.text)
    }

    pub fn is_comment(&self) -> bool {
        self.class == Class::Comment
    }

    /// Whether it starts an alternative of the rule itself, not of a group.
    pub fn is_rule_bar(&self) -> bool {
        self.depth == 0 && self.is("|")
    }

    pub fn starts_line(&self) -> bool {
        self.breaks > 0
    }

    pub fn has_several_lines(&self) -> bool {
        self.text.contains('\n')
    }

    pub fn start_line(&mut self) {
        self.breaks = self.breaks.max(1);
    }

    /// Its column, if the word before it ends at `previous_end`.
    pub fn column(&self, previous_end: usize) -> usize {
        if self.starts_line() { self.indent } else { previous_end + self.spaces }
    }
}

/// The column after `text`, if it starts at `column`.
pub fn column_after(column: usize, text: &str) -> usize {
    text.rsplit_once('\n').map_or_else(|| column + text.width(), |(_, last)| last.width())
}

pub fn lines<'s, 'a>(words: &'s mut [Word<'a>]) -> impl Iterator<Item = &'s mut [Word<'a>]> {
    words.chunk_by_mut(|_, next| !next.starts_line())
}

pub fn without_final_comments<'s, 'a>(words: &'s [Word<'a>]) -> &'s [Word<'a>] {
    &words[..words.iter().rposition(|word| !word.is_comment()).map_or(0, |last| last + 1)]
}

/// The column at which these words of one line end.
pub fn end_column(line: &[Word]) -> usize {
    line.iter().fold(0, |end, word| column_after(word.column(end), word.text))
}

/// The first token that passes the margin. Comments may pass it, and so may all that follows a line break within a word.
pub fn first_overflow(words: &[Word]) -> Option<usize> {
    let mut end = 0;
    for (at, word) in words.iter().enumerate() {
        if at > 0 && word.starts_line() {
            break;
        }
        end = column_after(word.column(end), word.text.lines().next().unwrap_or_default());
        if end > WIDTH && !word.is_comment() {
            return Some(at);
        } else if word.has_several_lines() {
            break;
        }
    }
    None
}

/// Where the *tail* starts in this line of a rule: the action, or else the `=> Name`, of its last alternative.
pub fn tail_start(line: &[Word]) -> Option<usize> {
    let alternative = line.iter().rposition(Word::is_rule_bar).unwrap_or(0);
    let mut is_predicate = false;
    (alternative..line.len()).filter(|&at| !line[at].is_comment()).find(|&at| {
        let word = &line[at];
        let is_action = word.class == Class::Block && !is_predicate && word.spaces > 0;
        is_predicate = word.text == "if";
        word.depth == 0 && word.section == Section::Body && (is_action || word.is("="))
    })
}
