//! The fast analysis gives exactly the textbook's verdict.

use crate::analysis::lookahead::{Arm, Lookahead, Question};
use crate::analysis::rewrite;
use crate::analysis::steps;
use crate::front::grammar::LookaheadLimit;
use crate::support::bnf::{Bnf, Shortest, Symbol};
use crate::support::graph;
use crate::support::work;
use crate::tools::theory::tests::{any_bnf, seeded};
use crate::tools::theory::{Budget, Sets, ll_conflict, sll_conflict};
use proptest::prelude::*;

const MOST_K: usize = 4;

fn text(bnf: &Bnf) -> String {
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => format!("\"{}\" ", token.0),
        Symbol::Rule(rule) => format!("r{} ", rule.0),
    };
    let alternative = |symbols: &Vec<Symbol>| symbols.iter().map(symbol).collect::<String>() + "()";
    let rule = |(id, all): (crate::support::bnf::RuleId, &Vec<Vec<Symbol>>)| {
        format!("r{} = {};\n", id.0, all.iter().map(alternative).collect::<Vec<_>>().join(" | "))
    };
    bnf.rules.entries().map(rule).collect()
}

/// The grammars on which the textbook's tests mean something: every rule is productive, and none left-recursive.
fn proper_bnf() -> impl Strategy<Value = Bnf> {
    any_bnf().prop_filter("improper", |bnf| {
        let shortest = Shortest::new(bnf);
        bnf.rules.ids().all(|rule| shortest.is_productive(rule))
            && graph::cycles(&bnf.left_calls(&shortest)).is_empty()
    })
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn the_least_k_is_the_textbooks(bnf in proper_bnf()) {
        let budget = &mut Budget::new(work::TEXTBOOK);
        let is_sll = |&k: &usize| sll_conflict(&bnf, &Sets::new(&bnf, k, &mut Budget::new(work::TEXTBOOK)).unwrap(), &mut Budget::new(work::TEXTBOOK)).unwrap().is_none();
        let least = (1..=MOST_K).find(is_sll);

        let program = steps::lower(&super::read(&text(&bnf), LookaheadLimit::Tokens(MOST_K), true).1);
        let mut lookahead = Lookahead::new(&program);
        let mut decide = |rule| lookahead.decide(&Question::new(rule, &program.routines[rule].branches, MOST_K));
        let arms: Result<Vec<Vec<Arm>>, _> = program.reachable().into_iter().map(&mut decide).collect();
        prop_assert_eq!(arms.ok().map(|arms| arms.iter().flatten().map(Arm::k).max().unwrap_or(1)), least, "{}", text(&bnf));

        let is_ll = ll_conflict(&bnf, &Sets::new(&bnf, 2, budget).unwrap(), budget).unwrap().is_none();
        let splits = program.reachable().into_iter().all(|rule| rewrite::split_by_context(&program, rule, 2, &mut Budget::new(usize::MAX)).is_ok());
        prop_assert_eq!(splits, is_ll, "{}", text(&bnf));
    }
}
