//! The fast path, for text without mistakes: the automaton on a plain slice of tokens, with nothing for repairs.
//!
//! A tree can be undone, so it is built at once, and taken back to a checkpoint if a mistake comes. Actions cannot, so
//! for them a *sprint* without effects first finds how far the text is right. Either way the real parser ends up a
//! little before the mistake, where the search for a repair takes over.

use crate::v1::cursor::{Input, Lexeme};
use crate::v1::expected::Closed;
use crate::v1::machine::{Host, NONE, Place, Step, Table, execute, pop};
use crate::v1::prober::{Prober, Tokens};
use crate::v1::recover::dry_run::Base;
use crate::v1::recover::feed::Feed;
use crate::v1::recover::parser::Parser;
use crate::v1::recover::scopes::{Act, Scopes};
use crate::v1::recover::stream::{Lexed, Token};
use crate::v1::recover::tree_builder::{Mark, TreeBuilder};
use crate::v1::recover::{Detail, Resilient, WINDOW};
use crate::v1::{END, INVALID};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

/// The fewest tokens between two checkpoints. There are more if the stack is deeper, since each copies it.
const LEG: usize = 256;
/// How many legs a lexer that is asked on demand reads ahead at first, and how many at most unless a leg needs more. A
/// repair throws that work away.
const LEGS_AHEAD: (usize, usize) = (4, 32);

/// Where the automaton is.
#[derive(Clone)]
pub(super) struct State {
    pub(super) place: Place,
    pub(super) position: usize,
    /// Each return address, and whether its call counts towards `max_depth`.
    pub(super) stack: Vec<(Place, bool)>,
    pub(super) depth: u32,
    pub(super) closed: Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Paused,
    Accepted,
    /// At a mistake, a predicate or the limit of nesting: all that the real parser has to deal with.
    Stopped,
}

/// Takes the real parser as far as the text is right, or somewhat past `offset`. Gives whether that is to the end.
pub(super) fn run<V: Default>(parser: &mut Parser<'_, '_, V>, offset: usize) -> bool {
    let (grammar, stream) = (parser.grammar, Rc::clone(&parser.feed.tokens));
    let (mut state, mut ahead) = (parser.state(), LEGS_AHEAD.0 * LEG);
    let outcome = loop {
        let from = state.position;
        stream.clamp(from + ahead);
        let lexed = &*stream.lexed.borrow();
        let course = Course { grammar, lexed };
        let outcome = match &mut parser.tree {
            Some(tree) if !parser.runs_actions => {
                let shift = parser.repairs.count_at(from).wrapping_sub(from);
                course.check(&mut state, &mut Building { tree, details: grammar.details, shift })
            }
            Some(_) => Outcome::Stopped,
            None if !parser.runs_actions => course.check(&mut state, &mut ()),
            None => {
                let mut checked = state.clone();
                let outcome = course.check(&mut checked, &mut ());
                let until = if outcome == Outcome::Accepted { usize::MAX } else { checked.position };
                let Parser { feed, scopes, act, .. } = parser;
                course.sprint(
                    &mut state,
                    until,
                    &mut Acting { feed, scopes, act: *act, lexed, details: grammar.details },
                );
                outcome
            }
        };
        if outcome != Outcome::Paused || stream.span(state.position).start >= offset {
            break outcome;
        }
        if ahead < LEGS_AHEAD.1 * LEG || state.position - from < ahead / 2 {
            ahead *= 2;
        }
    };
    parser.resume_at(state);
    outcome == Outcome::Accepted
}

/// Parses without effects until the current rule returns, or the token at `until` is needed. The stack of the result is
/// empty in the first case, and else starts with a frame that stands for the caller. `None` if it stops before.
pub(super) fn within_rule(base: Base<'_>, mut state: State, until: usize, work: &mut usize) -> Option<State> {
    // Step 1 takes only the end of the input, and then accepts.
    state.stack.push((Place { step: 1, level: 0 }, false));
    let from = state.position;
    base.tokens.clamp(until + 2 * WINDOW);
    let course = Course { grammar: base.grammar, lexed: &base.tokens.lexed.borrow() };
    let (outcome, scanned_to) = course.sprint(&mut state, until, &mut ());
    state.position -= usize::from(outcome == Outcome::Accepted);
    *work += state.position.max(scanned_to) - from;
    // A scan that has gone far ahead may have failed at a mistake.
    ((outcome == Outcome::Paused || state.stack.is_empty()) && scanned_to <= until + WINDOW).then_some(state)
}

/// What a sprint does besides parsing. `position` is that of the next token.
trait Effects {
    type Checkpoint;

