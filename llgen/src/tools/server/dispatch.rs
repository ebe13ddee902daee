//! Sorts the client's messages, from `initialize` to `exit`.

use super::client::{Client, Refusal, Request};
use super::documents::Documents;
use super::{Service, transport};
use gen_lsp_types::ErrorCodes;
use serde_json::{Value, json};
use std::io::BufRead;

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
            Ok(message) if message["method"] == "exit" => break,
            Ok(message) => dispatcher.message(message),
            Err(reason) => client.refuse(&Value::Null, Refusal::new(ErrorCodes::ParseError, reason)),
        }
    }
    dispatcher.phase == Phase::ShutDown
}

impl Dispatcher<'_> {
    fn message(&mut self, mut message: Value) {
        let is_response = message.get("result").or(message.get("error")).is_some();
        let mut take = |key: &str| message.get_mut(key).map(Value::take);
        let (id, method, params) = (take("id"), take("method"), take("params").unwrap_or_default());
        let is_valid = |id: &Value| id.is_number() || id.is_string();
        match (id, method) {
            (None, Some(Value::String(method))) => self.notification(&method, params),
            (Some(id), Some(Value::String(method))) if is_valid(&id) => {
                self.request(Request { id, method, params })
            }
            (Some(_), None) if is_response => {}
            (id, _) => self.client.refuse(
                &id.filter(is_valid).unwrap_or_default(),
                Refusal::new(ErrorCodes::InvalidRequest, "this is no request, response or notification"),
            ),
        }
    }

    fn request(&mut self, request: Request) {
        self.client.expect_answer(&request.id);
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.documents) = (Phase::Running, Documents::new(&request.params));
                let mut capabilities = self.service.initialize(&request.params["capabilities"]);
                // Each change brings the whole text, so a message that was lost does no lasting harm.
                capabilities["textDocumentSync"] = json!({ "openClose": true, "change": 1 });
                let about = json!({ "name": "llgen", "version": env!("CARGO_PKG_VERSION") });
                Ok(json!({ "capabilities": capabilities, "serverInfo": about }))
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

    fn notification(&mut self, method: &str, params: Value) {
        let outcome = match method {
            "$/cancelRequest" => return self.client.cancel(&params["id"]),
            _ if self.phase != Phase::Running => return,
            "initialized" => Ok(()),
            "textDocument/didOpen" => serde_json::from_value(params).map(|each| self.documents.open(each)),
            "textDocument/didChange" => {
                serde_json::from_value(params).map(|each| self.documents.change(each))
            }
            "textDocument/didClose" => serde_json::from_value(params).map(|each| self.documents.close(each)),
            _ => return,
        };
        match outcome {
            Ok(()) => self.service.documents_changed(&self.documents),
            Err(error) => self.client.log(&format!("`{method}` is malformed: {error}")),
        }
    }
}
