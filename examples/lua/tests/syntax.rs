//! What the parser accepts, and the tree that it builds.

use lua::ast::{Exp, Stat};
use lua::{parse_chunk, recover_chunk, tree_chunk};

/// The tree on one line. The recovering parser has to build the same.
fn understood(source: &str) -> String {
    let block = parse_chunk(source).unwrap_or_else(|error| panic!("{source}: {error}"));
    assert_eq!(recover_chunk(source).0.as_ref(), Some(&block), "{source}");
    block.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn assert_value(literal: &str, value: Exp<'_>) {
    assert_eq!(parse_chunk(&format!("return {literal}")).unwrap().ret.unwrap(), [value], "{literal}");
}

#[test]
fn every_statement_prints_as_it_was_written() {
    for source in [
        "; a, b.c, (d)[1], e().f = 1, nil, true, ...",
        "a.b:c(1)(2) ::top:: goto top break",
        "do while a do repeat until b end end",
        "if a then f() elseif b then g() else return end",
        "for i = 1, 2 do end for i = 1, 2, 3 do end for k, v in f, s do end",
        "function a.b:c(x, y, ...) return x, y end local function f(...) end",
        "local a <const>, b = function() end local c",
        "t = {1, a, a = 2, [a] = 3}",
    ] {
        assert_eq!(understood(source), source);
    }
    assert_eq!(understood("f 'a' {b; c,} [[d]] return;"), r#"f("a")({b, c})("d") return"#);
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (source, grouped) in [
        (
            "a or b and c < d | e ~ f & g << h .. i + j * k",
            "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * k))))))))))",
        ),
        (
            "a * b + c .. d >> e & f ~ g | h == i and j or k",
            "((((((((((a * b) + c) .. d) >> e) & f) ~ g) | h) == i) and j) or k)",
        ),
        ("a - b - c // d % e", "((a - b) - ((c // d) % e))"),
        ("a .. b .. c", "(a .. (b .. c))"),
        ("-a ^ -b ^ c * d", "((-(a ^ (-(b ^ c)))) * d)"),
        ("not #a.b ~= ~c", "((not (#a.b)) ~= (~c))"),
    ] {
        assert_eq!(understood(&format!("return {source}")), format!("return {grouped}"));
    }
}

#[test]
fn a_bracket_after_a_prefix_expression_is_a_call() {
    for (source, statements) in
        [("a = f\n(g)()", 1), ("f()\n(g).x = 1", 1), ("a = f;(g)()", 3), ("a = 1 (g)()", 2)]
    {
        assert_eq!(parse_chunk(source).unwrap().stats.len(), statements, "{source}");
    }
}

#[test]
fn numerals_have_their_values() {
    assert_value("42", Exp::Integer(42));
    assert_value("0XfF", Exp::Integer(255));
    assert_value("0x1ffffffffffffffff", Exp::Integer(-1));
    assert_value("9223372036854775808", Exp::Float(2f64.powi(63)));
    assert_value("3.", Exp::Float(3.0));
    assert_value(".5e+1", Exp::Float(5.0));
    assert_value("0x.8p-1", Exp::Float(0.25));
    assert_value("0xA.8", Exp::Float(10.5));
    assert_eq!(understood("return 0xe+1"), "return (14 + 1)");
}

#[test]
fn strings_have_their_values() {
    let string = |bytes: &'static [u8]| Exp::String(bytes.into());
    assert_value(r#"'\a\'"\\\x41\0651\255'"#, string(b"\x07'\"\\AA1\xff"));
    assert_value("'a\\z \n b\\\r\nc'", string(b"ab\nc"));
    assert_value(r"'\u{41}\u{e9}\u{20AC}\u{1D11E}'", string("Aé€𝄞".as_bytes()));
    assert_value(r"'\u{7FFFFFFF}'", string(b"\xfd\xbf\xbf\xbf\xbf\xbf"));
    assert_value("[==[\r\na]]\r\n]=]\\n]==]", string(b"a]]\n]=]\\n"));
}

#[test]
fn comments_end_where_they_should() {
    assert_eq!(understood("#!/bin/lua\na() --[=[ ]] \n ]=] b() --[= c()\nd() --"), "a() b() d()");
}

#[test]
fn what_is_not_lua_is_rejected() {
    for (source, error) in [
        ("f() = 1", "1:5: expected"),
        ("(a) = 1", "1:5: expected"),
        ("a.b", "1:4: expected"),
        ("a, f() = 1", "1:8: expected"),
        ("return 1 f()", "1:10: expected"),
        ("t = {,}", "1:6: expected"),
        ("function f(..., a) end", "1:15: expected `)`, found `,`"),
        ("a = ", "1:5: expected an expression, found end of input"),
        ("a = 3x", "1:5: malformed number"),
        ("a = 1..2", "1:5: malformed number"),
        ("a = 0x", "1:5: malformed number"),
        ("a = 0x1p", "1:5: malformed number"),
        (r"a = '\q'", "1:5: this string has an invalid escape sequence"),
        (r"a = '\256'", "1:5: this string has an invalid escape sequence"),
        (r"a = '\u{80000000}'", "1:5: this string has an invalid escape sequence"),
        ("a = 'b\n'", "1:5: "),
        ("a = [=[ ]]", "1:5: "),
        ("a() --[[", "1:5: "),
    ] {
        let message = parse_chunk(source).unwrap_err().to_string();
        assert!(message.starts_with(error), "{source}: {message}");
    }
}

#[test]
fn the_sample_parses_in_all_three_ways() {
    let source = include_str!("../sample.lua");
    assert!(matches!(&parse_chunk(source).unwrap().stats[..], [Stat::Local(..), .., Stat::Call(_)]));
    assert_eq!(understood(&parse_chunk(source).unwrap().to_string()), understood(source));
    let (tree, errors) = tree_chunk(source);
    assert!(errors.is_empty());
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), source);
}
