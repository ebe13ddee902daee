//! A parsed text as flat lists: its words, the comments between them, and the branches over them.

use super::signs::{self, Shape};
use super::{BYTE_ORDER_MARK, lists};
use crate::description::{Description, LineRole, ModeChange};
use crate::language::{Node, Parsed};
use crate::marks::{Item, Reader};
use llgen_runtime::__private::tools::{END, Tag};
use llgen_runtime::Span;
use std::ops::Range;
use std::sync::Arc;

/// Other white space, such as a form feed, is kept as a comment is.
pub const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];

pub struct Text {
    pub source: Arc<str>,
    /// The tokens that have text, and then an empty word for the end.
    pub words: Vec<Word>,
    /// Each with the kind of its skip, and without white space at its ends.
    pub comments: Vec<(u16, Span)>,
    /// In pre-order.
    pub branches: Vec<Branch>,
    /// The words of each element with `#[indent]`, and the first word of its branch. Sorted, the outer first.
    pub indented: Vec<(Range<usize>, usize)>,
    /// Each opening bracket of a list, with a word that starts a line if the list is broken. Sorted.
    pub list_breaks: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Branch {
    pub tag: u16,
    pub parent: usize,
    /// Its words.
    pub first: usize,
    pub end: usize,
}

#[derive(Clone, Default)]
pub struct Word {
    pub kind: u16,
    pub span: Span,
    pub shape: Shape,
    pub parent: usize,
    /// The innermost branch that also has the word before.
    pub joint: usize,
    /// The first word of the child of `joint` that comes before this one's, separators aside.
    pub previous_item: usize,
    /// The other bracket of its pair.
    pub partner: Option<usize>,
    pub gap: Gap,
}

/// What there is to know about the place before a word.
#[derive(Clone, Default)]
pub struct Gap {
    /// The end of its comments in `Text::comments`.
    pub comments_end: usize,
    pub layout: LayoutTokens,
    /// Whether the lexer would skip a space there, and a line break.
    pub takes_space: bool,
    pub takes_break: bool,
    /// What the grammar's attributes ask for.
    pub is_spaced: Option<bool>,
    pub starts_line: bool,
    /// The word starts an item of the list in the brackets around it.
    pub starts_item: bool,
    /// It starts an item of a list of operands without separators, so a bracket here is no call.
    pub follows_operand_item: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct LayoutTokens {
    pub newlines: u32,
    pub indents: u32,
    pub dedents: u32,
}

/// The lexer's modes, as the tokens so far have left them.
struct Modes<'a> {
    description: &'a Description,
    stack: Vec<u16>,
    /// How many of them skip nothing. Code within a string gets no new line breaks.
    strings: usize,
}

impl Modes<'_> {
    fn is_string(&self, mode: u16) -> bool {
        !self.description.mode(mode).skips_spaces
    }

    fn push(&mut self, mode: u16) {
        self.strings += usize::from(self.is_string(mode) && !self.stack.is_empty());
        self.stack.push(mode);
    }

    fn pop(&mut self) {
        let mode = self.stack.pop();
        self.strings -= usize::from(mode.is_some_and(|mode| self.is_string(mode)) && !self.stack.is_empty());
    }

    fn follow(&mut self, change: ModeChange) {
        match change {
            ModeChange::Push(mode) => self.push(mode),
            ModeChange::Switch(mode) => {
                self.pop();
                self.push(mode);
            }
            ModeChange::Pop if self.stack.len() > 1 => self.pop(),
            ModeChange::Pop => {}
        }
    }

    fn current(&self) -> u16 {
        self.stack.last().copied().unwrap_or_default()
    }
}

struct Builder<'a> {
    parsed: &'a Parsed,
    text: Text,
    /// The branches around the next node, each with the first word of its latest item.
    open: Vec<(Node<'a>, usize, usize)>,
    modes: Modes<'a>,
    gap: Gap,
    /// With their branches.
    items: Vec<(Item, usize)>,
}

impl Text {
    pub fn new(parsed: &Parsed) -> Self {
        let description = parsed.description();
        let text = Self {
            source: parsed.text.clone(),
            words: Vec::new(),
            comments: Vec::new(),
            branches: Vec::new(),
            indented: Vec::new(),
            list_breaks: Vec::new(),
        };
        let modes = Modes { description, stack: vec![description.style.start_mode], strings: 0 };
        let mut builder =
            Builder { parsed, text, open: Vec::new(), modes, gap: Gap::default(), items: Vec::new() };
        builder.read();
        let Builder { mut text, items, .. } = builder;
        signs::classify(&mut text, description);
        lists::apply_marks(&mut text, description, &items);
        text
    }

    pub fn word(&self, at: usize) -> &str {
        &self.source[self.words[at].span.range()]
    }

