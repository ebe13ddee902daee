//! How deep each line is indented.
//!
//! A line is one level deeper than the line that opened the innermost bracket, block or `#[indent]` around it. Within that,
//! it lines up with the item before it or with the start of its branch, or is one deeper if it continues a statement.

use super::signs::Shape;
use super::text::Text;

/// Deeper brackets are not indented further, which would make the output quadratic.
const DEEPEST: usize = 256;

#[derive(Clone, Copy, Default)]
pub struct Level {
    pub depth: usize,
    /// The line goes on with an expression, so a further one that does is no deeper.
    is_continued: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Cause {
    Bracket,
    Attribute,
    /// `INDENT`
    Block,
}

#[derive(Clone, Copy)]
struct Enclosure {
    cause: Cause,
    /// Its words.
    first: usize,
    end: usize,
    depth: usize,
}

pub struct Indenter<'a> {
    text: &'a Text,
    has_indentation: bool,
    open: Vec<Enclosure>,
    /// How many of `text.indented` have been opened.
    opened: usize,
    /// That of the current line, or after a closing bracket that of its opener's.
    pub current: Level,
    /// For each word so far, `current` and whether it starts a line.
    placed: Vec<(Level, bool)>,
}

impl Level {
    fn plain(depth: usize) -> Self {
        Self { depth, is_continued: false }
    }
}

impl<'a> Indenter<'a> {
    pub fn new(text: &'a Text, has_indentation: bool) -> Self {
        Self {
            text,
            has_indentation,
            open: Vec::new(),
            opened: 0,
            current: Level::default(),
            placed: Vec::with_capacity(text.words.len()),
        }
    }

    /// Closes and opens what does so before the word.
    pub fn reach(&mut self, at: usize) {
        let layout = self.text.words[at].gap.layout;
        let mut dedents = layout.dedents;
        while let Some(closed) =
            self.open.pop_if(|last| last.end <= at || dedents > 0 && last.cause != Cause::Bracket)
        {
            dedents -= u32::from(closed.cause == Cause::Block && dedents > 0);
        }
        for _ in 0..layout.indents {
            // Within braces it ends with them at the latest.
            let end = self.bracket_or_block().map_or(usize::MAX, |open| open.end);
            self.open.push(Enclosure {
                cause: Cause::Block,
                first: at,
                end,
                depth: self.statement_depth() + 1,
            });
        }
        while let Some((words, owner)) =
            self.text.indented.get(self.opened).filter(|(words, _)| words.start <= at)
        {
            self.opened += 1;
            // At the start of its branch, it is deeper than the line before.
            let outer = self.placed.get(*owner).map_or(self.current, |placed| placed.0).depth;
            self.open.push(Enclosure {
                cause: Cause::Attribute,
                first: words.start,
                end: words.end,
                depth: deeper(outer),
            });
        }
    }

    /// Records the word, with its level if it starts a line.
    pub fn place(&mut self, at: usize, level: Option<Level>) {
        self.current = level.unwrap_or(self.current);
        match self.text.words[at].partner {
            Some(end) if at < end => self.open.push(Enclosure {
                cause: Cause::Bracket,
                first: at + 1,
                end,
                depth: deeper(self.current.depth),
            }),
            Some(opener) => self.current = self.placed[opener].0,
            None => {}
        }
        self.placed.push((self.current, level.is_some()));
    }

    /// The innermost that is open.
    fn bracket_or_block(&self) -> Option<&Enclosure> {
        self.open.iter().rfind(|open| open.cause != Cause::Attribute)
    }

    fn statement_depth(&self) -> usize {
        self.bracket_or_block().map_or(0, |open| open.depth)
    }

    /// Whether the word closes something, so that a comment before it is one level deeper.
    pub fn is_closer(&self, at: usize) -> bool {
        let word = &self.text.words[at];
        word.partner.is_some_and(|opener| opener < at)
            || self.text.is_own_keyword(at, word.joint) && self.text.branches[word.joint].end == at + 1
    }

    /// The level of the word, if it starts a line.
    pub fn level(&self, at: usize) -> Level {
        let text = self.text;
        let word = &text.words[at];
        let enclosure = self.open.last();
        let least = enclosure.map_or(0, |open| open.depth);
        if let Some(opener) = word.partner.filter(|&opener| opener < at) {
            return self.placed[opener].0;
        } else if at == 0 || self.has_indentation && word.gap.layout.newlines > 0 {
            return Level::plain(self.statement_depth());
        } else if text.is_end(at) || word.gap.starts_item || enclosure.is_some_and(|open| open.first == at) {
            return Level::plain(least);
        }
        let joint = text.branches[word.joint];
        let (start, is_line_start) = self.placed[joint.first];
        let is_enclosed = enclosure.is_none_or(|open| open.first <= joint.first);
        let aligned = Level::plain(if is_enclosed { start.depth.max(least) } else { least });
        let before = at - 1;
        let is_after_terminator =
            text.word(before) == ";" || text.word(before) == "." && text.is_last_of_holder(before);
        let has_ended =
            word.gap.layout.newlines > 0 || is_after_terminator || text.words[before].shape == Shape::Blank;
        let is_joined =
            text.comments_before(at).last().is_some_and(|(_, skip)| &text.source[skip.range()] == "\\");
        let operator = [before, at].into_iter().find(|&each| !has_ended && self.is_operator(each));
        let (item, is_item_line_start) = self.placed[word.previous_item];
        let is_item = text.words[word.previous_item].shape != Shape::Keyword
            || text.words[word.previous_item].parent != word.joint;
        let is_last_own = text.is_own_keyword(joint.end - 1, word.joint);
        match operator.map(|operator| text.word(operator)).or((is_joined && !has_ended).then_some("\\")) {
            None if self.is_closer(at) && is_enclosed => start,
            None if text.is_own_keyword(at, word.joint) => aligned,
            None | Some("," | ";") if is_item && is_item_line_start => item,
            _ if word.shape == Shape::Open(b'{') && operator.is_none() => aligned,
            Some(sign) => {
                // Brackets have indented it already if it has its own line there.
                let is_alone = is_line_start
                    && enclosure.is_some_and(|open| {
                        open.first == joint.first
                            && open.cause == Cause::Bracket
                            && text.words[open.first - 1].shape != Shape::Open(b'{')
                    });
                let depth = if start.is_continued || is_alone || !is_enclosed {
                    start.depth
                } else {
                    deeper(start.depth)
                };
                Level { depth: depth.max(least), is_continued: !matches!(sign, "=" | ":" | "=>" | "->") }
            }
            // The body or the clauses of what starts or ends with a keyword.
            None if is_enclosed
                && (is_last_own
                    || word.joint > 0
                        && !has_ended
                        && !word.gap.starts_line
                        && text.is_own_keyword(joint.first, word.joint))
                && !is_after_terminator =>
            {
                Level::plain(deeper(start.depth).max(least))
            }
            None => aligned,
        }
    }

    fn is_operator(&self, at: usize) -> bool {
        let word = &self.text.words[at];
        let parent = self.text.branches[word.parent];
        let is_between_rules = || {
            self.text.words[parent.first].parent != word.parent && parent.first < at && at + 1 < parent.end
        };
        let ends_with_keyword = || self.text.is_own_keyword(parent.end - 1, word.parent);
        let is_terminator = || self.text.is_last_of_holder(at) && !matches!(self.text.word(at), ":" | ",");
        word.shape == Shape::Infix && !is_terminator()
            || word.shape == Shape::Keyword && is_between_rules() && !ends_with_keyword()
    }
}

fn deeper(depth: usize) -> usize {
    depth + usize::from(depth < DEEPEST)
}
