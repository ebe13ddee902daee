//! The answers that lead to edits: completion, quick fixes, formatting and renaming.

use super::answers::Context;
use super::completion::{Keywords, item};
use super::navigation::{has_letters, locations};
use super::publisher;
use crate::description::Namespace;
use crate::editor::name_offers;
use crate::names::Site;
use crate::protocol::client::{Answer, Refusal, answer};
use crate::tool::Fix;
use gen_lsp_types::{CodeActionParams, CompletionItemKind, Location, LspErrorCodes, RenameParams, TextEdit};
use llgen_runtime::Span;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// With more names than this, only those that fit what has been typed are sent, and the editor asks again.
const MOST_OFFERS: usize = 500;

pub fn completion(context: &Context<'_>, Keywords { mut items, place, word }: Keywords) -> Answer {
    let Context { mirror, file, request, document, positions, .. } = context;
    let offset = context.offset()?;
    let description = mirror.workspace.description();
    let mut names = place.as_ref().map_or(Vec::new(), |place| name_offers(&mirror.workspace, file, place));
    let place = place.unwrap_or(word);
    let is_incomplete = names.len() > MOST_OFFERS;
    if is_incomplete {
        let typed = file.text.get(place.start..offset).unwrap_or_default().to_lowercase();
        names.retain(|(name, _)| has_letters(name, &typed));
        names.sort_by_cached_key(|(name, _)| !name.to_lowercase().starts_with(&typed));
        names.truncate(MOST_OFFERS);
    }
    let offer =
        |text: String, kind: CompletionItemKind| item(text, kind, positions.range(&place), request, document);
    for (name, namespace) in names {
        let namespace = description.namespace(namespace);
        items.push(offer(name, kind(namespace)));
        items.last_mut().into_iter().for_each(|item| item.detail = Some(namespace.noun.clone()));
    }
    for complete in &context.settings.completions {
        let own = context.run("a completion", |document| complete(document, offset));
        items.extend(own.into_iter().map(|text| offer(text, CompletionItemKind::Text)));
    }
    if is_incomplete { Ok(json!({ "isIncomplete": true, "items": items })) } else { answer(items) }
}

fn kind(namespace: &Namespace) -> CompletionItemKind {
    match namespace.symbol.as_ref().or(namespace.class.as_ref()).map_or("", String::as_str) {
        "type" | "class" | "struct" => CompletionItemKind::Class,
        "interface" => CompletionItemKind::Interface,
        "enum" => CompletionItemKind::Enum,
        "function" | "method" | "macro" => CompletionItemKind::Function,
        "namespace" | "module" | "package" => CompletionItemKind::Module,
        "field" | "property" | "key" => CompletionItemKind::Field,
        _ => CompletionItemKind::Variable,
    }
}

pub fn code_actions(context: &Context<'_>) -> Answer {
    let Context { mirror, file, request, settings, .. } = context;
    let asked = Span::from(context.positions.offsets(request.params::<CodeActionParams>()?.range));
    let only = request.params["context"]["only"].as_array();
    let is_wanted = only.is_none_or(|only| only.iter().any(|kind| kind == "quickfix"));
    if !is_wanted
        || !request.capabilities.has_code_action_literals()
        || context.document.check_editable().is_err()
    {
        return Ok(json!([]));
    }
    let mut actions = Vec::new();
    for finding in mirror.workspace.findings(file) {
        let span = finding.error.span();
        if let Some(likely) = finding.likely.filter(|_| span.start <= asked.end && asked.start <= span.end) {
            let mut action = action(context, &Fix::new(format!("Change to `{likely}`"), span, likely));
            action["diagnostics"] = json!(publisher::diagnostics(&[finding], file, mirror, &settings.name));
            actions.push(action);
        }
    }
    for fixes in &settings.fixes {
        let checked = |document| {
            Vec::from_iter(
                fixes(document, asked).into_iter().inspect(|fix: &Fix| fix.assert_fits(&file.text)),
            )
        };
        actions.extend(context.run("a quick fix", checked).iter().map(|fix| action(context, fix)));
    }
    Ok(actions.into())
}

fn action(context: &Context<'_>, fix: &Fix) -> Value {
    let edit = |(span, text): &(Span, String)| TextEdit {
        range: context.positions.range(&span.range()),
        new_text: text.clone(),
    };
    let changes = BTreeMap::from([(context.document.uri.clone(), fix.edits.iter().map(edit).collect())]);
    json!({ "title": fix.title, "kind": "quickfix", "edit": context.mirror.documents.edit(&changes, &context.request.capabilities) })
}

/// A syntax error is shown already, and many editors format on every save, so that gets no message.
pub fn formatting(context: &Context<'_>) -> Answer {
    let Context { parsed, document, positions, .. } = context;
    let formatted = parsed.format();
    document.check_editable()?;
    let new_text = match formatted {
        Err(_) if !parsed.errors.is_empty() => return Ok(Value::Null),
        formatted => formatted.map_err(|error| refused(error.to_string()))?,
    };
    let edit = TextEdit { range: positions.range(&(0..document.text.len())), new_text };
    answer(Vec::from_iter((edit.new_text != *document.text).then_some(edit)))
}

fn site_to_rename<'a>(context: &Context<'a>) -> Result<Site<'a>, Refusal> {
    context.site()?.ok_or_else(|| refused("there is no name here".to_owned()))
}

pub fn prepare_rename(context: &Context<'_>) -> Answer {
    let site = site_to_rename(context)?;
    context.mirror.workspace.renamable(site).map_err(refused)?;
    answer(context.positions.range(&site.name().span.range()))
}

pub fn rename(context: &Context<'_>) -> Answer {
    let Context { mirror, request, .. } = context;
    let new_text = request.params::<RenameParams>()?.new_name;
    context.document.check_editable()?;
    let site = site_to_rename(context)?;
    let sites = mirror.workspace.rename(site, &new_text).map_err(refused)?;
    // Any file that could see the name may have a use of it that the server has not been told of.
    for file in mirror.workspace.viewers(site) {
        mirror.documents.check_editable(&file.path, &file.identity)?;
        if let Some(reason) = file.failure.as_ref().filter(|_| file.path.exists()) {
            return Err(refused(format!("cannot read `{}`: {reason}", file.path.display())));
        }
    }
    let mut changes: BTreeMap<String, Vec<TextEdit>> = BTreeMap::new();
    for Location { uri, range } in locations(mirror, &sites) {
        changes.entry(uri.to_string()).or_default().push(TextEdit { range, new_text: new_text.clone() });
    }
    Ok(mirror.documents.edit(&changes, &request.capabilities))
}

fn refused(reason: String) -> Refusal {
    Refusal::new(LspErrorCodes::RequestFailed, reason)
}
