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
fn allow_works_at_either_token() {
    for tokens in
        [r#"#[allow(W204)] token A = r"[a-z]+"; token"#, r#"token A = r"[a-z]+"; #[allow(W204)] token"#]
    {
        assert_eq!(said(&format!(r#"{tokens} B = r"[a-z0-9]+"; s = A "=" B;"#), "a.ll"), "");
    }
}
