//! Loops over a run of bytes that keep the automaton in one state.
//!
//! If a few tests describe the set, eight bytes are tested at once in a `u64` (SWAR). Otherwise a table is used.

use super::bytes::{BEYOND_ASCII, Bytes, byte, pattern, ranges, table};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// More tests on a word than this are slower than a table, for tokens of usual length.
const MOST_TESTS: usize = 4;

/// Of the bytes on which a state loops to itself, those that are worth a tight loop.
pub fn choose(own: &Bytes) -> Bytes {
    // Long runs of white space are indentation by spaces. Tabs and line ends mostly come singly.
    let is_blank = own.contains(&b' ') && own.iter().all(|&byte| byte <= b' ');
    if is_blank { vec![b' '] } else { own.clone() }
}

/// The sets that need a table.
#[derive(Default)]
pub struct Runs(Vec<Bytes>);

impl Runs {
    /// A statement that moves `at` past the bytes of `run`.
    pub fn emit(&mut self, run: &Bytes) -> TokenStream {
        if let Some(stops) = word_tests(run) {
            let pattern = pattern(run);
            return quote!(at = run_words(bytes, at, |word| #(#stops)|*, |byte| ::core::matches!(byte, #pattern)););
        }
        let index = self.0.iter().position(|known| known == run).unwrap_or_else(|| {
            self.0.push(run.clone());
            self.0.len() - 1
        });
        let name = format_ident!("BYTES_{index}");
        quote!(at = run_bytes(bytes, at, |byte| #name[usize::from(byte)]);)
    }

    pub fn tables(&self) -> TokenStream {
        self.0
            .iter()
            .enumerate()
            .map(|(index, bytes)| table(&format_ident!("BYTES_{index}"), bytes))
            .collect()
    }
}

/// Tests on `word` that together flag the first byte outside `run`.
fn word_tests(run: &Bytes) -> Option<Vec<TokenStream>> {
    let stays_beyond = run.contains(&BEYOND_ASCII);
    if let ([(low, high)], false) = (ranges(run).as_slice(), stays_beyond) {
        let (first, last) = (byte(*low), byte(*high));
        return Some(vec![if low == high {
            quote!(other_than(word, #first))
        } else {
            quote!(outside(word, #first, #last))
        }]);
    }
    let (limit, mut tests) = (run[0], Vec::new());
    tests.extend((limit > 0).then(|| byte(limit)).map(|limit| quote!(below(word, #limit))));
    tests.extend(
        (limit..BEYOND_ASCII)
            .filter(|stop| !run.contains(stop))
            .map(byte)
            .map(|stop| quote!(equal(word, #stop))),
    );
    tests.extend((!stays_beyond).then(|| quote!(beyond_ascii(word))));
    if (1..=MOST_TESTS).contains(&tests.len()) {
        return Some(tests);
    }
    let ascii = ranges(&run[..run.len() - usize::from(stays_beyond)]);
    let has_both_cases = |(low, high): (u8, u8)| {
        low.is_ascii_alphabetic()
            && high.is_ascii_alphabetic()
            && high - low < 26
            && ascii.contains(&(low ^ 0x20, high ^ 0x20))
    };
    let stays = ascii.iter().filter(|&&range| !(has_both_cases(range) && range.0.is_ascii_uppercase())).map(
        |&range| {
            let (low, high) = (byte(range.0), byte(range.1));
            if has_both_cases(range) {
                quote!(letters(word, #low, #high))
            } else {
                quote!(inside(word, #low, #high))
            }
        },
    );
    let stays: Vec<TokenStream> = stays.chain(stays_beyond.then(|| quote!(beyond_ascii(word)))).collect();
    (stays.len() <= MOST_TESTS).then(|| vec![quote!(except(#(#stays)|*))])
}
