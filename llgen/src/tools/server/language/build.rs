//! Builds a version of the grammar in the background, while the last good one serves.

use super::supervisor::Event;
use crate::diagnostic::Diagnostic;
use crate::pipeline::Session;
use crate::tools::editor::grammar::Project;
use crate::tools::editor::language::Interpreted;
use crate::tools::server::background;
use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

/// A grammar may have been read while it was being saved. Its failure waits this long, so that it is then seen to be stale.
const TIME_TO_SAVE: Duration = Duration::from_millis(250);

/// Sends `Event::Built` once, whatever happens.
pub fn start(project: Project, events: Sender<Event>) -> io::Result<()> {
    background::spawn(move || {
        let outcome =
            background::guarded(|| build(&project)).unwrap_or_else(|| Err("llgen has a bug.".to_owned()));
        if outcome.is_err() {
            std::thread::sleep(TIME_TO_SAVE);
        }
        let _ = events.send(Event::Built(outcome));
    })
}

/// It leaves out the search for warnings, which is for the grammar's own server.
fn build(project: &Project) -> Result<Interpreted, String> {
    let (mut session, grammar) = project.read();
    let compiled = grammar.and_then(|grammar| session.verify_with(grammar, |_, _, _, _| {}));
    let language = compiled
        .and_then(|compiled| Interpreted::new(compiled).map_err(|problem| session.report.add(problem)).ok());
    language.ok_or_else(|| first_error(&mut session))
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
