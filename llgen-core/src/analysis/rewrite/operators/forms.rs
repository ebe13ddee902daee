//! Tells operands from prefix, infix and postfix operators, and checks that each has the right attribute.

use crate::analysis::steps::{Branch, Program, RoutineKind};
use crate::front::grammar::{Associativity, Operator};
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report};

/// The most forms that options and groups at the edges of one operator may give it.
const FORMS: usize = 64;

/// An alternative of a rule with operators, and whether it starts and ends with that rule.
pub struct Form {
    pub branch: Branch,
    pub operator: Option<Operator>,
    pub has_left: bool,
    pub has_right: bool,
}

/// The forms of one alternative: `e ".." e?` is an infix and a postfix operator.
pub fn classify(
    program: &mut Program,
    id: RuleId,
    branch: Branch,
    operator: Option<Operator>,
    name: &str,
    report: &mut Report,
) -> Vec<Form> {
    let span = branch.origin.span;
    let mut open = vec![branch];
    let mut forms = Vec::new();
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
                open.extend(program.substitute_with_origins(&branch, at).into_iter().rev());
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
    // Drop an operator without a level: it was reported above, and would be again as left recursion.
    forms.retain(|form| operator.is_some() || !form.has_left);
    forms
}

/// Whether `helper` is an option or a group that can start, or else end, with `rule`.
fn has_at_edge(program: &Program, helper: RuleId, rule: RuleId, at_start: bool) -> bool {
    let routine = &program.routines[helper];
    routine.kind == RoutineKind::Helper
        && routine.params.is_empty()
        && routine.branches.iter().all(|branch| !branch.guard.settles_conflicts())
        && routine.branches.iter().any(|branch| has_operand_at(program, branch, rule, at_start))
}

/// Whether the branch can start or end with `rule`.
pub fn has_operand(program: &Program, branch: &Branch, rule: RuleId) -> bool {
    has_operand_at(program, branch, rule, true) || has_operand_at(program, branch, rule, false)
}

fn has_operand_at(program: &Program, branch: &Branch, rule: RuleId, at_start: bool) -> bool {
    let edge = if at_start { branch.head() } else { branch.last() };
    let callee = edge.and_then(|at| branch.steps[at].op.callee());
    callee.is_some_and(|callee| callee == rule || has_at_edge(program, callee, rule, at_start))
}
