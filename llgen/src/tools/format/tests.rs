//! The style, as text in and text out.

use super::{WIDTH, format, guard};
use crate::support::diagnostic::Code;

#[track_caller]
fn check(written: &str, expected: &str) {
    assert_eq!(format(written).unwrap(), expected);
    assert_eq!(format(expected).unwrap(), expected);
}

#[track_caller]
fn check_unchanged(text: &str) {
    check(text, text);
}

#[test]
fn tokens_are_spaced_regularly() {
    check(
        "# ! [ ast ( owned,derive ( Clone , ) ) ]#[name=\"n\"]token N :u8=r\"1\"{n} ;",
        "#![ast(owned, derive(Clone,))]\n#[name = \"n\"] token N: u8 = r\"1\" {n};\n",
    );
    check(
        "pub l < A,B > :T=mut x : @ A ? y:$ ( A|B ) * l<A,( )>**\",\"=>X|#[state(p->q)]if{t}A+|# [recover] ;",
        "pub l<A, B>: T = mut x:@A? y:$(A | B)* l<A, ()> ** \",\" => X | #[state(p -> q)] if {t} A+ | #[recover];\n",
    );
}

#[test]
fn spacing_that_matters_is_kept() {
    check_unchanged("a = x* * y+ + z*+ ** s w+ ++ s;\n");
    check("a = x{2} | x{y} | x {2};", "a = x{2} | x {y} | x {2};\n");
}

#[test]
fn rust_code_is_left_alone() {
    check_unchanged(
        "use a::{b,\n  c} ;\ngrammar<T>( a:u8 );\n#[extend(f::<{ 1.5 },&'a u8>)] skip \"#\";\n\
         a: Vec< u8 > = x {\n\tf( \"two  \n lines\" );  \n\n\n};\n",
    );
    check(
        "extern T<'a>{A:u8=|T::A{n}|T::B(n @ 1..=2){n};}",
        "extern T<'a> {\n    A: u8 = |T::A{n}|T::B(n @ 1..=2) {n};\n}\n",
    );
}

#[test]
fn items_get_lines_and_at_most_one_blank_line() {
    check(
        "\n\n a=x;b=y;\n\n\n\nmode m\n{\n\n#[pop]\ntoken\nA=\"a\";\n// end\n\n} mode n {}\n\n",
        "a = x;\nb = y;\n\nmode m {\n    #[pop]\n    token A = \"a\";\n    // end\n}\nmode n {\n}\n",
    );
    check(" \n", "");
    check("  // only  ", "// only\n");
}

#[test]
fn a_rule_on_several_lines_has_leading_bars() {
    check("a = x |\n y | z\n;", "a =\n    | x\n    | y | z;\n");
    check("a\n = x\n | y z\n w;", "a =\n    | x\n    | y z\n      w;\n");
    check("a = x\n y;", "a =\n    x\n    y;\n");
    check("a = (\n| x\n| y\n)*;", "a =\n    (\n        | x\n        | y\n    )*;\n");
}

#[test]
fn comments_stay_with_their_alternatives() {
    check(
        "a = // head\n/// X\nx | // on x\n/// Y\n y | /// Z\n z // on z\n;",
        "a = // head\n    /// X\n    | x // on x\n    /// Y\n    | y\n    /// Z\n    | z; // on z\n",
    );
    check("a = x // one\n; // two", "a = x; // one\n// two\n");
    check("a = x\n/* one */ y;", "a =\n    x\n    /* one */\n    y;\n");
    check_unchanged("a =\n    | x /* one */ y\n    // | z\n    ;\n");
    check_unchanged("a = x;      // in line\nbcd = y;    // with this\n/// A hard break  \ne = z;\n");
}

#[test]
fn tails_and_operators_are_aligned() {
    check(
        "e =\n| #[left(1)] e \"漢\" e => Add\n| #[right(10)] e e { 1 }\n| x\n| y\n{ 2 }\n| #[recover] { 3 };",
        "e =\n    | #[left(1)]   e \"漢\" e => Add\n    | #[right(10)] e e      { 1 }\n    | x\n    | y\n\
         \x20                           { 2 }\n    | #[recover]            { 3 };\n",
    );
    check_unchanged("e =\n    | x         { 1 }\n    | y z       { 2 };\n");
    check("e =\n    | x         { 1 }\n    | y z   { 2 };\n", "e =\n    | x   { 1 }\n    | y z { 2 };\n");
}

#[test]
fn wide_rules_are_broken() {
    let (x, y) = ("x".repeat(60), "y".repeat(60));
    check(&format!("a = {x} b | {y} c | d;"), &format!("a =\n    | {x} b\n    | {y} c\n    | d;\n"));
    check(&format!("a = {x} | b | {y} | c;"), &format!("a =\n    | {x} | b\n    | {y} | c;\n"));
    check(&format!("a = {x} {{ {y} }};"), &format!("a =\n    {x}\n    {{ {y} }};\n"));
    check(&format!("a = {x} l:{y} ** s;"), &format!("a =\n    {x}\n    l:{y} ** s;\n"));
    check(&format!("a = ({x} b | c {y});"), &format!("a =\n    ({x} b\n        | c {y});\n"));
    check_unchanged(&format!("a = {}; // past the margin\n", "x".repeat(WIDTH - "a = ;".len())));
}

#[test]
fn line_ends_and_the_byte_order_mark_are_kept() {
    check("\u{feff}a=x {\r\n1\r\n};b=y;", "\u{feff}a = x {\r\n1\r\n};\r\nb = y;\r\n");
    check("a=x; // c\rb=y;", "a = x; // c\rb = y;\r");
}

#[test]
fn only_syntax_errors_are_refused() {
    check_unchanged("import \"missing.ll\";\na = undefined;\n");
    for broken in ["a = ;", "a = (x;", "a = \"x;", "a = x", "/// nothing"] {
        assert_eq!(format(broken).unwrap_err()[0].code, Code::Syntax, "{broken}");
    }
}

#[test]
fn a_result_past_the_limit_on_size_is_refused() {
    let text = format!("a = x\n{}y;", "//\n".repeat(700_000));
    assert_eq!(format(&text).unwrap_err()[0].code, Code::Limit);
}

#[test]
fn the_guard_notices_damage() {
    let original = "a = x* * { f( 1 ) } | y; // note\n";
    assert!(guard::check_same(original, "a =\n | x* * { f( 1 ) }\n | y; // note").is_ok());
    for (part, damaged) in
        [("* *", "**"), ("( 1 )", "(1)"), ("| ", ""), ("// note", ""), ("y", "\""), (";", ";;")]
    {
        assert!(guard::check_same(original, &original.replace(part, damaged)).is_err(), "{part}");
    }
}
