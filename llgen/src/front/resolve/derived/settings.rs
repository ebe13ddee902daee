//! The arguments of `#![ast(...)]`.

use crate::front::grammar::derived::Settings;
use crate::front::grammar::{Grammar, Rust};
use crate::front::resolve::attributes::Attributes;
use crate::front::syntax::ast::Argument;
use crate::front::syntax::check_syntax;
use crate::support::diagnostic::{Code, Problem, Report, closest};

const STANDARD: [&str; 7] = ["Clone", "Debug", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];
/// Standard traits, each with the supertraits that have to be derived with it.
const NEEDS: [(&str, &[&str]); 3] =
    [("Eq", &["PartialEq"]), ("PartialOrd", &["PartialEq"]), ("Ord", &["Eq", "PartialOrd"])];

pub fn read_settings(attributes: &mut Attributes<'_>, report: &mut Report) -> Option<Settings> {
    let (arguments, span) = attributes.arguments("ast")?;
    let mut settings = Settings { is_owned: false, print: None, derives: Vec::new() };
    let wrong_form = || {
        Problem::new(Code::Option, span, "`ast` takes only `owned`, `print` and `derive(...)`")
            .help("write it like `#![ast(owned, derive(Clone, PartialEq))]`")
    };
    for argument in arguments {
        match argument {
            Argument::Path(names, _) if matches!(&names[..], [name] if name.text == "owned") => {
                settings.is_owned = true
            }
            Argument::Path(names, path) if matches!(&names[..], [name] if name.text == "print") => {
                settings.print = Some(path.span)
            }
            Argument::Call(name, traits) if name.text == "derive" => {
                for each in traits {
                    match each {
                        Argument::Path(names, path) if !names.is_empty() => {
                            add(&mut settings, &names[names.len() - 1].text, path, report)
                        }
                        _ => report.add(wrong_form()),
                    }
                }
            }
            _ => report.add(wrong_form()),
        }
    }
    for (name, needed) in NEEDS {
        let missing = needed.iter().find(|needed| settings.derive(needed).is_none());
        if let Some((path, missing)) = settings.derive(name).zip(missing) {
            let problem = Problem::new(Code::DerivedType, path.span, format!("`{name}` needs `{missing}`"));
            report.add(problem.help(format!("derive `{missing}` too")));
        }
    }
    Some(settings)
}

/// After `use serde::Deserialize as De;`, the derive `De` is known by its real name.
pub fn see_through_aliases(settings: &mut Settings, uses: &[Rust]) {
    for line in uses {
        let words: Vec<&str> = line
            .spelling
            .split(|c| !unicode_ident::is_xid_continue(c))
            .filter(|word| !word.is_empty())
            .collect();
        for (name, path) in &mut settings.derives {
            let renaming = words.windows(3).find(|words| words[1] == "as" && words[2] == path.spelling);
            if let Some(words) = renaming {
                words[0].clone_into(name);
            }
        }
    }
}

fn add(settings: &mut Settings, name: &str, path: &Rust, report: &mut Report) {
    let mut refuse = |message: &str, help: &str| {
        report.add(Problem::new(Code::DerivedType, path.span, message).help(help));
    };
    let spelling = &path.spelling;
    let is_same = |(own, other): &(String, Rust)| {
        other.spelling == *spelling || own == name && STANDARD.contains(&name)
    };
    // Any other name may be a derive that is imported around the parser.
    let meant = closest(name, STANDARD).filter(|&meant| meant != name && spelling == name);
    match (name, meant) {
        ("Debug", _) => {}
        ("Copy", _) => refuse(
            "`Copy` cannot be derived for every type, since a tree may have lists and boxes",
            "derive `Clone`; a rule of only literals is `Copy` already",
        ),
        ("Default", _) => refuse(
            "`Default` cannot be derived for every type, since an enum has no default variant",
            "implement `Default` yourself for the types that need it",
        ),
        (_, Some(meant)) => refuse(
            &format!("`{name}` is no standard derive"),
            &format!("did you mean `{meant}`? For another crate's derive, write its path"),
        ),
        _ if settings.derives.iter().any(is_same) => {
            refuse(&format!("`{name}` is derived twice"), "keep one")
        }
        _ => settings.derives.push((name.to_owned(), path.clone())),
    }
}

/// `#[print(path)]`, on a token or a rule.
pub fn read_printer(
    attributes: &mut Attributes<'_>,
    has_type: bool,
    grammar: &Grammar,
    report: &mut Report,
) -> Option<Rust> {
    let (path, span) = attributes.path("print")?;
    check_syntax(&path, "a path", <syn::ExprPath as syn::parse::Parse>::parse)
        .map_err(|problem| report.add(problem))
        .ok()?;
    if !has_type {
        let problem = Problem::new(Code::Attribute, span, "`print` is for a token or a rule with a type");
        report.add(problem.help("drop it: llgen prints text and derived types by itself"));
    } else if grammar.options.ast.as_ref().is_none_or(|settings| settings.print.is_none()) {
        let problem = Problem::new(Code::Attribute, span, "nothing prints this grammar's values");
        report.add(problem.help("write `#![ast(print)]` at the top of the grammar"));
    }
    Some(path)
}
