//! `llgen import`. The grammars that it makes of `tests/foreign` are compiled with the corpus.

use crate::{Run, directory, llgen};
use std::path::{Path, PathBuf};

fn imported(name: &str, file: &str, source: &str) -> (PathBuf, Run) {
    let directory = directory(&format!("import-{name}"), "");
    std::fs::write(directory.join(file), source).unwrap();
    let run = llgen(&directory, &["import", file, "-o", "g.ll"]);
    (directory, run)
}

/// Imports the rules, which have to be accepted with and without `#![ast]`. Gives the result, and whether each input parses.
fn verdicts<const N: usize>(name: &str, rules: &str, inputs: [&str; N]) -> (String, [bool; N]) {
    let (directory, run) = imported(name, "G.g4", &format!("grammar G;\n{rules}"));
    assert_eq!(run.status, 0, "{}", run.err);
    let text = std::fs::read_to_string(directory.join("g.ll")).unwrap();
    assert_eq!(
        run.err.matches("warning[W501]").count(),
        text.matches("// Import: ").count(),
        "{}{text}",
        run.err
    );
    std::fs::write(directory.join("ast.ll"), format!("#![ast]\n{text}")).unwrap();
    let derived = llgen(&directory, &["ast.ll"]);
    assert_eq!(derived.status, 0, "{}", derived.err);
    assert_eq!(llgen(&directory, &["fmt", "g.ll", "--check"]).status, 0);
    (text, inputs.map(|input| llgen(&directory, &["parse", "g.ll", "--text", input]).status == 0))
}

#[test]
fn the_corpus_has_what_import_gives() {
    let tests = &Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests");
    for (source, result) in [
        ("Shapes.g4", "imported/from_antlr.ll"),
        ("from_lalrpop.lalrpop", "corpus/from_lalrpop.ll"),
        ("from_lalrpop_extern.lalrpop", "corpus/from_lalrpop_extern.ll"),
    ] {
        let run = llgen(tests, &["import", &format!("foreign/{source}")]);
        assert_eq!(run.status, 0, "{}", run.err);
        if std::env::var_os("LLGEN_BLESS").is_some() {
            std::fs::write(tests.join(result), &run.out).unwrap();
        }
        assert_eq!(
            std::fs::read_to_string(tests.join(result)).unwrap(),
            run.out,
            "LLGEN_BLESS=1 rewrites it"
        );
    }
}

#[test]
fn the_earlier_lexer_rule_wins_a_tie() {
    let rules = "s : NAME | IF '!' | 'do' '?' | SIGN ; NAME : [a-z]+ ; IF : 'if' ; SIGN : '!' | '?' ;";
    let (text, parsed) = verdicts("tie", rules, ["if", "if!", "do", "do?", "!"]);
    assert_eq!(parsed, [true, false, false, true, false]);
    assert!(
        text.contains("never gives `IF`: `NAME` comes first") && text.contains("//     IF '!'"),
        "{text}"
    );
}

#[test]
fn case_is_ignored_for_the_grammar_or_for_one_rule() {
    let rules = "options { caseInsensitive = true; } s : 'go' A B ; A : [a-c] ; B options { caseInsensitive = false; } : 'x' Y ; fragment Y : 'y' ;";
    assert_eq!(verdicts("case", rules, ["GOAxY", "goaXy"]).1, [true, false]);
}

#[test]
fn the_end_of_the_input_is_noted_only_where_more_could_follow() {
    let (text, parsed) = verdicts("last", "s : 'a' end ; end : ';' | EOF ;", ["a", "a;"]);
    assert_eq!((parsed, text.contains("Import")), ([true, true], false));
    let (text, parsed) = verdicts("inner", "s : ('a' (';' | EOF))+ ;", ["a;a", "a;a;"]);
    assert_eq!((parsed, text.contains("`EOF` is left out")), ([true, true], true));
}

#[test]
fn a_token_that_contains_itself_in_another_way_is_unrolled() {
    let rules = "s : A ; A : '$' B ; fragment B : '(' (C | 'x')* ')' ; fragment C : '[' B ']' ;";
    let (text, parsed) = verdicts("unrolled", rules, ["$([(x)][([()])])", "$([x])", "$(()"]);
    assert_eq!((parsed, text.contains("levels deep")), ([true, false, false], true));
}

#[test]
fn a_token_that_can_be_empty_keeps_its_other_texts() {
    assert_eq!(
        verdicts("empty", "s : A '.' ; A : 'a'? 'b'* ;", ["a.", "bb.", "ab.", "."]).1,
        [true, true, true, false]
    );
}

#[test]
fn a_skip_in_pieces_is_skipped() {
    let lexer = "lexer grammar G; A : 'a' ; OPEN : '{' -> more, pushMode(C) ; mode C; END : '}' -> popMode, skip ; X : . -> more ;";
    let (directory, run) = imported("pieces", "G.g4", lexer);
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(
        llgen(&directory, &["parse", "g.ll", "--text", "a{a}a"]).out,
        "tokens\n  A \"a\"\n  A \"a\"\n"
    );
}

