//! What a token's name or literal means in a rule, after `type`, `more` and `skip`.

use super::ast::{Alternative, Count, Element, Grammar, Kind, MAIN, Rule, is_token_name};
use super::tokens::{Body, Change, Effect, Lexer, Token};
use crate::support::case::snake_case;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use crate::tools::import::draft::note;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Uses {
    /// By the name of each token that the parser can get.
    meanings: FxHashMap<String, Meaning>,
    /// The token that each literal names. The other literals are tokens of their own.
    aliases: FxHashMap<String, String>,
    /// The literals that mean the same in llgen.
    kept_literals: FxHashSet<String>,
    /// The tokens that have one note, which says that they are left out of all rules.
    noted: FxHashSet<String>,
}

struct Meaning {
    element: Kind,
    /// The tokens that are read as this one.
    members: Vec<String>,
}

impl Uses {
    /// Adds a rule for each name that has come to mean several tokens.
    pub fn new(grammar: &mut Grammar, lexer: &mut Lexer, report: &mut Report) -> Result<Self, Problem> {
        skip_pieces_of_skips(&mut lexer.tokens, report);
        let mut uses = Self {
            meanings: FxHashMap::default(),
            aliases: FxHashMap::default(),
            kept_literals: FxHashSet::default(),
            noted: FxHashSet::default(),
        };
        let mut members: FxHashMap<&str, Vec<&Token>> = FxHashMap::default();
        let mut spelled: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        for token in lexer.tokens.iter().rev() {
            uses.aliases.extend(token.alias.clone().map(|alias| (alias, token.name.clone())));
        }
        for token in lexer.tokens.iter().filter(|token| token.is_read() && token.effect != Effect::Skip) {
            match &token.effect {
                Effect::Token => members.entry(&token.name).or_default().push(token),
                Effect::ReadAs(name) => members.entry(name).or_default().push(token),
                _ => {}
            }
            if let Body::Literal(text) = &token.body {
                spelled.entry(text.to_lowercase()).or_default().push(&token.name);
            }
        }
        let pieces = Pieces::new(&lexer.tokens);
        let mut helpers = Vec::new();
        for (name, span) in uses.used_tokens(grammar)? {
            let Some(tokens) = members.get(name.as_str()) else {
                let token = lexer.tokens.iter().find(|token| token.name == name);
                if token.is_none_or(|token| token.absence.is_none()) {
                    note_unseen(&name, span, grammar, token, report);
                    uses.noted.insert(name);
                }
                continue;
            };
            let names: Vec<String> = tokens.iter().map(|token| token.name.clone()).collect();
            let has_pieces = tokens.iter().any(|token| pieces.before.contains_key(token.mode.as_str()));
            // In llgen a literal means the tokens with its text in all modes.
            let literal = match &tokens[0].body {
                Body::Literal(text) if !has_pieces && spelled[&text.to_lowercase()] == names => {
                    Some(text.clone())
                }
                _ => None,
            };
            let is_spelled =
                |token: &&Token| matches!(&token.body, Body::Literal(text) if Some(text) == literal.as_ref());
            let literal = literal.clone().filter(|_| tokens.iter().all(is_spelled));
            uses.kept_literals.extend(literal.clone().filter(|text| uses.aliases.get(text) == Some(&name)));
            let element = match (&names[..], literal) {
                ([only], _) if !has_pieces => Kind::Name(only.clone()),
                (_, Some(text)) => Kind::Literal(text),
                _ => {
                    let helper = grammar.names.fresh(&format!("any_{}", snake_case(&name)));
                    let alternatives =
                        tokens.iter().map(|token| Alternative::of(pieces.whole(token))).collect();
                    helpers.push(Rule {
                        is_text: true,
                        ..Rule::helper(helper.clone(), alternatives, tokens[0].span)
                    });
                    Kind::Name(helper)
                }
            };
            uses.meanings.insert(name, Meaning { element, members: names });
        }
        grammar.rules.extend(helpers);
        Ok(uses)
    }

    /// The name of each token that the rules have, with its first use. It fails on a rule that is not defined.
    fn used_tokens(&self, grammar: &Grammar) -> Result<Vec<(String, Span)>, Problem> {
        let defined: FxHashSet<&str> = grammar.rules.iter().map(|rule| rule.name.text.as_str()).collect();
        let mut seen = FxHashSet::default();
        let mut used = Vec::new();
        for element in grammar.rules.iter().flat_map(Rule::elements) {
            match self.token_of(element) {
                Some(name) if seen.insert(name) => used.push((name.to_owned(), element.span)),
                Some(_) => {}
                None => {
                    if let Some(name) = element.name().filter(|name| !defined.contains(name)) {
                        return Err(Problem::new(
                            Code::Undefined,
                            element.span,
                            format!("there is no rule `{name}`"),
                        ));
                    }
                }
            }
        }
        Ok(used)
    }

    /// The named token that the element is.
    pub fn token_of<'a>(&'a self, element: &'a Element) -> Option<&'a str> {
        match &element.kind {
            Kind::Name(name) if is_token_name(name) => Some(name),
            Kind::Literal(text) => self.aliases.get(text).map(String::as_str),
            _ => None,
        }
    }

    /// What to write for a name or a literal. `None` if the parser never gets that token.
    pub fn meaning(&self, element: &Element) -> Option<Kind> {
        match (self.token_of(element), element.literal()) {
            (None, _) => Some(element.kind.clone()),
            (_, Some(text)) if self.kept_literals.contains(text) => Some(element.kind.clone()),
            (Some(name), _) => self.meanings.get(name).map(|meaning| meaning.element.clone()),
        }
    }

