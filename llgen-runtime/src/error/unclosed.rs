//! A string or a comment that is not closed, or that has a bad escape.

use crate::error::history::kinds;
use crate::error::spelling::word_length;
use crate::error::unexpected::quoted;
use crate::error::unfinished::next_characters;
use crate::error::{Error, History, Multipart, RECENT, Scene, Unexpected, Vocabulary, strings};
use crate::lex::{Dfa, INVALID};
use crate::text::Span;
use alloc::format;
use alloc::string::String;

/// How an attempt at a token ended without a match, after its opener.
struct Unclosed {
    /// The last offset at which any text could have come.
    last_free: usize,
    /// Where the automaton gave up, and in which state.
    stop: usize,
    state: u16,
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
    let input = scene.input;
    let found = &unexpected.found;
    // The lexer may have fallen back to shorter tokens, as it does from `/*` to `/`, so those before are tried too.
    for at in scene.recent.len().saturating_sub(RECENT)..=scene.recent.len() {
        let (kind, span) = scene.recent.get(at).copied().unwrap_or((found.kind, found.span));
        let is_found = span.start == found.span.start;
        let is_new = span.start >= history.unclosed_to;
        let is_invalid = is_found && found.kind == INVALID;
        let is_near = is_found || at + 1 == scene.recent.len() && span.end == found.span.start;
        // Of the tokens that start alike, such as a regex and a comment, the one that is read furthest is meant.
        let mut best: Option<(&Multipart<'_>, Unclosed, bool)> = None;
        for token in vocabulary.multipart.iter().filter(|token| token.kind != kind && span.start < span.end) {
            // In `'it''s`, the lexer has taken `'it'` for a whole string.
            let continues =
                scene.recent.last().is_some_and(|last| (last.0, last.1.end) == (token.kind, span.start));
            let is_expected =
                token.is_skip || continues || !is_found || unexpected.tokens[usize::from(token.kind)];
            if !(is_invalid || is_new && is_expected) {
                continue;
            }
            let has_no_end = is_invalid && span.end == input.len();
            let (reach, unclosed) = attempt(&vocabulary.automaton, token, input, span.start, has_no_end);
            if reach > found.span.end {
                history.unclosed_to = history.unclosed_to.max(reach);
            }
            let Some(unclosed) = unclosed else { continue };
            if unclosed.stop >= if is_near { found.span.end } else { input.len() }
                && best.as_ref().is_none_or(|best| unclosed.stop > best.1.stop)
                && (is_found
                    || token.is_skip
                    || history.allows(vocabulary, &mut kinds(&scene.recent[..at]), token.kind) != Some(false))
            {
                best = Some((token, unclosed, is_expected));
            }
        }
        let Some((token, unclosed, is_expected)) = best else { continue };
        error.0.is_incomplete = unclosed.stop == input.len() && is_expected;
        if is_near {
            reword(error, &vocabulary.automaton, token.noun, &unclosed, input);
        } else {
            error.label(span, format!("the {} that starts here is not closed", token.noun));
        }
        return true;
    }
    strings::bad_escape(vocabulary, scene, found, history, error)
}

/// How far the token's automaton reads from `at`. `has_no_end` means that an `#[extend]` function found no end.
fn attempt(
    automaton: &Dfa<'_>,
    token: &Multipart<'_>,
    input: &str,
    mut at: usize,
    has_no_end: bool,
) -> (usize, Option<Unclosed>) {
    let opener = automaton.read(input, at);
    let mut state = token.state;
    let mut last_free = None;
    let mut is_escaped = false;
    while let Some((class, len)) =
        automaton.read(input, at).filter(|&(class, _)| automaton.step(state, class) != 0)
    {
        is_escaped = !is_escaped && input.as_bytes()[at] == b'\\';
        state = automaton.step(state, class);
        at += len;
        if automaton.is_accepting(state) {
            let to_the_end =
                Unclosed { last_free: input.len(), stop: input.len(), state, wants_closer: false };
            return (at, (token.is_extended && has_no_end).then_some(to_the_end));
        }
        if automaton.goes_on(state, b' ') && automaton.goes_on(state, b'x') && !is_escaped {
            last_free = Some(at);
        }
    }
    let wants_closer = opener.is_some_and(|(class, _)| automaton.is_accepting(automaton.step(state, class)));
    let unclosed = last_free.map(|last_free| Unclosed { last_free, stop: at, state, wants_closer });
    (at, unclosed.filter(|_| !token.is_extended))
}

/// The error's span stays the whole token. A bad escape or character in it gets the caret and a label.
fn reword(error: &mut Error, automaton: &Dfa<'_>, noun: &str, unclosed: &Unclosed, input: &str) {
    let &Unclosed { last_free, stop, state, wants_closer } = unclosed;
    let is_escape = input[last_free..].starts_with('\\') && !wants_closer;
    let is_after_backslash = is_escape && stop == last_free + 1;
    let Some(next) = input[stop..].chars().next().filter(|c| !matches!(c, '\r' | '\n')) else {
        error.0.message = format!("this {noun} is not closed");
        error.0.help = (stop < input.len()).then(|| match is_after_backslash {
            true => String::from("a backslash cannot come at the end of its line"),
            false => format!("a {noun} has to end on the line where it starts"),
        });
        return;
    };
    let fault = if is_escape && !is_after_backslash {
        whole_escape(error, automaton, state, input, Span { start: last_free, end: stop })
    } else {
        Span { start: stop - usize::from(is_after_backslash), end: stop + next.len_utf8() }
    };
    error.0.message = match is_escape {
        true => format!("invalid escape {} in this {noun}", quoted(input, fault)),
        false => format!("this {noun} cannot go on with {}", quoted(input, fault)),
    };
    error.show_at(fault);
    error.label(fault, String::from(if is_escape { "no such escape" } else { "not allowed here" }));
}

/// An escape has `begun` well, which has led to `state`. Says what has to follow, and gives all that was written for it.
pub(super) fn whole_escape(
    error: &mut Error,
    automaton: &Dfa<'_>,
    state: u16,
    input: &str,
    begun: Span,
) -> Span {
    let wanted = next_characters(automaton, state);
    error.0.help = wanted.map(|wanted| format!("{} has to be followed by {wanted}", quoted(input, begun)));
    let rest = &input[begun.end..];
    let in_braces = rest.strip_prefix('{').map(|inner| 1 + word_length(&mut inner.chars()));
    let length = in_braces.unwrap_or_else(|| word_length(&mut rest.chars()));
    let is_closed =
        (in_braces.is_some() || input[begun.range()].contains('{')) && rest[length..].starts_with('}');
    Span { end: begun.end + length + usize::from(is_closed), ..begun }
}
