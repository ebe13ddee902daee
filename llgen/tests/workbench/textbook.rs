//! Grammars whose classes, sets, tables and left parses are known.

use crate::Grammar;
use serde_json::{Value, json};

const NULLABLE_TAILS: &str = "S=aAB|bA|ε A=aAb|ε B=bB|ε";
const NULLABLE_HEAD: &str = "S=ABa A=ε|aA B=bSAb|c";
const SHARED_PREFIX: &str = "S=aS|a";
const SHARED_RULE: &str = "A=Bc|Dd B=bx|y D=Bz";
const HIDDEN_PREFIX: &str = "A=aB|CB B=cB|d C=aC|bB";
const AMBIGUOUS: &str = "A=BaC B=ε|abC C=c|cBC";
const NOT_STRONG_AT_TWO: &str = "S=aAaa|bAba A=b|ε";
const STRONG_AT_TWO: &str = "S=ε|abA A=Saa|b";
const SIMPLE: &str = "S=aSbS|bA A=bA|a";
const EXPRESSIONS: &str = "E=E+T|T T=T*F|F F=(E)|a";
const NEVER_STRONG: &str = "S=aAc|bAbc A=b|ε";
const NEVER_LL: &str = "S=A|B A=aAb|c B=aBbb|d";
const INDIRECT: &str = "A=Ba|c B=Ab|d";
const FIRST_FOLLOW: &str = "S=Ba B=aB|ε";
const NOT_REDUCED: &str = "S=aA|ab A=BC B=ba D=ab|ε C=C";

fn as_written(grammar: &Grammar) -> Value {
    grammar.run("check -k 5 --format json").json()["as_written"].take()
}

/// `["\"a\"", "$"]` as `a$`.
fn word(word: &Value) -> String {
    word.as_array().unwrap().iter().map(|token| token.as_str().unwrap().trim_matches('"')).collect()
}

fn table(grammar: &str, k: usize) -> String {
    let table = Grammar::short(grammar).run(&format!("table -k {k} --format json")).json();
    let cell = |cell: &Value| {
        format!("{}:{}{}", cell["rule"].as_str().unwrap(), word(&cell["lookahead"]), cell["alternatives"])
    };
    table["cells"].as_array().unwrap().iter().map(cell).collect::<Vec<String>>().join(" ")
}

fn set(grammar: &str, k: usize, rule: usize, which: &str) -> Vec<String> {
    let sets = Grammar::short(grammar).run(&format!("sets -k {k} --format json")).json();
    sets["rules"][rule][which].as_array().unwrap().iter().map(word).collect()
}

fn assert_language(grammar: &Grammar, sentences: &[&str], others: &[&str]) {
    sentences.iter().for_each(|text| assert_eq!(grammar.parse("--general", text).status, 0, "{text}"));
    others.iter().for_each(|text| assert_eq!(grammar.parse("--general", text).status, 1, "{text}"));
}

#[test]
fn least_k_as_written() {
    for (text, ll, sll) in [
        (NULLABLE_TAILS, Some(1), Some(1)),
        (NULLABLE_HEAD, Some(1), Some(1)),
        (SHARED_PREFIX, Some(2), Some(2)),
        (SHARED_RULE, Some(3), Some(3)),
        (HIDDEN_PREFIX, Some(2), Some(2)),
        (AMBIGUOUS, None, None),
        (NOT_STRONG_AT_TWO, Some(2), Some(3)),
        ("S=aAaa|bAba A=ba|ε", Some(3), Some(3)),
        (STRONG_AT_TWO, Some(2), Some(2)),
        (SIMPLE, Some(1), Some(1)),
        (EXPRESSIONS, None, None),
        (NEVER_STRONG, Some(2), None),
        ("S=iSeS|iS|ε", None, None),
        ("S=S+S|a", None, None),
        (NEVER_LL, None, None),
        (INDIRECT, None, None),
        (FIRST_FOLLOW, Some(2), Some(2)),
    ] {
        let facts = as_written(&Grammar::short(text));
        let least = |k: Option<usize>| json!({ "k": k, "ruled_out": k.map_or(5, |k| k - 1) });
        assert_eq!((&facts["ll"], &facts["sll"]), (&least(ll), &least(sll)), "{text}");
        assert_eq!(facts["simple"], text == SIMPLE, "{text}");
        assert_eq!(facts["left_recursive"], [EXPRESSIONS, INDIRECT, "S=S+S|a"].contains(&text), "{text}");
        assert_eq!((&facts["reduced"], &facts["empty"]), (&json!(true), &json!(false)), "{text}");
    }
}

