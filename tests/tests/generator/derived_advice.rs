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

#[test]
fn a_label_is_named_as_the_reason_why_a_variant_has_no_name() {
    let error = said(r#"#![ast] token N = r"[a-z]"; pub s = name:N ";" | "0";"#, "a.ll");
    assert!(error.contains("an alternative that has labels"), "{error}");
}

#[test]
fn a_borrowing_tree_that_is_deserialised_is_told_to_be_owned() {
    let advice =
        |options: &str| said(&format!(r#"#![ast({options})] token N = r"[a-z]"; pub s = N;"#), "a.ll");
    assert!(advice("derive(serde::Deserialize)").contains("add `owned`"));
    assert_eq!(advice("owned, derive(serde::Deserialize)") + &advice("derive(serde::Serialize)"), "");
}

#[test]
fn a_large_type_is_told_which_rules_to_box() {
    let grammar = |boxed: &[usize]| {
        let attribute = |layer: usize| if boxed.contains(&layer) { "#[boxed] " } else { "" };
        let rule =
            |n: usize| format!("{}l{n} = a:l{next} b:(\"{n}\" l{next})?;\n", attribute(n), next = n + 1);
        format!("#![ast] token N = r\"[a-z]\";\n{}l7 = N;", String::from_iter((1..7).map(rule)))
    };
    let warning = said(&grammar(&[]), "a.ll");
    assert!(warning.contains("W108") && warning.contains("put `#[boxed]` on `l2` and `l5`"), "{warning}");
    assert_eq!(said(&grammar(&[2, 5]), "a.ll"), "");
}

#[test]
fn a_rule_that_derives_no_type_cannot_be_boxed() {
    let error = said(r#"#![ast] pub a = "a" b:b; #[boxed] b: u8 = "b" { 1 };"#, "a.ll");
    assert!(error.contains("write `Box<...>` in its type"), "{error}");
}
