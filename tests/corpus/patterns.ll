// Whatever is a pattern for the token's type can stand in an `extern` block.
use crate::lexers::{Odd, STOP};

extern Odd<'input> {
    "stop" = STOP;
    SIGN = | Odd::Char('+'|'-');
    DIGIT: char = Odd::Char(c@'0'..='9') { c };
    LOW = Odd::Char(..='9');
    TEXT: String = Odd::Text(mut text) { text.push('!'); text };
    BYTE: u8 = Odd::Byte(&byte) { byte };
}

pub items: Vec<String> = item* "stop";
item: String =
    | SIGN                { "sign".to_owned() }
    | digit:DIGIT         { digit.to_string() }
    | LOW                 { "low".to_owned() }
    | trim:trim text:TEXT { trim(&text).to_owned() }
    | byte:BYTE           { byte.to_string() };
trim: extern "Rust" fn(&str) -> &str = () { str::trim };
