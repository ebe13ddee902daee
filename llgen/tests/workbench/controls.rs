//! Control characters in a grammar never reach a terminal.

use crate::{Grammar, llgen};

/// Each `§` stands for a control character.
const GRAMMAR: &str = r#"#![ast]
/// §
#[name = "a § number"] token NUMBER = r"[0-9§]+!";
/// §
pattern P = r"p\§?";
skip " ";
/// §
#[name = "§s"] pub s = /** § */ "§a" items:item* ";" => Items | text:r"b§(?&P)" => Text;
#[name = "§i"] item = number:NUMBER => Number | "c§" => C;"#;

fn assert_printable(text: &str, what: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{what}: {text:?}");
}

#[test]
fn no_command_prints_them() {
    let commands = [
        "check",
        "check --format json",
        "ast",
        "sets",
        "sets --format json",
        "table",
        "transform left-factor",
        "doc",
        "highlight",
        "sample --format json",
        "parse --text §a§!;",
        "parse --text §a§!; --format dot",
        "parse --text §a§!; --format json",
        "parse --text §a§!; --trace",
        "parse --text §a§!; --tokens",
        "parse --text ;",
        "parse --text §a --recover",
    ];
    for control in ["\u{1b}", "\u{9b}"] {
        let grammar = Grammar::new(&GRAMMAR.replace('§', control).replace("\\\u{9b}", "\u{9b}"));
        assert_printable(&llgen(&[grammar.path()]).ok(), "generating");
        for command in commands {
            let run = grammar.run(&command.replace('§', control));
            assert!(run.status < 2 && !run.err.contains("error[E"), "{command}: {}", run.err);
            assert_printable(&(run.out + &run.err), command);
        }
    }
}

#[test]
fn no_diagnostic_has_them() {
    let imported = Grammar::new("");
    let strange = format!("{}\u{1b}.ll", imported.path());
    std::fs::write(&strange, "pub s = \"\u{1b}\" | r\"\u{7f}\u{9b}\"? \"\u{1b}\"; // \u{7}").unwrap();
    let run = Grammar::new(&format!("import {strange:?};")).run("check");
    std::fs::remove_file(strange).unwrap();
    assert!(run.err.contains("\\u{1b}.ll:1:"), "{}", run.err);
    assert_printable(&run.err, "check");
}

#[test]
fn a_generated_parser_has_escapes_in_its_names() {
    let grammar = Grammar::new("#[name = \"\\u{1b}N\"] token N = \"n\"; pub s = N;");
    assert!(llgen(&[grammar.path()]).ok().contains(r#""\\u{1b}N""#));
}

#[test]
fn an_escaped_regex_keeps_its_meaning() {
    let grammar = Grammar::new("s = r\"\u{1b}\\\u{1b}\\\\\t\" r\"(?x) a # b\n\u{c}\\\nc\";");
    let printed = grammar.run("transform left-factor").ok();
    assert!(printed.contains(r#"r"\u{1b}\u{1b}\\\t""#), "{printed}");
    assert!(printed.contains("r\"(?x) a # b\n \\nc\""), "{printed}");
}

#[test]
fn output_for_programs_stays_exact() {
    assert_eq!(Grammar::new("s = \"\\u{1b}\";").run("sample -n 1").ok(), "\u{1b}\n");
}
