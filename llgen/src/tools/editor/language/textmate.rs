//! A TextMate grammar for the language, made from its tokens.
//!
//! TextMate reads one line at a time, and takes the first pattern that matches rather than the longest. So the patterns
//! are sorted, and a token that can span lines is split into its start, what repeats, and its end:
//!
//! ```text
//! "([^"\\]|\\.)*"        begin: "      patterns: [^"\\]|\\.      end: "
//! ```

use super::classes;
use super::oniguruma::{conditions, has, pattern, sequence};
use crate::front::grammar::{Grammar, ModeChange, ModeId, Token};
use crate::front::lexer::regexes::{self, Variant};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Report;
use crate::support::ids::IdVec;
use regex_syntax::hir::{Hir, HirKind};
use serde_json::{Map, Value, json};
use std::cmp::Reverse;

/// The most patterns that one token is split into.
const MOST_FORMS: usize = 32;

/// The TextMate scopes for LSP's token types. `Writer::scope` handles the types that are not listed.
const SCOPES: [(&str, &str); 15] = [
    ("comment", "comment"),
    ("decorator", "entity.name.function.decorator"),
    ("enumMember", "variable.other.enummember"),
    ("event", "variable.other.event"),
    ("function", "entity.name.function"),
    ("keyword", "keyword.control"),
    ("macro", "entity.name.function.preprocessor"),
    ("method", "entity.name.function.member"),
    ("modifier", "storage.modifier"),
    ("number", "constant.numeric"),
    ("operator", "keyword.operator"),
    ("parameter", "variable.parameter"),
    ("property", "variable.other.property"),
    ("regexp", "string.regexp"),
    ("string", "string"),
];

/// The order of the patterns. Within each, those with a longer start come first, and then regexes before literals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// Before names, which would take a prefix such as `r"`.
    CommentOrString,
    /// Any literal with a letter, so that `set!` comes before `set`.
    Keyword,
    /// Names too, though they have no scope, so that no keyword or number is found inside one.
    Other,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    name: &'a str,
    classes: IdVec<TokenId, Option<&'static str>>,
    regexes: Vec<(TokenId, Vec<Variant>)>,
}

/// `name` is the language's, such as `sql`.
pub fn write(grammar: &Grammar, name: &str) -> Value {
    let (classes, regexes) =
        (classes::of_tokens(grammar), regexes::parse_all(grammar, &mut Report::default()));
    let writer = Writer { grammar, name, classes, regexes };
    let modes =
        grammar.modes.entries().map(|(id, mode)| (mode.text.clone(), json!({ "patterns": writer.mode(id) })));
    json!({
        "name": name,
        "scopeName": format!("source.{name}"),
        "patterns": [{ "include": "#main" }],
        "repository": modes.collect::<Map<_, _>>(),
    })
}

