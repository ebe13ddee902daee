//! Operators with levels to precedence climbing.
//!
//! The rule keeps its operands and prefix operators, each followed by a loop of the infix and postfix ones.
//! Both take the lowest level that may come, and a right operand is a call with a higher one.

use super::left_recursion::without_left_corner;
use super::{Change, Changes, Settings};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{self, Branch, Call, CallRole, Choice, Op, Origin, Program, RoutineKind, Var};
use crate::front::grammar::{Associativity, Grammar, Operator, TypeId};
use crate::support::bnf::{RuleId, TokenSet};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use std::collections::{BTreeMap, BTreeSet};

/// The most forms that options and groups at the edges of one operator may give it.
const FORMS: usize = 64;

/// An alternative of a rule with operators.
struct Form {
    branch: Branch,
    operator: Option<Operator>,
    has_left: bool,
    has_right: bool,
}

pub fn compile(
    grammar: &Grammar,
    program: &mut Program,
    settings: Settings,
    changes: &mut Changes,
    report: &mut Report,
) {
    let mut first_sets: Option<Lookahead> = None;
    for (id, rule) in grammar.rules.entries() {
        let Some(first) = rule.alternatives.iter().find_map(|each| each.operator) else { continue };
        // An unproductive rule has been replaced by a stand-in.
        if program.routines[id].branches[0].steps[0].op != Op::Start {
            continue;
        }
        if settings.as_written {
            report.add(
                Problem::new(
                    Code::Unsupported,
                    first.span,
                    "operator levels need rewriting, which `as_written` turns off",
                )
                .help("drop `as_written`, or write a rule for each level"),
            );
        }
        let lookahead = first_sets.get_or_insert_with(|| Lookahead::new(program));
        let written = std::mem::take(&mut program.routines[id].branches).into_iter().zip(&rule.alternatives);
        let mut forms = Vec::new();
        for (branch, alternative) in written {
            forms.extend(classify(program, id, branch, alternative.operator, &rule.name, report));
        }
        let levels = Levels::new(&forms, program, report);
        levels.build(program, id, forms, lookahead, Origin { span: rule.span, choice: Choice::EndRule });
        changes.insert((id, Change::Operators));
    }
}

/// The forms of one alternative: `e ".." e?` is an infix and a postfix operator.
fn classify(
    program: &mut Program,
    id: RuleId,
    branch: Branch,
    operator: Option<Operator>,
    name: &str,
    report: &mut Report,
) -> Vec<Form> {
    let span = branch.origin.span;
    let (mut open, mut forms) = (vec![branch], Vec::new());
    while let Some(branch) = open.pop() {
        let edges = [branch.head(), branch.last()];
        let hides_operand = |&(edge, at): &(usize, usize)| {
            branch.steps[at]
                .op
                .callee()
                .is_some_and(|helper| helper != id && has_at_edge(program, helper, id, edge == 0))
        };
        match edges.into_iter().flatten().enumerate().find(hides_operand) {
            Some((_, at)) if operator.is_some() && forms.len() + open.len() < FORMS => {
                let choices: Vec<Origin> = branch.steps[at]
                    .op
                    .callee()
                    .iter()
                    .flat_map(|&helper| &program.routines[helper].branches)
                    .map(|each| each.origin)
                    .collect();
                open.extend(
                    program
                        .substitute(&branch, at)
                        .into_iter()
                        .zip(choices)
                        .map(|(form, origin)| Branch { origin, ..form })
                        .rev(),
                );
            }
            _ => {
                let [has_left, has_right] =
                    edges.map(|at| at.is_some_and(|at| branch.steps[at].op.callee() == Some(id)));
                forms.push(Form { branch, operator, has_left, has_right: has_right && edges[0] != edges[1] });
            }
        }
    }
    let problem = |span, message: &str| Problem::new(Code::Operator, span, message);
    match operator {
        None if forms[0].has_left => {
            report.add(problem(span, "this operator has no level, though others in the rule have").help(
                "give it `#[left(N)]`, `#[right(N)]` or `#[nonassoc(N)]`, or `#[prec(N)]` if it is postfix",
            ))
        }
        Some(operator) if forms.iter().all(|form| !form.has_left && !form.has_right) => report.add(
            problem(operator.span, "this alternative is not an operator")
                .also(span, format!("it neither starts nor ends with `{name}`"))
                .help("drop the attribute, or write the operator's operands in this alternative"),
        ),
        Some(operator)
            if operator.associativity.is_none()
                && forms.iter().any(|form| form.has_left && form.has_right) =>
        {
            report.add(problem(operator.span, "an infix operator needs an associativity").help(format!(
                "write `#[left({0})]`, `#[right({0})]` or `#[nonassoc({0})]`",
                operator.level
            )));
        }
        Some(operator)
            if operator.associativity == Some(Associativity::None)
                && forms.iter().all(|form| !form.has_left) =>
        {
            let problem = problem(operator.span, "a prefix operator cannot be non-associative");
            report.add(problem.help(format!("write `#[prec({})]`", operator.level)));
        }
        _ => {}
    }
    // What has been reported is left out, so that it causes no more reports.
    forms.retain(|form| operator.is_some() || !form.has_left);
    forms
}

