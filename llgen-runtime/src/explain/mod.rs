//! Turns a syntax error into a message that names the mistake.
//!
//! All of it runs after the parser has failed, so a successful parse pays nothing. The parser gives only the token at
//! which it stopped and the tokens that it expected. For the rest, the input is lexed again up to there into a
//! `History`, which knows the open brackets and can follow the grammar.

mod history;
mod lexical;
mod rules;
mod spelling;
mod vocabulary;

pub(crate) use self::history::{History, RECENT, Scene};
pub(crate) use self::lexical::is_word;
pub use self::rules::Rules;
pub use self::vocabulary::{Delimited, Vocabulary, Word, word};

use crate::error::{Error, ErrorKind};
use crate::follower::Holds;
use crate::span::{Span, ends_line, text_start};
use crate::v1::{END, Found, INVALID, Lexer, TokenShape, Unexpected, names, next_apart, sentence};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// With more operators than this, a message says "an operator" instead.
const MOST_OPERATORS: usize = 4;
/// How far back the start of a line is looked for.
const LONGEST_LINE: usize = 200;

/// Why `parse_*` failed, before it is put into words.
pub struct Failure(pub(crate) Box<Result<Unexpected, Error>>);

impl Vocabulary {
    /// `start` is the first step of the entry, and `lexer` a new one for the same input.
    #[cold]
    pub fn explain<L: Lexer>(
        &self,
        failure: Failure,
        start: u16,
        input: &str,
        mut lexer: L,
        holds: Holds<'_>,
    ) -> Error {
        let error = failure.0.map(|unexpected| {
            let (mut history, mut recent, mut at) =
                (History::new(self, start), Vec::new(), text_start(input));
            for position in 0..unexpected.position + 2 {
                let token = next_apart(&mut lexer, input, at);
                at = token.end;
                if position + RECENT < unexpected.position {
                    history.take(token.kind, || token.span());
                } else {
                    recent.push((token.kind, token.span()));
                }
            }
            let next = recent.pop().unwrap_or_default();
            recent.pop();
            let found = &|kind, span| lexer.found(input, kind, span);
            self.describe(unexpected, &mut history, Scene { input, recent, next, found }, holds)
        });
        error.unwrap_or_else(|error| error).located(input)
    }

    /// As `explain`, for an `extern` lexer, whose tokens cannot be had again.
    #[cold]
    pub fn explain_external(&self, failure: Failure, input: &str) -> Error {
        let error = failure.0.map(|unexpected| {
            let previous = Span { start: unexpected.previous_end, end: unexpected.previous_end };
            let recent = Vec::from_iter((unexpected.position > 0).then_some((INVALID, previous)));
            let scene = Scene { input, recent, next: Default::default(), found: &Found::new };
            self.describe(unexpected, &mut History::unknown(self), scene, &mut |_| true)
        });
        error.unwrap_or_else(|error| error).located(input)
    }

    pub(crate) fn describe(
        &self,
        mut unexpected: Unexpected,
        history: &mut History<'_>,
        mut scene: Scene<'_>,
        holds: Holds<'_>,
    ) -> Error {
        if let Some(rules) = self.rules {
            (rules.make_exact)(history, &mut unexpected, &mut scene, holds);
        }
        let (input, found) = (scene.input, &unexpected.found);
        let (span, word) = lexical::whole_word(&scene, found);
        let message =
            sentence(&self.listed(&unexpected.items, found.kind), &found.shown(self.language, input, word));
        let mut error = found.error(span, message, names(self.language, &unexpected.tokens));
        error.0.is_incomplete = self.is_incomplete(&unexpected, input, word);
        if found.has_own_message() || lexical::explain(self, &unexpected, &scene, history, &mut error) {
            return error;
        }
        self.add_labels(&unexpected, &scene, history, &mut error);
        error.0.help = spelling::help(self, &unexpected, &scene, history, word);
        error
    }

    /// The names of the items, with a long list of operators summed up.
    fn listed(&self, items: &[bool], found: u16) -> Vec<&'static str> {
        let is_operator = |item: usize| self.words.get(item).is_some_and(|word| word.is_operator);
        if (0..items.len()).filter(|&item| items[item] && is_operator(item)).count() <= MOST_OPERATORS {
            return names(self.language, items);
        }
        let others: Vec<bool> = (0..items.len()).map(|item| items[item] && !is_operator(item)).collect();
        let mut listed = names(self.language, &others);
        if !listed.contains(&"an operator") {
            let name = if is_operator(found.into()) { "another operator" } else { "an operator" };
            listed.insert(listed.iter().take_while(|name| name.starts_with('`')).count(), name);
        }
        listed
    }

    fn is_incomplete(&self, unexpected: &Unexpected, input: &str, word: Span) -> bool {
        let Found { kind, span, .. } = unexpected.found;
        if kind == END || unexpected.found.is_joined || !unexpected.tokens.contains(&true) {
            return unexpected.tokens.contains(&true);
        }
        // The `NEWLINE` after the last token is not there yet if the line has not ended.
        if span.start == span.end {
            return kind != INVALID && input[span.end..].bytes().all(|byte| matches!(byte, b' ' | b'\t'));
        }
        let is_begun = |token: &Word| {
            token.text.starts_with(&input[span.start..]) && token.text.len() > input.len() - span.start
        };
        word.end == input.len()
            && unexpected.expected().any(|token| is_begun(&self.words[usize::from(token)]))
    }

    /// Shows the bracket that is still open, and the end of the line before.
    fn add_labels(
        &self,
        unexpected: &Unexpected,
        scene: &Scene<'_>,
        history: &History<'_>,
        error: &mut Error,
    ) {
        let (input, Found { kind, span, .. }) = (scene.input, &unexpected.found);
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
        if let Some((bracket, opener)) = history.innermost_bracket(&scene.recent) {
            let closes = |token: u16| self.words[usize::from(token)].shape == TokenShape::Close(bracket);
            let is_closer =
                matches!(self.words[usize::from(*kind)].shape, TokenShape::Close(_)) && !closes(*kind);
            let has_left =
                is_on_later_line && indentation(input, span.start) <= indentation(input, opener.start);
            let is_due =
                (is_closer || has_left || span.start == span.end) && unexpected.expected().any(closes);
            if is_due || *kind == END && (0..self.words.len() as u16).any(closes) {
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
            let texts = || unexpected.expected().map(|token| self.words[usize::from(token)].text);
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
}

/// The indentation of the line that `offset` is on, in bytes. `None` on a very long line.
fn indentation(input: &str, offset: usize) -> Option<usize> {
    let before = &input.as_bytes()[offset.saturating_sub(LONGEST_LINE)..offset];
    let start = before.iter().rposition(|byte| matches!(byte, b'\r' | b'\n')).map(|at| at + 1);
    let line = &before[start.or((offset <= LONGEST_LINE).then_some(0))?..];
    Some(line.iter().take_while(|byte| byte.is_ascii_whitespace()).count())
}
