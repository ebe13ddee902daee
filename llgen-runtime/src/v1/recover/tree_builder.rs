//! Builds the tree of the grammar as written, whatever was rewritten.
//!
//! Nodes are recorded in post-order as their rules end, each with a *mark* for its start and one for its end. A mark is
//! a position: how many tokens had been read and how many nodes finished. `finish` then writes the tree in pre-order,
//! and puts each token under its node by index.

use crate::span::Span;
use crate::tree::{Entry, Tree};
use crate::v1::SKIPPED;
use crate::v1::machine::top;
use crate::v1::recover::feed::Feed;
use crate::v1::recover::stream::{Lexed, Trivia};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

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
}

#[derive(Clone, Copy)]
pub enum Label {
    Rule(u16),
    Token(u16),
    /// The node around tokens that recovery skipped.
    Error,
}

#[derive(Clone, Copy)]
struct Mark {
    token: usize,
    nodes: usize,
    real_tokens: usize,
    made_up_tokens: usize,
}

struct Finished {
    label: u16,
    tokens: Range<usize>,
    /// The nodes from this one up to the node itself are its descendants.
    first_node: usize,
    /// It has only tokens that recovery made up.
    is_made_up: bool,
    is_in_front: bool,
}

#[derive(Default)]
pub(super) struct TreeBuilder {
    marks: Vec<Mark>,
    list: Vec<Mark>,
    nodes: Vec<Finished>,
    skipped: Vec<Range<usize>>,
    real_tokens: usize,
    made_up_tokens: usize,
}

impl TreeBuilder {
    pub(super) fn count(&mut self, is_real: bool) {
        *if is_real { &mut self.real_tokens } else { &mut self.made_up_tokens } += 1;
    }

    pub(super) fn skip(&mut self, tokens: Range<usize>) {
        match self.skipped.last_mut() {
            Some(last) if last.end >= tokens.start => last.end = last.end.max(tokens.end),
            _ => self.skipped.push(tokens),
        }
    }

    pub(super) fn apply<V: Default>(&mut self, ops: &[TreeOp], feed: &Feed<'_, V>) {
        self.list.clear();
        for &op in ops {
            let (real_tokens, made_up_tokens) = (self.real_tokens, self.made_up_tokens);
            let here = Mark { token: feed.read_to, nodes: self.nodes.len(), real_tokens, made_up_tokens };
            let listed = |index: u16| self.list[usize::from(index)];
            match op {
                TreeOp::Take(count) => {
                    self.list.extend(self.marks.drain(self.marks.len() - usize::from(count)..))
                }
                TreeOp::Copy(above) => self.list.push(*top(&mut self.marks, above.into())),
                TreeOp::Start => self.list.push(Mark { token: feed.index(), ..here }),
                TreeOp::End => self.list.push(here),
                TreeOp::Shift(mark, nodes) => {
                    self.list.push(Mark { nodes: listed(mark).nodes + usize::from(nodes), ..listed(mark) })
                }
                TreeOp::Node(label, start, end) => {
                    let (start, end) = (listed(start), listed(end));
                    let is_made_up =
                        start.real_tokens == end.real_tokens && start.made_up_tokens != end.made_up_tokens;
                    self.nodes.push(Finished {
                        label,
                        tokens: start.token..end.token,
                        first_node: start.nodes,
                        is_made_up,
                        is_in_front: false,
                    });
                }
                TreeOp::Front => {
                    let node = top(&mut self.nodes, 0);
                    node.is_in_front = true;
                    let first = node.first_node;
                    self.nodes[first..].iter_mut().for_each(|node| node.tokens = 0..0);
                }
                TreeOp::Push(mark) => self.marks.push(listed(mark)),
            }
        }
    }

