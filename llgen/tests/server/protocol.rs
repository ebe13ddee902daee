//! The life of a server, and messages that are wrong.

use crate::SLOW;
use crate::client::{Client, read_message};
use crate::text::{each, items};
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

const GRAMMAR: &str = "pub a = \"a\";";

fn code(response: Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response} is no error"))
}

fn both(name: &str) -> [Client; 2] {
    [Client::for_grammars(&format!("{name}-grammars"), &[]), Client::for_language(name, GRAMMAR)]
}

#[test]
fn requests_are_served_only_between_initialize_and_shutdown() {
    let mut client = Client::spawn("life", &[], &[]);
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32002);
    assert_eq!(client.initialize()["renameProvider"]["prepareProvider"], true);
    assert_eq!(code(client.request("initialize", json!({}))), -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32600);
    client.notify("exit", Value::Null);
    let _kept_open = client.server.stdin.take();
    assert_eq!(client.leave(), Some(0));
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    for mut client in both("malformed") {
        for (body, id, expected) in [
            ("{", Value::Null, -32700),
            ("", Value::Null, -32700),
            (&"[".repeat(100_000), Value::Null, -32700),
            ("[1]", Value::Null, -32600),
            ("7", Value::Null, -32600),
            (r#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
            (r#"{"id": "a", "method": 1}"#, json!("a"), -32600),
            (r#"{"id": "b", "method": "no/such"}"#, json!("b"), -32601),
            (r#"{"id": "c", "method": "textDocument/completion", "params": 1}"#, json!("c"), -32602),
        ] {
            client.send(body);
            assert_eq!(code(client.response(id)), expected, "{body:.40}");
        }
        let frames: [&[u8]; 3] = [
            b"Content-Length: many\r\n\r\n{}",
            b"Content-Length: 2\r\n\r\n\xff\xfe",
            b"Content-Length: 3\r\n\r\n{\"id\": 1}",
        ];
        for frame in frames {
            client.write(frame);
            assert_eq!(code(client.response(Value::Null)), -32700);
        }
        client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
        client.wait_for(|message| message["method"] == "window/logMessage");

        client.set("a", "a");
        assert_eq!(code(client.try_ask("completion", "a", json!({ "position": { "line": -1 } }))), -32602);
        assert_eq!(code(client.try_ask("documentSymbol", "closed", json!({}))), -32602);
        let far = json!({ "position": { "line": u32::MAX, "character": u32::MAX } });
        assert!(client.ask("completion", "a", far).is_array());
    }
}

#[test]
fn the_server_ends_after_a_whole_message() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_llgen"));
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    let mut send = |message: Value| {
        let body = message.to_string();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    };
    send(json!({ "id": 0, "method": "initialize" }));
    let document =
        json!({ "uri": "untitled:1", "languageId": "", "version": 1, "text": "a = b;".repeat(1_000) });
    send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
    // Each answer is larger than a pipe, and they are still coming in when the server ends.
    for id in 1..40 {
        send(
            json!({ "id": id, "method": "textDocument/documentSymbol", "params": { "textDocument": { "uri": "untitled:1" } } }),
        );
    }
    send(json!({ "method": "exit" }));
    let written = server.wait_with_output().unwrap().stdout;
    let mut rest = &written[..];
    while !rest.is_empty() {
        assert!(read_message(&mut rest).is_some(), "the last message is cut short");
    }
}

#[test]
fn a_cancelled_request_gets_one_answer() {
    // The request has to wait for the grammar, so the cancellation is in time.
    let mut client = Client::for_language("cancel", SLOW);
    client.set("a.py", "pass\n");
    let id =
        client.begin("textDocument/foldingRange", json!({ "textDocument": { "uri": client.uri("a.py") } }));
    for id in [id, id, 99] {
        client.notify("$/cancelRequest", json!({ "id": id }));
    }
    assert_eq!(code(client.response(id)), -32800);
    assert_eq!(client.leave(), Some(1));
    assert_eq!(client.unread, [] as [Value; 0]);
}

#[test]
fn the_server_ends_during_an_analysis_if_the_client_goes_away() {
    let mut client = Client::for_grammars("away", &[]);
    client.set("slow.ll", SLOW);
    assert_eq!(client.diagnostics("slow.ll"), json!([]));
    client.write(b"Content-Length: 99999999999\r\n\r\n{");
    assert_eq!(client.leave(), Some(1));
    assert_eq!(client.unread, [] as [Value; 0]);
}

#[test]
fn a_slow_analysis_holds_up_nothing_else() {
    let mut client = Client::for_grammars("slow", &[]);
    client.set("slow.ll", SLOW);
    assert_eq!(client.diagnostics("slow.ll"), json!([]));
    assert_eq!(items(&client.ask_at("definition", "slow.ll", "pub la¦te")).len(), 1);
    assert!(client.ask_at("hover", "slow.ll", "pub la¦te").to_string().contains("FIRST"));
    client.set("small.ll", "pub a = \"a\" | \"a\";");
    client.diagnostics_where("small.ll", |all| all.iter().any(|each| each.to_string().contains("help: ")));

    assert_eq!(client.unread, [] as [Value; 0]);
    client.diagnostic("slow.ll", "W301");
}

#[test]
fn a_change_is_checked_at_once_and_an_interrupted_analysis_is_done_again() {
    let mut client = Client::for_grammars("stale", &[]);
    client.set("slow.ll", SLOW);
    assert_eq!(client.diagnostics("slow.ll"), json!([]));
    client.set("slow.ll", &format!("{SLOW} = ;"));
    let next = client.wait_for(|_| true);
    assert_eq!(
        (&next["params"]["version"], each(&next["params"]["diagnostics"], "code")),
        (&json!(2), vec!["E003"])
    );
    client.set("slow.ll", SLOW);
    assert_eq!(each(&client.diagnostics_where("slow.ll", |all| !all.is_empty()), "code"), ["W207", "W301"]);
}
