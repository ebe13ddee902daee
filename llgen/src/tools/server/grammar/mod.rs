//! The server for `.ll` files.

mod answers;
mod checker;
mod convert;
mod documents;
mod publisher;

use super::capabilities::Capabilities;
use super::client::{Client, Refusal, Request};
use super::documents::Documents as Open;
use super::{Service, background};
use crate::tools::editor::grammar::Workspace;
use checker::Checker;
pub use documents::Documents;
use gen_lsp_types::ErrorCodes;
use serde_json::{Value, json};
use std::io;
use std::sync::{Arc, OnceLock};

pub struct GrammarService {
    client: Arc<Client>,
    checker: Checker,
    workspace: OnceLock<Arc<Workspace>>,
}

impl GrammarService {
    pub fn start(client: Arc<Client>) -> io::Result<Self> {
        Ok(Self { checker: Checker::start(client.clone())?, client, workspace: OnceLock::new() })
    }

    fn documents(&self, open: &Open) -> Documents {
        let workspace = self.workspace.get_or_init(|| Arc::new(Workspace::new(open.roots.to_vec())));
        Documents { open: open.clone(), workspace: workspace.clone() }
    }
}

impl Service for GrammarService {
    fn about(&self) -> Value {
        super::about()
    }

    fn capabilities(&self, client: &Capabilities) -> Value {
        let quick_fixes = if client.has_code_action_literals() {
            json!({ "codeActionKinds": ["quickfix", answers::FIX_ALL] })
        } else {
            json!(false)
        };
        json!({
            "codeActionProvider": quick_fixes,
            "completionProvider": { "triggerCharacters": ["[", "&"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": client.rename_provider(),
        })
    }

    fn documents_changed(&self, open: &Open) {
        self.checker.update(self.documents(open));
    }

    /// Each request has its own thread, so that none waits for another.
    fn request(&self, request: Request, open: &Open) {
        let id = request.id.clone();
        let client = self.client.clone();
        let documents = self.documents(open);
        let checked = self.checker.results();
        let work = move || client.work_on(&request.id, || answers::to(&request, &documents, &checked));
        if let Err(error) = background::spawn(work) {
            self.client.reply(&id, Err(Refusal::new(ErrorCodes::InternalError, error)));
        }
    }
}
