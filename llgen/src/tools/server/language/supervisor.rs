//! Follows the grammar's files, and hands documents and questions to the worker with the last good version.

use super::answers::Question;
use super::build;
use super::worker::{Sample, Worker};
use crate::tools::editor::grammar::Project;
use crate::tools::editor::language::Language;
use crate::tools::server::client::Client;
use crate::tools::server::documents::{Document, Documents};
use crate::tools::server::uri;
use gen_lsp_types::{Diagnostic, MessageType};
use serde_json::Value;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

pub enum Event {
    Documents(Documents),
    Question(Question),
    /// A version of the grammar, or why that is of no use.
    Built(Result<Arc<Language>, String>),
    Checked(Sample, Vec<Diagnostic>),
}

pub struct Supervisor {
    grammar: PathBuf,
    client: Arc<Client>,
    events: Sender<Event>,
    documents: Documents,
    /// The version of the grammar that was last given to a build.
    project: Option<Project>,
    is_building: bool,
    is_broken: bool,
    language: Option<Arc<Language>>,
    worker: Worker,
    /// The open documents that are in the language, and so not part of the grammar, as they were last checked.
    samples: Vec<Arc<Document>>,
    /// The questions that have come since the grammar was last looked at, or that wait for the first build.
    questions: Vec<Question>,
}

impl Supervisor {
    pub fn new(grammar: PathBuf, client: Arc<Client>, events: Sender<Event>) -> io::Result<Self> {
        Ok(Self {
            worker: Worker::start(&client, events.clone())?,
            grammar,
            client,
            events,
            documents: Documents::default(),
            project: None,
            is_building: false,
            is_broken: false,
            language: None,
            samples: Vec::new(),
            questions: Vec::new(),
        })
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Documents(documents) => self.documents = documents,
            Event::Question(question) => self.questions.push(question),
            Event::Built(outcome) => {
                self.is_building = false;
                match outcome {
                    Ok(language) => self.adopt(language),
                    Err(reason) if self.project == Some(self.load()) => self.report_broken(&reason),
                    // The version that failed has been replaced since.
                    Err(_) => {}
                }
            }
            Event::Checked(Sample { language, document }, diagnostics) => {
                let is_sample = self.samples.iter().any(|sample| Arc::ptr_eq(sample, &document));
                let is_latest = self.language.as_ref().is_some_and(|latest| Arc::ptr_eq(latest, &language));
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
            self.is_building = build::start(project.clone(), self.events.clone()).is_ok();
            self.project = self.is_building.then(|| project.clone());
        }
        if self.language.is_none() && !self.is_broken {
            return;
        }
        for question in self.questions.drain(..) {
            match self.language.as_ref().filter(|_| !project.contains(&question.document.identity)) {
                Some(language) => self.worker.ask(language, question),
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
            self.worker.forget(&gone.uri);
        }
        for changed in self.samples.iter().filter(|new| earlier.iter().all(|old| !Arc::ptr_eq(old, new))) {
            self.language.iter().for_each(|language| self.worker.check(language, changed));
        }
    }

    fn adopt(&mut self, language: Arc<Language>) {
        let earlier_notice = self.language.take().and_then(|earlier| earlier.notice());
        if let Some(notice) = language.notice().filter(|notice| Some(notice) != earlier_notice.as_ref()) {
            self.client.show(MessageType::Info, &notice);
        }
        self.samples.iter().for_each(|sample| self.worker.check(&language, sample));
        if self.client.capabilities().can_refresh_semantic_tokens() {
            self.client.ask("workspace/semanticTokens/refresh");
        }
        self.language = Some(language);
        self.is_broken = false;
    }

    fn report_broken(&mut self, reason: &str) {
        if !std::mem::replace(&mut self.is_broken, true) {
            let meanwhile =
                if self.language.is_some() { "its last good version is used" } else { "nothing is checked" };
            let message = format!("The grammar cannot be used. Until that is mended, {meanwhile}. {reason}");
            self.client.show(MessageType::Warning, &message);
        }
    }
}
