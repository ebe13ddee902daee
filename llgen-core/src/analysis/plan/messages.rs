//! What syntax errors are made of: the names of tokens, and the sets that could have come at each choice.
//!
//! Such a set is called a *note*; the runtime's `expected.rs` says how the parser uses them. It holds *items*: tokens,
//! and rules that have a `#[name]`, which are numbered after the tokens.

use crate::analysis::lookahead::Lookahead;
use crate::analysis::steps::{Branch, Program, RoutineKind};
use crate::front::grammar::Grammar;
use crate::support::bnf::{self, RuleId, Shortest, Symbol, TokenId, TokenSet};
use crate::support::ids::{IdVec, define_id};
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;

define_id!(NoteId);

pub struct Messages {
    pub names: Vec<String>,
    pub order: Vec<u16>,
    /// The first tokens of each named rule.
    pub named_rules: Vec<TokenSet>,
    pub notes: IdVec<NoteId, TokenSet>,
    /// The first tokens of the operators of each non-associative level.
    pub nonassoc: Vec<TokenSet>,
    ids: FxHashMap<(TokenSet, usize), NoteId>,
    items: FxHashMap<RuleId, TokenId>,
    first: IdVec<RuleId, TokenSet>,
    shortest: Shortest,
}

impl Messages {
    /// `unresolved` is the program before conflicts were removed from it.
    pub fn new(grammar: &Grammar, program: &Program, unresolved: &Program, lookahead: &Lookahead) -> Self {
        let mut names: Vec<String> = grammar.tokens.iter().map(|token| token.shown()).collect();
        let mut named_rules = Vec::new();
        let mut items = FxHashMap::default();
        let mut bnf = lookahead.bnf.clone();
        let mut nonassoc = vec![TokenSet::default(); program.nonassoc_levels.into()];
        // Use the user's rules as they were before conflicts were removed. Then a named rule that has been inlined into
        // another is still listed by its name where that other rule is expected.
        for (id, routine) in unresolved.routines.entries() {
            if grammar.rules.get(id.0 as usize).is_some() {
                bnf.rules[id] = routine.branches.iter().map(Branch::symbols).collect();
            }
        }
        let mut used = program.reachable();
        used.extend(
            unresolved.reachable().into_iter().filter(|id| grammar.rules.get(id.0 as usize).is_some()),
        );
        for id in sorted_unique(used) {
            let routine = &program.routines[id];
            if routine.kind == RoutineKind::Rule
                && let Some(name) = &grammar.rules[routine.owner].description
            {
                let item = TokenId(names.len() as u32);
                names.push(name.clone());
                named_rules.push(lookahead.first_of(&[Symbol::Rule(id)]));
                items.insert(id, item);
                bnf.rules[id] = vec![vec![Symbol::Token(item)]];
            }
            for branch in &routine.branches {
                if let Some(level) = branch.guard.nonassoc {
                    nonassoc[usize::from(level)].add_all(&lookahead.first_of(&branch.symbols()));
                }
            }
        }
        Self {
            order: listing_order(&names),
            names,
            named_rules,
            notes: IdVec::default(),
            nonassoc,
            ids: FxHashMap::default(),
            items,
            first: bnf.first(&lookahead.shortest),
            shortest: lookahead.shortest.clone(),
        }
    }

    pub fn is_named(&self, routine: RuleId) -> bool {
        self.items.contains_key(&routine)
    }

    pub fn note(&mut self, items: TokenSet) -> NoteId {
        self.note_ahead(items, 0)
    }

    /// The note for a token that is peeked at. Each distance has its own, or a nearer stamp could overwrite it.
    pub fn note_ahead(&mut self, items: TokenSet, ahead: usize) -> NoteId {
        *self.ids.entry((items, ahead)).or_insert_with_key(|(items, _)| self.notes.push(items.clone()))
    }

    /// The note for the routine's FIRST set. An operator loop has consecutive notes, one for each level; this is the
    /// first.
    pub fn first_note(&mut self, program: &Program, id: RuleId) -> NoteId {
        let RoutineKind::Operators(levels) = program.routines[id].kind else {
            return self.note(self.first[id].clone());
        };
        let first = self.notes.next_id();
        for level in 0..=levels {
            let mut items = TokenSet::default();
            for branch in
                program.routines[id].branches.iter().filter(|branch| branch.guard.level >= Some(level))
            {
                items.add_all(&bnf::first_of(&branch.symbols(), &self.shortest, &self.first));
            }
            self.notes.push(items);
        }
        first
    }
}

/// The items with these names in the order of messages: fixed texts, names, and the end of input.
pub fn listing_order(names: &[String]) -> Vec<u16> {
    let mut order: Vec<u16> = (0..names.len() as u16).collect();
    order.sort_by_key(|&item| {
        let name = &names[usize::from(item)];
        (u32::from(item) == TokenId::END.0, !name.starts_with('`'), name)
    });
    order
}
