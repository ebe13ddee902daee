//! The tokens: what rules call each, and the lines of `extern` and `match`.

use super::ast::{Extern, ExternToken, Grammar, Kind, MatchEntry, Rule, Terminal};
use super::conditions::parameter_key;
use super::values::{Values, tuple};
use crate::support::case::text_words;
use crate::support::diagnostic::Report;
use crate::support::unique::Unique;
use crate::tools::import::draft::{Comments, Lines, note, quoted, raw};
use regex_syntax::ast::{Ast, RepetitionKind, parse::Parser};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Terminals<'a> {
    values: &'a Values<'a>,
    /// The strings and regexes that have to be called by a name: those with a value, and those that stand for another.
    names: FxHashMap<&'a Terminal, String>,
    /// Those of the rules, in the order of their first use.
    used: Vec<&'a Terminal>,
    /// The text of each token that `match` gives a name.
    texts: FxHashMap<&'a Terminal, &'a str>,
    /// The parameters that some use of their macro passes more than a plain literal, as `parameter_key` gives them.
    parameters_with_values: FxHashSet<String>,
    pub unique: Unique,
}

fn spelled(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Name(name) => name.clone(),
        Terminal::Text(text) => quoted(text),
        Terminal::Regex(regex) => raw(regex),
    }
}

fn fresh_name(terminal: &Terminal, unique: &mut Unique) -> String {
    let words =
        if let Terminal::Text(text) = terminal { text_words(text).to_uppercase() } else { String::new() };
    let is_name = words.starts_with(char::is_alphabetic);
    if is_name { unique.fresh(&words) } else { unique.fresh(format!("TOKEN_{words}").trim_end_matches('_')) }
}

impl<'a> Terminals<'a> {
    pub fn new(grammar: &'a Grammar, values: &'a Values<'a>) -> Self {
        let mut unique = grammar.names.clone();
        grammar.rules().flat_map(|rule| &rule.parameters).for_each(|name| unique.reserve(name));
        let has_value =
            |token: &&ExternToken| !token.types.is_empty() || values.used_terminals.contains(&token.terminal);
        let with_value = grammar.extern_tokens().filter(has_value).map(|token| &token.terminal);
        let renamed = grammar
            .match_entries()
            .filter(|entry| entry.literal != entry.terminal)
            .filter_map(|entry| entry.terminal.as_ref());
        let unnamed = with_value.chain(renamed).filter(|terminal| !matches!(terminal, Terminal::Name(_)));
        let names = unnamed.map(|terminal| (terminal, fresh_name(terminal, &mut unique))).collect();
        let mut seen = FxHashSet::default();
        let atoms = grammar.rules().flat_map(Rule::symbols).filter_map(|symbol| match &symbol.kind {
            Kind::Atom(terminal) if seen.insert(terminal) => Some(terminal),
            _ => None,
        });
        let texts = grammar.match_entries().filter_map(|entry| match &entry.literal {
            Some(Terminal::Text(text)) => Some((entry.terminal.as_ref()?, text.as_str())),
            _ => None,
        });
        let parameters_with_values = FxHashSet::default();
        let mut terminals = Self {
            values,
            names,
            used: atoms.collect(),
            texts: texts.collect(),
            parameters_with_values,
            unique,
        };
        for symbol in grammar.rules().flat_map(Rule::symbols) {
            let Kind::Macro(name, arguments) = &symbol.kind else { continue };
            for (index, argument) in arguments.iter().enumerate() {
                let is_literal =
                    matches!(&argument.kind, Kind::Atom(terminal) if terminals.is_literal(terminal));
                if !is_literal || values.uses_parameter(name, index) {
                    terminals.parameters_with_values.insert(parameter_key(name, index));
                }
            }
        }
        terminals
    }

    /// A spelling in which the terminal drops out of the value of a sequence in `rule`, if it has one.
    pub fn without_value(&self, terminal: &Terminal, rule: &Rule) -> Option<String> {
        let parameter =
            rule.parameters.iter().position(|name| matches!(terminal, Terminal::Name(own) if own == name));
        match (parameter, self.texts.get(terminal)) {
            (Some(index), _)
                if self.parameters_with_values.contains(&parameter_key(&rule.name.text, index)) =>
            {
                None
            }
            (None, Some(text)) => Some(quoted(text)),
            _ => (parameter.is_some() || self.is_literal(terminal)).then(|| spelled(terminal)),
        }
    }

    /// How a rule refers to it.
    pub fn spelling(&self, terminal: &Terminal) -> String {
        self.names.get(terminal).cloned().unwrap_or_else(|| spelled(terminal))
    }

    /// Whether it is a plain literal in llgen, which drops out of a value unless it stands alone.
    pub fn is_literal(&self, terminal: &Terminal) -> bool {
        matches!(terminal, Terminal::Text(_)) && !self.names.contains_key(terminal)
    }

