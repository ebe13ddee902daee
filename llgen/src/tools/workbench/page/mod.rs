//! A grammar's reference: one HTML page that loads nothing else and has no script.

mod diagram;

use super::plain::identifier;
use crate::front::grammar::{Alternative, Element, ElementKind, Grammar, ModeChange, ModeId, Token};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::listed;
use crate::support::ids::IdVec;
use crate::support::printable::without_controls;
use crate::support::source::FileId;
use crate::support::unique::Unique;
use diagram::Drawing;
use std::collections::BTreeSet;

/// The id of each section. A token that is just its text has none.
struct Anchors {
    rules: IdVec<RuleId, String>,
    tokens: IdVec<TokenId, Option<String>>,
}

struct Page<'a> {
    grammar: &'a Grammar,
    anchors: Anchors,
    rule_users: IdVec<RuleId, BTreeSet<RuleId>>,
    token_users: IdVec<TokenId, BTreeSet<RuleId>>,
}

pub fn html(grammar: &Grammar, title: &str) -> String {
    let page = Page::new(grammar);
    // Entry rules come first, and the file's own rules before imported ones. Tokens keep their order, which breaks ties.
    let entries: BTreeSet<RuleId> = grammar.entries.iter().copied().collect();
    let mut rules: Vec<RuleId> = grammar.rules.ids().collect();
    rules.sort_by_key(|rule| (!entries.contains(rule), grammar.rules[*rule].span.file != FileId(0)));

    let index: Vec<String> = rules.iter().map(|&rule| page.link(rule)).collect();
    let rules: String = rules.iter().map(|&rule| page.rule(rule)).collect();
    let tokens: String = grammar.tokens.entries().filter_map(|(id, token)| page.token(id, token)).collect();
    let patterns = grammar.patterns.iter().zip(&grammar.pattern_docs).map(|((name, regex), doc)| {
        let regex = escape(&regex.to_string());
        format!("<section><h3>{}</h3>{}<pre>{regex}</pre></section>\n", escape(&name.text), prose(doc))
    });
    let part = |heading: &str, sections: String| {
        if sections.is_empty() { sections } else { format!("<h2>{heading}</h2>\n{sections}") }
    };
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <header><h1>{title}</h1><nav aria-label=\"Rules\">\n{index}\n</nav></header>\n\
         <main>\n{rules}{tokens}{patterns}</main>\n</body>\n</html>\n",
        title = escape(title),
        style = include_str!("style.css"),
        index = index.join("\n"),
        rules = part("Rules", rules),
        tokens = part("Tokens", tokens),
        patterns = part("Patterns", patterns.collect()),
    )
}

