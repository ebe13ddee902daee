//! `llgen test`, and `llgen parse` on many files.

use crate::{SUM, directory, llgen};
use serde_json::{Value, json};
use std::path::PathBuf;

fn with_inputs(name: &str, grammar: &str, inputs: &[(&str, &str)]) -> PathBuf {
    let directory = directory(name, grammar);
    for (file, text) in inputs {
        std::fs::create_dir_all(directory.join(file).parent().unwrap()).unwrap();
        std::fs::write(directory.join(file), text).unwrap();
    }
    directory
}

#[test]
fn parse_goes_on_after_a_file_that_fails() {
    let directory = &with_inputs("many", SUM, &[("a", "1"), ("b", "1 +"), ("c", "2")]);
    let run = llgen(directory, &["parse", "g.ll", "a", "b", "c"]);
    assert_eq!(
        (run.status, run.out.as_str()),
        (1, "// a\nsum\n  term\n    N \"1\"\n// b\n// c\nsum\n  term\n    N \"2\"\n")
    );
    assert!(run.err.contains("b:1:4") && run.err.ends_with("1 of 3 files did not parse\n"), "{}", run.err);
    let quiet = llgen(directory, &["parse", "g.ll", "a", "c", "--quiet"]);
    assert_eq!((quiet.status, quiet.out + &quiet.err), (0, String::new()));
    let run = llgen(directory, &["parse", "g.ll", "a", "missing", "b", "--format", "json"]);
    let all: Value = serde_json::from_str(&run.out).unwrap();
    let verdicts: Value =
        all["files"].as_array().unwrap().iter().map(|each| each["result"]["accepted"].clone()).collect();
    assert_eq!((run.status, verdicts, &all["accepted"]), (2, json!([true, null, false]), &json!(false)));
}

#[test]
fn test_compares_with_what_update_has_written() {
    let inputs = [("t/a.txt", "1 + 2"), ("t/deep/b.txt", "1 + + 2 + 3 + 4 + 5 6"), ("t/.hidden", "?")];
    let directory = &with_inputs("test", SUM, &inputs);
    let test = |flags: &[&str]| llgen(directory, &[&["test", "g.ll", "t"], flags].concat());
    let missing = test(&[]);
    assert!(missing.status == 1 && missing.out.ends_with("0 passed, 2 failed\n"), "{}", missing.out);
    assert!(test(&["--update"]).out.ends_with("0 passed, 0 failed, 2 updated\n"));
    assert_eq!(
        std::fs::read_to_string(directory.join("t/deep/b.txt.expected")).unwrap(),
        "error: 1:5: expected `(` or N, found `+`\nerror: 1:21: expected `+` or end of input, found `6`\n"
    );
    let stored = directory.join("t/a.txt.expected");
    std::fs::write(&stored, std::fs::read_to_string(&stored).unwrap().trim_end().replace('\n', "\r\n"))
        .unwrap();
    let passed = test(&[]);
    let unused =
        "no valid input uses these alternatives:\n  g.ll:1: term = \"(\" sum \")\"\n2 passed, 0 failed\n";
    assert_eq!((passed.status, passed.out.as_str()), (0, unused));
    std::fs::write(directory.join("t/a.txt"), "1 + 3").unwrap();
    let failed = test(&[]);
    assert!(failed.status == 1 && failed.out.contains("-    N \"2\"\n+    N \"3\"\n"), "{}", failed.out);
}

#[test]
fn test_sees_hidden_rules_and_states_but_no_rust() {
    let directory = &with_inputs("test-hidden", r#"s = h; #[hidden] h = "a" | "b";"#, &[("a", "a")]);
    assert!(
        llgen(directory, &["test", "g.ll", ".", "--update"])
            .out
            .contains("alternatives:\n  g.ll:1: h = \"b\"\n0 passed, 0 failed, 1 updated")
    );
    assert_eq!(std::fs::read_to_string(directory.join("a.expected")).unwrap(), "s\n  \"a\"\n");
    let directory = &with_inputs(
        "test-states",
        r#"#![states(p)] s = #[state(p -> p)] "a";"#,
        &[("a", "a"), ("a.expected", "s\n  \"a\"")],
    );
    assert_eq!(llgen(directory, &["test", "g.ll", "a"]).status, 0);
    let directory = &with_inputs("test-code", r#"s = if { true } "a" | "a";"#, &[("a", "a")]);
    assert_eq!(
        (llgen(directory, &["test", "g.ll", "a", "--update"]).status, directory.join("a.expected").exists()),
        (2, false)
    );
}
