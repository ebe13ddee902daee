//! The *driver*: a loop that runs a group of rules which tail-call one another, so that a long list takes no stack.
//!
//! It is a trampoline. The enum `…Next` says which rule runs next, or holds the value that a rule gave. The enum
//! `…Rest` is a continuation: the saved values of an alternative that waits for its last rule.
//! Both are generic over the user's types, so that they need none of the grammar's generics.

use super::inlining::{Deferred, Driver, Inlining, given_type, takes_level};
use crate::analysis::steps::Var;
use crate::emit::code::{doc, inline};
use crate::emit::context::Context;
use crate::emit::parts::Parts;
use crate::front::grammar::TypeId;
use crate::support::bnf::RuleId;
use crate::support::case::camel_case;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// What is left to do after a deferred call, as a function's body.
pub struct Resumption {
    /// The names of the values that were saved across the call.
    pub waiting: Vec<TokenStream>,
    pub code: TokenStream,
}

struct Group<'a> {
    cx: &'a Context<'a>,
    driver: &'a Driver,
    number: usize,
}

impl<'a> Group<'a> {
    fn new(cx: &'a Context<'a>, inlining: &'a Inlining, number: usize) -> Self {
        Self { cx, driver: &inlining.drivers[number], number }
    }

    fn of(cx: &'a Context<'a>, inlining: &'a Inlining, member: RuleId) -> Self {
        Self::new(cx, inlining, inlining.driver_of(member).unwrap_or_default())
    }

    fn function(&self, verb: &str) -> Ident {
        format_ident!("{verb}_{}", self.cx.names.routines[&self.driver.members[0]])
    }

    fn enumeration(&self, suffix: &str) -> Ident {
        format_ident!(
            "{}{suffix}{}",
            camel_case(&self.cx.names.routines[&self.driver.members[0]]),
            self.number + 1
        )
    }

    fn done_variant(&self, ty: TypeId) -> Ident {
        format_ident!("Done{}", self.driver.results.range(..ty).count() + 1)
    }

    fn member_variant(&self, member: RuleId) -> Ident {
        format_ident!("Parse{}", self.driver.members.partition_point(|&other| other < member) + 1)
    }

    fn waiting_variant(&self, call: Var) -> Ident {
        format_ident!("After{}", self.driver.position_of(call) + 1)
    }

    /// Each variant with whether it has a level, and its other fields.
    fn next_variants(&self) -> Vec<(Ident, bool, Vec<TypeId>)> {
        let (plan, program) = (self.cx.plan, &self.cx.plan.program);
        let members = self.driver.members.iter().map(|&id| {
            (
                self.member_variant(id),
                takes_level(plan, id),
                program.types_of(&plan.values.params(program, id)),
            )
        });
        members
            .chain(self.driver.results.iter().map(|&ty| (self.done_variant(ty), false, vec![ty])))
            .collect()
    }

    fn rest_variants(&self) -> Vec<(Ident, bool, Vec<TypeId>)> {
        let variant = |each: &Deferred| {
            (self.waiting_variant(each.call), each.keeps_level, self.cx.plan.program.types_of(&each.waiting))
        };
        self.driver.deferred.iter().map(variant).collect()
    }

