//! Rust expressions for the steps that make values. Both back ends use them, so their values are the same.

use super::actions::{action_name, conversion_name, token_action_name, token_can_fail};
use super::context::Context;
use super::derived;
use super::names::ascii;
use crate::analysis::steps::{Op, Step, Var};
use crate::front::grammar::{ActionId, TypeId};
use crate::support::case::snake_case;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

/// The variables of one function.
#[derive(Default)]
pub struct Locals {
    code: FxHashMap<Var, TokenStream>,
    /// What to call a variable that has not been declared yet.
    hints: FxHashMap<Var, String>,
    count: usize,
}

impl Locals {
    /// Gives each variable that is an action's argument the name of its label in the grammar.
    pub fn take_hints(&mut self, cx: &Context<'_>, steps: &[Step]) {
        for step in steps {
            match step.op {
                Op::Action(id) => {
                    let labels = cx.grammar.actions[id]
                        .labels
                        .iter()
                        .map(|(label, _)| ascii(&snake_case(&label.name.text), "value"));
                    self.hints.extend(step.args.iter().copied().zip(labels));
                }
                Op::Start => _ = self.hints.insert(step.out, "start".to_owned()),
                Op::End => _ = self.hints.insert(step.out, "end".to_owned()),
                Op::NewList => _ = self.hints.insert(step.out, "list".to_owned()),
                _ => {}
            }
        }
    }

    pub fn declare(&mut self, cx: &Context<'_>, var: Var) -> Ident {
        let by_type = match cx.plan.program.vars[var] {
            TypeId::LEXEME => "token",
            TypeId::TEXT => "text",
            TypeId::POSITION => "position",
            _ => "value",
        };
        self.count += 1;
        let name = format_ident!("{}_{}", self.hints.get(&var).map_or(by_type, String::as_str), self.count);
        self.code.insert(var, quote!(#name));
        name
    }

    pub fn bind(&mut self, var: Var, code: TokenStream) {
        self.code.insert(var, code);
    }

    /// The expression for a variable's value. A `()` has no variable, and is written as a literal.
    pub fn get(&self, var: Var) -> TokenStream {
        self.code.get(&var).cloned().unwrap_or_else(|| quote!(()))
    }

    /// `let name = expression;`, or only the expression if nothing needs its value.
    pub fn assign(
        &mut self,
        cx: &Context<'_>,
        var: Var,
        expression: TokenStream,
        is_mut: bool,
    ) -> TokenStream {
        let head = if cx.plan.values.is_live(var) {
            let (name, mutable) = (self.declare(cx, var), is_mut.then(|| quote!(mut)));
            quote!(let #mutable #name =)
        } else if cx.plan.program.vars[var] == TypeId::UNIT {
            quote!()
        } else {
            quote!(let _ =)
        };
        quote!(#head #expression;)
    }

    /// The statement for a step that does not parse.
    pub fn statement(&mut self, cx: &Context<'_>, step: &Step, is_mut: bool) -> TokenStream {
        let expression = self.expression(cx, step);
        if step.op == Op::Push { quote!(#expression;) } else { self.assign(cx, step.out, expression, is_mut) }
    }

    /// The expression for a step that only computes a value. It refers to the input as `p`, and may use `?`.
    pub fn expression(&self, cx: &Context<'_>, step: &Step) -> TokenStream {
        let args: Vec<TokenStream> = step.args.iter().map(|&arg| self.get(arg)).collect();
        match (step.op, args.as_slice()) {
            (Op::Start, _) => quote!(p.start()),
            (Op::End, _) => quote!(p.end()),
            (Op::Text, [token]) => quote!(p.text(#token.span())),
            (Op::Slice, [start, end]) => quote!(p.text(__::span(#start, #end))),
            (Op::Comments(id), [start]) => {
                let kinds = cx.grammar.comments[id].iter().map(|&skip| cx.token(skip));
                quote!(p.comments(&[#(#kinds),*], #start))
            }
            (Op::Spanned, [value, start, end]) => {
                quote!(__::Spanned { value: #value, span: __::span(#start, #end) })
            }
            (Op::Some, [value]) => quote!(__::Some(#value)),
            (Op::None, _) => quote!(__::None),
            (Op::NewList, _) => quote!(__::Vec::new()),
            (Op::Push, [list, item]) if cx.grammar.options.ast.is_some() => quote!(#list.add_item(#item)),
            (Op::Push, [list, item]) => quote!(#list.push(#item)),
            (Op::Convert(Some((rule, alternative))), [value]) => {
                let call = cx.call(&conversion_name(rule, alternative), [value.clone()]);
                quote!(Self::#call)
            }
            (Op::Convert(None), [value]) => {
                let ty = cx.ty(cx.plan.program.vars[step.out]);
                quote!(::core::convert::identity::<#ty>(#value))
            }
            (Op::Action(id), _) => {
                let (labels, positions) = args.split_at(cx.grammar.actions[id].labels.len());
                run_action(cx, id, labels, &|| quote!(__::span(#(#positions),*)))
            }
            (Op::TokenAction(id), [lexeme]) => {
                let token = &cx.grammar.tokens[id];
                let own = token.pattern.as_ref().map(|_| quote!(#lexeme.value));
                let arguments =
                    [quote!(p.text(#lexeme.span())), quote!(#lexeme.span())].into_iter().chain(own);
                let call = cx.own_call(&token_action_name(cx, id), None, arguments);
                if token_can_fail(token) {
                    checked(&call, &quote!(__::span(#lexeme.start, #lexeme.end)))
                } else {
                    call
                }
            }
            _ => quote!((#(#args),*)),
        }
    }
}

pub fn run_action(
    cx: &Context<'_>,
    id: ActionId,
    labels: &[TokenStream],
    span: &dyn Fn() -> TokenStream,
) -> TokenStream {
    let action = &cx.grammar.actions[id];
    let own_span = action.uses_span.then(span).map(|span| derived::grow(cx, action, &span).unwrap_or(span));
    let call = cx.own_call(&action_name(id), None, labels.iter().cloned().chain(own_span));
    if action.can_fail { checked(&call, &span()) } else { call }
}

fn checked(call: &TokenStream, span: &TokenStream) -> TokenStream {
    quote!(p.check(#call, #span)?)
}
