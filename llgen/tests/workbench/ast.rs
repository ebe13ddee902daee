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

#[test]
fn arguments_that_differ_only_in_what_they_leave_out_differ() {
    let types = types(r#"token W = "w"; list<T> = T+; pub s = a:list<(W _:W)> ";" b:list<(W W)>;"#);
    assert!(types.contains("a: Vec<&'input str>, pub b: Vec<(&'input str, &'input str)>"), "{types}");
}

#[test]
fn only_a_pointer_around_a_type_saves_its_box() {
    let types = types(r#"pub a = "x" tail; tail: Option<(Vec<u8>, ast::A)> = "y" { None };"#);
    assert!(types.contains("tail: Box<Option<(Vec<u8>, self::A)>>"), "{types}");
}

#[test]
fn an_imported_rule_that_only_a_type_names_is_derived() {
    let imported = Grammar::new(r#"b = n:"q";"#);
    let grammar =
        format!(r#"pub a = x:opt; opt: Option<ast::B<'_>> = "k" {{ None }}; import {:?};"#, imported.path());
    assert!(types(&grammar).contains("pub struct B<'input>"));
}