impl Writer<'_> {
    fn in_mode(&self, mode: ModeId) -> impl Iterator<Item = (TokenId, &Token, &Variant)> {
        let tokens = self.regexes.iter().map(|(id, variants)| (*id, &self.grammar.tokens[*id], variants));
        let tokens = tokens.filter(move |(_, token, _)| token.modes.contains(&mode));
        tokens.flat_map(|(id, token, variants)| variants.iter().map(move |variant| (id, token, variant)))
    }

    fn mode(&self, mode: ModeId) -> Vec<Value> {
        let (word_end, mut patterns) = (self.word_end(mode), Vec::new());
        let is_string = classes::string_modes(self.grammar, &self.regexes).contains(&mode);
        // Only the parser knows where a contextual regex may stand. Elsewhere it would take the text of other tokens.
        for (id, token, variant) in
            self.in_mode(mode).filter(|(_, token, _)| !token.is_contextual || token.text().is_some())
        {
            let rank = match (token.text(), self.classes[id]) {
                (Some(text), _) if text.contains(unicode_ident::is_xid_continue) => Rank::Keyword,
                (None, Some("comment" | "string")) if !is_string => Rank::CommentOrString,
                _ => Rank::Other,
            };
            let (before, after) = conditions(variant);
            let is_word = token.text().is_some_and(|text| text.ends_with(unicode_ident::is_xid_continue));
            let after = after + if is_word { &word_end } else { "" };
            // A comment whose end only Rust code can find most often ends with its line.
            let after = if token.is_skip && token.extend.is_some() { after + ".*" } else { after };
            for parts in forms(&variant.body, token.is_skip) {
                let is_blank = !parts
                    .iter()
                    .any(|part| has(part, &|first, last| (first..=last).any(|c| !c.is_whitespace())));
                let scope = self.scope(id).filter(|_| !is_blank);
                let (start, mut rule) = self.rule(token, &parts, (before, &after));
                // What is between a token that enters a mode and its end has scopes of its own.
                match scope {
                    Some(scope) if rule.get("endCaptures").is_some() => {
                        rule["beginCaptures"] = json!({ "0": { "name": scope } })
                    }
                    Some(scope) => rule["name"] = scope.into(),
                    None => {}
                }
                patterns.push(((rank, Reverse(start), token.text().is_some()), rule));
            }
        }
        patterns.sort_by_key(|&(order, _)| order);
        patterns.into_iter().map(|(_, rule)| rule).collect()
    }

    /// The minimum length of the rule's `match` or `begin`, for sorting, and the rule without its scope.
    fn rule(&self, token: &Token, parts: &[Hir], (before, after): (&str, &str)) -> (usize, Value) {
        let length =
            |parts: &[Hir]| parts.iter().filter_map(|part| part.properties().minimum_len()).sum::<usize>();
        let whole = format!("{before}{}{after}", sequence(parts));
        if let Some(ModeChange::Push(inner)) = token.mode_change {
            let pops = self.in_mode(inner).filter(|(_, token, _)| token.mode_change == Some(ModeChange::Pop));
            let mut pops: Vec<_> = pops.collect();
            pops.sort_by_key(|(.., variant)| Reverse(variant.body.properties().minimum_len()));
            let ends: Vec<String> =
                pops.iter().map(|(.., variant)| format!("({})", pattern(&variant.body))).collect();
            let scopes = (1..).zip(&pops).filter_map(|(group, &(id, ..))| {
                Some((format!("{group}"), json!({ "name": self.scope(id)? })))
            });
            let rule = json!({
                "begin": whole,
                "end": ends.join("|"),
                "endCaptures": scopes.collect::<Map<_, _>>(),
                "patterns": [{ "include": format!("#{}", self.grammar.modes[inner].text) }],
            });
            if !ends.is_empty() {
                return (length(parts), rule);
            }
        }
        let inner = parts.iter().enumerate().find_map(|(at, part)| match part.kind() {
            HirKind::Repetition(repetition) if repetition.max.is_none() && spans_lines(part) => {
                Some((at, repetition))
            }
            _ => None,
        });
        match inner.filter(|&(at, _)| length(&parts[..at]) > 0 && length(&parts[at + 1..]) > 0) {
            Some((at, repetition)) => {
                // A string whose only line breaks are escaped ones ends with its line, if it is not closed.
                let is_free = matches_line_break(&repetition.sub);
                let end =
                    format!("{}{after}{}", sequence(&parts[at + 1..]), if is_free { "" } else { r"|\n" });
                // A greedy repetition goes on as long as it can, as it does over the `''` in `'it''s'`.
                let rule = json!({
                    "begin": format!("{before}{}", sequence(&parts[..at])),
                    "end": end,
                    "patterns": [{ "match": pattern(&repetition.sub) }],
                    "applyEndPatternLast": repetition.greedy,
                });
                (length(&parts[..at]), rule)
            }
            None => (length(parts), json!({ "match": whole })),
        }
    }

    /// A negative lookahead that keeps a keyword from matching the start of a longer name.
    fn word_end(&self, mode: ModeId) -> String {
        let is_name = |hir: &Hir| {
            regexes::plainest(hir, "x1").is_some_and(|text| text.starts_with(char::is_alphabetic))
        };
        let names = self.in_mode(mode).filter(|(_, token, variant)| {
            token.text().is_none() && !token.is_contextual && is_name(&variant.body)
        });
        let mut tails = names.map(|(.., variant)| {
            let repeated = flat(&variant.body).into_iter().rev().find_map(|part| match part.kind() {
                HirKind::Repetition(repetition) if repetition.max.is_none() => {
                    matches!(repetition.sub.kind(), HirKind::Class(_)).then(|| pattern(&repetition.sub))
                }
                _ => None,
            });
            // The class of a Unicode name is too long to repeat for every keyword.
            repeated.filter(|class| class.len() <= 200).unwrap_or_else(|| r"\w".to_owned())
        });
        tails.next().map_or(String::new(), |tail| format!("(?!{tail})"))
    }

    fn scope(&self, id: TokenId) -> Option<String> {
        let (class, token) = (self.classes[id]?, &self.grammar.tokens[id]);
        let is_punctuation =
            token.highlight.is_none() && token.text().is_some_and(|text| "()[]{},;".contains(text));
        let scope = match SCOPES.iter().find(|each| each.0 == class) {
            _ if is_punctuation => "punctuation",
            Some((_, scope)) => scope,
            None if class == "variable" => "variable.other",
            None if class == "namespace" => "entity.name.namespace",
            None => "entity.name.type",
        };
        Some(format!("{scope}.{}", self.name))
    }
}

fn spans_lines(hir: &Hir) -> bool {
    has(hir, &|first, last| (first..=last).contains(&'\n'))
}

/// Whether the regex matches a line break with nothing before it.
fn matches_line_break(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Concat(parts) => parts.first().is_some_and(matches_line_break),
        HirKind::Literal(literal) => literal.0.starts_with(b"\n"),
        HirKind::Class(_) => spans_lines(hir),
        kind => kind.subs().iter().any(matches_line_break),
    }
}

/// The parts of a sequence, without groups.
fn flat(hir: &Hir) -> Vec<&Hir> {
    match hir.kind() {
        HirKind::Concat(_) | HirKind::Capture(_) => hir.kind().subs().iter().flat_map(flat).collect(),
        _ => vec![hir],
    }
}

/// The regex as a choice of sequences, so that each choice that spans lines can have its own start and end. All the
/// choices of a skip are split, since some may be white space and some comments.
fn forms(hir: &Hir, is_skip: bool) -> Vec<Vec<Hir>> {
    let parts = flat(hir);
    let mut all = vec![Vec::new()];
    for &part in &parts {
        let choices: Vec<Vec<Hir>> = match part.kind() {
            HirKind::Alternation(choices) if spans_lines(part) || is_skip && parts.len() == 1 => {
                choices.iter().flat_map(|choice| forms(choice, is_skip)).collect()
            }
            HirKind::Repetition(repetition) if is_skip && parts.len() == 1 => forms(&repetition.sub, is_skip),
            _ => Vec::new(),
        };
        let is_split = choices.len() > 1 && all.len() * choices.len() <= MOST_FORMS;
        let choices = if is_split { choices } else { vec![vec![part.clone()]] };
        all = all
            .iter()
            .flat_map(|start| choices.iter().map(|choice| [start.as_slice(), choice].concat()))
            .collect();
    }
    all
}
