//! Places, edits and findings in the protocol's terms.

use super::Documents;
use crate::tools::editor::grammar::{Edit, File, Finding, Kind, Offer, Place};
use crate::tools::server::capabilities::Capabilities;
use crate::tools::server::positions::Positions;
use gen_lsp_types::{
    Code, CompletionItem, CompletionItemKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, Message, Range, TextEdit, Uri,
};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub struct Converter<'a> {
    documents: &'a Documents,
    /// By the address of the file, since two states of one file have different lines.
    known: HashMap<*const File, (Uri, Positions<'a>)>,
}

impl<'a> Converter<'a> {
    pub fn new(documents: &'a Documents) -> Self {
        Self { documents, known: HashMap::new() }
    }

    pub fn location(&mut self, Place { file, range }: &'a Place) -> Location {
        let read = || (self.documents.uri_of(file).into(), Positions::new(&file.text));
        let (uri, positions) = self.known.entry(Arc::as_ptr(file)).or_insert_with(read);
        Location { uri: uri.clone(), range: positions.range(range) }
    }

    pub fn edit(&mut self, edits: &'a [Edit], client: &Capabilities) -> Value {
        let mut changes: BTreeMap<String, Vec<TextEdit>> = BTreeMap::new();
        for Edit { place, text } in edits {
            let Location { uri, range } = self.location(place);
            let new_text = text.replace('\n', place.file.line_end);
            changes.entry(uri.to_string()).or_default().push(TextEdit { range, new_text });
        }
        self.documents.edit(&changes, client)
    }

    pub fn diagnostic(&mut self, finding: &'a Finding) -> Diagnostic {
        let related = finding.related.iter().map(|(place, message)| DiagnosticRelatedInformation {
            location: self.location(place),
            message: message.clone(),
        });
        let is_error = finding.problem.code.is_error();
        Diagnostic {
            related_information: Some(related.collect()),
            range: self.location(&finding.place).range,
            severity: Some(if is_error { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning }),
            code: Some(Code::String(finding.problem.code.as_str().to_owned())),
            source: Some("llgen".to_owned()),
            message: Message::String(finding.message()),
            ..Diagnostic::default()
        }
    }
}

pub fn completion(offer: Offer, replaced: Option<Range>, client: &Capabilities) -> CompletionItem {
    let kind = match offer.kind {
        None => CompletionItemKind::Keyword,
        Some(Kind::Rule) => CompletionItemKind::Function,
        Some(Kind::Token | Kind::Skip) => CompletionItemKind::Constant,
        Some(Kind::Pattern) => CompletionItemKind::Variable,
        Some(Kind::Mode | Kind::Namespace) => CompletionItemKind::Module,
        Some(Kind::Parameter) => CompletionItemKind::TypeParameter,
    };
    CompletionItem {
        text_edit: replaced.map(|range| TextEdit { range, new_text: offer.name.clone() }.into()),
        label: offer.name,
        kind: Some(kind).filter(|kind| client.has_completion_kind(kind)),
        detail: Some(offer.detail).filter(|detail| !detail.is_empty()),
        ..CompletionItem::default()
    }
}
