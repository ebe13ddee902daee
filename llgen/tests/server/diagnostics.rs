//! The problems of grammars, and their quick fixes.

use crate::client::Client;
use crate::text::{each, items, slice};
use serde_json::{Value, json};

#[test]
fn columns_count_utf16_units_with_any_line_end() {
    let mut client = Client::for_grammars("columns", &[]);
    for text in [
        "pub a = \"😀\" missing;",
        "\u{feff}pub a = \"😀\" missing;",
        "// é\r\n\r\npub a =\r\n  \"😀😀\" missing;\r\n",
    ] {
        client.set("a b.ll", text);
        let diagnostic = client.diagnostic("a b.ll", "E101");
        assert_eq!((slice(text, &diagnostic["range"]), &diagnostic["severity"]), ("missing", &json!(1)));
    }
    client.set("a b.ll", "pub a = \"😀\";");
    assert_eq!(client.diagnostics("a b.ll"), json!([]));
}

#[test]
fn the_first_diagnostics_cover_syntax_names_types_and_the_lexer() {
    let mut client = Client::for_grammars("first", &[]);
    for (text, code) in [
        ("pub a = (", "E003"),
        ("pub a = \"a\"; a = \"b\";", "E102"),
        ("pub a: &str = \"a\"?;", "E109"),
        ("pub a = r\"(\";", "E201"),
        ("pub a = \"a\"; b = \"b\";", "W101"),
    ] {
        client.set("untitled:Untitled-1", text);
        assert_eq!(each(&client.diagnostics("untitled:Untitled-1"), "code"), [code]);
    }
    client.close("untitled:Untitled-1");
    assert_eq!(client.diagnostics("untitled:Untitled-1"), json!([]));
}

fn has_remedy(diagnostic: &Value) -> bool {
    diagnostic["message"].as_str().unwrap().contains("help: ")
}

#[test]
fn a_conflict_comes_with_its_example_long_before_its_remedy() {
    let mut client = Client::for_grammars("preview", &[]);
    client.set("g.ll", &crate::SLOW.replace("#[prefer] \"if\" | \"else\"", "\"if\" | \"if\""));
    let early = client.diagnostic("g.ll", "E302");
    let message = early["message"].as_str().unwrap();
    assert!(message.contains("if • (end of input)") && message.contains("still looking"), "{message}");
    let late = client.diagnostics_where("g.ll", |all| all.iter().any(has_remedy));
    assert_eq!((items(&late).len(), &late[0]["range"]), (1, &early["range"]));
}

#[test]
fn one_action_applies_all_remedies_that_keep_the_language() {
    let part = "// Kept.\r\nb = #[prefer] \"x\" | \"y\";\r\n";
    let text = "#![lookahead = 1]\n#![as_written]\nimport \"part.ll\";\npub s = b \"a\" | b \"c\";\n";
    let mut client = Client::for_grammars("fix-all", &[("part.ll", part)]);
    client.set("part.ll", part);
    client.set("g.ll", text);
    let conflict = client.diagnostics_where("g.ll", |all| all.iter().any(has_remedy))[0].take();
    let start = client.position("g.ll", "¦import");
    let elsewhere = json!({ "start": start, "end": start });
    let mut actions = |range: &Value, only: Value| {
        client.ask(
            "codeAction",
            "g.ll",
            json!({ "range": range, "context": { "diagnostics": [], "only": only } }),
        )
    };
    assert_eq!(
        each(&actions(&conflict["range"], Value::Null), "kind"),
        ["quickfix", "quickfix", "source.fixAll"]
    );
    assert_eq!(each(&actions(&conflict["range"], json!(["quickfix"])), "kind"), ["quickfix", "quickfix"]);
    assert_eq!(actions(&elsewhere, Value::Null), json!([]));
    let all = actions(&elsewhere, json!(["source.fixAll"]));
    assert_eq!(client.after(&all[0]["edit"], "g.ll"), text.replace("#![as_written]\n", ""));
    assert_eq!(client.after(&all[0]["edit"], "part.ll"), part.replace("#[prefer] ", ""));
}

