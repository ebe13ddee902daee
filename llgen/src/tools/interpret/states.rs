//! Parses by a state grammar without compiling, on the same tables and runtime as its generated parser.

use super::lend::Vocabulary;
use super::{Kind, Scanner, Stop, code_at};
use crate::analysis::plan::{self, Plan};
use crate::analysis::states::{ProductionId, System, Verified};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{self as runtime, Move};
use llgen_runtime::Span;

pub struct StateInterpreter<'a> {
    verified: &'a Verified,
    pub scanner: Scanner,
    vocabulary: Vocabulary,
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
        scanner: Scanner,
        plan: &Plan,
        verified: &'a Verified,
    ) -> Self {
        let tokens = plan::Vocabulary::new(grammar, Some(lexer), Some(plan));
        Self { verified, scanner, vocabulary: Vocabulary::new(grammar, tokens, &plan.messages) }
    }

    /// Shows `watch` each move on `input`, from the scanner's entry, up to the first error.
    pub fn run(&self, input: &str, watch: impl FnMut(Move)) -> Result<(), Stop> {
        let Verified { table, analysis } = self.verified;
        let productions = table.productions.iter().map(|each| runtime::Production {
            to: each.to,
            name: each.name,
            body: &each.body,
        });
        let start = table.start(self.scanner.entry);
        let (outcome, extension) = self.vocabulary.lend(&self.scanner.table, |vocabulary| {
            let table = runtime::StateTable {
                productions: &productions.collect::<Vec<_>>(),
                rows: &table.rows,
                predictions: &table.predictions,
                state_count: analysis.system.states.len(),
                token_count: vocabulary.words.len(),
                depth: analysis.system.depth,
                language: vocabulary.language,
            };
            self.scanner.lend(input, |tokenizer| {
                let outcome = table.try_derive(start, input, tokenizer.clone(), watch).map(drop);
                outcome.map_err(|failure| vocabulary.explain(failure, 0, input, tokenizer, &mut |_| true))
            })
        });
        outcome.map_err(|error| {
            code_at(extension, error.span().start).map_or(Stop::Rejected(error), Stop::NeedsCode)
        })
    }

    pub fn parse(&self, input: &str) -> Result<Derived, Stop> {
        let system = &self.verified.analysis.system;
        let Derived { mut steps, mut nodes } = Derived::default();
        // For each open production its node, if it has one; and the first node that starts at the next token.
        let (mut open, mut depth, mut unplaced, mut end) = (Vec::new(), 0, 0, 0);
        self.run(input, |made| match made {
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
