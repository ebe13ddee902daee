//! Sorts the client's messages, from `initialize` to `exit`.

use super::Service;
use super::client::{Client, Refusal, Request};
use super::documents::Documents;
use super::transport::{self, Message};
use gen_lsp_types::ErrorCodes;
use serde_json::{Value, json};
use std::io::BufRead;

const SYNC_METHODS: [&str; 3] = ["textDocument/didOpen", "textDocument/didChange", "textDocument/didClose"];

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Dispatcher<'a> {
    client: &'a Client,
    service: &'a dyn Service,
    phase: Phase,
    documents: Documents,
}

/// Runs until the client says `exit` or goes away, and tells whether it said `shutdown` first.
pub fn run(input: &mut impl BufRead, client: &Client, service: &dyn Service) -> bool {
    let mut dispatcher =
        Dispatcher { client, service, phase: Phase::Starting, documents: Documents::default() };
    while let Some(message) = transport::read(input) {
        match message {
            Ok(message) if message.content["method"] == "exit" => break,
            Ok(message) => dispatcher.message(message),
            Err(reason) => dispatcher.reject(&Value::Null, Refusal::new(ErrorCodes::ParseError, reason)),
        }
    }
    dispatcher.phase == Phase::ShutDown
}

impl Dispatcher<'_> {
    fn message(&mut self, Message { mut content, is_lossy, follows_lost }: Message) {
        if follows_lost {
            self.documents.lose_message(None);
        }
        let is_response = content.get("result").or(content.get("error")).is_some();
        let mut take = |key: &str| content.get_mut(key).map(Value::take);
        let params = take("params").unwrap_or_default();
        let is_valid = |id: &Value| id.is_number() || id.is_string();
        match (take("id"), take("method")) {
            (None, Some(Value::String(method))) => self.notification(&method, &params, is_lossy),
            (Some(id), Some(Value::String(method))) if is_valid(&id) && !SYNC_METHODS.contains(&&*method) => {
                self.request(Request { id, method, params, capabilities: self.client.capabilities() })
            }
            (Some(_), None) if is_response => {}
            (id, _) => self.reject(
                &id.filter(is_valid).unwrap_or_default(),
                Refusal::new(ErrorCodes::InvalidRequest, "this is no request, response or notification"),
            ),
        }
    }

    /// Answers a message that makes no sense. It may have been meant to change any document.
    fn reject(&mut self, id: &Value, refusal: Refusal) {
        self.documents.lose_message(None);
        self.client.expect_answer(id);
        self.client.reply(id, Err(refusal));
    }

    fn request(&mut self, request: Request) {
        self.client.expect_answer(&request.id);
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                self.documents.set_roots(&request.params);
                self.client.set_capabilities(request.params["capabilities"].clone());
                let mut capabilities = self.service.capabilities(&self.client.capabilities());
                // Each change brings the whole text, so the next one makes up for a message that was lost.
                capabilities["textDocumentSync"] = json!({ "openClose": true, "change": 1 });
                Ok(json!({ "capabilities": capabilities, "serverInfo": self.service.about() }))
            }
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCodes::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::Running, "initialize") => {
                Err(Refusal::new(ErrorCodes::InvalidRequest, "the server is running"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => return self.service.request(request, &self.documents),
            (Phase::ShutDown, _) => Err(Refusal::new(ErrorCodes::InvalidRequest, "the server is shut down")),
        };
        self.client.reply(&request.id, answer);
    }

    fn notification(&mut self, method: &str, params: &Value, is_lossy: bool) {
        let outcome = match method {
            "$/cancelRequest" => return self.client.cancel(&params["id"]),
            _ if self.phase != Phase::Running && SYNC_METHODS.contains(&method) => {
                return self.documents.lose_message(None);
            }
            _ if self.phase != Phase::Running => return,
            "initialized" => Ok(()),
            "textDocument/didOpen" => self.documents.open(params, is_lossy),
            "textDocument/didChange" => self.documents.change(params, is_lossy),
            "textDocument/didClose" => self.documents.close(params),
            _ => return,
        };
        match outcome {
            Ok(()) => self.service.documents_changed(&self.documents),
            Err(error) => {
                self.documents.lose_message(params["textDocument"]["uri"].as_str());
                self.client.log(&format!("`{method}` is malformed: {error}"));
            }
        }
    }
}
