//! Parsers as a release generated them still work with today's runtime, and their grammar with today's llgen.

macro_rules! still_works {
    ($name:ident: $($parser:tt)*) => {
        mod $name {
            $($parser)*;

            #[test]
            fn still_works() {
                assert_eq!(parse_list("a = (ONE + 2) / 3, αβ < \"text\" /* c */, name,").unwrap(), [1, 1, 4]);
                assert_eq!(parse_list("1 < 2 < 3").unwrap_err().expected(), ["`+`", "`,`", "`/`", "end of input"]);
                let (values, errors) = recover_list("1, 2 +, 1 / 0, 4");
                assert_eq!((values.unwrap(), errors.len()), (vec![1, -1, -1, 4], 2));
                let kinds: Vec<Kind> = tree_list("1 ?").0.tokens().map(llgen_runtime::Node::kind).collect();
                assert_eq!(kinds, [Kind::Number, Kind::Skipped, Kind::Error]);
            }
        }
    };
}

still_works!(v1_descent: include!("../../released/v1_descent.rs"));
still_works!(v1_table: include!("../../released/v1_table.rs"));
still_works!(v1_grammar: llgen_macros::ll_grammar!("released/v1.ll"));

mod v1_states {
    include!("../../released/v1_states.rs");

    #[test]
    fn still_works() {
        assert_eq!(parse_s("aabbcc").unwrap(), 2);
        assert_eq!(parse_s("aabbc").unwrap_err().expected(), ["`c`"]);
    }
}

mod v1_modes {
    include!("../../released/v1_modes.rs");

    #[test]
    fn still_works() {
        assert_eq!(parse_parts("/* /* */ */{ab#12c}").unwrap(), ["ab", "12", "c"]);
        assert_eq!(parse_parts("{#a}").unwrap_err().expected(), ["DIGITS"]);
    }
}

mod v1_extern {
    include!("../../released/v1_extern.rs");

    #[test]
    fn still_works() {
        let parse = |input| parse_numbers(input, crate::lexers::words(input), 10);
        assert_eq!(parse("1 + 2").unwrap(), [11, 12]);
        assert_eq!(parse("1 + ?").unwrap_err().span().range(), 4..5);
    }
}

macro_rules! still_scans {
    ($name:ident: $($parser:tt)*) => {
        mod $name {
            $($parser)*;

            #[test]
            fn still_works() {
                assert_eq!(parse_program("{{a:1}:2}; {{a:1};} (int) - 1; (a) - 1;").unwrap(), ["map map a", "block 1", "cast -1", "a-1"]);
                assert_eq!(parse_program("{{a:999}:;").unwrap_err().column(), 10);
                let (values, errors) = recover_program("{a:}; {b;} 1;");
                assert_eq!((values.unwrap().join(", "), errors.len()), ("error, block 1, 1".to_owned(), 1));
                assert_eq!(tree_program("{a:1};").0.nodes().filter(|node| node.kind() == Kind::Expr).count(), 3);
            }
        }
    };
}

still_scans!(v2_descent: include!("../../released/v2_descent.rs"));
still_scans!(v2_table: include!("../../released/v2_table.rs"));
still_scans!(v2_grammar: llgen_macros::ll_grammar!("released/v2.ll"));

macro_rules! still_lexes {
    ($name:ident: $($parser:tt)*) => {
        // Its grammar has a `#[try]` that it does not need, which is a warning.
        #[allow(deprecated)]
        mod $name {
            $($parser)*;

            fn rest_of_word(_: &str, rest: &str) -> Option<usize> {
                rest.find(' ')
            }

            #[test]
            fn still_works() {
                let input = "- (a) /b/ 1..2.\nWHEN (\nwhen) /c/ # d\n  - 'e%f g' \\\n = h";
                assert_eq!(parse_file(input).unwrap(), ["(((a / b) / 1) .. 2.)", "when/c/[\"set e g\"]"]);
                assert_eq!(parse_file("- a\n - b").unwrap_err().to_string(), "2:2: unexpected indent");
                let (values, errors) = recover_file("- (a\n- b\n- /c/");
                assert_eq!((values.unwrap().join(" "), errors.len()), ("? b /c/".to_owned(), 1));
                assert_eq!(tree_file("# a").0.tokens().next().unwrap().kind(), Kind::Comment);
                assert_eq!(complete_file("when (a) ", 9).tokens[0].kind, Kind::Regex);
                assert_eq!(parse_file("- (a").unwrap_err().labels().count(), 1);
            }
        }
    };
}

still_lexes!(v3_descent: include!("../../released/v3_descent.rs"));
still_lexes!(v3_table: include!("../../released/v3_table.rs"));
still_lexes!(v3_grammar: llgen_macros::ll_grammar!("released/v3.ll"));

