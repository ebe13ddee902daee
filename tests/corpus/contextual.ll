// Tokens that exist only where the parser could take them.
#![tree]

token NAME = r"[a-z]+";
token NUMBER = r"[0-9]+";
#[contextual] token REGEX = r"/[^/\n]+/";
#[contextual] token SHIFT = ">>";
#[contextual] token AS = "as";
// After `!`, a rest that is only one word is read as the optional name.
#[allow(W204)] #[contextual] token REST = r"[^;]+";
skip r"\s+";

pub expr: String =
    | #[left(1)] a:expr ">>" b:expr { format!("({a} >> {b})") }
    | #[left(2)] a:expr "/" b:expr  { format!("({a} / {b})") }
    | #[left(3)] a:expr "as" t:ty   { format!("({a} as {t})") }
    | "if" "(" c:expr ")" e:operand { format!("(if {c} {e})") }
    | operand;
operand: String = "(" expr ")" | t:(NAME | NUMBER) { t.to_owned() } | r:REGEX { format!("regex{r}") };
ty: String = n:NAME a:("<" ty ">")? { a.map_or(n.to_owned(), |a| format!("{n}<{a}>")) };

// `REST` can come after `name`, though the rule that sees the choice does not know it.
pub outer: (Option<&'input str>, &'input str) = "!" name REST ";";
name: Option<&'input str> = NAME?;

// FOLLOW of `word` has `REST`, but only one of its calls does.
pub twice: Vec<&'input str> = "[" a:word b:NAME c:word d:REST { vec![a, b, c, d] };
word: &'input str = "=" NAME;

// Which of them can come depends on more than the token before.
pub peeked: &'static str = left "," REGEX { "regex" } | right "," "-" "/" NAME "/" { "names" };
left: () = NUMBER { () };
right: () = NUMBER { () };

// It scans over contextual tokens, though factoring would do.
#[allow(W301)]
pub scanned: String =
    | #[try] "(" e:expr ")" "=>" r:REST { format!("{e} => {r}") }
    | expr;

pub statements: Vec<String> = statement*;
statement: String = NAME "=" e:expr ";" { e } | #[recover] { "?".to_owned() };
