//! What the parser does at an error: it reports it, has an edit chosen, and commits the edited tokens.

use crate::error::{Error, History, Mismatch, RECENT, Scene, Unexpected};
use crate::lex::{END, TokenShape};
use crate::parse::NONE;
use crate::recover::balance::Balance;
use crate::recover::bypassed::BypassedActions;
use crate::recover::costs::{MOST_RELEXES, PLAUSIBLE};
use crate::recover::edit::Edit;
use crate::recover::machine::{Halt, Machine};
use crate::recover::relex::Relex;
use crate::recover::run::Workspace;
use crate::recover::search::Search;
use crate::recover::trial::Track;
use crate::recover::{Parser, Recovery};
use crate::text::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// What recovery remembers from one error to the next.
pub(super) struct Repairs {
    pub(super) reports: bool,
    /// The input is only a prefix, so its end is no error.
    pub(super) is_prefix: bool,
    /// For trials. Its work is that of all searches so far.
    pub(super) workspace: Workspace,
    /// Whether a predicate has been false since the last edit began.
    pub(super) has_refusal: bool,
    has_met_error: bool,
    /// The index after the last error and after its edit. An error before it comes from that one, and is not reported.
    quiet_before: usize,
    /// The offset at which the input was last lexed again, and how often it has been there.
    relexed: (usize, usize),
    /// That of the repaired tokens, from the first error on.
    balance: Option<Balance>,
    /// The repaired tokens before the index `history_end`, and how many those are.
    pub(super) history: History,
    history_end: usize,
    pub(super) history_length: usize,
}

impl Repairs {
    pub(super) fn new(grammar: &Recovery<'_>, history: History) -> Self {
        Self {
            reports: true,
            is_prefix: false,
            workspace: Workspace::new(grammar),
            has_refusal: false,
            has_met_error: false,
            quiet_before: 0,
            relexed: (0, 0),
            balance: None,
            history,
            history_end: 0,
            history_length: 0,
        }
    }
}

/// A syntax error, with the tokens around it as they were before its repair.
struct Report {
    unexpected: Unexpected,
    recent: Vec<(u16, Span)>,
    next: (u16, Span),
}

/// An edit, and the kinds that its made-up tokens are expected to have.
pub(super) struct Repair {
    pub(super) edit: Edit,
    pub(super) made_up: Vec<u16>,
}

impl From<Edit> for Repair {
    fn from(edit: Edit) -> Self {
        Self { edit, made_up: Vec::new() }
    }
}

