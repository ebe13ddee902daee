//! `complete_*`.

use llgen_runtime::Completion;

fn names<K>(completion: &Completion<K>) -> String {
    completion.tokens.iter().map(|token| token.text.unwrap_or(token.name)).collect::<Vec<_>>().join(" ")
}

corpus! { messages, "corpus/messages.ll",
    use super::names;

    /// Completes at the `|`.
    fn at(marked: &str) -> llgen_runtime::Completion<Kind> {
        complete_program(&marked.replace('|', ""), marked.find('|').unwrap())
    }

    #[test]
    fn gives_the_tokens_that_can_come() {
        assert_eq!((names(&at("|")).as_str(), at("|").can_end), ("select while a name", true));
        assert_eq!((names(&at("select a | b;")).as_str(), at("select a | b;").can_end), (", from", false));
        assert_eq!(at("select |").tokens[0].kind, Kind::Name);
    }

    #[test]
    fn replaces_the_word_at_the_offset() {
        for marked in ["select a fr|", "select a f|r b;", "select a F|R"] {
            assert_eq!((names(&at(marked)).as_str(), at(marked).span.range()), (", from", 9..11), "{marked}");
        }
        assert_eq!(at("x = (|").span.range(), 5..5);
    }

    #[test]
    fn gives_the_open_rules() {
        assert_eq!(at("x = 1; |").rules, [Kind::Program]);
        assert_eq!(at("while a { x = [|").rules, [Kind::Program, Kind::Statement, Kind::Statement, Kind::Value]);
    }

    #[test]
    fn repairs_mistakes_before_the_offset() {
        assert_eq!(names(&at("x = = 1; while { y = 2 } select a |")), ", from");
        assert_eq!(names(&at("x = 1 select a |")), ", from");
    }

    #[test]
    fn offers_nothing_inside_a_comment() {
        assert_eq!(["/* a| */", "// a|", "x /* a */|", "x // a\n|"].map(|marked| names(&at(marked))), ["", "", "=", "="]);
    }

    #[test]
    fn takes_any_offset() {
        assert_eq!(names(&complete_program("x ", usize::MAX)), "=");
        assert_eq!(complete_program("\u{feff}é", 4).span.range(), 3..3);
    }
}

corpus! { exact, "corpus/exact.ll",
    use super::names;

    #[test]
    fn follows_predicates_lookahead_and_scans() {
        assert_eq!(names(&complete_refused("", 0)), "c");
        assert_eq!(["a x ", "b x "].map(|input| names(&complete_contexts(input, 4))), ["p y", "y"]);
        assert_eq!(names(&complete_scanned("b ( n ] ", 8)), "!");
    }
}

#[test]
fn with_indentation_and_half_typed_signs() {
    llgen_macros::ll_grammar! {
        #![indentation]
        #![complete]
        token NAME = r"[a-z]+";
        token TEXT = r"'([^'\\]|''|\\n)*'";
        skip r"\s+";
        pub file = statement*;
        statement = NAME ":=" (NAME | TEXT) NEWLINE | "do" NEWLINE INDENT statement+ DEDENT | "end" NEWLINE;
    }
    let at_end = |input: &str| complete_file(input, input.len());
    assert!(at_end("do\n do\n  a := b ").can_end && !at_end("do\n a := ").can_end);
    let words: Vec<_> = at_end("a := b\n  ").tokens.iter().filter_map(|token| token.text).collect();
    assert_eq!(words, ["do", "end"]);
    assert_eq!(at_end("a :").span.range(), 2..3);
    assert_eq!(at_end("\u{feff}").tokens.len(), 3);

    assert!(parse_file("a := 'it''s").unwrap_err().is_incomplete());
    assert_eq!(
        parse_file("a := do\n").unwrap_err().help(),
        Some("`do` is a keyword, so it cannot be used as NAME")
    );
}

#[test]
fn the_rules_that_can_start_tell_a_column_from_a_table() {
    llgen_macros::ll_grammar! {
        #![complete]
        token N = r"[a-z]+";
        skip " ";
        pub query = "select" column "from" table;
        column = N;
        table = N;
    }
    assert_eq!(complete_query("select ", 7).starting_rules, [Kind::Column]);
    assert_eq!(complete_query("select a from t", 15).starting_rules, [Kind::Table]);
    assert_eq!(complete_query("select a ", 9).starting_rules, []);
    assert_eq!(complete_query("", 0).starting_rules, [Kind::Query]);
}

#[test]
fn the_last_token_counts_though_only_the_next_one_decides_its_branch() {
    llgen_macros::ll_grammar! {
        #![complete]
        skip " ";
        pub s = "a" "d" | s "d" s "d";
    }
    let completion = complete_s("a d d ", 6);
    assert_eq!((names(&completion).as_str(), completion.can_end), ("a", false));
}
