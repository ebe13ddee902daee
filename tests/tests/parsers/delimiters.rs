//! Tokens with matching delimiters, tags that modes keep, skips that change the mode, `blocks`, `~` and comments.

use crate::{message, on_small_stack};
use llgen_runtime::ErrorKind;

const MEGABYTE: usize = 1 << 20;

corpus! { delimiters, "corpus/delimiters.ll",
    #[test]
    fn a_token_ends_at_its_matching_delimiter() {
        use super::*;
        let texts = [r###"r##"a"#b"##"###, "r\"\n\"", r#"'a"\''"#, "<b>x</i></B>", "{a{é}{}}", "r", "#", "<", "/", "*"];
        assert_eq!(parse_texts(&texts.join(" /* a /* b */ c /*/ */ */ ")).unwrap(), texts);
        assert_eq!(message(parse_texts("a }")), "1:3: expected `#`, `*`, `/`, `<`, ELEMENT, NAME, QUOTED, a block, a raw string or end of input, found `}`");
    }

    #[test]
    fn the_longest_match_wins() {
        assert_eq!(parse_texts("a --[=[ b\n]] c ]=] d").unwrap(), ["a", "d"]);
        assert_eq!(parse_texts("a --[[ b ]] c\nd").unwrap(), ["a", "d"]);
        assert_eq!(parse_texts("a --[= b\nd").unwrap(), ["a", "d"]);
    }

    #[test]
    fn an_unclosed_token_is_reported_at_its_start() {
        use super::*;
        for (input, expected, is_incomplete) in [
            ("a\n /* b /* c */\nd", "2:2: this comment is not closed: `*/` is missing", true),
            ("r##\"a\"#", "1:1: this raw string is not closed: `\"##` is missing", true),
            ("a 'b\nc'", "1:3: this string is not closed: `'` is missing", false),
            ("<em>a</b>", "1:1: this element is not closed: `</em>` is missing", true),
            ("--[==[\n]=]", "1:1: this comment is not closed: `]==]` is missing", true),
            ("{", "1:1: this block is not closed: `}` is missing", true),
        ] {
            let error = parse_texts(input).unwrap_err();
            assert_eq!((error.to_string().as_str(), error.is_incomplete()), (expected, is_incomplete));
            assert_eq!(error.kind(), ErrorKind::InvalidToken);
            assert_eq!(recover_texts(input).1[0].to_string(), expected);
            assert_eq!(tree_texts(input).1[0].to_string(), expected);
        }
        assert_eq!(parse_texts("{{{}").unwrap_err().help(), Some("this block has others inside, and 2 are still open"));
    }

    #[test]
    fn a_tag_has_at_most_255_bytes() {
        use super::*;
        let raw = |count| format!("r{0}\"a\"{0}", "#".repeat(count));
        assert!(parse_texts(&raw(255)).is_ok());
        assert_eq!(message(parse_texts(&raw(256))), "1:1: this delimiter is longer than 255 bytes");
    }

    #[test]
    fn openers_that_never_close_take_linear_time_and_no_stack() {
        use super::*;
        on_small_stack(|| {
            let tags = (0..MEGABYTE / 8).map(|n| format!("<{}>", n.to_string().replace(char::is_numeric, "a").repeat(n % 3 + 1)));
            for input in ["/*".repeat(MEGABYTE / 2), "{".repeat(MEGABYTE), "r#\"".repeat(MEGABYTE / 3), "--[[\n".repeat(MEGABYTE / 5), tags.collect()] {
                assert_eq!(recover_texts(&input).1.len(), 1);
            }
            assert_eq!(parse_texts(&("{".repeat(MEGABYTE) + &"}".repeat(MEGABYTE))).unwrap().len(), 1);
        });
    }

    #[test]
    fn a_comment_is_one_leaf_and_has_no_completions() {
        let input = "a /* /* */ */ b";
        assert_eq!(tree_texts(input).0.tokens().map(llgen_runtime::Node::text).collect::<Vec<_>>(), ["a", " ", "/* /* */ */", " ", "b"]);
        assert!(complete_texts(input, 10).tokens.is_empty());
        assert!(!complete_texts(input, 13).tokens.is_empty());
    }
}

corpus! { heredoc, "corpus/heredoc.ll",
    #[test]
    fn a_mode_keeps_its_tag() {
        assert_eq!(parse_file("<<AB\nA\n AB\nABC\n$ ${x}\nAB\ny").unwrap(), ["<A\n AB\nABC\n$ X\n>", "y"]);
        assert_eq!(parse_file("<<A\r\nA\r\n").unwrap(), ["<>"]);
        assert_eq!(parse_file("%%\"a\"%\"%%\n\"b\"").unwrap(), ["[a\"%]", "[b]"]);
    }

    #[test]
    fn an_inner_tag_hides_the_outer_one() {
        assert_eq!(parse_file("<<A\n${<<B\nA\n${%\"\"\"%}\nB\n}\nB\nA").unwrap(), ["<<A\n[\"]\n>\nB\n>"]);
    }

    #[test]
    fn an_unclosed_mode_is_reported_at_its_start() {
        for (input, expected, is_incomplete) in [
            ("a\n<<END\ntext\n", "2:1: this heredoc is not closed: `END` is missing", true),
            ("<<A\n${<<B\nB\n}", "1:1: this heredoc is not closed: `A` is missing", true),
            ("(a, %\"b\"\nc)", "1:5: this string is not closed: `\"%` is missing", false),
            ("a /* /* */\nb", "1:3: this comment is not closed: `*/` is missing", true),
        ] {
            let error = parse_file(input).unwrap_err();
            assert_eq!((error.to_string().as_str(), error.is_incomplete()), (expected, is_incomplete));
            let (tree, errors) = tree_file(input);
            assert_eq!(errors[0].to_string(), expected);
            assert_eq!(tree.tokens().map(llgen_runtime::Node::text).collect::<String>(), input);
        }
        let long = format!("<<{}\n", "A".repeat(256));
        assert_eq!(parse_file(&long).unwrap_err().message(), "this delimiter is longer than 255 bytes");
    }

    #[test]
    fn recovery_keeps_the_tag() {
        let (values, errors) = recover_file("<<A\n${x y}\nB\nA\nz");
        assert_eq!((values.unwrap(), errors.len()), (vec!["?".to_owned(), "z".to_owned()], 1));
    }

    #[test]
    fn a_skip_changes_the_mode() {
        assert_eq!(parse_file("a /* /* b */ \" */\nc").unwrap(), ["a", "c"]);
        assert_eq!(parse_template("a < b<? x y ?>c<?z").unwrap(), ["a ", "<", " b", "x", "y", "c", "z"]);
        let (values, errors) = recover_template("a<? 1 x ?>b");
        assert_eq!((values.unwrap(), errors.len()), (vec!["a", "x", "b"], 1));
        assert_eq!(complete_template("a<? ", 4).tokens[0].kind, Kind::Variable);
    }

    #[test]
    fn line_breaks_count_again_in_a_block() {
        assert_eq!(parse_file("(a,\n{\nb\n(c,\nd)\n},\ne\n)\nf").unwrap(), ["(a,{b;(c,d)},e)", "f"]);
    }

    #[test]
    fn modes_that_never_end_take_linear_time() {
        use super::*;
        for input in ["/*".repeat(MEGABYTE / 2), "<<A\n".repeat(MEGABYTE / 4), "%%\"".to_owned() + &"\"%".repeat(MEGABYTE / 2)] {
            assert!(parse_file(&input).unwrap_err().message().contains("is not closed"));
        }
    }
}

corpus! { comments, "corpus/comments.ll",
    fn docs<'a>(item: &ast::Item<'a>) -> Vec<&'a str> {
        match item {
            ast::Item::Struct { docs, fields, .. } => docs.iter().chain(fields.iter().flat_map(|field| &field.doc)).copied().collect(),
            ast::Item::Let { docs, .. } => docs.clone(),
            _ => Vec::new(),
        }
    }

    /// The items without their spans, and the number of errors.
    fn recovered(input: &str) -> (Vec<String>, usize) {
        let (file, errors) = recover_file(input);
        let shown = file.unwrap().items.into_iter().map(|item| match item {
            ast::Item::Struct { name, fields, .. } => format!("{name}{:?}", fields.iter().map(|field| field.name).collect::<Vec<_>>()),
            ast::Item::Let { name, value: ast::Expr::List { items, .. }, .. } => format!("{name}[{}]", items.len()),
            ast::Item::Let { name, .. } => name.to_owned(),
            _ => "?".to_owned(),
        });
        (shown.collect(), errors.len())
    }

    #[test]
    fn a_rule_takes_the_comments_before_a_token() {
        let input = "/// a\n// no\n/** b /** */ */ struct /// stray\n s { /// c\n x: t, y: t /// stray\n } /** no */ /// d\nlet v = 1; /// stray";
        let expected = [vec!["/// a", "/** b /** */ */", "/// c"], vec!["/// d"]];
        assert_eq!(parse_file(input).unwrap().items.iter().map(docs).collect::<Vec<_>>(), expected);
        let damaged = input.replace("x: t,", "x: t");
        assert_eq!(recover_file(&damaged).0.unwrap().items.iter().map(docs).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn any_token_but_some_gives_its_text() {
        let file = parse_file("macro (let 999 (;) x)").unwrap();
        let ast::Item::Macro { body: ast::Tree::Group { trees, .. }, .. } = &file.items[0] else { panic!("{file:?}") };
        let text = |tree: &ast::Tree<'static>| if let ast::Tree::Token(text, _) = tree { *text } else { "group" };
        assert_eq!(trees.iter().map(text).collect::<Vec<_>>(), ["let", "999", "group", "x"]);
        assert!(parse_file("macro )").is_err() && parse_file("macro").is_err() && parse_file("macro ?").is_err());
    }

    #[test]
    fn a_repair_of_punctuation_keeps_the_node() {
        for input in [
            "struct s { a: t b: t } let v = [1, 2];",
            "struct s { a t, b: t } let v = [1, 2];",
            "struct s { a: t, b: t let v = [1, 2];",
            "struct s { a: t,, b: t } let v = [1, 2];",
            "struct s { a: t, b: t } let v = [1 2];",
            "struct s { a: t, b: t } let v = [1,, 2];",
            "struct s { a: t, b: t } let v = [1, 2,];",
            "struct s { a: t, b: t } ? let v = [1, 2];",
            "struct s { a: t, b: t } v = [1, 2];",
            "struct s { a: t, b: t } let v = [1, 2]",
        ] {
            assert_eq!(recovered(input), (vec![r#"s["a", "b"]"#.to_owned(), "v[2]".to_owned()], 1), "{input}");
        }
    }

    #[test]
    fn a_missing_value_still_gives_the_placeholder() {
        for input in ["let = 1; let w = 1;", "let v = ; let w = 1;", "let v = 999; let w = 1;"] {
            assert_eq!(recovered(input), (vec!["?".to_owned(), "w".to_owned()], 1), "{input}");
        }
    }
}

corpus! { mistakes, "corpus/mistakes.ll",
    #[test]
    fn a_placeholder_sees_its_mistake() {
        let (values, errors) = recover_file("a = 1\nb = \nc = 999\nd 2\n");
        let seen: Vec<String> = [6, 11, 19].iter().zip(&errors).map(|(start, error)| format!("{start}@{error}")).collect();
        assert_eq!(values.unwrap()[1..], seen);
        assert_eq!(seen[1], "11@3:5: number too large to fit in target type");
        assert_eq!(seen[2], "19@4:3: expected `=`, found `2`");
    }

    #[test]
    fn a_comment_beside_a_line_stands_before_its_end() {
        let values = parse_file("#1\na = 1 #2\n#3\nif 1:\n  #4\n  b = 2\n  #5\n#6\nc = 3 #7").unwrap();
        assert_eq!(values, [r##"["#1"]a=1["#2"]"##, r##"if<["#4"]b=2[]>"##, r##"["#5", "#6"]c=3["#7"]"##]);
    }

    #[test]
    fn a_block_in_brackets_is_indented_from_its_own_line() {
        let values = parse_file("if (1,\n    {\n      a = 1\n    }, {\n     b = 2\n    }):\n    c = ({\n        d = 3\n    })\ne = 4").unwrap();
        assert_eq!(values, ["if<[]c=(<[]d=3[]>)[]>", "[]e=4[]"]);
    }
}

mod without_placeholders {
    llgen_macros::ll_grammar! {
        #![keep_repaired]
        token NAME = r"[a-z]+";
        skip " ";
        pub call: Vec<&'input str> = "call" "(" names:NAME ++ "," ")" { names };
    }

    #[test]
    fn keep_repaired_alone_gives_recovery() {
        let recovered = |input| {
            let (value, errors) = recover_call(input);
            (value, errors.len())
        };
        assert_eq!(recovered("call(a b)"), (Some(vec!["a", "b"]), 1));
        assert_eq!(recovered("(a, b)"), (Some(vec!["a", "b"]), 1));
        assert_eq!(recovered("call()"), (None, 1));
    }
}

mod start_mode {
    llgen_macros::ll_grammar! {
        #[push(digits)] token OPEN = "<";
        mode digits { token DIGIT = r"[0-9]"; }
        pub whole: &'input str = "<" DIGIT;
        #[mode(digits)] pub inner: Vec<&'input str> = DIGIT+;
    }

    #[test]
    fn an_entry_starts_in_its_mode() {
        assert_eq!((parse_whole("<1").unwrap(), parse_inner("12").unwrap()), ("1", vec!["1", "2"]));
        assert_eq!(crate::message(parse_inner("1<")), "1:2: expected DIGIT or end of input, found `<`");
    }
}

mod states {
    llgen_macros::ll_grammar! {
        #![states(p)]
        skip DOC = nested("(", ")");
        pub word: Vec<&'input str> = #[state(p -> p)] "a" docs:DOC* "b" { docs };
    }

    #[test]
    fn a_state_grammar_takes_comments() {
        assert_eq!(parse_word("(x)a(1(2))(3)b").unwrap(), ["(1(2))", "(3)"]);
    }
}
