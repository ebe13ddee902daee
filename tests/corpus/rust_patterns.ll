// An `extern` block whose type and patterns hold `;`, `=` and braces.
use super::Tok::{self, p};

/// A doc comment before the block.
extern Tok<[u8; 2], { 1 + 1 }> {
    "p" = p | Tok::Float(0.0);
    "tiny" = Tok::Float(1.5e-3);
    BYTE: u8 = Tok::Left { bytes: [x, _] } | Tok::Right { bytes: [_, x] } { x };
}

pub bytes: Vec<u8> = "p" "tiny" BYTE*;
