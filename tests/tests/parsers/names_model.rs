//! Random workspaces of `corpus/scopes.ll`, against a model that searches one flat list of definitions.

use llgen_language::{Name, Workspace};
use std::cmp::Reverse;
use std::fmt::Write;

mod parser {
    corpus!(@include scopes "descent");
}
pub use parser::language;

const FILES: usize = 3;
const WORDS: [&str; 3] = ["a", "b", "c"];

pub struct Rng(pub u64);

impl Rng {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        usize::try_from(self.0 >> 33).unwrap() % bound
    }
}

#[derive(Clone, PartialEq)]
enum Step {
    Package(&'static str),
    /// A scope of one file, by its file and offset.
    Own(usize, usize),
}

/// A file and an offset.
type Place = (usize, usize);

struct Definition {
    place: Place,
    word: &'static str,
    namespace: &'static str,
    scope: Vec<Step>,
    body: Option<Vec<Step>>,
    visible_from: usize,
}

struct Reference {
    path: Vec<(Place, &'static str)>,
    namespaces: &'static [&'static str],
    scope: Vec<Step>,
}

#[derive(Default)]
struct Model {
    texts: [String; FILES],
    imports: [Vec<usize>; FILES],
    definitions: Vec<Definition>,
    references: Vec<Reference>,
}

impl Model {
    fn random(rng: &mut Rng) -> Self {
        let mut model = Self::default();
        for file in 0..FILES {
            model.imports[file] = (0..FILES).filter(|_| rng.below(2) == 0).collect();
            for imported in &model.imports[file] {
                write!(model.texts[file], "import \"{imported}.s\" ; ").unwrap();
            }
            model.items(file, &[], rng);
        }
        model
    }

    fn word(&mut self, file: usize, before: &str, rng: &mut Rng) -> (Place, &'static str) {
        let word = WORDS[rng.below(WORDS.len())];
        self.texts[file] += before;
        let place = (file, self.texts[file].len());
        self.texts[file] += word;
        (place, word)
    }

    fn items(&mut self, file: usize, scope: &[Step], rng: &mut Rng) {
        for _ in 0..rng.below(7 - scope.len().min(5)) {
            let definition = |(place, word), namespace| Definition {
                place,
                word,
                namespace,
                scope: scope.to_vec(),
                body: None,
                visible_from: 0,
            };
            let mut inner = scope.to_vec();
            let own = Step::Own(file, self.texts[file].len());
            match rng.below(8) {
                0 | 1 => {
                    for before in ["package ", " . "].into_iter().take(1 + rng.below(2)) {
                        let name = self.word(file, before, rng);
                        let scope = inner.clone();
                        inner.push(Step::Package(name.1));
                        self.definitions.push(Definition {
                            scope,
                            body: Some(inner.clone()),
                            ..definition(name, "package")
                        });
                    }
                }
                2 => {
                    let name = self.word(file, "struct ", rng);
                    inner.push(own);
                    self.definitions
                        .push(Definition { body: Some(inner.clone()), ..definition(name, "type") });
                }
                3 => inner.push(own),
                4 => {
                    let name = self.word(file, "let ", rng);
                    let path = vec![self.word(file, " = ", rng)];
                    self.references.push(Reference {
                        path,
                        namespaces: &["variable", "global"],
                        scope: scope.to_vec(),
                    });
                    self.definitions.push(Definition {
                        visible_from: self.texts[file].len(),
                        ..definition(name, "variable")
                    });
                }
                5 => {
                    let name = self.word(file, "global ", rng);
                    self.definitions.push(definition(name, "global"));
                }
                _ => {
                    let path = ["use ", " . ", " . "]
                        .into_iter()
                        .take(1 + rng.below(3))
                        .map(|before| self.word(file, before, rng))
                        .collect();
                    self.references.push(Reference { path, namespaces: &["type"], scope: scope.to_vec() });
                }
            }
            if inner.len() == scope.len() {
                self.texts[file] += " ; ";
            } else {
                self.texts[file] += " { ";
                self.items(file, &inner, rng);
                self.texts[file] += "} ";
            }
        }
    }

    fn find(
        &self,
        ((file, offset), word): (Place, &str),
        namespaces: &[&str],
        scope: &[Step],
    ) -> Option<&Definition> {
        let is_seen = |each: &Definition| match each.place.0 {
            own if own == file => each.visible_from <= offset,
            other => self.imports[file].contains(&other) || each.namespace == "global" && scope.is_empty(),
        };
        let rank = |each: &Definition| {
            let namespace = namespaces.iter().position(|&known| known == each.namespace);
            let is_own = each.place.0 == file;
            (
                !is_own,
                Reverse(is_own.then_some(each.visible_from)),
                namespace,
                each.place.0,
                Reverse(each.visible_from),
                each.place,
            )
        };
        let fitting = self
            .definitions
            .iter()
            .filter(|each| each.word == word && each.scope == scope && namespaces.contains(&each.namespace));
        fitting.filter(|each| is_seen(each)).min_by_key(|each| rank(each))
    }

