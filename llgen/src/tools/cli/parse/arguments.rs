//! The flags of `llgen parse`.

use crate::tools::cli::input::{InputArguments, InputText};
use crate::tools::cli::{Analysis, Console, Failure, GrammarFile};
use clap::{Args, ValueEnum};

#[derive(Args, Default)]
pub struct Arguments {
    #[command(flatten)]
    pub(super) file: GrammarFile,
    #[command(flatten)]
    pub(super) input: InputArguments,
    /// Start from this rule [default: the first entry point]
    #[arg(long, value_name = "R")]
    pub(super) rule: Option<String>,
    /// Print the numbers of the alternatives in a leftmost derivation: from 1, in the order written
    #[arg(long, group = "view")]
    pub(super) left_parse: bool,
    /// Print the tokens, without parsing
    #[arg(long, group = "view", conflicts_with = "rule")]
    pub(super) tokens: bool,
    /// Print each configuration of the pushdown automaton of the grammar as written
    #[arg(long, group = "view")]
    pub(super) trace: bool,
    /// Go on after errors: print them all, and the lossless tree
    #[arg(long, group = "view", conflicts_with = "general")]
    pub(super) recover: bool,
    /// Use Earley's parser, which takes any context-free grammar and shows two trees of an ambiguous input
    #[arg(long, conflicts_with_all = ["tokens", "as_written", "max_depth", "k"])]
    pub(super) general: bool,
    #[command(flatten)]
    pub(super) analysis: Analysis,
    /// The levels of nesting to accept [default: the grammar's, or 256]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000_000))]
    pub(super) max_depth: Option<u32>,
    /// Print only errors
    #[arg(short, long, conflicts_with = "format")]
    pub(super) quiet: bool,
    /// How to print the result; `dot` draws the tree for Graphviz
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Dot,
}

impl Arguments {
    /// `--text TEXT --trace --format json`
    pub(in crate::tools::cli) fn for_trace(
        file: GrammarFile,
        text: String,
        rule: Option<String>,
        general: bool,
    ) -> Self {
        let input = InputArguments { files: Vec::new(), text: Some(text) };
        Self { file, input, rule, general, trace: true, format: Format::Json, ..Self::default() }
    }

    pub(super) fn for_each_input(
        &self,
        console: &mut Console,
        work: impl FnMut(&InputText, &mut Console) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        console.is_quiet = self.quiet;
        self.input.each(self.format == Format::Json, console, work)
    }
}
