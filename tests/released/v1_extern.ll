// The parser beside this file is as the first release generated it. It is never regenerated.
use crate::lexers::Tok;
grammar(base: u32);

extern Tok<'input> {
    "+" = Tok::Plus;
    NUMBER: u32 = Tok::Number(number) { base + number };
}

pub numbers: Vec<u32> = NUMBER ++ "+";
