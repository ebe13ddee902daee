//! Errors about names in `parse` and `test`, and `llgen new`.

use crate::{directory, llgen};
use std::fs;

const GRAMMAR: &str = r#"token NAME = r"[a-z]+"; skip r"\s+"; #[workspace] namespace item;
    pub file = (definition | reference)*; definition = "def" #[defines(item)] NAME; reference = #[refers(item)] NAME;"#;

#[test]
fn the_files_given_are_the_workspace() {
    let directory = &directory("names", GRAMMAR);
    fs::write(directory.join("a.x"), "def one two").unwrap();
    fs::write(directory.join("b.x"), "def two one").unwrap();
    assert_eq!(llgen(directory, &["parse", "g.ll", "a.x", "b.x"]).status, 0);
    let alone = llgen(directory, &["parse", "g.ll", "a.x"]);
    assert!(
        alone.status == 1 && alone.err.starts_with("error: undefined item `two`\n --> a.x:1:9"),
        "{}",
        alone.err
    );
    let json = llgen(directory, &["parse", "g.ll", "--text", "x y", "--format", "json"]).out;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        (&json["accepted"], &json["error"]["column"], &json["errors"][1]["column"]),
        (&false.into(), &1.into(), &3.into())
    );
    assert_eq!(llgen(directory, &["parse", "g.ll", "--text", "x", "--rule", "reference"]).status, 0);
    assert_eq!(llgen(directory, &["test", "g.ll", "a.x", "--update"]).status, 0);
    assert_eq!(
        fs::read_to_string(directory.join("a.x.expected")).unwrap(),
        "error: 1:9: undefined item `two`\n"
    );
}

#[test]
fn new_overwrites_nothing() {
    let directory = &directory("new", "");
    fs::create_dir_all(directory.join("my-lang/src")).unwrap();
    fs::write(directory.join("my-lang/src/main.rs"), "mine").unwrap();
    assert_eq!(llgen(directory, &["new", "my-lang"]).status, 2);
    assert_eq!(fs::read_dir(directory.join("my-lang")).unwrap().count(), 1);
    assert_eq!(fs::read_to_string(directory.join("my-lang/src/main.rs")).unwrap(), "mine");
    for name in ["fn", "test", "9lives", "a b", "a\"b", ".."] {
        assert_eq!(llgen(directory, &["new", name]).status, 2, "{name}");
    }
    assert_eq!(llgen(directory, &["new", "shapes"]).status, 0);
    assert_eq!(llgen(directory, &["fmt", "shapes/src/grammar.ll", "--check"]).status, 0);
    assert_eq!(
        llgen(directory, &["parse", "shapes/src/grammar.ll", "shapes/tests/corpus/right.shapes"]).status,
        0
    );
}

#[test]
fn a_name_that_is_used_too_early_shows_its_definition() {
    let grammar = r#"token N = r"[a-z]+"; skip " "; namespace value;
        pub file = binding*; binding = #[binds(value)] N "=" (#[refers(value)] N | "0") ";";"#;
    let directory = &directory("names-too-early", grammar);
    let shows_it = |text: &str| {
        let run = llgen(directory, &["parse", "g.ll", "--text", text]);
        assert!(run.err.starts_with("error: undefined value `b`"), "{}", run.err);
        run.err.contains("it is known only after this definition")
    };
    assert_eq!(["a = b; b = 0;", "b = b;", "a = b;"].map(shows_it), [true, true, false]);
}