    /// Whether it is the empty word after the last token.
    pub fn is_end(&self, at: usize) -> bool {
        at + 1 == self.words.len()
    }

    /// The text before a word, comments included.
    pub fn gap(&self, at: usize) -> Span {
        let start = if self.source.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let end = self.words[at].span.start;
        Span { start: at.checked_sub(1).map_or(start.min(end), |before| self.words[before].span.end), end }
    }

    pub fn comments_before(&self, at: usize) -> &[(u16, Span)] {
        let start = at.checked_sub(1).map_or(0, |before| self.words[before].gap.comments_end);
        &self.comments[start..self.words[at].gap.comments_end]
    }

    /// The innermost branch that has more than this word, or else the root.
    pub fn holder(&self, at: usize) -> Branch {
        let mut branch = self.words[at].parent;
        while branch > 0 && self.branches[branch].end - self.branches[branch].first == 1 {
            branch = self.branches[branch].parent;
        }
        self.branches[branch]
    }

    pub fn is_last_of_holder(&self, at: usize) -> bool {
        self.holder(at).end == at + 1
    }

    /// Whether the word is a keyword that the branch's alternative has beside other elements.
    pub fn is_own_keyword(&self, at: usize, branch: usize) -> bool {
        let Branch { first, end, .. } = self.branches[branch];
        self.words[at].shape == Shape::Keyword && self.words[at].parent == branch && end - first > 1
    }

    pub fn is_separator(&self, at: usize) -> bool {
        matches!(self.word(at), "," | ";")
    }
}

impl<'a> Builder<'a> {
    fn read(&mut self) {
        let mut reader = Reader::default();
        for node in self.parsed.nodes() {
            let parent = node.parent();
            while self.open.last().is_some_and(|open| Some(open.0) != parent) {
                self.close();
            }
            match node.kind() {
                Tag::Token(kind) => self.leaf(kind, node.span()),
                tag => {
                    let tag = if let Tag::Rule(tag) = tag { tag } else { u16::MAX };
                    let first = self.text.words.len();
                    let branch = self.text.branches.len();
                    self.text.branches.push(Branch {
                        tag,
                        parent: self.open.last().map_or(0, |open| open.1),
                        first,
                        end: first,
                    });
                    self.open.push((node, branch, first));
                    self.items.extend(reader.items(self.parsed, node).iter().map(|&item| (item, branch)));
                }
            }
        }
        while !self.open.is_empty() {
            self.close();
        }
        if self.text.branches.is_empty() {
            self.text.branches.push(Branch { tag: u16::MAX, parent: 0, first: 0, end: 0 });
        }
        let end = self.text.source.len();
        self.word(END, Span { start: end, end });
    }

    fn close(&mut self) {
        if let Some((_, branch, _)) = self.open.pop() {
            self.text.branches[branch].end = self.text.words.len();
        }
    }

    fn leaf(&mut self, kind: u16, span: Span) {
        let token = self.parsed.description().token(kind);
        match token.line_role {
            Some(LineRole::Newline) => self.gap.layout.newlines += 1,
            Some(LineRole::Indent) => self.gap.layout.indents += 1,
            Some(LineRole::Dedent) => self.gap.layout.dedents += 1,
            _ if token.is_skip => self.skip(kind, span),
            _ => self.word(kind, span),
        }
        if let Some(change) = token.mode_change {
            self.modes.follow(change);
        }
    }

    fn skip(&mut self, kind: u16, span: Span) {
        let mut text = self.parsed.text_at(span);
        if span.start == 0 {
            text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        }
        let rest = text.trim_start_matches(BLANKS);
        let start = span.end - rest.len();
        if !rest.is_empty() {
            self.text.comments.push((kind, Span { start, end: start + rest.trim_end_matches(BLANKS).len() }));
        }
    }

    fn word(&mut self, kind: u16, span: Span) {
        let description = self.parsed.description();
        let at = self.text.words.len();
        let mode = description.mode(self.modes.current());
        let gap = Gap {
            comments_end: self.text.comments.len(),
            takes_space: mode.skips_spaces,
            takes_break: (mode.skips_breaks || description.style.has_lines) && self.modes.strings == 0,
            ..std::mem::take(&mut self.gap)
        };
        let mut word =
            Word { kind, span, gap, parent: self.open.last().map_or(0, |open| open.1), ..Word::default() };
        let branches = &self.text.branches;
        if let Some((_, joint, item)) = self.open.iter_mut().rfind(|open| branches[open.1].first < at) {
            word.joint = *joint;
            word.previous_item = *item;
            if !matches!(self.parsed.text_at(span), "," | ";") {
                *item = at;
            }
        }
        self.text.words.push(word);
    }
}
