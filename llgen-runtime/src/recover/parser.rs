//! The loop that lets the machine run ahead, and commits what it did once the text after that is known to be right.
//!
//! ```text
//!              committed | a stretch, with events | a window, without
//! no error               commit the stretch, and start again
//! an error               commit up to a window before the error, and let `repair.rs` deal with it
//! a predicate            commit up to it, since it may depend on the actions before it, and ask it
//! ```

use crate::error::{Error, History};
use crate::lex::{Lexeme, LexerState};
use crate::parse::{Follower, Table, Test, Then};
use crate::recover::costs::{SPENT_IN_COMPLETION, STRETCH, WINDOW};
use crate::recover::events::Log;
use crate::recover::machine::{Halt, Machine, Stack};
use crate::recover::repair::Repairs;
use crate::recover::run::{Run, Source, Workspace};
use crate::recover::values::Values;
use crate::recover::{Feed, Recovery, Request};
use crate::tree::TreeBuilder;
use alloc::vec::Vec;

/// The generated code that serves a `Request`.
pub type Act<'a, 'input, V> = &'a mut dyn FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>;

/// What the parser builds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    Values,
    Tree,
    Errors,
}

/// The state of a parser between two tokens, from which it can go on with another feed.
#[derive(Clone)]
pub(crate) struct Progress {
    machine: Machine,
    stack: Stack,
    history: History,
}

impl Progress {
    /// Before the first token of the entry that begins with step `start`.
    pub(crate) fn new(grammar: &Recovery<'_>, start: u16) -> Self {
        Self {
            machine: Machine::new(start),
            stack: Stack::default(),
            history: History::new(&grammar.vocabulary, start),
        }
    }

    /// How many entries a copy has.
    pub(crate) fn size(&self) -> usize {
        self.stack.height() + self.history.size()
    }
}

/// What a predicate has said at the committed position, where it is asked only once.
pub(super) struct Answer {
    pub(super) predicate: u16,
    pub(super) position: usize,
    pub(super) holds: bool,
}

pub(crate) struct Parser<'a, 'input, V> {
    pub(super) grammar: &'a Recovery<'input>,
    pub(crate) feed: Feed<'input, V>,
    pub(super) act: Act<'a, 'input, V>,
    /// The committed state.
    pub(super) machine: Machine,
    pub(super) stack: Stack,
    pub(super) answers: Vec<Answer>,
    pub(super) has_predicates: bool,
    pub(super) workspace: Workspace,
    /// The events since the last commit.
    pub(super) log: Log,
    pub(super) values: Option<Values>,
    pub(crate) tree: Option<TreeBuilder>,
    pub(super) repairs: Repairs,
    /// The machine is known to get to this position without an error.
    pub(super) verified_to: usize,
    is_done: bool,
}

impl<'a, 'input, V: Default> Parser<'a, 'input, V> {
    pub(super) fn new(
        grammar: &'a Recovery<'input>,
        start: u16,
        mut feed: Feed<'input, V>,
        act: Act<'a, 'input, V>,
        output: Output,
    ) -> Self {
        feed.tokens.reserve();
        let tokens = feed.tokens.tokens.len();
        let mut parser = Self::resume(grammar, Progress::new(grammar, start), feed, act, output);
        parser.tree.iter_mut().for_each(|tree| tree.nodes.reserve(tokens));
        parser
    }

    /// For completion, which reports no errors and cannot wait.
    pub(crate) fn completing(
        grammar: &'a Recovery<'input>,
        from: &Progress,
        feed: Feed<'input, V>,
        act: Act<'a, 'input, V>,
        output: Output,
    ) -> Self {
        let mut parser = Self::resume(grammar, from.clone(), feed, act, output);
        parser.repairs.reports = false;
        parser.repairs.workspace.work = SPENT_IN_COMPLETION;
        parser
    }

    fn resume(
        grammar: &'a Recovery<'input>,
        from: Progress,
        feed: Feed<'input, V>,
        act: Act<'a, 'input, V>,
        output: Output,
    ) -> Self {
        let mut thens = grammar.table.steps.iter().map(|step| step.then);
        let has_predicates =
            thens.any(|then| matches!(then, Then::If(Test::Predicate(_) | Test::Peeking(_), ..)));
        let has_tree = output == Output::Tree;
        // A tree needs no actions, unless predicates may depend on them.
        let has_values = output == Output::Values || has_tree && has_predicates;
        Self {
            grammar,
            feed,
            act,
            machine: from.machine,
            stack: from.stack,
            answers: Vec::new(),
            has_predicates,
            workspace: Workspace::new(grammar),
            log: Log { has_values, has_tree, ..Log::default() },
            values: has_values.then(Values::new),
            tree: has_tree.then(TreeBuilder::default),
            repairs: Repairs::new(grammar, from.history),
            verified_to: 0,
            is_done: false,
        }
    }

