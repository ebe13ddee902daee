//! Compiled parsers for languages that are not context-free.

use llgen_runtime::ErrorKind;

mod abc {
    llgen_macros::ll_grammar! {
        #![states(p, q, r)]
        pub S = #[state(p -> p)] A C;
        A = #[state(p -> q)] "a" A "b" | #[state(p -> r)] ();
        C = #[state(q -> p)] "c" C     | #[state(r -> r)] ();
    }
}

mod copy {
    llgen_macros::ll_grammar! {
        #![states(p, x, y, r)]
        pub S: (&'input str, &'input str) = #[state(p -> p)] $(A) $(B);
        A = #[state(p -> x)] "a" A | #[state(p -> y)] "b" A | #[state(p -> r)] "c";
        B = #[state(x -> p)] "a" B | #[state(y -> p)] "b" B | #[state(r -> r)] ();
    }
}

fn letters(counts: [usize; 3]) -> String {
    ["a", "b", "c"].iter().zip(counts).map(|(letter, count)| letter.repeat(count)).collect()
}

#[test]
fn three_counts_have_to_agree() {
    for [a, b, c] in (0..125).map(|n| [n % 5, n / 5 % 5, n / 25]) {
        assert_eq!(abc::parse_s(&letters([a, b, c])).is_ok(), a == b && b == c, "{a} {b} {c}");
    }
}

#[test]
fn the_second_word_has_to_repeat_the_first() {
    assert_eq!(copy::parse_s("abcab").unwrap(), ("abc", "ab"));
    assert_eq!(copy::parse_s("c").unwrap(), ("c", ""));
    let error = copy::parse_s("abcba").unwrap_err();
    assert_eq!(error.to_string(), "1:4: expected `a`, found `b`");
    assert_eq!((error.kind(), error.expected()), (ErrorKind::UnexpectedToken, &["`a`"][..]));
}

#[test]
fn a_million_levels_need_no_call_stack() {
    let parse = || abc::parse_s(&letters([1_000_000; 3])).is_ok();
    assert!(std::thread::Builder::new().stack_size(64 << 10).spawn(parse).unwrap().join().unwrap());
}

#[test]
fn an_error_deep_in_the_input_has_its_place() {
    let error = abc::parse_s(&letters([100_000, 100_000, 99_999])).unwrap_err();
    assert_eq!(error.to_string(), "1:300000: expected `c`, found end of input");
}
