//! A copy of the runtime, for a parser that depends on no crate.

use crate::front::grammar::Grammar;
use llgen_runtime::__private::SOURCES;

const SERDE: &str = r#"#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]"#;

pub fn runtime(grammar: &Grammar) -> String {
    let mut text = "\n/// What the parser above needs and gives.\n#[rustfmt::skip]\n".to_owned();
    text += "#[allow(clippy::all, clippy::pedantic, clippy::nursery, dead_code, missing_docs, unreachable_pub, unused_imports)]\n";
    text +=
        "#[allow(warnings, missing_copy_implementations, missing_debug_implementations, trivial_casts)]\n";
    text += "#[allow(unnameable_types, unused_extern_crates, unused_qualifications, unused_results)]\n";
    text += "pub mod llgen_runtime {\n";
    let public = [
        "completion::{Candidate, Completion}",
        "error::{Error, ErrorKind}",
        "line_index::LineIndex",
        "span::{Span, Spanned}",
        "tree::{Node, Tree}",
    ];
    text.extend(public.map(|path| format!("    pub use self::{path};\n")));
    text += "    #[doc(hidden)]\n    pub mod __private {\n";
    text += "        pub mod v3 {\n            pub use super::super::v3::*;\n        }\n    }\n";
    for (path, _) in SOURCES {
        let name = path.trim_end_matches("/mod");
        if !name.contains('/') {
            module(name, 1, &mut text);
        }
    }
    // The user's crate has no such feature, but it has serde if the grammar derives its traits.
    let derives = grammar.options.ast.iter().flat_map(|settings| settings.serde_derives());
    let derives: String = derives.map(|name| format!("#[derive(::serde::{name})]")).collect();
    let lines = text.lines().filter(|line| !derives.is_empty() || line.trim() != SERDE);
    lines.map(|line| line.replace(SERDE, &derives) + "\n").collect::<String>() + "}\n"
}

/// Writes the module at `path` in place, without its comments.
fn module(path: &str, depth: usize, text: &mut String) {
    let indent = "    ".repeat(depth);
    let source = SOURCES
        .iter()
        .find(|(name, _)| name.trim_end_matches("/mod") == path)
        .map_or("", |(_, source)| source);
    *text += &format!(
        "{indent}mod {} {{\n{indent}    extern crate alloc;\n",
        path.rsplit('/').next().unwrap_or(path)
    );
    for line in source.lines().filter(|line| !line.is_empty() && !line.trim_start().starts_with("//")) {
        match line.strip_prefix("mod ").and_then(|name| name.strip_suffix(';')) {
            Some(child) => module(&format!("{path}/{child}"), depth + 1, text),
            None => {
                let line = line
                    .replace("crate::", &"super::".repeat(depth))
                    .replace("pub(crate)", &format!("pub(in {})", vec!["super"; depth].join("::")));
                *text += &format!("{indent}    {}\n", line.replace("use alloc::", "use self::alloc::"));
            }
        }
    }
    *text += &format!("{indent}}}\n");
}
