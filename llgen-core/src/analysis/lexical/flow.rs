//! The state that the lexer is in at each place in the rules: its modes, and whether a bracket is open.
//!
//! This is the tabulation algorithm for data flow across calls. A rule is run once for each state that it can start in,
//! and gives the states that it can end in. The result is again a grammar. Its terminals are *uses*, which are tokens in a
//! state, and its alternatives have at most two symbols.

use crate::front::grammar::{Expansion, Grammar, ModeChange, ModeId};
use crate::support::bnf::{self, Bnf, RuleId, Shortest, Symbol, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::ids::{Id, IdVec, define_id};
use rustc_hash::{FxHashMap, FxHashSet};

/// A rule sees this many of the innermost modes. The others wait with its caller, so recursion brings no new states.
const MODES_IN_VIEW: usize = 3;
/// Derivations that leave more modes or brackets open within one rule are not followed.
const DEEPEST: usize = 6;
/// The steps of other searches that take as long as one item.
const ITEM_COST: usize = 8;

/// The number of a use, as a terminal of `Flow::bnf`.
pub type UseId = TokenId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Use {
    /// `END` also stands for the start of the input.
    pub token: TokenId,
    /// The mode before it, and the one after it.
    pub mode: ModeId,
    pub next_mode: ModeId,
    pub is_in_brackets: bool,
    pub fault: Option<Fault>,
    /// No fault comes before it.
    pub is_reached: bool,
    /// The user's rule that has it. Only faults and tokens without text are told apart by that.
    pub rule: Option<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fault {
    /// The mode does not have the token.
    Missing,
    /// The token pops the only mode.
    Pop,
}

pub struct Flow {
    /// Each sentence of an entry starts with `Flow::START`, and ends with a use of `END`.
    pub bnf: Bnf,
    pub uses: IdVec<UseId, Use>,
}

impl Flow {
    pub const START: UseId = TokenId(0);

    pub fn new(grammar: &Grammar, budget: &mut Budget) -> Self {
        let expansion = Expansion::new(grammar);
        let shortest = Shortest::new(&expansion.bnf);
        let first = expansion.bnf.first(&shortest);
        let rules = Rules { grammar, expansion, shortest, first };
        let run = Run::through(&rules, FxHashSet::default(), budget);
        // An alternative that is for another mode wherever it stands is a mistake after all.
        let never_taken: FxHashSet<_> = run.passed_over.difference(&run.taken).copied().collect();
        if never_taken.is_empty() { run.flow } else { Run::through(&rules, never_taken, budget).flow }
    }

    /// The part of `bnf` that has no fault.
    pub fn without_faults(&self) -> Bnf {
        let is_fault = |symbol: &Symbol| symbol.token().is_some_and(|used| self.uses[used].fault.is_some());
        let mut bnf = self.bnf.clone();
        for alternatives in bnf.rules.iter_mut() {
            alternatives.retain(|symbols| !symbols.iter().any(is_fault));
        }
        bnf
    }
}

struct Rules<'a> {
    grammar: &'a Grammar,
    expansion: Expansion,
    shortest: Shortest,
    first: IdVec<RuleId, TokenSet>,
}

impl Rules<'_> {
    /// A choice such as `NAME | TEXT`, with each token in a mode of its own, leaves it to the lexer which can come. So an
    /// alternative is for another mode if this mode has none of its first tokens, and has one of the choice's that their
    /// modes lack.
    fn is_for_another_mode(&self, rule: RuleId, symbols: &[Symbol], mode: ModeId) -> bool {
        if self.grammar.modes.len() == 1 || self.shortest.all_nullable(symbols) {
            return false;
        }
        let modes_of = |token: TokenId| &self.grammar.tokens[token].modes;
        let own = bnf::first_of(symbols, &self.shortest, &self.first);
        if own.iter().any(|token| self.grammar.is_layout(token) || modes_of(token).contains(&mode)) {
            return false;
        }
        let in_mode = self.first[rule].iter().filter(|&other| modes_of(other).contains(&mode));
        own.iter().all(|token| {
            in_mode.clone().any(|other| modes_of(token).iter().any(|home| !modes_of(other).contains(home)))
        })
    }

    /// Whether the rule stands for a literal that several modes have a token for.
    fn is_literal(&self, rule: RuleId) -> bool {
        let text = |symbols: &Vec<Symbol>| match symbols[..] {
            [Symbol::Token(token)] => {
                self.grammar.tokens[token].literal.as_ref().map(|literal| &literal.text)
            }
            _ => None,
        };
        let alternatives = &self.expansion.bnf.rules[rule];
        alternatives.iter().all(|symbols| text(symbols).is_some() && text(symbols) == text(&alternatives[0]))
    }
}

