//! `#[highlight]` and `#[symbol]`, which only editors read. Their arguments are the names that LSP has for them.

use super::attributes::Attributes;
use crate::support::case::snake_case;
use crate::support::diagnostic::{Code, Problem, Report};

#[rustfmt::skip]
pub const TOKEN_TYPES: [&str; 23] = [
    "namespace", "type", "class", "enum", "interface", "struct", "typeParameter", "parameter", "variable", "property",
    "enumMember", "event", "function", "method", "macro", "keyword", "modifier", "comment", "string", "number", "regexp",
    "operator", "decorator",
];

/// In the order of their numbers in the protocol, which start at 1.
#[rustfmt::skip]
pub const SYMBOL_KINDS: [&str; 26] = [
    "file", "module", "namespace", "package", "class", "method", "property", "field", "constructor", "enum", "interface",
    "function", "variable", "constant", "string", "number", "boolean", "array", "object", "key", "null", "enumMember",
    "struct", "event", "operator", "typeParameter",
];

/// The argument of the attribute `name`, as it is spelt in `known`. It may be written in snake case too.
pub fn read(
    attributes: &mut Attributes<'_>,
    name: &str,
    known: &[&'static str],
    report: &mut Report,
) -> Option<&'static str> {
    let (argument, _) = attributes.name(name)?;
    let found = known.iter().find(|&&each| each == argument.text || snake_case(each) == argument.text);
    if found.is_none() {
        let problem = Problem::new(
            Code::Attribute,
            argument.span,
            format!("`{name}` does not know `{}`", argument.text),
        );
        report.add(problem.suggest(
            &argument.text,
            known.iter().copied(),
            &format!("it takes {}", known.join(", ")),
        ));
    }
    found.copied()
}
