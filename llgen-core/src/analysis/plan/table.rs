//! The plan as tables for the runtime's pushdown automaton.

use super::blocks::{self, Block, Piece};
use super::{Decision, Flow, Link, Plan, Probe, ProbeId, Test};
use crate::analysis::steps::{Branch, Op, RoutineKind, Var};
use crate::front::grammar::{ActionId, Grammar, PredicateId};
use crate::support::bnf::{RuleId, Symbol, TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::limits;
use llgen_runtime::__private::v1::{self as runtime, NONE, SAME_LEVEL, Step, Then, TokenShape, TreeOp, step};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// For `parse_*`, without what only recovery and trees need.
    Parse,
    /// Only what the scans of a descent parser need.
    Scan,
    /// For the lexer's follower, which looks at one token and runs no code. `Test::Scan` stands for taking both ways.
    Follow,
    Recover,
    /// Recovery and a tree, whose nodes this labels by rule and alternative.
    Tree(&'a dyn Fn(RuleId, usize) -> u16),
}

impl Purpose<'_> {
    fn recovers(self) -> bool {
        matches!(self, Self::Recover | Self::Tree(_))
    }
}

/// What an action number stands for.
pub enum Action {
    Block(Block),
    Predicate(PredicateId),
    /// The `#[recover]` action of a routine.
    Recover(RuleId, ActionId),
}

/// The tables of one parser share their actions.
#[derive(Default)]
pub struct Actions {
    pub all: Vec<Action>,
    numbers: FxHashMap<Key, u16>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Block { routine: RuleId, branch: usize, piece: usize },
    Predicate(PredicateId),
    Recover(RuleId),
}

impl Actions {
    /// Each predicate has its own number, which is how the runtime asks for it when it explains an error.
    pub fn with_predicates(grammar: &Grammar) -> Self {
        let mut actions = Self::default();
        grammar.predicates.ids().for_each(|id| _ = actions.number(Key::Predicate(id), Action::Predicate(id)));
        actions
    }

    fn number(&mut self, key: Key, action: Action) -> u16 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.all.push(action);
            (self.all.len() - 1) as u16
        })
    }
}

/// What the runtime's `detail` takes.
#[derive(Clone, Default)]
pub struct Detail {
    pub target: Option<u16>,
    pub ends: bool,
    pub is_omissible: bool,
    pub can_fail: bool,
    pub tree: Vec<TreeOp>,
}

#[derive(Default)]
pub struct Table {
    pub steps: Vec<Step>,
    pub details: Vec<Detail>,
    pub predictions: Vec<u16>,
    /// The first step of each probe.
    pub probes: IdVec<ProbeId, u16>,
}

impl Table {
    /// The first step of the grammar's entry number `entry`. Each has two, at the start of the table.
    pub fn start(entry: usize) -> u16 {
        2 * entry as u16
    }

    pub fn new(
        grammar: &Grammar,
        plan: &Plan,
        purpose: Purpose<'_>,
        actions: &mut Actions,
    ) -> Result<Self, Problem> {
        let tree = matches!(purpose, Purpose::Tree(_)).then(|| Flow::of_tree(&plan.program));
        let mut builder =
            Builder { grammar, plan, purpose, tree, actions, table: Self::default(), calls: Vec::new() };
        let is_for_scans = matches!(purpose, Purpose::Scan);
        for &entry in plan.program.entries.iter().filter(|_| !is_for_scans) {
            let target = builder.recovery(entry);
            builder.push_call(
                entry,
                step(NONE, NONE, Then::Call(0, 0)),
                Detail { target, ..Detail::default() },
            );
            builder.push(step(runtime::END, NONE, Then::Accept), Detail::default());
        }
        if !matches!(purpose, Purpose::Follow) {
            builder.table.probes = plan.probes.map(|probe| builder.probe(probe));
        }
        let scanned = plan.probes.iter().flat_map(|probe| &probe.ops).filter_map(|op| op.callee());
        let is_needed = is_for_scans.then(|| graph::reachable(&plan.program.calls(), scanned));
        let mut first_steps = FxHashMap::default();
        for &id in plan.choices.keys().filter(|&&id| is_needed.as_ref().is_none_or(|is_needed| is_needed[id]))
        {
            first_steps.insert(id, builder.routine(id));
            let span = grammar.rules[plan.program.routines[id].owner].span;
            if builder.table.steps.len() > limits::TABLE_STEPS {
                return Err(Problem::limit(span, limits::TABLE_STEPS, "steps in the parse table"));
            } else if builder.table.predictions.len() > limits::TABLE_CELLS {
                return Err(Problem::limit(span, limits::TABLE_CELLS, "cells in the parse table"));
            } else if purpose.recovers()
                && plan.shortest.length(&[Symbol::Rule(id)]) > Some(limits::SHORTEST_SENTENCE)
            {
                return Err(Problem::limit(
                    span,
                    limits::SHORTEST_SENTENCE,
                    "tokens in the shortest input of this rule",
                ));
            }
        }
        for (index, callee) in builder.calls {
            if let Then::Call(to, _) | Then::Nest(to, _) | Then::Jump(to, _) =
                &mut builder.table.steps[index].then
            {
                *to = first_steps[&callee];
            }
        }
        Ok(builder.table)
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    purpose: Purpose<'a>,
    tree: Option<Flow>,
    actions: &'a mut Actions,
    table: Table,
    /// The steps whose target is a routine's first step.
    calls: Vec<(usize, RuleId)>,
}

impl Builder<'_> {
    fn push(&mut self, step: Step, detail: Detail) -> u16 {
        self.table.steps.push(step);
        self.table.details.push(detail);
        (self.table.steps.len() - 1) as u16
    }

