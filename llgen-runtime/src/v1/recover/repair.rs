//! The search for the edit that lets parsing get furthest.
//!
//! It tries the edits of one token at the error, then skipping and ending open rules, then the edits of one
//! token before the error. A later kind has to get strictly further. Edits that are all stopped by the same
//! later mistake are told apart by how far they get once that is repaired too.

use crate::v1::expected::Closed;
use crate::v1::machine::NONE;
use crate::v1::recover::feed::Edit;
use crate::v1::recover::scout::{Ground, Hole, Scout, Trail, Verdict};
use crate::v1::recover::trial::{Judge, Leaders, THE_END, Trial};
use crate::v1::{INVALID, SKIPPED};
use alloc::vec;
use alloc::vec::Vec;

/// The tokens that all edits are tried on, before those that are left go further.
const FIRST_LAP: usize = 12;
/// The most tokens that are made up in order to go on in an outer rule.
const MOST_FORCED: usize = 48;
/// How far before the next mistake its repair may lie, when that is to break a tie.
const RIVAL_WINDOW: usize = 8;
/// The most guesses about predicates that one trial takes back.
const MOST_FORKS: usize = 16;

/// The work that may be spent, as a sum and an amount for each token: before the search gets brief, and in all.
/// They keep recovery linear, however many errors there are.
const THOROUGH_WORK: (usize, usize) = (4_000_000, 100);
const ALL_WORK: (usize, usize) = (20_000_000, 4_000);

