//! The automaton as structured code, so that the state is the program counter.
//!
//! A state with one way in is written there. Other states come after a labelled block that `break` leaves, and a
//! cycle is a `loop`. Only a cycle with several ways in needs a variable for its state.

use super::runs::{self, Runs};
use super::states::{BEYOND_ASCII, State, States};
use crate::emit::code::number;
use crate::emit::context::Context;
use crate::front::lexer::StateId;
use crate::support::graph::{self, Graph};
use crate::support::ids::Id;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};
use syn::Lifetime;

/// Beyond these the compiler is slow or runs out of stack, and the table scanner takes over.
const MOST_STATES: usize = 1_000;
const DEEPEST: usize = 48;

/// The body of a function of `input` and `start`; `None` if the automaton is too large.
pub fn emit(cx: &Context<'_>, states: &States, runs: &mut Runs) -> Option<TokenStream> {
    (states.all.len() <= MOST_STATES).then_some(())?;
    let mut writer = Writer { cx, states, runs, ways: BTreeMap::new(), depth: 0, has_state: false };
    let code = writer.region(states.start, &states.all.keys().copied().collect::<Vec<_>>())?;
    let falls_back = states
        .all
        .values()
        .any(|state| state.can_fall_back && state.accepts.is_none() && !state.can_overshoot);
    let last = falls_back.then(|| quote!(let mut last = (INVALID, start);));
    let state = writer.has_state.then(|| quote!(let mut state: u32;));
    Some(quote!(let (bytes, mut at) = (input.as_bytes(), start); #last #state #code))
}

/// How to get to a state from where the writer is.
#[derive(Clone)]
enum Way {
    /// Write its component here.
    Inline(Vec<StateId>),
    Jump(TokenStream),
}

struct Writer<'a> {
    cx: &'a Context<'a>,
    states: &'a States,
    runs: &'a mut Runs,
    ways: BTreeMap<StateId, Way>,
    depth: usize,
    has_state: bool,
}

fn label(kind: &str, state: StateId) -> Lifetime {
    Lifetime::new(&format!("'{kind}_{}", state.0), Span::call_site())
}

impl Writer<'_> {
    /// The code of `members`, which are sorted, from `entry`. Edges back to `entry` have their way already.
    fn region(&mut self, entry: StateId, members: &[StateId]) -> Option<TokenStream> {
        let local =
            |state: StateId| members.binary_search(&state).ok().filter(|_| state != entry).map(StateId::new);
        let graph: Graph<StateId> = members
            .iter()
            .map(|member| self.states.all[member].targets().filter_map(local).collect())
            .collect();
        let mut later = Vec::new();
        for component in graph::components(&graph) {
            let outside = graph.entries().filter(|(from, _)| component.binary_search(from).is_err());
            let entries: Vec<StateId> = outside
                .flat_map(|(_, to)| to)
                .filter(|to| component.binary_search(to).is_ok())
                .map(|to| members[to.index()])
                .collect();
            let component: Vec<StateId> = component.iter().map(|member| members[member.index()]).collect();
            match entries.as_slice() {
                [] => {}
                [only] => _ = self.ways.insert(*only, Way::Inline(component)),
                _ => {
                    let (block, entries) = (label("to", component[0]), BTreeSet::from_iter(entries));
                    for &state in &entries {
                        let number = number(state.0);
                        let choose = (entries.len() > 1).then(|| quote!(state = #number;));
                        self.ways.insert(state, Way::Jump(quote!(#choose break #block;)));
                    }
                    later.push((block, entries, component));
                }
            }
        }
        self.depth += later.len();
        let mut code = self.state(entry)?;
        for (block, entries, component) in later {
            self.depth -= 1;
            let next = match entries.first().filter(|_| entries.len() == 1) {
                Some(&only) => self.component(only, &component)?,
                None => self.switch(&component)?,
            };
            code = quote!(#block: { #code } #next);
        }
        Some(code)
    }

    fn component(&mut self, entry: StateId, members: &[StateId]) -> Option<TokenStream> {
        if members.len() == 1 && self.states.all[&entry].targets().all(|target| target != entry) {
            return self.state(entry);
        }
        let again = label("again", entry);
        self.ways.insert(entry, Way::Jump(quote!(continue #again;)));
        let code = self.region(entry, members)?;
        Some(quote!(#again: loop { #code }))
    }

    /// A cycle with several ways in.
    fn switch(&mut self, members: &[StateId]) -> Option<TokenStream> {
        let (again, numbers): (_, Vec<Literal>) =
            (label("again", members[0]), members.iter().map(|member| number(member.0)).collect());
        self.has_state = true;
        for (&member, number) in members.iter().zip(&numbers) {
            self.ways.insert(member, Way::Jump(quote!(state = #number; continue #again;)));
        }
        let arms = members.iter().map(|&member| self.state(member)).collect::<Option<Vec<_>>>()?;
        Some(quote!(#again: loop { match state { #(#numbers => { #arms })* _ => impossible() } }))
    }

    fn state(&mut self, id: StateId) -> Option<TokenStream> {
        self.depth += 1;
        (self.depth <= DEEPEST).then_some(())?;
        let state = &self.states.all[&id];
        let (run, stop) = ((!state.run.is_empty()).then(|| self.runs.emit(&state.run)), self.stop(state));
        let mut arms = Vec::from_iter((id == self.states.start).then(|| quote!(None => return (END, at),)));
        for (&target, bytes) in state.edges.iter().filter(|_| state.word.is_empty()) {
            let pattern = runs::pattern(bytes);
            arms.push(if bytes.contains(&BEYOND_ASCII) {
                let go = self.go(state, target, &quote!(char_len(lead)))?;
                quote!(Some(&lead @ (#pattern)) => { #go })
            } else {
                let go = self.go(state, target, &quote!(1))?;
                quote!(Some(#pattern) => { #go })
            });
        }
        if !state.class_edges.is_empty() {
            let mut by_class = Vec::new();
            for (&target, classes) in &state.class_edges {
                let (classes, go) =
                    (classes.iter().copied().map(number), self.go(state, target, &quote!(char_len(lead)))?);
                by_class.push(quote!(#(#classes)|* => { #go }));
            }
            arms.push(quote!(Some(&lead @ 0x80..) => match class_at(input, at, CLASS_STARTS, CLASSES) { #(#by_class)* _ => #stop },));
        }
        let code = match state.edges.keys().next() {
            Some(&target) if !state.word.is_empty() => {
                let (word, length) = (Literal::byte_string(&state.word), number(state.word.len()));
                let go = self.go(state, target, &quote!(#length))?;
                quote!(if !has_at(bytes, at, #word) { at = agreement_end(bytes, at, #word); #stop; } #go)
            }
            _ if arms.is_empty() => quote!(#run #stop;),
            _ => quote!(#run match bytes.get(at) { #(#arms)* _ => #stop }),
        };
        self.depth -= 1;
        Some(code)
    }

    /// Moves on by `length` bytes, to `target`.
    fn go(&mut self, from: &State, target: StateId, length: &TokenStream) -> Option<TokenStream> {
        let to = &self.states.all[&target];
        let remember = from.accepts.filter(|_| to.accepts.is_none() && !to.can_overshoot).map(|token| {
            let name = &self.cx.names.tokens[token];
            quote!(last = (token::#name, at);)
        });
        let code = match self.ways.get(&target)?.clone() {
            Way::Jump(code) => code,
            Way::Inline(component) => self.component(target, &component)?,
        };
        Some(quote!(#remember at += #length; #code))
    }

    /// What the scan gives if it gets no further than `state`. `NONE` asks for the table scanner.
    fn stop(&self, state: &State) -> TokenStream {
        match state.accepts.map(|token| &self.cx.names.tokens[token]) {
            Some(name) => quote!(return (token::#name, at)),
            None if state.can_overshoot => quote!(return (NONE, at)),
            None if state.can_fall_back => quote!(return fall_back(last, input, start, at)),
            None => quote!(return (INVALID, invalid_end(input, start, at))),
        }
    }
}
