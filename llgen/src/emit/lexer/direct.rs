//! The automaton as structured code, so that the program counter holds the state.
//!
//! Every state is written once, in one of these places:
//!
//! - A state with one incoming edge is written at that edge. Of the states after a `match`, the most deeply nested
//!   follows the `match` instead of standing in its arm, so a chain of states does not nest.
//! - A state with several incoming edges follows a labelled block around its immediate dominator, and `break` leads
//!   to it.
//! - A cycle is a `loop`. Only a cycle with several entries needs a variable for its state.

use super::bytes::{self, BEYOND_ASCII};
use super::components::{Component, components};
use super::runs::Runs;
use super::states::{Chain, State, States};
use crate::emit::code::number;
use crate::emit::context::Context;
use crate::front::lexer::StateId;
use proc_macro2::{Literal, Span, TokenStream, TokenTree};
use quote::quote;
use rustc_hash::FxHashMap;
use syn::Lifetime;

/// With more states than this, in all or in a row, direct code is slow to compile, and a table is used instead.
const MOST_STATES: usize = 1_000;
const MOST_STATES_IN_A_ROW: usize = 64;
/// Code that is nested no deeper than this stays in its arm, where it is easier to read.
const MOST_NESTING_IN_ARM: usize = 3;
/// Code with more levels of nesting than this is written as one flat `match` on the state.
const MOST_NESTING: usize = 32;

