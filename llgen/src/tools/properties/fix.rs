//! `llgen fix` keeps the language and the trees, and with `--first` it loses no sentence without saying so.

use super::oracle::{Parsed, earley, interpreted};
use super::random::{self, Rng};
use super::{interpreter, random_or_confusable, read_with, seeds};
use crate::front::grammar::{Expansion, Overrides};
use crate::support::diagnostic::Code;
use crate::tools::editor::grammar::{Files, Fixed, Project, Settling, fix};
use std::path::Path;

fn fixed(text: &str, settling: Settling) -> (Fixed, String) {
    let path = Path::new("/random.ll");
    let mut files = Files::default();
    files.open(path, path, text.into());
    let fixed = fix(Project::load(path, &mut files), settling);
    let text = fixed.project.main().text.clone();
    (fixed, text)
}

/// For each input, what the parser makes of it and what the rules alone do. `None` if the grammar is refused.
fn parses(text: &str, inputs: &[String]) -> Option<Vec<(Parsed, Parsed)>> {
    let (mut session, grammar) = read_with(text, &Overrides::default());
    let compiled = session.verify_with(grammar, |_, _, _, _| {})?;
    let interpreter = interpreter(&compiled);
    let bnf = Expansion::new(&compiled.grammar).bnf;
    let oracle = earley(&compiled.grammar, compiled.lexer.as_ref().unwrap(), &bnf);
    Some(inputs.iter().map(|input| (interpreted(&interpreter, input), oracle(input))).collect())
}

fn grammar_and_inputs(seed: u64) -> (random::Grammar, Vec<String>) {
    let random = random_or_confusable(seed);
    let rng = &mut Rng(seed);
    let mut inputs = Vec::new();
    for _ in 0..12 {
        let sentence = random.sentence(rng);
        inputs.extend([sentence.mutated(rng), sentence.text]);
    }
    (random, inputs)
}

/// The text without its options and attributes, which is all that `fix` may change in these grammars.
fn rules(text: &str) -> String {
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("#![")).collect();
    let bare = lines.concat().replace("#[try]", "").replace("#[prefer]", "");
    bare.split_whitespace().collect()
}

#[test]
fn plain_fix_keeps_the_language_and_the_trees() {
    let mut mended = 0;
    let mut tidied = 0;
    for seed in seeds(0..90) {
        let (random, inputs) = grammar_and_inputs(seed);
        let rng = &mut Rng(seed + 1);
        let attribute = rng.pick(&["", "", "#[try]", "#[prefer]"]);
        let option = rng.pick(&["", "#![lookahead = 1]\n", "#![as_written]\n"]);
        let text = format!("{option}{}", random.marked_text(|| if rng.one_in(3) { attribute } else { "" }));
        let (result, new) = fixed(&text, Settling::Nothing);
        let context = format!("seed {seed}\n{text}\n{new}");
        assert_eq!(rules(&new), rules(&text), "{context}");
        assert_eq!(fixed(&new, Settling::Nothing).1, new, "{context}");
        let before = parses(&text, &inputs);
        let after = parses(&new, &inputs);
        assert!(result.is_accepted == after.is_some() && (before.is_none() || after.is_some()), "{context}");
        let Some(after) = after else { continue };
        for (index, (parsed, derived)) in after.iter().enumerate() {
            let earlier = before.as_ref().map(|before| &before[index].0).filter(|earlier| earlier.is_ok());
            assert!(earlier.is_none_or(|earlier| earlier == parsed), "{:?}, {context}", inputs[index]);
            if !new.contains(" #[") {
                assert_eq!(parsed, derived, "{:?}, {context}", inputs[index]);
            }
        }
        mended += usize::from(before.is_none());
        tidied += usize::from(before.is_some() && new != text);
    }
    assert!(mended > 8 && tidied > 2, "{mended} and {tidied}");
}

#[test]
fn settling_for_the_first_choice_gives_a_parser_of_the_grammar() {
    let mut settled = 0;
    let mut unsettled = 0;
    for seed in seeds(0..60) {
        let (random, inputs) = grammar_and_inputs(seed);
        let text = random.text(false);
        let (result, new) = fixed(&text, Settling::First);
        let context = format!("seed {seed}\n{new}");
        assert_eq!(rules(&new), rules(&text), "{context}");
        let has = |code: Code| result.diagnostics.iter().any(|each| each.problem.code == code);
        let Some(after) = parses(&new, &inputs) else {
            let mut errors = result.diagnostics.iter().filter(|each| each.is_error()).peekable();
            assert!(errors.peek().is_some() && errors.all(|error| error.line().is_some()), "{context}");
            unsettled += usize::from(has(Code::Conflict));
            continue;
        };
        for (input, (parsed, derived)) in inputs.iter().zip(&after) {
            match (parsed, derived) {
                (Ok(_), Ok(None)) | (Err(_), Err(_)) => {}
                (Err(_), Ok(_)) => {
                    assert!(has(Code::LostSentence), "{input:?} is lost in silence, {context}")
                }
                _ => assert_eq!(parsed, derived, "{input:?}, {context}"),
            }
        }
        settled += usize::from(new.contains(" #["));
    }
    assert!(settled > 10 && unsettled * 5 <= settled, "{settled} and {unsettled}");
}
