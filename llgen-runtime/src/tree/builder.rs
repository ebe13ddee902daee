//! Records the nodes of the grammar as written, whatever was rewritten.
//!
//! Nodes are recorded in post-order as their rules end, each with a *mark* for its start and one for its end. A mark is
//! a count of the tokens that had been read, made-up ones too, and of the nodes that had been finished.
//! `layout.rs` then puts them in pre-order, over the leaves that the lexer left.

use crate::parse::{NONE, pop, top};
use crate::recover::{Detail, Event, EventKind};
use crate::tree::Branch;
use crate::tree::read::Repair;
use alloc::vec::Vec;
use core::ops::Range;

/// The `start` of an empty node that belongs before its siblings.
pub(super) const IN_FRONT: u32 = u32::MAX;

/// An instruction that a step of the table runs to build the tree. Marks that a later step needs are kept on a stack.
/// Within a step they are in a scratch list: `Take`, `Copy`, `Start`, `End` and `Shift` append to it, and `Shift`,
/// `Node` and `Push` refer to marks by their index in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeOp {
    /// Moves this many marks from the stack to the list.
    Take(u16),
    /// Copies the mark that is this far below the top of the stack.
    Copy(u16),
    /// A mark at the start of the next token.
    Start,
    /// A mark at the end of the last token.
    End,
    /// `(mark, nodes)`: a copy of a mark, as if it had been taken after this many more nodes were finished.
    Shift(u16, u16),
    /// `(tag, start, end)`: finishes a node.
    Node(u16, u16, u16),
    /// Moves the last node, which is empty, in front of its siblings.
    Front,
    /// Pushes a mark from the list onto the stack.
    Push(u16),
    /// Pushes a mark at the start of the step's own token onto the stack.
    Open,
}

/// What a step does for the tree. The common sequences of instructions are recognised when the parser is compiled.
#[derive(Clone, Copy)]
pub(crate) enum TreeWork<'a> {
    Nothing,
    /// Pushes a mark at the start of the next token.
    Open,
    /// Pushes a mark at the start of the step's own token.
    OpenBefore,
    /// Finishes a node with this tag that holds only the step's token.
    Single(u16),
    /// Finishes a node with this tag from the top mark, and pops that.
    Close(u16),
    /// The same, but it keeps the mark, as left recursion does.
    Wrap(u16),
    Other(&'a [TreeOp]),
}

impl<'a> TreeWork<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_some(&self) -> bool {
        !matches!(self, Self::Nothing)
    }

    /// The highest tag of the nodes that it finishes, or 0.
    pub(super) fn last_tag(self) -> u16 {
        let tag = |op: &TreeOp| if let TreeOp::Node(tag, ..) = *op { tag } else { 0 };
        match self {
            Self::Nothing | Self::Open | Self::OpenBefore => 0,
            Self::Single(tag) | Self::Close(tag) | Self::Wrap(tag) => tag,
            Self::Other(ops) => ops.iter().map(tag).max().unwrap_or(0),
        }
    }

    pub(crate) const fn of(ops: &'a [TreeOp]) -> Self {
        match *ops {
            [] => Self::Nothing,
            [TreeOp::Start, TreeOp::Push(0)] => Self::Open,
            [TreeOp::Open] => Self::OpenBefore,
            [TreeOp::Open, TreeOp::Take(1), TreeOp::End, TreeOp::Node(tag, 0, 1)] => Self::Single(tag),
            [TreeOp::Take(1), TreeOp::End, TreeOp::Node(tag, 0, 1)] => Self::Close(tag),
            [TreeOp::Copy(0), TreeOp::End, TreeOp::Node(tag, 0, 1)] => Self::Wrap(tag),
            _ => Self::Other(ops),
        }
    }
}

#[derive(Clone, Copy)]
struct Mark {
    tokens: u32,
    nodes: u32,
}

