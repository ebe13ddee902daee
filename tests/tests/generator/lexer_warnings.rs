//! What people mean gets no warning about the lexer, and real losses do.

use crate::said;

const SKIP: &str = r#"skip r"\s+"; token NAME = r"[a-z_]+"; token INT = r"[0-9]+";"#;

#[test]
fn what_people_mean_is_no_loss() {
    for rules in [
        r#"s = "if" NAME | NAME "=" INT;"#,
        r#"s = NAME "=" "=" INT | INT "==" NAME;"#,
        r#"s = NAME NAME INT INT "-" "-" "--";"#,
        r#"skip r"//.*"; s = NAME "/" "/" INT;"#,
        r#"token FLOAT = r"[0-9]+\.[0-9]*"; s = (INT | FLOAT) "." NAME;"#,
        r#"token NUMBER = r"[0-9]+(\.[0-9]+)?"; s = NAME (INT | NUMBER);"#,
        r#"token WORD = r"[A-Z_]\w*"; s = WORD "=" NAME INT;"#,
        r##"token DOC = r"#[^\n]*"; s = DOC* NAME INT;"##,
        r#"#[push(m)] token Q = "'"; mode m { token T = r"[^']+"; #[pop] token E = "'"; } s = (NAME | INT | Q | T | E)*;"#,
        r#"#[push(m)] token O = "["; mode m { token N = r"[0-9]+"; #[pop] token C = "]"; } s = NAME v O v C; v = INT | N;"#,
    ] {
        assert_eq!(said(&format!("{SKIP} {rules}"), "a.ll"), "", "{rules}");
    }
    let reserved = r#"skip " "; token BOOL = r"true|false"; token NAME = r"[a-z]+"; s = NAME "=" BOOL;"#;
    assert_eq!(said(reserved, "a.ll"), "");
}