    fn push_call(&mut self, callee: RuleId, step: Step, detail: Detail) {
        self.calls.push((self.table.steps.len(), callee));
        self.push(step, detail);
    }

    fn control(&mut self, then: Then) -> u16 {
        self.push(step(NONE, NONE, then), Detail::default())
    }

    fn recovery(&mut self, id: RuleId) -> Option<u16> {
        let routine = &self.plan.program.routines[id];
        let is_wanted = routine.kind == RoutineKind::Rule && self.purpose.recovers();
        let action = self.grammar.rules[routine.owner].recover.filter(|_| is_wanted)?;
        Some(self.actions.number(Key::Recover(id), Action::Recover(id, action)))
    }

    /// Gives the probe's first step. It ends with a decision that returns if the next token can follow.
    fn probe(&mut self, probe: &Probe) -> u16 {
        if probe.is_fallback && self.purpose.recovers() {
            return NONE;
        }
        let first = self.table.steps.len() as u16;
        self.scan_steps(&probe.ops, Then::Next);
        // The steps above fall through into the decision, so reserve its place before adding the steps that it jumps
        // to.
        let decision = usize::from(self.control(Then::Next));
        let (fits, arms) = (self.control(Then::Return), [(probe.follow.clone(), Decision::Take(0))]);
        self.table.steps[decision].then =
            Then::Predict(self.row(&arms, &Decision::Fail(probe.note), &[fits]));
        first
    }

    /// Adds the steps for `ops`, without actions, ending with `end`. A token shares one step with the call after it.
    fn scan_steps(&mut self, mut ops: &[Op], end: Then) {
        loop {
            let mut token = NONE;
            if let [Op::Match(first), rest @ ..] = ops {
                (token, ops) = (first.0 as u16, rest);
            }
            let then = |then: Then| step(token, NONE, then);
            match *ops {
                [] if token == NONE && matches!(end, Then::Next) => return,
                [] => {
                    self.push(then(end), Detail::default());
                    return;
                }
                [Op::Call(call)] if matches!(end, Then::Return) => {
                    return self.push_call(
                        call.routine,
                        then(Then::Jump(0, call.level.unwrap_or(SAME_LEVEL))),
                        Detail::default(),
                    );
                }
                [Op::Call(call), ..] => {
                    self.push_call(
                        call.routine,
                        then(Then::Call(0, call.level.unwrap_or(SAME_LEVEL))),
                        Detail::default(),
                    );
                    ops = &ops[1..];
                }
                [Op::Close(level), ..] => {
                    self.push(then(Then::Close(level)), Detail::default());
                    ops = &ops[1..];
                }
                _ => _ = self.push(then(Then::Next), Detail::default()),
            }
        }
    }

    /// Gives the routine's first step.
    fn routine(&mut self, id: RuleId) -> u16 {
        let branches = (0..self.plan.program.routines[id].branches.len())
            .map(|index| self.branch(id, index))
            .collect::<Vec<_>>();
        let first = self.decision(&self.plan.choices[&id].decision, &branches);
        if let Some(Then::Predict(_)) = self.table.steps.get(usize::from(first)).map(|step| step.then) {
            self.table.details[usize::from(first)].target =
                self.plan.shortest.alternative(id).map(|index| branches[index]);
        }
        first
    }

