//! Lossless syntax trees.
//!
//! `builder` records nodes from the parser's events, `layout` puts them in order over the leaves, and `elements` tells
//! which element of the grammar made each child.

mod builder;
mod elements;
mod layout;
#[warn(missing_docs)]
mod node;
mod read;

pub use self::builder::TreeOp;
pub(crate) use self::builder::{TreeBuilder, TreeWork};
pub use self::elements::{Alternative, Element, Nodes, Start, alternative, element};
pub use self::node::{Node, element_of};

use crate::recover::{Recovery, Stream};
use crate::text::Span;
use alloc::vec::Vec;
use core::fmt;

/// What a node is, in the numbers of the table. Generated code turns it into a `Kind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Rule(u16),
    Token(u16),
    /// The node around tokens that recovery skipped.
    Error,
}

/// A syntax tree whose leaves spell the input exactly. `K` is the `Kind` enum of the generated parser.
///
/// The nodes lie in two vectors, so a tree of any depth is safe to walk, print and drop.
#[derive(Clone)]
pub struct Tree<'input, K> {
    pub(crate) input: &'input str,
    /// The first only marks the start of the input, and is no part of the tree.
    pub(crate) leaves: Vec<Leaf>,
    /// The inner nodes in pre-order; the root comes first.
    pub(crate) branches: Vec<Branch>,
    /// The kind for each tag of a leaf, and of a branch. A tag past the end has the last kind.
    pub(crate) leaf_kinds: Vec<K>,
    pub(crate) branch_kinds: Vec<K>,
    /// The element that made each leaf, or `NONE`. It is empty if the grammar has no labels.
    pub(crate) leaf_elements: Vec<u16>,
    pub(crate) elements: &'static [Element<'static>],
}

/// A token or skipped text: its kind, and the offset of its end. It starts where the leaf before it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Leaf(u64);

impl Leaf {
    #[inline]
    pub(crate) fn new(kind: u16, end: usize) -> Self {
        Self((end as u64) << 16 | u64::from(kind))
    }

    #[inline]
    pub(crate) fn kind(self) -> u16 {
        self.0 as u16
    }

    #[inline]
    pub(crate) fn end(self) -> usize {
        (self.0 >> 16) as usize
    }
}

/// The span of the leaves from `start` to `end`.
#[inline]
pub(crate) fn span_of(leaves: &[Leaf], start: u32, end: u32) -> Span {
    Span { start: leaves[start as usize - 1].end(), end: leaves[end as usize - 1].end() }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Branch {
    pub(crate) tag: u16,
    /// The element that made it, or `NONE`.
    pub(crate) element: u16,
    /// Its leaves.
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// The number of branches in its subtree, itself included.
    pub(crate) size: u32,
    /// How many branches before it its parent is.
    pub(crate) parent_distance: u32,
}

impl<'input, K> Tree<'input, K> {
    pub(crate) fn new(
        grammar: &Recovery<'_>,
        input: &'input str,
        builder: TreeBuilder,
        mut stream: Stream<'_>,
        kind: impl Fn(Tag) -> K,
    ) -> Self {
        stream.last();
        let Stream { tokens, mut leaves, .. } = stream;
        // The last leaf is `END`.
        leaves.pop();
        leaves.shrink_to_fit();
        let (branches, leaf_elements) = layout::lay_out(&grammar.nodes, builder, &tokens, leaves.len());
        let leaf_kinds = (0..grammar.shapes.len() as u16).map(Tag::Token).map(&kind).collect();
        let last_tag = grammar.details.iter().map(|detail| detail.tree.last_tag()).max().unwrap_or(0);
        let branch_kinds = (0..=last_tag).map(Tag::Rule).chain([Tag::Error]).map(&kind).collect();
        Self { input, leaves, branches, leaf_kinds, branch_kinds, leaf_elements, elements: &[] }
    }
}

impl<'input, K: Copy> Tree<'input, K> {
    /// The node of the entry rule. It spans the whole input.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'input, K> {
        Node::branch(self, 0)
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 'input, K>> + Clone {
        self.root().descendants()
    }

    /// The leaves in order, skipped text included. Together they spell the input.
    pub fn tokens(&self) -> impl Iterator<Item = Node<'_, 'input, K>> + Clone {
        self.nodes().filter(|node| node.is_token())
    }

    /// The leaf that has the byte at `offset`, which may be skipped text. `None` at the end of the input.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Node<'_, 'input, K>> {
        Node::leaf(self, self.leaves.partition_point(|leaf| leaf.end() <= offset) as u32)
    }
}

/// Two trees are equal if they have the same input and the same nodes.
impl<K: PartialEq> PartialEq for Tree<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        let same_leaf = |(a, b): (&Leaf, &Leaf)| {
            a.end() == b.end() && kind(&self.leaf_kinds, a.kind()) == kind(&other.leaf_kinds, b.kind())
        };
        let same_branch = |(a, b): (&Branch, &Branch)| {
            (a.start, a.end, a.size) == (b.start, b.end, b.size)
                && kind(&self.branch_kinds, a.tag) == kind(&other.branch_kinds, b.tag)
        };
        (self.input, self.leaves.len(), self.branches.len())
            == (other.input, other.leaves.len(), other.branches.len())
            && self.leaves.iter().zip(&other.leaves).all(same_leaf)
            && self.branches.iter().zip(&other.branches).all(same_branch)
    }
}

impl<K: Eq> Eq for Tree<'_, K> {}

fn kind<K>(kinds: &[K], tag: u16) -> &K {
    &kinds[usize::from(tag).min(kinds.len() - 1)]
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
