//! Verdicts, scans, lost sentences and remedies, on small grammars that each stand for a kind.

use crate::{Run, directory, llgen};
use serde_json::{Value, json};

const REWRITTEN: [&str; 6] = [
    r#"pub e = cmp "?" e | atom "as" "t" | cmp;
       cmp = sum "==" sum | sum "!=" sum | sum "<" sum | sum ">" sum | sum "<=" sum | sum ">=" sum | sum;
       sum = mul "+" mul | mul "-" mul | mul;
       mul = atom "*" atom | atom "/" atom | atom "[" e "]" | atom "." id | atom "." id args
           | atom "->" id | atom "->" id args | atom;
       atom = id | "(" e ")"; id = ("x" "::")* "x"; args = "(" (e ",")* e? ")";"#,
    r#"pub t = "x" | "[" ((t ",")+)? t "]";"#,
    r#"pub e = "x" | "(" items "," e ")"; items = e | items "," e;"#,
    r#"pub f = lines breaks?; lines = lines breaks "x" | "x"; breaks = "NL"+;"#,
    r#"pub a = "[" "v" ** c c? "]"; c = "," "n"*;"#,
    r#"pub e = not | call | #[left(1)] e "&&" e | "x"; not = #[prec(2)] "!" e; call = #[prec(3)] e "(" ")";"#,
];

const SCANNED: [&str; 6] = [
    r#"pub s = open | closed; closed = "if" c closed "else" closed | "x";
       open = "if" c s | "if" c closed "else" open; c = "(" c ")" | "c";"#,
    r#"pub c = sum "<" sum | "(" c ")"; sum = sum "+" atom | atom; atom = "x" | "(" sum ")";"#,
    r#"pub s = e ";" | "{" s+ "}"; e = "x" | "{" e ":" e "}";"#,
    r#"pub s = callee args ";" { } | "x" args "async" { }; callee = "x" { }; args = "(" args* ")";"#,
    r#"pub item = e<plain> | e<atom> "as" "x"; e<A> = "-" e<A> | A; atom = "x" | "(" e<atom> ")"; plain = "x";"#,
    r#"pub s = a | b; a = "a" a "b" | "c"; b = "a" b "b" "b" | "d";"#,
];

const CAST: &str = r#"pub e = #[prefer] #[prec(2)] "(" "x" ")" e | #[prec(2)] "-" e | #[left(1)] e "-" e | "(" e ")" | "x";"#;
const SIGNS: &str = r#"pub e = #[prefer] lit | ("+" | "-") e | "x"; lit = "-"? "1";"#;

fn run(grammar: &str, arguments: &[&str]) -> Run {
    let name = format!("{:?}", std::thread::current().id());
    let directory = directory(&name, &format!("{grammar}\nskip \" \";"));
    llgen(&directory, &[&arguments[..1], &["g.ll"], &arguments[1..]].concat())
}

fn checked(grammar: &str, flags: &[&str]) -> Value {
    serde_json::from_str(&run(grammar, &[&["check", "--format", "json"], flags].concat()).out).unwrap()
}

fn codes(report: &Value) -> Vec<&str> {
    report["diagnostics"].as_array().unwrap().iter().map(|each| each["code"].as_str().unwrap()).collect()
}

