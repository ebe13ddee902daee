//! What the server sends. Each request gets exactly one answer, from whichever thread is first.

use super::background;
use super::capabilities::Capabilities;
use super::documents::{Document, Documents};
use super::transport::Output;
use gen_lsp_types::{Diagnostic, ErrorCodes, LspErrorCodes, MessageType};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

pub struct Request {
    pub id: Value,
    pub method: String,
    pub params: Value,
    pub capabilities: Arc<Capabilities>,
}

pub type Answer = Result<Value, Refusal>;

pub struct Refusal {
    code: i32,
    message: String,
}

pub struct Client {
    output: Output,
    capabilities: OnceLock<Arc<Capabilities>>,
    /// The ids of the requests that have no answer yet.
    unanswered: Mutex<HashSet<Value>>,
    requests_sent: AtomicU64,
}

impl Request {
    pub fn params<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        T::deserialize(&self.params).map_err(|error| Refusal::new(ErrorCodes::InvalidParams, error))
    }

    /// The open document that it is about.
    pub fn document<'a>(&self, documents: &'a Documents) -> Result<&'a Arc<Document>, Refusal> {
        let document = self.params["textDocument"]["uri"].as_str().and_then(|uri| documents.get(uri));
        document.ok_or_else(|| Refusal::new(ErrorCodes::InvalidParams, "the request names no open document"))
    }

    pub fn unknown(&self) -> Refusal {
        Refusal::new(ErrorCodes::MethodNotFound, format!("this server has no method `{}`", self.method))
    }
}

impl Refusal {
    pub fn new(code: impl Into<i32>, message: impl ToString) -> Self {
        Self { code: code.into(), message: message.to_string() }
    }
}

pub fn answer(result: impl Serialize) -> Answer {
    serde_json::to_value(result).map_err(|error| Refusal::new(ErrorCodes::InternalError, error))
}

impl Client {
    pub fn new(output: Output) -> Arc<Self> {
        Arc::new(Self {
            output,
            capabilities: OnceLock::new(),
            unanswered: Mutex::default(),
            requests_sent: AtomicU64::new(0),
        })
    }

    pub fn set_capabilities(&self, capabilities: Value) {
        let _ = self.capabilities.set(Arc::new(Capabilities(capabilities)));
    }

    pub fn capabilities(&self) -> Arc<Capabilities> {
        self.capabilities.get().cloned().unwrap_or_default()
    }

    fn unanswered(&self) -> MutexGuard<'_, HashSet<Value>> {
        self.unanswered.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn expect_answer(&self, id: &Value) {
        self.unanswered().insert(id.clone());
    }

    /// Answers with the outcome of `work`, which is skipped if the request has been cancelled.
    pub fn work_on(&self, id: &Value, work: impl FnOnce() -> Answer) {
        if self.unanswered().contains(id) {
            let failed =
                || Err(Refusal::new(ErrorCodes::InternalError, "llgen has a bug; see the server's log"));
            self.reply(id, background::guarded(work).unwrap_or_else(failed));
        }
    }

    pub fn reply(&self, id: &Value, answer: Answer) {
        if !self.unanswered().remove(id) {
            return;
        }
        let mut message = json!({ "id": id });
        match answer {
            Ok(result) => message["result"] = result,
            Err(refusal) => message["error"] = json!({ "code": refusal.code, "message": refusal.message }),
        }
        self.output.send(message);
    }

    pub fn cancel(&self, id: &Value) {
        self.reply(id, Err(Refusal::new(LspErrorCodes::RequestCancelled, "the request was cancelled")));
    }

    /// Sends a request without parameters, whose answer does not matter.
    pub fn ask(&self, method: &str) {
        let id = self.requests_sent.fetch_add(1, Ordering::Relaxed);
        self.output.send(json!({ "id": id, "method": method }));
    }

    pub fn publish(&self, uri: &str, version: Option<i32>, diagnostics: &[Diagnostic]) {
        let mut diagnostics = diagnostics.to_vec();
        if !self.capabilities().has_related_information() {
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.related_information = None);
        }
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Some(version) = version {
            params["version"] = version.into();
        }
        self.output.send(json!({ "method": "textDocument/publishDiagnostics", "params": params }));
    }

    pub fn show(&self, kind: MessageType, message: &str) {
        self.output
            .send(json!({ "method": "window/showMessage", "params": { "type": kind, "message": message } }));
    }

    pub fn log(&self, message: &str) {
        let params = json!({ "type": MessageType::Error, "message": message });
        self.output.send(json!({ "method": "window/logMessage", "params": params }));
    }

    pub fn close(&self) {
        self.output.close();
    }
}
