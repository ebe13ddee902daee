//! Compares the parser with `luac5.4 -p` on Lua files and on mutations of them, and measures its recovery.
//!
//! `scripts/lua-conformance` runs this. `--show` lists the mutations that give the wrong number of errors.

mod luac;
mod mutation;

use example_common::{Input, print};
use llgen_runtime::Error;
use luac::Verdict;
use mutation::{File, Mutation, Random};
use std::fmt::Display;
use std::io;
use std::process::ExitCode;

/// The least share of the cases in which the errors have to be as many as the mistakes.
const TARGET_PERCENT: usize = 90;
/// How many tokens lie between the two mutations of a pair.
const GAPS: [(&str, std::ops::Range<usize>); 2] = [("far pairs", 200..usize::MAX), ("near pairs", 10..30)];

struct Options {
    seed: u64,
    mutations: usize,
    shows_misses: bool,
    paths: Vec<String>,
}

fn options() -> Option<Options> {
    let mut options = Options { seed: 1, mutations: 4000, shows_misses: false, paths: Vec::new() };
    let mut words = std::env::args_os().skip(1).map(|word| word.into_string().ok());
    while let Some(word) = words.next() {
        match word?.as_str() {
            "--seed" => options.seed = words.next()??.parse().ok()?,
            "--mutations" => options.mutations = words.next()??.parse().ok()?,
            "--show" => options.shows_misses = true,
            flag if flag.starts_with('-') => return None,
            path => options.paths.push(path.to_owned()),
        }
    }
    (!options.paths.is_empty()).then_some(options)
}

fn main() -> ExitCode {
    let Some(options) = options() else {
        return example_common::bad_usage("conformance [--seed N] [--mutations N] [--show] FILE...");
    };
    let read = |path: &String| Input::read(path.as_ref()).map(|input| File::new(input.name, input.text));
    let files: Vec<File> = match options.paths.iter().map(read).collect() {
        Ok(files) => files,
        Err(status) => return status,
    };
    let mut run = Run { random: Random(options.seed), options, files: &files, failures: 0, set_aside: 0 };
    match run.all() {
        Err(error) => example_common::reject(error),
        Ok(()) if run.failures > 0 => example_common::reject(format_args!("{} checks failed", run.failures)),
        Ok(()) => print("all checks passed"),
    }
}

struct Run<'a> {
    options: Options,
    files: &'a [File],
    random: Random,
    failures: usize,
    set_aside: usize,
}

impl<'a> Run<'a> {
    fn all(&mut self) -> io::Result<()> {
        let tokens: Vec<(&File, usize)> = self
            .files
            .iter()
            .flat_map(|file| (0..file.tokens.len()).map(move |index| (file, index)))
            .collect();
        if tokens.is_empty() {
            return Err(io::Error::other("the files have no token to mutate"));
        }
        for file in self.files {
            self.compare(&file.name, &file.text)?;
            self.recover(&file.name, &file.text);
        }
        print(format_args!(
            "{} files, {} tokens; {} set aside",
            self.files.len(),
            tokens.len(),
            self.set_aside
        ));

        self.set_aside = 0;
        let mut counts = Vec::new();
        for _ in 0..self.options.mutations {
            let (file, index) = tokens[self.random.below(tokens.len())];
            let mutation = Mutation::new(file, index, 1, &mut self.random);
            let text = mutation.apply(&file.text);
            self.compare(&mutation, &text)?;
            let errors = self.recover(&mutation, &text);
            counts.extend((!errors.is_empty()).then(|| self.count(&mutation, &errors, 1)));
        }
        print(format_args!("{} mutations; {} set aside", self.options.mutations, self.set_aside));
        self.summarize("erroneous mutations", &counts, 1, true);

        let mut counts = Vec::new();
        for _ in 0..self.options.mutations / 4 {
            let (file, index) = tokens[self.random.below(tokens.len())];
            let burst = Mutation::new(file, index, 2 + self.random.below(3), &mut self.random);
            let errors = self.recover(&burst, &burst.apply(&file.text));
            counts.extend((!errors.is_empty()).then(|| self.count(&burst, &errors, 1)));
        }
        self.summarize("erroneous bursts", &counts, 1, false);

        for (name, gap) in GAPS {
            let mut counts = Vec::new();
            for _ in 0..self.options.mutations / 4 {
                let (file, index) = tokens[self.random.below(tokens.len())];
                let later = index + gap.start..index.saturating_add(gap.end).min(file.tokens.len());
                if !later.is_empty() {
                    let later = later.start + self.random.below(later.len());
                    counts.extend(self.pair(file, [index, later]));
                }
            }
            self.summarize(name, &counts, 2, gap.end == usize::MAX);
        }
        Ok(())
    }

