//! Checks the files that a change may have affected, one at a time, and sends the diagnostics that differ.

use super::mirror::Mirror;
use crate::document::Document as Checked;
use crate::names::Finding;
use crate::protocol::client::Client;
use crate::protocol::documents::Document;
use crate::protocol::positions::Positions;
use crate::tool::Settings;
use crate::workspace::{File, FileId};
use gen_lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Message};
use std::collections::{HashMap, HashSet, VecDeque};
use std::path::PathBuf;
use std::sync::{Arc, Weak};

#[derive(Default)]
pub struct Publisher {
    unchecked: VecDeque<FileId>,
    /// What the client shows for each file that is open or has a problem, by its identity.
    shown: HashMap<PathBuf, Shown>,
    /// Some file may have left the workspace.
    needs_sweep: bool,
}

struct Shown {
    uri: String,
    /// The version that it is about, unless the file is closed or the grammar has changed.
    document: Weak<Document>,
    diagnostics: Vec<Diagnostic>,
}

impl Publisher {
    pub fn has_work(&self) -> bool {
        self.needs_sweep || !self.unchecked.is_empty()
    }

    /// For another workspace.
    pub fn start_again(&mut self) {
        self.unchecked.clear();
        self.needs_sweep = true;
        self.shown.values_mut().for_each(|shown| shown.document = Weak::new());
    }

    /// Open files go first.
    pub fn note_changes(&mut self, mirror: &mut Mirror) {
        let affected = mirror.workspace.take_changes();
        if affected.is_empty() {
            return;
        }
        let mut queued = HashSet::new();
        let all = affected.into_iter().chain(self.unchecked.drain(..)).filter(|&id| queued.insert(id));
        let (open, closed): (Vec<FileId>, Vec<FileId>) = all.partition(|id| mirror.open.contains_key(id));
        self.unchecked = open.into_iter().chain(closed).collect();
        self.needs_sweep = true;
    }

    pub fn check_next(&mut self, mirror: &Mirror, client: &Client, settings: &Settings) {
        if std::mem::take(&mut self.needs_sweep) {
            let gone = self.shown.extract_if(|identity, _| mirror.workspace.id(identity).is_none());
            gone.for_each(|(_, shown)| client.publish(&shown.uri, None, &[]));
        }
        let Some(file) = self.unchecked.pop_front().and_then(|id| mirror.workspace.get(id)) else { return };
        let document = mirror.open.get(&file.id);
        // A closed file's errors matter only if they can be caused elsewhere.
        let is_checked =
            document.is_some() || mirror.workspace.description().crosses_files() && file.failure.is_none();
        let findings =
            if is_checked { settings.findings(Checked::new(&mirror.workspace, file.id)) } else { Vec::new() };
        if document.is_some_and(|document| document.is_superseded()) {
            return;
        }
        let earlier = self.shown.remove(&file.identity);
        if document.is_none() && findings.is_empty() {
            return earlier.into_iter().for_each(|earlier| client.publish(&earlier.uri, None, &[]));
        }
        let diagnostics = diagnostics(&findings, file, mirror, &settings.name);
        let due = Shown {
            uri: mirror.uri(file),
            document: document.map_or_else(Weak::new, Arc::downgrade),
            diagnostics,
        };
        // A file that is opened or closed may change the spelling of its URI.
        if let Some(earlier) = earlier.as_ref().filter(|earlier| earlier.uri != due.uri) {
            client.publish(&earlier.uri, None, &[]);
        }
        if earlier.is_none_or(|old| {
            old.uri != due.uri || !old.document.ptr_eq(&due.document) || old.diagnostics != due.diagnostics
        }) {
            client.publish(&due.uri, document.map(|document| document.version), &due.diagnostics);
        }
        self.shown.insert(file.identity.clone(), due);
    }
}

pub fn diagnostics(findings: &[Finding<'_>], file: &File, mirror: &Mirror, source: &str) -> Vec<Diagnostic> {
    let mut all_positions: HashMap<FileId, Positions<'_>> = HashMap::new();
    let mut location = |id: FileId, span: llgen_runtime::Span| {
        let file = mirror.workspace.file(id);
        let positions = all_positions.entry(id).or_insert_with(|| Positions::new(&file.text));
        Location { uri: mirror.uri(file).into(), range: positions.range(&span.range()) }
    };
    let diagnostic = |Finding { error, elsewhere, .. }: &Finding<'_>| {
        let own = error.labels().map(|(span, label)| (file.id, span, label.to_owned()));
        let labels =
            own.chain(elsewhere.map(|(site, text)| (site.file.id, site.name().span, format!("{text} here"))));
        let related = labels.map(|(id, span, message)| DiagnosticRelatedInformation {
            location: location(id, span),
            message,
        });
        let help = error.help().map_or(String::new(), |help| format!("\nhelp: {help}"));
        Diagnostic {
            related_information: Some(related.collect()),
            range: location(file.id, error.span()).range,
            severity: Some(if error.is_warning() {
                DiagnosticSeverity::Warning
            } else {
                DiagnosticSeverity::Error
            }),
            source: Some(source.to_owned()),
            message: Message::String(format!("{}{help}", error.message())),
            ..Diagnostic::default()
        }
    };
    findings.iter().map(diagnostic).collect()
}
