//! The search for the edit that lets parsing get furthest.
//!
//! It tries the edits of one token at the error, then skipping and ending open rules, then the edits of one
//! token before the error. A later kind has to get strictly further.

use crate::v1::machine::NONE;
use crate::v1::recover::TokenShape;
use crate::v1::recover::feed::Edit;
use crate::v1::recover::scout::{Ground, Hole, Scout, Trail, Verdict};
use crate::v1::{INVALID, SKIPPED};
use alloc::vec;
use alloc::vec::Vec;

/// The reach of an edit after which the whole input parses.
const THE_END: usize = usize::MAX;
/// The tokens that an edit has to get through to be believed.
const CONVINCING: usize = 3;
/// The tokens that all edits are tried on, before those that are left go further.
const FIRST_LAP: usize = 12;
/// The most tokens that are made up in order to go on in an outer rule.
const MOST_FORCED: usize = 48;
/// The most guesses about predicates that one trial takes back.
const MOST_FORKS: usize = 16;

/// The work that may be spent, as a sum and an amount for each token: before the search gets brief, and in all.
/// They keep recovery linear, however many errors there are.
const THOROUGH_WORK: (usize, usize) = (4_000_000, 100);
const ALL_WORK: (usize, usize) = (20_000_000, 4_000);

#[derive(Clone)]
struct Trial {
    edit: Edit,
    trail: Trail,
    /// The index of the first token that it has not got through.
    reach: usize,
    is_running: bool,
}

