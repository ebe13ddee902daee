//! The open documents, as files of grammars.

use crate::tools::editor::grammar::{File, Files, Project, Workspace};
use crate::tools::server::client::Refusal;
use crate::tools::server::documents::{self, cannot_edit};
use std::ops::Deref;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Documents {
    pub open: documents::Documents,
    pub workspace: Arc<Workspace>,
}

impl Deref for Documents {
    type Target = documents::Documents;

    fn deref(&self) -> &Self::Target {
        &self.open
    }
}

impl Documents {
    pub fn seen_from(&self, uri: &str) -> Self {
        Self { open: self.open.seen_from(uri), workspace: self.workspace.clone() }
    }

    /// Refuses unless the client has every file of the grammar as the server has it.
    pub fn check_editable(&self, project: &Project) -> Result<(), Refusal> {
        for file in project.files() {
            self.open.check_editable(&file.path, &file.identity)?;
            if file.is_cut_short {
                return Err(cannot_edit(&file.path, "it is too large, or not UTF-8"));
            }
        }
        Ok(())
    }

    pub fn uri_of(&self, file: &File) -> String {
        self.open.uri_of(&file.path, &file.identity)
    }

    /// The disk, with these texts laid over it.
    pub fn files(&self) -> Files {
        let mut files = Files::new(self.workspace.clone());
        for document in self.iter() {
            files.open(&document.path, &document.identity, document.text.clone());
        }
        files
    }
}
