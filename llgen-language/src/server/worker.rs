//! The thread that has the workspace. Somebody waits for each answer, so it checks files only when there is no question.

use super::answers::{Context, Topic};
use super::completion::Keywords;
use super::mirror::Mirror;
use super::publisher::Publisher;
use super::{Question, writing};
use crate::language::Language;
use crate::protocol::background;
use crate::protocol::client::{Answer, Client};
use crate::protocol::documents::Documents;
use crate::protocol::positions::Positions;
use crate::tool::Settings;
use serde_json::Value;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

pub enum Job {
    Update(Language, Documents),
    /// For completion, with what the grammar alone offers.
    Answer(Language, Box<Question>, Option<Keywords>),
}

struct Worker<'a> {
    client: &'a Client,
    settings: &'a Settings,
    mirror: Option<Mirror>,
    publisher: Publisher,
    /// The latest state, and whether the mirror has it. A question may be about an earlier one.
    latest: Option<(Language, Documents)>,
    is_behind: bool,
}

pub fn serve(jobs: &Receiver<Job>, client: &Client, settings: &Settings) {
    let mut worker = Worker {
        client,
        settings,
        mirror: None,
        publisher: Publisher::default(),
        latest: None,
        is_behind: false,
    };
    loop {
        match jobs.recv_timeout(worker.patience()) {
            Ok(Job::Update(language, documents)) => {
                worker.latest = Some((language, documents));
                worker.is_behind = true;
            }
            Ok(Job::Answer(language, question, keywords)) => {
                client.work_on(&question.request.id, || worker.answer(&language, &question, keywords));
            }
            Err(RecvTimeoutError::Timeout) => _ = background::guarded(|| worker.catch_up()),
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

impl Worker<'_> {
    /// How long it can wait for a job before it has other work.
    fn patience(&self) -> Duration {
        match &self.mirror {
            _ if self.is_behind || self.publisher.has_work() => Duration::ZERO,
            Some(mirror) if mirror.workspace.description().has_names() => {
                mirror.next_poll.saturating_duration_since(Instant::now())
            }
            _ => Duration::MAX,
        }
    }

    /// The mirror is taken out while it changes, so that a panic leaves none that is half changed.
    fn follow(&mut self, language: &Language, documents: &Documents, polls: bool) -> &mut Mirror {
        let kept = self.mirror.take().filter(|mirror| mirror.workspace.language.is_same(language));
        let mut mirror = kept.unwrap_or_else(|| {
            self.publisher.start_again();
            Mirror::new(language.clone(), &self.settings.extensions)
        });
        mirror.follow(documents);
        if polls {
            mirror.poll();
        }
        self.publisher.note_changes(&mut mirror);
        self.mirror.insert(mirror)
    }

    /// Does one short step.
    fn catch_up(&mut self) {
        let is_behind = std::mem::take(&mut self.is_behind);
        if let Some(mirror) = self.mirror.as_ref().filter(|_| !is_behind && self.publisher.has_work()) {
            return self.publisher.check_next(mirror, self.client, self.settings);
        }
        match self.latest.clone() {
            Some((language, documents)) => _ = self.follow(&language, &documents, !is_behind),
            None => self.mirror = None,
        }
    }

    fn answer(&mut self, language: &Language, question: &Question, keywords: Option<Keywords>) -> Answer {
        let (client, settings, request) = (self.client, self.settings, &question.request);
        self.is_behind = true;
        // An edit of a file that is not open has to fit what is on the disk now.
        let mirror = self.follow(language, &question.documents, request.method == "textDocument/rename");
        if let Topic::Workspace(method) = question.topic {
            return method(mirror, request);
        }
        let about = question.document.as_ref().and_then(|document| Some((document, mirror.id_of(document)?)));
        let Some((document, id)) = about else { return Ok(Value::Null) };
        let parsed = mirror.parsed(id);
        let positions = Positions::new(&document.text);
        let file = mirror.workspace.file(id);
        let context =
            Context { client, settings, mirror, request, document, file, parsed: &parsed, positions };
        match (question.topic, keywords) {
            (Topic::Document(method), _) => method(&context),
            (_, Some(keywords)) => writing::completion(&context, keywords),
            _ => Err(request.unknown()),
        }
    }
}
