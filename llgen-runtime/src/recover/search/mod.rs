//! The search for the edit that lets parsing get furthest.
//!
//! Each candidate gets a trial. With `file = setting*; setting = NAME "=" NUMBER ";";`:
//!
//! ```text
//! a = 1 b ; c = 2 ;                           the error is at `b`, where `;` was expected
//!
//! insert `;`     a = 1 ; b ; c = 2 ;          fails at the `;` after `b`: too soon to be plausible
//! delete `b`     a = 1 ; c = 2 ;              parses to the end, so the search stops here
//! ```
//!
//! One error is reported. If `setting` has `#[recover]`, the first one gets that value and `c = 2 ;` its usual one.
//!
//! Candidates are entered in this order, and a later one wins only if it gets strictly further:
//!
//! 1. With modes: end a string that runs past its line, within that line.
//! 2. Insert, delete or replace one token at the error.
//! 3. Panic mode: skip tokens, end open rules with wildcards, or both.
//! 4. Insert, delete or replace one token before the error, the nearest first.
//!
//! Once a trial that gets far leaves all brackets paired, those that do not are out: see `balance.rs`.
//!
//! Trials run in rounds, each to a later offset. One that gets there with the same stack as an earlier one drops out,
//! since it would only do the same. The others race on, for an edit that leaves a bracket open can get far before it
//! fails. If the best all stop at the same later mistake, the tie goes to the one that gets furthest once that mistake is
//! repaired too.

mod candidates;
mod placeholder;

use crate::recover::costs::{
    FIRST_ROUND, FOR_ANY_EDIT, FOR_RIVALS, FOR_THE_BEST_EDIT, MOST_TIED, SECOND_WINDOW,
};
use crate::recover::edit::Edit;
use crate::recover::machine::{Halt, Machine};
use crate::recover::repair::Repair;
use crate::recover::trial::{State, Track, Trial};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A trial in the race.
struct Entrant<'input> {
    trial: Trial<'input>,
    made_up: Vec<u16>,
    /// How many bytes after the error its next round ends.
    round: usize,
}

pub(super) struct Search<'a, 'input> {
    track: Track<'a, 'input>,
    /// The machine before each token without an edit, from the first that an edit may change.
    before: Vec<Machine>,
    /// The position at which it fails.
    stop: usize,
    /// The plausible trials, in the order of their entry.
    entrants: Vec<Entrant<'input>>,
    /// The machines of the entrants at the end of each round, with the offset of their next token.
    visited: Vec<(usize, Machine)>,
    /// Once there is an entrant, no more are sought when the work has got to this.
    enough_work: usize,
    /// A trusted entrant balances the brackets, so its rivals have to as well.
    needs_balance: bool,
}

impl<'a, 'input> Search<'a, 'input> {
    /// `machine` fails at position `stop`.
    pub(super) fn new(mut track: Track<'a, 'input>, mut machine: Machine, stop: usize) -> Self {
        let first = machine.position;
        let mut before = vec![machine.clone()];
        track.with_run(Edit::NONE, None, first, |run| {
            while machine.position < stop && run.advance(&mut machine, first + before.len()) == Halt::Paused {
                before.push(machine.clone());
            }
        });
        // Later states of the lexer are then only a few tokens away.
        if let Some(lexer) = &mut track.tokens.lexer {
            lexer.state_before(track.tokens.input, first, &mut track.workspace.work);
        }
        Self {
            track,
            before,
            stop,
            entrants: Vec::new(),
            visited: Vec::new(),
            enough_work: FOR_THE_BEST_EDIT.up_to(stop),
            needs_balance: false,
        }
    }

