//! A dry run: it follows the tokens as the runner would, but runs nothing and changes nothing.

use crate::v1::expected::Closed;
use crate::v1::machine::{Host, NONE, Place, Step, Table, execute};
use crate::v1::prober::{Prober, Tokens};
use crate::v1::recover::Resilient;
use crate::v1::recover::feed::Edit;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A rule that is being parsed, by where its caller goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Frame {
    pub(super) back: Place,
    pub(super) is_nested: bool,
    pub(super) recovers: bool,
}

impl Frame {
    /// The frame, and whether a scout needs it. It does not need the long run that a right-recursive list leaves.
    pub(super) fn new(grammar: &Resilient, back: Place, nests: bool) -> (Self, bool) {
        let detail = grammar.detail(back.step - 1);
        let frame = Self { back, is_nested: nests, recovers: detail.target != NONE };
        (frame, frame.is_nested || frame.recovers || !detail.ends)
    }
}

/// What all scouts start from: the runner's state, which they only read.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    pub(super) grammar: &'a Resilient,
    pub(super) kinds: &'a [u16],
    pub(super) frames: &'a [Frame],
    /// The predicates that the runner has evaluated for the decision that it stands at.
    pub(super) answers: &'a [(u16, bool)],
}

/// A scout's state. It shares the bottom of its stack with the runner, so it is cheap to copy.
#[derive(Clone)]
pub(super) struct Trail {
    pub(super) place: Place,
    pub(super) position: usize,
    pub(super) shared: usize,
    pub(super) own: Vec<Frame>,
    pub(super) depth: u32,
    pub(super) closed: Closed,
    pub(super) has_moved: bool,
    /// The furthest position that a scan has got to, or 0.
    pub(super) scanned_to: usize,
    /// The last positions at which a rule with `#[recover]` began, and at which one ended.
    pub(super) began: usize,
    pub(super) ended: usize,
}

impl Trail {
    /// After a failure, the position of the error: a choice that was only scanned may have got further.
    pub(super) fn furthest(&self) -> usize {
        self.position.max(self.scanned_to)
    }

    /// After a failure, the position of the error if only a scan got there.
    pub(super) fn error_in_scan(&self) -> Option<usize> {
        (self.scanned_to > self.position).then_some(self.scanned_to)
    }

    /// Whether the two will do the same on the same tokens.
    pub(super) fn joins(&self, other: &Self) -> bool {
        self.place == other.place && self.shared == other.shared && self.own == other.own
    }
}

#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Paused,
    Accepted,
    /// Only the runner can evaluate it.
    AtPredicate,
    Failed {
        demanded: Option<u16>,
    },
    TooDeep(usize),
}

/// The first rule with `#[recover]` that begins at the edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hole {
    Unopened,
    /// At this height of the scout's own stack.
    Open(usize),
    /// Before this position.
    Ended(usize),
}

pub(super) struct Scout<'a> {
    ground: Ground<'a>,
    edit: Edit,
    work: &'a mut usize,
    pub(super) notes: Option<&'a mut [usize]>,
    /// If given, the scout guesses that predicates hold, and leaves here the trails on which they do not.
    pub(super) forks: Option<Vec<Trail>>,
    pub(super) hole: Hole,
    /// Its memos hold only for this scout's edit.
    pub(super) prober: Option<Box<Prober>>,
}

impl<'a> Scout<'a> {
    pub(super) fn new(ground: Ground<'a>, edit: Edit, work: &'a mut usize) -> Self {
        Self { ground, edit, work, notes: None, forks: None, hole: Hole::Unopened, prober: None }
    }

    /// Goes on until the token at position `until` is needed.
    pub(super) fn run(&mut self, trail: &mut Trail, until: usize) -> Verdict {
        let (table, mut place) = (self.ground.grammar.table, trail.place);
        let Err(verdict) = execute(table, &mut Walk { scout: self, trail, until }, &mut place);
        trail.place = place;
        verdict
    }

    /// The same, but it goes on until it is past all that it has scanned. Only then is it known that no scan has
    /// failed on a mistake, and so made it take a wrong choice.
    pub(super) fn run_past_scans(&mut self, trail: &mut Trail, mut until: usize) -> Verdict {
        loop {
            match self.run(trail, until) {
                Verdict::Paused if trail.scanned_to > 0 && trail.scanned_to >= until => {
                    until = trail.scanned_to + 1
                }
                verdict => return verdict,
            }
        }
    }
}

struct Walk<'w, 'a> {
    scout: &'w mut Scout<'a>,
    trail: &'w mut Trail,
    until: usize,
}

impl Walk<'_, '_> {
    fn current(&mut self) -> Result<u16, Verdict> {
        if self.trail.position >= self.until { Err(Verdict::Paused) } else { Ok(self.peek(0)) }
    }

