//! A dry run: it parses as the real parser would, but runs no actions and leaves that parser's state unchanged.

use crate::v1::expected::Closed;
use crate::v1::machine::{Host, NONE, Place, Step, Table, execute};
use crate::v1::prober::{Prober, Tokens};
use crate::v1::recover::Resilient;
use crate::v1::recover::edited::{AfterEdit, Edited};
use crate::v1::recover::feed::Edit;
use crate::v1::recover::stream::Stream;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The stack frame of a rule that is being parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Frame {
    /// The return address.
    pub(super) back: Place,
    /// The call counts towards `max_depth`.
    pub(super) is_nested: bool,
    /// The rule has `#[recover]`.
    pub(super) recovers: bool,
}

impl Frame {
    /// The frame for a call, and whether dry runs need it. They leave out the frames of plain tail calls, of which a
    /// right-recursive list has one for each item.
    pub(super) fn new(grammar: &Resilient, back: Place, nests: bool) -> (Self, bool) {
        let detail = grammar.detail(back.step - 1);
        let frame = Self { back, is_nested: nests, recovers: detail.target != NONE };
        (frame, frame.is_nested || frame.recovers || !detail.ends)
    }
}

/// The part of the real parser's state that dry runs share. They only read it.
#[derive(Clone, Copy)]
pub(super) struct Base<'a> {
    pub(super) grammar: &'a Resilient,
    pub(super) tokens: &'a Stream<'a>,
    pub(super) frames: &'a [Frame],
    /// The results of the predicates that the real parser has evaluated for its current decision.
    pub(super) answers: &'a [(u16, bool)],
}

/// A configuration of the pushdown automaton in a dry run. It shares the bottom of its stack with the real parser, so
/// it is cheap to copy.
#[derive(Clone)]
pub(super) struct Config<'a> {
    pub(super) place: Place,
    pub(super) position: usize,
    /// The stack is the first `shared` of the real parser's frames, with `own` on top.
    pub(super) shared: usize,
    pub(super) own: Vec<Frame>,
    pub(super) depth: u32,
    pub(super) closed: Closed,
    /// It has passed a token or an action, so the real parser's predicate results no longer apply.
    pub(super) has_moved: bool,
    /// The furthest position that a scan has got to, or 0.
    pub(super) scanned_to: usize,
    /// The position after the furthest token that a decision has peeked at, or 0.
    pub(super) peeked_to: usize,
    /// The last positions at which a rule with `#[recover]` began, and at which one ended.
    pub(super) began: usize,
    pub(super) ended: usize,
    pub(super) after_edit: AfterEdit<'a>,
}

impl Config<'_> {
    /// After a failure, the position of the error. A failed scan may have got further than the branch that was taken.
    pub(super) fn furthest(&self) -> usize {
        self.position.max(self.scanned_to)
    }

    pub(super) fn stop(&self) -> Stop {
        let has_looked_ahead = self.peeked_to > self.position || self.scanned_to > 0;
        Stop { position: self.position, furthest: self.furthest(), closed: self.closed, has_looked_ahead }
    }

    #[inline]
    pub(super) fn pop(&mut self, base: Base<'_>) -> Frame {
        let frame = self.own.pop().unwrap_or_else(|| {
            self.shared -= 1;
            base.frames[self.shared]
        });
        self.depth -= u32::from(frame.is_nested);
        frame
    }

    /// Whether the two are at the same step with the same stack, and so will do the same on the same tokens.
    pub(super) fn has_same_stack(&self, other: &Self) -> bool {
        self.place == other.place && self.shared == other.shared && self.own == other.own
    }
}

/// Where a dry run stopped.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) position: usize,
    /// As `Config::furthest`.
    pub(super) furthest: usize,
    pub(super) closed: Closed,
    /// A decision has peeked at the token at `position` or beyond, or has scanned.
    pub(super) has_looked_ahead: bool,
}

impl Stop {
    /// After a failure, the position of the error if only a scan got there.
    pub(super) fn error_in_scan(self) -> Option<usize> {
        (self.furthest > self.position).then_some(self.furthest)
    }
}

/// Why a dry run stopped.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Paused,
    Accepted,
    /// It came to a predicate, which only the real parser can evaluate.
    AtPredicate,
    Failed {
        demanded: Option<u16>,
    },
    TooDeep(usize),
}

