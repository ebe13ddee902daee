//! The server for `.ll` files.

mod answers;
mod checker;
mod convert;
mod publisher;

use super::capabilities::Capabilities;
use super::client::{Client, Refusal, Request};
use super::documents::Documents;
use super::{Service, background};
use checker::Checker;
use gen_lsp_types::ErrorCodes;
use serde_json::{Value, json};
use std::io;
use std::sync::Arc;

pub struct GrammarService {
    client: Arc<Client>,
    checker: Checker,
}

impl GrammarService {
    pub fn start(client: Arc<Client>) -> io::Result<Self> {
        Ok(Self { checker: Checker::start(client.clone())?, client })
    }
}

impl Service for GrammarService {
    fn capabilities(&self, client: &Capabilities) -> Value {
        let quick_fixes = if client.has_code_action_literals() {
            json!({ "codeActionKinds": ["quickfix", answers::FIX_ALL] })
        } else {
            json!(false)
        };
        let rename =
            if client.has_prepare_rename() { json!({ "prepareProvider": true }) } else { json!(true) };
        json!({
            "codeActionProvider": quick_fixes,
            "completionProvider": { "triggerCharacters": ["[", "&"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": rename,
        })
    }

    fn documents_changed(&self, documents: &Documents) {
        self.checker.update(documents.clone());
    }

    /// Each request has its own thread, so that none waits for another.
    fn request(&self, request: Request, documents: &Documents) {
        let id = request.id.clone();
        let client = self.client.clone();
        let documents = documents.clone();
        let checked = self.checker.results();
        let work = move || client.work_on(&request.id, || answers::to(&request, &documents, &checked));
        if let Err(error) = background::spawn(work) {
            self.client.reply(&id, Err(Refusal::new(ErrorCodes::InternalError, error)));
        }
    }
}