define_id!(StateId);

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The current one is last.
    modes: Vec<ModeId>,
    brackets: usize,
    has_fault: bool,
}

/// A rule that starts in a state.
type Call = (RuleId, StateId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    call: Call,
    alternative: usize,
    /// How many symbols have been passed, and the state after them.
    passed: usize,
    state: StateId,
}

#[derive(Default)]
struct Summary {
    /// The states that a call can end in, each with the nonterminal for those derivations.
    exits: Vec<(StateId, RuleId)>,
    callers: Vec<Item>,
}

struct Run<'a> {
    rules: &'a Rules<'a>,
    flow: Flow,
    use_ids: FxHashMap<Use, UseId>,
    states: IdVec<StateId, State>,
    state_ids: FxHashMap<State, StateId>,
    summaries: FxHashMap<Call, Summary>,
    /// The nonterminal for the symbols that an item has passed, if there are any.
    prefixes: FxHashMap<Item, RuleId>,
    pending: Vec<Item>,
    /// Alternatives, by their rule and number: those that were taken before any fault, those that were left out as being
    /// for another mode, and those that must not be.
    taken: FxHashSet<(RuleId, usize)>,
    passed_over: FxHashSet<(RuleId, usize)>,
    forced: FxHashSet<(RuleId, usize)>,
}

impl<'a> Run<'a> {
    fn through(rules: &'a Rules<'a>, forced: FxHashSet<(RuleId, usize)>, budget: &mut Budget) -> Self {
        let mut run = Self {
            rules,
            flow: Flow { bnf: Bnf::default(), uses: IdVec::default() },
            use_ids: FxHashMap::default(),
            states: IdVec::default(),
            state_ids: FxHashMap::default(),
            summaries: FxHashMap::default(),
            prefixes: FxHashMap::default(),
            pending: Vec::new(),
            taken: FxHashSet::default(),
            passed_over: FxHashSet::default(),
            forced,
        };
        let start = run.state(State { modes: vec![ModeId::MAIN], brackets: 0, has_fault: false });
        run.boundary(start, None);
        for &entry in &rules.grammar.entries {
            run.call((entry, start));
        }
        // In the order of a queue, a budget that runs out leaves the shallow derivations complete.
        let mut done = 0;
        while done < run.pending.len() && budget.try_spend(ITEM_COST).is_ok() {
            let before = run.flow.bnf.rules.len();
            run.advance(run.pending[done]);
            budget.spend(run.flow.bnf.rules.len() - before);
            done += 1;
        }
        for &entry in &rules.grammar.entries {
            let mut endings = Vec::new();
            for (exit, derivations) in run.summaries[&(entry, start)].exits.clone() {
                endings.push(vec![Symbol::Rule(derivations), Symbol::Token(run.boundary(exit, Some(entry)))]);
            }
            let rest = run.flow.bnf.rules.push(endings);
            let whole = run.flow.bnf.rules.push(vec![vec![Symbol::Token(Flow::START), Symbol::Rule(rest)]]);
            run.flow.bnf.entries.push(whole);
        }
        run
    }

    fn state(&mut self, state: State) -> StateId {
        *self.state_ids.entry(state).or_insert_with_key(|state| self.states.push(state.clone()))
    }

    fn use_id(&mut self, used: Use) -> UseId {
        *self.use_ids.entry(used).or_insert_with(|| self.flow.uses.push(used))
    }

    /// The start of the input, or the end of this entry.
    fn boundary(&mut self, state: StateId, entry: Option<RuleId>) -> UseId {
        let state = &self.states[state];
        self.use_id(Use {
            token: TokenId::END,
            mode: state.mode(),
            next_mode: state.mode(),
            is_in_brackets: state.brackets > 0,
            fault: None,
            is_reached: !state.has_fault,
            rule: entry,
        })
    }

    fn call(&mut self, call: Call) {
        if self.summaries.contains_key(&call) {
            return;
        }
        self.summaries.insert(call, Summary::default());
        let (rule, state) = call;
        for (alternative, symbols) in self.rules.expansion.bnf.rules[rule].iter().enumerate() {
            let is_foreign = self.rules.is_for_another_mode(rule, symbols, self.states[state].mode());
            let is_reached = !self.states[state].has_fault;
            if is_foreign && !self.forced.contains(&(rule, alternative)) {
                if is_reached && !self.rules.is_literal(rule) {
                    self.passed_over.insert((rule, alternative));
                }
                continue;
            }
            if is_reached {
                self.taken.insert((rule, alternative));
            }
            self.pending.push(Item { call, alternative, passed: 0, state });
        }
    }

