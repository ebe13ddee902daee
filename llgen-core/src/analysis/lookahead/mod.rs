//! Which alternative the next tokens choose.
//!
//! FIRST and FOLLOW, as bit sets, decide most choices at one token. For the others, further tokens are examined only
//! after the prefixes that several alternatives share, which gives a small trie. The verdict is exactly the textbook's
//! strong LL(k), or SLL(k), without ever building a FIRST_k set. The grammar must have no left recursion, and no
//! unproductive rule.

mod ambiguity;
mod contexts;
mod decide;
mod derivatives;
mod search;

pub use contexts::Contexts;
pub use decide::{Arm, Conflict, Question, Trie};
pub use search::{LONGEST_INPUT, Search, Sides, State};

use crate::analysis::steps::{CallRole, Op, Program, RoutineKind};
use crate::support::bnf::{self, Bnf, RuleId, Shortest, Site, Stacks, Surroundings, Symbol, TokenSet};
use crate::support::graph;
use crate::support::ids::IdVec;
use derivatives::{Bottom, Derivatives};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

pub struct Lookahead {
    pub bnf: Bnf,
    pub shortest: Shortest,
    first: IdVec<RuleId, TokenSet>,
    follow: IdVec<RuleId, TokenSet>,
    /// The calls of each rule from reachable ones.
    pub sites: IdVec<RuleId, Vec<Site>>,
    /// The longest chain of calls that each rule can make before a token.
    heights: IdVec<RuleId, usize>,
    /// The calls with `CallRole::Bounded`, each with the rule whose operators its level restricts.
    bounded: FxHashMap<Site, RuleId>,
    /// For each operator loop, its rule.
    operator_loops: FxHashMap<RuleId, RuleId>,
    surroundings: OnceCell<Surroundings>,
    stacks: Stacks<Symbol, Bottom>,
    derivatives: Derivatives,
    /// Whether a branch of the rule has a predicate or `#[try]`, or loses tokens to `#[prefer]`. A decision takes into
    /// account only the guards of its own branches, and not those in the rules that they call.
    has_guard: IdVec<RuleId, bool>,
    /// The steps taken so far, for callers that keep a budget.
    pub work: usize,
}

impl Lookahead {
    pub fn new(program: &Program) -> Self {
        let mut lookahead = Self::of_bnf(program.bnf());
        for (caller, routine) in program.routines.entries() {
            if let RoutineKind::Operators(_) = routine.kind {
                lookahead.operator_loops.insert(caller, routine.owner);
            }
            for (alternative, branch) in routine.branches.iter().enumerate() {
                lookahead.has_guard[caller] |= branch.guard.restricts();
                for (position, step) in
                    branch.steps.iter().filter(|step| step.op.symbol().is_some()).enumerate()
                {
                    if let Op::Call(call) = step.op
                        && call.role == CallRole::Bounded
                    {
                        lookahead.bounded.insert(
                            Site { caller, alternative, position },
                            program.routines[call.routine].owner,
                        );
                    }
                }
            }
        }
        lookahead
    }

    fn of_bnf(bnf: Bnf) -> Self {
        let shortest = Shortest::new(&bnf);
        let left_calls = bnf.left_calls(&shortest);
        let mut heights = bnf.rules.map(|_| 0);
        for rule in graph::post_order(&left_calls, bnf.rules.ids()) {
            heights[rule] = left_calls[rule].iter().map(|&callee| heights[callee] + 1).max().unwrap_or(1);
        }
        let first = bnf.first(&shortest);
        let reachable = bnf.reachable();
        let sites = bnf.sites(&reachable);
        Self {
            follow: bnf.follow(&shortest, &first, &reachable),
            first,
            sites,
            heights,
            bounded: FxHashMap::default(),
            operator_loops: FxHashMap::default(),
            surroundings: OnceCell::new(),
            stacks: Stacks::default(),
            derivatives: Derivatives::default(),
            has_guard: bnf.rules.map(|_| false),
            work: bnf.rules.iter().flatten().map(|symbols| symbols.len() + 1).sum(),
            shortest,
            bnf,
        }
    }

    /// Adds a rule that calls only existing rules. It gets no FOLLOW set, so a `Question` about it has to name another
    /// rule as its context.
    pub fn push(&mut self, alternatives: Vec<Vec<Symbol>>) {
        let mut first = TokenSet::default();
        alternatives.iter().for_each(|symbols| first.add_all(&self.first_of(symbols)));
        let leading = alternatives.iter().flat_map(|symbols| self.shortest.leading(symbols));
        let height = leading.map(|&symbol| self.height(symbol) + 1).max().unwrap_or(1);
        self.first.push(first);
        self.heights.push(height);
        self.has_guard.push(false);
        self.follow.push(TokenSet::default());
        self.sites.push(Vec::new());
        self.shortest.push(&alternatives);
        self.bnf.rules.push(alternatives);
    }

    /// Forgets the rules that were pushed after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.first.truncate(count);
        self.heights.truncate(count);
        self.has_guard.truncate(count);
        self.follow.truncate(count);
        self.sites.truncate(count);
        self.shortest.truncate(count);
        self.bnf.rules.truncate(count);
        self.forget_stacks();
    }

    pub fn follow(&self, rule: RuleId) -> &TokenSet {
        &self.follow[rule]
    }

    /// The shortest context of each rule that an entry reaches.
    pub fn surroundings(&self) -> &Surroundings {
        self.surroundings.get_or_init(|| self.shortest.surroundings(&self.bnf, &self.bnf.entries))
    }

    pub fn height(&self, symbol: Symbol) -> usize {
        symbol.rule().map_or(0, |rule| self.heights[rule])
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        bnf::first_of(symbols, &self.shortest, &self.first)
    }

    /// The tokens that can come next when `symbols` remain of the rule `context`.
    pub fn next_tokens(&self, symbols: &[Symbol], context: RuleId) -> TokenSet {
        let mut next = self.first_of(symbols);
        if self.shortest.all_nullable(symbols) {
            next.add_all(&self.follow[context]);
        }
        next
    }

    pub fn before(&self, site: Site) -> &[Symbol] {
        &self.bnf.rules[site.caller][site.alternative][..site.position]
    }

    pub fn after(&self, site: Site) -> &[Symbol] {
        &self.bnf.rules[site.caller][site.alternative][site.position + 1..]
    }

    /// Whether `rule` is an operator loop and `site` one of its bounded operands. Precedence levels then already keep
    /// the loop from taking the token after the site, so that token is no conflict.
    fn is_settled(&self, site: Site, rule: RuleId) -> bool {
        self.operator_loops.get(&rule).is_some_and(|owner| self.bounded.get(&site) == Some(owner))
    }
}