    /// For a test that only the runner can evaluate.
    fn guess(&mut self, otherwise: Place) -> Result<bool, Verdict> {
        *self.scout.work += self.trail.own.len();
        let forks = self.scout.forks.as_mut().ok_or(Verdict::AtPredicate)?;
        forks.push(Trail { place: otherwise, ..self.trail.clone() });
        Ok(true)
    }
}

impl Host for Walk<'_, '_> {
    type Stop = Verdict;

    #[inline]
    fn perform(&mut self, _: u16, step: &Step) -> Result<(), Verdict> {
        *self.scout.work += 1;
        if step.token != NONE {
            if ![step.token, NONE].contains(&self.current()?) {
                return Err(Verdict::Failed { demanded: Some(step.token) });
            }
            self.trail.position += 1;
        }
        self.trail.has_moved |= step.token != NONE || step.action != NONE;
        Ok(())
    }

    #[inline]
    fn predict(&mut self, table: &Table, at: Place, row: u16) -> Result<u16, Verdict> {
        Ok(match self.current()? {
            NONE => self.scout.ground.grammar.detail(at.step).target,
            kind => table.prediction(row, kind),
        })
    }

    #[inline]
    fn peek(&mut self, ahead: usize) -> u16 {
        self.scout.edit.kind(self.scout.ground.kinds, self.trail.position + ahead)
    }

    fn note(&mut self, note: usize, ahead: usize) {
        if let Some(notes) = &mut self.scout.notes {
            notes[note] = self.trail.position + ahead + 1;
        }
    }

    fn fail(&mut self) -> Verdict {
        Verdict::Failed { demanded: None }
    }

    fn is_open(&self, level: u8) -> bool {
        self.trail.closed.is_open(level, self.trail.position + 1)
    }

    fn close(&mut self, level: u8) {
        self.trail.closed.close(level, self.trail.position + 1);
    }

    fn test(&mut self, predicate: u16, otherwise: Place) -> Result<bool, Verdict> {
        let answers = if self.trail.has_moved { &[] } else { self.scout.ground.answers };
        if let Some(&(_, answer)) = answers.iter().find(|answered| answered.0 == predicate) {
            return Ok(answer);
        }
        self.guess(otherwise)
    }

    fn scan(&mut self, probe: Place, otherwise: Place) -> Result<bool, Verdict> {
        let (Ground { grammar, kinds, .. }, position) = (self.scout.ground, self.trail.position);
        let prober = self.scout.prober.get_or_insert_with(|| Prober::starting_at(position));
        let tokens = &mut Edited { edit: self.scout.edit, kinds };
        let outcome = prober.scan((grammar.table, grammar.language), probe, (position, usize::MAX), tokens);
        *self.scout.work += core::mem::take(&mut prober.work);
        let Some(outcome) = outcome else { return self.guess(otherwise) };
        self.trail.scanned_to = self.trail.scanned_to.max(outcome.reach);
        Ok(outcome.fits)
    }

    #[inline]
    fn call(&mut self, back: Place, nests: bool) -> Result<(), Verdict> {
        let (frame, is_needed) = Frame::new(self.scout.ground.grammar, back, nests);
        let trail = &mut *self.trail;
        if frame.is_nested {
            // Ending the open rules has to succeed, however deep they are.
            if trail.depth >= self.scout.ground.grammar.language.max_depth
                && !self.scout.edit.is_made_up(trail.position)
            {
                return Err(Verdict::TooDeep(trail.position));
            }
            trail.depth += 1;
        }
        if frame.recovers {
            trail.began = trail.position;
            if self.scout.hole == Hole::Unopened && trail.position == self.scout.edit.at {
                self.scout.hole = Hole::Open(trail.own.len());
            }
        }
        trail.own.extend(is_needed.then_some(frame));
        Ok(())
    }

    #[inline]
    fn back(&mut self) -> Place {
        let trail = &mut *self.trail;
        let frame = trail.own.pop().unwrap_or_else(|| {
            trail.shared -= 1;
            self.scout.ground.frames[trail.shared]
        });
        trail.depth -= u32::from(frame.is_nested);
        if frame.recovers {
            trail.ended = trail.position;
            if self.scout.hole == Hole::Open(trail.own.len()) {
                self.scout.hole = Hole::Ended(trail.position);
            }
        }
        frame.back
    }

    fn accept(&mut self) -> Verdict {
        Verdict::Accepted
    }
}

/// The tokens as a scout's scans see them.
struct Edited<'a> {
    edit: Edit,
    kinds: &'a [u16],
}

impl Tokens for Edited<'_> {
    const IS_FOR_RECOVERY: bool = true;

    fn kind(&mut self, position: usize) -> u16 {
        self.edit.kind(self.kinds, position)
    }

    fn holds(&mut self, _: u16, _: usize) -> Option<bool> {
        None
    }
}
