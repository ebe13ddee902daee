//! The commands on state grammars, run as a user runs them.
#![cfg(feature = "cli")]

use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;

const ABC: &str = r#"#![states(p, q, r)]
pub S = #[state(p -> p)] A C;
A = #[state(p -> q)] "a" A "b" | #[state(p -> r)] ();
C = #[state(q -> p)] "c" C | #[state(r -> r)] ();"#;

const COPY: &str = r#"#![states(p, x, y, r)]
S = #[state(p -> p)] A B;
A = #[state(p -> x)] "a" A | #[state(p -> y)] "b" A | #[state(p -> r)] "c";
B = #[state(x -> p)] "a" B | #[state(y -> p)] "b" B | #[state(r -> r)] ();"#;

const GROUPS: &str = r#"#![states(p, q)]
skip " ";
S = A B;
A = #[state(q -> q)] "a";
B = #[state(p -> q)] ("b" | "c") E;
E = ();"#;

/// A folder of the running test's own.
fn folder() -> PathBuf {
    let test = std::thread::current().name().unwrap().to_owned();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("states").join(test);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// Runs `llgen` with `grammar` as `g.ll`, checks the exit status, and gives standard output and then standard error.
#[track_caller]
fn llgen(grammar: &str, arguments: &str, status: i32) -> String {
    std::fs::write(folder().join("g.ll"), grammar).unwrap();
    let arguments = arguments.split(' ').map(|word| word.replace('_', " "));
    let output =
        Command::new(env!("CARGO_BIN_EXE_llgen")).current_dir(folder()).args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

#[track_caller]
fn llgen_json(grammar: &str, arguments: &str, status: i32) -> Value {
    serde_json::from_str(&llgen(grammar, &format!("{arguments} --format json"), status)).unwrap()
}

/// The values of `keys` in each element of `array`, a line for each.
fn lines(array: &Value, keys: &[&str]) -> Vec<String> {
    let line =
        |element: &Value| keys.iter().map(|&key| element[key].to_string()).collect::<Vec<String>>().join(" ");
    array.as_array().unwrap().iter().map(|element| line(element).replace(['"', '\\'], "")).collect()
}

#[test]
fn check_names_the_class_and_the_steps_below_the_top() {
    assert_eq!(
        llgen(ABC, "check g.ll", 0),
        "LL(1)\nstate grammar of depth 2, with the states p, q, r\nin state `q`, `C` can be rewritten below `A`\n"
    );
    let deep_steps = json!([{ "state": "q", "rule": "C", "below": "A" }]);
    let states = json!({ "names": ["p", "q", "r"], "depth": 2, "deep_steps": deep_steps });
    assert_eq!(llgen_json(ABC, "check g.ll", 0)["states"], states);
    assert_eq!(llgen_json("S = ();", "check g.ll", 0).get("states"), Some(&Value::Null));
}

#[test]
fn sets_are_given_for_each_state() {
    let sets = llgen_json(ABC, "sets g.ll", 0);
    assert_eq!(
        lines(&sets["rules"], &["state", "rule", "nullable", "first"]),
        ["p S true [[a]]", "p A true [[a]]", "q C false [[c]]", "r C true []"]
    );
    assert_eq!(
        lines(&sets["rules"][1]["predict"], &["alternative", "lookahead"]),
        ["2 [[a]]", "3 [[b],[$]]"]
    );
    assert_eq!(lines(&sets["rules"][2]["predict"], &["alternative", "lookahead"]), ["4 [[a],[b]]"]);
}

#[test]
fn the_table_has_a_row_for_each_state_and_rule() {
    let keys = ["state", "rule", "lookahead", "alternatives"];
    assert_eq!(
        lines(&llgen_json(GROUPS, "table g.ll", 0)["cells"], &keys),
        ["p S [a] [1]", "p B [a] [3]", "q A [a] [2]", "q E [$] [4]", "null B.1 [b] [5]", "null B.1 [c] [6]"]
    );
}

#[test]
fn the_table_shows_a_conflict_that_check_refuses() {
    let grammar = GROUPS.replace(r#"("b" | "c") E"#, r#""b" | #[state(p -> q)] "c" E"#);
    assert!(llgen(&grammar, "check g.ll", 1).contains("`B` can be rewritten while `A` waits above it"));
    let table = llgen(&grammar, "table g.ll", 0);
    assert!(table.contains("(p, B)  3/4!") && table.contains("not LL(1): 1 cell has a conflict"), "{table}");
}

#[test]
fn a_wide_table_becomes_a_list() {
    let tokens: Vec<String> = (0..30).map(|number| format!("\"word{number}\"")).collect();
    let table = llgen(&format!("#![states(p)] S = {};", tokens.join(" | ")), "table g.ll", 0);
    assert!(table.contains("\n(p, S)  30  \"word29\"\n"), "{table}");
}

#[test]
fn the_left_parse_is_in_the_order_of_the_steps() {
    assert_eq!(llgen(ABC, "parse g.ll --text aabbcc --left-parse", 0), "1 2 4 2 4 3 5\n");
    assert_eq!(
        llgen_json(COPY, "parse g.ll --text abcab --left-parse", 0)["left_parse"],
        json!([1, 2, 5, 3, 6, 4, 7])
    );
    assert_eq!(llgen_json(COPY, "parse g.ll --text abcba", 1)["error"]["message"], "expected `a`, found `b`");
}

#[test]
fn the_tree_has_the_written_rules_and_their_spans() {
    assert_eq!(llgen(GROUPS, "parse g.ll --text ac", 0), "S\n  A\n    \"a\"\n  B\n    \"c\"\n    E\n");
    let tree = &llgen_json(GROUPS, "parse g.ll --text _a_c_", 0)["tree"];
    assert_eq!(lines(&tree["children"], &["rule", "start", "end"]), ["A 1 2", "B 3 4"]);
    assert_eq!(lines(&tree["children"][1]["children"], &["start", "end"]), ["3 4", "5 5"]);
}

#[test]
fn the_trace_shows_states_and_depths() {
    let keys = ["state", "stack", "step", "alternative", "depth"];
    assert_eq!(
        lines(&llgen_json(GROUPS, "parse g.ll --text ac --trace", 0)["trace"], &keys),
        [
            "p [S,$] expand 1 1",
            "p [A,B,$] expand 3 2",
            "q [A,B.1,E,$] expand 2 1",
            "q [a,B.1,E,$] match null null",
            "q [B.1,E,$] expand 6 1",
            "q [c,E,$] match null null",
            "q [E,$] expand 4 1",
            "q [$] accept null null",
        ]
    );
    let rejected = llgen_json(ABC, "parse g.ll --text abb --trace", 1);
    assert_eq!(lines(&rejected["trace"], &keys).last().unwrap(), "r [c,C,$] error null null");
    assert_eq!(rejected["error"]["column"], 3);
}

#[test]
fn a_long_input_parses_but_is_not_traced() {
    std::fs::write(folder().join("long"), ["a", "b", "c"].map(|letter| letter.repeat(50_000)).concat())
        .unwrap();
    assert_eq!(llgen(ABC, "parse g.ll long --left-parse", 0), format!("1{} 3 5\n", " 2 4".repeat(50_000)));
    assert!(llgen(ABC, "parse g.ll long --trace", 1).contains("try a shorter input"));
}

#[test]
fn another_rule_starts_in_the_first_state() {
    assert_eq!(llgen(GROUPS, "parse g.ll --rule B --text b --left-parse", 0), "3 4\n");
    assert!(llgen(GROUPS, "parse g.ll --rule A --text a", 1).contains("the states let `A` match no input"));
}

#[test]
fn what_has_no_meaning_is_refused_with_a_reason() {
    for (arguments, reason) in [
        ("g.ll --backend descent", "cannot have the descent back end"),
        ("g.ll --max-depth 9", "cannot have a `max_depth`"),
        ("check g.ll -k 2", "more than one token of lookahead"),
        ("sets g.ll -k 2", "more than one token of lookahead"),
        ("table g.ll -k 2", "more than one token of lookahead"),
        ("parse g.ll --text abc --general", "only context-free grammars"),
        ("sample g.ll", "only context-free grammars"),
        ("doc g.ll", "only context-free grammars"),
        ("transform g.ll reduce", "only context-free grammars"),
    ] {
        assert!(llgen(ABC, arguments, 1).contains(reason), "{arguments}");
    }
    for command in ["g.ll", "check g.ll", "sets g.ll", "table g.ll", "sample g.ll", "parse g.ll --text a"] {
        assert!(
            llgen(r#"S = #[state(p -> p)] "a";"#, command, 1).contains("declares no states"),
            "{command}"
        );
    }
}

#[test]
fn a_standalone_parser_compiles_and_runs() {
    llgen(ABC, "g.ll --standalone -o parser.rs", 0);
    let main = r#"mod parser; fn main() { print!("{:?}", ["aabbcc", "aabbc"].map(|s| parser::parse_s(s).is_ok())); }"#;
    std::fs::write(folder().join("main.rs"), main).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    assert!(
        rustc
            .current_dir(folder())
            .args(["--edition=2021", "-Dwarnings", "main.rs"])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(Command::new(folder().join("main")).output().unwrap().stdout, b"[true, false]");
}
