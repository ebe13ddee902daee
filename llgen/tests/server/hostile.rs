//! Documents that are made to crash or hang a server.

use crate::client::Client;
use crate::text::each;
use serde_json::{Value, json};

/// Every request has to get a result, or for renaming a refusal. A panic would give another error.
fn assert_answers(client: &mut Client, file: &str, methods: &[&str]) {
    let position = json!({ "line": 0, "character": 2_001 });
    let params = json!({
        "position": position,
        "positions": [position],
        "range": { "start": position, "end": position },
        "context": { "includeDeclaration": true, "diagnostics": [] },
        "newName": "new",
    });
    for method in methods {
        let response = client.try_ask(method, file, params.clone());
        assert!(
            response["error"] == Value::Null || response["error"]["code"] == -32803,
            "{method}: {response}"
        );
    }
}

#[test]
fn no_grammar_stops_the_server() {
    let mut client = Client::for_grammars("hostile-grammars", &[]);
    let parts = [
        "(", "{", "#[", "a<", "'", "'a' ", "\"", "r#\"", "/*", "a = a;", "a\n", "mode m {", "😀", "\0", "\r",
    ];
    let runs = parts.map(|part| format!("a = {}", part.repeat(4_000)));
    let others = [
        "",
        "\u{feff}",
        "a = a;",
        "a<T> = a<(T T)>; pub b = a<b>;",
        "pattern P = r\"(?&P)\"; a = r\"(?&P)\";",
    ];
    for text in runs.iter().map(String::as_str).chain(others) {
        client.set("g.ll", text);
        assert!(!client.diagnostics("g.ll").to_string().contains("llgen has a bug"), "{text:.20}");
        let methods = "hover completion definition references rename documentSymbol formatting codeAction";
        assert_answers(&mut client, "g.ll", &methods.split(' ').collect::<Vec<_>>());
    }
    client.set("g.ll", &" ".repeat(5 << 20));
    assert_eq!(each(&client.diagnostics("g.ll"), "code"), ["E005"]);
}

#[test]
fn imports_may_go_in_a_circle_or_lead_to_no_text() {
    let mut client = Client::for_grammars("hostile-imports", &[("b.ll", "import \"a.ll\"; b = \"b\";")]);
    client.set("a.ll", "import \"b.ll\"; import \"./a.ll\"; pub a = b;");
    assert_eq!(client.diagnostics("a.ll"), json!([]));
    for path in [".", "missing.ll", "\\0", "/dev/stdin"] {
        client.set("a.ll", &format!("import \"{path}\"; pub a = \"a\";"));
        assert_eq!(each(&client.diagnostics("a.ll"), "code"), ["E001"], "{path}");
    }
    std::fs::write(client.folder.join("binary.ll"), b"a\n\xff").unwrap();
    client.set("a.ll", "import \"binary.ll\"; pub a = \"a\";");
    assert_eq!(
        client.diagnostic("binary.ll", "E002")["range"]["start"],
        json!({ "line": 1, "character": 0 })
    );
}

#[test]
fn no_document_stops_the_server_for_its_language() {
    let grammar =
        r#"skip r"\s+"; pub s = e*; e = e "+" t | t; t = #[symbol(key)] name:r"[a-z]" | "(" e ")";"#;
    let mut client = Client::for_language("hostile-language", grammar);
    let wrong = ["(", ")", "a+", "+", "😀", "\0", "(a"].map(|part| (part, false));
    for (part, is_valid) in wrong.into_iter().chain([("a ", true), ("\r", true), ("", true)]) {
        client.set("sample", &part.repeat(4_000));
        assert_eq!(client.diagnostics("sample") == json!([]), is_valid, "{part:?}");
        let methods =
            ["completion", "documentSymbol", "foldingRange", "selectionRange", "semanticTokens/full"];
        assert_answers(&mut client, "sample", &methods);
    }
}
