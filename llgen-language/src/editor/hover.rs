//! What is shown for a name: the head of its definition, and the comment above that.

use super::Markup;
use crate::language::Parsed;
use crate::names::{Site, Target};
use crate::workspace::Workspace;
use llgen_runtime::Span;

const LONGEST_HEAD: usize = 200;
const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// `parsed` is the file of `site`.
pub fn hover(
    workspace: &Workspace,
    site: Site<'_>,
    parsed: &Parsed,
    language: &str,
    markup: Markup,
) -> Option<String> {
    let definition = match workspace.resolve(site) {
        Target::Definition(definition) => definition,
        Target::BuiltIn(namespace) => {
            let noun = markup.text(&workspace.description().namespace(namespace).noun);
            return Some(format!("built-in {noun} {}", markup.code(site.text())));
        }
        _ => return None,
    };
    let other =
        (definition.file.id != site.file.id).then(|| workspace.language.read(definition.file.text.clone()));
    let parsed = other.as_ref().unwrap_or(parsed);
    let head = head(parsed, definition);
    let shown: String = parsed.text_at(head).trim_end().chars().take(LONGEST_HEAD).collect();
    let comment = comment_before(parsed, head.start);
    let parts = [markup.block(language, &shown), markup.text(&comment)];
    Some(parts.join("\n\n").trim_end().to_owned())
}

/// From the start of the definition to the end of the name's line. Words before it on its line, such as `pub`, belong to it.
fn head(parsed: &Parsed, definition: Site<'_>) -> Span {
    let name = definition.name();
    let mut extent = name.extent;
    let rest = &parsed.text[name.span.end..];
    let line_end = name.span.end + rest.find(LINE_ENDS).unwrap_or(rest.len());
    let line_start = parsed.text[..extent.start].rfind(LINE_ENDS).map_or(0, |end| end + 1);
    let before = &parsed.text[line_start..extent.start];
    let earlier_name = definition.id.checked_sub(1).map(|id| definition.file.index.names[id].span);
    if before.chars().all(|c| c.is_alphabetic() || c.is_whitespace())
        && earlier_name.is_none_or(|earlier| earlier.end <= line_start)
    {
        extent.start -= before.trim_start().len();
    }
    // A rule for the name alone says nothing about it.
    let end = if name.extent == name.span { line_end } else { extent.end.min(line_end) };
    Span { start: extent.start, end }
}

/// The comments that stand directly above `offset` on lines of their own, without their signs.
fn comment_before(parsed: &Parsed, offset: usize) -> String {
    let mut start = offset;
    while let Some(skip) =
        start.checked_sub(1).and_then(|last| parsed.leaf_at(last)).filter(|&leaf| parsed.is_skip(leaf))
    {
        start = skip.span().start;
    }
    let skipped = parsed.text[start..offset].replace("\r\n", "\n").replace('\r', "\n");
    let mut lines: Vec<&str> = skipped.split('\n').map(str::trim).collect();
    lines.pop_if(|own| own.is_empty());
    // A comment after code is about that code.
    let follows_code = start > 0 && !parsed.text[..start].ends_with(LINE_ENDS) && skipped.contains('\n');
    let mut lines = &lines[usize::from(follows_code).min(lines.len())..];
    let is_in_one_comment = |blank: usize| {
        lines[..blank]
            .iter()
            .rev()
            .find(|line| line.starts_with("/*") || line.ends_with("*/"))
            .is_some_and(|line| !line.ends_with("*/"))
    };
    if let Some(blank) =
        (0..lines.len()).rfind(|&at| lines[at].is_empty()).filter(|&blank| !is_in_one_comment(blank))
    {
        lines = &lines[blank + 1..];
    }
    lines.iter().map(|line| without_signs(line)).collect::<Vec<_>>().join("\n").trim().to_owned()
}

fn without_signs(line: &str) -> &str {
    let closed = ["*/", "*)", "-}", "]]", "-->"]
        .into_iter()
        .find_map(|closer| line.strip_suffix(closer))
        .unwrap_or(line);
    let opened = ["(*", "{-", "--[[", "<!--"]
        .into_iter()
        .find_map(|opener| closed.strip_prefix(opener))
        .unwrap_or(closed);
    opened.trim_start_matches(['/', '*', '#', '-', ';', '%', '!']).trim()
}
