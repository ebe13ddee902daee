//! A place in a tree, and the ways to get from it to others.

use crate::parse::NONE;
use crate::text::Span;
use crate::tree::{Branch, Indent, Tree, kind, span_of};
use alloc::vec::Vec;
use core::{fmt, iter};

/// A rule or a token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input, K> {
    tree: &'tree Tree<'input, K>,
    /// A branch's own index, or that of a leaf's parent.
    branch: u32,
    /// A leaf's index, or 0 for a branch.
    leaf: u32,
    /// The first branch that comes after it in pre-order.
    next_branch: u32,
}

/// A place between two children of `parent`, by the leaf and the branch that come next.
#[derive(Clone, Copy)]
struct Gap {
    parent: u32,
    leaf: u32,
    branch: u32,
}

impl<'tree, 'input, K: Copy> Node<'tree, 'input, K> {
    pub(super) fn branch(tree: &'tree Tree<'input, K>, branch: u32) -> Self {
        Self { tree, branch, leaf: 0, next_branch: branch + 1 }
    }

    /// It has to search for the parent.
    pub(super) fn leaf(tree: &'tree Tree<'input, K>, leaf: u32) -> Option<Self> {
        if !(1..tree.leaves.len()).contains(&(leaf as usize)) {
            return None;
        }
        let next_branch = tree.branches.partition_point(|branch| branch.start <= leaf) as u32;
        let mut around = iter::successors(Some(Self::branch(tree, next_branch - 1)), |node| node.parent());
        Some(Self { leaf, next_branch, ..around.find(|node| node.entry().end > leaf)? })
    }

    fn entry(self) -> &'tree Branch {
        &self.tree.branches[self.branch as usize]
    }

    /// The range of its leaves.
    fn leaves(self) -> (u32, u32) {
        if self.is_token() { (self.leaf, self.leaf + 1) } else { (self.entry().start, self.entry().end) }
    }

    fn after(self) -> Option<Gap> {
        let branch = if self.is_token() { self.next_branch } else { self.branch + self.entry().size };
        Some(Gap { parent: self.parent()?.branch, leaf: self.leaves().1, branch })
    }

    fn child_at(self, Gap { parent, leaf, branch }: Gap) -> Option<Self> {
        let entry = &self.tree.branches[parent as usize];
        if branch < parent + entry.size && self.tree.branches[branch as usize].start <= leaf {
            return Some(Self::branch(self.tree, branch));
        }
        (leaf < entry.end).then_some(Self { tree: self.tree, branch: parent, leaf, next_branch: branch })
    }

    fn first_child(self) -> Option<Self> {
        let gap = Gap { parent: self.branch, leaf: self.entry().start, branch: self.next_branch };
        self.child_at(gap).filter(|_| !self.is_token())
    }

    /// Which rule or token this is.
    #[must_use]
    pub fn kind(self) -> K {
        match self.is_token() {
            true => *kind(&self.tree.leaf_kinds, self.tree.leaves[self.leaf as usize].kind()),
            false => *kind(&self.tree.branch_kinds, self.entry().tag),
        }
    }

    /// The label of the element that made this node: `name` for the token in `"let" name:NAME`.
    ///
    /// Each item of a list has the list's label, but the separators do not. A group gives its label to its nodes, other
    /// than literals that stand beside other elements. So does a `#[hidden]` rule, to those that have none of their own.
    #[must_use]
    pub fn label(self) -> Option<&'static str> {
        let element = self.tree.elements.get(usize::from(element_of(self)?))?;
        Some(element.label).filter(|label| !label.is_empty())
    }

    /// The first child with this [label](Self::label).
    #[must_use]
    pub fn child(self, label: &str) -> Option<Self> {
        self.children().find(|child| child.label() == Some(label))
    }

    /// Whether this is a leaf: a token or skipped text. A rule that matched nothing is not.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.leaf != 0
    }

    /// From the first token to the last. Skipped text around a node belongs to an ancestor.
    #[must_use]
    pub fn span(self) -> Span {
        let (start, end) = self.leaves();
        span_of(&self.tree.leaves, start, end)
    }

    /// The input that the span covers.
    #[must_use]
    pub fn text(self) -> &'input str {
        &self.tree.input[self.span().range()]
    }

    /// `None` for the root.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let distance = if self.is_token() { 0 } else { self.entry().parent_distance };
        (self.is_token() || self.branch > 0).then(|| Self::branch(self.tree, self.branch - distance))
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(self.parent(), |node| node.parent())
    }

    /// The rules and tokens directly within this node, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// This node and all within it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(Some(self), move |node| {
            node.first_child().or_else(|| {
                let outwards = iter::once(*node).chain(node.ancestors());
                outwards.take_while(|&around| around != self).find_map(Self::next_sibling)
            })
        })
    }

    /// The next child of its parent, which may be skipped text.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.child_at(self.after()?)
    }

    /// The previous child of its parent, which may be skipped text.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?;
        let start = self.leaves().0;
        let next_branch = if self.is_token() { self.next_branch } else { self.branch };
        // The branch just before is a sibling, or within one, unless it is the parent.
        let before = Some(Self::branch(self.tree, next_branch - 1)).filter(|&before| before != parent);
        let sibling =
            iter::successors(before, |node| node.parent()).find(|node| node.parent() == Some(parent));
        let leaf = (start > parent.entry().start).then(|| Self { leaf: start - 1, next_branch, ..parent });
        sibling.filter(|sibling| sibling.entry().end == start).or(leaf)
    }

    /// The first leaf after this node, wherever it is in the tree. It may be skipped text.
    #[must_use]
    pub fn next_token(self) -> Option<Self> {
        let sibling = self.next_sibling().filter(|sibling| sibling.is_token());
        sibling.or_else(|| Self::leaf(self.tree, self.leaves().1))
    }

    /// The last leaf before this node, wherever it is in the tree. It may be skipped text.
    #[must_use]
    pub fn previous_token(self) -> Option<Self> {
        Self::leaf(self.tree, self.leaves().0 - 1)
    }
}

/// The number of the element that made the node, if its alternative has `Alternative::first`.
pub fn element_of<K: Copy>(node: Node<'_, '_, K>) -> Option<u16> {
    let element = if node.is_token() {
        *node.tree.leaf_elements.get(node.leaf as usize)?
    } else {
        node.entry().element
    };
    Some(element).filter(|&element| element != NONE)
}

/// Two nodes are equal if they are the same node of the same tree.
impl<K> PartialEq for Node<'_, '_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && (self.branch, self.leaf) == (other.branch, other.leaf)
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

/// An indented line for the node and for each within it.
impl<K: Copy + fmt::Debug> fmt::Display for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open: Vec<Self> = Vec::new();
        for node in self.descendants() {
            while open.pop_if(|last| Some(*last) != node.parent()).is_some() {}
            writeln!(f, "{}{node:?}", Indent(open.len()))?;
            open.push(node);
        }
        Ok(())
    }
}
