//! Whatever is rewritten, the parser has the language, the trees and the errors of the grammar as written.

use super::random::{self, Rng};
use crate::analysis::plan;
use crate::analysis::rewrite::{self, Change, Settings};
use crate::analysis::steps;
use crate::front::grammar::{Expansion, Grammar};
use crate::front::lexer;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::Code;
use crate::tools::interpret::{Interpreter, Kind, Scanner, Stop};
use crate::tools::theory::{Budget, Earley, Outcome};
use std::collections::BTreeMap;
use std::ops::Range;

/// `LLGEN_SEEDS=5000..9000` tries others.
fn seeds(usual: Range<u64>) -> Range<u64> {
    let given = std::env::var("LLGEN_SEEDS").ok();
    given
        .as_deref()
        .and_then(|range| range.split_once(".."))
        .map_or(usual, |(from, to)| from.parse().unwrap()..to.parse().unwrap())
}

/// Each token is a letter and a space, so a tree's offsets give its tokens.
type Flat = Vec<(RuleId, usize, Option<Range<usize>>)>;

fn earley(
    grammar: &Grammar,
    scanner: &Scanner<'_>,
    parser: &Earley<'_>,
    input: &str,
) -> Result<Option<Flat>, (usize, Vec<String>)> {
    let tokens: Vec<TokenId> = scanner.tokens(input).into_iter().map(|(token, _)| token).collect();
    match parser.parse(&tokens[..tokens.len() - 1], &mut Budget::default()).unwrap() {
        Outcome::One(tree) => {
            let own = tree.into_iter().filter(|node| grammar.rules.get(node.rule.0 as usize).is_some());
            Ok(Some(
                own.map(|node| {
                    (node.rule, node.alternative, (!node.tokens.is_empty()).then_some(node.tokens))
                })
                .collect(),
            ))
        }
        Outcome::Ambiguous(..) => Ok(None),
        Outcome::Rejected { at, expected } => {
            Err((at, sorted(expected.iter().map(|token| grammar.tokens[token].shown()))))
        }
    }
}

fn sorted(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort();
    names
}

fn interpreted(interpreter: &Interpreter<'_>, input: &str) -> Result<Option<Flat>, (usize, Vec<String>)> {
    let (tree, errors) = interpreter.tree(0, input);
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), input);
    match interpreter.parse(0, input) {
        Ok(tree) => Ok(Some(
            (tree.nodes())
                .filter_map(|node| {
                    let Kind::Rule(rule, alternative) = node.kind() else { return None };
                    let tokens = node.span().start / 2..node.span().end.div_ceil(2);
                    Some((rule, alternative, (!node.text().is_empty()).then_some(tokens)))
                })
                .collect(),
        )),
        Err(Stop::Rejected(error)) => {
            assert_eq!(errors[0].to_string(), error.to_string(), "recovery's first error on {input:?}");
            Err((error.span().start / 2, sorted(error.expected().iter().map(|&name| name.to_owned()))))
        }
        Err(Stop::NeedsCode(_)) => unreachable!("these grammars have no code"),
    }
}

/// Gives what was rewritten, if the grammar is accepted.
fn compare(seed: u64) -> Option<Vec<Change>> {
    let random = random::Grammar::random(seed);
    let (text, settings) = (random.text(false), Settings { k: 1 + seed as usize % 3, as_written: false });
    let (mut session, grammar) = super::read(&text, settings.k, false);
    let report = &mut session.report;
    crate::front::grammar::check(&grammar, report);
    (!report.has_errors()).then_some(())?;
    let rewritten = rewrite::rewrite(&grammar, steps::lower(&grammar), settings, report);
    if report.has_errors() || !rewritten.undecided.is_empty() {
        let plain = rewrite::rewrite(
            &grammar,
            steps::lower(&grammar),
            Settings { as_written: true, ..settings },
            report,
        );
        assert!(
            report.has_errors() || !plain.undecided.is_empty(),
            "seed {seed}: only rewriting refuses\n{text}"
        );
        return None;
    }
    let plan = plan::plan(&grammar, rewritten.program, settings.k, report).unwrap();
    let (lexer, bnf) = (lexer::build(&grammar, report).unwrap(), Expansion::new(&grammar).bnf);
    let (interpreter, scanner) =
        (Interpreter::new(&grammar, &lexer, &plan).unwrap(), Scanner::new(&grammar, &lexer));
    let oracle = Earley::new(&bnf, RuleId(0), &mut Budget::default()).unwrap();
    let rng = &mut Rng(seed);
    for sentence in (0..6).map(|_| random.sentence(rng)).collect::<Vec<_>>() {
        for input in [sentence.mutated(rng), sentence.text] {
            let (actual, expected) =
                (interpreted(&interpreter, &input), earley(&grammar, &scanner, &oracle, &input));
            let is_inexact = plan.k() > 1 && actual.is_err() && expected.is_err();
            assert!(
                is_inexact || actual == expected,
                "seed {seed}, {input:?}: {actual:?}, not {expected:?}\n{text}"
            );
        }
    }
    Some(rewritten.changes.into_iter().map(|(_, change)| change).collect())
}

/// The comparison proves little unless it meets the kinds of rewrite that are `wanted`.
fn compare_all(seeds: Range<u64>, wanted: &[&str]) {
    let (total, mut counts) = (seeds.clone().count(), BTreeMap::<String, usize>::new());
    for changes in seeds.filter_map(compare) {
        let names =
            changes.iter().map(|change| format!("{change:?}").replace(|c: char| !c.is_alphabetic(), ""));
        names.chain(["accepted".to_owned()]).for_each(|name| *counts.entry(name).or_default() += 1);
    }
    println!("{counts:?}");

    assert!(
        counts["accepted"] > total / 4 && wanted.iter().all(|&kind| counts.contains_key(kind)),
        "{counts:?}"
    );
}

#[test]
fn first_half_agrees_with_earley() {
    compare_all(seeds(0..1_000), &["LeftRecursion", "Factored", "SubstitutedRuleId", "Absorbed", "Split"]);
}

#[test]
fn second_half_agrees_with_earley() {
    compare_all(1_000..2_000, &["LeftRecursion", "Factored", "SubstitutedRuleId", "Absorbed"]);
}

#[test]
fn an_input_that_is_called_ambiguous_is() {
    let mut claims = 0;
    for seed in seeds(0..150) {
        let text = random::Grammar::random(seed).text(false);
        let ((mut session, copy), (_, grammar)) =
            (super::read(&text, 2, false), super::read(&text, 2, false));
        let (lexer, bnf) =
            (lexer::build(&grammar, &mut session.report).unwrap(), Expansion::new(&grammar).bnf);
        session.verify(copy);
        let oracle = Earley::new(&bnf, RuleId(0), &mut Budget::default()).unwrap();
        for problem in
            session.report.into_problems().into_iter().filter(|problem| problem.code == Code::Conflict)
        {
            for claim in problem.notes.iter().filter_map(|note| note.strip_prefix("ambiguous: ")) {
                let input =
                    claim.strip_prefix('`').and_then(|rest| rest.split('`').next()).unwrap_or_default();
                assert_eq!(
                    earley(&grammar, &Scanner::new(&grammar, &lexer), &oracle, input),
                    Ok(None),
                    "seed {seed}: {claim}\n{text}"
                );
                claims += 1;
            }
        }
    }
    assert!(claims > 20, "{claims}");
}
