//! Going on after errors.

corpus! { digits, "corpus/digits.ll",
    #[test]
    fn invalid_text_becomes_one_error_and_one_placeholder() {
        for (input, values, count) in [("1?2", vec![Some(1), None, Some(2)], 1), ("1???2?3", vec![Some(1), None, Some(2), None, Some(3)], 2)] {
            let (digits, errors) = recover_digits(input);
            assert_eq!((digits.unwrap(), errors.len()), (values, count), "{input}");
        }
    }

    #[test]
    fn missing_punctuation_loses_no_value() {
        for (input, values) in [("[1,,2]", vec![Some(1), None, Some(2)]), ("[12]", vec![Some(1), Some(2)]), ("[1,2", vec![Some(1), Some(2)])] {
            let (digits, errors) = recover_separated(input);
            assert_eq!((digits, errors.len()), (Some(values), 1), "{input}");
        }
    }
}

corpus! { statements, "corpus/statements.ll",
    fn recovered(input: &str) -> (String, Vec<usize>) {
        let (values, errors) = recover_program(input);
        (values.unwrap().join(" "), errors.iter().map(llgen_runtime::Error::column).collect())
    }

    #[test]
    fn a_valid_input_gives_its_value() {
        assert_eq!(recovered("let a = 1 + 2; { print a; }"), ("a=(1+2) {a}".into(), vec![]));
    }

    #[test]
    fn each_mistake_is_reported_once() {
        assert_eq!(recovered("let a 1; let b = 2; print + ; print 3;"), ("error b=2 error 3".into(), vec![7, 27]));
        assert_eq!(recovered("let a = 1 let b = 2;"), ("error b=2".into(), vec![11]));
        assert_eq!(recovered("print 1; foo bar 3 4; print 2;"), ("1 error 2".into(), vec![10]));
    }

    #[test]
    fn the_innermost_rule_takes_its_recovery_value() {
        assert_eq!(recovered("{ print 1; print (2; print 3; } print 4;"), ("{1 error 3} 4".into(), vec![20]));
    }

    #[test]
    fn a_failed_action_is_an_error_like_any_other() {
        assert_eq!(recovered("print 999; print 1; print 2 + 300;"), ("error 1 error".into(), vec![7, 31]));
    }

    #[test]
    fn skipping_respects_brackets() {
        assert_eq!(recovered("print 1 2 3 (; let = ;) 4 5; print 6;"), ("error 6".into(), vec![9]));
    }

    #[test]
    fn two_bracket_mistakes_that_balance_each_other_are_both_repaired() {
        for between in [1, 30, 300] {
            let input = format!("print (1; {} print 3);", "print 2;".repeat(between));
            let (values, columns) = recovered(&input);
            assert_eq!(columns, [9, input.len() - 1], "{between}");
            assert_eq!(values.matches('2').count(), between);
        }
    }

    #[test]
    fn the_first_error_is_that_of_parse() {
        for input in ["let", "print 1 +", "}", "print f(1 2);", "?"] {
            assert_eq!(recover_program(input).1[0].to_string(), crate::message(parse_program(input)));
        }
    }

    #[test]
    fn nesting_too_deep_is_one_error() {
        let (values, errors) = recover_program(&format!("print 1; print {}", "(".repeat(10_000)));
        assert_eq!(values.unwrap(), ["1", "error"]);
        assert_eq!(errors.iter().map(llgen_runtime::Error::kind).collect::<Vec<_>>(), [llgen_runtime::ErrorKind::TooDeep]);
    }

    #[test]
    fn an_error_on_every_line() {
        let (values, errors) = recover_program(&"let a 1;\nprint 2;\n".repeat(2_000));
        assert_eq!((values.unwrap().len(), errors.len(), errors[1_999].line()), (4_000, 2_000, 3_999));
    }

    #[test]
    fn any_input_gives_a_tree_that_spells_it() {
        let pieces = ["let", "print", "a", "1", "=", ";", "{", "}", "(", ")", "+", "*", ",", " ", "\n", "/*", "*/", "?", "é", "\u{feff}"];
        let rng = &mut crate::random_grammars::random::Rng(1);
        for _ in 0..400 {
            let input: String = (0..rng.below(30)).map(|_| pieces[rng.below(pieces.len())]).collect();
            let (tree, _) = tree_program(&input);
            assert_eq!(tree.tokens().map(llgen_runtime::Node::text).collect::<String>(), input);
            assert_eq!(tree.root().text(), input);
            assert_eq!(recover_program(&input).1.is_empty(), parse_program(&input).is_ok(), "{input}");
            for node in tree.nodes().filter(|node| !node.is_token()) {
                assert_eq!(node.children().map(llgen_runtime::Node::text).collect::<String>(), node.text(), "{input}");
            }
        }
    }
}

mod standalone {
    include!(concat!(env!("OUT_DIR"), "/standalone.rs"));

    #[test]
    fn has_its_own_runtime() {
        let error: self::llgen_runtime::Error = parse_program("print 1 +").unwrap_err();
        assert_eq!(error.kind(), self::llgen_runtime::ErrorKind::UnexpectedEnd);
        assert_eq!(recover_program("let; print 1;").0.unwrap(), ["error", "1"]);
        assert_eq!(tree_program("print 1;").0.root().kind(), Kind::Program);
    }
}

#[test]
fn a_long_run_of_stray_tokens_is_skipped_once() {
    mod settings {
        llgen_macros::ll_grammar! {
            #![tree]
            token N = r"[a-z]+";
            pub file = (N "=" N ";")*;
        }
    }
    assert_eq!(settings::tree_file(&format!("a=b;{}", "=".repeat(100_000))).1.len(), 1);
}
