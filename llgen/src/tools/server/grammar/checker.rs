//! Keeps the grammars of the open documents checked.
//!
//! A grammar that has changed is checked at each `Depth`, and the deepest result so far is shown. Each grammar has at most
//! one analysis running at each depth. A stale one is interrupted, and once it has ended the latest text is next.

use super::Documents;
use super::publisher::Publisher;
use crate::support::interrupt::Interrupt;
use crate::tools::editor::grammar::{Checked, Depth, Project, Workspace, check_until};
use crate::tools::server::client::Client;
use crate::tools::server::{POLL_INTERVAL, background};
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};

type Results = Arc<Mutex<Vec<Arc<Checked>>>>;

pub struct Checker {
    events: Sender<Event>,
    results: Results,
}

enum Event {
    Documents(Documents),
    /// An analysis has ended, with a result unless it was interrupted.
    Ended((PathBuf, Depth), Option<Checked>),
}

/// A grammar as it is now, and what is known about that.
pub struct Watched {
    pub project: Project,
    /// The documents that its texts are from, with one for each file.
    pub documents: Documents,
    pub checked: Option<Arc<Checked>>,
}

struct State {
    documents: Documents,
    grammars: Vec<Watched>,
    /// By the grammar's main file.
    running: BTreeMap<(PathBuf, Depth), (Project, Interrupt)>,
    /// The main files of the grammars in which a preview has shown a conflict that was none. They get no more previews.
    misleading: BTreeSet<PathBuf>,
    events: Sender<Event>,
    results: Results,
    publisher: Publisher,
}

impl Checker {
    pub fn start(client: Arc<Client>) -> io::Result<Self> {
        let (events, incoming) = mpsc::channel();
        let results = Results::default();
        let mut state = State {
            documents: Documents::default(),
            grammars: Vec::new(),
            running: BTreeMap::new(),
            misleading: BTreeSet::new(),
            events: events.clone(),
            results: results.clone(),
            publisher: Publisher::new(client),
        };
        background::spawn(move || {
            loop {
                let first = incoming.recv_timeout(POLL_INTERVAL);
                background::guarded(|| state.step(first.into_iter().chain(incoming.try_iter())));
            }
        })?;
        Ok(Self { events, results })
    }

    pub fn update(&self, documents: Documents) {
        let _ = self.events.send(Event::Documents(documents));
    }

    /// The latest result for each grammar. Its files may have changed since.
    pub fn results(&self) -> Vec<Arc<Checked>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl State {
    fn step(&mut self, events: impl Iterator<Item = Event>) {
        let mut known: Vec<Arc<Checked>> =
            self.grammars.iter().filter_map(|each| each.checked.clone()).collect();
        let mut has_changed = false;
        for event in events {
            match event {
                Event::Documents(documents) => {
                    if documents.iter().any(|document| self.documents.get(&document.uri).is_none()) {
                        documents.workspace.search(Workspace::QUICK);
                    }
                    self.documents = documents;
                    has_changed = true;
                }
                Event::Ended(key, checked) => {
                    self.running.remove(&key);
                    let Some(checked) = checked else { continue };
                    if known.iter().any(|earlier| checked.refutes(earlier)) {
                        self.misleading.insert(key.0);
                    }
                    known.push(Arc::new(checked));
                }
            }
        }
        // Folders are searched only after a change, to keep an idle server cheap.
        if has_changed || self.grammars.iter().any(Watched::is_stale) {
            self.grammars = watch(&self.documents);
        }
        for watched in &mut self.grammars {
            let current = known.iter().filter(|checked| checked.project == watched.project);
            watched.checked = current.max_by_key(|checked| checked.depth).cloned();
        }
        *self.results.lock().unwrap_or_else(PoisonError::into_inner) =
            self.grammars.iter().filter_map(|each| each.checked.clone()).collect();
        self.publisher.update(&self.grammars, &self.documents);
        self.start_checks();
    }

    fn start_checks(&mut self) {
        for (project, interrupt) in self.running.values() {
            if self.grammars.iter().all(|each| each.project != *project) {
                interrupt.raise();
            }
        }
        for Watched { project, checked, .. } in &self.grammars {
            let main = &project.main().identity;
            let depths: &[Depth] = match checked.as_ref().map(|checked| checked.depth) {
                None => &[Depth::AsWritten, Depth::Preview],
                Some(Depth::AsWritten) => &[Depth::Preview, Depth::Whole],
                Some(Depth::Preview) => &[Depth::Whole],
                Some(Depth::Whole) => &[],
            };
            let is_wanted = |depth: &&Depth| **depth != Depth::Preview || !self.misleading.contains(main);
            for &depth in depths.iter().filter(is_wanted) {
                let key = (main.clone(), depth);
                // If there is no thread to be had, the next step tries again.
                if !self.running.contains_key(&key)
                    && let Ok(interrupt) = start_check(project.clone(), depth, self.events.clone())
                {
                    self.running.insert(key, (project.clone(), interrupt));
                }
            }
        }
    }
}

impl Watched {
    fn is_stale(&self) -> bool {
        self.project.reload(&mut self.documents.files()) != self.project
    }
}

/// A grammar for each open document.
fn watch(all: &Documents) -> Vec<Watched> {
    let mut grammars: Vec<Watched> = Vec::new();
    let mut shared = all.files();
    for document in all.iter() {
        let has_it =
            |each: &Watched| each.project.contains(&document.identity) && each.documents.is_current(document);
        if grammars.iter().any(has_it) {
            continue;
        }
        let documents = all.seen_from(&document.uri);
        // Unless a file is open twice, all grammars see the same texts, and each is read once.
        let files =
            if documents.iter().count() == all.iter().count() { &mut shared } else { &mut documents.files() };
        let project = Project::around(&files.get(&document.path), files).swap_remove(0);
        grammars.push(Watched { project, documents, checked: None });
    }
    grammars
}

fn start_check(project: Project, depth: Depth, events: Sender<Event>) -> io::Result<Interrupt> {
    let interrupt = Interrupt::default();
    let own = interrupt.clone();
    background::spawn(move || {
        let key = (project.main().identity.clone(), depth);
        let checked = background::guarded(|| check_until(&own, project.clone(), depth));
        let checked = checked.or_else(|| (!own.is_raised()).then(|| Checked::failed(project, depth)));
        let _ = events.send(Event::Ended(key, checked));
    })?;
    Ok(interrupt)
}
