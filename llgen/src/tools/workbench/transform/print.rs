//! A draft as the text of a grammar that lexes as the original does.

use super::Draft;
use crate::front::grammar::{Backend, Grammar, Lines, ModeChange, ModeId, Options, Token};
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::ids::{Id, IdVec};
use crate::tools::workbench::plain::sequence;
use rustc_hash::FxHashSet;

/// A longer rule gets a line for each alternative.
const WIDTH: usize = 80;

/// The options and the lexer, which may be empty, and the rules.
pub fn print(grammar: &Grammar, draft: &Draft) -> (String, String) {
    let names = token_names(grammar, draft);
    let lexer = if grammar.external.is_some() { external(grammar) } else { built_in(grammar, &names) };
    let has_paths = grammar.external.is_some() || grammar.tokens.iter().any(|token| token.extend.is_some());
    let uses = grammar.uses.iter().filter(|_| has_paths).map(|line| format!("{}\n", line.shown())).collect();
    let parts = [options(grammar), uses, lexer].into_iter().filter(|part| !part.is_empty());

    let mut order: Vec<RuleId> =
        draft.bnf.rules.ids().filter(|&rule| !draft.bnf.rules[rule].is_empty()).collect();
    order.sort_by_key(|&rule| draft.owners[rule]);
    (
        parts.map(|part| part + "\n").collect(),
        order.into_iter().map(|id| rule(grammar, draft, &names, id)).collect(),
    )
}

/// A token that its use declares needs a name once it is unused, or if its place in the order can settle a tie.
fn token_names(grammar: &Grammar, draft: &Draft) -> IdVec<TokenId, Option<String>> {
    let used: FxHashSet<&Symbol> = draft.bnf.rules.iter().flatten().flatten().collect();
    let is_unlike =
        |token: &Token| token.ignores_case != grammar.options.case_insensitive || token.is_contextual;
    let texts_can_tie = grammar.tokens.iter().any(|token| token.text().is_some() && is_unlike(token));
    let mut taken = draft.taken.clone();
    let name = |(id, token): (TokenId, &Token)| {
        let is_anonymous = token.literal.is_some() && !token.is_skip && grammar.external.is_none();
        let needs_name = token.text().is_none() || texts_can_tie || !used.contains(&Symbol::Token(id));
        token
            .name
            .as_deref()
            .map(escaped)
            .or_else(|| (is_anonymous && needs_name).then(|| taken.numbered("TOKEN")))
    };
    grammar.tokens.entries().map(name).collect()
}

fn escaped(name: &str) -> String {
    let is_keyword = matches!(name, "pub" | "if" | "use" | "mut" | "extern");
    format!("{}{name}", if is_keyword { "r#" } else { "" })
}

fn options(grammar: &Grammar) -> String {
    let options = &grammar.options;
    let lines = [
        options.backend.map(|backend| {
            format!("backend = {:?}", if backend == Backend::Table { "table" } else { "descent" })
        }),
        match options.lookahead {
            _ if options.any_lookahead => Some("lookahead = \"any\"".to_owned()),
            Options::LOOKAHEAD => None,
            k => Some(format!("lookahead = {k}")),
        },
        (options.max_depth != Options::MAX_DEPTH).then(|| format!("max_depth = {}", options.max_depth)),
        options.as_written.then(|| "as_written".to_owned()),
        options.case_insensitive.then(|| "case_insensitive".to_owned()),
        options.tree.then(|| "tree".to_owned()),
        options.plain_errors.then(|| "plain_errors".to_owned()),
        options.complete.map(|_| "complete".to_owned()),
        options.language.map(|_| "language".to_owned()),
        options.keep_repaired.map(|_| "keep_repaired".to_owned()),
        options.lines.as_ref().map(Lines::spelling),
    ];
    lines.into_iter().flatten().map(|option| format!("#![{option}]\n")).collect()
}

fn description(description: &Option<String>) -> String {
    description.as_ref().map_or(String::new(), |text| format!("#[name = {text:?}] "))
}

fn external(grammar: &Grammar) -> String {
    let tokens = grammar.tokens.iter().filter_map(|token| {
        let name = token.name.as_deref().map_or_else(|| token.spelling(), escaped);
        Some(format!(
            "    {}{name} = {};\n",
            description(&token.description),
            token.pattern.as_ref()?.shown()
        ))
    });
    format!(
        "{}extern {} {{\n{}}}\n",
        if grammar.reports_lexer_errors { "#[errors] " } else { "" },
        grammar.external.as_ref().map_or("", |ty| ty.shown()),
        tokens.collect::<String>()
    )
}

