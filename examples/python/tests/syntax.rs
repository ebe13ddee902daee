//! What the parser accepts, and what it says about the rest.

use python::{Kind, parse_module, tree_module};

fn assert_accepted(sources: &[&str]) {
    for source in sources {
        parse_module(source).unwrap_or_else(|error| panic!("{source:?}: {error}"));
        let (tree, errors) = tree_module(source);
        assert!(errors.is_empty(), "{source:?}");
        assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), *source);
    }
}

fn assert_rejected(sources: &[&str]) {
    for source in sources {
        assert!(parse_module(source).is_err(), "{source:?}");
    }
}

fn texts(source: &str, kind: Kind) -> Vec<&str> {
    tree_module(source).0.nodes().filter(|node| node.kind() == kind).map(|node| node.text()).collect()
}

#[test]
fn soft_keywords_are_names_elsewhere() {
    assert_accepted(&[include_str!("../sample.py"), "match = case = _ = 1", "match (x)", "match [x]: int"]);
    assert_accepted(&["match (x):\n case case: case = 1", "match -x, *y:\n case {_.a: 1-2j, **match}: 0"]);
    assert_rejected(&["match x", "match x:\n case _.a: 0", "match x:\n case {**_}: 0"]);
    assert_rejected(&["match x:\n case 1+2: 0", "match x:\n case C(a=1, b): 0", "match x:\n case *a: 0"]);
}

#[test]
fn only_targets_are_assigned() {
    assert_accepted(&[
        "a, (b, *c), [d.e] = f().g = yield",
        "(a + b)[1:] += 1",
        "(a): int = 1",
        "del (a, b), []",
    ]);
    assert_accepted(&["for a, in b: 0", "with a as (b, c), d as e.f: 0"]);
    assert_rejected(&["f() = 1", "a, b += 1", "[a]: int", "del *a", "(*a) = b", "a := 1", "(a.b := 1)"]);
}

#[test]
fn arguments_and_parameters_have_an_order() {
    assert_accepted(&["f(a, *b, c := 1, d=1, *e, **f, g=1,)", "f(a for a in b)", "a[*b, c:=1, ::]"]);
    assert_rejected(&["f(**a, *b)", "f(a for a in b, c)", "f(,)", "[*a for a in b]", "{a: 1, b}"]);
    assert_accepted(&["def f(a, b=1, /, c=2, *d: *T, e, f=3, **g,): 0", "lambda a, /, b, *, c: 0"]);
    assert_rejected(&["def f(/): 0", "def f(a=1, /, b): 0", "def f(*, **a): 0", "lambda **a, b: 0"]);
}

#[test]
fn operators_and_clauses() {
    assert_accepted(&["not -await a ** -b is not c", "try: 0\nexcept* A as a: 0\nelse: 0\nfinally: 0"]);
    assert_rejected(&["a + not b", "await -a", "try: 0\nexcept* A: 0\nexcept B: 0", "try: 0\nelse: 0"]);
}

#[test]
fn brackets_after_with_hold_items_or_a_tuple() {
    assert_eq!(texts("with (a, b as c,): 0", Kind::WithItem), ["a", "b as c"]);
    assert_eq!(texts("with (a, b): 0", Kind::WithItem), ["a", "b"]);
    assert_eq!(texts("with (a, b) as c: 0", Kind::WithItem), ["(a, b) as c"]);
}

#[test]
fn tokens() {
    assert_accepted(&["1if x else y", "0xfor x", "0_0, 0777.0, 0777j, 1_0.e-1_0, 1..real, 0b1.real"]);
    assert_rejected(&["0777", "1__0", "1_", "0or x", "0x1and x", "1.real", "with 1as a: 0"]);
    assert_accepted(&["Rb'\\'' bR\"\"", "u'a' fR'''\n'a''''b'", "'a\\\r\nb'", "é·℘ = 变量"]);
    assert_rejected(&["ur''", "'a' b'b'", "'''a'", "'a\nb'", "€", "a\u{200d}", "#\0"]);
}

#[test]
fn lines() {
    assert_accepted(&["", "a = \\\r\n  1", "if a:\r\tb\r # c\r\r\td", "if a:\n b\n\x0c c", "(\n  a,\n b)"]);
    assert_rejected(&["a \\\n", "a \\ \nb", " a", "a =\n1"]);
}

#[test]
fn messages() {
    for (source, message) in [
        ("a = ", "1:4: expected an expression, found end of line"),
        ("del f()", "1:8: expected `(`, `.` or `[`, found end of line"),
        ("f(a=1, b)", "1:9: expected `=`, found `)`"),
        ("def f(a=1, b): 0", "1:13: expected `:` or `=`, found `)`"),
        ("try: 0\na", "2:1: expected `except` or `finally`, found `a`"),
        ("match a:\n b", "2:2: expected `case`, found `b`"),
        ("match a:\n case b as _: 0", "2:12: expected a name other than `_`, found `_`"),
        ("if a:\nb", "2:1: expected an indented block, found `b`"),
        ("a\n b", "2:2: unexpected indent"),
        ("if a:\n  b\n c", "3:2: this line's indentation matches no open block"),
    ] {
        assert_eq!(parse_module(source).unwrap_err().to_string(), message);
    }
}

#[test]
fn every_mistake_is_reported() {
    let (_, errors) = tree_module("def f(a b):\n    return a +\n\nclass C:\n    x = = 1\n    y = 2\n");
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 2, 5]);
}

#[test]
fn a_repair_is_not_trusted_before_its_line_has_ended() {
    // Inserting `=` parses all the items, but only `(` also fits what comes after them.
    let source = format!("f a, {})\n{}", "b, ".repeat(300), "x = 1\n".repeat(100));
    assert_eq!(tree_module(&source).1.len(), 1);
}

#[test]
fn a_visitor_finds_the_functions() {
    use python::ast::{self, Definition, Visit};

    struct Functions<'ast>(Vec<(&'ast str, bool)>);
    impl<'ast> Visit<'ast> for Functions<'ast> {
        fn visit_definition(&mut self, node: &'ast Definition<'ast>) {
            if let Definition::Def { name, is_async, .. } = node {
                self.0.push((name, *is_async));
            }
            ast::walk_definition(self, node);
        }
    }
    let module = parse_module("class A:\n def f(self):\n  async def match(): 0\n").unwrap();
    let mut functions = Functions(Vec::new());
    functions.visit_module(&module);
    assert_eq!(functions.0, [("f", false), ("match", true)]);
}

#[test]
fn calls_and_lists_nest_a_hundred_levels_deep() {
    let source = format!("{}{}\n", "F(a=1, children=[".repeat(50), "])".repeat(50));
    let parse = move || python::parse_module(&source).map(drop);
    std::thread::Builder::new().stack_size(2 << 20).spawn(parse).unwrap().join().unwrap().unwrap();
}
