//! The answer to each request about a `.ll` file.

use super::Documents;
use super::convert::{self, Converter};
use crate::tools::editor::grammar::{
    self as editor, Checked, File, Files, Finding, Place, Settling, Workspace,
};
use crate::tools::format::format;
use crate::tools::server::client::{Answer, Refusal, Request, answer};
use crate::tools::server::documents::Document;
use crate::tools::server::outline;
use crate::tools::server::positions::Positions;
use gen_lsp_types::{
    CodeActionParams, LspErrorCodes, ReferenceParams, RenameParams, TextDocumentPositionParams, TextEdit,
};
use serde_json::{Value, json};
use std::sync::Arc;

/// The kind of the code action that does what `llgen fix` does.
pub const FIX_ALL: &str = "source.fixAll";

struct Question<'a> {
    request: &'a Request,
    documents: &'a Documents,
    checked: &'a [Arc<Checked>],
    document: &'a Document,
    file: &'a File,
    positions: Positions<'a>,
}

pub fn to(request: &Request, documents: &Documents, checked: &[Arc<Checked>]) -> Answer {
    let method: fn(&Question<'_>, &mut Files) -> Answer = match request.method.as_str() {
        "textDocument/codeAction" => code_actions,
        "textDocument/completion" => completion,
        "textDocument/definition" => definition,
        "textDocument/documentSymbol" => symbols,
        "textDocument/formatting" => formatting,
        "textDocument/hover" => hover,
        "textDocument/prepareRename" => prepare_rename,
        "textDocument/references" => references,
        "textDocument/rename" => rename,
        _ => return Err(request.unknown()),
    };
    match request.method.as_str() {
        "textDocument/references" => documents.workspace.search(Workspace::QUICK),
        // To miss an importer would break it.
        "textDocument/rename" => documents.workspace.search(u64::MAX),
        _ => {}
    }
    let document = request.document(documents)?;
    let documents = &documents.seen_from(&document.uri);
    let files = &mut documents.files();
    let file = &files.get(&document.path);
    method(
        &Question { request, documents, checked, document, file, positions: Positions::new(&file.text) },
        files,
    )
}

impl Question<'_> {
    fn offset(&self) -> Result<usize, Refusal> {
        Ok(self.positions.offset(self.request.params::<TextDocumentPositionParams>()?.position))
    }

    fn locations(&self, places: &[Place]) -> Answer {
        let mut converter = Converter::new(self.documents);
        answer(places.iter().map(|place| converter.location(place)).collect::<Vec<_>>())
    }
}

fn code_actions(question: &Question<'_>, files: &mut Files) -> Answer {
    let asked = question.positions.offsets(question.request.params::<CodeActionParams>()?.range);
    let client = &question.request.capabilities;
    let only = question.request.params["context"]["only"].as_array();
    let is_wanted =
        |kinds: &[&str]| only.is_none_or(|only| only.iter().any(|kind| kinds.iter().any(|own| kind == own)));
    if !client.has_code_action_literals() {
        return Ok(json!([]));
    }
    let is_asked = |place: &Place| {
        place.file.identity == question.file.identity
            && place.range.start <= asked.end
            && asked.start <= place.range.end
    };
    // A remedy was tried on one text, and its edits would damage any other.
    let current = question.checked.iter().filter(|checked| checked.project.reload(files) == checked.project);
    let editable = current.filter(|checked| question.documents.check_editable(&checked.project).is_ok());
    let mut converter = Converter::new(question.documents);
    let mut actions = Vec::new();
    for checked in editable.filter(|checked| checked.project.contains(&question.file.identity)) {
        let is_here = |finding: &&Finding| {
            is_asked(&finding.place) || finding.related.iter().any(|(place, _)| is_asked(place))
        };
        for finding in checked.findings.iter().filter(is_here).filter(|_| is_wanted(&["", "quickfix"])) {
            for (title, edits) in &finding.fixes {
                let mut diagnostic = converter.diagnostic(finding);
                diagnostic.related_information.take_if(|_| !client.has_related_information());
                let edit = converter.edit(edits, client);
                actions.push(
                    json!({ "title": title, "kind": "quickfix", "diagnostics": [diagnostic], "edit": edit }),
                );
            }
        }
        // Editors ask wherever the cursor rests, and this takes several analyses.
        let mut fixable = checked.findings.iter().filter(|finding| finding.is_fixable());
        if is_wanted(&["", "source", FIX_ALL]) && fixable.any(|finding| only.is_some() || is_here(&finding)) {
            let edits = editor::fix(checked.project.clone(), Settling::Nothing).edits(&checked.project);
            let title = "apply all remedies that keep the language and its trees";
            if !edits.is_empty() {
                let edit = Converter::new(question.documents).edit(&edits, client);
                actions.push(json!({ "title": title, "kind": FIX_ALL, "edit": edit }));
            }
        }
    }
    Ok(actions.into())
}

fn completion(question: &Question<'_>, files: &mut Files) -> Answer {
    let (offers, replaced) = editor::complete(question.file, question.offset()?, files).unwrap_or_default();
    let range = question.document.is_exact().then(|| question.positions.range(&replaced));
    answer(
        offers
            .into_iter()
            .map(|offer| convert::completion(offer, range, &question.request.capabilities))
            .collect::<Vec<_>>(),
    )
}

fn definition(question: &Question<'_>, files: &mut Files) -> Answer {
    question.locations(&editor::definitions(question.file, question.offset()?, files))
}

fn symbols(question: &Question<'_>, _: &mut Files) -> Answer {
    Ok(outline::answer(&editor::outline(question.file), question.request, &question.positions))
}

/// A syntax error gives no refusal, which an editor that formats on each save would show. It has its diagnostic.
fn formatting(question: &Question<'_>, _: &mut Files) -> Answer {
    let text = &*question.document.text;
    let formatted = format(text);
    question.document.check_editable()?;
    let Ok(new_text) = formatted else { return Ok(Value::Null) };
    let edit = TextEdit { range: Positions::new(text).range(&(0..text.len())), new_text };
    answer(Vec::from_iter((edit.new_text != text).then_some(edit)))
}

fn hover(question: &Question<'_>, files: &mut Files) -> Answer {
    let (markup, kind) = question.request.capabilities.markup();
    let found = editor::hover(question.file, question.offset()?, files, question.checked, markup);
    answer(found.map(|(text, name)| {
        json!({ "contents": { "kind": kind, "value": text }, "range": question.positions.range(&name) })
    }))
}

fn prepare_rename(question: &Question<'_>, files: &mut Files) -> Answer {
    let name = editor::renamable(question.file, question.offset()?, files).map_err(refused)?;
    answer(question.positions.range(&name))
}

fn references(question: &Question<'_>, files: &mut Files) -> Answer {
    let with_definitions = question.request.params::<ReferenceParams>()?.context.include_declaration;
    question.locations(&editor::references(question.file, question.offset()?, with_definitions, files))
}

fn rename(question: &Question<'_>, files: &mut Files) -> Answer {
    let name = question.request.params::<RenameParams>()?.new_name;
    let renamed = editor::rename(question.file, question.offset()?, &name, files);
    question.document.check_editable()?;
    let (edits, projects) = renamed.map_err(refused)?;
    for project in &projects {
        question.documents.check_editable(project)?;
    }
    Ok(Converter::new(question.documents).edit(&edits, &question.request.capabilities))
}

fn refused(reason: String) -> Refusal {
    Refusal::new(LspErrorCodes::RequestFailed, reason)
}
