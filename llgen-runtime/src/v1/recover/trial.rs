//! An edit that is being tried, and how far it is to be believed.

use crate::v1::INVALID;
use crate::v1::recover::TokenShape;
use crate::v1::recover::feed::Edit;
use crate::v1::recover::landmarks::Landmarks;
use crate::v1::recover::scout::{Ground, Trail};
use alloc::vec::Vec;

/// The reach of an edit after which the whole input parses.
pub(super) const THE_END: usize = usize::MAX;
/// The tokens that an edit has to get through to be believed, whatever they are.
const CONVINCING: usize = 3;
/// The tokens that an edit has to get through for them to be kept, even if skipping them would get further.
const SETTLED: usize = 8;
/// The most edits of equal reach that are told apart.
const MOST_RIVALS: usize = 8;

#[derive(Clone)]
pub(super) struct Trial {
    pub(super) edit: Edit,
    pub(super) trail: Trail,
    /// The index of the first token that it has not got through.
    pub(super) reach: usize,
    pub(super) is_running: bool,
}

/// The convincing trials that have got furthest, in order of preference. No two are in the same state.
#[derive(Default)]
pub(super) struct Leaders(pub(super) Vec<Trial>);

impl Leaders {
    pub(super) fn reach(&self) -> Option<usize> {
        self.0.first().map(|first| first.reach)
    }

    pub(super) fn offer(&mut self, trial: Trial) {
        if Some(trial.reach) > self.reach() {
            self.0.clear();
        }
        let is_rival = |other: &Trial| other.reach == trial.reach && !other.trail.joins(&trial.trail);
        if self.0.len() < MOST_RIVALS && self.0.iter().all(is_rival) {
            self.0.push(trial);
        }
    }
}

/// Weighs the trials for the error at index `blamed`.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub(super) ground: Ground<'a>,
    pub(super) landmarks: &'a Landmarks,
    pub(super) blamed: usize,
}

impl Judge<'_> {
    /// Whether the trial got far enough that whatever stopped it may be another mistake.
    pub(super) fn is_convincing(&self, trial: &Trial) -> bool {
        let from = self.first_passed(trial);
        let is_at_edge = [trial.trail.began, trial.trail.ended].contains(&trial.trail.position);
        match trial.reach.saturating_sub(from) {
            0 => false,
            _ if self.is_stopped_by_another_mistake(trial) => true,
            // Punctuation at the edge of a rule with `#[recover]`.
            _ if is_at_edge && self.is_fixed(trial.reach - 1) => true,
            1 => false,
            // The last token of one line, and the start of such a rule on the next.
            _ if self.landmarks.starts_line[from + 1]
                && trial.trail.position.checked_sub(1) == Some(trial.trail.began) =>
            {
                true
            }
            _ => (from..trial.reach).all(|index| self.is_fixed(index)),
        }
    }

    /// Whether a convincing trial got so far that the tokens it passed should not be skipped instead.
    pub(super) fn is_settled(&self, trial: &Trial) -> bool {
        let from = self.first_passed(trial);
        trial.reach >= from + SETTLED || self.landmarks.starts_line[from + 1..=trial.reach].contains(&true)
    }

    /// The last index at which an edit that skips may go on, given this convincing trial.
    pub(super) fn skip_limit(&self, trial: &Trial) -> usize {
        let after = self.first_passed(trial) + 1;
        let within_line = |most: usize| {
            after
                + self
                    .landmarks
                    .starts_line
                    .iter()
                    .skip(after)
                    .take(most)
                    .take_while(|&&starts| !starts)
                    .count()
        };
        if self.is_settled(trial) {
            within_line(CONVINCING).min(trial.reach)
        } else if self.is_stopped_by_another_mistake(trial) {
            self.terminator(trial).unwrap_or(trial.reach)
        } else {
            within_line(SETTLED).max(trial.reach)
        }
    }

    /// For a trial that has passed a token.
    fn is_stopped_by_another_mistake(&self, trial: &Trial) -> bool {
        trial.reach >= self.first_passed(trial) + CONVINCING
            || self.ground.kinds[trial.reach] == INVALID
            || self.terminator(trial).is_some()
    }

    /// The index of punctuation that ended a rule with `#[recover]`, if the trial got through the token after it too.
    fn terminator(&self, trial: &Trial) -> Option<usize> {
        (self.first_passed(trial)..trial.reach - 1)
            .find(|&index| self.is_fixed(index) && trial.trail.ended == trial.edit.position(index + 1))
    }

    fn first_passed(&self, trial: &Trial) -> usize {
        self.blamed.max(trial.edit.at + trial.edit.skip)
    }

    fn is_fixed(&self, index: usize) -> bool {
        self.ground.grammar.shapes[usize::from(self.ground.kinds[index])] != TokenShape::Free
    }
}
