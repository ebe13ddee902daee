//! `llgen highlight`. `scripts/check-textmate` runs its output in a real TextMate engine.

use crate::Grammar;
use serde_json::json;

#[test]
fn patterns_stand_in_an_order_that_gives_the_longest_match() {
    let grammar = Grammar::new(
        r##"token NAME = r"[a-z]+"; #[highlight(regexp)] token HASHES = r"#+"; skip r"(?s)/\*.*?\*/";
        s = ("<" | "<=" | "if" | NAME | HASHES)*;"##,
    );
    let printed = grammar.run("highlight").json();
    let patterns = printed["repository"]["main"]["patterns"].as_array().unwrap();
    let scope = |at: usize| patterns[at]["name"].as_str().map(|name| name.rsplit_once('.').unwrap().0);
    assert_eq!(
        (&patterns[0]["begin"], &patterns[0]["end"], scope(0)),
        (&json!(r"/\*"), &json!(r"\*/"), Some("comment"))
    );
    let others =
        Vec::from_iter((1..patterns.len()).map(|at| (patterns[at]["match"].as_str().unwrap(), scope(at))));
    let operator = Some("keyword.operator");
    assert_eq!(
        others,
        [
            ("if(?![a-z])", Some("keyword.control")),
            ("<=", operator),
            ("[a-z]+", None),
            (r"(?:\#)+", Some("string.regexp")),
            ("<", operator)
        ]
    );
}

#[test]
fn a_keyword_comes_after_a_longer_literal_that_starts_with_it() {
    let printed =
        Grammar::new(r#"token NAME = r"[a-z]+"; s = ("set" | "set!" | NAME)*;"#).run("highlight").json();
    let patterns = &printed["repository"]["main"]["patterns"];
    assert_eq!([&patterns[0]["match"], &patterns[1]["match"]], ["set!", "set(?![a-z])"]);
}

#[test]
fn a_misspelt_token_type_is_refused() {
    Grammar::new(r#"#[highlight(strng)] token A = "a"; s = A;"#)
        .run("highlight")
        .fails(1, "did you mean `string`?");
}
