//! Ranks the levels of one rule, and builds its operand routine and its operator loop.

use super::forms::Form;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::rewrite::left_recursion::without_left_corner;
use crate::analysis::steps::{self, Branch, Call, CallRole, Op, Origin, Program, RoutineKind, Var};
use crate::front::grammar::{Associativity, Operator, TypeId};
use crate::support::bnf::{RuleId, TokenSet};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;

/// The user's levels, as dense ranks among those that have an infix or postfix operator.
pub struct Levels {
    ranked: Vec<u32>,
    associativity: FxHashMap<u32, Operator>,
    nonassoc: FxHashMap<u32, u8>,
}

impl Levels {
    pub fn new(forms: &[Form], program: &mut Program, report: &mut Report) -> Self {
        let operators = || forms.iter().filter_map(|form| Some((form, form.operator?)));
        let ranked = operators().filter(|(form, _)| form.has_left).map(|(_, operator)| operator.level);
        let mut levels = Self {
            ranked: sorted_unique(ranked),
            associativity: FxHashMap::default(),
            nonassoc: FxHashMap::default(),
        };
        let clash = |operator: Operator, other: Operator, what: &str| {
            Problem::new(Code::Operator, operator.span, format!("level {} has {what}", operator.level))
                .also(other.span, "")
                .help("nothing says which of the two goes first: give them different levels")
        };
        for (_, operator) in operators().filter(|(_, operator)| operator.associativity.is_some()) {
            let first = *levels.associativity.entry(operator.level).or_insert(operator);
            if first.associativity != operator.associativity {
                report.add(clash(operator, first, "two associativities"));
            }
            if first.associativity == Some(Associativity::None) && !levels.nonassoc.contains_key(&first.level)
            {
                if usize::from(program.nonassoc_levels) == limits::NONASSOC_LEVELS {
                    report.add(Problem::limit(first.span, limits::NONASSOC_LEVELS, "non-associative levels"));
                    continue;
                }
                levels.nonassoc.insert(first.level, program.nonassoc_levels);
                program.nonassoc_levels += 1;
            }
        }
        let postfix: FxHashMap<u32, Operator> =
            operators().filter(|(form, _)| form.has_left).map(|(_, each)| (each.level, each)).collect();
        for (_, prefix) in operators().filter(|(form, each)| {
            !form.has_left && form.has_right && !levels.associativity.contains_key(&each.level)
        }) {
            if let Some(&postfix) = postfix.get(&prefix.level) {
                report.add(clash(postfix, prefix, "a prefix and a postfix operator"));
            }
        }
        if levels.ranked.len() > limits::LEVELS
            && let Some((_, any)) = operators().next()
        {
            report.add(Problem::limit(any.span, limits::LEVELS, "levels in one rule"));
            levels.ranked.truncate(limits::LEVELS);
        }
        levels
    }

    fn rank(&self, operator: Operator) -> u8 {
        self.ranked.partition_point(|&level| level < operator.level) as u8
    }

    /// The lowest rank that the right operand may hold.
    fn operand_rank(&self, operator: Operator) -> u8 {
        let is_right = self
            .associativity
            .get(&operator.level)
            .is_some_and(|first| first.associativity == Some(Associativity::Right));
        self.ranked.partition_point(|&level| level < operator.level || level == operator.level && !is_right)
            as u8
    }

    pub fn build(
        &self,
        program: &mut Program,
        id: RuleId,
        forms: Vec<Form>,
        lookahead: &Lookahead,
        end: Origin,
    ) {
        let ty = program.routines[id].result;
        let (tail, params) = program.helper(id, &[TypeId::POSITION, ty], ty);
        program.routines[tail].kind = RoutineKind::Operators(self.ranked.len() as u8);
        let starters: Vec<(TokenSet, u8)> = (forms.iter().filter(|form| form.has_left))
            .filter_map(|form| {
                Some((lookahead.first_of(&form.branch.symbols()[1..]), self.rank(form.operator?)))
            })
            .collect();

        for Form { mut branch, operator, has_left, has_right } in forms {
            let start: Var = if has_left { params[0] } else { branch.steps[0].out };
            if has_left {
                branch = without_left_corner(branch, params[0], params[1]);
            }
            let mut role = Some(CallRole::Plain);
            if let Some(operator) = operator {
                bound_inner_operands(program, id, &mut branch, &starters, lookahead);
                if has_right && let Some(last) = branch.last() {
                    let level = self.operand_rank(operator);
                    branch.steps[last].op =
                        Op::Call(Call { routine: id, level: Some(level), role: CallRole::Plain });
                    // An operand that may hold every operator leaves none for the loop.
                    role = (level > 0).then_some(CallRole::Resume);
                }
                if has_left {
                    branch.guard.level = Some(self.rank(operator));
                    branch.guard.nonassoc = self
                        .nonassoc
                        .get(&operator.level)
                        .copied()
                        .filter(|_| operator.associativity.is_some());
                    if let Some(level) = branch.guard.nonassoc {
                        program.append(&mut branch.steps, Op::Close(level), Vec::new(), TypeId::UNIT);
                    }
                }
            }
            if let Some(role) = role.filter(|_| !self.ranked.is_empty()) {
                let call = Op::Call(Call { routine: tail, level: None, role });
                branch.result = program.append(&mut branch.steps, call, vec![start, branch.result], ty);
            }
            program.routines[if has_left { tail } else { id }].branches.push(branch);
        }
        program.routines[tail].branches.push(Branch::new(Vec::new(), params[1], end));
    }
}

/// Limits an inner operand to tighter operators if an operator's token follows it, as in `x between a and b`.
fn bound_inner_operands(
    program: &mut Program,
    id: RuleId,
    branch: &mut Branch,
    starters: &[(TokenSet, u8)],
    lookahead: &Lookahead,
) {
    let mut follows: FxHashMap<RuleId, TokenSet> = FxHashMap::default();
    let mut bound = |program: &Program,
                     branch: &mut Branch,
                     follow: &TokenSet,
                     open: &mut Vec<(RuleId, TokenSet)>| {
        for at in 0..branch.steps.len() {
            let Some(callee) = branch.steps[at].op.callee() else { continue };
            let rest = steps::symbols(&branch.steps[at + 1..]);
            let mut next = lookahead.first_of(&rest);
            if lookahead.shortest.all_nullable(&rest) {
                next.add_all(follow);
            }
            if callee == id {
                if let Some(rank) =
                    starters.iter().filter(|(tokens, _)| tokens.overlaps(&next)).map(|&(_, rank)| rank).max()
                {
                    branch.steps[at].op =
                        Op::Call(Call { routine: id, level: Some(rank + 1), role: CallRole::Bounded });
                }
            } else if program.routines[callee].kind == RoutineKind::Helper {
                let before = follows.get(&callee).cloned();
                let known = follows.entry(callee).or_default();
                known.add_all(&next);
                open.extend((before.as_ref() != Some(known)).then(|| (callee, known.clone())));
            }
        }
    };
    let mut open = Vec::new();
    bound(program, branch, &TokenSet::default(), &mut open);
    while let Some((helper, follow)) = open.pop() {
        let mut branches = std::mem::take(&mut program.routines[helper].branches);
        branches.iter_mut().for_each(|branch| bound(program, branch, &follow, &mut open));
        program.routines[helper].branches = branches;
    }
}
