//! Names in the language of a grammar, across files.

use crate::client::Client;
use crate::text::{each, items, slice};
use serde_json::{Value, json};

const PEOPLE: &str = "\u{feff}package shop { /// One who *buys*.\r\n\r\n  /// A buyer.\r\n  /// Or two.\r\n  struct Customer { name: string = 1; }\r\n}\r\n";
const ORDERS: &str = "import \"people.s\";\npackage shop {\n  struct Order { by: Customer = 1; also: [shop.Customer] = 2; }\n}\n";

fn start(name: &str) -> Client {
    let mut client = Client::for_language(name, include_str!("../../../examples/schema/src/schema.ll"));
    client.save("people.s", PEOPLE);
    client.save("other.s", "import \"people.s\"; struct Other { it: shop.Customer = 1; }");
    client.set("orders.s", ORDERS);
    assert_eq!(client.diagnostics("orders.s"), json!([]));
    client
}

fn rename(client: &mut Client, file: &str, context: &str, new: &str) -> Value {
    client.try_ask("rename", file, json!({ "position": client.position(file, context), "newName": new }))
}

fn offers(client: &mut Client, marked: &str) -> String {
    let text = marked.replace('¦', "");
    client.set("orders.s", &text);
    let offers = client.ask_at("completion", "orders.s", marked);
    let mut names = Vec::from_iter(
        items(&offers)
            .iter()
            .filter(|item| item["detail"].is_string())
            .map(|item| item["label"].as_str().unwrap()),
    );
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn a_name_leads_to_its_definition_and_its_uses_in_other_files() {
    let mut client = start("names navigation");
    let definition = client.ask_at("definition", "orders.s", "by: Cus¦");
    assert_eq!(
        (&definition[0]["uri"], slice(PEOPLE, &definition[0]["range"])),
        (&json!(client.uri("people.s")), "Customer")
    );
    assert_eq!(client.ask_at("definition", "orders.s", "peo¦ple.s")[0]["uri"], client.uri("people.s"));
    let params = json!({ "position": client.position("orders.s", "by: Customer¦"), "context": { "includeDeclaration": false } });
    let references = client.ask("references", "orders.s", params);
    assert_eq!(each(&references, "uri"), ["orders.s", "orders.s", "other.s"].map(|file| client.uri(file)));
    let highlights = client.ask_at("documentHighlight", "orders.s", "[s¦hop");
    assert_eq!(Vec::from_iter(items(&highlights).iter().map(|each| &each["kind"])), [3, 2]);
    let hover = client.ask_at("hover", "orders.s", "by: Cus¦");
    assert_eq!(
        hover["contents"]["value"],
        "```llgen\nstruct Customer { name: string = 1; }\n```\n\nA buyer.\nOr two."
    );
    let symbols = client.request("workspace/symbol", json!({ "query": "cstm" }));
    assert_eq!(
        (each(&symbols["result"], "name"), each(&symbols["result"], "containerName")),
        (vec!["Customer"], vec!["shop"])
    );
    assert_eq!(client.ask("documentSymbol", "orders.s", json!({}))[0]["children"][0]["name"], "Order");
}

#[test]
fn errors_follow_unsaved_text_and_the_disk() {
    let mut client = start("names errors");
    client.set("people.s", "package shop { struct Customers {} }");
    let errors = client.diagnostics_where("orders.s", |all| all.len() == 2);
    assert_eq!(errors[0]["message"], "undefined type `Customer`\nhelp: did you mean `Customers`?");
    client.diagnostics_where("other.s", |all| all.len() == 1);
    let fixes = client.ask(
        "codeAction",
        "orders.s",
        json!({ "range": errors[0]["range"], "context": { "diagnostics": [] } }),
    );
    assert_eq!(client.after(&fixes[0]["edit"], "orders.s"), ORDERS.replace("by: Customer", "by: Customers"));
    client.close("people.s");
    client.diagnostics_where("orders.s", <[Value]>::is_empty);
    client.diagnostics_where("other.s", <[Value]>::is_empty);
    std::fs::remove_file(client.folder.join("people.s")).unwrap();
    let errors = client.diagnostics_where("orders.s", |all| all.len() == 1);
    assert_eq!(slice(ORDERS, &errors[0]["range"]), "\"people.s\"");
    client.save("people.s", PEOPLE);
    client.diagnostics_where("orders.s", <[Value]>::is_empty);
}

#[test]
fn a_rename_reaches_closed_files_or_is_refused() {
    let mut client = start("names rename");
    let edit = rename(&mut client, "orders.s", "package s¦hop", "store")["result"].take();
    assert_eq!(client.after(&edit, "orders.s"), ORDERS.replace("shop", "store"));
    assert!(client.after(&edit, "other.s").contains("store.Customer"));
    assert_eq!(
        edit["changes"][client.uri("people.s")][0]["range"]["start"],
        json!({ "line": 0, "character": 8 })
    );
    for (context, new, reason) in [
        ("struct O¦rder", "Customer", "is taken"),
        ("b¦y:", "also", "is taken"),
        ("struct O¦rder", "shop", "would mean something else"),
        ("struct O¦rder", "enum", "not a valid name"),
        ("struct O¦rder", "A {} struct B", "not a valid name"),
        ("struct O¦rder", "", "not a valid name"),
    ] {
        let refusal = rename(&mut client, "orders.s", context, new)["error"]["message"].to_string();
        assert!(refusal.contains(reason), "{new}: {refusal}");
    }
    client.save("other.s", "import \"people.s\"; struct Other { it shop Customer }");
    assert!(
        rename(&mut client, "orders.s", "by: C¦", "Buyer")["error"]["message"]
            .to_string()
            .contains("syntax error")
    );
}

#[test]
fn completion_offers_the_names_that_are_visible_and_fit() {
    let mut client = start("names completion");
    assert_eq!(offers(&mut client, "import \"people.s\"; struct A { a: ¦ }"), "A bool int shop string");
    assert_eq!(offers(&mut client, "import \"people.s\"; struct A { a: shop.¦ }"), "Customer");
    assert_eq!(
        offers(&mut client, "import \"people.s\"; package shop { struct A { a: [Cu¦"),
        "A Customer bool int shop string"
    );
    for text in ["struct A { a: int = 1; ¦ }", "struct ¦ { }", "struct A { a: // ¦\n }"] {
        assert_eq!(offers(&mut client, text), "", "{text}");
    }
}

#[test]
fn completion_knows_a_name_that_starts_a_statement() {
    let mut client =
        Client::for_language("names statement", include_str!("../../../examples/lua/src/lua.ll"));
    assert_eq!(
        offers(&mut client, "local a do local b end function f(c)\n local d\n ¦\nend local e"),
        "a c d"
    );
    assert_eq!(offers(&mut client, "local first local second = fi¦"), "first");
}

#[test]
fn colours_go_by_role() {
    let grammar = r#"token NAME = r"[a-z]+"; skip " "; namespace type; #[highlight(parameter)] namespace value;
        pub all = ("def" #[defines(type)] NAME #[defines(value)] NAME | #[refers(type, value)] NAME | #[highlight(decorator)] ("@" NAME))*;"#;
    let mut client = Client::for_language("names colours", grammar);
    client.set("a.txt", "def a b b a @c");
    let tokens = client.ask("semanticTokens/full", "a.txt", json!({}));
    assert_eq!(
        Vec::from_iter(items(&tokens["data"]).chunks(5).map(|token| &token[3])),
        [15, 1, 7, 7, 1, 22, 22]
    );
}

#[test]
fn a_namespace_is_a_name_of_its_grammar() {
    let mut client = Client::for_grammars("namespaces", &[]);
    client.set("g.ll", "namespace kind; pub kind = #[defines(kind)] \"a\" #[refers(kind)] \"b\";");
    let edit = rename(&mut client, "g.ll", "refers(k¦", "sort")["result"].take();
    assert_eq!(
        client.after(&edit, "g.ll"),
        "namespace sort; pub kind = #[defines(sort)] \"a\" #[refers(sort)] \"b\";"
    );
}

#[test]
fn a_document_is_formatted_unless_it_has_a_syntax_error() {
    let mut client = start("names formatting");
    let mut formatted = |text: &str| {
        client.set("orders.s", text);
        client.ask("formatting", "orders.s", json!({ "options": { "tabSize": 8, "insertSpaces": false } }))
    };
    assert_eq!(
        crate::text::edited("struct A{a:int=1;}", &formatted("struct A{a:int=1;}")),
        "struct A {\n    a: int = 1;\n}\n"
    );
    assert_eq!((formatted("struct A {}\n"), formatted("struct  A")), (json!([]), Value::Null));
}
