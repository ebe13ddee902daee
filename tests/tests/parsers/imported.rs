//! What `llgen import` makes of the grammars in `foreign/`. The values for LALRPOP's are those that LALRPOP 0.23 gives.

use llgen_runtime::lalrpop::{self, ParseError};

#[derive(Clone, Debug)]
pub enum Word<'input> {
    Name(&'input str),
    Range { from: u8, to: u8 },
    Plus,
    Comma,
}

fn words(input: &str) -> impl Iterator<Item = Result<(usize, Word<'_>, usize), char>> {
    input.char_indices().map(|(at, letter)| {
        let word = match letter {
            'a'..='z' => Word::Name(&input[at..=at]),
            '~' => Word::Range { from: 1, to: 2 },
            '+' => Word::Plus,
            ',' => Word::Comma,
            _ => return Err(letter),
        };
        Ok((at, word, at + 1))
    })
}

corpus! { from_lalrpop, "corpus/from_lalrpop.ll",
    fn parsed(input: &str) -> String {
        parse_program(input, "!", &mut Vec::new()).unwrap().join(" ")
    }

    #[test]
    fn actions_macros_and_levels_keep_their_meaning() {
        assert_eq!(parsed("LeT  ab = {{1 + 2 + -3 ^ 4 ^ 5}};"), "ab@5..7=((1+2)+((-3)^(4^5)))!");
        assert_eq!(parsed("let a = [1,  2,]; (1, {}); a: 1 b c;"), r#"a@4..5=[(9, 1), (13, 2)]! 1+{} ["a", "b", "c"]1"#);
        for rejected in ["([1]);", "let a = {};", "({1});", "let % = 1;"] {
            assert!(parse_program(rejected, "", &mut Vec::new()).is_err(), "{rejected}");
        }
    }

    #[test]
    fn positions_beside_empty_symbols_are_those_of_lalrpop() {
        assert_eq!(parsed("? < a | + | b >;"), "[4, 5, 8, 9, 12, 13]");
        assert_eq!(parsed("? <  |  |  >;"), "[3, 5, 6, 6, 11, 11]");
    }

    #[test]
    fn errors_keep_their_types() {
        use super::*;
        let mut reported = Vec::new();
        let value = lalrpop::recovered(recover_program("(999); a b; (1);", "it", &mut reported), &reported);
        assert_eq!(value.unwrap(), ["error@0", "error@7", "1"]);
        assert_eq!(reported[0].error, ParseError::User { error: "it is too large".to_owned() });
        assert_eq!(reported[1].error.to_string(), "1:10: expected `:`, found `b`");
        let mut reported = Vec::new();
        let unseen = lalrpop::recovered(recover_program("(1)", "", &mut reported), &reported);
        assert_eq!(unseen.unwrap_err().to_string(), "1:4: expected `;`, found end of input");
    }
}

corpus! { from_lalrpop_extern, "corpus/from_lalrpop_extern.ll",
    #[test]
    fn a_lexer_of_triples_keeps_its_values_and_errors() {
        use super::*;
        let parse = |input| parse_items(input, lalrpop::tokens(words(input))).map_err(ParseError::<_, char, char>::new);
        assert_eq!(parse("a,+~").unwrap(), ["a", "Plus(1, 2)"]);
        assert_eq!(parse("a,?"), Err(ParseError::User { error: '?' }));
        assert_eq!(parse("a,,").unwrap_err().to_string(), "1:3: expected `+` or name, found `,`");
    }
}

mod from_antlr {
    include!(concat!(env!("OUT_DIR"), "/from_antlr.rs"));

    #[test]
    fn labels_and_names_become_fields_and_variants() {
        let file = parse_file("LeT a, é = -1 ^ 2 ^ #f + 3_4; /* /* */ */ if a if b ; else ; // end").unwrap();
        let [
            ast::Statement::Assignment { names, value: Some(value), .. },
            ast::Statement::Choice { statement2, .. },
        ] = &file.statement[..]
        else {
            panic!("{file:?}")
        };
        assert_eq!((&names[..], statement2.is_none()), (&["a", "é"][..], true));
        let ast::Expr::Plus { left, op: "+", .. } = value else { panic!("{value:?}") };
        assert!(matches!(**left, ast::Expr::Minus { .. }));
    }

    #[test]
    fn tokens_match_what_they_do_in_antlr() {
        let input = r#"echo "" """a"b""" <?x ? y?> [==[ ]] ]==] never; raw(a) (b));"#;
        let (tree, errors) = tree_file(input);
        let texts: Vec<&str> =
            tree.tokens().map(llgen_runtime::Node::text).filter(|text| text.len() > 1).collect();
        assert_eq!(
            (texts, errors),
            (vec!["echo", r#""""#, r#""""a"b""""#, "<?", "?>", "[==[ ]] ]==]", "never", "raw"], vec![])
        );
        assert!(parse_file("never;").is_err());
    }
}
