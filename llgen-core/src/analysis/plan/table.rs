//! The plan as a table for the runtime's pushdown automaton.

use super::blocks::{self, Block, Piece};
use super::{Decision, Flow, Link, Nodes, Plan, Probe, ProbeId, Test};
use crate::analysis::steps::{Branch, Op, RoutineKind, Var};
use crate::front::grammar::{ActionId, Grammar, PredicateId};
use crate::support::bnf::{RuleId, Symbol, TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::limits;
use llgen_runtime::__private::tools::{self as runtime, NONE, SAME_LEVEL, Step, Then, TreeOp, step};
use rustc_hash::FxHashMap;

/// What a table has besides the steps that parse, which are all that scans and the follower need.
#[derive(Clone, Copy, Default)]
pub struct Contents<'a> {
    /// The actions that build values. Predicates are always there.
    pub values: bool,
    /// The calls of rules with `#[recover]` are marked.
    pub recovery: bool,
    /// The instructions that build a tree with these nodes.
    pub tree: Option<&'a Nodes>,
    /// It has only the routines that scans call, and no entry.
    pub is_only_for_scans: bool,
}

/// What an action number stands for.
#[derive(Clone)]
pub enum Action {
    Block(Block),
    Predicate(PredicateId),
    /// The `#[recover]` action of a routine.
    Recover(RuleId, ActionId),
}

#[derive(Clone, Default)]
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
    fn with_predicates(grammar: &Grammar) -> Self {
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

/// The parts of the runtime's `Detail`.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Detail {
    pub target: Option<u16>,
    pub is_omissible: bool,
    pub can_fail: bool,
    pub tree: Vec<TreeOp>,
}

#[derive(Clone, Default)]
pub struct Table {
    pub steps: Vec<Step>,
    pub details: Vec<Detail>,
    pub predictions: Vec<u16>,
    /// The first step of each probe.
    pub probes: IdVec<ProbeId, u16>,
    pub actions: Actions,
    /// Each variable that holds the start of a node: its step, and whether it is set before that step's token.
    pub starts: Vec<(Var, u16, bool)>,
}

impl Table {
    /// The first step of the grammar's entry number `entry`. Each has two, at the start of the table.
    pub fn start(entry: usize) -> u16 {
        2 * entry as u16
    }

