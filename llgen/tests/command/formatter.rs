//! `llgen fmt --grammar`

use crate::{directory, llgen};
use std::fs;

const SCRIPT: &str = r##"#![format(indent = 2, width = 30)]
    token NAME = r"[a-z]+"; token NUMBER = r"[0-9]+(\.[0-9]*)?"; skip r"\s+"; skip r"#[^\r\n]*";
    pub file = statement*;
    statement = "let" NAME "=" expr ";" | "{" statement* "}" | "do" #[indent] #[line] statement* #[line] "end";
    expr = #[left(1)] expr ("+" | "-") expr | #[prec(2)] "-" expr | #[prec(3)] expr "(" expr ** "," ")" | #[prec(3)] expr "." NAME
        | #[prec(3)] expr "?" | "[" expr ** "," "]" | "fn" #[tight] "(" NAME ")" | NAME | NUMBER;"##;

fn formatted(name: &str, grammar: &str, text: &str) -> String {
    let directory = &directory(&format!("formatter {name}"), grammar);
    fs::write(directory.join("a"), text).unwrap();
    for flags in [&[][..], &["--check"]] {
        let run = llgen(directory, &[&["fmt", "--grammar", "g.ll", "a"], flags].concat());
        assert_eq!((run.status, run.err.as_str()), (0, ""), "{text}");
    }
    fs::read_to_string(directory.join("a")).unwrap()
}

#[test]
fn spaces_go_by_the_role_of_each_sign() {
    let text = "let a=f (-b ,c ?) . d-[ ];let e=fn (x);";
    assert_eq!(
        formatted("spaces", &SCRIPT.replace("30", "80"), text),
        "let a = f(-b, c?).d - []; let e = fn(x);\n"
    );
}

#[test]
fn tokens_that_would_run_together_stay_apart() {
    assert_eq!(formatted("apart", SCRIPT, "let a = - - 1 . b . c;"), "let a = - -1 .b.c;\n");
}

#[test]
fn breaks_and_comments_stay_and_lines_are_indented() {
    let text = "\n\n{ #a\nlet a = b +\nc;   #b\n\n\n\n#c\n}\ndo let d = e; let f = g; end";
    let expected = "{ #a\n  let a = b +\n    c; #b\n\n  #c\n}\ndo\n  let d = e;\n  let f = g;\nend\n";
    assert_eq!(formatted("lines", SCRIPT, text), expected);
    let with_mark = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    assert_eq!(formatted("line ends", SCRIPT, &with_mark(text)), with_mark(expected));
}

#[test]
fn a_list_that_is_long_or_opened_gets_one_item_on_each_line() {
    let expected = "let a = f(\n  [first, second],\n  third\n);\nlet b = [\n  c,\n  d\n];\n";
    assert_eq!(formatted("lists", SCRIPT, "let a = f([first, second], third);\nlet b = [\nc, d];"), expected);
}

#[test]
fn items_joined_lines_and_block_comments_keep_their_places() {
    let grammar = r#"#![lines(brackets = "[]")] token NAME = r"[a-z]+"; skip r"\s+"; skip nested("/*", "*/"); #[joins] skip "\\\n";
        pub file = entry*; entry = NAME "=" value+ NEWLINE; value = NAME | "[" value ** "," "]";"#;
    let text = "a=b c[d] [ /*e*/f/*g*/ ] \\\n        h\ni=[\nj, /*k*/ l]";
    assert_eq!(
        formatted("items", grammar, text),
        "a = b c [d] [/*e*/ f /*g*/] \\\n    h\ni = [\n    j,\n    /*k*/ l\n]\n"
    );
}

