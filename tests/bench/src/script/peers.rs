//! The same AST from the other tools.

use super::ast::{Block, Expr, Op, Stmt, binary, unary};
use logos::Logos;

lalrpop_util::lalrpop_mod!(logos_lexer, "/script/logos_lexer.rs");

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+", skip(r"#[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("module")] Module, #[token("import")] Import, #[token("as")] As, #[token("const")] Const,
    #[token("var")] Var, #[token("struct")] Struct, #[token("enum")] Enum, #[token("func")] Func,
    #[token("if")] If, #[token("then")] Then, #[token("elif")] Elif, #[token("else")] Else,
    #[token("end")] End, #[token("while")] While, #[token("do")] Do, #[token("for")] For, #[token("in")] In,
    #[token("repeat")] Repeat, #[token("until")] Until, #[token("match")] Match, #[token("case")] Case,
    #[token("default")] Default, #[token("try")] Try, #[token("catch")] Catch, #[token("finally")] Finally,
    #[token("throw")] Throw, #[token("return")] Return, #[token("break")] Break,
    #[token("continue")] Continue, #[token("and")] And, #[token("or")] Or, #[token("not")] Not,
    #[token("is")] Is, #[token("true")] True, #[token("false")] False, #[token("nil")] Nil,
    #[token("new")] New, #[token("==")] EqEq, #[token("!=")] NotEq, #[token("<")] Less, #[token("|")] Pipe,
    #[token("^")] Caret, #[token("&")] Amp, #[token("<<")] Shl, #[token(">>")] Shr, #[token("+")] Plus,
    #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("%")] Percent, #[token("=")] Eq,
    #[token(";")] Semi, #[token(",")] Comma, #[token(".")] Dot, #[token("(")] Open, #[token(")")] Close,
    #[token("[")] OpenBracket, #[token("]")] CloseBracket, #[token(">")] Greater,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'a str),
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(&'a str),
    #[regex(r#""([^"\\\n]|\\.)*""#)] String(&'a str),
}

pub fn with_lalrpop_and_logos(input: &str) -> Option<Block<'_>> {
    let tokens = Token::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    logos_lexer::BlockParser::new().parse(tokens).ok()
}

fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "module"
            | "import"
            | "as"
            | "const"
            | "var"
            | "struct"
            | "enum"
            | "func"
            | "if"
            | "then"
            | "elif"
            | "else"
            | "end"
            | "while"
            | "do"
            | "for"
            | "in"
            | "repeat"
            | "until"
            | "match"
            | "case"
            | "default"
            | "try"
            | "catch"
            | "finally"
            | "throw"
            | "return"
            | "break"
            | "continue"
            | "and"
            | "or"
            | "not"
            | "is"
            | "true"
            | "false"
            | "nil"
            | "new"
    )
}

