//! Files and folders behind symbolic links.

use crate::client::Client;
use crate::text::each;
use serde_json::json;
use std::os::unix::fs::symlink;

const MAIN: &str = "import \"part.ll\"; pub a = b;";

/// It has the folder `real` with a grammar, and `link` which leads to that.
fn linked(name: &str, arguments: &[&str]) -> Client {
    let client = Client::spawn(name, &[], arguments);
    std::fs::create_dir_all(client.folder.join("real/sub")).unwrap();
    client.save("real/g.ll", MAIN);
    client.save("real/part.ll", "b = \"b\";");
    symlink("real", client.folder.join("link")).unwrap();
    client
}

#[test]
fn imports_are_relative_to_the_link_as_in_the_command() {
    let mut client = linked("link-file", &[]);
    symlink("real/g.ll", client.folder.join("g.ll")).unwrap();
    client.save("part.ll", "b = missing;");
    client.save("beside.ll", "");
    client.initialize();
    client.set("g.ll", MAIN);
    client.diagnostic("part.ll", "E101");
    for context in ["= ¦b", "\"pa¦rt"] {
        assert_eq!(each(&client.ask_at("definition", "g.ll", context), "uri"), [client.uri("part.ll")]);
    }
    assert!(each(&client.ask_at("completion", "g.ll", "\"¦part"), "label").contains(&"beside.ll"));
}

#[test]
fn closed_files_have_the_clients_paths() {
    let mut client = linked("link-folder", &[]);
    client.save("real/sub/other.ll", "import \"../part.ll\"; pub c = b;");
    client.folder.push("link");
    client.initialize();
    client.set("sub/other.ll", &client.text("sub/other.ll"));
    let params = json!({ "position": client.position("sub/other.ll", "= ¦b"), "newName": "d" });
    let edit = client.ask("rename", "sub/other.ll", params);
    let edited = Vec::from_iter(edit["changes"].as_object().unwrap().keys().cloned());
    assert_eq!(edited, ["g.ll", "part.ll", "sub/other.ll"].map(|file| client.uri(file)));
}

#[test]
fn a_file_that_is_open_twice_is_two_documents() {
    let mut client = linked("link-twice", &[]);
    client.initialize();
    let texts = [("link/g.ll", "pub one = first;"), ("real/g.ll", "\npub two = second;")];
    for (file, text) in texts {
        client.set(file, text);
    }
    for ((file, text), name) in texts.into_iter().zip(["one", "two"]) {
        let missing = text.rsplit([' ', ';']).nth(1).unwrap();
        let diagnostics = client.diagnostics_where(file, |all| !all.is_empty());
        assert!(
            matches!(each(&diagnostics, "message")[..], [only] if only.contains(missing)),
            "{diagnostics}"
        );
        assert_eq!(each(&client.ask("documentSymbol", file, json!({})), "name"), [name]);
        let params = json!({ "position": client.position(file, "pub ¦"), "newName": "new" });
        let edit = client.ask("rename", file, params);
        assert_eq!(client.after(&edit, file), text.replace(name, "new"));
        assert_eq!(edit["changes"].as_object().unwrap().len(), 1);
    }
}

#[test]
fn a_language_follows_the_spelling_of_its_grammar_that_it_was_given() {
    let mut client = linked("link-language", &["--grammar", "link/g.ll"]);
    client.initialize();
    client.set("link/part.ll", "b = \"link\";");
    client.set("real/part.ll", "b = \"real\";");
    client.set("sample", "link");
    client.diagnostics_where("sample", <[_]>::is_empty);
    assert_eq!(each(&client.ask_at("completion", "sample", "¦link"), "label"), ["link"]);
}
