//! One error for each mistake, and as much of the tree as the mistakes leave.

use llgen_runtime::Error;
use lua::{Kind, parse_chunk, recover_chunk, tree_chunk};

/// The errors of recovery, which the other two ways to parse have to agree with.
fn errors(source: &str) -> Vec<Error> {
    let (errors, (tree, _)) = (recover_chunk(source).1, tree_chunk(source));
    let first = parse_chunk(source).err();
    assert_eq!(errors.first().map(Error::to_string), first.as_ref().map(Error::to_string), "{source}");
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), source);
    errors
}

/// Each `§` stands before a token at which an error is to be reported.
fn assert_errors_at_marks(marked: &str) {
    let source = marked.replace('§', "");
    let mut found = source.clone();
    errors(&source).iter().rev().for_each(|error| found.insert(error.span().start, '§'));
    assert_eq!(found, marked);
}

#[test]
fn one_mistake_is_one_error() {
    for marked in [
        "if a §b() end c()",
        "function f()\n if a then g()\n h()\nend\nx = 1§",
        "a.b §then c() else d() end e()",
        "t = {1, 2 §3 4 5 6, {7}, 8} b = 1",
        "f(§// .. + 'a') g()",
        "f()§))) g()",
        "a = §?$@ b = 1",
        "a = §'b\nc = 1",
        "a = 1 §--[[ b = = 2",
    ] {
        assert_errors_at_marks(marked);
    }
}

#[test]
fn nearby_mistakes_stay_apart() {
    for marked in [
        "a =\n§local b = 2\nc = §* 3\nf(1,§,2)",
        "x = §= 1 x = §= 1 x = §= 1",
        "t = {1 §2, 3 §4, 5}",
        "a §b\nc §d\ne §f",
        "a = §3x + §? b = §'\\q'",
        "f(a, b\n§g(c)\nlocal t = {a = 1\n §b = 2}",
    ] {
        assert_errors_at_marks(marked);
    }
}

#[test]
fn a_repair_is_chosen_by_what_follows_the_next_mistake() {
    // At the first error, making a function of it gets just as far as dropping `function`, but leaves a block open.
    assert_errors_at_marks("function cache §= cache or {}\nf(1)\ng(2)\nh(§.. a)\nf(3)");
    assert_errors_at_marks("a §then\n f(1)\n g(2)\n h(§.. a)\nend\nf(3)");
}

#[test]
fn the_innermost_rule_with_a_placeholder_stands_for_a_mistake() {
    for (source, printed) in [
        ("f(1,,2) g()", "f(1, <error>, 2)\ng()\n"),
        ("while do f() end", "while <error> do\n  f()\nend\n"),
        ("do local = 1 f() end", "do\n  <error>\n  f()\nend\n"),
        ("f(3x, 1)", "f(<error>, 1)\n"),
    ] {
        assert_eq!(recover_chunk(source).0.unwrap().to_string(), printed);
    }
}

#[test]
fn a_bracket_is_skipped_with_its_partner() {
    let (tree, errors) = tree_chunk("goto (a, {b; c()}) d() e()");
    let skipped: Vec<&str> =
        tree.nodes().filter(|node| node.kind() == Kind::Error).map(|node| node.text()).collect();
    assert_eq!((skipped, errors.len()), (vec!["(a, {b; c()})"], 1));
}

#[test]
fn an_error_on_every_line_is_reported_to_the_end() {
    let lines: Vec<usize> =
        recover_chunk(&"local v = f(a, b c)\n".repeat(300)).1.iter().map(Error::line).collect();
    assert_eq!(lines, (1..=300).collect::<Vec<_>>());
}

#[test]
fn any_run_of_tokens_gives_a_tree_and_errors_in_order() {
    let words: Vec<&str> = "a a 1 's' ? = , . : ; + - ^ ( ( ) ) { } [ ] \n \n do end end if then else for in function local return"
        .split(' ')
        .collect();
    let mut state = 1u32;
    for length in (0..150).map(|case| case % 20) {
        let mut word = |_| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            words[(state >> 16) as usize % words.len()]
        };
        let source = (0..length).map(&mut word).collect::<Vec<_>>().join(" ");
        assert!(errors(&source).is_sorted_by(|a, b| a.span().start < b.span().start), "{source}");
    }
}
