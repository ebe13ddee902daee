//! Sets of bytes, and the Rust patterns and tables that test for them.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// Sorted, and at most `BEYOND_ASCII`.
pub type Bytes = Vec<u8>;

/// Stands for all bytes from 0x80 on.
pub const BEYOND_ASCII: u8 = 0x80;

/// The set as inclusive ranges.
pub fn ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    let end = |byte: u8| if byte == BEYOND_ASCII { u8::MAX } else { byte };
    bytes.chunk_by(|a, b| a + 1 == *b).map(|range| (range[0], end(range[range.len() - 1]))).collect()
}

pub fn byte(byte: u8) -> Literal {
    Literal::byte_character(byte)
}

pub fn pattern(bytes: &[u8]) -> TokenStream {
    let ranges = ranges(bytes).into_iter().map(|(low, high)| {
        let (first, last) = (byte(low), byte(high));
        if low == high { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#ranges)|*)
}

/// A static that says for each byte whether it is one of `bytes`.
pub fn table(name: &Ident, bytes: &[u8]) -> TokenStream {
    let (lows, highs): (Vec<Literal>, Vec<Literal>) =
        ranges(bytes).into_iter().map(|(low, high)| (byte(low), byte(high))).unzip();
    quote!(static #name: [bool; 256] = byte_set(&[#((#lows, #highs)),*]);)
}
