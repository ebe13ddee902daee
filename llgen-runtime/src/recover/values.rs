//! Replays events for the actions, and breaks the scopes that an edit touches.

use crate::lex::{END, Lexeme};
use crate::parse::NONE;
use crate::recover::bypassed::{BypassedActions, Spent};
use crate::recover::scopes::Scopes;
use crate::recover::{Act, Event, EventKind, Feed, Recovery};

pub(super) struct Values {
    pub(super) scopes: Scopes,
    /// After an edit that only deletes, and up to the next token: the depth of the scopes that have stayed open since
    /// the deleted tokens.
    depth_at_deletion: Option<usize>,
    pub(super) bypassed: Option<BypassedActions>,
    spent: Spent,
    /// No bypassed action has run on the tokens from this index on, however they have been numbered since.
    pub(super) first_error: usize,
}

impl Values {
    pub(super) fn new() -> Self {
        Self {
            scopes: Scopes::new(),
            depth_at_deletion: None,
            bypassed: None,
            spent: Spent::default(),
            first_error: usize::MAX,
        }
    }

    /// The events so far have led up to deleted tokens, for which none are made up.
    pub(super) fn pass_deletion(&mut self) {
        self.depth_at_deletion = Some(self.scopes.depth());
    }

    pub(super) fn replay<'input, V: Default>(
        &mut self,
        grammar: &Recovery<'_>,
        events: &[Event],
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        for &event in events {
            if let Some(bypassed) = self.bypassed.take_if(|bypassed| !bypassed.agrees_with(grammar, event)) {
                self.spent = bypassed.run(grammar, &mut self.scopes, feed, act);
                self.spent.until = self.spent.until.min(self.first_error);
            }
            match event.kind {
                EventKind::Step => self.perform(grammar, event.step, feed, act),
                EventKind::Enter => {
                    self.scopes.begin(grammar.detail(event.step).target, feed, act);
                    if self.spent.has_run_in(self.scopes.depth(), feed.edit.index(feed.position)) {
                        self.scopes.break_innermost(feed.last_syntax_error);
                    }
                }
                EventKind::Leave => {
                    self.scopes.end(feed, act);
                    self.depth_at_deletion =
                        self.depth_at_deletion.map(|depth| depth.min(self.scopes.depth()));
                }
            }
        }
    }

    #[inline]
    fn perform<'input, V: Default>(
        &mut self,
        grammar: &Recovery<'_>,
        index: u16,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        let step = grammar.table.steps[usize::from(index)];
        let mut token = None;
        if step.token != NONE {
            token = feed.advance();
            let depth = self.scopes.depth();
            // Deleted tokens are an error in the rule that spans them, but not in one that begins after them.
            let spans_deletion =
                self.depth_at_deletion.take().is_some_and(|at_deletion| depth <= at_deletion);
            let lacks_value = match token {
                Some(token) => self.spent.has_taken(token),
                None => step.token != END && !grammar.detail(index).is_omissible,
            };
            let is_repaired = spans_deletion || token.is_none();
            if grammar.keeps_repaired {
                self.scopes.read.real += usize::from(token.is_some());
                self.scopes.read.made_up += usize::from(token.is_none());
            }
            if lacks_value || depth > 0 && is_repaired && !grammar.keeps_repaired {
                self.scopes.break_innermost(feed.last_syntax_error);
            }
        }
        if step.action != NONE {
            let lexeme = token.map_or_else(Lexeme::default, |token| {
                feed.lexeme(token, step.token, feed.tokens.lexed_span(token))
            });
            self.scopes.run(step.action, lexeme, feed, act);
        }
    }
}
