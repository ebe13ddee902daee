//! The generator's problems, at places in the editor's files.

use super::files::{Edit, Place};
use super::index::words;
use super::project::Project;
use crate::analysis::rewrite::Change;
use crate::diagnostic::Diagnostic;
use crate::pipeline::{Compiled, Session};
use crate::support::bnf::RuleId;
use crate::support::budget::Budget;
use crate::support::diagnostic::{Code, Problem, Remedy};
use crate::support::interrupt::Interrupt;
use crate::support::source::Span;
use crate::tools::workbench::rewrites::changes;

/// How much of the generator runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// Syntax, names, types and the lexer.
    AsWritten,
    /// Also conflicts, with their example inputs. Now and then it shows one that the whole analysis removes.
    Preview,
    /// All that `llgen check` does, which can take seconds.
    Whole,
}

pub struct Checked {
    pub project: Project,
    pub findings: Vec<Finding>,
    /// How much has run. A grammar that cannot be read counts as `Whole`, since nothing more can run.
    pub depth: Depth,
    /// What was done to each rule, if the grammar is accepted.
    pub rewrites: Vec<(RuleId, Change)>,
}

pub struct Finding {
    pub problem: Problem,
    pub place: Place,
    pub related: Vec<(Place, String)>,
    /// The title and the edits of each remedy.
    pub fixes: Vec<(String, Vec<Edit>)>,
}

impl Finding {
    /// With the notes and the advice, each on its own line.
    pub fn message(&self) -> String {
        let problem = &self.problem;
        let mut lines = vec![problem.message.clone()];
        lines
            .extend(problem.labels.first().map(|(_, label)| label.clone()).filter(|label| !label.is_empty()));
        lines.extend(problem.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(problem.advice().map(|help| format!("help: {help}")));
        lines.join("\n")
    }

    /// Whether `llgen fix` applies one of its remedies.
    pub fn is_fixable(&self) -> bool {
        self.problem.remedies.iter().any(|remedy| remedy.is_neutral && !remedy.edits.is_empty())
    }
}

impl Checked {
    /// Takes what `session` has found in `project`.
    pub fn new(project: Project, depth: Depth, session: &mut Session, compiled: Option<&Compiled>) -> Self {
        let findings = session.take_diagnostics().iter().map(|each| finding(each, &project)).collect();
        Self { project, findings, depth, rewrites: compiled.into_iter().flat_map(changes).collect() }
    }

    /// Whether `preview` has shown a conflict in this grammar, and the whole analysis has found none.
    pub fn refutes(&self, preview: &Self) -> bool {
        let has_conflict =
            |checked: &Self| checked.findings.iter().any(|finding| finding.problem.code == Code::Conflict);
        self.depth == Depth::Whole
            && self.project == preview.project
            && has_conflict(preview)
            && !has_conflict(self)
    }

    /// Stands in for a check that has panicked.
    pub fn failed(project: Project, depth: Depth) -> Self {
        let message = "llgen has a bug, and cannot check this grammar; see the server's log";
        let finding = Finding {
            problem: Problem::unplaced(Code::Unsupported, message),
            place: project.main().place(&(0..0)),
            related: Vec::new(),
            fixes: Vec::new(),
        };
        Self { project, findings: vec![finding], depth, rewrites: Vec::new() }
    }
}

pub fn check(project: Project, depth: Depth) -> Checked {
    check_until(&Interrupt::default(), project, depth)
}

/// As `check`, but it may unwind once `interrupt` is raised.
pub fn check_until(interrupt: &Interrupt, project: Project, depth: Depth) -> Checked {
    let (mut session, grammar) = project.read();
    session.budget = Budget::until(interrupt.clone());
    let depth = if grammar.is_some() { depth } else { Depth::Whole };
    let mut compiled = None;
    match (grammar, depth) {
        (None, _) => {}
        (Some(grammar), Depth::AsWritten) => _ = session.check_as_written(&grammar),
        (Some(grammar), Depth::Preview) => session.preview(&grammar),
        (Some(grammar), Depth::Whole) => compiled = session.verify(grammar),
    }
    Checked::new(project, depth, &mut session, compiled.as_ref())
}

fn finding(diagnostic: &Diagnostic, project: &Project) -> Finding {
    let problem = &diagnostic.problem;
    let place = |span: Span| {
        let file = project.file_named(&diagnostic.text(span.file)?.name)?;
        Some(file.place(&span.range()))
    };
    let fix = |remedy: &Remedy| {
        let edits =
            remedy.edits.iter().map(|(span, text)| Some(Edit { place: place(*span)?, text: text.clone() }));
        Some((remedy.message.clone(), edits.collect::<Option<Vec<Edit>>>()?))
    };
    let related = problem.labels.iter().skip(1).filter_map(|(span, label)| {
        Some((place(*span)?, if label.is_empty() { "also here".to_owned() } else { label.clone() }))
    });
    let own = problem.span().and_then(place).unwrap_or_else(|| project.main().place(&(0..0)));
    // The place may be a whole regex or option, of which the name is a part.
    let respelling = problem.respelling.as_deref().map(|[name, meant]| {
        let starts = words(own.file.text.get(own.range.clone()).unwrap_or_default(), name)
            .map(|at| own.range.start + at);
        let edits = starts
            .map(|start| Edit { place: own.file.place(&(start..start + name.len())), text: meant.clone() });
        (format!("write `{meant}`"), edits.collect::<Vec<_>>())
    });
    let respelling = respelling.filter(|(_, edits)| edits.len() == 1);
    Finding {
        problem: problem.clone(),
        place: own,
        related: related.collect(),
        fixes: problem
            .remedies
            .iter()
            .filter(|remedy| !remedy.edits.is_empty())
            .filter_map(fix)
            .chain(respelling)
            .collect(),
    }
}

#[cfg(test)]
#[test]
fn only_a_wrong_preview_is_refuted() {
    let is_refuted = |text: &str| {
        let project = Project::of_text("/g.ll".as_ref(), text);
        check(project.clone(), Depth::Whole).refutes(&check(project, Depth::Preview))
    };
    assert!(!is_refuted(r#"pub s = "a" | "a";"#));
    assert!(!is_refuted(r#"pub s = "a" | "b";"#));
    assert!(is_refuted(
        r#"#![lookahead = 2]
        pub s = $("b" | t)? $(u ("c" "a") | "h" "f") "g" | t @b+ "f";
        u = "e" | "g" "h";
        t = "g" "g" v? | #[try] "f" s | #[try] "g";
        b = "b";
        v = #[try] "c" | u;"#
    ));
}

#[cfg(test)]
#[test]
fn an_interrupt_ends_an_analysis() {
    let project = Project::of_text("/g.ll".as_ref(), r#"pub s = "a" | "b";"#);
    let interrupt = Interrupt::default();
    let ends = |depth: Depth| {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            check_until(&interrupt, project.clone(), depth)
        }))
        .is_ok()
    };
    assert!(ends(Depth::Whole));
    interrupt.raise();
    assert!(!ends(Depth::Preview) && !ends(Depth::Whole));
}
