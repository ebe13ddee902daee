//! The server for the language of a grammar.

use crate::SLOW;
use crate::client::Client;
use crate::text::{each, edited, items, slice};
use serde_json::{Value, json};

const GRAMMAR: &str = r##"
    token NAME = r"[a-z]+";
    #[highlight(string)] token TEXT = r#""[^"]*""#;
    skip r"\s+";
    #[highlight(comment)] skip r"/\*[^*]*\*/";
    pub file = item*;
    item = "fn" #[symbol(function)] name:NAME "{" item* "}" | "say" TEXT ";";
"##;
const SAMPLE: &str = "/* 😀\r\n */\r\nfn outer {\r\n  say \"😀\"; fn inner { }\r\n  say \"\";\r\n}\r\n";

fn start(name: &str) -> Client {
    let mut client = Client::for_language(name, GRAMMAR);
    client.set("a b.txt", SAMPLE);
    assert_eq!(client.diagnostics("a b.txt"), json!([]));
    client
}

fn shown(client: &mut Client) -> String {
    client.wait_for(|message| message["method"] == "window/showMessage")["params"]["message"].to_string()
}

fn assert_nothing_shown(client: &Client) {
    assert!(
        client.unread.iter().all(|message| message["method"] != "window/showMessage"),
        "{:?}",
        client.unread
    );
}

#[test]
fn every_syntax_error_is_reported_and_cleared() {
    let mut client = start("errors");
    let text =
        "say \"😀\" wrong;\r\nfn a { say \"\"; }\r\nsay \"😀😀\"; } say \"\"; say \"\";\r\nfn b { say \"\";";
    client.set("untitled:Untitled-1", text);
    let errors = client.diagnostics("untitled:Untitled-1");
    assert_eq!(
        items(&errors).iter().map(|each| slice(text, &each["range"])).collect::<Vec<_>>(),
        ["wrong", "}", ""]
    );
    assert!(errors[0]["message"].as_str().unwrap().contains("expected `;`"), "{errors}");
    assert_eq!(
        errors[2]["relatedInformation"][0]["location"]["range"]["start"],
        json!({ "line": 3, "character": 5 })
    );
    client.close("untitled:Untitled-1");
    assert_eq!(client.diagnostics("untitled:Untitled-1"), json!([]));
}

#[test]
fn completion_replaces_the_word_that_is_being_typed() {
    let mut client = start("complete");
    let text = "/*😀*/ fn a { sa";
    client.set("a b.txt", text);
    let offers = client.ask_at("completion", "a b.txt", "sa¦");
    let say = items(&offers).iter().find(|offer| offer["label"] == "say").unwrap();
    assert_eq!(edited(text, &json!([say["textEdit"]])), "/*😀*/ fn a { say");
    assert_eq!(each(&client.ask_at("completion", "a b.txt", "a ¦{"), "label"), ["{"]);
}

#[test]
fn completion_does_not_wait_for_a_long_document_to_be_parsed() {
    let mut client = start("long");
    client.set("long.txt", &format!("fn first {{ sa }}\n{}", "fn f { say \"\"; }\n".repeat(100_000)));
    let outline = client
        .begin("textDocument/documentSymbol", json!({ "textDocument": { "uri": client.uri("long.txt") } }));
    assert_eq!(each(&client.ask_at("completion", "long.txt", "first { sa¦"), "label"), ["fn", "say", "}"]);
    assert!(client.unread.iter().all(|message| message["id"] != outline));
}

#[test]
fn completion_goes_on_after_a_mistake_that_is_hard_to_repair() {
    let mut client = Client::for_language("hard", include_str!("../../../examples/python/src/python.ll"));
    let wrong = r#"names = ["one","two","three","four","five","six",
           "seven","eight",nine","ten","eleven",
"#;
    client.set("a.py", &format!("{wrong}{}whi", "x = 1\n".repeat(3_000)));
    assert!(each(&client.ask_at("completion", "a.py", "whi¦"), "label").contains(&"while"));
}

#[test]
fn answers_follow_each_change() {
    let mut client = start("changes");
    let filler = "say \"\";\n".repeat(3_000);
    for (name, rest, offers) in [("open", "", &["fn", "say", "}"][..]), ("closed", "}", &["fn", "say"])] {
        client.set("a b.txt", &format!("fn {name} {{ {rest} {filler} sa/**/"));
        assert_eq!(each(&client.ask_at("completion", "a b.txt", "sa¦/**/"), "label"), offers);
        assert_eq!(each(&client.ask("documentSymbol", "a b.txt", json!({})), "name"), [name]);
    }
}

#[test]
fn semantic_tokens_are_split_at_line_ends() {
    let mut client = Client::spawn("tokens", &[("g.ll", GRAMMAR)], &["--grammar", "g.ll", "--stdio"]);
    let legend = client.initialize()["semanticTokensProvider"]["legend"]["tokenTypes"].take();
    let text = "/* 😀\r\n\r\n */ say \"😀\" say";
    client.set("a.txt", text);
    let data: Vec<usize> =
        serde_json::from_value(client.ask("semanticTokens/full", "a.txt", json!({}))["data"].take()).unwrap();
    let mut line = 0;
    let mut column = 0;
    let mut tokens = Vec::new();
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let [start, end] =
            [column, column + token[2]].map(|column| json!({ "line": line, "character": column }));
        tokens
            .push((slice(text, &json!({ "start": start, "end": end })), legend[token[3]].as_str().unwrap()));
    }
    assert_eq!(
        tokens,
        [
            ("/* 😀", "comment"),
            (" */", "comment"),
            ("say", "keyword"),
            ("\"😀\"", "string"),
            ("say", "keyword")
        ]
    );
}

