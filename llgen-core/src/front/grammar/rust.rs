//! Rust code inside a grammar, as text.

use crate::support::piece::{Piece, piece};
use crate::support::source::Span;

/// The compiler's tokens cannot leave their thread, so `llgen` keeps those of a macro aside, by `span`.
#[derive(Clone, Debug)]
pub struct Rust {
    pub span: Span,
    /// Its tokens, printed.
    pub spelling: String,
    /// From a file: the code with its comments, and with white space made regular.
    pub text: Option<String>,
    /// Whether the function of an action with this code returns a `Result`.
    pub can_fail: bool,
}

impl Rust {
    /// Stands for code that the user did not write.
    pub fn empty(span: Span) -> Self {
        Self { span, spelling: String::new(), text: Some(String::new()), can_fail: false }
    }

    /// The code as it is shown to the user.
    pub fn shown(&self) -> &str {
        self.text.as_ref().unwrap_or(&self.spelling)
    }

    pub fn mentions(&self, word: &str) -> bool {
        mentions(&self.spelling, word)
    }
}

/// Whether the code may use the name `word`, directly or in a format string.
pub fn mentions(mut code: &str, word: &str) -> bool {
    if !code.contains(word) {
        return false;
    }
    while !code.is_empty() {
        let (piece, len) = piece(code);
        let (written, rest) = code.split_at(len);
        let is_mention = match piece {
            Piece::Word => written.trim_start_matches("r#") == word,
            Piece::Lifetime => &written[1..] == word,
            Piece::Literal => written.contains(&format!("{{{word}")),
            _ => false,
        };
        if is_mention {
            return true;
        }
        code = rest;
    }
    false
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_mentioned_as_a_word_or_in_a_format_string() {
        for code in ["span . start", "r#span", "& 'span str", r#"format ! ("{span:?}")"#] {
            assert!(super::mentions(code, "span"), "{code}");
        }
        for code in ["spans", "a_span", r#""a span""#] {
            assert!(!super::mentions(code, "span"), "{code}");
        }
    }
}