#[derive(Default)]
pub(crate) struct TreeBuilder {
    marks: Vec<Mark>,
    list: Vec<Mark>,
    /// In post-order. `start` and `end` count tokens, as marks do.
    pub(crate) nodes: Vec<Branch>,
    /// In order. No two touch.
    pub(super) repairs: Vec<Repair>,
    /// Added (wrapping) to a position, it gives the count of tokens read.
    shift: u32,
    /// Each predicate that did not hold, after the count of tokens at which it was asked.
    pub(super) refusals: Vec<(u32, u16)>,
}

impl TreeBuilder {
    pub(crate) fn replay(&mut self, details: &[Detail<'_>], events: &[Event]) {
        for event in events.iter().filter(|event| event.kind == EventKind::Step) {
            self.apply(&details[usize::from(event.step)].tree, event.position.wrapping_add(self.shift));
        }
    }

    /// The events so far have read `made_up` instead of the tokens at these indices. In later ones, positions are indices.
    pub(crate) fn repair(&mut self, deleted: Range<usize>, made_up: &[u16]) {
        let count = (deleted.start as u32).wrapping_add(self.shift);
        self.shift = self.shift.wrapping_add(made_up.len() as u32).wrapping_sub(deleted.len() as u32);
        match self.repairs.last_mut().filter(|last| last.deleted.end == deleted.start) {
            Some(last) => {
                last.deleted.end = deleted.end;
                last.made_up.extend(made_up);
            }
            None => self.repairs.push(Repair { count, deleted, made_up: made_up.to_vec() }),
        }
    }

    pub(crate) fn refuse(&mut self, predicate: u16, position: usize) {
        self.refusals.push(((position as u32).wrapping_add(self.shift), predicate));
    }

    /// `tokens` is how many have been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply(&mut self, work: &TreeWork<'_>, tokens: u32) {
        match *work {
            TreeWork::Nothing => {}
            TreeWork::Open => self.marks.push(self.mark(tokens)),
            TreeWork::OpenBefore => self.marks.push(self.mark(tokens - 1)),
            TreeWork::Single(tag) => self.finish_node(tag, self.mark(tokens - 1), tokens),
            TreeWork::Close(tag) => {
                let start = pop(&mut self.marks);
                self.finish_node(tag, start, tokens);
            }
            TreeWork::Wrap(tag) => {
                let start = *top(&mut self.marks, 0);
                self.finish_node(tag, start, tokens);
            }
            TreeWork::Other(ops) => self.run(ops, tokens),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark(&self, tokens: u32) -> Mark {
        Mark { tokens, nodes: self.nodes.len() as u32 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_node(&mut self, tag: u16, start: Mark, end: u32) {
        let size = (self.nodes.len() as u32).wrapping_sub(start.nodes).wrapping_add(1);
        self.nodes.push(Branch { tag, start: start.tokens, end, size, element: NONE, parent_distance: 0 });
    }

    #[inline(never)]
    fn run(&mut self, ops: &[TreeOp], tokens: u32) {
        self.list.clear();
        for &op in ops {
            let listed = |index: u16| self.list[usize::from(index)];
            match op {
                TreeOp::Take(count) => {
                    self.list.extend(self.marks.drain(self.marks.len() - usize::from(count)..))
                }
                TreeOp::Copy(above) => self.list.push(*top(&mut self.marks, above.into())),
                TreeOp::Start | TreeOp::End => self.list.push(self.mark(tokens)),
                TreeOp::Open => self.marks.push(self.mark(tokens - 1)),
                TreeOp::Shift(mark, nodes) => {
                    self.list.push(Mark { nodes: listed(mark).nodes + u32::from(nodes), ..listed(mark) })
                }
                TreeOp::Node(tag, start, end) => self.finish_node(tag, listed(start), listed(end).tokens),
                TreeOp::Front => top(&mut self.nodes, 0).start = IN_FRONT,
                TreeOp::Push(mark) => self.marks.push(listed(mark)),
            }
        }
    }
}
