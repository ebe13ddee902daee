//! What the printer knows of the tokens: a text for each, and what may stand before it.

use super::Piece;
use crate::analysis::plan::spacing::{matches_byte, skips_byte};
use crate::front::grammar::{
    Alternative, Element, ElementKind, Expansion, Grammar, Lines, ModeChange, ModeId, TypeId,
};
use crate::front::lexer::regexes;
use crate::support::bnf::{RuleId, Shortest, Symbol, TokenId};
use crate::support::diagnostic::Report;
use crate::support::ids::IdVec;
use llgen_runtime::__private::tools::{Gap, Spacing};
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashSet;

/// The most steps in which the text of a rule without a value is derived.
const LONGEST_DERIVATION: usize = 1_000;

pub struct Tokens<'a> {
    grammar: &'a Grammar,
    expansion: Expansion,
    shortest: Shortest,
    examples: IdVec<TokenId, Option<String>>,
    has_conditions: IdVec<TokenId, bool>,
    /// Its text can start or end with a space.
    takes_spaces: IdVec<TokenId, bool>,
    skips_spaces: IdVec<ModeId, bool>,
    /// The rules whose value is their whole text.
    text_rules: FxHashSet<RuleId>,
    /// With a contextual regex, what a text is depends on more than that text.
    can_ask_lexer: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let expansion = Expansion::new(grammar);
        let mut tokens = Self {
            grammar,
            shortest: Shortest::new(&expansion.bnf),
            expansion,
            examples: grammar.tokens.map(|token| token.text().map(str::to_owned)),
            has_conditions: grammar.tokens.map(|_| false),
            takes_spaces: grammar.tokens.map(|_| false),
            skips_spaces: grammar.modes.map(|_| false),
            text_rules: text_rules(grammar),
            can_ask_lexer: !grammar.tokens.iter().any(|token| token.is_contextual && token.text().is_none()),
        };
        for (id, variants) in regexes::parse_all(grammar, &mut Report::default()) {
            let token = &grammar.tokens[id];
            tokens.has_conditions[id] =
                variants.iter().any(|variant| variant.anchor.is_some() || !variant.conditions.is_empty());
            tokens.takes_spaces[id] = variants
                .iter()
                .any(|variant| [false, true].iter().any(|&at_end| has_space_at_edge(&variant.body, at_end)));
            if token.text().is_none() {
                tokens.examples[id] =
                    variants.first().and_then(|variant| regexes::plainest(&variant.body, "x1\n"));
            }
            if skips_byte(token, &variants, b' ') {
                token.modes.iter().for_each(|&mode| tokens.skips_spaces[mode] = true);
            }
        }
        tokens
    }

    pub fn is_text(&self, element: &Element) -> bool {
        is_text(self.grammar, element, &self.text_rules)
    }

    pub fn is_one_text(&self, alternative: &Alternative) -> bool {
        is_one_text(self.grammar, alternative, &self.text_rules)
    }

    pub fn has_text(&self, token: TokenId) -> bool {
        self.grammar.is_layout(token) || self.examples[token].is_some()
    }

    /// A literal can be a token in several modes. One that has no space before it suits them all.
    pub fn plainest_of(&self, tokens: &[TokenId]) -> Option<TokenId> {
        tokens
            .iter()
            .copied()
            .filter(|&token| self.has_text(token))
            .min_by_key(|&token| self.gap(&[token]) != Gap::Closed)
    }

    pub fn piece(&self, token: TokenId) -> Piece {
        match token {
            _ if !self.grammar.is_layout(token) => {
                Piece::Fixed(self.examples[token].clone().unwrap_or_default(), self.gap(&[token]))
            }
            Lines::NEWLINE => Piece::Spacing(Spacing::Newline),
            Lines::INDENT => Piece::Spacing(Spacing::Indent),
            _ => Piece::Spacing(Spacing::Dedent),
        }
    }

    /// Before any one of the tokens. The lexer is asked only in the mode that it starts in.
    pub fn gap(&self, tokens: &[TokenId]) -> Gap {
        let mut modes = tokens.iter().flat_map(|&token| &self.grammar.tokens[token].modes);
        if modes.clone().any(|&mode| !self.skips_spaces[mode]) {
            Gap::Closed
        } else if self.can_ask_lexer && modes.all(|&mode| mode == self.grammar.start_mode(0)) {
            Gap::Optional
        } else {
            Gap::Needed
        }
    }

    /// Why the token may be read differently where the printer puts it.
    pub fn doubt(&self, id: TokenId) -> Option<&'static str> {
        let token = &self.grammar.tokens[id];
        let is_word = token.text().is_none_or(|text| text.starts_with(char::is_alphanumeric));
        let is_entered_by_skip = |&mode: &ModeId| {
            let enters = |change: ModeChange| change.entered() == Some(mode);
            mode != ModeId::MAIN
                && self.grammar.tokens.iter().any(|skip| skip.is_skip && skip.mode_change.is_some_and(enters))
        };
        if token.modes.iter().all(is_entered_by_skip) {
            Some("a skip leads into this token's mode, and skips are not printed")
        } else if self.has_conditions[id] {
            Some("whether this token matches depends on the text around it")
        } else if self.takes_spaces[id] && self.gap(&[id]) != Gap::Closed {
            Some("this token can take in a space that is printed beside it")
        } else if is_word
            && self.gap(&[id]) == Gap::Closed
            && token.modes.iter().any(|&mode| self.skips_spaces[mode])
        {
            Some("only some of its modes skip spaces, so it is printed without one before it")
        } else {
            None
        }
    }

    pub fn shortest(&self, rule: RuleId) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        let mut pending = vec![Symbol::Rule(rule)];
        for _ in 0..LONGEST_DERIVATION {
            match pending.pop() {
                None => return Some(tokens),
                Some(Symbol::Token(token)) => tokens.push(Some(token).filter(|&token| self.has_text(token))?),
                Some(Symbol::Rule(rule)) => pending
                    .extend(self.expansion.bnf.rules[rule][self.shortest.alternative(rule)?].iter().rev()),
            }
        }
        None
    }

    /// The tokens that the element can start with.
    pub fn first(&self, element: &Element) -> Vec<TokenId> {
        let mut pending = self.leading(element);
        let mut seen = FxHashSet::default();
        let mut tokens = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                _ if !seen.insert(symbol) => {}
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => pending.extend(
                    self.expansion.bnf.rules[rule].iter().flat_map(|symbols| self.shortest.leading(symbols)),
                ),
            }
        }
        tokens
    }

    fn leading(&self, element: &Element) -> Vec<Symbol> {
        let of_alternative = |each: &Alternative| {
            let nullable =
                each.elements.iter().take_while(|element| element.is_nullable(&self.shortest)).count();
            Vec::from_iter(each.elements.iter().take(nullable + 1).flat_map(|element| self.leading(element)))
        };
        match &element.kind {
            ElementKind::Token(token) => vec![Symbol::Token(*token)],
            ElementKind::Literal(tokens) | ElementKind::AnyBut { tokens, .. } => {
                tokens.iter().copied().map(Symbol::Token).collect()
            }
            ElementKind::Rule(rule) => vec![Symbol::Rule(*rule)],
            ElementKind::Group(alternatives) => alternatives.iter().flat_map(of_alternative).collect(),
            _ => element.children().first().map_or(Vec::new(), |child| self.leading(child)),
        }
    }
}

