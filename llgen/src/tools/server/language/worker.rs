//! A thread that builds one version of the grammar, and then parses documents with it.
//!
//! A built grammar cannot move to another thread. So each version has its own, and the old one serves while the new
//! one builds.

use super::answers::{self, Method, Question, Topic};
use super::completion;
use super::supervisor::Event;
use crate::diagnostic::Diagnostic;
use crate::pipeline::{Compiled, Session};
use crate::tools::editor::grammar::Project;
use crate::tools::editor::language::Language;
use crate::tools::server::background;
use crate::tools::server::client::{Client, Request};
use crate::tools::server::documents::Document;
use crate::tools::server::positions::Positions;
use std::cell::OnceCell;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

/// A grammar may have been read while it was being saved. Its failure waits this long, so that it is then seen to be stale.
const TIME_TO_SAVE: Duration = Duration::from_millis(250);

/// Its threads end once this is dropped and the jobs are done.
pub struct Worker {
    /// The number of the build, which its results carry.
    pub build: usize,
    pub notice: Option<String>,
    jobs: Sender<Job>,
    completions: Sender<completion::Job>,
}

enum Job {
    Check(Arc<Document>),
    Answer(Request, Method, Arc<Document>),
}

impl Worker {
    pub fn check(&self, document: &Arc<Document>) {
        let _ = self.jobs.send(Job::Check(document.clone()));
        let _ = self.completions.send(completion::Job::Changed(document.clone()));
    }

    pub fn forget(&self, uri: &str) {
        let _ = self.completions.send(completion::Job::Closed(uri.to_owned()));
    }

    pub fn ask(&self, Question { request, topic, document }: Question) {
        match topic {
            Topic::Completion => _ = self.completions.send(completion::Job::Answer(request, document)),
            Topic::Tree(method) => _ = self.jobs.send(Job::Answer(request, method, document)),
        }
    }
}

/// Sends `Event::Built` once, whatever happens.
pub fn start(project: Project, build: usize, client: Arc<Client>, events: Sender<Event>) -> io::Result<()> {
    background::spawn(move || {
        let run = || {
            let (mut session, compiled) = compile(&project);
            let language = compiled.as_ref().map(Language::new).transpose().unwrap_or_else(|problem| {
                session.report.add(problem);
                None
            });
            let language = language.ok_or_else(|| first_error(&mut session))?;
            let ((jobs, incoming), (completions, to_complete)) = (mpsc::channel(), mpsc::channel());
            let (completer, answered) = (language.completer(), client.clone());
            background::spawn(move || completion::serve(completer(), &to_complete, &answered))
                .map_err(|error| error.to_string())?;
            let _ =
                events.send(Event::Built(Ok(Worker { build, notice: language.notice(), jobs, completions })));
            serve(&language, build, &incoming, &client, &events);
            Ok(())
        };
        if let Err(reason) = background::guarded(run).unwrap_or_else(|| Err("llgen has a bug.".to_owned())) {
            std::thread::sleep(TIME_TO_SAVE);
            let _ = events.send(Event::Built(Err(reason)));
        }
    })
}

/// It leaves out the search for warnings, which is for the grammar's own server.
fn compile(project: &Project) -> (Session, Option<Compiled>) {
    let (mut session, grammar) = project.read();
    let compiled = grammar.and_then(|grammar| session.verify_with(grammar, |_, _, _, _| {}));
    (session, compiled)
}

fn first_error(session: &mut Session) -> String {
    let described = |error: &Diagnostic| match (error.file(), error.line()) {
        (Some(file), Some(line)) => format!("{file}:{line}: {}", error.message()),
        _ => error.message().to_owned(),
    };
    let diagnostics = session.take_diagnostics();
    let error = diagnostics.iter().find(|each| each.is_error());
    error.map_or_else(|| "It has a conflict, which `llgen check` explains.".to_owned(), described)
}

fn serve(
    language: &Language<'_>,
    build: usize,
    jobs: &Receiver<Job>,
    client: &Client,
    events: &Sender<Event>,
) {
    let mut unchecked: Vec<Arc<Document>> = Vec::new();
    let next_question = || loop {
        // Somebody waits for each answer, so checks are done only when there is no other job.
        match if unchecked.is_empty() { jobs.recv().ok() } else { jobs.try_recv().ok() } {
            Some(Job::Answer(request, method, document)) => return Some((request, method, document)),
            Some(Job::Check(document)) => {
                unchecked.retain(|stale| stale.uri != document.uri);
                unchecked.push(document);
            }
            None => {
                let document = unchecked.pop()?;
                let diagnostics = background::guarded(|| answers::diagnostics(language, &document));
                let _ = events.send(Event::Checked {
                    build,
                    document,
                    diagnostics: diagnostics.unwrap_or_default(),
                });
            }
        }
    };
    let mut questions = std::iter::from_fn(next_question).peekable();
    // After a change an editor asks for highlighting, folds and the outline, which all need the same tree.
    while let Some(document) = questions.peek().map(|(.., document)| document.clone()) {
        let (parsed, positions) = (OnceCell::new(), Positions::new(&document.text));
        while let Some((request, method, _)) = questions.next_if(|(.., other)| Arc::ptr_eq(other, &document))
        {
            client.work_on(&request.id, || {
                method(parsed.get_or_init(|| language.read(&document.text)), &request, &positions)
            });
        }
    }
}
