//! The Rust code in a grammar means what it would mean outside one.

mod mode {
    #[derive(Debug, PartialEq)]
    pub struct Size<const N: usize>;

    impl<const N: usize> Size<N> {
        pub fn take(matched: &str, rest: &str) -> Option<usize> {
            take::<N>(matched, rest)
        }
    }

    pub fn take<const N: usize>(_: &str, rest: &str) -> Option<usize> {
        (rest.len() >= N).then_some(N)
    }

    pub mod r#extern {
        pub type Count = u8;
    }
}

macro_rules! bytes {
    ($count:literal) => {
        [u8; $count]
    };
}
use bytes;

corpus! { rust_syntax, "corpus/rust_syntax.ll",
    #[test]
    fn keywords_of_the_grammar_are_ordinary_names_in_rust() {
        let values =
            ["m 1", "e 2", "k 1 1 1 1 1", "mode", "#xx %x 0"].map(|text| parse_labels(text).unwrap());
        assert_eq!(values, [1, 2, 5, 9, 0]);
        assert_eq!(parse_sized("s").unwrap(), (Size, 1, [2, 3]));
        assert!(parse_function("f").unwrap().is_none());
    }

    #[test]
    fn a_bound_is_not_the_question_mark_operator() {
        assert_eq!(parse_early("r").unwrap(), 1);
    }
}

#[allow(non_camel_case_types)]
pub enum Tok<T, const N: usize> {
    p,
    Float(f64),
    Left { bytes: T },
    Right { bytes: T },
}

corpus! { rust_patterns, "corpus/rust_patterns.ll",
    #[test]
    fn an_extern_block_takes_any_type_and_pattern() {
        let tokens = [p, Tok::Float(0.0015), Tok::Left { bytes: [1, 2] }, Tok::Right { bytes: [3, 4] }];
        assert_eq!(parse_bytes("", tokens.map(|token| (Ok::<_, ()>(token), 0..0))).unwrap(), [1, 4]);
    }
}

#[rustfmt::skip]
#[allow(non_camel_case_types, dead_code)]
#[derive(Debug, PartialEq)]
pub enum Tag {
    start, end, p, input, min, text, span, peek, value, values, token, action, lexer, kind, label, result, rest,
    pending, request, errors, at, bytes, state, alternative, value_1, list_1, a_1,
}

#[allow(non_camel_case_types)]
#[derive(Debug, PartialEq)]
pub struct next;

/// The variables inside `assert_eq!` would be captured too.
fn assert_same<T: PartialEq + std::fmt::Debug>(actual: &T, expected: &T) {
    assert_eq!(actual, expected);
}

corpus! { captures, "corpus/captures.ll",
    #[test]
    fn the_users_items_capture_no_generated_variable() {
        super::super::assert_same(&parse_tags("tags 1+(a!), b?").unwrap(), &(start, next, vec![16, 0]));
        super::super::assert_same(&[recover_tags("tags 1,").1.len(), tree_tags("tags 1,").1.len()], &[1, 1]);
    }
}

#[test]
fn fragments_keep_their_precedence_in_types_and_actions() {
    macro_rules! grammar {
        ($sum:expr, $negative:expr, $object:ty) => {
            llgen_macros::ll_grammar! {
                pub array: ([u8; $sum * 2], [u8; 1 + 2 * 2]) = "a" { (Default::default(), Default::default()) };
                pub size: mode::Size<$sum> = "s" { mode::Size };
                pub block: mode::Size<{ $sum * 2 }> = "b" { mode::Size };
                pub object: &'static $object = "o" { &1 };
                pub number: i32 = if { $sum * 2 == 6 } "n" { $sum * 2 + $negative.pow(2) };
                token DIGIT: i32 = r"[0-9]" { text.parse::<i32>()? * $sum };
                pub digit: i32 = digit:DIGIT { digit * $sum };
            }
        };
    }
    grammar!(1 + 2, -2_i32, dyn std::fmt::Debug + Send);
    assert_eq!(parse_array("a").unwrap(), ([0; 6], [0; 5]));
    assert_eq!((parse_size("s").unwrap(), parse_block("b").unwrap()), (mode::Size::<3>, mode::Size::<6>));
    assert_eq!(format!("{:?}", parse_object("o").unwrap()), "1");
    assert_eq!((parse_number("n").unwrap(), parse_digit("2").unwrap()), (10, 18));
}

#[test]
fn fragments_keep_their_precedence_in_patterns() {
    macro_rules! grammar {
        ($either:pat, $low:literal, $token:ty) => {
            llgen_macros::ll_grammar! {
                extern $token {
                    SMALL: i8 = small @ $either { small };
                    NEGATIVE: i8 = negative @ $low..=-1 { -negative };
                }
                pub numbers: Vec<i8> = (SMALL | NEGATIVE)*;
            }
        };
    }
    grammar!(1 | 2, -9, i8);
    assert_eq!(parse_numbers("", [2, -9, 1].map(|token| (Ok::<_, ()>(token), 0..0))).unwrap(), [2, 9, 1]);
}

#[test]
fn a_macro_can_name_its_own_crate_in_all_rust_code() {
    macro_rules! grammar {
        () => {
            llgen_macros::ll_grammar! {
                use $crate::rust_code::Tok as Imported;
                grammar(first: &$crate::rust_code::Tok<u8, 1>);
                extern $crate::rust_code::Tok<u8, 1> {
                    "p" = $crate::rust_code::Tok::p;
                }
                pub both: (bool, $crate::rust_code::Tok<u8, 1>) = "p" { (matches!(first, Imported::p), Imported::p) };
            }
        };
    }
    grammar!();
    assert!(matches!(parse_both("", [(Ok::<_, ()>(Tok::p), 0..0)], &Tok::p), Ok((true, Tok::p))));
}

#[test]
fn an_imported_file_sees_the_parameters_whichever_macro_names_it() {
    macro_rules! grammar {
        ($path:literal) => {
            llgen_macros::ll_grammar! {
                grammar(factor: u8);
                import $path;
            }
        };
    }
    grammar!("corpus/imports/scaled.ll");
    assert_eq!(parse_scaled("2", 3).unwrap(), "6");
}

#[forbid(dead_code, unreachable_pub, unused_imports, unused_mut, unused_qualifications, unused_variables)]
#[deny(warnings)]
mod forbidden_lints {
    fn only_for_an_unused_entry() -> u8 {
        1
    }

    llgen_macros::ll_grammar! {
        #![tree]
        grammar(unused: u8);
        token N: u8 = r"[0-9]" { text.parse()? };
        pub sum: u8 = a:sum plus:"+" b:N { a + b } | if { true } N;
        pub other: u8 = "x" { only_for_an_unused_entry() };
    }

    #[test]
    fn a_macro_compiles_where_lints_are_forbidden() {
        assert_eq!(parse_sum("1+2", 0).unwrap(), 3);
    }
}

#[deny(
    warnings,
    single_use_lifetimes,
    unit_bindings,
    unreachable_pub,
    unused,
    unused_qualifications,
    unused_results
)]
#[warn(elided_lifetimes_in_paths, let_underscore_drop, missing_debug_implementations, trivial_casts)]
mod denied_lints {
    mod descent {
        corpus!(@include trees "descent");
    }
    mod table {
        corpus!(@include trees "table");
    }

    #[test]
    fn a_file_compiles_where_lints_are_denied() {
        assert_eq!(descent::Kind::Error as u8, table::Kind::Error as u8);
    }
}
