//! Tells the braces around the items of a `mode` or an `extern` block from those around Rust code.

use super::token::{Kind, Token};

/// Follows the tokens as they are scanned, and knows how far into the current item they are.
#[derive(Default)]
pub struct Braces {
    /// How many tokens have been looked at.
    read: usize,
    item: Item,
}

#[derive(Default)]
struct Item {
    /// The position of the first word, after any attributes.
    start: Option<usize>,
    /// How many `(` and `[` are open.
    brackets: usize,
    /// How many `<` are open outside those.
    angles: usize,
    has_body: bool,
}

impl Braces {
    /// Whether a `{` after `tokens` opens a list of items. Each call has to extend the tokens of the one before.
    pub fn opens_items(&mut self, tokens: &[Token]) -> bool {
        for (at, token) in tokens.iter().enumerate().skip(self.read) {
            self.item.advance(at, token.kind);
        }
        self.read = tokens.len();
        let Item { start: Some(start), brackets: 0, angles: 0, has_body: false } = self.item else {
            return false;
        };
        let [first, second, ..] = &tokens[start..] else { return false };
        let is_rule_with_type = second.kind == Kind::Punct(':');
        let is_macro_call = tokens.last().is_some_and(|last| last.kind == Kind::Punct('!'));
        matches!(first.kind, Kind::Keyword("mode" | "extern")) && !is_rule_with_type && !is_macro_call
    }
}

impl Item {
    fn advance(&mut self, at: usize, kind: Kind) {
        match kind {
            Kind::Punct('(' | '[') => self.brackets += 1,
            Kind::Punct(')' | ']') => self.brackets = self.brackets.saturating_sub(1),
            _ if self.brackets > 0 => {}
            Kind::Punct(';' | '{' | '}') => *self = Self::default(),
            Kind::Punct('<') => self.angles += 1,
            Kind::Punct('>') => self.angles = self.angles.saturating_sub(1),
            Kind::Punct('=') if self.angles == 0 => self.has_body = true,
            Kind::Punct('#' | '!') | Kind::Doc => {}
            _ => _ = self.start.get_or_insert(at),
        }
    }
}
