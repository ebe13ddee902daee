//! The lexer: direct code for the automaton, keywords, delimiters and `#[extend]`. Around them goes a generated `Scanner`, or for
//! tokens that depend on their place, the data for the runtime's `Tokenizer`.

mod bytes;
mod chains;
mod components;
mod defaults;
mod delimiters;
mod direct;
mod keywords;
mod lexicon;
mod runs;
mod scanner;
mod shortcuts;
mod states;

use super::Parts;
use super::code::{inline, number, numbers};
use super::context::Context;
use crate::analysis::plan::Table;
use crate::front::grammar::ModeId;
use crate::front::lexer::{Dfa, Lexer, Tables};
use crate::support::diagnostic::Problem;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use runs::Runs;
use states::{Classes, States};

/// An expression for a new lexer of `input`. `start` is the first step of the entry.
pub fn new(cx: &Context<'_>, is_tokenizer: bool, start: &TokenStream) -> TokenStream {
    match is_tokenizer {
        true => quote!(__::Tokenizer::compiled(&__::LEXICON, &__::Patterns, #start, input)),
        false if has_start_modes(cx) => quote!(__::Scanner::starting_at(#start)),
        false => quote!(<__::Scanner as ::core::default::Default>::default()),
    }
}

fn has_start_modes(cx: &Context<'_>) -> bool {
    (0..cx.grammar.entries.len()).any(|entry| cx.grammar.start_mode(entry) != ModeId::MAIN)
}

/// An expression for the mode of the entry whose first step is `start`, unless that is always `main`.
fn start_mode(cx: &Context<'_>) -> Option<TokenStream> {
    let arms = (0..cx.grammar.entries.len())
        .filter(|&entry| cx.grammar.start_mode(entry) != ModeId::MAIN)
        .map(|entry| {
            let start = number(Table::start(entry));
            let mode = number(cx.grammar.start_mode(entry).0);
            quote!(#start => #mode,)
        });
    has_start_modes(cx).then(|| quote!(match start { #(#arms)* _ => 0 }))
}

pub fn emit(cx: &Context<'_>, parts: &mut Parts) -> Result<(), Problem> {
    let Some(lexer) = cx.lexer else {
        external(cx, parts);
        return Ok(());
    };
    let has_tokenizer = cx.parses_by_tokenizer() || cx.recovers_by_tokenizer();
    let pieces = Pieces::new(cx, lexer, has_tokenizer, parts);
    shortcuts::single_bytes(cx, lexer, parts);
    delimiters::emit(cx, lexer, parts);
    if cx.parses_by_tokenizer() {
        parts.hidden.extend(quote!(
            pub type Scanner = Tokenizer<'static, Patterns>;
        ));
    } else {
        scanner::emit(cx, lexer, &pieces, parts);
    }
    if has_tokenizer {
        lexicon::emit(cx, lexer, &pieces, parts)?;
    }
    Ok(())
}

fn external(cx: &Context<'_>, parts: &mut Parts) {
    let arms = cx.grammar.tokens.entries().filter_map(|(id, token)| {
        let (pattern, kind) = (cx.tokens(token.pattern.as_ref()?), cx.token(id));
        let pattern = if pattern.to_string().starts_with('&') { pattern } else { quote!(&(#pattern)) };
        Some(quote!(#pattern if return #kind => {}))
    });
    let ty = cx.external();
    let signature = cx.signature(&format_ident!("classify"), [quote!(__token: &#ty)], &quote!(u16));
    let doc =
        " The kind of a token. Each arm returns from its guard, so that no pattern moves what it binds.";
    let body = quote!({ match __token { #(#arms)* _ => {} } __::INVALID });
    parts.add_user_function(&[], quote!(#[doc = #doc] #[inline] #signature #body));
}

/// The code that both kinds of lexer are made of.
struct Pieces {
    modes: Vec<Mode>,
    /// Statements that change `kind` to a keyword's, and `(kind, end)` by an `#[extend]` function.
    keywords: Option<TokenStream>,
    extensions: Option<TokenStream>,
}

struct Mode {
    /// The function for its automaton, unless that is too large for direct code.
    function: Option<Ident>,
    /// Whether the function can give `NONE`, to ask for the table.
    can_overshoot: bool,
}

impl Pieces {
    fn new(cx: &Context<'_>, lexer: &Lexer, needs_table: bool, parts: &mut Parts) -> Self {
        let modes = automaton(cx, &lexer.dfa, needs_table, parts);
        let keywords =
            lexer.keywords.iter().map(|(&host, keywords)| keywords::emit(cx, host, keywords, parts));
        let keywords = step(quote!(kind), keywords.collect());
        let extensions = cx.grammar.tokens.entries().filter_map(|(id, token)| {
            let (kind, path) = (cx.token(id), cx.tokens(token.extend.as_ref()?));
            // Through a function, so that the user's path cannot mean one of the locals here.
            let (name, parser) = (format_ident!("extend_{}", id.0), &cx.names.parser);
            parts
                .user_impls
                .extend(quote!(impl #parser { fn #name() -> fn(&str, &str) -> __::Option<usize> { #path } }));
            Some(quote!(#kind => __::extend(input, (kind, start, end), #parser::#name()),))
        });
        Self { modes, keywords, extensions: step(quote!((kind, end)), extensions.collect()) }
    }
}

impl Mode {
    fn needs_table(&self) -> bool {
        self.function.is_none() || self.can_overshoot
    }
}

/// A statement that changes `changed` for some kinds.
fn step(changed: TokenStream, arms: Vec<TokenStream>) -> Option<TokenStream> {
    (!arms.is_empty()).then(|| quote!(let #changed = match kind { #(#arms)* _ => #changed };))
}

/// An expression that chooses among the code for each mode.
fn by_mode(mode: &TokenStream, code: &[TokenStream]) -> TokenStream {
    let (main, others, numbers) = (&code[0], &code[1..], (1..code.len()).map(number));
    if others.is_empty() { main.clone() } else { quote!(match #mode { #(#numbers => #others,)* _ => #main }) }
}

/// Writes a function for each mode, and the tables that those or their callers need.
fn automaton(cx: &Context<'_>, dfa: &Dfa, needs_table: bool, parts: &mut Parts) -> Vec<Mode> {
    let (classes, mut runs) = (Classes::new(dfa), Runs::default());
    let (mut uses_classes, mut modes) = (false, Vec::new());
    for (mode, &start) in dfa.starts.iter().enumerate() {
        let mut states = States::new(dfa, &classes, start);
        defaults::add(&mut states, dfa, &classes);
        chains::join(&mut states);
        uses_classes |= states.reads_classes();
        let function = direct::emit(cx, &states, &mut runs).map(|code| {
            let (name, inline) = (format_ident!("longest_{mode}"), inline());
            parts
                .hidden
                .extend(quote!(#inline pub fn #name(input: &str, start: usize) -> (u16, usize) { #code }));
            name
        });
        modes.push(Mode { function, can_overshoot: states.can_overshoot() });
    }
    parts.hidden.extend(runs.tables());

    let (tables, uses_table) = (dfa.tables(), needs_table || modes.iter().any(Mode::needs_table));
    if uses_table || uses_classes {
        let (starts, classes) = (numbers(tables.starts.clone()), numbers(tables.classes.clone()));
        parts
            .hidden
            .extend(quote!(static CLASS_STARTS: &[u32] = #starts; static CLASSES: &[u16] = #classes;));
    }
    if uses_table {
        let table = table_with_classes(cx, &tables, [quote!(CLASS_STARTS), quote!(CLASSES)]);
        parts.hidden.extend(quote!(pub static AUTOMATON: Automaton = #table;));
    }
    modes
}

/// An expression for an `Automaton`.
pub fn table(cx: &Context<'_>, tables: &Tables) -> TokenStream {
    table_with_classes(cx, tables, [numbers(tables.starts.clone()), numbers(tables.classes.clone())])
}

/// As `table`, with the given expressions for its classes beyond ASCII.
fn table_with_classes(cx: &Context<'_>, tables: &Tables, [starts, classes]: [TokenStream; 2]) -> TokenStream {
    let [ascii_classes, accepts] = [&tables.ascii_classes, &tables.accepts].map(|all| numbers(all.clone()));
    let (next, class_count) = (cx.rows(&tables.next, tables.class_count.max(1)), number(tables.class_count));
    quote!(Automaton {
        ascii_classes: #ascii_classes, starts: #starts, classes: #classes, class_count: #class_count, next: #next, accepts: #accepts,
    })
}
