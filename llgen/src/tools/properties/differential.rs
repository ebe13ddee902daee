//! Whatever is rewritten or scanned, the parser has the language, the trees, the errors and the completions of the
//! grammar as written.

use super::oracle::{earley, interpreted, offered};
use super::random::{self, Rng};
use super::{lr1, random_or_confusable, seeds};
use crate::analysis::plan;
use crate::analysis::rewrite::{self, Rewritten};
use crate::front::grammar::{Expansion, Grammar, LookaheadLimit};
use crate::front::lexer;
use crate::front::resolve;
use crate::support::diagnostic::{Code, Report};
use crate::tools::interpret::Interpreter;
use LookaheadLimit::{Any, Tokens};
use std::collections::BTreeMap;
use std::ops::Range;

type Counts = BTreeMap<String, usize>;

/// Completion is checked at every offset up to this one.
const LONGEST_COMPLETED: usize = 16;

fn accepted(text: &str, limit: LookaheadLimit, as_written: bool) -> Option<(Grammar, Rewritten)> {
    let (mut session, grammar) = super::read(text, limit, as_written);
    resolve::check(&grammar, &mut session.report);
    (!session.report.has_errors()).then_some(())?;
    let rewritten = rewrite::rewrite(&grammar, &session.budget, &mut session.report);
    (!session.report.has_errors() && rewritten.undecided.is_empty()).then_some((grammar, rewritten))
}

/// Gives names for what it took to accept the grammar, if it is accepted.
fn compare(random: &random::Grammar, seed: u64, limit: LookaheadLimit) -> Option<Vec<String>> {
    let text = format!("#![complete]\n{}", random.text(false));
    let Some((grammar, rewritten)) = accepted(&text, limit, false) else {
        assert!(accepted(&text, limit, true).is_none(), "seed {seed}: only rewriting refuses\n{text}");
        // An error in an unreachable rule is one too, but the LR(1) test does not see it.
        let is_reduced =
            || Expansion::new(&super::read(&text, limit, false).1).bnf.reachable().iter().all(|&is| is);
        assert!(
            limit != Any || !is_reduced() || !lr1::is_lr1(random),
            "seed {seed}: LR(1), but refused\n{text}"
        );
        return None;
    };
    let report = &mut Report::default();
    let plan = plan::plan(&grammar, &rewritten, report).unwrap();
    let lexer = lexer::build(&grammar, report).unwrap();
    let bnf = Expansion::new(&grammar).bnf;
    let interpreter = Interpreter::new(&grammar, &lexer, &plan, 0).unwrap();
    let oracle = earley(&grammar, &lexer, &bnf);
    let rng = &mut Rng(seed);
    for sentence in (0..if plan.scans() { 30 } else { 6 }).map(|_| random.sentence(rng)).collect::<Vec<_>>() {
        for input in [sentence.mutated(rng), sentence.text] {
            assert_eq!(interpreted(&interpreter, &input), oracle(&input), "seed {seed}, {input:?}\n{text}");
        }
    }
    let input = random.sentence(rng).text;
    for offset in 0..=input.len().min(LONGEST_COMPLETED) {
        // A token is a letter and a space, and the letter before the offset would be replaced.
        let before = &input[..offset / 2 * 2];
        let expected = oracle(&format!("{before}?")).unwrap_err().1;
        let offers = offered(&interpreter, &input, offset);
        assert_eq!(offers, (expected, before.len()..offset), "seed {seed}, {input:?} at {offset}\n{text}");
    }
    let changes = rewritten
        .changes
        .iter()
        .map(|(_, change)| format!("{change:?}").replace(|c: char| !c.is_alphabetic(), ""));
    let scans = plan.scans().then(|| if lr1::is_lr1(random) { "LR(1) with scans" } else { "beyond LR(1)" });
    Some(changes.chain(scans.into_iter().chain(["accepted"]).map(str::to_owned)).collect())
}

/// The comparison proves little unless it meets each of `wanted` as often as is given.
fn compare_all(seeds: Range<u64>, compare: impl Fn(u64) -> Option<Vec<String>>, wanted: &[(&str, usize)]) {
    let mut counts = Counts::new();
    seeds.filter_map(compare).flatten().for_each(|name| *counts.entry(name).or_default() += 1);
    println!("{counts:?}");
    assert!(wanted.iter().all(|&(name, least)| counts.get(name) >= Some(&least)), "{counts:?}");
}

#[test]
fn rewriting_agrees_with_earley() {
    let compare = |seed: u64| compare(&random::Grammar::random(seed), seed, Tokens(1 + seed as usize % 3));
    let wanted =
        [("accepted", 250), ("LeftRecursion", 1), ("Factored", 1), ("SubstitutedRuleId", 1), ("Absorbed", 1)];
    compare_all(seeds(0..1_000), compare, &wanted);
}

#[test]
fn scans_agree_with_earley_and_take_every_lr1_grammar() {
    let compare = |seed: u64| {
        let random = if seed.is_multiple_of(4) {
            random::Grammar::random(seed)
        } else {
            random::Grammar::confusable(seed)
        };
        compare(&random, seed, Any)
    };
    compare_all(seeds(0..200), compare, &[("LR(1) with scans", 5), ("beyond LR(1)", 5)]);
}

#[test]
fn more_lookahead_never_refuses_and_is_not_taken_without_need() {
    let mut improved = 0;
    for seed in seeds(0..60) {
        let text = random_or_confusable(seed).text(false);
        let needs = [Tokens(1), Tokens(2), Tokens(4), Tokens(6), Any].map(|limit| {
            let (grammar, rewritten) = accepted(&text, limit, false)?;
            let plan = plan::plan(&grammar, &rewritten, &mut Report::default()).unwrap();
            Some(plan.k()).filter(|_| !plan.scans()).or(Some(usize::MAX))
        });
        // A scan may take the place of more than the default lookahead.
        let is_kept = |pair: &[Option<usize>]| {
            pair[0].is_none() || pair[0] == pair[1] || pair[0] > Some(4) && pair[1].is_some()
        };
        assert!(needs.windows(2).all(is_kept), "seed {seed}: {needs:?}\n{text}");
        improved += usize::from(needs[0].is_none() && needs[4].is_some());
    }
    assert!(improved > 3, "{improved}");
}

#[test]
fn an_input_that_is_called_ambiguous_is() {
    let mut claims = 0;
    for seed in seeds(0..80) {
        let text = random::Grammar::random(seed).text(false);
        let (mut session, grammar) = super::read(&text, Tokens(2), false);
        let lexer = lexer::build(&grammar, &mut session.report).unwrap();
        let bnf = Expansion::new(&grammar).bnf;
        session.verify(grammar.clone());
        let oracle = earley(&grammar, &lexer, &bnf);
        for problem in
            session.report.into_problems().into_iter().filter(|problem| problem.code == Code::Conflict)
        {
            for claim in problem.notes.iter().filter_map(|note| note.strip_prefix("ambiguous: ")) {
                let input =
                    claim.strip_prefix('`').and_then(|rest| rest.split('`').next()).unwrap_or_default();
                assert_eq!(oracle(input), Ok(None), "seed {seed}: {claim}\n{text}");
                claims += 1;
            }
        }
    }
    assert!(claims > 10, "{claims}");
}