    pub fn borrowed(&self, token_count: usize) -> runtime::Table<'_> {
        runtime::Table { steps: &self.steps, predictions: &self.predictions, token_count }
    }

    pub fn new(grammar: &Grammar, plan: &Plan, contents: Contents<'_>) -> Result<Self, Problem> {
        let no_flow = Flow::of_nothing(&plan.program);
        let tree_flow = contents.tree.map(|_| Flow::of_tree(&plan.program));
        let mut builder = Builder {
            grammar,
            plan,
            contents,
            values: if contents.values { &plan.values } else { &no_flow },
            tree: tree_flow.as_ref().unwrap_or(&no_flow),
            table: Self { actions: Actions::with_predicates(grammar), ..Self::default() },
            calls: Vec::new(),
        };
        for &entry in plan.program.entries.iter().filter(|_| !contents.is_only_for_scans) {
            let target = builder.recovery(entry);
            builder.push_call(
                entry,
                step(NONE, NONE, Then::Call(0, 0)),
                Detail { target, ..Detail::default() },
            );
            builder.push(step(runtime::END, NONE, Then::Accept), Detail::default());
        }
        builder.table.probes = plan.probes.map(|probe| builder.probe(probe));
        let scanned = plan.probes.iter().flat_map(|probe| &probe.ops).filter_map(|op| op.callee());
        let is_needed = contents.is_only_for_scans.then(|| graph::reachable(&plan.program.calls(), scanned));
        let mut first_steps = FxHashMap::default();
        for &id in plan.choices.keys().filter(|&&id| is_needed.as_ref().is_none_or(|is_needed| is_needed[id]))
        {
            first_steps.insert(id, builder.routine(id));
            let span = grammar.rules[plan.program.routines[id].owner].span;
            if builder.table.steps.len() > limits::TABLE_STEPS {
                return Err(Problem::limit(span, limits::TABLE_STEPS, "steps in the parse table"));
            } else if builder.table.predictions.len() > limits::TABLE_CELLS {
                return Err(Problem::limit(span, limits::TABLE_CELLS, "cells in the parse table"));
            } else if contents.recovery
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
    contents: Contents<'a>,
    values: &'a Flow,
    tree: &'a Flow,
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
        let is_wanted = routine.kind == RoutineKind::Rule && self.contents.recovery;
        let action = self.grammar.rules[routine.owner].recover.filter(|_| is_wanted)?;
        Some(self.table.actions.number(Key::Recover(id), Action::Recover(id, action)))
    }

    /// Gives the probe's first step. It ends with a decision that returns if the next token can follow.
    fn probe(&mut self, probe: &Probe) -> u16 {
        let first = self.table.steps.len() as u16;
        let mut ops = probe.ops.iter().peekable();
        while ops.peek().is_some() {
            // A token shares one step with the call after it.
            let token = match ops.next_if(|op| matches!(op, Op::Match(_))) {
                Some(Op::Match(token)) => token.0 as u16,
                _ => NONE,
            };
            match ops.next_if(|op| !matches!(op, Op::Match(_))) {
                Some(Op::Call(call)) => {
                    let then = Then::Call(0, call.level.unwrap_or(SAME_LEVEL));
                    self.push_call(call.routine, step(token, NONE, then), Detail::default());
                }
                Some(&Op::Close(level)) => {
                    _ = self.push(step(token, NONE, Then::Close(level)), Detail::default())
                }
                _ => _ = self.push(step(token, NONE, Then::Next), Detail::default()),
            }
        }
        // The steps above fall through into the decision, so reserve its place before adding the steps that it jumps
        // to.
        let decision = usize::from(self.control(Then::Next));
        let fits = self.control(Then::Return);
        let arms = [(probe.follow.clone(), Decision::Take(0))];
        self.table.steps[decision].then =
            Then::Predict(self.row(&arms, &Decision::Fail(probe.note), &[fits], false));
        first
    }

    /// Gives the routine's first step.
    fn routine(&mut self, id: RuleId) -> u16 {
        let branches = (0..self.plan.program.routines[id].branches.len())
            .map(|index| self.branch(id, index))
            .collect::<Vec<_>>();
        let first = self.decision(&self.plan.choices[&id].decision, &branches, false);
        if let Some(Then::Predict(_)) = self.table.steps.get(usize::from(first)).map(|step| step.then) {
            self.table.details[usize::from(first)].target =
                self.plan.shortest.alternative(id).map(|index| branches[index]);
        }
        first
    }

    /// The follower never gets to a decision that is `after_peek`.
    fn decision(&mut self, decision: &Decision, branches: &[u16], after_peek: bool) -> u16 {
        match decision {
            Decision::Take(branch) => branches[*branch],
            Decision::Fail(note) => self.control(Then::Fail(note.0 as u16)),
            Decision::Predict { arms, otherwise } => {
                let row = self.row(arms, otherwise, branches, after_peek);
                self.control(Then::Predict(row))
            }
            Decision::Peek { ahead, note, arms, otherwise } => {
                let row = self.row(arms, otherwise, branches, true);
                let outcomes = (!after_peek).then(|| self.all_outcomes(decision, branches));
                let peek = self.control(Then::Peek(row, *ahead as u8, note.0 as u16));
                outcomes.into_iter().for_each(|to| _ = self.control(Then::Jump(to, SAME_LEVEL)));
                peek
            }
            Decision::Scan { probe, then, otherwise } => {
                let first = self.table.probes[*probe];
                let is_fallback = self.plan.probes[*probe].is_fallback;
                let test =
                    if is_fallback { runtime::Test::Fallback(first) } else { runtime::Test::Scan(first) };
                let then = self.decision(then, branches, after_peek);
                let otherwise = self.decision(otherwise, branches, after_peek);
                self.control(Then::If(test, then, otherwise))
            }
            Decision::If { tests, branch, otherwise } => {
                let otherwise = self.decision(otherwise, branches, after_peek);
                tests.iter().rev().fold(branches[*branch], |to, &test| {
                    let test = match test {
                        Test::Level(level) => runtime::Test::Level(level),
                        Test::Open(level) => runtime::Test::Open(level),
                        Test::Predicate(id) if self.grammar.predicates[id].mentions("peek") => {
                            runtime::Test::Peeking(id.0 as u16)
                        }
                        Test::Predicate(id) => runtime::Test::Predicate(id.0 as u16),
                    };
                    self.control(Then::If(test, to, otherwise))
                })
            }
        }
    }

    /// For the follower, which takes both ways at a scan: a step that leads to all that peeking can lead to.
    fn all_outcomes(&mut self, peek: &Decision, branches: &[u16]) -> u16 {
        let mut outcomes = Vec::new();
        peek.add_outcomes(&mut outcomes);
        let targets: Vec<u16> =
            outcomes.into_iter().map(|each| self.decision(each, branches, false)).collect();
        let either = |first, second| self.control(Then::If(runtime::Test::Scan(NONE), first, second));
        targets.into_iter().reduce(either).unwrap_or(NONE)
    }

    fn row(
        &mut self,
        arms: &[(TokenSet, Decision)],
        otherwise: &Decision,
        branches: &[u16],
        after_peek: bool,
    ) -> u16 {
        let mut row = vec![self.decision(otherwise, branches, after_peek); self.grammar.tokens.len()];
        for (tokens, decision) in arms {
            let target = self.decision(decision, branches, after_peek);
            tokens.iter().for_each(|token| row[token.0 as usize] = target);
        }
        self.table.predictions.extend(&row);
        (self.table.predictions.len() / row.len() - 1) as u16
    }

    /// Gives the branch's first step.
    fn branch(&mut self, routine: RuleId, index: usize) -> u16 {
        let program = &self.plan.program;
        let branch = &program.routines[routine].branches[index];
        let first = self.table.steps.len() as u16;
        if let Some((note, by_level)) = self.plan.note(routine, index) {
            self.control(if by_level { Then::NoteLevel(note.0 as u16) } else { Then::Note(note.0 as u16) });
        }
        let pieces = blocks::pieces(program, self.values, routine, branch);
        let mut tree = blocks::pieces(program, self.tree, routine, branch)
            .iter()
            .map(|piece| self.tree_work(&piece.block))
            .collect::<Vec<_>>();
        // Most nodes start with a token, and opening them in its step saves one.
        if let [first, Piece { token: Some(_), .. }, ..] = pieces.as_slice()
            && first.token.is_none()
            && first.exit.is_none()
            && matches!(tree[0].ops[..], [TreeOp::Start, TreeOp::Push(0)])
        {
            let (start, _) = std::mem::take(&mut tree[0]).starts[0];
            tree[1].ops.insert(0, TreeOp::Open);
            tree[1].starts.push((start, true));
        }
        let is_idle =
            |at: usize| pieces[at].token.is_none() && pieces[at].block.is_empty() && tree[at].ops.is_empty();
        let last = pieces.len() - 1;
        for (at, piece) in pieces.iter().enumerate() {
            let key = Key::Block { routine, branch: index, piece: at };
            let action = if piece.block.is_empty() {
                NONE
            } else {
                self.table.actions.number(key, Action::Block(piece.block.clone()))
            };
            let then = |then: Then| step(piece.token.map_or(NONE, |token| token.0 as u16), action, then);
            let mut detail = Detail {
                is_omissible: self.contents.values && self.is_omissible(routine, branch, &pieces, at),
                can_fail: piece.block.steps.iter().any(|step| self.can_fail(step.op)),
                tree: tree[at].ops.clone(),
                target: None,
            };
            let here = self.table.steps.len() as u16;
            self.table.starts.extend(tree[at].starts.iter().map(|&(var, is_before)| (var, here, is_before)));
            match piece.exit.as_ref().map(|exit| (exit.op, exit.out)) {
                Some((Op::Call(call), out)) => {
                    let level = call.level.unwrap_or(SAME_LEVEL);
                    let nests = self.plan.links.of(out) == Link::Nested;
                    detail.target = self.recovery(call.routine);
                    if at + 1 == last && is_idle(last) && !nests && detail.target.is_none() {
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

    fn tree_work(&self, block: &Block) -> TreeWork {
        let starts =
            block.steps.iter().filter(|step| step.op == Op::Start).map(|step| (step.out, false)).collect();
        TreeWork { ops: self.contents.tree.map_or_else(Vec::new, |nodes| tree_ops(block, nodes)), starts }
    }

    fn can_fail(&self, op: Op) -> bool {
        match op {
            Op::Action(id) => self.grammar.actions[id].can_fail,
            Op::TokenAction(id) => self.grammar.tokens[id].action.as_ref().is_some_and(|code| code.can_fail),
            _ => false,
        }
    }

    /// Whether the piece's token is a closing bracket, a terminator or a separator. If such a token is missing,
    /// recovery can still build the rule's value. With `#![keep_repaired]`, it can also do without a leading keyword.
    fn is_omissible(&self, routine: RuleId, branch: &Branch, pieces: &[Piece], at: usize) -> bool {
        let keeps_repaired = self.grammar.options.keep_repaired.is_some();
        let has_no_value = |token: TokenId| {
            self.grammar.tokens[token].text().is_some() || keeps_repaired && self.grammar.is_layout(token)
        };
        let is_punctuation = pieces[at].token.is_some_and(has_no_value) && pieces[at].block.lexeme.is_none();
        let separates =
            self.plan.program.routines[routine].kind == RoutineKind::Helper && branch.symbols().len() > 1;
        // A token that is all of its alternative, such as `true`, is a value in itself.
        let is_part = || {
            self.plan.shortest.length(&branch.symbols()) > Some(1)
                || pieces[at].token.is_some_and(|token| self.grammar.is_layout(token))
        };
        is_punctuation && (at > 1 || pieces[0].exit.is_some() || separates || keeps_repaired && is_part())
    }
}

/// What one piece does for the tree.
#[derive(Default)]
struct TreeWork {
    ops: Vec<TreeOp>,
    /// As in `Table::starts`.
    starts: Vec<(Var, bool)>,
}

fn tree_ops(block: &Block, nodes: &Nodes) -> Vec<TreeOp> {
    let mut list: Vec<Var> = block.takes.iter().rev().chain(block.in_place.keys()).copied().collect();
    let mut ops = Vec::from_iter((!block.takes.is_empty()).then_some(TreeOp::Take(block.takes.len() as u16)));
    ops.extend(block.in_place.values().map(|&above| TreeOp::Copy(above as u16)));
    let index = |list: &[Var], var: Var| list.iter().position(|&listed| listed == var).unwrap_or(0) as u16;
    for step in &block.steps {
        let arg = |at: usize| index(&list, step.args[at]);
        let op = match step.op {
            Op::Node(rule, alternative) => TreeOp::Node(nodes.tag(rule, alternative), arg(0), arg(1)),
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