fn built_in(grammar: &Grammar, names: &IdVec<TokenId, Option<String>>) -> String {
    let patterns =
        grammar.patterns.iter().map(|(name, regex)| format!("pattern {} = {regex};\n", escaped(&name.text)));
    let mut text: String = patterns.collect();
    // The order of tokens settles ties. Blocks for the modes keep it only if no token is in several.
    let has_blocks = grammar.tokens.iter().all(|token| token.modes.len() == 1);
    for (mode, name) in grammar.modes.entries() {
        let stands_here = |token: &Token| mode == if has_blocks { token.modes[0] } else { ModeId::MAIN };
        let tokens = grammar.tokens.entries().filter(|(_, token)| stands_here(token));
        let lines = tokens.filter_map(|(id, token)| declaration(grammar, token, names[id].as_deref(), mode));
        if mode == ModeId::MAIN {
            text.extend(lines);
        } else {
            let lines: String = lines.map(|line| format!("    {line}")).collect();
            text += &format!("mode {} {{\n{lines}}}\n", escaped(&name.text));
        }
    }
    text
}

/// `block` is the mode that it stands in.
fn declaration(grammar: &Grammar, token: &Token, name: Option<&str>, block: ModeId) -> Option<String> {
    let head = match name {
        None if token.is_skip => "skip".to_owned(),
        _ => format!("{} {} =", if token.is_skip { "skip" } else { "token" }, name?),
    };
    let mode = |mode: ModeId| escaped(&grammar.modes[mode].text);
    let modes: Vec<String> = token.modes.iter().map(|&each| mode(each)).collect();
    let attributes = [
        token.is_contextual.then(|| "contextual".to_owned()),
        token.joins.then(|| "joins".to_owned()),
        (token.modes != [block]).then(|| format!("modes({})", modes.join(", "))),
        (token.ignores_case && !grammar.options.case_insensitive).then(|| "case_insensitive".to_owned()),
        token.mode_change.map(|change| match change {
            ModeChange::Push(target) => format!("push({})", mode(target)),
            ModeChange::Switch(target) => format!("switch({})", mode(target)),
            ModeChange::Pop => "pop".to_owned(),
        }),
        token.extend.as_ref().map(|path| format!("extend({})", path.shown())),
        (grammar.options.case_insensitive && !token.ignores_case).then(|| "case_sensitive".to_owned()),
    ];
    let attributes: String = attributes.into_iter().flatten().map(|each| format!("#[{each}] ")).collect();
    Some(format!("{}{attributes}{head} {};\n", description(&token.description), token.literal.as_ref()?))
}

fn rule(grammar: &Grammar, draft: &Draft, tokens: &IdVec<TokenId, Option<String>>, rule: RuleId) -> String {
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => tokens[token].clone().unwrap_or_else(|| grammar.tokens[token].spelling()),
        Symbol::Rule(rule) => escaped(&draft.names[rule]),
    };
    let alternatives: Vec<String> =
        draft.bnf.rules[rule].iter().map(|symbols| sequence(symbols.iter().map(symbol))).collect();
    let written = grammar.rules.get(rule.index());
    let start_mode =
        draft.bnf.entries.iter().position(|&entry| entry == rule).map(|entry| grammar.start_mode(entry));
    let start_mode = start_mode.filter(|&mode| mode != ModeId::MAIN);
    let head = format!(
        "{}{}{}{}{} =",
        written.map(|written| description(&written.description)).unwrap_or_default(),
        start_mode
            .map(|mode| format!("#[mode({})] ", escaped(&grammar.modes[mode].text)))
            .unwrap_or_default(),
        if written.is_some_and(|written| written.is_hidden) { "#[hidden] " } else { "" },
        if draft.bnf.entries.contains(&rule) { "pub " } else { "" },
        escaped(&draft.names[rule]),
    );
    let line = format!("{head} {};\n", alternatives.join(" | "));
    if line.chars().count() <= WIDTH || alternatives.len() == 1 {
        line
    } else {
        format!("{head}\n    | {};\n", alternatives.join("\n    | "))
    }
}
