//! `llgen test`: compares the tree or the errors of each input with the file `INPUT.expected`.

use super::input::InputText;
use super::load::{self, choose_entry};
use super::names::Names;
use super::parse::{needs_code, note_actions};
use super::{Analysis, Console, Failure, GrammarFile};
use crate::api::output;
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::RuleId;
use crate::support::graph;
use crate::support::printable::without_controls;
use crate::support::source::{self, Sources, Span};
use crate::tools::interpret::{Interpreter, Kind, StateInterpreter, Stop};
use crate::tools::workbench::Plain;
use crate::tools::workbench::rows::{Row, derived_rows, row_text, rows, without_hidden};
use clap::Args;
use llgen_runtime::Error;
use rustc_hash::FxHashSet;
use similar::TextDiff;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use walkdir::{DirEntry, WalkDir};

const EXTENSION: &str = "expected";
const MOST_ERRORS: usize = 100;
/// The lines of one difference that are shown, and the time that finding the shortest may take.
const LONGEST_DIFFERENCE: usize = 60;
const DIFFERENCE_TIME: Duration = Duration::from_secs(1);

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    file: GrammarFile,
    /// The inputs, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Write each `INPUT.expected` that is missing or differs
    #[arg(long)]
    update: bool,
    /// Start from this rule [default: the first entry point]
    #[arg(long, value_name = "R")]
    rule: Option<String>,
    #[command(flatten)]
    analysis: Analysis,
}

enum Parser<'a> {
    ContextFree(Arc<Interpreter>, Box<Names>),
    States(Box<StateInterpreter<'a>>),
}

struct Tester<'a> {
    /// With its hidden rules.
    grammar: &'a Grammar,
    parser: Parser<'a>,
    /// The numbers of the alternatives that some input has used.
    used: FxHashSet<usize>,
    updates: bool,
    updated: usize,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = session.read(arguments.file.input(), &arguments.analysis.overrides());
    let mut grammar = load::without_errors(grammar, &mut session, console)?;
    if let Some(ty) = &grammar.external {
        return Err(needs_code(ty.span, "the `extern` lexer", &mut session, console));
    }
    let first_entry = grammar.entries[0];
    let (entry, number) = choose_entry(&mut grammar, arguments.rule.as_deref())?;
    let inputs = inputs(&arguments.paths, &session.sources)?;

    // The alternatives of hidden rules count too, so the parser has to show them.
    let mut unhidden = grammar.clone();
    unhidden.rules.iter_mut().for_each(|rule| rule.is_hidden = false);
    let compiled = session.verify(unhidden);
    let parts = compiled.as_ref().and_then(|compiled| Some((compiled, compiled.lexer.as_ref()?)));
    let (compiled, lexer) = load::without_errors(parts, &mut session, console)?;
    let parser = match &compiled.states {
        Some(verified) => {
            let scanner = load::scanner(&compiled.grammar, lexer, number, &mut session, console)?;
            Parser::States(Box::new(StateInterpreter::new(
                &compiled.grammar,
                lexer,
                scanner,
                &compiled.plan,
                verified,
            )))
        }
        None => {
            let interpreter =
                Interpreter::new(&compiled.grammar, lexer, &compiled.plan, number).map(Arc::new);
            let parser = interpreter.and_then(|interpreter| {
                let names = Names::new(&compiled.grammar, &interpreter, entry == first_entry, &inputs)?;
                Ok(Parser::ContextFree(interpreter, Box::new(names)))
            });
            let parser = parser.map_err(|problem| session.report.add(problem)).ok();
            load::without_errors(parser, &mut session, console)?
        }
    };

    let mut tester = Tester {
        grammar: &grammar,
        parser,
        used: FxHashSet::default(),
        updates: arguments.update,
        updated: 0,
    };
    let mut outcome = Ok(());
    let mut failed = 0;
    for (index, path) in inputs.iter().enumerate() {
        console.progress(index, inputs.len());
        let own = tester.test(path, &mut session, console);
        failed += usize::from(own.is_err());
        console.add_outcome(&mut outcome, own);
    }
    tester.list_unused(entry, &session.sources, console);
    let updated = if arguments.update { format!(", {} updated", tester.updated) } else { String::new() };
    console.line(format_args!("{} passed, {failed} failed{updated}", inputs.len() - failed - tester.updated));
    if matches!(outcome, Err(Failure::Rejected)) && !arguments.update {
        console.note("`--update` takes the new results as the expected ones");
    }
    note_actions(&grammar, console);
    outcome
}

/// In a folder, every file is an input but for hidden ones, the expected results and the grammar's own.
fn inputs(paths: &[PathBuf], sources: &Sources) -> Result<Vec<PathBuf>, Failure> {
    let own: Vec<PathBuf> = sources.paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let is_shown =
        |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut seen = FxHashSet::default();
    let mut inputs = Vec::new();
    for root in paths {
        for entry in
            WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_shown)
        {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(root).display().to_string();
                let reason = error
                    .into_io_error()
                    .map_or("its links form a loop".to_owned(), |error| error.to_string());
                Failure::unable(format!("cannot read `{path}`: {reason}"))
            })?;
            let path = entry.path();
            let is_grammar = entry.depth() > 0 && path.canonicalize().is_ok_and(|path| own.contains(&path));
            let is_result = path.extension() == Some(EXTENSION.as_ref());
            if entry.file_type().is_file() && !is_grammar && !is_result && seen.insert(path.to_owned()) {
                inputs.push(entry.into_path());
            }
        }
    }
    if inputs.is_empty() { Err(Failure::unable("there is no input to test")) } else { Ok(inputs) }
}