#[test]
fn json_comes_out_as_python_lays_it_out() {
    let grammar = include_str!("../../../examples/json/src/json.ll");
    let expected = "{\n    \"a\": [\n        -1,\n        {},\n        [\n            null\n        ]\n    ],\n    \"b\": []\n}\n";
    assert_eq!(formatted("json", grammar, r#"{"a":[-1,{ },[null]],"b":[]}"#), expected);
}

#[test]
fn blocks_keep_their_statements_and_comments() {
    let grammar = include_str!("../../../examples/python/src/python.ll");
    let text = "if a :\n  b( c = {1:2} )\n  # inner\n# outer\nd=[1,\n2] ; e = \\\nf";
    let expected = "if a:\n    b(c={1: 2})\n    # inner\n# outer\nd = [1,\n    2]; e = \\\n    f\n";
    assert_eq!(formatted("python", grammar, text), expected);
}

#[test]
fn text_in_a_mode_without_skips_is_not_touched() {
    let grammar = r#"#[push(text)] token OPEN = "'"; #[pop] token OUT = "}"; token NAME = r"[a-z]+"; skip r"\s+";
        mode text { token TEXT = r"[^'{]+"; #[push(main)] token INTO = "{"; #[pop] token CLOSE = "'"; }
        pub value = NAME ++ "+" | "<" OPEN (TEXT | INTO value OUT)* CLOSE;"#;
    assert_eq!(formatted("modes", grammar, "< ' a  ,\n  b { c+d }( '"), "<' a  ,\n  b {c + d}( '\n");
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone() {
    let directory = &directory("formatter errors", SCRIPT);
    fs::write(directory.join("wrong"), "let  a = ;").unwrap();
    fs::write(directory.join("right"), "let  a = b;").unwrap();
    assert_eq!(llgen(directory, &["fmt", "--grammar", "g.ll", "right", "--check"]).status, 1);
    let run = llgen(directory, &["fmt", "--grammar", "g.ll", "wrong", "right"]);
    assert!(run.status == 1 && run.err.contains("--> wrong:1:10"), "{}", run.err);
    assert_eq!(
        ["wrong", "right"].map(|name| fs::read_to_string(directory.join(name)).unwrap()),
        ["let  a = ;", "let a = b;\n"]
    );
}

/// The tokens and comments of a text that parses, from `llgen parse`, and so not from the formatter's own guard.
fn pieces(tree: &serde_json::Value, found: &mut Vec<String>) {
    match (tree["children"].as_array(), tree["text"].as_str()) {
        (Some(children), _) => {
            found.push(format!("{}{}", tree["rule"], tree["alternative"]));
            children.iter().for_each(|child| pieces(child, found));
            found.push("end".to_owned());
        }
        (_, Some(text)) if tree["skipped"] != true => found.push(format!("{}{text}", tree["token"])),
        _ => {}
    }
}

#[test]
fn comments_between_any_two_tokens_of_random_sentences_survive() {
    let grammars = [
        ("script", SCRIPT, ["#@\n", "\n\n\n  #@\n"]),
        ("lua", include_str!("../../../examples/lua/src/lua.ll"), [" --@\n", " --[[@]] "]),
        ("schema", include_str!("../../../examples/schema/src/schema.ll"), [" //@\r\n", "\n///@\n"]),
        ("python", include_str!("../../../examples/python/src/python.ll"), [" #@\n", " \\\n"]),
    ];
    let mut seed = 1_u64;
    for (name, grammar, comments) in grammars {
        let directory = &directory(&format!("formatter random {name}"), grammar);
        let json = |arguments: &[&str]| {
            serde_json::from_str::<serde_json::Value>(
                &llgen(directory, &[arguments, &["--format", "json"]].concat()).out,
            )
            .unwrap()
        };
        let mut paths = Vec::new();
        let mut texts = Vec::new();
        for (number, sentence) in json(&["sample", "g.ll", "-n", "60", "--seed", "5"])["sentences"]
            .as_array()
            .unwrap()
            .iter()
            .enumerate()
        {
            let mut text = String::new();
            for word in sentence.as_str().unwrap().split_inclusive(' ') {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let odds = if name == "python" { 40 } else { 6 };
                text += word;
                text += &comments
                    .get((seed >> 33) as usize % odds)
                    .unwrap_or(&"")
                    .replace('@', &format!("<<{}>>", text.len()));
            }
            paths.push(number.to_string());
            fs::write(directory.join(&paths[number]), &text).unwrap();
            texts.push(text);
        }
        let paths = Vec::from_iter(paths.iter().map(String::as_str));
        let trees = || {
            let report = json(&[&["parse", "g.ll", "--recover"], &paths[..]].concat());
            let tree = |file: &serde_json::Value| {
                let mut found = Vec::new();
                pieces(&file["result"]["tree"], &mut found);
                file["result"]["errors"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .all(|error| error["kind"] == "other")
                    .then_some(found)
            };
            Vec::from_iter(report["files"].as_array().unwrap().iter().map(tree))
        };
        let before = trees();
        let valid = Vec::from_iter(
            paths.iter().zip(&before).filter(|(_, tree)| tree.is_some()).map(|(path, _)| *path),
        );
        assert!(valid.len() > 20, "{name}: {}", valid.len());
        for flags in [&[][..], &["--check"]] {
            let run = llgen(directory, &[&["fmt", "--grammar", "g.ll"], flags, &valid].concat());
            assert_eq!(run.status, 0, "{name}: {}", run.err);
        }
        assert_eq!(trees(), before, "{name}");
        for (path, text) in paths.iter().zip(texts) {
            let letters = |text: &str| text.split_whitespace().collect::<String>();
            assert_eq!(letters(&fs::read_to_string(directory.join(path)).unwrap()), letters(&text));
        }
    }
}
