//! An input: its tree, and the editor features for it.

use super::Answer;
use super::analysis::{Analysis, HAS_ERRORS, Parser};
use super::nodes::Nodes;
use super::units::Units;
use crate::analysis::plan::classes;
use crate::front::grammar::Grammar;
use crate::front::lexer::{Lexer, regexes};
use crate::pipeline::Compiled;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Report;
use crate::support::source::Span;
use crate::tools::interpret::{Interpreter, Scanner, StateInterpreter, Stop};
use crate::tools::workbench::Plain;
use crate::tools::workbench::general::{General, ambiguity};
use crate::tools::workbench::rows::{derived_rows, rows, without_hidden};
use llgen_language::__private::{Buffer, Language, Markup, Offer};
use llgen_runtime::Error;
use serde_json::{Value, json};
use std::ops::Range;

const INPUT_FILE: &str = "input";

pub struct Sample<'a> {
    analysis: &'a Analysis,
    grammar: &'a Grammar,
    /// The number of the entry point.
    entry: usize,
    parser: &'a Parser,
    text: &'a str,
    units: Units<'a>,
}

#[derive(Default)]
struct Outcome {
    /// Two if the input is ambiguous.
    trees: Vec<Value>,
    errors: Vec<Error>,
    notes: Vec<String>,
    /// The Rust code on which the outcome depends.
    doubt: Option<Span>,
    colours: Value,
}

impl<'a> Sample<'a> {
    pub fn new(analysis: &'a Analysis, rule: &str, text: &'a str) -> Result<Self, String> {
        let grammar = analysis.grammar.as_ref().ok_or(HAS_ERRORS)?;
        let entry = grammar.entries.iter().position(|&entry| grammar.rules[entry].name == rule).unwrap_or(0);
        let parser = analysis.parser(grammar, entry)?;
        Ok(Self { analysis, grammar, entry, parser, text, units: Units::new(text) })
    }

    pub fn parse(&self) -> Answer {
        let source = &Units::new(&self.analysis.checked.project.main().text);
        let nodes = &Nodes { grammar: self.grammar, source };
        let mut outcome = match self.parser {
            Parser::Recovering(interpreter, language) => self.with_recovery(interpreter, language, nodes),
            Parser::OnlyLexer(lexer) => self.without_recovery(lexer, nodes)?,
        };
        if let Some(code) = outcome.doubt {
            let line = self.analysis.sources.text(code.file).map_or(1, |text| text.line(code.start));
            outcome.notes.push(format!(
                "the outcome depends on the Rust code in line {line} of the grammar, which only the generated parser can run"
            ));
        }
        let error = |error: &Error| json!({ "range": self.units.range(&error.span().range()), "message": error.message(), "help": error.help() });
        Ok(json!({
            "trees": outcome.trees,
            "errors": outcome.errors.iter().map(error).collect::<Value>(),
            "notes": outcome.notes,
            "isCertain": outcome.doubt.is_none(),
            "colours": outcome.colours,
        }))
    }

    fn with_recovery(&self, interpreter: &Interpreter, language: &Language, nodes: &Nodes<'_>) -> Outcome {
        let buffer = self.buffer(language);
        let (tree, _, doubt) = interpreter.tree(self.text);
        Outcome {
            trees: vec![nodes.of_input(rows(interpreter, &tree), &self.units)],
            // Another entry parses only a part of a file, so its names are left alone.
            errors: if self.entry == 0 { buffer.errors() } else { buffer.parsed.errors.clone() },
            notes: Vec::new(),
            doubt: doubt.map(|(_, code)| code),
            colours: self.units.colours(buffer.highlights()),
        }
    }

