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
        ("", r#"token REGEX = r"/[^/]+/"; s = (NAME | INT | REGEX) ++ "/";"#.to_owned(), "W205", "x / /x/"),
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

const WORDS: &str = r#"token N = r"[a-z]+"; skip " ";"#;

/// The grammar has one report, with this code and input and the advice. `mended` follows that advice, and has none.
#[track_caller]
fn assert_mended(grammar: &str, [code, input, advice]: [&str; 3], mended: &str) {
    let report = said(grammar, "a.ll");
    assert!(report.matches(" --> ").count() == 1 && report.contains(code), "{report}");
    assert!(report.contains(&format!("`{input}`")) && report.contains(advice), "{report}");
    assert_eq!(said(mended, "a.ll"), "");
}

#[test]
fn a_tie_is_found_among_all_texts() {
    for (tokens, rules, input) in [
        (r#"token NUM = r"[0-9]+"; token MORE = r"[a-z0-9]+";"#, r#"s = "give" NUM | N (N | MORE)*;"#, "x 1"),
        (r#"token UPPER = r"[A-Z]{2,}"; token MORE = r"[A-Z][A-Za-z]*";"#, r#"s = UPPER | N MORE;"#, "x AA"),
        (r#"token MORE = r"[0-9]+";"#, r#"s = "v" "0" | N MORE;"#, "x 0"),
    ] {
        let grammar = format!("{WORDS} {tokens} {rules}");
        let mended = grammar.replace("token MORE", "#[contextual] token MORE");
        assert_mended(&grammar, ["W204", input, "put `#[contextual]` on `MORE`"], &mended);
    }
}

#[test]
fn where_both_tokens_of_a_tie_fit_the_rule_is_told_to_take_both() {
    let grammar = r#"skip " "; token NUM = r"[0-9]+"; token ID = r"[a-z0-9]+"; s = NUM "+" | ID "=";"#;
    let mended = grammar.replace("| ID", "| (ID | NUM)");
    assert_mended(grammar, ["W204", "1 =", "write `(ID | NUM)` for `ID`"], &mended);
}

#[test]
fn a_wrong_mode_is_found_within_options_and_repetitions() {
    let tags = r#"#[push(t)] token LT = "<"; mode t { token TAG = r"[a-z]+"; #[pop] token END = ">"; }"#;
    for comparison in [r#"(">" N)?"#, r#"(">" N)*"#, r#"("," N (">" N)*)?"#] {
        let grammar = format!("{WORDS} {tags} e = N {comparison} | LT TAG END;");
        let input = if comparison.contains(',') { "x , x > x" } else { "x > x" };
        let twin = r#"token GREATER = ">";"#;
        assert_mended(&grammar, ["W206", input, twin], &format!("{twin} {grammar}"));
    }
}

#[test]
fn an_entry_whose_tokens_are_in_another_mode_is_told_of_the_mode() {
    let grammar = r#"#[push(m)] token O = "<"; mode m { token A = r"[a-z]+"; skip " "; #[pop] token C = ">"; }
        pub tag = O inner C; pub inner = A A;"#;
    let mended = grammar.replace("pub inner", "#[mode(m)] pub inner");
    assert_mended(grammar, ["W206", "x x", "put `#[mode(m)]` on `inner`"], &mended);
}

#[test]
fn white_space_between_quotes_is_not_lost() {
    let mended = format!(r##"{WORDS} token TEXT = r#""[^"]*""#; t = (N | TEXT)*;"##);
    for (attribute, code, input) in [("#[contextual]", "W204", r#"" x ""#), ("", "W205", "x x")] {
        let grammar =
            format!(r##"{WORDS} {attribute} token TEXT = r#"[^"]+"#; t = (N | "\"" TEXT? "\"")*;"##);
        assert_mended(&grammar, [code, input, r##"write `TEXT` as `r#""[^"]*""#`"##], &mended);
    }
    let parts = r#"#[contextual] token TEXT = r"[^'\\]+"; #[contextual] token ESCAPE = r"\\.";"#;
    let report = said(&format!(r#"{WORDS} {parts} t = (N | "'" (TEXT | ESCAPE)* "'")*;"#), "a.ll");
    assert!(report.contains("a mode of its own"), "{report}");
    let rest = r#"#[contextual] token REST = r"[^;]+"; s = N "=" REST ";";"#;
    assert_eq!(said(&format!("{WORDS} {rest}"), "a.ll"), "");
}

#[test]
fn a_contextual_token_that_never_wins_is_a_loss_though_the_input_parses() {
    let doc = r#"token DOC = r"///.*";"#;
    let skips = r#"skip r"//.*"; skip r"\s+";"#;
    let mended = format!(r#"{doc} {skips} i = DOC* "let";"#);
    let advice = "take `#[contextual]` off `DOC`";
    assert_mended(&format!("#[contextual] {mended}"), ["W204", r"///\nlet", advice], &mended);
    let later = format!(r#"{skips} #[contextual] {doc} i = DOC* "let";"#);
    let narrow = r#"r"//(?:[^/\n].*|$)""#;
    assert_mended(&later, ["W204", r"///\nlet", narrow], &later.replace(r#"r"//.*""#, narrow));

    let short = r#"#[contextual] token SHORT = r"[a-c]+";"#;
    let rule = "s = N | SHORT;";
    let report = said(&format!("{WORDS} {short} {rule}"), "a.ll");
    assert!(report.contains("`N` takes text that is meant as `SHORT`"), "{report}");
    assert_eq!(said(&format!("{short} {WORDS} {rule}"), "a.ll"), "");
}

#[test]
fn tokens_that_no_skip_can_part_are_always_a_loss() {
    for (rules, input) in
        [(r#"s = "<" "<" "x" | "<<" "y";"#, "<<x"), (r#"s = "." "." "." "x" | "..." "y";"#, "...x")]
    {
        let skip = r#"skip r"\s+";"#;
        assert_mended(rules, ["W205", input, skip], &format!("{skip} {rules}"));
    }
}

#[test]
fn a_token_is_not_needed_where_its_anchor_or_condition_fails() {
    for (regex, rule, input) in
        [("[A-Z]+(?=:)", r#"s = N T (":" | "=");"#, "x A ="), ("^[A-Z]+", "s = N T;", "x A")]
    {
        let grammar = format!(r#"{WORDS} token T = r"{regex}"; {rule}"#);
        assert_mended(
            &grammar,
            ["W208", input, r#"write `T` as `r"[A-Z]+"`"#],
            &grammar.replace(regex, "[A-Z]+"),
        );
    }
}

#[test]
fn a_pattern_in_a_class_is_written_out() {
    let grammar = r##"pattern BAD = r"[\x00-\x08]"; f = r#""[^"(?&BAD)]*""# r"x(?&BAD)"?;"##;
    let class = r#"[^"[\x00-\x08]]"#;
    assert_mended(grammar, ["W209", r#""A""#, class], &grammar.replace(r#"[^"(?&BAD)]"#, class));
    let report = said(r#"pattern WORD = r"[a-z]+"; f = r"[_(?&WORD)]" r"x(?&WORD)";"#, "a.ll");
    assert!(report.contains("`WORD` is no single class"), "{report}");
}

#[test]
fn a_regex_without_its_r_is_found_and_an_operator_is_not() {
    for (grammar, input) in [
        (r#"token NAME = "[a-z]+"; a = NAME;"#, "x"),
        (r#"token BOOL = "true|false"; a = BOOL;"#, "true"),
        (r#"skip "[ \t]+"; a = "go";"#, " go"),
        (r#"pattern D = "[0-9]"; a = r"(?&D)+";"#, "1"),
    ] {
        assert_mended(grammar, ["W209", input, "as `r\""], &grammar.replacen('"', "r\"", 1));
    }
    let operators =
        r#"skip " "; a = "[]" | ".*" | "||" | "[*]" | "(*" | "++" | "\\d" | "a+" | "[x]" | "|>";"#;
    assert_eq!(said(operators, "a.ll"), "");
}

#[test]
fn a_mismatch_of_line_ends_has_an_edit() {
    for (grammar, input, advice, old, new) in [
        (r#"#![lines] s = N NEWLINE "=";"#, r"x\n=", "end `s` with `NEWLINE`", r#""=""#, r#""=" NEWLINE"#),
        (
            "#![lines] s = N NEWLINE NEWLINE N NEWLINE;",
            r"x\n\nx\n",
            "remove this `NEWLINE`",
            "NEWLINE NEWLINE",
            "NEWLINE",
        ),
        (
            "#![indentation] s = N INDENT N NEWLINE DEDENT;",
            r"x\n  x\n",
            "put `NEWLINE` before `INDENT`",
            "INDENT",
            "NEWLINE INDENT",
        ),
        (
            r#"#![lines(brackets = "{}")] s = "{" N NEWLINE "}" NEWLINE;"#,
            r"{ x\n}\n",
            "take `{}` out",
            r#"(brackets = "{}")"#,
            "",
        ),
    ] {
        let grammar = format!("{grammar} {WORDS}");
        assert_mended(&grammar, ["W207", input, advice], &grammar.replace(old, new));
    }
}

#[test]
fn a_shadowed_token_gets_advice_that_can_be_followed() {
    let commands = r#"#![indentation] token CMD = r"[^\n]+"; skip r"[ \t]+"; s = "a:" NEWLINE INDENT CMD NEWLINE DEDENT;"#;
    assert_mended(
        commands,
        ["E203", "#[contextual]", "CMD"],
        &commands.replace("token", "#[contextual] token"),
    );
    let digits = r#"c = "0" r"[0-3]" | "1" r"[0-2]";"#;
    let both = r#"#[contextual] token A = r"[0-3]"; #[contextual] token B = r"[0-2]";"#;
    let report = said(digits, "a.ll");
    assert!(report.contains("#[contextual]") && !report.contains("use the literal"), "{report}");
    assert_eq!(said(&format!("{both} {digits}"), "a.ll"), "");
}

#[test]
fn the_opener_of_a_condition_is_plain_text_in_a_class() {
    for regex in ["[(?!-/]+", r"[(?!-/]+(?!a)", r"\(?!", "[(?=-A]+"] {
        assert_eq!(said(&format!(r#"a = r"{regex}";"#), "a.ll"), "", "{regex}");
    }
}
