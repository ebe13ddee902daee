//! The parts of a document that can be folded: nodes and tokens of several lines, and runs of comments.

use super::Document;
use crate::tools::interpret::Kind;
use llgen_runtime::Node;
use std::ops::Range;

pub struct Fold {
    /// It starts on an earlier line than it ends. No two start on one line.
    pub span: Range<usize>,
    pub is_comment: bool,
}

struct Folder<'a> {
    document: &'a Document<'a>,
    text: &'a str,
    /// The offset of each line break, and the width of each line's indentation.
    breaks: Vec<usize>,
    indents: Vec<usize>,
}

pub fn all(document: &Document<'_>) -> Vec<Fold> {
    let folder = Folder::new(document);
    let mut folds = folder.comments();
    let nodes = document.tree.nodes().filter(|&node| !document.is_trivia(node));
    folds.extend(nodes.filter_map(|node| Some(Fold { span: folder.hidden(node)?, is_comment: false })));
    folds.retain(|fold| folder.line(fold.span.start) < folder.line(fold.span.end));
    // The sort is stable, so the outermost stays.
    folds.sort_by_key(|fold| fold.span.start);
    folds.dedup_by_key(|fold| folder.line(fold.span.start));
    folds
}

impl<'a> Folder<'a> {
    fn new(document: &'a Document<'a>) -> Self {
        let text = document.tree.root().text();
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
        Self { document, text, breaks, indents }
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
        let skips = self.document.tree.tokens().filter(|&leaf| self.document.is_trivia(leaf));
        let mut folds: Vec<Fold> = Vec::new();
        for span in skips.filter_map(trimmed) {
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
    fn hidden(&self, node: Node<'_, '_, Kind>) -> Option<Range<usize>> {
        let whole = trimmed(node).filter(|span| self.line(span.start) < self.line(span.end))?;
        if node.is_token() {
            return Some(whole);
        }
        let parts =
            || node.children().filter(|&child| !self.document.is_trivia(child) && trimmed(child).is_some());
        let (first, last) = (parts().next()?, parts().last()?);
        if !first.is_token() && !last.is_token() || node.parent().is_none() && self.is_list(node.kind()) {
            return None;
        }
        let (start, end) = (trimmed(first)?.start, trimmed(last)?.end);
        let closer = self.document.tree.token_at(end - 1)?;
        let at = closer.span().start;
        let is_fixed = matches!(closer.kind(), Kind::Token(token) if self.document.grammar.tokens[token].text().is_some());
        // One that is indented further belongs to an inner node.
        let is_own = last.is_token() || self.indents[self.line(at)] <= self.indents[self.line(start)];
        Some(
            start..if is_fixed && is_own && self.starts_line(at) {
                self.text[..at].trim_end().len()
            } else {
                end
            },
        )
    }

    /// Whether the alternative may be a list: it starts or ends with anything but one token or rule.
    fn is_list(&self, kind: Kind) -> bool {
        let Kind::Rule(rule, alternative) = kind else { return true };
        let elements = &self.document.grammar.rules[rule].alternatives[alternative].elements;
        elements.first().into_iter().chain(elements.last()).any(|element| !element.children().is_empty())
    }
}

/// The node's place without the white space at its ends. `None` if nothing is left.
fn trimmed(node: Node<'_, '_, Kind>) -> Option<Range<usize>> {
    let (span, text) = (node.span(), node.text());
    Some(span.end - text.trim_start().len()..span.start + text.trim_end().len())
        .filter(|span| !span.is_empty())
}
