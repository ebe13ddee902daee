//! Editor features, as plain functions of text and offset.

pub mod grammar;
pub mod language;
