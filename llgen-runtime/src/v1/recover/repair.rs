//! The search for the edit that lets parsing get furthest.
//!
//! Each candidate edit gets a dry run. With `file = setting*; setting = NAME "=" NUMBER ";";`:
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
//! There are three kinds of edit, which are tried in this order. A later kind wins only if it gets strictly further.
//!
//! 1. Insert, delete or replace one token at the error.
//! 2. Panic mode: skip tokens, complete open rules with made-up tokens, or both.
//! 3. Insert, delete or replace one token before the error.
//!
//! If the best edits all stop at the same later mistake, the tie goes to the one that gets furthest once that mistake
//! is repaired too.
//!
//! An edit that leaves a bracket open can get far before it fails. So if the input's brackets are balanced, and an edit
//! of the first kind keeps them so and gets far, no edit that would unbalance them is tried. Where blocks go by
//! indentation, an edit that gets far and past a `NEWLINE` has left nothing open, and no other is tried at all.

use crate::span::Span;
use crate::v1::expected::{Closed, Mismatch};
use crate::v1::machine::NONE;
use crate::v1::prober::Tokens;
use crate::v1::recover::Resilient;
use crate::v1::recover::dry_run::{Base, Config, DryRun, RuleAtEdit, Verdict};
use crate::v1::recover::edited::AfterEdit;
use crate::v1::recover::feed::Edit;
use crate::v1::recover::leaps::{LEAP, Leaps};
use crate::v1::recover::trial::{Field, Heuristics, PLAUSIBLE, THE_END, Trial};
use crate::v1::unexpected::Found;
use crate::v1::{END, INVALID, SKIPPED};
use alloc::vec;
use alloc::vec::Vec;

/// How many tokens every edit is tried on. Those that survive go on to further rounds, each four times as long.
const FIRST_ROUND: usize = 12;
/// How many more tokens a trial has to parse before it is trusted.
const TRUSTED: usize = 200;
/// The most tokens that are made up to complete inner rules, so that parsing can resume in an outer one.
const MOST_COMPLETION: usize = 48;
/// In a tie-break, how many tokens before the next mistake its repair may lie.
const TIE_BREAK_WINDOW: usize = 8;
/// The most paths that one trial explores, as it backtracks over predicates that it assumed to hold.
const MOST_FORKS: usize = 16;

/// Budgets of dry-run steps for the whole input, each a fixed amount plus an amount for each token so far. Past the
/// first, the search leaves out its optional parts; past the second, the rest of the input is skipped. They keep
/// recovery linear, however many errors there are.
const THOROUGH_WORK: (usize, usize) = (4_000_000, 10);
const ALL_WORK: (usize, usize) = (20_000_000, 4_000);
/// Takes the place of the first in a hasty parse, which covers only a few thousand tokens.
const HASTY_WORK: (usize, usize) = (200_000, 10);

pub(super) struct Search<'r, 'a> {
    base: Base<'a>,
    /// The configuration before each token, from the real parser's position to `stop`.
    before: Vec<Config<'a>>,
    /// The position at which the dry run failed.
    stop: usize,
    heuristics: Heuristics<'a>,
    /// Only edits that insert and delete no bracket are tried.
    keeps_brackets: bool,
    leaps: &'r mut Leaps,
    work: &'r mut usize,
}

impl<'r, 'a> Search<'r, 'a> {
    pub(super) fn new(
        heuristics: Heuristics<'a>,
        mut config: Config<'a>,
        stop: usize,
        (leaps, work): (&'r mut Leaps, &'r mut usize),
    ) -> Self {
        let base = heuristics.base;
        let mut before = vec![config.clone()];
        for position in config.position + 1..=stop {
            DryRun::new(base, Edit::NONE, work).run(&mut config, position);
            before.push(config.clone());
        }
        Self { base, before, stop, heuristics, keeps_brackets: false, leaps, work }
    }