    fn decision(&mut self, decision: &Decision, branches: &[u16]) -> u16 {
        match decision {
            Decision::Take(branch) => branches[*branch],
            Decision::Fail(note) => self.control(Then::Fail(note.0 as u16)),
            Decision::Predict { arms, otherwise } => {
                let row = self.row(arms, otherwise, branches);
                self.control(Then::Predict(row))
            }
            Decision::Peek { .. } | Decision::Scan { .. } if matches!(self.purpose, Purpose::Follow) => {
                let mut outcomes = Vec::new();
                decision.add_outcomes(&mut outcomes);
                let targets: Vec<u16> =
                    outcomes.into_iter().map(|each| self.decision(each, branches)).collect();
                let either = |first, second| self.control(Then::If(runtime::Test::Scan(NONE), first, second));
                targets.into_iter().reduce(either).unwrap_or(NONE)
            }
            Decision::Peek { ahead, note, arms, otherwise } => {
                let row = self.row(arms, otherwise, branches);
                self.control(Then::Peek(row, *ahead as u8, note.0 as u16))
            }
            Decision::Scan { probe, then, otherwise } => {
                let (then, first) = (self.decision(then, branches), self.table.probes[*probe]);
                let test = match self.plan.probes[*probe].is_fallback {
                    true if !matches!(self.purpose, Purpose::Parse) => return then,
                    true => runtime::Test::Fallback(first),
                    false => runtime::Test::Scan(first),
                };
                let otherwise = self.decision(otherwise, branches);
                self.control(Then::If(test, then, otherwise))
            }
            Decision::If { tests, branch, otherwise } => {
                let otherwise = self.decision(otherwise, branches);
                tests.iter().rev().fold(branches[*branch], |to, &test| {
                    let test = match test {
                        Test::Level(level) => runtime::Test::Level(level),
                        Test::Open(level) => runtime::Test::Open(level),
                        Test::Predicate(id) if matches!(self.purpose, Purpose::Follow) => {
                            // The follower tries tokens that are not in the input, which `peek` cannot see. So
                            // it takes both ways at a predicate that peeks.
                            let peeks = self.grammar.predicates[id].mentions("peek");
                            if peeks {
                                runtime::Test::Scan(NONE)
                            } else {
                                runtime::Test::Predicate(id.0 as u16)
                            }
                        }
                        Test::Predicate(id) => runtime::Test::Predicate(
                            self.actions.number(Key::Predicate(id), Action::Predicate(id)),
                        ),
                    };
                    self.control(Then::If(test, to, otherwise))
                })
            }
        }
    }

    fn row(&mut self, arms: &[(TokenSet, Decision)], otherwise: &Decision, branches: &[u16]) -> u16 {
        let mut row = vec![self.decision(otherwise, branches); self.grammar.tokens.len()];
        for (tokens, decision) in arms {
            let target = self.decision(decision, branches);
            tokens.iter().for_each(|token| row[token.0 as usize] = target);
        }
        self.table.predictions.extend(&row);
        (self.table.predictions.len() / row.len() - 1) as u16
    }

    /// Gives the branch's first step.
    fn branch(&mut self, routine: RuleId, index: usize) -> u16 {
        let (program, first) = (&self.plan.program, self.table.steps.len() as u16);
        let branch = &program.routines[routine].branches[index];
        if let Some((note, by_level)) = self.plan.note(routine, index)
            && !matches!(self.purpose, Purpose::Follow)
        {
            self.control(if by_level { Then::NoteLevel(note.0 as u16) } else { Then::Note(note.0 as u16) });
        }
        if let Purpose::Scan | Purpose::Follow = self.purpose {
            let ops: Vec<Op> = branch.steps.iter().map(|step| step.op).filter(|op| op.parses()).collect();
            self.scan_steps(&ops, Then::Return);
            return first;
        }
        let pieces = blocks::pieces(program, &self.plan.values, routine, branch);
        let mut tree: Vec<Vec<TreeOp>> = match (&self.tree, self.purpose) {
            (Some(flow), Purpose::Tree(label)) => blocks::pieces(program, flow, routine, branch)
                .iter()
                .map(|piece| tree_ops(&piece.block, label))
                .collect(),
            _ => vec![Vec::new(); pieces.len()],
        };
        // Most nodes start with a token, and opening them in its step saves one.
        if let [first, Piece { token: Some(_), .. }, ..] = pieces.as_slice()
            && first.token.is_none()
            && first.exit.is_none()
            && matches!(tree[0][..], [TreeOp::Start, TreeOp::Push(0)])
        {
            tree[0].clear();
            tree[1].insert(0, TreeOp::Open);
        }
        let is_idle =
            |at: usize| pieces[at].token.is_none() && pieces[at].block.is_empty() && tree[at].is_empty();
        let last = pieces.len() - 1;
        for (at, piece) in pieces.iter().enumerate() {
            let key = Key::Block { routine, branch: index, piece: at };
            let action = if piece.block.is_empty() {
                NONE
            } else {
                self.actions.number(key, Action::Block(piece.block.clone()))
            };
            let then = |then: Then| step(piece.token.map_or(NONE, |token| token.0 as u16), action, then);
            let mut detail = Detail {
                is_omissible: self.is_omissible(routine, branch, &pieces, at),
                can_fail: piece.block.steps.iter().any(|step| self.can_fail(step.op)),
                tree: tree[at].clone(),
                ..Detail::default()
            };
            match piece.exit.as_ref().map(|exit| (exit.op, exit.out)) {
                Some((Op::Call(call), out)) => {
                    let (level, nests) =
                        (call.level.unwrap_or(SAME_LEVEL), self.plan.links.of(out) == Link::Nested);
                    (detail.target, detail.ends) = (self.recovery(call.routine), at + 1 == last);
                    if detail.ends && is_idle(last) && !nests && detail.target.is_none() {
                        self.push_call(call.routine, then(Then::Jump(0, level)), detail);
                        break;
                    }
                    self.push_call(
                        call.routine,
                        then(if nests { Then::Nest(0, level) } else { Then::Call(0, level) }),
                        detail,
                    );
                }
                Some((Op::Close(level), _)) => _ = self.push(then(Then::Close(level)), detail),
                _ if at == last => _ = self.push(then(Then::Return), detail),
                _ if is_idle(at) => {}
                _ => _ = self.push(then(Then::Next), detail),
            }
        }
        first
    }

