// Names that Rust or the generated code could mind.
use super::{Error, Ok, Option, Result, Vec};
skip " ";

pub type: Result = input:self parser:import token:mode p:token type:error* {
    let _: (Option, Vec, Error, Ok) = (Option, Vec, Error, Ok);
    Result(format!("{input}{parser}{token}{p}{}", r#type.len()))
};
self: u8 = "self" { 1 };
import: u8 = span:"import" { u8::try_from(span.len())? };
mode: &str = "mode";
token: &str = r"t[0-9]";
error = skip | pub | use | if | mut | grammar | extern | pattern;
skip = "a";
pub = "b";
use = "c";
if = "d";
mut = "e";
grammar = "f";
extern = "g";
pattern = #[left(1)] pattern "|" pattern | /** A word of the language, after an attribute. */ mode token | "h";
pub JSONValue = größe Größe;
größe = "ö";
Größe = "Ö";