#[test]
fn the_first_line_is_the_class_after_rewriting() {
    for (text, flags, line) in [
        (NULLABLE_TAILS, "", "LL(1)"),
        (SHARED_PREFIX, "--as-written", "SLL(2)"),
        (NOT_STRONG_AT_TWO, "--as-written", "SLL(3)"),
        (EXPRESSIONS, "", "LL(1)"),
        (INDIRECT, "", "LL(1)"),
        (NEVER_STRONG, "", "LL(1)"),
        (AMBIGUOUS, "", "refused"),
        (NEVER_LL, "", "refused"),
    ] {
        let run = Grammar::short(text).run(&format!("check {flags}"));
        assert_eq!(
            (run.out.lines().next(), run.status),
            (Some(line), i32::from(line == "refused")),
            "{text}"
        );
    }
}

#[test]
fn first_and_follow() {
    assert_eq!(set(NULLABLE_TAILS, 1, 1, "follow"), ["b", "$"]);
    assert_eq!(set(NULLABLE_TAILS, 2, 0, "first"), ["", "a", "aa", "ab", "b", "ba"]);
    assert_eq!(set(NOT_STRONG_AT_TWO, 2, 1, "follow"), ["aa", "ba"]);
    assert_eq!(set(EXPRESSIONS, 1, 1, "follow"), ["+", "*", ")", "$"]);
    assert!(set(NOT_REDUCED, 1, 1, "first").is_empty());
}

#[test]
fn tables() {
    assert_eq!(table(NULLABLE_TAILS, 1), "S:a[1] S:b[2] S:$[3] A:a[4] A:b[5] A:$[5] B:b[6] B:$[7]");
    assert_eq!(table(NULLABLE_HEAD, 1), "S:a[1] S:b[1] S:c[1] A:a[3] A:b[2] A:c[2] B:b[4] B:c[5]");
    assert_eq!(table(STRONG_AT_TWO, 2), "S:aa[1] S:ab[2] S:$[1] A:aa[3] A:ab[3] A:ba[4] A:b$[4]");
    assert_eq!(table(SHARED_PREFIX, 1), "S:a[1,2]");
    assert_eq!(table(FIRST_FOLLOW, 1), "S:a[1] B:a[2,3]");
    assert!(table(NOT_STRONG_AT_TWO, 2).ends_with("A:aa[4] A:ba[3,4] A:bb[3]"));
}

#[test]
fn a_table_marks_its_conflicts() {
    let expected = r#"1  S = B "a"
2  B = "a" B
3  B = ()

   "a"
S  1
B  2/3!

not LL(1): 1 cell has a conflict, marked `!`
"#;
    assert_eq!(Grammar::short(FIRST_FOLLOW).run("table").ok(), expected);
}

#[test]
fn left_parses() {
    for (text, input, numbers) in [
        (NULLABLE_TAILS, "aabb", "1 4 5 6 7\n"),
        (NOT_STRONG_AT_TWO, "bbba", "2 3\n"),
        (NOT_STRONG_AT_TWO, "abaa", "1 3\n"),
        (STRONG_AT_TWO, "ababbaa", "2 3 2 4\n"),
        (SIMPLE, "abbabba", "1 2 3 4 2 4\n"),
        (EXPRESSIONS, "a+a*a", "1 2 4 6 3 4 6 6\n"),
    ] {
        let grammar = Grammar::short(text);
        assert_eq!(grammar.parse("--left-parse", input).ok(), numbers);
        assert_eq!(grammar.parse("--left-parse --general", input).ok(), numbers);
        let trace = grammar.parse("--trace --format json", input).json();
        let expansions = trace["trace"].as_array().unwrap().iter().filter(|each| each["step"] == "expand");
        assert_eq!(
            expansions.map(|each| each["alternative"].to_string()).collect::<Vec<_>>().join(" ") + "\n",
            numbers
        );
    }
}