    pub(super) fn has_value(&self) -> bool {
        self.values.as_ref().is_some_and(|values| !values.scopes.open[0].is_broken)
    }

    /// Parses to the end, or until it has found `most` errors. Gives them in source order.
    pub(super) fn parse(&mut self, most: usize) -> Vec<Error> {
        while !self.is_done && self.feed.errors.len() < most {
            if let Some((halt, failed)) = self.advance(STRETCH) {
                self.mend(halt, &failed);
            }
        }
        let mut errors = core::mem::take(&mut self.feed.errors);
        errors.sort_by_key(|error| error.span().start);
        Error::locate_all(&mut errors, self.feed.tokens.input);
        errors
    }

    /// Repairs the mistakes before `offset`, and stops near it. Gives `false` if the parse ends first.
    pub(crate) fn parse_to(&mut self, offset: usize) -> bool {
        while !self.is_done && self.feed.tokens.span(self.machine.position).start < offset {
            match self.advance(2 * WINDOW) {
                Some((_, failed)) if self.feed.tokens.span(failed.furthest()).end >= offset => break,
                Some((halt, failed)) => self.mend(halt, &failed),
                None => {}
            }
        }
        !self.is_done
    }

    /// Parses an input that is only a prefix, so that its end is no error. Gives a follower for that place and how many
    /// tokens come before it, made-up ones too.
    pub(crate) fn parse_prefix(&mut self) -> Option<(Follower, Table<'input>, usize)> {
        self.repairs.is_prefix = true;
        self.parse(usize::MAX);
        let last = self.feed.tokens.last();
        self.extend_history(last);
        let (follower, table) = self.repairs.history.follower(&self.grammar.vocabulary)?;
        Some((follower, table, self.repairs.history_length))
    }

    /// The committed state, the lexer's state there, and its `Tokenizer::extent`.
    pub(crate) fn into_progress(mut self) -> Option<(Progress, LexerState, usize)> {
        let position = self.machine.position;
        self.extend_history(position);
        let mut history = self.repairs.history;
        // This has it read the queued tokens, which makes copies cheap.
        history.follower(&self.grammar.vocabulary);
        let tokens = &mut self.feed.tokens;
        let (state, extent) = tokens.lexer.as_mut()?.state_before(tokens.input, position, &mut 0);
        let progress = Progress { machine: self.machine.renumbered(0), stack: self.stack, history };
        Some((progress, state.clone(), extent))
    }

    /// Commits up to `stretch` tokens. If an error is in the way, it commits nothing, and gives the machine there.
    fn advance(&mut self, stretch: usize) -> Option<(Halt, Machine)> {
        let mut machine = self.machine.clone();
        let mut verified_to = self.verified_to;
        let outcome = self.with_run(|run| {
            let end = machine.position + stretch;
            let halt = run.advance(&mut machine, end);
            if halt.is_error() {
                return Err((halt, machine));
            }
            // A scan may have failed only because of an error ahead, and sent the machine down the wrong branch.
            let window_end = (machine.position + WINDOW).max(machine.scanned_to + 1);
            if halt == Halt::Paused && window_end > verified_to {
                run.is_logging = false;
                let mut ahead = machine.clone();
                let halt_ahead = run.advance(&mut ahead, window_end);
                if halt_ahead.is_error() {
                    return Err((halt_ahead, ahead));
                }
                verified_to = window_end;
            }
            Ok((halt, machine))
        });
        self.verified_to = verified_to;
        outcome.map(|(halt, machine)| self.commit(machine, halt)).err()
    }

    /// Commits up to a window before the error at which `failed` has halted. If it is there already, it repairs the error.
    fn mend(&mut self, halt: Halt, failed: &Machine) {
        let position = self.machine.position;
        let error = if halt == Halt::TooDeep { failed.position } else { failed.furthest() };
        if error > position + WINDOW {
            self.commit_to(error - WINDOW, (error > failed.position).then_some(error));
        }
        if self.machine.position == position {
            self.repair(halt, failed);
        }
    }

