//! `#[prefer]` and `#[try]` lose no sentence without a warning, and every remedy that a report names works.

use super::oracle::{earley, interpreted};
use super::random::{self, Rng};
use super::{edited, interpreter, random_or_confusable, read_with, seeds};
use crate::front::grammar::{Expansion, Overrides};
use crate::pipeline::Compiled;
use crate::support::diagnostic::{Code, Problem};

fn verify(text: &str) -> (Option<Compiled>, Vec<Problem>) {
    let (mut session, grammar) = read_with(text, &Overrides::default());
    (session.verify(grammar), session.report.into_problems())
}

/// Of `inputs`, those that the grammar derives and the parser rejects. It must take no others.
fn lost(compiled: &Compiled, inputs: impl Iterator<Item = String>) -> Vec<String> {
    let interpreter = interpreter(compiled);
    let bnf = Expansion::new(&compiled.grammar).bnf;
    let oracle = earley(&compiled.grammar, compiled.lexer.as_ref().unwrap(), &bnf);
    let is_lost = |input: &String| {
        let is_parsed = interpreted(&interpreter, input).is_ok();
        let is_derived = oracle(input).is_ok();
        assert!(is_derived || !is_parsed, "{input:?} is no sentence");
        is_derived && !is_parsed
    };
    inputs.filter(is_lost).collect()
}

fn sentences(random: &random::Grammar, seed: u64) -> impl Iterator<Item = String> {
    let mut rng = Rng(seed);
    (0..40).map(move |_| random.sentence(&mut rng).text)
}

#[test]
fn a_lost_sentence_is_shown() {
    let (mut warned, mut lossless) = (0, 0);
    for seed in seeds(0..120) {
        let (random, rng) = (random::Grammar::random(seed), &mut Rng(seed));
        let attribute = if seed % 2 == 0 { "#[try]" } else { "#[prefer]" };
        let text = random.marked_text(|| if rng.one_in(3) { "" } else { attribute });
        let (Some(compiled), problems) = verify(&text) else { continue };
        let warnings = problems.iter().filter(|problem| problem.code == Code::LostSentence);
        let shown: Vec<String> = warnings
            .map(|problem| problem.notes[0].split('`').nth(1).unwrap_or_default().to_owned())
            .collect();
        assert_eq!(lost(&compiled, shown.iter().cloned()), shown, "seed {seed}\n{text}");
        let sampled = lost(&compiled, sentences(&random, seed));
        assert!(
            sampled.is_empty() || !shown.is_empty(),
            "seed {seed}: {sampled:?} are lost in silence\n{text}"
        );
        *if shown.is_empty() { &mut lossless } else { &mut warned } += 1;
    }
    assert!(warned > 3 && lossless > 20, "{warned} and {lossless}");
}

#[test]
fn a_loss_is_shown_that_takes_several_choices_or_a_substituted_try() {
    for rules in [
        r#"s = #[try] "g" | s "c" ** "g" s "a";"#,
        r#"s = #[try] "a" "e" | #[try] "g" "h" s? | s s s s | #[try] "b" "a";"#,
        r#"s = t* | u ("e" | "f" "e"+) "f" ("d" | "g" "e"); t = "h" | #[try] u | #[try] "a";
        u = "f" "a"? "d" | #[try] "f" "a"? "d" "a" "g" "f" | "f" "a"? "d" "a" "g" "f";"#,
    ] {
        let (compiled, problems) = verify(&format!("skip \" \"; {rules}"));
        let warning = problems.iter().find(|problem| problem.code == Code::LostSentence).expect(rules);
        let shown = warning.notes[0].split('`').nth(1).unwrap().to_owned();
        assert_eq!(lost(&compiled.unwrap(), [shown.clone()].into_iter()), [shown]);
    }
}

#[test]
fn a_harmless_preference_is_not_blamed_for_the_loss_of_another() {
    let blamed = |allow: &str| {
        let text =
            format!(r#"s = "if" s #[prefer] ("else" s)? | t; t = {allow} #[try] "g" | t "c" ** "g" t "a";"#);
        let warnings = verify(&text).1.into_iter().filter(|problem| problem.code == Code::LostSentence);
        let spans = warnings.filter_map(|problem| problem.span());
        Vec::from_iter(spans.map(|span| text[span.range()].to_owned()))
    };
    assert_eq!(blamed(""), ["#[try]"]);
    assert_eq!(blamed("#[allow(W304)]"), [""; 0]);
}

#[test]
fn a_remedy_removes_its_conflict_and_makes_nothing_worse() {
    let mut accepted = 0;
    for seed in seeds(0..60) {
        let random = random_or_confusable(seed);
        let text =
            if seed % 3 == 0 { "#![lookahead = \"any\"]\n" } else { "" }.to_owned() + &random.text(false);
        let (_, problems) = verify(&text);
        for conflict in problems.iter().filter(|problem| problem.code == Code::Conflict) {
            assert!(conflict.advice().next().is_some(), "seed {seed}: {conflict:?}\n{text}");
        }
        let errors = problems.iter().filter(|problem| problem.code.is_error());
        for remedy in errors.flat_map(|problem| &problem.remedies).filter(|remedy| !remedy.edits.is_empty()) {
            let edited = edited(&text, remedy);
            let (compiled, after) = verify(&edited);
            let context = format!("seed {seed}: {}\n{edited}", remedy.message);
            let new =
                after.iter().find(|problem| problems.iter().all(|earlier| earlier.code != problem.code));
            assert_eq!(new, None, "{context}");
            // One report can stand for the same ambiguity in several places, so a few conflicts may be left.
            let Some(compiled) = compiled else { continue };
            assert_eq!(lost(&compiled, sentences(&random, seed)), [""; 0], "{context}");
            accepted += 1;
        }
    }
    assert!(accepted > 5, "{accepted}");
}
