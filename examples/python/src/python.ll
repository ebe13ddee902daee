// Python 3.11. The inside of an f-string is not parsed.
//
// CPython 3.11 differs where its parser does not backtrack. It rejects `(a).b: int` and the pattern `C(a, _=b)`, and
// accepts `x if 01else y`.

#![ast]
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
name: &str = IDENTIFIER | "match" | "_";

// One or more, with an optional comma at the end.
commas<T> = T ++ "," ","?;

// Statements

/// A file of Python.
pub module = body:statement*;

#[name = "a statement"]
statement =
    | simple_statements                             => Simple
    | "if" branches:branch ++ "elif" otherwise:else_clause?
    | "while" branch otherwise:else_clause?
    | "try" body:block handlers
    // `match (x)` can also start a call.
    | #[try] "match" subject ":" NEWLINE INDENT cases:case_clause+ DEDENT
    | is_async:"async"? "for" targets "in" values:expressions body:block otherwise:else_clause?
    | is_async:"async"? "with" items:with_items body:block
    | decorators:decorator* definition              => Definition;

block =
    | ":" simple_statements                         => Inline
    | ":" NEWLINE INDENT body:statement+ DEDENT     => Indented;

simple_statements = statements:simple_statement ++ ";" ";"? NEWLINE;

// A target reads like an expression, up to the operator after it.
#[name = "a statement"]
simple_statement =
    | #[try] target:single_target op:augmented_operator value                       => Augmented
    | #[try] target:single_target ":" annotation:expression ("=" value)?            => Annotated
    | targets:(#[try] targets "=")* value                                           => Assignment
    | "import" modules:alias<dotted_name> ++ ","
    | "from" source "import" names:imported
    | "return" value:expressions?
    | "raise" raised?
    | "assert" test:expression message:("," expression)?
    | "del" targets:commas<del_target>
    | "global" names:name ++ ","
    | "nonlocal" names:name ++ ","
    | "pass" | "break" | "continue";
#[name = "an assignment operator"]
augmented_operator: &str = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | "&=" | "|=" | "^=" | "<<=" | ">>=";

#[name = "an expression"]
value = expressions | yield;
#[boxed]
raised = exception:expression cause:("from" expression)?;

source = dotted_name => Absolute | dots:("." | "...")+ module:dotted_name? => Relative;
imported = "*" => All | names:(alias<name> ++ "," | "(" commas<alias<name>> ")") => Names;
alias<T> = value:T alias:("as" name)?;
dotted_name = parts:name ++ ".";

#[boxed]
branch = test:named_expression body:block;
#[boxed]
else_clause = "else" body:block;

// `with (a, b):` has two items, and `with (a, b) as c:` one tuple.
with_items: Vec<ast::WithItem<'_>> = #[try] "(" commas<with_item> ")" | with_item ++ ",";
with_item = context:expression target:("as" star_target)?;

#[boxed]
handlers =
    | finally_clause                                                                        => Finally
    | clauses:except_clause+ otherwise:else_clause? finally:finally_clause?                 => Except
    | clauses:except_star_clause+ otherwise:else_clause? finally:finally_clause?            => ExceptStar;
except_clause = "except" caught:alias<expression>? body:block;
except_star_clause = "except" "*" caught:alias<expression> body:block;
finally_clause = "finally" body:block;

decorator = "@" value:named_expression NEWLINE;
#[boxed]
definition =
    | "class" #[symbol(class)] name bases:("(" arguments? ")")? body:block
    | is_async:"async"? "def" #[symbol(function)] name "(" parameters<parameter, star_parameter>? ")"
      returns:("->" expression)? body:block;

// Parameters

parameter = name annotation:(":" expression)?;
star_parameter = name annotation:(":" star_expression)?;
default<P> = parameter:P #[tight] "=" #[tight] value:expression;

// `P` is a parameter, and `Star` one after `*`. Those of a lambda have no annotations.
#[boxed]
parameters<P, Star> =
    | positional<P> ("," starred<P, Star>)? ","? => Positional
    | starred<P, Star> ","?;
// After one default, all have one, even beyond the `/`.
positional<P> =
    | required:P ++ "," rest:after_required<P>? => Required
    | defaults<P>;
after_required<P> = "," "/" required:("," P)* defaults:("," default<P>)* => Slash | "," defaults<P>;
defaults<P> = before_slash:default<P> ++ "," after_slash:("," "/" ("," default<P>)*)?;
starred<P, Star> =
    | "*" rest:Star keywords:("," keyword_only<P>)* options:("," "**" P)?   => Rest
    | "*" "," keywords:keyword_only<P> ++ "," options:("," "**" P)?         => Keywords
    | "**" options:P                                                        => Options;
keyword_only<P> = P => Required | default<P>;

// Targets
//
// A bracket can hold targets, as in `(a, b) = c`, or start an expression, as in `(a + b).c = d`.

targets = items:star_target ++ "," comma:","?;
#[name = "a target"]
star_target = is_starred:"*"? target;
target =
    | name
    | #[try] member
    | #[try] "(" target ")"
    | "(" items:(star_target "," targets?)? ")"     => Tuple
    | "[" targets? "]"                              => List;
single_target = name | #[try] member | "(" single_target ")";
#[name = "a target"]
del_target =
    | name
    | #[try] member
    | items:("(" commas<del_target>? ")" | "[" commas<del_target>? "]") => Several;

// Patterns

subject = named_expression | first:element "," rest:commas<element>? => Tuple;
case_clause = "case" patterns guard:("if" named_expression)? body:block;
patterns = pattern | first:item_pattern "," rest:commas<item_pattern>? => Sequence;

pattern = choices:closed_pattern ++ "|" alias:("as" capture)?;
item_pattern = pattern | "*" name => Rest;
#[name = "a name other than `_`"]
capture: &str = IDENTIFIER | "match";

#[name = "a pattern"]
closed_pattern =
    | "_"                                 => Wildcard
    | literal_pattern                     => Literal
    | first:capture attributes:("." name)* call:("(" pattern_arguments? ")")? => Named
    | "(" patterns? ")"                   => Parenthesized
    | "[" items:commas<item_pattern>? "]" => List
    | "{" #[tight] entries:entry_patterns? #[tight] "}" => Mapping;

literal_pattern =
    | text:$("-"? (IMAGINARY | REAL (("+" | "-") IMAGINARY)?)) => Number
    | strings | "None" | "True" | "False";
pattern_arguments =
    | positional:pattern ++ "," keywords:("," keyword_pattern)* ","?    => Positional
    | keywords:keyword_pattern ++ "," ","?                              => Keywords;
keyword_pattern = name "=" pattern;
entry_patterns =
    | entries:entry_pattern ++ "," rest:("," "**" capture)? ","?        => Entries
    | "**" rest:capture ","?                                            => Rest;
entry_pattern =
    | key:literal_pattern ":" pattern                                   => Literal
    | first:name attributes:("." name)+ ":" pattern                     => Value;

// Expressions

expressions = items:star_expression ++ "," comma:","?;
#[name = "an expression"]
star_expression = "*" arithmetic => Starred | expression;
#[name = "an expression"]
element = "*" arithmetic => Starred | named_expression;
#[name = "an expression"]
#[boxed]
named_expression = name ":=" value:expression => Assignment | expression;
#[boxed]
yield = "yield" "from" source:expression => From | "yield" values:expressions? => Values;

#[name = "an expression"]
expression =
    | logic
    | then:logic "if" test:logic "else" otherwise:expression => Conditional
    | "lambda" parameters<name, name>? ":" body:expression;

// A prefix operator may follow any operator of its own rule. With two rules `a ** -b` is right, and `a + not b` is not.
#[name = "an expression"]
#[boxed]
logic =
    | #[left(1)] left:logic "or" right:logic                            => Or
    | #[left(2)] left:logic "and" right:logic                           => And
    | #[prec(3)] "not" operand:logic
    | arithmetic
    | first:arithmetic rest:(comparison arithmetic)+                    => Comparison;

#[name = "an operator"]
comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not" "in" => NotIn | "is" | "is" "not" => IsNot;

#[name = "an expression"]
arithmetic =
    | #[left(1)]  left:arithmetic op:"|" right:arithmetic                                 => Binary
    | #[left(2)]  left:arithmetic op:"^" right:arithmetic                                 => Binary
    | #[left(3)]  left:arithmetic op:"&" right:arithmetic                                 => Binary
    | #[left(4)]  left:arithmetic op:("<<" | ">>") right:arithmetic                       => Binary
    | #[left(5)]  left:arithmetic op:("+" | "-") right:arithmetic                         => Binary
    | #[left(6)]  left:arithmetic op:("*" | "/" | "//" | "%" | "@") right:arithmetic      => Binary
    | #[prec(7)]  op:("+" | "-" | "~") operand:arithmetic                                 => Unary
    | #[right(8)] left:arithmetic op:"**" right:arithmetic                                => Binary
    | "await" primary
    | primary;

primary = atom | member | call;
#[boxed]
member =
    | value:primary "." name                        => Attribute
    | value:primary "[" slices:commas<slice> "]"    => Subscript;
#[boxed]
call =
    | callee:primary "(" arguments? ")"                                     => Plain
    | callee:primary "(" item:named_expression clauses:comprehension+ ")"   => Generator;

slice =
    | named_expression                                                      => Index
    | "*" expression                                                        => Starred
    | start:expression? ":" #[tight] stop:expression? step:(":" #[tight] expression?)? => Range;

#[boxed]
arguments =
    | positional:positional_argument ++ "," keywords:("," keyword_arguments)? ","?  => Positional
    | keywords:keyword_arguments ","?                                               => Keywords;
positional_argument = named_expression => Plain | "*" expression => Starred;
// `*x` may follow a keyword argument, but not `**x`.
#[boxed]
keyword_arguments =
    | first:keyword more:("," keyword_or_starred)* last:("," last_arguments)? => Keyword
    | last_arguments;
keyword_or_starred = keyword | "*" expression => Starred;
last_arguments = "**" first:expression more:("," keyword_or_unpacked)*;
keyword_or_unpacked = keyword | "**" expression => Unpacked;
keyword = name #[tight] "=" #[tight] value:expression;

#[boxed]
atom =
    | name | REAL | IMAGINARY | strings | "None" | "True" | "False"
    | "..."                                                 => Ellipsis
    | "(" yield ")"
    | "(" named_expression ")"                              => Parenthesized
    | "(" items:(element "," commas<element>?)? ")"         => Tuple
    | "(" item:named_expression clauses:comprehension+ ")"  => Generator
    | "[" items:commas<element>? "]"                        => List
    | "[" item:named_expression clauses:comprehension+ "]"  => ListComprehension
    | "{" #[tight] items:commas<element> #[tight] "}"       => Set
    | "{" #[tight] item:named_expression clauses:comprehension+ #[tight] "}" => SetComprehension
    | "{" #[tight] entries:commas<entry>? #[tight] "}"      => Dict
    | "{" #[tight] pair clauses:comprehension+ #[tight] "}" => DictComprehension;

strings = STRING+ => Text | BYTES+;
entry = pair | "**" arithmetic => Unpacked;
#[boxed]
pair = key:expression ":" value:expression;
comprehension = is_async:"async"? "for" targets "in" source:logic conditions:("if" logic)*;
