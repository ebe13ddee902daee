//! Help, completions, bad usage and limits.

use crate::{Grammar, llgen};

const VIEWS: [&str; 6] = ["sets", "table", "transform reduce", "sample", "doc", "parse --general --text a"];

#[test]
fn each_command_has_an_example_and_is_completed() {
    let scripts = ["bash", "zsh", "fish"].map(|shell| llgen(&["completions", shell]).ok());
    for command in ["check", "parse", "sets", "table", "transform", "sample", "doc", "completions"] {
        assert!(llgen(&[command, "--help"]).ok().contains(&format!("Example:\n  llgen {command} ")));
        assert!(scripts.iter().all(|script| script.contains(command)));
    }
}

#[test]
fn a_misspelt_command_is_named() {
    llgen(&["chek", "g.ll"]).fails(2, "there is no command `chek`; did you mean `check`?");
}

#[test]
fn a_broken_or_missing_grammar_is_reported() {
    let grammar = Grammar::new("s = t;");
    for command in VIEWS {
        grammar.run(command).fails(1, "`t` is not defined");
        Grammar("no such file.ll".into()).run(command).fails(2, "no such file.ll");
    }
    assert_eq!(grammar.run("check").out, "");
}

#[test]
fn a_state_grammar_is_not_taken_for_a_context_free_one() {
    let grammar = Grammar::new(r#"#![states(p, q)] s = #[state(p -> q)] "a";"#);
    grammar.run("transform reduce").fails(1, "only context-free grammars");
    assert!(grammar.run("check --format json").json()["as_written"].is_null());
}

#[test]
fn flags_that_would_be_ignored_are_refused() {
    let grammar = Grammar::short("S=a");
    for flags in ["--trace --left-parse", "--general -k 2", "--general --tokens", "--format dot --trace"] {
        assert_eq!(grammar.parse(flags, "a").status, 2, "{flags}");
    }
}

#[test]
fn sets_that_explode_stop_at_the_limit() {
    let letters: Vec<String> = (0..3500).map(|number| format!("\"t{number}\"")).collect();
    let grammar = Grammar::new(&format!("s = t t; t = {};", letters.join(" | ")));
    grammar.run("sets -k 2").fails(1, "more than 10000000 steps");
}

#[test]
fn repetitions_are_named_rules_and_a_wide_table_is_a_list() {
    let out = Grammar::new(r#"s = "a"* "b";"#).run("sets").ok();
    assert!(out.starts_with("nullable: s_1\n") && out.ends_with("where\ns_1 = \"a\" s_1 | ();\n"), "{out}");
    let out = Grammar::short("S=AAA A=a|b|c").run("table -k 3").ok();
    assert!(out.contains(r#"A  3  "b" "a" "a", "b" "a" "b", "#), "{out}");
}

#[test]
fn check_says_unknown_when_a_class_takes_too_much_work() {
    // The unproductive rule leaves only the plain definitions, whose sets at k = 2 have a million words.
    let letters: Vec<String> = (0..1000).map(|number| format!("\"t{number}\"")).collect();
    let grammar = Grammar::new(&format!("s = t t | t | u; u = u; t = {};", letters.join(" | ")));
    assert!(
        grammar
            .run("check")
            .out
            .ends_with("SLL(k)          for no k up to 1; unknown above that: too much work\n")
    );
}
