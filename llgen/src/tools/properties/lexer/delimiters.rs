//! Nested tokens, back-references and the tags of modes against a naive model, on random inputs.

use crate::front::grammar::Overrides;
use crate::front::lexer;
use crate::tools::interpret::Scanner;
use crate::tools::properties::random::Rng;
use crate::tools::properties::{read_with, seeds};
use regex::Regex;

const DELIMITERS: [&str; 8] = ["(", ")", "((", "))", "(a", "a)", "()", "é("];
/// What stands before the group, the group, the rest of the opener, and what stands before and after the back-reference.
const TAGGED: [[&str; 5]; 6] = [
    [r"\[", "=*", r"\[", r"(?s:.*?)\]", r"\]"],
    ["", "=+", "'", "(?s:.*?)'", ""],
    [r"\[", "[ab]+", r"\n", r"(?s:.*?)\n=*", "$"],
    ["", "[='a]", r"\]", r"(?s:b.|[^b])*?", "a?"],
    [r"\[\[?", "[ab]*", "'", "(?s:.+?)", "'(?!a)"],
    [r"\]", "=*", "'", r"(?s:.*?)é", r"=\k<t>"],
];
const PIECES: [&str; 14] = ["(", ")", "a", "b", "[", "]", "=", "'", "\n", "é", "[[", "]]", "='", "'="];

/// The length of a token's text; or as an error, how far it reads without finding its end.
type Reading = Result<usize, usize>;

fn nested(rest: &str, opener: &str, closer: &str) -> Option<Reading> {
    let mut depth = 1;
    let mut inner = rest.strip_prefix(opener)?;
    while depth > 0 {
        let delimiter =
            [opener, closer].into_iter().filter(|text| inner.starts_with(text)).max_by_key(|text| text.len());
        match delimiter {
            Some(text) if text == opener => depth += 1,
            Some(_) => depth -= 1,
            None if inner.is_empty() => return Some(Err(rest.len())),
            None => {}
        }
        inner = &inner[delimiter.map_or(inner.chars().next()?.len_utf8(), str::len)..];
    }
    Some(Ok(rest.len() - inner.len()))
}

/// Makes a regex for the very tag that the opener has.
fn tagged(rest: &str, [before, group, opener, content, closer]: [&str; 5]) -> Option<Reading> {
    let opened = Regex::new(&format!("^{before}({group}){opener}")).unwrap().captures(rest)?;
    let tag = regex::escape(&opened[1]);
    let inner = &rest[opened[0].len()..];
    let closer =
        closer.replace(r"\k<t>", &tag).replace("(?!a)", r"()(?:[^a]|\z)").replace('$', r"()(?:\n|\z)");
    let closed = Regex::new(&format!("^{content}{tag}{closer}")).unwrap().captures(inner);
    let end = closed.map(|closed| closed.get(1).or(closed.get(0)).unwrap().end());
    Some(end.map(|end| opened[0].len() + end).ok_or(rest.len()))
}

fn lexed(grammar: &str, inputs: &[String]) -> Vec<Vec<(String, usize)>> {
    let (mut session, grammar) = read_with(grammar, &Overrides::default());
    let lexer = lexer::build(&grammar, &mut session.report).unwrap();
    assert!(!session.report.has_errors(), "{:?}", session.report.into_problems());
    let scanner = Scanner::new(&grammar, &lexer, None, 0).unwrap();
    let tokens = |input: &String| {
        let tokens = scanner.tokens(input).into_iter().filter(|(_, span)| span.start < span.end);
        tokens.map(|(token, span)| (grammar.tokens[token].spelling(), span.end)).collect()
    };
    inputs.iter().map(tokens).collect()
}

fn random_inputs(rng: &mut Rng, pieces: &[&str]) -> Vec<String> {
    (0..12).map(|_| (0..rng.below(24)).map(|_| rng.pick(pieces)).collect()).collect()
}

