//! `llgen fix`.

use crate::{directory, llgen};
use std::fs;
use std::path::Path;

const NESTED: &str = r#"pub s = p "=" e | e; p = "(" p ")" | "x"; e = "(" e ")" | "x" | "1";"#;
const DANGLING: &str = r#"skip " "; pub s = "if" s ("else" s)? | "x";"#;

fn text(directory: &Path, name: &str) -> String {
    fs::read_to_string(directory.join(name)).unwrap()
}

#[test]
fn an_option_that_decides_is_written_once() {
    let directory = &directory("fix-option", NESTED);
    let run = llgen(directory, &["fix", "g.ll"]);
    assert_eq!((run.status, run.out.as_str()), (0, ""));
    assert!(run.err.starts_with("g.ll:1: applied: a scan decides this"), "{}", run.err);
    assert_eq!(text(directory, "g.ll"), format!("#![lookahead = \"any\"]\n{NESTED}"));
    assert_eq!(llgen(directory, &["fix", "g.ll"]).err, "nothing changed; the grammar is accepted\n");
}

#[test]
fn an_ambiguity_is_settled_only_on_request() {
    let directory = &directory("fix-ambiguity", DANGLING);
    let run = llgen(directory, &["fix", "g.ll"]);
    assert!(run.status == 1 && run.err.contains("E302") && run.err.contains("`--first`"), "{}", run.err);
    assert_eq!(text(directory, "g.ll"), DANGLING);
    assert_eq!(llgen(directory, &["fix", "g.ll", "--first"]).status, 0);
    assert_eq!(text(directory, "g.ll"), DANGLING.replace("(\"else", "#[prefer] (\"else"));
}

#[test]
fn a_dry_run_prints_the_difference_and_writes_nothing() {
    let directory = &directory("fix-dry", &format!("{DANGLING}\n"));
    let run = llgen(directory, &["fix", "g.ll", "--first", "--dry-run"]);
    let fixed = DANGLING.replace("(\"else", "#[prefer] (\"else");
    assert_eq!(
        (run.status, run.out),
        (0, format!("--- g.ll\n+++ g.ll\n@@ -1 +1 @@\n-{DANGLING}\n+{fixed}\n"))
    );
    assert_eq!(text(directory, "g.ll"), format!("{DANGLING}\n"));
}

#[test]
fn the_choice_that_is_written_first_wins() {
    let tree = |rules: &str, input: &str| {
        let directory = &directory("fix-order", &format!("skip \" \"; {rules}"));
        assert_eq!(llgen(directory, &["fix", "g.ll", "--first"]).status, 0, "{rules}");
        let tree = llgen(directory, &["parse", "g.ll", "--text", input]).out;
        tree.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let three = r#"pub s = a | b | c; a = "x" | "1"; b = "x" | "y"; c = "x" | "y" | "z";"#;
    assert_eq!(["x", "y", "z"].map(|input| tree(three, input)), [r#"s a "x""#, r#"s b "y""#, r#"s c "z""#]);
    assert_eq!(tree(r#"pub s = a* b*; a = "x"; b = "x" | "y";"#, "x x y"), r#"s a "x" a "x" b "y""#);
    // The `#[try]` for the loop is also one for its alternative, which must not overtake the first.
    let leading = r#"pub s = a | ("x" "y")* b; a = "x" "y" "z"; b = "x" "y" "z" | "z" | "x" "w";"#;
    assert_eq!(tree(leading, "x y z"), r#"s a "x" "y" "z""#);
    // The conflict is that of the second loop, which factoring has merged with the first.
    assert_eq!(tree(r#"pub s = ("x"+ "." | "x"+) t; t = "x"* ";";"#, "x x ;"), r#"s "x" "x" t ";""#);
}

#[test]
fn it_says_what_settling_loses() {
    let said = |rules: &str| llgen(&directory("fix-losses", rules), &["fix", "g.ll", "--first"]).err;
    let unused = said(r#"pub s = a | b; a = "x" | "y"; b = "x";"#);
    assert!(unused.contains("no input is left on which the parser would take `b`"), "{unused}");
    let lost = said(r#"pub s = "a" s "a" | "a";"#);
    assert!(lost.contains("W304") && lost.contains("but the parser rejects it"), "{lost}");
}

#[test]
fn imports_are_followed_and_keep_their_comments_encoding_and_line_ends() {
    let main = "import \"part.ll\";\npub all = s;\n";
    let directory = &directory("fix-import", main);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let part = "\u{feff}// é\r\ns =\r\n  \"if\"   s (\"else\" s)? // near\r\n  | \"x\";\n/* end */\r";
    fs::write(directory.join("part.ll"), utf16(part)).unwrap();
    let run = llgen(directory, &["fix", "g.ll", "--first"]);
    assert!(run.status == 0 && run.err.starts_with("part.ll:3: "), "{}", run.err);
    assert_eq!(
        fs::read(directory.join("part.ll")).unwrap(),
        utf16(&part.replace("(\"else", "#[prefer] (\"else"))
    );
    assert_eq!(text(directory, "g.ll"), main);
    assert_eq!(fs::read_dir(directory).unwrap().count(), 2);
}

#[test]
fn a_grammar_that_cannot_be_read_is_left_alone() {
    for (more, code) in [("t = (", "E003"), ("t = missing;", "E101"), ("import \"missing.ll\";", "E001")] {
        let grammar = format!("{NESTED} {more}");
        let directory = &directory("fix-unread", &grammar);
        let run = llgen(directory, &["fix", "g.ll", "--first"]);
        assert!(run.status == 1 && run.err.contains(code), "{}", run.err);
        assert_eq!(text(directory, "g.ll"), grammar);
    }
    assert_eq!(llgen(&directory("fix-missing", ""), &["fix", "missing.ll"]).status, 2);
}

#[test]
fn no_file_is_written_if_one_cannot_be() {
    let main = format!("import \"part.ll\"; {DANGLING}");
    let directory = &directory("fix-read-only", &main);
    let part = directory.join("part.ll");
    fs::write(&part, r#"pub t = #[prefer] "a" | "b";"#).unwrap();
    let mut permissions = fs::metadata(&part).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&part, permissions).unwrap();
    let run = llgen(directory, &["fix", "g.ll", "--first"]);
    assert_eq!((run.status, run.err.as_str()), (2, "error: cannot write `part.ll`: it is read-only\n"));
    assert_eq!(text(directory, "g.ll"), main);
}

#[test]
fn a_remedy_that_writes_alternatives_again_keeps_their_labels() {
    let grammar = r#"#![tree] pub s = open | closed;
        closed = "if" (test:"c")? then:closed "else" other:closed | "x";
        open = "if" (test:"c")? then:s | "if" (test:"c")? then:closed "else" other:open;"#;
    let run = llgen(&directory("fix-labels", grammar), &["check", "g.ll", "--format", "json"]);
    assert!(run.out.contains(r#"#[prefer] \"if\" (test:\"c\")? then:s \"else\" other:s"#), "{}", run.out);
}
