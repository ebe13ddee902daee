//! The threads that parse documents: one for completion, and one for all else.

use super::answers::{self, Method, Question, Topic};
use super::completion;
use super::supervisor::Event;
use crate::tools::editor::language::Language;
use crate::tools::server::background;
use crate::tools::server::client::{Client, Request};
use crate::tools::server::documents::Document;
use crate::tools::server::positions::Positions;
use std::cell::OnceCell;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

pub struct Worker {
    jobs: Sender<Job>,
    completions: Sender<completion::Job>,
}

/// A document, and the version of the grammar to read it by.
#[derive(Clone)]
pub struct Sample {
    pub language: Arc<Language>,
    pub document: Arc<Document>,
}

impl Sample {
    fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.language, &other.language) && Arc::ptr_eq(&self.document, &other.document)
    }
}

enum Job {
    Check(Sample),
    Answer(Request, Method, Sample),
}

impl Worker {
    pub fn start(client: &Arc<Client>, events: Sender<Event>) -> io::Result<Self> {
        let (jobs, incoming) = mpsc::channel();
        let answered = client.clone();
        background::spawn(move || serve(&incoming, &answered, &events))?;
        let (completions, incoming) = mpsc::channel();
        let answered = client.clone();
        background::spawn(move || completion::serve(&incoming, &answered))?;
        Ok(Self { jobs, completions })
    }

    pub fn check(&self, language: &Arc<Language>, document: &Arc<Document>) {
        let sample = Sample { language: language.clone(), document: document.clone() };
        let _ = self.jobs.send(Job::Check(sample.clone()));
        let _ = self.completions.send(completion::Job::Changed(sample));
    }

    pub fn forget(&self, uri: &str) {
        let _ = self.completions.send(completion::Job::Closed(uri.to_owned()));
    }

    pub fn ask(&self, language: &Arc<Language>, Question { request, topic, document }: Question) {
        let sample = Sample { language: language.clone(), document };
        match topic {
            Topic::Completion => _ = self.completions.send(completion::Job::Answer(request, sample)),
            Topic::Tree(method) => _ = self.jobs.send(Job::Answer(request, method, sample)),
        }
    }
}

fn serve(jobs: &Receiver<Job>, client: &Client, events: &Sender<Event>) {
    let mut unchecked: Vec<Sample> = Vec::new();
    let next_question = || loop {
        // Somebody waits for each answer, so checks are done only when there is no other job.
        match if unchecked.is_empty() { jobs.recv().ok() } else { jobs.try_recv().ok() } {
            Some(Job::Answer(request, method, sample)) => return Some((request, method, sample)),
            Some(Job::Check(sample)) => {
                unchecked.retain(|stale| stale.document.uri != sample.document.uri);
                unchecked.push(sample);
            }
            None => {
                let sample = unchecked.pop()?;
                let diagnostics =
                    background::guarded(|| answers::diagnostics(&sample.language, &sample.document));
                let _ = events.send(Event::Checked(sample, diagnostics.unwrap_or_default()));
            }
        }
    };
    let mut questions = std::iter::from_fn(next_question).peekable();
    // After a change an editor asks for highlighting, folds and the outline, which all need the same tree.
    while let Some(sample) = questions.peek().map(|(.., sample)| sample.clone()) {
        let text = &sample.document.text;
        let parsed = OnceCell::new();
        let positions = Positions::new(text);
        while let Some((request, method, _)) = questions.next_if(|(.., other)| other.is_same(&sample)) {
            client.work_on(&request.id, || {
                method(parsed.get_or_init(|| sample.language.read(text)), &request, &positions)
            });
        }
    }
}