    pub(super) fn finish<'input, V: Default, K>(
        self,
        feed: &Feed<'input, V>,
        kind: impl Fn(Label) -> K,
    ) -> Tree<'input, K> {
        feed.tokens.last();
        let (input, tokens) = (feed.tokens.input, &*feed.tokens.lexed.borrow());
        let (trivia, skipped) = (tokens.trivia.as_slice(), self.skipped.as_slice());
        let mut out =
            Flattener { tokens, kind, entries: Vec::new(), parent: 0, offset: 0, token: 0, trivia, skipped };
        let root = self.nodes.len() - 1;
        // `true` means to close the node.
        let mut work = vec![(root, false)];
        while let Some((index, closes)) = work.pop() {
            let node = &self.nodes[index];
            if closes {
                out.tokens_before(if index == root { usize::MAX } else { node.tokens.end });
                if index == root {
                    out.trivia_before(input.len());
                }
                out.close();
                continue;
            }
            if index != root && !node.tokens.is_empty() {
                out.tokens_before(node.tokens.start);
                out.trivia_before(tokens.spans[node.tokens.start].start);
            } else if index != root {
                out.tokens_before(node.tokens.end);
            }
            out.open(Label::Rule(node.label));
            work.push((index, true));
            let (children, mut after) = (work.len(), index);
            while after > node.first_node {
                work.extend((!self.nodes[after - 1].is_made_up).then_some((after - 1, false)));
                after = self.nodes[after - 1].first_node;
            }
            work[children..].sort_by_key(|&(child, _)| self.nodes[child].is_in_front);
        }
        Tree { input, entries: out.entries }
    }
}

/// Writes entries in pre-order. Every byte of the input goes into exactly one leaf, in order.
struct Flattener<'a, K, F> {
    tokens: &'a Lexed,
    kind: F,
    entries: Vec<Entry<K>>,
    parent: usize,
    /// The first byte and the first token that are not in a leaf yet.
    offset: usize,
    token: usize,
    trivia: &'a [Trivia],
    skipped: &'a [Range<usize>],
}

impl<K, F: Fn(Label) -> K> Flattener<'_, K, F> {
    fn open(&mut self, label: Label) {
        let (span, is_token) =
            (Span { start: self.offset, end: self.offset }, matches!(label, Label::Token(_)));
        self.entries.push(Entry { kind: (self.kind)(label), is_token, span, parent: self.parent, end: 0 });
        self.parent = self.entries.len() - 1;
    }

    fn close(&mut self) {
        let end = self.entries.len();
        let entry = &mut self.entries[self.parent];
        (entry.end, entry.span.end, self.parent) = (end, self.offset, entry.parent);
    }

    fn leaf(&mut self, token: u16, end: usize) {
        self.open(Label::Token(token));
        self.offset = end;
        self.close();
    }

    /// Writes the trivia up to `offset`. That includes a byte order mark, and the gaps between an `extern` lexer's
    /// tokens.
    fn trivia_before(&mut self, offset: usize) {
        while self.offset < offset {
            let (kind, end) = match self.trivia.split_first() {
                Some((piece, rest)) if piece.span.start <= self.offset => {
                    self.trivia = rest;
                    (piece.kind, piece.span.end)
                }
                next => (SKIPPED, next.map_or(offset, |(piece, _)| piece.span.start.min(offset))),
            };
            self.leaf(kind, end);
        }
    }

    fn tokens_before(&mut self, index: usize) {
        while self.token < index.min(self.tokens.kinds.len() - 1) {
            self.trivia_before(self.tokens.spans[self.token].start);
            match self.skipped.split_first() {
                Some((tokens, rest)) if tokens.start <= self.token => {
                    self.skipped = rest;
                    self.open(Label::Error);
                    (self.token..tokens.end).for_each(|_| self.next_token());
                    self.close();
                }
                _ => self.next_token(),
            }
        }
    }

    fn next_token(&mut self) {
        let span = self.tokens.spans[self.token];
        self.trivia_before(span.start);
        self.leaf(self.tokens.kinds[self.token], span.end);
        self.token += 1;
    }
}
