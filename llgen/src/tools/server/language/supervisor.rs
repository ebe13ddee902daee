//! Follows the grammar's files, and hands documents and questions to the worker for the last good version.

use super::answers::Question;
use super::worker::{self, Worker};
use crate::tools::editor::grammar::Project;
use crate::tools::server::client::Client;
use crate::tools::server::documents::{Document, Documents};
use crate::tools::server::uri;
use gen_lsp_types::{Diagnostic, MessageType};
use serde_json::Value;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

pub enum Event {
    Documents(Documents),
    Question(Question),
    /// The worker for a version of the grammar, or why that is of no use.
    Built(Result<Worker, String>),
    Checked {
        build: usize,
        document: Arc<Document>,
        diagnostics: Vec<Diagnostic>,
    },
}

pub struct Supervisor {
    grammar: PathBuf,
    client: Arc<Client>,
    events: Sender<Event>,
    documents: Documents,
    /// The version of the grammar that was last given to a build, and how many builds there have been.
    project: Option<Project>,
    builds: usize,
    is_building: bool,
    is_broken: bool,
    worker: Option<Worker>,
    /// The open documents that are in the language, and so not part of the grammar, as they were last checked.
    samples: Vec<Arc<Document>>,
    /// The questions that have come since the grammar was last looked at, or that wait for the first build.
    questions: Vec<Question>,
}

impl Supervisor {
    pub fn new(grammar: PathBuf, client: Arc<Client>, events: Sender<Event>) -> Self {
        Self {
            grammar,
            client,
            events,
            documents: Documents::default(),
            project: None,
            builds: 0,
            is_building: false,
            is_broken: false,
            worker: None,
            samples: Vec::new(),
            questions: Vec::new(),
        }
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Documents(documents) => self.documents = documents,
            Event::Question(question) => self.questions.push(question),
            Event::Built(outcome) => {
                self.is_building = false;
                match outcome {
                    Ok(worker) => self.adopt(worker),
                    Err(reason) if self.project == Some(self.load()) => self.report_broken(&reason),
                    // The version that failed has been replaced since.
                    Err(_) => {}
                }
            }
            Event::Checked { build, document, diagnostics } => {
                let is_sample = self.samples.iter().any(|sample| Arc::ptr_eq(sample, &document));
                let is_latest = self.worker.as_ref().is_some_and(|worker| worker.build == build);
                if is_sample && is_latest && self.documents.is_current(&document) {
                    self.client.publish(&document.uri, Some(document.version), &diagnostics);
                }
            }
        }
    }

    /// Builds the grammar if it has changed, and passes on the work that has come.
    pub fn follow_grammar(&mut self) {
        let project = self.load();
        self.check_samples(&project);
        if !self.is_building && self.project.as_ref() != Some(&project) {
            self.builds += 1;
            self.is_building =
                worker::start(project.clone(), self.builds, self.client.clone(), self.events.clone()).is_ok();
            self.project = self.is_building.then(|| project.clone());
        }
        if self.worker.is_none() && !self.is_broken {
            return;
        }
        for question in self.questions.drain(..) {
            match self.worker.as_ref().filter(|_| !project.contains(&question.document.identity)) {
                Some(worker) => worker.ask(question),
                None => self.client.reply(&question.request.id, Ok(Value::Null)),
            }
        }
    }

    fn load(&self) -> Project {
        let documents = self.documents.seen_from(&uri::from_path(&self.grammar));
        Project::load(&self.grammar, &mut documents.files())
    }

    fn check_samples(&mut self, project: &Project) {
        let samples = self.documents.iter().filter(|document| !project.contains(&document.identity));
        let earlier = std::mem::replace(&mut self.samples, samples.cloned().collect());
        for gone in earlier.iter().filter(|old| self.samples.iter().all(|new| new.uri != old.uri)) {
            self.client.publish(&gone.uri, None, &[]);
            self.worker.iter().for_each(|worker| worker.forget(&gone.uri));
        }
        for changed in self.samples.iter().filter(|new| earlier.iter().all(|old| !Arc::ptr_eq(old, new))) {
            self.worker.iter().for_each(|worker| worker.check(changed));
        }
    }

    fn adopt(&mut self, worker: Worker) {
        let earlier_notice = self.worker.take().and_then(|earlier| earlier.notice);
        if let Some(notice) = worker.notice.as_ref().filter(|&notice| Some(notice) != earlier_notice.as_ref())
        {
            self.client.show(MessageType::Info, notice);
        }
        self.samples.iter().for_each(|sample| worker.check(sample));
        if self.client.capabilities().can_refresh_semantic_tokens() {
            self.client.ask("workspace/semanticTokens/refresh");
        }
        self.worker = Some(worker);
        self.is_broken = false;
    }

    fn report_broken(&mut self, reason: &str) {
        if !std::mem::replace(&mut self.is_broken, true) {
            let meanwhile =
                if self.worker.is_some() { "its last good version is used" } else { "nothing is checked" };
            let message = format!("The grammar cannot be used. Until that is mended, {meanwhile}. {reason}");
            self.client.show(MessageType::Warning, &message);
        }
    }
}
