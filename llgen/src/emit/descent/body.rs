//! The body of one function: its routine, and the helpers that are written inside it.

use super::driver::Resumption;
use super::inlining::{Inlining, takes_level};
use super::{decision, driver};
use crate::analysis::plan::{Decision, Link};
use crate::analysis::steps::{Branch, Call, Op, Step, Var};
use crate::emit::code::number;
use crate::emit::context::Context;
use crate::emit::values::Locals;
use crate::front::grammar::{Type, TypeId};
use crate::support::bnf::RuleId;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;
use syn::Lifetime;

/// A function with more values than this keeps its alternatives in separate stack frames, if it is recursive or
/// the values are derived.
const VALUES_IN_A_FRAME: usize = 12;

/// Where the value of a branch goes.
#[derive(Clone)]
enum Exit {
    /// It is the value of the enclosing expression.
    Value,
    Break(Lifetime),
    /// It is the function's result.
    Function,
}

pub struct Body<'a> {
    cx: &'a Context<'a>,
    inlining: &'a Inlining,
    function: RuleId,
    locals: Locals,
    /// The loops that are open, with their labels.
    loops: Vec<(RuleId, Lifetime)>,
    /// By the call's variable.
    pub resumptions: FxHashMap<Var, Resumption>,
}

impl<'a> Body<'a> {
    pub fn new(cx: &'a Context<'a>, inlining: &'a Inlining, function: RuleId) -> Self {
        Self {
            cx,
            inlining,
            function,
            locals: Locals::default(),
            loops: Vec::new(),
            resumptions: FxHashMap::default(),
        }
    }