    fn without_recovery(&self, lexer: &Lexer, nodes: &Nodes<'_>) -> Result<Outcome, String> {
        let grammar = self.grammar;
        let scanner = self.analysis.scanner(grammar, lexer, self.entry)?;
        let mut outcome =
            Outcome { colours: self.units.colours(self.token_colours(&scanner)), ..Outcome::default() };
        let trees = if let Some(Compiled { plan, states: Some(verified), .. }) = &self.analysis.compiled {
            StateInterpreter::new(grammar, lexer, scanner, plan, verified).parse(self.text).map(|derived| {
                vec![nodes.of_input(without_hidden(grammar, derived_rows(&derived, self.text)), &self.units)]
            })
        } else {
            let plain = &Plain::new(grammar);
            let parser = General { plain, lexer, scanner: &scanner, entry: grammar.entries[self.entry] };
            let parsed = parser
                .parse(self.text)
                .map_err(|_| "this input is too long for Earley's parser, which stands in while the grammar is refused")?;
            outcome.notes.extend(plain.note_on_ignored("Earley's parser"));
            parsed.map(|derivations| {
                outcome
                    .notes
                    .extend(ambiguity(&derivations).map(|shown| format!("the input is ambiguous; {shown}")));
                derivations
                    .into_iter()
                    .map(|each| nodes.of_input(each.rows.into_iter(), &self.units))
                    .collect()
            })
        };
        match trees {
            Ok(trees) => outcome.trees = trees,
            Err(Stop::Rejected(error)) => outcome.errors.push(error),
            Err(Stop::NeedsCode(code)) => outcome.doubt = Some(code),
        }
        Ok(outcome)
    }

    /// What lies between two tokens is skipped, so it is a comment unless it is blank.
    fn token_colours(&self, scanner: &Scanner) -> Vec<(Range<usize>, &'static str)> {
        let regexes = regexes::parse_all(self.grammar, &mut Report::default());
        let classes = classes::of_tokens(self.grammar, &regexes);
        let mut colours = Vec::new();
        let mut end = 0;
        for (token, span) in scanner.tokens(self.text) {
            let has_comment = self.text.get(end..span.start).is_some_and(|gap| !gap.trim().is_empty());
            colours.extend(has_comment.then_some((end..span.start, "comment")));
            colours.extend(classes[token].map(|class| (span.range(), class)));
            end = span.end;
        }
        colours
    }

    /// The range of each token that a trace counts.
    pub fn tokens(&self) -> Answer {
        let tokens = match self.parser {
            Parser::Recovering(interpreter, _) => interpreter.scanner.tokens(self.text),
            Parser::OnlyLexer(lexer) => {
                self.analysis.scanner(self.grammar, lexer, self.entry)?.tokens(self.text)
            }
        };
        let written = tokens.into_iter().filter(|&(token, _)| token != TokenId::END);
        Ok(written.map(|(_, span)| self.units.range(&span.range())).collect())
    }

    fn buffer(&self, language: &Language) -> Buffer {
        Buffer::new(language, INPUT_FILE.as_ref(), self.text)
    }

    fn editable(&self) -> Result<Buffer, String> {
        match self.parser {
            Parser::Recovering(_, language) => Ok(self.buffer(language)),
            Parser::OnlyLexer(_) if self.analysis.compiled.is_none() => Err(HAS_ERRORS.to_owned()),
            Parser::OnlyLexer(_) => Err("a state grammar has no formatter and no completion".to_owned()),
        }
    }

    pub fn complete(&self, offset: usize) -> Answer {
        let offer = |Offer { replaced, text, noun }: Offer| json!({ "edit": self.units.edit(&replaced, &text), "detail": noun.unwrap_or_default() });
        Ok(self.editable()?.offers(self.units.byte(offset)).into_iter().map(offer).collect())
    }

    pub fn hover(&self, offset: usize) -> Value {
        let found =
            self.editable().ok().and_then(|buffer| buffer.hover(self.units.byte(offset), Markup::Markdown));
        json!(found.map(|(text, name)| json!({ "markdown": text, "range": self.units.range(&name) })))
    }

    pub fn format(&self) -> Answer {
        let formatted = self.editable()?.parsed.format();
        formatted.map(Value::from).map_err(|error| format!("line {}: {}", error.line(), error.message()))
    }
}