/// The body of a function of `input` and `start`; `None` if the automaton is too large.
pub fn emit(cx: &Context<'_>, states: &States, runs: &mut Runs) -> Option<TokenStream> {
    if states.all.len() > MOST_STATES {
        return None;
    }
    let all: Vec<StateId> = states.all.keys().copied().collect();
    let mut writer = Writer { cx, states, runs, routes: FxHashMap::default(), in_a_row: 0, has_state: false };
    let mut code = writer.region(states.start, &all)?;
    if code.nesting > MOST_NESTING {
        let (start, dispatch) = (number(states.start.0), writer.dispatch(&all)?.tokens);
        code = Code::flat(quote!(state = #start; #dispatch));
    }
    let last = states.needs_last_match().then(|| quote!(let mut last = (INVALID, start);));
    let (state, code) = (writer.has_state.then(|| quote!(let mut state: u32;)), code.tokens);
    Some(quote!(let (bytes, mut at) = (input.as_bytes(), start); #last #state #code))
}

/// Statements that always end in `return`, `break` or `continue`.
struct Code {
    tokens: TokenStream,
    /// The levels of blocks within it.
    nesting: usize,
}

impl Code {
    fn flat(tokens: TokenStream) -> Self {
        Self { tokens, nesting: 0 }
    }
}

/// How an edge leads to a state.
enum Route {
    /// This is the only edge into the component, so its code goes here.
    Inline(Component),
    Jump(TokenStream),
}

/// An edge as an arm of a `match`.
struct Arm {
    pattern: TokenStream,
    /// Statements that consume the character.
    advance: TokenStream,
    target: Code,
}

struct Writer<'a> {
    cx: &'a Context<'a>,
    states: &'a States,
    runs: &'a mut Runs,
    routes: FxHashMap<StateId, Route>,
    /// How many components lead up to the one being written. This is also the depth of recursion.
    in_a_row: usize,
    /// Whether the code needs the variable `state`.
    has_state: bool,
}

fn label(kind: &str, state: StateId) -> Lifetime {
    Lifetime::new(&format!("'{kind}_{}", state.0), Span::call_site())
}

impl Writer<'_> {
    /// The code of `members`, starting at `entry`. Edges to `entry` and out of `members` already have their routes.
    fn region(&mut self, entry: StateId, members: &[StateId]) -> Option<Code> {
        let (first, inlined) = components(self.states, entry, members);
        for component in inlined {
            self.routes.insert(component.entries[0], Route::Inline(component));
        }
        self.with_joins(first.joins, |writer| writer.state(entry))
    }

    fn component(&mut self, component: Component) -> Option<Code> {
        let Component { members, entries, joins } = component;
        self.in_a_row += 1;
        if self.in_a_row > MOST_STATES_IN_A_ROW {
            return None;
        }
        let code = self.with_joins(joins, |writer| match entries[..] {
            [entry] if members.len() == 1 && writer.states.all[&entry].targets().all(|to| to != entry) => {
                writer.state(entry)
            }
            [entry] => writer.cycle(entry, &members),
            _ => writer.dispatch(&members),
        });
        self.in_a_row -= 1;
        code
    }

    /// Puts a labelled block around `body` for each of `joins`, whose code follows that block.
    fn with_joins(
        &mut self,
        joins: Vec<Component>,
        body: impl FnOnce(&mut Self) -> Option<Code>,
    ) -> Option<Code> {
        for join in &joins {
            let block = label("to", join.members[0]);
            for &entry in &join.entries {
                let number = number(entry.0);
                let choose = (join.entries.len() > 1).then(|| quote!(state = #number;));
                self.routes.insert(entry, Route::Jump(quote!(#choose break #block;)));
            }
        }
        let mut code = body(self)?;
        for join in joins {
            let (block, inner) = (label("to", join.members[0]), code.tokens);
            let Code { tokens: next, nesting } = self.component(join)?;
            code = Code { tokens: quote!(#block: { #inner } #next), nesting: nesting.max(code.nesting + 1) };
        }
        Some(code)
    }

    /// A cycle with one entry.
    fn cycle(&mut self, entry: StateId, members: &[StateId]) -> Option<Code> {
        let again = label("again", entry);
        self.routes.insert(entry, Route::Jump(quote!(continue #again;)));
        let Code { tokens, nesting } = self.region(entry, members)?;
        Some(Code { tokens: quote!(#again: loop { #tokens }), nesting: nesting + 1 })
    }

    /// A loop around a `match` on the variable `state`, which can be entered at any of `members`.
    fn dispatch(&mut self, members: &[StateId]) -> Option<Code> {
        let again = label("again", members[0]);
        let numbers: Vec<Literal> = members.iter().map(|member| number(member.0)).collect();
        self.has_state = true;
        for (&member, number) in members.iter().zip(&numbers) {
            self.routes.insert(member, Route::Jump(quote!(state = #number; continue #again;)));
        }
        let arms = members.iter().map(|&member| self.state(member)).collect::<Option<Vec<_>>>()?;
        let nesting = 3 + arms.iter().map(|arm| arm.nesting).max()?;
        let arms = arms.into_iter().map(|arm| arm.tokens);
        let tokens = quote!(#again: loop { match state { #(#numbers => { #arms })* _ => impossible() } });
        Some(Code { tokens, nesting })
    }

    fn state(&mut self, id: StateId) -> Option<Code> {
        let state = &self.states.all[&id];
        let stop = self.stop(state)?;
        if let Some(chain) = &state.chain {
            let Code { tokens: next, nesting } = self.go_to(*state.edges.keys().next()?)?;
            let test = read_chain(chain, &stop.tokens);
            return Some(Code { tokens: quote!(#test #next), nesting: nesting.max(stop.nesting + 2) });
        }

        let mut arms = Vec::new();
        for (&target, bytes) in &state.edges {
            let pattern = bytes::pattern(bytes);
            arms.push(match bytes.contains(&BEYOND_ASCII) {
                true => self.arm(quote!(Some(&lead @ (#pattern))), state, target, &quote!(char_len(lead)))?,
                false => self.arm(quote!(Some(#pattern)), state, target, &quote!(1))?,
            });
        }
        let byte_arms = arms.len();
        for (&target, classes) in &state.class_edges {
            let classes = classes.iter().copied().map(number);
            arms.push(self.arm(quote!(#(#classes)|*), state, target, &quote!(char_len(lead)))?);
        }
        let run = (!state.run.is_empty()).then(|| self.runs.emit(&state.run));
        let end = (id == self.states.start).then(|| quote!(None => return (END, at),));
        if arms.is_empty() && end.is_none() {
            let tokens = stop.tokens;
            return Some(Code { tokens: quote!(#run #tokens), nesting: stop.nesting });
        }

        let deepest = (0..arms.len()).max_by_key(|&index| arms[index].target.nesting);
        let deepest =
            deepest.filter(|&index| arms.len() == 1 || arms[index].target.nesting > MOST_NESTING_IN_ARM);
        let (mut written, mut after, mut nesting) = (Vec::new(), None, stop.nesting + 2);
        for (index, Arm { pattern, advance, target }) in arms.into_iter().enumerate() {
            let (next, levels) = (target.tokens, if index < byte_arms { 2 } else { 3 });
            if Some(index) == deepest {
                written.push(arm(&pattern, &advance));
                (after, nesting) = (Some(next), nesting.max(target.nesting));
            } else {
                written.push(quote!(#pattern => { #advance #next }));
                nesting = nesting.max(target.nesting + levels);
            }
        }
        let (otherwise, (by_byte, by_class)) = (arm(&quote!(_), &stop.tokens), written.split_at(byte_arms));
        let by_class = (!by_class.is_empty()).then(|| {
            quote!(Some(&lead @ 0x80..) => match class_at(input, at, CLASS_STARTS, CLASSES) { #(#by_class)* #otherwise },)
        });
        let tokens = quote!(#run match bytes.get(at) { #end #(#by_byte)* #by_class #otherwise } #after);
        Some(Code { tokens, nesting })
    }

    /// The edge from `from` to `target`, on a character of `length` bytes.
    fn arm(
        &mut self,
        pattern: TokenStream,
        from: &State,
        target: StateId,
        length: &TokenStream,
    ) -> Option<Arm> {
        let to = &self.states.all[&target];
        let remember = (to.accepts.is_none() && !to.can_overshoot).then(|| self.remember_match(from));
        Some(Arm { pattern, advance: quote!(#remember at += #length;), target: self.go_to(target)? })
    }

    fn go_to(&mut self, target: StateId) -> Option<Code> {
        if let Route::Jump(jump) = self.routes.get(&target)? {
            return Some(Code::flat(jump.clone()));
        }
        let Route::Inline(component) = self.routes.remove(&target)? else { return None };
        self.component(component)
    }

    /// If `state` accepts a token, a statement that makes it the last match.
    fn remember_match(&self, state: &State) -> Option<TokenStream> {
        let name = &self.cx.names.tokens[state.accepts?];
        Some(quote!(last = (token::#name, at);))
    }

    /// What happens if none of the state's edges applies. A result of `NONE` asks for the table scanner.
    fn stop(&mut self, state: &State) -> Option<Code> {
        if let Some(default) = state.default {
            let differs = self.states.all[&default].accepts != state.accepts;
            let remember = differs.then(|| self.remember_match(state));
            let Code { tokens, nesting } = self.go_to(default)?;
            return Some(Code { tokens: quote!(#remember #tokens), nesting });
        }
        Some(Code::flat(match state.accepts.map(|token| &self.cx.names.tokens[token]) {
            Some(name) if state.is_default_of_other_token => {
                quote!(return (if at == last.1 { last.0 } else { token::#name }, at);)
            }
            Some(name) => quote!(return (token::#name, at);),
            None if state.can_overshoot => quote!(return (NONE, at);),
            None if state.can_fall_back => quote!(return fall_back(last, input, start, at);),
            None => quote!(return (INVALID, invalid_end(input, start, at));),
        }))
    }
}

/// Statements that consume the bytes of `chain`, or else run `stop`.
fn read_chain(chain: &Chain, stop: &TokenStream) -> TokenStream {
    match chain {
        Chain::Word(word) => {
            let (word, length) = (Literal::byte_string(word), number(word.len()));
            quote!(if !has_at(bytes, at, #word) { at = agreement_end(bytes, at, #word); #stop } at += #length;)
        }
        Chain::Sets(sets) => {
            let (patterns, length) = (sets.iter().map(|set| bytes::pattern(set)), number(sets.len()));
            let otherwise = arm(&quote!(_), stop);
            quote!(match bytes.get(at..at + #length) { Some([#(#patterns),*]) => at += #length, #otherwise })
        }
    }
}

/// An arm of a `match`. A single statement is written without braces, so that it takes one line.
fn arm(pattern: &TokenStream, statements: &TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = statements.clone().into_iter().collect();
    let is_semicolon = |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ';');
    match trees.split_last() {
        Some((last, expression)) if is_semicolon(last) && !expression.iter().any(is_semicolon) => {
            quote!(#pattern => #(#expression)*,)
        }
        _ => quote!(#pattern => { #statements }),
    }
}
