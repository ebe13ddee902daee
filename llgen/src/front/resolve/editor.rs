//! `#[highlight]` and `#[symbol]`, which only editors read. Their arguments are the names that LSP has for them.

use super::attributes::Attributes;
use crate::support::case::snake_case;
use crate::support::diagnostic::{Code, Problem, Report};

pub use llgen_runtime::__private::tools::{SYMBOL_KINDS, TOKEN_TYPES};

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

/// The colour for a namespace that asks for none.
pub fn class_named_like(name: &str) -> Option<&'static str> {
    match name {
        "package" | "module" => Some("namespace"),
        "field" | "attribute" | "member" => Some("property"),
        "constant" => Some("variable"),
        _ => TOKEN_TYPES.into_iter().find(|class| snake_case(class) == name),
    }
}
