//! The questions about an error that only the `Follower` can answer.

use crate::explain::{History, Scene};
use crate::follower::Holds;
use crate::v1::{INVALID, SKIPPED, Step, Unexpected};

/// The grammar as a table for the follower. `Test::Scan` stands for taking both ways.
#[derive(Clone, Copy)]
pub struct Rules {
    pub(super) steps: &'static [Step],
    pub(super) predictions: &'static [u16],
    has_exact_notes: bool,
    has_ordered_choices: bool,
    /// These are pointers so that a parser without `Rules` does not link the follower.
    pub(super) allows: fn(&mut History<'_>, &mut dyn Iterator<Item = u16>, u16) -> Option<bool>,
    pub(super) make_exact: fn(&mut History<'_>, &mut Unexpected, &mut Scene<'_>, Holds<'_>),
}

impl Rules {
    /// The parser `has_exact_notes` if it looks at one token and has no predicates. It `has_ordered_choices` with
    /// predicates or `#[try]`, and may then refuse a token that the follower allows.
    pub const fn new(
        steps: &'static [Step],
        predictions: &'static [u16],
        has_exact_notes: bool,
        has_ordered_choices: bool,
    ) -> Self {
        Self { steps, predictions, has_exact_notes, has_ordered_choices, allows, make_exact }
    }
}

fn allows(history: &mut History<'_>, more: &mut dyn Iterator<Item = u16>, last: u16) -> Option<bool> {
    let mut follower = history.follower()?;
    more.for_each(|kind| follower.take(kind));
    follower.allows(last)
}

/// Corrects the place of the error and what was expected. The parser's lookahead is shared by all the contexts of a
/// rule, so it can have passed a token, or expected one, that only another context has.
fn make_exact(
    history: &mut History<'_>,
    unexpected: &mut Unexpected,
    scene: &mut Scene<'_>,
    holds: Holds<'_>,
) {
    let Some(rules) = history.vocabulary.rules.filter(|rules| !rules.has_exact_notes) else { return };
    if unexpected.is_exact {
        return unexpected.expect_only(history.vocabulary.language, unexpected.tokens.clone());
    }
    let Some(mut follower) = history.follower() else { return };
    let mut refused = None;
    for (at, &(kind, span)) in scene.recent.iter().enumerate() {
        if follower.allows(kind) == Some(false) {
            refused = Some((at, (scene.found)(kind, span)));
            break;
        }
        follower.take(kind);
    }
    let (is_moved, found) =
        (refused.is_some(), refused.as_ref().map_or(unexpected.found.kind, |refused| refused.1.kind));
    // A predicate that refused this token has kept the parser from noting what its callers could take instead.
    let is_cut_short =
        follower.allows(found) == Some(true) && follower.allows_if(found, Some(holds)) == Some(false);
    let trusts_notes = rules.has_ordered_choices && !is_moved && !is_cut_short;
    let mut tokens = alloc::vec![false; unexpected.tokens.len()];
    for kind in
        (0..history.vocabulary.words.len() as u16).filter(|&kind| ![INVALID, SKIPPED, found].contains(&kind))
    {
        let is_refused = trusts_notes && !unexpected.tokens[usize::from(kind)];
        let Some(allows) = (if is_refused { Some(false) } else { follower.allows_if(kind, Some(holds)) })
        else {
            return;
        };
        tokens[usize::from(kind)] = allows;
    }
    if let Some((at, found)) = refused {
        scene.next =
            scene.recent.get(at + 1).copied().unwrap_or((unexpected.found.kind, unexpected.found.span));
        scene.recent.truncate(at);
        unexpected.found = found;
        unexpected.items.fill(false);
    }
    unexpected.expect_only(history.vocabulary.language, tokens);
}
