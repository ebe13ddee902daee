//! The server for the language that a grammar describes.

mod answers;
mod build;
mod completion;
mod supervisor;
mod worker;

use super::capabilities::Capabilities;
use super::client::{Client, Request};
use super::documents::Documents;
use super::{POLL_INTERVAL, Service, background};
use crate::tools::editor::language::TOKEN_TYPES;
use serde_json::{Value, json};
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use supervisor::{Event, Supervisor};

pub struct LanguageService {
    client: Arc<Client>,
    events: Sender<Event>,
}

impl LanguageService {
    pub fn start(grammar: &Path, client: Arc<Client>) -> io::Result<Self> {
        let (events, incoming) = mpsc::channel();
        let mut supervisor = Supervisor::new(std::path::absolute(grammar)?, client.clone(), events.clone())?;
        background::spawn(move || {
            // Nothing may be sent to the client before it is ready, which the first documents or request show.
            let mut is_ready = false;
            loop {
                let first = incoming.recv_timeout(POLL_INTERVAL);
                for event in first.into_iter().chain(incoming.try_iter()) {
                    is_ready = true;
                    background::guarded(|| supervisor.handle(event));
                }
                background::guarded(|| is_ready.then(|| supervisor.follow_grammar()));
            }
        })?;
        Ok(Self { client, events })
    }
}

impl Service for LanguageService {
    fn capabilities(&self, _: &Capabilities) -> Value {
        json!({
            "completionProvider": {},
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": { "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": [] }, "full": true },
        })
    }

    fn documents_changed(&self, documents: &Documents) {
        let _ = self.events.send(Event::Documents(documents.clone()));
    }

    fn request(&self, request: Request, documents: &Documents) {
        match answers::topic(&request).and_then(|topic| Ok((topic, request.document(documents)?.clone()))) {
            Ok((topic, document)) => {
                _ = self.events.send(Event::Question(answers::Question { request, topic, document }));
            }
            Err(refusal) => self.client.reply(&request.id, Err(refusal)),
        }
    }
}
