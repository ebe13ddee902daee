// Python 3.11. The inside of an f-string is not parsed.
//
// CPython 3.11 differs where its parser does not backtrack. It rejects `(a).b: int` and the pattern `C(a, _=b)`, and
// accepts `x if 01else y`.

#![indentation(brackets = "() [] {}")]
#![tree]

// Tokens

skip r"[ \t\f\r\n]+";
skip COMMENT = r"#[^\r\n\x00]*";
// A file cannot end in a joined line.
#[joins] skip r"\\(\r\n|\r(?!\n)|\n)(?!\z)";

// Python 3.11 has Unicode 14, which does not yet allow the four characters at the end in names.
#[name = "a name"]
token IDENTIFIER = r"(?x)
    [_\p{XID_Start} && \p{Age=14.0}]
    [\p{XID_Continue} && \p{Age=14.0} -- [\u200C\u200D\u30FB\uFF65]]*
";

// No name can stand where `case` is a keyword. The other soft keywords compete with names, so `name` lists them.
#[contextual] token CASE = "case";

pattern DIGITS = r"[0-9](_?[0-9])*";
pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
pattern FLOAT = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
// The conditions keep a malformed number from being read as a shorter one: `0or x`, `0x1and x`, `1.real`.
pattern DECIMAL = r"[1-9](_?[0-9])*|0(_?0)+|0(?!o)";
pattern BASED = r"0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+(?![a-f])";
// Only these keywords may touch a number, as in `1if x else y`.
pattern END = r"(?![0-9A-Za-z_])|(?=and|else|for|if|in|is|not|or)";

#[name = "a number"]
token REAL = r"((?&DECIMAL)(?!\.)|(?&BASED)|(?&FLOAT))(?&END)";
#[name = "an imaginary number"]
token IMAGINARY = r"((?&DIGITS)|(?&FLOAT))[jJ](?&END)";

pattern ESCAPE = r"\\(\r\n|[^\x00])";
// Three quotes always open a long string, even if it has no end.
pattern QUOTED = r#"(?x)
      '''([^\\\x00]|(?&ESCAPE))*?''' | '([^'\\\r\n\x00]|(?&ESCAPE))+' | ''(?!')
    | """([^\\\x00]|(?&ESCAPE))*?""" | "([^"\\\r\n\x00]|(?&ESCAPE))+" | ""(?!")
"#;

#[name = "a string"]
token STRING = r"(?i:r|u|f|fr|rf)?(?&QUOTED)";
#[name = "bytes"]
token BYTES = r"(?i:b|br|rb)(?&QUOTED)";

#[name = "a name"]
name = IDENTIFIER | "match" | "_";

// One or more, with an optional comma at the end.
commas<T> = T ++ "," ","?;

// Statements

/// A file of Python.
pub module = statement*;

#[name = "a statement"]
statement =
    | simple_statements
    | if_statement
    | while_statement
    | try_statement
    | #[try] match_statement    // `match (x)` can also start a call.
    | "async"? (for_statement | with_statement)
    | decorator* (class_definition | "async"? function_definition);

block = ":" (simple_statements | NEWLINE INDENT statement+ DEDENT);

simple_statements = simple_statement ++ ";" ";"? NEWLINE;

