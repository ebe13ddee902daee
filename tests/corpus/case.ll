#![case_insensitive]
token NAME = r"[a-z_]+";
#[case_sensitive] token PI = "PI";
token HEX = r"0x[0-9a-f]+";
skip " ";
pub words: Vec<&str> = word*;
word: &str =
    | "select"     { "select" }
    | "SELECT" "*" { "all" }
    | "größe"      { "size" }
    | PI           { "pi" }
    | NAME         { "name" }
    | HEX          { "hex" };
