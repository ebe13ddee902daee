//! Puts a placeholder where a repair has only deleted tokens.

use super::{Entrant, Search};
use crate::lex::SKIPPED;
use crate::recover::EventKind;
use crate::recover::costs::{AFTER_PLACEHOLDER, MOST_WILDCARDS};
use crate::recover::edit::Edit;
use crate::recover::repair::Repair;
use alloc::vec::Vec;

impl<'input> Search<'_, 'input> {
    /// Improves an edit that only deletes. If a rule with `#[recover]` fits where the deleted tokens were, this inserts
    /// a made-up instance of it, so that its `#[recover]` value shows in the result where the bad text was.
    pub(super) fn with_placeholder(
        &mut self,
        Entrant { trial: deleting, made_up, .. }: Entrant<'input>,
        expected: &[u16],
    ) -> Repair {
        let deletion = deleting.edit;
        let horizon = deleting.stop.min(deletion.resume() + AFTER_PLACEHOLDER);
        for &insert in expected.iter().filter(|&&kind| kind > SKIPPED && made_up.is_empty()) {
            let endless = Edit { insert, wildcards: Edit::ENDLESS, ..deletion };
            let Some((end, wildcards)) = self.placeholder_end(endless, deletion.at + MOST_WILDCARDS) else {
                continue;
            };
            let edit = Edit { wildcards: end - deletion.at - 1, ..endless };
            let made_up = [&[insert], &wildcards[..edit.wildcards]].concat();
            let mut trial = self.track.trial(edit, &made_up, self.start_for(edit.at));
            self.track.advance(&mut trial, horizon);
            // With the real tokens after it, the rule may go on.
            if trial.stop >= horizon
                && self.placeholder_end(edit, end + 1).is_some_and(|(real_end, _)| real_end == end)
            {
                return Repair { edit, made_up };
            }
        }
        Repair { edit: deletion, made_up }
    }

    /// The end of the first rule with `#[recover]` that begins at the edit, if it has a token and ends before position
    /// `until`. Also gives the kinds that the wildcards stood for.
    fn placeholder_end(&mut self, edit: Edit, until: usize) -> Option<(usize, Vec<u16>)> {
        let mut machine = self.start_for(edit.at);
        let (events, wildcards) = self.track.with_run(edit, None, machine.position, |run| {
            run.forks = Some(Vec::new());
            run.log.has_values = true;
            run.is_logging = true;
            run.advance(&mut machine, until);
            (core::mem::take(&mut run.log.events), core::mem::take(&mut run.wildcards))
        });
        let begins = events
            .iter()
            .position(|event| event.kind == EventKind::Enter && event.position as usize == edit.at)?;
        let mut open = 0;
        let end = events[begins..].iter().find(|event| {
            open += isize::from(event.kind == EventKind::Enter) - isize::from(event.kind == EventKind::Leave);
            open == 0
        })?;
        Some((end.position as usize, wildcards)).filter(|&(end, _)| end > edit.at)
    }
}
