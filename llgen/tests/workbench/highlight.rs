//! `llgen highlight`. `scripts/check-textmate` runs its output in a real TextMate engine.

use crate::Grammar;

#[test]
fn a_pattern_matches_only_where_no_longer_token_does() {
    let grammar = Grammar::new(r#"s = ("<" | "<=" | "if" | r"[A-Z]+" | r"[a-z]+" | r"\\1")*;"#);
    let printed = grammar.run("highlight").json();
    let patterns = printed["repository"]["main"]["patterns"].as_array().unwrap();
    let regexes = Vec::from_iter(patterns.iter().map(|pattern| pattern["match"].as_str().unwrap()));
    assert_eq!(
        regexes,
        ["(?:(?!<=)<|<=)", "if(?![a-z])", "[A-Z][A-Z]*(?![A-Z])", "[a-z][a-z]*(?![a-z])", r"\x{5C}1"]
    );
}

#[test]
fn what_textmate_cannot_follow_gets_a_warning() {
    let warning = |text: &str| Grammar::new(text).run("highlight").err;
    assert!(warning(r#"s = r"[ab]*a[ab]{9}";"#).contains("`r\"[ab]*a[ab]{9}\"` is too intricate"));
    let heredoc =
        r#"#[push(m)] token A = "<"; mode m { #[pop] token END = "\nend"; token B = "\n"; } s = A END;"#;
    assert!(warning(heredoc).contains("`END` leaves its mode and can span lines"));
}

#[test]
fn a_misspelt_token_type_is_refused() {
    Grammar::new(r#"#[highlight(strng)] token A = "a"; s = A;"#)
        .run("highlight")
        .fails(1, "did you mean `string`?");
}
