//! Parses by a state grammar without compiling, on the same tables and runtime as its generated parser.

use super::{Kind, Scanner, Stop, language, leak, vocabulary};
use crate::analysis::plan::{Plan, Vocabulary};
use crate::analysis::states::{ProductionId, System, Verified};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::TokenId;
use llgen_runtime::__private::v3::{self as runtime, Move};
use llgen_runtime::Span;

pub struct StateInterpreter<'a> {
    verified: &'a Verified,
    scanner: Scanner<'a>,
    table: runtime::StateTable,
    vocabulary: &'static runtime::Vocabulary,
}

/// A finished derivation. Groups and repetitions are no part of it.
#[derive(Default)]
pub struct Derived {
    /// The alternatives in the order of their steps, which is not that of the tree.
    pub steps: Vec<Kind>,
    /// The tree in pre-order, each node with its depth.
    pub nodes: Vec<(usize, Kind, Span)>,
}

impl<'a> StateInterpreter<'a> {
    pub fn new(
        grammar: &Grammar,
        lexer: &Lexer,
        scanner: Scanner<'a>,
        plan: &Plan,
        verified: &'a Verified,
    ) -> Self {
        let (table, system) = (&verified.table, &verified.analysis.system);
        let productions = table.productions.iter().map(|production| runtime::Production {
            to: production.to,
            name: production.name,
            body: leak(production.body.iter().copied()),
        });
        let vocabulary =
            vocabulary(Vocabulary::new(grammar, Some(lexer), Some(plan)), language(grammar, plan));
        let table = runtime::StateTable {
            productions: leak(productions),
            rows: leak(table.rows.iter().copied()),
            predictions: leak(table.predictions.iter().copied()),
            state_count: system.states.len(),
            token_count: grammar.tokens.len(),
            depth: system.depth,
            language: vocabulary.language,
        };
        Self { verified, scanner, table, vocabulary }
    }

    /// Shows `watch` each move on `input`, from the grammar's entry number `entry`, up to the first error.
    pub fn run(&self, entry: usize, input: &str, watch: impl FnMut(Move)) -> Result<(), Stop> {
        let outcome =
            self.table.try_derive(self.verified.table.start(entry), input, self.scanner.start(input), watch);
        let explain =
            |failure| self.vocabulary.explain(failure, 0, input, self.scanner.start(input), &mut |_| true);
        outcome.map(drop).map_err(explain).map_err(|error| {
            match self.scanner.extension_at(error.span().start) {
                Some(code) => Stop::NeedsCode(code),
                None => Stop::Rejected(error),
            }
        })
    }

    pub fn parse(&self, entry: usize, input: &str) -> Result<Derived, Stop> {
        let system = &self.verified.analysis.system;
        let Derived { mut steps, mut nodes } = Derived::default();
        // For each open production its node, if it has one; and the first node that starts at the next token.
        let (mut open, mut depth, mut unplaced, mut end) = (Vec::new(), 0, 0, 0);
        self.run(entry, input, |made| match made {
            Move::Consult(_) => {}
            Move::Rewrite { production, .. } => steps.extend(alternative(system, production)),
            Move::Enter(production) => open.push(alternative(system, production).map(|kind| {
                nodes.push((depth, kind, Span { start: 0, end: 0 }));
                depth += 1;
                nodes.len() - 1
            })),
            Move::Leave => {
                if let Some(node) = open.pop().flatten() {
                    depth -= 1;
                    nodes[node].2.end = end;
                }
            }
            Move::Read(kind, span) => {
                nodes[unplaced..].iter_mut().for_each(|node| node.2 = runtime::span(span.start, node.2.end));
                nodes.extend((kind != runtime::END).then_some((
                    depth,
                    Kind::Token(TokenId(kind.into())),
                    span,
                )));
                (unplaced, end) = (nodes.len(), span.end);
            }
        })?;
        Ok(Derived { steps, nodes })
    }
}

fn alternative(system: &System, production: u16) -> Option<Kind> {
    let production = &system.productions[ProductionId(production.into())];
    system.is_written(production.routine).then_some(Kind::Rule(production.routine, production.branch))
}
