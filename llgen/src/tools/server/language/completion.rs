//! A thread for completion alone, so that it never waits for a whole document to be parsed.

use super::answers;
use crate::tools::interpret::{Completer, Draft};
use crate::tools::server::background;
use crate::tools::server::client::{Client, Request};
use crate::tools::server::documents::Document;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

/// A change is often followed at once by a request, so parsing ahead waits this long after each job.
const PAUSE: Duration = Duration::from_millis(5);

pub enum Job {
    Changed(Arc<Document>),
    Closed(String),
    Answer(Request, Arc<Document>),
}

/// Between jobs it parses ahead in short steps, so that there is a checkpoint near wherever the cursor goes next.
pub fn serve(completer: Completer, jobs: &Receiver<Job>, client: &Client) {
    let mut drafts: BTreeMap<String, Draft> = BTreeMap::new();
    let mut pause = PAUSE;
    loop {
        let unfinished = drafts.iter_mut().find(|(_, draft)| !draft.has_all_checkpoints());
        let job = match (jobs.recv_timeout(std::mem::take(&mut pause)), unfinished) {
            (Err(RecvTimeoutError::Timeout), Some((uri, draft))) => {
                match background::guarded(|| draft.advance()) {
                    Some(()) => continue,
                    // It has panicked, and would again.
                    None => Some(Job::Closed(uri.clone())),
                }
            }
            (job, _) => job.or_else(|_| jobs.recv()).ok(),
        };
        pause = PAUSE;
        match job {
            Some(Job::Changed(document)) => {
                let fresh = || completer.draft(document.text.clone());
                drafts.entry(document.uri.clone()).or_insert_with(fresh).change(&document.text);
            }
            Some(Job::Closed(uri)) => _ = drafts.remove(&uri),
            Some(Job::Answer(request, document)) => client.work_on(&request.id, || {
                // The document may have been closed since, and then nothing is kept.
                let draft = match drafts.get_mut(&document.uri) {
                    Some(draft) => draft,
                    None => &mut completer.draft(document.text.clone()),
                };
                draft.change(&document.text);
                answers::completion(draft, &request, &document)
            }),
            None => return,
        }
    }
}
