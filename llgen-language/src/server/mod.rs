//! The server for the user's language, whether its parser is compiled or interpreted.
//!
//! The `worker` thread has the workspace, which `mirror` keeps in step with the editor and the disk. Keywords are
//! completed on a thread of their own.

mod answers;
mod completion;
mod mirror;
mod navigation;
mod publisher;
mod worker;
mod writing;

use crate::language::Language;
use crate::protocol::background;
use crate::protocol::capabilities::Capabilities;
use crate::protocol::client::{Client, Refusal, Request};
use crate::protocol::documents::{Document, Documents};
use crate::tool::Settings;
use answers::Topic;
use llgen_runtime::__private::tools::TOKEN_TYPES;
use serde_json::{Value, json};
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

pub struct LanguageServer {
    jobs: Sender<worker::Job>,
    completions: Sender<completion::Job>,
}

pub struct Question {
    pub request: Request,
    topic: Topic,
    /// `None` for a question about the whole workspace.
    pub document: Option<Arc<Document>>,
    /// As they were when it was asked.
    pub documents: Documents,
}

impl Question {
    pub fn new(request: Request, documents: &Documents) -> Result<Self, (Value, Refusal)> {
        let about = answers::topic(&request).and_then(|topic| match topic {
            Topic::Workspace(_) => Ok((topic, None)),
            _ => Ok((topic, Some(request.document(documents)?.clone()))),
        });
        match about {
            Ok((topic, document)) => Ok(Self { request, topic, document, documents: documents.clone() }),
            Err(refusal) => Err((request.id, refusal)),
        }
    }
}

impl LanguageServer {
    /// A server with nothing of the user's own.
    pub fn start(name: &str, client: &Arc<Client>) -> io::Result<Self> {
        Self::with_settings(Settings::new(name), client)
    }

    pub(crate) fn with_settings(settings: Settings, client: &Arc<Client>) -> io::Result<Self> {
        let (jobs, incoming) = mpsc::channel();
        let has_own_completions = !settings.completions.is_empty();
        let own_client = client.clone();
        background::spawn(move || worker::serve(&incoming, &own_client, &settings))?;
        let (completions, incoming) = mpsc::channel();
        let (own_client, worker) = (client.clone(), jobs.clone());
        background::spawn(move || completion::serve(&incoming, &own_client, &worker, has_own_completions))?;
        Ok(Self { jobs, completions })
    }

    /// They are announced before the grammar is known, so they are the same for every language.
    pub fn capabilities(client: &Capabilities) -> Value {
        json!({
            "codeActionProvider": if client.has_code_action_literals() { json!({ "codeActionKinds": ["quickfix"] }) } else { json!(false) },
            "completionProvider": { "triggerCharacters": ["."] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": client.rename_provider(),
            "selectionRangeProvider": true,
            "semanticTokensProvider": { "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
            "workspaceSymbolProvider": true,
        })
    }

    /// All of `documents` are in the language.
    pub fn update(&self, language: &Language, documents: &Documents) {
        let _ = self.jobs.send(worker::Job::Update(language.clone(), documents.clone()));
        let _ = self.completions.send(completion::Job::Update(language.clone(), documents.clone()));
    }

    pub fn ask(&self, language: &Language, question: Question) {
        let question = Box::new(question);
        match question.topic {
            Topic::Completion => {
                _ = self.completions.send(completion::Job::Answer(language.clone(), question))
            }
            _ => _ = self.jobs.send(worker::Job::Answer(language.clone(), question, None)),
        }
    }
}
