//! The messages that say more than what was expected: open brackets, missing terminators, and the hints of `strings`, `unclosed`,
//! `unfinished` and `spelling`.

use crate::error::unexpected::{in_order, names};
use crate::error::{
    Error, ErrorKind, Found, History, Scene, Unexpected, Vocabulary, Word, spelling, strings, unclosed,
    unfinished,
};
use crate::lex::{END, INVALID, TokenShape};
use crate::text::{Span, ends_line};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// With more operators than this, a message says "an operator" instead.
const MOST_OPERATORS: usize = 4;
/// How far back the start of a line is looked for.
const LONGEST_LINE: usize = 200;

pub(super) fn error(
    vocabulary: &Vocabulary<'_>,
    unexpected: &Unexpected,
    scene: &Scene<'_>,
    history: &mut History,
) -> Error {
    let found = &unexpected.found;
    let (span, word) = spelling::whole_word(scene, found);
    let listed = listed(vocabulary, &unexpected.items, found.kind);
    let mut error = unexpected.error(vocabulary, &listed, scene.input, span, word);
    error.0.is_incomplete = is_incomplete(vocabulary, unexpected, scene.input, word);
    if found.has_own_message()
        || strings::explain(vocabulary, unexpected, scene, history, &mut error)
        || unclosed::explain(vocabulary, unexpected, scene, history, &mut error)
        || unfinished::explain(vocabulary, unexpected, scene, history, &mut error)
    {
        return error;
    }
    add_labels(vocabulary, unexpected, scene, history, &mut error);
    error.0.help = spelling::help(vocabulary, unexpected, scene, history, word);
    error
}

/// The names of the items, with a long list of operators summed up.
fn listed<'a>(vocabulary: &Vocabulary<'a>, items: &[bool], found: u16) -> Vec<&'a str> {
    let is_operator = |item: usize| vocabulary.words.get(item).is_some_and(|word| word.is_operator);
    if (0..items.len()).filter(|&item| items[item] && is_operator(item)).count() <= MOST_OPERATORS {
        return names(vocabulary.language.names, in_order(vocabulary.language, items));
    }
    let others: Vec<bool> = (0..items.len()).map(|item| items[item] && !is_operator(item)).collect();
    let mut listed = names(vocabulary.language.names, in_order(vocabulary.language, &others));
    if !listed.contains(&"an operator") {
        let name = if is_operator(found.into()) { "another operator" } else { "an operator" };
        listed.insert(listed.iter().take_while(|name| name.starts_with('`')).count(), name);
    }
    listed
}

fn is_incomplete(vocabulary: &Vocabulary<'_>, unexpected: &Unexpected, input: &str, word: Span) -> bool {
    let Found { kind, span, .. } = unexpected.found;
    if let Some(unclosed) = &unexpected.found.unclosed {
        return unclosed.is_at_end;
    }
    if kind == END || unexpected.found.is_joined || !unexpected.tokens.contains(&true) {
        return unexpected.tokens.contains(&true);
    }
    // The `NEWLINE` after the last token is not there yet if the line has not ended.
    if span.start == span.end {
        return kind != INVALID && input[span.end..].bytes().all(|byte| matches!(byte, b' ' | b'\t'));
    }
    let is_begun = |token: &Word<'_>| {
        token.text.starts_with(&input[span.start..]) && token.text.len() > input.len() - span.start
    };
    word.end == input.len()
        && unexpected.expected().any(|token| is_begun(&vocabulary.words[usize::from(token)]))
}

/// Shows the bracket that is still open, and the end of the line before.
fn add_labels(
    vocabulary: &Vocabulary<'_>,
    unexpected: &Unexpected,
    scene: &Scene<'_>,
    history: &History,
    error: &mut Error,
) {
    let input = scene.input;
    let Found { kind, span, .. } = &unexpected.found;
    let Some(&(_, previous)) = scene.recent.last() else { return };
    let is_on_later_line =
        (previous.end..span.start.min(input.len())).any(|at| ends_line(input.as_bytes(), at));
    let last_end = Span { start: previous.end, end: previous.end };
    // The text of a string that is still open may have taken the last line break.
    if span.start == input.len()
        && previous.end == input.len()
        && input.ends_with('\n')
        && previous.start < previous.end
    {
        let end = input.trim_end_matches(['\r', '\n']).len();
        error.show_at(Span { start: end, end });
    }
    if let Some((bracket, opener)) = history.innermost_bracket(vocabulary, &scene.recent) {
        let closes = |token: u16| vocabulary.words[usize::from(token)].shape == TokenShape::Close(bracket);
        let is_closer =
            matches!(vocabulary.words[usize::from(*kind)].shape, TokenShape::Close(_)) && !closes(*kind);
        let has_left = is_on_later_line && indentation(input, span.start) <= indentation(input, opener.start);
        let is_due = (is_closer || has_left || span.start == span.end) && unexpected.expected().any(closes);
        if is_due || *kind == END && (0..vocabulary.words.len() as u16).any(closes) {
            error.label(opener, format!("this `{}` is still open", &input[opener.range()]));
        }
    }
    if is_on_later_line && error.kind() == ErrorKind::UnexpectedEnd {
        error.show_at(last_end);
    } else if is_on_later_line
        && error.0.labels.is_empty()
        && previous.start < span.start
        && span.start < span.end
    {
        let texts = || unexpected.expected().map(|token| vocabulary.words[usize::from(token)].text);
        let terminator = [";", ".", ",", ":"]
            .into_iter()
            .find(|&sign| texts().any(|text| text == sign) && (sign != "." || texts().count() == 1));
        let only = texts().next().filter(|text| !text.is_empty() && texts().count() == 1);
        if let Some(missing) = terminator.or(only) {
            error.label(last_end, format!("`{missing}` may be missing here"));
        } else if input[previous.end..span.start].matches('\n').nth(1).is_some() {
            error.label(last_end, String::from("the text before ends here"));
        }
    }
}

/// The indentation of the line that `offset` is on, in bytes. `None` on a very long line.
fn indentation(input: &str, offset: usize) -> Option<usize> {
    let before = &input.as_bytes()[offset.saturating_sub(LONGEST_LINE)..offset];
    let start = before.iter().rposition(|byte| matches!(byte, b'\r' | b'\n')).map(|at| at + 1);
    let line = &before[start.or((offset <= LONGEST_LINE).then_some(0))?..];
    Some(line.iter().take_while(|byte| byte.is_ascii_whitespace()).count())
}
