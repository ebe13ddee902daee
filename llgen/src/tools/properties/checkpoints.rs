//! An editor's completion, which starts at a checkpoint, against one that starts at the beginning, as `complete_*` does.

use super::random::Rng;
use super::{interpreter, read_with, seeds};
use crate::front::grammar::Overrides;
use crate::tools::interpret::{self, Interpreter};
use llgen_language::__private::{Draft, Language};
use std::sync::Arc;

/// Each grammar with pieces that can follow one another in any order, and with mistakes.
const LANGUAGES: [(&str, &[&str], &[&str]); 3] = [
    (
        r##"
        token NAME = r"[a-zé]+"; token TEXT = r#""[^"\n]*""#;
        skip r"\s+"; skip r"/\*([^*]|\*+[^*/])*\*+/";
        pub file = item*;
        item = "fn" NAME "{" item* "}" | #[try] sum "=" sum ";" | sum ";";
        sum = #[left(1)] sum ("+" | "/" | "*") sum | #[nonassoc(0)] sum "<" sum | NAME | TEXT | "(" sum ")";
        "##,
        &["fn é { a = b < c; fn g { } }\n", "(a + (b / c)) = \"s\";\n", "/* a\n * b */ ", "a < b;\r\n"],
        &["/*", "*/", "\"", "fn f {", "}", "(", "a b c", "= =", "#"],
    ),
    (
        r##"
        #![indentation(brackets = "()")]
        token NAME = r"[a-z]+"; token LONG = r"'''(?s:.)*?'''"; token NUMBER = r"[0-9]+(?![a-z])";
        #[contextual] token CASE = "case";
        skip r"\s+"; skip r"#[^\n]*";
        pub file = line*;
        line = "if" value ":" NEWLINE INDENT line+ DEDENT | "match" NEWLINE INDENT (CASE value NEWLINE)+ DEDENT
            | NAME ("=" value)? NEWLINE;
        value = NAME | NUMBER | LONG | "(" value ** "," ")";
        "##,
        &[
            "if a:\n  if case:\n    b = (1,\n2)\n  c\n",
            "match\n  case case\n",
            "case = '''\n'''\n",
            "# note\n\n",
        ],
        &["'''", "(", ")", "\n   a\n", "if a\n", "= =", "1a"],
    ),
    (
        r##"
        token NAME = r"[a-z]+"; skip r"\s+";
        #[push(text)] token OPEN = "<<";
        mode text { #[pop] token CLOSE = ">>"; token WORDS = r"[^>{]+"; #[push(main)] token INTO = "{"; }
        #[pop] token OUT = "}";
        pub file = item file | ();
        item = if { true } "say" part ";" | "say" "not" ";";
        part = NAME | OPEN (WORDS | INTO part OUT)* CLOSE;
        "##,
        &["say a;\n", "say << say { <<b>> } ; >>;\n", "say not;"],
        &["<<", ">>", "{", "}", "say", ";;"],
    ),
];

struct Parser {
    interpreter: Arc<Interpreter>,
    language: Language,
}

fn parser(text: &str) -> Parser {
    let (mut session, grammar) = read_with(text, &Overrides::default());
    let compiled = session.verify(grammar).unwrap_or_else(|| panic!("{}", session.take_diagnostics()));
    let interpreter = Arc::new(interpreter(&compiled));
    Parser { language: interpret::language(&compiled.grammar, interpreter.clone()).unwrap(), interpreter }
}

fn for_each_language(test: impl Fn(&Parser, &str, &[&str], &mut Rng)) {
    for (text, pieces, mistakes) in LANGUAGES {
        let parser = parser(text);
        for seed in seeds(0..2) {
            let rng = &mut Rng(seed);
            let input: String = (0..1_500).map(|_| rng.pick(pieces)).collect();
            assert!(parser.interpreter.errors(&input, usize::MAX).0.is_empty());
            test(&parser, &input, mistakes, rng);
        }
    }
}

fn place(input: &str, rng: &mut Rng) -> usize {
    (rng.below(input.len())..).find(|&at| input.is_char_boundary(at)).unwrap()
}

/// Gives how many steps were left.
fn finish(draft: &mut Draft) -> usize {
    std::iter::from_fn(|| (!draft.has_all_checkpoints()).then(|| draft.advance())).count()
}

#[test]
fn in_right_text_a_checkpoint_changes_no_completion() {
    for_each_language(|parser, input, _, rng| {
        let mut draft = Draft::new(parser.language.clone(), input.into());
        assert!(finish(&mut draft) > 3);
        for offset in (0..15).map(|_| place(input, rng)).chain([0, input.len()]) {
            assert_eq!(draft.complete(offset), draft.complete_from(0, offset), "at {offset}");
        }
    });
}

#[test]
fn completion_does_not_depend_on_the_edits_that_led_to_a_text() {
    for_each_language(|parser, input, mistakes, rng| {
        let mut input = input.to_owned();
        let mut draft = Draft::new(parser.language.clone(), input.as_str().into());
        for _ in 0..10 {
            finish(&mut draft);
            let at = place(&input, rng);
            input.insert_str(at, rng.pick(mistakes));
            draft.change(&input.as_str().into());
            let mut fresh = Draft::new(parser.language.clone(), input.as_str().into());
            for offset in [at, at + 1, place(&input, rng), input.len()] {
                assert_eq!(draft.complete(offset), fresh.complete(offset), "at {offset}");
            }
        }
    });
}

#[test]
fn errors_are_the_same_with_a_tree_and_without() {
    for_each_language(|parser, input, mistakes, rng| {
        let mut input = input.to_owned();
        (0..4).for_each(|_| input.insert_str(place(&input, rng), rng.pick(mistakes)));
        let shown =
            |errors: Vec<llgen_runtime::Error>| Vec::from_iter(errors.iter().map(ToString::to_string));
        assert_eq!(
            shown(parser.interpreter.errors(&input, usize::MAX).0),
            shown(parser.interpreter.tree(&input).1)
        );
    });
}

#[test]
fn a_mistake_is_repaired_alike_after_much_text_and_after_little() {
    for_each_language(|parser, input, mistakes, rng| {
        let line = |from: usize| (from..).find(|&at| starts_item(input, at)).unwrap();
        let (start, mut at) = (line(input.len() / 2), line(input.len() / 2 + 1_000));
        at += input[at..].find(' ').unwrap();
        let wrong = format!("{}{}{}", &input[..at], rng.pick(mistakes), &input[at..]);
        let found = |from: usize| {
            let errors = parser.interpreter.errors(&wrong[from..], usize::MAX).0;
            Vec::from_iter(errors.iter().map(|error| (from + error.span().start, error.message().to_owned())))
        };
        assert_eq!(found(0), found(start));
    });
}

fn starts_item(input: &str, at: usize) -> bool {
    input.get(at..).is_some_and(|rest| ["fn é", "if a:", "say a;"].iter().any(|item| rest.starts_with(item)))
}

#[test]
fn a_comment_that_is_closed_far_below_undoes_the_checkpoints_within_it() {
    let parser = parser(LANGUAGES[0].0);
    let open = format!("/* fn f {{ {}", "a = b;\n".repeat(5_000));
    let mut draft = Draft::new(parser.language.clone(), open.as_str().into());
    finish(&mut draft);
    let closed = open + "*/ ";
    draft.change(&closed.as_str().into());
    assert_eq!(draft.complete(closed.len()).texts, ["(", "fn"]);
}

#[test]
fn an_edit_near_the_end_keeps_the_checkpoints_before_it_even_after_mistakes() {
    for_each_language(|parser, input, _, _| {
        let input = format!("= = ;\n{input}");
        let mut draft = Draft::new(parser.language.clone(), input.as_str().into());
        assert!(finish(&mut draft) > 3);
        draft.change(&format!("{input}a").into());
        assert!(finish(&mut draft) <= 2);
    });
}
