//! The editor features for the grammar's own text.

use super::units::Units;
use super::{Answer, GRAMMAR_FILE};
use crate::support::source::Text;
use crate::tools::editor::grammar::{self as editor, Checked, File, Files, Markup, Offer};
use serde_json::{Value, json};
use std::sync::Arc;

fn open(grammar: &str) -> (Arc<File>, Files) {
    let mut files = Files::with_text(GRAMMAR_FILE.as_ref(), grammar);
    (files.get(GRAMMAR_FILE.as_ref()), files)
}

pub fn colours(grammar: &str) -> Value {
    let (file, _) = open(grammar);
    Units::new(&file.text).colours(editor::colours(&file))
}

pub fn complete(grammar: &str, offset: usize) -> Value {
    let (file, mut files) = open(grammar);
    let units = Units::new(&file.text);
    let (offers, replaced) = editor::complete(&file, units.byte(offset), &mut files).unwrap_or_default();
    let offer =
        |Offer { name, detail, .. }| json!({ "edit": units.edit(&replaced, &name), "detail": detail });
    offers.into_iter().map(offer).collect()
}

pub fn hover(grammar: &str, offset: usize, checked: &Arc<Checked>) -> Value {
    let (file, mut files) = open(grammar);
    let units = Units::new(&file.text);
    let checked = std::slice::from_ref(checked);
    let found = editor::hover(&file, units.byte(offset), &mut files, checked, Markup::Markdown);
    json!(found.map(|(text, name)| json!({ "markdown": text, "range": units.range(&name) })))
}

pub fn format(grammar: &str) -> Answer {
    crate::tools::format::format(grammar).map(Value::from).map_err(|problems| {
        let text = Text::unnamed(grammar);
        let first = &problems[0];
        let line = first.span().map_or(1, |span| text.line(span.start));
        format!("line {line}: {}", first.message)
    })
}
