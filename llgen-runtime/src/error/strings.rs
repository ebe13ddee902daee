//! A string that is lexed in a mode of its own, piece by piece, and that is not closed or has a bad escape.

use crate::error::unclosed::whole_escape;
use crate::error::unexpected::quoted;
use crate::error::{Error, Found, History, Quoting, Scene, Unexpected, Vocabulary};
use crate::lex::INVALID;
use crate::text::Span;
use alloc::format;

/// If the error is the end of the input or of a line where a string could end, moves it to the start of that string.
/// Says whether it is.
pub(super) fn explain(
    vocabulary: &Vocabulary<'_>,
    unexpected: &Unexpected,
    scene: &Scene<'_>,
    history: &History,
    error: &mut Error,
) -> bool {
    let Found { kind, span, .. } = unexpected.found;
    let rest = &scene.input[span.start..];
    if !rest.is_empty() && (kind != INVALID || !rest.starts_with(['\r', '\n'])) {
        return false;
    }
    let closer =
        unexpected.expected().find_map(|kind| match vocabulary.words.get(usize::from(kind))?.quoting? {
            Quoting::Leaves(closer) => Some(closer),
            _ => None,
        });
    let Some(((noun, kind, opener), closer)) = open_string(vocabulary, scene, history).zip(closer) else {
        return false;
    };
    let tag = &scene.input[(scene.found)(kind, opener).tag.range()];
    error.0.message = closer.is_missing(noun, tag);
    error.0.help = (!rest.is_empty()).then(|| format!("a {noun} has to end on the line where it starts"));
    error.0.span = Span { start: opener.start, end: span.start };
    error.0.found = None;
    error.show_at(opener);
    true
}

/// The noun, the kind and the place of the token that has entered the current mode, if that is a string's.
fn open_string<'a>(
    vocabulary: &Vocabulary<'a>,
    scene: &Scene<'_>,
    history: &History,
) -> Option<(&'a str, u16, Span)> {
    let (kind, opener) = history.innermost_mode(vocabulary, &scene.recent)?;
    let Quoting::Opens(noun) = vocabulary.words[usize::from(kind)].quoting? else { return None };
    Some((noun, kind, opener))
}

/// Rewords `error` if it is at a backslash in such a string that starts no token, and says whether it is.
pub(super) fn bad_escape(
    vocabulary: &Vocabulary<'_>,
    scene: &Scene<'_>,
    found: &Found,
    history: &History,
    error: &mut Error,
) -> bool {
    let input = scene.input;
    let start = found.span.start;
    let Some(escaped) = input[start..].strip_prefix('\\').and_then(|rest| rest.chars().next()) else {
        return false;
    };
    let is_quote = |(_, opener): (u8, Span)| input[opener.range()].ends_with(['"', '\'', '`']);
    let is_in_string = open_string(vocabulary, scene, history).is_some()
        || history.innermost_bracket(vocabulary, &scene.recent).is_some_and(is_quote);
    if found.kind != INVALID || !is_in_string {
        return false;
    }
    let automaton = &vocabulary.automaton;
    let readings = vocabulary.multipart.iter().map(|token| automaton.read_on(token.state, input, start));
    let (state, stop) = readings.max_by_key(|&(_, stop)| stop).unwrap_or((0, start));
    let escape = if stop > start + 1 {
        whole_escape(error, automaton, state, input, Span { start, end: stop })
    } else {
        Span { start, end: start + 1 + escaped.len_utf8() }
    };
    error.0.message = format!("invalid escape {} in this string", quoted(input, escape));
    error.show_at(escape);
    true
}
