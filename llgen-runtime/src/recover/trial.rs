//! A *trial* is a copy of the machine that parses the input with one edit. Its *reach* says how far it has got.
//!
//! A trial that stops soon after its edit was probably the wrong repair. One that parses several more tokens has probably
//! met a second, unrelated mistake, and is *plausible*.
//!
//! Reach is counted in tokens, not in bytes. An edit that opens a string makes one token of all that follows, and gains
//! nothing by that. But a trial that lexes again has its own stream, with other indices:
//!
//! ```text
//! main stream   a = x y " ! b = 1 ;      the error is at the quote, so `origin` is 4
//! own stream    a = [x y] " ! b = 1 ;    with a quote made up before `x`; `first` is 3, and `stop` 9 at the end
//! ```

use crate::lex::{END, INVALID, TokenShape};
use crate::recover::balance::Balance;
use crate::recover::costs::{CONFIRMED, MOST_FORKS, PLAUSIBLE, RELEXING, TRUSTED};
use crate::recover::edit::Edit;
use crate::recover::machine::{Halt, Machine, Stack};
use crate::recover::parser::Answer;
use crate::recover::run::{Run, Source, Workspace};
use crate::recover::{Recovery, Stream};
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Running,
    Failed,
    Accepted,
}

pub(super) struct Trial<'input> {
    pub(super) edit: Edit,
    /// The tokens after the edit, if it changes them.
    pub(super) relexed: Option<Stream<'input>>,
    /// As `Repaired::keeps_nesting`.
    pub(super) keeps_nesting: bool,
    pub(super) machine: Machine,
    pub(super) state: State,
    /// The index of the first token that counts in its favour: after the edit, and not before the error. `origin` is that
    /// in the main stream, and `first` in its own.
    pub(super) origin: usize,
    pub(super) first: usize,
    /// The index in its own stream of the first token that it has not parsed, or 0 if it failed within its edit.
    pub(super) stop: usize,
}

impl Trial<'_> {
    pub(super) fn passed(&self) -> usize {
        self.stop.saturating_sub(self.first)
    }

    pub(super) fn is_trusted(&self) -> bool {
        self.state == State::Accepted || self.passed() >= TRUSTED
    }

    pub(super) fn reach(&self) -> usize {
        self.origin + self.passed() + if self.state == State::Accepted { CONFIRMED } else { 0 }
    }
}

/// What all the trials for one error run on.
pub(super) struct Track<'a, 'input> {
    pub(super) grammar: &'a Recovery<'a>,
    pub(super) stack: &'a Stack,
    pub(super) tokens: &'a mut Stream<'input>,
    /// For the first position of the search.
    pub(super) answers: &'a [Answer],
    pub(super) workspace: &'a mut Workspace,
    /// The input is only a prefix, so to get to its end is to parse it.
    pub(super) is_prefix: bool,
    /// The index of the token at which the error is reported.
    pub(super) blamed: usize,
    /// Without an edit, if it is known.
    pub(super) balance: Option<Balance>,
}

