//! A grammar that is being transformed. Rules keep their ids; one that is gone has no alternatives.

use super::Refusal;
use crate::support::bnf::{Bnf, RuleId, Shortest, Symbol, TokenId};
use crate::support::diagnostic::closest;
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::limits;
use crate::support::unique::Unique;
use crate::tools::workbench::plain::{Plain, identifier, unused_names};
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub type Alternatives = Vec<Vec<Symbol>>;

#[derive(Clone)]
pub struct Draft {
    pub bnf: Bnf,
    pub names: IdVec<RuleId, String>,
    /// The written rule that each rule stems from, and is printed with.
    pub owners: IdVec<RuleId, RuleId>,
    pub(super) taken: Unique,
    /// What stands for each token in the names of new rules.
    token_words: Rc<IdVec<TokenId, String>>,
    size: usize,
}

impl Draft {
    pub fn new(plain: &Plain<'_>) -> Self {
        let mut taken = unused_names(plain.grammar);
        let names = plain.names.entries().map(|(rule, name)| match identifier(name) {
            same if same == *name && !plain.is_helper(rule) => same,
            other => taken.fresh(&other),
        });
        let word = |token: &crate::front::grammar::Token| {
            let word = identifier(token.name.as_deref().or(token.text()).unwrap_or_default());
            if word.is_empty() { "token".to_owned() } else { word }
        };
        Self {
            names: names.collect(),
            bnf: plain.bnf.clone(),
            owners: plain.owners.clone(),
            taken,
            token_words: Rc::new(plain.grammar.tokens.map(word)),
            size: plain.bnf.rules.iter().map(|alternatives| size(alternatives)).sum(),
        }
    }

    /// The symbols in all alternatives, where `()` is one.
    pub fn size(&self) -> usize {
        self.size
    }

    pub(super) fn find(&self, name: &str) -> Result<RuleId, Refusal> {
        let present = self.names.entries().filter(|&(rule, _)| !self.bnf.rules[rule].is_empty());
        present.clone().find(|(_, other)| *other == name).map(|(rule, _)| rule).ok_or_else(|| {
            let close = closest(name, present.map(|(_, name)| name.as_str()));
            Refusal::NoSuchRule(name.to_owned(), close.map(str::to_owned))
        })
    }

    /// A rule without alternatives yet, named after the written rule that `origin` stems from.
    pub(super) fn add_numbered(&mut self, origin: RuleId) -> RuleId {
        let name = self.taken.numbered(&self.names[self.owners[origin]]);
        self.add(origin, name)
    }

    /// The same, named after `origin` and `suffix`.
    pub(super) fn add_suffixed(&mut self, origin: RuleId, suffix: &str) -> RuleId {
        let name = self.taken.fresh(&format!("{}_{suffix}", self.names[origin]));
        self.add(origin, name)
    }

    pub(super) fn add(&mut self, origin: RuleId, name: String) -> RuleId {
        self.names.push(name);
        self.owners.push(self.owners[origin]);
        self.bnf.rules.push(Vec::new())
    }

    pub(super) fn token_word(&self, token: TokenId) -> String {
        self.token_words[token].clone()
    }

