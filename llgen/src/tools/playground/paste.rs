//! Imports a pasted text. That has no file name, so its headings tell which tool it is for.

use super::{Answer, GRAMMAR_FILE};
use crate::front::syntax::{antlr_heading, is_lalrpop_heading};
use crate::support::limits;
use crate::tools::import::{self, Request};
use serde_json::json;
use std::path::{Path, PathBuf};

/// Whether a text that is no grammar of llgen is worth importing.
pub fn is_foreign(text: &str) -> bool {
    // llgen has `grammar(...)` too, but no rule that starts with a brace.
    let is_only_lalrpop = |line: &str| line.trim() == "grammar;" || line.trim_end().ends_with("= {");
    !antlr_files(text).is_empty() || text.lines().any(is_lalrpop_heading) && text.lines().any(is_only_lalrpop)
}

pub fn import(text: &str) -> Answer {
    let mut files = antlr_files(text);
    if files.is_empty() && text.lines().any(is_lalrpop_heading) {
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
    let mut files: Vec<(PathBuf, String)> = Vec::new();
    let mut header = String::new();
    let mut is_in_comment = false;
    for (number, line) in text.split_inclusive('\n').enumerate() {
        if let Some(name) = antlr_heading(line).filter(|_| !is_in_comment && files.len() < limits::FILES) {
            let before = if files.is_empty() { std::mem::take(&mut header) } else { "\n".repeat(number) };
            files.push((format!("{name}.g4").into(), before));
        }
        files.last_mut().map_or(&mut header, |(_, content)| content).push_str(line);
        is_in_comment = (is_in_comment || line.trim_start().starts_with("/*")) && !line.contains("*/");
    }
    files
}
