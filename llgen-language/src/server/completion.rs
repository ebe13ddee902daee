//! A thread for completing keywords, so that it never waits for a whole document to be parsed.

use super::{Question, worker};
use crate::editor::Draft;
use crate::language::Language;
use crate::protocol::background;
use crate::protocol::client::{Client, Refusal, Request, answer};
use crate::protocol::documents::{Document, Documents};
use crate::protocol::positions::Positions;
use gen_lsp_types::{CompletionItem, CompletionItemKind, ErrorCodes, TextDocumentPositionParams, TextEdit};
use llgen_runtime::__private::tools::is_word;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

/// A change is often followed at once by a request, so parsing ahead waits this long after each job.
const PAUSE: Duration = Duration::from_millis(5);

pub enum Job {
    Update(Language, Documents),
    Answer(Language, Box<Question>),
}

/// What the grammar alone offers.
pub struct Keywords {
    pub items: Vec<CompletionItem>,
    /// What a name would replace, if one can stand there.
    pub place: Option<Range<usize>>,
    /// The part of a word that is before the cursor.
    pub word: Range<usize>,
}

/// Between jobs it parses ahead in short steps, so that there is a checkpoint near wherever the cursor goes next. Where
/// names or the user's own offers may fit, the `worker` adds them.
pub fn serve(jobs: &Receiver<Job>, client: &Client, worker: &Sender<worker::Job>, has_own_offers: bool) {
    let mut drafts: BTreeMap<String, Draft> = BTreeMap::new();
    let mut pause = PAUSE;
    loop {
        let unfinished = drafts.iter_mut().find(|(_, draft)| !draft.has_all_checkpoints());
        let job = match (jobs.recv_timeout(std::mem::take(&mut pause)), unfinished) {
            (Err(RecvTimeoutError::Timeout), Some((uri, draft))) => {
                // If it has panicked, it would again.
                if background::guarded(|| draft.advance()).is_none() {
                    let uri = uri.clone();
                    drafts.remove(&uri);
                }
                continue;
            }
            (job, _) => job.or_else(|_| jobs.recv()),
        };
        pause = PAUSE;
        match job {
            Ok(Job::Update(language, documents)) => {
                let mut draft = |document: &Document| {
                    Draft::after(drafts.remove(&document.uri), &language, &document.text)
                };
                drafts = documents
                    .iter()
                    .filter_map(|each| Some((each.uri.clone(), background::guarded(|| draft(each))?)))
                    .collect();
            }
            Ok(Job::Answer(language, question)) => {
                let found = background::guarded(|| keywords(&mut drafts, &language, &question));
                match found.unwrap_or_else(|| {
                    Err(Refusal::new(ErrorCodes::InternalError, "completion panicked; see the server's log"))
                }) {
                    Ok(keywords) if keywords.place.is_some() || has_own_offers => {
                        let _ = worker.send(worker::Job::Answer(language, question, Some(keywords)));
                    }
                    found => {
                        client.reply(&question.request.id, found.and_then(|keywords| answer(keywords.items)))
                    }
                }
            }
            Err(_) => return,
        }
    }
}

fn keywords(
    drafts: &mut BTreeMap<String, Draft>,
    language: &Language,
    question: &Question,
) -> Result<Keywords, Refusal> {
    let request = &question.request;
    let document = question.document.as_ref().ok_or_else(|| request.unknown())?;
    let positions = Positions::new(&document.text);
    let offset = positions.offset(request.params::<TextDocumentPositionParams>()?.position);
    let earlier = drafts.remove(&document.uri);
    // The document may have been closed since, and then nothing is kept.
    let is_open = earlier.is_some();
    let mut draft = Draft::after(earlier, language, &document.text);
    let keyword = |(replaced, text): (Range<usize>, String)| {
        let has_letter = text.contains(char::is_alphabetic);
        let kind = if has_letter { CompletionItemKind::Keyword } else { CompletionItemKind::Operator };
        item(text, kind, positions.range(&replaced), request, document)
    };
    // A dot asks for members, not for whatever else could follow it.
    let is_after_trigger = request.params["context"]["triggerCharacter"].is_string();
    let items =
        if is_after_trigger { Vec::new() } else { draft.offers(offset).into_iter().map(keyword).collect() };
    let place = draft.place_for_name(offset);
    drafts.extend(is_open.then(|| (document.uri.clone(), draft)));
    let start = document.text[..offset].trim_end_matches(is_word).len();
    Ok(Keywords { items, place, word: start..offset })
}

pub fn item(
    text: String,
    kind: CompletionItemKind,
    range: gen_lsp_types::Range,
    request: &Request,
    document: &Document,
) -> CompletionItem {
    CompletionItem {
        kind: Some(kind).filter(|kind| request.capabilities.has_completion_kind(kind)),
        text_edit: document.is_exact().then(|| TextEdit { range, new_text: text.clone() }.into()),
        label: text,
        ..CompletionItem::default()
    }
}
