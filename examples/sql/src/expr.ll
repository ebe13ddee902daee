// SQL's tokens and expressions. The grammar that imports this gives the rule `select`, for subqueries.

#[name = "a name"]
token WORD = r"[\p{XID_Start}_]\p{XID_Continue}*";
#[name = "a name"]
token QUOTED_NAME = r#""([^"]|"")+""#;
#[name = "a string"]
token STRING = r"'([^']|'')*'";
#[name = "a number"]
token NUMBER: f64 = r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?" { text.parse()? };

skip r"\s+";
skip r"--[^\n]*";
skip r"(?s)/\*.*?\*/";

list<T> = T ++ ",";

#[name = "a name"]
name = text:(WORD | contextual) => Plain | text:QUOTED_NAME => Quoted;

/// Keywords only where a keyword can come, and names anywhere else.
contextual: &str = "asc" | "by" | "desc" | "first" | "last" | "nulls" | "outer";

#[name = "an expression"]
expr =
    | #[left(1)]     left:expr op:"or" right:expr                                   => Binary
    | #[left(2)]     left:expr op:"and" right:expr                                  => Binary
    | #[prec(3)]     "not" operand:expr
    | #[prec(4)]     value:expr "is" not:"not"? "null"                              => IsNull
    | #[nonassoc(5)] left:expr op:("=" | "<>" | "<" | "<=" | ">" | ">=") right:expr => Binary
    | #[nonassoc(6)] value:expr not:"not"? "like" pattern:expr                      => Like
    | #[nonassoc(6)] value:expr not:"not"? "between" low:expr "and" high:expr       => Between
    | #[prec(6)]     value:expr not:"not"? "in" "(" set ")"                         => In
    | #[left(7)]     left:expr op:"||" right:expr                                   => Binary
    | #[left(8)]     left:expr op:("+" | "-") right:expr                            => Binary
    | #[left(9)]     left:expr op:("*" | "/" | "%") right:expr                      => Binary
    | #[prec(10)]    "-" operand:expr                                               => Negate
    | "null"
    | NUMBER
    | STRING
    | table:(name ".")? column:name                                                 => Column
    | function:name "(" "*" ")"                                                     => CallOnRows
    | function:name "(" arguments:expr ** "," ")"                                   => Call
    | "exists" "(" select ")"
    | "(" select ")"
    | "(" expr ")";

set = list<expr> | select;
