//! The losses that people mean. `docs/reference/tokens.md` lists them.

use super::automaton::variants_of;
use super::texts::Texts;
use crate::front::grammar::ModeId;
use crate::support::bnf::TokenId;

pub const QUOTES: [char; 3] = ['"', '\'', '`'];
/// A comment's opener is no longer than this.
const OPENER_LENGTH: usize = 4;

/// Whether it is meant that `winner` takes this text, which is also one of `loser`'s.
pub fn is_reserved(texts: &Texts<'_>, winner: TokenId, loser: TokenId, text: &str, mode: ModeId) -> bool {
    let is_value = text.starts_with(QUOTES) && text.len() > 1
        || text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric);
    let is_fixed =
        texts.grammar.tokens[winner].text().is_some() || texts.lexer.variants.fixed.contains(winner);
    let is_list = texts.bounded.contains(winner) && !texts.bounded.contains(loser);
    if (is_fixed || is_list) && !is_value {
        return true;
    }
    // It takes the text only at the start of a line, and a space there prevents that.
    if variants_of(texts.lexer, winner).any(|each| each.anchor.is_some()) && !texts.gaps[mode].is_empty() {
        return true;
    }
    // Names in capitals and names in small letters may both start with `_`.
    text.starts_with('_') && texts.plainest[loser].as_ref().is_some_and(|plainest| !plainest.starts_with('_'))
}

/// Whether `thief` is a delimiter that is there to take text from `victim`: the closer of its mode; or a token that changes
/// the mode, such as `${`, where `taken` are several pieces of the same free text.
pub fn ends_free_text(
    texts: &Texts<'_>,
    thief: TokenId,
    victim: TokenId,
    taken: impl Iterator<Item = TokenId>,
) -> bool {
    let Texts { grammar, lexer, .. } = *texts;
    let is_closer = lexer.delimiters.tag_readers.contains_key(&thief) && lexer.variants.fixed.contains(thief);
    let taken: Vec<TokenId> = taken.collect();
    let is_free_text =
        taken.len() > 1 && taken.iter().all(|&token| token == victim) && !texts.bounded.contains(victim);
    thief != victim && (is_closer || is_free_text && grammar.tokens[thief].mode_change.is_some())
}

/// Whether this text of the token, with the gap after it, starts with white space or a comment only by chance: the token
/// has no eye for those characters, since it has a text without them that differs in just one.
pub fn is_skipped_by_chance(
    texts: &Texts<'_>,
    token: TokenId,
    text: &str,
    gap: &str,
    mode: ModeId,
    letters: &[char],
) -> bool {
    let is_skipped = |text: &str| texts.starts_with_skip(mode, &[text, gap].concat());
    if !is_skipped(text) {
        return false;
    }
    let is_kept = |other: &str| texts.matches(token, other) && !is_skipped(other);
    is_kept(text.trim_start())
        || text.char_indices().take(OPENER_LENGTH).any(|(at, old)| {
            let rest = &text[at + old.len_utf8()..];
            letters.iter().any(|new| is_kept(&format!("{}{new}{rest}", &text[..at])))
        })
}

/// The quote that the token ends in, if its texts have a bounded length.
pub fn quote_of(texts: &Texts<'_>, token: TokenId) -> Option<char> {
    let text = texts.plainest[token].as_ref().filter(|_| texts.bounded.contains(token))?;
    text.chars().last().filter(|c| QUOTES.contains(c) && text.matches(*c).count() % 2 == 1)
}
