//! Errors that name the mistake.

use llgen_runtime::Error;

/// All that an error says, on one line.
fn told(error: &Error) -> String {
    let labels = error.labels().map(|(span, text)| format!("{:?} {text}", span.range()));
    let main = format!("{:?} {}", error.span().range(), error.message());
    [main].into_iter().chain(labels).chain(error.help().map(str::to_owned)).collect::<Vec<_>>().join(" / ")
}

corpus! { messages, "corpus/messages.ll",
    use llgen_runtime::{Error, ErrorKind};

    /// The three functions have to agree.
    fn error(input: &str) -> Error {
        let error = parse_program(input).unwrap_err();
        for other in [&recover_program(input).1[0], &tree_program(input).1[0]] {
            assert_eq!(other.render(input, ""), error.render(input, ""));
            assert_eq!((other.expected(), other.is_incomplete()), (error.expected(), error.is_incomplete()));
        }
        error
    }

    fn told(input: &str) -> String {
        super::told(&error(input))
    }

    #[test]
    fn an_unfinished_string_or_comment() {
        assert_eq!(told("x = \"abc"), "4..8 this string is not closed");
        assert_eq!(told("x = \"abc\ny = 1;"), "4..8 this string is not closed / a string has to end on the line where it starts");
        assert_eq!(told("x = 1; /* abc\ny = 2;"), "7..8 this comment is not closed");
        assert_eq!(told("x = 1 /* abc"), "7..8 this comment is not closed");
        assert_eq!(error("x = \"abc").kind(), ErrorKind::InvalidToken);
    }

    #[test]
    fn a_bad_escape() {
        assert_eq!(told(r#"x = "C:\users";"#), r"4..13 invalid escape `\users` in this string / 7..13 no such escape / `\u` has to be followed by a hexadecimal digit");
        let rendered = error(r#"x = "C:\users";"#).render(r#"x = "C:\users";"#, "in");
        assert!(rendered.contains("in:1:8") && rendered.contains("\n  |        ^^^^^^ no such escape"), "{rendered}");
        assert_eq!(told(r#"x = "\\\q";"#), r"4..8 invalid escape `\q` in this string / 7..9 no such escape");
    }

    #[test]
    fn the_closing_quote_of_a_bad_string_opens_no_other() {
        let input = r#"x = "C:\users"; y = "a";"#;
        assert_eq!((recover_program(input).1.len(), tree_program(input).1.len()), (1, 1));
    }

    #[test]
    fn a_word_is_shown_whole() {
        assert_eq!(told("x = Tom;"), "4..7 expected a value, found `Tom`");
        assert_eq!(told("x = toM;"), "6..7 expected `;` or an operator, found `toM` / this word cannot go on with `M`");
    }

    #[test]
    fn the_bracket_that_is_still_open() {
        let input = "while a { x = [1, 2\n";
        assert_eq!(told(input), "20..20 expected `,`, `]` or an operator, found end of input / 14..15 this `[` is still open");
        assert_eq!(error(input).render(input, "in").lines().skip(1).collect::<Vec<_>>(), [
            " --> in:1:20",
            "  |",
            "1 | while a { x = [1, 2",
            "  |                    ^",
            "  |               - this `[` is still open",
        ]);
        assert_eq!(told("x = (1 + [2);"), "11..12 expected `,`, `]` or an operator, found `)` / 9..10 this `[` is still open");
        assert_eq!(told("x = [1 2];"), "7..8 expected `,`, `]` or an operator, found `2`");
        assert!(told(&format!("while a {{{}", " x = [(1)];".repeat(900))).ends_with("/ 8..9 this `{` is still open"));
    }

    #[test]
    fn the_line_that_lacks_its_terminator() {
        assert_eq!(told("x = 1\r\n\r\ny = 2;"), "9..10 expected `;` or an operator, found `y` / 5..5 `;` may be missing here");
    }

    #[test]
    fn a_misspelt_keyword() {
        assert_eq!(error("selct a from b;").help(), Some("did you mean `select` instead of `selct`?"));
        assert_eq!(error("select a form b;").help(), Some("did you mean `from`?"));
        assert_eq!(error("WHILE a {}").help(), Some("did you mean `while`?"));
        // Neither keyword could stand there.
        assert_eq!([error("x = 1 selct").help(), error("x = whil a").help()], [None, None]);
    }

    #[test]
    fn a_keyword_as_a_name() {
        assert_eq!(error("select from from b;").help(), Some("`from` is a keyword, so it cannot be used as a name"));
    }

    #[test]
    fn operators_are_summed_up_only_in_the_message() {
        assert_eq!(told("x = 1 2"), "6..7 expected `;` or an operator, found `2`");
        assert_eq!(error("x = 1 2").expected(), ["`*`", "`+`", "`-`", "`/`", "`;`", "`<`", "`==`", "`>`"]);
    }

    #[test]
    fn an_input_is_incomplete_if_more_could_mend_it() {
        for input in ["x", "x = (1 +\n", "x = \"ab", "x = 1; /* a\n", "x = 1 =", "select a fr"] {
            assert!(error(input).is_incomplete(), "{input:?}");
        }
        for input in ["x = )", "x = 1 2", "x = \"ab\n", "x = \"\\q", "x = 1 \"ab", "select a fr "] {
            assert!(!error(input).is_incomplete(), "{input:?}");
        }
    }

    #[test]
    fn an_action_can_blame_a_span() {
        let error = parse_program("x = 8 /\n(0);").unwrap_err();
        assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 8..11));
        assert_eq!(error.to_string(), "2:1: this is zero");
        assert_eq!(recover_program("x = 8 /\n(0);").1[0].to_string(), "2:1: this is zero");
    }

    #[test]
    fn a_clone_keeps_the_cause() {
        let errors = [parse_program("x = 999;").unwrap_err()].to_vec();
        assert!(errors[0].source().unwrap().is::<std::num::ParseIntError>());
    }

    #[test]
    fn recovery_reports_an_action_that_fails_just_before_a_syntax_error() {
        for start in ["x = 999", "x = (1 / 0)", "x = [1 / 0,", "while 1 / 0 {", "y = 1; x = 2 + 999"] {
            for rest in ["", " )", " ];", " 1;", " = 2;", " }", " ) ; y = 3;", " from b;", " { }"] {
                let input = format!("{start}{rest}");
                let (own, all) = (parse_program(&input).unwrap_err().to_string(), recover_program(&input).1);
                assert_eq!(all.iter().filter(|error| error.to_string() == own).count(), 1, "{input}: {all:?}");
            }
        }
    }
}

corpus! { exact, "corpus/exact.ll",
    use crate::message;

    #[test]
    fn a_false_predicate_is_not_expected() {
        assert_eq!(message(parse_refused("a")), "1:1: expected `c`, found `a`");
        assert_eq!(parse_refused("").unwrap_err().expected(), ["`c`"]);
    }

    #[test]
    fn lookahead_from_another_context_does_not_count() {
        assert_eq!(message(parse_contexts("a y x")), "1:3: expected `x`, found `y`");
        assert_eq!(message(parse_contexts("b x p")), "1:5: expected `y`, found `p`");
    }

    #[test]
    fn nor_does_a_scan_from_another_context() {
        assert_eq!(parse_scanned("a ( ( z ) ) q").unwrap_err().expected(), ["`p`"]);
        assert_eq!(parse_scanned("b ( ( n").unwrap_err().expected(), ["`!`", "`]`"]);
    }

    #[test]
    fn a_token_without_a_name_is_not_shown_as_a_regex() {
        assert_eq!(message(parse_lines("w w")), "1:3: expected a line break, found `w`");
        assert_eq!(message(parse_lines("w\nw")), "2:1: expected text like `11`, found `w`");
    }
}

corpus! { shell, "corpus/shell.ll",
    fn told(input: &str) -> String {
        super::told(&parse_file(input).unwrap_err())
    }

    #[test]
    fn a_line_end_has_a_value_and_a_dot_takes_no_part_of_it() {
        assert_eq!(parse_end("ab \r\nc\rd").unwrap(), (2, 2));
        assert_eq!(parse_file(".title a b\r\n.title c\rd = e").unwrap(), ["a b", "c", "d"]);
    }

    #[test]
    fn of_two_tokens_that_start_alike_the_one_that_fits_longest_is_blamed() {
        assert_eq!(told("a = /* note"), "4..5 this comment is not closed");
        assert!(parse_file("a = /* note").unwrap_err().is_incomplete());
        assert_eq!(told("a = b /c d"), "9..10 expected `/` or end of line, found `d`");
    }

    #[test]
    fn only_a_bad_escape_is_called_one() {
        assert_eq!(told(r#"a = "b\qc""#), r"6..7 invalid escape `\q` in this string");
        assert!(told(r"a = '\nr").contains("cannot go on with `r`"));
    }

    #[test]
    fn an_open_string_is_shown_at_its_start() {
        let input = "a = \"b\nc\n";
        assert!(parse_file(input).unwrap_err().render(input, "in").contains("in:1:5"));
    }

    #[test]
    fn a_keyword_with_a_sign_can_be_misspelt() {
        assert_eq!(parse_file(".titel a").unwrap_err().help(), Some("did you mean `.title`?"));
    }

    #[test]
    fn a_joined_line_is_incomplete_and_can_be_completed() {
        for (input, is_incomplete) in [("a = \\", true), ("a = \\\n", true), ("a = \\\r\n  ", true), ("a =\n", false), ("a = \\\n\n", false)] {
            assert_eq!(parse_file(input).unwrap_err().is_incomplete(), is_incomplete, "{input:?}");
        }
        assert_eq!(complete_file("a = b \\\n ", 9).tokens.iter().filter_map(|token| token.text).collect::<Vec<_>>(), ["/"]);
    }

    #[test]
    fn a_predicate_sees_the_token_that_a_repair_puts_in() {
        let (value, errors) = recover_file("a b\nc = d\ne = f");
        assert_eq!((&value.unwrap()[1..], errors.len()), (&["c", "e"][..], 1));
    }

    #[test]
    fn a_false_predicate_hides_nothing_that_could_come_instead() {
        assert_eq!(parse_file("debug").unwrap_err().expected(), ["`.title`", "NAME", "end of input"]);
    }
}

fn letters(input: &str) -> impl Iterator<Item = (Result<char, &'static str>, std::ops::Range<usize>)> {
    input.char_indices().map(|(at, c)| (if c == '\t' { Err("bad indent") } else { Ok(c) }, at..at + 1))
}

corpus! { external_errors, "corpus/external_errors.ll",
    use super::{letters, told};

    #[test]
    fn the_lexers_error_is_the_message() {
        let input = "a;\ta;ab;";
        let error = parse_items(input, letters(input)).unwrap_err();
        assert_eq!((told(&error).as_str(), error.kind()), ("2..3 bad indent", llgen_runtime::ErrorKind::InvalidToken));
        assert_eq!(error.source().unwrap().to_string(), "bad indent");
        for errors in [recover_items(input, letters(input)).1, tree_items(input, letters(input)).1] {
            assert_eq!(errors.iter().map(told).collect::<Vec<_>>(), ["2..3 bad indent", "6..7 expected `;`, found `b`"]);
        }
    }
}

#[test]
fn an_error_of_a_later_pass_renders() {
    let error = Error::at(6..7, "unknown name");
    assert_eq!(error.to_string(), "unknown name");
    assert_eq!(
        error.render("a\nx = y;", "in"),
        "error: unknown name\n --> in:2:5\n  |\n2 | x = y;\n  |     ^"
    );
    for span in [1..1, 1..99, 99..100, std::ops::Range { start: 2, end: 0 }] {
        assert!(Error::at(span, "wild").render("é", "in").ends_with('^'));
    }
}

/// Runs the test on both back ends.
macro_rules! on_both {
    ($name:ident, { $($grammar:tt)* }, $test:block) => {
        #[test]
        fn $name() {
            {
                llgen_macros::ll_grammar! { $($grammar)* }
                $test
            }
            llgen_macros::ll_grammar! { #![backend = "table"] $($grammar)* }
            $test
        }
    };
}

on_both!(what_could_come_after_a_scan_that_fitted, {
    #![tree]
    skip " ";
    pub s = ":" a "n" | a;
    a = #[allow(W301)] #[try] "(" "x"+ ")" | "(" "x"+ ")" a | ";";
}, {
    assert_eq!(parse_s("( x ) n").unwrap_err().expected(), ["`(`", "`;`", "end of input"]);
    assert_eq!(tree_s("( x ) n").1[0].expected(), ["`(`", "`;`", "end of input"]);
});

on_both!(an_error_is_at_a_peeked_token_that_only_another_context_has, {
    #![tree]
    skip " ";
    pub s = "b" "b" "a" "e" | s s "e" | "a" s "b" "a" "e";
}, {
    let input = "b b a e b a e";
    for error in [parse_s(input).unwrap_err(), tree_s(input).1.remove(0)] {
        assert_eq!((error.span().start, error.expected()), (10, &["`b`"][..]));
    }
});

on_both!(an_escape_is_shown_whole_with_the_form_that_is_expected, {
    #[name = "a string"] token STRING = r#""([^"\\]|\\u\{[0-9a-f]+\})*""#;
    #[push(text)] token OPEN = "'";
    mode text { token TEXT = r"[^'\\]+"; token ESCAPE = r"\\u\{[0-9a-f]+\}"; #[pop] token CLOSE = "'"; }
    pub s = STRING | OPEN (TEXT | ESCAPE)* CLOSE;
}, {
    let told = |input: &str| told(&parse_s(input).unwrap_err());
    assert_eq!(told(r#""\u00e9 ""#), r"0..7 invalid escape `\u00e9` in this string / 1..7 no such escape / `\u` has to be followed by `{`");
    assert!(told(r#""\u{0g}a""#).ends_with(r"1..7 no such escape / `\u{0` has to be followed by a hexadecimal digit or `}`"));
    assert_eq!(told(r"'\u00e9 '"), r"1..7 invalid escape `\u00e9` in this string / `\u` has to be followed by `{`");
});

on_both!(a_token_that_stops_short_is_unfinished, {
    #![tree]
    token NAME = r"[a-z]+";
    token DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2})?";
    token NUMBER = r"-?[0-9]+(\.[0-9]+)?";
    skip " ";
    pub s = NAME "=" (DATE | NUMBER) ";";
}, {
    let told = |input: &str| told(&parse_s(input).unwrap_err());
    assert_eq!(told("a = 1979-05-27T07:32;"), "14..17 this date is unfinished after `1979-05-27T07:32` / it has to go on with `:`");
    assert_eq!(told("a = 1979-05-2;"), "8..11 this date is unfinished after `1979-05-2` / it has to go on with a digit");
    assert_eq!(told("a = 1.;"), "5..6 this number is unfinished after `1.` / it has to go on with a digit");
    assert_eq!(told("a = 1 1979;"), "6..10 expected `;`, found `1979`");
    assert_eq!(told("19 = 1;"), "0..2 expected NAME, found `19`");
    assert!(parse_s("a = 1979-05-27T07").unwrap_err().is_incomplete());
    assert_eq!(tree_s("a = 1979-05-27T07:32;").1.len(), 1);
});

on_both!(the_same_text_is_never_both_expected_and_found, {
    #![allow(W206)]
    token NAME = r"[a-z]+";
    token GREATER = ">";
    #[push(tag)] token LESS = "<";
    mode tag { #[pop] token END = ">"; #[switch(main)] token OUT = "!"; }
    pub s = LESS OUT? END | NAME GREATER;
}, {
    assert_eq!(parse_s("<!>").unwrap_err().message(), "expected `>`, found `>` as another kind of token");
});

on_both!(plain_errors_say_only_what_was_expected_and_found, {
    #![plain_errors]
    #![tree]
    token STRING = r#""[^"]*""#;
    token NAME = r"[a-z]+";
    skip " ";
    pub s = "select" "[" STRING* "]" | NAME;
}, {
    let told = |input: &str| told(&parse_s(input).unwrap_err());
    assert_eq!(told("select [ \"a"), "9..11 expected `]` or STRING, found `\"a`");
    assert_eq!(told("select ["), "8..8 expected `]` or STRING, found end of input");
    assert_eq!(told("selct ["), "6..7 expected end of input, found `[`");
    assert_eq!(tree_s("selct [").1[0].help(), None);
});
