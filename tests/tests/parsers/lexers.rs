//! The built-in lexer, its modes and extensions, and the user's own.

use std::ops::Range;

pub fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

/// Two hashes ask for a length that is out of range, as a faulty function might.
pub fn raw_string(matched: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", &matched[1..matched.len() - 1]);
    rest.find(&closer).map(|at| if closer.len() == 3 { usize::MAX } else { at + closer.len() })
}

pub enum Tok<'input> {
    Plus,
    Number(u32),
    Word(&'input str),
    Owned { text: String },
    Mark,
    Unmapped,
}

#[derive(PartialEq)]
pub enum Odd<'input> {
    Char(char),
    Text(String),
    Byte(&'input u8),
}

pub const STOP: Odd<'_> = Odd::Char(';');

/// One token for each word; a `!` gives one without width.
pub fn words(input: &str) -> impl Iterator<Item = (Result<Tok<'_>, ()>, Range<usize>)> {
    input.split_whitespace().map(move |word| {
        let start = word.as_ptr().addr() - input.as_ptr().addr();
        let token = match word {
            "+" => Ok(Tok::Plus),
            "!" => return (Ok(Tok::Mark), start..start),
            "?" => Err(()),
            "%" => Ok(Tok::Unmapped),
            _ if word.starts_with('\'') => Ok(Tok::Owned { text: word[1..].to_owned() }),
            _ => Ok(word.parse().map_or(Tok::Word(word), Tok::Number)),
        };
        (token, start..start + word.len())
    })
}

