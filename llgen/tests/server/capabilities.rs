//! A client gets only what it has asked for.

use crate::client::Client;
use crate::text::{each, items};
use serde_json::{Value, json};

fn kinds(list: &Value) -> Value {
    items(list).iter().map(|item| item["kind"].clone()).collect()
}

#[test]
fn a_plain_client_gets_plain_answers_about_a_grammar() {
    let mut client = Client::spawn("plain-grammars", &[], &[]);
    let offered = client.initialize_with(json!({}));
    assert_eq!([&offered["codeActionProvider"], &offered["renameProvider"]], [false, true]);

    client.set("g.ll", "pub a = B; mode m { token B = \"b\"; }");
    let symbols = client.ask("documentSymbol", "g.ll", json!({}));
    assert_eq!(each(&symbols, "name"), ["a", "m", "B"]);
    assert_eq!(symbols[2]["containerName"], "m");
    assert_eq!(symbols[2]["location"]["uri"], client.uri("g.ll"));
    assert_eq!(kinds(&client.ask_at("completion", "g.ll", "= ¦B")), json!([null, 3]));

    client.set("g.ll", "pub a: () = \"a\";");
    let text = "pub a: ()\n\n- Type: ()\n- FIRST: \"a\"\n- FOLLOW: end of input";
    assert_eq!(
        client.ask_at("hover", "g.ll", "¦a:")["contents"],
        json!({ "kind": "plaintext", "value": text })
    );

    client.set("g.ll", "pub a = lon; long = \"a\"; long = \"b\";");
    let diagnostics = client.diagnostics("g.ll");
    assert_eq!(items(&diagnostics).len(), 2);
    assert!(!diagnostics.to_string().contains("relatedInformation"), "{diagnostics}");
    let at = client.position("g.ll", "l¦on;");
    let params = json!({ "range": { "start": at, "end": at }, "context": { "diagnostics": [] } });
    assert_eq!(client.ask("codeAction", "g.ll", params), json!([]));
}

#[test]
fn a_plain_client_gets_plain_answers_about_a_sample() {
    let grammar = r#"skip r"\s+"; pub s = #[symbol(struct)] name:r"[a-z]+" "{" s* "}";"#;
    let mut client = Client::spawn("plain", &[("g.ll", grammar)], &["--grammar", "g.ll"]);
    client.initialize_with(json!({}));
    client.set("sample", "a { b { } }");
    // Classes, since structs came later.
    assert_eq!(kinds(&client.ask("documentSymbol", "sample", json!({}))), json!([5, 5]));
    assert_eq!(kinds(&client.ask_at("completion", "sample", "a ¦")), json!([null]));
    client.set("sample", "a {");
    assert_eq!(client.diagnostics("sample")[0].get("relatedInformation"), None);
}

#[test]
fn edits_name_their_version_if_the_client_can_check_it() {
    let mut client = Client::spawn("versions", &[("part.ll", "b = \"b\";")], &[]);
    client.initialize_with(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    client.set("g.ll", "import \"part.ll\"; pub a = b;");
    let params = json!({ "position": client.position("g.ll", "= ¦b"), "newName": "c" });
    let changes = &client.ask("rename", "g.ll", params)["documentChanges"];
    assert_eq!(changes[0]["textDocument"], json!({ "uri": client.uri("g.ll"), "version": 1 }));
    assert_eq!(changes[1]["textDocument"], json!({ "uri": client.uri("part.ll"), "version": null }));
}
