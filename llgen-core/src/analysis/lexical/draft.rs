//! A copy of the grammar with some changes, as the resolver would give it for the edited text.

use super::plain_text::Mend;
use crate::front::grammar::{
    Alternative, Element, ElementKind, Grammar, Literal, Marks, ModeChange, ModeId, Name, Token, TypeId,
};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::ids::{Id, IdVec};
use crate::support::source::{FileId, Span};
use crate::support::unique::Unique;

#[derive(Clone)]
pub enum Change {
    Contextual(TokenId, bool),
    Regex(TokenId, String),
    /// A regex such as `(?i)select` becomes this literal, which wins every tie with a regex.
    Keyword(TokenId, String),
    PlainText(Mend),
    Modes(TokenId, Vec<ModeId>),
    SetModeEffect(TokenId, ModeChange),
    /// A second token for the literal, in this mode.
    Twin(TokenId, ModeId, Option<ModeChange>),
    /// A new skip with this regex.
    Skip(ModeId, &'static str),
    /// The entry starts in this mode.
    StartMode(RuleId, ModeId),
    /// A new mode, which comes after all others.
    Mode,
    /// Says what the other changes are for.
    Purpose(&'static str),
    /// The declaration goes to this place, before or after that of the second token.
    Move(TokenId, Span, TokenId),
    /// No rule uses the token any more, and none declared it.
    Drop(TokenId),
    /// The opening and the closing bracket no longer keep line breaks from counting.
    Unbracket(char, char),
    Rewrite(Rewrite),
}

/// The elements within `span`, which stand side by side, become others.
#[derive(Clone)]
pub struct Rewrite {
    pub span: Span,
    pub elements: Vec<Element>,
    pub edit: (Span, String),
    pub message: String,
}

#[derive(Clone)]
pub struct Draft {
    pub grammar: Grammar,
    /// For each token, the one that it was in the grammar as written.
    pub origins: IdVec<TokenId, Option<TokenId>>,
    /// Where a token's declaration goes, if it gets a new one.
    pub places: IdVec<TokenId, Option<Span>>,
    /// Edits that no difference in the tokens shows, and the words for those and for moves.
    pub edits: Vec<(Span, String)>,
    pub messages: Vec<String>,
    /// What the changes amount to, if their list does not tell.
    pub purpose: Option<&'static str>,
    /// The plan of the grammar as written no longer fits.
    pub needs_plan: bool,
    /// Rules have been rewritten, so the input may be cut into other tokens than were meant.
    pub is_rewritten: bool,
}

impl Draft {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            origins: grammar.tokens.ids().map(Some).collect(),
            places: grammar.tokens.map(|_| None),
            edits: Vec::new(),
            messages: Vec::new(),
            purpose: None,
            needs_plan: false,
            is_rewritten: false,
        }
    }

    pub fn with(&self, changes: &[Change]) -> Self {
        let mut draft = self.clone();
        changes.iter().for_each(|change| draft.apply(change));
        draft.renumber();
        draft
    }

