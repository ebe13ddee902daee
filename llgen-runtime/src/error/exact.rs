//! The questions about an error that only the `Follower` can answer.

use crate::error::{History, Scene, Unexpected, Vocabulary};
use crate::lex::{INVALID, SKIPPED};
use crate::parse::{Holds, Step};
use alloc::vec;

/// The table for the follower.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub(super) steps: &'a [Step],
    pub(super) predictions: &'a [u16],
    has_exact_notes: bool,
    has_ordered_choices: bool,
    /// These are pointers so that a parser without `Rules` does not link the follower.
    pub(super) allows: fn(&Vocabulary<'_>, &mut History, &mut dyn Iterator<Item = u16>, u16) -> Option<bool>,
    pub(super) make_exact: fn(&Vocabulary<'_>, &mut History, &mut Unexpected, &mut Scene<'_>, Holds<'_>),
}

impl<'a> Rules<'a> {
    /// The parser `has_exact_notes` if it looks at one token and has no predicates. It `has_ordered_choices` with
    /// predicates or `#[try]`, and may then refuse a token that the follower allows.
    pub const fn new(
        steps: &'a [Step],
        predictions: &'a [u16],
        has_exact_notes: bool,
        has_ordered_choices: bool,
    ) -> Self {
        Self { steps, predictions, has_exact_notes, has_ordered_choices, allows, make_exact }
    }
}

fn allows(
    vocabulary: &Vocabulary<'_>,
    history: &mut History,
    more: &mut dyn Iterator<Item = u16>,
    last: u16,
) -> Option<bool> {
    let (mut follower, table) = history.follower(vocabulary)?;
    more.for_each(|kind| follower.take(kind));
    follower.allows(&table, last)
}

/// Corrects the place of the error and what was expected. The parser's lookahead is shared by all the contexts of a
/// rule, so it can have passed a token, or expected one, that only another context has.
fn make_exact(
    vocabulary: &Vocabulary<'_>,
    history: &mut History,
    unexpected: &mut Unexpected,
    scene: &mut Scene<'_>,
    holds: Holds<'_>,
) {
    let Some(rules) = vocabulary.rules.filter(|rules| !rules.has_exact_notes) else { return };
    if unexpected.is_exact {
        return unexpected.expect_only(vocabulary.language, unexpected.tokens.clone());
    }
    let Some((mut follower, table)) = history.follower(vocabulary) else { return };
    let mut refused = None;
    for (at, &(kind, span)) in scene.recent.iter().enumerate() {
        if follower.allows(&table, kind) == Some(false) {
            refused = Some((at, (scene.found)(kind, span)));
            break;
        }
        follower.take(kind);
    }
    let found = refused.as_ref().map_or(unexpected.found.kind, |(_, found)| found.kind);
    // A predicate that refused this token has kept the parser from noting what its callers could take instead.
    let is_cut_short = follower.allows(&table, found) == Some(true)
        && follower.allows_if(&table, found, Some(holds)) == Some(false);
    let has_noted_all = refused.is_none() && !is_cut_short && !unexpected.ends_scan;
    let mut tokens = vec![false; unexpected.tokens.len()];
    for kind in 0..vocabulary.words.len() as u16 {
        let is_refused = rules.has_ordered_choices && has_noted_all && !unexpected.tokens[usize::from(kind)];
        if is_refused || [INVALID, SKIPPED, found].contains(&kind) {
            continue;
        }
        let Some(allows) = follower.allows_if(&table, kind, Some(holds)) else { return };
        tokens[usize::from(kind)] = allows;
    }
    if let Some((at, found)) = refused {
        scene.next =
            scene.recent.get(at + 1).copied().unwrap_or((unexpected.found.kind, unexpected.found.span));
        scene.recent.truncate(at);
        unexpected.found = found;
        unexpected.items.fill(false);
    }
    unexpected.expect_only(vocabulary.language, tokens);
}
