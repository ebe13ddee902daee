//! Proves an ambiguity: runs the program on a short input, trying every branch that its guards allow.

use super::difference::{Node, Tree};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{self, Branch, Op, Program, Var};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::budget::Budget;
use rustc_hash::FxHashMap;

/// The tokens read, and the nodes finished.
type Mark = (usize, usize);

#[derive(Clone)]
struct Frame<'a> {
    branch: &'a Branch,
    next: usize,
    level: u8,
    /// The fewest tokens that the frames below still need.
    needed_below: usize,
    marks: FxHashMap<Var, Mark>,
}

#[derive(Clone, Default)]
struct Run<'a> {
    frames: Vec<Frame<'a>>,
    read: usize,
    /// In post-order.
    nodes: Vec<Node>,
    /// The non-associative levels closed since the last token.
    closed: u64,
}

/// Two trees of the grammar as written, if `input` has two parses.
pub fn two_trees(
    program: &Program,
    lookahead: &Lookahead,
    entry: RuleId,
    input: &[TokenId],
    budget: &mut Budget,
) -> Option<[Tree; 2]> {
    let token_at = |at: usize| input.get(at).copied().unwrap_or(TokenId::END);
    let enter = |run: &Run<'_>, routine: RuleId, level: u8, marks: Vec<Option<Mark>>| -> Vec<_> {
        let callee = &program.routines[routine];
        let next = token_at(run.read);
        let needed_below = run.frames.last().map_or(0, |frame| {
            let rest = steps::symbols(&frame.branch.steps[frame.next..]);
            frame.needed_below + lookahead.shortest.length(&rest).unwrap_or(0)
        });
        let is_allowed = |branch: &&Branch| {
            let symbols = branch.symbols();
            let guard = &branch.guard;
            let is_nullable = lookahead.shortest.all_nullable(&symbols);
            (is_nullable || lookahead.first_of(&symbols).contains(next))
                && run.read + needed_below + lookahead.shortest.length(&symbols).unwrap_or(0) <= input.len()
                && !guard.unless.contains(next)
                && guard.allows_operator(level, run.closed)
        };
        let marks: FxHashMap<Var, Mark> =
            callee.params.iter().zip(marks).filter_map(|(&param, mark)| Some((param, mark?))).collect();
        callee
            .branches
            .iter()
            .rev()
            .filter(is_allowed)
            .map(|branch| Frame { branch, next: 0, level, needed_below, marks: marks.clone() })
            .collect()
    };
    let start = Run::default();
    let mut open: Vec<Run<'_>> = enter(&start, entry, 0, Vec::new())
        .into_iter()
        .map(|frame| Run { frames: vec![frame], ..Run::default() })
        .collect();
    let mut trees = Vec::new();
    while budget.try_spend(1).is_ok() {
        let mut run = open.pop()?;
        let here = (run.read, run.nodes.len());
        let Some(frame) = run.frames.last_mut() else {
            trees.extend((run.read == input.len()).then_some(run.nodes));
            let [first, second] = trees.as_slice() else { continue };
            return Some([Tree::new(first, input)?, Tree::new(second, input)?]);
        };
        let Some(step) = frame.branch.steps.get(frame.next) else {
            run.frames.pop();
            open.push(run);
            continue;
        };
        frame.next += 1;
        let marks: Vec<Option<Mark>> = step.args.iter().map(|arg| frame.marks.get(arg).copied()).collect();
        match (step.op, marks.as_slice()) {
            (Op::Match(token), _) if token != token_at(run.read) => continue,
            (Op::Match(_), _) => (run.read, run.closed) = (run.read + 1, 0),
            (Op::Call(call), _) => {
                let level = call.level.unwrap_or(frame.level);
                // Where levels let the operand take the next operator, the loop that it returns to may not.
                if step.op.is_resume()
                    && frame.was_left_to_operand(program, lookahead, token_at(run.read), run.closed)
                {
                    continue;
                }
                for frame in enter(&run, call.routine, level, marks) {
                    let mut inner = run.clone();
                    inner.frames.push(frame);
                    budget.spend(inner.frames.len());
                    open.push(inner);
                }
                continue;
            }
            (Op::Close(level), _) => run.closed |= 1 << level,
            (Op::Start | Op::End, _) => _ = frame.marks.insert(step.out, here),
            (Op::Shift(nodes), &[Some(mark)]) => {
                _ = frame.marks.insert(step.out, (mark.0, mark.1 + usize::from(nodes)))
            }
            (Op::Node(rule, index), &[Some(start), Some(end)]) => {
                run.nodes.push(((rule, index), start.0..end.0, start.1))
            }
            _ => {}
        }
        open.push(run);
    }
    None
}

impl Frame<'_> {
    /// At a call that resumes an operator loop: whether `token` starts an operator that the operand could hold.
    fn was_left_to_operand(
        &self,
        program: &Program,
        lookahead: &Lookahead,
        token: TokenId,
        closed: u64,
    ) -> bool {
        let mut calls = self.branch.steps[..self.next]
            .iter()
            .rev()
            .filter_map(|step| if let Op::Call(call) = step.op { Some(call) } else { None });
        let (Some(resume), Some(operand)) = (calls.next(), calls.next()) else { return false };
        program.routines[resume.routine].branches.iter().any(|operator| {
            operator.guard.level >= operand.level
                && operator.guard.nonassoc.is_none_or(|level| closed >> level & 1 == 0)
                && lookahead.first_of(&operator.symbols()).contains(token)
        })
    }
}