    fn can_fail(&self, op: Op) -> bool {
        match op {
            Op::Action(id) => self.grammar.actions[id].can_fail,
            Op::TokenAction(id) => self.grammar.tokens[id].action.as_ref().is_some_and(|code| code.can_fail),
            _ => false,
        }
    }

    /// Whether the piece's token is a closing bracket, a terminator or a separator. If such a token is missing,
    /// recovery can still build the rule's value.
    fn is_omissible(&self, routine: RuleId, branch: &Branch, pieces: &[Piece], at: usize) -> bool {
        let is_punctuation =
            pieces[at].token.is_some_and(|token| self.grammar.tokens[token].text().is_some())
                && pieces[at].block.lexeme.is_none();
        let separates =
            self.plan.program.routines[routine].kind == RoutineKind::Helper && branch.symbols().len() > 1;
        is_punctuation && (at > 1 || pieces[0].exit.is_some() || separates)
    }
}

fn tree_ops(block: &Block, label: &dyn Fn(RuleId, usize) -> u16) -> Vec<TreeOp> {
    let mut list: Vec<Var> = block.takes.iter().rev().chain(block.in_place.keys()).copied().collect();
    let mut ops = Vec::from_iter((!block.takes.is_empty()).then_some(TreeOp::Take(block.takes.len() as u16)));
    ops.extend(block.in_place.values().map(|&above| TreeOp::Copy(above as u16)));
    let index = |list: &[Var], var: Var| list.iter().position(|&listed| listed == var).unwrap_or(0) as u16;
    for step in &block.steps {
        let arg = |at: usize| index(&list, step.args[at]);
        let op = match step.op {
            Op::Node(rule, alternative) => TreeOp::Node(label(rule, alternative), arg(0), arg(1)),
            Op::Shift(nodes) => TreeOp::Shift(arg(0), nodes),
            Op::Front => TreeOp::Front,
            Op::Start => TreeOp::Start,
            _ => TreeOp::End,
        };
        list.extend((!step.op.is_ordered()).then_some(step.out));
        ops.push(op);
    }
    ops.extend(block.pushes.iter().map(|&var| TreeOp::Push(index(&list, var))));
    ops
}

/// A bracket is a token whose text has one opening or closing bracket character: `(`, `${`, `)?`.
pub fn token_shapes(grammar: &Grammar) -> Vec<TokenShape> {
    let shape = |token: TokenId| {
        let Some(text) = grammar.tokens[token].text() else { return TokenShape::Free };
        let brackets: Vec<usize> = text.chars().filter_map(|c| "([{)]}".find(c)).collect();
        match brackets.first() {
            Some(first) if brackets.iter().any(|other| other != first) => TokenShape::Fixed,
            Some(&opener @ 0..3) => TokenShape::Open(opener as u8),
            Some(&closer) => TokenShape::Close(closer as u8 - 3),
            None => TokenShape::Fixed,
        }
    };
    grammar.tokens.ids().map(shape).collect()
}