    fn definition(
        &self,
        suffix: &str,
        types: &BTreeSet<TypeId>,
        variants: &[(Ident, bool, Vec<TypeId>)],
    ) -> TokenStream {
        let generic = |ty: &TypeId| format_ident!("T{}", types.range(..ty).count() + 1);
        let variants = variants.iter().map(|(name, has_level, fields)| {
            let fields = has_level.then(|| format_ident!("u8")).into_iter().chain(fields.iter().map(generic));
            quote!(#name(#(#fields),*))
        });
        let (name, generics) = (self.enumeration(suffix), types.iter().map(generic));
        quote!(pub enum #name<#(#generics),*> { #(#variants),* })
    }

    fn applied(&self, suffix: &str, types: &BTreeSet<TypeId>) -> TokenStream {
        let (name, arguments) = (self.enumeration(suffix), types.iter().map(|&ty| self.cx.ty(ty)));
        quote!(__::#name<#(#arguments),*>)
    }

    fn next_type(&self) -> TokenStream {
        self.applied("Next", &self.driver.carried)
    }

    fn rest_type(&self) -> TokenStream {
        self.applied("Rest", &self.driver.waiting)
    }

    fn pending_parameter(&self) -> Option<TokenStream> {
        let rest = self.rest_type();
        // Derived values are large, and this is on the stack for each level of nesting.
        let room = self.cx.grammar.options.ast.as_ref().map(|_| quote!(, 2, 0));
        (!self.driver.deferred.is_empty()).then(|| quote!(pending: &mut __::Pending<#rest #room>))
    }
}

pub fn member(cx: &Context<'_>, inlining: &Inlining, member: RuleId) -> TokenStream {
    let group = Group::of(cx, inlining, member);
    let (next, variant) = (group.enumeration("Next"), group.member_variant(member));
    quote!(__::#next::#variant)
}

/// The variant for the value of `routine`, a member or a helper at the end of one.
pub fn done(cx: &Context<'_>, inlining: &Inlining, group: usize, routine: RuleId) -> TokenStream {
    let group = Group::new(cx, inlining, group);
    let (next, variant) = (group.enumeration("Next"), group.done_variant(given_type(cx.plan, routine)));
    quote!(__::#next::#variant)
}

pub fn waiting<'a>(
    cx: &Context<'_>,
    inlining: &'a Inlining,
    callee: RuleId,
    call: Var,
) -> (TokenStream, &'a Deferred) {
    let group = Group::of(cx, inlining, callee);
    let (rest, variant) = (group.enumeration("Rest"), group.waiting_variant(call));
    let driver = &inlining.drivers[group.number];
    (quote!(__::#rest::#variant), &driver.deferred[driver.position_of(call)])
}

/// An expression that runs the group from `callee`, and gives an `Option` of its value.
pub fn run(
    cx: &Context<'_>,
    inlining: &Inlining,
    number: usize,
    callee: RuleId,
    args: Vec<TokenStream>,
) -> TokenStream {
    let (group, first) = (Group::new(cx, inlining, number), member(cx, inlining, callee));
    let call = cx.own_call(&group.function("drive"), Some(quote!(p)), [quote!(#first(#(#args),*))]);
    let done = done(cx, inlining, number, callee);
    match group.driver.results.len() {
        1 => call,
        _ => quote!(#call.map(|next| match next { #done(value) => value, _ => __::impossible(), })),
    }
}

pub fn member_signature(
    cx: &Context<'_>,
    inlining: &Inlining,
    number: usize,
    member: RuleId,
    parameters: Vec<TokenStream>,
) -> TokenStream {
    let group = Group::new(cx, inlining, number);
    let (next, parameters) = (group.next_type(), group.pending_parameter().into_iter().chain(parameters));
    cx.own_signature(&cx.rule_function(member), cx.cursor_parameter(), parameters, &quote!(__::Option<#next>))
}

pub fn emit(
    cx: &Context<'_>,
    inlining: &Inlining,
    number: usize,
    resumptions: &FxHashMap<Var, Resumption>,
    parts: &mut Parts,
) {
    let group = Group::new(cx, inlining, number);
    let (next, rest) = (group.next_type(), group.rest_type());
    let has_pending = !group.driver.deferred.is_empty();
    parts.hidden.extend(group.definition("Next", &group.driver.carried, &group.next_variants()));
    parts
        .hidden
        .extend(has_pending.then(|| group.definition("Rest", &group.driver.waiting, &group.rest_variants())));

    let mut arms = Vec::new();
    for (&id, (_, has_level, fields)) in group.driver.members.iter().zip(group.next_variants()) {
        let names: Vec<Ident> =
            (1..=fields.len() + usize::from(has_level)).map(|index| format_ident!("value_{index}")).collect();
        let arguments = has_pending
            .then(|| quote!(&mut pending))
            .into_iter()
            .chain(names.iter().map(|name| quote!(#name)));
        let (variant, call) =
            (member(cx, inlining, id), cx.own_call(&cx.rule_function(id), Some(quote!(p)), arguments));
        arms.push(quote!(#variant(#(#names),*) => #call));
    }
    let results = &group.driver.results;
    for (index, &ty) in results.iter().enumerate() {
        let (enumeration, variant) = (group.enumeration("Next"), group.done_variant(ty));
        let done = quote!(__::#enumeration::#variant(result));
        let finish =
            if results.len() == 1 { quote!(return __::Some(result)) } else { quote!(return __::Some(#done)) };
        let awaiting = group.driver.deferred.iter().filter(|each| given_type(cx.plan, each.callee) == ty);
        let resume = |each: &Deferred| {
            let Resumption { waiting, code } = resumptions.get(&each.call)?;
            let (rest, variant) = (group.enumeration("Rest"), group.waiting_variant(each.call));
            Some(quote!(__::#rest::#variant(#(#waiting),*) => { #code }))
        };
        let resumed: Vec<TokenStream> = awaiting.filter_map(resume).collect();
        if resumed.is_empty() {
            arms.push(quote!(#done => #finish));
            continue;
        }
        let (name, ty, inline) = (group.function(&format!("resume{}", index + 1)), cx.ty(ty), inline());
        let signature = cx.own_signature(
            &name,
            cx.cursor_parameter(),
            [quote!(rest: #rest), quote!(result: #ty)],
            &quote!(__::Option<#next>),
        );
        let doc = doc(&["Finishes an alternative whose last rule has given `result`.".to_owned()]);
        let body = quote!({ match rest { #(#resumed)* _ => __::impossible(), } });
        parts.functions.extend(quote!(#doc #inline #signature #body));
        let call = cx.own_call(&name, Some(quote!(p)), [quote!(rest), quote!(result)]);
        arms.push(quote!(#done => match pending.pop() { __::Some(rest) => #call, __::None => #finish, }));
    }

    let result = results.first().filter(|_| results.len() == 1).map_or(next.clone(), |&only| cx.ty(only));
    let signature = cx.own_signature(
        &group.function("drive"),
        cx.cursor_parameter(),
        [quote!(mut next: #next)],
        &quote!(__::Option<#result>),
    );
    let pending = has_pending.then(|| quote!(let mut pending = __::Pending::new();));
    let rule = &cx.grammar.rules[cx.plan.program.routines[group.driver.members[0]].owner].name;
    let doc = doc(&[format!(
        "Runs `{rule}` and the rules that it tail-calls in a loop, so that a long chain takes no stack."
    )]);
    parts.functions.extend(quote!(#doc #signature { #pending loop { next = match next { #(#arms,)* }?; } }));
}