pub(super) struct Search<'a> {
    ground: Ground<'a>,
    /// The state before each token, from the runner's position to `stop`.
    before: Vec<Trail>,
    /// Where the scout failed.
    stop: usize,
    judge: Judge<'a>,
    work: &'a mut usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(judge: Judge<'a>, mut trail: Trail, stop: usize, work: &'a mut usize) -> Self {
        let ground = judge.ground;
        let mut before = vec![trail.clone()];
        for position in trail.position + 1..=stop {
            Scout::new(ground, Edit::NONE, work).run(&mut trail, position);
            before.push(trail.clone());
        }
        Self { ground, before, stop, judge, work }
    }

    /// `expected` are the tokens that could have come instead of the blamed one.
    pub(super) fn best_edit(&mut self, expected: &[u16]) -> Edit {
        let (blamed, last) = (self.judge.blamed, self.ground.kinds.len() - 1);
        if !self.is_within(ALL_WORK) {
            return Edit::give_up(self.stop, last);
        }
        let mut leaders = Leaders::default();
        self.race(self.single_edits(blamed, expected.iter().copied()), &mut leaders);
        let best = leaders.0.first();
        let is_urgent = best.is_none_or(|best| !self.judge.is_settled(best));
        if is_urgent || leaders.reach() != Some(THE_END) && self.is_within(THOROUGH_WORK) {
            let edits = self.resumptions(best.map(|best| self.judge.skip_limit(best)));
            self.race(edits, &mut leaders);
        }
        let last_near = blamed.min(self.stop + self.ground.grammar.lookahead);
        self.race_single_edits((self.before[0].position..last_near).rev(), &mut leaders);
        match self.break_tie(leaders) {
            Some(best) if best.edit.end() == best.edit.at => self.with_placeholder(&best, expected),
            Some(best) => best.edit,
            None => Edit::give_up(self.stop, last),
        }
    }

    /// Tries every token at each of the places, if there is still something to gain and work to spare.
    fn race_single_edits(&mut self, places: impl Iterator<Item = usize>, leaders: &mut Leaders) {
        if leaders.reach() != Some(THE_END) && self.is_within(THOROUGH_WORK) {
            let tokens = 0..self.ground.grammar.shapes.len() as u16;
            let edits = places.flat_map(|at| self.single_edits(at, tokens.clone())).collect();
            self.race(edits, leaders);
        }
    }

    /// The wrong one of two such edits may leave a block open, which would show as an error much later.
    fn break_tie(&mut self, Leaders(rivals): Leaders) -> Option<Trial> {
        if rivals.len() == 1 || rivals.first()?.is_running {
            return rivals.into_iter().next();
        }
        let mut best: Option<(Option<usize>, Trial)> = None;
        for rival in rivals {
            let reach = self.reach_after_next_repair(&rival);
            if best.as_ref().is_none_or(|best| reach > best.0) {
                best = Some((reach, rival));
            }
            if reach == Some(THE_END) {
                break;
            }
        }
        best.map(|best| best.1)
    }

    fn reach_after_next_repair(&mut self, rival: &Trial) -> Option<usize> {
        let (edit, stop) = (rival.edit, rival.reach);
        if stop == THE_END || !self.is_within(THOROUGH_WORK) {
            return None;
        }
        let from = stop.saturating_sub(RIVAL_WINDOW).max(edit.at + edit.skip);
        let mut again = self.trial(edit);
        self.advance(&mut again, from);
        let trail = Trail {
            position: from,
            closed: Closed::default(),
            scanned_to: 0,
            ..again.is_running.then_some(again.trail)?
        };
        let (mut leaders, furthest) = (Leaders::default(), stop + self.ground.grammar.lookahead.max(1));
        let places = (from..furthest.min(self.ground.kinds.len())).rev();
        let judge = Judge { blamed: stop, ..self.judge };
        Search::new(judge, trail, stop, self.work).race_single_edits(places, &mut leaders);
        leaders.reach()
    }

    fn is_within(&self, (sum, each): (usize, usize)) -> bool {
        *self.work < sum.saturating_add(each.saturating_mul(self.stop))
    }

    /// Insertions come first, since they lose nothing.
    fn single_edits(&self, at: usize, tokens: impl Iterator<Item = u16> + Clone) -> Vec<Edit> {
        let rest = &self.ground.kinds[at..];
        let skip = rest.iter().take_while(|&&kind| kind == INVALID).count().max(1);
        let tokens = tokens.filter(|&token| token > SKIPPED);
        let mut edits: Vec<Edit> = tokens.clone().map(|insert| Edit { at, insert, ..Edit::NONE }).collect();
        if rest.len() > 1 {
            edits.extend([NONE].into_iter().chain(tokens).map(|insert| Edit { at, skip, insert, forced: 0 }));
        }
        edits
    }

    /// Starts far enough back that no decision has seen the edited tokens.
    fn trial(&self, edit: Edit) -> Trial {
        let start = (edit.at + 1).saturating_sub(self.ground.grammar.lookahead + self.before[0].position);
        let is_unaffected = |trail: &Trail| {
            trail.scanned_to == 0 || trail.scanned_to + self.ground.grammar.lookahead <= edit.at
        };
        let unaffected = self.before.partition_point(is_unaffected).max(1);
        Trial { edit, trail: self.before[start.min(unaffected - 1)].clone(), reach: 0, is_running: true }
    }

    /// Runs a trial on to the token at index `horizon`.
    fn advance(&mut self, trial: &mut Trial, horizon: usize) -> Hole {
        let mut scout = Scout::new(self.ground, trial.edit, self.work);
        scout.forks = Some(Vec::new());
        let mut trail = trial.trail.clone();
        for _ in 0..MOST_FORKS {
            let verdict = scout.run(&mut trail, trial.edit.position(horizon));
            let position =
                if matches!(verdict, Verdict::Failed { .. }) { trail.furthest() } else { trail.position };
            let reach = match verdict {
                Verdict::Accepted => THE_END,
                _ if position < trial.edit.end() => 0,
                _ => trial.edit.index(position),
            };
            if reach >= trial.reach {
                (trial.reach, trial.trail) = (reach, trail);
            }
            trial.is_running = matches!(verdict, Verdict::Paused);
            match scout.forks.as_mut().and_then(Vec::pop) {
                Some(fork) if !trial.is_running && reach != THE_END => trail = fork,
                _ => break,
            }
        }
        scout.hole
    }

    /// Runs the edits until they fail, or until one makes the whole input parse.
    fn race(&mut self, edits: Vec<Edit>, leaders: &mut Leaders) {
        let resume = edits.iter().map(|edit| edit.at + edit.skip).fold(self.judge.blamed, usize::max);
        let mut running: Vec<Trial> = edits.into_iter().map(|edit| self.trial(edit)).collect();
        let mut lap = FIRST_LAP;
        while !running.is_empty() && (lap == FIRST_LAP || self.is_within(THOROUGH_WORK)) {
            for mut trial in core::mem::take(&mut running) {
                self.advance(&mut trial, resume + lap);
                if trial.reach == THE_END {
                    return leaders.offer(trial);
                } else if self.judge.is_convincing(&trial) {
                    let is_new =
                        trial.is_running && running.iter().all(|other| !other.trail.joins(&trial.trail));
                    running.extend(is_new.then(|| trial.clone()));
                    leaders.offer(trial);
                }
            }
            lap = lap.saturating_mul(4).min(self.ground.kinds.len() + FIRST_LAP);
        }
    }

    /// The edits that skip tokens, end open rules, and go on convincingly.
    ///
    /// None goes on after index `limit`, which the first of them sets if it is not given.
    fn resumptions(&mut self, mut limit: Option<usize>) -> Vec<Edit> {
        let (at, last) = (self.stop, self.ground.kinds.len() - 1);
        let mut ended = self.trial(Edit::give_up(at, last)).trail;
        let mut states: Vec<(usize, Trail)> = Vec::new();
        for forced in 1..=MOST_FORCED {
            let mut scout = Scout::new(self.ground, Edit::give_up(at, last), self.work);
            scout.forks = Some(Vec::new());
            if !matches!(scout.run(&mut ended, at + forced), Verdict::Paused) {
                break;
            }
            states.push((forced, ended.clone()));
        }

        // For each kind of token, the states that take it, so that a long stretch is skipped quickly.
        let mut takers: Vec<Option<Vec<usize>>> = vec![None; self.ground.grammar.shapes.len()];
        let (mut edits, mut resume, mut stops_left) = (Vec::new(), at, FIRST_LAP);
        while resume <= limit.unwrap_or(last).min(last) && stops_left > 0 && self.is_within(ALL_WORK) {
            let edit = |forced: usize| Edit { at, skip: resume - at, insert: NONE, forced };
            let start = |state: usize| {
                let (forced, trail) = states[state].clone();
                Trial { edit: edit(forced), trail, reach: 0, is_running: true }
            };
            let takers = takers[usize::from(self.ground.kinds[resume])].get_or_insert_with(|| {
                let takes = |&state: &usize| {
                    let mut trial = start(state);
                    self.advance(&mut trial, resume + 1);
                    trial.reach > resume
                };
                (0..states.len()).filter(takes).collect()
            });
            let skipping = (resume > at).then(|| self.trial(edit(0)));
            for mut trial in skipping.into_iter().chain(takers.iter().map(|&state| start(state))) {
                self.advance(&mut trial, resume.max(self.judge.blamed) + FIRST_LAP);
                if self.judge.is_convincing(&trial) {
                    edits.push(trial.edit);
                    let most = if trial.is_running { trial.reach } else { self.judge.skip_limit(&trial) };
                    limit.get_or_insert(most);
                }
            }
            stops_left -= usize::from(limit.is_some());
            resume = self.judge.landmarks.partners[resume] + 1;
        }
        edits
    }

    /// Where a rule with `#[recover]` fits in place of skipped tokens, it stands for them in the value.
    fn with_placeholder(&mut self, skipping: &Trial, expected: &[u16]) -> Edit {
        let at = skipping.edit.at;
        let horizon = skipping.reach.min(at + skipping.edit.skip + FIRST_LAP);
        for &insert in expected.iter().filter(|&&token| token > SKIPPED) {
            let endless = Edit { insert, forced: Edit::ENDLESS, ..skipping.edit };
            let mut trail = self.trial(endless).trail;
            let mut scout = Scout::new(self.ground, endless, self.work);
            scout.forks = Some(Vec::new());
            let mut until = at;
            while until < at + MOST_FORCED && (until <= at || matches!(scout.hole, Hole::Open(_))) {
                until += 1;
                scout.run(&mut trail, until);
            }
            let Hole::Ended(end) = scout.hole else { continue };
            let mut trial = self.trial(Edit { forced: end.saturating_sub(at + 1), ..endless });
            if end > at && self.advance(&mut trial, horizon) == Hole::Ended(end) && trial.reach >= horizon {
                return trial.edit;
            }
        }
        skipping.edit
    }
}