peg::parser! {
    pub grammar with_peg() for str {
        pub rule program() -> Block<'input> = _ body:stmt()* { body }

        // Each token takes the space after it. `k` ends a keyword.
        rule _ = quiet! { ([' ' | '\t' | '\r' | '\n'] / "#" [^ '\n']*)* }
        rule k() = quiet! { !letter() } _
        rule letter() = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']
        rule name() -> &'input str
            = word:$(quiet! { !['0'..='9'] letter()+ }) _ {? if is_keyword(word) { Err("a name") } else { Ok(word) } }
        rule commas<T>(item: rule<T>) -> Vec<T> = item() ** ("," _)
        rule arm() -> (Expr<'input>, Block<'input>) = test:expr() "then" k() body:stmt()* { (test, body) }

        rule stmt() -> Stmt<'input>
            = target:expr() value:("=" _ value:expr() { value })? ";" _
                { match value { Some(value) => Stmt::Assign(target, value), None => Stmt::Expr(target) } }
            / "var" k() name:name() value:("=" _ value:expr() { value })? ";" _ { Stmt::Var(name, value) }
            / "if" k() arms:arm() ++ ("elif" k()) otherwise:("else" k() body:stmt()* { body })? "end" k() { Stmt::If(arms, otherwise) }
            / "return" k() value:expr()? ";" _ { Stmt::Return(value) }
            / "const" k() name:name() "=" _ value:expr() ";" _ { Stmt::Const(name, value) }
            / "func" k() name:name() "(" _ parameters:commas(<name()>) ")" _ body:stmt()* "end" k() { Stmt::Func(name, parameters, body) }
            / "while" k() test:expr() "do" k() body:stmt()* "end" k() { Stmt::While(test, body) }
            / "for" k() name:name() "in" k() items:expr() "do" k() body:stmt()* "end" k() { Stmt::For(name, items, body) }
            / "repeat" k() body:stmt()* "until" k() test:expr() ";" _ { Stmt::Repeat(body, test) }
            / "match" k() value:expr() arms:("case" k() arm:arm() { arm })* otherwise:("default" k() body:stmt()* { body })? "end" k()
                { Stmt::Match(value, arms, otherwise) }
            / "try" k() body:stmt()* "catch" k() name:name() handler:stmt()* last:("finally" k() body:stmt()* { body })? "end" k()
                { Stmt::Try(body, name, handler, last) }
            / "throw" k() value:expr() ";" _ { Stmt::Throw(value) }
            / "break" k() ";" _ { Stmt::Break }
            / "continue" k() ";" _ { Stmt::Continue }
            / "module" k() name:name() body:stmt()* "end" k() { Stmt::Module(name, body) }
            / "import" k() name:name() alias:("as" k() alias:name() { alias })? ";" _ { Stmt::Import(name, alias) }
            / "struct" k() name:name() fields:commas(<name()>) "end" k() { Stmt::Struct(name, fields) }
            / "enum" k() name:name() cases:commas(<name()>) "end" k() { Stmt::Enum(name, cases) }

        rule expr() -> Expr<'input> = precedence! {
            a:(@) "or" k() b:@ { binary(a, Op::Or, b) }
            --
            a:(@) "and" k() b:@ { binary(a, Op::And, b) }
            --
            "not" k() a:(@) { unary(Op::Not, a) }
            --
            a:(@) "==" _ b:@ { binary(a, Op::Eq, b) }
            a:(@) "!=" _ b:@ { binary(a, Op::Ne, b) }
            a:(@) "<" _ b:@ { binary(a, Op::Lt, b) }
            a:(@) ">" _ b:@ { binary(a, Op::Gt, b) }
            a:(@) "is" k() b:@ { binary(a, Op::Is, b) }
            --
            a:(@) "|" _ b:@ { binary(a, Op::BitOr, b) }
            --
            a:(@) "^" _ b:@ { binary(a, Op::BitXor, b) }
            --
            a:(@) "&" _ b:@ { binary(a, Op::BitAnd, b) }
            --
            a:(@) "<<" _ b:@ { binary(a, Op::Shl, b) }
            a:(@) ">>" _ b:@ { binary(a, Op::Shr, b) }
            --
            a:(@) "+" _ b:@ { binary(a, Op::Add, b) }
            a:(@) "-" _ b:@ { binary(a, Op::Sub, b) }
            --
            a:(@) "*" _ b:@ { binary(a, Op::Mul, b) }
            a:(@) "/" _ b:@ { binary(a, Op::Div, b) }
            a:(@) "%" _ b:@ { binary(a, Op::Rem, b) }
            --
            "-" _ a:(@) { unary(Op::Neg, a) }
            --
            a:@ "." _ name:name() { Expr::Field(Box::new(a), name) }
            a:@ "[" _ b:expr() "]" _ { binary(a, Op::Index, b) }
            a:@ "(" _ arguments:commas(<expr()>) ")" _ { Expr::Call(Box::new(a), arguments) }
            --
            name:name() { Expr::Name(name) }
            number:$(quiet! { ['0'..='9']+ ("." ['0'..='9']+)? }) _ { Expr::Number(number) }
            string:$(quiet! { "\"" ([^ '"' | '\\' | '\n'] / "\\" [^ '\n'])* "\"" }) _ { Expr::String(string) }
            "(" _ inner:expr() ")" _ { inner }
            "[" _ items:commas(<expr()>) "]" _ { Expr::List(items) }
            "new" k() name:name() "(" _ arguments:commas(<expr()>) ")" _ { Expr::New(name, arguments) }
            "nil" k() { Expr::Nil }
            "true" k() { Expr::Bool(true) }
            "false" k() { Expr::Bool(false) }
        }
    }
}
