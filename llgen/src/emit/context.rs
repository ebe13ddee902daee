//! What all parts of the emitter share: names, types, signatures and the user's code.

use super::code::identifier;
use super::job::{Job, Target};
use super::names::Names;
use super::stacks::Stacks;
use super::types;
use super::verbatim::Verbatim;
use crate::analysis::plan::Plan;
use crate::analysis::states::Verified;
use crate::front::grammar::{Backend, Grammar, Rust, TypeId};
use crate::front::lexer::Lexer;
use crate::front::resolve::Signature;
use crate::front::syntax::{MacroInput, with_input_lifetime};
use crate::support::bnf::{RuleId, TokenId, TokenSet};
use crate::support::source::{Sources, Span};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub lexer: Option<&'a Lexer>,
    pub plan: &'a Plan,
    pub states: Option<&'a Verified>,
    pub sources: &'a Sources,
    pub macro_input: &'a MacroInput,
    pub parameters: Signature,
    pub target: Target,
    pub names: Names,
    pub stacks: Stacks,
    pub verbatim: Verbatim,
}

impl<'a> Context<'a> {
    pub fn new(job: &Job<'a>, target: Target) -> Self {
        let Job { grammar, lexer, plan, states, sources, macro_input } = *job;
        let parameters = grammar.parameters.code.as_ref();
        let parameters = parameters.and_then(|code| Signature::new(code, macro_input.tokens(code)).ok());
        Self {
            grammar,
            lexer,
            plan,
            states,
            sources,
            macro_input,
            parameters: parameters.unwrap_or_default(),
            target,
            names: Names::new(grammar, plan),
            stacks: Stacks::new(plan),
            verbatim: Verbatim::default(),
        }
    }

    pub fn backend(&self) -> Backend {
        self.grammar.options.backend.unwrap_or_default()
    }

    pub fn looks_ahead(&self) -> bool {
        self.plan.k() > 1 || !self.grammar.predicates.is_empty()
    }

    /// Whether `parse_*` reads its tokens from the runtime's `Tokenizer`, rather than straight from the generated code.
    pub fn parses_by_tokenizer(&self) -> bool {
        self.lexer.is_some_and(|lexer| lexer.needs_tokenizer(self.grammar))
    }

    /// The same for `recover_*` and `tree_*`, which also need it to lex again after a repair, for named skips, and for
    /// completion.
    pub fn recovers_by_tokenizer(&self) -> bool {
        let (grammar, options) = (self.grammar, &self.grammar.options);
        let names_skips =
            options.tree && grammar.tokens.iter().any(|token| token.is_skip && token.name.is_some());
        let has_state = self.parses_by_tokenizer() || grammar.modes.len() > 1;
        options.completes() || names_skips || has_state && (options.tree || grammar.recovers())
    }

    /// Whether `recover_*` or the functions that build trees run actions. Those do so only for predicates.
    pub fn recovers_with_actions(&self) -> bool {
        self.grammar.recovers() || self.grammar.options.builds_trees() && !self.grammar.predicates.is_empty()
    }

