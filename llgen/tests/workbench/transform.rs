//! What `transform` prints and refuses. The steps themselves are tested on random grammars in the library.

use crate::{CALC, Grammar, MODES};

#[test]
fn the_result_lexes_and_parses_as_the_original() {
    let original = Grammar::new(MODES);
    let texts = |grammar: &Grammar, input: &str| {
        let tokens = grammar.parse("--tokens --format json", input).json()["tokens"].take();
        tokens.as_array().unwrap().iter().map(|token| token["text"].to_string()).collect::<Vec<String>>()
    };
    for steps in ["reduce", "greibach", "remove-empty left-factor", "ll1"] {
        let result = original.transformed(steps);
        for (input, status) in
            [("aa, LET é, End, END, <<x y, z>>, if 1x", 0), ("let while", 1), ("if 0x1", 1), ("let aa", 1)]
        {
            assert_eq!(texts(&result, input), texts(&original, input));
            assert_eq!(
                [&original, &result].map(|each| each.parse("--general", input).status),
                [status; 2],
                "{steps} {input}"
            );
        }
    }
}

#[test]
fn an_external_lexer_is_kept() {
    let grammar = Grammar::new(
        r#"use crate::Tok; extern Tok<'input> { "+" = Tok::Plus; N: f64 = Tok::Num { n } { n }; } s = s "+" N | N;"#,
    );
    let out = grammar.run("transform ll1").ok();
    assert!(
        out.starts_with(
            "use crate::Tok;\n\nextern Tok<'input> {\n    \"+\" = Tok::Plus;\n    N = Tok::Num { n };\n}\n"
        ),
        "{out}"
    );
    assert!(Grammar::new(&out).run("check --as-written").ok().starts_with("LL(1)"));
}

#[test]
fn rules_may_have_the_names_of_keywords_and_of_helpers() {
    let grammar = Grammar::new(
        r#"token = skip* r#use; skip = "a" token_1; token_1 = mode; mode = "b"; r#use = import; import = grammar; grammar = "c";"#,
    );
    grammar.transformed("left-factor").parse("", "ababc").ok();
}

#[test]
fn losses_are_announced() {
    let run = Grammar::new(CALC).run("transform reduce");
    assert!(run.err.contains("no actions") && run.err.contains("precedence levels"), "{}", run.err);
    for step in ["remove-empty", "greibach"] {
        Grammar::short("S=aS|ε")
            .run(&format!("transform {step}"))
            .fails(0, "`S` no longer matches the empty word");
        assert_eq!(Grammar::short("S=aA A=a|ε").run(&format!("transform {step}")).err, "");
    }
}

#[test]
fn an_explanation_is_still_a_grammar() {
    let out = Grammar::short("S=Ba B=aB|ε").run("transform ll1 --explain").ok();
    let expected = r#"// as written:
//   pub S = B "a";
//   B = "a" B | ();

// after ll1: absorb=B:
//   pub S = B_a;
//   B_a = "a" B_a | "a";

// after ll1: left-factor:
pub S = B_a;
B_a = "a" B_1;
B_1 = B_a | ();
"#;
    assert_eq!(out, expected);
    Grammar::new(&out).parse("--as-written -k 1", "aaa").ok();
}

#[test]
fn steps_that_cannot_be_taken() {
    let grammar = Grammar::short("S=aA A=b");
    grammar.run("transform substitute=Q").fails(2, "there is no rule `Q`");
    grammar.run("transform substitute").fails(2, "substitute=RULE");
    grammar.run("transform left-facter").fails(2, "did you mean `left-factor`?");
    grammar.run("transform substitute=S").fails(1, "no other rule uses `S`");
    grammar.run("transform absorb=A").fails(1, "no token stands right after `A`");
    Grammar::short("S=ε").run("transform remove-empty").fails(1, "its language is then empty");
}

#[test]
fn explosions_stop_at_the_limit() {
    let chain: String = (0..40).map(|at| format!("r{at} = r{0} \"a\" | r{0} \"b\";\n", at + 1)).collect();
    Grammar::new(&(chain + "r40 = \"c\";")).run("transform greibach").fails(1, "more than 50000 symbols");
    Grammar::new(&format!("s = {};", "\"a\"? ".repeat(40)))
        .run("transform remove-empty")
        .fails(1, "more than 50000 symbols");
}
