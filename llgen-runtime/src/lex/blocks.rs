//! Indentation by Python's rules: a stack of the open blocks, with which each line is compared.

use alloc::vec::Vec;

const TAB: usize = 8;

/// The indentation of a line, measured twice. If two lines compare differently in the two measures, their order depends
/// on the width of a tab, which is an error.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Width {
    /// With a tab stop at every eighth column.
    columns: usize,
    characters: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Block {
    width: Width,
    /// A line that matched no block has been left in this one, and has given it its width.
    has_moved: bool,
    /// Then its columns before that, which are no error either.
    tolerated: Option<usize>,
    /// A repair has deleted its `INDENT` or made up its `DEDENT`, so it ends without a token.
    is_silent: bool,
    /// A repair has made it up. It has the width of the block around it until a deeper line comes.
    is_made_up: bool,
    /// See `Blocks::add_base`.
    is_base: bool,
}

pub(super) enum Change {
    Indent,
    Dedent,
    Fault(&'static str),
}

#[derive(Clone, Default)]
pub(super) struct Blocks {
    open: Vec<Block>,
    /// The line that has not been fitted into the blocks yet, and whether its tabs have been reported.
    line: Option<(Width, bool)>,
    /// The indentation of the last line that has begun, also within brackets.
    last_line: Width,
}

impl Width {
    /// `text` runs from the start of a line to its first token. Also tells whether all of it is indentation.
    fn of(text: &[u8]) -> (Self, bool) {
        let mut width = Self::default();
        for &byte in text {
            width = match byte {
                b' ' => Self { columns: width.columns + 1, characters: width.characters + 1 },
                b'\t' => Self { columns: (width.columns / TAB + 1) * TAB, characters: width.characters + 1 },
                b'\x0c' => Self::default(),
                _ => return (width, false),
            };
        }
        (width, true)
    }
}

/// The last line is left out, since it seldom matters and would keep recovery from seeing that two lexers agree.
impl PartialEq for Blocks {
    fn eq(&self, other: &Self) -> bool {
        self.open == other.open && self.line == other.line
    }
}

impl Blocks {
    /// `text` runs from the start of the line to its first token. Tells whether all of it is indentation.
    pub(super) fn start_line(&mut self, text: &[u8]) -> bool {
        let (width, is_blank) = Width::of(text);
        self.line = Some((width, false));
        self.last_line = width;
        is_blank
    }

    /// As `start_line`, within brackets.
    pub(super) fn continue_line(&mut self, text: &[u8]) {
        self.last_line = Width::of(text).0;
    }

    /// A pair of `blocks` opens within brackets. Its lines are compared with the one that it opens on.
    pub(super) fn add_base(&mut self) {
        self.open.push(Block { width: self.last_line, is_silent: true, is_base: true, ..Block::default() });
    }

    /// That pair closes. `size` is what it was before the pair opened.
    pub(super) fn remove_base(&mut self, size: usize) {
        if self.open.get(size).is_some_and(|block| block.is_base) {
            self.open.remove(size);
        }
    }

    /// The next change that the current line makes, until there is none.
    #[inline]
    pub(super) fn next_change(&mut self) -> Option<Change> {
        loop {
            let (width, is_reported) = self.line?;
            let top = self.open.last().copied().unwrap_or_default();
            let outer = self.open.iter().nth_back(1).map_or(0, |block| block.width.columns);
            let is_deeper = width.columns > top.width.columns;
            if top.tolerated == Some(width.columns) {
                self.line = None;
            } else if !is_deeper && (top.is_made_up || width.columns < top.width.columns) {
                if !top.is_made_up && width.columns > outer {
                    // The block moves to this line's column. One that is off already gives no second error.
                    let is_new = !top.is_silent && !top.has_moved;
                    self.open.pop();
                    let tolerated = is_new.then_some(top.width.columns);
                    self.open.push(Block { width, tolerated, has_moved: true, ..top });
                    self.line = None;
                    return is_new.then_some(Change::Fault("this line's indentation matches no open block"));
                }
                self.open.pop();
                if !top.is_silent {
                    return Some(Change::Dedent);
                }
            } else if !is_reported
                && width.characters.cmp(&top.width.characters) != width.columns.cmp(&top.width.columns)
            {
                self.line = Some((width, true));
                return Some(Change::Fault(
                    "this line's indentation mixes tabs and spaces so that it depends on the width of a tab",
                ));
            } else {
                self.line = None;
                if is_deeper {
                    self.open.pop_if(|block| block.is_made_up);
                    self.open.push(Block { width, ..Block::default() });
                    return (!top.is_made_up).then_some(Change::Indent);
                }
            }
        }
    }

    /// A line's indentation means nothing if a repair leaves the parser within it, or a comment has begun it.
    pub(super) fn forget_line(&mut self) {
        self.line = None;
    }

    /// How many `DEDENT`s are still to come.
    pub(super) fn depth(&self) -> usize {
        self.open.iter().filter(|block| !block.is_silent).count()
    }

    /// Makes up or silences blocks until `depth` is `wanted`, which is what the parser has open after a repair.
    pub(super) fn set_depth(&mut self, wanted: usize) {
        let depth = self.depth();
        for _ in depth..wanted {
            let width = self.open.last().map_or(Width::default(), |block| block.width);
            self.open.push(Block { width, is_made_up: true, ..Block::default() });
            self.line = None;
        }
        let closed = self.open.iter_mut().rev().filter(|block| !block.is_silent);
        closed.take(depth.saturating_sub(wanted)).for_each(|block| block.is_silent = true);
        self.open.retain(|block| !(block.is_silent && block.is_made_up));
    }

    pub(super) fn size(&self) -> usize {
        self.open.len()
    }
}
