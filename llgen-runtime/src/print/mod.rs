//! `Display` for derived trees.
//!
//! A node does not print its children. It lists its pieces, and a loop with its own stack expands the nodes among them, so
//! a tree of any depth is safe. `writer` puts the spaces between the tokens.

mod operators;
mod values;
mod writer;

pub use self::operators::{Around, Binding, Operator};
pub use self::values::{Items, WritesValue};
pub use self::writer::first_token_end;

use self::writer::Writer;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;

pub trait Print {
    fn pieces<'a>(&'a self, out: &mut Pieces<'a>, around: Around) -> fmt::Result;
}

impl<T: Print> Print for Box<T> {
    fn pieces<'a>(&'a self, out: &mut Pieces<'a>, around: Around) -> fmt::Result {
        T::pieces(self, out, around)
    }
}

/// What can stand before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Nothing, since its mode skips no space.
    Closed,
    /// A space, or nothing if the lexer still tells it from the token before.
    Optional,
    /// A space, since the lexer cannot be asked.
    Needed,
}

/// What is written without text of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Tight,
    Spaced,
    Newline,
    Indent,
    Dedent,
}

enum Piece<'a> {
    Token(Cow<'a, str>, Gap),
    Comment(&'a str),
    Spacing(Spacing),
    Node(&'a dyn Print, Around),
}

/// What is left to write, the next last. A node adds its own in order.
pub struct Pieces<'a>(Vec<Piece<'a>>);

impl<'a> Pieces<'a> {
    pub fn token(&mut self, text: &'a (impl AsRef<str> + ?Sized), gap: Gap) {
        self.0.push(Piece::Token(Cow::Borrowed(text.as_ref()), gap));
    }

    pub fn comment(&mut self, text: &'a impl AsRef<str>) {
        self.0.push(Piece::Comment(text.as_ref()));
    }

    pub fn spacing(&mut self, spacing: Spacing) {
        self.0.push(Piece::Spacing(spacing));
    }

    pub fn node(&mut self, node: &'a dyn Print, around: Around) {
        self.0.push(Piece::Node(node, around));
    }

    pub fn displayed(&mut self, value: &dyn fmt::Display, gap: Gap) -> fmt::Result {
        let mut text = String::new();
        fmt::write(&mut text, format_args!("{value}"))?;
        self.0.push(Piece::Token(Cow::Owned(text), gap));
        Ok(())
    }

    /// For a `#[print]` function.
    pub fn written<T: ?Sized, Form>(
        &mut self,
        function: impl WritesValue<T, Form>,
        value: &impl Borrow<T>,
        gap: Gap,
    ) -> fmt::Result {
        self.displayed(&values::Shown(|f: &mut fmt::Formatter<'_>| function.write(value.borrow(), f)), gap)
    }
}

/// `first_token_end` runs the grammar's lexer.
pub fn print(
    root: &dyn Print,
    f: &mut fmt::Formatter<'_>,
    first_token_end: fn(&str) -> usize,
) -> fmt::Result {
    let mut writer = Writer::new(first_token_end);
    let mut pending = Pieces(vec![Piece::Node(root, Around::NOTHING)]);
    while let Some(piece) = pending.0.pop() {
        match piece {
            Piece::Token(text, gap) => writer.token(&text, gap),
            Piece::Comment(text) => writer.comment(text),
            Piece::Spacing(spacing) => writer.spacing(spacing),
            Piece::Node(node, around) => {
                let start = pending.0.len();
                node.pieces(&mut pending, around)?;
                pending.0[start..].reverse();
            }
        }
    }
    f.pad(&writer.text)
}