#[test]
fn folds_selections_and_the_outline_follow_the_tree() {
    let mut client = start("tree");
    let folds =
        json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 2, "endLine": 4 }]);
    assert_eq!(client.ask("foldingRange", "a b.txt", json!({})), folds);

    let positions = [client.position("a b.txt", "in¦ner")];
    let selection = &client.ask("selectionRange", "a b.txt", json!({ "positions": positions }))[0];
    assert_eq!(slice(SAMPLE, &selection["range"]), "inner");
    assert_eq!(slice(SAMPLE, &selection["parent"]["range"]), "fn inner { }");
    assert!(slice(SAMPLE, &selection["parent"]["parent"]["range"]).starts_with("fn outer"));

    let outline = client.ask("documentSymbol", "a b.txt", json!({}));
    assert_eq!((each(&outline, "name"), &outline[0]["kind"]), (vec!["outer"], &json!(12)));
    assert_eq!(slice(SAMPLE, &outline[0]["children"][0]["selectionRange"]), "inner");
}

#[test]
fn it_follows_the_grammar_and_its_imports_whether_saved_or_not() {
    let is_refresh = |message: &Value| message["method"] == "workspace/semanticTokens/refresh";
    let mut client = Client::for_language("follow", "pub s = \"a\";");
    client.set("sample", "b");
    assert_eq!(items(&client.diagnostics("sample")).len(), 1);
    let refresh = client.wait_for(is_refresh);
    client.send(json!({ "jsonrpc": "2.0", "id": refresh["id"], "result": null }).to_string());

    client.save("part.ll", "t = \"b\";");
    client.save("g.ll", "import \"part.ll\"; pub s = t;");
    assert_eq!(client.diagnostics("sample"), json!([]));
    client.save("part.ll", "t = \"c\";");
    assert_eq!(items(&client.diagnostics("sample")).len(), 1);
    client.set("part.ll", "t = \"b\" \"c\"?;");
    assert_eq!(client.diagnostics("sample"), json!([]));

    assert_eq!(client.ask("foldingRange", "part.ll", json!({})), Value::Null);
    assert_eq!((client.unread.len(), client.unread.iter().all(is_refresh)), (3, true), "{:?}", client.unread);
}

#[test]
fn a_broken_grammar_is_reported_once_and_the_last_good_one_stays() {
    let mut client = start("broken");
    client.set("g.ll", "pub file = missing;");
    let message = shown(&mut client);
    assert!(message.contains("g.ll:1") && message.contains("last good version"), "{message}");
    client.set("g.ll", "pub file = \"a\" | \"a\";");
    client.set("a b.txt", "say;");
    assert!(client.diagnostics("a b.txt")[0]["message"].as_str().unwrap().contains("TEXT"));
    client.set("g.ll", "pub file = \"say\" \";\";");
    assert_eq!(client.diagnostics("a b.txt"), json!([]));
    assert_nothing_shown(&client);
}

#[test]
fn a_grammar_that_is_read_while_it_is_saved_is_not_reported() {
    // A save that this machine has made slow may be reported, so it is tried again.
    let is_quiet = |_| {
        let mut client = start("saving");
        client.save("g.ll", "");
        for _ in 0..10 {
            client.ask("foldingRange", "a b.txt", json!({}));
        }
        client.save("g.ll", "pub file = \"a\";");
        client.diagnostics_where("a b.txt", |errors| !errors.is_empty());
        client.unread.iter().all(|message| message["method"] != "window/showMessage")
    };
    assert!((0..3).any(is_quiet));
}

#[test]
fn it_waits_for_a_grammar_that_does_not_exist_yet() {
    let mut client = Client::spawn("missing", &[], &["--grammar", "g.ll"]);
    client.initialize();
    client.set("sample", "b");
    assert!(shown(&mut client).contains("cannot read"));
    assert_eq!(client.ask("foldingRange", "sample", json!({})), Value::Null);
    client.save("g.ll", "pub s = \"a\";");
    assert_eq!(items(&client.diagnostics("sample")).len(), 1);
}

#[test]
fn the_need_for_rust_code_is_told_once() {
    let grammar = "pub s = if { true } \"a\" \"b\" | \"a\" \"c\";";
    let mut client = Client::for_language("code", grammar);
    client.set("sample", "ac");
    assert!(shown(&mut client).contains("predicates"));
    assert_eq!(client.diagnostics("sample"), json!([]));
    client.set("g.ll", &format!("{grammar} skip \" \";"));
    assert_eq!(client.diagnostics("sample"), json!([]));
    assert_nothing_shown(&client);
}

#[test]
fn the_old_grammar_answers_while_a_slow_one_is_built() {
    let mut client = start("rebuild");
    client.set("g.ll", SLOW);
    assert_eq!(each(&client.ask("documentSymbol", "a b.txt", json!({})), "name"), ["outer"]);
    assert_nothing_shown(&client);
}
