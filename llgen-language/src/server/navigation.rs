//! The answers about names that change nothing.

use super::answers::Context;
use super::mirror::Mirror;
use crate::editor;
use crate::names::Site;
use crate::protocol::client::{Answer, Request, answer};
use crate::protocol::outline;
use crate::protocol::positions::Positions;
use crate::workspace::File;
use gen_lsp_types::{Location, Range, ReferenceParams};
use llgen_runtime::__private::tools::SYMBOL_KINDS;
use serde_json::{Value, json};

/// The editor asks again as the query grows.
const MOST_SYMBOLS: usize = 200;
/// The protocol's kinds of highlight.
const READ: u8 = 2;
const WRITE: u8 = 3;

/// Those of one file have to be next to one another.
pub fn locations(mirror: &Mirror, sites: &[Site<'_>]) -> Vec<Location> {
    let mut locations = Vec::new();
    for sites in sites.chunk_by(|a, b| a.file.id == b.file.id) {
        let file = sites[0].file;
        let end = sites.iter().map(|site| site.name().span.end).max().unwrap_or(0);
        let positions = Positions::new(&file.text[..end]);
        let uri = mirror.uri(file);
        let location = |site: &Site<'_>| Location {
            uri: uri.as_str().into(),
            range: positions.range(&site.name().span.range()),
        };
        locations.extend(sites.iter().map(location));
    }
    locations
}

pub fn definition(context: &Context<'_>) -> Answer {
    let Context { mirror, file, .. } = context;
    let offset = context.offset()?;
    let import = file.index.imports.iter().position(|span| span.range().contains(&offset));
    if let Some(imported) =
        import.map(|at| mirror.workspace.file(file.imports[at])).filter(|file| file.failure.is_none())
    {
        return answer([Location { uri: mirror.uri(imported).into(), range: Range::default() }]);
    }
    let definition = context.site()?.and_then(|site| mirror.workspace.resolve(site).definition());
    let mut all = definition.map_or(Vec::new(), |site| mirror.workspace.all_definitions(site));
    all.sort_by_key(|site| site.address());
    answer(locations(mirror, &all))
}

pub fn references(context: &Context<'_>) -> Answer {
    let workspace = &context.mirror.workspace;
    let with_definitions = context.request.params::<ReferenceParams>()?.context.include_declaration;
    let mut sites =
        context.site()?.map_or(Vec::new(), |site| workspace.occurrences(site, &workspace.viewers(site)));
    sites.retain(|site| with_definitions || site.name().defined().is_none());
    answer(locations(context.mirror, &sites))
}

pub fn highlights(context: &Context<'_>) -> Answer {
    let sites = context
        .site()?
        .map_or(Vec::new(), |site| context.mirror.workspace.occurrences(site, &[context.file]));
    let highlight = |site: Site<'_>| {
        let kind = if site.name().defined().is_some() { WRITE } else { READ };
        json!({ "range": context.positions.range(&site.name().span.range()), "kind": kind })
    };
    Ok(sites.into_iter().map(highlight).collect())
}

pub fn hover(context: &Context<'_>) -> Answer {
    let Context { mirror, settings, parsed, .. } = context;
    let (markup, kind) = context.request.capabilities.markup();
    let offset = context.offset()?;
    let site = context.site()?;
    let mut parts = Vec::from_iter(
        site.and_then(|site| editor::hover(&mirror.workspace, site, parsed, &settings.name, markup)),
    );
    parts.extend(
        settings.hovers.iter().filter_map(|hover| context.run("a hover", |document| hover(document, offset))),
    );
    if parts.is_empty() {
        return Ok(Value::Null);
    }
    let mut hover = json!({ "contents": { "kind": kind, "value": parts.join("\n\n") } });
    if let Some(site) = site {
        hover["range"] = json!(context.positions.range(&site.name().span.range()));
    }
    Ok(hover)
}

/// The definitions that are not local, and have the letters of the query in their order. The closest come first.
pub fn workspace_symbols(mirror: &Mirror, request: &Request) -> Answer {
    let query = request.params["query"].as_str().unwrap_or_default().to_lowercase();
    let is_outer = |site: &Site<'_>| site.scope().parent.is_none() || site.scope().owner.is_some();
    let definitions =
        mirror.workspace.files().flat_map(File::sites).filter(|site| site.name().defined().is_some());
    let mut sites: Vec<Site<'_>> =
        definitions.filter(|site| is_outer(site) && has_letters(site.text(), &query)).collect();
    if sites.len() > MOST_SYMBOLS {
        sites.select_nth_unstable_by_key(MOST_SYMBOLS, |site| (site.text().len(), site.address()));
        sites.truncate(MOST_SYMBOLS);
    }
    sites.sort_by_key(|site| site.address());
    let description = mirror.workspace.description();
    let symbol = |(site, location): (&Site<'_>, Location)| {
        let namespace = description.namespace(site.name().defined().unwrap_or_default());
        let asked = description.mark(site.name().mark).symbol.as_ref().or(namespace.symbol.as_ref());
        let named_alike = SYMBOL_KINDS
            .into_iter()
            .find(|&kind| kind == namespace.name || (kind, &*namespace.name) == ("class", "type"));
        let kind = asked.map(String::as_str).or(named_alike).unwrap_or("variable");
        let kind = outline::kind(kind, |kind| request.capabilities.has_workspace_symbol_kind(kind));
        let mut symbol = json!({ "name": site.text(), "kind": kind, "location": location });
        if let Some(id) = site.scope().owner {
            symbol["containerName"] = Site { id, ..*site }.text().into();
        }
        symbol
    };
    Ok(sites.iter().zip(locations(mirror, &sites)).map(symbol).collect())
}

/// `query` is in lower case.
pub fn has_letters(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().all(|wanted| letters.any(|letter| letter == wanted))
}