/// Whether `helper` is an option or a group that can start, or else end, with `rule`.
fn has_at_edge(program: &Program, helper: RuleId, rule: RuleId, at_start: bool) -> bool {
    let routine = &program.routines[helper];
    let at_edge = |branch: &Branch| {
        let callee =
            if at_start { branch.head() } else { branch.last() }.and_then(|at| branch.steps[at].op.callee());
        callee.is_some_and(|callee| callee == rule || has_at_edge(program, callee, rule, at_start))
    };
    routine.kind == RoutineKind::Helper
        && routine.params.is_empty()
        && routine.branches.iter().all(|branch| branch.guard.predicate.is_none())
        && routine.branches.iter().any(at_edge)
}

/// The user's levels, as dense ranks among those that have an infix or postfix operator.
struct Levels {
    ranked: Vec<u32>,
    associativity: BTreeMap<u32, Operator>,
    nonassoc: BTreeMap<u32, u8>,
}

impl Levels {
    fn new(forms: &[Form], program: &mut Program, report: &mut Report) -> Self {
        let operators = || forms.iter().filter_map(|form| Some((form, form.operator?)));
        let ranked: BTreeSet<u32> =
            operators().filter(|(form, _)| form.has_left).map(|(_, operator)| operator.level).collect();
        let mut levels = Self {
            ranked: ranked.into_iter().collect(),
            associativity: BTreeMap::new(),
            nonassoc: BTreeMap::new(),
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
        let postfix: BTreeMap<u32, Operator> =
            operators().filter(|(form, _)| form.has_left).map(|(_, each)| (each.level, each)).collect();
        for (_, prefix) in operators().filter(|(form, each)| {
            !form.has_left && form.has_right && !levels.associativity.contains_key(&each.level)
        }) {
            if let Some(&postfix) = postfix.get(&prefix.level) {
                report.add(clash(postfix, prefix, "a prefix and a postfix operator"));
            }
        }
        if let (Some((_, any)), true) = (operators().next(), levels.ranked.len() > limits::LEVELS) {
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

    fn build(&self, program: &mut Program, id: RuleId, forms: Vec<Form>, lookahead: &Lookahead, end: Origin) {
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
                if let (Some(last), true) = (branch.last(), has_right) {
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
                    branch.steps.extend(
                        branch
                            .guard
                            .nonassoc
                            .map(|level| program.step(Op::Close(level), Vec::new(), TypeId::UNIT)),
                    );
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

/// An inner operand that an operator's token ends holds only tighter operators, in groups and lists too.
fn bound_inner_operands(
    program: &mut Program,
    id: RuleId,
    branch: &mut Branch,
    starters: &[(TokenSet, u8)],
    lookahead: &Lookahead,
) {
    let mut follows: BTreeMap<RuleId, TokenSet> = BTreeMap::new();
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