impl Tester<'_> {
    fn test(&mut self, path: &Path, session: &mut Session, console: &mut Console) -> Result<(), Failure> {
        let input = InputText::read(path, console)?;
        let actual = self.result(&input).map_err(|code| {
            needs_code(code, &format!("this code, for `{}`", input.name), session, console)
        })?;
        let mut stored = path.to_owned();
        stored.as_mut_os_string().push(format!(".{EXTENSION}"));
        let name = stored.display().to_string();
        let expected = match std::fs::read(&stored) {
            Ok(bytes) => Some(source::decode(&bytes).unwrap_or_else(|error| error.before)),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(Failure::unable(format!("cannot read `{name}`: {error}"))),
        };
        // An editor or a checkout may have changed the ends of the file and of its lines.
        let expected = expected.map(|text| source::Text::unnamed(&text).content);
        let expected = expected.map(|text| format!("{}\n", text.trim_end()));
        match expected {
            Some(expected) if expected == actual => return Ok(()),
            _ if self.updates => {
                output::replace(&stored, actual.as_bytes())
                    .map_err(|error| Failure::unable(format!("cannot write `{name}`: {error}")))?;
                self.updated += 1;
                console.line(format_args!("wrote {name}"));
                return Ok(());
            }
            None => console.line(format_args!("FAILED {}: there is no `{name}`", input.name)),
            Some(expected) => {
                console.line(format_args!("FAILED {}", input.name));
                show_difference(&expected, &actual, &name, console);
            }
        }
        Err(Failure::Rejected)
    }

    /// The tree or the errors as text. It fails with the place of Rust code that has a say.
    fn result(&mut self, whole: &InputText) -> Result<String, Span> {
        let input = whole.text.as_str();
        let outcome = match &self.parser {
            Parser::ContextFree(interpreter, _) => interpreter
                .parse(input)
                .map(|tree| tree_text(self.grammar, rows(interpreter, &tree), &mut self.used)),
            Parser::States(interpreter) => interpreter
                .parse(input)
                .map(|tree| tree_text(self.grammar, derived_rows(&tree, input), &mut self.used)),
        };
        let errors = match (outcome, &mut self.parser) {
            (Ok(text), Parser::ContextFree(_, names)) => match names.errors(whole) {
                errors if errors.is_empty() => return Ok(text),
                errors => errors,
            },
            (Ok(text), _) => return Ok(text),
            (Err(Stop::NeedsCode(code)), _) => return Err(code),
            (Err(Stop::Rejected(first)), Parser::States(_)) => vec![first],
            (Err(Stop::Rejected(first)), Parser::ContextFree(interpreter, _)) => {
                match interpreter.errors(input, MOST_ERRORS) {
                    (errors, None) if !errors.is_empty() => errors,
                    _ => vec![first],
                }
            }
        };
        let line = |error: &Error| format!("error: {}\n", without_controls(&error.to_string()));
        Ok(errors.iter().map(line).collect())
    }

    fn list_unused(&self, entry: RuleId, sources: &Sources, console: &mut Console) {
        let reachable = graph::reachable(&Plain::new(self.grammar).bnf.calls(), [entry]);
        // All uses of a parameterised rule share its numbers.
        let mut known = self.used.clone();
        let mut lines = Vec::new();
        for (_, rule) in self.grammar.rules.entries().filter(|&(id, _)| reachable[id]) {
            for (number, alternative) in (rule.first_number..).zip(&rule.alternatives) {
                if let (true, Some(text)) = (known.insert(number), sources.text(alternative.span.file)) {
                    let place = format!("{}:{}", text.name, text.line(alternative.span.start));
                    lines.push(format!(
                        "  {place}: {} = {}",
                        rule.name,
                        self.grammar.show_elements(alternative)
                    ));
                }
            }
        }
        if !lines.is_empty() {
            console.line(format_args!("no valid input uses these alternatives:\n{}", lines.join("\n")));
        }
    }
}

fn tree_text<'a>(
    grammar: &Grammar,
    rows: impl Iterator<Item = Row<'a>>,
    used: &mut FxHashSet<usize>,
) -> String {
    let rows = rows.inspect(|row| {
        if let Kind::Rule(rule, alternative) = row.kind {
            used.insert(grammar.rules[rule].first_number + alternative);
        }
    });
    without_hidden(grammar, rows).map(|row| row_text(grammar, &row) + "\n").collect()
}

fn show_difference(expected: &str, actual: &str, name: &str, console: &mut Console) {
    let difference = TextDiff::configure().timeout(DIFFERENCE_TIME).diff_lines(expected, actual);
    let difference = difference.unified_diff().header(name, "now").to_string();
    difference.lines().take(LONGEST_DIFFERENCE).for_each(|line| console.line(line));
    if let left @ 1.. = difference.lines().count().saturating_sub(LONGEST_DIFFERENCE) {
        console.line(format_args!("... and {left} more lines"));
    }
    console.line("");
}
