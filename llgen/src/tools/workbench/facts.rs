//! The textbook properties of a grammar as written. Every `llgen check` computes them, so the budgets are small.

use super::Plain;
use crate::analysis::lookahead::{Lookahead, Question};
use crate::analysis::steps;
use crate::support::bnf::{Bnf, RuleId, Shortest, Symbol};
use crate::support::graph;
use crate::support::work;
use crate::tools::theory::{self, Budget, Conflict, Exhausted, Sets};
use rustc_hash::FxHashSet;

/// The least k for which a grammar is in a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeastK {
    Is(usize),
    /// It is not for any k up to the limit.
    NoneWithinLimit,
    LeftRecursive,
    /// It is not for any k up to this one, and the next took too much work.
    UnknownAbove(usize),
}

pub struct Facts {
    /// No entry has a sentence.
    pub is_empty: bool,
    pub unproductive: Vec<RuleId>,
    /// The productive rules that no entry reaches once the unproductive ones are gone.
    pub unreachable: Vec<RuleId>,
    /// The alternatives of each rule start with different tokens.
    pub is_simple: bool,
    pub ll: LeastK,
    pub sll: LeastK,
}

impl Facts {
    /// The classes are about derivations of sentences, so useless rules have no say in them.
    pub fn new(plain: &Plain<'_>) -> Self {
        let limit = plain.grammar.options.lookahead;
        let shortest = Shortest::new(&plain.bnf);
        let mut bnf = plain.bnf.clone();
        bnf.rules.iter_mut().for_each(|each| each.retain(|symbols| shortest.length(symbols).is_some()));
        let is_productive = bnf == plain.bnf;
        let reachable = bnf.reachable();
        let is_left_recursive = |bnf: &Bnf| !graph::cycles(&bnf.left_calls(&shortest)).is_empty();
        let fits_analysis = is_productive && !is_left_recursive(&bnf);
        bnf.rules.ids().filter(|&rule| !reachable[rule]).for_each(|rule| bnf.rules[rule].clear());

        let (ll, sll) = if is_left_recursive(&bnf) {
            (LeastK::LeftRecursive, LeastK::LeftRecursive)
        } else {
            let (sll, not_ll) = match fits_analysis.then(|| analyse(plain, limit)).flatten() {
                Some(found) => found,
                None => (least(&bnf, 1, limit, theory::sll_conflict), 0),
            };
            // SLL(k) implies LL(k), and at k = 1 they are the same.
            let ll = match sll {
                LeastK::Is(1) | LeastK::UnknownAbove(0) => sll,
                LeastK::Is(k) => match least(&bnf, not_ll.max(1) + 1, k - 1, theory::ll_conflict) {
                    LeastK::NoneWithinLimit => sll,
                    other => other,
                },
                _ => least(&bnf, not_ll.max(1) + 1, limit, theory::ll_conflict),
            };
            (ll, sll)
        };
        let (productive, unproductive): (Vec<RuleId>, Vec<RuleId>) =
            plain.grammar.rules.ids().partition(|&rule| shortest.is_productive(rule));
        Self {
            is_empty: bnf.entries.iter().all(|&entry| !shortest.is_productive(entry)),
            unproductive,
            unreachable: productive.into_iter().filter(|&rule| !reachable[rule]).collect(),
            is_simple: plain.bnf.rules.iter().all(|alternatives| is_simple(alternatives)),
            ll,
            sll,
        }
    }

    pub fn is_reduced(&self) -> bool {
        self.unproductive.is_empty() && self.unreachable.is_empty()
    }
}

fn is_simple(alternatives: &[Vec<Symbol>]) -> bool {
    let mut seen = FxHashSet::default();
    alternatives
        .iter()
        .all(|symbols| matches!(symbols.first(), Some(Symbol::Token(token)) if seen.insert(token)))
}

type Test = fn(&Bnf, &Sets, &mut Budget) -> Result<Option<Conflict>, Exhausted>;

/// By the definitions, given that no k below `from` will do.
fn least(bnf: &Bnf, from: usize, limit: usize, test: Test) -> LeastK {
    let budget = &mut Budget::new(work::CLASS_BY_DEFINITION);
    for k in from..=limit {
        match Sets::new(bnf, k, budget).and_then(|sets| test(bnf, &sets, budget)) {
            Ok(None) => return LeastK::Is(k),
            Ok(Some(_)) => {}
            Err(Exhausted) => return LeastK::UnknownAbove(k - 1),
        }
    }
    LeastK::NoneWithinLimit
}

/// By the generator's own analysis: the least k for SLL(k), and the largest k that a conflict within one context
/// rules out for LL(k). `None` if that is too much work.
fn analyse(plain: &Plain<'_>, limit: usize) -> Option<(LeastK, usize)> {
    let program = steps::lower(plain.grammar);
    let mut lookahead = Lookahead::new(&program);
    let mut undecided = program.reachable();
    let mut not_ll = 0;
    undecided.retain(|&rule| program.routines[rule].branches.len() > 1);
    for k in 1..=limit {
        for rule in std::mem::take(&mut undecided) {
            let mut question = Question::new(rule, &program.routines[rule].branches, k);
            question.candidates.iter_mut().for_each(|candidate| candidate.is_guarded = false);
            let conflict = lookahead.decide(&question).err();
            if lookahead.work > work::CLASS_BY_LOOKAHEAD
                || conflict.as_ref().is_some_and(|conflict| conflict.is_exhausted)
            {
                return None;
            }
            let Some(conflict) = conflict else { continue };
            undecided.push(rule);
            if not_ll < k
                && (k == 1 || lookahead.contexts(rule, &conflict).is_some_and(|each| each.real.is_some()))
            {
                not_ll = k;
            }
        }
        if undecided.is_empty() {
            return Some((LeastK::Is(k), not_ll));
        }
    }
    Some((LeastK::NoneWithinLimit, not_ll))
}
