//! The lexer as data for the runtime's `Tokenizer`, with what its contextual tokens need to know about the rules.

use super::{Contents, Plan, Successors, Table};
use crate::front::grammar::{Grammar, Lines, ModeChange};
use crate::front::lexer::{Lexer, Tables};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Problem;
use crate::support::limits;
use llgen_runtime::__private::tools::{self as runtime, Chance, Layout, Rank, TokenInfo};
use rustc_hash::FxHashMap;

/// What tells whether the parser could take a token next.
pub struct Viability {
    pub successors: Successors,
    /// For the runtime's `Follower`.
    pub table: Table,
}

impl Viability {
    pub fn new(grammar: &Grammar, plan: &Plan) -> Result<Self, Problem> {
        let table = Table::new(grammar, plan, Contents::default())?;
        Ok(Self { successors: Successors::new(plan, grammar.tokens.len()), table })
    }
}

/// The parts of a `runtime::Lexicon`.
pub struct Lexicon {
    pub tokens: Vec<TokenInfo>,
    pub automaton: Tables,
    pub mode_starts: Vec<u16>,
    pub variants: Vec<runtime::Variant>,
    pub conditions: Vec<runtime::Condition>,
    pub variant_automaton: Tables,
    pub context: Option<Context>,
    pub layout: Option<Layout>,
}

/// The parts of a `runtime::Context`.
pub struct Context {
    pub rows: Vec<u16>,
    pub chances: Vec<Chance>,
}

impl Context {
    /// Whether the previous token does not always tell.
    pub fn needs_follower(&self) -> bool {
        self.chances.contains(&Chance::Maybe)
    }
}

impl Lexicon {
    /// The lexer of a parser with this plan. Without one, no contextual token is ever found.
    pub fn of_plan(grammar: &Grammar, lexer: &Lexer, plan: Option<&Plan>) -> Result<Self, Problem> {
        let plan = plan.filter(|_| grammar.has_contextual_tokens());
        Self::new(grammar, lexer, plan.map(|plan| Successors::new(plan, grammar.tokens.len())).as_ref())
    }

    pub fn new(grammar: &Grammar, lexer: &Lexer, successors: Option<&Successors>) -> Result<Self, Problem> {
        let successors = successors.filter(|_| grammar.has_contextual_tokens());
        let [newline, indent, dedent] =
            [Lines::NEWLINE, Lines::INDENT, Lines::DEDENT].map(|token| token.0 as u16);
        let layout =
            |lines: &Lines| Layout { newline, blocks: lines.has_indentation.then_some((indent, dedent)) };
        Ok(Self {
            tokens: grammar.tokens.ids().map(|id| info(grammar, lexer, id)).collect(),
            automaton: lexer.dfa.tables(),
            mode_starts: lexer.dfa.starts.iter().map(|state| state.0 as u16).collect(),
            variants: lexer.exact_variants().all.clone(),
            conditions: lexer.exact_variants().conditions.clone(),
            variant_automaton: lexer.exact_variants().dfa.tables(),
            context: successors.map(|successors| context(grammar, lexer, successors)).transpose()?,
            layout: grammar.options.lines.as_ref().map(layout),
        })
    }

    /// `table` is for the follower.
    pub fn borrowed<'a>(&'a self, table: &'a Table) -> runtime::Lexicon<'a> {
        runtime::Lexicon {
            tokens: &self.tokens,
            automaton: self.automaton.automaton(),
            mode_starts: &self.mode_starts,
            variants: &self.variants,
            conditions: &self.conditions,
            variant_automaton: self.variant_automaton.automaton(),
            context: self.context.as_ref().map(|context| runtime::Context {
                rows: &context.rows,
                chances: &context.chances,
                steps: if context.needs_follower() { &table.steps } else { &[] },
                predictions: &table.predictions,
            }),
            layout: self.layout,
        }
    }
}

fn info(grammar: &Grammar, lexer: &Lexer, id: TokenId) -> TokenInfo {
    let token = &grammar.tokens[id];
    TokenInfo {
        rank: match token.text() {
            Some(_) => Rank::Literal,
            None if lexer.variants.fixed.contains(id) => Rank::Conditional,
            None => Rank::Regex,
        },
        is_skip: token.is_skip,
        joins: token.joins,
        is_extended: token.extend.is_some(),
        mode_change: token.mode_change.map(|change| match change {
            ModeChange::Push(mode) => runtime::ModeChange::Push(mode.0 as u8),
            ModeChange::Switch(mode) => runtime::ModeChange::Switch(mode.0 as u8),
            ModeChange::Pop => runtime::ModeChange::Pop,
        }),
        brackets: grammar.options.lines.as_ref().map_or(0, |lines| lines.brackets_opened(token)),
        blocks: grammar.options.lines.as_ref().map_or(0, |lines| lines.blocks_opened(token)),
        is_delimited: lexer.delimiters.delimited.contains(id),
        may_open: lexer.delimiters.may_open.contains(id),
        reads_tag: lexer.delimiters.tag_readers.get(&id).copied(),
        is_kept: grammar.keeps(id),
    }
}

/// A row has only the tokens that the lexer asks about: contextual ones, and those that can win a tie with one. So most
/// rows are equal, and most grammars need no follower.
fn context(grammar: &Grammar, lexer: &Lexer, successors: &Successors) -> Result<Context, Problem> {
    let Successors { possible, certain } = successors;
    let tokens = &grammar.tokens;
    let contextual = tokens.ids().filter(|&id| tokens[id].is_contextual);
    let asked: Vec<(TokenId, _)> = contextual.map(|id| (id, lexer.tie_winners(grammar, id))).collect();
    let mut numbers = FxHashMap::default();
    let mut rows = Vec::new();
    let mut chances = Vec::new();
    for previous in tokens.ids() {
        let mut row = vec![Chance::Never; tokens.len()];
        for (id, winners) in asked.iter().filter(|(id, _)| possible[previous].contains(*id)) {
            for token in winners.intersection(&possible[previous]).iter().chain([*id]) {
                row[token.0 as usize] =
                    if certain[previous].contains(token) { Chance::Always } else { Chance::Maybe };
            }
        }
        let fresh = numbers.len() as u16;
        rows.push(*numbers.entry(row).or_insert_with_key(|row| {
            chances.extend(row);
            fresh
        }));
        if chances.len() > limits::TABLE_CELLS {
            return Err(Problem::limit(
                tokens[previous].span,
                limits::TABLE_CELLS,
                "cells in the table of contextual tokens",
            ));
        }
    }
    Ok(Context { rows, chances })
}