pub(super) struct Search<'a> {
    ground: Ground<'a>,
    /// The state before each token, from the runner's position to `stop`.
    before: Vec<Trail>,
    /// Where the scout failed.
    stop: usize,
    partners: &'a [usize],
    work: &'a mut usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        ground: Ground<'a>,
        mut trail: Trail,
        stop: usize,
        partners: &'a [usize],
        work: &'a mut usize,
    ) -> Self {
        let mut before = vec![trail.clone()];
        for position in trail.position + 1..=stop {
            Scout::new(ground, Edit::NONE, work).run(&mut trail, position);
            before.push(trail.clone());
        }
        Self { ground, before, stop, partners, work }
    }

    /// `expected` are the tokens that could have come at index `blamed`.
    pub(super) fn best_edit(&mut self, blamed: usize, expected: &[u16]) -> Edit {
        let last = self.ground.kinds.len() - 1;
        if !self.is_within(ALL_WORK) {
            return Edit::give_up(self.stop, last);
        }
        let mut best = self.race(self.single_edits(blamed, expected.iter().copied()), blamed);
        if best.as_ref().is_none_or(|best| best.reach != THE_END && !best.is_running) {
            let edits = self.resumptions(best.as_ref().map(|best| best.reach), blamed);
            best = further(best, self.race(edits, blamed));
        }
        if best.as_ref().is_none_or(|best| best.reach != THE_END) && self.is_within(THOROUGH_WORK) {
            let tokens = 0..self.ground.grammar.shapes.len() as u16;
            let earlier = (self.before[0].position..blamed).rev();
            let edits = earlier.flat_map(|at| self.single_edits(at, tokens.clone())).collect();
            best = further(best, self.race(edits, blamed));
        }
        match best {
            Some(best) if best.edit.end() == best.edit.at => self.with_placeholder(&best, expected),
            Some(best) => best.edit,
            None => Edit::give_up(self.stop, last),
        }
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
        Trial {
            edit,
            trail: self.before[start.min(self.before.len() - 1)].clone(),
            reach: 0,
            is_running: true,
        }
    }

    /// Runs a trial on to the token at index `horizon`.
    fn advance(&mut self, trial: &mut Trial, horizon: usize) -> Hole {
        let mut scout = Scout::new(self.ground, trial.edit, self.work);
        scout.forks = Some(Vec::new());
        let mut trail = trial.trail.clone();
        for _ in 0..MOST_FORKS {
            let verdict = scout.run(&mut trail, trial.edit.position(horizon));
            let reach = match verdict {
                Verdict::Accepted => THE_END,
                _ if trail.position < trial.edit.end() => 0,
                _ => trial.edit.index(trail.position),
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

    /// Whether the trial got far enough that whatever stopped it is another mistake.
    fn is_convincing(&self, trial: &Trial, blamed: usize) -> bool {
        let from = blamed.max(trial.edit.at + trial.edit.skip);
        let Some(passed) = self.ground.kinds.get(from..trial.reach.min(from + CONVINCING)) else {
            return trial.reach == THE_END;
        };
        let is_fixed = |&kind: &u16| self.ground.grammar.shapes[usize::from(kind)] != TokenShape::Free;
        match passed {
            _ if trial.reach == THE_END || passed.len() == CONVINCING => true,
            [] => false,
            _ if self.ground.kinds[trial.reach] == INVALID => true,
            [.., last] if trial.trail.boundary == trial.trail.position && is_fixed(last) => true,
            _ => passed.len() > 1 && passed.iter().all(is_fixed),
        }
    }

    /// The first of the convincing edits that get furthest.
    fn race(&mut self, edits: Vec<Edit>, blamed: usize) -> Option<Trial> {
        let resume = edits.iter().map(|edit| edit.at + edit.skip).fold(blamed, usize::max);
        let mut running: Vec<Trial> = edits.into_iter().map(|edit| self.trial(edit)).collect();
        let (mut best, mut lap) = (None, FIRST_LAP);
        while !running.is_empty() && (lap == FIRST_LAP || self.is_within(THOROUGH_WORK)) {
            for mut trial in core::mem::take(&mut running) {
                self.advance(&mut trial, resume + lap);
                if trial.reach == THE_END {
                    return Some(trial);
                } else if self.is_convincing(&trial, blamed) {
                    let is_new =
                        trial.is_running && running.iter().all(|other| !other.trail.joins(&trial.trail));
                    running.extend(is_new.then(|| trial.clone()));
                    best = further(best, Some(trial));
                }
            }
            lap = lap.saturating_mul(4).min(self.ground.kinds.len() + FIRST_LAP);
        }
        best
    }

    /// The edits that skip tokens, end open rules, and go on convincingly.
    ///
    /// None skips the token at which an earlier one failed, for that may be the next mistake.
    fn resumptions(&mut self, mut limit: Option<usize>, blamed: usize) -> Vec<Edit> {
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
                self.advance(&mut trial, resume.max(blamed) + FIRST_LAP);
                if self.is_convincing(&trial, blamed) {
                    edits.push(trial.edit);
                    limit.get_or_insert(trial.reach);
                }
            }
            stops_left -= usize::from(limit.is_some());
            resume = self.partners[resume] + 1;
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

fn further(first: Option<Trial>, second: Option<Trial>) -> Option<Trial> {
    match (first, second) {
        (Some(first), Some(second)) if second.reach > first.reach => Some(second),
        (first, second) => first.or(second),
    }
}

/// For each token the last one that is skipped along with it: its closing bracket, or else itself.
pub(super) fn partners(ground: Ground<'_>) -> Vec<usize> {
    let mut partners: Vec<usize> = (0..ground.kinds.len()).collect();
    let mut open: Vec<(u8, usize)> = Vec::new();
    for (index, &kind) in ground.kinds.iter().enumerate() {
        match ground.grammar.shapes[usize::from(kind)] {
            TokenShape::Open(bracket) => open.push((bracket, index)),
            // Looking a little way down the stack gets past an opener that was never closed.
            TokenShape::Close(bracket) => {
                if let Some(above) = open.iter().rev().take(CONVINCING).position(|opener| opener.0 == bracket)
                {
                    let height = open.len() - 1 - above;
                    partners[open[height].1] = index;
                    open.truncate(height);
                }
            }
            TokenShape::Free | TokenShape::Fixed => {}
        }
    }
    partners
}
