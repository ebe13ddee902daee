//! `check`: reports the errors of files and of all that they import.

use super::Tool;
use super::command::{Arguments, REJECTED, SUCCESS, print, say, unreadable};
use crate::document::Document;
use crate::names::Finding;
use llgen_runtime::{LineIndex, Span};
use serde_json::{Value, json};
use std::cell::LazyCell;

pub fn run(tool: &Tool, arguments: &Arguments) -> Result<u8, String> {
    let mut workspace = tool.workspace();
    let mut status = SUCCESS;
    for path in arguments.files(&tool.settings.extensions)? {
        if let Err(error) = workspace.load(&path) {
            status = status.max(unreadable(&path.to_string_lossy(), &error));
        }
    }
    let mut entries = Vec::new();
    let mut errors = 0;
    let mut warnings = 0;
    for document in workspace.documents() {
        let findings = tool.settings.findings(document);
        warnings += findings.iter().filter(|finding| finding.error.is_warning()).count();
        errors += findings.iter().filter(|finding| !finding.error.is_warning()).count();
        if arguments.is_json {
            entries.extend(as_json(document, &findings));
            continue;
        }
        for error in document.located(findings) {
            say(&format!("{}\n", error.render(document.text(), &document.path().to_string_lossy())));
        }
    }
    status = status.max(if errors > 0 { REJECTED } else { SUCCESS });
    if arguments.is_json {
        print(&json!({ "accepted": status == SUCCESS, "diagnostics": entries }).to_string())?;
    } else if errors + warnings > 0 {
        let counts = [(errors, "error"), (warnings, "warning")].into_iter().filter(|&(count, _)| count > 0);
        let counts =
            counts.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        say(&counts.collect::<Vec<_>>().join(" and "));
    }
    Ok(status)
}

fn as_json(document: Document<'_>, findings: &[Finding<'_>]) -> Vec<Value> {
    let lines = LazyCell::new(|| LineIndex::new(document.text()));
    let entry = |Finding { error, elsewhere, .. }: &Finding<'_>| {
        let own = error.labels().map(|(span, text)| place(document.file, &lines, span, text));
        let other = elsewhere.map(|(site, text)| {
            place(site.file, &LineIndex::new(&site.file.text), site.name().span, &format!("{text} here"))
        });
        let mut entry = place(document.file, &lines, error.span(), error.message());
        entry["severity"] = if error.is_warning() { "warning" } else { "error" }.into();
        entry["labels"] = own.chain(other).collect();
        entry["help"] = error.help().into();
        entry
    };
    findings.iter().map(entry).collect()
}

fn place(file: &crate::workspace::File, lines: &LineIndex<'_>, span: Span, message: &str) -> Value {
    let (line, column) = lines.line_column(span.start);
    json!({ "message": message, "file": file.path.to_string_lossy(), "line": line, "column": column, "start": span.start, "end": span.end })
}
