//! Turns the recorded nodes into the branches of a `Tree`, in place.
//!
//! Read backwards, post-order visits a node before its children, and those from right to left. Writing each node when
//! the walk leaves it, also backwards, gives pre-order:
//!
//! ```text
//! post-order   a b P c R        read:    R c P b a
//! pre-order    R P a b c        written: c b a P R
//! ```
//!
//! On the way, counts of tokens become leaves, and deleted tokens get a node. Hidden nodes are left out, and so are those
//! that have only made-up tokens.

use crate::parse::NONE;
use crate::recover::Token;
use crate::tree::builder::IN_FRONT;
use crate::tree::elements::Labeller;
use crate::tree::read::ReadTokens;
use crate::tree::{Branch, Nodes, TreeBuilder};
use alloc::vec::Vec;

/// A node that the walk is in.
#[derive(Clone, Copy)]
struct Open {
    branch: Branch,
    is_hidden: bool,
    is_in_front: bool,
    /// Its subtree was recorded from this index on.
    first: u32,
    /// `Layout::written` and the length of `Layout::front` when the walk entered it.
    written: u32,
    front: u32,
}

struct Layout {
    /// The recorded nodes at the start, and from `written` on the finished ones.
    nodes: Vec<Branch>,
    written: usize,
    /// The nodes for deleted tokens that are still to be written.
    errors: Vec<Branch>,
    /// Finished subtrees that belong before their siblings, in reverse. They are written when the walk leaves their parent.
    front: Vec<Branch>,
}

/// Also gives the element of each leaf.
pub(super) fn lay_out(
    grammar: &Nodes<'_>,
    builder: TreeBuilder,
    tokens: &[Token],
    leaf_count: usize,
) -> (Vec<Branch>, Vec<u16>) {
    let TreeBuilder { mut nodes, repairs, refusals, .. } = builder;
    let mut tokens = ReadTokens::new(tokens, &repairs);
    let mut labeller = Labeller::new(grammar, &refusals, leaf_count);
    let error = Branch { tag: NONE, element: NONE, size: 1, ..Branch::default() };
    let errors: Vec<Branch> =
        tokens.deletions().map(|leaves| Branch { start: leaves.start, end: leaves.end, ..error }).collect();
    let mut read = nodes.len() - 1;
    if let Some(alternative) = grammar.alternatives.get(usize::from(nodes[read].tag)) {
        labeller.label_children(alternative, &mut nodes, &mut tokens, NONE);
    }
    let root = Branch { start: 1, end: leaf_count as u32, ..nodes[read] };
    nodes.resize(nodes.len() + errors.len(), error);
    assert!(u32::try_from(nodes.len()).is_ok(), "capacity overflow: more than 2^32 nodes");

    let mut layout = Layout { written: nodes.len(), nodes, errors, front: Vec::new() };
    let mut current = Open {
        branch: root,
        is_hidden: false,
        is_in_front: false,
        first: 0,
        written: layout.written as u32,
        front: 0,
    };
    let mut outer = Vec::new();
    loop {
        while read <= current.first as usize {
            layout.leave(&current);
            let Some(parent) = outer.pop() else {
                layout.nodes.drain(..layout.written);
                layout.nodes.shrink_to_fit();
                return (layout.nodes, labeller.leaf_elements);
            };
            current = parent;
        }
        read -= 1;
        let recorded = layout.nodes[read];
        let first = read + 1 - recorded.size as usize;
        let Some(branch) = place(recorded, &current.branch, &mut tokens) else {
            read = first;
            continue;
        };
        let mut is_hidden = false;
        if let Some(alternative) = grammar.alternatives.get(usize::from(branch.tag)) {
            is_hidden = alternative.is_hidden;
            let inherited = if is_hidden { branch.element } else { NONE };
            labeller.label_children(alternative, &mut layout.nodes[first..=read], &mut tokens, inherited);
        }
        let is_in_front = recorded.start == IN_FRONT;
        if !is_in_front {
            layout.write_errors(branch.end, &current.branch);
        }
        let open = Open {
            branch,
            is_hidden,
            is_in_front,
            first: first as u32,
            written: layout.written as u32,
            front: layout.front.len() as u32,
        };
        if first == read {
            layout.leave(&open);
        } else {
            outer.push(core::mem::replace(&mut current, open));
        }
    }
}

/// The node with leaves instead of counts. `None` if it has only made-up tokens.
#[cfg_attr(not(debug_assertions), inline(always))]
fn place(recorded: Branch, parent: &Branch, tokens: &mut ReadTokens<'_>) -> Option<Branch> {
    if recorded.start == IN_FRONT {
        return Some(Branch { start: parent.start, end: parent.start, ..recorded });
    }
    // An empty node stands right after the token before it, as far as its parent reaches.
    let end =
        recorded.end.checked_sub(1).map_or(0, |last| tokens.get(last).end).max(parent.start).min(parent.end);
    if recorded.start >= recorded.end {
        return Some(Branch { start: end, end, ..recorded });
    }
    let first = tokens.get(recorded.start);
    (first.made_up_to < recorded.end).then_some(Branch { start: first.start.min(end), end, ..recorded })
}

impl Layout {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, branch: Branch) {
        self.written -= 1;
        self.nodes[self.written] = branch;
    }

    /// Writes the errors within `parent` that start at the leaf `from` or later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_errors(&mut self, from: u32, parent: &Branch) {
        while let Some(error) = self.errors.pop_if(|error| error.start >= from && error.end <= parent.end) {
            self.write(error);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave(&mut self, open: &Open) {
        let end = open.written as usize;
        self.write_errors(open.branch.start, &open.branch);
        if self.front.len() > open.front as usize {
            self.write_front(open.front as usize);
        }
        if !open.is_hidden {
            let mut child = self.written;
            self.write(Branch { size: (end + 1 - child) as u32, ..open.branch });
            while child < end {
                self.nodes[child].parent_distance = (child - self.written) as u32;
                child += self.nodes[child].size as usize;
            }
        }
        if open.is_in_front {
            self.front.extend(self.nodes[self.written..end].iter().rev());
            self.written = end;
        }
    }

    #[cold]
    fn write_front(&mut self, from: usize) {
        for branch in self.front.split_off(from) {
            self.write(branch);
        }
    }
}
