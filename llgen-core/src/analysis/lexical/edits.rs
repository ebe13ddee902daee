//! The edits that turn a grammar's text into that of a draft, and the words for them.

use super::draft::{Draft, before_rule};
use crate::front::grammar::{ElementKind, Grammar, Literal, ModeChange, ModeId, Token};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Remedy, listed};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;

struct Edits {
    /// Texts for the same place are joined in this order.
    edits: Vec<(Span, String)>,
    messages: Vec<String>,
    /// Each attribute that is added to declarations, with their tokens.
    attributes: Vec<(String, Vec<String>)>,
}

/// `None` if two edits overlap.
pub fn remedy(grammar: &Grammar, draft: &Draft) -> Option<Remedy> {
    let mut all = Edits { edits: Vec::new(), messages: draft.messages.clone(), attributes: Vec::new() };
    for mode in draft.grammar.modes.iter().skip(grammar.modes.len()) {
        all.edits.push((before_rule(grammar, Span::START), format!("mode {} {{}}\n", mode.text)));
        all.messages.push(format!("add `mode {} {{}}`", mode.text));
    }
    let (placed, others): (Vec<TokenId>, Vec<TokenId>) =
        draft.grammar.tokens.ids().partition(|&id| draft.places[id].is_some());
    placed.into_iter().chain(others).for_each(|id| all.token(grammar, draft, id));
    for ((name, old), (_, new)) in grammar.patterns.iter().zip(&draft.grammar.patterns) {
        if old != new {
            all.edits.push((old.span, new.to_string()));
            all.messages.push(format!("write the pattern `{}` as `{new}`", name.text));
        }
    }
    if let (Some(old), Some(new)) = (&grammar.options.lines, &draft.grammar.options.lines)
        && old.brackets != new.brackets
    {
        all.edits.push((old.span, format!("#![{}]", new.spelling())));
    }
    all.edits.extend(draft.edits.iter().cloned());
    let remedy = all.finish()?;
    let purpose = draft.purpose.map(|purpose| format!("{purpose}: ")).unwrap_or_default();
    Some(Remedy { message: purpose + &remedy.message, ..remedy })
}

impl Edits {
    fn token(&mut self, grammar: &Grammar, draft: &Draft, id: TokenId) {
        let new = &draft.grammar.tokens[id];
        let Some(literal) = &new.literal else { return };
        let origin = draft.origins[id];
        let blank = Token { ignores_case: grammar.options.case_insensitive, ..Token::blank(new.span) };
        let old = origin.map_or(&blank, |origin| &grammar.tokens[origin]);
        let attributes = added_attributes(&draft.grammar, old, new);
        let is_respelled = origin.is_some() && old.literal.as_ref() != Some(literal);
        if is_respelled && let Some(origin) = origin {
            // A rule may mean a token by its old text.
            let spelling = new.spelling();
            let is_by_text =
                |span: &Span| old.name.as_ref().is_none_or(|name| name.len() as u32 != span.end - span.start);
            let is_rewritten = |span: &Span| draft.edits.iter().any(|(edited, _)| edited.contains(*span));
            let spans =
                uses(grammar, origin).into_iter().filter(|span| is_by_text(span) && !is_rewritten(span));
            self.edits.extend(spans.map(|span| (span, spelling.clone())));
        }

        if let Some(place) = draft.places[id] {
            let declaration = declaration(new, literal, &attributes);
            let is_after_item = grammar.tokens.iter().any(|token| {
                token.declaration.is_some_and(|item| item.end == place.start && item.file == place.file)
            });
            self.edits.push((
                place,
                if is_after_item { format!("\n{declaration}") } else { format!("{declaration}\n") },
            ));
            match old.declaration {
                Some(item) => self.edits.push((item, String::new())),
                None if new.is_skip => self.messages.push(format!("add `{declaration}`")),
                None if is_respelled => {
                    self.messages.push(format!("declare `{declaration}`, and use that name"))
                }
                None if origin.is_some() && !attributes.is_empty() => {
                    self.messages.push(format!(
                        "put `{}` on {} by declaring `{declaration}`",
                        attributes.join(" "),
                        shown(old)
                    ));
                }
                None => self.messages.push(format!("declare `{declaration}`")),
            }
            if old.declaration.is_none() {
                return;
            }
        } else if let Some(item) = old.declaration {
            for attribute in &attributes {
                match old.modes_span.filter(|_| attribute.starts_with("#[modes")) {
                    Some(span) => self.edits.push((span, attribute.clone())),
                    None => self.edits.push((item.before(), format!("{attribute} "))),
                }
            }
            if is_respelled {
                self.edits.push((literal.span, literal.to_string()));
            }
        }

        for attribute in attributes {
            match self.attributes.iter_mut().find(|(known, _)| *known == attribute) {
                Some((_, tokens)) => tokens.push(shown(old)),
                None => self.attributes.push((attribute, vec![shown(old)])),
            }
        }
        if !new.is_contextual
            && let Some(span) = old.contextual_span
        {
            let is_last = old.declaration.is_some_and(|item| item.start == span.end + 1);
            self.edits.push((Span { end: span.end + u32::from(is_last), ..span }, String::new()));
            self.messages.push(format!("take `#[contextual]` off {}", shown(old)));
        }
        if is_respelled {
            let name = if old.is_skip && old.name.is_none() { "the skip".to_owned() } else { shown(old) };
            self.messages.push(format!("write {name} as `{literal}`"));
        }
    }

