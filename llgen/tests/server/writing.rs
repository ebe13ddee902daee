//! Hover, completion and formatting in grammars.

use crate::client::Client;
use crate::text::{each, edited, slice};
use serde_json::{Value, json};

const SUM: &str = r#"/// Digits.
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
/// Adds,
/// from the left.
pub sum: u8 = a:sum "+" b:NUMBER { a + b } | "(" list<sum> ")" { 0 };
list<T>: Vec<T> = T*;
"#;

fn hover(client: &mut Client, context: &str) -> String {
    client.ask_at("hover", "g.ll", context)["contents"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn hover_tells_what_is_known() {
    let mut client = Client::for_grammars("hover", &[]);
    // Only the whole analysis gives this warning, so that is done once it has come.
    client.set("g.ll", &format!("{SUM}pub idle = #[prefer] \"a\" | \"b\";"));
    client.diagnostic("g.ll", "W301");
    let about_sum = "```llgen\npub sum: u8\n```\n\nAdds,\nfrom the left.";
    let facts = "- Type: `u8`\n- FIRST: `\"(\"`\n- FOLLOW: `\"+\"`, `\"(\"`, `\")\"`, end of input";
    let rewritten = "- Rewritten: its left recursion became a loop";
    assert_eq!(hover(&mut client, "a:s¦um"), format!("{about_sum}\n\n{facts}\n{rewritten}"));
    assert_eq!(
        hover(&mut client, "b:¦NUMBER"),
        "```llgen\ntoken NUMBER: u8 = r\"[0-9]+\"\n```\n\nDigits.\n\n- Type: `u8`"
    );
    assert!(hover(&mut client, "¦list<T>").contains("As `list<sum>`:\n\n- Type: `Vec<"));
    assert!(hover(&mut client, "¦list<T>").contains("- FIRST: `\"(\"`, ε"));
    assert_eq!(hover(&mut client, "pre¦fer"), "`#[prefer]` on an alternative, an option or a repetition");
    assert_eq!(client.ask_at("hover", "g.ll", "text.¦parse"), Value::Null);

    client.set("g.ll", &format!("{SUM}half = (sum"));
    assert_eq!(hover(&mut client, "(s¦um"), about_sum);
}

#[test]
fn no_grammar_text_breaks_the_markdown_of_a_hover() {
    let mut client = Client::for_grammars("hover-markdown", &[]);
    client.set("g.ll", "/// ~~~\n/// open\npub a: () = r\"a\n\nb\" | \"````\" | B; token B = r\"\n```\n\";");
    let first = "- FIRST: `r\"a\\n\\nb\"`, ````` \"````\" `````, `B`";
    let expected = format!(
        "```llgen\npub a: ()\n```\n\n~~~\nopen\n~~~\n\n- Type: `()`\n{first}\n- FOLLOW: end of input"
    );
    assert_eq!(hover(&mut client, "pub ¦a"), expected);
    assert!(hover(&mut client, "token ¦B").starts_with("````llgen\ntoken B = r\"\n```\n\"\n````\n"));
}

#[test]
fn completion_offers_what_fits_the_place() {
    let part = "pattern DIGIT = r\"[0-9]\"; token A = \"a\"; skip SPACE = \" \"; mode inner {}";
    let mut client = Client::for_grammars("completion", &[("part.ll", part)]);
    let mut offers = |line: &str| {
        client.set("g.ll", &format!("#![lines]\nimport \"part.ll\";\n{}\nlast = A;", line.replace('¦', "")));
        each(&client.ask_at("completion", "g.ll", line), "label").join(" ")
    };
    assert_eq!(offers("b = \"😀\" ¦"), "A NEWLINE SPACE b last");
    assert_eq!(offers("b<T> = (x:la¦"), "A NEWLINE SPACE T b last");
    assert_eq!(offers("token B = r\"(?&¦\";"), "DIGIT");
    assert_eq!(offers("#[push(¦)] token B = \"b\";"), "inner main");
    assert_eq!(offers("#![ast(owned, ¦)]"), "owned print derive");
    assert!(offers("#[highlight(¦)] token B = \"b\";").contains("comment string"));
    assert!(offers("b = #[symbol(f¦)] A;").contains("field"));
    assert!(offers("tok¦").starts_with("pub token skip"));
    let attributes = offers("b = #[¦");
    let options = offers("#![l¦]");
    assert_eq!(
        attributes,
        "left right nonassoc prec prefer try allow recover state highlight symbol defines binds refers path imports scope line indent tight spaced"
    );
    assert!(offers("#[¦] token B = \"b\";").starts_with("allow name mode hidden boxed print push pop"));
    assert!(offers("#[allow(¦)] b = A;").starts_with("W101 W102"));
    assert_eq!(offers("#![backend = \"t¦\"]"), "descent table");
    assert_eq!(offers("#![lookahead = ¦]"), "\"any\"");
    assert_eq!(offers("#![indentation(¦)]"), "brackets blocks");
    assert_eq!(offers("#![indentation(brackets = \"¦\")]"), "");
    assert_eq!(offers("#![states(p, q)] b = #[state(p -> ¦)] A;"), "p q");
    assert_eq!(offers("#![ast(derive(¦))]"), "");
    assert_eq!(offers("mode m { ¦ }"), "token skip");
    assert_eq!(offers("import \"./pa¦\";"), "part.ll");
    assert!(options.contains("allow backend") && !options.contains("prefer"), "{options}");
    for line in ["b = A { ¦ };", "// b ¦", "b = \"¦\";", "b: V¦ = A;", "token B¦ = \"b\";"] {
        assert_eq!(offers(line), "", "{line}");
    }

    let text = "a = \"😀\" lon; long = a;";
    client.set("g.ll", text);
    let edit = &client.ask_at("completion", "g.ll", "lon¦;")[1]["textEdit"];
    assert_eq!((slice(text, &edit["range"]), &edit["newText"]), ("lon", &json!("long")));
}

#[test]
fn formatting_keeps_line_ends_and_leaves_a_broken_file_alone() {
    let mut client = Client::for_grammars("format", &[]);
    let mut edits = |text: &str| {
        client.set("g.ll", text);
        client.ask("formatting", "g.ll", json!({ "options": { "tabSize": 8, "insertSpaces": false } }))
    };
    let text = "pub a=b;\r\nb  =\"😀\";";
    let formatted = "pub a = b;\r\nb = \"😀\";\r\n";
    assert_eq!(edited(text, &edits(text)), formatted);
    assert_eq!((edits(formatted), edits("a=(")), (json!([]), Value::Null));
}
