//! Parses an input by any context-free grammar, with Earley's parser.

use super::Plain;
use super::rows::{Row, without_hidden};
use crate::front::lexer::Lexer;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::work;
use crate::tools::interpret::{Kind, Scanner, Stop};
use crate::tools::theory::{Budget, Earley, Exhausted, Node, Outcome, Tree};
use llgen_runtime::Span;

pub struct General<'a> {
    pub plain: &'a Plain<'a>,
    pub lexer: &'a Lexer,
    pub scanner: &'a Scanner,
    pub entry: RuleId,
}

/// One tree of an input, with the helper rules and as it is shown.
pub struct Derivation<'a> {
    pub tree: Tree,
    pub rows: Vec<Row<'a>>,
}

impl General<'_> {
    /// One derivation, or two if the input is ambiguous.
    pub fn parse<'a>(&self, input: &'a str) -> Result<Result<Vec<Derivation<'a>>, Stop>, Exhausted> {
        let Self { plain, lexer, scanner, entry } = *self;
        let lexemes = scanner.tokens(input);
        let tokens: Vec<TokenId> = lexemes.iter().map(|&(token, _)| token).collect();
        let budget = &mut Budget::new(work::TEXTBOOK);
        let parser = Earley::new(&plain.bnf, entry, budget)?;
        let trees = match parser.parse(&tokens[..tokens.len() - 1], budget)? {
            Outcome::One(tree) => vec![tree],
            Outcome::Ambiguous(first, second) => vec![first, second],
            Outcome::Rejected { at, expected } => {
                return Ok(Err(match scanner.extension_at(input, lexemes[at].1.start) {
                    Some(code) => Stop::NeedsCode(code),
                    None => Stop::Rejected(scanner.syntax_error(plain.grammar, lexer, input, at, &expected)),
                }));
            }
        };
        let derivation = |tree: Tree| {
            let rows = without_hidden(plain.grammar, rows(plain, &tree, input, &lexemes)).collect();
            Derivation { tree, rows }
        };
        Ok(Ok(trees.into_iter().map(derivation).collect()))
    }
}

/// What there is to say if the input is ambiguous.
pub fn ambiguity(derivations: &[Derivation<'_>]) -> Option<&'static str> {
    let [first, second] = derivations else { return None };
    let shape = |row: &Row<'_>| (row.depth, row.kind);
    Some(match first.rows.iter().map(shape).eq(second.rows.iter().map(shape)) {
        true => "these two trees differ only in which group, option or repetition matches what",
        false => "these are two of its trees",
    })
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
