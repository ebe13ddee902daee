//! Imports a pasted text. That has no file name, so its headings tell which tool it is for.

use super::{Answer, GRAMMAR_FILE};
use crate::support::limits;
use crate::tools::import::{self, Request};
use regex_lite::Regex;
use serde_json::json;
use std::path::{Path, PathBuf};

const ANTLR_HEADING: &str = r"(?m)^[ \t]*(?:(?:lexer|parser)\s+)?grammar\s+(\w+)\s*;";
const LALRPOP_HEADING: &str = r"(?m)^[ \t]*grammar\s*[;(<]";
/// llgen has `grammar(...)` too, but no rule that starts with a brace.
const ONLY_LALRPOP: &str = r"(?m)^[ \t]*grammar\s*;|=\s*\{\s*$";

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the patterns are constants")
}

/// Whether a text that is no grammar of llgen is worth importing.
pub fn is_foreign(text: &str) -> bool {
    !antlr_files(text).is_empty()
        || regex(LALRPOP_HEADING).is_match(text) && regex(ONLY_LALRPOP).is_match(text)
}

pub fn import(text: &str) -> Answer {
    let mut files = antlr_files(text);
    if files.is_empty() && regex(LALRPOP_HEADING).is_match(text) {
        files.push(("pasted.lalrpop".into(), text.to_owned()));
    }
    if files.is_empty() {
        return Err("this has neither ANTLR's heading `grammar Name;` nor LALRPOP's `grammar;`".to_owned());
    }
    let read = |path: &Path| match files.iter().find(|(own, _)| own == path) {
        Some((_, content)) => Ok(content.clone().into_bytes()),
        None => Err("paste it too, below this grammar".to_owned()),
    };
    let paths: Vec<PathBuf> = files.iter().map(|(path, _)| path.clone()).collect();
    let imported =
        import::import(&Request { files: &paths, entries: &[], output: GRAMMAR_FILE.as_ref(), read: &read });
    let grammar = imported.grammar.ok_or_else(|| imported.diagnostics.to_string())?;
    Ok(json!({ "grammar": grammar.text, "notes": imported.diagnostics.iter().count() }))
}

/// A lexer and a parser can be pasted one below the other. Each keeps the numbers that its lines have in `text`.
fn antlr_files(text: &str) -> Vec<(PathBuf, String)> {
    let is_in_comment = |offset: usize| text[..offset].rfind("/*") > text[..offset].rfind("*/");
    let pattern = regex(ANTLR_HEADING);
    let headings =
        pattern.captures_iter(text).filter_map(|found| Some((found.get(0)?.start(), found.get(1)?.as_str())));
    let headings: Vec<(usize, &str)> =
        headings.take(limits::FILES).filter(|&(start, _)| !is_in_comment(start)).collect();
    let file = |(index, &(start, name)): (usize, &(usize, &str))| {
        let start = if index == 0 { 0 } else { start };
        let end = headings.get(index + 1).map_or(text.len(), |&(next, _)| next);
        let blank_lines = "\n".repeat(text[..start].matches('\n').count());
        (PathBuf::from(format!("{name}.g4")), blank_lines + &text[start..end])
    };
    headings.iter().enumerate().map(file).collect()
}