#[test]
fn delimited_tokens_end_where_the_model_says() {
    let mut counts = [0; 3];
    let word = Regex::new(r"^[(\[][^\n ]*b").unwrap();
    for seed in seeds(0..150) {
        let rng = &mut Rng(seed);
        let opener = rng.pick(&DELIMITERS);
        let closer = rng.pick(&DELIMITERS.into_iter().filter(|&text| text != opener).collect::<Vec<_>>());
        let parts @ [before, group, end, content, after] = rng.pick(&TAGGED);
        // `WORD` can start with an opener, and be longer or shorter than the token.
        let grammar = format!(
            r#"token NESTED = nested({opener:?}, {closer:?});
            token TAGGED = r"{before}(?<t>{group}){end}{content}\k<t>{after}";
            token WORD = r"[(\[][^\n ]*b"; token OTHER = r"(?s)."; pub start = ();"#
        );
        let inputs = random_inputs(rng, &PIECES);
        for (input, found) in inputs.iter().zip(lexed(&grammar, &inputs)) {
            let mut expected = Vec::new();
            let mut at = 0;
            while let Some(first) = input[at..].chars().next() {
                let rest = &input[at..];
                let readings = [
                    ("OTHER", Some(Ok(first.len_utf8())).filter(|_| !rest.starts_with(opener))),
                    ("WORD", word.find(rest).map(|found| Ok(found.end()))),
                    ("TAGGED", tagged(rest, parts)),
                    ("NESTED", nested(rest, opener, closer)),
                ];
                let readings = readings.into_iter().filter_map(|(name, reading)| {
                    Some(reading?.map_or_else(|length| ("invalid text", length), |length| (name, length)))
                });
                let (name, length) =
                    readings.max_by_key(|&(name, length)| (length, name != "invalid text")).unwrap();
                at += length;
                expected.push((name.to_owned(), at));
                ["NESTED", "TAGGED", "invalid text"]
                    .iter()
                    .zip(&mut counts)
                    .for_each(|(counted, count)| *count += usize::from(name == *counted));
            }
            assert_eq!(found, expected, "seed {seed}, {input:?}\n{grammar}");
        }
    }
    assert!(counts.iter().all(|&count| count > 15), "{counts:?}");
}

#[test]
fn a_mode_reads_the_innermost_tag() {
    let grammar = r#"#[push(text)] token OPEN = r"<(?<tag>[ab]+)\n"; #[pop] token END = "}"; token OTHER = r"(?s).";
        mode text { token TEXT = r"(?s).+?(?=\{|\n\k<tag>|\z)"; #[pop] token CLOSE = r"\n\k<tag>"; #[push(main)] token CODE = "{"; }
        pub start = ();"#;
    let open = Regex::new(r"^<([ab]+)\n").unwrap();
    let mut closed = 0;
    for seed in seeds(0..30) {
        let inputs = random_inputs(&mut Rng(seed), &["<a\n", "<ab\n", "\na", "\n", "b", "{", "}", "é"]);
        for (input, found) in inputs.iter().zip(lexed(grammar, &inputs)) {
            let mut expected = Vec::new();
            // A text has its closer, and code has none.
            let mut modes: Vec<Option<String>> = Vec::new();
            let mut at = 0;
            while let Some(first) = input[at..].chars().next() {
                let rest = &input[at..];
                let (name, length) = match modes.last().cloned().flatten() {
                    Some(closer) => {
                        let stops = |&end: &usize| {
                            rest.get(end..).is_some_and(|rest| {
                                rest.is_empty() || rest.starts_with('{') || rest.starts_with(&closer)
                            })
                        };
                        let all = [
                            ("TEXT", (1..).find(stops)),
                            ("CODE", (first == '{').then_some(1)),
                            ("CLOSE", rest.starts_with(&closer).then_some(closer.len())),
                        ];
                        let (name, length) = all.into_iter().max_by_key(|&(_, length)| length).unwrap();
                        (name, length.unwrap())
                    }
                    None if first == '}' => (if modes.is_empty() { "invalid text" } else { "END" }, 1),
                    None => {
                        open.find(rest).map_or(("OTHER", first.len_utf8()), |found| ("OPEN", found.end()))
                    }
                };
                match name {
                    "OPEN" => modes.push(Some(format!("\n{}", &rest[1..length - 1]))),
                    "CODE" => modes.push(None),
                    "CLOSE" | "END" => _ = modes.pop(),
                    _ => {}
                }
                closed += usize::from(name == "CLOSE");
                at += length;
                expected.push((name.to_owned(), at));
            }
            assert_eq!(found, expected, "seed {seed}, {input:?}");
        }
    }
    assert!(closed > 20, "{closed}");
}
