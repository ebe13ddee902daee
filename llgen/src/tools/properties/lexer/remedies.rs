//! Each remedy for a report on tokens, applied to the text, removes its report and brings no other.

use super::{LEXER_CODES, check, grammars};
use crate::support::diagnostic::{Code, Problem};
use crate::tools::properties::{edited, seeds};

#[test]
fn a_remedy_removes_its_report_and_brings_no_other() {
    let mut failures = Vec::new();
    let mut remedies = 0;
    let mut reasons = 0;
    let seeds = seeds(1_000..1_060);
    let seed_count = seeds.clone().count();
    for seed in seeds {
        let text = grammars::random(seed);
        let (compiled, problems) = check(&text);
        for problem in problems.iter().filter(|problem| LEXER_CODES.contains(&problem.code)) {
            assert!(problem.advice().next().is_some(), "seed {seed}\n{text}");
            reasons += usize::from(problem.remedies.is_empty());
            for remedy in &problem.remedies {
                let new_text = edited(&text, remedy);
                let (new_compiled, new_problems) = check(&new_text);
                // Warnings that take a parser to find are not yet reported for a grammar with an error.
                let mut codes = Code::ALL.iter().filter(|code| compiled.is_some() || code.is_error());
                let is_worse = codes.any(|&code| {
                    let count = |all: &[Problem]| all.iter().filter(|each| each.code == code).count();
                    count(&new_problems) + usize::from(code == problem.code) > count(&problems)
                });
                let has_conflict =
                    new_compiled.is_none() && new_problems.iter().all(|each| !each.code.is_error());
                if is_worse || has_conflict {
                    let [before, after] = [&problems, &new_problems]
                        .map(|all| Vec::from_iter(all.iter().map(|each| &each.message)));
                    failures.push(format!("seed {seed}: {}\n{text}{before:?}\n{after:?}\n", remedy.message));
                }
                remedies += 1;
            }
        }
    }
    println!("{remedies} remedies were applied, and {reasons} reports had none");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(remedies > seed_count / 6);
}

#[test]
fn a_token_that_never_wins_gets_an_edit_that_leaves_nothing_to_report() {
    for (text, advice) in [
        (
            r#"#![indentation] token CMD = r"[^\n]+"; skip r"[ \t]+"; s = "a:" NEWLINE INDENT CMD NEWLINE DEDENT;"#,
            "put `#[contextual]` on `CMD`",
        ),
        (r#"c = "0" r"[0-3]" | "1" r"[0-2]";"#, r#"on `r"[0-3]"`"#),
        (
            r#"skip " "; token WORD = r"[a-z]+"; token ONE = r"[a-c]"; s = WORD | ONE "!";"#,
            "put `ONE` before `WORD`",
        ),
    ] {
        let (_, problems) = check(text);
        let remedy = &problems[0].remedies[0];
        assert!(remedy.message.contains(advice), "{}", remedy.message);
        let (compiled, problems) = check(&edited(text, remedy));
        assert!(compiled.is_some() && problems.is_empty(), "{problems:?}");
    }
}
