//! The editor's preview of conflicts nearly always agrees with the whole analysis.

use super::random::{self, Rng};
use super::{read, seeds};
use crate::front::grammar::LookaheadLimit;
use crate::support::diagnostic::Code;

#[test]
fn a_preview_is_seldom_wrong_and_misses_few_conflicts() {
    let (mut accepted, mut wrong, mut shown, mut missed) = (0, 0, 0, 0);
    for seed in seeds(0..200) {
        let rng = &mut Rng(seed);
        let random =
            if rng.one_in(2) { random::Grammar::random(seed) } else { random::Grammar::confusable(seed) };
        let attribute = rng.pick(&["", "", "#[try]", "#[prefer]"]);
        let text = random.marked_text(|| if rng.one_in(2) { attribute } else { "" });
        let limit = rng.pick(&[1, 2, 4, 4].map(LookaheadLimit::Tokens));
        let (limit, as_written) = (if rng.one_in(5) { LookaheadLimit::Any } else { limit }, rng.one_in(8));

        let (mut session, grammar) = read(&text, limit, as_written);
        session.preview(&grammar);
        let is_shown = session.report.has(Code::Conflict);
        let (mut session, grammar) = read(&text, limit, as_written);
        let mut has_conflict = false;
        session.verify_with(grammar, |_, _, rewritten, _| has_conflict = !rewritten.undecided.is_empty());
        wrong += usize::from(is_shown && !has_conflict);
        accepted += usize::from(!has_conflict);
        shown += usize::from(is_shown);
        missed += usize::from(has_conflict && !is_shown);
    }
    assert!(
        accepted > 30 && wrong * 50 <= accepted && missed * 20 <= shown,
        "{accepted} {wrong} {shown} {missed}"
    );
}
