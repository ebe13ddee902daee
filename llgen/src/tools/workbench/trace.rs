//! The textbook's top-down pushdown automaton, one configuration at a time.

use super::Plain;
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenId};
use crate::support::work;
use crate::tools::theory::{self, Budget, Earley, Exhausted, Outcome, Tree};

/// The steps in one trace.
pub const LONGEST: usize = 100_000;
/// The symbols of the stack and of the input that a configuration holds; with all, a trace would be quadratic.
pub const SHOWN: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Expand(RuleId, usize),
    Match(TokenId),
    Accept,
    Error,
}

pub struct Configuration {
    /// The top of the stack, top first. `END` is at the bottom.
    pub top: Vec<Symbol>,
    pub stack_size: usize,
    /// The tokens that have been read.
    pub position: usize,
    pub step: Move,
}

/// Runs on `tokens`, which end in `END`. `choose` gives the alternative for a rule before the unread tokens.
fn run(
    bnf: &Bnf,
    entry: RuleId,
    tokens: &[TokenId],
    mut choose: impl FnMut(RuleId, &[TokenId]) -> Option<usize>,
) -> Result<Vec<Configuration>, Exhausted> {
    let mut stack = vec![Symbol::Token(TokenId::END), Symbol::Rule(entry)];
    let mut position = 0;
    let mut trace = Vec::new();
    while trace.len() < LONGEST {
        let top = stack.iter().rev().take(SHOWN).copied().collect();
        let stack_size = stack.len();
        let step = match stack.pop() {
            Some(Symbol::Rule(rule)) => {
                choose(rule, &tokens[position..]).map_or(Move::Error, |index| Move::Expand(rule, index))
            }
            Some(Symbol::Token(TokenId::END)) if tokens[position] == TokenId::END => Move::Accept,
            Some(Symbol::Token(token)) if tokens[position] == token => Move::Match(token),
            _ => Move::Error,
        };
        trace.push(Configuration { top, stack_size, position, step });
        match step {
            Move::Expand(rule, index) => stack.extend(bnf.rules[rule][index].iter().rev()),
            Move::Match(_) => position += 1,
            Move::Accept | Move::Error => return Ok(trace),
        }
    }
    Err(Exhausted)
}

/// The run that makes the choices of a derivation. For an SLL(k) grammar, these are the choices of its table.
pub fn of_tree(
    bnf: &Bnf,
    entry: RuleId,
    tokens: &[TokenId],
    tree: &Tree,
) -> Result<Vec<Configuration>, Exhausted> {
    let mut nodes = tree.iter();
    run(bnf, entry, tokens, |_, _| Some(nodes.next()?.alternative))
}

/// The run by the table of an SLL(k) grammar.
pub fn by_table(
    bnf: &Bnf,
    entry: RuleId,
    tokens: &[TokenId],
    k: usize,
) -> Result<Vec<Configuration>, Exhausted> {
    let table = theory::table(bnf, k, &mut Budget::new(work::TEXTBOOK))?;
    run(bnf, entry, tokens, |rule, unread| Some(table[rule].get(&unread[..k.min(unread.len())])?[0]))
}

/// A node of a tree that has only the written rules.
#[derive(Clone, Copy)]
pub enum Written {
    Rule(RuleId, usize),
    Token(TokenId),
}

/// Adds the helper rules to a tree, given in pre-order with each node's depth. `None` if it is no derivation.
/// Only the choices of the result mean anything, not its ranges.
///
/// With a bracket around each written alternative, the grammar has just that tree for the bracketed input.
pub fn with_helpers(
    plain: &Plain<'_>,
    entry: RuleId,
    nodes: impl Iterator<Item = (usize, Written)>,
) -> Result<Option<Tree>, Exhausted> {
    let close = TokenId(plain.grammar.tokens.len() as u32);
    let open = |rule: RuleId, alternative: usize| TokenId(close.0 + plain.number(rule, alternative) as u32);
    let mut bnf = plain.bnf.clone();
    for rule in plain.grammar.rules.ids() {
        for (index, symbols) in bnf.rules[rule].iter_mut().enumerate() {
            symbols.insert(0, Symbol::Token(open(rule, index)));
            symbols.push(Symbol::Token(close));
        }
    }
    let mut input = Vec::new();
    let mut unclosed = 0;
    for (count, (depth, node)) in nodes.enumerate() {
        if count == LONGEST {
            return Err(Exhausted);
        }
        input.extend(std::iter::repeat_n(close, unclosed - depth));
        let (token, opened) = match node {
            Written::Rule(rule, alternative) => (open(rule, alternative), 1),
            Written::Token(token) => (token, 0),
        };
        input.push(token);
        unclosed = depth + opened;
    }
    input.extend(std::iter::repeat_n(close, unclosed));
    let budget = &mut Budget::new(work::TEXTBOOK);
    Ok(match Earley::new(&bnf, entry, budget)?.parse(&input, budget)? {
        Outcome::One(tree) | Outcome::Ambiguous(tree, _) => Some(tree),
        Outcome::Rejected { .. } => None,
    })
}
