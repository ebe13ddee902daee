//! The parser's one table, and what recovery and trees add to it.
//!
//! The runtime's enums are written with `Debug`, which gives Rust syntax where their variants are imported.

use super::code::number;
use super::context::Context;
use super::parts::Parts;
use crate::analysis::plan::{Contents, Detail, Element, Nodes, Table, Vocabulary};
use crate::front::grammar::Backend;
use crate::support::bnf::Symbol;
use crate::support::diagnostic::Problem;
use llgen_runtime::__private::tools::{NONE, SAME_LEVEL, Step, Then};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

/// A list of elements that is longer than this is written once, however many elements it follows.
const LONGEST_REPEATED: usize = 8;

/// The table, if anything needs one. It takes the follower out of `vocabulary` if there is no room for it, which only
/// costs exactness and hints.
pub fn plan_table(
    cx: &Context<'_>,
    nodes: Option<&Nodes>,
    vocabulary: &mut Vocabulary,
) -> Result<Option<Table>, Problem> {
    let grammar = cx.grammar;
    let parses = cx.backend() == Backend::Table;
    let recovery = grammar.recovers() || grammar.options.builds_trees();
    let contents = Contents {
        values: parses || cx.recovers_with_actions(),
        recovery,
        tree: nodes,
        is_only_for_scans: false,
    };
    if parses || recovery || grammar.has_contextual_tokens() {
        return Table::new(grammar, cx.plan, contents).map(Some);
    }
    if vocabulary.rules.is_some()
        && let Ok(table) = Table::new(grammar, cx.plan, contents)
    {
        return Ok(Some(table));
    }
    vocabulary.rules = None;
    cx.plan
        .scans()
        .then(|| Table::new(grammar, cx.plan, Contents { is_only_for_scans: true, ..contents }))
        .transpose()
}

