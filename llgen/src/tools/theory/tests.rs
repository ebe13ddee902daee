//! Known grammars, and random ones against brute force.

use super::*;
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenId, TokenSet};
use crate::support::work;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;

/// `S=aS| A=b`: capitals are rules, other characters are tokens, and the first rule is the entry.
pub fn bnf(text: &str) -> Bnf {
    let symbol = |c: char| match text.split(' ').position(|rule| rule.starts_with(c)) {
        Some(index) => Symbol::Rule(RuleId(index as u32)),
        None => Symbol::Token(TokenId(c.into())),
    };
    let rule = |rule: &str| rule[2..].split('|').map(|each| each.chars().map(symbol).collect()).collect();
    Bnf { rules: text.split(' ').map(rule).collect(), entries: vec![RuleId(0)] }
}

pub fn word(text: &str) -> Word {
    text.chars().map(|c| if c == '$' { TokenId::END } else { TokenId(c.into()) }).collect()
}

/// Grammars of any kind over `a` and `b`.
pub fn any_bnf() -> impl Strategy<Value = Bnf> {
    (1..5u32).prop_flat_map(|count| {
        let symbol = prop_oneof![
            3 => (97..99u32).prop_map(|token| Symbol::Token(TokenId(token))),
            2 => (0..count).prop_map(|rule| Symbol::Rule(RuleId(rule))),
        ];
        let rule = prop::collection::vec(prop::collection::vec(symbol, 0..4), 1..4);
        prop::collection::vec(rule, count as usize)
            .prop_map(|rules| Bnf { rules: rules.into_iter().collect(), entries: vec![RuleId(0)] })
    })
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The entry's sentences of at most `longest` tokens, each with its number of trees, or 2 if there are more.
pub fn sentences(bnf: &Bnf, longest: usize) -> BTreeMap<Word, usize> {
    let mut counts = bnf.rules.map(|_| BTreeMap::<Word, usize>::new());
    loop {
        let next = bnf.rules.map(|alternatives| {
            let mut all = BTreeMap::new();
            let add = |to: &mut BTreeMap<Word, usize>, word: Word, count: usize| {
                let sum = to.entry(word).or_default();
                *sum = (*sum + count).min(2);
            };
            for symbols in alternatives {
                let mut starts = BTreeMap::from([(Word::new(), 1)]);
                for symbol in symbols {
                    let ends = match *symbol {
                        Symbol::Token(token) => &BTreeMap::from([(vec![token], 1)]),
                        Symbol::Rule(rule) => &counts[rule],
                    };
                    for (start, left) in std::mem::take(&mut starts) {
                        for (end, right) in ends.iter().filter(|(end, _)| start.len() + end.len() <= longest)
                        {
                            add(&mut starts, [&start[..], end].concat(), left * right);
                        }
                    }
                }
                starts.into_iter().for_each(|(word, count)| add(&mut all, word, count));
            }
            all
        });
        if std::mem::replace(&mut counts, next) == counts {
            return counts[bnf.entries[0]].clone();
        }
    }
}

fn parse(bnf: &Bnf, tokens: &[TokenId]) -> Outcome {
    let budget = &mut Budget::new(work::TEXTBOOK);
    Earley::new(bnf, RuleId(0), budget).unwrap().parse(tokens, budget).unwrap()
}

/// What the tree derives, having checked its rules and ranges.
fn derived(bnf: &Bnf, tree: &Tree) -> Word {
    fn walk(bnf: &Bnf, rule: RuleId, nodes: &mut std::slice::Iter<'_, Node>, word: &mut Word) {
        let node = nodes.next().unwrap();
        assert_eq!((node.rule, node.tokens.start), (rule, word.len()));
        for symbol in &bnf.rules[rule][node.alternative] {
            match *symbol {
                Symbol::Token(token) => word.push(token),
                Symbol::Rule(rule) => walk(bnf, rule, nodes, word),
            }
        }
        assert_eq!(node.tokens.end, word.len());
    }
    let (mut nodes, mut word) = (tree.iter(), Word::new());
    walk(bnf, RuleId(0), &mut nodes, &mut word);
    assert_eq!(nodes.next(), None);
    word
}

#[test]
fn least_k_of_known_grammars() {
    for (text, ll, sll) in [
        ("S=aAB|bA| A=aAb| B=bB|", Some(1), Some(1)),
        ("A=Bc|Dd B=bx|y D=Bz", Some(3), Some(3)),
        ("S=aAaa|bAba A=b|", Some(2), Some(3)),
        ("S=aAaa|bAba A=ba|", Some(3), Some(3)),
        ("S=aAc|bAbc A=b|", Some(2), None),
        ("S=A|B A=aAb|c B=aBbb|d", None, None),
        ("S=Sa|b", None, None),
        ("S=a U=b|b", Some(1), Some(1)),
    ] {
        let (bnf, budget) = (bnf(text), &mut Budget::new(work::TEXTBOOK));
        let sets: Vec<Sets> = (1..=5).map(|k| Sets::new(&bnf, k, budget).unwrap()).collect();
        let found = [ll_conflict, sll_conflict].map(|test| {
            sets.iter().find(|sets| test(&bnf, sets, budget).unwrap().is_none()).map(|sets| sets.k)
        });
        assert_eq!(found, [ll, sll], "{text}");
    }
}

#[test]
fn a_conflict_names_its_lookahead() {
    let (bnf, budget) = (bnf("S=aAaa|bAba A=b|"), &mut Budget::new(work::TEXTBOOK));
    let sets = Sets::new(&bnf, 2, budget).unwrap();
    assert_eq!(sets.follow[RuleId(1)], Words::from([word("aa"), word("ba")]));
    assert!(sets.is_nullable(RuleId(1)) && !sets.is_nullable(RuleId(0)));
    let conflict = Conflict { rule: RuleId(1), alternatives: [0, 1], word: word("ba") };
    assert_eq!(sll_conflict(&bnf, &sets, budget), Ok(Some(conflict)));
}

#[test]
fn large_sets_exhaust_the_budget() {
    assert!(Sets::new(&bnf("S=aS|bS|cS|dS|"), 16, &mut Budget::new(100_000)).is_err());
}

#[test]
fn long_lists_take_linear_work_and_no_stack() {
    for text in ["S=aS|", "S=Sa|"] {
        let Outcome::One(tree) = parse(&bnf(text), &word(&"a".repeat(50_000))) else { panic!("{text}") };
        assert_eq!(tree.len(), 50_001);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn earley_agrees_with_counting_trees(bnf in any_bnf()) {
        let counts = sentences(&bnf, 4);
        let starts = Sets::new(&bnf, 5, &mut Budget::new(work::TEXTBOOK)).unwrap().first[RuleId(0)].clone();
        for (length, bits) in (0..=4).flat_map(|length| (0..1u32 << length).map(move |bits| (length, bits))) {
            let input: Word = (0..length).map(|at| TokenId(97 + (bits >> at & 1))).collect();
            let trees = match parse(&bnf, &input) {
                Outcome::One(tree) => vec![tree],
                Outcome::Ambiguous(first, second) => {
                    prop_assert_ne!(&first, &second);
                    vec![first, second]
                }
                Outcome::Rejected { at, expected } => {
                    let next = |start: &Word| start.get(at).copied().unwrap_or(TokenId::END);
                    let possible: TokenSet = starts.iter().filter(|start| start.starts_with(&input[..at])).map(next).collect();
                    prop_assert!(!possible.contains(next(&input)) && (at == 0 || !possible.is_empty()));
                    prop_assert_eq!(expected, possible);
                    Vec::new()
                }
            };
            prop_assert_eq!(trees.len(), counts.get(&input).copied().unwrap_or(0));
            prop_assert!(trees.iter().all(|tree| derived(&bnf, tree) == input));
        }
    }
}
