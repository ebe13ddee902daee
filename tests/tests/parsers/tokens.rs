//! Tokens that depend on their place: contextual ones, conditions, lines and indentation.

use crate::message;

/// The messages of `tree_*`, whose leaves have to spell the input.
fn errors<K: Copy>(
    (tree, errors): (llgen_runtime::Tree<'_, K>, Vec<llgen_runtime::Error>),
    input: &str,
) -> Vec<String> {
    assert_eq!(tree.tokens().map(llgen_runtime::Node::text).collect::<String>(), input);
    errors.iter().map(ToString::to_string).collect()
}

corpus! {
    contextual, "corpus/contextual.ll",

    #[test]
    fn a_slash_divides_or_starts_a_regex() {
        assert_eq!(parse_expr("a / b / c").unwrap(), "((a / b) / c)");
        assert_eq!(parse_expr("a / /b/").unwrap(), "(a / regex/b/)");
        // After `)` only the rules that are open can tell.
        assert_eq!(parse_expr("(a) /b/ c").unwrap(), "((a / b) / c)");
        assert_eq!(parse_expr("if (a) /b/").unwrap(), "(if a regex/b/)");
    }

    #[test]
    fn a_soft_keyword_is_a_name_elsewhere() {
        assert_eq!(parse_expr("as as as").unwrap(), "(as as as)");
        assert_eq!(super::message(parse_expr("a ass")), "1:3: expected `/`, `>>`, `as` or end of input, found `ass`");
    }

    #[test]
    fn two_closing_angles_are_no_shift() {
        assert_eq!(parse_expr("a as l<l<t>>").unwrap(), "(a as l<l<t>>)");
        assert_eq!(parse_expr("a as l<l<t>>>>b").unwrap(), "((a as l<l<t>>) >> b)");
        assert_eq!(parse_expr("a as t>>b").unwrap(), "((a as t) >> b)");
    }

    #[test]
    fn the_whole_stack_decides_and_not_follow() {
        assert_eq!(parse_outer("! a b;").unwrap(), (None, "a b"));
        assert_eq!(parse_twice("[ =a b =c d e").unwrap(), ["a", "b", "c", "d e"]);
    }

    #[test]
    fn peeks_and_scans_see_them() {
        assert_eq!(parse_peeked("1, /a/").unwrap(), "regex");
        assert_eq!(parse_peeked("1, - /a/").unwrap(), "names");
        assert_eq!(parse_scanned("(/a/ / b) => c / d").unwrap(), "(regex/a/ / b) => c / d");
        assert_eq!(parse_scanned("(/a/ / b) / c / d").unwrap(), "(((regex/a/ / b) / c) / d)");
    }

    #[test]
    fn recovery_finds_them_again_after_a_repair() {
        let input = "a = if (b /c/; d = if (e) /;/; f = (g) /h/ i; j = = /k/; l = m as n<o<p>>;";
        let (value, found) = recover_statements(input);
        assert_eq!(found.len(), 2, "{found:?}");
        assert_eq!(value.unwrap(), ["?", "(if e regex/;/)", "((g / h) / i)", "?", "(m as n<o<p>>)"]);
        assert_eq!(super::errors(tree_statements(input), input).len(), 2);
    }

    #[test]
    fn long_inputs_stay_linear() {
        let input = "a = (b) / c;".repeat(20_000);
        assert_eq!(parse_statements(&input).unwrap().len(), 20_000);
    }
}

corpus! {
    conditions, "corpus/conditions.ll",

    #[test]
    fn a_condition_looks_past_the_token() {
        let words = |input| parse_words(input).unwrap().join(", ");
        assert_eq!(words("1..2 1. 1.5 1."), "int 1, .., int 2, float 1., float 1.5, float 1.");
        assert_eq!(words("a: b :"), "label a, :, name b, :");
        assert_eq!(words("!a !b\r\n!c\n!d"), "!, name a, last !b, last !c, last !d");
        assert_eq!(words("~\n~"), "~, bottom");
        assert_eq!(words("<<a > b,c\nd>>,"), "text a > b|c\nd, ,");
    }

    #[test]
    fn an_anchor_looks_before_it() {
        let words = |input| parse_words(input).unwrap().join(", ");
        assert_eq!(words("\u{feff}== ==\r\n==\r== a"), "heading ==, =, =, heading ==, heading ==, name a");
        assert_eq!(words("#!shell\n# comment\na # b\n#!c"), "name a, #, name b, #, last !c");
    }

    #[test]
    fn one_token_ignores_case() {
        assert_eq!(parse_words("select SeLeCt selects").unwrap(), ["select", "select", "name selects"]);
        assert!(parse_words("A").is_err());
    }

    #[test]
    fn a_named_skip_has_its_own_kind() {
        let (tree, _) = tree_words("#!a\n# b\nc");
        let kinds: Vec<Kind> = tree.tokens().map(llgen_runtime::Node::kind).collect();
        assert_eq!(kinds, [Kind::Shebang, Kind::Skipped, Kind::Comment, Kind::Skipped, Kind::Name]);
    }
}

corpus! {
    lines, "corpus/lines.ll",

    #[test]
    fn every_line_end_is_one_newline() {
        for end in ["\n", "\r\n", "\r", " # note\n\n  # more\r\n\n"] {
            let input = format!("{end}[a]{end}f(b){end}[include]");
            assert_eq!(parse_file(&input).unwrap(), ["[a]", "f(b)", "[include]"], "{input:?}");
            assert_eq!(parse_file(&(input + end)).unwrap().len(), 3);
        }
        assert!(parse_file(" \n# nothing\n").unwrap().is_empty());
    }

    #[test]
    fn the_rest_of_a_line_stops_there() {
        let lines = parse_file("a = b = [c\r\nd =\ninclude e f\ng = include").unwrap();
        assert_eq!(lines, ["a=b = [c", "d=-", "include(e f)", "g=include"]);
        assert_eq!(super::message(parse_file("include\na = b")), "1:8: expected VALUE, found end of line");
    }

    #[test]
    fn brackets_and_joins_hide_line_breaks() {
        assert_eq!(parse_file("f(a,\n  # note\n b\n)\ng \\\n (c)").unwrap(), ["f(a b)", "g(c)"]);
        assert_eq!(super::message(parse_file("[a] [b]")), "1:5: expected end of line, found `[`");
        assert_eq!(super::message(parse_file("f(a,\n")), "2:1: expected KEY, found end of input");
    }

    #[test]
    fn a_lost_bracket_is_one_error() {
        let input = "f(a\nb = 1\nc = (2\ng(d)\n[e\nh = 3\n";
        let (value, found) = recover_file(input);
        assert_eq!(value.unwrap(), ["?", "b=1", "c=(2", "g(d)", "?", "h=3"], "{found:?}");
        assert_eq!(
            super::errors(tree_file(input), input),
            ["2:1: expected `)` or `,`, found `b`", "6:1: expected `]`, found `h`"]
        );
    }
}

corpus! {
    blocks, "corpus/blocks.ll",

    #[test]
    fn indentation_makes_blocks() {
        assert_eq!(parse_file("if a:\n  if b:\n     c\n\n # note\n  d\ne").unwrap(), "a[b[c] d] e");
        assert_eq!(parse_file("if a:\r\n\tif b:\r\n\t  c(\nd) \\\n\n").unwrap(), "a[b[c]]");
        assert_eq!(parse_file("if a:\n  b\n \x0c  c").unwrap(), "a[b c]");
        assert_eq!(parse_spanned("if a:\n  b # note\n\nc").unwrap().range(), 0..9);
    }

    #[test]
    fn a_comment_over_several_lines_has_the_indentation_of_its_first() {
        for (input, blocks) in [
            ("if a:\n  /* x\n */ b\n  c", "a[b c]"),
            ("if a:\n  b\n  /* x\r\n      */ /* y\n*/ c\nd", "a[b c] d"),
            ("if a:\n  b\n/* x\n  */ c", "a[b] c"),
            ("/* x\n  */ a\nb", "a b"),
            ("if a:\n  b /* x\n*/ c\n  d", "a[b c d]"),
            ("if a:\n/* x\n    */\n  /* y */ b\n  c", "a[b c]"),
            ("if a:\n<x>\n  <y\n> b\n  c", "a[b c]"),
        ] {
            assert_eq!(parse_file(input).unwrap(), blocks, "{input:?}");
        }
    }

    #[test]
    fn each_mistake_has_its_own_message() {
        let message = |input| super::message(parse_file(input));
        assert_eq!(message("a\n  b"), "2:3: unexpected indent");
        assert_eq!(message(" a"), "1:2: unexpected indent");
        assert_eq!(message("if a:\n    b\n  c"), "3:3: this line's indentation matches no open block");
        for mixed in ["if a:\n\tb\n        c", "if a:\n    if b:\n\tc"] {
            assert!(message(mixed).contains("mixes tabs and spaces") && message(mixed).starts_with("3:"));
        }
        assert_eq!(message("if a:\nb"), "2:1: expected an indented block, found `b`");
        assert_eq!(message("if a:\n  if b:\n# note\nc"), "4:1: expected an indented block, found end of block");
        assert_eq!(message("if a:\n  if b:\n"), "3:1: expected an indented block, found end of input");
    }

    #[test]
    fn each_mistake_is_one_error() {
        let after = "if y:\n  z\n  if y:\n    z\nz\n";
        for mistake in [
            "a\n  b\n  c\n",
            "if a:\n    b\n  c\n  d\n    e\n",
            "if a:\nb\n  c\n",
            "if a:\n  if b:\nc\n",
            "if a\n  b\n  c\n",
            "a:\n  b\n  c\n",
            "if a:\n  b(c\n  d\n",
            "if a:\n  b c)\n  d\n",
            "if a:\n\tb\n        c\n",
            "if\n    a:\n  b\n",
        ] {
            let input = format!("{mistake}{after}");
            let (value, found) = recover_file(&input);
            assert_eq!(found.len(), 1, "{input:?}: {found:?}");
            assert_eq!(found[0].to_string(), super::message(parse_file(&input)));
            assert!(value.unwrap().ends_with("y[z y[z]] z"), "{input:?}");
            assert_eq!(super::errors(tree_file(&input), &input).len(), 1);
        }
    }
}

corpus! {
    list_mode, "corpus/list_mode.ll",

    #[test]
    fn a_repair_changes_the_mode_of_what_follows() {
        for mistake in ["a = [1, 2", "a = [[1], [2", "a = 1, 2]", "a = [1, 2]]", "a [= [1]"] {
            let input = format!("{mistake}\nb = [3]\nc = [4]\nd = [5]\ne = [6]\n");
            let (value, found) = recover_file(&input);
            assert_eq!(found.len(), 1, "{input:?}: {found:?}");
            assert!(value.unwrap().ends_with(&["b", "c", "d", "e"]), "{input:?}");
            assert_eq!(super::errors(tree_file(&input), &input).len(), 1);
        }
    }
}

mod standalone {
    include!(concat!(env!("OUT_DIR"), "/standalone_lines.rs"));

    #[test]
    fn a_standalone_parser_has_the_tokenizer() {
        assert_eq!(recover_file("f(a\nb = c d").0.unwrap(), ["?", "b=c d"]);
    }
}
