//! The parts of a document that can be folded: nodes and tokens of several lines, and runs of comments.

use crate::language::{Node, Parsed};
use llgen_runtime::__private::tools::Tag;
use std::ops::Range;

pub struct Fold {
    /// It starts on an earlier line than it ends. No two start on one line.
    pub span: Range<usize>,
    pub is_comment: bool,
}

struct Folder<'a> {
    parsed: &'a Parsed,
    text: &'a str,
    /// The offset of each line break, and the width of each line's indentation.
    breaks: Vec<usize>,
    indents: Vec<usize>,
}

impl Parsed {
    pub fn folds(&self) -> Vec<Fold> {
        let folder = Folder::new(self);
        let mut folds = folder.comments();
        let nodes = self.nodes().filter(|&node| !self.is_skip(node) && !self.is_hidden(node));
        folds.extend(nodes.filter_map(|node| Some(Fold { span: folder.folded(node)?, is_comment: false })));
        folds.retain(|fold| folder.line(fold.span.start) < folder.line(fold.span.end));
        // The sort is stable, so the outermost stays.
        folds.sort_by_key(|fold| fold.span.start);
        folds.dedup_by_key(|fold| folder.line(fold.span.start));
        folds
    }
}

impl<'a> Folder<'a> {
    fn new(parsed: &'a Parsed) -> Self {
        let text = &*parsed.text;
        let (mut breaks, mut indents, mut end) = (Vec::new(), Vec::new(), 0);
        for line in text.split(['\r', '\n']) {
            let follows_return = text[..end].ends_with('\r') && text[end..].starts_with('\n');
            end += line.len();
            if !follows_return {
                breaks.push(end);
                indents.push(line.len() - line.trim_start().len());
            }
            end += 1;
        }
        Self { parsed, text, breaks, indents }
    }

    fn line(&self, offset: usize) -> usize {
        self.breaks.partition_point(|&at| at < offset)
    }

    fn starts_line(&self, offset: usize) -> bool {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with(['\r', '\n'])
    }

    /// Comments that start neighbouring lines make one fold.
    fn comments(&self) -> Vec<Fold> {
        let skips = self.parsed.leaves().filter(|&leaf| self.parsed.is_skip(leaf));
        let mut folds: Vec<Fold> = Vec::new();
        for span in skips.filter_map(|leaf| self.trimmed(leaf)) {
            let goes_on = |last: &&mut Fold| {
                self.line(last.span.end) + 1 == self.line(span.start)
                    && self.text[last.span.end..span.start].trim_start().is_empty()
                    && self.starts_line(last.span.start)
            };
            match folds.last_mut().filter(goes_on) {
                Some(last) => last.span.end = span.end,
                None => folds.push(Fold { span, is_comment: true }),
            }
        }
        folds
    }

    /// What folding the node covers. A closer that starts its line stays visible.
    ///
    /// `None` for a mere list, which would hide all its items behind the first.
    fn folded(&self, node: Node<'_>) -> Option<Range<usize>> {
        let whole = self.trimmed(node).filter(|span| self.line(span.start) < self.line(span.end))?;
        if node.is_token() {
            return Some(whole);
        }
        let first = self.outer_part(node, |parts| parts.next())?;
        let last = self.outer_part(node, |parts| parts.last())?;
        if !first.is_token() && !last.is_token() || node.parent().is_none() && self.is_list(node.kind()) {
            return None;
        }
        let (start, end) = (self.trimmed(first)?.start, self.trimmed(last)?.end);
        let closer = self.parsed.leaf_at(end - 1)?;
        let at = closer.span().start;
        let is_fixed = matches!(closer.kind(), Tag::Token(token) if !self.parsed.description().token(token).text.is_empty());
        // One that is indented further belongs to an inner node.
        let is_own = last.is_token() || self.indents[self.line(at)] <= self.indents[self.line(start)];
        let stays_visible = is_fixed && is_own && self.starts_line(at);
        let end = if stays_visible { self.text[..at].trim_end().len() } else { end };
        Some(start..end)
    }

    /// The child that `choose` takes. A hidden rule stands for its own children.
    fn outer_part<'t>(
        &self,
        mut node: Node<'t>,
        choose: impl Fn(&mut dyn Iterator<Item = Node<'t>>) -> Option<Node<'t>>,
    ) -> Option<Node<'t>> {
        loop {
            node = choose(
                &mut node
                    .children()
                    .filter(|&child| !self.parsed.is_skip(child) && self.trimmed(child).is_some()),
            )?;
            if !self.parsed.is_hidden(node) {
                return Some(node);
            }
        }
    }

    fn is_list(&self, kind: Tag) -> bool {
        let Tag::Rule(tag) = kind else { return true };
        self.parsed.description().alternative(tag).is_list
    }

    /// The node's place without the white space at its ends. `None` if nothing is left.
    fn trimmed(&self, node: Node<'_>) -> Option<Range<usize>> {
        let span = node.span();
        let text = self.parsed.text_of(node);
        Some(span.end - text.trim_start().len()..span.start + text.trim_end().len())
            .filter(|span| !span.is_empty())
    }
}
