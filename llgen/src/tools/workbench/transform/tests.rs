//! On random grammars, each step keeps the language and achieves its form.

use super::*;
use crate::front::grammar::{Grammar, Overrides};
use crate::front::syntax::Input;
use crate::pipeline::Session;
use crate::support::bnf::{Bnf, TokenId};
use crate::support::graph;
use crate::support::work;
use crate::tools::theory::tests::{any_bnf, seeded, sentences};
use crate::tools::theory::{Budget, Sets, sll_conflict};
use crate::tools::workbench::Plain;
use crate::tools::workbench::facts::{Facts, LeastK};
use crate::tools::workbench::plain::sequence;
use proptest::prelude::*;
use std::collections::BTreeSet;

fn load(text: String) -> Grammar {
    let mut session = Session::default();
    let grammar =
        session.read(Input::Text { path: "g.ll".into(), text: text.clone() }, &Overrides::default());
    assert!(!session.report.has_errors(), "{text}");
    grammar.unwrap()
}

fn grammar_of(bnf: &Bnf) -> Grammar {
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Token(TokenId(letter)) => format!("'{}'", char::from(letter as u8)),
        Symbol::Rule(RuleId(rule)) => format!("R{rule}"),
    };
    let rules = bnf.rules.entries().map(|(RuleId(rule), alternatives)| {
        let alternatives: Vec<String> =
            alternatives.iter().map(|each| sequence(each.iter().map(symbol))).collect();
        format!("R{rule} = {};\n", alternatives.join(" | "))
    });
    load(rules.collect())
}

fn language(plain: &Plain<'_>) -> BTreeSet<String> {
    let text = |word: Word| word.iter().filter_map(|&token| plain.grammar.tokens[token].text()).collect();
    sentences(&plain.bnf, 5).into_keys().map(text).collect()
}

/// Applies the step, and checks the grammar that its printed result loads as.
fn check(bnf: &Bnf, step: Step, has_form: impl Fn(&Plain<'_>) -> bool) {
    let grammar = grammar_of(bnf);
    let plain = Plain::new(&grammar);
    let (before, mut expected) = (Draft::new(&plain), language(&plain));
    let loses_empty_word = matches!(step, Step::RemoveEmpty | Step::Greibach) && expected.remove("");
    let stages = match step.apply(&before) {
        Ok(stages) => stages,
        Err(Refusal::NoSentence(_)) => return assert_eq!(expected, BTreeSet::new()),
        Err(Refusal::NoSuchRule(..)) => return assert_eq!(bnf.rules.len(), 1),
        Err(Refusal::TooLarge) => {
            return assert!(matches!(step, Step::Greibach | Step::RemoveLeftRecursion | Step::Ll1));
        }
        Err(_) => return,
    };
    let after = &stages.last().unwrap().draft;
    assert_eq!(lost_empty_word(&before, after).len(), usize::from(loses_empty_word));
    let (lexer, rules) = print(&grammar, after);
    let loaded = load(lexer + &rules);
    let loaded = Plain::new(&loaded);
    assert!(has_form(&loaded), "{rules}");
    // Listing the sentences of a huge grammar takes seconds.
    if after.size() < 1_000 {
        assert_eq!(language(&loaded), expected, "{rules}");
    }
}

fn alternatives<'a>(plain: &'a Plain<'_>) -> impl Iterator<Item = &'a Vec<Symbol>> {
    plain.bnf.rules.iter().flatten()
}

fn is_r1(plain: &Plain<'_>, symbol: Symbol) -> bool {
    plain.symbol(symbol) == "R1"
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn reduce_leaves_only_useful_rules(bnf in any_bnf()) {
        check(&bnf, Step::Reduce, |plain| Facts::new(plain).is_reduced());
    }

    #[test]
    fn remove_empty_leaves_no_empty_alternative(bnf in any_bnf()) {
        check(&bnf, Step::RemoveEmpty, |plain| alternatives(plain).all(|symbols| !symbols.is_empty()));
    }

    #[test]
    fn remove_left_recursion_leaves_none(bnf in any_bnf()) {
        check(&bnf, Step::RemoveLeftRecursion, |plain| {
            graph::cycles(&plain.bnf.left_calls(&Shortest::new(&plain.bnf))).is_empty()
        });
    }

    #[test]
    fn left_factor_leaves_no_two_alternatives_that_start_alike(bnf in any_bnf()) {
        check(&bnf, Step::LeftFactor, |plain| {
            plain.bnf.rules.iter().all(|rule| rule.iter().map(|each| each.first()).collect::<BTreeSet<_>>().len() == rule.len())
        });
    }

    #[test]
    fn substitute_leaves_no_use_of_a_rule_that_does_not_use_itself(bnf in any_bnf()) {
        let uses_itself = bnf.calls().get(1).is_some_and(|called| called.contains(&RuleId(1)));
        check(&bnf, Step::Substitute("R1".into()), |plain| {
            uses_itself || !alternatives(plain).flatten().any(|&symbol| is_r1(plain, symbol))
        });
    }

    #[test]
    fn absorb_leaves_no_token_after_the_rule(bnf in any_bnf()) {
        check(&bnf, Step::Absorb("R1".into()), |plain| {
            !alternatives(plain).flat_map(|each| each.windows(2)).any(|pair| is_r1(plain, pair[0]) && pair[1].rule().is_none())
        });
    }

    #[test]
    fn greibach_leaves_a_token_and_then_rules(bnf in any_bnf()) {
        check(&bnf, Step::Greibach, |plain| {
            alternatives(plain).all(|each| matches!(&each[..], [Symbol::Token(_), rest @ ..] if rest.iter().all(|symbol| symbol.rule().is_some())))
        });
    }

    #[test]
    fn ll1_succeeds_only_with_an_ll1_grammar(bnf in any_bnf()) {
        check(&bnf, Step::Ll1, |plain| {
            let budget = &mut Budget::new(work::TEXTBOOK);
            sll_conflict(&plain.bnf, &Sets::new(&plain.bnf, 1, budget).unwrap(), budget) == Ok(None)
        });
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_facts_agree_with_the_definitions(bnf in any_bnf()) {
        let grammar = grammar_of(&bnf);
        let plain = Plain::new(&grammar);
        let (facts, mut reduced, budget) = (Facts::new(&plain), Draft::new(&plain), &mut Budget::new(work::TEXTBOOK));
        reduced.reduce();
        let sets: Vec<Sets> = (1..=4).map(|k| Sets::new(&reduced.bnf, k, budget).unwrap()).collect();
        let least = [crate::tools::theory::ll_conflict, sll_conflict]
            .map(|test| sets.iter().find(|sets| test(&reduced.bnf, sets, budget) == Ok(None)).map(|sets| sets.k));
        prop_assert_eq!([facts.ll, facts.sll].map(|k| if let LeastK::Is(k) = k { Some(k) } else { None }), least);
        prop_assert_eq!(facts.is_reduced(), reduced.bnf == plain.bnf);
    }
}