    /// Each reference's place, with that of its definition.
    fn bindings(&self) -> Vec<(Place, Option<Place>)> {
        let mut bindings = Vec::new();
        for Reference { path, namespaces, scope } in &self.references {
            let mut found: Option<&Definition> = None;
            for (at, &name) in path.iter().enumerate() {
                let namespaces = if at + 1 < path.len() { &["type", "package"] } else { *namespaces };
                found = match at {
                    0 => {
                        (0..=scope.len()).rev().find_map(|depth| self.find(name, namespaces, &scope[..depth]))
                    }
                    _ => found.and_then(|owner| self.find(name, namespaces, owner.body.as_ref()?)),
                };
                bindings.push((name.0, found.map(|definition| definition.place)));
            }
        }
        bindings
    }
}

fn workspace(texts: &[String]) -> Workspace {
    let mut workspace = Workspace::new(language());
    // The files are met in order, and each replaces an earlier text.
    for round in ["struct a {} global b;", ""] {
        for (file, text) in texts.iter().enumerate() {
            workspace.insert(format!("{file}.s"), if round.is_empty() { text } else { round });
        }
    }
    workspace
}

fn place(name: Name<'_>) -> Place {
    (name.document().path().to_str().unwrap()[..1].parse().unwrap(), name.span().start)
}

fn bindings(workspace: &Workspace) -> Vec<(Place, Option<Place>)> {
    let references =
        workspace.documents().flat_map(llgen_language::Document::names).filter(|name| !name.is_definition());
    references.map(|name| (place(name), name.definition().map(place))).collect()
}

fn error_count(workspace: &Workspace) -> usize {
    workspace.documents().map(|document| document.errors().len()).sum()
}

#[test]
fn names_resolve_as_in_the_model() {
    let mut resolved = 0;
    for seed in 0..400 {
        let model = Model::random(&mut Rng(seed));
        let found = bindings(&workspace(&model.texts));
        assert_eq!(found, model.bindings(), "seed {seed}: {:#?}", model.texts);
        resolved += found.iter().filter(|(_, definition)| definition.is_some()).count();
    }
    assert!(resolved > 1_000, "{resolved}");
}

#[test]
fn a_rename_changes_no_binding() {
    let mut counts = [0; 2];
    for seed in 0..400 {
        let rng = &mut Rng(seed);
        let mut texts = Model::random(rng).texts;
        let before = workspace(&texts);
        let names: Vec<Name<'_>> = before
            .documents()
            .flat_map(llgen_language::Document::names)
            .filter(|name| name.definition().is_some())
            .collect();
        let Some(&name) = names.get(rng.below(names.len().max(1))) else { continue };
        // All have one letter, so no place moves.
        let new = ["a", "b", "c", "z"][rng.below(4)];
        let outcome = llgen_language::__private::rename(name, new);
        counts[usize::from(outcome.is_err())] += 1;
        let Ok(renamed) = outcome else {
            // A fresh name is refused only if the old one was hiding another.
            assert!(new != "z" || outcome.unwrap_err().contains("would mean something else"), "seed {seed}");
            continue;
        };
        assert!(renamed.contains(&name));
        for (file, offset) in renamed.into_iter().map(place) {
            texts[file].replace_range(offset..=offset, new);
        }
        let after = workspace(&texts);
        assert_eq!(bindings(&after), bindings(&before), "seed {seed}");
        assert!(error_count(&after) <= error_count(&before), "seed {seed}");
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn a_syntax_error_brings_no_error_about_names() {
    const STRAY: [&str; 10] = ["", "", "{", "}", ";", "z", "struct", "\"", "use", "."];
    let about_names = |workspace: &Workspace| -> Vec<String> {
        let errors = workspace.documents().flat_map(llgen_language::Document::errors);
        errors
            .filter(|error| error.kind() == llgen_runtime::ErrorKind::Action)
            .map(|error| error.message().to_owned())
            .collect()
    };
    let mut broken = 0;
    for seed in 0..2_000 {
        let rng = &mut Rng(seed);
        // Each file gets names of its own, so that one which is lost cannot be mistaken for another.
        let mut texts: Vec<String> = ["x", "y"].into_iter().map(|own| {
            format!("package p{own} {{ struct s{own} {{ struct m{own} {{ }} use m{own} ; }} use s{own} . m{own} ; }} global g{own} ; let v{own} = g{own} ; {{ let w{own} = v{own} ; struct t{own} {{ }} use t{own} ; }} struct t{own} {{ }} use p{own} . s{own} ; ")
        }).collect();
        texts[0] =
            format!("import \"1.s\" ; {}use py . sy . my ; use ty ; let u = vy ; let u = gy ; ", texts[0]);
        assert_eq!(error_count(&workspace(&texts)), 0);
        let file = rng.below(2);
        let mut tokens: Vec<&str> = texts[file].split(' ').collect();
        let at = rng.below(tokens.len());
        tokens.splice(at..at + rng.below(2), [STRAY[rng.below(STRAY.len())]]);
        texts[file] = tokens.join(" ");
        let workspace = workspace(&texts);
        if about_names(&workspace).len() < error_count(&workspace) {
            broken += 1;
            assert_eq!(about_names(&workspace), [""; 0], "seed {seed}: {}", texts[file]);
        }
    }
    assert!(broken > 1_000, "{broken}");
}
