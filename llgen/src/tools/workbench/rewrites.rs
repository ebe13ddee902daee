//! What llgen rewrote, in words.

use crate::analysis::rewrite::Change;
use crate::front::grammar::{Expansion, Grammar};
use crate::pipeline::Compiled;
use crate::support::bnf::RuleId;

/// The changes to rules that an entry reaches, as written.
pub fn changes(compiled: &Compiled) -> impl Iterator<Item = (RuleId, Change)> {
    let reachable = Expansion::new(&compiled.grammar).bnf.reachable();
    compiled.changes.iter().copied().filter(move |&(rule, _)| reachable[rule])
}

/// `quote` marks up the name of a rule.
pub fn describe(change: Change, grammar: &Grammar, quote: impl Fn(&str) -> String) -> String {
    let name = |rule: RuleId| quote(&grammar.rules[rule].name);
    match change {
        Change::Operators => "its operators became precedence climbing".to_owned(),
        Change::Gathered(inner) => format!("took in the operators of {}", name(inner)),
        Change::LeftRecursion => "its left recursion became a loop".to_owned(),
        Change::Factored => "factored, because alternatives start alike".to_owned(),
        Change::Substituted(inner) => format!("substituted {}, to expose a shared prefix", name(inner)),
        Change::Absorbed => {
            "merged an optional part with what follows it, because they start alike".to_owned()
        }
        Change::Split => "split by context, because what can follow it decides".to_owned(),
    }
}