    /// `expected` are the tokens that could have come instead of the blamed one.
    pub(super) fn best_repair(mut self, expected: &[u16]) -> Repair {
        self.enter_cuts();
        self.enter_single_edits(self.track.blamed, expected);
        if self.entrants.iter().any(|entrant| entrant.trial.is_trusted()) {
            self.enough_work = self.enough_work.min(self.track.workspace.work + FOR_RIVALS);
        }
        // If brackets are no part of the mistake either, skipping more could only hide a second one.
        if !(self.needs_balance && self.track.is_balanced(Edit::NONE, &[])) {
            self.enter_panic_edits();
        }
        self.enter_single_edits_before(self.track.blamed.min(self.stop + self.track.grammar.lookahead));
        self.race(Self::has_winner);
        match self.break_tie() {
            Some(Entrant { trial, made_up, .. }) if self.track.grammar.keeps_repaired => {
                Repair { edit: trial.edit, made_up }
            }
            Some(winner) => self.with_placeholder(winner, expected),
            None => Edit::give_up(self.stop, self.track.tokens).into(),
        }
    }

    /// Whether no more candidates are wanted.
    fn is_settled(&self) -> bool {
        let work = self.track.workspace.work;
        let is_perfect = |trial: &Trial<'_>| trial.state == State::Accepted && trial.keeps_nesting;
        match self.entrants.last() {
            Some(last) => is_perfect(&last.trial) || work >= self.enough_work,
            None => work >= FOR_ANY_EDIT.up_to(self.stop),
        }
    }

    fn can_afford_the_best(&self) -> bool {
        self.track.workspace.work < FOR_THE_BEST_EDIT.up_to(self.stop)
    }

    /// The position in `entrants` of the first with the greatest reach.
    fn leader(&self) -> Option<usize> {
        (0..self.entrants.len()).min_by_key(|&at| Reverse(self.entrants[at].trial.reach()))
    }

    /// The latest machine whose lookahead and scans have not seen the token at `at`.
    fn start_for(&self, at: usize) -> Machine {
        let lookahead = self.track.grammar.lookahead;
        let is_unaffected = |machine: &Machine| {
            machine.position + lookahead <= at + 1
                && (machine.scanned_to == 0 || machine.scanned_to + lookahead <= at)
        };
        self.before[self.before.partition_point(is_unaffected).max(1) - 1].clone()
    }

    /// Runs a trial until it fails or is trusted, and keeps it if it is plausible. Gives `false` if it cannot even
    /// parse the first token after its edit.
    fn enter(&mut self, edit: Edit, made_up: &[u16]) -> bool {
        if self.needs_balance && !self.track.is_balanced(edit, made_up) {
            return true;
        }
        let mut trial = self.track.trial(edit, made_up, self.start_for(edit.at));
        self.track.advance(&mut trial, edit.resume() + 1);
        if trial.state == State::Failed && trial.stop <= edit.resume() {
            return false;
        }
        if self.is_futile(&trial) {
            return true;
        }
        self.track.align(&mut trial);
        let visited = self.visited.len();
        let mut entrant = Entrant { trial, made_up: Vec::new(), round: FIRST_ROUND };
        while entrant.trial.state == State::Running && !entrant.trial.is_trusted() {
            if !self.run_round(&mut entrant) {
                return true;
            }
        }
        if entrant.trial.state == State::Failed && !self.track.evidence(&mut entrant.trial).is_plausible() {
            self.visited.truncate(visited);
            return true;
        }
        if !self.needs_balance && entrant.trial.is_trusted() && self.track.is_balanced(edit, made_up) {
            self.needs_balance = true;
            self.entrants.retain(|rival| self.track.is_balanced(rival.trial.edit, &rival.made_up));
        }
        self.entrants.push(Entrant { made_up: made_up.to_vec(), ..entrant });
        true
    }

    /// Whether a trial of an edit before the error is back where the parser was without it, and so will meet that error.
    fn is_futile(&self, trial: &Trial<'input>) -> bool {
        let unedited = trial.stop.checked_sub(self.before[0].position).and_then(|at| self.before.get(at));
        let has_same_future = trial.state == State::Running && trial.keeps_nesting && trial.stop < self.stop;
        let has_not_scanned = trial.machine.scanned_to <= trial.machine.position;
        has_same_future
            && has_not_scanned
            && unedited.is_some_and(|machine| machine.has_same_stack(&trial.machine))
    }