/// Whether a text of the regex can start, or else end, with a space.
fn has_space_at_edge(regex: &Hir, at_end: bool) -> bool {
    match regex.kind() {
        HirKind::Literal(literal) => {
            (if at_end { literal.0.last() } else { literal.0.first() }) == Some(&b' ')
        }
        HirKind::Concat(parts) => {
            let mut inwards: Vec<&Hir> = parts.iter().collect();
            if at_end {
                inwards.reverse();
            }
            let nullable =
                inwards.iter().take_while(|part| part.properties().minimum_len() == Some(0)).count();
            inwards.into_iter().take(nullable + 1).any(|part| has_space_at_edge(part, at_end))
        }
        HirKind::Class(_) => matches_byte(regex, b' '),
        other => other.subs().iter().any(|inner| has_space_at_edge(inner, at_end)),
    }
}

/// The rules without actions in which each alternative is one text, such as `name: &str = WORD | keyword;`.
fn text_rules(grammar: &Grammar) -> FxHashSet<RuleId> {
    let mut known = FxHashSet::default();
    loop {
        let candidates = grammar
            .rules
            .entries()
            .filter(|(id, rule)| !known.contains(id) && rule.ty != TypeId::UNIT && rule.printer.is_none());
        let found: Vec<RuleId> = candidates
            .filter(|(_, rule)| {
                rule.alternatives
                    .iter()
                    .all(|each| each.action.is_none() && is_one_text(grammar, each, &known))
            })
            .map(|(id, _)| id)
            .collect();
        if found.is_empty() {
            return known;
        }
        known.extend(found);
    }
}

/// Whether its value is all the text that it has matched.
fn is_text(grammar: &Grammar, element: &Element, text_rules: &FxHashSet<RuleId>) -> bool {
    match &element.kind {
        ElementKind::Literal(_) | ElementKind::AnyBut { .. } | ElementKind::Text(_) => true,
        ElementKind::Token(token) => element.ty == TypeId::TEXT && grammar.tokens[*token].action.is_none(),
        ElementKind::Group(alternatives) => {
            alternatives.iter().all(|each| is_one_text(grammar, each, text_rules))
        }
        ElementKind::Rule(rule) => text_rules.contains(rule),
        _ => false,
    }
}

fn is_one_text(grammar: &Grammar, alternative: &Alternative, text_rules: &FxHashSet<RuleId>) -> bool {
    matches!(&alternative.elements[..], [only] if !only.is_dropped && is_text(grammar, only, text_rules))
}
