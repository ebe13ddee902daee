//! The syntax tree. It prints with braces in place of indentation.

use std::fmt::{Display, Formatter, Result};

#[derive(Debug)]
pub enum Stmt<'a> {
    Assign(&'a str, Expr<'a>),
    Print(Expr<'a>),
    While(Expr<'a>, Vec<Stmt<'a>>),
    /// Each condition with its block, and the `else` block.
    If(Vec<(Expr<'a>, Vec<Stmt<'a>>)>, Option<Vec<Stmt<'a>>>),
    /// A statement with a syntax error.
    Error,
}

/// In postfix order, as a stack machine would run it. Being flat, it is safe to walk and drop at any length.
#[derive(Debug)]
pub struct Expr<'a>(Vec<Term<'a>>);

#[derive(Debug)]
enum Term<'a> {
    Name(&'a str),
    Number(i64),
    Operator(&'a str),
}

impl<'a> Expr<'a> {
    pub fn name(name: &'a str) -> Self {
        Self(vec![Term::Name(name)])
    }

    pub fn number(value: i64) -> Self {
        Self(vec![Term::Number(value)])
    }

    pub fn binary(mut self, operator: &'a str, right: Self) -> Self {
        self.0.extend(right.0);
        self.0.push(Term::Operator(operator));
        self
    }
}

#[derive(Debug)]
pub struct Block<'a>(pub &'a [Stmt<'a>]);

impl Display for Block<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str("{")?;
        self.0.iter().try_for_each(|stmt| write!(f, " {stmt}"))?;
        f.write_str(" }")
    }
}

impl Display for Stmt<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Assign(name, value) => write!(f, "{name} = {value};"),
            Self::Print(value) => write!(f, "print {value};"),
            Self::While(test, body) => write!(f, "while {test} {}", Block(body)),
            Self::If(arms, otherwise) => {
                for (at, (test, body)) in arms.iter().enumerate() {
                    write!(f, "{} {test} {}", if at == 0 { "if" } else { " elif" }, Block(body))?;
                }
                otherwise.iter().try_for_each(|body| write!(f, " else {}", Block(body)))
            }
            Self::Error => f.write_str("<error>"),
        }
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let terms = self.0.iter().map(|term| match term {
            Term::Name(text) | Term::Operator(text) => (*text).to_owned(),
            Term::Number(value) => value.to_string(),
        });
        write!(f, "[{}]", terms.collect::<Vec<_>>().join(" "))
    }
}