// A target reads like an expression, up to the operator after it.
#[name = "a statement"]
simple_statement =
    | #[try] single_target augmented_operator value
    | #[try] single_target ":" expression ("=" value)?
    | (#[try] targets "=")* value
    | import
    | "return" expressions?
    | "raise" (expression ("from" expression)?)?
    | "assert" expression ("," expression)?
    | "del" commas<del_target>
    | ("global" | "nonlocal") name ++ ","
    | "pass" | "break" | "continue";
#[name = "an assignment operator"]
augmented_operator = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | "&=" | "|=" | "^=" | "<<=" | ">>=";

#[name = "an expression"]
value = expressions | yield;

import =
    | "import" alias<dotted_name> ++ ","
    | "from" source "import" ("*" | alias<name> ++ "," | "(" commas<alias<name>> ")");
source = dotted_name | ("." | "...")+ dotted_name?;
alias<T> = T ("as" name)?;
dotted_name = name ++ ".";

if_statement = "if" (named_expression block) ++ "elif" else_clause?;
while_statement = "while" named_expression block else_clause?;
for_statement = "for" targets "in" expressions block else_clause?;
else_clause = "else" block;

// `with (a, b):` has two items, and `with (a, b) as c:` one tuple.
with_statement = "with" (#[try] "(" commas<with_item> ")" | with_item ++ ",") block;
with_item = expression ("as" star_target)?;

try_statement = "try" block (finally_clause | (except_clause+ | except_star_clause+) else_clause? finally_clause?);
except_clause = "except" alias<expression>? block;
except_star_clause = "except" "*" alias<expression> block;
finally_clause = "finally" block;

decorator = "@" named_expression NEWLINE;
class_definition = "class" name ("(" arguments? ")")? block;
function_definition = "def" name "(" parameters<parameter, star_parameter>? ")" ("->" expression)? block;

// Parameters

parameter = name (":" expression)?;
star_parameter = name (":" star_expression)?;
default<P> = P "=" expression;

// `P` is a parameter, and `Star` one after `*`. Those of a lambda have no annotations.
parameters<P, Star> = (positional<P> ("," starred<P, Star>)? | starred<P, Star>) ","?;
// After one default, all have one, even beyond the `/`.
positional<P> = P ++ "," ("," "/" ("," P)* ("," default<P>)* | "," defaults<P>)? | defaults<P>;
defaults<P> = default<P> ++ "," ("," "/" ("," default<P>)*)?;
starred<P, Star> = "*" (Star | "," keyword_only<P>) ("," keyword_only<P>)* ("," "**" P)? | "**" P;
keyword_only<P> = P | default<P>;

// Targets
//
// A bracket can hold targets, as in `(a, b) = c`, or start an expression, as in `(a + b).c = d`.

targets = commas<star_target>;
#[name = "a target"]
star_target = "*"? target;
target = name | #[try] member | "(" (#[try] target | star_target "," targets?)? ")" | "[" targets? "]";
single_target = name | #[try] member | "(" single_target ")";
#[name = "a target"]
del_target = name | #[try] member | "(" commas<del_target>? ")" | "[" commas<del_target>? "]";

// Patterns

match_statement = "match" (named_expression | element "," commas<element>?) ":" NEWLINE INDENT case_clause+ DEDENT;
case_clause = "case" (pattern | item_pattern "," commas<item_pattern>?) ("if" named_expression)? block;

pattern = closed_pattern ++ "|" ("as" capture)?;
item_pattern = pattern | "*" name;
#[name = "a name other than `_`"]
capture = IDENTIFIER | "match";

#[name = "a pattern"]
closed_pattern =
    | "_"
    | literal_pattern
    | capture ("." name)* ("(" pattern_arguments? ")")?
    | "(" (pattern | item_pattern "," commas<item_pattern>?)? ")"
    | "[" commas<item_pattern>? "]"
    | "{" entry_patterns? "}";

literal_pattern = "-"? (IMAGINARY | REAL (("+" | "-") IMAGINARY)?) | strings | "None" | "True" | "False";
pattern_arguments = (pattern ++ "," ("," keyword_pattern)* | keyword_pattern ++ ",") ","?;
keyword_pattern = name "=" pattern;
entry_patterns = (entry_pattern ++ "," ("," "**" capture)? | "**" capture) ","?;
entry_pattern = (literal_pattern | name ("." name)+) ":" pattern;

// Expressions

expressions = commas<star_expression>;
#[name = "an expression"]
star_expression = "*" arithmetic | expression;
#[name = "an expression"]
element = "*" arithmetic | named_expression;
#[name = "an expression"]
named_expression = name ":=" expression | expression;
yield = "yield" ("from" expression | expressions?);

#[name = "an expression"]
expression =
    | logic ("if" logic "else" expression)?
    | "lambda" parameters<name, name>? ":" expression;

// A prefix operator may follow any operator of its own rule. With two rules `a ** -b` is right, and `a + not b` is not.
#[name = "an expression"]
logic =
    | #[left(1)] logic operator<"or"> logic
    | #[left(2)] logic operator<"and"> logic
    | #[prec(3)] "not" logic
    | arithmetic ++ comparison_operator;

// Messages say "an operator" instead of listing them all.
#[name = "an operator"]
operator<T> = T;
#[name = "an operator"]
comparison_operator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "not"? "in" | "is" "not"?;

#[name = "an expression"]
arithmetic =
    | #[left(1)]  arithmetic operator<"|"> arithmetic
    | #[left(2)]  arithmetic operator<"^"> arithmetic
    | #[left(3)]  arithmetic operator<"&"> arithmetic
    | #[left(4)]  arithmetic operator<("<<" | ">>")> arithmetic
    | #[left(5)]  arithmetic operator<("+" | "-")> arithmetic
    | #[left(6)]  arithmetic operator<("*" | "/" | "//" | "%" | "@")> arithmetic
    | #[prec(7)]  ("+" | "-" | "~") arithmetic
    | #[right(8)] arithmetic operator<"**"> arithmetic
    | "await"? primary;

primary = atom | member | call;
member = primary "." name | primary "[" commas<slice> "]";
call = primary "(" (arguments | named_expression comprehension)? ")";

slice = named_expression | "*" expression | expression? ":" expression? (":" expression?)?;

arguments = (positional_argument ++ "," ("," keyword_arguments)? | keyword_arguments) ","?;
positional_argument = named_expression | "*" expression;
// `*x` may follow a keyword argument, but not `**x`.
keyword_arguments = keyword ("," (keyword | "*" expression))* ("," last_arguments)? | last_arguments;
last_arguments = unpacking ("," (keyword | unpacking))*;
keyword = name "=" expression;
unpacking = "**" expression;

atom =
    | name | REAL | IMAGINARY | strings | "None" | "True" | "False" | "..."
    | "(" (yield | named_expression comprehension? | element "," commas<element>?)? ")"
    | "[" (commas<element> | named_expression comprehension)? "]"
    | "{" (commas<element> | commas<entry> | (named_expression | pair) comprehension)? "}";

strings = STRING+ | BYTES+;
entry = pair | "**" arithmetic;
pair = expression ":" expression;
comprehension = ("async"? "for" targets "in" logic ("if" logic)*)+;
