//! Grammars whose languages are known, against every short word.

use super::{ABC, compile, interpreter, words};
use crate::tools::interpret::Stop;

fn assert_language(text: &str, alphabet: &str, longest: usize, is_sentence: impl Fn(&str) -> bool) {
    let (compiled, diagnostics) = compile(text);
    assert_eq!(diagnostics, [""; 0]);
    let compiled = compiled.unwrap();
    let parser = interpreter(&compiled);
    let mut sentences = 0;
    for word in words(alphabet, longest) {
        assert_eq!(parser.run(&word, |_| {}).is_ok(), is_sentence(&word), "{word:?}");
        sentences += usize::from(is_sentence(&word));
    }
    assert!(sentences > 1);
}

fn error(text: &str, input: &str) -> llgen_runtime::Error {
    match interpreter(&compile(text).0.unwrap()).run(input, |_| {}) {
        Err(Stop::Rejected(error)) => error,
        _ => panic!("{input:?} is not rejected"),
    }
}

fn is_counted(word: &str, letters: &str) -> bool {
    let count = word.len() / letters.len();
    word == letters.chars().flat_map(|letter| vec![letter; count]).collect::<String>()
}

fn is_copied(word: &str, copies: usize) -> bool {
    let parts: Vec<&str> = word.split('c').collect();
    parts.len() == copies && parts.iter().all(|part| *part == parts[0])
}

#[test]
fn three_counts_agree() {
    assert_language(ABC, "abc", 7, |word| is_counted(word, "abc"));
}

#[test]
fn three_counts_agree_with_a_rule_for_each() {
    let text = r#"#![states(p, q, r, end)] #![state_depth = 3]
        S = A B C;
        A = #[state(p -> q)] "a" A | #[state(p -> end)] ();
        B = #[state(q -> r)] "b" B | #[state(end -> end)] ();
        C = #[state(r -> p)] "c" C | #[state(end -> end)] ();"#;
    assert_language(text, "abc", 7, |word| is_counted(word, "abc"));
}

#[test]
fn a_word_is_copied() {
    let text = r#"#![states(p, x, y, r)]
        S = #[state(p -> p)] A B;
        A = #[state(p -> x)] "a" A | #[state(p -> y)] "b" A | #[state(p -> r)] "c";
        B = #[state(x -> p)] "a" B | #[state(y -> p)] "b" B | #[state(r -> r)] ();"#;
    assert_language(text, "abc", 7, |word| is_copied(word, 2));
}

/// Each alternative of `B` leads to a state in which `A`, above it, reads a different token.
#[test]
fn the_rule_above_can_decide_a_choice_below() {
    let text = r#"#![states(p, x, y, r)]
        S = A B;
        A = #[state(x -> p)] "a" A | #[state(y -> p)] "b" A | #[state(r -> r)] "c";
        B = #[state(p -> x)] "a" B | #[state(p -> y)] "b" B | #[state(p -> r)] ();"#;
    assert_language(text, "abc", 7, |word| is_copied(word, 2));
}

/// Without the states, `a` would follow the empty alternative of `A`.
#[test]
fn what_follows_a_rule_depends_on_the_state() {
    let text = r#"#![states(p, q, r)]
        S = A B;
        A = #[state(p -> q)] "a" A "b" | #[state(p -> r)] ();
        B = #[state(q -> p)] "a" B | #[state(r -> r)] ();"#;
    let is_sentence =
        |word: &str| word == ["a", "b", "a"].map(|letter| letter.repeat(word.len() / 3)).concat();
    assert_language(text, "ab", 9, is_sentence);
}

#[test]
fn groups_of_tokens_take_no_depth_and_may_wait() {
    let text = r#"#![states(p, q, r)]
        S = A B;
        A = #[state(p -> q)] "a" A ("b" | "c") | #[state(p -> r)] ();
        B = #[state(q -> p)] "a" "c"? B | #[state(r -> r)] ();"#;
    let is_sentence = |word: &str| {
        let count = word.len() - word.trim_start_matches('a').len();
        regex::Regex::new(&format!("^a{{{count}}}[bc]{{{count}}}(ac?){{{count}}}$")).unwrap().is_match(word)
    };
    assert_language(text, "abc", 5, is_sentence);
}

#[test]
fn a_repetition_of_rules_applies_in_every_state() {
    let text = r#"#![states(even, odd)]
        S = A* End;
        A = #[state(even -> odd)] "a" | #[state(odd -> even)] "a" | "b";
        End = #[state(even -> even)] ();"#;
    assert_language(text, "ab", 7, |word| word.matches('a').count() % 2 == 0);
}

#[test]
fn errors_list_only_what_can_come() {
    for (input, message) in [
        ("c", "1:1: expected `a` or end of input, found `c`"),
        ("aac", "1:3: expected `a` or `b`, found `c`"),
        ("aabbc", "1:6: expected `c`, found end of input"),
        ("abcc", "1:4: expected end of input, found `c`"),
        ("a?", "1:2: expected `a` or `b`, found `?`"),
    ] {
        assert_eq!(error(ABC, input).to_string(), message);
    }
}

#[test]
fn a_named_rule_stands_for_its_first_tokens_in_this_state() {
    let text = r#"#![states(p, q)]
        S = "(" V? ")" V;
        #[name = "a value"]
        V = #[state(p -> q)] "a" "," | #[state(p -> q)] "b" | #[state(q -> q)] "c";"#;
    let first = error(text, "(c");
    assert_eq!(first.message(), "expected `)` or a value, found `c`");
    assert_eq!(llgen_runtime::__private::tools::expected(&first), ["`)`", "`a`", "`b`"]);
    assert_eq!(error(text, "(a)").message(), "expected `,`, found `)`");
    assert_eq!(llgen_runtime::__private::tools::expected(&error(text, "(b)")), ["`c`"]);
}

#[test]
fn a_rule_beyond_the_depth_is_a_syntax_error() {
    let text = r#"#![states(p, q)]
        S = "x" A B | "y" A A B | "z" B;
        A = #[state(q -> q)] "a";
        B = #[state(p -> q)] "b";"#;
    assert_eq!(error(text, "yaab").to_string(), "1:1: expected `x` or `z`, found `y`");
    let deeper = compile(&format!("#![state_depth = 3] {text}")).0.unwrap();
    assert!(interpreter(&deeper).run("yaab", |_| {}).is_ok());
}
