//! What a misreading amounts to: a loss with its cause, or something that people mean.

use super::automaton::variants_of;
use super::flow::Fault;
use super::layout::Mismatch;
use super::meant;
use super::plain_text::Mend;
use super::suspects::{Doubt, Suspect};
use super::texts::{Texts, is_word_start};
use super::trial::Misreading;
use super::writing::{Word, Written};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Problem;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cause {
    /// The mode does not have the victim.
    Mode,
    /// The victim pops the only mode.
    Pop,
    /// The thief matches the same text, and wins.
    Tie,
    /// The thief is a skip.
    Skipped,
    /// The thief takes more than the victim's text.
    RunTogether,
    /// The victim's anchor or condition does not hold.
    Place,
    Layout(Mismatch),
    /// A part of the victim is plain text that is meant as a regex.
    PlainText,
}

/// A cause, and the token that is blamed for it. One warning for each is enough.
pub type Key = (Cause, TokenId);

#[derive(Clone)]
pub struct Loss {
    pub cause: Cause,
    pub victim: TokenId,
    pub thief: TokenId,
    /// The warning, without remedies.
    pub problem: Problem,
    /// The input that is lost. Only plain text is reported without one.
    pub written: Option<Written>,
    pub misreading: Misreading,
    pub mend: Option<Mend>,
}

impl Loss {
    pub fn new(cause: Cause, problem: Problem, written: Written, misreading: Misreading) -> Self {
        let victim = written.words.get(misreading.at).map_or(TokenId::END, |word| word.used.token);
        Self {
            cause,
            victim,
            thief: misreading.thief,
            problem,
            written: Some(written),
            misreading,
            mend: None,
        }
    }

    pub fn key(&self) -> Key {
        match self.cause {
            Cause::RunTogether => (self.cause, self.thief),
            Cause::Layout(_) => (self.cause, TokenId::END),
            _ => (self.cause, self.victim),
        }
    }
}

/// `None` if the misreading does no harm, is meant, or is better shown by another suspect.
pub fn cause(
    texts: &Texts<'_>,
    letters: &[char],
    suspect: &Suspect<'_>,
    written: &Written,
    misreading: &Misreading,
) -> Option<Cause> {
    let &Misreading { at, thief, ref span, is_fatal, .. } = misreading;
    let word = &written.words[at];
    let victim = word.used.token;
    let text = written.text_of(at);
    let gap = &written.text
        [word.span.end..written.words.get(at + 1).map_or(written.text.len(), |next| next.span.start)];
    let is_reserved = || {
        let taken = &written.text[span.clone()];
        thief != victim
            && thief != TokenId::INVALID
            && texts.matches(victim, taken)
            && meant::is_reserved(texts, thief, victim, taken, word.used.mode)
    };
    if let Some(fault) = word.used.fault {
        let cause = if fault == Fault::Pop { Cause::Pop } else { Cause::Mode };
        let is_twin = *span == word.span && texts.grammar.tokens[victim].text().is_some();
        return (is_fatal && (is_twin || !is_reserved())).then_some(cause);
    }
    let taken = || {
        written.words[at..]
            .iter()
            .take_while(|word| word.span.start < span.end)
            .filter(|word| !word.span.is_empty())
    };
    if meant::ends_free_text(texts, thief, victim, taken().map(|word| word.used.token)) {
        return None;
    }
    let (before, input) = written.text.split_at(word.span.start);
    if !texts.fits(victim, Some(before), input, text.len()) {
        let is_suspected = suspect.doubt == Doubt::Place && suspect.victim == victim;
        return (is_fatal && is_suspected && written.suspected.contains(&at)).then_some(Cause::Place);
    }
    let is_misplaced = |word: &Word| {
        let (before, input) = written.text.split_at(word.span.start);
        // A lone CR starts a line too, but nobody's rest of a line is meant to stop there.
        !texts.fits(word.used.token, Some(before), input, word.span.len())
            || before.ends_with('\r') && texts.needs_anchor(word.used.token)
    };
    if taken().any(is_misplaced) {
        return None;
    }
    if suspect.doubt == Doubt::Tight {
        return (is_fatal && is_unintended(texts, written, misreading)).then_some(Cause::RunTogether);
    }
    if thief == TokenId::SKIPPED || texts.grammar.tokens[thief].is_skip {
        // Skipped text leaves no trace, so it is lost even if the parser takes the rest.
        let is_anchored = variants_of(texts.lexer, thief).any(|variant| variant.anchor.is_some());
        let does_harm = is_fatal || !text.trim().is_empty() && !is_anchored;
        let is_by_chance = || meant::is_skipped_by_chance(texts, victim, text, gap, word.used.mode, letters);
        let is_lost = is_between_quotes(texts, written, at) || does_harm && !is_by_chance();
        return is_lost.then_some(Cause::Skipped);
    }
    let never_wins = suspect.doubt == Doubt::Shadowed && suspect.victim == victim && *span == word.span;
    if never_wins {
        return Some(Cause::Tie);
    }
    if !is_fatal
        || thief == TokenId::INVALID
        || span.start == word.span.start && span.end < word.span.end
        || is_reserved()
    {
        return None;
    }
    // A phrase such as `"not in"` is reserved like a word.
    let is_phrase = texts.bounded.contains(thief) && !texts.bounded.contains(victim) && is_word_start(text);
    if is_phrase && !gap.is_empty() && span.start == word.span.start && span.end > word.span.end {
        return None;
    }
    Some(if *span == word.span || text.is_empty() { Cause::Tie } else { Cause::RunTogether })
}

/// Whether a quote opens right before the word, and one closes later.
fn is_between_quotes(texts: &Texts<'_>, written: &Written, at: usize) -> bool {
    let quote = |at: usize| meant::quote_of(texts, written.words[at].used.token);
    let Some(opener) = at.checked_sub(1).and_then(quote) else { return false };
    (0..at).filter(|&other| quote(other) == Some(opener)).count() % 2 == 1
        && (at..written.words.len()).any(|other| quote(other) == Some(opener))
}

/// For tokens that a space could part: whether a regex cuts a token in two, or takes a sign together with the word
/// after it. People write `1..2` and `pair.1` without spaces, but not `1.max`.
fn is_unintended(texts: &Texts<'_>, written: &Written, misreading: &Misreading) -> bool {
    let thief = &texts.grammar.tokens[misreading.thief];
    let is_regex = thief.literal.is_some() && thief.text().is_none() && !thief.is_skip;
    let end = misreading.span.end;
    let later = written.words.iter().skip(misreading.at + 1).map(|word| word.span.clone());
    let mut taken = later.take_while(|span| span.start < end);
    is_regex
        && misreading.at == written.suspected.start
        && taken.any(|span| span.end > end || is_word_start(&written.text[span]))
}
