#![lines]
#[name = "a name"] token NAME = r"[^\s\[\]=;#]([^\r\n\[\]=]*[^\s\[\]=])?";
#[name = "a value"] #[contextual] token VALUE = r"\S([^\r\n]*\S)?";
skip r"\s+";
skip r"[;#][^\r\n]*";

pub file: (Vec<(&str, &str)>, Vec<(&str, Vec<(&str, &str)>)>) = setting* section*;
section: (&str, Vec<(&str, &str)>) = "[" NAME "]" NEWLINE setting*;
setting: (&str, &str) = key:NAME "=" value:VALUE? NEWLINE { (key, value.unwrap_or("")) };