    /// A token keeps the name that messages had for it.
    fn name_attribute(&self, terminal: &Terminal) -> String {
        match terminal {
            Terminal::Text(text) if self.names.contains_key(terminal) && !text.is_empty() => {
                let is_sign = !text.contains(char::is_alphabetic);
                format!("#[name = {}] ", quoted(&if is_sign { format!("`{text}`") } else { text.clone() }))
            }
            _ => String::new(),
        }
    }

    pub fn write_extern(&self, block: &Extern, comments: &Comments, out: &mut Lines) {
        let Some(token_type) = &block.token_type else { return out.comments(comments.all()) };
        out.item(format_args!("#[errors]\nextern {token_type} {{"), comments);
        for token @ ExternToken { terminal, types, .. } in &block.tokens {
            let head = format!("{}{}", self.name_attribute(terminal), self.spelling(terminal));
            let variables: Vec<String> = match types.len() {
                1 => vec!["value".to_owned()],
                count => (1..=count).map(|number| format!("value{number}")).collect(),
            };
            let holes = variables.iter().map(String::as_str).chain([""]);
            let pattern: String =
                token.pattern.iter().zip(holes).flat_map(|(text, variable)| [text, variable]).collect();
            let ty = self.values.type_of_terminal(terminal);
            let line = match (types.is_empty(), self.values.used_terminals.contains(terminal)) {
                (false, _) => format!("{head}: {ty} = {pattern} {{ {} }};", tuple(&variables)),
                (true, true) => format!("{head}: {ty} = token @ {pattern} {{ token }};"),
                (true, false) => format!("{head} = {pattern};"),
            };
            out.item(line, &token.comments);
        }
        out.line("}");
    }

    /// On a tie the earlier block wins, as the earlier regex does in llgen.
    pub fn write_match(&mut self, blocks: &'a [Vec<MatchEntry>], report: &mut Report, out: &mut Lines) {
        let listed: FxHashSet<&Terminal> =
            blocks.iter().flatten().filter_map(|entry| entry.terminal.as_ref()).collect();
        let mut earlier_regexes: Vec<&str> = Vec::new();
        for block in blocks {
            for entry in block {
                let mut comments = entry.comments.clone();
                let literals: Vec<(&Terminal, Option<&Terminal>)> = match &entry.literal {
                    Some(literal) => vec![(literal, entry.terminal.as_ref())],
                    None => {
                        let others = self
                            .used
                            .iter()
                            .filter(|each| !matches!(each, Terminal::Name(_)) && !listed.contains(*each));
                        others.map(|&each| (each, Some(each))).collect()
                    }
                };
                for (literal, terminal) in literals {
                    if let Terminal::Text(text) = literal
                        && earlier_regexes.iter().any(|regex| matches_whole(regex, text))
                    {
                        let message =
                            format!("{} now wins against the regex of an earlier block", quoted(text));
                        comments.after.push(note(report, entry.span, message));
                    }
                    if let Some(line) = self.declaration(literal, terminal) {
                        out.item(line, &std::mem::take(&mut comments));
                    }
                }
                out.comments(comments.all());
            }
            let regexes = block.iter().filter_map(|entry| {
                if let Some(Terminal::Regex(regex)) = &entry.literal { Some(&**regex) } else { None }
            });
            earlier_regexes.extend(regexes);
        }
    }

    /// `None` for a literal that the rules declare by using it.
    fn declaration(&mut self, literal: &Terminal, terminal: Option<&Terminal>) -> Option<String> {
        let text =
            if let Terminal::Regex(regex) = literal { raw(&without_empty(regex)) } else { spelled(literal) };
        let Some(terminal) = terminal else { return Some(format!("skip {text};")) };
        let name = match terminal {
            _ if terminal != literal => self.spelling(terminal),
            Terminal::Text(_) if self.used.contains(&terminal) => return None,
            _ => fresh_name(terminal, &mut self.unique),
        };
        Some(format!("{}token {name} = {text};", self.name_attribute(terminal)))
    }
}

fn matches_whole(regex: &str, text: &str) -> bool {
    regex_lite::Regex::new(&format!("^(?:{regex})$")).is_ok_and(|regex| regex.is_match(text))
}

/// `\s*` as `\s+`, since a token cannot be empty.
fn without_empty(regex: &str) -> String {
    let mut text = regex.to_owned();
    let Ok(ast) = Parser::new().parse(regex) else { return text };
    let mut pending = vec![&ast];
    while let Some(ast) = pending.pop() {
        match ast {
            Ast::Repetition(repetition) if repetition.op.kind == RepetitionKind::ZeroOrMore => {
                let at = repetition.op.span.start.offset;
                text.replace_range(at..=at, "+");
            }
            Ast::Alternation(alternation) => pending.extend(&alternation.asts),
            Ast::Group(group) => pending.push(&group.ast),
            _ => {}
        }
    }
    text
}
