//! The functions that run the table of the pushdown automaton, and its actions on one stack for each type.
//!
//! `parse_*` uses them with the table back end; `recover_*`, `tree_*` and `complete_*` use them with both.

use super::code::{inline, number};
use super::context::Context;
use super::parts::Parts;
use super::values::{Locals, run_action};
use super::{actions, stacks};
use crate::analysis::plan::{Action, Actions, Block, Table};
use crate::analysis::steps::Op;
use crate::front::grammar::{Backend, TypeId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

/// Statements that parse entry `index` into `value`.
pub fn parse_entry(cx: &Context<'_>, index: usize) -> TokenStream {
    let start = number(Table::start(index));
    let (declare, result) = (stacks::declare(cx), stacks::result(cx, index));
    let run = cx.own_call(&format_ident!("run"), Some(quote!(p)), [quote!(values), quote!(#start)]);
    quote!(#declare let value = #run.map(|()| #result);)
}

pub fn recover_entry(cx: &Context<'_>, index: usize) -> TokenStream {
    let (start, feed, serve) = (number(Table::start(index)), feed(cx), serve(cx));
    let (declare, result) = (stacks::declare(cx), stacks::result(cx, index));
    quote! {
        #declare
        let (has_value, errors) = __::RECOVERY.recover(#start, #feed, #serve);
        (has_value.then(|| #result), errors)
    }
}

pub fn tree_entry(cx: &Context<'_>, index: usize) -> TokenStream {
    let (start, feed, (declare, serve)) = (number(Table::start(index)), feed(cx), for_predicates(cx));
    quote!(#declare __::RECOVERY.tree(#start, #feed, #serve, Self::kind))
}

pub fn marked_entry(cx: &Context<'_>) -> TokenStream {
    let (start, feed, (declare, serve)) = (number(Table::start(0)), feed(cx), for_predicates(cx));
    quote!(#declare __::MARKED.marked_tree(#start, #feed, #serve))
}

pub fn complete_entry(cx: &Context<'_>, index: usize) -> TokenStream {
    let (start, (declare, serve)) = (number(Table::start(index)), for_predicates(cx));
    quote!(#declare __::RECOVERY.complete(#start, (input, offset), lexer.erased(), #serve, Self::kind))
}

fn feed(cx: &Context<'_>) -> TokenStream {
    if cx.recovers_by_tokenizer() {
        quote!(__::on_demand(input, lexer))
    } else {
        quote!(__::lexed(input, lexer))
    }
}

/// The value stacks and the closure that runs actions, where no value is wanted. A predicate may read what actions have
/// written, so a grammar that has one runs them there too.
fn for_predicates(cx: &Context<'_>) -> (TokenStream, TokenStream) {
    match cx.grammar.predicates.is_empty() {
        true => (quote!(), quote!(|_, _| __::Some(true))),
        false => (stacks::declare(cx), serve(cx)),
    }
}

fn serve(cx: &Context<'_>) -> TokenStream {
    let call = cx.own_call(&format_ident!("serve"), Some(quote!(p)), [quote!(values), quote!(request)]);
    quote!(|p, request| #call)
}

pub fn emit(cx: &Context<'_>, table: &Table, parts: &mut Parts) {
    let stacks = &cx.stacks;
    let values = stacks::ty(cx);
    let token_value = cx.token_value();
    let act = act_call(cx);
    let parses = cx.backend() == Backend::Table;
    if parses {
        let parameters = [quote!(values: &mut #values), quote!(start: u16)];
        let signature = cx.own_signature(
            &format_ident!("run"),
            cx.cursor_parameter(),
            parameters,
            &quote!(__::Option<()>),
        );
        let run = if cx.plan.scans() { quote!(run_scanning) } else { quote!(run) };
        parts
            .functions
            .extend(quote!(#signature { __::#run(&__::TABLE, start, p, |p, action, token| #act) }));
    }
    let serves = cx.recovers_with_actions();
    if serves {
        let parameters = [quote!(values: &mut #values), quote!(request: __::Request<'_, #token_value>)];
        let signature = cx.own_signature(
            &format_ident!("serve"),
            quote!(p: &mut __::Feed<'input, #token_value>),
            parameters,
            &quote!(__::Option<bool>),
        );
        let (all, indices): (Vec<TokenStream>, Vec<_>) =
            stacks.types().iter().enumerate().map(|(index, &ty)| (stacks.of(ty), number(index))).unzip();
        let body = quote!({
            match request {
                __::Request::Run(action, token) => return #act,
                __::Request::Measure(heights) => heights.extend_from_slice(&[#(#all.len()),*]),
                __::Request::Cut(heights) => { #(#all.truncate(heights[#indices]);)* }
            }
            __::Some(true)
        });
        parts.functions.extend(quote!(#signature #body));
    }
    if parses || serves {
        act_function(cx, &table.actions, parts);
    }
}

/// A call of the function that `act_function` writes.
pub fn act_call(cx: &Context<'_>) -> TokenStream {
    cx.own_call(&format_ident!("act"), Some(quote!(p)), [quote!(values), quote!(action), quote!(token)])
}

pub fn act_function(cx: &Context<'_>, actions: &Actions, parts: &mut Parts) {
    stacks::emit(cx, parts);
    // Many actions have identical code, and those share one arm.
    let mut arms: Vec<(Vec<usize>, TokenStream)> = Vec::new();
    let mut places: FxHashMap<String, usize> = FxHashMap::default();
    for (index, action) in actions.all.iter().enumerate() {
        let code = match action {
            // Without optimisation, the values of all the arms would be in one frame.
            Action::Block(each) if cx.grammar.options.ast.is_some() => {
                let code = block(cx, each);
                quote!(__::apart(|| { #code __::Some(()) })?;)
            }
            Action::Block(each) => block(cx, each),
            Action::Predicate(id) => {
                let test = actions::test(cx, *id);
                quote!(return __::Some(#test);)
            }
            Action::Recover(routine, id) => {
                let error = cx.grammar.actions[*id].error.as_ref().map(|_| quote!(&p.mistake()));
                let value = run_action(cx, *id, error.as_slice(), &|| quote!(token.span()));
                let stack = cx.stacks.of(cx.plan.program.routines[*routine].result);
                if cx.plan.values.gives(*routine) {
                    quote!(#stack.push(#value);)
                } else {
                    quote!(let _ = #value;)
                }
            }
        };
        let place = *places.entry(code.to_string()).or_insert(arms.len());
        if place == arms.len() {
            arms.push((Vec::new(), code));
        }
        arms[place].0.push(index);
    }
    let mut cases = TokenStream::new();
    for (indices, code) in arms {
        let indices = indices.into_iter().map(number);
        cases.extend(quote!(#(#indices)|* => { #code }));
    }
    let (values, lexeme) = (stacks::ty(cx), cx.ty(TypeId::LEXEME));
    let parameters = [quote!(values: &mut #values), quote!(action: u16), quote!(token: #lexeme)];
    let signature = cx.own_signature(
        &format_ident!("act"),
        quote!(p: &mut impl __::Input<'input>),
        parameters,
        &quote!(__::Option<bool>),
    );
    let inline = inline();
    let doc = " Runs an action of the table on the value stacks. `token` is what its step matched.";
    parts.functions.extend(quote!(#[doc = #doc] #inline #signature { match action { #cases _ => __::impossible(), } __::Some(true) }));
}

fn block(cx: &Context<'_>, block: &Block) -> TokenStream {
    let (mut locals, mut code) = (Locals::default(), TokenStream::new());
    let stack = |var| cx.stacks.of(cx.plan.program.vars[var]);
    let is_extended = |var| block.steps.iter().any(|step| step.op == Op::Push && step.out == var);
    locals.take_hints(cx, &block.steps);
    if let Some(var) = block.lexeme {
        locals.bind(var, quote!(token));
    }
    for &var in &block.takes {
        let stack = stack(var);
        code.extend(locals.assign(cx, var, quote!(__::pop(&mut #stack)), is_extended(var)));
    }
    for (&var, &above) in &block.in_place {
        let (stack, above) = (stack(var), number(above));
        let place = quote!(__::top(&mut #stack, #above));
        if is_extended(var) {
            locals.bind(var, place)
        } else {
            code.extend(locals.assign(cx, var, quote!(*#place), false))
        }
    }
    for step in &block.steps {
        code.extend(locals.statement(cx, step, is_extended(step.out)));
    }
    for &var in &block.pushes {
        let (stack, value) = (stack(var), locals.get(var));
        code.extend(quote!(#stack.push(#value);));
    }
    code
}
