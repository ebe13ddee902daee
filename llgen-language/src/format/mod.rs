//! The formatter. It changes only the white space between tokens and comments.
//!
//! `text` turns the tree into flat lists of words and branches, and `signs` and `lists` find the roles of the words.
//! `spacing` and `indentation` then decide each gap as `print` reaches it. Those decisions are guesses, so `guard` parses
//! the result. Where that differs, it pins the gap to blame, and the text is printed again.

mod guard;
mod indentation;
mod lists;
mod print;
mod signs;
mod spacing;
mod text;

use crate::language::{Language, Parsed};
use guard::Pins;
use llgen_runtime::__private::tools::locate;
use llgen_runtime::{Error, Span};
use text::Text;

const BYTE_ORDER_MARK: &str = "\u{feff}";
/// Pinning gives up after this many attempts, or sooner once they have parsed this many bytes.
const MOST_ATTEMPTS: usize = 300;
const FEWEST_ATTEMPTS: usize = 10;
const BUDGET: usize = 50 << 20;
/// A break that one pass adds can change what the next decides.
const MOST_PASSES: usize = 5;

/// Lays out a text of the generated `language()`. The result has the same tokens, comments and tree, and formatting it
/// again changes nothing.
///
/// # Errors
///
/// The first syntax error, or the place at which no layout could be found that keeps the meaning.
pub fn format(language: llgen_runtime::Language, text: &str) -> Result<String, Error> {
    Language::from(language).format(text)
}

impl Language {
    pub fn format(&self, text: &str) -> Result<String, Error> {
        self.read(text).format()
    }
}

impl Parsed {
    pub fn format(&self) -> Result<String, Error> {
        let refusal = |span: Span, reason: &str| {
            let mut errors = [Error::at(span, format!("cannot format this text: {reason}"))];
            locate(&mut errors, &self.text);
            errors[0].clone()
        };
        if let Some(error) = self.errors.first() {
            return Err(error.clone());
        } else if self.is_guessed {
            return Err(refusal(
                Span::default(),
                "it needs the grammar's Rust code, which only a compiled tool can run",
            ));
        }
        let original = Text::new(self);
        let mut latest = None;
        for _ in 0..MOST_PASSES {
            let text = latest.as_ref().unwrap_or(&original);
            match pass(&self.language, text) {
                Ok(None) => return Ok(text.source.to_string()),
                Ok(changed) => latest = changed,
                Err(word) => {
                    return Err(refusal(
                        original.words[word].span,
                        "a change to the layout here changes its meaning",
                    ));
                }
            }
        }
        Err(refusal(Span::default(), "its layout does not settle"))
    }
}

/// The text laid out, or `None` if it is so already. It fails with the number of a word.
fn pass(language: &Language, text: &Text) -> Result<Option<Text>, usize> {
    let mut pins = Pins::default();
    let mut attempts = 0..(BUDGET / (text.source.len() + 1)).clamp(FEWEST_ATTEMPTS, MOST_ATTEMPTS);
    let mut printed = print::print(text, &language.description, &pins);
    while *text.source != printed.text {
        let parsed = language.read(printed.text.as_str());
        let result = Text::new(&parsed);
        let Some(word) = guard::difference(text, &result, &parsed, &printed) else { return Ok(Some(result)) };
        if attempts.next().is_none() || !pins.blame(text, &printed, word) {
            return Err(word);
        }
        printed = print::print(text, &language.description, &pins);
    }
    Ok(None)
}