    pub fn has_note_for_all_uses(&self, name: &str) -> bool {
        self.noted.contains(name)
    }

    /// The same after `~`, which takes no rule.
    pub fn excluded(&self, element: &Element) -> Vec<Element> {
        let kinds = match self.meaning(element) {
            Some(Kind::Name(name)) if !is_token_name(&name) => {
                let members =
                    self.token_of(element).and_then(|name| self.meanings.get(name)).map(|each| &each.members);
                members.into_iter().flatten().cloned().map(Kind::Name).collect()
            }
            kind => Vec::from_iter(kind),
        };
        kinds.into_iter().map(|kind| Element::new(kind, element.span)).collect()
    }
}

/// Says why a token of the rules cannot come.
fn note_unseen(name: &str, span: Span, grammar: &mut Grammar, token: Option<&Token>, report: &mut Report) {
    let reason = match token.map(|token| (token, &token.effect)) {
        None => "no lexer rule gives it".to_owned(),
        Some((token, _)) if token.is_fragment => "it is a fragment".to_owned(),
        Some((_, Effect::ReadAs(other))) => format!("it is read as `{other}`"),
        Some((_, Effect::More)) => "it becomes a part of the next token".to_owned(),
        Some(_) => "it is skipped".to_owned(),
    };
    let comment = note(report, span, format!("`{name}` is left out of all rules, since {reason}"));
    if let Some(rule) = grammar.rules.iter_mut().find(|rule| rule.span.contains(span)) {
        rule.comments.after.push(comment);
    }
}

/// The modes that the lexer can be in after the token.
fn next_modes<'a>(token: &'a Token, all: &'a [Token]) -> Vec<&'a str> {
    match &token.change {
        Some(Change::Push(mode) | Change::Switch(mode)) => vec![mode],
        None => vec![&token.mode],
        Some(Change::Pop) => {
            let pushes = all.iter().filter(|other| matches!(other.change, Some(Change::Push(_))));
            let direct = pushes.clone().filter(|other| other.entered_mode() == Some(&token.mode));
            let direct: Vec<&str> = direct.map(|other| other.mode.as_str()).collect();
            if direct.is_empty() { pushes.map(|other| other.mode.as_str()).collect() } else { direct }
        }
    }
}

/// The tokens with `more`, which are *pieces* of the token that follows them.
struct Pieces<'a> {
    /// For each mode in which a token can be continued, the pieces that can have come so far.
    before: FxHashMap<&'a str, Vec<&'a Token>>,
    tokens: &'a [Token],
}

impl<'a> Pieces<'a> {
    fn new(tokens: &'a [Token]) -> Self {
        let pieces = || tokens.iter().filter(|token| token.is_read() && token.effect == Effect::More);
        let mut successors: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
        for piece in pieces() {
            successors.entry(&piece.mode).or_default().extend(next_modes(piece, tokens));
        }
        let mut before: FxHashMap<&str, Vec<&Token>> = FxHashMap::default();
        for piece in pieces() {
            let mut seen = FxHashSet::default();
            let mut pending = next_modes(piece, tokens);
            while let Some(mode) = pending.pop() {
                if seen.insert(mode) {
                    before.entry(mode).or_default().push(piece);
                    pending.extend(successors.get(mode).into_iter().flatten());
                }
            }
        }
        Self { before, tokens }
    }

    /// The token with its pieces.
    fn whole(&self, token: &Token) -> Element {
        let named = |token: &Token| Element::new(Kind::Name(token.name.clone()), token.span);
        let Some(pieces) = self.before.get(token.mode.as_str()) else { return named(token) };
        let (openers, inner): (Vec<&Token>, Vec<&Token>) =
            pieces.iter().partition(|piece| !self.before.contains_key(piece.mode.as_str()));
        let is_entered_otherwise = |other: &Token| {
            other.is_read() && other.effect != Effect::More && other.entered_mode() == Some(&token.mode)
        };
        let is_always_opened = token.mode != MAIN && !self.tokens.iter().any(is_entered_otherwise);
        let choice = |tokens: Vec<&Token>| Element::choice(tokens.into_iter().map(named).collect());
        let mut elements = Vec::new();
        if !openers.is_empty() {
            elements.push(if is_always_opened {
                choice(openers)
            } else {
                choice(openers).repeated(Count::Optional)
            });
        }
        if !inner.is_empty() {
            elements.push(choice(inner).repeated(Count::Any));
        }
        elements.push(named(token));
        Element::new(Kind::Text(vec![Alternative::new(elements, token.span)]), token.span)
    }
}

/// A piece that can only become a part of a skip is one itself.
fn skip_pieces_of_skips(tokens: &mut [Token], report: &mut Report) {
    let pieces = Pieces::new(tokens);
    let mut of_skips = FxHashSet::default();
    let mut of_tokens = FxHashSet::default();
    for last in tokens.iter().filter(|token| token.is_read() && token.effect != Effect::More) {
        let names =
            pieces.before.get(last.mode.as_str()).into_iter().flatten().map(|piece| piece.name.clone());
        if last.effect == Effect::Skip { of_skips.extend(names) } else { of_tokens.extend(names) }
    }
    for token in tokens.iter_mut().filter(|token| of_skips.contains(&token.name)) {
        if of_tokens.contains(&token.name) {
            token.note(
                report,
                format!("`{}` is no longer skipped together with a skip that follows it", token.name),
            );
        } else {
            token.effect = Effect::Skip;
        }
    }
    if let Some(first) = tokens.iter_mut().find(|token| token.is_read() && token.effect == Effect::More) {
        first.note(
            report,
            "a token with `more` stays a leaf of its own, and a rule joins it with the next".to_owned(),
        );
    }
}
