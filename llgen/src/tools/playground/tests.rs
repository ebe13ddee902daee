use super::Playground;
use super::units::Units;
use serde_json::{Value, json};

const SUMS: &str =
    r#"token N = r"[0-9é😀]+"; skip " "; skip r"/\*.\*/"; pub sum = #[left(1)] sum "+" sum | N;"#;
const AMBIGUOUS: &str = r#"token N = r"[0-9]+"; skip " "; pub sum = sum "+" sum | N;"#;
const NAMES: &str = r#"token N = r"[a-z]+"; skip r"\s+"; namespace task;
    pub file = item*; pub item = "task" #[defines(task)] N ("after" #[refers(task)] N)? ";";"#;
const STATES: &str = r#"#![states(p, q)] skip r"\s+|#.*";
    pub s = #[state(p -> q)] "a" t; t = #[state(q -> p)] "b";"#;

fn ask(method: &str, question: Value) -> Value {
    let request = json!({ method: question });
    serde_json::from_str(&Playground::default().answer(request.to_string().as_bytes())).unwrap()
}

fn about_input(method: &str, grammar: &str, input: &str) -> Value {
    ask(method, json!({ "grammar": grammar, "rule": "", "input": input }))
}

fn at_the_end(method: &str, grammar: &str, input: &str) -> Value {
    ask(method, json!({ "texts": { "grammar": grammar, "rule": "", "input": input }, "offset": input.len() }))
}

fn text_at(text: &str, from: &Value, to: &Value) -> String {
    let units: Vec<u16> = text.encode_utf16().collect();
    String::from_utf16(&units[from.as_u64().unwrap() as usize..to.as_u64().unwrap() as usize]).unwrap()
}

fn text_in(text: &str, range: &Value) -> String {
    text_at(text, &range["from"], &range["to"])
}

fn each(list: &Value, show: impl Fn(&Value) -> String) -> String {
    Vec::from_iter(list.as_array().unwrap().iter().map(show)).join(" ")
}

fn shape(tree: &Value) -> String {
    each(&tree["nodes"], |node| format!("{}{}", node["depth"], node["text"].as_str().map_or("", |_| "t")))
}

fn colours(text: &str, colours: &Value) -> String {
    each(colours, |colour| {
        format!("{}:{}", text_at(text, &colour[0], &colour[1]), colour[2].as_str().unwrap())
    })
}

#[test]
fn offsets_convert_both_ways() {
    let text = "aé😀b€";
    let units = Units::new(text);
    for (byte, _) in text.char_indices().chain([(text.len(), ' ')]) {
        let unit = text[..byte].encode_utf16().count();
        assert_eq!((units.of(byte), units.byte(unit)), (unit, byte));
    }
    assert_eq!((units.byte(3), units.byte(usize::MAX), units.of(99)), (3, text.len(), 6));
}