#[test]
fn what_a_scan_would_lose_is_regained() {
    let option = "s : NAME? (NAME+ '!' | NAME NAME '?' | '?') ; NAME : [a-z] ;";
    assert_eq!(verdicts("option", option, ["a!", "ab?", "abc?", "ab!", "a?"]).1, [true; 5]);
    let longer = "s : n+ ; n : D | D '.' | '.' D | D '.' D D ; D : [0-9] ;";
    assert_eq!(verdicts("longer", longer, ["1.", "1.23", ".1"]).1, [true; 3]);
}

#[test]
fn every_shape_of_rule_gets_a_derived_type() {
    let rules = "s : span self=a label label_ (span | B b)* (x=A y=b)? ('+' | '-') '!'? c ; span : A A ; a : 'a' | 'a' 'b' 'c' | ;
        b : '{' '}' ; c : A #x | B #x ; label : 'l' ; label_ : 'm' ; A : 'A' ; B : 'B' ;";
    assert_eq!(verdicts("shapes", rules, ["AAabclmAAB{}A{}+!B"]).1, [true]);
}

#[test]
fn a_malformed_file_gets_an_error_at_its_place() {
    let deep = format!("grammar G; s : {}'a'{} ;", "(".repeat(100_000), ")".repeat(100_000));
    let doubling: String = (0..40).map(|n| format!("A{n} : A{m} A{m} ;", m = n + 1)).collect();
    for (file, source, message) in [
        ("G.g4", "grammar G; s : 'a ;", "this literal is never closed"),
        ("G.g4", "grammar G; s : ('a' ;", "expected an element, `|` or `)`, found `;`"),
        ("G.g4", "grammar G; s : t ;", "there is no rule `t`"),
        ("G.g4", "grammar G; import H; s : 'a' ;", "cannot read `H.g4`"),
        ("G.g4", "grammar G; s : A ;", "`s` matches no input, since `A` never comes"),
        ("G.g4", "", "expected `grammar`, found the end of the file"),
        ("G.g4", &deep, "more than 32 groups"),
        ("G.g4", &format!("grammar G; s : A0 ; {doubling} A40 : [ab] ;"), "bytes of regex"),
        ("g.lalrpop", "grammar; A: u8 = \"a\" => (1;", "this `(` is never closed"),
        ("g.lalrpop", "grammar; A = B;", "`B` is not defined"),
        ("g.lalrpop", "grammar; A = \"a\" => 1;", "the type of `A` cannot be worked out"),
        ("g.lalrpop", "grammar; M<T> = T; A = M;", "the number of arguments of `M` has to be 1"),
    ] {
        let (directory, run) = imported("malformed", file, source);
        assert!(
            run.status == 1 && run.err.contains(message) && run.err.contains(&format!("{file}:1:")),
            "{}",
            run.err
        );
        assert_eq!(std::fs::read_to_string(directory.join("g.ll")).unwrap(), "");
    }
}

#[test]
fn a_result_that_is_refused_is_written_all_the_same() {
    let (directory, run) = imported("refused", "g.lalrpop", "grammar; pub A = { r\"a?\" };");
    assert!(run.status == 1 && run.err.contains("error[E202]") && run.err.contains("g.ll:"), "{}", run.err);
    assert!(std::fs::read_to_string(directory.join("g.ll")).unwrap().contains("pub A"));
}

#[test]
fn the_source_is_never_overwritten_and_other_formats_are_refused() {
    let (directory, _) = imported("usage", "G.g4", "grammar G; s : 'a' ;");
    assert_eq!(llgen(&directory, &["import", "G.g4", "-o", "G.g4"]).status, 2);
    let run = llgen(&directory, &["import", "G.g4", "--rule", "t"]);
    assert!(run.status == 2 && run.err.contains("there is no rule `t`"));
    let run = llgen(&directory, &["import", "g.pest"]);
    assert!(run.status == 2 && run.err.contains("pest has no lexer"));
}

#[test]
fn what_a_feature_switches_on_is_left_out_with_a_note() {
    let source = "grammar;\npub A: u8 = {\n\"a\" => 1,\n#[cfg(feature = \"b\")] \"b\" => 2,\n};";
    let (directory, run) = imported("cfg", "g.lalrpop", source);
    assert!(run.status == 0 && run.err.contains("g.lalrpop:4:1"), "{}", run.err);
    assert!(
        std::fs::read_to_string(directory.join("g.ll"))
            .unwrap()
            .contains("//     #[cfg(feature = \"b\")] \"b\" => 2")
    );
}

#[test]
fn only_the_option_assoc_makes_an_operator_right_associative() {
    let rules = "e : <assoc=right> e '^' e | <assoc=left /* not right */> e '-' e | 'n' ;";
    let (text, _) = verdicts("assoc", rules, ["n"]);
    assert!(text.contains("#[right(2)]") && text.contains("#[left(1)]"), "{text}");
}

#[test]
fn no_type_is_left_with_the_runtime_of_lalrpop() {
    let source = r#"grammar;
        extern { type Error = lalrpop_util::ParseError<usize, (), ()>; }
        pub S: usize = <v:(<E> N)*> =>? Ok(v.len());
        N: u8 = "n" => 1;
        E: Option<lalrpop_util::ParseError<usize, (), ()>> = "e" => None;"#;
    let (directory, run) = imported("runtime", "g.lalrpop", source);
    let text = std::fs::read_to_string(directory.join("g.ll")).unwrap();
    assert!(run.status == 0 && text.contains("SPart") && !text.contains("lalrpop_util"), "{text}");
}