    fn apply(&mut self, change: &Change) {
        match *change {
            Change::Contextual(token, is_contextual) => {
                self.declared(token).is_contextual = is_contextual;
                self.update_wildcards(token);
            }
            Change::Regex(token, ref regex) => self.respell(token, regex, true),
            Change::Keyword(token, ref word) => {
                self.respell(token, word, false);
                self.declared(token).ignores_case = true;
            }
            Change::PlainText(ref mend) => mend.apply(&mut self.grammar),
            Change::Modes(token, ref modes) => self.declared(token).modes.clone_from(modes),
            Change::SetModeEffect(token, change) => self.declared(token).mode_change = Some(change),
            Change::Twin(token, mode, mode_change) => {
                let Token { literal, ignores_case, span, .. } = self.grammar.tokens[token].clone();
                let twin = self.add(Token {
                    literal,
                    ignores_case,
                    mode_change,
                    modes: vec![mode],
                    ..Token::blank(span)
                });
                self.change_elements(&mut |element| match &mut element.kind {
                    ElementKind::Literal(all) if all.contains(&token) => all.push(twin),
                    _ => {}
                });
            }
            Change::Skip(mode, regex) => {
                let literal = Some(Literal::new(regex, true, Span::START));
                let ignores_case = self.grammar.options.case_insensitive;
                self.add(Token {
                    literal,
                    ignores_case,
                    is_skip: true,
                    modes: vec![mode],
                    ..Token::blank(Span::START)
                });
            }
            Change::StartMode(entry, mode) => {
                let attribute = format!("#[mode({})]", self.grammar.modes[mode].text);
                let rule = &mut self.grammar.rules[entry];
                rule.start_mode = mode;
                self.messages.push(format!("put `{attribute}` on `{}`", rule.name));
                self.edits.push((rule.extent.before(), format!("{attribute} ")));
            }
            Change::Mode => {
                let mut names = Unique::new("", 2);
                self.grammar.modes.iter().for_each(|mode| names.reserve(&mode.text));
                self.grammar.modes.push(Name { text: names.fresh("quoted"), span: Span::START });
            }
            Change::Move(token, place, other) => {
                self.declared(token);
                self.places[token] = Some(place);
                let side = if other < token { "before" } else { "after" };
                let [token, other] = [token, other].map(|id| super::edits::shown(&self.grammar.tokens[id]));
                self.messages.push(format!("put {token} {side} {other}"));
            }
            Change::Purpose(purpose) => self.purpose = Some(purpose),
            Change::Drop(token) => self.grammar.tokens[token].literal = None,
            Change::Unbracket(open, close) => {
                let Some(lines) = &mut self.grammar.options.lines else { return };
                lines.brackets.retain(|&pair| pair != (open, close));
                self.messages.push(format!("take `{open}{close}` out of `brackets`"));
            }
            Change::Rewrite(ref rewrite) => self.rewrite(rewrite),
        }
    }

    /// The token, which gets a name and a declaration if it has none.
    fn declared(&mut self, id: TokenId) -> &mut Token {
        let token = &self.grammar.tokens[id];
        if token.name.is_none() && !token.is_skip {
            let mut names = Unique::new("", 2);
            let taken = self.grammar.tokens.iter().filter_map(|token| token.name.as_ref());
            taken
                .chain(self.grammar.rules.iter().map(|rule| &rule.name))
                .for_each(|name| names.reserve(name));
            self.places[id] = Some(before_rule(&self.grammar, token.span));
            self.grammar.tokens[id].name = Some(names.fresh(&name_for(token)));
        }
        &mut self.grammar.tokens[id]
    }

    fn add(&mut self, token: Token) -> TokenId {
        let id = self.grammar.tokens.push(token);
        self.origins.push(None);
        self.places.push(None);
        self.declared(id);
        self.places[id] = Some(before_rule(&self.grammar, Span::START));
        id
    }

    /// `~` takes no contextual token.
    fn update_wildcards(&mut self, token: TokenId) {
        let is_contextual = self.grammar.tokens[token].is_contextual;
        let is_wildcard = |element: &Element| matches!(element.kind, ElementKind::AnyBut { .. });
        if !self.grammar.rules.iter().flat_map(|rule| rule.elements()).any(is_wildcard) {
            return;
        }
        self.change_elements(&mut |element| {
            let ElementKind::AnyBut { excluded, tokens } = &mut element.kind else { return };
            tokens.retain(|&other| other != token);
            tokens.extend((!is_contextual && !excluded.contains(&token)).then_some(token));
        });
    }

    fn respell(&mut self, token: TokenId, text: &str, is_regex: bool) {
        if let Some(literal) = &mut self.grammar.tokens[token].literal {
            text.clone_into(&mut literal.text);
            literal.is_regex = is_regex;
        }
    }

    fn rewrite(&mut self, rewrite: &Rewrite) {
        for rule in self.grammar.rules.iter_mut() {
            rewrite_in(&mut rule.alternatives, rewrite);
        }
        self.edits.push(rewrite.edit.clone());
        if !self.messages.contains(&rewrite.message) {
            self.messages.push(rewrite.message.clone());
        }
        self.needs_plan = true;
        self.is_rewritten = true;
    }

    fn change_elements(&mut self, change: &mut impl FnMut(&mut Element)) {
        let alternatives = self.grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        alternatives.flat_map(|each| &mut each.elements).for_each(|element| element.for_each_mut(change));
        self.needs_plan = true;
    }

