//! Lossless syntax trees.

use crate::span::Span;
use alloc::vec::Vec;
use core::{fmt, iter};

/// A syntax tree whose leaves spell the input exactly. `K` is the `Kind` enum of the generated parser.
///
/// The nodes lie in one vector, so a tree of any depth is safe to walk, print and drop.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input, K> {
    pub(crate) input: &'input str,
    /// In pre-order; the root comes first.
    pub(crate) entries: Vec<Entry<K>>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Entry<K> {
    pub(crate) kind: K,
    pub(crate) is_token: bool,
    pub(crate) span: Span,
    pub(crate) parent: usize,
    /// The index just past the last descendant.
    pub(crate) end: usize,
}

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input, K> {
    tree: &'tree Tree<'input, K>,
    index: usize,
}

impl<'input, K: Copy> Tree<'input, K> {
    /// The node of the entry rule. It spans the whole input.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, K> {
        Node { tree: self, index: 0 }
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 'input, K>> + Clone {
        self.root().descendants()
    }

    /// The leaves in order, skipped text included. Together they spell the input.
    pub fn tokens(&self) -> impl Iterator<Item = Node<'_, 'input, K>> + Clone {
        self.nodes().filter(|node| node.is_token())
    }
}

impl<'tree, 'input, K: Copy> Node<'tree, 'input, K> {
    fn entry(self) -> &'tree Entry<K> {
        &self.tree.entries[self.index]
    }

    /// Which rule or token this is.
    #[must_use]
    pub fn kind(self) -> K {
        self.entry().kind
    }

    /// Whether this is a leaf with text of its own. A rule that matched nothing is not.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.entry().is_token
    }

    /// From the first token to the last. Skipped text around a node belongs to an ancestor.
    #[must_use]
    pub fn span(self) -> Span {
        self.entry().span
    }

    /// The input that the span covers.
    #[must_use]
    pub fn text(self) -> &'input str {
        &self.tree.input[self.span().range()]
    }

    /// `None` for the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.entry().parent, ..self })
    }

    /// The rules and tokens directly within this node, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index: usize| (index < self.entry().end).then_some(Self { index, ..self });
        iter::successors(within(self.index + 1), move |child| within(child.entry().end))
    }

    /// This node and all within it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        (self.index..self.entry().end).map(move |index| Self { index, ..self })
    }
}

/// Two nodes are equal if they are the same node of the same tree.
impl<K> PartialEq for Node<'_, '_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<K> Eq for Node<'_, '_, K> {}

/// One line: the kind, the span and, for a token, the text.
impl<K: Copy + fmt::Debug> fmt::Debug for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.kind(), self.span().range())?;
        if self.is_token() { write!(f, " {:?}", self.text()) } else { Ok(()) }
    }
}

/// Displays as the indentation of a node at this depth.
pub struct Indent(pub usize);

impl fmt::Display for Indent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Deeper nodes show their depth as a number: indenting them further would make the output quadratic.
        const DEEPEST: usize = 64;
        write!(f, "{:1$}", "", 2 * self.0.min(DEEPEST))?;
        if self.0 > DEEPEST { write!(f, "[{}] ", self.0) } else { Ok(()) }
    }
}

/// An indented line for the node and for each within it.
impl<K: Copy + fmt::Debug> fmt::Display for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open: Vec<usize> = Vec::new();
        for node in self.descendants() {
            open.truncate(open.partition_point(|&end| end > node.index));
            writeln!(f, "{}{node:?}", Indent(open.len()))?;
            open.push(node.entry().end);
        }
        Ok(())
    }
}

impl<K: Copy + fmt::Debug> fmt::Display for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: Copy + fmt::Debug> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
