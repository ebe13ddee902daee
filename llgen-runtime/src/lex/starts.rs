//! Which variants a character can begin. Most characters begin none, so that is worked out once for each.

use crate::lex::{Lexicon, Variant};
use core::cell::Cell;
use core::ops::Range;

/// For each ASCII character that has been seen, a range of `Lexicon::variants` outside which it begins none.
pub(super) struct Starts([Cell<Option<(u16, u16)>>; 128]);

impl Default for Starts {
    fn default() -> Self {
        Self([const { Cell::new(None) }; 128])
    }
}

impl Starts {
    /// The numbers of the variants that the character at `at` may begin.
    #[inline]
    pub(super) fn candidates(&self, lexicon: &Lexicon<'_>, input: &str, at: usize) -> Range<u16> {
        let known = input.as_bytes().get(at).and_then(|&byte| self.0.get(usize::from(byte)));
        let Some(known) = known else { return 0..lexicon.variants.len() as u16 };
        let (start, end) = known.get().unwrap_or_else(|| range(lexicon, input, at));
        known.set(Some((start, end)));
        start..end
    }
}

#[cold]
fn range(lexicon: &Lexicon<'_>, input: &str, at: usize) -> (u16, u16) {
    let is_begun = |variant: &Variant| begins(lexicon, variant, input, at);
    let first = lexicon.variants.iter().position(is_begun).unwrap_or(0);
    let end = lexicon.variants.iter().rposition(is_begun).map_or(0, |last| last + 1);
    (first as u16, end as u16)
}

#[inline]
pub(super) fn begins(lexicon: &Lexicon<'_>, variant: &Variant, input: &str, at: usize) -> bool {
    let automaton = &lexicon.variant_automaton;
    lexicon.tokens[usize::from(variant.kind)].reads_tag.is_some()
        || automaton.read(input, at).is_some_and(|(class, _)| automaton.step(variant.state, class) != 0)
}
