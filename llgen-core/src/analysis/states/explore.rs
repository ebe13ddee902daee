//! Models the derivations of a state grammar by a context-free grammar, whose FOLLOW sets give the PREDICT sets.
//!
//! Read a sentential form from the left. A rule symbol with no alternative in the current state *waits*, and so do the
//! tokens after it. When a later symbol is rewritten, the state changes, and the waiting symbols are read again,
//! followed by the new ones. A *situation* is a state together with the symbols that wait.
//!
//! There are finitely many situations: fewer than `state_depth` rule symbols can wait, and of the tokens between two of
//! them only the first matters, since no other can be the lookahead of a step. Also, what a rule symbol does in a
//! situation does not depend on the symbols to its right.
//!
//! So, as in the conversion of a pushdown automaton to a grammar, the model has nonterminals that mean "this symbol
//! leads from one situation to that one". Its derivations correspond to those of the state grammar, with each token
//! placed where the parser reads it. An empty nonterminal, a *mark*, is placed at each step. The FOLLOW set of a mark
//! is then exactly the PREDICT set of that step, whether it rewrites the top of the stack or a symbol below.

use super::sets::Sets;
use super::{ProductionId, StateId, System};
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenSet};
use crate::support::budget::Budget;
use crate::support::diagnostic::Problem;
use crate::support::ids::{IdVec, define_id};
use crate::support::work;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, VecDeque};

define_id!(SituationId);
define_id!(CallId);
define_id!(RunId);

/// A rule of the model's grammar.
pub type Node = RuleId;

#[derive(Default)]
pub struct Model {
    /// Its entries are those that were asked for. All its other rules are productive.
    pub bnf: Bnf,
    pub marks: BTreeMap<(StateId, RuleId, ProductionId), Node>,
    pub calls: IdVec<CallId, Call>,
    pub runs: IdVec<RunId, Run>,
    /// The first place found where no step applies.
    pub dead_end: Option<DeadEnd>,
}

/// A rule symbol that is rewritten in one situation.
pub struct Call {
    pub state: StateId,
    pub routine: RuleId,
    /// The first rule symbol that waits above it.
    pub below: Option<RuleId>,
    /// The situations that it can lead to.
    pub exits: BTreeMap<SituationId, Node>,
    /// The places at which runs make this call.
    pub callers: Vec<Item>,
}

/// A left-to-right pass over a sequence of symbols. It starts in a given state, with nothing waiting.
pub struct Run {
    pieces: Vec<Piece>,
    ends: Vec<Item>,
    /// The steps that start this run: the call, the production that it applies, and that step's mark.
    pub causes: Vec<(CallId, ProductionId, Node)>,
}

/// A run that has come to one of its pieces in one situation.
#[derive(Clone, Copy)]
pub struct Item {
    pub run: RunId,
    pub at: usize,
    situation: SituationId,
    /// The nonterminal that derives the tokens which the run has read up to here.
    pub node: Node,
}

pub struct DeadEnd {
    pub state: StateId,
    pub waiting: Vec<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Rule(RuleId),
    /// Tokens and groups of tokens in a row. No step comes between them, so only the first token matters.
    Text {
        first: Node,
        is_optional: bool,
    },
}

/// The waiting pieces start with a rule, and their texts are neither optional nor adjacent.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    state: StateId,
    waiting: Vec<Piece>,
}

impl Situation {
    fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.waiting.iter().filter_map(|piece| if let Piece::Rule(rule) = piece { Some(*rule) } else { None })
    }

    fn ends_with_text(&self) -> bool {
        matches!(self.waiting.last(), Some(Piece::Text { .. }))
    }
}

