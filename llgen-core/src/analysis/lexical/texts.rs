//! Questions about one text: whether it is a token's, what the lexer reads at its start, and what people put after it.

use super::automaton::variants_of;
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{Apart, Dfa, Lexer, StateId, regexes};
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::ids::IdVec;
use llgen_runtime::__private::tools::{Anchor, Condition, Variant};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

pub struct Texts<'a> {
    pub grammar: &'a Grammar,
    pub lexer: &'a Lexer,
    apart: &'a Apart,
    /// The text that people would write first for each token, whichever token that is lexed as.
    pub plainest: IdVec<TokenId, Option<String>>,
    /// The tokens whose texts have a bounded length.
    pub bounded: TokenSet,
    /// For each mode, the skipped texts that can part two tokens, the most usual first.
    pub gaps: IdVec<ModeId, Vec<String>>,
    skips: Vec<TokenId>,
}

impl<'a> Texts<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer, apart: &'a Apart) -> Self {
        let literals: FxHashSet<&str> = grammar.tokens.iter().filter_map(|token| token.text()).collect();
        let mut plainest = grammar.tokens.map(|token| token.text().map(str::to_owned));
        let mut bounded = TokenSet::default();
        for body in &lexer.bodies {
            if body.hir.properties().maximum_len().is_some() {
                bounded.insert(body.token);
            }
            if plainest[body.token].is_none() {
                let favourites = ["x1", "y2", "z3", "q7"].into_iter();
                let mut texts = favourites.filter_map(|favourites| regexes::plainest(&body.hir, favourites));
                plainest[body.token] = texts.find(|text| !literals.contains(text.as_str()));
            }
        }
        let skips = grammar.tokens.ids().filter(|&token| grammar.tokens[token].is_skip).collect();
        let mut texts = Self { grammar, lexer, apart, plainest, bounded, gaps: IdVec::default(), skips };
        texts.gaps = grammar.modes.ids().map(|mode| texts.gaps_of(mode)).collect();
        texts
    }

    /// White space, or else a skipped sign. A comment is nothing that people write to part two tokens.
    fn gaps_of(&self, mode: ModeId) -> Vec<String> {
        let whole = self.skips.iter().filter(|&&skip| {
            let token = &self.grammar.tokens[skip];
            token.extend.is_none() && token.mode_change.is_none()
        });
        let signs = whole.filter_map(|&skip| {
            let text = self.plainest[skip].as_deref()?;
            let is_sign = text.chars().count() == 1 || text.trim().is_empty();
            (is_sign && !self.matches(skip, &format!("{text}x"))).then_some(text)
        });
        let breaks_count = self.grammar.options.lines.is_some();
        let mut gaps: Vec<String> = Vec::new();
        for gap in [" ", "\n", "\t"].into_iter().chain(signs) {
            let is_skipped = self.lexer.skip_of(self.grammar, mode, gap).is_some();
            let ends_line = breaks_count && gap.contains(['\n', '\r']);
            if is_skipped && !ends_line && !gaps.iter().any(|known| known == gap) {
                gaps.push(gap.to_owned());
            }
        }
        gaps
    }

    /// What people write after this text of the token, where the lexer is then in `mode`. A token that takes the rest of
    /// its line ends with a line break.
    pub fn gap_after(&self, token: TokenId, text: &str, mode: ModeId) -> &str {
        let gaps = &self.gaps[mode];
        let Some(usual) = gaps.first() else { return "" };
        let takes = |more: &str| self.longest(token, &[text, more].concat()) > Some(text.len());
        let is_regex = self.grammar.tokens[token].text().is_none();
        if is_regex && usual == " " && takes(" x") {
            return gaps.iter().find(|gap| !takes(&format!("{gap}x"))).unwrap_or(usual);
        }
        usual
    }

    /// The length of the token's longest match at the start of `input`, anchors and conditions aside.
    fn longest(&self, token: TokenId, input: &str) -> Option<usize> {
        if let Some(own) = self.grammar.tokens[token].text() {
            let start = input.get(..own.len())?;
            let ignores_case = self.grammar.tokens[token].ignores_case;
            return (start == own || ignores_case && start.eq_ignore_ascii_case(own)).then_some(own.len());
        }
        let of_variants = variants_of(self.lexer, token).flat_map(|variant| self.ends_of(variant, input));
        ends(&self.apart.dfa, self.apart.regexes[token], input).map(|(end, _)| end).chain(of_variants).max()
    }

    /// Whether `text` is one of the token's, anchors and conditions aside.
    pub fn matches(&self, token: TokenId, text: &str) -> bool {
        self.longest(token, text) == Some(text.len())
    }

    pub fn is_text_of(&self, variant: &Variant, text: &str) -> bool {
        self.ends_of(variant, text).any(|end| end == text.len())
    }

    /// Whether a skip of the mode matches some start of `text`.
    pub fn starts_with_skip(&self, mode: ModeId, text: &str) -> bool {
        let mut in_mode = self.skips.iter().filter(|&&skip| self.grammar.tokens[skip].modes.contains(&mode));
        let main = &self.lexer.dfa;
        let is_opener = |(_, token): (usize, TokenId)| {
            self.grammar.tokens[token].is_skip && self.lexer.delimiters.delimited.contains(token)
        };
        in_mode.any(|&skip| self.longest(skip, text).is_some())
            || ends(main, main.start(mode), text).any(is_opener)
    }

    /// Whether the token, with no other beside it, would take just the first `length` bytes of `input`. `before` is all
    /// that precedes `input`, if that is known.
    pub fn fits(&self, token: TokenId, before: Option<&str>, input: &str, length: usize) -> bool {
        let mut variants = variants_of(self.lexer, token).peekable();
        if variants.peek().is_none() {
            return true;
        }
        variants.filter(|variant| before.is_none_or(|before| is_anchored(variant, before))).any(|variant| {
            let mut held = self.ends_of(variant, input).filter(|&end| self.all_hold(variant, &input[end..]));
            if variant.is_lazy { held.next() == Some(length) } else { held.any(|end| end == length) }
        })
    }

    /// The token or skip that wins at the start of `input` and its length, if the parser could take all of `allowed`.
    /// It is a quick guess, for choosing among texts: only the runtime's lexer can tell for certain.
    pub fn winner(&self, mode: ModeId, allowed: &TokenSet, input: &str) -> Option<(TokenId, usize)> {
        let main = &self.lexer.dfa;
        let longest = ends(main, main.start(mode), input).last();
        let mut all = Vec::from_iter(
            longest.map(|(end, token)| (self.lexer.keyword(self.grammar, token, &input[..end]), end)),
        );
        for variant in self.lexer.variants.all.iter().filter(|variant| u32::from(variant.mode) == mode.0) {
            let token = TokenId(variant.kind.into());
            if !variant.is_contextual || allowed.contains(token) {
                let mut held =
                    self.ends_of(variant, input).filter(|&end| self.all_hold(variant, &input[end..]));
                let end = if variant.is_lazy { held.next() } else { held.last() };
                all.extend(end.map(|end| (token, end)));
            }
        }
        let best = |is_contextual: bool| {
            let group = all.iter().filter(|each| self.grammar.tokens[each.0].is_contextual == is_contextual);
            group.copied().max_by_key(|&(token, end)| (end, self.rank(token)))
        };
        let ordinary = best(false);
        if ordinary.is_some_and(|(token, _)| self.grammar.tokens[token].is_skip) {
            return ordinary;
        }
        let both = ordinary.into_iter().chain(best(true));
        both.max_by_key(|&(token, end)| (end, allowed.contains(token), self.rank(token)))
    }

    /// Of two tokens that match the same text, the one with the greater rank wins.
    pub fn rank(&self, token: TokenId) -> impl Ord + use<> {
        let is_literal = self.grammar.tokens[token].text().is_some();
        (self.lexer.variants.fixed.contains(token), is_literal, Reverse(token))
    }

    /// Whether the token always needs an anchor.
    pub fn needs_anchor(&self, token: TokenId) -> bool {
        let mut variants = variants_of(self.lexer, token).peekable();
        variants.peek().is_some() && variants.all(|variant| variant.anchor.is_some())
    }

    /// The conditions of all the token's variants.
    pub fn conditions_of(&self, token: TokenId) -> Vec<Condition> {
        variants_of(self.lexer, token).flat_map(|variant| self.conditions(variant)).copied().collect()
    }

    /// Whether the conditions of `previous` let this text come next, with some gap of the mode before it.
    pub fn may_follow(&self, previous: TokenId, mode: ModeId, text: &str) -> bool {
        let mut variants = variants_of(self.lexer, previous).peekable();
        let gaps = || self.gaps[mode].iter().map(String::as_str).chain([""]);
        variants.peek().is_none()
            || variants.any(|variant| gaps().any(|gap| self.all_hold(variant, &[gap, text].concat())))
    }

    pub fn conditions(&self, variant: &Variant) -> &'a [Condition] {
        &self.lexer.variants.conditions[variant.conditions.0.into()..variant.conditions.1.into()]
    }

    fn ends_of<'i>(&self, variant: &Variant, input: &'i str) -> impl Iterator<Item = usize> + use<'a, 'i> {
        ends(&self.lexer.variants.dfa, StateId(variant.state.into()), input).map(|(end, _)| end)
    }

    pub fn all_hold(&self, variant: &Variant, rest: &str) -> bool {
        let dfa = &self.lexer.variants.dfa;
        self.conditions(variant).iter().all(|condition| {
            let matches_up_to = |start: u16, least: usize| {
                let start = StateId(start.into());
                least == 0 && dfa.accepts[start].is_some()
                    || ends(dfa, start, rest).any(|(end, _)| end >= least)
            };
            let matches = matches_up_to(condition.prefix, 0) || matches_up_to(condition.whole, rest.len());
            matches != condition.is_negated
        })
    }
}

pub fn is_anchored(variant: &Variant, before: &str) -> bool {
    variant
        .anchor
        .is_none_or(|anchor| before.is_empty() || anchor == Anchor::Line && before.ends_with(['\n', '\r']))
}

/// The length and the token of each match at the start of `input`, the shortest first.
fn ends(dfa: &Dfa, start: StateId, input: &str) -> impl Iterator<Item = (usize, TokenId)> {
    let states = input.char_indices().scan(start, |state, (at, c)| {
        *state = dfa.step(*state, c);
        (*state != StateId::DEAD).then_some((at + c.len_utf8(), *state))
    });
    states.filter_map(|(end, state)| Some((end, dfa.accepts[state]?)))
}

pub fn is_word_start(text: &str) -> bool {
    text.starts_with(unicode_ident::is_xid_continue)
}

pub fn is_word_end(text: &str) -> bool {
    text.ends_with(unicode_ident::is_xid_continue)
}