    /// Tokens are numbered in source order, which settles ties between regexes. If that order has changed, so do the
    /// numbers.
    fn renumber(&mut self) {
        let tokens = &self.grammar.tokens;
        let mut order: Vec<TokenId> = tokens.ids().filter(|&id| self.places[id].is_none()).collect();
        for id in tokens.ids() {
            let Some(place) = self.places[id] else { continue };
            let is_later = |other: &TokenId| match self.places[*other] {
                Some(own) => own.file == place.file && own.start > place.start,
                None => {
                    let own = &tokens[*other];
                    own.literal.is_some() && own.extent.file == place.file && own.extent.start >= place.start
                }
            };
            order.insert(order.iter().position(is_later).unwrap_or(order.len()), id);
        }
        if order.iter().filter(|&&id| tokens[id].text().is_none()).is_sorted() {
            return;
        }
        let mut numbers = tokens.map(|_| TokenId::END);
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = TokenId::new(new));
        self.grammar.tokens = order.iter().map(|&old| tokens[old].clone()).collect();
        self.origins = order.iter().map(|&old| self.origins[old]).collect();
        self.places = order.iter().map(|&old| self.places[old]).collect();
        self.grammar.comments.iter_mut().flatten().for_each(|skip| *skip = numbers[*skip]);
        self.change_elements(&mut |element| match &mut element.kind {
            ElementKind::Token(token) => *token = numbers[*token],
            ElementKind::Literal(all) => all.iter_mut().for_each(|token| *token = numbers[*token]),
            ElementKind::AnyBut { excluded, tokens } => {
                excluded.iter_mut().chain(tokens).for_each(|token| *token = numbers[*token])
            }
            _ => {}
        });
    }
}

fn rewrite_in(alternatives: &mut [Alternative], rewrite: &Rewrite) {
    let is_within = |element: &Element| rewrite.span.contains(element.extent);
    for Alternative { elements, .. } in alternatives {
        if let Some(first) = elements.iter().position(is_within) {
            let count = elements[first..].iter().take_while(|element| is_within(element)).count();
            elements.splice(first..first + count, rewrite.elements.iter().cloned());
        } else {
            elements.iter_mut().for_each(|element| rewrite_within(element, rewrite));
        }
    }
}

fn rewrite_within(element: &mut Element, rewrite: &Rewrite) {
    if let ElementKind::Group(alternatives) = &mut element.kind {
        return rewrite_in(alternatives, rewrite);
    }
    for child in element.children_mut() {
        match &rewrite.elements[..] {
            [only] if child.extent == rewrite.span => *child = only.clone(),
            _ => rewrite_within(child, rewrite),
        }
    }
}

/// An element without a label, at the place of `like`.
pub fn element(kind: ElementKind, ty: TypeId, like: &Element) -> Element {
    Element {
        kind,
        ty,
        label: None,
        tree_label: None,
        marks: Marks::default(),
        is_dropped: false,
        doc: Vec::new(),
        ..*like
    }
}

/// A place for a declaration: before the rule that has `span`, or else before the first of the grammar's own file.
pub fn before_rule(grammar: &Grammar, span: Span) -> Span {
    let extents = grammar.rules.iter().map(|rule| rule.extent);
    let around = extents.clone().find(|extent| span != Span::START && extent.contains(span));
    let first = || extents.min_by_key(|extent| (extent.file != FileId(0), *extent));
    around.or_else(first).unwrap_or(Span::START).before()
}

fn name_for(token: &Token) -> String {
    const SIGNS: [(&str, &str); 12] = [
        ("(", "LEFT_PAREN"),
        (")", "RIGHT_PAREN"),
        ("[", "LEFT_BRACKET"),
        ("]", "RIGHT_BRACKET"),
        ("{", "LEFT_BRACE"),
        ("}", "RIGHT_BRACE"),
        ("<", "LESS"),
        (">", "GREATER"),
        ("\"", "QUOTE"),
        ("'", "QUOTE"),
        (",", "COMMA"),
        (";", "SEMICOLON"),
    ];
    let text = token.text().unwrap_or_default();
    let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric());
    let sign = SIGNS.iter().find(|(sign, _)| *sign == text).map_or("TOKEN", |&(_, name)| name);
    if is_name { text.to_uppercase() } else { sign.to_owned() }
}
