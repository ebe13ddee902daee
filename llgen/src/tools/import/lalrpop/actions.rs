//! An action's code in llgen's form.

use super::ast::Action;
use super::code;
use super::values::Values;
use crate::support::piece::Piece;

/// What the code calls LALRPOP's runtime, and what takes its place.
pub const OLD_RUNTIME: &str = "lalrpop_util";
pub const RUNTIME: &str = "lalrpop";

pub fn with_runtime(code: &str) -> String {
    code::substitute(code, |word| (word == OLD_RUNTIME).then(|| RUNTIME.to_owned()))
}

/// The code with `names` for its `<>`. As many `<>` as there are names take one each.
pub fn with_names(code: &str, names: &[String], are_anonymous: bool) -> String {
    if are_anonymous && code.matches("<>").count() == names.len() {
        names.iter().fold(code.to_owned(), |code, name| code.replacen("<>", name, 1))
    } else {
        code.replace("<>", &names.join(", "))
    }
}

/// A block that starts with the statements of `prelude`, and then gives a value of the type `ty`.
pub fn block(action: &Action, prelude: &[String], ty: &str, values: &Values<'_>) -> String {
    let mut body = with_runtime(&action.code);
    let has =
        |wanted: &str| code::pieces(&body).any(|(_, kind, text)| kind != Piece::Literal && text == wanted);
    if action.can_fail {
        // A trait object needs its type to be known before the closure is checked.
        let value = if code::mentions(ty, "dyn") { ty } else { "_" };
        body = format!("{RUNTIME}::action::<{value}, {}>(|| {body})?", values.token_and_error());
    } else if has("?") && has("return") {
        // A `?` in some closure makes llgen's function return a `Result`, which the `return` would not give.
        body = format!("(|| {body})()");
    }
    match code::block_content(&body) {
        Some(_) if prelude.is_empty() => body,
        Some(inner) if inner.trim_start_matches(' ').starts_with('\n') => {
            let lines = inner.trim_start_matches(' ').trim_start_matches('\n');
            let indent = &lines[..lines.len() - lines.trim_start_matches([' ', '\t']).len()];
            let prelude: String = prelude.iter().map(|statement| format!("{indent}{statement}\n")).collect();
            format!("{{\n{prelude}{lines}}}")
        }
        Some(inner) => format!("{{ {} {}}}", prelude.join(" "), inner.trim_start()),
        None if prelude.len() > 1 || !prelude.is_empty() && body.contains('\n') => {
            let lines: String =
                prelude.iter().chain([&body]).map(|line| format!("        {line}\n")).collect();
            format!("{{\n{lines}    }}")
        }
        None => format!(
            "{{ {} }}",
            prelude.iter().chain([&body]).map(String::as_str).collect::<Vec<_>>().join(" ")
        ),
    }
}
