//! A candidate repair, and the heuristics that say whether it is plausible.
//!
//! A *trial* is a dry run of the input with one edit. Its *reach* is the index of the token at which it stopped. A
//! trial that stops soon after its edit was probably the wrong repair; one that parses several more tokens has probably
//! met a second, unrelated mistake.

use crate::v1::INVALID;
use crate::v1::recover::TokenShape;
use crate::v1::recover::dry_run::{Base, Config};
use crate::v1::recover::feed::Edit;
use crate::v1::recover::landmarks::Landmarks;
use alloc::vec::Vec;

/// The reach of an edit after which the whole input parses.
pub(super) const THE_END: usize = usize::MAX;
/// An edit is plausible if this many tokens parse after it. In some cases fewer are enough: see `is_plausible`.
pub(super) const PLAUSIBLE: usize = 3;
/// An edit is confirmed if this many tokens parse after it: see `is_confirmed`.
const CONFIRMED: usize = 8;
/// The most trials of equal reach that are kept for the tie-break.
const MOST_TIED: usize = 8;

#[derive(Clone)]
pub(super) struct Trial<'a> {
    pub(super) edit: Edit,
    pub(super) config: Config<'a>,
    /// Of two trials that get equally far, that with the lower rank is preferred.
    pub(super) rank: usize,
    /// The index of the first token that it has not parsed.
    pub(super) reach: usize,
    /// It was paused without an error, and so can be run further.
    pub(super) is_running: bool,
}

/// The plausible trials of one search.
#[derive(Default)]
pub(super) struct Field<'a> {
    /// Those with the greatest reach, by rank. No two have the same stack.
    pub(super) furthest: Vec<Trial<'a>>,
    /// Those that have not failed, by rank. No two have the same stack at the same token.
    pub(super) running: Vec<Trial<'a>>,
    /// The furthest index that a first round may run to. Later rounds are measured from it.
    pub(super) horizon: usize,
    count: usize,
}

impl<'a> Field<'a> {
    pub(super) fn next_rank(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    pub(super) fn reach(&self) -> Option<usize> {
        self.furthest.first().map(|first| first.reach)
    }

    /// Whether one trial has outrun all the others, so that it does not matter how far it gets.
    pub(super) fn has_winner(&self) -> bool {
        matches!((&self.running[..], &self.furthest[..]), ([running], [first, ..]) if running.rank == first.rank)
    }

    pub(super) fn offer(&mut self, trial: Trial<'a>) {
        let is_alike =
            |other: &Trial<'a>| other.reach == trial.reach && other.config.has_same_stack(&trial.config);
        if trial.is_running && !self.running.iter().any(is_alike) {
            self.running.push(trial.clone());
        }
        if Some(trial.reach) > self.reach() {
            self.furthest.clear();
        } else if Some(trial.reach) < self.reach() {
            return;
        }
        self.furthest.retain(|other| other.rank < trial.rank || other.rank > trial.rank && !is_alike(other));
        if !self.furthest.iter().any(is_alike) {
            self.furthest.insert(self.furthest.partition_point(|other| other.rank < trial.rank), trial);
            self.furthest.truncate(MOST_TIED);
        }
    }
}

/// Rates the trials for the error at token index `blamed`.
#[derive(Clone, Copy)]
pub(super) struct Heuristics<'a> {
    pub(super) base: Base<'a>,
    pub(super) landmarks: &'a Landmarks,
    pub(super) blamed: usize,
    /// The input is only a prefix, so to get to its end is to parse it.
    pub(super) is_prefix: bool,
    /// As `Driver::is_hasty`.
    pub(super) is_hasty: bool,
}