    pub fn keep_format(&self) -> TokenStream {
        if self.target == Target::Macro { quote!() } else { quote!(#[rustfmt::skip]) }
    }

    /// The path to the runtime from the place of inclusion.
    pub fn runtime(&self) -> TokenStream {
        if self.target == Target::Standalone { quote!(llgen_runtime) } else { quote!(::llgen_runtime) }
    }

    /// The name of a routine's function in the descent back end.
    pub fn rule_function(&self, routine: RuleId) -> Ident {
        format_ident!("rule_{}", self.names.routines[&routine])
    }

    pub fn token(&self, token: TokenId) -> TokenStream {
        let name = &self.names.tokens[token];
        quote!(__::token::#name)
    }

    /// In a file a long pattern has several tokens on each line, where the formatter would put one.
    pub fn token_pattern(&self, tokens: &TokenSet) -> TokenStream {
        const ON_A_LINE: usize = 4;
        let names: Vec<&Ident> = tokens.iter().map(|token| &self.names.tokens[token]).collect();
        if self.target == Target::Macro || names.len() <= ON_A_LINE {
            return quote!(#(__::token::#names)|*);
        }
        let paths: Vec<String> = names.iter().map(|name| format!("__::token::{name}")).collect();
        let lines: Vec<String> = paths.chunks(ON_A_LINE).map(|line| line.join(" | ")).collect();
        self.verbatim.expression(lines.join("\n| "))
    }

    /// What the lexer gives with each token.
    pub fn token_value(&self) -> TokenStream {
        self.external().map_or(quote!(()), |ty| quote!(__::Option<#ty>))
    }

    /// The type of the user's own tokens.
    pub fn external(&self) -> Option<TokenStream> {
        self.grammar.external.as_ref().map(|ty| with_input_lifetime(self.tokens(ty)))
    }

    /// The user's code, which in a macro has the user's spans.
    pub fn tokens(&self, code: &Rust) -> TokenStream {
        self.macro_input.tokens(code)
    }

    pub fn ty(&self, id: TypeId) -> TokenStream {
        if id == TypeId::LEXEME {
            let value = self.token_value();
            return quote!(__::Lexeme<#value>);
        }
        types::write(self.grammar, id, &types::InParser(self.macro_input))
    }

    /// The user's block as an expression.
    pub fn block(&self, code: &Rust) -> TokenStream {
        self.text_of(code).map_or_else(|| self.tokens(code), |text| self.verbatim.expression(text))
    }

    /// The user's block as a function's body.
    pub fn body(&self, code: &Rust) -> TokenStream {
        self.text_of(code).map_or_else(|| self.tokens(code), |text| self.verbatim.body(text))
    }

    /// A file gets the user's text, with its comments. A macro gets the tokens, with their spans.
    fn text_of(&self, code: &Rust) -> Option<String> {
        code.text.as_ref().filter(|_| self.target != Target::Macro).cloned()
    }

    /// A slice literal with one element on each line. It bypasses the formatter, which is too slow for large tables.
    pub fn data(&self, lines: impl Iterator<Item = String>) -> TokenStream {
        self.unformatted(slice(lines))
    }

    /// As `data`, where the variants of an enum need no path.
    pub fn data_with_variants(&self, of: &str, lines: impl Iterator<Item = String>) -> TokenStream {
        self.unformatted(format!("{{ use {of}::*; {} }}", slice(lines)))
    }

    /// For an expression without keywords or text that the formatter would spread over many lines.
    pub fn on_one_line(&self, expression: TokenStream) -> TokenStream {
        if self.target == Target::Macro {
            return expression;
        }
        self.verbatim.expression(expression.to_string().replace(' ', "").replace(',', ", "))
    }

    fn unformatted(&self, text: String) -> TokenStream {
        if self.target == Target::Macro {
            return text.parse().unwrap_or_default();
        }
        self.verbatim.expression(text)
    }

    /// Numbers as `data`, with `width` of them on a line.
    pub fn rows(&self, numbers: &[u16], width: usize) -> TokenStream {
        self.data(numbers.chunks(width).map(|row| {
            // A row is mostly runs of one number.
            let mut line = String::new();
            for run in row.chunk_by(u16::eq) {
                line += &format!("{}, ", run[0]).repeat(run.len());
            }
            line.truncate(line.len() - 2);
            line
        }))
    }

    /// A variable for the user's `code` to see. The compiler's errors about it point at `span`.
    pub fn variable_for(&self, code: &Rust, name: &str, span: Span) -> Ident {
        let spans = self.macro_input.compiler_spans(span);
        identifier(name, spans.map_or_else(|| self.macro_input.hygiene(code), |(first, _)| first))
    }

    /// A name that the compiler's errors point at `span` for, if that is in an inline macro.
    pub fn name_at(&self, name: &str, span: Span) -> Ident {
        let spans = self.macro_input.compiler_spans(span);
        identifier(name, spans.map_or_else(proc_macro2::Span::call_site, |(first, _)| first))
    }

    /// `calc.ll:7: `, where the place is in a file.
    pub fn place(&self, span: Span) -> String {
        self.sources.file_and_line(span).map_or_else(String::new, |place| format!("{place}: "))
    }

    /// `name<'input, ...>(parameters) -> result where ...`, with the grammar's generics.
    pub fn signature(
        &self,
        name: &Ident,
        parameters: impl IntoIterator<Item = TokenStream>,
        result: &TokenStream,
    ) -> TokenStream {
        let (generics, clause) = (&self.parameters.generics, &self.parameters.where_clause);
        let parameters = parameters.into_iter();
        quote!(fn #name<'input #(, #generics)*>(#(#parameters),*) -> #result #clause)
    }

    /// A call of one of the parser's functions.
    pub fn call(&self, name: &Ident, arguments: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let (explicit, arguments) = (&self.parameters.explicit, arguments.into_iter());
        let turbofish = (!explicit.is_empty()).then(|| quote!(::<#(#explicit),*>));
        quote!(#name #turbofish(#(#arguments),*))
    }

    /// A call from one of the parser's functions to another, with `first` before the grammar's parameters.
    pub fn own_call(
        &self,
        name: &Ident,
        first: Option<TokenStream>,
        rest: impl IntoIterator<Item = TokenStream>,
    ) -> TokenStream {
        let passed = self
            .parameters
            .values
            .iter()
            .map(|parameter| inner_name(&parameter.name))
            .map(|name| quote!(#name));
        let call = self.call(name, first.into_iter().chain(passed).chain(rest));
        quote!(Self::#call)
    }

    /// The signature that `own_call` calls.
    pub fn own_signature(
        &self,
        name: &Ident,
        first: TokenStream,
        rest: impl IntoIterator<Item = TokenStream>,
        result: &TokenStream,
    ) -> TokenStream {
        let taken = self.parameters.values.iter().map(|parameter| {
            let (name, ty) = (inner_name(&parameter.name), &parameter.ty);
            quote!(#name: #ty)
        });
        self.signature(name, [first].into_iter().chain(taken).chain(rest), result)
    }

    /// The grammar's parameters under the names that the user gave them.
    pub fn user_parameters(&self) -> impl Iterator<Item = TokenStream> {
        self.parameters.values.iter().map(|parameter| {
            let (name, ty) = (&parameter.name, &parameter.ty);
            quote!(#name: #ty)
        })
    }

    /// The grammar's parameters with their types, as `code` sees them.
    pub fn parameters_for(&self, code: &Rust) -> Vec<(Ident, TokenStream)> {
        // A file has no macro hygiene: it shares its parameters with the whole grammar, and sees the grammar's.
        let has_hygiene = self.grammar.parameters.code.iter().chain([code]).all(|code| code.text.is_none());
        let visible = self.parameters.values.iter().map(|parameter| {
            let mut name = parameter.name.clone();
            if !has_hygiene {
                name.set_span(self.macro_input.hygiene(code));
            }
            (name, parameter.ty.clone())
        });
        visible.collect()
    }

    /// The parameter `p` of the functions that parse: the runtime's `Cursor`.
    pub fn cursor_parameter(&self) -> TokenStream {
        let lexer = self.lexer_type();
        quote!(p: &mut __::Parser<'input, #lexer>)
    }

    fn lexer_type(&self) -> TokenStream {
        let value = self.token_value();
        match self.lexer {
            Some(_) => quote!(__::Scanner),
            None => quote!(impl __::Lexer<Value = #value>),
        }
    }
}

/// What generated functions call a parameter of the grammar. No other generated variable ends in `_arg`.
fn inner_name(parameter: &Ident) -> Ident {
    format_ident!("{}_arg", parameter, span = proc_macro2::Span::call_site())
}

fn slice(lines: impl Iterator<Item = String>) -> String {
    let lines: Vec<String> = lines.collect();
    if lines.is_empty() { "&[]".to_owned() } else { format!("&[\n    {},\n]", lines.join(",\n    ")) }
}
