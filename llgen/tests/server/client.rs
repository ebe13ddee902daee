//! A client that plays the editor. Files are named relative to its folder.

use crate::text::{edited, items, position};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Client {
    pub folder: PathBuf,
    pub server: Child,
    incoming: Receiver<Value>,
    /// The messages that have come and that nothing has waited for, in order.
    pub unread: Vec<Value>,
    /// The version and the text of each open file.
    open: HashMap<String, (u32, String)>,
    requests: u32,
}

pub fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = vec![0; header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap()];
    std::io::Read::read_exact(output, &mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

impl Client {
    /// Starts a server in a new folder with these files, and does not initialise it.
    pub fn spawn(name: &str, files: &[(&str, &str)], arguments: &[&str]) -> Self {
        let folder = crate::folder(name);
        files.iter().for_each(|(file, text)| std::fs::write(folder.join(file), text).unwrap());
        let mut command = Command::new(env!("CARGO_BIN_EXE_llgen"));
        command.arg("lsp").args(arguments).current_dir(&folder);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|each| sender.send(each))
        });
        Self { folder, server, incoming, unread: Vec::new(), open: HashMap::new(), requests: 0 }
    }

    pub fn for_grammars(name: &str, files: &[(&str, &str)]) -> Self {
        let mut client = Self::spawn(name, files, &["--stdio", "--clientProcessId=1"]);
        client.initialize();
        client
    }

    /// The grammar is in `g.ll`.
    pub fn for_language(name: &str, grammar: &str) -> Self {
        let mut client =
            Self::spawn(name, &[("g.ll", grammar)], &["--grammar", "g.ll", "--clientProcessId", "1"]);
        client.initialize();
        client
    }

    /// As a client that understands all that the servers can send, but for versioned edits.
    pub fn initialize(&mut self) -> Value {
        let kinds = json!({ "valueSet": Vec::from_iter(1..=26) });
        let features = json!({
            "codeAction": { "codeActionLiteralSupport": {} },
            "completion": { "completionItemKind": kinds },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "publishDiagnostics": { "relatedInformation": true },
            "rename": { "prepareSupport": true },
        });
        self.initialize_with(json!({ "textDocument": features, "workspace": { "semanticTokens": { "refreshSupport": true } } }))
    }

    pub fn initialize_with(&mut self, capabilities: Value) -> Value {
        let answer =
            self.request("initialize", json!({ "capabilities": capabilities, "rootUri": self.uri("") }));
        self.notify("initialized", json!({}));
        answer["result"]["capabilities"].clone()
    }

    pub fn uri(&self, file: &str) -> String {
        if file.starts_with("untitled:") {
            return file.to_owned();
        }
        let escape = |byte: u8| match byte {
            _ if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        format!("file://{}", self.folder.join(file).to_str().unwrap().bytes().map(escape).collect::<String>())
    }

    pub fn text(&self, file: &str) -> String {
        let saved = || std::fs::read_to_string(self.folder.join(file)).unwrap();
        self.open.get(file).map_or_else(saved, |(_, text)| text.clone())
    }

    /// Replaces the file in one step, so that the server never sees half of it.
    pub fn save(&self, file: &str, text: &str) {
        std::fs::write(self.folder.join("saving"), text).unwrap();
        std::fs::rename(self.folder.join("saving"), self.folder.join(file)).unwrap();
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl AsRef<[u8]>) {
        self.write(format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes());
        self.write(body.as_ref());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the request's id.
    pub fn begin(&mut self, method: &str, params: Value) -> u32 {
        self.requests += 1;
        self.send(
            json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params }).to_string(),
        );
        self.requests
    }

    /// Takes the first message that is `wanted`.
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&wanted) {
                return self.unread.remove(at);
            }
            let message = self.incoming.recv_timeout(PATIENCE);
            self.unread.push(message.unwrap_or_else(|error| panic!("{error}, after {:#?}", self.unread)));
        }
    }

    pub fn response(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.wait_for(|message| message.get("id") == Some(&id) && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.response(id)
    }

    /// The whole response to a request about a file.
    pub fn try_ask(&mut self, method: &str, file: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(file) });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, file: &str, params: Value) -> Value {
        let response = self.try_ask(method, file, params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    pub fn position(&self, file: &str, context: &str) -> Value {
        position(&self.text(file), context)
    }

    pub fn ask_at(&mut self, method: &str, file: &str, context: &str) -> Value {
        self.ask(method, file, json!({ "position": self.position(file, context) }))
    }

    /// Opens the file with this text, or changes it to that.
    pub fn set(&mut self, file: &str, text: &str) {
        let uri = self.uri(file);
        let version = self.open.get(file).map_or(1, |(version, _)| version + 1);
        if self.open.insert(file.to_owned(), (version, text.to_owned())).is_none() {
            let document = json!({ "uri": uri, "languageId": "any", "version": version, "text": text });
            return self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        }
        let document = json!({ "uri": uri, "version": version });
        let changes = json!([{ "text": text }]);
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn close(&mut self, file: &str) {
        self.open.remove(file);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    /// The next diagnostics for the file's current version that are `wanted`.
    pub fn diagnostics_where(&mut self, file: &str, wanted: impl Fn(&[Value]) -> bool) -> Value {
        let uri = self.uri(file);
        let version = json!(self.open.get(file).map(|(version, _)| version));
        loop {
            let is_for_file = |message: &Value| message["params"]["uri"] == uri;
            let params = self.wait_for(is_for_file)["params"].take();
            if params["version"] == version && wanted(items(&params["diagnostics"])) {
                return params["diagnostics"].clone();
            }
        }
    }

    pub fn diagnostics(&mut self, file: &str) -> Value {
        self.diagnostics_where(file, |_| true)
    }

    /// Waits for a diagnostic with this code.
    pub fn diagnostic(&mut self, file: &str, code: &str) -> Value {
        let all = self.diagnostics_where(file, |all| all.iter().any(|each| each["code"] == code));
        items(&all).iter().find(|each| each["code"] == code).unwrap().clone()
    }

    /// The file's text after a workspace edit.
    pub fn after(&self, edit: &Value, file: &str) -> String {
        edited(&self.text(file), edit["changes"].get(self.uri(file)).unwrap_or(&json!([])))
    }

    /// Closes the server's input, and gives its exit status. All that it sent is then in `unread`.
    pub fn leave(&mut self) -> Option<i32> {
        let status = self.server.wait().unwrap();
        self.unread.extend(self.incoming.iter());
        status.code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