#[test]
fn losses_are_found_wherever_they_stand() {
    for (rules, input) in [
        (r#"token F = r"[0-9]+\.[0-9]*"; s = NAME "[" e ".." e "]"; e = "(" e ")" | INT | F;"#, "x [ 1..1 ]"),
        (r#"token F = r"[0-9]+\.[0-9]+"; s = NAME F | "v" INT "." INT;"#, "v 1.1"),
        (r#"token F = r"[0-9]+(\.[0-9]+)?"; s = NAME (INT | F) "at" F;"#, "x 1 at 1"),
        (r##"skip r"#.*"; s = "#" NAME INT;"##, "# x 1"),
        (
            r#"#[push(m)] token O = "["; mode m { #[pop] token C = "]"; } s = NAME l O l C; l = INT?;"#,
            "x [1]",
        ),
    ] {
        let warnings = said(&format!("{SKIP} {rules}"), "a.ll");
        assert!(warnings.contains(&format!("the rules allow `{input}`")), "{rules}: {warnings}");
    }
}

#[test]
fn the_lexers_state_can_lose_an_input() {
    let inner = r#"#[push(m)] token O = "<"; mode m { token N = r"[a-z]+"; #[pop] token C = ">"; }"#;
    for (option, rules, code, input) in [
        ("#![lines]", "s = NAME ++ NEWLINE INT;".to_owned(), "W207", "x 1"),
        ("#![lines]", "s = NAME NEWLINE NEWLINE INT NEWLINE;".to_owned(), "W207", r"x\n\n1\n"),
        (
            r#"#![lines(brackets = "{}")]"#,
            r#"s = (NAME | "{" s "}" | INT) NEWLINE;"#.to_owned(),
            "W207",
            r"{ x\n}\n",
        ),
        (
            "#![indentation]",
            r#"s = INT NEWLINE | NAME ":" INDENT s DEDENT;"#.to_owned(),
            "W207",
            r"x :\n  1\n",
        ),
        (
            "",
            r#"#[pop] token C = ")"; #[push(main)] token O = "$("; s = NAME | "(" s ")" | O INT C;"#
                .to_owned(),
            "W206",
            "( x )",
        ),
        (
            "",
            r##"skip r"#.*"; #[contextual] token HEX = r"#[0-9]{3}"; s = NAME HEX INT;"##.to_owned(),
            "W204",
            "x #111 1",
        ),
        (
            "",
            r#"#[contextual] token A = r"[A-Z]+"; #[contextual] token B = r"[A-Z]+"; s = A NAME | B INT;"#
                .to_owned(),
            "W204",
            "A 1",
        ),
        ("", format!("{inner} s = O N N C NAME INT;"), "W205", "<xx> x 1"),
        ("#![lines]", format!("{inner} s = O N NEWLINE C NAME INT NEWLINE;"), "W207", r"<x\n> x 1\n"),
        ("", r#"token REGEX = r"/[^/]+/"; s = (NAME | INT | REGEX) ++ "/";"#.to_owned(), "W205", "x / x / x"),
    ] {
        let warnings = said(&format!("{option} {SKIP} {rules}"), "a.ll");
        assert!(
            warnings.contains(code) && warnings.contains(&format!("the rules allow `{input}`")),
            "{rules}: {warnings}"
        );
    }
}

#[test]
fn rules_may_allow_line_ends_that_never_come() {
    for rules in [
        "s = NEWLINE* (NAME INT NEWLINE+)*;",
        "s = (NAME INT) ++ NEWLINE NEWLINE?;",
        r#"s = (NAME "(" NEWLINE? INT ")" NEWLINE)*;"#,
        r#"s = (INT NEWLINE | NAME ":" NEWLINE INDENT s DEDENT)*;"#,
    ] {
        let option = if rules.contains("INDENT") { "indentation" } else { "lines" };
        let brackets = if rules.contains("\"(\"") { r#"(brackets = "()")"# } else { "" };
        assert_eq!(said(&format!("#![{option}{brackets}] {SKIP} {rules}"), "a.ll"), "", "{rules}");
    }
}

#[test]
fn the_rest_of_a_line_is_told_to_stop_before_the_sign_after_it() {
    let rules = r#"#[contextual] token REST = r"[^\n]+"; s = (NAME INT "=" REST ";" NEWLINE)*;"#;
    let warnings = said(&format!("#![lines] {SKIP} {rules}"), "a.ll");
    assert!(warnings.contains(r#"write `REST` as `r"[^\n;]+"`"#), "{warnings}");
}

#[test]
fn allow_works_at_either_token() {
    for tokens in
        [r#"#[allow(W204)] token A = r"[a-z]+"; token"#, r#"token A = r"[a-z]+"; #[allow(W204)] token"#]
    {
        assert_eq!(said(&format!(r#"{tokens} B = r"[a-z0-9]+"; s = A "=" B;"#), "a.ll"), "");
    }
}

#[test]
fn words_that_nothing_can_part_are_first_told_to_get_a_skip() {
    for skip in ["", r##"skip r"#.*";"##] {
        let warning = said(&format!(r#"{skip} token NAME = r"[a-z]+"; s = "let" NAME;"#), "a.ll");
        let advice = [r#"add `skip r"\s+";`"#, "if no space belongs there, put `#[contextual]`"]
            .map(|each| warning.find(each));
        assert!(advice[0].is_some() && advice[0] < advice[1], "{warning}");
    }
}

#[test]
fn a_missing_pop_or_push_is_named_and_brings_no_other_warning() {
    let string = r#"skip " "; #[push(m)] token Q = "'";
        mode m { token T = r"[^'$]+"; #[push(main)] token INTO = "${"; #[pop] token E = "'"; }
        text = Q (T | "${" text "}")* E;"#;
    let (pop, push) = (r#"#[pop] token OUT = "}";"#, r#"#[push(main)] token BLOCK = "{";"#);
    let block = r#"pub s = "{" text "}";"#;
    for (more, advice) in
        [(String::new(), "put `#[pop]` on"), (format!("{pop} {block}"), "put `#[push(main)]` on")]
    {
        let warnings = said(&format!("{string} {more}"), "a.ll");
        assert!(warnings.contains(advice) && warnings.matches("warning[").count() == 1, "{warnings}");
    }
    assert_eq!(said(&format!("{string} {pop} {push} {block}"), "a.ll"), "");
    let later = r##"#[push(c)] token HASH = "#"; mode c { token TEXT = r"[a-z ]+"; #[pop] token EOL = "\n"; }
        pub line = ("x" | HASH TEXT) (";" | EOL);"##;
    assert_eq!(said(later, "a.ll"), "");
}
