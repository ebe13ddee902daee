//! The diagnostics of a document in the user's language, and the answer to each request about it.

use crate::tools::editor::language::{Document as Parsed, Language, TOKEN_TYPES};
use crate::tools::interpret::Draft;
use crate::tools::server::client::{Answer, Refusal, Request, answer};
use crate::tools::server::documents::Document;
use crate::tools::server::outline;
use crate::tools::server::positions::Positions;
use gen_lsp_types::{
    CompletionItem, CompletionItemKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    FoldingRange, FoldingRangeKind, Location, Message, Position, SelectionRange, SelectionRangeParams,
    TextDocumentPositionParams, TextEdit,
};
use serde_json::json;
use std::ops::Range;
use std::sync::Arc;

/// Each selection holds the next, and clients refuse JSON that is nested much deeper.
const MOST_SELECTIONS: usize = 100;

/// Answers from the document's tree.
pub type Method = fn(&Parsed<'_>, &Request, &Positions<'_>) -> Answer;

pub struct Question {
    pub request: Request,
    pub topic: Topic,
    pub document: Arc<Document>,
}

#[derive(Clone, Copy)]
pub enum Topic {
    Completion,
    Tree(Method),
}

pub fn topic(request: &Request) -> Result<Topic, Refusal> {
    Ok(match request.method.as_str() {
        "textDocument/completion" => Topic::Completion,
        "textDocument/documentSymbol" => Topic::Tree(symbols),
        "textDocument/foldingRange" => Topic::Tree(folds),
        "textDocument/selectionRange" => Topic::Tree(selections),
        "textDocument/semanticTokens/full" => Topic::Tree(semantic_tokens),
        _ => return Err(request.unknown()),
    })
}

pub fn diagnostics(language: &Language, document: &Document) -> Vec<Diagnostic> {
    let positions = Positions::new(&document.text);
    let diagnostic = |error: &llgen_runtime::Error| {
        let related = error.labels().map(|(span, label)| DiagnosticRelatedInformation {
            location: Location { uri: document.uri.as_str().into(), range: positions.range(&span.range()) },
            message: label.to_owned(),
        });
        let help = error.help().map_or(String::new(), |help| format!("\nhelp: {help}"));
        Diagnostic {
            range: positions.range(&error.span().range()),
            severity: Some(DiagnosticSeverity::Error),
            source: Some("llgen".to_owned()),
            message: Message::String(format!("{}{help}", error.message())),
            related_information: Some(related.collect()),
            ..Diagnostic::default()
        }
    };
    language.errors(&document.text).iter().map(diagnostic).collect()
}

pub fn completion(draft: &mut Draft, request: &Request, document: &Document) -> Answer {
    let positions = Positions::new(&document.text);
    let offset = positions.offset(request.params::<TextDocumentPositionParams>()?.position);
    let item = |(replaced, text): (Range<usize>, String)| {
        let edit = TextEdit { range: positions.range(&replaced), new_text: text.clone() };
        let is_word = text.contains(char::is_alphabetic);
        let kind = if is_word { CompletionItemKind::Keyword } else { CompletionItemKind::Operator };
        CompletionItem {
            label: text.clone(),
            kind: Some(kind).filter(|kind| request.capabilities.has_completion_kind(kind)),
            text_edit: document.is_exact().then(|| edit.into()),
            ..CompletionItem::default()
        }
    };
    answer(draft.offers(offset).into_iter().map(item).collect::<Vec<_>>())
}

fn symbols(parsed: &Parsed<'_>, request: &Request, positions: &Positions<'_>) -> Answer {
    Ok(outline::answer(&parsed.outline(), request, positions))
}

fn folds(parsed: &Parsed<'_>, request: &Request, positions: &Positions<'_>) -> Answer {
    let folds = parsed.folds().into_iter().map(|fold| FoldingRange {
        start_line: positions.position(fold.span.start).line,
        end_line: positions.position(fold.span.end).line,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    });
    answer(folds.take(request.capabilities.most_folds()).collect::<Vec<_>>())
}

fn selections(parsed: &Parsed<'_>, request: &Request, positions: &Positions<'_>) -> Answer {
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
fn semantic_tokens(parsed: &Parsed<'_>, _: &Request, positions: &Positions<'_>) -> Answer {
    let mut data = Vec::<u32>::new();
    let mut previous = Position::default();
    for (range, class) in parsed.highlights() {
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