    /// Commits the tokens before position `until`, or those before an error that only a predicate reveals. Gives the
    /// kinds that wildcards have stood for. See `Run::error_in_scan`.
    pub(super) fn commit_to(&mut self, until: usize, error_in_scan: Option<usize>) -> Vec<u16> {
        let mut wildcards = Vec::new();
        loop {
            let mut machine = self.machine.clone();
            let halt = self.with_run(|run| {
                run.error_in_scan = error_in_scan;
                // Ending the open rules has to succeed, however deep they are.
                run.max_depth = u32::MAX;
                let halt = run.advance(&mut machine, until);
                wildcards.append(&mut run.wildcards);
                halt
            });
            self.commit(machine, halt);
            if halt != Halt::AtPredicate {
                return wildcards;
            }
        }
    }

    /// Lets `work` run copies of the committed machine. Their events replace those in the log.
    pub(super) fn with_run<T>(&mut self, work: impl FnOnce(&mut Run<'_>) -> T) -> T {
        let position = self.machine.position;
        let known = self.answers.len();
        let mut source = Live { feed: &mut self.feed, act: self.act, answers: &mut self.answers, position };
        let mut run = Run::new(self.grammar, &self.stack, &mut source, &mut self.workspace, position);
        self.log.clear();
        run.is_logging = self.log.has_values || self.log.has_tree;
        run.log = core::mem::take(&mut self.log);
        let result = work(&mut run);
        self.log = run.log;
        for answer in self.answers[known..].iter().filter(|answer| !answer.holds) {
            self.repairs.has_refusal = true;
            self.tree.iter_mut().for_each(|tree| tree.refuse(answer.predicate, position));
        }
        result
    }

    /// Replays the log, which has the events that took the committed machine to `machine`.
    fn commit(&mut self, mut machine: Machine, halt: Halt) {
        if machine.position > self.machine.position || !self.log.is_empty() {
            self.answers.clear();
        }
        self.stack.expand(&mut self.log);
        // An action may ask where the next token starts.
        self.feed.tokens.clamp(self.feed.edit.index(machine.position));
        if let Some(values) = &mut self.values {
            values.replay(self.grammar, &self.log.events, &mut self.feed, self.act);
        }
        if let Some(tree) = &mut self.tree {
            tree.replay(self.grammar.details, &self.log.events);
        }
        self.stack.commit(&self.grammar.table, &mut machine);
        self.feed.position = machine.position;
        self.workspace.prober.forget_before(machine.position);
        if let Some(lexer) = &mut self.feed.tokens.lexer {
            lexer.forget_before(self.feed.edit.index(machine.position));
        }
        self.machine = machine;
        self.is_done = halt == Halt::Accepted;
    }

    /// Asks a predicate that does not peek. A table with a follower numbers its predicates first among its actions.
    pub(crate) fn holds(&mut self, predicate: u16) -> bool {
        ask(&mut self.feed, self.act, predicate)
    }
}

pub(super) fn ask<'input, V: Default>(
    feed: &mut Feed<'input, V>,
    act: Act<'_, 'input, V>,
    predicate: u16,
) -> bool {
    act(feed, Request::Run(predicate, Lexeme::default())) == Some(true)
}

/// The feed as the source of a run from the committed `position`, where predicates can be asked.
struct Live<'a, 'input, V> {
    feed: &'a mut Feed<'input, V>,
    act: Act<'a, 'input, V>,
    answers: &'a mut Vec<Answer>,
    position: usize,
}

impl<V: Default> Source for Live<'_, '_, V> {
    fn read(&mut self, position: usize, count: usize, kinds: &mut Vec<u16>) {
        self.feed.edit.read(&mut self.feed.tokens, position, count, kinds);
    }

    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool> {
        let is_asked = |answer: &&Answer| answer.predicate == predicate && answer.position == position;
        if let Some(answer) = self.answers.iter().find(is_asked) {
            return Some(answer.holds);
        }
        // A scan asks further ahead. It has memos of its own.
        self.feed.position = position;
        let holds = ask(self.feed, self.act, predicate);
        self.feed.position = self.position;
        if position == self.position {
            self.answers.push(Answer { predicate, position, holds });
        }
        Some(holds)
    }
}
