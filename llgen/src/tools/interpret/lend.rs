//! Owned tables, lent to the runtime in the borrowed form that generated code has as statics.

use crate::analysis::plan::{self, Messages, Nodes, Table};
use crate::front::grammar::Grammar;
use crate::support::bnf::{Symbol, TokenSet};
use llgen_runtime::__private::tools as runtime;

/// All that error messages are made of.
pub struct Vocabulary {
    names: Vec<String>,
    order: Vec<u16>,
    named_rules: Vec<Vec<u16>>,
    notes: Vec<Vec<u16>>,
    nonassoc: Vec<Vec<u16>>,
    max_depth: u32,
    wording: runtime::Wording,
    tokens: plan::Vocabulary,
}

fn numbers(sets: &[TokenSet]) -> Vec<Vec<u16>> {
    sets.iter().map(|set| set.iter().map(|item| item.0 as u16).collect()).collect()
}

fn slices(lists: &[Vec<u16>]) -> Vec<&[u16]> {
    lists.iter().map(Vec::as_slice).collect()
}

impl Vocabulary {
    pub fn new(grammar: &Grammar, tokens: plan::Vocabulary, messages: &Messages) -> Self {
        let mut vocabulary = Self::with_notes(grammar, tokens, messages.names.clone(), &messages.notes);
        vocabulary.named_rules = numbers(&messages.named_rules);
        vocabulary.nonassoc = numbers(&messages.nonassoc);
        vocabulary
    }

    /// Without named rules and operators.
    pub fn with_notes(
        grammar: &Grammar,
        tokens: plan::Vocabulary,
        names: Vec<String>,
        notes: &[TokenSet],
    ) -> Self {
        Self {
            order: plan::listing_order(&names),
            names,
            named_rules: Vec::new(),
            notes: numbers(notes),
            nonassoc: Vec::new(),
            max_depth: grammar.options.max_depth,
            wording: if grammar.options.plain_errors {
                runtime::Wording::PLAIN
            } else {
                runtime::Wording::WITH_HINTS
            },
            tokens,
        }
    }

    /// `table` is for the follower.
    pub fn lend<T>(&self, table: &Table, work: impl FnOnce(runtime::Vocabulary<'_>) -> T) -> T {
        let plan::Vocabulary { words, multipart, automaton, rules } = &self.tokens;
        let multipart =
            multipart.iter().map(|&plan::Multipart { kind, state, ref noun, is_skip, is_extended }| {
                runtime::Multipart { kind, state, noun, is_skip, is_extended }
            });
        work(runtime::Vocabulary {
            language: &runtime::Language {
                names: &self.names.iter().map(String::as_str).collect::<Vec<_>>(),
                order: &self.order,
                named_rules: &slices(&self.named_rules),
                notes: &slices(&self.notes),
                nonassoc: &slices(&self.nonassoc),
                max_depth: self.max_depth,
            },
            words: &words.iter().map(word).collect::<Vec<_>>(),
            multipart: &multipart.collect::<Vec<_>>(),
            automaton: automaton.automaton(),
            rules: rules.map(|rules| {
                runtime::Rules::new(
                    &table.steps,
                    &table.predictions,
                    rules.has_exact_notes,
                    rules.has_ordered_choices,
                )
            }),
            wording: self.wording,
            static_names: &[],
        })
    }
}

fn word(word: &plan::Word) -> runtime::Word<'_> {
    let borrowed = runtime::word(&word.text, word.shape, word.host, word.is_operator);
    word.quoting.as_ref().map_or(borrowed, |quoting| borrowed.quoting(quoting.borrowed()))
}

pub fn recovery<T>(
    vocabulary: &Vocabulary,
    table: &Table,
    nodes: &Nodes,
    lookahead: usize,
    keeps_repaired: bool,
    work: impl FnOnce(&runtime::Recovery<'_>) -> T,
) -> T {
    let shapes: Vec<_> = vocabulary.tokens.words.iter().map(|word| word.shape).collect();
    let details = table
        .details
        .iter()
        .map(|each| runtime::tree(&each.tree).target(each.target.unwrap_or(runtime::NONE)));
    let alternatives = nodes
        .alternatives
        .iter()
        .map(|each| runtime::alternative(each.rule.0 as u16, each.is_hidden, &each.first));
    vocabulary.lend(table, |vocabulary| {
        work(&runtime::Recovery {
            table: table.borrowed(shapes.len()),
            details: &details.collect::<Vec<_>>(),
            shapes: &shapes,
            lookahead,
            keeps_repaired,
            shows_errors: false,
            vocabulary,
            nodes: runtime::Nodes {
                alternatives: &alternatives.collect::<Vec<_>>(),
                elements: &nodes.elements.iter().map(element).collect::<Vec<_>>(),
                starts: &[],
            },
        })
    })
}

/// Every predicate is taken to hold, so none is given.
fn element(element: &plan::Element) -> runtime::Element<'_> {
    let symbol = match element.symbol {
        Symbol::Token(token) => runtime::Tag::Token(token.0 as u16),
        Symbol::Rule(rule) => runtime::Tag::Rule(rule.0 as u16),
    };
    let borrowed = runtime::element(symbol, &element.label, &element.next);
    if element.inherits { borrowed.inheriting() } else { borrowed }
}
