//! The user's own functions in their own server, `src/bin/eventful.rs`.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
    shown: Vec<String>,
}

impl Server {
    /// Sends a message, and gives the next answer, or the next diagnostics if it is no request.
    fn exchange(&mut self, message: &Value) -> Value {
        let body = message.to_string();
        write!(self.process.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header).unwrap();
            let mut rest = vec![0; 2 + header["Content-Length:".len()..].trim().parse::<usize>().unwrap()];
            self.output.read_exact(&mut rest).unwrap();
            let mut received: Value = serde_json::from_slice(&rest).unwrap();
            match received["params"]["message"].as_str() {
                Some(shown) => self.shown.push(shown.to_owned()),
                None if received["id"].is_null() => return received["params"]["diagnostics"].take(),
                None => return received["result"].take(),
            }
        }
    }

    /// The diagnostics, fixes, hover and offers for `text`, at its end.
    fn answers(&mut self, text: &str) -> String {
        let document = json!({ "uri": "untitled:a", "languageId": "e", "version": 1, "text": text });
        let diagnostics = self
            .exchange(&json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
        let position = json!({ "line": 0, "character": text.len() });
        let range = json!({ "start": position, "end": position });
        let params = json!({ "textDocument": document, "position": position, "range": range, "context": { "diagnostics": [] } });
        let [fixes, hover, offers] = ["codeAction", "hover", "completion"].map(|method| {
            self.exchange(&json!({ "id": 1, "method": format!("textDocument/{method}"), "params": params }))
        });
        let each = |list: &Value, key: &str| {
            list.as_array().unwrap().iter().map(|item| item[key].clone()).collect::<Value>()
        };
        format!(
            "{} {} {} {}",
            each(&diagnostics, "message"),
            each(&fixes, "title"),
            hover["contents"]["value"],
            each(&offers, "label")
        )
    }
}

#[test]
fn a_panic_in_a_function_of_the_user_is_reported_and_the_server_goes_on() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eventful"));
    let mut process = command
        .args(["lsp", "--stdio"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut server =
        Server { output: BufReader::new(process.stdout.take().unwrap()), process, shown: Vec::new() };
    let capabilities = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } });
    server.exchange(&json!({ "id": 0, "method": "initialize", "params": { "capabilities": capabilities } }));

    assert_eq!(
        server.answers("def boom boom"),
        r#"["a check of `eventful` panicked: it went off"] [] "def boom boom" ["def","boom"]"#
    );
    assert_eq!(
        server.shown,
        ["a quick fix", "a hover", "a completion"]
            .map(|what| format!("{what} of `eventful` panicked: it went off"))
    );
    assert_eq!(
        server.answers("def a a"),
        r#"["own check"] ["own fix"] "def a a\n\nown hover" ["def","a","own"]"#
    );
    drop(server.process.stdin.take());
    assert_eq!(server.process.wait().unwrap().code(), Some(1));
}
