//! Which function answers which request, and the answers that need only the document's tree.

use super::mirror::Mirror;
use super::{navigation, writing};
use crate::language::Parsed;
use crate::names::Site;
use crate::protocol::client::{Answer, Client, Refusal, Request, answer};
use crate::protocol::documents::Document;
use crate::protocol::outline;
use crate::protocol::positions::Positions;
use crate::tool::Settings;
use crate::workspace::File;
use gen_lsp_types::{
    FoldingRange, FoldingRangeKind, MessageType, Position, SelectionRange, SelectionRangeParams,
    TextDocumentPositionParams,
};
use llgen_runtime::__private::tools::TOKEN_TYPES;
use serde_json::json;

/// Each selection holds the next, and clients refuse JSON that is nested much deeper.
const MOST_SELECTIONS: usize = 100;

#[derive(Clone, Copy)]
pub enum Topic {
    Completion,
    Document(fn(&Context<'_>) -> Answer),
    Workspace(fn(&Mirror, &Request) -> Answer),
}

/// A request about one document.
pub struct Context<'a> {
    pub client: &'a Client,
    pub settings: &'a Settings,
    pub mirror: &'a Mirror,
    pub request: &'a Request,
    pub document: &'a Document,
    pub file: &'a File,
    pub parsed: &'a Parsed,
    pub positions: Positions<'a>,
}

pub fn topic(request: &Request) -> Result<Topic, Refusal> {
    Ok(Topic::Document(match request.method.as_str() {
        "textDocument/completion" => return Ok(Topic::Completion),
        "workspace/symbol" => return Ok(Topic::Workspace(navigation::workspace_symbols)),
        "textDocument/codeAction" => writing::code_actions,
        "textDocument/definition" => navigation::definition,
        "textDocument/documentHighlight" => navigation::highlights,
        "textDocument/documentSymbol" => symbols,
        "textDocument/foldingRange" => folds,
        "textDocument/formatting" => writing::formatting,
        "textDocument/hover" => navigation::hover,
        "textDocument/prepareRename" => writing::prepare_rename,
        "textDocument/references" => navigation::references,
        "textDocument/rename" => writing::rename,
        "textDocument/selectionRange" => selections,
        "textDocument/semanticTokens/full" => semantic_tokens,
        _ => return Err(request.unknown()),
    }))
}

impl<'a> Context<'a> {
    pub fn offset(&self) -> Result<usize, Refusal> {
        Ok(self.positions.offset(self.request.params::<TextDocumentPositionParams>()?.position))
    }

    /// The name at the request's position.
    pub fn site(&self) -> Result<Option<Site<'a>>, Refusal> {
        let offset = self.offset()?;
        Ok(self.file.site_at(offset..offset))
    }

    /// Runs one of the user's functions. If that panics, the user is told, and the rest of the answer stands.
    pub fn run<T: Default>(&self, what: &str, function: impl FnOnce(crate::Document<'a>) -> T) -> T {
        let document = crate::Document::new(&self.mirror.workspace, self.file.id);
        crate::language::guarded(|| function(document)).unwrap_or_else(|message| {
            self.client
                .show(MessageType::Error, &format!("{what} of `{}` panicked: {message}", self.settings.name));
            T::default()
        })
    }
}

fn symbols(Context { parsed, request, positions, .. }: &Context<'_>) -> Answer {
    Ok(outline::answer(&parsed.outline(), request, positions))
}

fn folds(Context { parsed, request, positions, .. }: &Context<'_>) -> Answer {
    let folds = parsed.folds().into_iter().map(|fold| FoldingRange {
        start_line: positions.position(fold.span.start).line,
        end_line: positions.position(fold.span.end).line,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    });
    answer(folds.take(request.capabilities.most_folds()).collect::<Vec<_>>())
}

fn selections(Context { parsed, request, positions, .. }: &Context<'_>) -> Answer {
    let asked = request.params::<SelectionRangeParams>()?.positions;
    let around = |position: Position| {
        let offset = positions.offset(position);
        let ranges = parsed.enclosing(offset).into_iter().take(MOST_SELECTIONS).rev();
        let innermost = ranges.fold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: positions.range(&range), parent: parent.map(Box::new) })
        });
        innermost.unwrap_or(SelectionRange { range: positions.range(&(offset..offset)), parent: None })
    };
    answer(asked.into_iter().map(around).collect::<Vec<_>>())
}

/// Five numbers for each token, with its position relative to the one before. Not every client takes a token of several
/// lines, so those are split.
fn semantic_tokens(Context { mirror, file, parsed, positions, .. }: &Context<'_>) -> Answer {
    let mut data = Vec::<u32>::new();
    let mut previous = Position::default();
    for (range, class) in mirror.workspace.highlights(file, parsed) {
        let Some(kind) = TOKEN_TYPES.iter().position(|&each| each == class) else { continue };
        let mut offset = range.start;
        for line in positions.text[range].split(['\r', '\n']) {
            if !line.is_empty() {
                let start = positions.position(offset);
                let column =
                    start.character - if start.line == previous.line { previous.character } else { 0 };
                data.extend([
                    start.line - previous.line,
                    column,
                    line.encode_utf16().count() as u32,
                    kind as u32,
                    0,
                ]);
                previous = start;
            }
            offset += line.len() + 1;
        }
    }
    Ok(json!({ "data": data }))
}
