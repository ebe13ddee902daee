//! A thread for completion alone, so that it never waits for a whole document to be parsed.

use super::answers;
use super::worker::Sample;
use crate::tools::interpret::Draft;
use crate::tools::server::background;
use crate::tools::server::client::{Client, Request};
use std::collections::BTreeMap;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

/// A change is often followed at once by a request, so parsing ahead waits this long after each job.
const PAUSE: Duration = Duration::from_millis(5);

pub enum Job {
    Changed(Sample),
    Closed(String),
    Answer(Request, Sample),
}

/// Between jobs it parses ahead in short steps, so that there is a checkpoint near wherever the cursor goes next.
pub fn serve(jobs: &Receiver<Job>, client: &Client) {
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
            Some(Job::Changed(Sample { language, document })) => {
                let draft = language.draft(drafts.remove(&document.uri), &document.text);
                drafts.insert(document.uri.clone(), draft);
            }
            Some(Job::Closed(uri)) => _ = drafts.remove(&uri),
            Some(Job::Answer(request, Sample { language, document })) => client.work_on(&request.id, || {
                let earlier = drafts.remove(&document.uri);
                // The document may have been closed since, and then nothing is kept.
                let is_open = earlier.is_some();
                let mut draft = language.draft(earlier, &document.text);
                let answer = answers::completion(&mut draft, &request, &document);
                drafts.extend(is_open.then(|| (document.uri.clone(), draft)));
                answer
            }),
            None => return,
        }
    }
}
