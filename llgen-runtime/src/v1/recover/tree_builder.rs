//! Records the nodes of the grammar as written, whatever was rewritten.
//!
//! Nodes are recorded in post-order as their rules end, each with a *mark* for its start and one for its end. A mark is
//! a count of the tokens that had been read, made-up ones too, and of the nodes that had been finished.
//! `tree_layout.rs` then puts them in pre-order, over the leaves that the lexer left.

use crate::tree::Branch;
use crate::v1::machine::{pop, top};
use alloc::vec::Vec;

/// An instruction that a step of the table runs to build the tree. Marks that a later step needs are kept on a stack.
/// Within a step they are in a scratch list: `Take`, `Copy`, `Start`, `End` and `Shift` append to it, and `Shift`,
/// `Node` and `Push` refer to marks by their index in it.
#[derive(Clone, Copy, Debug)]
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
    /// `(label, start, end)`: finishes a node.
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
pub(super) enum TreeWork {
    Nothing,
    /// Pushes a mark at the start of the next token.
    Open,
    /// Pushes a mark at the start of the step's own token.
    OpenBefore,
    /// Finishes a node with this label that holds only the step's token.
    Single(u16),
    /// Finishes a node with this label from the top mark, and pops that.
    Close(u16),
    /// The same, but it keeps the mark, as left recursion does.
    Wrap(u16),
    Other(&'static [TreeOp]),
}

impl TreeWork {
    /// The highest label of the nodes that it finishes, or 0.
    pub(super) fn last_label(self) -> u16 {
        let label = |op: &TreeOp| if let TreeOp::Node(label, ..) = *op { label } else { 0 };
        match self {
            Self::Nothing | Self::Open | Self::OpenBefore => 0,
            Self::Single(label) | Self::Close(label) | Self::Wrap(label) => label,
            Self::Other(ops) => ops.iter().map(label).max().unwrap_or(0),
        }
    }

    pub(super) const fn of(ops: &'static [TreeOp]) -> Self {
        match *ops {
            [] => Self::Nothing,
            [TreeOp::Start, TreeOp::Push(0)] => Self::Open,
            [TreeOp::Open] => Self::OpenBefore,
            [TreeOp::Open, TreeOp::Take(1), TreeOp::End, TreeOp::Node(label, 0, 1)] => Self::Single(label),
            [TreeOp::Take(1), TreeOp::End, TreeOp::Node(label, 0, 1)] => Self::Close(label),
            [TreeOp::Copy(0), TreeOp::End, TreeOp::Node(label, 0, 1)] => Self::Wrap(label),
            _ => Self::Other(ops),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Label {
    Rule(u16),
    Token(u16),
    /// The node around tokens that recovery skipped.
    Error,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    tokens: u32,
    nodes: u32,
}

#[derive(Default)]
pub(super) struct TreeBuilder {
    pub(super) marks: Vec<Mark>,
    list: Vec<Mark>,
    /// In post-order. `start` and `end` count tokens, as marks do.
    pub(super) nodes: Vec<Branch>,
    /// Whether any node `is_in_front`.
    pub(super) has_fronts: bool,
}

impl TreeBuilder {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), ..Self::default() }
    }

    /// `tokens` is how many have been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn apply(&mut self, work: &TreeWork, tokens: usize) {
        let tokens = tokens as u32;
        match *work {
            TreeWork::Nothing => {}
            TreeWork::Open => self.marks.push(self.mark(tokens)),
            TreeWork::OpenBefore => self.marks.push(self.mark(tokens - 1)),
            TreeWork::Single(label) => self.finish_node(label, self.mark(tokens - 1), tokens),
            TreeWork::Close(label) => {
                let start = pop(&mut self.marks);
                self.finish_node(label, start, tokens);
            }
            TreeWork::Wrap(label) => {
                let start = *top(&mut self.marks, 0);
                self.finish_node(label, start, tokens);
            }
            TreeWork::Other(ops) => self.run(ops, tokens),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mark(&self, tokens: u32) -> Mark {
        Mark { tokens, nodes: self.nodes.len() as u32 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish_node(&mut self, label: u16, start: Mark, end: u32) {
        let size = (self.nodes.len() as u32).wrapping_sub(start.nodes).wrapping_add(1);
        self.nodes.push(Branch { label, start: start.tokens, end, size, ..Branch::default() });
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
                TreeOp::Node(label, start, end) => self.finish_node(label, listed(start), listed(end).tokens),
                TreeOp::Front => (top(&mut self.nodes, 0).is_in_front, self.has_fronts) = (true, true),
                TreeOp::Push(mark) => self.marks.push(listed(mark)),
            }
        }
    }
}
