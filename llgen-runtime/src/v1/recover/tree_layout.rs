//! Turns the recorded nodes into a `Tree`, in place.
//!
//! Read backwards, post-order visits a node before its children, and those from right to left. Writing each node when
//! the walk leaves it, also backwards, gives pre-order:
//!
//! ```text
//! post-order   a b P c R        read:    R c P b a
//! pre-order    R P a b c        written: c b a P R
//! ```

use crate::tree::{Branch, Tree};
use crate::v1::NONE;
use crate::v1::recover::edit_log::EditLog;
use crate::v1::recover::stream::{Lexed, Token};
use crate::v1::recover::tree_builder::{Label, TreeBuilder};
use alloc::vec::Vec;
use core::ops::Range;

/// `token_count` is the number of kinds of token, and `last_label` the highest label of a rule.
pub(super) fn finish<'input, K>(
    input: &'input str,
    (builder, repairs): (TreeBuilder, &EditLog),
    Lexed { tokens, mut leaves, .. }: Lexed,
    (token_count, last_label): (usize, u16),
    kind: impl Fn(Label) -> K,
) -> Tree<'input, K> {
    // The last leaf is `END`.
    leaves.pop();
    let mut branches = lay_out(builder, repairs, &tokens, leaves.len() as u32);
    leaves.shrink_to_fit();
    branches.shrink_to_fit();
    let leaf_kinds = (0..token_count as u16).map(|token| kind(Label::Token(token))).collect();
    let branch_kinds = (0..=last_label).map(Label::Rule).chain([Label::Error]).map(kind).collect();
    Tree { input, leaves, branches, leaf_kinds, branch_kinds }
}

/// The leaf that follows the token before `index`.
fn leaf_after(tokens: &[Token], index: usize) -> u32 {
    index.checked_sub(1).map_or(1, |last| tokens[last].leaf + 1)
}

/// A node that the walk is in.
#[derive(Clone, Copy)]
struct Open {
    branch: Branch,
    /// Its subtree was recorded from this index on.
    first: usize,
    /// `Layout::written` and the length of `Layout::front` when the walk entered it.
    written: usize,
    front: usize,
}

struct Layout {
    /// The recorded nodes at the start, and from `written` on the finished ones.
    nodes: Vec<Branch>,
    written: usize,
    /// The nodes for deleted tokens that are still to be written.
    errors: Vec<Branch>,
    /// Finished subtrees with `is_in_front`, in reverse. They are written when the walk leaves their parent.
    front: Vec<Branch>,
    /// The stack of `write_unrepaired`: each node that it is in, and the index of the first of its subtree.
    within: Vec<(Branch, usize)>,
}