    /// `expected` are the tokens that could have come instead of the blamed one, and `last` repaired the error before.
    pub(super) fn best_edit(&mut self, expected: &[u16], last: Edit) -> Edit {
        let blamed = self.heuristics.blamed;
        if !self.is_within(ALL_WORK) {
            return Edit::give_up(self.stop, self.base.tokens);
        }
        let (mut field, edits) = (Field::default(), self.single_edits(blamed, expected.iter().copied()));
        let cheap = (!self.is_thorough()).then(|| self.first_plausible(&edits, last));
        if let Some(edit) = cheap.flatten() {
            return edit;
        }
        self.try_edits(edits, &mut field);
        if let Some(best) = self.past_its_line(&field) {
            return self.with_placeholder(&best, expected);
        } else if !self.heuristics.is_hasty {
            self.trust_brackets(&mut field);
        } else if let Some(best) = self.first_trusted(&field) {
            return best.edit;
        }
        let best = field.furthest.first();
        let needs_panic_mode = best.is_none_or(|best| !self.heuristics.is_confirmed(best));
        let may_get_further = field.reach() != Some(THE_END) && !self.keeps_brackets;
        if needs_panic_mode || may_get_further && self.is_thorough() {
            let edits = self.panic_mode_edits(best.map(|best| self.heuristics.skip_limit(best)));
            self.try_edits(edits, &mut field);
        }
        let last_near = blamed.min(self.stop + self.base.grammar.lookahead);
        self.try_single_edits((self.before[0].position..last_near).rev(), &mut field);
        self.race(&mut field, Field::has_winner);
        match self.break_tie(field.furthest) {
            Some(best) => self.with_placeholder(&best, expected),
            None => Edit::give_up(self.stop, self.base.tokens),
        }
    }

    /// If the input's brackets are balanced, and a trial that keeps them so gets far, drops those that do not.
    fn trust_brackets(&mut self, field: &mut Field<'a>) {
        let heuristics = self.heuristics;
        let is_neutral = |trial: &Trial<'a>| !heuristics.touches_bracket(trial.edit);
        let Some(mut trial) = field.running.iter().find(|trial| is_neutral(trial)).cloned() else { return };
        if field.reach() == Some(THE_END) || !heuristics.landmarks.are_balanced(self.base) {
            return;
        }
        self.advance(&mut trial, field.horizon + TRUSTED);
        if trial.is_running {
            field.running.retain(is_neutral);
            field.furthest.clone_from(&field.running);
            self.keeps_brackets = true;
        }
    }