    fn perform(&mut self, _index: u16, _step: &Step, _position: usize) {}
    fn call(&mut self, _back: Place, _position: usize) {}
    fn back(&mut self, _back: Place, _position: usize) {}
    /// Also gives how many entries it copied, so that the next leg is long enough to amortise that.
    fn checkpoint(&self) -> (Self::Checkpoint, usize);
    fn restore(&mut self, _checkpoint: Self::Checkpoint) {}
}

impl Effects for () {
    type Checkpoint = ();

    fn checkpoint(&self) -> ((), usize) {
        ((), 0)
    }
}

struct Building<'a> {
    tree: &'a mut TreeBuilder,
    details: &'static [Detail],
    /// Added (wrapping) to a position, it gives the count of tokens read. The two differ after a repair.
    shift: usize,
}

impl Effects for Building<'_> {
    type Checkpoint = (Vec<Mark>, usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform(&mut self, index: u16, _: &Step, position: usize) {
        self.tree.apply(&self.details[usize::from(index)].tree, position.wrapping_add(self.shift));
    }

    fn checkpoint(&self) -> (Self::Checkpoint, usize) {
        ((self.tree.marks.clone(), self.tree.nodes.len()), self.tree.marks.len())
    }

    fn restore(&mut self, (marks, nodes): Self::Checkpoint) {
        self.tree.marks = marks;
        self.tree.nodes.truncate(nodes);
    }
}

struct Acting<'a, 'input, V> {
    feed: &'a mut Feed<'input, V>,
    scopes: &'a mut Scopes,
    act: Act<'a, 'input, V>,
    lexed: &'a Lexed,
    details: &'static [Detail],
}

impl<V: Default> Effects for Acting<'_, '_, V> {
    type Checkpoint = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform(&mut self, _: u16, step: &Step, position: usize) {
        if step.action != NONE {
            let lexeme = match step.token {
                NONE => Lexeme::default(),
                kind => {
                    self.feed.lexeme(position - 1, kind, self.lexed.span(self.lexed.tokens[position - 1]))
                }
            };
            self.feed.move_to(position);
            self.scopes.run(step.action, lexeme, self.feed, self.act);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, back: Place, position: usize) {
        let action = self.details[usize::from(back.step - 1)].target;
        if action != NONE {
            self.feed.move_to(position);
            self.scopes.begin(action, self.feed.start(), self.feed, self.act);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&mut self, back: Place, position: usize) {
        if self.details[usize::from(back.step - 1)].target != NONE {
            self.feed.move_to(position);
            self.scopes.end(self.feed, self.act);
        }
    }

    fn checkpoint(&self) -> ((), usize) {
        ((), 0)
    }
}

/// The tokens that have been lexed so far.
#[derive(Clone, Copy)]
struct Course<'a> {
    grammar: &'a Resilient,
    lexed: &'a Lexed,
}

impl Course<'_> {
    /// Sprints leg by leg. Unless the input is accepted, it ends at least `WINDOW` tokens before any mistake, where no
    /// scan has looked that far.
    fn check<E: Effects>(self, state: &mut State, effects: &mut E) -> Outcome {
        let mut safe = (state.clone(), effects.checkpoint().0);
        let (mut latest, mut has_scanned) = (None, false);
        loop {
            let (checkpoint, cost) = effects.checkpoint();
            safe = latest.replace((state.clone(), checkpoint)).unwrap_or(safe);
            let mut until = state.position + LEG.max(cost + state.stack.len());
            let outcome = loop {
                let (outcome, scanned_to) = self.sprint(state, until, effects);
                has_scanned |= scanned_to > 0;
                if outcome != Outcome::Paused || scanned_to <= until {
                    break outcome;
                }
                until = scanned_to + WINDOW;
            };
            let is_at_edge = !self.lexed.is_complete() && until + WINDOW >= self.lexed.tokens.len();
            if outcome == Outcome::Accepted {
                return outcome;
            } else if outcome == Outcome::Stopped || is_at_edge {
                let near = core::mem::replace(state, safe.0).position.saturating_sub(WINDOW);
                effects.restore(safe.1);
                if !is_at_edge && !has_scanned && near > state.position {
                    self.sprint(state, near, effects);
                }
                return if is_at_edge { Outcome::Paused } else { outcome };
            }
        }
    }

