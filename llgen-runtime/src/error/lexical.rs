//! Mistakes within a token: a string or a comment that is not closed, a bad escape, a word with a wrong character.

use crate::error::history::kinds;
use crate::error::unexpected::quoted;
use crate::error::{Delimited, Error, Found, History, RECENT, Scene, Unexpected, Vocabulary};
use crate::lex::INVALID;
use crate::text::{Span, is_word};
use alloc::format;
use alloc::string::String;

/// The longest word that a message shows whole, in characters.
const LONGEST_WORD: usize = 64;

/// The span of the error, and the text to quote. Where invalid text is part of a word, the quote is the whole word.
pub(super) fn whole_word(scene: &Scene<'_>, found: &Found) -> (Span, Span) {
    let (input, &Found { kind, span, .. }) = (scene.input, found);
    let (text, mut word) = (&input[span.range()], span);
    let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
        chars.take(LONGEST_WORD).take_while(|&c| is_word(c)).map(char::len_utf8).sum()
    };
    if text.ends_with(is_word)
        && (kind == INVALID || scene.next.0 == INVALID && scene.next.1.start == span.end)
    {
        word.end += length(&mut input[span.end..].chars());
    }
    // In a language of single letters, the one before is a word of its own.
    let continues =
        |&(_, previous): &(u16, Span)| previous.end == span.start && previous.end > previous.start + 1;
    if kind == INVALID && text.starts_with(is_word) && scene.recent.last().is_some_and(continues) {
        word.start -= length(&mut input[..span.start].chars().rev());
    }
    (if kind == INVALID { Span { start: span.start, ..word } } else { span }, word)
}

/// How an attempt at a delimited token ended without a match, after its opener.
struct Unfinished {
    /// The last offset at which any text could have come, and the one at which the automaton gave up.
    last_free: usize,
    stop: usize,
    /// The token could have ended there, with the character that it starts with.
    wants_closer: bool,
}