#[test]
fn a_conflict_has_its_example_its_places_and_fixes_that_work() {
    let text = "skip \" \";\r\npub s = \"😀\" | \"if\" s (\"else\" s)?;\r\n";
    let mut client = Client::for_grammars("conflict", &[]);
    client.set("g.ll", text);
    let conflict = client.diagnostics_where("g.ll", |all| all.iter().any(has_remedy))[0].take();
    let message = conflict["message"].as_str().unwrap();
    assert!(message.contains("note: ") && message.contains("if if 😀 else 😀"), "{message}");

    let about = |range: &Value| json!({ "range": range, "context": { "diagnostics": [] } });
    let actions = client.ask("codeAction", "g.ll", about(&conflict["range"]));
    assert_eq!((&actions[0]["kind"], &actions[0]["diagnostics"][0]), (&json!("quickfix"), &conflict));
    let start = client.position("g.ll", "¦skip");
    assert_eq!(client.ask("codeAction", "g.ll", about(&json!({ "start": start, "end": start }))), json!([]));

    let fixed = client.after(&actions[0]["edit"], "g.ll");
    assert_eq!(fixed, text.replace("(\"else\"", "#[prefer] (\"else\""));
    client.set("g.ll", &fixed);
    assert_eq!(client.ask("codeAction", "g.ll", about(&conflict["range"])), json!([]));
}

#[test]
fn a_misspelt_name_has_a_quick_fix() {
    let mut client = Client::for_grammars("misspelt", &[]);
    let right = "#![ast] #![backend = \"table\"] pattern DIGIT = r\"[0-9]\"; pub a = key:item n:r\"(?&DIGIT)+\"; item = \"x\";";
    for (name, typo, code) in
        [(":item", ":itme", "E101"), ("&DIGIT", "&DIGT", "E101"), ("table", "tabel", "E106")]
    {
        client.set("g.ll", &right.replace(name, typo));
        let range = client.diagnostic("g.ll", code)["range"].take();
        let actions =
            client.ask("codeAction", "g.ll", json!({ "range": range, "context": { "diagnostics": [] } }));
        assert_eq!(client.after(&actions[0]["edit"], "g.ll"), right);
    }
}

#[test]
fn problems_of_an_imported_file_go_to_that_file_and_are_cleared() {
    let mut client = Client::for_grammars("imported", &[("the part.ll", "b = missing; a = \"x\";")]);
    client.set("main.ll", "pub a = b;\nimport \"the part.ll\";");
    let problems = client.diagnostics("the part.ll");
    assert_eq!(each(&problems, "code"), ["E101", "E102"]);
    let first = &problems[1]["relatedInformation"][0]["location"];
    assert_eq!(
        (&first["uri"], &first["range"]["start"]),
        (&json!(client.uri("main.ll")), &client.position("main.ll", "¦a ="))
    );

    client.set("the part.ll", "b = \"b\";");
    assert_eq!(client.diagnostics("the part.ll"), json!([]));
    client.close("the part.ll");
    assert_eq!(items(&client.diagnostics("the part.ll")).len(), 2);
    client.save("the part.ll", "b = other;");
    assert_eq!(each(&client.diagnostics("the part.ll"), "code"), ["E101"]);
    client.set("main.ll", "pub a = \"a\";");
    assert_eq!(client.diagnostics("the part.ll"), json!([]));
}

#[test]
fn a_file_that_is_imported_is_checked_as_part_of_its_importer() {
    let select = include_str!("../../../examples/sql/src/select.ll");
    let expr = include_str!("../../../examples/sql/src/expr.ll");
    let mut client = Client::for_grammars("importer", &[("select.ll", select), ("expr.ll", expr)]);
    client.set("expr.ll", expr);
    assert_eq!(client.diagnostics("expr.ll"), json!([]));

    std::fs::create_dir(client.folder.join("parts")).unwrap();
    client.set("parts/unsaved.ll", "b = a?;");
    client.diagnostic("parts/unsaved.ll", "E101");
    client.set("open.ll", "import \"parts/unsaved.ll\"; pub a = \"(\" b \")\";");
    assert_eq!(client.diagnostics("parts/unsaved.ll"), json!([]));
}

#[test]
fn diagnostics_move_to_the_clients_spelling_of_a_uri() {
    let mut client = Client::for_grammars("spelling", &[("part.ll", "b = missing;")]);
    client.set("main.ll", "import \"part.ll\"; pub a = b;");
    client.diagnostic("part.ll", "E101");
    let old = client.uri("part.ll");
    let new = client.uri("part.ll").replace("part.ll", "%70art.ll");
    let document = json!({ "uri": new, "languageId": "llgen", "version": 1, "text": "b = missing;" });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    for (uri, count) in [(old, 0), (new, 1)] {
        let next = client.wait_for(|message| message["params"]["uri"].to_string().contains("art.ll"));
        assert_eq!(
            (&next["params"]["uri"], items(&next["params"]["diagnostics"]).len()),
            (&json!(uri), count)
        );
    }
}
