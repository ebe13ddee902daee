//! The lexer against the `regex` crate, on random tokens and inputs.

use crate::front::grammar::Overrides;
use crate::front::lexer;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Code;
use crate::tools::interpret::Scanner;
use crate::tools::properties::read_with;
use crate::tools::theory::tests::seeded;
use proptest::prelude::*;
use regex::Regex;

fn any_regex() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["a", "b", "é", "[ab]", "[^a]", "ab"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(a, b)| a + &b),
            1 => (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("(?:{a}|{b})")),
            2 => (inner, prop::sample::select(&["*", "+", "?", "{1,2}", "*?", "+?"][..])).prop_map(|(a, sign)| format!("(?:{a}){sign}")),
        ]
    })
}

/// The length that the manual promises: the longest match, but for a lazy regex the one that the crate finds.
fn match_length(source: &str, [first, whole]: &[Regex; 2], rest: &str) -> Option<usize> {
    if source.contains("*?") || source.contains("+?") {
        return first.find(rest).map(|found| found.end());
    }
    (1..=rest.len()).rev().find(|&end| rest.get(..end).is_some_and(|text| whole.is_match(text)))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_longest_match_wins_and_then_the_earliest(
        sources in prop::collection::vec(any_regex(), 1..4),
        inputs in prop::collection::vec("[abé]{0,12}", 8),
    ) {
        let tokens: String = sources.iter().enumerate().map(|(index, source)| format!("token T{index} = r\"{source}\";")).collect();
        let (mut session, grammar) = read_with(&format!("token KEYWORD = \"ab\"; {tokens} start = ();"), &Overrides::default());
        let lexer = lexer::build(&grammar, &mut session.report).unwrap();
        let sources = [vec!["ab".to_owned()], sources].concat();
        let regexes: Vec<[Regex; 2]> = sources.iter().map(|source| ["", "$"].map(|end| Regex::new(&format!("^(?:{source}){end}")).unwrap())).collect();
        prop_assert_eq!(session.report.has(Code::EmptyToken), regexes.iter().any(|[_, whole]| whole.is_match("")));
        let scanner = Scanner::new(&grammar, &lexer, None, 0).unwrap();
        for input in inputs.iter().filter(|_| !session.report.has(Code::EmptyToken)) {
            for (token, span) in scanner.tokens(input).into_iter().filter(|&(token, _)| token != TokenId::END) {
                let lengths = sources.iter().zip(&regexes).map(|(source, regex)| match_length(source, regex, &input[span.start..]));
                let best = (3..).zip(lengths).filter_map(|(id, length)| Some((length?, std::cmp::Reverse(TokenId(id))))).max();
                let found = (token != TokenId::INVALID).then_some((span.end - span.start, std::cmp::Reverse(token)));
                prop_assert_eq!(found, best, "at {} in {:?}", span.start, input);
            }
        }
    }
}
