//! The analysis as the tables that the runtime's `StateTable` holds.

use super::{Analysis, System};
use crate::analysis::plan::{self, Block, Plan};
use crate::front::grammar::Grammar;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::Problem;
use crate::support::ids::Id;
use crate::support::limits;
use llgen_runtime::__private::tools::{END, NONE, Symbol};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Table {
    /// Those of the system, and after them one for each entry.
    pub productions: Vec<Production>,
    pub rows: Vec<u16>,
    pub predictions: Vec<u16>,
    /// What each `Symbol::Act` does.
    pub blocks: Vec<Block>,
    first_entry: usize,
}

/// What the runtime's `Production` takes.
pub struct Production {
    pub to: u16,
    pub name: u16,
    pub body: Vec<Symbol>,
}

impl Table {
    /// `analysis` has no conflicts.
    pub fn new(grammar: &Grammar, analysis: &Analysis, plan: &Plan) -> Result<Self, Problem> {
        let system = &analysis.system;
        let mut table = Self { first_entry: system.productions.len(), ..Self::default() };
        table.add_productions(grammar, system, plan);
        if table.productions.len().max(table.blocks.len()) > limits::TABLE_STEPS {
            return Err(Problem::limit(system.span, limits::TABLE_STEPS, "steps in the parse table"));
        }
        table
            .add_rows(grammar, analysis)
            .ok_or_else(|| Problem::limit(system.span, limits::TABLE_CELLS, "cells in the parse table"))?;
        Ok(table)
    }

    /// The production that starts the grammar's entry number `entry`.
    pub fn start(&self, entry: usize) -> u16 {
        (self.first_entry + entry) as u16
    }

    fn add_productions(&mut self, grammar: &Grammar, system: &System, plan: &Plan) {
        let named = plan.program.routines.ids().filter(|&id| plan.messages.is_named(id));
        let names: FxHashMap<RuleId, u16> = named.zip(grammar.tokens.len() as u16..).collect();
        let reachable = plan.program.reachable();
        for production in system.productions.iter() {
            let routine = production.routine;
            // Nothing is known about the values of a rule that no entry reaches.
            let body = match reachable.binary_search(&routine) {
                Ok(_) => self.body(system, plan, routine, production.branch),
                Err(_) => Vec::new(),
            };
            let to = production.transition.map_or(NONE, |(_, to)| to.0 as u16);
            self.productions.push(Production {
                to,
                name: names.get(&routine).copied().unwrap_or(NONE),
                body,
            });
        }
        for entry in &plan.program.entries {
            let body = vec![Symbol::Rule(entry.0 as u16), Symbol::Token(END)];
            self.productions.push(Production { to: NONE, name: NONE, body });
        }
    }

    fn body(&mut self, system: &System, plan: &Plan, routine: RuleId, branch: usize) -> Vec<Symbol> {
        let branch = &plan.program.routines[routine].branches[branch];
        let mut body = Vec::new();
        for piece in plan::pieces(&plan.program, &plan.values, routine, branch) {
            body.extend(piece.token.map(|token| Symbol::Token(token.0 as u16)));
            if !piece.block.is_empty() {
                body.push(Symbol::Act(self.blocks.len() as u16));
                self.blocks.push(piece.block);
            }
            body.extend(piece.exit.and_then(|exit| exit.op.callee()).map(
                |callee| match system.is_token_group[callee] {
                    true => Symbol::Group(callee.0 as u16),
                    false => Symbol::Rule(callee.0 as u16),
                },
            ));
        }
        body
    }

    /// `None` if there are too many cells. Equal rows are stored once.
    fn add_rows(&mut self, grammar: &Grammar, analysis: &Analysis) -> Option<()> {
        let states = analysis.system.states.len();
        let places = analysis.system.program.routines.len() * states;
        self.rows = (places <= limits::TABLE_CELLS).then(|| vec![NONE; places])?;
        let mut numbers = FxHashMap::default();
        for row in &analysis.rows {
            let next = numbers.len() as u16;
            let number = *numbers.entry(&row.predictions).or_insert_with(|| {
                let first = self.predictions.len();
                self.predictions.resize(first + grammar.tokens.len(), NONE);
                for (production, tokens) in &row.predictions {
                    tokens
                        .iter()
                        .for_each(|token| self.predictions[first + token.index()] = production.0 as u16);
                }
                next
            });
            if number == NONE || places + self.predictions.len() > limits::TABLE_CELLS {
                return None;
            }
            let of_routine = &mut self.rows[row.routine.index() * states..][..states];
            match row.state {
                Some(state) => of_routine[state.index()] = number,
                None => of_routine.fill(number),
            }
        }
        Some(())
    }
}
