// Each kind of element, and the value that it gives.
use llgen_runtime::{Span, Spanned};

#[name = "a number"]
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
token WORD = r"[a-z]+";
skip r"\s+";

pub tuple: (u8, &str) = "(" NUMBER "," WORD untyped ")";
untyped = "!"? { 7 };
pub option: Option<u8> = NUMBER?;
pub lists: (Vec<u8>, Vec<&str>, Vec<u8>, Vec<&str>) = NUMBER* ";" WORD+ ";" NUMBER ** "," ";" WORD ++ ("," | ".");
pub trailing: Vec<u8> = "[" items:NUMBER ** "," ","? "]" { items };
pub sign: &str = sign:("+" | '-') { sign };
pub text: (&str, &str) = $(NUMBER "+" NUMBER) $("!"?);
pub spanned: Spanned<Vec<u8>> = "<" @(NUMBER*) ">";
pub mutable: Vec<u8> = mut items:NUMBER+ { items.reverse(); items };
pub bracketed: Span = "[" item "]";
item: Span = "A" "B"? { span };
pub checked: u8 = a:NUMBER "/" b:NUMBER { a.checked_div(b).ok_or("division by zero")? };
pub formatted: String = WORD WORD { format!("{span:?}") };
pub braces: (char, &str) = "{" "}" {
    // A comment with a brace: }
    ('}', "{
  two lines")
};
