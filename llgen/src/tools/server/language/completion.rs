//! A thread for completion alone, so that it never waits for a whole document to be parsed.

use super::answers;
use crate::tools::interpret::{Completer, Draft};
use crate::tools::server::background;
use crate::tools::server::client::{Client, Request};
use crate::tools::server::documents::Document;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError};

pub enum Job {
    Changed(Arc<Document>),
    Closed(String),
    Answer(Request, Arc<Document>),
}

/// Between jobs it parses ahead in short steps, so that there is a checkpoint near wherever the cursor goes next.
pub fn serve(completer: Completer, jobs: &Receiver<Job>, client: &Client) {
    let mut drafts: BTreeMap<String, Draft> = BTreeMap::new();
    loop {
        let unfinished = drafts.iter_mut().find(|(_, draft)| !draft.has_all_checkpoints());
        let job = match (jobs.try_recv(), unfinished) {
            (Err(TryRecvError::Empty), Some((uri, draft))) => match background::guarded(|| draft.advance()) {
                Some(()) => continue,
                None => Some(Job::Closed(uri.clone())),
            },
            (job, _) => job.or_else(|_| jobs.recv()).ok(),
        };
        match job {
            Some(Job::Changed(document)) => _ = draft_of(&document, &mut drafts, completer),
            Some(Job::Closed(uri)) => _ = drafts.remove(&uri),
            Some(Job::Answer(request, document)) => client.work_on(&request.id, || {
                answers::completion(draft_of(&document, &mut drafts, completer), &request, &document.text)
            }),
            None => return,
        }
    }
}

fn draft_of<'a>(
    document: &Document,
    drafts: &'a mut BTreeMap<String, Draft>,
    completer: Completer,
) -> &'a mut Draft {
    let draft = drafts.entry(document.uri.clone()).or_insert_with(|| completer.draft(document.text.clone()));
    draft.change(&document.text);
    draft
}
