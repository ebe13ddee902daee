// Lua 5.4, in the shape that its reference manual gives the grammar.

#![tree]
#![language]

use crate::ast::{BinaryOp, Block, Bytes, Call, Exp, Field, FuncBody, FuncName, Local, Stat, UnaryOp, Var, literal};

#[name = "a name"]
token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

// As in Lua, a numeral takes in whatever touches it, so that `3x` and `1..2` are malformed numbers.
pattern DECIMAL = r"\.?[0-9]([0-9A-Fa-f.]|[Ee][+-])*";
pattern HEXADECIMAL = r"0[Xx]([0-9A-Fa-f.]|[Pp][+-]?)*";
#[name = "a number"]
#[allow(W205)]
token NUMERAL: Exp<'input> = r"((?&DECIMAL)|(?&HEXADECIMAL))[A-Za-z_]?" { literal::numeral(text)? };

pattern ESCAPE = r"\\(z[ \t-\r]*|\r\n|\n\r|(?s:.))";
#[name = "a string"]
token SHORT_STRING: Bytes<'input> = r#""([^"\\\r\n]|(?&ESCAPE))*"|'([^'\\\r\n]|(?&ESCAPE))*'"# {
    literal::short_string(text)?
};

pattern LONG_BRACKET = r"\[(?<level>=*)\[(?s:.*?)\]\k<level>\]";

#[name = "a string"]
token LONG_STRING: Bytes<'input> = r"(?&LONG_BRACKET)" { literal::long_string(text) };

#[name = "a `#!` line"]
token SHEBANG = r"#![^\n]*";

skip r"[ \t-\r]+";
// A comment goes to the end of the line, unless it starts with a long bracket.
skip r"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";
skip r"--(?&LONG_BRACKET)";

// A name that no local has is a global.
#[open]
namespace variable;

/// A file of Lua.
pub chunk: Block<'input> = SHEBANG? block:block { block };

#[scope]
block: Block<'input> = stats:stat* ret:retstat? { Block { stats, ret } };

#[name = "a statement"]
stat: Stat<'input> =
    | ";"                                    { Stat::Empty }
    | vars:varlist "=" values:explist        { Stat::Assign(vars, values) }
    | call:functioncall                      { Stat::Call(call) }
    | "::" name:NAME "::"                    { Stat::Label(name) }
    | "break"                                { Stat::Break }
    | "goto" name:NAME                       { Stat::Goto(name) }
    | "do" #[indent] body:block "end"        { Stat::Do(body) }
    | "while" test:exp "do" #[indent] body:block "end" { Stat::While(test, body) }
    | #[scope] "repeat" #[indent] stats:stat* #[indent] ret:retstat? "until" test:exp
                                             { Stat::Repeat(Block { stats, ret }, test) }
    | "if" arms:(exp "then" #[indent] block) ++ "elseif" otherwise:("else" #[indent] block)? "end"
                                             { Stat::If(arms, otherwise) }
    | #[scope] "for" head:range "do" #[indent] body:block "end"
                                             { Stat::For(head.0, head.1, body) }
    | #[scope] "for" head:iteration "do" #[indent] body:block "end"
                                             { Stat::ForIn(head.0, head.1, body) }
    | "function" name:funcname body:funcbody { Stat::Function(name, body) }
    | "local" "function" name:localname body:funcbody
                                             { Stat::LocalFunction(name, body) }
    | "local" names:(#[binds(variable)] NAME #[spaced] ("<" NAME ">")?) ++ "," values:("=" explist)? {
        let names = names.into_iter().map(|(name, attribute)| Local { name, attribute });
        Stat::Local(names.collect(), values.unwrap_or_default())
    }
    | #[recover]                             { Stat::Error(span) };

// A name is bound from the end of its alternative on. These have rules of their own, so that the body after them sees them.
range: (&'input str, Box<(Exp<'input>, Exp<'input>, Option<Exp<'input>>)>) =
    #[binds(variable)] name:NAME "=" from:exp "," to:exp step:("," exp)? { (name, Box::new((from, to, step))) };
iteration: (Vec<&'input str>, Vec<Exp<'input>>) = #[binds(variable)] NAME ++ "," "in" explist;
localname: &'input str = #[binds(variable)] NAME;
namelist: Vec<&'input str> = #[binds(variable)] NAME ++ ",";

retstat: Vec<Exp<'input>> = "return" values:explist? ";"? { values.unwrap_or_default() };

funcname: FuncName<'input> = #[refers(variable)] first:NAME fields:("." NAME)* method:(":" #[tight] NAME)? {
    FuncName { path: [first].into_iter().chain(fields).collect(), method }
};

varlist: Vec<Var<'input>> = var ++ ",";

var: Var<'input> =
    | #[refers(variable)] name:NAME     { Var::Name(name) }
    | table:prefixexp "[" key:exp "]"   { Var::Index(Box::new(table), Box::new(key)) }
    | table:prefixexp "." name:NAME     { Var::Field(Box::new(table), name) };