impl Model {
    pub fn new(system: &System, entries: &[RuleId]) -> Result<Self, Problem> {
        let mut explorer = Explorer { budget: Budget::new(work::STATE_GRAMMAR), ..Explorer::default() };
        explorer.cut_bodies(system);
        let roots: Vec<RunId> =
            entries.iter().map(|&entry| explorer.run(StateId::START, vec![Piece::Rule(entry)])).collect();
        while let Some(item) = explorer.queue.pop_front() {
            explorer.advance(system, item);
            if explorer.budget.is_spent() {
                let problem =
                    Problem::limit(system.span, work::STATE_GRAMMAR, "steps in the analysis of the states");
                return Err(problem.note("the work grows with the number of ways in which rule symbols can wait within `state_depth`"));
            }
        }
        for root in roots {
            let entry = explorer.model.bnf.rules.push(Vec::new());
            explorer.model.bnf.entries.push(entry);
            for end in explorer.model.runs[root].ends.clone() {
                match explorer.situations[end.situation].waiting.is_empty() {
                    true => explorer.produce(entry, &[end.node]),
                    false => explorer.note_dead_end(end.situation, None),
                }
            }
        }
        Ok(explorer.model)
    }
}

#[derive(Default)]
struct Explorer {
    model: Model,
    bodies: IdVec<ProductionId, Vec<Piece>>,
    situations: IdVec<SituationId, Situation>,
    situation_ids: FxHashMap<Situation, SituationId>,
    call_ids: FxHashMap<(SituationId, RuleId), CallId>,
    run_ids: FxHashMap<(StateId, Vec<Piece>), RunId>,
    items: FxHashMap<(RunId, usize, SituationId), Node>,
    queue: VecDeque<Item>,
    budget: Budget,
}

impl Explorer {
    fn cut_bodies(&mut self, system: &System) {
        let groups = Sets::new(&system.without_states(&FxHashSet::default()));
        let is_text = |symbol: &Symbol| symbol.rule().is_none_or(|rule| system.is_token_group[rule]);
        let mut firsts: FxHashMap<TokenSet, Node> = FxHashMap::default();
        let mut piece = |symbols: &[Symbol]| match symbols {
            [symbol @ Symbol::Rule(rule)] if !is_text(symbol) => Piece::Rule(*rule),
            _ => {
                let first = *firsts.entry(groups.first_of(symbols)).or_insert_with_key(|tokens| {
                    self.model.bnf.rules.push(tokens.iter().map(|token| vec![Symbol::Token(token)]).collect())
                });
                Piece::Text { first, is_optional: groups.shortest.all_nullable(symbols) }
            }
        };
        self.bodies = system.productions.map(|production| {
            let chunks = production.symbols.chunk_by(|left, right| is_text(left) && is_text(right));
            // A group such as `()?` has no first token.
            let is_blank = |chunk: &[Symbol]| is_text(&chunk[0]) && groups.first_of(chunk).is_empty();
            chunks.filter(|chunk| !is_blank(chunk)).map(&mut piece).collect()
        });
    }

    fn advance(&mut self, system: &System, item: Item) {
        let situation = &self.situations[item.situation];
        match self.model.runs[item.run].pieces.get(item.at).copied() {
            None => {
                self.model.runs[item.run].ends.push(item);
                for (call, _, mark) in self.model.runs[item.run].causes.clone() {
                    self.leave(call, mark, item);
                }
            }
            Some(Piece::Text { .. }) if situation.ends_with_text() => self.pass(item, item.situation, None),
            Some(Piece::Text { first, is_optional }) => {
                match situation.waiting.is_empty() {
                    true => self.pass(item, item.situation, Some(first)),
                    false => self.wait(item, Piece::Text { first, is_optional: false }),
                }
                if is_optional {
                    self.pass(item, item.situation, None);
                }
            }
            Some(Piece::Rule(rule)) if system.applicable(situation.state, rule).next().is_some() => {
                let call = self.call(system, item.situation, rule);
                self.model.calls[call].callers.push(item);
                for (exit, outcome) in self.model.calls[call].exits.clone() {
                    self.pass(item, exit, Some(outcome));
                }
            }
            Some(Piece::Rule(rule)) if situation.rules().count() + 1 < system.depth => {
                self.wait(item, Piece::Rule(rule))
            }
            Some(Piece::Rule(rule)) => self.note_dead_end(item.situation, Some(rule)),
        }
    }

