use super::{ABC, compile, compile_with};
use crate::front::grammar::{Backend, Overrides};

#[track_caller]
fn assert_says(text: &str, expected: &[&str]) {
    let (compiled, diagnostics) = compile(text);
    assert_eq!(diagnostics, expected);
    assert_eq!(compiled.is_some(), expected.iter().all(|line| line.starts_with('W')));
}

#[test]
fn states_have_to_be_declared_once() {
    assert_says(r#"S = #[state(p -> p)] "a";"#, &["E401 the grammar declares no states"]);
    assert_says(r#"#![state_depth = 2] S = "a";"#, &["E401 the grammar declares no states"]);
    assert_says(r#"#![states(p, p)] S = "a";"#, &["E401 the state `p` is declared twice"]);
    let both = ["E401 unknown state `x`", "E401 unknown state `y`"];
    assert_says(r#"#![states(p)] S = #[state(x -> y)] "a";"#, &both);
    for depth in ["0", "65", "99999999999999999999"] {
        assert_says(&format!("#![state_depth = {depth}] {ABC}"), &["E106 `state_depth` is out of range"]);
    }
}

#[test]
fn what_the_states_rule_out_is_a_warning() {
    let text = r#"#![states(p, q)] S = "a" | #[state(q -> q)] "b";"#;
    assert_says(text, &["W401 no step leads to the state `q`"]);
    let unused =
        ["W402 no sentence uses this alternative of `A`", "W402 no sentence uses this alternative of `C`"];
    assert_says(&format!("#![state_depth = 1] {ABC}"), &unused);
    let text =
        r#"#![states(p, q)] S = one<"a"> one<"b">; one<T> = #[state(p -> q)] T | #[state(q -> q)] T T;"#;
    assert_says(text, &[]);
}

#[test]
fn an_entry_needs_a_sentence() {
    let text = r#"#![states(p, q)] S = #[state(p -> q)] A; A = #[state(p -> p)] "a";"#;
    assert_says(text, &["E404 the states let `S` match no input"]);
}

#[test]
fn a_choice_below_the_top_is_not_made_by_its_own_first_tokens() {
    let text = r#"#![states(p, q)] S = A B; A = #[state(q -> q)] "a"; B = #[state(p -> q)] "b" | #[state(p -> q)] "c";"#;
    assert_says(text, &["E402 conflict in `B` in state `p`: two choices fit before `a`"]);
}

#[test]
fn a_conflict_is_reported_once_for_all_states() {
    let text = r#"#![states(p, q)] S = A T A; T = #[state(p -> q)] "t"; A = "a" "b" | "a" "c";"#;
    assert_says(text, &["E402 conflict in `A` in state `p`: two choices fit before `a`"]);
    let text = r#"#![states(p)] S = "a"* "a";"#;
    assert_says(text, &["E402 conflict in a group in `S`: two choices fit before `a`"]);
}

#[test]
fn steps_that_read_nothing_may_not_go_round() {
    let cycle =
        |rule: &str| format!("E403 `{rule}` in state `p` comes back to itself without reading any input");
    assert_says(r#"#![states(p)] S = S "a" | "b";"#, &[&cycle("S")]);
    assert_says(r#"#![states(p)] S = "a"? S "a" | "b";"#, &[&cycle("S")]);
    assert_says(r#"#![states(p, q)] S = #[state(p -> q)] S | #[state(q -> p)] S | "a";"#, &[&cycle("S")]);
    let below = r#"#![states(p, q)] S = A B; A = #[state(q -> q)] "a"; B = #[state(p -> p)] "b" B | #[state(p -> q)] ();"#;
    assert_says(below, &[&cycle("B")]);
    assert_says(r#"#![states(p, q)] S = #[state(p -> q)] S "a" | #[state(q -> q)] "b";"#, &[]);
}

#[test]
fn work_is_bounded() {
    // The other alternative keeps the grammar's own limit on empty derivations out of it.
    let doubling: String = (0..40)
        .map(|at| format!("A{at} = #[state(p -> p)] A{0} A{0} | #[state(q -> q)] ();", at + 1))
        .collect();
    let text = format!("#![states(p, q)] {doubling} A40 = ();");
    assert_says(&text, &["E005 more than 100000 steps in a row that read no input"]);
    let text = r#"#![states(p, q)] #![state_depth = 64]
        S = A S | B S | #[state(p -> q)] (); A = #[state(q -> q)] "a"; B = #[state(q -> q)] "b";"#;
    assert_says(text, &["E005 more than 1500000 steps in the analysis of the states"]);
}

#[test]
fn features_without_a_meaning_are_refused() {
    for (text, what) in [
        (r#"#![backend = "descent"] S = "a";"#, "the descent back end"),
        (r#"#![lookahead = 2] S = "a";"#, "more than one token of lookahead"),
        (r#"#![max_depth = 256] S = "a";"#, "a `max_depth`"),
        (r#"#![tree] S = "a";"#, "`tree_*` functions"),
        (r#"S = (if { true } "a" | "a");"#, "predicates"),
        (r#"S = #[prefer] "a"? "a"?;"#, "`#[prefer]`"),
        (r#"S = #[left(1)] S "+" S | "a";"#, "operator levels"),
        (r#"S = "a" | #[recover] {};"#, "`#[recover]`"),
    ] {
        assert_says(&format!("#![states(p)] {text}"), &[&format!("E405 a state grammar cannot have {what}")]);
    }
    assert_says(&format!(r#"#![backend = "table"] #![lookahead = 1] #![as_written] {ABC}"#), &[]);
}

#[test]
fn flags_count_as_options() {
    let backend = |backend| Overrides { backend: Some(backend), ..Overrides::default() };
    let refused = compile_with(ABC, &backend(Backend::Descent)).1;
    assert_eq!(refused, ["E405 a state grammar cannot have the descent back end"]);
    assert!(compile_with(&format!(r#"#![backend = "descent"] {ABC}"#), &backend(Backend::Table)).0.is_some());
}