explist: Vec<Exp<'input>> = exp ++ ",";

#[name = "an expression"]
exp: Exp<'input> =
    | "nil"                                  { Exp::Nil }
    | "false"                                { Exp::Boolean(false) }
    | "true"                                 { Exp::Boolean(true) }
    | NUMERAL
    | bytes:string                           { Exp::String(bytes) }
    | "..."                                  { Exp::Vararg }
    | "function" #[tight] body:funcbody      { Exp::Function(body) }
    | prefixexp
    | tableconstructor
    | #[left(1)]   a:exp "or" b:exp          { Exp::binary(a, BinaryOp::Or, b) }
    | #[left(2)]   a:exp "and" b:exp         { Exp::binary(a, BinaryOp::And, b) }
    | #[left(3)]   a:exp op:comparison b:exp { Exp::binary(a, op, b) }
    | #[left(4)]   a:exp "|" b:exp           { Exp::binary(a, BinaryOp::BitOr, b) }
    | #[left(5)]   a:exp "~" b:exp           { Exp::binary(a, BinaryOp::BitXor, b) }
    | #[left(6)]   a:exp "&" b:exp           { Exp::binary(a, BinaryOp::BitAnd, b) }
    | #[left(7)]   a:exp op:shift b:exp      { Exp::binary(a, op, b) }
    | #[right(8)]  a:exp ".." b:exp          { Exp::binary(a, BinaryOp::Concat, b) }
    | #[left(9)]   a:exp op:addop b:exp      { Exp::binary(a, op, b) }
    | #[left(10)]  a:exp op:mulop b:exp      { Exp::binary(a, op, b) }
    | #[prec(11)]  op:unop a:exp             { Exp::Unary(op, Box::new(a)) }
    | #[right(12)] a:exp "^" b:exp           { Exp::binary(a, BinaryOp::Power, b) }
    | #[recover]                             { Exp::Error(span) };

prefixexp: Exp<'input> =
    | var:var               { Exp::Var(var) }
    | call:functioncall     { Exp::Call(call) }
    | "(" inner:exp ")"     { Exp::Paren(Box::new(inner)) };

// In `a = f (g)()` the bracket could also start a new statement. Lua takes it as a call of `f`,
// and so rejects `a = f (g).x = 1`, which the rules derive.
#[allow(W304)]
functioncall: Box<Call<'input>> =
    | #[prefer] callee:prefixexp args:args              { Box::new(Call { callee, method: None, args }) }
    | callee:prefixexp ":" #[tight] name:NAME args:args { Box::new(Call { callee, method: Some(name), args }) };

args: Vec<Exp<'input>> =
    | "(" values:explist? ")"   { values.unwrap_or_default() }
    | table:tableconstructor    { vec![table] }
    | bytes:string              { vec![Exp::String(bytes)] };

#[scope]
funcbody: Box<FuncBody<'input>> = "(" parameters:parlist? ")" #[indent] body:block "end" {
    let (names, is_vararg) = parameters.unwrap_or_default();
    Box::new(FuncBody { names, is_vararg, body })
};

parlist: (Vec<&'input str>, bool) =
    | names:namelist dots:("," "...")?  { (names, dots.is_some()) }
    | "..."                             { (Vec::new(), true) };

tableconstructor: Exp<'input> = "{" fields:fieldlist? "}" { Exp::Table(fields.unwrap_or_default()) };

fieldlist: Vec<Field<'input>> = fields:field ++ fieldsep fieldsep? { fields };

field: Field<'input> =
    | "[" key:exp "]" "=" value:exp     { Field::Keyed(key, value) }
    | name:NAME "=" value:exp           { Field::Named(name, value) }
    | value:exp                         { Field::Positional(value) };

fieldsep = "," | ";";

string: Bytes<'input> = SHORT_STRING | LONG_STRING;

comparison: BinaryOp =
    | "<" { BinaryOp::Less } | "<=" { BinaryOp::LessEqual } | "==" { BinaryOp::Equal }
    | ">" { BinaryOp::Greater } | ">=" { BinaryOp::GreaterEqual } | "~=" { BinaryOp::NotEqual };

shift: BinaryOp = "<<" { BinaryOp::ShiftLeft } | ">>" { BinaryOp::ShiftRight };

addop: BinaryOp = "+" { BinaryOp::Add } | "-" { BinaryOp::Subtract };

mulop: BinaryOp =
    | "*" { BinaryOp::Multiply } | "/" { BinaryOp::Divide } | "//" { BinaryOp::FloorDivide } | "%" { BinaryOp::Modulo };

unop: UnaryOp = "-" { UnaryOp::Negate } | "not" { UnaryOp::Not } | "#" { UnaryOp::Length } | "~" { UnaryOp::BitNot };