    fn wait(&mut self, item: Item, piece: Piece) {
        let mut longer = self.situations[item.situation].clone();
        longer.waiting.push(piece);
        let longer = self.situation(longer);
        self.pass(item, longer, None);
    }

    /// Goes past the item's piece, which reads `read` and leads to `situation`.
    fn pass(&mut self, item: Item, situation: SituationId, read: Option<Node>) {
        let next = self.item(item.run, item.at + 1, situation);
        match read {
            Some(read) => self.produce(next, &[item.node, read]),
            None => self.produce(next, &[item.node]),
        }
    }

    /// Records that `call`, by the step with this mark, can end in the situation of `end`, and continues its callers.
    fn leave(&mut self, call: CallId, mark: Node, end: Item) {
        let known = self.model.calls[call].exits.get(&end.situation).copied();
        let outcome = known.unwrap_or_else(|| self.model.bnf.rules.push(Vec::new()));
        self.produce(outcome, &[mark, end.node]);
        if known.is_none() {
            self.model.calls[call].exits.insert(end.situation, outcome);
            for caller in self.model.calls[call].callers.clone() {
                self.pass(caller, end.situation, Some(outcome));
            }
        }
    }

    fn call(&mut self, system: &System, id: SituationId, routine: RuleId) -> CallId {
        if let Some(&call) = self.call_ids.get(&(id, routine)) {
            return call;
        }
        let situation = self.situations[id].clone();
        let state = situation.state;
        let below = situation.rules().next();
        let call = self.model.calls.push(Call {
            state,
            routine,
            below,
            exits: BTreeMap::new(),
            callers: Vec::new(),
        });
        self.call_ids.insert((id, routine), call);
        for production in system.applicable(state, routine) {
            let Model { marks, bnf, .. } = &mut self.model;
            let mark = *marks
                .entry((state, routine, production))
                .or_insert_with(|| bnf.rules.push(vec![Vec::new()]));
            let body = match self.bodies[production].as_slice() {
                [Piece::Text { .. }, rest @ ..] if situation.ends_with_text() => rest,
                body => body,
            };
            let run = self.run(system.after(state, production), [&situation.waiting, body].concat());
            self.model.runs[run].causes.push((call, production, mark));
            for end in self.model.runs[run].ends.clone() {
                self.leave(call, mark, end);
            }
            if self.budget.is_spent() {
                break;
            }
        }
        call
    }

    fn run(&mut self, state: StateId, pieces: Vec<Piece>) -> RunId {
        self.budget.spend(1 + pieces.len());
        let key = (state, pieces);
        if let Some(&run) = self.run_ids.get(&key) {
            return run;
        }
        let run = self.model.runs.push(Run { pieces: key.1.clone(), ends: Vec::new(), causes: Vec::new() });
        self.run_ids.insert(key, run);
        let situation = self.situation(Situation { state, waiting: Vec::new() });
        let start = self.item(run, 0, situation);
        self.produce(start, &[]);
        run
    }

    fn item(&mut self, run: RunId, at: usize, situation: SituationId) -> Node {
        if let Some(&node) = self.items.get(&(run, at, situation)) {
            return node;
        }
        let node = self.model.bnf.rules.push(Vec::new());
        self.items.insert((run, at, situation), node);
        self.queue.push_back(Item { run, at, situation, node });
        node
    }

    fn situation(&mut self, situation: Situation) -> SituationId {
        self.budget.spend(situation.waiting.len());
        if let Some(&id) = self.situation_ids.get(&situation) {
            return id;
        }
        self.situation_ids.insert(situation.clone(), self.situations.next_id());
        self.situations.push(situation)
    }

    fn produce(&mut self, node: Node, parts: &[Node]) {
        self.budget.spend(1 + parts.len());
        self.model.bnf.rules[node].push(parts.iter().map(|&part| Symbol::Rule(part)).collect());
    }

    fn note_dead_end(&mut self, id: SituationId, last: Option<RuleId>) {
        let situation = &self.situations[id];
        self.model.dead_end.get_or_insert_with(|| DeadEnd {
            state: situation.state,
            waiting: situation.rules().chain(last).collect(),
        });
    }
}
