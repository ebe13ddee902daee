token DIGIT: u8 = r"[0-9]" { text.parse()? };
pub digits: Vec<Option<u8>> = digit*;
pub separated: Vec<Option<u8>> = "[" digit ** "," "]";
digit: Option<u8> = digit:DIGIT { Some(digit) } | #[recover] { None };