/// The grammar with a remedy of its first diagnostic applied, as an editor would.
fn remedied(grammar: &str, remedy: usize) -> String {
    let offset = |edit: &Value, line: &str, column: &str| {
        let [line, column] = [line, column].map(|key| edit[key].as_u64().unwrap() as usize - 1);
        grammar.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    let report = checked(grammar, &[]);
    let mut edits = report["diagnostics"][0]["remedies"][remedy]["edits"].as_array().unwrap().clone();
    edits.sort_by_key(|edit| offset(edit, "line", "column"));
    let mut text = grammar.to_owned();
    for edit in edits.iter().rev() {
        let range = offset(edit, "line", "column")..offset(edit, "end_line", "end_column");
        text.replace_range(range, edit["text"].as_str().unwrap());
    }
    text
}

fn assert_clean(grammar: &str) {
    let run = run(grammar, &["check", "--deny-warnings"]);
    assert_eq!((run.status, run.err.as_str()), (0, ""), "{grammar}");
}

#[test]
fn lists_and_operators_in_rules_of_their_own_need_one_token_at_every_k() {
    for grammar in REWRITTEN {
        for k in ["1", "2", "4", "16", "any"] {
            assert_eq!(checked(grammar, &["-k", k])["class"], "LL(1)", "k = {k}: {grammar}");
        }
    }
}

#[test]
fn a_grammar_that_needs_a_scan_is_told_so_and_is_then_accepted() {
    for grammar in SCANNED {
        let edited = remedied(grammar, 0);
        assert_eq!(edited, format!("#![lookahead = \"any\"]\n{grammar}"));
        assert_clean(&edited);
        assert!(checked(grammar, &["-k", "any"])["class"].as_str().unwrap().ends_with("with scans"));
    }
}

#[test]
fn check_names_each_scan() {
    let scan = json!({
        "rule": "s", "scanned": "a", "file": "g.ll", "line": 1, "column": 9, "end_line": 1, "end_column": 10,
    });
    assert_eq!(checked(SCANNED[5], &["-k", "any"])["scans"], json!([scan]));
}

#[test]
fn an_ambiguous_grammar_is_refused_with_scans_too() {
    let run =
        run(r#"pub s = a | b; a = "(" a ")" | "x"; b = "(" b ")" | "(" "x" ")";"#, &["check", "-k", "any"]);
    assert!(run.status == 1 && run.err.contains("ambiguous: `( x )`"), "{}", run.err);
}

#[test]
fn open_and_closed_statements_are_shown_in_the_form_with_prefer() {
    let edited = remedied(SCANNED[0], 1);
    assert!(edited.contains(r#"#[prefer] "if" c s "else" s"#), "{edited}");
    assert_clean(&edited);
}

#[test]
fn a_lost_sentence_is_shown_and_can_be_regained_or_allowed() {
    for (grammar, lost) in [(CAST, "`( x )`"), (SIGNS, "`- x`")] {
        assert_eq!(codes(&checked(grammar, &[])), ["W304"]);
        let run = run(grammar, &["check", "--deny-warnings"]);
        assert!(run.status == 1 && run.err.contains(lost), "{}", run.err);
        assert_eq!(remedied(grammar, 0), grammar.replace("#[prefer]", "#[try]"));
        assert_clean(&remedied(grammar, 0));
        assert_clean(&remedied(grammar, 1));
        assert_clean(&format!("#[allow(W304)] {grammar}"));
        assert_clean(&format!("#![allow(W304)] {grammar}"));
        assert_eq!(codes(&checked(&format!("#![allow(W301)] {grammar}"), &[])), ["W304"]);
    }
}

#[test]
fn the_first_remedy_keeps_the_language() {
    for (grammar, edited) in [
        (r#"pub d = "x"? ** "\n";"#, r#"pub d = "x"? ++ "\n";"#),
        (
            r#"pub e = "let" "x" "=" e "in" e | #[left(1)] e ";" e | "x";"#,
            r#"pub e = #[prec(0)] "let" "x" "=" e "in" e | #[left(1)] e ";" e | "x";"#,
        ),
        (r#"pub s = "if" s ("else" s)? | "x";"#, r#"pub s = "if" s #[prefer] ("else" s)? | "x";"#),
        (&CAST.replace("#[prefer] ", ""), &CAST.replace("#[prefer] #[prec(2)]", "#[prec(2)] #[try]")),
    ] {
        assert_eq!(remedied(grammar, 0), edited);
        assert_clean(edited);
    }
}

#[test]
fn a_remedy_that_loses_a_sentence_is_not_offered_beside_another_conflict_in_its_rule() {
    let report = checked(
        r#"pub e = #[left(1)] e ">" e | #[left(1)] e "<" e | "<" e ">" | #[left(2)] e e | "n";"#,
        &[],
    );
    assert_eq!(codes(&report), ["E302", "E302"]);
    assert_eq!([0, 1].map(|index| &report["diagnostics"][index]["remedies"]), [&json!([]); 2]);
}

#[test]
fn a_scan_may_not_reach_a_predicate_that_depends_on_actions() {
    let grammar = |action: &str| {
        format!(
            r#"grammar(seen: &mut bool); pub s = #[try] a "x" | b "y";
               a = "(" a ")" {{ {action} }} | if {{ *seen }} "1"; b = "(" b ")" | "1";"#
        )
    };
    assert_eq!(codes(&checked(&grammar("*seen = true"), &[])), ["E304"]);
    assert_clean(&grammar(""));
}

#[test]
fn a_state_grammar_cannot_scan() {
    for (grammar, k) in
        [(r#"#![states(p)] s = #[try] "a" | "b";"#, "1"), (r#"#![states(p)] s = "a" | "b";"#, "any")]
    {
        let run = run(grammar, &["check", "-k", k]);
        assert!(run.status == 1 && run.err.contains("state grammar"), "{}", run.err);
    }
}

#[test]
fn an_attribute_is_called_needless_only_if_it_can_go() {
    let grammar = r#"pub s = (#[try] t "=")+ e; t = "(" t ")" | "x"; e = "(" e ")" | "x" | "1";"#;
    assert_eq!(codes(&checked(&grammar.replace("#[try]", ""), &[])), ["E302"]);
    assert_clean(grammar);
    assert_eq!(codes(&checked(r#"pub s = #[try] "a" | "b";"#, &[])), ["W301"]);
}
