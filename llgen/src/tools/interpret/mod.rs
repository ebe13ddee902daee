//! Parses without compiling: the plan's tables, on the same automaton that generated parsers use.
//!
//! No Rust code runs. Actions cannot change the tree, so they are left out; where an input reaches a predicate
//! or an `#[extend]` token, the answer is that the code would be needed.

mod completer;
mod scanner;
pub mod state_trace;
mod states;

pub use completer::{Completer, Draft};
pub use scanner::Scanner;
pub use states::{Derived, StateInterpreter};

use crate::analysis::plan::{self, Action, Actions, Plan, Purpose, Table, Vocabulary};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::{RuleId, TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::source::Span;
use llgen_runtime::__private::{editor, v3 as runtime};
use llgen_runtime::{Error, Tree};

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

/// The first offset in the input at which Rust code has a say, and that code.
pub type Doubt = Option<(usize, Span)>;

pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    pub scanner: Scanner<'a>,
    recovery: &'static runtime::Recovery,
    actions: Actions,
    /// The rule and alternative of each label.
    labels: Vec<(RuleId, usize)>,
}

/// The runtime wants static tables, as generated code has them. A command builds them once.
fn leak<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(values).leak()
}

fn leak_sets(sets: &[TokenSet]) -> &'static [&'static [u16]] {
    leak(sets.iter().map(|set| leak(set.iter().map(|item| item.0 as u16))))
}

fn language(grammar: &Grammar, plan: &Plan) -> &'static runtime::Language {
    let messages = &plan.messages;
    let language = runtime::Language {
        names: leak(messages.names.iter().map(|name| &*name.clone().leak())),
        order: leak(messages.order.iter().copied()),
        named_rules: leak_sets(&messages.named_rules),
        notes: leak_sets(&messages.notes),
        nonassoc: leak_sets(&messages.nonassoc),
        max_depth: grammar.options.max_depth,
    };
    &leak([language])[0]
}

