//! The commands on grammars whose tokens depend on their place.

use crate::Grammar;

const GRAMMARS: [&str; 5] = [
    include_str!("../../../tests/corpus/blocks.ll"),
    include_str!("../../../tests/corpus/conditions.ll"),
    include_str!("../../../tests/corpus/contextual.ll"),
    include_str!("../../../tests/corpus/lines.ll"),
    include_str!("../../../tests/corpus/list_mode.ll"),
];

#[test]
fn samples_parse_and_a_transformed_grammar_lexes_them_alike() {
    for text in GRAMMARS {
        let grammar = Grammar::new(text);
        let reduced = Grammar::new(&grammar.run("transform reduce").ok());
        let samples = grammar.run("sample -n 6 --format json").json();
        for sentence in samples["sentences"].as_array().unwrap().iter().map(|each| each.as_str().unwrap()) {
            grammar.parse("", sentence).ok();
            grammar.parse("--general", sentence).ok();
            // The transformed grammar has no operator levels, so with those it has no parser.
            if !text.contains("#[left") {
                let places = |grammar: &Grammar| {
                    let lines = grammar.parse("--tokens", sentence).ok();
                    lines.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect::<Vec<_>>()
                };
                assert_eq!(places(&reduced), places(&grammar), "{sentence:?}");
            }
        }
    }
}

#[test]
fn contextual_tokens_need_a_parser() {
    let grammar = Grammar::new(r#"#[contextual] token A = "a"; s = s s | A;"#);
    grammar.parse("--general", "aaa").fails(1, "contextual tokens depend on the parser");
}

#[test]
fn the_reference_page_says_where_a_token_exists() {
    let page = Grammar::new(GRAMMARS[3]).run("doc").ok();
    for tag in ["only where it can come next", "joins lines", "from the layout of the lines", "skipped"] {
        assert!(page.contains(&format!("<small>{tag}</small>")), "{tag}");
    }
}
