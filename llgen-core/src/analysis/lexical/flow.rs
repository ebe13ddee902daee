//! The state that the lexer is in at each place in the rules: its modes, and whether a bracket is open.
//!
//! This is the tabulation algorithm for data flow across calls. A rule is run once for each state that it can start in,
//! and gives the states that it can end in. The result is again a grammar. Its terminals are *uses*, which are tokens in a
//! state, and its alternatives have at most two symbols.

use crate::front::grammar::{Expansion, Grammar, Lines, ModeChange, ModeId};
use crate::front::lexer::skip_towards;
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
    /// The skip that has to come before it, to enter its mode.
    pub via: Option<TokenId>,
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
        let skips_change_modes = grammar.has_skips_that_change_modes();
        let rules = Rules { grammar, expansion, shortest, first, skips_change_modes };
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
    skips_change_modes: bool,
}

impl Rules<'_> {
    /// A choice such as `NAME | TEXT`, with each token in a mode of its own, leaves it to the lexer which can come. So an
    /// alternative is for another mode if this mode has none of its first tokens, and has one of the choice's that their
    /// modes lack.
    fn is_for_another_mode(&self, rule: RuleId, symbols: &[Symbol], state: &State) -> bool {
        let mode = state.mode();
        if self.grammar.modes.len() == 1 || self.shortest.all_nullable(symbols) {
            return false;
        }
        let modes_of = |token: TokenId| &self.grammar.tokens[token].modes;
        let own = bnf::first_of(symbols, &self.shortest, &self.first);
        if own.iter().any(|token| {
            self.grammar.is_layout(token)
                || modes_of(token).contains(&mode)
                || self.via(state, token).is_some()
        }) {
            return false;
        }
        let in_mode = self.first[rule].iter().filter(|&other| modes_of(other).contains(&mode));
        own.iter().all(|token| {
            in_mode.clone().any(|other| modes_of(token).iter().any(|home| !modes_of(other).contains(home)))
        })
    }

    /// The skip that the token needs before it in this state.
    fn via(&self, state: &State, token: TokenId) -> Option<TokenId> {
        let is_missing =
            !self.grammar.is_layout(token) && !self.grammar.tokens[token].modes.contains(&state.mode());
        (self.skips_change_modes && is_missing)
            .then(|| skip_towards(self.grammar, &state.modes, token))
            .flatten()
    }

    /// Whether skips in a row might lead to a mode of the token. Such places are left unchecked.
    fn may_take_several_skips(&self, token: TokenId) -> bool {
        let skips = self.grammar.tokens.iter().filter(|skip| self.skips_change_modes && skip.is_skip);
        let mut entered = skips.filter_map(|skip| skip.mode_change?.entered());
        entered.any(|mode| self.grammar.tokens[token].modes.contains(&mode))
    }

    /// Whether the rule stands for a `~`, and the alternative for a token that nobody means it to take by itself: one of
    /// another mode, or one that opens or closes something.
    fn is_unmeant(&self, rule: RuleId, symbols: &[Symbol], mode: ModeId) -> bool {
        let (Ok(_), &[Symbol::Token(token)]) = (self.expansion.wildcards.binary_search(&rule), symbols)
        else {
            return false;
        };
        let token = &self.grammar.tokens[token];
        let nests = |lines: &Lines| lines.brackets_opened(token) != 0 || lines.blocks_opened(token) != 0;
        !token.modes.contains(&mode)
            || token.mode_change.is_some()
            || self.grammar.options.lines.as_ref().is_some_and(nests)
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
    /// The open brackets and blocks, the innermost last.
    pairs: Vec<Pair>,
    has_fault: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pair {
    Brackets,
    Block,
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
        let mut state_in =
            |mode: ModeId| run.state(State { modes: vec![mode], pairs: Vec::new(), has_fault: false });
        let main = state_in(ModeId::MAIN);
        let starts: Vec<Call> = rules
            .grammar
            .entries
            .iter()
            .map(|&entry| (entry, state_in(rules.grammar.rules[entry].start_mode)))
            .collect();
        run.boundary(main, None);
        starts.iter().for_each(|&start| run.call(start));
        // In the order of a queue, a budget that runs out leaves the shallow derivations complete.
        let mut done = 0;
        while done < run.pending.len() && budget.try_spend(ITEM_COST).is_ok() {
            let before = run.flow.bnf.rules.len();
            run.advance(run.pending[done]);
            budget.spend(run.flow.bnf.rules.len() - before);
            done += 1;
        }
        for (entry, start) in starts {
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
            via: None,
            mode: state.mode(),
            next_mode: state.mode(),
            is_in_brackets: state.is_in_brackets(),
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
            if self.rules.is_unmeant(rule, symbols, self.states[state].mode()) {
                continue;
            }
            let is_foreign = self.rules.is_for_another_mode(rule, symbols, &self.states[state]);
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
                let view = self.state(self.states[item.state].view(self.rules.grammar));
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
        let mut before = self.states[item.state].clone();
        let via = self.rules.via(&before, id);
        before.change_mode(via.and_then(|skip| grammar.tokens[skip].mode_change));
        let has_nothing_to_pop = token.mode_change == Some(ModeChange::Pop) && before.modes.len() == 1;
        let fault = match grammar.is_layout(id) || token.modes.contains(&before.mode()) {
            false => Some(Fault::Missing),
            true => has_nothing_to_pop.then_some(Fault::Pop),
        };
        if fault == Some(Fault::Missing) && self.rules.may_take_several_skips(id) {
            return;
        }
        let mut after = before.clone();
        after.has_fault |= fault.is_some();
        after.change_mode(token.mode_change.filter(|_| !has_nothing_to_pop));
        if let Some(lines) = &grammar.options.lines {
            after.nest(lines.brackets_opened(token), lines.blocks_opened(token));
        }
        let owner = self.rules.expansion.owners[item.call.0];
        let used = self.use_id(Use {
            token: id,
            via,
            mode: before.mode(),
            next_mode: after.mode(),
            is_in_brackets: before.is_in_brackets(),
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
        let after = self.states[caller.state].after(&self.states[exit], self.rules.grammar);
        self.pass(caller, Symbol::Rule(derivations), after);
    }

    fn pass(&mut self, item: Item, symbol: Symbol, after: State) {
        if after.modes.len() > DEEPEST || after.pairs.len() > DEEPEST {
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

    fn is_in_brackets(&self) -> bool {
        self.pairs.last() == Some(&Pair::Brackets)
    }

    fn change_mode(&mut self, change: Option<ModeChange>) {
        if let Some(change) = change {
            change.apply_to(&mut self.modes);
        }
    }

    /// Opens so many brackets and blocks, or if negative closes them.
    fn nest(&mut self, brackets: i8, blocks: i8) {
        for _ in blocks..0 {
            self.pairs.truncate(
                self.pairs.iter().rposition(|&pair| pair == Pair::Block).unwrap_or(self.pairs.len()),
            );
        }
        for _ in brackets..0 {
            self.pairs.pop_if(|pair| *pair == Pair::Brackets);
        }
        self.pairs.extend((0..brackets).map(|_| Pair::Brackets).chain((0..blocks).map(|_| Pair::Block)));
    }

    /// How many modes and pairs a rule that is called in this state does not see.
    fn hidden(&self, grammar: &Grammar) -> (usize, usize) {
        let has_blocks = grammar.options.lines.as_ref().is_some_and(|lines| !lines.blocks.is_empty());
        (
            self.modes.len().saturating_sub(MODES_IN_VIEW),
            self.pairs.len().saturating_sub(1 + usize::from(has_blocks)),
        )
    }

    /// What such a rule sees.
    fn view(&self, grammar: &Grammar) -> Self {
        let (modes, pairs) = self.hidden(grammar);
        Self {
            modes: self.modes[modes..].to_vec(),
            pairs: self.pairs[pairs..].to_vec(),
            has_fault: self.has_fault,
        }
    }

    /// The state once it has ended in `exit`.
    fn after(&self, exit: &Self, grammar: &Grammar) -> Self {
        let (modes, pairs) = self.hidden(grammar);
        Self {
            modes: [&self.modes[..modes], &exit.modes].concat(),
            pairs: [&self.pairs[..pairs], &exit.pairs].concat(),
            has_fault: exit.has_fault,
        }
    }
}
