//! Proves that a scan cannot choose wrongly.
//!
//! A scan takes a branch if the branch's text can be read and the next token can follow it. That is right if no
//! input that passes this test could also be parsed through a rival branch. The question is undecidable in general,
//! so the proof is conservative: `pairs` follows both branches together over a superset of their inputs, and the
//! proof holds if the scanned one never gets to its end while the rival is still alive.
//!
//! ```text
//! s = pattern "=" e | e;    pattern = "(" pattern ")" | "x";    e = "(" e ")" | "x";
//! ```
//!
//! Both sides read `(`s, `x` and `)`s together. Then the first needs `=`, which cannot come in the second. So the
//! proof holds, and it also shows where the scan can stop: after `pattern`, on seeing `=`.
//!
//! It succeeds wherever the grammar as written is LR(1), or becomes so once some rules are inlined.

mod pairs;
mod view;

use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{Op, Program};
use crate::support::bnf::{Bnf, RuleId, Shortest, Symbol, TokenSet};
use crate::support::budget::Budget;
use crate::support::ids::IdVec;
use crate::support::sorted::sorted_unique;
use pairs::{Exploration, Start};
use std::cell::OnceCell;
use view::View;

/// How often a proof is tried again with more rules inlined.
const ROUNDS: usize = 6;

/// That no input fits both a scanned branch and its rival.
pub struct Claim {
    pub routine: RuleId,
    pub scanned: usize,
    /// The most symbols of the branch that the scan may read.
    pub length: usize,
    pub rival: usize,
    /// The first tokens on which the two compete.
    pub tokens: TokenSet,
    /// The steps that the proof may take in each view.
    pub work: usize,
}

/// The tokens on which a proof failed. Where one of them follows the routine only in some of its contexts,
/// a copy of the routine for each context may be provable.
#[derive(Default)]
pub struct Unproved {
    /// Those that can follow the scanned text, and that the rival can read there.
    pub after_scan: TokenSet,
    /// Those on which one side ended a rule and the other did not.
    pub at_conflicts: TokenSet,
}

pub struct Prover<'a> {
    program: &'a Program,
    lookahead: &'a Lookahead,
    written: &'a Program,
    /// The rewritten view and the one as written, each made when first needed.
    views: [OnceCell<View>; 2],
    /// FOLLOW as a scan tests it.
    follow: IdVec<RuleId, TokenSet>,
    /// The steps taken so far, for callers that keep a budget.
    pub work: usize,
    /// Once `work` has reached this, nothing more is proved.
    pub limit: usize,
}

impl<'a> Prover<'a> {
    /// `written` is the program before its left recursion was removed.
    pub fn new(program: &'a Program, written: &'a Program, lookahead: &'a Lookahead) -> Self {
        Self {
            program,
            lookahead,
            written,
            views: Default::default(),
            follow: follow_with_operators(program),
            work: program.vars.len(),
            limit: usize::MAX,
        }
    }

    fn view(&self, index: usize) -> &View {
        self.views[index].get_or_init(|| match index {
            0 => View::rewritten(self.program),
            _ => View::as_written(self.program, self.written),
        })
    }

    /// The tokens that can come after the first `length` symbols of a branch.
    pub fn tokens_after(&self, routine: RuleId, branch: usize, length: usize) -> TokenSet {
        let rest = &self.lookahead.bnf.rules[routine][branch][length..];
        let mut tokens = self.lookahead.first_of(rest);
        if self.lookahead.shortest.all_nullable(rest) {
            tokens.add_all(&self.follow[routine]);
        }
        tokens
    }

    /// Gives how many symbols the scan has to read to rule out the rival.
    pub fn prove(&mut self, claim: &Claim) -> Result<usize, Unproved> {
        let mut unproved = Unproved::default();
        for view in 0..self.views.len() {
            if claim.work == 0 || self.work >= self.limit {
                break;
            }
            let mut inlined = self.view(view).helpers.clone();
            let mut budget = Budget::new(claim.work);
            for _ in 0..ROUNDS {
                let found = self.explore(claim, view, &inlined, false, &mut budget);
                if !found.has_failed {
                    return Ok(found.needed_length);
                }
                unproved.after_scan.add_all(&found.unproved.after_scan);
                unproved.at_conflicts.add_all(&found.unproved.at_conflicts);
                let view = self.view(view);
                let conflicting = sorted_unique(found.conflicting_rules);
                let more = conflicting.iter().filter(|&&rule| view.try_to_inline(rule, &mut inlined));
                if found.is_exhausted || more.count() == 0 {
                    break;
                }
            }
        }
        Err(unproved)
    }

    /// All the tokens that can follow the scanned text and that the rival can read there.
    pub fn contested_follow(&mut self, claim: &Claim) -> TokenSet {
        let inlined = self.view(0).helpers.clone();
        self.explore(claim, 0, &inlined, true, &mut Budget::new(claim.work)).unproved.after_scan
    }

    fn explore(
        &mut self,
        claim: &Claim,
        view: usize,
        inlined: &IdVec<RuleId, bool>,
        to_the_end: bool,
        budget: &mut Budget,
    ) -> Exploration {
        let follow = self.tokens_after(claim.routine, claim.scanned, claim.length);
        let Self { program, lookahead, .. } = *self;
        let before = budget.spent();
        let found = pairs::explore(Start {
            claim,
            follow,
            program,
            lookahead,
            view: self.view(view),
            inlined,
            to_the_end,
            budget,
        });
        self.work += budget.spent() - before;
        found
    }
}

/// Lookahead sees an operand and the operators after it as one symbol. A scan can end between them.
fn follow_with_operators(program: &Program) -> IdVec<RuleId, TokenSet> {
    let symbol = |op: Op| op.callee().map(Symbol::Rule).or(op.symbol());
    let rules = program.routines.map(|routine| {
        let branches = routine.branches.iter();
        branches.map(|branch| branch.steps.iter().filter_map(|step| symbol(step.op)).collect()).collect()
    });
    let bnf = Bnf { rules, entries: program.entries.clone() };
    let shortest = Shortest::new(&bnf);
    bnf.follow(&shortest, &bnf.first(&shortest), &bnf.reachable())
}
