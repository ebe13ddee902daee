//! Errors in the parsed input.

corpus! { errors, "corpus/errors.ll",
    use crate::message;
    use llgen_runtime::ErrorKind;

    #[test]
    fn expects_exactly_what_could_have_come() {
        assert_eq!(parse_many("yxx").unwrap_err().expected(), ["`x`", "end of input"]);
        assert_eq!(parse_terminated("n").unwrap_err().expected(), ["`;`"]);
        assert_eq!(parse_terminated("(n;").unwrap_err().expected(), ["`)`"]);
    }

    #[test]
    fn an_entry_reads_the_whole_input() {
        assert_eq!(message(parse_bracketed("[7]]")), "1:4: expected end of input, found `]`");
    }

    #[test]
    fn each_error_has_its_kind() {
        let kinds = ["[", "[[]", "[?"].map(|input| parse_bracketed(input).unwrap_err().kind());
        assert_eq!(kinds, [ErrorKind::UnexpectedEnd, ErrorKind::UnexpectedToken, ErrorKind::InvalidToken]);
    }

    #[test]
    fn a_loop_looks_past_its_optional_start() {
        assert!(parse_optional_tail("amz").is_ok() && parse_optional_tail("amnmz").is_ok());
        assert_eq!(message(parse_optional_tail("amm")), "1:3: expected `n` or `z`, found `m`");
    }

    #[test]
    fn a_named_rule_stands_for_its_tokens_in_the_message() {
        let error = parse_statement("[ let").unwrap_err();
        assert_eq!(error.message(), "expected `]` or an operand, found `let`");
        assert_eq!(error.expected(), ["`(`", "`-`", "`]`", "NUMBER"]);
        assert_eq!(message(parse_statement("let - -")), "1:7: expected NUMBER, found `-`");
    }

    #[test]
    fn nesting_ends_in_an_error() {
        crate::on_small_stack(|| {
            let nested = |depth: usize| parse_bracketed(&format!("{}7{}", "[".repeat(depth), "]".repeat(depth)));
            assert_eq!(nested(256).unwrap(), 7);
            assert_eq!(message(nested(257)), "1:258: nested too deeply: the limit is 256 levels");
            assert_eq!(nested(100_000).unwrap_err().kind(), ErrorKind::TooDeep);
        });
    }

    #[test]
    fn the_error_goes_where_any_error_goes() {
        let boxed: Box<dyn std::error::Error + Send + Sync + 'static> = parse_many(&String::from("y")).unwrap_err().into();
        assert_eq!(boxed.to_string(), "1:1: expected `x` or end of input, found `y`");
    }
}

corpus! { lookahead, "corpus/lookahead.ll",
    use crate::message;

    #[test]
    fn decides_on_later_tokens() {
        assert_eq!(["a b c", "a b d e", "a x"].map(|input| parse_three(input).unwrap()), [1, 2, 3]);
        assert_eq!(["abaa", "aaa", "bbba", "bba"].map(|input| parse_strong(input).unwrap()), [1, 0, 1, 0]);
    }

    #[test]
    fn blames_the_offending_token_in_the_lookahead() {
        assert_eq!(message(parse_three("a b x")), "1:5: expected `c` or `d`, found `x`");
        assert_eq!(message(parse_three("a c")), "1:3: expected `b` or `x`, found `c`");
        assert_eq!(message(parse_strong("aba")), "1:4: expected `a`, found end of input");
    }

    #[test]
    fn invalid_text_ahead_does_not_hide_an_earlier_error() {
        assert_eq!(parse_three("a e ?").unwrap_err().span().range(), 2..3);
    }
}

corpus! { depth, "corpus/depth.ll",
    #[test]
    fn a_trip_round_a_recursion_counts_once() {
        assert_eq!(parse_outer("([x,([(x)])])").unwrap(), 5);
        assert_eq!(crate::message(parse_outer("([x,([([x])])])")), "1:9: nested too deeply: the limit is 5 levels");
    }
}

mod rendering {
    llgen_macros::ll_grammar! {
        skip r"[^!?]+";
        pub bang = "!";
    }

    fn render(input: &str) -> String {
        parse_bang(input).unwrap_err().render(input, "in.txt")
    }

    fn lines(input: &str) -> Vec<String> {
        render(input).lines().skip(3).map(str::to_owned).collect()
    }

    #[test]
    fn shows_the_line_with_a_caret() {
        assert_eq!(
            render("a\r\nb ? c\r\n"),
            "error: expected `!`, found `?`\n --> in.txt:2:3\n  |\n2 | b ? c\n  |   ^"
        );
        assert_eq!(lines("ab"), ["1 | ab", "  |   ^"]);
    }

    #[test]
    fn the_caret_allows_for_tabs_and_widths() {
        assert_eq!(lines("\u{feff}\t名e\u{301}😀?"), ["1 |     名e\u{301}😀?", "  |          ^"]);
        assert_eq!(parse_bang("\u{feff}\t名?").unwrap_err().column(), 3);
    }

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(lines("\x1b[2J?\u{202e}"), ["1 | \\u{1b}[2J?\\u{202e}", "  |          ^"]);
    }

    #[test]
    fn a_long_line_is_shortened() {
        let shown = lines(&format!("{0}?{0}", "é".repeat(10_000)));
        assert_eq!(shown[0], format!("1 | ...{}?{}...", "é".repeat(60), "é".repeat(119)));
        assert_eq!(shown[1].find('^'), Some(4 + 63));
    }

    #[test]
    fn the_wrong_source_causes_no_panic() {
        let error = parse_bang("abc?").unwrap_err();
        assert!(["", "éé", "\u{feff}"].iter().all(|source| error.render(source, "").ends_with('^')));
    }
}

mod own_errors {
    use llgen_runtime::Error;

    llgen_macros::ll_grammar! {
        token NAME = r"[a-z]+";
        skip r"\s+";
        pub pair: () = first:@NAME second:@NAME {
            if first.value == second.value {
                Err(Error::warning(second.span, "twice").with_label(first.span, "first here").with_label(50..99, "past"))?;
            }
        };
    }

    #[test]
    fn found_is_the_text_of_the_offending_token() {
        let found = |input| parse_pair(input).unwrap_err().found().map(str::to_owned);
        assert_eq!(
            [found("a b cd"), found("a ?"), found("a"), found("a a")],
            [Some("cd".to_owned()), Some("?".to_owned()), None, None]
        );
    }

    #[test]
    fn a_warning_has_labels_and_help() {
        let warning =
            Error::warning(4..5, "twice").with_label(0..1, "first\u{1b} here").with_help("rename it");
        assert!(warning.is_warning() && !Error::at(0..1, "").is_warning());
        let expected = "warning: twice\n --> f:2:3\n  |\n1 | a\n  | - first\\u{1b} here\n2 |   a\n  |   ^\n  |\n  = help: rename it";
        assert_eq!(warning.render("a\n  a", "f"), expected);
    }

    #[test]
    fn a_warning_that_fails_an_action_is_an_error() {
        let error = parse_pair("a\na").unwrap_err();
        assert_eq!((error.is_warning(), error.line()), (false, 2));
        assert_eq!(error.labels().map(|(span, _)| span.range()).collect::<Vec<_>>(), [0..1, 3..3]);
    }
}
