#![tree]
use crate::lexers::Tok;

extern Tok<'input> {
    "+" = Tok::Plus;
    "if" = Tok::Word("if");
    #[name = "a number"]
    NUMBER: u32 = Tok::Number(number) { number };
    OWNED: String = Tok::Owned { text } { text };
    WORD = Tok::Word(_);
    MARK = Tok::Mark;
}

pub items: Vec<String> = item ** "+";
item: String =
    | number:NUMBER        { number.to_string() }
    | word:WORD MARK MARK  { format!("{word}!") }
    | word:WORD MARK OWNED { format!("{word}?") }
    | "if" OWNED
    | #[recover]           { format!("error at {:?}", span.range()) };
