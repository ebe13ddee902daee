// Longest match, falling back, keywords, comments and Unicode. Each token gives its name and text.
pattern DIGITS = r"[0-9]+";
token NUMBER = r"(?&DIGITS)(\.(?&DIGITS))?([eE][+-]?(?&DIGITS))?";
token HEX = r"0x(_?[0-9a-f])+";
token WORD = r"[a-w]\p{XID_Continue}*";
token XYZ = r"[xy]+z";
token STRING = r#""[^"]*""#;
token ANY = r"(?s)~.";
skip r"\s+";
skip r"(?s)/\*.*?\*/";
skip r"\(\*([^*]|\*+[^*)])*\*+\)";

pub tokens: Vec<(&str, &str)> = token*;

token: (&str, &str) =
    | text:("x" | "y" | "/" | "*" | "(" | "." | "..." | "is" | "is not" | "let" | "eV" | "→") { ("literal", text) }
    | text:NUMBER { ("number", text) }
    | text:HEX    { ("hex", text) }
    | text:WORD   { ("word", text) }
    | text:XYZ    { ("xyz", text) }
    | text:STRING { ("string", text) }
    | text:ANY    { ("any", text) };
