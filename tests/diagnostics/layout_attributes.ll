#![format(indent = 0)]
skip DOC = r"///.*";
#[line]
pub a = #[line] DOC* #[tight] #[spaced] "a";