/// Rewords `error` if it comes from a string or a comment that the lexer could not finish, and says whether it does.
pub(super) fn explain(
    vocabulary: &Vocabulary<'_>,
    unexpected: &Unexpected,
    scene: &Scene<'_>,
    history: &mut History,
    error: &mut Error,
) -> bool {
    let (input, found) = (scene.input, &unexpected.found);
    // The lexer may have fallen back to shorter tokens, as it does from `/*` to `/`, so those before are tried too.
    for at in scene.recent.len().saturating_sub(RECENT)..=scene.recent.len() {
        let (kind, span) = scene.recent.get(at).copied().unwrap_or((found.kind, found.span));
        let (is_found, is_new) = (span.start == found.span.start, span.start >= history.unclosed_to);
        let is_invalid = is_found && found.kind == INVALID;
        let is_near = is_found || at + 1 == scene.recent.len() && span.end == found.span.start;
        // Of the tokens that start alike, such as a regex and a comment, the one that is read furthest is meant.
        let mut best: Option<(&Delimited<'_>, Unfinished, bool)> = None;
        for token in vocabulary.delimited.iter().filter(|token| token.kind != kind && span.start < span.end) {
            // In `'it''s`, the lexer has taken `'it'` for a whole string.
            let continues =
                scene.recent.last().is_some_and(|last| (last.0, last.1.end) == (token.kind, span.start));
            let is_expected =
                token.is_skip || continues || !is_found || unexpected.tokens[usize::from(token.kind)];
            if !(is_invalid || is_new && is_expected) {
                continue;
            }
            let (reach, unfinished) =
                attempt(vocabulary, token, input, (span.start, is_invalid && span.end == input.len()));
            history.unclosed_to = history.unclosed_to.max(if reach > found.span.end { reach } else { 0 });
            let Some(unfinished) = unfinished else { continue };
            if unfinished.stop >= if is_near { found.span.end } else { input.len() }
                && best.as_ref().is_none_or(|best| unfinished.stop > best.1.stop)
                && (is_found
                    || token.is_skip
                    || history.allows(vocabulary, &mut kinds(&scene.recent[..at]), token.kind) != Some(false))
            {
                best = Some((token, unfinished, is_expected));
            }
        }
        let Some((token, unfinished, is_expected)) = best else { continue };
        error.0.is_incomplete = unfinished.stop == input.len() && is_expected;
        if is_near {
            reword(error, token.noun, &unfinished, input);
        } else {
            error.label(span, format!("the {} that starts here is not closed", token.noun));
        }
        return true;
    }
    escape_in_mode(vocabulary, scene, found, history, error)
}

/// For a string that is lexed in a mode of its own, piece by piece.
fn escape_in_mode(
    vocabulary: &Vocabulary<'_>,
    scene: &Scene<'_>,
    found: &Found,
    history: &History,
    error: &mut Error,
) -> bool {
    let (input, start) = (scene.input, found.span.start);
    let escaped = input[start..]
        .strip_prefix('\\')
        .and_then(|rest| rest.chars().next())
        .filter(|_| found.kind == INVALID);
    let is_quote = |(_, opener): (u8, Span)| input[opener.range()].ends_with(['"', '\'', '`']);
    let Some(escaped) =
        escaped.filter(|_| history.innermost_bracket(vocabulary, &scene.recent).is_some_and(is_quote))
    else {
        return false;
    };
    let escape = Span { start, end: start + 1 + escaped.len_utf8() };
    error.0.message = format!("invalid escape {} in this string", quoted(input, escape));
    error.show_at(escape);
    true
}

/// How far the token's automaton reads from `at`. `has_no_end` means that an `#[extend]` function found no end.
fn attempt(
    vocabulary: &Vocabulary<'_>,
    token: &Delimited<'_>,
    input: &str,
    (mut at, has_no_end): (usize, bool),
) -> (usize, Option<Unfinished>) {
    let automaton = &vocabulary.automaton;
    let goes_on =
        |state: u16, byte: u8| automaton.step(state, automaton.ascii_classes[usize::from(byte)]) != 0;
    let (mut state, mut last_free, mut is_escaped) = (token.state, None, false);
    let opener = automaton.read(input, at);
    while let Some((class, len)) =
        automaton.read(input, at).filter(|&(class, _)| automaton.step(state, class) != 0)
    {
        is_escaped = !is_escaped && input.as_bytes()[at] == b'\\';
        (state, at) = (automaton.step(state, class), at + len);
        if automaton.accepts[usize::from(state)] != INVALID {
            let end = input.len();
            return (
                at,
                (token.is_extended && has_no_end).then_some(Unfinished {
                    last_free: end,
                    stop: end,
                    wants_closer: false,
                }),
            );
        } else if goes_on(state, b' ') && goes_on(state, b'x') && !is_escaped {
            last_free = Some(at);
        }
    }
    let wants_closer = opener
        .is_some_and(|(class, _)| automaton.accepts[usize::from(automaton.step(state, class))] != INVALID);
    (
        at,
        last_free.filter(|_| !token.is_extended).map(|last_free| Unfinished {
            last_free,
            stop: at,
            wants_closer,
        }),
    )
}

/// The error's span stays the whole token. A bad escape or character in it gets the caret and a label.
fn reword(
    error: &mut Error,
    noun: &str,
    &Unfinished { last_free, stop, wants_closer }: &Unfinished,
    input: &str,
) {
    let is_escape = input[last_free..].starts_with('\\') && !wants_closer;
    let next = input[stop..].chars().next().filter(|c| !matches!(c, '\r' | '\n'));
    let Some(next) = next else {
        error.0.message = format!("this {noun} is not closed");
        error.0.help = (stop < input.len()).then(|| match is_escape && stop == last_free + 1 {
            true => String::from("a backslash cannot come at the end of its line"),
            false => format!("a {noun} has to end on the line where it starts"),
        });
        return;
    };
    let takes_next = !is_escape || stop == last_free + 1 || is_word(next);
    let fault = Span {
        start: if is_escape { last_free } else { stop },
        end: stop + usize::from(takes_next) * next.len_utf8(),
    };
    error.0.message = match is_escape {
        true => format!("invalid escape {} in this {noun}", quoted(input, fault)),
        false => format!("this {noun} cannot go on with {}", quoted(input, fault)),
    };
    error.show_at(fault);
    error.label(fault, String::from(if is_escape { "no such escape" } else { "not allowed here" }));
}