#[test]
fn a_node_knows_its_text_and_its_alternative() {
    let input = "😀 + é1";
    let nodes = &about_input("parse", SUMS, input)["result"]["trees"][0]["nodes"];
    assert_eq!(
        each(nodes, |node| format!("[{}]", text_in(input, &node["range"]))),
        "[😀 + é1] [😀] [😀] [+] [é1] [é1]"
    );
    assert_eq!(text_in(SUMS, &nodes[0]["source"]), r#"sum "+" sum"#);
    assert_eq!(text_in(SUMS, &nodes[0]["definition"]), "sum");
    assert!(text_in(SUMS, &nodes[2]["source"]).starts_with("token N"));
}

#[test]
fn an_ambiguity_has_two_trees_and_a_remedy() {
    let problem = &ask("check", json!({ "grammar": AMBIGUOUS }))["result"]["problems"][0];
    let mut shapes = [0, 1].map(|index| shape(&problem["ambiguity"]["trees"][index]));
    shapes.sort();
    assert_eq!(shapes, ["0 1 2 3t 2t 2 3t 1t 1 2t", "0 1 2t 1t 1 2 3t 2t 2 3t"]);
    let edit = &problem["fixes"][0]["edits"][0];
    let (before, after) = AMBIGUOUS.split_at(edit["from"].as_u64().unwrap() as usize);
    let mended = format!("{before}{}{after}", edit["insert"].as_str().unwrap());
    assert_eq!(ask("check", json!({ "grammar": mended }))["result"]["class"], "LL(1)");
}

#[test]
fn a_refused_grammar_still_parses_inputs() {
    let trees =
        |input: &str| about_input("parse", AMBIGUOUS, input)["result"]["trees"].as_array().unwrap().len();
    assert_eq!(["1 +", "1 + 2", "1 + 2 + 3"].map(trees), [0, 1, 2]);
    assert_eq!(about_input("parse", "pub a = b;", "")["refusal"], "the grammar has errors");
}

#[test]
fn a_state_grammar_has_trees_colours_and_errors() {
    let parsed = &about_input("parse", STATES, "a b # c")["result"];
    assert_eq!(shape(&parsed["trees"][0]), "0 1t 1 2t");
    assert_eq!(colours("a b # c", &parsed["colours"]), "a:keyword b:keyword  # c:comment");
    assert_eq!(
        about_input("parse", STATES, "a a")["result"]["errors"][0]["range"],
        json!({ "from": 2, "to": 3 })
    );
    assert!(about_input("formatInput", STATES, "a b")["refusal"].as_str().unwrap().contains("state grammar"));
}

#[test]
fn names_are_checked_offered_and_described() {
    let errors = |rule: &str| {
        let request = json!({ "grammar": NAMES, "rule": rule, "input": "task a after b;" });
        each(&ask("parse", request)["result"]["errors"], |error| {
            error["message"].as_str().unwrap().to_owned()
        })
    };
    assert_eq!([errors("file"), errors("item")], ["undefined task `b`", ""]);
    let offers = &at_the_end("completeInput", NAMES, "task one; task two after o")["result"];
    assert!(each(offers, |offer| offer["edit"]["insert"].to_string()).contains("\"one\""), "{offers}");
    let hover = &at_the_end("hoverInput", NAMES, "task one;\ntask two after one")["result"];
    assert!(hover["markdown"].as_str().unwrap().contains("task one;"), "{hover}");
}

#[test]
fn rust_code_makes_an_outcome_uncertain() {
    let parsed = &about_input("parse", "pub a =\nif { true } \"a\" | \"a\" \"b\";", "a")["result"];
    assert_eq!(parsed["isCertain"], false);
    assert!(parsed["notes"][0].as_str().unwrap().contains("line 2"), "{parsed}");
}

#[test]
fn a_half_typed_grammar_has_colours() {
    let grammar = "#[name = \"é\"] token T = r\"t\"; // c\npub a = skip:T a { 1 } \"open\nb = T; /*";
    assert_eq!(
        colours(grammar, &ask("colourGrammar", json!({ "grammar": grammar }))["result"]),
        "#:decorator [:decorator name:decorator =:decorator \"é\":string ]:decorator token:keyword T:type r\"t\":regexp \
         // c:comment pub:keyword a:function T:type a:function 1:number \"open:string b:function T:type /*:comment"
    );
}

#[test]
fn a_command_runs_on_the_text() {
    let run = |command: Value| ask("command", json!({ "grammar": SUMS, "command": command }));
    let table = &run(json!({ "table": { "k": 1 } }))["result"];
    assert!(table["output"].as_str().unwrap().contains(r#""conflicts":1,"#), "{table}");
    assert_eq!(table["messages"], json!(["note: the table leaves out the grammar's precedence levels"]));
    let misspelt = &run(json!({ "transform": { "steps": ["reduse"] } }))["result"]["messages"][0];
    assert!(misspelt.as_str().unwrap().contains("did you mean `reduce`"), "{misspelt}");
}

#[test]
fn a_pasted_lexer_and_parser_are_imported_together() {
    let import = |text: &str| ask("import", json!({ "text": text }));
    let parser = "/*\ngrammar Old;\n*/\nparser grammar P;\noptions { tokenVocab = L; }\ns : A+ EOF ;\n";
    assert!(import(parser)["refusal"].as_str().unwrap().contains("paste it too"));
    let both = import(&format!("{parser}lexer grammar L;\nA : 'a' ;\n"));
    assert!(both["result"]["grammar"].as_str().unwrap().contains("pub s = A+;"), "{both}");
    assert!(
        import(&format!("{parser}lexer grammar L;\nA : ) ;\n"))["refusal"]
            .as_str()
            .unwrap()
            .contains("L.g4:8:")
    );
    assert!(import("grammar;\npub A: u8 = \"a\" => 1;")["result"]["grammar"].is_string());
    assert!(import("a = { b }")["refusal"].as_str().unwrap().contains("heading"));
}

#[test]
fn only_another_tools_grammar_is_offered_for_import() {
    let is_foreign =
        |grammar: &str| ask("check", json!({ "grammar": grammar }))["result"]["isForeign"] == true;
    assert!(
        is_foreign("grammar G;\ns : 'a' ;")
            && is_foreign("grammar(n: u8);\npub A: u8 = {\n \"a\" => n,\n};\nB = <A>;")
    );
    assert!(!is_foreign("grammar(n: u8);\npub a = ") && !is_foreign(SUMS));
}