fn lay_out(
    TreeBuilder { mut nodes, has_fronts, .. }: TreeBuilder,
    repairs: &EditLog,
    tokens: &[Token],
    leaf_count: u32,
) -> Vec<Branch> {
    let leaf_after = |index: usize| leaf_after(tokens, index).min(leaf_count);
    let deletions = repairs.0.iter().map(|repair| &repair.deleted).filter(|deleted| !deleted.is_empty());
    let errors: Vec<Branch> = deletions
        .map(|deleted| Branch {
            label: NONE,
            start: tokens[deleted.start].leaf,
            end: leaf_after(deleted.end),
            size: 1,
            ..Branch::default()
        })
        .collect();
    let mut read = nodes.len() - 1;
    nodes.resize(nodes.len() + errors.len(), Branch::default());
    assert!(u32::try_from(nodes.len()).is_ok(), "capacity overflow: more than 2^32 nodes");
    let (root, written) = (Branch { start: 1, end: leaf_count, ..nodes[read] }, nodes.len());
    let (mut layout, mut near) =
        (Layout { nodes, written, errors, front: Vec::new(), within: Vec::new() }, 0);
    let (mut current, mut outer) = (Open { branch: root, first: 0, written, front: 0 }, Vec::new());
    loop {
        while read <= current.first {
            layout.leave(&current, outer.last());
            let Some(parent) = outer.pop() else {
                layout.nodes.drain(..layout.written);
                return layout.nodes;
            };
            current = parent;
        }
        read -= 1;
        let (mut branch, parent) = (layout.nodes[read], &current.branch);
        let first = read + 1 - branch.size as usize;
        let counts = branch.start as usize..branch.end as usize;
        let Some(indices) = repairs.indices(counts.clone(), &mut near) else {
            read = first;
            continue;
        };
        // An empty node stands right after the token before it, as far as its parent reaches.
        branch.end = if branch.is_in_front {
            parent.start
        } else {
            leaf_after(indices.end).max(parent.start).min(parent.end)
        };
        branch.start =
            if indices.is_empty() { branch.end } else { tokens[indices.start].leaf.min(branch.end) };
        if !branch.is_in_front {
            layout.write_errors(branch.end.max(parent.start), parent);
        }
        if !has_fronts && repairs.end_before(counts.start, near) {
            layout.write_unrepaired(branch, first..read, tokens, indices.start.wrapping_sub(counts.start));
            read = first;
        } else {
            outer.push(current);
            current = Open { branch, first, written: layout.written, front: layout.front.len() };
        }
    }
}

impl Layout {
    #[inline]
    fn write(&mut self, branch: Branch) {
        self.written -= 1;
        self.nodes[self.written] = branch;
    }

    /// The fast path of `lay_out`, for a subtree that no repair touches: no node is added or dropped, so each keeps
    /// its size. `descendants` is their range in `nodes`, and `shift` turns a count into an index of `tokens`.
    fn write_unrepaired(&mut self, top: Branch, descendants: Range<usize>, tokens: &[Token], shift: usize) {
        let leaf = |count: u32| tokens[(count as usize).wrapping_add(shift)].leaf;
        let (nodes, mut written) = (self.nodes.as_mut_slice(), self.written);
        let (mut parent, mut first) = (top, descendants.start);
        for read in descendants.rev() {
            let mut branch = nodes[read];
            let own_first = read + 1 - branch.size as usize;
            (branch.start, branch.end) = if branch.start < branch.end {
                (leaf(branch.start), leaf(branch.end - 1) + 1)
            } else {
                let after = leaf_after(tokens, (branch.end as usize).wrapping_add(shift));
                let at = after.max(parent.start).min(parent.end);
                (at, at)
            };
            branch.parent_distance = (own_first + 1 - first) as u32;
            if own_first < read {
                self.within.push((parent, first));
                (parent, first) = (branch, own_first);
                continue;
            }
            written -= 1;
            nodes[written] = branch;
            while first == read {
                let Some(outer) = self.within.pop() else { break };
                written -= 1;
                nodes[written] = parent;
                (parent, first) = outer;
            }
        }
        self.written = written;
        self.write(top);
    }

    /// Writes the errors within `parent` that start at the leaf `from` or later.
    #[inline]
    fn write_errors(&mut self, from: u32, parent: &Branch) {
        while let Some(error) = self.errors.pop_if(|error| error.start >= from && error.end <= parent.end) {
            self.write(error);
        }
    }

    #[inline]
    fn leave(&mut self, open: &Open, parent: Option<&Open>) {
        self.write_errors(open.branch.start, &open.branch);
        for index in open.front..self.front.len() {
            self.write(self.front[index]);
        }
        self.front.truncate(open.front);
        self.write(Branch { size: (open.written + 1 - self.written) as u32, ..open.branch });
        let mut child = self.written + 1;
        while child < open.written {
            self.nodes[child].parent_distance = (child - self.written) as u32;
            child += self.nodes[child].size as usize;
        }
        if open.branch.is_in_front && parent.is_some() {
            self.front.extend(self.nodes[self.written..open.written].iter().rev());
            self.written = open.written;
        }
    }
}
