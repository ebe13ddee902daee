//! The server for the language that a grammar describes.

mod build;
mod supervisor;

use super::capabilities::Capabilities;
use super::client::{Client, Request};
use super::documents::Documents;
use super::{POLL_INTERVAL, Service, background};
use llgen_language::__private::{LanguageServer, Question};
use serde_json::Value;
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
    fn about(&self) -> Value {
        super::about()
    }

    fn capabilities(&self, client: &Capabilities) -> Value {
        LanguageServer::capabilities(client)
    }

    fn documents_changed(&self, documents: &Documents) {
        let _ = self.events.send(Event::Documents(documents.clone()));
    }

    fn request(&self, request: Request, documents: &Documents) {
        match Question::new(request, documents) {
            Ok(question) => _ = self.events.send(Event::Question(question)),
            Err((id, refusal)) => self.client.reply(&id, Err(refusal)),
        }
    }
}
