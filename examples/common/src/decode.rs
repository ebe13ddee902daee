//! A file's bytes as text.

/// Reads UTF-8, or UTF-16 with a byte order mark, and drops the mark. An error is `line:column: reason`.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match rest.utf8_chunks().next() {
            Some(chunk) if !chunk.invalid().is_empty() => Err(format!(
                "{}: byte 0x{:02X} is not UTF-8; if the file is in a legacy code page, save it as UTF-8",
                place_after(chunk.valid()),
                chunk.invalid()[0]
            )),
            chunk => Ok(chunk.map_or("", |chunk| chunk.valid()).to_owned()),
        },
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let mut characters = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    let text: String = std::iter::from_fn(|| characters.next_if(Result::is_ok)?.ok()).collect();
    if characters.peek().is_some() || !odd.is_empty() {
        return Err(format!("{}: half a character of UTF-16", place_after(&text)));
    }
    Ok(text)
}

fn place_after(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let column = text.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("{}:{column}", text.matches('\n').count() + 1)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn reads_every_encoding_that_has_a_mark() {
        let (text, marked) = ("é\r\n𝄞", "\u{feff}é\r\n𝄞");
        let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for bytes in [text.into(), marked.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(decode(&bytes).unwrap(), text);
        }
        assert_eq!(decode(b"").unwrap(), "");
    }

    #[test]
    fn says_where_the_text_goes_wrong() {
        let error = |bytes: &[u8]| decode(bytes).unwrap_err();
        assert!(
            error(b"a\r\n\xc3\xa9 \xe9!")
                .starts_with("2:3: byte 0xE9 is not UTF-8; if the file is in a legacy")
        );
        assert!(error(b"a\rb\r\n\rc\xe9").starts_with("4:2: "));
        assert_eq!(error(b"\xff\xfea\0\x00\xd8b\0"), "1:2: half a character of UTF-16");
        assert_eq!(error(b"\xff\xfe\n\0b"), "2:1: half a character of UTF-16");
    }
}
