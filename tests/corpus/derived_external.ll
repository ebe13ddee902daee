#![allow(W109)]
#![ast(derive(PartialEq, serde::Serialize, serde::Deserialize))]

grammar(seen: &mut Vec<u32>);

extern char {
    "+" = '+';
    DIGIT: u32 = digit @ '0'..='9' { u32::from(digit) - u32::from('0') };
    LETTER = 'a'..='z';
}

pub sum = sum "+" term => Add | term;
term = noted | LETTER | #[recover];
noted: u32 = digit:DIGIT { seen.push(digit); digit };
