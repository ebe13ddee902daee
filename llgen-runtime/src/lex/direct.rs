//! The pieces that generated lexers are made of.

use crate::lex::INVALID;

const ONES: u64 = u64::MAX / 0xff;
const HIGH: u64 = ONES * 0x80;

/// Advances past the bytes for which `stays` holds, eight at a time.
///
/// `stops` is the same test, negated, on eight bytes at once. The lowest bit that it sets must be in the first byte for
/// which `stays` is false, and it must set none if there is no such byte.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_words(
    bytes: &[u8],
    mut at: usize,
    stops: impl Fn(u64) -> u64,
    stays: impl Fn(u8) -> bool,
) -> usize {
    while let Some(word) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let flags = stops(u64::from_le_bytes(*word));
        if flags != 0 {
            return at + flags.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    run_bytes(bytes, at, stays)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_bytes(bytes: &[u8], mut at: usize, stays: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && stays(bytes[at]) {
        at += 1;
    }
    at
}

// These test eight bytes at once (SWAR), and set bits in the bytes that pass. A borrow or carry can flag a byte
// wrongly, but only after one that is flagged rightly, so the first flag is always correct.

/// The bytes below `limit`, which is at most 128.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(ONES * u64::from(limit)) & !word & HIGH
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn equal(word: u64, byte: u8) -> u64 {
    below(other_than(word, byte), 1)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn other_than(word: u64, byte: u8) -> u64 {
    word ^ (ONES * u64::from(byte))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn beyond_ascii(word: u64) -> u64 {
    word & HIGH
}

/// The bytes outside `low..=high`, an ASCII range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn outside(word: u64, low: u8, high: u8) -> u64 {
    (word.wrapping_sub(ONES * u64::from(low)) | word.wrapping_add(ONES * u64::from(0x7f - high)) | word)
        & HIGH
}

/// The bytes inside `low..=high`, an ASCII range. Unlike the above, it is exact for all eight bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn inside(word: u64, low: u8, high: u8) -> u64 {
    let seven_bits = word & !HIGH;
    (seven_bits + ONES * u64::from(0x80 - low)) & !(seven_bits + ONES * u64::from(0x7f - high)) & !word & HIGH
}

/// The letters in either case whose lowercase form is inside `low..=high`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn letters(word: u64, low: u8, high: u8) -> u64 {
    inside(word | (ONES * 0x20), low, high)
}

/// The complement of `flags`, which must be exact, as those of `inside` are.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn except(flags: u64) -> u64 {
    flags ^ HIGH
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn lowercase(word: u64) -> u64 {
    word | inside(word, b'A', b'Z') >> 2
}

/// The bytes from `start` to `end` as one word, if they fit and eight can be read there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn short_word(bytes: &[u8], start: usize, end: usize) -> Option<u64> {
    let unused = (start + 8).checked_sub(end)?;
    Some(u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?) & u64::MAX >> (8 * (unused % 8)))
}

/// A perfect hash table of keywords of up to eight bytes, where `factor` is the hash's multiplier. `N` is a power of
/// two above 1.
pub struct Keywords<const N: usize> {
    factor: u64,
    /// The word, its length and its kind.
    slots: [(u64, u16, u16); N],
}

impl<const N: usize> Keywords<N> {
    pub const fn new(factor: u64, mut keywords: &[(&[u8], u16)]) -> Self {
        let mut slots = [(0, 0, 0); N];
        while let [(text, kind), rest @ ..] = keywords {
            slots[keyword_slot(packed(text), factor, N)] = (packed(text), text.len() as u16, *kind);
            keywords = rest;
        }
        Self { factor, slots }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, word: u64, len: usize, otherwise: u16) -> u16 {
        let (keyword, keyword_len, kind) = self.slots[keyword_slot(word, self.factor, N)];
        if (keyword == word) & (usize::from(keyword_len) == len) { kind } else { otherwise }
    }
}

/// What `short_word` gives for `text`.
pub const fn packed(mut text: &[u8]) -> u64 {
    let mut word = 0;
    while let [rest @ .., last] = text {
        (word, text) = (word << 8 | *last as u64, rest);
    }
    word
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn keyword_slot(word: u64, factor: u64, slots: usize) -> usize {
    (word.wrapping_mul(factor) >> (64 - slots.trailing_zeros())) as usize
}

/// The kind of each of these bytes, and `INVALID` for the others.
pub const fn byte_kinds(mut kinds: &[(u8, u16)]) -> [u16; 256] {
    let mut all = [INVALID; 256];
    while let [(byte, kind), rest @ ..] = kinds {
        all[*byte as usize] = *kind;
        kinds = rest;
    }
    all
}

/// Whether each byte is in one of the inclusive ranges.
pub const fn byte_set(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [(low, high), rest @ ..] = ranges {
        let mut byte = *low as usize;
        while byte <= *high as usize {
            set[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    set
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_at<const N: usize>(bytes: &[u8], at: usize, word: &[u8; N]) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk::<N>) == Some(word)
}

/// The end of the common prefix of `word` and the bytes from `at`, as an offset in `bytes`.
#[cold]
pub fn agreement_end(bytes: &[u8], at: usize, word: &[u8]) -> usize {
    at + bytes.iter().skip(at).zip(word).take_while(|(byte, wanted)| byte == wanted).count()
}

/// The length of the character that starts with `lead`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn char_len(lead: u8) -> usize {
    (lead.leading_ones() as usize).max(1)
}

/// The class of the character at `at`. Class `classes[i]` runs from code point `starts[i]` to the next start.
#[inline]
pub fn class_at(input: &str, at: usize, starts: &[u32], classes: &[u16]) -> u16 {
    let code = input.get(at..).and_then(|rest| rest.chars().next()).map_or(0, u32::from);
    classes[starts.partition_point(|&start| start <= code) - 1]
}

/// The end of the invalid text that starts at `start`, given that matching gave up at `at`.
///
/// It takes in all that was read, so that an unclosed string is one error and is not read again.
#[cold]
pub fn invalid_end(input: &str, start: usize, at: usize) -> usize {
    (at.max(start + 1)..input.len()).find(|&end| input.is_char_boundary(end)).unwrap_or(input.len())
}

/// The fallback of maximal munch: `last`, the longest token that matched, or invalid text if none did.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fall_back(last: (u16, usize), input: &str, start: usize, at: usize) -> (u16, usize) {
    if last.0 == INVALID { (INVALID, invalid_end(input, start, at)) } else { last }
}

/// Lets an `#[extend]` function lengthen a token. If it finds no end for the token, the rest of the input is invalid.
#[inline]
pub fn extend(
    input: &str,
    (kind, start, end): (u16, usize, usize),
    extension: impl FnOnce(&str, &str) -> Option<usize>,
) -> (u16, usize) {
    let (matched, rest) = (input.get(start..end).unwrap_or_default(), input.get(end..).unwrap_or_default());
    match extension(matched, rest) {
        Some(more) if rest.is_char_boundary(more) => (kind, end + more),
        _ => (INVALID, input.len()),
    }
}