#[test]
fn an_ambiguous_input_has_two_left_parses() {
    for (text, input, both) in [
        (AMBIGUOUS, "acabccc", ["1 2 5 3 4 5 2 4", "1 2 5 3 5 2 4 4"]),
        ("S=iSeS|iS|ε", "iie", ["1 2 3 3", "2 1 3 3"]),
        ("S=S+S|a", "a+a+a", ["1 1 2 2 2", "1 2 1 2 2"]),
    ] {
        let out = Grammar::short(text).parse("--general --left-parse", input).ok();
        let mut found: Vec<&str> = out.lines().collect();
        found.sort_unstable();
        assert_eq!(found, both);
    }
}

#[test]
fn shorter_inputs_and_a_grammar_that_is_only_not_ll_have_one_tree() {
    for (text, input) in
        [("S=iSeS|iS|ε", "ii"), ("S=iSeS|iS|ε", "ie"), ("S=S+S|a", "a+a"), (NEVER_LL, "aadbbbb")]
    {
        assert_eq!(Grammar::short(text).parse("--general --format json", input).json()["ambiguous"], false);
    }
    assert!(!Grammar::short(NEVER_LL).run("check").err.contains("is ambiguous"));
}

#[test]
fn the_textbook_steps_and_the_search_both_reach_ll1() {
    for (text, steps) in [
        (SHARED_PREFIX, "left-factor"),
        (SHARED_RULE, "substitute=D left-factor"),
        (HIDDEN_PREFIX, "substitute=C left-factor"),
        (EXPRESSIONS, "remove-left-recursion"),
        (INDIRECT, "remove-left-recursion"),
        (FIRST_FOLLOW, "absorb=B left-factor"),
    ] {
        for steps in [steps, "ll1"] {
            let out = Grammar::short(text).transformed(steps).run("check --as-written").ok();
            assert_eq!(out.lines().next(), Some("LL(1)"), "{text} {steps}");
        }
    }
    assert_language(
        &Grammar::short(INDIRECT).transformed("ll1"),
        &["c", "da", "cba", "dababa"],
        &["", "d", "cb", "dac"],
    );
}

#[test]
fn the_search_gives_up() {
    Grammar::short(AMBIGUOUS).run("transform ll1").fails(1, "`ll1` found no LL(1) grammar");
    Grammar::short(NEVER_LL).run("transform ll1").fails(1, "`ll1` found no LL(1) grammar");
}

#[test]
fn expressions_in_greibach_form() {
    let result = Grammar::short(EXPRESSIONS).transformed("greibach");
    for alternative in result.run("table --format json").json()["alternatives"].as_array().unwrap() {
        let symbols = alternative["symbols"].as_array().unwrap().iter();
        let tokens = symbols.enumerate().filter(|(_, symbol)| symbol.as_str().unwrap().starts_with('"'));
        assert_eq!(tokens.map(|(at, _)| at).collect::<Vec<usize>>(), [0], "{alternative}");
    }
    assert_language(&result, &["a", "a+a*a", "(a+a)*a*(a)"], &["", "a+", "(a", "aa"]);
}

#[test]
fn unproductive_rules_go_before_unreachable_ones() {
    let grammar = Grammar::short(NOT_REDUCED);
    let facts = as_written(&grammar);
    assert_eq!((&facts["reduced"], &facts["empty"]), (&json!(false), &json!(false)));
    assert_eq!((&facts["unproductive"], &facts["unreachable"]), (&json!(["A", "C"]), &json!(["B", "D"])));
    assert_eq!(grammar.run("transform reduce").ok(), "pub S = \"a\" \"b\";\n");
    assert_eq!(as_written(&Grammar::short("S=aS"))["empty"], true);
}
