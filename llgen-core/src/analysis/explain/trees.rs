//! Proves an ambiguity: runs the program on a short input, trying every branch that its guards allow.

use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{Branch, Op, Program, Var};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::work;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The tokens read, and the nodes finished.
type Mark = (usize, usize);

/// The rule and its alternative, its tokens, and its first descendant.
type Node = ((RuleId, usize), Range<usize>, usize);

#[derive(Clone)]
struct Frame<'a> {
    branch: &'a Branch,
    next: usize,
    level: u8,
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
    grammar: &Grammar,
    program: &Program,
    lookahead: &Lookahead,
    entry: RuleId,
    input: &[TokenId],
) -> Option<[String; 2]> {
    let token_at = |at: usize| input.get(at).copied().unwrap_or(TokenId::END);
    let enter = |run: &Run<'_>, routine: RuleId, level: u8, marks: Vec<Option<Mark>>| -> Vec<_> {
        let callee = &program.routines[routine];
        let next = token_at(run.read);
        let is_allowed = |branch: &&Branch| {
            let symbols = branch.symbols();
            let guard = &branch.guard;
            let is_nullable = lookahead.shortest.all_nullable(&symbols);
            (is_nullable || lookahead.first_of(&symbols).contains(next))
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
            .map(|branch| Frame { branch, next: 0, level, marks: marks.clone() })
            .collect()
    };
    let start = Run::default();
    let mut open: Vec<Run<'_>> = enter(&start, entry, 0, Vec::new())
        .into_iter()
        .map(|frame| Run { frames: vec![frame], ..Run::default() })
        .collect();
    let mut trees = Vec::new();
    for _ in 0..work::TWO_TREES {
        let mut run = open.pop()?;
        let here = (run.read, run.nodes.len());
        let Some(frame) = run.frames.last_mut() else {
            trees.extend((run.read == input.len()).then_some(run.nodes));
            let [first, second] = trees.as_slice() else { continue };
            let shown = |numbered: bool| [first, second].map(|nodes| show(grammar, nodes, input, numbered));
            return Some(shown(first != second && shown(false)[0] == shown(false)[1]));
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
                    open.push(Run { frames: [run.frames.clone(), vec![frame]].concat(), ..run.clone() });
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

/// `expr[expr[NUM] "+" expr[NUM]]`
fn show(grammar: &Grammar, nodes: &[Node], input: &[TokenId], numbered: bool) -> String {
    let mut finished: Vec<(usize, Range<usize>, String)> = Vec::new();
    for (index, ((rule, alternative), tokens, first)) in nodes.iter().enumerate() {
        let children = finished.split_off(finished.partition_point(|child| child.0 < *first));
        let mut parts = Vec::new();
        let mut at = tokens.start;
        let leaves = |range: Range<usize>| input[range].iter().map(|&token| grammar.tokens[token].spelling());
        for (_, inner, text) in children {
            parts.extend(leaves(at..inner.start).chain([text]));
            at = inner.end;
        }
        parts.extend(leaves(at..tokens.end));
        let number = if numbered { format!("(alternative {})", alternative + 1) } else { String::new() };
        finished.push((
            index,
            tokens.clone(),
            format!("{}{number}[{}]", grammar.rules[*rule].name, parts.join(" ")),
        ));
    }
    finished.pop().map(|(.., text)| text).unwrap_or_default()
}