    fn finish(mut self) -> Option<Remedy> {
        let put = |(attribute, tokens): &(String, Vec<String>)| {
            format!("put `{attribute}` on {}", listed(tokens, "and"))
        };
        let messages: Vec<String> = self.attributes.iter().map(put).chain(self.messages).collect();
        self.edits.sort_by_key(|&(span, _)| span);
        let mut edits: Vec<(Span, String)> = Vec::new();
        for (span, text) in self.edits {
            match edits.last_mut() {
                Some((last, known)) if *last == span && span.start == span.end => *known += &text,
                Some((last, _)) if last.file == span.file && span.start < last.end => return None,
                _ => edits.push((span, text)),
            }
        }
        Some(Remedy::new(listed(&messages, "and"), edits))
    }
}

fn added_attributes(grammar: &Grammar, old: &Token, new: &Token) -> Vec<String> {
    let name = |mode: &ModeId| grammar.modes[*mode].text.as_str();
    let mut attributes = Vec::new();
    if new.modes != old.modes {
        attributes.push(format!("#[modes({})]", new.modes.iter().map(name).collect::<Vec<_>>().join(", ")));
    }
    attributes.extend(new.mode_change.filter(|_| old.mode_change.is_none()).map(|change| match change {
        ModeChange::Push(mode) => format!("#[push({})]", name(&mode)),
        ModeChange::Switch(mode) => format!("#[switch({})]", name(&mode)),
        ModeChange::Pop => "#[pop]".to_owned(),
    }));
    if new.is_contextual && !old.is_contextual {
        attributes.push("#[contextual]".to_owned());
    }
    if new.ignores_case != old.ignores_case {
        attributes.push(format!("#[case_{}sensitive]", if new.ignores_case { "in" } else { "" }));
    }
    attributes
}

fn declaration(token: &Token, literal: &Literal, attributes: &[String]) -> String {
    let keyword = if token.is_skip { "skip" } else { "token" };
    let name = token.name.as_ref().map(|name| format!(" {name} =")).unwrap_or_default();
    let attributes: String = attributes.iter().map(|attribute| format!("{attribute} ")).collect();
    format!("{attributes}{keyword}{name} {literal};")
}

pub fn shown(token: &Token) -> String {
    let kind = if token.is_skip { "the skip " } else { "" };
    format!("{kind}`{}`", token.spelling())
}

/// The places where rules have the token.
fn uses(grammar: &Grammar, token: TokenId) -> Vec<Span> {
    let elements = grammar.rules.iter().flat_map(|rule| rule.elements());
    let has_token = |kind: &ElementKind| match kind {
        ElementKind::Token(used) => *used == token,
        ElementKind::Literal(all) => *all == [token],
        _ => false,
    };
    sorted_unique(elements.filter(|element| has_token(&element.kind)).map(|element| element.origin))
}