    /// The number of errors, if each mutation is an error alone, and the first shows before the second is reached.
    fn pair(&mut self, file: &'a File, indices: [usize; 2]) -> Option<usize> {
        let [first, second] = indices.map(|index| Mutation::new(file, index, 1, &mut self.random));
        let (with_first, with_second) = (first.apply(&file.text), second.apply(&file.text));
        let second_start = file.tokens[second.index].start + with_first.len() - file.text.len();
        if lua::parse_chunk(&with_first).err()?.span().end > second_start
            || lua::parse_chunk(&with_second).is_ok()
        {
            return None;
        }
        let case = format!("{first}\n  and {second}");
        let errors = self.recover(&case, &first.apply(&with_second));
        Some(self.count(&case, &errors, 2))
    }

    fn compare(&mut self, case: &impl Display, text: &str) -> io::Result<()> {
        match (luac::judge(text)?, lua::parse_chunk(text)) {
            (Verdict::Accepted, Ok(_)) | (Verdict::SyntaxError(_), Err(_)) => {}
            (Verdict::SetAside, _) => self.set_aside += 1,
            (Verdict::Accepted, Err(error)) => self.fail(case, format_args!("only luac accepts it: {error}")),
            (Verdict::SyntaxError(message), Ok(_)) => {
                self.fail(case, format_args!("only luac rejects it: {message}"))
            }
        }
        Ok(())
    }

    /// The errors of recovery, checked against the other two ways to parse.
    fn recover(&mut self, case: &impl Display, text: &str) -> Vec<Error> {
        let (parsed, (value, errors)) = (lua::parse_chunk(text), lua::recover_chunk(text));
        let described = |error: &Error| format!("{error:?}");
        if parsed.as_ref().err().map(described) != errors.first().map(described) {
            self.fail(
                case,
                format_args!("parsing gives {:?}, recovery {:?}", parsed.as_ref().err(), errors.first()),
            );
        }
        if parsed.is_ok_and(|parsed| value != Some(parsed)) {
            self.fail(case, "parsing and recovery give different values");
        }
        if lua::tree_chunk(text).0.tokens().map(|token| token.text()).collect::<String>() != text {
            self.fail(case, "the tree does not spell the input");
        }
        errors
    }

    fn count(&self, case: &impl Display, errors: &[Error], mistakes: usize) -> usize {
        if self.options.shows_misses && errors.len() != mistakes {
            print(errors.iter().fold(case.to_string(), |text, error| format!("{text}\n    {error}")));
        }
        errors.len()
    }

    fn summarize(&mut self, name: &str, counts: &[usize], mistakes: usize, has_target: bool) {
        let [fewer, exact, more] = [usize::lt, usize::eq, usize::gt]
            .map(|is| counts.iter().filter(|count| is(count, &mistakes)).count());
        let (total, most) = (counts.len(), counts.iter().max().unwrap_or(&0));
        print(format_args!(
            "{total} {name}: {exact} ({:.1}%) give exactly {mistakes}, {fewer} fewer, {more} more (at most {most})",
            100.0 * exact as f64 / total.max(1) as f64
        ));
        if has_target && 100 * exact < TARGET_PERCENT * total.max(1) {
            self.fail(&name, format_args!("below the target of {TARGET_PERCENT}%"));
        }
    }

    fn fail(&mut self, case: &impl Display, reason: impl Display) {
        self.failures += 1;
        print(format_args!("FAILED {case}\n    {reason}"));
    }
}