impl Heuristics<'_> {
    /// Whether the trial parsed enough tokens after its edit that whatever stopped it may be a separate mistake.
    pub(super) fn is_plausible(&self, trial: &Trial<'_>) -> bool {
        let from = self.first_passed(trial);
        let is_at_edge = [trial.config.began, trial.config.ended].contains(&trial.config.position);
        match trial.reach.saturating_sub(from) {
            0 => false,
            _ if self.leaves_own_bracket_open(trial) => false,
            _ if self.is_stopped_by_another_mistake(trial) => true,
            // The last token parsed is a keyword or punctuation, and a rule with `#[recover]` begins or ends after it.
            _ if is_at_edge && self.is_fixed(trial.reach - 1) => true,
            1 => false,
            // It parsed the last token of a line, and then the first token of such a rule on the next line.
            _ if self.starts_line(from + 1)
                && trial.config.position.checked_sub(1) == Some(trial.config.began) =>
            {
                true
            }
            // Keywords and punctuation are less likely than names to fit by chance.
            _ => (from..trial.reach).all(|index| self.is_fixed(index)),
        }
    }

    /// Whether a plausible trial parsed `CONFIRMED` tokens, or reached a new line. An edit that skips those tokens
    /// should then not win just because it gets further.
    pub(super) fn is_confirmed(&self, trial: &Trial<'_>) -> bool {
        let from = self.first_passed(trial);
        trial.reach >= from + CONFIRMED || (from + 1..=trial.reach).any(|index| self.starts_line(index))
    }

    /// How far a panic-mode edit may skip if it is to compete with this plausible trial: the last index at which it may
    /// resume parsing.
    pub(super) fn skip_limit(&self, trial: &Trial<'_>) -> usize {
        let after = self.first_passed(trial) + 1;
        let within_line = |most: usize| {
            (after..after + most).find(|&index| self.starts_line(index)).unwrap_or(after + most)
        };
        if self.is_confirmed(trial) {
            within_line(PLAUSIBLE).min(trial.reach)
        } else if self.is_stopped_by_another_mistake(trial) {
            self.terminator(trial).unwrap_or(trial.reach)
        } else {
            within_line(CONFIRMED).max(trial.reach)
        }
    }

    /// Whether a one-token edit inserts or deletes a bracket.
    pub(super) fn touches_bracket(&self, edit: Edit) -> bool {
        let is_bracket = |kind: u16| {
            matches!(
                self.base.grammar.shapes.get(usize::from(kind)),
                Some(TokenShape::Open(_) | TokenShape::Close(_))
            )
        };
        is_bracket(edit.insert) || edit.skip > 0 && is_bracket(self.base.tokens.kind(edit.at))
    }

    /// An inserted bracket that is never closed may get far only because it hides the line breaks.
    fn leaves_own_bracket_open(&self, trial: &Trial<'_>) -> bool {
        let (Base { grammar, tokens, .. }, edit) = (self.base, trial.edit);
        let mut open = 1;
        let closes = |index: usize| {
            match grammar.shapes[usize::from(tokens.kind(index))] {
                TokenShape::Open(_) => open += 1,
                TokenShape::Close(_) => open -= 1,
                TokenShape::Free | TokenShape::Fixed => {}
            }
            open == 0
        };
        let opens = matches!(grammar.shapes.get(usize::from(edit.insert)), Some(TokenShape::Open(_)));
        let has_failed = !trial.is_running && trial.reach != THE_END;
        tokens.relexes && opens && has_failed && !(edit.at + edit.skip..trial.reach).any(closes)
    }

    /// The trial must have parsed at least one token after its edit.
    fn is_stopped_by_another_mistake(&self, trial: &Trial<'_>) -> bool {
        trial.reach >= self.first_passed(trial) + PLAUSIBLE
            || self.base.tokens.kind(trial.reach) == INVALID
            || self.terminator(trial).is_some()
    }

    /// The index of a token such as `;` that ended a rule with `#[recover]`, if the trial also parsed the next token.
    fn terminator(&self, trial: &Trial<'_>) -> Option<usize> {
        (self.first_passed(trial)..trial.reach - 1)
            .find(|&index| self.is_fixed(index) && trial.config.ended == trial.edit.position(index + 1))
    }

    /// The index of the first token that counts in the trial's favour: not before the error, and after the edit.
    fn first_passed(&self, trial: &Trial<'_>) -> usize {
        self.blamed.max(trial.edit.at + trial.edit.skip)
    }

    pub(super) fn starts_line(&self, index: usize) -> bool {
        self.landmarks.starts_line(self.base, index)
    }

    fn is_fixed(&self, index: usize) -> bool {
        self.base.grammar.shapes[usize::from(self.base.tokens.kind(index))] != TokenShape::Free
    }
}
