//! Parses without compiling: the plan's tables, on the same automaton that generated parsers use.
//!
//! No Rust code runs. Actions cannot change the tree, so they are left out; where an input reaches a predicate
//! or an `#[extend]` token, the answer is that the code would be needed.

mod language;
mod lend;
mod scanner;
pub mod state_trace;
mod states;

pub use language::language;
pub use scanner::{Doubt, Scanner};
pub use states::{Derived, StateInterpreter};

use crate::analysis::plan::{self, Contents, Element, Nodes, Plan, Table};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::Problem;
use crate::support::source::Span;
use lend::Vocabulary;
use llgen_runtime::__private::tools::{self as runtime, Recovery, Tag, Tokenizer};
use llgen_runtime::{Error, Node, Tree};
use scanner::code_at;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule, and which of its alternatives.
    Rule(RuleId, usize),
    Token(TokenId),
    Error,
}

pub enum Stop {
    Rejected(Error),
    /// The outcome depends on the Rust code here.
    NeedsCode(Span),
}

/// A grammar's tables for one entry. They are plain data, which any number of threads can use at once.
pub struct Interpreter {
    /// It also holds the table.
    pub scanner: Scanner,
    vocabulary: Vocabulary,
    nodes: Nodes,
    lookahead: usize,
    keeps_repaired: bool,
    predicates: Vec<Span>,
    is_skip: Vec<bool>,
}

impl Interpreter {
    /// For the grammar's entry number `entry`.
    pub fn new(grammar: &Grammar, lexer: &Lexer, plan: &Plan, entry: usize) -> Result<Self, Problem> {
        let nodes = Nodes::new(grammar, true)?;
        let table = Table::new(
            grammar,
            plan,
            Contents { recovery: true, tree: Some(&nodes), ..Contents::default() },
        )?;
        let mut tokens = plan::Vocabulary::new(grammar, Some(lexer), Some(plan));
        // Completion needs the follower, even if the grammar has no `#![complete]`.
        tokens.rules = plan::Rules::new(grammar, plan, true);
        Ok(Self {
            scanner: Scanner::with_table(grammar, lexer, Some(plan), table, entry)?,
            vocabulary: Vocabulary::new(grammar, tokens, &plan.messages),
            nodes,
            lookahead: plan.k(),
            keeps_repaired: grammar.options.keep_repaired.is_some(),
            predicates: grammar.predicates.iter().map(|code| code.span).collect(),
            is_skip: grammar.tokens.iter().map(|token| token.is_skip).collect(),
        })
    }

    /// As `Scanner::lend`, with all the tables.
    pub(crate) fn lend<T>(
        &self,
        input: &str,
        work: impl for<'a> FnOnce(&Recovery<'a>, Tokenizer<'a>) -> T,
    ) -> (T, Doubt) {
        self.lend_with(&self.nodes, input, work)
    }

    fn lend_with<T>(
        &self,
        nodes: &Nodes,
        input: &str,
        work: impl for<'a> FnOnce(&Recovery<'a>, Tokenizer<'a>) -> T,
    ) -> (T, Doubt) {
        lend::recovery(
            &self.vocabulary,
            &self.scanner.table,
            nodes,
            self.lookahead,
            self.keeps_repaired,
            |recovery| self.scanner.lend(input, |tokenizer| work(recovery, tokenizer)),
        )
    }

    /// The tree of `input`, or the error that `parse_*` would give. No value is built, so the depth limit of an
    /// `#![ast]` tree is not checked.
    pub fn parse<'input>(&self, input: &'input str) -> Result<Tree<'input, Kind>, Stop> {
        let start = self.scanner.start();
        let mut predicate = None;
        let (outcome, extension) = self.lend(input, |Recovery { table, vocabulary, .. }, tokenizer| {
            let notes = vec![0; vocabulary.language.notes.len()];
            let tokens = runtime::Buffered::new(tokenizer.clone());
            let mut cursor = runtime::Cursor::borrowing(input, tokens, notes, vocabulary.language);
            // The table's only actions are its predicates.
            let outcome = runtime::run_scanning(table, start, &mut cursor, |_, action, _| {
                predicate = Some(self.predicates[usize::from(action)]);
                None
            });
            let outcome = runtime::finish_scanning(&mut cursor, outcome);
            outcome.map_err(|failure| vocabulary.explain(failure, start, input, tokenizer, &mut |_| true))
        });
        let extension = outcome.as_ref().err().and_then(|error| code_at(extension, error.span().start));
        match (predicate.or(extension), outcome) {
            (Some(code), _) => Err(Stop::NeedsCode(code)),
            (None, Err(error)) => Err(Stop::Rejected(error)),
            (None, Ok(())) => Ok(self.tree(input).0),
        }
    }

    /// What `tree_*` would give if every predicate held, and the first place at which Rust code has a say.
    pub fn tree<'input>(&self, input: &'input str) -> (Tree<'input, Kind>, Vec<Error>, Doubt) {
        let kind = |tag| match self.kind(tag) {
            Kind::Token(token) if self.is_skip[token.0 as usize] => Kind::Token(TokenId::SKIPPED),
            kind => kind,
        };
        let mut predicate = None;
        let ((tree, errors), extension) = self.lend(input, |recovery, tokenizer| {
            let feed = runtime::on_demand(input, tokenizer);
            recovery.unlabelled_tree(
                self.scanner.start(),
                input,
                feed,
                &mut self.assume(&mut predicate),
                kind,
            )
        });
        let last = tree.token_at(input.len().saturating_sub(1)).map_or(0, |token| token.span().start);
        (tree, errors, earlier(predicate, extension, last))
    }

    /// The first `most` errors of `tree`.
    pub fn errors(&self, input: &str, most: usize) -> (Vec<Error>, Doubt) {
        let mut predicate = None;
        let ((errors, last), extension) = self.lend(input, |recovery, tokenizer| {
            let feed = runtime::on_demand(input, tokenizer);
            recovery.errors(self.scanner.start(), most, feed, &mut self.assume(&mut predicate))
        });
        (errors, earlier(predicate, extension, last))
    }

    /// Stands in for the actions. Every predicate holds, and the first goes into `doubt`.
    fn assume(
        &self,
        doubt: &mut Doubt,
    ) -> impl FnMut(&mut runtime::Feed<'_, ()>, runtime::Request<'_, ()>) -> Option<bool> {
        |feed, request| {
            if let runtime::Request::Run(action, _) = request
                && let Some(&code) = self.predicates.get(usize::from(action))
            {
                doubt.get_or_insert((runtime::Input::start(feed), code));
            }
            Some(true)
        }
    }

    /// The element that made a node of one of its trees. It is known within those with a label.
    pub fn element(&self, node: Node<'_, '_, Kind>) -> Option<&Element> {
        self.nodes.elements.get(usize::from(runtime::element_of(node)?))
    }

    fn kind(&self, tag: Tag) -> Kind {
        match tag {
            Tag::Rule(tag) => {
                let alternative = &self.nodes.alternatives[usize::from(tag)];
                Kind::Rule(alternative.rule, alternative.index)
            }
            Tag::Token(token) => Kind::Token(TokenId(token.into())),
            Tag::Error => Kind::Error,
        }
    }
}

/// Text that needs an `#[extend]` function is invalid up to the end, so it counts only as the leaf that starts at `last`.
fn earlier(predicate: Doubt, extension: Doubt, last: usize) -> Doubt {
    predicate.into_iter().chain(extension.filter(|&(offset, _)| offset == last)).min()
}
