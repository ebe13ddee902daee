//! Random text for the tokens that no automaton has whole: nested ones, and those with a tag.

use super::text::Speller;
use crate::front::grammar::{ModeChange, ModeId};
use crate::front::lexer::regexes::{self, Tagging};
use crate::support::bnf::TokenId;
use crate::support::random::Random;
use regex_syntax::hir::{Class, Hir, HirKind};

/// How often a repetition runs at most, beyond what it has to.
const MOST_REPEATED: usize = 3;

impl Speller<'_> {
    /// For each token, the tag that it gives its mode, or else that of the mode.
    pub fn tags(&self, tokens: &[(TokenId, ModeId)], random: &mut Random) -> Vec<Option<String>> {
        let mut outer = Vec::new();
        let mut current = None;
        let mut tag_of = |token: TokenId| {
            let own = self
                .taggings(token)
                .find(|tagging| tagging.is_kept)
                .and_then(|tagging| text(&tagging.tags, "", random));
            let tag = own.or(current.clone());
            match self.grammar.tokens[token].mode_change {
                Some(ModeChange::Push(_)) => outer.push(std::mem::replace(&mut current, tag.clone())),
                Some(ModeChange::Switch(_)) => current.clone_from(&tag),
                Some(ModeChange::Pop) => current = outer.pop().flatten(),
                None => {}
            }
            tag
        };
        tokens.iter().map(|&(token, _)| tag_of(token)).collect()
    }

    fn taggings(&self, token: TokenId) -> impl Iterator<Item = &Tagging> {
        self.lexer
            .delimiters
            .taggings
            .iter()
            .filter(move |(own, _)| *own == token)
            .map(|(_, tagging)| tagging)
    }

    pub(super) fn with_delimiters(
        &self,
        token: TokenId,
        tag: Option<&str>,
        random: &mut Random,
    ) -> Option<String> {
        if let Some([opener, closer]) = &self.grammar.tokens[token].literal.as_ref()?.nested {
            let inner =
                if random.below(3) == 0 { text(self.lexer.body(token)?, "", random)? } else { String::new() };
            let outer = text(self.lexer.body(token)?, "", random)?;
            let content = outer.get(opener.len()..outer.len().checked_sub(closer.len())?)?;
            return Some([opener.as_str(), content, &inner, closer].concat());
        }
        let tagging = random.pick(&self.taggings(token).collect::<Vec<_>>())?;
        let is_own = tagging.is_delimited() && !tagging.is_kept;
        let tag = if is_own { text(&tagging.tags, "", random)? } else { tag?.to_owned() };
        let items = tagging.items.iter().enumerate();
        items
            .map(
                |(at, item)| {
                    if Some(at) == tagging.group { Some(tag.clone()) } else { text(item, &tag, random) }
                },
            )
            .collect()
    }
}

/// A text of the regex, with `tag` for each back-reference.
fn text(hir: &Hir, tag: &str, random: &mut Random) -> Option<String> {
    match hir.kind() {
        _ if regexes::is_reference(hir) => Some(tag.to_owned()),
        HirKind::Class(Class::Unicode(class)) => {
            let has = |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
            let plain: Vec<char> =
                ('a'..='z').chain('A'..='Z').chain('0'..='9').chain([' ']).filter(has).collect();
            let others: Vec<char> = ('!'..='~').filter(has).collect();
            random
                .pick(&plain)
                .or_else(|| random.pick(&others))
                .map(String::from)
                .or_else(|| regexes::plainest(hir, "x1"))
        }
        HirKind::Repetition(repetition) if repetition.min < 256 => {
            let count = repetition.min + random.below(MOST_REPEATED + 1) as u32;
            (0..count.min(repetition.max.unwrap_or(count)))
                .map(|_| text(&repetition.sub, tag, random))
                .collect()
        }
        HirKind::Capture(group) => text(&group.sub, tag, random),
        HirKind::Concat(parts) => parts.iter().map(|part| text(part, tag, random)).collect(),
        HirKind::Alternation(choices) => text(&choices[random.below(choices.len())], tag, random),
        _ => regexes::plainest(hir, "x1"),
    }
}
