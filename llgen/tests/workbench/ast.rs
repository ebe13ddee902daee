//! `llgen ast`.

use crate::Grammar;

/// The types without their comments, on one line.
fn types(grammar: &str) -> String {
    let printed = Grammar::new(&format!("#![ast] {grammar}")).run("ast").ok();
    let code =
        printed.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['/', '#']));
    code.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_order_of_rules_and_alternatives_moves_no_box() {
    for grammar in
        [r#"a = b | "x"; b = "(" c ")"; c = "[" a "]";"#, r#"pub c = "[" a "]"; b = "(" c ")"; a = "x" | b;"#]
    {
        let types = types(grammar);
        assert!(types.contains("B(Box<B>)") && types.matches("Box<").count() == 1, "{types}");
    }
}

#[test]
fn a_cycle_through_a_type_of_the_users_is_boxed_unless_that_is_a_pointer() {
    let types = types(
        r#"a = "(" pair<a> many<a> ")" => P | "x"; pair<T>: (T, T) = T T; many<T>: std::rc::Rc<[T]> = all:T* { all.into() };"#,
    );
    assert!(types.contains("pair: Box<(A, A)>, many: std::rc::Rc<[A]>,"), "{types}");
}

#[test]
fn a_grammar_without_the_option_is_told_so() {
    Grammar::short("S=a").run("ast").fails(1, "write `#![ast]`");
}

#[test]
fn a_type_of_the_users_that_is_spelt_like_a_derived_one_is_no_cycle() {
    assert!(!types(r#"token S: String = "s" { text.into() }; string = S;"#).contains("Box"));
}
