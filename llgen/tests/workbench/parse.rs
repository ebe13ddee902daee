//! `--trace`, `--general` and `--format dot`.

use crate::{CALC, Grammar};

#[test]
fn a_trace_ends_in_accept_or_in_error() {
    let grammar = Grammar::short("S=aSb|ε");
    let accepted = r#"stack        input      step
S $          "a" "b" $  expand by 1: S = "a" S "b"
"a" S "b" $  "a" "b" $  match "a"
S "b" $      "b" $      expand by 2: S = ()
"b" $        "b" $      match "b"
$            $          accept
"#;
    let run = grammar.parse("--trace", "ab");
    assert_eq!((run.out.as_str(), run.err.as_str()), (accepted, ""));
    let run = grammar.parse("--trace", "a");
    assert!(run.out.ends_with("\"b\" $        $      error\n"), "{}", run.out);
    run.fails(1, "expected `a` or `b`, found end of input");
}

#[test]
fn a_trace_of_a_rewritten_grammar_follows_the_parsers_tree_and_says_so() {
    let grammar = Grammar::new(CALC);
    let run = grammar.parse("--trace --format json", "1 * [2, 3] + 4");
    assert!(run.err.contains("no SLL(k) table"), "{}", run.err);
    let trace = run.json();
    let numbers: Vec<u64> =
        trace["trace"].as_array().unwrap().iter().filter_map(|each| each["alternative"].as_u64()).collect();
    assert_eq!(numbers, [2, 3, 5, 4, 8, 5, 6, 5, 7, 5]);
    assert!(trace["k"].is_null());
    grammar.parse("--trace", "1 +").fails(1, "there is no trace");
}

#[test]
fn recover_gives_every_error_and_all_of_the_text() {
    let grammar = Grammar::new(r#"skip " "; token N = r"[0-9]+"; v = N | "[" v ** "," "]";"#);
    let input = "[1 ? , 2, 3, 4, [5, 6";
    let run = grammar.parse("--recover", input);
    assert!(run.out.contains(r#"N "6""#) && run.err.contains("found `?`"), "{}{}", run.out, run.err);
    run.fails(1, "this `[` is still open");

    fn leaves(node: &serde_json::Value) -> String {
        let children = || node["children"].as_array().unwrap().iter().map(leaves).collect();
        node["text"].as_str().map_or_else(children, str::to_owned)
    }
    let report = grammar.parse("--recover --format json", input).json();
    assert_eq!(leaves(&report["tree"]), input);
    let errors = report["errors"].as_array().unwrap();
    assert_eq!(Vec::from_iter(errors.iter().map(|error| &error["incomplete"])), [false, true]);
    assert_eq!(errors[1]["labels"][0]["start"], 16);
    assert_eq!(grammar.parse("--recover --format json", "[1]").json()["accepted"], true);
}

#[test]
fn a_long_trace_is_refused() {
    Grammar::short("S=aS|ε").parse("--trace", &"a".repeat(60_000)).fails(1, "more than 100000 steps");
}

#[test]
fn earley_gives_the_parsers_trees_and_errors() {
    let grammar =
        Grammar::new(r#"skip " "; token N = r"[0-9]+"; v = N | "[" v ** "," "]" e; e = ("!" | "?")*;"#);
    for input in ["1", " [1, [] !? , [2]] ", "[1 2]", "[1,", "[1 #]", "", "1]"] {
        for format in ["text", "json", "dot"] {
            let (usual, general) = (
                grammar.parse(&format!("--format {format}"), input),
                grammar.parse(&format!("--general --format {format}"), input),
            );
            let out = general.out.replace(r#""ambiguous":false,"#, "");
            assert_eq!((general.status, out, general.err), (usual.status, usual.out, usual.err), "{input}");
        }
    }
}

#[test]
fn earley_takes_cycles_and_says_what_it_leaves_out() {
    assert_eq!(Grammar::short("S=S|SS|ε").parse("--general --format json", "").json()["ambiguous"], true);
    Grammar::short("S=S|a").parse("", "a").fails(1, "`--general` parses with any");
    Grammar::new(CALC).parse("--general", "1<2<3").fails(0, "leaves out the grammar's precedence levels");
}

#[test]
fn two_trees_that_look_alike_are_explained() {
    Grammar::new(r#"s = "a"? "a"?;"#).parse("--general", "a").fails(0, "differ only in which group");
}

#[test]
fn dot_labels_stay_text() {
    let out =
        Grammar::new(r#"token T = r"(?s).+"; S = T E; E = ();"#).parse("--format dot", "\"&lt;\\N\n").ok();
    let expected = r#"digraph tree {
  ordering=out;
  edge [arrowhead=none];
  n0 [label="S (1)", shape=ellipse];
  n1 [label="T \"\\\"&amp;lt;\\\\N\\n\"", shape=box];
  n0 -> n1;
  n2 [label="E (2)", shape=ellipse];
  n0 -> n2;
  n3 [label="ε", shape=plain];
  n2 -> n3;
}
"#;
    assert_eq!(out, expected);
}
