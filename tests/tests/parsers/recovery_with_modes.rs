//! Recovery where an edit can change how the rest is lexed. docs/measurements/accuracy.md has the method of the measurement.

use crate::random_grammars::random::Rng;
use std::fmt::Write;

mod interpolation {
    corpus!(@include interpolation "descent");
}

use interpolation::{Kind, parse_file, tree_file};

#[test]
fn a_made_up_quote_does_not_swallow_the_rest() {
    mod settings {
        llgen_macros::ll_grammar! {
            #![tree]
            token N = r"[a-z]+";
            skip " ";
            #[push(s)] token OPEN = "\"";
            mode s { token TEXT = r#"[^"]+"#; #[pop] token CLOSE = "\""; }
            pub file = (name:N "=" value ";")*;
            value = N | OPEN TEXT? CLOSE;
        }
    }
    let input = "a = ; b = c; d = 1; e = f;";
    let (tree, errors) = settings::tree_file(input);
    assert_eq!(errors.iter().map(|error| &input[error.span().range()]).collect::<Vec<_>>(), [";", "1"]);
    let names = tree.root().children().filter(|child| child.label() == Some("name"));
    assert_eq!(names.map(llgen_runtime::Node::text).collect::<Vec<_>>(), ["a", "b", "d", "e"]);
}

#[test]
fn an_error_is_reported_after_a_repair_that_has_merged_tokens() {
    mod merged {
        llgen_macros::ll_grammar! {
            #![tree]
            token N = r"[a-z]+";
            skip " ";
            #[push(s)] token OPEN = "'";
            mode s { token TEXT = r"[^']+"; #[pop] token CLOSE = "'"; }
            pub file = (N "=" (N+ ";" | OPEN TEXT? CLOSE "!"))*;
        }
    }
    let input = format!("a = {}' ! {}x = ;", "b ".repeat(30), "x = y ; ".repeat(4));
    let starts = merged::tree_file(&input).1.iter().map(|error| error.span().start).collect::<Vec<_>>();
    assert_eq!(starts, [64, input.len() - 1]);
}

const NAMES: &[&str] = &["a", "count", "name", "x"];
const NEW_TOKENS: &[&str] = &["\"", "${", "{", "}", "(", ")", ",", "+", "=", ";", "if", "z", "7"];

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.below(if depth == 0 { 2 } else { 7 }) {
        0 => rng.pick(NAMES).to_owned(),
        1 => rng.below(100).to_string(),
        2 => format!("{} + {}", value(rng, depth - 1), value(rng, depth - 1)),
        3 => format!("{}({}, {})", rng.pick(NAMES), value(rng, depth - 1), value(rng, depth - 1)),
        4 => format!("\"Dear ${{{}}}, hello!\"", value(rng, depth - 1)),
        _ => format!("\"{}\"", rng.pick(&["", "word", "two words", "It costs 5."])),
    }
}

fn statements(rng: &mut Rng, count: usize, depth: usize) -> String {
    let mut text = String::new();
    for _ in 0..count {
        if depth > 0 && rng.below(5) == 0 {
            writeln!(text, "if {} {{\n{}}}", value(rng, 1), statements(rng, 2, depth - 1)).unwrap();
        } else {
            writeln!(text, "{} = {};", rng.pick(NAMES), value(rng, 2)).unwrap();
        }
    }
    text
}

/// The kinds and texts of the nodes that start within the last `length` bytes.
fn last_nodes(input: &str, length: usize) -> Vec<(Kind, String)> {
    let (tree, _) = tree_file(input);
    let late = tree.nodes().filter(|node| node.span().start + length >= input.len());
    late.map(|node| (node.kind(), node.text().to_owned())).collect()
}

#[test]
fn one_mistake_gives_one_error_and_the_text_after_it_keeps_its_tree() {
    let mut cases = 0;
    let mut single = 0;
    let mut kept = 0;
    for seed in 0..1_500 {
        let rng = &mut Rng(seed);
        let start = statements(rng, 6, 2);
        let end = statements(rng, 12, 2);
        let right = format!("{start}x = 1;\n{end}");
        let (tree, _) = tree_file(&start);
        let tokens = tree.tokens().filter(|token| token.kind() != Kind::Skipped).collect::<Vec<_>>();
        let token = tokens[rng.below(tokens.len())].span();
        let new = format!(" {} ", rng.pick(NEW_TOKENS));
        let mut wrong = right.clone();
        match rng.below(3) {
            0 => wrong.replace_range(token.range(), " "),
            1 => wrong.insert_str(token.start, &new),
            _ => wrong.replace_range(token.range(), &new),
        }
        if parse_file(&wrong).is_ok() {
            continue;
        }
        let errors = tree_file(&wrong).1;
        let is_kept = last_nodes(&wrong, end.len()) == last_nodes(&right, end.len());
        if errors.len() > 1 || !is_kept {
            println!(
                "seed {seed}: {} errors, tree kept: {is_kept}, {} at {token:?}",
                errors.len(),
                errors[0]
            );
        }
        cases += 1;
        single += usize::from(errors.len() == 1);
        kept += usize::from(is_kept);
    }
    println!("{cases} cases: {single} give one error, {kept} keep the tree");
    assert!(cases > 1_000 && single * 100 >= cases * 99 && kept * 100 >= cases * 99);
}
