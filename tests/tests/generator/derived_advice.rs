//! With `#![ast]`, one mistake gives one error, and its advice leads to no other.

use crate::said;

#[test]
fn a_name_that_cannot_be_used_gives_no_error_about_its_field() {
    for (element, code) in [
        ("b", "E101"),
        ("key:b", "E101"),
        ("keys:b*", "E101"),
        ("key:list<b>", "E101"),
        ("key:SPACE", "E111"),
    ] {
        let grammar =
            format!(r#"#![ast] skip SPACE = " "; pub a = xs:list<r"x"> {element}; list<T> = T+ ";";"#);
        let errors = said(&grammar, "a.ll");
        assert!(errors.contains(code) && errors.matches("error[").count() == 1, "{element}: {errors}");
    }
    let written = said(r#"#![ast] pub a = "x" key:b; b: Vec<_> = "y" { vec![1] };"#, "a.ll");
    assert!(written.contains("a field cannot have the type"), "{written}");
}

#[test]
fn a_group_that_no_label_would_mend_is_told_to_become_a_rule() {
    let advice = |group: &str| said(&format!(r#"#![ast] token N = "n"; pub a = "s" {group};"#), "a.ll");
    assert!(advice(r#"("{" a* "}" | ";")"#).contains("make the group a rule"));
    assert!(advice(r#"(N "=" a)*"#).contains("give it a label"));
}
