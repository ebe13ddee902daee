//! Positions in a text, worked out without the server's code.

use serde_json::{Value, json};

/// The position of the `¦` in `context`, which without that mark is a part of `text`.
pub fn position(text: &str, context: &str) -> Value {
    let start = text.find(&context.replace('¦', "")).expect("the context is in the text");
    let before = &text[..start + context.find('¦').expect("the context has a mark")];
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<u16> = text[start..].encode_utf16().take(column).collect();
    start + String::from_utf16(&units).unwrap().len()
}

pub fn slice<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

pub fn edited(text: &str, edits: &Value) -> String {
    let range = |edit: &Value| offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
    let mut edits = Vec::from_iter(items(edits));
    let mut result = text.to_owned();
    edits.sort_by_key(|edit| range(edit).start);
    for edit in edits.into_iter().rev() {
        result.replace_range(range(edit), edit["newText"].as_str().unwrap());
    }
    result
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("{list} is no list"))
}

/// The string under `key` in each item of a list.
pub fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    items(list).iter().map(|item| item[key].as_str().unwrap()).collect()
}