    /// Goes on until the token at `until` is needed. Also gives the furthest position that a scan got to.
    #[inline(never)]
    fn sprint<E: Effects>(self, state: &mut State, until: usize, effects: &mut E) -> (Outcome, usize) {
        let all = self.lexed.tokens.as_slice();
        let (tokens, mut place, position) = (&all[..until.min(all.len())], state.place, state.position);
        let mut sprinter = Sprinter {
            tokens,
            position,
            kind: tokens.get(position).map_or(NONE, |token| token.kind),
            stack: &mut state.stack,
            levels_left: self.grammar.language.max_depth.saturating_sub(state.depth),
            closed: state.closed,
            scans: &mut Scans { course: self, prober: None, reach: 0 },
            effects,
        };
        let levels = sprinter.levels_left;
        let Err(outcome) = execute(self.grammar.table, &mut sprinter, &mut place);
        let Sprinter { position, levels_left, closed, scans, .. } = sprinter;
        (state.place, state.position, state.closed) = (place, position, closed);
        state.depth = state.depth + levels - levels_left;
        (outcome, scans.reach)
    }
}

/// The automaton's host in a sprint. It only borrows its vectors, so that its own fields can stay in registers.
struct Sprinter<'a, 'c, E> {
    /// Up to where it has to pause.
    tokens: &'a [Token],
    position: usize,
    /// Of the current token, or `NONE` at the pause.
    kind: u16,
    stack: &'a mut Vec<(Place, bool)>,
    levels_left: u32,
    closed: Closed,
    scans: &'a mut Scans<'c>,
    effects: &'a mut E,
}

struct Scans<'a> {
    course: Course<'a>,
    prober: Option<Box<Prober>>,
    reach: usize,
}

impl<E: Effects> Host for Sprinter<'_, '_, E> {
    type Stop = Outcome;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform(&mut self, index: u16, step: &Step) -> Result<(), Outcome> {
        if step.token != NONE {
            if step.token != self.kind {
                return Err(if self.kind == NONE { Outcome::Paused } else { Outcome::Stopped });
            }
            self.position += 1;
            self.kind = self.tokens.get(self.position).map_or(NONE, |token| token.kind);
        }
        self.effects.perform(index, step, self.position);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn predict(&mut self, table: &Table, _: Place, row: u16) -> Result<u16, Outcome> {
        if self.kind == NONE { Err(Outcome::Paused) } else { Ok(table.prediction(row, self.kind)) }
    }

    #[inline]
    fn peek(&mut self, ahead: usize) -> u16 {
        self.scans.course.kind(self.position + ahead)
    }

    #[inline]
    fn note(&mut self, _: usize, _: usize) {}

    #[inline]
    fn fail(&mut self) -> Outcome {
        Outcome::Stopped
    }

    #[inline]
    fn is_open(&self, level: u8) -> bool {
        self.closed.is_open(level, self.position + 1)
    }

    #[inline]
    fn close(&mut self, level: u8) {
        self.closed.close(level, self.position + 1);
    }

    #[inline]
    fn test(&mut self, _: u16, _: Place) -> Result<bool, Outcome> {
        Err(Outcome::Stopped)
    }

    #[inline]
    fn scan(&mut self, probe: Place, _: Place) -> Result<bool, Outcome> {
        self.scans.fits(probe, self.position).ok_or(Outcome::Stopped)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, back: Place, nests: bool) -> Result<(), Outcome> {
        if nests {
            self.levels_left = self.levels_left.checked_sub(1).ok_or(Outcome::Stopped)?;
        }
        self.stack.push((back, nests));
        self.effects.call(back, self.position);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&mut self) -> Place {
        let (back, nests) = pop(self.stack);
        self.levels_left += u32::from(nests);
        self.effects.back(back, self.position);
        back
    }

    #[inline]
    fn accept(&mut self) -> Outcome {
        Outcome::Accepted
    }
}

impl Scans<'_> {
    /// `None` if the scan meets a predicate.
    #[inline(never)]
    fn fits(&mut self, probe: Place, position: usize) -> Option<bool> {
        let Resilient { table, language, .. } = self.course.grammar;
        let prober = self.prober.get_or_insert_with(|| Prober::starting_at(position));
        let outcome = prober.scan((table, language), probe, (position, usize::MAX), &mut self.course)?;
        self.reach = self.reach.max(outcome.reach);
        Some(outcome.fits)
    }
}

/// Tokens that are not lexed yet read as `INVALID`. `check` rolls back any leg that may have seen one.
impl Tokens for Course<'_> {
    const IS_FOR_RECOVERY: bool = false;

    #[inline]
    fn kind(&mut self, position: usize) -> u16 {
        let beyond = || if self.lexed.is_complete() { END } else { INVALID };
        self.lexed.tokens.get(position).map_or_else(beyond, |token| token.kind)
    }

    fn holds(&mut self, _: u16, _: usize) -> Option<bool> {
        None
    }
}