impl<'input, V: Default> Parser<'_, 'input, V> {
    /// `failed` has halted within a window of the committed machine.
    pub(super) fn repair(&mut self, halt: Halt, failed: &Machine) {
        let is_first = !core::mem::replace(&mut self.repairs.has_met_error, true);
        if is_first && self.repairs.reports {
            self.repairs.balance = Balance::of(self.grammar, &mut self.feed.tokens);
        }
        let has_no_failed_action = self.feed.errors.is_empty();
        let (repair, mut report) = match halt {
            Halt::Failed(demanded) => self.choose_repair(failed, demanded),
            _ => (self.too_deep(failed.position).into(), None),
        };
        let edit = repair.edit;
        // A rule in which bypassed actions have run loses its real value, which `#![keep_repaired]` has to keep.
        let may_bypass = !self.grammar.keeps_repaired;
        if may_bypass && is_first && has_no_failed_action && failed.furthest() == failed.position {
            self.save_bypassed_actions(edit.at);
        }
        // Predicates may be asked for the message, and they need the actions before the error. So it is made as late as
        // it can be.
        let early_report = report.take_if(|_| self.grammar.shows_errors);
        let made_up = self.apply(&repair, early_report);
        if let Some(report) = report {
            self.report(report);
        }
        // The history of a prefix stops at its end, where the rules are only ended for the tree.
        let is_history_whole =
            self.repairs.is_prefix && self.feed.tokens.kind(self.repairs.history_end) == END;
        if !is_history_whole && !made_up.contains(&END) {
            self.add_to_history(edit, &made_up);
        }
        self.repairs.quiet_before = self.repairs.quiet_before.max(self.machine.position + 1);
    }

    fn too_deep(&mut self, position: usize) -> Edit {
        let tokens = &mut self.feed.tokens;
        if position < self.repairs.quiet_before {
            return Edit::give_up(self.machine.position, tokens);
        }
        let limit = self.grammar.vocabulary.language.max_depth;
        let error = Error::too_deep(tokens.span(position), limit);
        self.feed.add_syntax_error(error);
        Edit::give_up(position, &mut self.feed.tokens)
    }

    /// There is no report for an error that comes from the previous one.
    fn choose_repair(&mut self, failed: &Machine, demanded: Option<u16>) -> (Repair, Option<Report>) {
        let unexpected = self.unexpected(failed, demanded);
        let blamed = unexpected.position;
        let position = self.machine.position;
        let tokens = &mut self.feed.tokens;
        if self.repairs.is_prefix && tokens.kind(blamed) == END {
            // The last tokens are right, even if a decision that peeks at the end now takes a branch that refuses them.
            self.extend_history(blamed);
            return (Edit::end_all(blamed).into(), None);
        }
        // The previous repair did not get past its error, because it assumed a predicate to hold that did not. Skipping
        // a token guarantees progress.
        if blamed < self.repairs.quiet_before {
            let skip = Edit { at: position, skip: 1, ..Edit::NONE };
            let edit = if tokens.kind(position) == END { Edit::give_up(position, tokens) } else { skip };
            return (edit.into(), None);
        }
        let expected: Vec<u16> = unexpected.expected().collect();
        let is_reported = self.repairs.reports && !self.comes_from_wrong_guess(blamed);
        let report = is_reported.then(|| self.prepare_report(unexpected));
        self.repairs.quiet_before = blamed + 1;
        let track = Track {
            grammar: self.grammar,
            stack: &self.stack,
            tokens: &mut self.feed.tokens,
            answers: &self.answers,
            workspace: &mut self.repairs.workspace,
            is_prefix: self.repairs.is_prefix,
            blamed,
            balance: self.repairs.balance,
        };
        (Search::new(track, self.machine.clone(), failed.furthest()).best_repair(&expected), report)
    }

    /// The error as the notes of the last run have it.
    fn unexpected(&mut self, failed: &Machine, demanded: Option<u16>) -> Unexpected {
        let Workspace { notes, prober, .. } = &self.workspace;
        let mismatch = Mismatch {
            notes,
            scans: &prober.notes,
            closed: failed.closed,
            stamp: failed.position + 1,
            demanded,
        };
        let tokens = &mut self.feed.tokens;
        let blamed = tokens.clamp(mismatch.blamed() - 1);
        let kind = tokens.kind(blamed);
        let span = tokens.span(blamed);
        let has_looked_ahead = failed.peeked_to > failed.position || prober.unread > 0;
        // The notes leave out the first token of a closed operator, though another may start with it too.
        let is_exact = !has_looked_ahead && !self.has_predicates && failed.closed.are_all_open(blamed + 1);
        let unexpected = mismatch.unexpected(self.grammar.vocabulary.language, tokens.found(kind, span));
        Unexpected { position: blamed, is_exact, ..unexpected }
    }

    /// Trials assume that predicates hold. If one turned out false, and only a few names or numbers have been read since
    /// the edit, then the edit has caused this error.
    fn comes_from_wrong_guess(&mut self, blamed: usize) -> bool {
        let Some(edit_end) = self.repairs.quiet_before.checked_sub(1) else { return false };
        let is_free = |index: usize| self.grammar.shape(self.feed.tokens.kind(index)) == TokenShape::Free;
        self.repairs.has_refusal && blamed - edit_end < PLAUSIBLE && (edit_end..blamed).all(is_free)
    }

    fn save_bypassed_actions(&mut self, at: usize) {
        if self.values.is_none() {
            return;
        }
        let mut machine = self.machine.clone();
        self.with_run(|run| run.advance(&mut machine, usize::MAX));
        self.stack.expand(&mut self.log);
        let bypassed = BypassedActions::new(self.grammar, &self.log.events, &mut self.feed.tokens, at);
        self.values.iter_mut().zip(bypassed).for_each(|(values, bypassed)| values.bypassed = Some(bypassed));
    }

    /// Commits up to the end of the edit and then drops it, so that positions equal indices again. Gives the made-up
    /// tokens that have been read: a predicate can stop the parser short. `report` is made before the edit is read.
    fn apply(&mut self, repair: &Repair, report: Option<Report>) -> Vec<u16> {
        let edit = repair.edit;
        let replaced = self.relex(repair);
        self.feed.edit = edit;
        self.feed.inserted =
            self.grammar.vocabulary.words.get(usize::from(edit.insert)).map_or("", |word| word.text);
        self.repairs.has_refusal = false;
        self.workspace.prober.reset(self.machine.position);
        let error_in_scan = self.next_error_in_scan(edit);
        if let Some(report) = report {
            self.commit_to(edit.at, error_in_scan);
            self.report(report);
        }
        let wildcards = self.commit_to(edit.end(), error_in_scan);

        let position = self.machine.position;
        let index = edit.index(position);
        let inserted = Some(edit.insert).filter(|&kind| kind != NONE && position > edit.at);
        let made_up: Vec<u16> = inserted.into_iter().chain(wildcards).collect();
        // A cut comes with one made-up token, so an edit that has one is read wholly or not at all.
        let read = Edit { at: edit.at.min(index), skip: index.saturating_sub(edit.at), ..Edit::NONE };
        let was_stopped_short = position < edit.end() || index < edit.resume();
        let tokens = &mut self.feed.tokens;
        if let Some(mut lexer) = replaced.filter(|_| was_stopped_short) {
            tokens.replace_from(index, lexer.restarted(tokens.input, read, &made_up));
        }
        self.repairs.balance =
            self.repairs.balance.map(|balance| balance.after(self.grammar, tokens, read, &made_up));
        if index > edit.at || !made_up.is_empty() {
            self.tree.iter_mut().for_each(|tree| tree.repair(edit.at..index, &made_up));
            self.values.iter_mut().filter(|_| made_up.is_empty()).for_each(|values| values.pass_deletion());
        }
        self.feed.edit = Edit::NONE;
        self.feed.position = index;
        self.machine = self.machine.clone().renumbered(index);
        self.verified_to = 0;
        self.answers.clear();
        self.workspace.notes.fill(0);
        self.workspace.prober.reset(index);
        made_up
    }

    /// Replaces the tokens after the edit, if it changes them. Then it gives the lexer that they came from.
    fn relex(&mut self, Repair { edit, made_up }: &Repair) -> Option<Box<dyn Relex<'input> + 'input>> {
        let tokens = &mut self.feed.tokens;
        let lexer = tokens.lexer.as_mut().filter(|_| edit.wildcards != Edit::ENDLESS)?;
        let work = &mut self.repairs.workspace.work;
        let repaired = lexer.repaired(tokens.input, *edit, made_up, work)?;
        let (offset, times) = &mut self.repairs.relexed;
        *times = if repaired.lexer.offset() > *offset { 1 } else { *times + 1 };
        *offset = repaired.lexer.offset().max(*offset);
        if *times > MOST_RELEXES {
            return None;
        }
        let error_offset = tokens.span(self.repairs.quiet_before.saturating_sub(1)).start;
        let replaced = tokens.replace_from(edit.resume(), repaired.lexer);
        // The text up to the error may now be fewer tokens.
        let after_error = tokens.index_at(error_offset + 1);
        if after_error < self.repairs.quiet_before {
            self.repairs.quiet_before = after_error;
            self.values
                .iter_mut()
                .for_each(|values| values.first_error = values.first_error.min(after_error));
        }
        replaced
    }

    /// The position of the next error, if a scan that starts before the end of the edit runs into it.
    fn next_error_in_scan(&mut self, edit: Edit) -> Option<usize> {
        let mut machine = self.machine.clone();
        let halt = self.with_run(|run| {
            run.is_logging = false;
            match run.advance(&mut machine, edit.end()) {
                Halt::Paused if machine.scanned_to >= edit.end() => {
                    let until = machine.scanned_to + 1;
                    run.advance(&mut machine, until)
                }
                halt => halt,
            }
        });
        (matches!(halt, Halt::Failed(_)) && machine.scanned_to > machine.position)
            .then_some(machine.scanned_to)
    }

    fn prepare_report(&mut self, unexpected: Unexpected) -> Report {
        let blamed = unexpected.position;
        self.extend_history(blamed.saturating_sub(RECENT).min(self.machine.position));
        let tokens = &mut self.feed.tokens;
        let mut token = |index: usize| (tokens.kind(index), tokens.span(index));
        Report {
            unexpected,
            recent: (self.repairs.history_end..blamed).map(&mut token).collect(),
            next: token(blamed + 1),
        }
    }

    fn report(&mut self, Report { unexpected, recent, next }: Report) {
        let input = self.feed.tokens.input;
        // The lexer's view of each token has to be at hand while predicates borrow the feed.
        let feed = core::cell::RefCell::new(&mut self.feed);
        let found = &|kind, span| feed.borrow().tokens.found(kind, span);
        let holds = &mut |predicate| super::parser::ask(&mut feed.borrow_mut(), self.act, predicate);
        let scene = Scene { input, recent, next, found };
        let error = self.grammar.vocabulary.describe(unexpected, &mut self.repairs.history, scene, holds);
        self.feed.add_syntax_error(error);
    }

    /// Adds the tokens up to `index`.
    pub(super) fn extend_history(&mut self, index: usize) {
        let Repairs { history, history_end, history_length, .. } = &mut self.repairs;
        let stream = &self.feed.tokens;
        let tokens = stream.tokens.get(*history_end..index).unwrap_or_default();
        for &token in tokens {
            history.take(&self.grammar.vocabulary, token.kind, || stream.span_of(token));
        }
        *history_end += tokens.len();
        *history_length += tokens.len();
    }

    /// Adds the tokens up to the committed position, which is the end of `edit`.
    fn add_to_history(&mut self, edit: Edit, made_up: &[u16]) {
        self.extend_history(edit.at.min(self.machine.position));
        for &kind in made_up {
            self.repairs.history.take(&self.grammar.vocabulary, kind, Span::default);
        }
        self.repairs.history_end = self.machine.position;
        self.repairs.history_length += made_up.len();
    }
}
