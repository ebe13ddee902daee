//! Samples parse, cover the grammar and keep their bound.

use crate::{CALC, Grammar, MODES};
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn sentences(samples: &Value) -> Vec<&str> {
    samples["sentences"].as_array().unwrap().iter().map(|each| each.as_str().unwrap()).collect()
}

#[test]
fn every_sample_parses_and_together_they_use_every_alternative() {
    let json = include_str!("../../../examples/json/src/json.ll");
    let no_spaces = r#"s = "\n" r"\p{Greek}+" r"[0-9]{40}" | "if" ";" | r"[fi]{1,2}" ("(" s ")")*;"#;
    for (text, flags) in
        [(CALC, ""), (MODES, ""), (json, ""), (no_spaces, ""), ("s = s s | s | 'a' | ();", "--general")]
    {
        let grammar = Grammar::new(text);
        for seed in 0..2 {
            let samples = grammar.run(&format!("sample --seed {seed} --max-tokens 15 --format json")).json();
            assert_eq!(samples["unused"], json!([]), "{text}");
            for sentence in sentences(&samples) {
                grammar.parse(flags, sentence).ok();
                assert!(grammar.parse("--tokens", sentence).ok().lines().count() <= 15, "{sentence}");
            }
        }
    }
}

#[test]
fn the_parser_confirms_the_coverage() {
    let grammar = Grammar::short("S=aA|bS|ε A=cB|dA B=eC|f C=g|hC|iS");
    let mut used = BTreeSet::new();
    for sentence in grammar.run("sample").ok().lines() {
        used.extend(
            grammar
                .parse("--left-parse", sentence)
                .ok()
                .split_whitespace()
                .map(|number| number.parse::<u32>().unwrap()),
        );
    }
    assert_eq!(used, (1..=10).collect());
}

#[test]
fn a_line_break_stands_only_where_a_space_would_not_end_the_token() {
    let grammar = Grammar::new(r##"skip r"\s+"; s = r"#.*" "a" "b" "c" "d";"##);
    let samples = grammar.run("sample --format json").json();
    assert!(sentences(&samples).iter().all(|sentence| sentence.ends_with("\na b c d")), "{samples}");
}

#[test]
fn a_number_with_an_action_is_plain() {
    let grammar = Grammar::new(r#"token N: f64 = r"[0-9][0-9a-z.]*" { text.parse()? }; s = N;"#);
    let out = grammar.run("sample -n 200").ok();
    assert!(out.lines().all(|number| number.parse::<f64>().is_ok()) && out.contains('.'), "{out}");
}

#[test]
fn the_seed_decides() {
    let grammar = Grammar::new(CALC);
    let [first, again, other] =
        [1, 1, 2].map(|seed| grammar.run(&format!("sample -n 25 --seed {seed}")).ok());
    assert!(first == again && first != other && first.lines().count() == 25);
}

#[test]
fn unused_alternatives_are_named_with_the_reason() {
    Grammar::short("S=a|bbbb")
        .run("sample --max-tokens 3")
        .fails(0, r#"S = "b" "b" "b" "b": it needs --max-tokens 4"#);
    Grammar::short("S=a|b").run("sample -n 1").fails(0, r#"S = "b": it needs a larger -n"#);
    Grammar::new(r#"token W = r"[a-z]+"; s = "1" | W W;"#)
        .run("sample")
        .fails(0, "s = W W: the lexer or the parser rejected");
    Grammar::new(r#"#[extend(f)] token R = "r"; s = "1" | R;"#)
        .run("sample")
        .fails(0, "s = R: it is in no sentence");
}

#[test]
fn grammars_without_samples() {
    Grammar::short("S=aS").run("sample").fails(1, "`S` has no sentence");
    Grammar::short("S=aaa").run("sample --max-tokens 2").fails(1, "has 3 tokens");
    Grammar::new(r#"token W = r"[a-z]+"; s = W W;"#).run("sample").fails(1, "found too few sentences");
    Grammar::new(r#"extern T { "a" = T::A; } s = "a";"#).run("sample").fails(2, "does not run Rust code");
}

#[test]
fn samples_have_a_least_length_and_comments_unless_told_otherwise() {
    let grammar = Grammar::new(r#"skip " "; skip nested("/*", "*/"); s = ("a" | "b")*;"#);
    let samples = grammar.run("sample -n 40 --min-tokens 5 --max-tokens 6 --format json").json();
    for sentence in sentences(&samples) {
        assert!((5..=6).contains(&grammar.parse("--tokens", sentence).ok().lines().count()), "{sentence}");
    }
    assert!(sentences(&samples).iter().any(|sentence| sentence.contains("/*")));
    let plain = grammar.run("sample -n 40 --no-comments --format json").json();
    assert!(sentences(&plain).iter().all(|sentence| !sentence.contains("/*")));
    assert!(sentences(&plain).iter().filter(|sentence| sentence.is_empty()).count() <= 1);
}

#[test]
fn samples_of_delimited_tokens_parse() {
    let delimiters = include_str!("../../../tests/corpus/delimiters.ll");
    for text in [delimiters, include_str!("../../../tests/corpus/heredoc.ll")] {
        let grammar = Grammar::new(text);
        let samples = grammar.run("sample --format json").json();
        assert_eq!(samples["unused"], json!([]));
        for sentence in sentences(&samples) {
            grammar.parse("", sentence).ok();
        }
    }
}
