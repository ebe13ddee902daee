//! The tree as Lua again: a statement to a line, and each operation in parentheses.

use super::{BinaryOp, Block, Call, Exp, Field, FuncBody, Local, Stat, UnaryOp, Var};
use std::fmt::{Display, Formatter, Result};

struct List<'a, T>(&'a [T]);

impl<T: Display> Display for List<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(at, item)| write!(f, "{}{item}", if at > 0 { ", " } else { "" }))
    }
}

/// Something optional, after its punctuation.
fn optional(before: &str, item: Option<impl Display>) -> String {
    item.map_or_else(String::new, |item| format!("{before}{item}"))
}

fn indented(block: &Block<'_>) -> String {
    block.to_string().lines().fold("\n".to_owned(), |text, line| text + "  " + line + "\n")
}

impl Display for Block<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.stats.iter().try_for_each(|stat| writeln!(f, "{stat}"))?;
        match self.ret.as_deref() {
            Some([]) => writeln!(f, "return"),
            Some(values) => writeln!(f, "return {}", List(values)),
            None => Ok(()),
        }
    }
}

impl Display for Stat<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Empty => f.write_str(";"),
            Self::Assign(vars, values) => write!(f, "{} = {}", List(vars), List(values)),
            Self::Call(call) => write!(f, "{}{}", call.callee, Arguments(call)),
            Self::Label(name) => write!(f, "::{name}::"),
            Self::Break => f.write_str("break"),
            Self::Goto(name) => write!(f, "goto {name}"),
            Self::Do(body) => write!(f, "do{}end", indented(body)),
            Self::While(test, body) => write!(f, "while {test} do{}end", indented(body)),
            Self::Repeat(body, test) => write!(f, "repeat{}until {test}", indented(body)),
            Self::If(arms, otherwise) => {
                for (at, (test, body)) in arms.iter().enumerate() {
                    write!(f, "{} {test} then{}", if at > 0 { "elseif" } else { "if" }, indented(body))?;
                }
                write!(f, "{}end", optional("else", otherwise.as_ref().map(indented)))
            }
            Self::For(name, range, body) => {
                let (from, to, step) = &**range;
                write!(
                    f,
                    "for {name} = {from}, {to}{} do{}end",
                    optional(", ", step.as_ref()),
                    indented(body)
                )
            }
            Self::ForIn(names, values, body) => {
                write!(f, "for {} in {} do{}end", List(names), List(values), indented(body))
            }
            Self::Function(name, body) => {
                write!(f, "function {}{}{body}", name.path.join("."), optional(":", name.method))
            }
            Self::LocalFunction(name, body) => write!(f, "local function {name}{body}"),
            Self::Local(names, values) if values.is_empty() => write!(f, "local {}", List(names)),
            Self::Local(names, values) => write!(f, "local {} = {}", List(names), List(values)),
            Self::Error(_) => f.write_str("<error>"),
        }
    }
}

impl Display for Exp<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        // A chain such as `a + b + ...` can be of any length, so what is still to come waits on the heap.
        let mut pending = vec![(String::new(), Some(self))];
        while let Some((text, exp)) = pending.pop() {
            f.write_str(&text)?;
            let Some(exp) = exp else { continue };
            let mut operand = |before: String, operand, after: String| {
                pending.extend([(after, None), (before, Some(operand))]);
            };
            match exp {
                Self::Binary(left, op, right) => {
                    operand(format!(" {op} "), right, ")".into());
                    operand("(".into(), left, String::new());
                }
                Self::Unary(op, inner) => operand(format!("({op}"), inner, ")".into()),
                Self::Var(Var::Index(table, key)) => operand(String::new(), table, format!("[{key}]")),
                Self::Var(Var::Field(table, name)) => operand(String::new(), table, format!(".{name}")),
                Self::Call(call) => operand(String::new(), &call.callee, Arguments(call).to_string()),
                Self::Var(Var::Name(name)) => f.write_str(name)?,
                Self::Nil => f.write_str("nil")?,
                Self::Boolean(value) => write!(f, "{value}")?,
                Self::Integer(value @ 0..) => write!(f, "{value}")?,
                Self::Integer(wrapped) => write!(f, "{wrapped:#x}")?,
                Self::Float(f64::INFINITY) => f.write_str("1e999")?,
                Self::Float(value) => write!(f, "{value:?}")?,
                Self::String(bytes) => write!(f, "\"{}\"", bytes.escape_ascii())?,
                Self::Vararg => f.write_str("...")?,
                Self::Function(body) => write!(f, "function{body}")?,
                Self::Table(fields) => write!(f, "{{{}}}", List(fields))?,
                Self::Paren(inner) if matches!(**inner, Self::Unary(..) | Self::Binary(..)) => {
                    inner.fmt(f)?
                }
                Self::Paren(inner) => write!(f, "({inner})")?,
                Self::Error(_) => f.write_str("<error>")?,
            }
        }
        Ok(())
    }
}

impl Display for Var<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Index(table, key) => write!(f, "{table}[{key}]"),
            Self::Field(table, name) => write!(f, "{table}.{name}"),
        }
    }
}

/// All of a call after the callee.
struct Arguments<'a>(&'a Call<'a>);

impl Display for Arguments<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}({})", optional(":", self.0.method), List(&self.0.args))
    }
}

impl Display for Field<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Keyed(key, value) => write!(f, "[{key}] = {value}"),
            Self::Named(name, value) => write!(f, "{name} = {value}"),
            Self::Positional(value) => value.fmt(f),
        }
    }
}

impl Display for FuncBody<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let parameters: Vec<&str> =
            self.names.iter().copied().chain(self.is_vararg.then_some("...")).collect();
        write!(f, "({}){}end", List(&parameters), indented(&self.body))
    }
}

impl Display for Local<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(self.name)?;
        self.attribute.map_or(Ok(()), |attribute| write!(f, " <{attribute}>"))
    }
}

impl Display for UnaryOp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Negate => "-",
            Self::Not => "not ",
            Self::Length => "#",
            Self::BitNot => "~",
        })
    }
}

impl Display for BinaryOp {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Or => "or",
            Self::And => "and",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "~=",
            Self::BitOr => "|",
            Self::BitXor => "~",
            Self::BitAnd => "&",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::Concat => "..",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Modulo => "%",
            Self::Power => "^",
        })
    }
}
