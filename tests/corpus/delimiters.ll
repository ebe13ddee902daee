// Tokens that end at a matching delimiter. This grammar needs no `Tokenizer`.
#![tree]
#![complete]

token NAME = r"[a-z]+";
#[name = "a raw string"] token RAW = r##"r(?<hashes>#*)"(?s:.*?)"\k<hashes>"##;
token QUOTED = r#"(?<quote>["'])(?:\\.|[^\\\n])*?\k<quote>"#;
#[case_insensitive] token ELEMENT = r"<(?<name>[a-z]+)>(?s:.*?)</\k<name>>";
#[name = "a block"] token BLOCK = nested("{", "}");
skip r"\s+";
skip nested("/*", "*/");
// This one and the next start alike, and the longer wins.
skip r"--[^\n]*";
skip LONG = r"--\[(?<level>=*)\[(?s:.*?)\]\k<level>\]";

pub texts: Vec<&'input str> = text*;
text: &'input str = NAME | RAW | QUOTED | ELEMENT | BLOCK | $("/" | "*" | "#" | "<") | #[recover] { "?" };