impl<'a> Page<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut taken = Unique::new("_", 1);
        let rules = grammar.rules.map(|rule| taken.fresh(&format!("rule-{}", identifier(&rule.name))));
        let tokens = grammar.tokens.map(|token| {
            let name = token.name.as_deref().or(token.is_skip.then_some("skip"))?;
            Some(taken.fresh(&format!("token-{name}")))
        });
        let mut rule_users = rules.map(|_| BTreeSet::new());
        let mut token_users = tokens.map(|_| BTreeSet::new());
        for (user, rule) in grammar.rules.entries() {
            for element in rule.elements() {
                match &element.kind {
                    ElementKind::Rule(used) => _ = rule_users[*used].insert(user),
                    ElementKind::Token(used) => _ = token_users[*used].insert(user),
                    ElementKind::Comments(id) => {
                        grammar.comments[*id].iter().for_each(|&used| _ = token_users[used].insert(user))
                    }
                    ElementKind::Literal(all) | ElementKind::AnyBut { excluded: all, .. } => {
                        all.iter().for_each(|&used| _ = token_users[used].insert(user))
                    }
                    _ => {}
                }
            }
        }
        Self { grammar, anchors: Anchors { rules, tokens }, rule_users, token_users }
    }

    fn link(&self, rule: RuleId) -> String {
        format!("<a href=\"#{}\">{}</a>", self.anchors.rules[rule], escape(&self.grammar.rules[rule].name))
    }

    fn used_by(&self, users: &BTreeSet<RuleId>) -> String {
        let links: Vec<String> = users.iter().map(|&user| self.link(user)).collect();
        if links.is_empty() {
            String::new()
        } else {
            format!("<p class=\"users\">Used by {}</p>\n", links.join(", "))
        }
    }

    fn rule(&self, id: RuleId) -> String {
        let rule = &self.grammar.rules[id];
        let (svg, width) = Drawing { grammar: self.grammar, anchors: &self.anchors }.rule(rule);
        let alternatives: Vec<String> =
            rule.alternatives.iter().map(|each| self.grammar.show_alternative(each)).collect();
        let source = match &alternatives[..] {
            [only] => format!("{} = {only};", rule.name),
            _ => format!("{} =\n    | {};", rule.name, alternatives.join("\n    | ")),
        };
        let body = format!(
            "{}<div class=\"diagram\" style=\"--width: {width}px\">{svg}</div>\n{}\
             <details><summary>As text</summary><pre>{}</pre></details>\n{}",
            prose(&rule.doc),
            self.parts(&rule.alternatives),
            escape(&source),
            self.used_by(&self.rule_users[id]),
        );
        let tags = self.grammar.entries.contains(&id).then(|| "entry point".to_owned());
        let mode = (rule.start_mode != ModeId::MAIN)
            .then(|| format!("starts in mode {}", self.grammar.modes[rule.start_mode].text));
        section(
            &self.anchors.rules[id],
            &rule.name,
            tags.into_iter().chain(mode).chain(rule.description.clone()),
            &body,
        )
    }

    /// The alternatives and elements that have doc comments, each as its text and its comment.
    fn parts(&self, alternatives: &[Alternative]) -> String {
        let mut html = String::new();
        for alternative in alternatives {
            html += &described(&self.grammar.show_elements(alternative), &alternative.doc);
            html.extend(alternative.elements.iter().map(|element| self.element_parts(element)));
        }
        html
    }

    fn element_parts(&self, element: &Element) -> String {
        let inner = match &element.kind {
            ElementKind::Group(alternatives) => self.parts(alternatives),
            _ => element.children().into_iter().map(|child| self.element_parts(child)).collect(),
        };
        described(&self.grammar.show_element(element), &element.doc) + &inner
    }

    fn token(&self, id: TokenId, token: &Token) -> Option<String> {
        let anchor = self.anchors.tokens[id].as_ref()?;
        let mode = |mode: ModeId| &self.grammar.modes[mode].text;
        let tags = [
            token.description.clone(),
            (token.is_skip && token.name.is_some()).then(|| "skipped".to_owned()),
            (token.modes != [ModeId::MAIN]).then(|| {
                let modes: Vec<&String> = token.modes.iter().map(|&each| mode(each)).collect();
                format!("in mode {}", listed(&modes, "or"))
            }),
            token.is_contextual.then(|| "only where it can come next".to_owned()),
            token.joins.then(|| "joins lines".to_owned()),
            self.grammar.is_layout(id).then(|| "from the layout of the lines".to_owned()),
            token.mode_change.map(|change| match change {
                ModeChange::Push(target) => format!("enters mode {}", mode(target)),
                ModeChange::Switch(target) => format!("switches to mode {}", mode(target)),
                ModeChange::Pop => "leaves the mode".to_owned(),
            }),
            token.ignores_case.then(|| "any case".to_owned()),
            token.extend.as_ref().map(|_| "extended by Rust code".to_owned()),
            token.pattern.as_ref().map(|_| "from an external lexer".to_owned()),
        ];
        let literal =
            token.literal.as_ref().map(|literal| format!("<pre>{}</pre>\n", escape(&literal.to_string())));
        let body = prose(&token.doc) + &literal.unwrap_or_default() + &self.used_by(&self.token_users[id]);
        Some(section(anchor, token.name.as_deref().unwrap_or("skip"), tags.into_iter().flatten(), &body))
    }
}

fn section(anchor: &str, name: &str, tags: impl Iterator<Item = String>, body: &str) -> String {
    let tags: String = tags.map(|tag| format!(" <small>{}</small>", escape(&tag))).collect();
    format!(
        "<section id=\"{anchor}\">\n<h3><a href=\"#{anchor}\">{}</a>{tags}</h3>\n{body}</section>\n",
        escape(name)
    )
}

fn described(text: &str, doc: &[String]) -> String {
    if doc.is_empty() {
        return String::new();
    }
    format!("<dl><dt><code>{}</code></dt>\n<dd>{}</dd></dl>\n", escape(text), prose(doc))
}

/// A doc comment, with its paragraphs, fenced blocks and `code`. All else is plain text.
fn prose(doc: &[String]) -> String {
    let lines: Vec<&str> = doc.iter().map(String::as_str).collect();
    let mut html = String::new();
    for (index, block) in lines.split(|line| line.trim_start().starts_with("```")).enumerate() {
        if index % 2 == 1 {
            html += &format!("<pre>{}</pre>\n", escape(&block.join("\n")));
            continue;
        }
        for paragraph in block.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()) {
            let text = escape(&paragraph.join("\n"));
            let mut rest = text.as_str();
            let mut marked = String::new();
            while let Some((before, (code, after))) =
                rest.split_once('`').and_then(|(before, rest)| Some((before, rest.split_once('`')?)))
            {
                marked += &format!("{before}<code>{code}</code>");
                rest = after;
            }
            html += &format!("<p>{marked}{rest}</p>\n");
        }
    }
    html
}

fn escape(text: &str) -> String {
    without_controls(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
