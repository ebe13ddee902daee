//! The grammar as written, to steps. Every value is built here; the plan drops those that nothing uses.

use super::{Branch, Choice, Guard, Op, Origin, Program, Routine, RoutineKind, Step, Var};
use crate::front::grammar::{Alternative, Count, Element, ElementKind, Grammar, Repeat, TypeId};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::source::Span;

pub fn lower(grammar: &Grammar) -> Program {
    let mut program = Program { entries: grammar.entries.clone(), ..Program::default() };
    for (owner, rule) in grammar.rules.entries() {
        program.routines.push(Routine {
            owner,
            original: owner,
            kind: RoutineKind::Rule,
            params: Vec::new(),
            result: rule.ty,
            branches: Vec::new(),
        });
    }
    for (owner, rule) in grammar.rules.entries() {
        let mut lowering = Lowering { grammar, program: &mut program, owner };
        let branches = rule
            .alternatives
            .iter()
            .enumerate()
            .map(|(index, each)| lowering.alternative(each, index))
            .collect();
        program.routines[owner].branches = branches;
    }
    program
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    program: &'a mut Program,
    owner: RuleId,
}

impl Lowering<'_> {
    fn alternative(&mut self, alternative: &Alternative, index: usize) -> Branch {
        let ty = self.grammar.rules[self.owner].ty;
        let mut steps = Vec::new();
        let (values, start, end) = self.between(&mut steps, |this, steps| this.elements(alternative, steps));
        let result = if let Some(id) = alternative.action {
            let action = &self.grammar.actions[id];
            let labelled =
                alternative.elements.iter().zip(values).filter(|(element, _)| element.label.is_some());
            let mut args: Vec<Var> = labelled.map(|(_, value)| value).collect();
            if action.uses_span || action.can_fail {
                args.extend([start, end]);
            }
            self.program.append(&mut steps, Op::Action(id), args, ty)
        } else if ty == TypeId::UNIT {
            self.program.append(&mut steps, Op::Tuple, Vec::new(), ty)
        } else {
            self.kept_value(alternative, &values, ty, Some((self.owner, index)), &mut steps)
        };
        self.program.append(&mut steps, Op::Node(self.owner, index), vec![start, end], TypeId::UNIT);
        guarded(alternative, steps, result)
    }

    /// What `inner` gives, and the positions before and after its steps.
    fn between<T>(
        &mut self,
        steps: &mut Vec<Step>,
        inner: impl FnOnce(&mut Self, &mut Vec<Step>) -> T,
    ) -> (T, Var, Var) {
        let start = self.program.append(steps, Op::Start, Vec::new(), TypeId::POSITION);
        let value = inner(self, steps);
        (value, start, self.program.append(steps, Op::End, Vec::new(), TypeId::POSITION))
    }

    fn elements(&mut self, alternative: &Alternative, steps: &mut Vec<Step>) -> Vec<Var> {
        let values = alternative.elements.iter().map(|element| self.element(element, steps)).collect();
        self.end_of_tried(alternative.tried, steps);
        values
    }

    fn end_of_tried(&mut self, tried: Option<Span>, steps: &mut Vec<Step>) {
        steps.extend(tried.map(|_| self.program.step(Op::EndOfTried, Vec::new(), TypeId::UNIT)));
    }

    fn kept_value(
        &mut self,
        alternative: &Alternative,
        values: &[Var],
        ty: TypeId,
        blame: Option<(RuleId, usize)>,
        steps: &mut Vec<Step>,
    ) -> Var {
        let kept: Vec<Var> = alternative.kept().into_iter().map(|at| values[at]).collect();
        let value = if let [only] = kept[..] {
            only
        } else {
            self.program.append(steps, Op::Tuple, kept, alternative.ty)
        };
        if alternative.ty == ty {
            value
        } else {
            self.program.append(steps, Op::Convert(blame), vec![value], ty)
        }
    }

    fn element(&mut self, element: &Element, steps: &mut Vec<Step>) -> Var {
        let ty = element.ty;
        match &element.kind {
            ElementKind::Token(token) => self.token(*token, false, steps),
            ElementKind::Literal(tokens) => {
                let branches = tokens.iter().map(|&token| {
                    let mut steps = Vec::new();
                    let text = self.token(token, true, &mut steps);
                    Branch::new(steps, text, Origin { span: element.span, choice: Choice::Alternative })
                });
                let branches = branches.collect();
                self.choose(branches, ty, steps)
            }
            ElementKind::AnyBut { tokens, .. } => {
                let branches = tokens.iter().map(|&token| {
                    let mut steps = Vec::new();
                    let lexeme =
                        self.program.append(&mut steps, Op::Match(token), Vec::new(), TypeId::LEXEME);
                    let text = self.program.append(&mut steps, Op::Text, vec![lexeme], ty);
                    Branch::new(steps, text, Origin { span: element.span, choice: Choice::Alternative })
                });
                let branches = branches.collect();
                self.choose(branches, ty, steps)
            }
            ElementKind::Comments(id) => {
                let start = self.program.append(steps, Op::Start, Vec::new(), TypeId::POSITION);
                self.program.append(steps, Op::Comments(*id), vec![start], ty)
            }
            ElementKind::Rule(rule) => self.program.append(steps, Op::call(*rule), Vec::new(), ty),
            ElementKind::Empty => self.program.append(steps, Op::Tuple, Vec::new(), ty),
            ElementKind::Group(_) => {
                let branches = self.branches(element);
                self.choose(branches, ty, steps)
            }
            ElementKind::Repeat(repeat) if repeat.count == Count::Optional => {
                self.option(repeat, element, steps)
            }
            ElementKind::Repeat(repeat) if repeat.tried.is_some() => {
                self.tried_repetition(repeat, element, steps)
            }
            ElementKind::Repeat(repeat) => self.repetition(repeat, element, steps),
            ElementKind::Text(inner) => {
                let (_, start, end) = self.between(steps, |this, steps| this.element(inner, steps));
                self.program.append(steps, Op::Slice, vec![start, end], ty)
            }
            ElementKind::Spanned(inner) => {
                let (value, start, end) = self.between(steps, |this, steps| this.element(inner, steps));
                self.program.append(steps, Op::Spanned, vec![value, start, end], ty)
            }
        }
    }

    fn token(&mut self, id: TokenId, as_text: bool, steps: &mut Vec<Step>) -> Var {
        let token = &self.grammar.tokens[id];
        let lexeme = self.program.append(steps, Op::Match(id), Vec::new(), TypeId::LEXEME);
        if self.grammar.is_layout(id) {
            return self.program.append(steps, Op::Tuple, Vec::new(), TypeId::UNIT);
        }
        let value = token
            .action
            .as_ref()
            .map(|_| self.program.append(steps, Op::TokenAction(id), vec![lexeme], token.ty));
        value
            .filter(|_| !as_text)
            .unwrap_or_else(|| self.program.append(steps, Op::Text, vec![lexeme], TypeId::TEXT))
    }

    /// A group's alternatives, or else the element as the only one.
    fn branches(&mut self, element: &Element) -> Vec<Branch> {
        let ElementKind::Group(alternatives) = &element.kind else {
            let mut steps = Vec::new();
            let value = self.element(element, &mut steps);
            return vec![Branch::new(
                steps,
                value,
                Origin { span: element.span, choice: Choice::Alternative },
            )];
        };
        let branches = alternatives.iter().map(|alternative| {
            let mut steps = Vec::new();
            let values = self.elements(alternative, &mut steps);
            let value = self.kept_value(alternative, &values, element.ty, None, &mut steps);
            guarded(alternative, steps, value)
        });
        branches.collect()
    }

    fn choose(&mut self, mut branches: Vec<Branch>, ty: TypeId, steps: &mut Vec<Step>) -> Var {
        if let [
            Branch {
                guard: Guard { predicate: None, tried: None, .. },
                prefer: None,
                steps: only,
                result,
                ..
            },
        ] = &mut branches[..]
        {
            steps.append(only);
            return *result;
        }
        let (helper, _) = self.program.helper(self.owner, &[], ty);
        self.program.routines[helper].branches = branches;
        self.program.append(steps, Op::call(helper), Vec::new(), ty)
    }

    /// The branches for taking one item of an option or loop. If the item is a group, each of its alternatives becomes
    /// a branch, so that their predicates also help to decide whether to take the item at all.
    fn item_branches(&mut self, repeat: &Repeat, choice: Choice) -> Vec<Branch> {
        if repeat.tried.is_some() {
            let item = self.item_routine(repeat);
            return vec![self.scanned_item(
                Vec::new(),
                item,
                repeat,
                Origin { span: repeat.item.span, choice },
            )];
        }
        let mut branches = self.branches(&repeat.item);
        let is_alone = branches.len() == 1;
        for branch in &mut branches {
            branch.prefer = branch.prefer.or(repeat.prefer);
            branch.origin.choice = if is_alone { choice } else { Choice::Alternative };
        }
        branches
    }

    /// Under `#[try]` the item gets a routine of its own. The scan decides only whether to take the item, and must not
    /// hide a conflict between the item's alternatives.
    fn item_routine(&mut self, repeat: &Repeat) -> RuleId {
        let (item, _) = self.program.helper(self.owner, &[], repeat.item.ty);
        self.program.routines[item].branches = self.branches(&repeat.item);
        item
    }

    /// The branch that `#[try]` scans: `steps`, and then one item.
    fn scanned_item(
        &mut self,
        mut steps: Vec<Step>,
        item: RuleId,
        repeat: &Repeat,
        origin: Origin,
    ) -> Branch {
        let value = self.program.append(&mut steps, Op::call(item), Vec::new(), repeat.item.ty);
        self.end_of_tried(repeat.tried, &mut steps);
        Branch {
            guard: Guard { tried: repeat.tried, ..Guard::default() },
            ..Branch::new(steps, value, origin)
        }
    }

    /// `first = item more` and `more = separator item more | ()`, so that a scan covers exactly one item.
    fn tried_repetition(&mut self, repeat: &Repeat, element: &Element, steps: &mut Vec<Step>) -> Var {
        let ty = element.ty;
        let item = self.item_routine(repeat);
        let origin = |choice: Choice| Origin { span: element.span, choice };
        let (more, params) = self.program.helper(self.owner, &[ty], ty);
        let go_on = |program: &mut Program, branch: &mut Branch, list: Var| {
            let longer = program.append(&mut branch.steps, Op::Push, vec![list, branch.result], ty);
            branch.result = program.append(&mut branch.steps, Op::call(more), vec![longer], ty);
        };

        let mut separator = Vec::new();
        repeat.separator.iter().for_each(|element| _ = self.element(element, &mut separator));
        let mut again = self.scanned_item(separator, item, repeat, origin(Choice::Repeat));
        go_on(self.program, &mut again, params[0]);
        let stop = Branch::new(Vec::new(), params[0], origin(Choice::StopRepeating));
        self.program.routines[more].branches = vec![again, stop];

        let mut first = self.scanned_item(Vec::new(), item, repeat, origin(Choice::TakeOption));
        if repeat.count == Count::AtLeastOne {
            // The first item is required, so there is nothing to scan for.
            first.guard = Guard::default();
            first.steps.pop();
        }
        let list = self.program.append(&mut first.steps, Op::NewList, Vec::new(), ty);
        go_on(self.program, &mut first, list);
        let mut branches = vec![first];
        branches.extend(
            (repeat.count == Count::Any).then(|| self.constant(Op::NewList, element, Choice::SkipOption)),
        );
        self.choose(branches, ty, steps)
    }

    fn option(&mut self, repeat: &Repeat, element: &Element, steps: &mut Vec<Step>) -> Var {
        let mut branches = self.item_branches(repeat, Choice::TakeOption);
        for branch in &mut branches {
            branch.result = self.program.append(&mut branch.steps, Op::Some, vec![branch.result], element.ty);
        }
        branches.push(self.constant(Op::None, element, Choice::SkipOption));
        self.choose(branches, element.ty, steps)
    }

    fn constant(&mut self, op: Op, element: &Element, choice: Choice) -> Branch {
        let step = self.program.step(op, Vec::new(), element.ty);
        Branch::new(vec![step.clone()], step.out, Origin { span: element.span, choice })
    }

    /// `x*` becomes one routine. The other repetitions become `items = x more` and `more = separator items | ()`, so
    /// that `x` is not duplicated.
    fn repetition(&mut self, repeat: &Repeat, element: &Element, steps: &mut Vec<Step>) -> Var {
        let (ty, span) = (element.ty, element.span);
        let is_one_loop = repeat.count == Count::Any && repeat.separator.is_none();
        let (items, items_params) = self.program.helper(self.owner, &[ty], ty);
        let (more, more_params) = if is_one_loop {
            (items, items_params.clone())
        } else {
            self.program.helper(self.owner, &[ty], ty)
        };

        let mut branches = if is_one_loop {
            self.item_branches(repeat, Choice::Repeat)
        } else {
            self.branches(&repeat.item)
        };
        for branch in &mut branches {
            let longer =
                self.program.append(&mut branch.steps, Op::Push, vec![items_params[0], branch.result], ty);
            branch.result = self.program.append(&mut branch.steps, Op::call(more), vec![longer], ty);
        }
        self.program.routines[items].branches = branches;
        if !is_one_loop {
            let mut again = Vec::new();
            repeat.separator.iter().for_each(|separator| _ = self.element(separator, &mut again));
            let result = self.program.append(&mut again, Op::call(items), more_params.clone(), ty);
            let again = Branch::new(again, result, Origin { span, choice: Choice::Repeat });
            self.program.routines[more].branches.push(Branch { prefer: repeat.prefer, ..again });
        }
        let stop = Branch::new(Vec::new(), more_params[0], Origin { span, choice: Choice::StopRepeating });
        self.program.routines[more].branches.push(stop);

        let mut first = self.constant(Op::NewList, element, Choice::TakeOption);
        first.result = self.program.append(&mut first.steps, Op::call(items), vec![first.result], ty);
        let branches = match repeat.count == Count::Any && !is_one_loop {
            true => vec![
                Branch { prefer: repeat.prefer, ..first },
                self.constant(Op::NewList, element, Choice::SkipOption),
            ],
            false => vec![first],
        };
        self.choose(branches, ty, steps)
    }
}

fn guarded(alternative: &Alternative, steps: Vec<Step>, result: Var) -> Branch {
    let origin = Origin { span: alternative.span, choice: Choice::Alternative };
    let guard = Guard { predicate: alternative.predicate, tried: alternative.tried, ..Guard::default() };
    Branch { guard, steps, result, origin, prefer: alternative.prefer }
}
