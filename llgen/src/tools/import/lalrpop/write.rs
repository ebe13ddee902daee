//! Prints the translated grammar, with its items in their order.

use super::actions::{OLD_RUNTIME, RUNTIME, with_runtime};
use super::alternatives::{Writer, is_recovery};
use super::ast::{Alternative, Grammar, Item, Kind, Rule, Signature};
use super::code;
use super::terminals::Terminals;
use super::values::{UNIT, Values};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::tools::import::draft::{Comment, Comments, Draft, Lines, Written, note, note_with_text};

/// What llgen's entry points and actions have anyway.
const RESERVED_PARAMETERS: [&str; 5] = ["input", "tokens", "span", "text", "peek"];

const UNLIMITED_NESTING: [&str; 3] = [
    "// As in LALRPOP, the stack is on the heap. Without these two options the parser is faster, and takes 256 levels.",
    "#![backend = \"table\"]",
    "#![max_depth = 1000000]",
];

pub fn draft(
    grammar: &Grammar,
    values: &Values<'_>,
    source: &str,
    report: &mut Report,
) -> Result<Draft, Problem> {
    let mut draft = Draft {
        tool: "LALRPOP",
        expected_warnings: vec![Code::Unreachable, Code::UnusedToken],
        ..Draft::default()
    };
    draft.header.comments(&grammar.header);
    draft.options = UNLIMITED_NESTING.map(str::to_owned).into();
    let mut terminals = Terminals::new(grammar, values);
    let parameters = parameter_names(grammar);
    let mut body = Lines::default();
    for (item, comments) in &grammar.items {
        match item {
            Item::Use(line) => body.item(use_line(line), comments),
            Item::Signature(signature) => {
                write_signature(signature, &parameters, comments, &mut body);
                let has_skip =
                    grammar.match_entries().any(|entry| entry.literal.is_some() && entry.terminal.is_none());
                if !has_skip && values.token_type.is_none() {
                    body.blank_line();
                    body.line(r#"skip r"\s+";"#);
                }
            }
            Item::Extern(block) => terminals.write_extern(block, comments, &mut body),
            Item::Match(blocks) => {
                body.comments(&comments.before);
                body.blank_line();
                terminals.write_match(blocks, report, &mut body);
                body.comments(&comments.after);
            }
            Item::Rule(rule) => {
                draft.origins.insert(rule.name.text.clone(), rule.name.span);
                let writer = Writer {
                    rule,
                    values,
                    terminals: &mut terminals,
                    parameters: &parameters,
                    helpers: Vec::new(),
                };
                write_rule(writer, comments.clone(), source, report, &mut body)?;
            }
        }
    }
    body.comments(&grammar.footer);
    let has_word = |word: &str| code::pieces(&body.0).any(|(_, _, text)| text == word);
    let is_imported = |word: &str| {
        grammar.items.iter().any(|(item, _)| matches!(item, Item::Use(line) if code::mentions(line, word)))
    };
    let has_unqualified =
        |text: &str| body.0.match_indices(text).any(|(at, _)| !body.0[..at].ends_with("::"));
    if has_unqualified("lalrpop::") && !is_imported(RUNTIME) {
        draft.body.line(format_args!("use llgen_runtime::{RUNTIME};"));
    }
    // LALRPOP's own lexer brings this name into scope.
    let uses_token = has_word("Token") && has_unqualified("Token<");
    if uses_token && values.token_type.is_none() && !is_imported("Token") && !values.is_rule("Token") {
        draft.body.line(format_args!("use llgen_runtime::{RUNTIME}::lexer::Token;"));
    }
    draft.body.0 += &body.0;
    Ok(draft)
}

fn use_line(line: &str) -> String {
    let path = line["use".len()..].trim_start().trim_start_matches("::");
    match path.strip_prefix(OLD_RUNTIME) {
        Some(";") => format!("use llgen_runtime::{RUNTIME} as {OLD_RUNTIME};"),
        Some(rest) if !rest.starts_with(unicode_ident::is_xid_continue) => {
            format!("use llgen_runtime::{RUNTIME}{rest}")
        }
        _ => line.to_owned(),
    }
}

/// Each parameter's old and new name. The input is passed anyway, so it is left out unless an action uses it.
fn parameter_names(grammar: &Grammar) -> Vec<(String, String)> {
    let signatures = grammar
        .items
        .iter()
        .filter_map(|(item, _)| if let Item::Signature(own) = item { Some(own) } else { None });
    let actions =
        || grammar.rules().flat_map(|rule| &rule.alternatives).filter_map(|each| each.action.as_ref());
    let mut names = Vec::new();
    for (name, ty) in signatures.flat_map(|signature| &signature.parameters) {
        let is_input = ty.replace(' ', "") == "&'inputstr"
            && actions().all(|action| !code::mentions(&action.code, name));
        if !is_input {
            let is_reserved = RESERVED_PARAMETERS.contains(&name.as_str());
            names.push((name.clone(), if is_reserved { format!("own_{name}") } else { name.clone() }));
        }
    }
    names
}

fn write_signature(signature: &Signature, names: &[(String, String)], comments: &Comments, out: &mut Lines) {
    let renamed = |(name, ty): &(String, String)| {
        let (_, new) = names.iter().find(|(old, _)| old == name)?;
        Some(format!("{new}: {}", with_runtime(ty)))
    };
    let parameters: Vec<String> = signature.parameters.iter().filter_map(renamed).collect();
    let generics: Vec<&str> =
        signature.generics.iter().map(String::as_str).filter(|&name| name != "'input").collect();
    if parameters.is_empty() && generics.is_empty() {
        return out.comments(comments.all());
    }
    let generics = if generics.is_empty() { String::new() } else { format!("<{}>", generics.join(", ")) };
    let bounds = signature.bounds.as_ref().map(|bounds| format!(" where {bounds}")).unwrap_or_default();
    out.item(format_args!("grammar{generics}({}){bounds};", parameters.join(", ")), comments);
}

fn write_rule(
    mut writer: Writer<'_, '_>,
    mut comments: Comments,
    source: &str,
    report: &mut Report,
    out: &mut Lines,
) -> Result<(), Problem> {
    let rule = writer.rule;
    let mut written: Vec<(String, Comments)> = Vec::new();
    let mut recovers = false;
    for alternative in &rule.alternatives {
        let mut own = alternative.comments.clone();
        if !is_recovery(alternative) {
            written.push((writer.alternative(alternative)?, own));
            continue;
        }
        let Some(text) = writer.recovery(alternative).filter(|_| !recovers) else {
            let reason = if recovers {
                "a rule has only one `#[recover]`"
            } else {
                "`#[recover]` sees no other value than the error"
            };
            let text = &source[alternative.span.start as usize..alternative.span.end as usize];
            comments.after.extend(own.before);
            comments.after.push(note_with_text(
                report,
                alternative.span,
                format!("this is left out, since {reason}"),
                text,
            ));
            comments.after.extend(own.after);
            continue;
        };
        own.before.extend(note_wider_recovery(alternative, rule, report));
        written.push((text, own));
        recovers = true;
    }
    if written.is_empty() {
        return Err(Problem::new(
            Code::Unproductive,
            rule.name.span,
            format!("`{}` has no alternative", rule.name.text),
        ));
    }
    let mut head = format!("{}{}", if rule.is_pub { "pub " } else { "" }, rule.name.text);
    if !rule.parameters.is_empty() {
        head += &format!("<{}>", rule.parameters.join(", "));
    }
    let ty = writer.values.type_of_rule(rule);
    if ty != UNIT {
        head += &format!(": {}", with_runtime(ty));
    }
    let written: Vec<Written<'_>> =
        written.iter().map(|(text, comments)| Written { text: text.clone(), comments }).collect();
    out.rule(&head, &written, &comments, rule.is_multiline);
    writer.helpers.iter().for_each(|helper| out.line(helper));
    Ok(())
}

fn note_wider_recovery(alternative: &Alternative, rule: &Rule, report: &mut Report) -> Option<Comment> {
    let has_context = alternative
        .symbols
        .iter()
        .any(|symbol| !matches!(symbol.kind, Kind::Start | Kind::End | Kind::Error));
    let message =
        format!("this now recovers from any mistake in `{}`, without the tokens around `!`", rule.name.text);
    has_context.then(|| note(report, alternative.span, message))
}
