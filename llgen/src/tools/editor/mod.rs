//! Editor features, as plain functions of text and offset.

pub mod language;
