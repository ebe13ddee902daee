//! Follows the grammar's files, and hands documents and questions to the server with the last good version.

use super::build;
use crate::tools::editor::grammar::Project;
use crate::tools::editor::language::Interpreted;
use crate::tools::server::client::Client;
use crate::tools::server::documents::Documents;
use crate::tools::server::{grammar, uri};
use gen_lsp_types::MessageType;
use llgen_language::__private::{LanguageServer, Question};
use serde_json::Value;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

pub enum Event {
    Documents(Documents),
    Question(Question),
    /// A version of the grammar, or why that is of no use.
    Built(Result<Interpreted, String>),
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
    served: Option<Interpreted>,
    server: LanguageServer,
    /// The open documents that are in the language, and so not part of the grammar, as the server last got them.
    samples: Documents,
    /// The questions that have come since the grammar was last looked at, or that wait for the first build.
    questions: Vec<Question>,
}

impl Supervisor {
    pub fn new(grammar: PathBuf, client: Arc<Client>, events: Sender<Event>) -> io::Result<Self> {
        Ok(Self {
            server: LanguageServer::start("llgen", &client)?,
            grammar,
            client,
            events,
            documents: Documents::default(),
            project: None,
            is_building: false,
            is_broken: false,
            served: None,
            samples: Documents::default(),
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
                    Ok(built) => self.adopt(built),
                    Err(reason) if self.project == Some(self.load()) => self.report_broken(&reason),
                    // The version that failed has been replaced since.
                    Err(_) => {}
                }
            }
        }
    }

    /// Builds the grammar if it has changed, and passes on the work that has come.
    pub fn follow_grammar(&mut self) {
        let project = self.load();
        self.pass_samples(&project);
        if !self.is_building && self.project.as_ref() != Some(&project) {
            self.is_building = build::start(project.clone(), self.events.clone()).is_ok();
            self.project = self.is_building.then(|| project.clone());
        }
        if self.served.is_none() && !self.is_broken {
            return;
        }
        for mut question in self.questions.drain(..) {
            let is_sample =
                question.document.as_ref().is_none_or(|document| !project.contains(&document.identity));
            question.documents = samples(&question.documents, &project);
            match self.served.as_ref().filter(|_| is_sample) {
                Some(served) => self.server.ask(&served.language, question),
                None => self.client.reply(&question.request.id, Ok(Value::Null)),
            }
        }
    }

    fn load(&self) -> Project {
        let open = self.documents.seen_from(&uri::from_path(&self.grammar));
        Project::load(&self.grammar, &mut grammar::Documents { open, ..Default::default() }.files())
    }

    fn pass_samples(&mut self, project: &Project) {
        let earlier = std::mem::replace(&mut self.samples, samples(&self.documents, project));
        if !earlier.iter().map(Arc::as_ptr).eq(self.samples.iter().map(Arc::as_ptr)) {
            self.served.iter().for_each(|served| self.server.update(&served.language, &self.samples));
        }
    }

    fn adopt(&mut self, built: Interpreted) {
        let earlier_notice = self.served.take().and_then(|earlier| earlier.notice);
        if let Some(notice) = built.notice.as_ref().filter(|&notice| Some(notice) != earlier_notice.as_ref())
        {
            self.client.show(MessageType::Info, notice);
        }
        self.server.update(&built.language, &self.samples);
        if self.client.capabilities().can_refresh_semantic_tokens() {
            self.client.ask("workspace/semanticTokens/refresh");
        }
        self.served = Some(built);
        self.is_broken = false;
    }

    fn report_broken(&mut self, reason: &str) {
        if !std::mem::replace(&mut self.is_broken, true) {
            let meanwhile =
                if self.served.is_some() { "its last good version is used" } else { "nothing is checked" };
            let message = format!("The grammar cannot be used. Until that is mended, {meanwhile}. {reason}");
            self.client.show(MessageType::Warning, &message);
        }
    }
}

fn samples(documents: &Documents, project: &Project) -> Documents {
    documents.filtered(|document| !project.contains(&document.identity))
}