impl<'input> Track<'_, 'input> {
    /// A trial that starts as `machine`. The made-up tokens of `edit` have these kinds.
    pub(super) fn trial(&mut self, edit: Edit, made_up: &[u16], machine: Machine) -> Trial<'input> {
        let origin = self.blamed.max(edit.resume());
        let mut trial = Trial {
            edit,
            relexed: None,
            keeps_nesting: true,
            machine,
            state: State::Running,
            origin,
            first: origin,
            stop: 0,
        };
        let input = self.tokens.input;
        let work = &mut self.workspace.work;
        let lexer = self.tokens.lexer.as_mut();
        if let Some(repaired) = lexer.and_then(|lexer| lexer.repaired(input, edit, made_up, work)) {
            trial.relexed = Some(Stream::on_demand(input, repaired.lexer, edit.resume()));
            trial.keeps_nesting = repaired.keeps_nesting;
        }
        trial
    }

    /// Whether all brackets are known to pair up after an edit.
    pub(super) fn is_balanced(&mut self, edit: Edit, made_up: &[u16]) -> bool {
        self.workspace.work += edit.skip;
        self.balance.is_some_and(|balance| balance.after(self.grammar, self.tokens, edit, made_up).is_even())
    }

    /// Lets `work` run machines from position `first` on, over the tokens with `edit`.
    pub(super) fn with_run<T>(
        &mut self,
        edit: Edit,
        relexed: Option<&mut Stream<'input>>,
        first: usize,
        work: impl FnOnce(&mut Run<'_>) -> T,
    ) -> T {
        let mut source = Edited { edit, tokens: self.tokens, relexed, answers: self.answers, work: 0 };
        self.workspace.prober.reset(first);
        let result = work(&mut Run::new(self.grammar, self.stack, &mut source, self.workspace, first));
        self.workspace.work += source.work;
        result
    }

    /// Runs a trial until it fails, or comes to the token at `index` of its own stream.
    pub(super) fn advance(&mut self, trial: &mut Trial<'input>, index: usize) {
        let edit = trial.edit;
        let machine = &mut trial.machine;
        let halt = self.with_run(edit, trial.relexed.as_mut(), machine.position, |run| {
            backtrack(run, machine, edit.position(index))
        });
        let position = if halt == Halt::Paused { machine.position } else { machine.furthest() };
        trial.stop = if position < edit.end() { 0 } else { edit.index(position) };
        let tokens = trial.relexed.as_mut().unwrap_or(self.tokens);
        trial.state = match halt {
            Halt::Accepted => State::Accepted,
            Halt::Paused => State::Running,
            _ if self.is_prefix && position >= edit.end() && tokens.kind(trial.stop) == END => {
                State::Accepted
            }
            _ => State::Failed,
        };
    }

    /// Finds the trial's `first`, if its edit lies before the error and has the tokens in between lexed again.
    pub(super) fn align(&mut self, trial: &mut Trial<'input>) {
        let is_before = trial.edit.resume() < self.blamed || trial.edit.cut.is_some();
        let Some(own) = trial.relexed.as_mut().filter(|_| is_before) else { return };
        let offset = self.tokens.span(self.blamed).start;
        trial.first = own.index_at(offset);
        // Several empty tokens, such as `DEDENT`s, can stand at one offset.
        for _ in self.tokens.index_at(offset).max(trial.edit.resume())..self.blamed {
            trial.first += usize::from(own.span(trial.first).end == offset);
        }
        // The tokens that a cut has won back count towards its reach, though not towards its being plausible.
        if trial.edit.cut.is_some() {
            trial.origin += trial.first - trial.edit.resume();
        }
    }

    pub(super) fn evidence<'e>(&'e mut self, trial: &'e mut Trial<'input>) -> Evidence<'e, 'input> {
        let Trial { edit, relexed, keeps_nesting, machine, first, stop, .. } = trial;
        let tokens = relexed.as_mut().unwrap_or(self.tokens);
        Evidence {
            shapes: self.grammar.shapes,
            tokens,
            edit: *edit,
            keeps_nesting: *keeps_nesting,
            machine,
            first: *first,
            stop: *stop,
        }
    }
}

/// Advances with each predicate assumed to hold, and after a failure tries the other outcomes. Leaves in `machine` the
/// path that got furthest.
fn backtrack(run: &mut Run<'_>, machine: &mut Machine, until: usize) -> Halt {
    run.forks = Some(Vec::new());
    let mut halt = run.advance(machine, until);
    for _ in 1..MOST_FORKS {
        let Some(mut fork) = run.forks.as_mut().and_then(Vec::pop).filter(|_| halt.is_error()) else { break };
        let other = run.advance(&mut fork, until);
        if matches!(other, Halt::Paused | Halt::Accepted) || fork.furthest() >= machine.furthest() {
            *machine = fork;
            halt = other;
        }
    }
    halt
}

/// The tokens as a trial sees them.
struct Edited<'a, 'input> {
    edit: Edit,
    tokens: &'a mut Stream<'input>,
    relexed: Option<&'a mut Stream<'input>>,
    answers: &'a [Answer],
    work: usize,
}

