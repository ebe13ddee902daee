//! Assigns a branch's variables to the value stacks of the pushdown automaton, which has one stack for each type.
//!
//! A branch is cut into *pieces* at each token and each call. Within a piece, variables are locals. Between pieces they
//! are on the stacks, at offsets that are computed here.

use super::Flow;
use crate::analysis::steps::{Branch, Op, Program, Step, Var};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The work of one piece on the stacks.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The token that the piece matched, if that is needed.
    pub lexeme: Option<Var>,
    /// To pop, in this order.
    pub takes: Vec<Var>,
    /// The variables that are used without being popped, each with its distance from the top after `takes` are popped.
    pub in_place: BTreeMap<Var, usize>,
    pub steps: Vec<Step>,
    pub pushes: Vec<Var>,
}

impl Block {
    pub fn is_empty(&self) -> bool {
        self.takes.is_empty() && self.steps.is_empty() && self.pushes.is_empty()
    }
}

pub struct Piece {
    pub token: Option<TokenId>,
    pub block: Block,
    /// The call or `Close` that ends it. Otherwise a token comes next, or the end of the branch.
    pub exit: Option<Step>,
}

/// Cuts a branch into pieces. The cuts are the same for every `flow`, so the pieces for values and for the tree line
/// up.
pub fn pieces(program: &Program, flow: &Flow, routine: RuleId, branch: &Branch) -> Vec<Piece> {
    let branch = flow.project(program, branch);
    let result = flow.gives(routine).then_some(branch.result);
    let uses =
        branch.steps.iter().enumerate().flat_map(|(at, step)| step.args.iter().map(move |&arg| (arg, at)));
    let last_use: FxHashMap<Var, usize> = uses.chain(result.map(|result| (result, usize::MAX))).collect();

    let mut pieces = Vec::new();
    let mut stack = flow.params(program, routine);
    let mut at = 0;
    let mut matched: Option<&Step> = None;
    loop {
        let end =
            (at..branch.steps.len()).find(|&end| branch.steps[end].op.parses()).unwrap_or(branch.steps.len());
        let steps = &branch.steps[at..end];
        let stop = branch.steps.get(end);
        let lexeme = matched.map(|step| step.out).filter(|&var| flow.is_live(var));
        let made =
            lexeme.into_iter().chain(steps.iter().filter(|step| step.op != Op::Push).map(|step| step.out));
        let is_kept = |var: &Var| flow.is_live(*var) && last_use.get(var).is_some_and(|&used| used > end);
        let mut kept: Vec<Var> = stack.iter().copied().chain(made).filter(is_kept).collect();
        let wanted = [kept.as_slice(), stop.map_or(&[], |stop| &stop.args)].concat();

        let token = matched.and_then(|step| if let Op::Match(token) = step.op { Some(token) } else { None });
        matched = stop.filter(|stop| matches!(stop.op, Op::Match(_)));
        let exit = stop.filter(|_| matched.is_none()).cloned();
        kept.extend(
            exit.as_ref()
                .filter(|exit| exit.op.callee().is_some_and(|callee| flow.gives(callee)))
                .map(|call| call.out),
        );
        pieces.push(Piece {
            token,
            block: Block { lexeme, ..rearrange(program, &stack, &wanted, steps) },
            exit,
        });
        if stop.is_none() {
            return pieces;
        }
        stack = kept;
        at = end + 1;
    }
}

/// The block that runs `steps` and changes the stacks' contents from `stack` to `wanted`. Whatever the two have in
/// common at the bottom is not popped.
fn rearrange(program: &Program, stack: &[Var], wanted: &[Var], steps: &[Step]) -> Block {
    let mut block = Block { steps: steps.to_vec(), ..Block::default() };
    let used: FxHashSet<Var> = steps.iter().flat_map(|step| &step.args).copied().collect();
    for ty in sorted_unique(stack.iter().chain(wanted).map(|&var| program.vars[var])) {
        let [before, after] = [stack, wanted]
            .map(|vars| vars.iter().copied().filter(|&var| program.vars[var] == ty).collect::<Vec<_>>());
        let common = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        block.takes.extend(before[common..].iter().rev());
        block.pushes.extend(&after[common..]);
        let is_used = |var: &Var| used.contains(var) || after[common..].contains(var);
        block
            .in_place
            .extend(before[..common].iter().rev().copied().zip(0..).filter(|(var, _)| is_used(var)));
    }
    block
}
