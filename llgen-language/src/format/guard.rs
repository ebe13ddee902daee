//! Checks that a printed text means what the original did, and finds the gap to blame if it does not.

use super::print::Printed;
use super::text::Text;
use crate::language::Parsed;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pin {
    /// The two words would run together.
    Spaced,
    AsWritten,
}

/// A pin holds for every gap between the same two kinds of token, so a long text needs no more attempts than a short one.
#[derive(Default)]
pub struct Pins(HashMap<(u16, u16), Pin>);

/// The first word of `text` at which `result` differs in its tokens, comments or tree.
pub fn difference(text: &Text, result: &Text, parsed: &Parsed, printed: &Printed) -> Option<usize> {
    let last = text.words.len() - 1;
    let is_same = |at: usize| {
        let summary = |text: &'_ Text| {
            text.words.get(at).map(|word| (word.kind, word.gap.layout, word.gap.comments_end))
        };
        let comments = || text.comments_before(at).iter().zip(result.comments_before(at));
        summary(text) == summary(result)
            && text.word(at) == result.word(at)
            && comments().all(|(old, new)| {
                old.0 == new.0 && text.source[old.1.range()] == result.source[new.1.range()]
            })
    };
    let in_tree = || {
        let (old, new) = text.branches.iter().zip(&result.branches).rfind(|(old, new)| old != new)?;
        Some(if old.first == new.first && old.tag == new.tag {
            old.end.min(new.end)
        } else {
            old.first.min(new.first)
        })
    };
    let at_error = || {
        parsed.errors.first().map(|error| printed.starts.partition_point(|&start| start < error.span().start))
    };
    (0..=last)
        .find(|&at| !is_same(at))
        .or_else(at_error)
        .or_else(in_tree)
        .or((parsed.is_guessed || text.branches.len() != result.branches.len()).then_some(0))
        .map(|at| at.min(last))
}

impl Pins {
    pub fn of(&self, text: &Text, at: usize) -> Option<Pin> {
        if self.0.is_empty() { None } else { self.0.get(&kinds(text, at)).copied() }
    }

    /// Pins the changed gap that is nearest to `word`. Tells whether there is one.
    pub fn blame(&mut self, text: &Text, printed: &Printed, word: usize) -> bool {
        let gaps = |at: usize| {
            let start = at
                .checked_sub(1)
                .map_or(text.gap(0).start, |before| printed.starts[before] + text.word(before).len());
            (&text.source[text.gap(at).range()], &printed.text[start..printed.starts[at]])
        };
        let count = text.words.len();
        let look = |gap: &str| (gap.is_empty(), gap.contains(['\r', '\n']));
        let near = [word + 1, word, word + 2].into_iter().filter(|&at| at < count);
        let likely = near.clone().find(|&at| look(gaps(at).0) != look(gaps(at).1));
        let mut all = [word].into_iter().chain(near).chain((0..word).rev()).chain(word..count);
        let Some(at) = likely.or_else(|| all.find(|&at| gaps(at).0 != gaps(at).1)) else { return false };
        let is_joined = gaps(at).1.is_empty() && self.of(text, at).is_none();
        self.0.insert(kinds(text, at), if is_joined { Pin::Spaced } else { Pin::AsWritten });
        true
    }
}

fn kinds(text: &Text, at: usize) -> (u16, u16) {
    (at.checked_sub(1).map_or(0, |before| text.words[before].kind), text.words[at].kind)
}
