//! Hints about words: a misspelt keyword, and a keyword where a name has to be.

use crate::error::history::kinds;
use crate::error::unexpected::quoted;
use crate::error::{Found, History, Scene, Unexpected, Vocabulary};
use crate::lex::{END, INVALID};
use crate::parse::NONE;
use crate::text::{Span, is_word};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// How many tokens before an error a misspelt keyword is looked for. It may have been read as a name.
const LOOKED_BACK: usize = 12;
/// No keyword is taken to be longer than this, in bytes.
const LONGEST: usize = 32;
const MOST_EDITS: usize = 2;
/// The longest word that a message shows whole, in characters.
const LONGEST_WORD: usize = 64;

/// How many bytes of `chars` are one word.
pub(super) fn word_length(chars: &mut dyn Iterator<Item = char>) -> usize {
    chars.take(LONGEST_WORD).take_while(|&c| is_word(c)).map(char::len_utf8).sum()
}

/// The span of the error, and the text to quote. Where invalid text is part of a word, the quote is the whole word.
pub(super) fn whole_word(scene: &Scene<'_>, &Found { kind, span, .. }: &Found) -> (Span, Span) {
    let input = scene.input;
    let text = &input[span.range()];
    let mut word = span;
    let is_before_invalid = scene.next.0 == INVALID && scene.next.1.start == span.end;
    if text.ends_with(is_word) && (kind == INVALID || is_before_invalid) {
        word.end += word_length(&mut input[span.end..].chars());
    }
    // In a language of single letters, the one before is a word of its own.
    let continues =
        |&(_, previous): &(u16, Span)| previous.end == span.start && previous.end > previous.start + 1;
    if kind == INVALID && text.starts_with(is_word) && scene.recent.last().is_some_and(continues) {
        word.start -= word_length(&mut input[..span.start].chars().rev());
    }
    (if kind == INVALID { Span { start: span.start, ..word } } else { span }, word)
}

/// `word` is the text that the message quotes.
pub(super) fn help(
    vocabulary: &Vocabulary<'_>,
    unexpected: &Unexpected,
    scene: &Scene<'_>,
    history: &mut History,
    word: Span,
) -> Option<String> {
    let input = scene.input;
    let found = &unexpected.found;
    let own = &vocabulary.words[usize::from(found.kind)];
    // A keyword that is only out of place, such as a stray `else`, would not fit as a name either.
    let mut fits_as_name = || {
        scene.next.0 == END
            || history.allows(vocabulary, &mut kinds(&scene.recent).chain([own.host]), scene.next.0)
                != Some(false)
    };
    if own.host != NONE && unexpected.tokens[usize::from(own.host)] && fits_as_name() {
        let name = vocabulary.language.names[usize::from(own.host)];
        return Some(format!("{} is a keyword, so it cannot be used as {name}", quoted(input, word)));
    }
    let text_of = |kind: u16| vocabulary.words[usize::from(kind)].text;
    let closest = |typed: &str, keywords: &mut dyn Iterator<Item = u16>| -> Vec<u16> {
        let mut by_distance = [const { Vec::new() }; MOST_EDITS + 1];
        for kind in keywords {
            distance(typed, text_of(kind)).into_iter().for_each(|edits| by_distance[edits].push(kind));
        }
        by_distance.concat()
    };
    let mut instead = unexpected.expected().filter(|_| own.text.is_empty());
    if let Some(&meant) = closest(&input[word.range()], &mut instead).first() {
        return Some(format!("did you mean `{}`?", text_of(meant)));
    }
    for (at, &(kind, span)) in scene.recent.iter().enumerate().rev().take(LOOKED_BACK) {
        let mut keywords =
            (0..).zip(vocabulary.words).filter(|(_, word)| word.host == kind).map(|(kind, _)| kind);
        for meant in closest(&input[span.range()], &mut keywords) {
            let mut respelt = kinds(&scene.recent[..at]).chain([meant]).chain(kinds(&scene.recent[at + 1..]));
            if history.allows(vocabulary, &mut respelt, found.kind) == Some(true) {
                return Some(format!(
                    "did you mean `{}` instead of {}?",
                    text_of(meant),
                    quoted(input, span)
                ));
            }
        }
    }
    (found.kind == INVALID && word.start < found.span.start)
        .then(|| format!("this word cannot go on with {}", quoted(input, found.span)))
}

/// The edits that turn one word into the other, whatever their case, if they are few enough for a slip of the hand.
/// Swapping two neighbours counts as one.
fn distance(typed: &str, keyword: &str) -> Option<usize> {
    let (a, b) = (typed.as_bytes(), keyword.as_bytes());
    let most = if b.len() > 5 { MOST_EDITS } else { usize::from(a.len() > 1 && a.len() + b.len() > 4) };
    if a.len().abs_diff(b.len()) > most
        || b.len() >= LONGEST
        || !keyword.contains(is_word)
        || !typed.contains(is_word)
        || !(keyword.starts_with(is_word) && typed.starts_with(is_word) || a[0] == b[0])
    {
        return None;
    }
    let same = |i: usize, j: usize| a[i].eq_ignore_ascii_case(&b[j]);
    // The last three rows of the usual table, the latest first.
    let mut rows: [[usize; LONGEST]; 3] = [core::array::from_fn(|j| j); 3];
    for i in 0..a.len() {
        rows.rotate_right(1);
        rows[0][0] = i + 1;
        for j in 0..b.len() {
            let swapped =
                if i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j) { rows[2][j - 1] + 1 } else { LONGEST };
            rows[0][j + 1] = (rows[1][j] + usize::from(!same(i, j)))
                .min(rows[1][j + 1] + 1)
                .min(rows[0][j] + 1)
                .min(swapped);
        }
    }
    Some(rows[0][b.len()]).filter(|&edits| edits <= most)
}
