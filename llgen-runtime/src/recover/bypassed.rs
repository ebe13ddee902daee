//! Runs the actions that `parse_*` would have run before the first syntax error, if the repair bypasses them.
//!
//! In `a = 1 / 0 )`, `parse_*` reports the division. A repair that inserts `(` breaks the rule before its action runs,
//! and that error would be lost. So those actions are run on the tokens as they are, only for their errors. The
//! rules that they ran in then give placeholders, and no action runs twice.

use crate::lex::Lexeme;
use crate::parse::NONE;
use crate::recover::edit::Edit;
use crate::recover::scopes::Scopes;
use crate::recover::{Act, Event, EventKind, Feed, Recovery, Stream};
use crate::text::Span;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

pub(super) struct BypassedActions {
    /// The events without the edit, up to the last action that can fail. Each has the span of the token before it, since
    /// the edit may have that lexed again.
    events: VecDeque<(Event, Span)>,
    /// Where the edit is.
    at: usize,
}

/// What the bypassed actions have used up.
#[derive(Default)]
pub(super) struct Spent {
    depth: usize,
    pub(super) until: usize,
    /// The indices of the tokens that they have been given.
    tokens: Vec<usize>,
}

impl Spent {
    /// Whether actions have run in a scope of this depth that begins at the token `index`.
    #[inline]
    pub(super) fn has_run_in(&self, depth: usize, index: usize) -> bool {
        index < self.until && depth >= self.depth
    }

    #[inline]
    pub(super) fn has_taken(&self, index: usize) -> bool {
        index < self.until && self.tokens.contains(&index)
    }
}

fn can_fail(grammar: &Recovery<'_>, event: Event) -> bool {
    event.kind == EventKind::Step && grammar.detail(event.step).can_fail
}

impl BypassedActions {
    /// `events` lead from the last commit to the error.
    pub(super) fn new(
        grammar: &Recovery<'_>,
        events: &[Event],
        tokens: &mut Stream<'_>,
        at: usize,
    ) -> Option<Self> {
        let last = events.iter().rposition(|&event| can_fail(grammar, event))?;
        let with_span = |&event: &Event| (event, tokens.span((event.position as usize).saturating_sub(1)));
        Some(Self { events: events[..=last].iter().map(with_span).collect(), at })
    }

    /// Whether the repaired parse, whose next event this is, still does the same. If so, the event is not bypassed.
    pub(super) fn agrees_with(&mut self, grammar: &Recovery<'_>, event: Event) -> bool {
        let Some(&(own, _)) = self.events.front() else { return false };
        let reads_token =
            event.kind == EventKind::Step && grammar.table.steps[usize::from(event.step)].token != NONE;
        let agrees = own.kind == event.kind
            && own.step == event.step
            && !(reads_token && own.position as usize > self.at);
        if agrees {
            self.events.pop_front();
        }
        agrees
    }

    /// The depth of the outermost scope in which an action can fail, given the depth before the events.
    fn outermost(&self, grammar: &Recovery<'_>, mut depth: usize) -> Option<usize> {
        let depths = self.events.iter().filter_map(|&(event, _)| {
            depth = depth + usize::from(event.kind == EventKind::Enter)
                - usize::from(event.kind == EventKind::Leave);
            can_fail(grammar, event).then_some(depth)
        });
        depths.min()
    }

    /// Runs the actions in that scope and within it, drops their values, and breaks the scopes.
    #[cold]
    pub(super) fn run<'input, V: Default>(
        self,
        grammar: &Recovery<'_>,
        real: &mut Scopes,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) -> Spent {
        let Some(outermost) = self.outermost(grammar, real.depth()) else { return Spent::default() };
        let place = (mem::replace(&mut feed.edit, Edit::NONE), feed.position, feed.read_to);
        let errors = feed.errors.len();
        let mut scopes = real.clone();
        let mut tokens = Vec::new();
        for (event, span) in self.events {
            feed.position = event.position as usize;
            feed.read_to = feed.position;
            let step = grammar.table.steps[usize::from(event.step)];
            let depth = scopes.depth();
            match event.kind {
                EventKind::Enter => scopes.begin(grammar.detail(event.step).target, feed, act),
                EventKind::Leave if depth > outermost => scopes.end(feed, act),
                EventKind::Leave if depth == outermost => scopes.discard(feed, act),
                EventKind::Leave => _ = scopes.open.pop(),
                EventKind::Step if step.action == NONE || depth < outermost || feed.errors.len() > errors => {
                }
                EventKind::Step if step.token == NONE => {
                    scopes.run(step.action, Lexeme::default(), feed, act)
                }
                EventKind::Step => {
                    tokens.push(feed.position - 1);
                    let lexeme = feed.lexeme(feed.position - 1, step.token, span);
                    scopes.run(step.action, lexeme, feed, act);
                }
            }
        }
        while scopes.depth() >= outermost.max(1) {
            scopes.discard(feed, act);
        }
        let failed = (feed.errors.len() > errors).then_some(errors);
        real.open.iter_mut().skip(outermost).for_each(|scope| scope.break_by(failed));
        let until = feed.position;
        (feed.edit, feed.position, feed.read_to) = place;
        Spent { depth: outermost, until, tokens }
    }
}
