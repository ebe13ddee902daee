//! No input overflows the stack, even in a debug build on a thread of the default size.

use llgen_runtime::ErrorKind;
use lua::{parse_chunk, recover_chunk, tree_chunk};

/// What comes first, what opens a level, what is innermost, and what closes a level.
const NESTINGS: [[&str; 4]; 9] = [
    ["return ", "(", "1", ")"],
    ["return ", "{", "", "}"],
    ["", "return function() ", "", " end"],
    ["", "local function f() ", "", " end"],
    ["", "do ", "", " end"],
    ["", "if a then ", "", " end"],
    ["", "f(", "", ")"],
    ["return ", "a[", "1", "]"],
    ["", "a = function() ", "", " end"],
];

fn nested([first, open, innermost, close]: [&str; 4], depth: usize) -> String {
    [first, &open.repeat(depth), innermost, &close.repeat(depth)].concat()
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_within_the_limit_parses() {
    on_a_small_stack(|| {
        for nesting in NESTINGS {
            let source = nested(nesting, 250);
            let block = parse_chunk(&source).unwrap_or_else(|error| panic!("{nesting:?}: {error}"));
            assert_eq!(recover_chunk(&source).0.unwrap().to_string(), block.to_string());
        }
    });
}

#[test]
fn nesting_beyond_the_limit_is_one_error() {
    on_a_small_stack(|| {
        for nesting in NESTINGS {
            let source = nested(nesting, 100_000);
            let error = parse_chunk(&source).err().unwrap_or_else(|| panic!("{nesting:?} parses"));
            assert_eq!(error.kind(), ErrorKind::TooDeep, "{nesting:?}");
            let (tree, errors) = tree_chunk(&source);
            assert_eq!(errors.iter().map(ToString::to_string).collect::<Vec<_>>(), [error.to_string()]);
            assert_eq!(tree.tokens().map(|token| token.text().len()).sum::<usize>(), source.len());
        }
    });
}

#[test]
fn long_chains_are_parsed_printed_and_dropped() {
    on_a_small_stack(|| {
        for (link, printed) in [
            ("a+", "(a + )"),
            ("a.", "a."),
            ("a[1]():a().", "a[1]():a()."),
            ("a..", "(a .. )"),
            ("a^-", "(a ^ (-))"),
        ] {
            let source = format!("return {}a", link.repeat(30_000));
            assert_eq!(
                parse_chunk(&source).unwrap().to_string().len(),
                "return a\n".len() + printed.len() * 30_000
            );
            assert!(parse_chunk(&(source + " ?")).is_err());
        }
    });
}
