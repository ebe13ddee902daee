//! `llgen parse --general`: Earley's parser, for any context-free grammar.

use super::arguments::Arguments;
use super::rows::{Row, without_hidden};
use super::show::{self, needs_code, note_actions};
use super::trace;
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::pipeline::Session;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::work;
use crate::tools::cli::input::InputText;
use crate::tools::cli::sets::note_ignored;
use crate::tools::cli::{Console, Failure, load};
use crate::tools::interpret::{Kind, Scanner};
use crate::tools::theory::{Budget, Earley, Node, Outcome, Tree};
use crate::tools::workbench::Plain;
use llgen_runtime::Span;

pub fn run(
    arguments: &Arguments,
    grammar: &Grammar,
    (entry, number): (RuleId, usize),
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let lexer = load::lexer(grammar, session, console)?;
    let scanner = load::scanner(grammar, &lexer, number, session, console)?;
    let plain = Plain::new(grammar);
    arguments.for_each_input(console, |input, console| {
        Parser { plain: &plain, lexer: &lexer, scanner: &scanner, entry }
            .parse(arguments, input, session, console)
    })
}

struct Parser<'a> {
    plain: &'a Plain<'a>,
    lexer: &'a Lexer,
    scanner: &'a Scanner,
    entry: RuleId,
}

impl Parser<'_> {
    fn parse(
        &self,
        arguments: &Arguments,
        input: &InputText,
        session: &mut Session,
        console: &mut Console,
    ) -> Result<(), Failure> {
        let Self { plain, lexer, scanner, entry } = *self;
        let grammar = plain.grammar;
        let lexemes = scanner.tokens(&input.text);
        let tokens: Vec<TokenId> = lexemes.iter().map(|&(token, _)| token).collect();
        let budget = &mut Budget::new(work::TEXTBOOK);
        let outcome = Earley::new(&plain.bnf, entry, budget)
            .and_then(|parser| parser.parse(&tokens[..tokens.len() - 1], budget));
        let outcome = outcome.map_err(|_| {
            console.reject(format_args!(
                "`--general` takes more than {} steps on this input, which is llgen's limit",
                work::TEXTBOOK
            ))
        })?;
        let trees = match outcome {
            Outcome::One(tree) => vec![tree],
            Outcome::Ambiguous(first, second) => vec![first, second],
            Outcome::Rejected { at, expected } => {
                if let Some(code) = scanner.extension_at(&input.text, lexemes[at].1.start) {
                    return Err(needs_code(code, "this code", session, console));
                }
                let error = scanner.syntax_error(grammar, lexer, &input.text, at, &expected);
                return Err(match &error {
                    Some(error) if arguments.trace => {
                        trace::rejected(arguments, plain, entry, &tokens, error, input, console)
                    }
                    Some(error) => show::rejection(error, input, arguments.format, console),
                    None => Failure::Rejected,
                });
            }
        };
        let rows: Vec<Vec<Row<'_>>> = trees
            .iter()
            .map(|tree| without_hidden(grammar, rows(plain, tree, &input.text, &lexemes)).collect())
            .collect();
        let shape = |row: &Row<'_>| (row.depth, row.kind);
        let ambiguity = match &rows[..] {
            [_, _] if arguments.trace => Some("this is the trace of one of its trees"),
            [first, second] if first.iter().map(shape).eq(second.iter().map(shape)) => {
                Some("these two trees differ only in which group, option or repetition matches what")
            }
            [_, _] => Some("these are two of its trees"),
            _ => None,
        };
        if arguments.trace {
            trace::accepted(arguments, plain, entry, &tokens, &trees[0], console)?;
        } else {
            show::trees(grammar, rows.into_iter().map(Vec::into_iter).collect(), arguments, console);
        }
        if let Some(shown) = ambiguity {
            console.say(format_args!("note: the input is ambiguous; {shown}"));
        }
        note_ignored(plain, "`--general`", console);
        note_actions(grammar, console);
        Ok(())
    }
}

/// The tree with its tokens, and without the helper rules.
fn rows<'a>(plain: &Plain<'_>, tree: &Tree, input: &'a str, lexemes: &[(TokenId, Span)]) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    let mut nodes = tree.iter();
    let mut lexemes_left = lexemes.iter();
    let mut stack = vec![(Symbol::Rule(tree[0].rule), 0)];
    while let Some((symbol, depth)) = stack.pop() {
        if symbol.rule().is_none() {
            rows.extend(lexemes_left.next().map(|&(token, span)| Row {
                depth,
                kind: Kind::Token(token),
                span,
                text: &input[span.range()],
                label: None,
            }));
        } else if let Some(&Node { rule, alternative, ref tokens }) = nodes.next() {
            let is_written = !plain.is_helper(rule);
            // An empty rule stands at the end of the token before it.
            let end = lexemes[..tokens.end].last().map_or(0, |(_, span)| span.end);
            let span = Span::from(lexemes[tokens.start].1.start.min(end)..end);
            rows.extend(is_written.then(|| Row {
                depth,
                kind: Kind::Rule(rule, alternative),
                span,
                text: &input[span.range()],
                label: None,
            }));
            let symbols = plain.bnf.rules[rule][alternative].iter().rev();
            stack.extend(symbols.map(|&symbol| (symbol, depth + usize::from(is_written))));
        }
    }
    // The root holds the skipped text at both ends, as in any other tree.
    rows[0].span = Span::from(0..input.len());
    rows[0].text = input;
    rows
}
