//! The configurations that a state grammar's parser goes through, rebuilt from its moves.

use crate::analysis::states::{ProductionId, StateId, System};
use crate::support::bnf::{RuleId, Symbol, TokenId};
use llgen_runtime::__private::tools::Move;

pub struct Configuration {
    pub state: StateId,
    /// The top of the stack, top first.
    pub top: Vec<Symbol>,
    pub stack_size: usize,
    /// How many tokens have been read.
    pub position: usize,
    pub step: Step,
}

#[derive(Clone, Copy)]
pub enum Step {
    /// With the number of rule symbols above the one that it rewrites.
    Expand(ProductionId, usize),
    Match(TokenId),
    Accept,
    Error,
}

/// The stack is a doubly linked ring, so that a step far below the top takes no longer than one at the top.
pub struct Tracer<'a> {
    system: &'a System,
    /// The first is the end of input, at the bottom of the stack; its `next` is the top.
    cells: Vec<Cell>,
    /// The cells of the rule symbols, the leftmost last.
    rules: Vec<usize>,
    state: StateId,
    stack_size: usize,
    position: usize,
}

#[derive(Clone, Copy)]
struct Cell {
    symbol: Symbol,
    previous: usize,
    next: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(system: &'a System, entry: RuleId) -> Self {
        let cells = vec![
            Cell { symbol: Symbol::Token(TokenId::END), previous: 1, next: 1 },
            Cell { symbol: Symbol::Rule(entry), previous: 0, next: 0 },
        ];
        Self { system, cells, rules: vec![1], state: StateId::START, stack_size: 2, position: 0 }
    }

    /// The step that a move stands for, if any.
    pub fn step(&self, made: Move) -> Option<Step> {
        match made {
            Move::Rewrite { production, below } => Some(Step::Expand(ProductionId(production.into()), below)),
            Move::Enter(production) => {
                let id = ProductionId(production.into());
                self.system.is_token_group[self.system.productions[id].routine].then_some(Step::Expand(id, 0))
            }
            Move::Read(kind, _) if TokenId(kind.into()) == TokenId::END => Some(Step::Accept),
            Move::Read(kind, _) => Some(Step::Match(TokenId(kind.into()))),
            Move::Consult(_) | Move::Leave => None,
        }
    }

    /// Takes the step, and gives the configuration before it, with at most `shown` symbols.
    pub fn take(&mut self, step: Step, shown: usize) -> Configuration {
        let Self { system, state, stack_size, position, .. } = *self;
        let first = self.cells[0].next;
        let cells = std::iter::successors(Some(first), |&cell| Some(self.cells[cell].next));
        let top = cells.take(shown.min(stack_size)).map(|cell| self.cells[cell].symbol).collect();
        match step {
            Step::Expand(id, below) => {
                let (production, place) =
                    (&system.productions[id], self.rules.len().saturating_sub(1 + below));
                let cell =
                    if system.is_token_group[production.routine] { first } else { self.rules.remove(place) };
                let rules = self.replace(cell, &production.symbols);
                self.rules.splice(place..place, rules.into_iter().rev());
                self.state = system.after(state, id);
            }
            Step::Match(_) => {
                self.replace(first, &[]);
                self.position += 1;
            }
            Step::Accept | Step::Error => {}
        }
        Configuration { state, top, stack_size, position, step }
    }

    /// Gives the cells of the new rule symbols.
    fn replace(&mut self, cell: usize, symbols: &[Symbol]) -> Vec<usize> {
        let (Cell { mut previous, next, .. }, mut rules) = (self.cells[cell], Vec::new());
        for &symbol in symbols {
            let new = self.cells.len();
            self.cells.push(Cell { symbol, previous, next });
            self.cells[previous].next = new;
            rules.extend(symbol.rule().filter(|&rule| !self.system.is_token_group[rule]).map(|_| new));
            previous = new;
        }
        self.cells[previous].next = next;
        self.cells[next].previous = previous;
        self.stack_size = self.stack_size + symbols.len() - 1;
        rules
    }
}
