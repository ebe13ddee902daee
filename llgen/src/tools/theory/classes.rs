//! Whether a grammar is SLL(k), and whether it is LL(k).

use super::{Budget, Exhausted, Sets, Word, Words};
use crate::support::bnf::{Bnf, RuleId, TokenId};
use crate::support::ids::IdVec;
use std::collections::{BTreeMap, BTreeSet};

/// Two alternatives of a rule, by their indices, that the same lookahead allows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub rule: RuleId,
    pub alternatives: [usize; 2],
    pub word: Word,
}

/// `None` if the grammar is SLL(k): the sets FIRST_k(α · FOLLOW_k(A)) of each rule's alternatives are disjoint.
pub fn sll_conflict(bnf: &Bnf, sets: &Sets, budget: &mut Budget) -> Result<Option<Conflict>, Exhausted> {
    let mut conflicts = bnf.rules.ids().map(|rule| sets.conflict(bnf, rule, &sets.follow[rule], budget));
    conflicts.find_map(Result::transpose).transpose()
}

/// `None` if the grammar is LL(k): the same holds with each single context of the rule in place of FOLLOW_k.
pub fn ll_conflict(bnf: &Bnf, sets: &Sets, budget: &mut Budget) -> Result<Option<Conflict>, Exhausted> {
    let end = Words::from([vec![TokenId::END]]);
    let mut work: Vec<(RuleId, Words)> = bnf.entries.iter().map(|&entry| (entry, end.clone())).collect();
    let mut seen = BTreeSet::new();
    while let Some(context) = work.pop() {
        if seen.contains(&context) {
            continue;
        }
        let (rule, after) = &context;
        if let Some(conflict) = sets.conflict(bnf, *rule, after, budget)? {
            return Ok(Some(conflict));
        }
        for symbols in &bnf.rules[*rule] {
            work.extend(sets.contexts(symbols, after, budget)?);
        }
        seen.insert(context);
    }
    Ok(None)
}

/// For each rule, the alternatives that each lookahead allows.
pub type Table = IdVec<RuleId, BTreeMap<Word, Vec<usize>>>;

/// The SLL(k) parse table, with its conflicts.
pub fn table(bnf: &Bnf, k: usize, budget: &mut Budget) -> Result<Table, Exhausted> {
    let sets = Sets::new(bnf, k, budget)?;
    bnf.rules.ids().map(|rule| sets.row(bnf, rule, &sets.follow[rule], budget)).collect()
}

impl Sets {
    /// The rule's row of the parse table when `after` follows it: the alternatives that each lookahead allows.
    pub fn row(
        &self,
        bnf: &Bnf,
        rule: RuleId,
        after: &Words,
        budget: &mut Budget,
    ) -> Result<BTreeMap<Word, Vec<usize>>, Exhausted> {
        let mut row: BTreeMap<Word, Vec<usize>> = BTreeMap::new();
        for (index, symbols) in bnf.rules[rule].iter().enumerate() {
            for word in self.first_of(symbols, after, budget)? {
                row.entry(word).or_default().push(index);
            }
        }
        Ok(row)
    }

    fn conflict(
        &self,
        bnf: &Bnf,
        rule: RuleId,
        after: &Words,
        budget: &mut Budget,
    ) -> Result<Option<Conflict>, Exhausted> {
        if bnf.rules[rule].len() < 2 {
            return Ok(None);
        }
        let shared = self.row(bnf, rule, after, budget)?.into_iter().find(|(_, cell)| cell.len() > 1);
        Ok(shared.map(|(word, cell)| Conflict { rule, alternatives: [cell[0], cell[1]], word }))
    }
}
