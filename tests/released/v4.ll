#![lines]
#![tree]
#![complete]

token NAME = r"[a-z]+";
token DATE = r"[0-9]{4}-[0-9]{2}";
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
#[push(text)] token QUOTE = "'";
skip r"\s+";

mode text {
    token TEXT = r"[^']+";
    #[pop] token END_QUOTE = "'";
}

pub file: Vec<u8> = (statement NEWLINE)*;
statement: u8 =
    | #[try] target:group "=" value:sum { target * value }
    | sum
    | #[recover] { 99 };
sum: u8 = #[left(1)] left:sum "+" right:sum { left + right } | atom;
#[hidden]
atom: u8 = NUMBER | group | (NAME | DATE) { 0 } | QUOTE TEXT? END_QUOTE { 0 };
#[hidden]
group: u8 = "(" sum ")";
