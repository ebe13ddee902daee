//! A decision as a `match`.

use super::inlining::takes_level;
use crate::analysis::plan::{Decision, NoteId, Test};
use crate::emit::code::number;
use crate::emit::context::Context;
use crate::emit::{actions, scans};
use crate::support::sorted::sorted_unique;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashSet;

/// `branch` gives the code of a branch, and is asked once for each.
pub fn emit(
    cx: &Context<'_>,
    decision: &Decision,
    branch: &mut dyn FnMut(usize) -> TokenStream,
) -> TokenStream {
    if let Decision::Take(only) = decision {
        return branch(*only);
    }
    if let Some(targets) = direct(cx, decision) {
        let mut arms = TokenStream::new();
        for (pattern, target) in targets {
            arms.extend(match target.map(&mut *branch) {
                Ok(code) => quote!(#pattern => { #code }),
                Err(fail) => quote!(#pattern => #fail,),
            });
        }
        return quote!(match p.kind() { #arms });
    }
    // The general form: compute the branch's number, and then match on that. So the code of a branch appears once, even
    // if several paths lead to it.
    let mut taken = Vec::new();
    let choice = numbered(cx, decision, &mut taken);
    let taken = sorted_unique(taken);
    let mut arms = TokenStream::new();
    for index in &taken {
        let number = number(*index);
        let pattern = if Some(index) == taken.last() { quote!(_ =>) } else { quote!(#number =>) };
        let code = branch(*index);
        arms.extend(quote!(#pattern { #code }));
    }
    quote!(let alternative: u32 = #choice; match alternative { #arms })
}

fn fail(note: NoteId) -> TokenStream {
    let note = number(note.0);
    quote!(return p.fail(#note))
}

fn condition(cx: &Context<'_>, tests: &[Test]) -> TokenStream {
    let tests = tests.iter().map(|&test| match test {
        Test::Level(0) => quote!(min == 0),
        Test::Level(level) => {
            let level = number(level);
            quote!(min <= #level)
        }
        Test::Open(level) => {
            let level = number(level);
            quote!(p.is_open(#level))
        }
        Test::Predicate(id) => actions::test(cx, id),
    });
    quote!(#(#tests)&&*)
}

/// The decision as the arms of a single `match` on the current token, each with a branch or the code that fails. `None`
/// if it needs more than one `match`, or two arms lead to one branch.
fn direct(cx: &Context<'_>, decision: &Decision) -> Option<Vec<(TokenStream, Result<usize, TokenStream>)>> {
    let Decision::Predict { arms, otherwise } = decision else { return None };
    let mut targets = Vec::new();
    for (tokens, decision) in arms {
        let pattern = cx.token_pattern(tokens);
        targets.push(match decision {
            Decision::Take(branch) => (pattern, Ok(*branch)),
            // Rust evaluates a guard once for each alternative of the pattern that matches. The tokens are distinct, so
            // a predicate runs at most once.
            Decision::If { tests, branch, otherwise: other } if other == otherwise => {
                let condition = condition(cx, tests);
                (quote!(#pattern if #condition), Ok(*branch))
            }
            _ => return None,
        });
    }
    targets.push(match **otherwise {
        Decision::Take(branch) => (quote!(_), Ok(branch)),
        Decision::Fail(note) => (quote!(_), Err(fail(note))),
        _ => return None,
    });
    let mut seen = FxHashSet::default();
    let are_distinct =
        targets.iter().filter_map(|(_, target)| target.as_ref().ok()).all(|&branch| seen.insert(branch));
    are_distinct.then_some(targets)
}

/// An expression for the number of the branch.
fn numbered(cx: &Context<'_>, decision: &Decision, taken: &mut Vec<usize>) -> TokenStream {
    let (subject, arms, otherwise) = match decision {
        Decision::Fail(note) => return fail(*note),
        Decision::Take(branch) => {
            taken.push(*branch);
            let branch = number(*branch);
            return quote!(#branch);
        }
        Decision::If { tests, branch, otherwise } => {
            let [then, otherwise] =
                [&Decision::Take(*branch), otherwise].map(|decision| numbered(cx, decision, taken));
            let condition = condition(cx, tests);
            return quote!(if #condition { #then } else { #otherwise });
        }
        Decision::Scan { probe, then, otherwise } => {
            let [then, otherwise] = [then, otherwise].map(|decision| numbered(cx, decision, taken));
            let level =
                if takes_level(cx.plan, cx.plan.probes[*probe].routine) { quote!(min) } else { quote!(0) };
            let test = scans::test(cx, *probe, &level);
            return quote!(if #test { #then } else { #otherwise });
        }
        Decision::Predict { arms, otherwise } => (quote!(p.kind()), arms, otherwise),
        Decision::Peek { ahead, note, arms, otherwise } => {
            let (ahead, note) = (number(*ahead), number(note.0));
            (quote!(p.peek_for(#note, #ahead)), arms, otherwise)
        }
    };
    let otherwise = numbered(cx, otherwise, taken);
    let arms = arms.iter().map(|(tokens, decision)| {
        let (pattern, code) = (cx.token_pattern(tokens), numbered(cx, decision, taken));
        quote!(#pattern => #code,)
    });
    quote!(match #subject { #(#arms)* _ => #otherwise, })
}