    /// Gives `false` if the entrant drops out.
    fn run_round(&mut self, Entrant { trial, round, .. }: &mut Entrant<'input>) -> bool {
        let end = self.track.tokens.span(self.track.blamed).start.saturating_add(*round);
        *round = round.saturating_mul(4);
        let index = trial.relexed.as_mut().unwrap_or(self.track.tokens).index_at(end);
        if index <= trial.stop {
            return true;
        }
        self.track.advance(trial, index);
        if trial.state != State::Running {
            return true;
        }
        let offset = trial.relexed.as_mut().unwrap_or(self.track.tokens).span(trial.stop).start;
        let is_new = |(at, other): &(usize, Machine)| *at != offset || !other.has_same_stack(&trial.machine);
        if !self.visited.iter().all(is_new) {
            return false;
        }
        self.visited.push((offset, trial.machine.clone()));
        true
    }

    /// Runs rounds until no entrant is running, or the race `is_decided`.
    fn race(&mut self, is_decided: fn(&Self) -> bool) {
        while !is_decided(self) && self.can_afford_the_best() {
            let running = self.entrants.iter().filter(|entrant| entrant.trial.state == State::Running);
            let Some(round) = running.map(|entrant| entrant.round).min() else { return };
            for mut entrant in core::mem::take(&mut self.entrants) {
                let is_due = entrant.trial.state == State::Running && entrant.round == round;
                if is_due && !self.run_round(&mut entrant) {
                    continue;
                }
                let is_perfect = entrant.trial.state == State::Accepted && entrant.trial.keeps_nesting;
                self.entrants.push(entrant);
                if is_perfect {
                    break;
                }
            }
        }
    }

    /// Whether one trial has outrun all the others, so that it does not matter how far it gets.
    fn has_winner(&self) -> bool {
        let running = (0..self.entrants.len()).filter(|&at| self.entrants[at].trial.state == State::Running);
        running.eq(self.leader())
    }

    /// The winner. Simply taking the first of those that stop at the same later mistake could leave a block open, which
    /// would cause a spurious error much later.
    fn break_tie(&mut self) -> Option<Entrant<'input>> {
        let reach = self.entrants[self.leader()?].trial.reach();
        let mut tied: Vec<Entrant<'input>> = Vec::new();
        for entrant in core::mem::take(&mut self.entrants) {
            let is_new = tied.iter().all(|other| !other.trial.machine.has_same_stack(&entrant.trial.machine));
            if entrant.trial.reach() == reach && is_new && tied.len() < MOST_TIED {
                tied.push(entrant);
            }
        }
        let mut best = (0, 0);
        if tied.len() > 1 && tied[0].trial.state == State::Failed {
            for (at, entrant) in tied.iter().enumerate() {
                let Some((reach, state)) = self.after_next_repair(entrant) else { continue };
                if reach > best.1 {
                    best = (at, reach);
                }
                if state == State::Accepted {
                    break;
                }
            }
        }
        Some(tied.swap_remove(best.0))
    }

    /// How far parsing gets with the entrant's edit, followed by the best one-token edit for the error that stopped it.
    fn after_next_repair(
        &mut self,
        Entrant { trial: failed, made_up, .. }: &Entrant<'input>,
    ) -> Option<(usize, State)> {
        if !self.can_afford_the_best() {
            return None;
        }
        let first = failed.stop.saturating_sub(SECOND_WINDOW).max(failed.edit.resume());
        let mut again = self.track.trial(failed.edit, made_up, self.start_for(failed.edit.at));
        self.track.advance(&mut again, first);
        if again.state != State::Running {
            return None;
        }
        let Track { grammar, stack, is_prefix, .. } = self.track;
        let tokens = again.relexed.as_mut().unwrap_or(self.track.tokens);
        let end = tokens.clamp(failed.stop + grammar.lookahead - 1) + 1;
        let track = Track {
            grammar,
            stack,
            tokens,
            answers: &[],
            workspace: self.track.workspace,
            is_prefix,
            blamed: failed.stop,
            balance: None,
        };
        let mut search = Search::new(track, again.machine.renumbered(first), failed.stop);
        search.enter_single_edits_before(end);
        search.race(|_| false);
        let leader = &search.entrants[search.leader()?].trial;
        Some((leader.reach() + failed.origin - failed.first, leader.state))
    }
}
