//! What only the inline macro has: hygiene, and whatever scope it stands in.

#[test]
fn a_grammar_can_stand_in_a_function_beside_its_types() {
    #[derive(Debug, PartialEq)]
    struct Pair<'a>(&'a str, usize);
    fn twice(number: usize) -> usize {
        2 * number
    }
    llgen_macros::ll_grammar! {
        /** A block doc comment. */
        pub pair: Pair<'_> = word:r"[a-z]+" marks:'!'* { Pair(word, twice(marks.len())) };
    }
    llgen_macros::ll_grammar! {
        #![backend = "table"]
        pub second: [u8; 2] = "x" { [1, 2] };
    }
    assert_eq!(parse_pair("ab!!").unwrap(), Pair("ab", 4));
    assert_eq!(parse_second("x").unwrap(), [1, 2]);
}

#[test]
fn a_macro_can_write_a_grammar() {
    macro_rules! list_of {
        ($ty:ty, $separator:literal) => {
            llgen_macros::ll_grammar! {
                token ITEM: $ty = r"[0-9]+" { text.parse()? };
                pub list: (Vec<$ty>, usize) = items:ITEM ++ $separator { (items, span.end) };
            }
        };
    }
    list_of!(u16, ";");
    assert_eq!(parse_list("1;22").unwrap(), (vec![1, 22], 4));
}

#[test]
fn an_inline_grammar_imports_relative_to_the_manifest() {
    llgen_macros::ll_grammar! {
        import "corpus/imports/lists.ll";
        pub words: Vec<&'input str> = list<WORD>;
    }
    assert_eq!(parse_words("[a, b]").unwrap(), ["a", "b"]);
}
