import "imports/lists.ll";
import "imports/tokens.ll";
skip " ";

pub nested: Vec<Vec<u32>> = list<list<NUMBER>>;
pub map: Vec<(&str, Option<u32>)> = list<pair<WORD, NUMBER?>>;
pub signs: Vec<&str> = list<("+" | "-")>;
pub commas: Vec<&str> = list<",">;
pub wrapped: u32 = between<"(", NUMBER, ")">;
