//! The values in a derived tree that are no nodes.

use alloc::vec::Vec;
use core::fmt;

/// What a repetition or an option gives.
pub trait Items {
    type Item;

    fn items(&self) -> &[Self::Item];
}

impl Items for bool {
    type Item = ();

    fn items(&self) -> &[()] {
        if *self { &[()] } else { &[] }
    }
}

impl<T> Items for Option<T> {
    type Item = T;

    fn items(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T> Items for Vec<T> {
    type Item = T;

    fn items(&self) -> &[T] {
        self
    }
}

/// A `#[print]` function. `Form` only keeps the two signatures apart.
#[diagnostic::on_unimplemented(
    message = "a `#[print]` function is `fn(&T) -> String` or `fn(&T, &mut Formatter) -> fmt::Result`"
)]
pub trait WritesValue<T: ?Sized, Form> {
    fn write(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl<T: ?Sized, F: Fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result> WritesValue<T, ()> for F {
    fn write(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self(value, f)
    }
}

impl<T: ?Sized, Text: fmt::Display, F: Fn(&T) -> Text> WritesValue<T, (Text,)> for F {
    fn write(&self, value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self(value).fmt(f)
    }
}

pub(super) struct Shown<F>(pub(super) F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for Shown<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}