corpus! { lexing, "corpus/lexing.ll",
    fn texts(input: &str) -> Vec<&str> {
        parse_tokens(input).unwrap().into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn falls_back_to_the_last_match() {
        assert_eq!(texts("xyx"), ["x", "y", "x"]);
        assert_eq!(texts("xyxz yx"), ["xyxz", "y", "x"]);
        assert_eq!(texts("12eV"), ["12", "eV"]);
        assert_eq!(texts("1.e 1.5e+3 .. ...."), ["1", ".", "e", "1.5e+3", ".", ".", "...", "."]);
        assert_eq!(texts("0x_a_1b 0xy"), ["0x_a_1b", "0", "x", "y"]);
    }

    #[test]
    fn keywords_are_whole_words() {
        assert_eq!(parse_tokens("is ok").unwrap(), [("literal", "is"), ("word", "ok")]);
        assert_eq!(parse_tokens("is not").unwrap(), [("literal", "is not")]);
        assert_eq!(parse_tokens("is no").unwrap(), [("literal", "is"), ("word", "no")]);
        assert_eq!(parse_tokens("letter let le").unwrap(), [("word", "letter"), ("literal", "let"), ("word", "le")]);
    }

    #[test]
    fn comments_end_at_their_first_closer() {
        assert_eq!(texts("/***/ a /* */"), ["a"]);
        assert_eq!(texts("(***) a (* *)"), ["a"]);
        assert_eq!(texts("/* a"), ["/", "*", "a"]);
    }

    #[test]
    fn reads_unicode() {
        assert_eq!(texts("\u{feff}größe\u{a0}a名前→~😀\"é\""), ["größe", "a名前", "→", "~😀", "\"é\""]);
        assert_eq!(parse_tokens("a ☃").unwrap_err().span().range(), 2..5);
    }

    #[test]
    fn a_long_token_takes_no_stack() {
        crate::on_small_stack(|| assert_eq!(texts(&format!("\"{}\"", "é a".repeat(2_500_000))).len(), 1));
    }

    /// This would take hours if each opener were scanned to the end.
    #[test]
    fn unclosed_comments_are_scanned_once() {
        assert_eq!(texts(&"/* ".repeat(100_000)).len(), 200_000);
        assert_eq!(texts(&"xy".repeat(100_000)).len(), 200_000);
    }
}

corpus! { any_character, "corpus/any_character.ll",
    #[test]
    fn a_token_is_whole_characters() {
        let tokens = parse_characters("é\n😀").unwrap();
        assert_eq!(tokens.iter().map(|token| token.span.range()).collect::<Vec<_>>(), [0..2, 2..3, 3..7]);
    }
}

corpus! { modes, "corpus/modes.ll",
    #[test]
    fn tokens_change_the_mode() {
        assert_eq!(parse_parts("{ab#12;c} \"x {\"").unwrap(), ["{", "ab", "#", "12", ";", "c", "}", "x {"]);
        assert_eq!(parse_parts("{a b}").unwrap_err().span().range(), 2..3);
    }

    #[test]
    fn popping_the_last_mode_is_an_error() {
        let error = parse_parts("{}}").unwrap_err();
        assert_eq!((error.kind(), error.span().range()), (llgen_runtime::ErrorKind::InvalidToken, 2..3));
    }

    #[test]
    fn functions_extend_tokens() {
        assert_eq!(parse_parts("/* /* { */ */ r#\"a\"b\"#").unwrap(), ["r#\"a\"b\"#"]);
        assert_eq!(parse_parts("{} /* /* */").unwrap_err().span().range(), 3..11);
        assert_eq!(parse_parts("r##\"a\"##").unwrap_err().kind(), llgen_runtime::ErrorKind::InvalidToken);
    }
}

corpus! { case, "corpus/case.ll",
    #[test]
    fn tokens_ignore_case_unless_they_opt_out() {
        let words = parse_words("SeLeCt select * GRÖßE PI pi Selects 0XaF").unwrap();
        assert_eq!(words, ["select", "all", "size", "pi", "name", "name", "hex"]);
    }
}

corpus! { external, "corpus/external.ll",
    fn parse(input: &str) -> Result<Vec<String>, llgen_runtime::Error> {
        parse_items(input, crate::lexers::words(input))
    }

    #[test]
    fn takes_the_users_tokens() {
        assert_eq!(parse("12 + a ! ! + b ! 'x + if 'owned").unwrap(), ["12", "a!", "b?", "owned"]);
    }

    #[test]
    fn errors_are_those_of_the_built_in_lexer() {
        assert_eq!(crate::message(parse("1 + ?")), "1:5: expected `if`, WORD or a number, found `?`");
        assert_eq!(crate::message(parse("1 %")), "1:3: expected `+` or end of input, found `%`");
        assert_eq!(crate::message(parse("a ! ! !")), "1:7: expected `+` or end of input, found MARK");
    }

    #[test]
    fn recovers_and_builds_trees() {
        let input = " 1 + ? + if 'x ";
        let (items, errors) = recover_items(input, crate::lexers::words(input));
        assert_eq!((items.unwrap(), errors.len()), (vec!["1".to_owned(), "error at 5..6".to_owned(), "x".to_owned()], 1));
        let (tree, _) = tree_items(input, crate::lexers::words(input));
        assert_eq!(tree.tokens().map(llgen_runtime::Node::text).collect::<String>(), input);
    }

    #[test]
    fn faulty_spans_cause_no_panic() {
        let tokens = || [(Tok::Number(1), 1..99), (Tok::Plus, 0..1), (Tok::Plus, 7..9)].map(|(token, span)| (Ok::<_, ()>(token), span));
        assert!(parse_items("éé", tokens()).is_err());
        assert_eq!(tree_items("éé", tokens()).0.tokens().map(llgen_runtime::Node::text).collect::<String>(), "éé");
    }
}

corpus! { patterns, "corpus/patterns.ll",
    #[test]
    fn any_pattern_works() {
        let tokens = [Odd::Char('-'), Odd::Char('7'), Odd::Char('#'), Odd::Text(" a".to_owned()), Odd::Byte(&3), STOP];
        let items = parse_items("", tokens.map(|token| (Ok::<_, ()>(token), 0..0)));
        assert_eq!(items.unwrap(), ["sign", "7", "low", "a!", "3"]);
    }
}
