//! Editor features, as plain functions of a parsed text and an offset.

mod buffer;
mod draft;
mod folds;
mod highlights;
mod hover;
mod markup;
mod offers;
mod outline;

pub use buffer::{Buffer, Offer};
pub use draft::Draft;
pub use hover::hover;
pub use markup::Markup;
pub use offers::name_offers;
pub use outline::Symbol;

use crate::language::{Node, Parsed};
use std::ops::Range;

impl Parsed {
    /// The token at `offset` and the nodes around it, each larger than the one before.
    pub fn enclosing(&self, offset: usize) -> Vec<Range<usize>> {
        let is_blank = |&leaf: &Node<'_>| self.text_of(leaf).trim().is_empty();
        let near = [Some(offset), offset.checked_sub(1)].map(|at| self.leaf_at(at?));
        let leaf = near.iter().flatten().find(|leaf| !is_blank(leaf)).or(near.iter().flatten().next());
        let nodes = leaf
            .into_iter()
            .flat_map(|&leaf| [leaf].into_iter().filter(|leaf| !is_blank(leaf)).chain(leaf.ancestors()));
        let mut ranges: Vec<Range<usize>> =
            nodes.filter(|&node| !self.is_hidden(node)).map(|node| node.span().range()).collect();
        ranges.dedup();
        ranges
    }
}