    /// The function's own parameters, and its code.
    pub fn function(&mut self) -> (Vec<TokenStream>, TokenStream) {
        let (cx, id) = (self.cx, self.function);
        let mut parameters = Vec::from_iter(takes_level(cx.plan, id).then(|| quote!(min: u8)));
        let params = cx.plan.values.params(&cx.plan.program, id);
        if !params.is_empty() {
            for branch in &cx.plan.program.routines[id].branches {
                self.locals.take_hints(cx, &branch.steps);
            }
        }
        for param in params {
            let (name, ty) = (self.locals.declare(cx, param), cx.ty(cx.plan.program.vars[param]));
            let mutable = (self.inlining.is_loop(id) || self.is_list(param)).then(|| quote!(mut));
            parameters.push(quote!(#mutable #name: #ty));
        }
        let code = self.routine(id, &Exit::Function);
        (parameters, quote!(p.guard()?; #code))
    }

    fn is_list(&self, var: Var) -> bool {
        matches!(self.cx.grammar.types.get(self.cx.plan.program.vars[var]), Type::List(_))
    }

    /// The statements of a routine whose parameters are bound.
    fn routine(&mut self, id: RuleId, exit: &Exit) -> TokenStream {
        if !self.inlining.is_loop(id) {
            return self.decide(id, exit);
        }
        let label =
            Lifetime::new(&format!("'repeat_{}", self.loops.len() + 1), proc_macro2::Span::call_site());
        self.loops.push((id, label.clone()));
        let code = self.decide(id, &Exit::Break(label.clone()));
        self.loops.pop();
        let looped = quote!(#label: loop { #code });
        match exit {
            Exit::Value => looped,
            _ => {
                let result = if self.cx.plan.values.gives(id) { quote!(result) } else { quote!(()) };
                let finish = self.finish(id, &result, exit);
                quote!(let #result = #looped; #finish)
            }
        }
    }

    fn decide(&mut self, id: RuleId, exit: &Exit) -> TokenStream {
        let cx = self.cx;
        let (decision, branches) = (&cx.plan.choices[&id].decision, &cx.plan.program.routines[id].branches);
        let is_crowded = matches!(exit, Exit::Function)
            && (cx.plan.links.is_recursive[id] || cx.grammar.options.ast.is_some())
            && branches.len() > 1
            && branches.iter().map(|branch| self.weight(branch, 0)).sum::<usize>() > VALUES_IN_A_FRAME;
        decision::emit(cx, decision, &mut |index| {
            let branch = cx.plan.values.project(&cx.plan.program, &branches[index]);
            let note = cx.plan.note(id, index).map(|(note, by_level)| {
                let (note, level) = (number(note.0), by_level.then(|| quote!(+ usize::from(min))));
                quote!(p.note(#note #level, 0);)
            });
            // The decision has already checked the first token, so the branch need not check it again.
            let known = branch.head().filter(|_| !matches!(decision, Decision::Take(_)));
            self.locals.take_hints(cx, &branch.steps);
            let code = self.steps(id, &branch, 0, known, exit);
            let is_apart = is_crowded && self.weight(&branches[index], 0) > 1;
            if is_apart { quote!(#note __::apart(|| { #code })) } else { quote!(#note #code) }
        })
    }

    /// How many of the user's values a branch and the helpers written in it hold.
    fn weight(&self, branch: &Branch, depth: usize) -> usize {
        let (program, values) = (&self.cx.plan.program, &self.cx.plan.values);
        let of = |step: &Step| match step.op.callee() {
            Some(callee) if self.inlining.is_inlined(callee) && depth < 2 => {
                program.routines[callee].branches.iter().map(|inner| self.weight(inner, depth + 1)).sum()
            }
            _ => usize::from(values.is_live(step.out) && program.vars[step.out] > TypeId::POSITION),
        };
        branch.steps.iter().map(of).sum()
    }

    fn finish(&self, id: RuleId, value: &TokenStream, exit: &Exit) -> TokenStream {
        match (exit, self.inlining.driver_of(self.function)) {
            (Exit::Value, _) => value.clone(),
            (Exit::Break(label), _) => quote!(break #label #value;),
            (Exit::Function, None) => quote!(__::Some(#value)),
            (Exit::Function, Some(group)) => {
                let done = driver::done(self.cx, self.inlining, group, id);
                quote!(__::Some(#done(#value)))
            }
        }
    }

    /// The code of a branch from step `from` on. The token at step `known` has been checked by the decision.
    fn steps(
        &mut self,
        id: RuleId,
        branch: &Branch,
        from: usize,
        known: Option<usize>,
        exit: &Exit,
    ) -> TokenStream {
        let (cx, mut code) = (self.cx, TokenStream::new());
        let values = &cx.plan.values;
        for (at, step) in branch.steps.iter().enumerate().skip(from) {
            let is_last = at + 1 == branch.steps.len();
            let feeds_loop = |later: &Step| {
                later.args.contains(&step.out)
                    && later.op.callee().is_some_and(|callee| self.inlining.is_inlined(callee))
            };
            let is_mut = self.is_list(step.out) && step.op == Op::NewList
                || branch.steps[at + 1..].iter().any(feeds_loop);
            match step.op {
                Op::Match(token) => {
                    let token = cx.token(token);
                    let read =
                        if known == Some(at) { quote!(p.advance()) } else { quote!(p.expect(#token)?) };
                    code.extend(if values.is_live(step.out) {
                        self.locals.assign(cx, step.out, read, false)
                    } else {
                        quote!(#read;)
                    });
                }
                Op::Close(level) => {
                    let level = number(level);
                    code.extend(quote!(p.close(#level);));
                }
                Op::Call(call) => {
                    let args: Vec<TokenStream> = step.args.iter().map(|&arg| self.locals.get(arg)).collect();
                    let link = cx.plan.links.of(step.out);
                    let is_result = is_last && values.ends_with_result(id, branch);
                    let ending = match link {
                        Link::Deferred => Some(self.defer(id, branch, at, call, args.clone())),
                        Link::Jump => Some(self.jump(call, args.clone(), exit)),
                        Link::Plain if is_result && self.inlining.is_inlined(call.routine) => {
                            Some(self.inlined(call, args.clone(), exit))
                        }
                        _ => None,
                    };
                    if let Some(ending) = ending {
                        return quote!(#code #ending);
                    }
                    if from == 0 && self.starts_layer(id, branch, at, exit) {
                        let call = self.call_from_outside(call.routine, call.level, args);
                        let name = self.locals.declare(cx, step.out);
                        let mutable = is_mut.then(|| quote!(mut));
                        let rest = self.steps(id, branch, at + 1, None, exit);
                        return quote!(#code #call.and_then(|#mutable #name| { #rest }));
                    }
                    let value = if self.inlining.is_inlined(call.routine) {
                        let inlined = self.inlined(call, args, &Exit::Value);
                        quote!({ #inlined })
                    } else {
                        let call = self.call_from_outside(call.routine, call.level, args);
                        quote!(#call?)
                    };
                    let assignment = self.locals.assign(cx, step.out, value, is_mut);
                    code.extend(if link == Link::Nested {
                        quote!(p.nest()?; #assignment p.leave();)
                    } else {
                        assignment
                    });
                }
                _ if is_last && step.op != Op::Push && step.out == branch.result && values.gives(id) => {
                    let finish = self.finish(id, &self.locals.expression(cx, step), exit);
                    return quote!(#code #finish);
                }
                _ => code.extend(self.locals.statement(cx, step, is_mut)),
            }
        }
        let finish = match exit {
            Exit::Value if !values.gives(id) => quote!(),
            Exit::Break(label) if !values.gives(id) => quote!(break #label;),
            _ => {
                let result = if values.gives(id) { self.locals.get(branch.result) } else { quote!(()) };
                self.finish(id, &result, exit)
            }
        };
        quote!(#code #finish)
    }

    /// Whether step `at` is the first operand in a derived rule such as `sum = product ("+" product)*`. Nested text
    /// passes through a dozen of these for each level, so the rest goes into a frame of its own.
    fn starts_layer(&self, id: RuleId, branch: &Branch, at: usize, exit: &Exit) -> bool {
        let plan = self.cx.plan;
        let step = &branch.steps[at];
        let is_call = |step: &Step| step.op.callee().is_some();
        self.cx.grammar.options.ast.is_some()
            && matches!(exit, Exit::Function)
            && plan.links.is_recursive[id]
            && plan.program.routines[id].branches.len() == 1
            && branch.head() == Some(at)
            && branch.steps[at + 1..].iter().any(is_call)
            && plan.links.of(step.out) == Link::Plain
            && plan.values.is_live(step.out)
            && step.op.callee().is_some_and(|callee| !self.inlining.is_inlined(callee))
    }

    fn level_argument(&self, callee: RuleId, level: Option<u8>) -> Option<TokenStream> {
        takes_level(self.cx.plan, callee)
            .then(|| level.map(number).map_or(quote!(min), |level| quote!(#level)))
    }

    /// An expression that runs a function to its end, and gives an `Option`.
    pub fn call_from_outside(
        &self,
        callee: RuleId,
        level: Option<u8>,
        args: Vec<TokenStream>,
    ) -> TokenStream {
        let args = self.level_argument(callee, level).into_iter().chain(args);
        match self.inlining.driver_of(callee) {
            Some(group) => driver::run(self.cx, self.inlining, group, callee, args.collect()),
            None => self.cx.own_call(&self.cx.rule_function(callee), Some(quote!(p)), args),
        }
    }

    fn inlined(&mut self, call: Call, args: Vec<TokenStream>, exit: &Exit) -> TokenStream {
        let (cx, mut code) = (self.cx, TokenStream::new());
        if let Some(level) = call.level.filter(|_| takes_level(cx.plan, call.routine)).map(number) {
            code.extend(quote!(let min: u8 = #level;));
        }
        for (param, arg) in cx.plan.values.params(&cx.plan.program, call.routine).into_iter().zip(args) {
            // A loop assigns to its parameters, so it gets copies: the caller may still need the arguments. A list is
            // not copied, since it is extended in place.
            if self.inlining.is_loop(call.routine) && !self.is_list(param) {
                code.extend(self.locals.assign(cx, param, arg, true));
            } else {
                self.locals.bind(param, arg);
            }
        }
        code.extend(self.routine(call.routine, exit));
        code
    }

    fn jump(&mut self, call: Call, args: Vec<TokenStream>, exit: &Exit) -> TokenStream {
        let Some((_, label)) = self.loops.iter().rfind(|(id, _)| *id == call.routine) else {
            return if self.inlining.is_inlined(call.routine) {
                self.inlined(call, args, exit)
            } else {
                self.hand_over(call, args)
            };
        };
        let params = self.cx.plan.values.params(&self.cx.plan.program, call.routine);
        let changed = params
            .into_iter()
            .map(|param| self.locals.get(param))
            .zip(args)
            .filter(|(param, arg)| param.to_string() != arg.to_string());
        match changed.unzip::<_, _, Vec<_>, Vec<_>>() {
            (params, _) if params.is_empty() => quote!(continue #label;),
            (params, args) if params.len() == 1 => quote!(#(#params)* = #(#args)*; continue #label;),
            (params, args) => quote!((#(#params),*) = (#(#args),*); continue #label;),
        }
    }

    /// A tail call within a group: returns to the driver the member to run next.
    fn hand_over(&self, call: Call, args: Vec<TokenStream>) -> TokenStream {
        let args = self.level_argument(call.routine, call.level).into_iter().chain(args);
        let next = driver::member(self.cx, self.inlining, call.routine);
        quote!(return __::Some(#next(#(#args),*));)
    }

    fn defer(
        &mut self,
        id: RuleId,
        branch: &Branch,
        at: usize,
        call: Call,
        args: Vec<TokenStream>,
    ) -> TokenStream {
        let (cx, out) = (self.cx, branch.steps[at].out);
        let (variant, deferred) = driver::waiting(cx, self.inlining, call.routine, out);
        let level = deferred.keeps_level.then(|| quote!(min));
        let saved: Vec<TokenStream> =
            level.iter().cloned().chain(deferred.waiting.iter().map(|&var| self.locals.get(var))).collect();

        let mut later = Body::new(cx, self.inlining, self.function);
        later.locals.take_hints(cx, &branch.steps);
        let names = deferred
            .waiting
            .iter()
            .map(|&var| (later.locals.declare(cx, var), self.is_list(var).then(|| quote!(mut))));
        let waiting = level.into_iter().chain(names.map(|(name, mutable)| quote!(#mutable #name))).collect();
        later.locals.bind(out, if cx.plan.values.is_live(out) { quote!(result) } else { quote!(()) });
        let code = later.steps(id, branch, at + 1, None, &Exit::Function);
        self.resumptions.insert(out, Resumption { waiting, code });

        let hand_over = self.hand_over(call, args);
        quote!(pending.push(#variant(#(#saved),*)); #hand_over)
    }
}