/// The progress of the first rule with `#[recover]` that begins exactly at the edit. Such a rule can stand in for the
/// deleted tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RuleAtEdit {
    NotBegun,
    /// It is being parsed, and its frame is at this index of `Config::own`.
    Open(usize),
    /// It ended just before this position.
    Ended(usize),
}

/// A step, the position after it, and `DryRun::scopes` there.
pub(super) struct Performed {
    pub(super) step: u16,
    pub(super) position: usize,
    pub(super) scopes: isize,
}

pub(super) struct DryRun<'r, 'a> {
    base: Base<'a>,
    edit: Edit,
    work: &'r mut usize,
    /// If given, the dry run records the expected tokens here, for the error message.
    pub(super) notes: Option<&'r mut [usize]>,
    /// If given, the dry run assumes that each predicate holds, and saves here the configuration for the other outcome,
    /// to backtrack to. Otherwise it stops at a predicate.
    pub(super) forks: Option<Vec<Config<'a>>>,
    pub(super) rule_at_edit: RuleAtEdit,
    /// Runs the scans. Its memos are valid only for this dry run's edit.
    pub(super) prober: Option<Box<Prober>>,
    /// If given, the dry run records its steps here. It then leaves out no frame, since actions may follow a tail call.
    pub(super) trace: Option<Vec<Performed>>,
    /// How many more rules with `#[recover]` are open than when it began.
    scopes: isize,
}

impl<'r, 'a> DryRun<'r, 'a> {
    pub(super) fn new(base: Base<'a>, edit: Edit, work: &'r mut usize) -> Self {
        Self {
            base,
            edit,
            work,
            notes: None,
            forks: None,
            rule_at_edit: RuleAtEdit::NotBegun,
            prober: None,
            trace: None,
            scopes: 0,
        }
    }

    /// Goes on until the token at position `until` is needed.
    pub(super) fn run(&mut self, config: &mut Config<'a>, until: usize) -> Verdict {
        let (table, mut place) = (self.base.grammar.table, config.place);
        let Err(verdict) = execute(table, &mut Walk { dry_run: self, config, until }, &mut place);
        config.place = place;
        verdict
    }

    /// Goes on until the token at `index`, which comes after the edit, is needed.
    pub(super) fn run_to_index(&mut self, config: &mut Config<'a>, index: usize) -> Verdict {
        if !self.base.tokens.relexes {
            return self.run(config, self.edit.position(index));
        }
        // What the wildcards stand for decides how the rest is lexed.
        let mut verdict = self.run(config, self.edit.end());
        // Most edits fail at the very next token, and then no more are lexed.
        for index in [index.min(self.edit.at + self.edit.skip + 1), index] {
            if matches!(verdict, Verdict::Paused) {
                let from = config.position;
                let until = self.edited(config).position(index, from);
                verdict = self.run(config, until);
            }
        }
        verdict
    }

    #[inline]
    pub(super) fn edited<'e>(&'e mut self, config: &'e mut Config<'a>) -> Edited<'e, 'a> {
        Edited { tokens: self.base.tokens, edit: self.edit, after: &mut config.after_edit, work: self.work }
    }

    /// Like `run`, but it also goes past every token that a scan has read. Until then, a scan may have failed only
    /// because of a syntax error ahead, and sent the dry run down the wrong branch.
    pub(super) fn run_past_scans(&mut self, config: &mut Config<'a>, mut until: usize) -> Verdict {
        loop {
            match self.run(config, until) {
                Verdict::Paused if config.scanned_to > 0 && config.scanned_to >= until => {
                    until = config.scanned_to + 1
                }
                verdict => return verdict,
            }
        }
    }
}

/// A dry run in progress, as the automaton's host.
struct Walk<'w, 'r, 'a> {
    dry_run: &'w mut DryRun<'r, 'a>,
    config: &'w mut Config<'a>,
    until: usize,
}

impl Walk<'_, '_, '_> {
    fn current(&mut self) -> Result<u16, Verdict> {
        if self.config.position >= self.until { Err(Verdict::Paused) } else { Ok(self.peek(0)) }
    }

    /// Assumes that a test holds which only the real parser can evaluate, and saves `otherwise` for backtracking.
    fn guess(&mut self, otherwise: Place) -> Result<bool, Verdict> {
        *self.dry_run.work += self.config.own.len();
        let forks = self.dry_run.forks.as_mut().ok_or(Verdict::AtPredicate)?;
        forks.push(Config { place: otherwise, ..self.config.clone() });
        Ok(true)
    }
}