fn vocabulary(parts: Vocabulary, language: &'static runtime::Language) -> &'static runtime::Vocabulary {
    let Vocabulary { words, delimited, automaton, rules } = parts;
    let delimited = delimited.into_iter().map(|each| runtime::Delimited {
        kind: each.kind,
        state: each.state,
        noun: each.noun.leak(),
        is_skip: each.is_skip,
        is_extended: each.is_extended,
    });
    let vocabulary = runtime::Vocabulary {
        language,
        words: leak(
            words
                .into_iter()
                .map(|word| runtime::word(word.text.leak(), word.shape, word.host, word.is_operator)),
        ),
        delimited: leak(delimited),
        automaton: leak([automaton])[0].automaton(),
        rules: rules.map(|plan::Rules { table, has_exact_notes, has_ordered_choices }| {
            runtime::Rules::new(
                leak(table.steps),
                leak(table.predictions),
                has_exact_notes,
                has_ordered_choices,
            )
        }),
    };
    &leak([vocabulary])[0]
}

impl<'a> Interpreter<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer, plan: &Plan) -> Result<Self, Problem> {
        let labels: Vec<(RuleId, usize)> = grammar
            .rules
            .entries()
            .flat_map(|(id, rule)| (0..rule.alternatives.len()).map(move |index| (id, index)))
            .collect();
        let label = |rule: RuleId, alternative: usize| {
            labels.partition_point(|&other| other < (rule, alternative)) as u16
        };
        let mut actions = Actions::with_predicates(grammar);
        let Table { steps, details, predictions, .. } =
            Table::new(grammar, plan, Purpose::Tree(&label), &mut actions)?;

        let table = runtime::Table {
            steps: leak(steps),
            predictions: leak(predictions),
            token_count: grammar.tokens.len(),
        };
        let details = details.into_iter().map(|each| {
            runtime::detail(
                each.target.unwrap_or(runtime::NONE),
                each.ends,
                each.is_omissible,
                leak(each.tree),
            )
        });
        let mut parts = Vocabulary::new(grammar, Some(lexer), Some(plan));
        // `complete` needs the follower's table, even if the grammar has no `#![complete]`.
        parts.rules = parts.rules.or_else(|| plan::Rules::new(grammar, plan, true));
        let vocabulary = vocabulary(parts, language(grammar, plan));
        let resilient = runtime::Resilient {
            table: &leak([table])[0],
            language: vocabulary.language,
            details: leak(details),
            shapes: leak(plan::token_shapes(grammar)),
            lookahead: plan.k(),
        };
        Ok(Self {
            grammar,
            scanner: Scanner::new(grammar, lexer, Some(plan))?,
            recovery: &leak([runtime::Recovery { resilient, vocabulary }])[0],
            actions,
            labels,
        })
    }

    /// The tree of `input` for the grammar's entry number `entry`, or the error that `parse_*` would give.
    /// No value is built, so the depth limit of an `#![ast]` tree is not checked.
    pub fn parse<'input>(&self, entry: usize, input: &'input str) -> Result<Tree<'input, Kind>, Stop> {
        let (runtime::Recovery { resilient, vocabulary }, start) = (self.recovery, Table::start(entry));
        let (scanner, notes) = (self.scanner.for_entry(entry), vec![0; resilient.language.notes.len()]);
        let mut cursor = runtime::Cursor::new(
            input,
            runtime::Buffered::new(scanner.start(input)),
            notes,
            resilient.language,
        );
        let mut predicate = None;
        let outcome = runtime::run_scanning(resilient.table, start, &mut cursor, |_, action, _| {
            let Action::Predicate(id) = self.actions.all[usize::from(action)] else { return Some(true) };
            predicate = Some(self.grammar.predicates[id].span);
            None
        });
        let outcome = runtime::finish_scanning(&mut cursor, outcome).map_err(|failure| {
            vocabulary.explain(failure, start, input, scanner.start(input), &mut |_| true)
        });
        let extended = outcome.as_ref().err().and_then(|error| scanner.extension_at(error.span().start));
        match (predicate.or(extended), outcome) {
            (Some(code), _) => Err(Stop::NeedsCode(code)),
            (None, Err(error)) => Err(Stop::Rejected(error)),
            (None, Ok(())) => Ok(self.tree(entry, input).0),
        }
    }

    /// What `tree_*` would give, if no Rust code has a say.
    pub fn tree<'input>(&self, entry: usize, input: &'input str) -> (Tree<'input, Kind>, Vec<Error>) {
        self.recovery.tree(
            Table::start(entry),
            self.feed(entry, input),
            |_, _| Some(true),
            |label| self.kind(label),
        )
    }

    /// As `tree`, but it gives the place of the Rust code that has a say, if any does.
    pub fn recover<'input>(
        &self,
        entry: usize,
        input: &'input str,
    ) -> Result<(Tree<'input, Kind>, Vec<Error>), Span> {
        let (mut doubt, kind) = (None, |label| self.kind(label));
        let (tree, errors) =
            self.recovery.tree(Table::start(entry), self.feed(entry, input), self.assume(&mut doubt), kind);
        let last = tree.token_at(input.len().saturating_sub(1)).map_or(0, |token| token.span().start);
        self.or_extension(doubt, last).map_or(Ok((tree, errors)), |(_, code)| Err(code))
    }

    /// The tree if every predicate holds. Each skip keeps its own token, and does not become `SKIPPED`.
    pub fn tree_with_skips<'input>(&self, entry: usize, input: &'input str) -> Tree<'input, Kind> {
        let kind = |label: runtime::Label| match label {
            runtime::Label::Token(token) => Kind::Token(TokenId(token.into())),
            _ => self.kind(label),
        };
        self.recovery.tree(Table::start(entry), self.feed(entry, input), |_, _| Some(true), kind).0
    }

    /// The first `most` errors of `tree`, if every predicate holds.
    pub fn errors(&self, entry: usize, input: &str, most: usize) -> (Vec<Error>, Doubt) {
        let (feed, mut doubt) = (self.feed(entry, input), None);
        let (errors, last) =
            editor::errors(self.recovery, Table::start(entry), most, feed, self.assume(&mut doubt));
        (errors, self.or_extension(doubt, last))
    }

    /// Stands in for the actions. Every predicate holds, and the first goes into `doubt`.
    fn assume(
        &self,
        doubt: &mut Doubt,
    ) -> impl FnMut(&mut runtime::Feed<'_, ()>, runtime::Request<'_, ()>) -> Option<bool> {
        |feed, request| {
            if let runtime::Request::Run(action, _) = request
                && let Action::Predicate(id) = self.actions.all[usize::from(action)]
            {
                doubt.get_or_insert((runtime::Input::start(feed), self.grammar.predicates[id].span));
            }
            Some(true)
        }
    }

    /// Text that needs an `#[extend]` function is invalid up to the end, so it is the leaf that starts at `last`.
    fn or_extension(&self, doubt: Doubt, last: usize) -> Doubt {
        doubt.into_iter().chain(self.scanner.extension_at(last).map(|code| (last, code))).min()
    }

    fn feed<'input>(&self, entry: usize, input: &'input str) -> runtime::Feed<'input, ()> {
        runtime::on_demand(input, self.scanner.for_entry(entry).start(input))
    }

    /// A `Completer` stays on the thread that makes it, which can be any.
    pub fn completer(&self, entry: usize) -> impl FnOnce() -> Completer + Send + use<> {
        let (recovery, lexicon, matcher) =
            (self.recovery, self.scanner.lexicon, self.scanner.matcher.clone());
        move || Completer { recovery, lexicon, matcher: &leak([matcher])[0], start: Table::start(entry) }
    }

    /// What `complete_*` would give, if no Rust code has a say.
    #[cfg(test)]
    pub fn complete(&self, entry: usize, input: &str, offset: usize) -> llgen_runtime::Completion<Kind> {
        let lexer = self.scanner.for_entry(entry).start(input);
        self.recovery.complete(
            Table::start(entry),
            (input, offset),
            lexer,
            |_, _| Some(true),
            |label| self.kind(label),
        )
    }

    fn kind(&self, label: runtime::Label) -> Kind {
        match label {
            runtime::Label::Rule(label) => {
                let (rule, alternative) = self.labels[usize::from(label)];
                Kind::Rule(rule, alternative)
            }
            runtime::Label::Token(token) if self.grammar.tokens[TokenId(token.into())].is_skip => {
                Kind::Token(TokenId::SKIPPED)
            }
            runtime::Label::Token(token) => Kind::Token(TokenId(token.into())),
            runtime::Label::Error => Kind::Error,
        }
    }
}
