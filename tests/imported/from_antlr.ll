/* A licence. */

#![tree]
#![allow(W102)]

pub file = statement*;

// What a file is made of.
statement =
    | LET names:NAME ++ "," value:("=" expr)? ";"              => Assignment
    | IF expr statement #[prefer] statement2:(ELSE statement)? => Choice // binds to the nearest
    | "echo" statement_part+ ";"                               => Echo
    | "raw" "(" statement_rest                                 => Raw
    // Import: this alternative is left out, since `NEVER` never comes.
    //     NEVER ';'
    // Import: this predicate is left out, so it always holds.
    //     {true}?
    | ";"                                                      => Empty;
// Import: `WS` is left out of all rules, since it is skipped.

#[hidden] statement_part = expr | STRING | any_pi;

// Import: `statement_rest` makes a choice earlier than ANTLR would: the grammar derives `raw ( ) ; let ) ;`, but the parser rejects it.
#[hidden] statement_rest = #[try] ")" ";" => End | ~() statement_rest => More;

// Overrides the imported rule.
atom = NAME | any_number | LONG | "(" expr ")" => OpenParen;

expr =
    | #[right(3)] left:expr "^" right:expr                     => Caret
    | #[prec(2)]  "-" expr                                     => Minus
    | #[left(1)] #[prefer] left:expr op:("+" | "-") right:expr => Plus
    | atom;

#[hidden] any_pi: &str = $(PI_START PI_TEXT* PI);

#[hidden] any_number: &str = NUMBER | HEX;

#[case_insensitive] token LET = "let";
token IF = "if";
token ELSE = "else";
token ECHO = "echo";
token RAW = "raw";
token NAME = r"(?&LETTER)((?&LETTER)|(?&DIGIT))*";
// Import: the lexer never gives `NEVER`: `NAME` comes first and matches the same text.
//     NEVER : 'never' ;
token NUMBER = r"((?&DIGIT)+_)*(?&DIGIT)+";
token HEX = r"#[0-9a-f]+";
token STRING = r#"(?s)""".*?"""|"[^"]*""#;
token LONG = r"\[(?&LEVEL)\]";
token OPEN = "(";
token CLOSE = ")";
token COMMA = ",";
token SEMI = ";";
token EQUAL = "=";
token PLUS = "+";
token MINUS = "-";
token POWER = "^";
// Import: a token with `more` stays a leaf of its own, and a rule joins it with the next.
#[push(INSTRUCTION)] token PI_START = "<?";
// Import: `COMMENT` is now `nested`, so each opener in it needs its own closer.
skip COMMENT = nested("/*", "*/");
skip LINE = r"//[^\r\n]*(\n|\z)";
skip WS = r"[ \t\r\n]+";

pattern LEVEL = r"(?s)(?<level>=*)\[.*?\]\k<level>";
pattern LETTER = r"[a-zà-ÿ]";
pattern DIGIT = r"[0-9]";

mode INSTRUCTION {
    #[pop] token PI = "?>";
    token PI_TEXT = r"(?s).";
}
