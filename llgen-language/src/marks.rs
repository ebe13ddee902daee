//! The text that each marked element has matched among a node's children.

use crate::description::{MarkId, Membership};
use crate::language::{Node, Parsed};
use llgen_runtime::__private::tools::{Tag, element_of};
use llgen_runtime::Span;

/// One match of a mark; for a list, one item.
#[derive(Clone, Copy)]
pub struct Item {
    pub mark: MarkId,
    pub span: Span,
    /// Without punctuation at its ends.
    pub name: Span,
    /// The item before it is of the same list.
    pub continues_list: bool,
}

/// A mark that the last child was within.
struct Open {
    mark: MarkId,
    /// The index of its latest item.
    item: usize,
    can_end: bool,
    has_name: bool,
    is_at_separator: bool,
}

/// Keeps its vectors from one node to the next.
#[derive(Default)]
pub struct Reader {
    items: Vec<Item>,
    open: Vec<Open>,
}

impl Reader {
    /// In the order of their starts. Of two that start together, the inner is first.
    pub fn items(&mut self, parsed: &Parsed, node: Node<'_>) -> &[Item] {
        self.items.clear();
        self.open.clear();
        if matches!(node.kind(), Tag::Rule(_)) {
            for (child, element) in node.children().filter_map(|child| Some((child, element_of(child)?))) {
                let memberships = parsed.description().memberships(element);
                self.open.retain(|open| memberships.iter().any(|each| each.mark == open.mark));
                for &membership in memberships.iter().filter(|_| !child.span().range().is_empty()) {
                    self.add(
                        child.span(),
                        membership,
                        parsed.description().mark(membership.mark).has_separators,
                    );
                }
            }
        }
        &self.items
    }

    fn add(&mut self, span: Span, Membership { mark, place }: Membership, has_separators: bool) {
        let open = self.open.iter_mut().find(|open| open.mark == mark);
        let Some(place) = place else {
            if let Some(open) = open {
                open.is_at_separator = true;
            }
            return;
        };
        let fresh = Open {
            mark,
            item: self.items.len(),
            can_end: place.can_end,
            has_name: !place.is_punctuation,
            is_at_separator: false,
        };
        let continues_list = match open {
            Some(open) if !(open.is_at_separator || open.can_end && place.can_start) => {
                let item = &mut self.items[open.item];
                item.span.end = span.end;
                match (place.is_punctuation, open.has_name) {
                    (true, true) => {}
                    (false, false) => item.name = span,
                    _ => item.name.end = span.end,
                }
                open.has_name |= !place.is_punctuation;
                open.can_end = place.can_end;
                return;
            }
            Some(open) => std::mem::replace(open, fresh).is_at_separator || !has_separators,
            None => {
                self.open.push(fresh);
                false
            }
        };
        self.items.push(Item { mark, span, name: span, continues_list });
    }
}
