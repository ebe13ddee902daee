// Text with `{{ expressions }}`, whose strings are text with expressions again.
// Each of the three has a lexer mode: a space is skipped in code and kept elsewhere, and `"` is plain in the text.

// In `{{{`, the first two braces open the code. A brace before them is written `\{`.
#![allow(W205)]

use crate::render::{Expr, Filter, Part};

#[name = "text"]
token TEXT = r"[^{\\]+|\{";
#[name = "an escape"]
token ESCAPE: &'input str = r"\\(?s:.)" { &text[1..] };
#[push(code)]
token OPEN = "{{";

mode code {
    #[pop]
    token CLOSE = "}}";
    #[push(string)]
    token OPEN_QUOTE = '"';
    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token OR = "??";
    token PIPE = "|";
    skip r"\s+";
}

mode string {
    #[name = "text"]
    token STRING_TEXT = r#"[^{\\"]+|\{"#;
    #[name = "an escape"]
    token STRING_ESCAPE: &'input str = r"\\(?s:.)" { &text[1..] };
    #[push(code)]
    token STRING_OPEN = "{{";
    #[pop]
    token CLOSE_QUOTE = '"';
}

pub template: Vec<Part<'input>> = part<TEXT, ESCAPE, OPEN>*;

part<Text, Escape, Open>: Part<'input> =
    | text:(Text | Escape)      { Part::Text(text) }
    | Open code:expr "}}"       { Part::Code(code) };

/// The first of the choices that has a value, passed through the filters.
expr: Expr<'input> = choices:choice ++ "??" filters:("|" filter)* { Expr { choices, filters } };

choice: Vec<Part<'input>> =
    | name:NAME                                                                     { vec![Part::Variable(name)] }
    | OPEN_QUOTE parts:part<STRING_TEXT, STRING_ESCAPE, STRING_OPEN>* CLOSE_QUOTE   { parts };

filter: Filter = name:NAME { name.parse()? };
