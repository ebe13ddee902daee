//! Refuses the regexes with a tag that the lexer could not match as they are written, or not in linear time.

use super::conditions::Variant;
use super::delimiters::opener;
use super::dfa::{Dfa, StateId};
use super::plainest::plainest;
use super::references::Tagging;
use super::regex::{Regex, has_lazy_quantifier, is_nullable};
use super::variants::side_by_side;
use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem};
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use regex_syntax::hir::Hir;

/// One automaton for the parts of a regex.
struct Parts {
    dfa: Dfa,
    /// What comes before the group, the group, the rest of the opener, and all that follows the group.
    before: StateId,
    tag: StateId,
    opener_end: StateId,
    rest: StateId,
}

pub fn check(grammar: &Grammar, id: TokenId, variant: &Variant) -> Result<(), Problem> {
    let token = &grammar.tokens[id];
    let span = token.literal.as_ref().map_or(token.span, |literal| literal.span);
    let refuse = |message: &str, help: &str| Err(Problem::new(Code::Regex, span, message).help(help));
    let opener = opener(token, variant);
    if opener.is_some() && token.extend.is_some() {
        return refuse(
            "this token finds its own end, and has `#[extend]` too",
            "drop `#[extend]`, or leave only the opener here",
        );
    }
    let Some(tagging) = &variant.tagging else { return Ok(()) };
    if opener.as_ref().is_some_and(is_nullable) {
        return refuse(
            "this token has no opener, since all before its text can be empty",
            "start it with at least one character, as in `(?<h>#+)` or `(?<h>#*)\"`",
        );
    }
    let parts = Parts::new(grammar, id, tagging)?;
    if parts.overlap(parts.before, parts.tag) {
        return refuse(
            "it is not clear where the group starts",
            "what stands before the group takes all that it can, so leave the group's first characters out of that",
        );
    }
    if parts.overlap(parts.tag, parts.opener_end) {
        return refuse(
            "it is not clear where the group ends",
            "the group takes all that it can, so leave the character after it out of its class, as in `(?<tag>[^(]*)\\(`",
        );
    }
    let Some(reference) = tagging.reference() else { return Ok(()) };
    let is_lazy = tagging.items[..reference].iter().any(has_lazy_quantifier);
    if tagging.is_delimited() && !is_lazy && parts.can_pass_closer() {
        return refuse(
            "this token could go on past its closer",
            "it has to end at the first one, so make the repetition lazy: `.*?` for `.*`",
        );
    }
    if tagging.items[reference..].iter().any(has_lazy_quantifier) || !parts.ends_soon(variant, tagging) {
        return refuse(
            "this token could read too far after its back-reference",
            "give the repetition there a bound, as in `[a-z]{0,8}`; or make that part a token of its own",
        );
    }
    Ok(())
}

impl Parts {
    fn new(grammar: &Grammar, id: TokenId, tagging: &Tagging) -> Result<Self, Problem> {
        let items = &tagging.items;
        let after_group = tagging.group.map_or(0, |group| group + 1);
        let opener_length = if tagging.group.is_some() { tagging.opener_length() } else { 0 };
        let [before, opener_end, rest] =
            [0..tagging.group.unwrap_or(0), after_group..opener_length, after_group..items.len()]
                .map(|range| Hir::concat(items[range].to_vec()));
        let dfa = side_by_side(
            grammar,
            &[before, tagging.tags.clone(), opener_end, rest].map(|hir| Regex::longest(id, hir)),
        )?;
        Ok(Self {
            before: dfa.starts[0],
            tag: dfa.starts[1],
            opener_end: dfa.starts[2],
            rest: dfa.starts[3],
            dfa,
        })
    }

    /// The classes of the characters that can come in a state.
    fn next_classes(&self, state: StateId) -> impl Iterator<Item = usize> {
        (0..self.dfa.alphabet.count).filter(move |&class| self.can_come(state, class))
    }

    fn can_come(&self, state: StateId, class: usize) -> bool {
        self.dfa.next[state][class] != StateId::DEAD
    }

    fn after_tag(&self, state: StateId) -> StateId {
        self.dfa.next[state][self.dfa.alphabet.tag_class()]
    }

    /// The states after `starts`, by edges with the classes that `is_read` takes.
    fn reached(
        &self,
        starts: impl IntoIterator<Item = StateId>,
        is_read: impl Fn(usize) -> bool,
    ) -> Vec<StateId> {
        let targets = |row: &Vec<StateId>| {
            row.iter().enumerate().filter(|&(class, _)| is_read(class)).map(|(_, &next)| next).collect()
        };
        let is_reached: IdVec<StateId, bool> = graph::reachable(&self.dfa.next.map(targets), starts);
        self.dfa.next.ids().filter(|&state| is_reached[state] && state != StateId::DEAD).collect()
    }

    /// Whether the first part can both end and go on before a character that the second starts with.
    fn overlap(&self, first: StateId, second: StateId) -> bool {
        let mut ends =
            self.reached([first], |_| true).into_iter().filter(|&state| self.dfa.accepts[state].is_some());
        ends.any(|end| self.next_classes(second).any(|class| self.can_come(end, class)))
    }

    /// The states before the first back-reference.
    fn content(&self) -> Vec<StateId> {
        self.reached([self.rest], |class| class != self.dfa.alphabet.tag_class())
    }

    fn can_pass_closer(&self) -> bool {
        let can_be_empty = self.dfa.accepts[self.tag].is_some();
        self.content().into_iter().filter(|&state| self.after_tag(state) != StateId::DEAD).any(|state| {
            let after = self.after_tag(state);
            let starts_closer = |class: usize| {
                self.can_come(self.tag, class)
                    || can_be_empty && (self.dfa.accepts[after].is_some() || self.can_come(after, class))
            };
            self.next_classes(state)
                .filter(|&class| class != self.dfa.alphabet.tag_class())
                .any(starts_closer)
        })
    }

    /// Whether what is read in vain after one tag cannot hold the next, which keeps lexing linear.
    fn ends_soon(&self, variant: &Variant, tagging: &Tagging) -> bool {
        let after = self.reached(self.content().into_iter().map(|state| self.after_tag(state)), |_| true);
        let may_fail = |state: StateId| {
            after.contains(&state) && (self.dfa.accepts[state].is_none() || !tagging.conditions.is_empty())
        };
        let edges: Graph<StateId> =
            self.dfa.next.map(|row| row.iter().copied().filter(|&next| may_fail(next)).collect());
        let mut repeated = Vec::new();
        for cycle in graph::cycles(&edges) {
            for &state in &cycle {
                repeated.extend(
                    self.next_classes(state).filter(|&class| cycle.contains(&self.dfa.next[state][class])),
                );
            }
        }
        let before_tag =
            Hir::concat(tagging.items[tagging.closer_start()..tagging.reference().unwrap_or(0)].to_vec());
        let starts_line = variant.anchor.is_some() && tagging.closer_start() == 0
            || plainest(&before_tag, "x1").is_some_and(|text| text.contains('\n'));
        repeated.is_empty()
            || self.dfa.accepts[self.tag].is_none()
                && !repeated.iter().any(|&class| self.can_come(self.tag, class))
            || starts_line && !repeated.contains(&self.dfa.alphabet.class('\n'))
    }
}