    /// The first trial that gets far, although another might get further.
    fn first_trusted(&mut self, field: &Field<'a>) -> Option<Trial<'a>> {
        field.running.iter().cloned().find_map(|mut trial| {
            self.advance(&mut trial, field.horizon + TRUSTED);
            (trial.is_running || trial.reach == THE_END).then_some(trial)
        })
    }

    /// Where blocks go by indentation: the first trusted trial, if it has passed a `NEWLINE`.
    fn past_its_line(&mut self, field: &Field<'a>) -> Option<Trial<'a>> {
        let newline = self.base.tokens.newline_in_blocks().filter(|_| field.reach() != Some(THE_END))?;
        let mut trial = self.first_trusted(field)?;
        let (mut passed, mut dry_run) =
            (trial.edit.end()..trial.config.position, DryRun::new(self.base, trial.edit, self.work));
        let mut tokens = dry_run.edited(&mut trial.config);
        passed.any(|position| tokens.kind(position) == newline).then_some(trial)
    }

    /// The cheap search, once `THOROUGH_WORK` is spent. Dense errors are often alike, so edits like `last` go first.
    fn first_plausible(&mut self, edits: &[Edit], last: Edit) -> Option<Edit> {
        let alike = edits.iter().filter(|edit| (edit.insert, edit.skip) == (last.insert, last.skip));
        alike.chain(edits).copied().find(|&edit| {
            let mut trial = self.trial(edit);
            self.advance(&mut trial, edit.at + edit.skip + PLAUSIBLE);
            self.heuristics.is_plausible(&trial)
        })
    }

    /// Tries every one-token edit at each of `places`, unless an edit already reaches the end or the budget is spent.
    fn try_single_edits(&mut self, places: impl Iterator<Item = usize>, field: &mut Field<'a>) {
        if field.reach() != Some(THE_END) && self.is_thorough() {
            let mut edits = Vec::new();
            for at in places {
                let tokens = self.candidates(at);
                edits.extend(self.single_edits(at, tokens.iter().copied()));
            }
            edits.retain(|&edit| !(self.keeps_brackets && self.heuristics.touches_bracket(edit)));
            self.try_edits(edits, field);
        }
    }

    /// The tokens that are worth inserting at `at`: those that the parser would expect if invalid text stood there.
    fn candidates(&mut self, at: usize) -> Vec<u16> {
        let (Resilient { language, shapes, .. }, edit) =
            (self.base.grammar, Edit { at, insert: INVALID, ..Edit::NONE });
        let (mut config, mut notes) = (self.trial(edit).config, vec![0; language.notes.len()]);
        let mut dry_run = DryRun::new(self.base, edit, self.work);
        dry_run.notes = Some(&mut notes);
        let all = || (0..shapes.len() as u16).collect();
        let Verdict::Failed { demanded } = dry_run.run(&mut config, at + 1) else { return all() };
        let scans = &dry_run.prober.map(|prober| prober.notes).unwrap_or_default();
        let mismatch =
            Mismatch { notes: &notes, scans, closed: config.closed, stamp: config.position + 1, demanded };
        if config.furthest() != at || config.peeked_to > at || mismatch.blamed() != at + 1 {
            return all();
        }
        mismatch.unexpected(language, Found::new(INVALID, Span::default()), (at, 0)).expected().collect()
    }

    /// Chooses among trials that stop at the same later mistake, by repairing that one too. Simply taking the first
    /// could leave a block open, which would cause a spurious error much later.
    fn break_tie(&mut self, rivals: Vec<Trial<'a>>) -> Option<Trial<'a>> {
        if rivals.len() == 1 || rivals.first()?.is_running {
            return rivals.into_iter().next();
        }
        let mut best: Option<(Option<usize>, Trial<'a>)> = None;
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

    /// How far parsing gets with the edit of `rival`, followed by the best one-token edit for the error that stopped
    /// it.
    fn reach_after_next_repair(&mut self, rival: &Trial<'a>) -> Option<usize> {
        let (edit, stop) = (rival.edit, rival.reach);
        if stop == THE_END || !self.is_thorough() {
            return None;
        }
        let from = stop.saturating_sub(TIE_BREAK_WINDOW).max(edit.at + edit.skip);
        let mut again = self.trial(edit);
        self.advance(&mut again, from);
        // A second search would run on the old tokens, so it means nothing after an edit that changes them.
        if DryRun::new(self.base, edit, self.work).edited(&mut again.config).relexed().is_some() {
            return None;
        }
        let config = Config {
            position: from,
            closed: Closed::default(),
            scanned_to: 0,
            after_edit: AfterEdit::default(),
            ..again.is_running.then_some(again.config)?
        };
        let (mut field, end) = (Field::default(), stop + self.base.grammar.lookahead.max(1));
        let places = (from..=self.base.tokens.clamp(end - 1)).rev();
        let heuristics = Heuristics { blamed: stop, ..self.heuristics };
        let mut search = Search::new(heuristics, config, stop, (self.leaps, self.work));
        search.try_single_edits(places, &mut field);
        search.race(&mut field, |_| false);
        field.reach()
    }

    fn is_thorough(&self) -> bool {
        self.is_within(if self.heuristics.is_hasty { HASTY_WORK } else { THOROUGH_WORK })
    }

    fn is_within(&self, (sum, each): (usize, usize)) -> bool {
        *self.work < sum.saturating_add(each.saturating_mul(self.stop))
    }

    /// The insertions, deletion and replacements at index `at`. Insertions come first, since they discard no input. A
    /// run of invalid text counts as one token.
    fn single_edits(&self, at: usize, tokens: impl Iterator<Item = u16> + Clone) -> Vec<Edit> {
        let skip = (at..).take_while(|&index| self.base.tokens.kind(index) == INVALID).count().max(1);
        let tokens = tokens.filter(|&token| token > SKIPPED);
        let mut edits: Vec<Edit> = tokens.clone().map(|insert| Edit { at, insert, ..Edit::NONE }).collect();
        // At the end of a prefix any edit gets equally far, so an unexpected indent there is simply ignored.
        if self.heuristics.is_prefix
            && self.base.tokens.span(at).range().is_empty()
            && self.base.tokens.kind(at) != END
        {
            edits.insert(0, Edit { at, skip, ..Edit::NONE });
        }
        if self.base.tokens.kind(at) != END {
            edits.extend([NONE].into_iter().chain(tokens).map(|insert| Edit {
                at,
                skip,
                insert,
                completion: 0,
            }));
        }
        edits
    }

    /// A new trial of `edit`. It starts far enough back that no lookahead or scan has seen the edited tokens yet.
    fn trial(&self, edit: Edit) -> Trial<'a> {
        let start = (edit.at + 1).saturating_sub(self.base.grammar.lookahead + self.before[0].position);
        let is_unaffected = |config: &Config<'a>| {
            config.scanned_to == 0 || config.scanned_to + self.base.grammar.lookahead <= edit.at
        };
        let unaffected = self.before.partition_point(is_unaffected).max(1);
        Trial {
            edit,
            config: self.before[start.min(unaffected - 1)].clone(),
            rank: 0,
            reach: 0,
            is_running: true,
        }
    }

    /// Takes a trial near to `horizon`, as far as the text is right and its tokens are the old ones.
    fn leap(&mut self, Trial { edit, config, .. }: &mut Trial<'a>, horizon: usize) {
        let mut dry_run = DryRun::new(self.base, *edit, self.work);
        let mut past_edit = config.clone();
        let verdict = dry_run.run(&mut past_edit, config.position.max(edit.end()));
        if matches!(verdict, Verdict::Paused) && dry_run.edited(&mut past_edit).relexed().is_none() {
            self.leaps.take(self.base, *edit, &mut past_edit, horizon, self.work);
            *config = past_edit;
        }
    }

    /// Runs a trial until it fails or comes to the token at index `horizon`, and updates its reach.
    fn advance(&mut self, trial: &mut Trial<'a>, horizon: usize) -> RuleAtEdit {
        if horizon > trial.edit.at + trial.edit.skip + LEAP {
            self.leap(trial, horizon);
        }
        let mut dry_run = DryRun::new(self.base, trial.edit, self.work);
        dry_run.forks = Some(Vec::new());
        let mut fork = None;
        for _ in 0..MOST_FORKS {
            let config = fork.as_mut().unwrap_or(&mut trial.config);
            let verdict = dry_run.run_to_index(config, horizon);
            let position =
                if matches!(verdict, Verdict::Failed { .. }) { config.furthest() } else { config.position };
            let reach = match verdict {
                Verdict::Accepted => THE_END,
                _ if position < trial.edit.end() => 0,
                _ => match dry_run.edited(config).index(position) {
                    index if self.heuristics.is_prefix && self.base.tokens.kind(index) == END => THE_END,
                    index => index,
                },
            };
            if reach >= trial.reach {
                trial.reach = reach;
                fork.take().into_iter().for_each(|further| trial.config = further);
            }
            trial.is_running = matches!(verdict, Verdict::Paused);
            match dry_run.forks.as_mut().and_then(Vec::pop) {
                Some(next) if !trial.is_running && reach != THE_END => fork = Some(next),
                _ => break,
            }
        }
        dry_run.rule_at_edit
    }

    /// Runs the first round for the edits, and adds the plausible ones to `field`.
    fn try_edits(&mut self, edits: Vec<Edit>, field: &mut Field<'a>) {
        let resume = edits.iter().map(|edit| edit.at + edit.skip).fold(self.heuristics.blamed, usize::max);
        field.horizon = field.horizon.max(resume + FIRST_ROUND);
        for edit in edits {
            let mut trial = self.trial(edit);
            trial.rank = field.next_rank();
            if self.is_futile(&mut trial) {
                continue;
            }
            self.advance(&mut trial, resume + FIRST_ROUND);
            if trial.reach == THE_END {
                return field.offer(trial);
            } else if self.heuristics.is_plausible(&trial) {
                field.offer(trial);
            }
        }
    }

    /// Runs a new trial towards the error. It is futile if it fails on the way, or comes to have the same stack as
    /// without the edit and so will meet the same error. That prunes most edits before the error.
    fn is_futile(&mut self, Trial { edit, config, .. }: &mut Trial<'a>) -> bool {
        let mut dry_run = DryRun::new(self.base, *edit, self.work);
        for index in edit.at + edit.skip + 1..self.stop {
            let (verdict, scanned_to) = (dry_run.run(config, edit.position(index)), config.scanned_to);
            let has_left_edit = config.furthest() >= edit.end();
            let mut edited = dry_run.edited(config);
            if has_left_edit && (!edited.keeps_token(index - 1) || edited.index(scanned_to) >= self.stop) {
                return false;
            }
            let unedited = &self.before[index - self.before[0].position];
            match verdict {
                Verdict::Paused if unedited.position == index && config.has_same_stack(unedited) => {
                    return true;
                }
                Verdict::Paused => {}
                verdict => return matches!(verdict, Verdict::Failed { .. }),
            }
        }
        false
    }

    /// Runs the trials that have not failed in rounds of growing length, until none is left or the field `is_decided`.
    fn race(&mut self, field: &mut Field<'a>, is_decided: fn(&Field<'a>) -> bool) {
        let mut round = FIRST_ROUND;
        while !field.running.is_empty() && !is_decided(field) && self.is_thorough() {
            round = round.saturating_mul(4).min(Edit::ENDLESS);
            let horizon = (field.horizon + round).next_multiple_of(if round > LEAP { LEAP } else { 1 });
            for mut trial in core::mem::take(&mut field.running) {
                self.advance(&mut trial, horizon);
                if trial.reach == THE_END {
                    field.running.clear();
                    return field.offer(trial);
                } else if self.heuristics.is_plausible(&trial) {
                    field.offer(trial);
                }
            }
        }
    }

    /// The plausible edits that skip tokens, complete open rules, or both.
    ///
    /// None resumes parsing after index `limit`. If no limit is given, the first plausible edit sets it.
    fn panic_mode_edits(&mut self, mut limit: Option<usize>) -> Vec<Edit> {
        let (at, tokens) = (self.stop, self.base.tokens);
        let mut ended = self.trial(Edit::complete_all(at)).config;
        // The configurations in which parsing could resume: after one wildcard, after two, and so on.
        let mut states: Vec<(usize, Config<'a>)> = Vec::new();
        for completion in 1..=MOST_COMPLETION {
            let mut dry_run = DryRun::new(self.base, Edit::complete_all(at), self.work);
            dry_run.forks = Some(Vec::new());
            if !matches!(dry_run.run(&mut ended, at + completion), Verdict::Paused) {
                break;
            }
            states.push((completion, ended.clone()));
        }

        // A memo of which of `states` accept each kind of token, so that a long stretch is skipped quickly. If
        // tokens are lexed again, a line break before the token may count, so it is part of the key.
        let mut accepting: Vec<Option<Vec<usize>>> = vec![None; 2 * self.base.grammar.shapes.len()];
        let (mut edits, mut resume, mut stops_left) = (Vec::new(), at, FIRST_ROUND);
        while resume <= tokens.clamp(resume).min(limit.unwrap_or(resume))
            && stops_left > 0
            && self.is_within(ALL_WORK)
        {
            let edit = |completion: usize| Edit { at, skip: resume - at, insert: NONE, completion };
            let start = |state: usize| {
                let (completion, config) = states[state].clone();
                Trial { edit: edit(completion), config, rank: 0, reach: 0, is_running: true }
            };
            let starts_line = tokens.relexes && self.heuristics.starts_line(resume);
            let accepting = accepting[2 * usize::from(tokens.kind(resume)) + usize::from(starts_line)]
                .get_or_insert_with(|| {
                    let takes = |&state: &usize| {
                        let mut trial = start(state);
                        self.advance(&mut trial, resume + 1);
                        trial.reach > resume
                    };
                    (0..states.len()).filter(takes).collect()
                });
            let skipping = (resume > at).then(|| self.trial(edit(0)));
            for mut trial in skipping.into_iter().chain(accepting.iter().map(|&state| start(state))) {
                self.advance(&mut trial, resume.max(self.heuristics.blamed) + FIRST_ROUND);
                if self.heuristics.is_plausible(&trial) {
                    edits.push(trial.edit);
                    let most =
                        if trial.is_running { trial.reach } else { self.heuristics.skip_limit(&trial) };
                    limit.get_or_insert(most);
                }
            }
            stops_left -= usize::from(limit.is_some());
            resume = self.heuristics.landmarks.partner(
                self.base,
                resume,
                tokens.relexes || self.heuristics.is_hasty,
            ) + 1;
        }
        edits
    }

    /// Improves an edit that only deletes. If a rule with `#[recover]` fits where the deleted tokens were, this inserts
    /// a made-up instance of it, so that its `#[recover]` value shows in the result where the bad text was.
    fn with_placeholder(&mut self, skipping: &Trial<'a>, expected: &[u16]) -> Edit {
        let at = skipping.edit.at;
        if skipping.edit.end() > at {
            return skipping.edit;
        }
        let horizon = skipping.reach.min(at + skipping.edit.skip + FIRST_ROUND);
        for &insert in expected.iter().filter(|&&token| token > SKIPPED) {
            let endless = Edit { insert, completion: Edit::ENDLESS, ..skipping.edit };
            let mut config = self.trial(endless).config;
            let mut dry_run = DryRun::new(self.base, endless, self.work);
            dry_run.forks = Some(Vec::new());
            let mut until = at;
            while until < at + MOST_COMPLETION
                && (until <= at || matches!(dry_run.rule_at_edit, RuleAtEdit::Open(_)))
            {
                until += 1;
                dry_run.run(&mut config, until);
            }
            let RuleAtEdit::Ended(end) = dry_run.rule_at_edit else { continue };
            let mut trial = self.trial(Edit { completion: end.saturating_sub(at + 1), ..endless });
            if end > at
                && self.advance(&mut trial, horizon) == RuleAtEdit::Ended(end)
                && trial.reach >= horizon
            {
                return trial.edit;
            }
        }
        skipping.edit
    }
}
