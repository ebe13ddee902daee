//! The tool's own command line.

use serde_json::{Value, json};
use std::process::{Command, Output};

fn schema(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_schema")).args(arguments).output().unwrap()
}

fn saved(name: &str, text: &str) -> String {
    let path = format!("{}/{name}.schema", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn the_exit_status_tells_errors_from_bad_usage() {
    let wrong = saved("wrong", "struct A { a: B = 1; }");
    let cases: [(&[&str], i32); 8] = [
        (&["check", "sample"], 0),
        (&["--help"], 0),
        (&["check", &wrong], 1),
        (&["check", "absent.schema", &wrong], 2),
        (&["check", "src"], 2),
        (&["check", "--format", "xml", "sample"], 2),
        (&["chekc"], 2),
        (&[], 2),
    ];
    for (arguments, status) in cases {
        assert_eq!(schema(arguments).status.code(), Some(status), "{arguments:?}");
    }
}

#[test]
fn the_errors_of_names_checks_and_actions_come_together() {
    saved("imported", "struct I { i: int = 99999999999; }");
    let path = saved("all", "import \"imported.schema\";\nstruct A { a: A = 1; b: Nope = 1; c: I = 2; }");
    let report: Value = serde_json::from_slice(&schema(&["check", &path, "--format=json"]).stdout).unwrap();
    let messages =
        Vec::from_iter(report["diagnostics"].as_array().unwrap().iter().map(|each| &each["message"]));
    assert_eq!(
        messages,
        [
            "`A` contains itself",
            "undefined type `Nope`",
            "the tag 1 is used twice",
            "number too large to fit in target type"
        ]
    );
    let label = json!({ "message": "it is used here too", "file": path, "line": 2, "column": 19, "start": 44, "end": 45 });
    assert_eq!((&report["accepted"], &report["diagnostics"][2]["labels"]), (&json!(false), &json!([label])));
    assert!(
        String::from_utf8(schema(&["check", &path]).stderr)
            .unwrap()
            .contains(&format!("undefined type `Nope`\n --> {path}:2:25\n"))
    );
}

#[test]
fn fmt_replaces_a_file_and_keeps_its_line_ends() {
    assert!(schema(&["fmt", "--check", "sample"]).status.success());
    let path = saved("untidy", "\u{feff}struct A{a:[int]=1;}\r\n");
    let statuses = [&["fmt", "--check", &path][..], &["fmt", &path], &["fmt", "--check", &path]]
        .map(|each| schema(each).status.code());
    assert_eq!(statuses, [Some(1), Some(0), Some(0)]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "\u{feff}struct A {\r\n    a: [int] = 1;\r\n}\r\n");
}