impl Host for Walk<'_, '_, '_> {
    type Stop = Verdict;

    #[inline]
    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Verdict> {
        *self.dry_run.work += 1;
        if step.token != NONE {
            match self.current()? {
                kind if kind == step.token => {}
                NONE if self.dry_run.base.tokens.relexes => self.config.after_edit.wildcards.push(step.token),
                NONE => {}
                _ => return Err(Verdict::Failed { demanded: Some(step.token) }),
            }
            self.config.position += 1;
        }
        self.config.has_moved |= step.token != NONE || step.action != NONE;
        if let Some(trace) = &mut self.dry_run.trace {
            trace.push(Performed {
                step: index,
                position: self.config.position,
                scopes: self.dry_run.scopes,
            });
        }
        Ok(())
    }

    #[inline]
    fn predict(&mut self, table: &Table, at: Place, row: u16) -> Result<u16, Verdict> {
        Ok(match self.current()? {
            NONE => self.dry_run.base.grammar.detail(at.step).target,
            kind => table.prediction(row, kind),
        })
    }

    #[inline]
    fn peek(&mut self, ahead: usize) -> u16 {
        let position = self.config.position + ahead;
        self.dry_run.edited(self.config).kind(position)
    }

    fn note(&mut self, note: usize, ahead: usize) {
        if let Some(notes) = &mut self.dry_run.notes {
            if ahead > 0 {
                self.config.peeked_to = self.config.peeked_to.max(self.config.position + ahead + 1);
            }
            notes[note] = self.config.position + ahead + 1;
        }
    }

    fn fail(&mut self) -> Verdict {
        Verdict::Failed { demanded: None }
    }

    fn is_open(&self, level: u8) -> bool {
        self.config.closed.is_open(level, self.config.position + 1)
    }

    fn close(&mut self, level: u8) {
        self.config.closed.close(level, self.config.position + 1);
    }

    fn test(&mut self, predicate: u16, otherwise: Place) -> Result<bool, Verdict> {
        let answers = if self.config.has_moved { &[] } else { self.dry_run.base.answers };
        if let Some(&(_, answer)) = answers.iter().find(|answered| answered.0 == predicate) {
            return Ok(answer);
        }
        self.guess(otherwise)
    }

    fn scan(&mut self, probe: Place, otherwise: Place) -> Result<bool, Verdict> {
        let (grammar, position) = (self.dry_run.base.grammar, self.config.position);
        let mut prober = self.dry_run.prober.take().unwrap_or_else(|| Prober::starting_at(position));
        let tokens = &mut self.dry_run.edited(self.config);
        let outcome = prober.scan((grammar.table, grammar.language), probe, (position, usize::MAX), tokens);
        *self.dry_run.work += core::mem::take(&mut prober.work);
        self.dry_run.prober = Some(prober);
        let Some(outcome) = outcome else { return self.guess(otherwise) };
        self.config.scanned_to = self.config.scanned_to.max(outcome.reach);
        Ok(outcome.fits)
    }

    #[inline]
    fn call(&mut self, back: Place, nests: bool) -> Result<(), Verdict> {
        let (frame, is_needed) = Frame::new(self.dry_run.base.grammar, back, nests);
        let config = &mut *self.config;
        if frame.is_nested {
            // Ending the open rules has to succeed, however deep they are.
            if config.depth >= self.dry_run.base.grammar.language.max_depth
                && !self.dry_run.edit.is_made_up(config.position)
            {
                return Err(Verdict::TooDeep(config.position));
            }
            config.depth += 1;
        }
        if frame.recovers {
            config.began = config.position;
            self.dry_run.scopes += 1;
            if self.dry_run.rule_at_edit == RuleAtEdit::NotBegun && config.position == self.dry_run.edit.at {
                self.dry_run.rule_at_edit = RuleAtEdit::Open(config.own.len());
            }
        }
        if is_needed || self.dry_run.trace.is_some() {
            config.own.push(frame);
        }
        Ok(())
    }

    #[inline]
    fn back(&mut self) -> Place {
        let config = &mut *self.config;
        let frame = config.pop(self.dry_run.base);
        if frame.recovers {
            config.ended = config.position;
            self.dry_run.scopes -= 1;
            if self.dry_run.rule_at_edit == RuleAtEdit::Open(config.own.len()) {
                self.dry_run.rule_at_edit = RuleAtEdit::Ended(config.position);
            }
        }
        frame.back
    }

    fn accept(&mut self) -> Verdict {
        Verdict::Accepted
    }
}
