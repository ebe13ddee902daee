//! Definitions, references, renaming and the outline of grammars.

use crate::client::Client;
use crate::text::{each, items, slice};
use serde_json::{Value, json};

const MAIN: &str = "#![lines]\r\nimport \"the tokens.ll\";\r\n\
    pub file: () = \"😀\" item:list<item> { let _ = item; } | NEWLINE;\r\n\
    item = NUMBER | OPEN CLOSE; // item\r\n\
    list<T>: Vec<T> = T* \"item\" end;\r\nend = \".\"; pair<T> = T T;\r\n";
const TOKENS: &str = "pattern DIGIT = r\"[0-9]\";\n/* 😀 */ token NUMBER = r\"(?&DIGIT)+\\(?&DIGIT\\)\";\n\
    #[push(inner)] token OPEN = \"<\";\nmode inner {\n    #[pop] token CLOSE = \">\";\n}\n";

fn start(name: &str) -> Client {
    let other = "import \"the tokens.ll\"; pub other = NUMBER;";
    let files = [("the tokens.ll", TOKENS), ("other.ll", other), ("apart.ll", "token NUMBER = \"1\";")];
    let mut client = Client::for_grammars(name, &files);
    client.set("main.ll", MAIN);
    client
}

fn assert_places(client: &Client, locations: &Value, expected: &[(&str, &str)]) {
    let found = items(locations).iter().map(|each| (each["uri"].clone(), each["range"]["start"].clone()));
    let expected =
        expected.iter().map(|(file, context)| (json!(client.uri(file)), client.position(file, context)));
    assert_eq!(found.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}

fn rename(client: &mut Client, file: &str, context: &str, name: &str) -> Value {
    client.try_ask("rename", file, json!({ "position": client.position(file, context), "newName": name }))
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    let mut client = start("definition");
    client.set("the tokens.ll", &format!("// not saved\n{TOKENS}"));
    for (from, to) in [
        (("main.ll", "list<item¦>"), ("main.ll", "¦item = ")),
        (("main.ll", "¦NUMBER"), ("the tokens.ll", "¦NUMBER")),
        (("main.ll", "T ¦T;"), ("main.ll", "pair<¦T>")),
        (("main.ll", "the tok¦ens"), ("the tokens.ll", "¦// not saved")),
        (("the tokens.ll", "(?&DI¦GIT)+"), ("the tokens.ll", "¦DIGIT =")),
        (("the tokens.ll", "push(¦inner"), ("the tokens.ll", "mode ¦inner")),
    ] {
        let found = client.ask_at("definition", from.0, from.1);
        assert_places(&client, &found, &[to]);
    }
    for context in ["it¦em:", "= it¦em; }", "// it¦em", "\"it¦em\"", "NEW¦LINE"] {
        assert_eq!(client.ask_at("definition", "main.ll", context), json!([]), "{context}");
    }
}

#[test]
fn references_are_found_in_every_grammar_that_shares_the_definition() {
    let mut client = start("references");
    let uses = [("main.ll", "¦NUMBER"), ("other.ll", "¦NUMBER"), ("the tokens.ll", "¦NUMBER")];
    for (with_definition, expected) in [(true, &uses[..]), (false, &uses[..2])] {
        let position = client.position("main.ll", "¦NUMBER");
        let context = json!({ "includeDeclaration": with_definition });
        let found = client.ask("references", "main.ll", json!({ "position": position, "context": context }));
        assert_places(&client, &found, expected);
    }
}

#[test]
fn renaming_changes_the_name_and_nothing_that_only_looks_like_it() {
    let mut client = start("rename");
    client.set("the tokens.ll", TOKENS);
    assert_eq!(slice(MAIN, &client.ask_at("prepareRename", "main.ll", "li¦st<item>")), "list");
    for (file, context, expected) in [
        ("main.ll", "¦item = ", MAIN.replace("<item>", "<né>").replace("item = N", "né = N")),
        ("main.ll", "= ¦T*", MAIN.replace("<T>: Vec<T> = T*", "<né>: Vec<né> = né*")),
        ("the tokens.ll", "¦DIGIT", TOKENS.replacen("DIGIT", "né", 2)),
        ("the tokens.ll", "¦inner", TOKENS.replace("inner", "né")),
    ] {
        let edit = &rename(&mut client, file, context, "né")["result"];
        assert_eq!(client.after(edit, file), expected);
    }
    let edit = &rename(&mut client, "main.ll", "¦NUMBER", "INT")["result"];
    for file in ["main.ll", "other.ll", "the tokens.ll"] {
        assert_eq!(client.after(edit, file), client.text(file).replace("NUMBER", "INT"));
    }
    assert_eq!(client.after(edit, "apart.ll"), client.text("apart.ll"));
}

#[test]
fn a_name_that_is_taken_or_invalid_is_refused() {
    let mut client = start("refuse");
    let mut reason =
        |context: &str, name: &str| rename(&mut client, "main.ll", context, name)["error"]["message"].take();
    for name in ["", "1a", "a b", "a-b", "\"a\"", "if", "_"] {
        assert_eq!(reason("¦item = ", name), format!("`{name}` is not a valid name"));
    }
    let taken = [
        ("¦item = ", "OPEN"),
        ("¦item = ", "NEWLINE"),
        ("¦NUMBER", "other"),
        ("¦end;", "T"),
        ("¦T*", "end"),
        ("¦T*", "Vec"),
    ];
    for (context, name) in taken {
        assert_eq!(reason(context, name), format!("the name `{name}` is taken"));
    }
    assert_eq!(reason("¦NEWLINE", "a"), "the grammar does not define `NEWLINE`");
    let position = client.position("main.ll", "¦import");
    assert_eq!(
        client.try_ask("prepareRename", "main.ll", json!({ "position": position }))["error"]["code"],
        -32803
    );
}

#[test]
fn a_name_that_would_give_the_same_function_or_type_is_refused() {
    let mut client = Client::for_grammars("generated", &[]);
    client.set("g.ll", "#![ast] pub a = b foo_bar; b = \"b\"; foo_bar = \"f\"; pub c = \"c\";");
    for (context, name, reason) in [
        ("¦b =", "FooBar", "two fields would be called `foo_bar`"),
        ("pub ¦c", "A", "`a` and `A` would both give `ast::A`"),
    ] {
        assert_eq!(
            rename(&mut client, "g.ll", context, name)["error"]["message"],
            format!("with the name `{name}`, {reason}")
        );
    }
}

#[test]
fn a_rename_that_could_miss_a_use_in_a_half_typed_rule_is_refused() {
    let mut client = Client::for_grammars("unclosed", &[]);
    for half in [
        "h = { 1\n  | \"q\" a { 2 };",
        "h: Vec<u8 = a;",
        "h = #[left(1 a \"+\" a;",
        "h = \"q a \"r\";",
        "/* h = a;",
        "h = #[left(1) a | #[left(2)] \"x\";",
    ] {
        client.set("g.ll", &format!("pub s = a b; a = \"a\"; b = \"b\";\n{half}\nlast = \"z\";"));
        let reason = rename(&mut client, "g.ll", "¦a =", "c")["error"]["message"].to_string();
        assert!(reason.contains("g.ll:2 is not closed, and `a` stands after it"), "{half}: {reason}");
        let edit = &rename(&mut client, "g.ll", "¦b =", "c")["result"];
        assert_eq!(
            client.after(edit, "g.ll"),
            client.text("g.ll").replace("b; a", "c; a").replace("b =", "c =")
        );
    }
}

#[test]
fn importers_are_found_anywhere_in_the_workspace_but_in_caches() {
    let mut client = Client::for_grammars("workspace", &[]);
    let importer = "import \"../common/g.ll\"; pub a = A b;";
    let common = "token A = \"a\"; b = a?;";
    for folder in ["one", "two", "common", "target"] {
        std::fs::create_dir(client.folder.join(folder)).unwrap();
    }
    for (file, text) in [("one/g.ll", importer), ("target/g.ll", importer), ("target/CACHEDIR.TAG", "")] {
        client.save(file, text);
    }
    client.set("common/g.ll", common);
    assert_eq!(client.diagnostics("common/g.ll"), json!([]));
    client.save("two/g.ll", importer);
    let edit = &rename(&mut client, "common/g.ll", "¦A", "B")["result"];
    let renamed = importer.replace('A', "B");
    assert_eq!(
        ["one/g.ll", "two/g.ll", "target/g.ll"].map(|file| client.after(edit, file)),
        [&renamed, &renamed, importer]
    );
}

#[test]
fn a_literal_leads_to_the_token_that_it_stands_for() {
    let mut client =
        Client::for_grammars("literal", &[("part.ll", "/// Adds.\ntoken PLUS = \"+\"; skip SPACE = \" \";")]);
    client.set("g.ll", "import \"part.ll\"; pub a = \"+\" PLUS '+' \"\\x2b\" \"-\" r\"+\" \" \" { \"+\" };");
    let found = client.ask_at("definition", "g.ll", "= \"¦+");
    assert_places(&client, &found, &[("part.ll", "¦PLUS")]);
    assert!(client.ask_at("hover", "g.ll", "'¦+'")["contents"]["value"].as_str().unwrap().contains("Adds."));
    for context in ["\"¦-", "r\"¦+", "\"¦ \" {", "{ \"¦+"] {
        assert_eq!(client.ask_at("definition", "g.ll", context), json!([]), "{context}");
    }
    for from in ["¦PLUS", "'¦+'"] {
        let params =
            json!({ "position": client.position("g.ll", from), "context": { "includeDeclaration": false } });
        let found = client.ask("references", "g.ll", params);
        assert_places(
            &client,
            &found,
            &[("g.ll", "= ¦\"+"), ("g.ll", "¦PLUS"), ("g.ll", "¦'+'"), ("g.ll", "¦\"\\x2b")],
        );
    }
}

#[test]
fn an_importer_in_a_folder_above_is_found() {
    let mut client = Client::for_grammars("above", &[("main.ll", "import \"lib/tokens.ll\"; pub a = A;")]);
    std::fs::create_dir(client.folder.join("lib")).unwrap();
    client.save("lib/tokens.ll", "token A = \"a\";");
    client.set("lib/tokens.ll", "token A = \"a\";");
    assert_eq!(client.diagnostics("lib/tokens.ll"), json!([]));
    let edit = rename(&mut client, "lib/tokens.ll", "¦A", "B");
    assert_eq!(client.after(&edit["result"], "main.ll"), "import \"lib/tokens.ll\"; pub a = B;");
}

#[test]
fn navigation_works_while_a_rule_is_half_typed() {
    let mut client = start("half");
    for half in ["half = (item", "half = item \"", "half: u8 = item { f(", "half = item #[", "half = item"] {
        client.set("main.ll", &MAIN.replace("item = N", &format!("{half}\r\nitem = N")));
        let found = client.ask_at("definition", "main.ll", &half.replace("item", "¦item"));
        assert_places(&client, &found, &[("main.ll", "¦item = N")]);
        let outline = client.ask("documentSymbol", "main.ll", json!({}));
        assert_eq!(each(&outline, "name"), ["file", "half", "item", "list", "end", "pair"], "{half}");
    }
}

#[test]
fn the_outline_has_the_tokens_of_a_mode_under_it() {
    let mut client = start("outline");
    client.set("the tokens.ll", TOKENS);
    let outline = client.ask("documentSymbol", "the tokens.ll", json!({}));
    assert_eq!(each(&outline, "name"), ["DIGIT", "NUMBER", "OPEN", "inner"]);
    let close = &outline[3]["children"][0];
    assert_eq!(slice(TOKENS, &close["range"]), "token CLOSE = \">\";");
    assert_eq!((slice(TOKENS, &close["selectionRange"]), &close["kind"]), ("CLOSE", &json!(14)));
}
