use super::{Index, Namespace};
use crate::front::syntax::ast::{Element, ElementKind, Item, ItemKind};
use crate::front::syntax::{Input, load};
use crate::pipeline::Session;
use crate::support::source::FileId;
use std::path::{Path, PathBuf};

/// The names of the grammar in `text`, with a `=` after each definition.
fn names(text: &str) -> String {
    let mentions = Index::new(text).mentions.into_iter().filter(|each| each.namespace != Namespace::Keyword);
    let shown = mentions.map(|each| each.name + if each.definition.is_some() { "=" } else { "" });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn only_names_of_the_grammar_count() {
    for (text, expected) in [
        ("a = if { b } mut c:d 'e' { f } | g => H; // i", "a= d g"),
        ("token<T>: Vec<[T; 2]> = T mode; use a::{b}; grammar<T>(c: [T; 2]);", "token= T= T T mode"),
        (r#"skip r"(?&A)\(?&B)[(?&C)][]](?&D)"; a = "(?&E)" r#b;"#, "A D a= b"),
        ("mode m { #[push(n)] token A = 'a' { b }; }", "m= push n A="),
        ("extern T { \"+\" = T::A; B: u8 = T::B { c } { c }; } d = B;", "B= d= B"),
    ] {
        assert_eq!(names(text), expected, "{text}");
    }
}

#[test]
fn an_unfinished_rule_hides_no_other() {
    for rest in ["", "(", "\"x", "r\"x", "'", "{ f(", "#[", "[", "x:", "=>", ")", "}", "|"] {
        let text = format!("a = b {rest}\npub c: u8 = \"c\" d {{ 1 }};\nskip r\"(?&E)\";");
        assert_eq!(names(&text), "a= b c= d E", "{rest}");
    }
}

fn grammars() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let entries =
        |folder: PathBuf| folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let folders = entries(root.join("examples")).map(|example| example.join("src"));
    let files = folders.chain([root.join("tests/corpus")]).flat_map(entries);
    files.filter(|path| path.extension() == Some("ll".as_ref())).collect()
}

fn element_names(element: &Element, starts: &mut Vec<u32>) {
    if let ElementKind::Name(name, _) = &element.kind {
        starts.push(name.span.start);
    }
    element.kind.children().into_iter().for_each(|child| element_names(child, starts));
}

fn rule_names(item: &Item, starts: &mut Vec<u32>) {
    let ItemKind::Rule(rule) = &item.kind else { return };
    starts.extend(rule.parameters.iter().chain([&rule.name]).map(|name| name.span.start));
    let elements = rule.alternatives.iter().flat_map(|each| &each.elements);
    elements.for_each(|element| element_names(element, starts));
}

#[test]
fn it_finds_the_same_names_in_rules_as_the_parser() {
    assert!(grammars().len() > 40);
    for path in grammars() {
        let mut session = Session::default();
        let items = load(
            Input::File(path.clone()),
            &mut session.sources,
            &mut session.macro_input,
            &mut session.report,
        )
        .unwrap();
        let mentions = Index::new(&session.sources.text(FileId(0)).unwrap().content).mentions;
        for item in items.iter().filter(|item| item.span.file == FileId(0)) {
            let ItemKind::Rule(rule) = &item.kind else { continue };
            let mut expected = Vec::new();
            rule_names(item, &mut expected);
            expected.sort_unstable();
            let is_in_type = |at: &u32| rule.ty.iter().any(|ty| (ty.span.start..ty.span.end).contains(at));
            let found = mentions
                .iter()
                .filter(|each| matches!(each.namespace, Namespace::Element | Namespace::Parameter))
                .map(|each| each.range.start as u32)
                .filter(|at| (item.span.start..item.span.end).contains(at) && !is_in_type(at));
            assert_eq!(found.collect::<Vec<_>>(), expected, "{}: {}", path.display(), rule.name.text);
        }
    }
}

proptest::proptest! {
    #[test]
    fn any_text_gives_ranges_within_it(
        text in r##"(a|pub |token |mode |extern |import |r#?"|\(\?&|///|/\*|=>|[\n =:;<>(){}\[\]#!"'\\😀]){0,40}"##
    ) {
        for mention in Index::new(&text).mentions {
            assert!(text[mention.range.clone()].ends_with(&mention.name));
            if let Some(definition) = mention.definition {
                assert!(text[definition.head].len() <= text[definition.extent.clone()].len());
                assert!(definition.extent.start <= mention.range.start && mention.range.end <= definition.extent.end);
            }
        }
    }
}
