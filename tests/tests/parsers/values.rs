//! The values of elements and actions, and the names that a grammar may use.

corpus! { values, "corpus/values.ll",
    #[test]
    fn an_alternative_gives_its_typed_elements() {
        assert_eq!(parse_tuple("(1, a!)").unwrap(), (1, "a"));
        assert_eq!(parse_sign("-").unwrap(), "-");
    }

    #[test]
    fn options_and_repetitions() {
        assert_eq!([parse_option("").unwrap(), parse_option("3").unwrap()], [None, Some(3)]);
        assert_eq!(parse_lists("; a; ; b").unwrap(), (vec![], vec!["a"], vec![], vec!["b"]));
        assert_eq!(parse_lists("1 2; a b; 3, 4; c, d. e").unwrap(), (vec![1, 2], vec!["a", "b"], vec![3, 4], vec!["c", "d", "e"]));
        assert_eq!([parse_trailing("[1, 2,]").unwrap(), parse_trailing("[1, 2]").unwrap()], [[1, 2], [1, 2]]);
        assert_eq!(parse_mutable("1 2 3").unwrap(), [3, 2, 1]);
    }

    #[test]
    fn text_and_spans_leave_out_what_is_skipped_around_them() {
        assert_eq!(parse_text(" 1  + 2 ").unwrap(), ("1  + 2", ""));
        assert_eq!(parse_spanned("< 1 2 >").unwrap(), Spanned { value: vec![1, 2], span: Span { start: 2, end: 5 } });
        assert_eq!(parse_spanned("<  >").unwrap().span.range(), 3..3);
        assert_eq!(parse_bracketed("[ A ]").unwrap().range(), 2..3);
        assert_eq!(parse_formatted("a b").unwrap(), "Span { start: 0, end: 3 }");
    }

    #[test]
    fn an_action_can_fail() {
        let error = parse_checked(" 6 / 0").unwrap_err();
        assert_eq!((error.kind(), error.span().range()), (llgen_runtime::ErrorKind::Action, 1..6));
        assert_eq!(error.to_string(), "1:2: division by zero");
        let error = parse_checked("1 /\n 300").unwrap_err();
        assert_eq!((error.line(), error.column()), (2, 2));
        assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    }

    #[test]
    fn the_actions_in_an_unused_value_still_run() {
        assert_eq!(parse_text("1 + 999").unwrap_err().kind(), llgen_runtime::ErrorKind::Action);
    }

    #[test]
    fn an_action_keeps_its_braces_and_line_breaks() {
        assert_eq!(parse_braces("{}").unwrap(), ('}', "{\n  two lines"));
    }
}

#[derive(Debug, PartialEq)]
pub struct Result(String);
pub struct Option;
pub struct Vec;
pub struct Error;
pub struct Ok;

corpus! { names, "corpus/names.ll",
    #[test]
    fn any_name_will_do() {
        assert_eq!(parse_type("self import mode t1 a b c d e f g h").unwrap(), Result("16modet18".to_owned()));
        assert!(parse_json_value("ö Ö").is_ok());
    }
}

corpus! { parameterised, "corpus/parameterised.ll",
    #[test]
    fn each_use_has_its_own_type() {
        assert_eq!(parse_nested("[[1, 2], []]").unwrap(), [vec![1, 2], vec![]]);
        assert_eq!(parse_map("[a: 1, b:]").unwrap(), [("a", Some(1)), ("b", None)]);
        assert_eq!(parse_signs("[+, -]").unwrap(), ["+", "-"]);
        assert_eq!(parse_commas("[,,,]").unwrap(), [",", ","]);
        assert_eq!(parse_wrapped("(7)").unwrap(), 7);
    }
}
