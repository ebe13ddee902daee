//! A thread that builds one version of the grammar, and then parses documents with it.
//!
//! A built grammar cannot move to another thread. So each version has its own, and the old one serves while the new
//! one builds.

use super::answers::{self, Question};
use super::supervisor::Event;
use crate::pipeline::{Compiled, Session};
use crate::support::diagnostic::Diagnostic;
use crate::tools::editor::grammar::Project;
use crate::tools::editor::language::Language;
use crate::tools::server::background;
use crate::tools::server::client::Client;
use crate::tools::server::documents::Document;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

/// Its thread ends once this is dropped and the jobs are done.
pub struct Worker {
    /// The number of the build, which its results carry.
    pub build: usize,
    pub notice: Option<String>,
    jobs: Sender<Job>,
}

pub enum Job {
    Check(Arc<Document>),
    Answer(Question),
}

impl Worker {
    pub fn send(&self, job: Job) {
        let _ = self.jobs.send(job);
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
            let (jobs, incoming) = mpsc::channel();
            let _ = events.send(Event::Built(Ok(Worker { build, notice: language.notice(), jobs })));
            serve(&language, build, &incoming, &client, &events);
            Ok(())
        };
        if let Err(reason) = background::guarded(run).unwrap_or_else(|| Err("llgen has a bug.".to_owned())) {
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
    loop {
        // Somebody waits for each answer, so checks are done only when there is no other job.
        match if unchecked.is_empty() { jobs.recv().ok() } else { jobs.try_recv().ok() } {
            Some(Job::Answer(question)) => client.work_on(&question.request.id, || question.answer(language)),
            Some(Job::Check(document)) => {
                unchecked.retain(|stale| stale.uri != document.uri);
                unchecked.push(document);
            }
            None => {
                let Some(document) = unchecked.pop() else { return };
                let diagnostics = background::guarded(|| answers::diagnostics(language, &document));
                let _ = events.send(Event::Checked {
                    build,
                    document,
                    diagnostics: diagnostics.unwrap_or_default(),
                });
            }
        }
    }
}