macro_rules! still_derives {
    ($name:ident: $($parser:tt)*) => {
        mod $name {
            $($parser)*;

            #[test]
            fn still_derives() {
                let (sum, errors) = recover_sum("a+");
                let Some(ast::Sum::Add { sum, term: ast::Term::Error(_), .. }) = sum else { panic!("{sum:?}") };
                assert_eq!((*sum, errors.len()), (ast::Sum::Term(ast::Term::Name("a".to_owned(), (0..1).into())), 1));
                assert_eq!(parse_sum(&"a+".repeat(100_000)).unwrap_err().kind(), llgen_runtime::ErrorKind::TooDeep);
            }
        }
    };
}

still_derives!(v3_derived: include!("../../released/v3_derived.rs"));
still_derives!(v3_derived_grammar: llgen_macros::ll_grammar!("released/v3_derived.ll"));

macro_rules! still_labels {
    ($name:ident: $($parser:tt)*) => {
        // Its grammar has a `#[try]` that it does not need, which is a warning.
        #[allow(deprecated)]
        mod $name {
            $($parser)*;

            #[test]
            fn still_works() {
                assert_eq!(parse_file("(1 + 2) = 3\n(4) + 'a' + 2026-01").unwrap(), [9, 4]);
                assert!(parse_file("0001-1").is_err_and(|error| error.message().contains("unfinished")));
                let (values, errors) = recover_file("'a + 2\n3");
                assert_eq!((values.unwrap(), errors.len()), (vec![99, 3], 1));
                let (tree, _) = tree_file("(1) = 2");
                let statement = tree.root().children().next().unwrap();
                assert_eq!(statement.child("target").map(|node| (node.kind(), node.text())), Some((Kind::Sum, "1")));
                assert_eq!(complete_file("1 + ", 4).starting_rules, [Kind::Sum]);
            }
        }
    };
}

still_labels!(v4_descent: include!("../../released/v4_descent.rs"));
still_labels!(v4_table: include!("../../released/v4_table.rs"));
still_labels!(v4_grammar: llgen_macros::ll_grammar!("released/v4.ll"));

mod v4_plain {
    include!("../../released/v4_plain.rs");

    #[test]
    fn still_works() {
        assert_eq!(parse_list("[a,b]").unwrap(), 2);
        assert_eq!(parse_list("[a").unwrap_err().labels().count(), 0);
    }
}

macro_rules! still_matches_delimiters {
    ($name:ident: $($parser:tt)*) => {
        mod $name {
            $($parser)*;

            #[test]
            fn still_works() {
                let input = "/// a\n(b,\n{\n[=[]]]=] /* /* */ */\n', <! c >\n})\n<<A\nB\nA";
                assert_eq!(parse_file(input).unwrap(), ["/// ab+[=[]]]=];,", "B\n"]);
                assert_eq!(parse_file("[=[").unwrap_err().message(), "this string is not closed: `]=]` is missing");
                let (values, errors) = recover_file("(a b)\n(a, )\nc");
                assert_eq!((values.unwrap().join(" "), errors.len()), ("a+b a c".to_owned(), 2));
                assert_eq!(recover_file("a\n()\nc").0.unwrap(), ["a", ")", "c"]);
                assert_eq!(tree_file("/// a").0.tokens().next().unwrap().kind(), Kind::Doc);
                assert_eq!(parse_digits("123").unwrap(), 3);
            }
        }
    };
}

still_matches_delimiters!(v5_descent: include!("../../released/v5_descent.rs"));
still_matches_delimiters!(v5_table: include!("../../released/v5_table.rs"));
still_matches_delimiters!(v5_grammar: llgen_macros::ll_grammar!("released/v5.ll"));

macro_rules! still_has_tools {
    ($name:ident: $($parser:tt)*) => {
        mod $name {
            $($parser)*;

            #[test]
            fn it_resolves_formats_and_prints() {
                let text = "group g{let a=(zero-1)-(2-3);}let b=g.a-a;";
                let errors = llgen_language::Workspace::new(language()).insert("a", text).errors();
                assert_eq!(errors.iter().map(ToString::to_string).collect::<Vec<_>>(), ["1:41: undefined value `a`"]);
                let printed = parse_file(text).unwrap().to_string();
                let formatted = llgen_language::format(language(), &printed).unwrap();
                assert_eq!(formatted, "group g {\n  let a = zero - 1 - (2 - 3);\n}\nlet b = g.a - a;\n");
            }
        }
    };
}

still_has_tools!(v5_tools: include!("../../released/v5_tools.rs"));
still_has_tools!(v5_tools_grammar: llgen_macros::ll_grammar!("released/v5_tools.ll"));