    /// Gives the rule these alternatives, each once.
    pub(super) fn set(
        &mut self,
        rule: RuleId,
        alternatives: impl IntoIterator<Item = Vec<Symbol>>,
    ) -> Result<(), Refusal> {
        let alternatives = distinct(alternatives)?;
        self.size = self.size - size(&self.bnf.rules[rule]) + size(&alternatives);
        self.bnf.rules[rule] = alternatives;
        if self.size > limits::ELEMENTS { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    /// Replaces each leader by its alternatives wherever it starts one of `rule`'s.
    pub(super) fn expand_leading(
        &mut self,
        rule: RuleId,
        is_leader: impl Fn(RuleId) -> bool,
    ) -> Result<(), Refusal> {
        self.expand_at(rule, |symbols| symbols.first()?.rule().filter(|&first| is_leader(first)).map(|_| 0))
    }

    /// In each alternative of `rule`, replaces the rule at the position that `place` gives by its alternatives.
    pub(super) fn expand_at(
        &mut self,
        rule: RuleId,
        place: impl Fn(&[Symbol]) -> Option<usize>,
    ) -> Result<(), Refusal> {
        let rules = &self.bnf.rules;
        let expanded = rules[rule].iter().flat_map(|symbols| {
            let inner = place(symbols).and_then(|at| Some((at, &rules[symbols[at].rule()?])));
            let replaced = inner.into_iter().flat_map(move |(at, alternatives)| {
                alternatives.iter().map(move |inner| [&symbols[..at], inner, &symbols[at + 1..]].concat())
            });
            replaced.chain(inner.is_none().then(|| symbols.clone()))
        });
        self.set(rule, distinct(expanded)?)
    }

    /// Replaces each symbol in `rule` that has `choices` by each of them, in every combination.
    pub(super) fn replace_symbols(
        &mut self,
        rule: RuleId,
        choices: impl Fn(Symbol) -> Option<Alternatives>,
    ) -> Result<(), Refusal> {
        let mut all = Vec::new();
        for symbols in &self.bnf.rules[rule] {
            let mut starts = vec![Vec::new()];
            for piece in symbols.split_inclusive(|&symbol| choices(symbol).is_some()) {
                let (fixed, ends) =
                    match piece.split_last().and_then(|(&last, fixed)| Some((fixed, choices(last)?))) {
                        Some(split) => split,
                        None => (piece, vec![Vec::new()]),
                    };
                starts = distinct(
                    starts.iter().flat_map(|start| ends.iter().map(move |end| [start, fixed, end].concat())),
                )?;
            }
            all.extend(starts);
            if all.len() > limits::ELEMENTS {
                all = distinct(all)?;
            }
        }
        self.set(rule, all)
    }

    /// Unproductive rules go first, since that can make others unreachable.
    pub(super) fn reduce(&mut self) {
        self.keep_productive();
        self.keep_reachable([]);
    }

    pub(super) fn keep_productive(&mut self) {
        let shortest = Shortest::new(&self.bnf);
        self.keep(|_, symbols| shortest.length(symbols).is_some());
    }

    /// Keeps what the entries and `roots` reach.
    pub(super) fn keep_reachable(&mut self, roots: impl IntoIterator<Item = RuleId>) {
        let reachable = graph::reachable(&self.bnf.calls(), self.bnf.entries.iter().copied().chain(roots));
        self.keep(|rule, _| reachable[rule]);
    }

    fn keep(&mut self, is_kept: impl Fn(RuleId, &[Symbol]) -> bool) {
        for rule in self.bnf.rules.ids() {
            self.bnf.rules[rule].retain(|symbols| is_kept(rule, symbols));
        }
        self.size = self.bnf.rules.iter().map(|alternatives| size(alternatives)).sum();
    }

    pub(super) fn check_entries(&self) -> Result<(), Refusal> {
        let gone = self.bnf.entries.iter().find(|&&entry| self.bnf.rules[entry].is_empty());
        gone.map_or(Ok(()), |&entry| Err(Refusal::NoSentence(self.names[entry].clone())))
    }
}

fn size(alternatives: &[Vec<Symbol>]) -> usize {
    alternatives.iter().map(|symbols| symbols.len().max(1)).sum()
}

/// Each alternative once, in order. It stops at the limit, so `alternatives` may be lazy and huge.
pub fn distinct(alternatives: impl IntoIterator<Item = Vec<Symbol>>) -> Result<Alternatives, Refusal> {
    let mut kept = Vec::new();
    let mut seen = FxHashSet::default();
    let mut size = 0;
    for symbols in alternatives.into_iter().filter(|symbols| seen.insert(symbols.clone())) {
        size += symbols.len().max(1);
        if size > limits::ELEMENTS {
            return Err(Refusal::TooLarge);
        }
        kept.push(symbols);
    }
    Ok(kept)
}
