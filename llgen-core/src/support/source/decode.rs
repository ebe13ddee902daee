//! Bytes to text: UTF-8, or UTF-16 with a byte order mark. Nothing else is guessed at.

#[derive(Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// The text before the fault, from which its line and column follow.
    pub before: String,
    pub cause: String,
}

/// Decodes a file. A byte order mark is kept, as U+FEFF.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let at_start = |cause: &str| Err(DecodeError { before: String::new(), cause: cause.to_owned() });
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => at_start("the file is in UTF-32"),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
        [1..=0x7f, 0, 1..=0x7f, 0, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
            at_start("the file looks like UTF-16 without a byte order mark")
        }
        _ => std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let (before, rest) = bytes.split_at(error.valid_up_to());
            DecodeError {
                before: String::from_utf8_lossy(before).into_owned(),
                cause: format!(
                    "byte 0x{:02X} is not UTF-8; the file may be in a legacy code page such as Windows-1252",
                    rest[0]
                ),
            }
        }),
    }
}

/// The bytes of `text`, in the encoding that [`decode`] found in `original`.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    match original {
        [0xff, 0xfe, ..] => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.as_bytes().to_vec(),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => {
                return Err(DecodeError { before: text, cause: "half a UTF-16 surrogate pair".to_owned() });
            }
        }
    }
    if !odd.is_empty() {
        return Err(DecodeError {
            before: text,
            cause: "the UTF-16 file ends inside a character".to_owned(),
        });
    }
    Ok(text)
}
