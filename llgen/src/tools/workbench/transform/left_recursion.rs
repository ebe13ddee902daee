//! `remove-left-recursion`: substitution makes the recursion direct, and `A = A α | β` becomes `A = β T; T = α T | ()`.
//!
//! That alone fails where nullable rules hide the recursion, or a rule derives itself. What is left is done
//! again, with each nullable rule in the way split into the empty word and the rest of its language.

use super::Refusal;
use super::draft::{Alternatives, Draft, distinct};
use crate::support::bnf::{RuleId, Shortest, Symbol};
use crate::support::graph;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn remove(draft: &mut Draft) -> Result<(), Refusal> {
    if cycles(draft).is_empty() {
        return Ok(());
    }
    draft.keep_productive();
    for members in cycles(draft) {
        break_cycle(draft, &members, None)?;
    }

    let shortest = Shortest::new(&draft.bnf);
    let nullable = draft.bnf.rules.ids().filter(|&rule| shortest.is_nullable(Symbol::Rule(rule))).collect();
    let mut splitter = Splitter { nullable, non_empty: FxHashMap::default() };
    for rule in cycles(draft).concat() {
        let alternatives = if splitter.nullable.contains(&rule) {
            [splitter.without_empty(draft, vec![vec![Symbol::Rule(rule)]])?, vec![Vec::new()]].concat()
        } else {
            splitter.without_empty(draft, draft.bnf.rules[rule].clone())?
        };
        draft.set(rule, alternatives)?;
    }
    for members in cycles(draft) {
        break_cycle(draft, &members, Some(&mut splitter))?;
    }
    draft.keep_productive();
    Ok(())
}

fn cycles(draft: &Draft) -> Vec<Vec<RuleId>> {
    graph::cycles(&draft.bnf.left_calls(&Shortest::new(&draft.bnf)))
}

/// Any order of the members works. From last to first, the loop ends up in the rule that others tend to call.
fn break_cycle(
    draft: &mut Draft,
    members: &[RuleId],
    mut splitter: Option<&mut Splitter>,
) -> Result<(), Refusal> {
    for &rule in members.iter().rev() {
        let mut below = draft.bnf.rules.next_id();
        loop {
            let leaders = draft.bnf.rules[rule].iter().filter_map(|symbols| symbols.first()?.rule());
            let done = leaders
                .filter(|&leader| rule < leader && leader < below && members.binary_search(&leader).is_ok());
            let Some(leader) = done.max() else { break };
            draft.expand_leading(rule, |first| first == leader)?;
            below = leader;
        }
        let (recursive, starts): (Alternatives, Alternatives) = draft.bnf.rules[rule]
            .iter()
            .cloned()
            .partition(|symbols| symbols.first() == Some(&Symbol::Rule(rule)));
        let mut rests: Alternatives =
            recursive.iter().map(|symbols| symbols[1..].to_vec()).filter(|rest| !rest.is_empty()).collect();
        if let Some(splitter) = &mut splitter {
            rests = splitter.without_empty(draft, rests)?;
        }
        if rests.is_empty() {
            draft.set(rule, starts)?;
            continue;
        }
        let tail = draft.add_suffixed(rule, "tail");
        if let Some(splitter) = &mut splitter {
            splitter.nullable.insert(tail);
        }
        let with_tail = |symbols: Vec<Symbol>| [symbols, vec![Symbol::Rule(tail)]].concat();
        draft.set(rule, starts.into_iter().map(with_tail))?;
        draft.set(tail, rests.into_iter().map(with_tail).chain([Vec::new()]))?;
    }
    Ok(())
}

struct Splitter {
    nullable: FxHashSet<RuleId>,
    /// For a nullable rule, the one that has its other sentences.
    non_empty: FxHashMap<RuleId, RuleId>,
}

impl Splitter {
    /// Alternatives with the same sentences but the empty one. None starts with a nullable rule.
    fn without_empty(
        &mut self,
        draft: &mut Draft,
        alternatives: Alternatives,
    ) -> Result<Alternatives, Refusal> {
        let mut unfilled = Vec::new();
        let result = self.split(draft, &alternatives, &mut unfilled)?;
        while let Some(rule) = unfilled.pop() {
            let alternatives = self.split(draft, &draft.bnf.rules[rule].clone(), &mut unfilled)?;
            draft.set(self.non_empty[&rule], alternatives)?;
        }
        Ok(result)
    }

    /// One alternative for each symbol that can be the first to derive a token.
    fn split(
        &mut self,
        draft: &mut Draft,
        alternatives: &[Vec<Symbol>],
        unfilled: &mut Vec<RuleId>,
    ) -> Result<Alternatives, Refusal> {
        let Self { nullable, non_empty } = self;
        let nullable = |symbol: &Symbol| symbol.rule().filter(|rule| nullable.contains(rule));
        let suffixes = alternatives.iter().flat_map(|symbols| {
            let leading = symbols.iter().take_while(|symbol| nullable(symbol).is_some()).count();
            (0..symbols.len().min(leading + 1)).map(|at| symbols[at..].to_vec())
        });
        distinct(suffixes.map(|mut symbols| {
            if let Some(rule) = nullable(&symbols[0]) {
                symbols[0] = Symbol::Rule(*non_empty.entry(rule).or_insert_with(|| {
                    unfilled.push(rule);
                    draft.add_suffixed(rule, "nonempty")
                }));
            }
            symbols
        }))
    }
}