    fn advance(&mut self, item: Item) {
        match self.rules.expansion.bnf.rules[item.call.0][item.alternative].get(item.passed) {
            Some(&Symbol::Token(token)) => self.read(item, token),
            Some(&Symbol::Rule(rule)) => {
                let view = self.state(self.states[item.state].view());
                self.call((rule, view));
                let summary = self.summaries.entry((rule, view)).or_default();
                summary.callers.push(item);
                for (exit, derivations) in summary.exits.clone() {
                    self.resume(item, exit, derivations);
                }
            }
            None => self.finish(item),
        }
    }

    /// After a fault it goes on as if the token could be had, so that a whole sentence can show the fault.
    fn read(&mut self, item: Item, id: TokenId) {
        let grammar = self.rules.grammar;
        let token = &grammar.tokens[id];
        let before = &self.states[item.state];
        let has_nothing_to_pop = token.mode_change == Some(ModeChange::Pop) && before.modes.len() == 1;
        let fault = match grammar.is_layout(id) || token.modes.contains(&before.mode()) {
            false => Some(Fault::Missing),
            true => has_nothing_to_pop.then_some(Fault::Pop),
        };
        let mut after = before.clone();
        after.has_fault |= fault.is_some();
        if matches!(token.mode_change, Some(ModeChange::Pop | ModeChange::Switch(_))) && !has_nothing_to_pop {
            after.modes.pop();
        }
        if let Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) = token.mode_change {
            after.modes.push(mode);
        }
        if let Some(lines) = &grammar.options.lines {
            after.brackets = after.brackets.saturating_add_signed(lines.brackets_opened(token).into());
        }
        let owner = self.rules.expansion.owners[item.call.0];
        let used = self.use_id(Use {
            token: id,
            mode: before.mode(),
            next_mode: after.mode(),
            is_in_brackets: before.brackets > 0,
            fault,
            is_reached: !before.has_fault,
            rule: (fault.is_some() || grammar.is_layout(id)).then_some(owner),
        });
        self.pass(item, Symbol::Token(used), after);
    }

    fn finish(&mut self, item: Item) {
        let summary = self.summaries.entry(item.call).or_default();
        let prefix = Vec::from_iter(self.prefixes.get(&item).copied().map(Symbol::Rule));
        if let Some(&(_, derivations)) = summary.exits.iter().find(|&&(exit, _)| exit == item.state) {
            return self.flow.bnf.rules[derivations].push(prefix);
        }
        let derivations = self.flow.bnf.rules.push(vec![prefix]);
        summary.exits.push((item.state, derivations));
        for caller in summary.callers.clone() {
            self.resume(caller, item.state, derivations);
        }
    }

    fn resume(&mut self, caller: Item, exit: StateId, derivations: RuleId) {
        let after = self.states[caller.state].after(&self.states[exit]);
        self.pass(caller, Symbol::Rule(derivations), after);
    }

    fn pass(&mut self, item: Item, symbol: Symbol, after: State) {
        if after.modes.len() > DEEPEST || after.brackets > DEEPEST {
            return;
        }
        let symbols =
            self.prefixes.get(&item).copied().map(Symbol::Rule).into_iter().chain([symbol]).collect();
        let next = Item { passed: item.passed + 1, state: self.state(after), ..item };
        let fresh = RuleId::new(self.flow.bnf.rules.len());
        let prefix = *self.prefixes.entry(next).or_insert(fresh);
        if prefix == fresh {
            self.flow.bnf.rules.push(Vec::new());
            self.pending.push(next);
        }
        self.flow.bnf.rules[prefix].push(symbols);
    }
}

impl State {
    fn mode(&self) -> ModeId {
        self.modes.last().copied().unwrap_or(ModeId::MAIN)
    }

    /// What a rule that is called in this state sees of it.
    fn view(&self) -> Self {
        let hidden = self.modes.len().saturating_sub(MODES_IN_VIEW);
        Self {
            modes: self.modes[hidden..].to_vec(),
            brackets: self.brackets.min(1),
            has_fault: self.has_fault,
        }
    }

    /// The state once such a rule has ended in `exit`.
    fn after(&self, exit: &Self) -> Self {
        let hidden = self.modes.len().saturating_sub(MODES_IN_VIEW);
        Self {
            modes: [&self.modes[..hidden], &exit.modes].concat(),
            brackets: self.brackets.saturating_sub(1) + exit.brackets,
            has_fault: exit.has_fault,
        }
    }
}
