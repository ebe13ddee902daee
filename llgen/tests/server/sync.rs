//! Edits are computed only from the text that the client has.

use crate::client::Client;
use crate::text::{each, items};
use serde_json::{Value, json};

/// It has something to format, to rename, to complete and to mend, at `AT`.
const GRAMMAR: &str = "pub a =  lon long; long = \"😀\";";
const AT: u32 = 11;

fn range(start: u32, end: u32) -> Value {
    json!({ "start": { "line": 0, "character": start }, "end": { "line": 0, "character": end } })
}

fn change(client: &Client, version: i32, change: Value) -> String {
    let document = json!({ "uri": client.uri("doc"), "version": version });
    let params = json!({ "textDocument": document, "contentChanges": [change] });
    json!({ "method": "textDocument/didChange", "params": params }).to_string()
}

/// Messages after which the server cannot know the text. The document's version is 1.
fn spoilers(client: &Client) -> Vec<Vec<u8>> {
    let whole = change(client, 2, json!({ "text": format!("{GRAMMAR} // ~") }));
    let (before, after) = whole.rsplit_once('~').unwrap();
    let with = |bytes: &[u8]| [before.as_bytes(), bytes, after.as_bytes()].concat();
    let part = |version: i32, range: Value| change(client, version, json!({ "range": range, "text": "" }));
    let texts = [
        whole[..whole.len() - 1].to_owned(),
        format!("[{whole}]"),
        whole.replacen('{', "{\"id\": \"x\", ", 1),
        whole.replace("\"version\":2", "\"version\":\"2\""),
        whole.replace("\"uri\"", "\"url\""),
        whole.replace("\"version\":2", "\"version\":0"),
        change(client, 2, json!({ "text": 1 })),
        change(client, 2, json!({ "range": range(0, 0), "rangeLength": 3, "text": "" })),
        part(2, json!({ "start": 0 })),
        part(2, range(90, 99)),
        part(2, range(5, 2)),
        // Between the halves of the emoji.
        part(2, range(28, 28)),
        part(3, range(0, 0)),
    ];
    let not_unicode = [with(b"\xff"), with(br"\ud83d"), with(br"\\\ude00\ud83d\ude00")];
    not_unicode.into_iter().chain(texts.map(String::into_bytes)).collect()
}

/// The requests whose answers have edits.
fn editing<'a>(client: &mut Client, methods: &[&'a str]) -> Vec<&'a str> {
    let has_edits = |method: &&str| {
        let column = if *method == "rename" { AT + 3 } else { AT };
        let params = json!({
            "position": { "line": 0, "character": column },
            "range": range(AT, AT),
            "context": { "diagnostics": [] },
            "newName": "new",
        });
        client.try_ask(method, "doc", params).to_string().contains("newText")
    };
    methods.iter().copied().filter(has_edits).collect()
}

fn assert_edits_pause(mut client: Client, methods: &[&str]) {
    for spoiler in spoilers(&client) {
        client.close("doc");
        client.set("doc", GRAMMAR);
        client.send(&spoiler);
        let shown = String::from_utf8_lossy(&spoiler);
        assert_eq!(editing(&mut client, methods), [""; 0], "{shown}");

        // A part does not make up for it, but a whole text does.
        client.send(change(&client, 3, json!({ "range": range(0, 0), "text": "" })));
        assert_eq!(editing(&mut client, methods), [""; 0], "{shown}");
        client.send(change(&client, 4, json!({ "text": GRAMMAR })));
        client.wait_for(|message| message["params"]["version"] == 4);
        assert_eq!(editing(&mut client, methods), methods, "{shown}");
    }
}

#[test]
fn a_grammar_gets_no_edits_while_its_text_is_in_doubt() {
    let client = Client::for_grammars("doubt-grammars", &[]);
    assert_edits_pause(client, &["formatting", "rename", "completion", "codeAction"]);
}

#[test]
fn a_sample_gets_no_edits_while_its_text_is_in_doubt() {
    let client = Client::for_language("doubt", r#"skip " "; pub s = "pub" "a" "=" "long";"#);
    assert_edits_pause(client, &["completion"]);
}

#[test]
fn a_change_without_a_header_counts_as_lost() {
    let mut client = Client::for_grammars("headless", &[]);
    client.set("doc", GRAMMAR);
    assert_eq!(editing(&mut client, &["formatting"]), ["formatting"]);
    client.write(change(&client, 2, json!({ "text": "" })).as_bytes());
    assert_eq!(editing(&mut client, &["formatting"]), [""; 0]);
}

#[test]
fn text_that_is_not_unicode_is_still_read() {
    let mut client = Client::for_grammars("lossy", &[]);
    client.set("doc", "old = \"a\";");
    let message = change(&client, 2, json!({ "text": "new = \"~\";" }));
    client.send(message.replace("\\\"~", r#"\"\udc00"#));
    assert_eq!(each(&client.ask("documentSymbol", "doc", json!({})), "name"), ["new"]);
    let refusal = client.try_ask("formatting", "doc", json!({}));
    assert!(refusal["error"]["message"].as_str().unwrap().ends_with("is not valid Unicode"), "{refusal}");
}

#[test]
fn a_change_to_a_part_of_the_text_is_taken_too() {
    let mut client = Client::for_grammars("part", &[]);
    client.set("doc", "/*😀*/ one=\"a\";");
    client.send(change(&client, 2, json!({ "range": range(7, 10), "text": "two" })));
    let edits = client.ask("formatting", "doc", json!({}));
    assert_eq!(items(&edits)[0]["newText"], "/*😀*/\ntwo = \"a\";\n");
}

#[test]
fn a_rename_needs_the_exact_text_of_every_file() {
    const MAIN: &str = "import \"part.ll\"; pub a = b;";
    let mut client = Client::for_grammars("doubt-import", &[]);
    let can_rename = |client: &mut Client| {
        client.set("g.ll", MAIN);
        let params = json!({ "position": client.position("g.ll", "pub ¦a"), "newName": "c" });
        client.try_ask("rename", "g.ll", params).get("result").is_some()
    };
    std::fs::write(client.folder.join("part.ll"), b"b = \"b\"; // \xff\n d = a;").unwrap();
    assert!(!can_rename(&mut client));
    client.save("part.ll", "b = \"b\";");
    assert!(can_rename(&mut client));
    // This could have opened the imported file.
    client.send("{");
    assert!(!can_rename(&mut client));
    client.set("part.ll", "b = \"b\";");
    assert!(can_rename(&mut client));
}
