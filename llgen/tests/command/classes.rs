//! Textbook grammars: their classes as written and after rewriting, and their left parses.

use crate::{Run, directory, llgen};

/// `S→aS|ε A→b`: capitals are rules, and other characters are tokens.
fn run(short: &str, arguments: &[&str]) -> Run {
    let symbol = |c: char| match c {
        'ε' => "() ".to_owned(),
        '→' => "= ".to_owned(),
        ' ' => ";\n".to_owned(),
        '|' | 'A'..='Z' => format!("{c} "),
        _ => format!("\"{c}\" "),
    };
    let grammar = short.chars().map(symbol).collect::<String>() + ";";
    let name = format!("{:?}", std::thread::current().id());
    llgen(&directory(&name, &grammar), &[&arguments[..1], &["g.ll"], &arguments[1..]].concat())
}

fn class(short: &str, flags: &[&str]) -> String {
    let run = run(short, &[&["check"], flags].concat());
    if run.status == 0 {
        run.out.lines().next().unwrap().to_owned()
    } else {
        run.err.chars().take(11).collect()
    }
}

#[test]
fn the_class_as_written_and_rewritten() {
    for (grammar, written, rewritten) in [
        ("S→aAB|bA|ε A→aAb|ε B→bB|ε", "LL(1)", "LL(1)"),
        ("S→ABa A→ε|aA B→bSAb|c", "LL(1)", "LL(1)"),
        ("S→aS|a", "SLL(2)", "LL(1)"),
        ("A→Bc|Dd B→bx|y D→Bz", "SLL(3)", "LL(1)"),
        ("A→aB|CB B→cB|d C→aC|bB", "SLL(2)", "LL(1)"),
        ("S→aAaa|bAba A→b|ε", "SLL(3)", "LL(1)"),
        ("S→aAaa|bAba A→ba|ε", "SLL(3)", "LL(1)"),
        ("S→ε|abA A→Saa|b", "SLL(2)", "LL(1)"),
        ("S→aSbS|bA A→bA|a", "LL(1)", "LL(1)"),
        ("E→E+T|T T→T*F|F F→(E)|a", "error[E301]", "LL(1)"),
        ("S→aAc|bAbc A→b|ε", "error[E302]", "LL(1)"),
        ("A→Ba|c B→Ab|d", "error[E301]", "LL(1)"),
        ("S→Ba B→aB|ε", "SLL(2)", "SLL(2)"),
    ] {
        assert_eq!(
            [class(grammar, &["--as-written"]), class(grammar, &[])],
            [written, rewritten],
            "{grammar}"
        );
    }
}

#[test]
fn a_rule_is_split_by_context_when_k_is_too_small_for_it_whole() {
    let grammar = "S→aAaa|bAba A→b|ε";
    // A recursive rule cannot be merged with what follows it.
    let out = run("S→aAaa|bAba A→b|cAd|ε", &["check"]).out;
    assert!(out.starts_with("SLL(2)\nrewrote `A`: split by context"), "{out}");
    assert!(run(grammar, &["check", "-k", "2", "--as-written"]).err.contains("this is LL(2) but not SLL(2)"));
    assert!(!run("S→aAaa|bAba A→ba|ε", &["check", "-k", "2", "--as-written"]).err.contains("this is LL("));
}

#[test]
fn an_ambiguity_is_shown_by_a_shortest_input() {
    for (grammar, input) in
        [("A→BaC B→ε|abC C→c|cBC", "acabccc"), ("S→iSeS|iS|ε", "iie"), ("S→S+S|a", "a+a+a")]
    {
        let err = run(grammar, &["check"]).err;
        assert_eq!(
            (err.matches("error[").count(), err.contains(&format!("ambiguous: `{input}`"))),
            (1, true),
            "{err}"
        );
    }
    let err = run("S→A|B A→aAb|c B→aBbb|d", &["check"]).err;
    assert!(err.contains("a scan decides this") && !err.contains("ambiguous"), "{err}");
}

#[test]
fn left_parses() {
    for (grammar, input, numbers) in [
        ("S→aAB|bA|ε A→aAb|ε B→bB|ε", "aabb", "1 4 5 6 7"),
        ("S→aAaa|bAba A→b|ε", "bbba", "2 3"),
        ("S→aAaa|bAba A→b|ε", "abaa", "1 3"),
        ("S→ε|abA A→Saa|b", "ababbaa", "2 3 2 4"),
        ("S→aSbS|bA A→bA|a", "abbabba", "1 2 3 4 2 4"),
        ("E→E+T|T T→T*F|F F→(E)|a", "a+a*a", "1 2 4 6 3 4 6 6"),
        ("A→Ba|c B→Ab|d", "daba", "1 3 1 4"),
    ] {
        assert_eq!(
            run(grammar, &["parse", "--left-parse", "--text", input]).out.trim_end(),
            numbers,
            "{grammar}"
        );
    }
}