impl Source for Edited<'_, '_> {
    fn read(&mut self, position: usize, count: usize, kinds: &mut Vec<u16>) {
        let Some(relexed) = self.relexed.as_mut().filter(|_| position >= self.edit.end()) else {
            return self.edit.read(self.tokens, position, count, kinds);
        };
        let before = relexed.lexer_offset();
        self.edit.read(relexed, position, count, kinds);
        self.work += RELEXING * count + (relexed.lexer_offset() - before) / RELEXING;
    }

    fn holds(&mut self, predicate: u16, position: usize) -> Option<bool> {
        let answer = self
            .answers
            .iter()
            .find(|answer| answer.predicate == predicate && answer.position == position)?;
        Some(answer.holds)
    }
}

/// The tokens from `first` to `stop`, which a trial has parsed.
pub(super) struct Evidence<'a, 'input> {
    shapes: &'a [TokenShape],
    tokens: &'a mut Stream<'input>,
    edit: Edit,
    keeps_nesting: bool,
    machine: &'a Machine,
    first: usize,
    stop: usize,
}

impl Evidence<'_, '_> {
    /// Whether they are enough that whatever stopped the trial may be a separate mistake.
    pub(super) fn is_plausible(&mut self) -> bool {
        let Machine { position, began, ended, .. } = *self.machine;
        match self.stop.saturating_sub(self.first) {
            0 => false,
            _ if !self.keeps_nesting && self.leaves_own_bracket_open() => false,
            _ if self.ends_at_another_mistake() => true,
            // The last one is a keyword or punctuation, and a rule with `#[recover]` begins or ends after it.
            _ if [began, ended].contains(&position) && self.is_fixed(self.stop - 1) => true,
            1 => false,
            // They are the last token of a line, and the first token of such a rule on the next line.
            _ if self.tokens.starts_line(self.first + 1) && position.checked_sub(1) == Some(began) => true,
            // Keywords and punctuation are less likely than names to fit by chance.
            _ => (self.first..self.stop).all(|index| self.is_fixed(index)),
        }
    }

    /// How many of the tokens from `first` on an edit may skip, if it is to compete with this plausible trial.
    pub(super) fn skippable(&mut self) -> usize {
        // An edit should not win just because it skips a second mistake, and so gets further.
        let is_confirmed = self.stop >= self.first + CONFIRMED
            || (self.first + 1..=self.stop).any(|index| self.tokens.starts_line(index));
        let limit = if is_confirmed {
            // Only the rest of a few wrong tokens in a row.
            self.within_line(PLAUSIBLE).min(self.stop)
        } else if self.ends_at_another_mistake() {
            // Up to that mistake, but not into the next statement.
            self.terminator().unwrap_or(self.stop)
        } else {
            // The trial may fit by chance, so all that it has parsed, and more of the line.
            self.within_line(CONFIRMED).max(self.stop)
        };
        limit.saturating_sub(self.first)
    }

    /// The index after `most` more tokens than the first, or that of the first on a new line.
    fn within_line(&mut self, most: usize) -> usize {
        let end = self.first + 1 + most;
        (self.first + 1..end).find(|&index| self.tokens.starts_line(index)).unwrap_or(end)
    }

    /// Within a made-up bracket or quote, much can parse only because line breaks or tokens no longer count.
    fn leaves_own_bracket_open(&mut self) -> bool {
        let opens = |kind: u16| match self.shapes.get(usize::from(kind)) {
            Some(TokenShape::Open(_)) => 1,
            Some(TokenShape::Close(_)) => -1,
            _ => 0,
        };
        let mut open = opens(self.edit.insert);
        open > 0
            && (self.edit.resume()..self.stop).all(|index| {
                open += opens(self.tokens.kind(index));
                open > 0
            })
    }

    fn ends_at_another_mistake(&mut self) -> bool {
        self.stop >= self.first + PLAUSIBLE
            || self.tokens.kind(self.stop) == INVALID
            || self.terminator().is_some()
    }

    /// The index of a token such as `;` that ended a rule with `#[recover]`, if the trial also parsed the next token.
    fn terminator(&mut self) -> Option<usize> {
        (self.first..self.stop - 1)
            .find(|&index| self.is_fixed(index) && self.machine.ended == self.edit.position(index + 1))
    }

    fn is_fixed(&mut self, index: usize) -> bool {
        self.shapes[usize::from(self.tokens.kind(index))] != TokenShape::Free
    }
}
