#![lookahead = "any"]
use crate::lexers::Tok;

extern Tok<'input> {
    "+" = Tok::Plus;
    NUMBER: u32 = Tok::Number(number) { number };
    OWNED: String = Tok::Owned { text } { text };
    WORD = Tok::Word(_);
    MARK = Tok::Mark;
}

pub sum: String = left | right;
left: String = "+" inner:left MARK { format!("{inner}!") } | text:OWNED number:NUMBER { format!("{text}{number}") };
right: String = "+" inner:right MARK MARK { format!("{inner}?") } | text:OWNED word:WORD { format!("{word}{text}") };