pub fn emit(
    cx: &Context<'_>,
    table: &Table,
    nodes: Option<&Nodes>,
    vocabulary: &Vocabulary,
    parts: &mut Parts,
) {
    let steps = cx.data_with_variants("Then", table.steps.iter().map(|each| step(cx, each)));
    let rows = cx.data(table.predictions.chunks(cx.grammar.tokens.len()).map(row));
    let token_count = number(cx.grammar.tokens.len());
    parts.hidden.extend(quote! {
        static STEPS: &[Step] = #steps;
        #[allow(long_running_const_eval)]
        static PREDICTIONS: &[[u16; #token_count]] = #rows;
        pub static TABLE: Table = Table { steps: STEPS, predictions: PREDICTIONS.as_flattened(), token_count: #token_count };
    });
    if !cx.grammar.recovers() && nodes.is_none() {
        return;
    }
    let details = (0..).zip(&table.details).filter(|(_, each)| **each != Detail::default());
    let details = details.map(|(step, each): (usize, _)| format!("({step}, {})", detail(each)));
    let details = if nodes.is_some() { cx.data_with_variants("TreeOp", details) } else { cx.data(details) };
    let step_count = number(table.steps.len());
    let shapes = cx.data(vocabulary.words.iter().map(|word| format!("TokenShape::{:?}", word.shape)));
    let lookahead = number(cx.plan.k());
    let keeps_repaired = cx.grammar.options.keep_repaired.is_some();
    let shows_errors = cx.grammar.shows_errors();
    let nodes = self::nodes(cx, nodes, table, "NODES", parts);
    parts.hidden.extend(quote! {
        #[allow(long_running_const_eval)]
        static DETAILS: [Detail; #step_count] = details(#details);
        pub static RECOVERY: Recovery =
            Recovery { table: TABLE, details: &DETAILS, shapes: #shapes, lookahead: #lookahead, vocabulary: VOCABULARY, nodes: #nodes, keeps_repaired: #keeps_repaired, shows_errors: #shows_errors };
    });
}

pub fn optional(value: u16) -> String {
    if value == NONE { "NONE".to_owned() } else { value.to_string() }
}

fn list(numbers: &[u16]) -> String {
    format!("&[{}]", numbers.iter().map(|&number| optional(number)).collect::<Vec<_>>().join(", "))
}

fn step(cx: &Context<'_>, step: &Step) -> String {
    let token = cx
        .names
        .tokens
        .get(usize::from(step.token))
        .map_or("NONE".to_owned(), |name| format!("token::{name}"));
    let then = match step.then {
        Then::If(test, to, otherwise) => format!("If(Test::{test:?}, {to}, {otherwise})"),
        Then::Call(..) | Then::Nest(..) | Then::Jump(..) => {
            format!("{:?}", step.then).replace(&format!(", {SAME_LEVEL})"), ", SAME_LEVEL)")
        }
        then => format!("{then:?}"),
    };
    format!("step({token}, {}, {then})", optional(step.action))
}

/// Most tokens go where invalid text does, so only the others are written.
fn row(targets: &[u16]) -> String {
    let otherwise = targets[usize::from(llgen_runtime::__private::tools::INVALID)];
    let mut others: Vec<(u16, u16)> =
        targets.iter().copied().zip(0..).filter(|&(target, _)| target != otherwise).collect();
    others.sort_unstable();
    let arm = |run: &[(u16, u16)]| {
        format!("({}, {})", run[0].0, list(&run.iter().map(|&(_, token)| token).collect::<Vec<_>>()))
    };
    format!(
        "row(&[{}], {otherwise})",
        others.chunk_by(|a, b| a.0 == b.0).map(arm).collect::<Vec<_>>().join(", ")
    )
}

fn detail(detail: &Detail) -> String {
    let ops: Vec<String> = detail.tree.iter().map(|op| format!("{op:?}")).collect();
    let mut text = format!("tree(&[{}])", ops.join(", "));
    text.extend(detail.target.map(|target| format!(".target({target})")));
    text.extend(detail.is_omissible.then_some(".omissible()"));
    text.extend(detail.can_fail.then_some(".fallible()"));
    text
}

/// Writes them as the static `name`, and gives an expression for them.
pub fn nodes(
    cx: &Context<'_>,
    nodes: Option<&Nodes>,
    table: &Table,
    name: &str,
    parts: &mut Parts,
) -> TokenStream {
    let Some(nodes) = nodes else { return quote!(Nodes { alternatives: &[], elements: &[], starts: &[] }) };
    let is_needed = !nodes.elements.is_empty() || nodes.alternatives.iter().any(|each| each.is_hidden);
    let alternatives = nodes.alternatives.iter().filter(|_| is_needed);
    let alternatives = cx.data(
        alternatives
            .map(|each| format!("alternative({}, {}, {})", each.rule.0, each.is_hidden, list(&each.first))),
    );
    let prefix = name.trim_end_matches("NODES");
    let mut long_lists: FxHashMap<&[u16], usize> = FxHashMap::default();
    let elements = cx.data(nodes.elements.iter().map(|each| {
        if each.next.len() <= LONGEST_REPEATED {
            return element(cx, each, &list(&each.next));
        }
        let fresh = long_lists.len();
        let number = *long_lists.entry(&each.next).or_insert_with(|| {
            let name = format_ident!("{prefix}NEXT_{fresh}");
            let list = cx.data([list(&each.next).replace(['&', '[', ']'], "")].into_iter());
            parts.hidden.extend(quote!(const #name: &[u16] = #list;));
            fresh
        });
        element(cx, each, &format!("{prefix}NEXT_{number}"))
    }));
    let starts = if cx.grammar.options.complete.is_some() && prefix.is_empty() {
        nodes.starts(cx.plan, table)
    } else {
        Vec::new()
    };
    let starts = cx.data(starts.iter().map(|start| format!("{start:?}")));
    let name = format_ident!("{name}");
    parts.hidden.extend(quote!(static #name: Nodes = Nodes { alternatives: #alternatives, elements: #elements, starts: #starts };));
    quote!(#name)
}

fn element(cx: &Context<'_>, element: &Element, next: &str) -> String {
    let symbol = match element.symbol {
        Symbol::Token(token) => format!("Tag::Token(token::{})", cx.names.tokens[token]),
        Symbol::Rule(rule) => format!("Tag::Rule({})", rule.0),
    };
    let mut text = format!("element({symbol}, {:?}, {next})", element.label);
    text.extend(element.predicate.map(|predicate| format!(".guarded({})", predicate.0)));
    text.extend(element.inherits.then_some(".inheriting()"));
    text
}
