//! The grammar as a rewriting system: states, and productions that lead from one to another.

use crate::analysis::steps::{self, Origin, Program, RoutineKind};
use crate::front::grammar::{Grammar, Name};
use crate::support::bnf::{Bnf, RuleId, Symbol};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::graph;
use crate::support::ids::{IdVec, define_id};
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

define_id!(StateId);
define_id!(ProductionId);

impl StateId {
    pub const START: Self = Self(0);
}

pub struct System {
    pub program: Program,
    pub states: IdVec<StateId, Name>,
    /// Where the states are declared.
    pub span: Span,
    pub depth: usize,
    /// Every branch of every routine, in order.
    pub productions: IdVec<ProductionId, Production>,
    /// The groups and repetitions with no rule inside. They stand for their tokens, and are not rule symbols.
    pub is_token_group: IdVec<RuleId, bool>,
    /// Under `None` are those that apply in every state.
    by_state: FxHashMap<(RuleId, Option<StateId>), Vec<ProductionId>>,
}

pub struct Production {
    pub routine: RuleId,
    pub branch: usize,
    pub transition: Option<(StateId, StateId)>,
    pub symbols: Vec<Symbol>,
    pub origin: Origin,
}

impl System {
    pub fn new(grammar: &Grammar, report: &mut Report) -> Self {
        let program = steps::lower(grammar);
        let (states, span) = grammar.options.states.clone().unwrap_or((Vec::new(), Span::START));
        let states: IdVec<StateId, Name> = states.into_iter().collect();
        let ids = declare(&states, span, report);
        let mut productions = IdVec::default();
        let mut by_state = FxHashMap::<_, Vec<_>>::default();
        for (id, routine) in program.routines.entries() {
            for (index, branch) in routine.branches.iter().enumerate() {
                let written = grammar.rules.get(id.0 as usize).map(|rule| &rule.alternatives[index]);
                let transition = written
                    .and_then(|written| written.transition.as_ref())
                    .and_then(|(from, to)| resolve(from, &ids, report).zip(resolve(to, &ids, report)));
                let symbols = branch.symbols();
                let origin = branch.origin;
                let production =
                    productions.push(Production { routine: id, branch: index, transition, symbols, origin });
                by_state.entry((id, transition.map(|(from, _)| from))).or_default().push(production);
            }
        }
        let reaches_rule = graph::reachable(&graph::reversed(&program.calls()), grammar.rules.ids());
        let is_token_group = reaches_rule.map(|reaches| !reaches);
        Self { program, states, span, depth: depth(grammar, report), productions, is_token_group, by_state }
    }

    /// The productions of `routine` that apply in `state`.
    pub fn applicable(&self, state: StateId, routine: RuleId) -> impl Iterator<Item = ProductionId> {
        [Some(state), None]
            .into_iter()
            .filter_map(move |from| self.by_state.get(&(routine, from)))
            .flatten()
            .copied()
    }

    /// The state after `production` has been applied in `state`.
    pub fn after(&self, state: StateId, production: ProductionId) -> StateId {
        self.productions[production].transition.map_or(state, |(_, to)| to)
    }

    /// The context-free grammar of the productions in `kept`, and the groups of tokens.
    pub fn without_states(&self, kept: &FxHashSet<ProductionId>) -> Bnf {
        let mut rules = self.program.routines.map(|_| Vec::new());
        for (id, production) in self.productions.entries() {
            if kept.contains(&id) || self.is_token_group[production.routine] {
                rules[production.routine].push(production.symbols.clone());
            }
        }
        Bnf { rules, entries: self.program.entries.clone() }
    }

    /// Whether the routine is a rule of the user's, rather than a group or a repetition.
    pub fn is_written(&self, routine: RuleId) -> bool {
        self.program.routines[routine].kind == RoutineKind::Rule
    }

    /// What a diagnostic calls the routine.
    pub fn mention(&self, grammar: &Grammar, routine: RuleId) -> String {
        let name = &grammar.rules[self.program.routines[routine].owner].name;
        if self.is_written(routine) { format!("`{name}`") } else { format!("a group in `{name}`") }
    }
}

fn declare<'a>(
    states: &'a IdVec<StateId, Name>,
    span: Span,
    report: &mut Report,
) -> FxHashMap<&'a str, StateId> {
    let mut ids = FxHashMap::default();
    for (id, name) in states.entries() {
        let first = *ids.entry(name.text.as_str()).or_insert(id);
        if first != id {
            let problem =
                Problem::new(Code::State, name.span, format!("the state `{}` is declared twice", name.text));
            report.add(problem.also(states[first].span, "first here").help("keep one"));
        }
    }
    if states.len() > limits::STATES {
        report.add(Problem::limit(span, limits::STATES, "states"));
    }
    ids
}

fn resolve(name: &Name, ids: &FxHashMap<&str, StateId>, report: &mut Report) -> Option<StateId> {
    let id = ids.get(name.text.as_str()).copied();
    if id.is_none() && !report.is_full() {
        let problem = Problem::new(Code::State, name.span, format!("unknown state `{}`", name.text));
        report.add(problem.suggest(
            &name.text,
            sorted_unique(ids.keys().copied()),
            "declare it in `#![states(...)]`",
        ));
    }
    id
}

fn depth(grammar: &Grammar, report: &mut Report) -> usize {
    let Some((depth, span)) = grammar.options.state_depth else { return 2 };
    if !(1..=limits::STATE_DEPTH).contains(&(depth as usize)) {
        let problem = Problem::new(Code::Option, span, "`state_depth` is out of range");
        report.add(problem.help(format!("give a number from 1 to {}", limits::STATE_DEPTH)));
    }
    depth as usize
}
