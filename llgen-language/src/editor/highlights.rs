//! The colour of each token: by its element, else by the name that it is, else by its kind.

use crate::language::Parsed;
use crate::marks::Reader;
use crate::workspace::{File, Workspace};
use llgen_runtime::__private::tools::Tag;
use llgen_runtime::Span;
use std::cmp::Reverse;
use std::ops::Range;

impl Workspace {
    /// In order, each with one of `TOKEN_TYPES`. A range may cover several lines.
    pub(crate) fn highlights<'a>(
        &'a self,
        file: &'a File,
        parsed: &'a Parsed,
    ) -> Vec<(Range<usize>, &'a str)> {
        let description = self.description();
        let roles = self.resolve_all(file).filter_map(|(site, target)| {
            let namespace =
                target.namespace().or(description.mark(site.name().mark).namespaces.first().copied())?;
            Some((site.name().span, description.namespace(namespace).class.as_deref()?))
        });
        parsed.highlights_with(roles.collect())
    }
}

impl Parsed {
    fn highlights_with<'a>(&'a self, mut roles: Vec<(Span, &'a str)>) -> Vec<(Range<usize>, &'a str)> {
        let description = self.description();
        if description.marks.iter().any(|mark| mark.class.is_some()) {
            let mut reader = Reader::default();
            for node in self.nodes() {
                let items = reader.items(self, node).iter().rev();
                roles.extend(
                    items.filter_map(|item| Some((item.span, description.mark(item.mark).class.as_deref()?))),
                );
            }
        }
        // The innermost wins, and of two with one span the later.
        roles.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
        let mut roles = roles.into_iter().peekable();
        let mut open: Vec<(Span, &str)> = Vec::new();
        let mut highlights = Vec::new();
        for leaf in self.leaves() {
            let Tag::Token(kind) = leaf.kind() else { continue };
            let token = description.token(kind);
            let mut range = leaf.span().range();
            open.extend(std::iter::from_fn(|| roles.next_if(|(span, _)| span.start <= range.start)));
            while open.pop_if(|(span, _)| span.end <= range.start).is_some() {}
            let role = open.last().filter(|_| !token.is_skip).map(|&(_, class)| class);
            if token.is_skip {
                // One skip often takes both comments and white space.
                let text = self.text_of(leaf);
                range.start = range.end - text.trim_start().len();
                range.end = range.start + text.trim().len();
            }
            highlights.extend(
                role.or(token.class.as_deref()).filter(|_| !range.is_empty()).map(|class| (range, class)),
            );
        }
        highlights
    }
}
