//! Names from attributes, through `language()`.

use llgen_language::{Error, Tool, Workspace};

/// The errors of the first file. None is on the disk.
fn errors_in(language: llgen_runtime::Language, files: &[(&str, &str)]) -> Vec<String> {
    let mut workspace = Workspace::new(language);
    for (path, text) in files {
        workspace.insert(path, text);
    }
    let shown = |error: &Error| {
        format!(
            "{}: {}{}",
            error.column(),
            error.message(),
            error.help().map_or(String::new(), |help| format!("; {help}"))
        )
    };
    workspace.document(files[0].0).unwrap().errors().iter().map(shown).collect()
}

corpus! { scopes, "corpus/scopes.ll",
    fn errors(text: &str) -> Vec<String> {
        super::errors_in(language(), &[("a.s", text)])
    }

    #[test]
    fn undefined_and_repeated_names_are_errors() {
        assert_eq!(errors("struct Point {} use Piont; use int;"), ["21: undefined type `Piont`; did you mean `Point`?"]);
        assert_eq!(errors("struct a {} struct a {} package p {} package p {}"), ["20: the type `a` is defined twice"]);
        assert_eq!(errors("let x = x; let x = x;"), ["9: undefined variable or global `x`"]);
        assert_eq!(errors("label a; label A; goto a b;"), ["16: the label `A` is defined twice"]);
        assert_eq!(errors("package p { struct t {} } use p.u; use q.t;"), ["33: undefined type `u` in `p`", "40: undefined type or package `q`"]);
    }

    #[test]
    fn hidden_rules_and_groups_can_be_scopes() {
        assert_eq!(errors("{ struct t {} use t; } use t;"), ["28: undefined type `t`"]);
        assert_eq!(errors("try catch e { let x = e; } catch e {} catch f { let x = e; };"), ["57: undefined variable or global `e`"]);
    }

    #[test]
    fn paths_in_a_list_are_apart_and_keywords_are_no_part_of_a_name() {
        assert!(errors("package p { struct t {} } struct u {} uses p.t, u, p.t with u;").is_empty());
        assert_eq!(errors("package p { struct t {} } uses p, t;").len(), 2);
    }

    #[test]
    fn a_definition_with_a_path_lies_in_that_scope() {
        assert!(errors("method s.m; struct s { use m; } use s.m; method p.q.r; use p.q.r; package p { use q.r; }").is_empty());
        assert_eq!(errors("struct s { struct m {} } method s.m;"), ["35: the type `m` is defined twice"]);
    }

    #[test]
    fn a_predicate_decides_what_is_a_name() {
        assert_eq!(errors("see a; strict; see b;"), ["20: undefined type `b`"]);
    }

    #[test]
    fn imports_may_form_cycles_and_are_not_passed_on() {
        let files = [
            ("a.s", r#"import "b.s"; struct a {} use b; use c; let x = g;"#),
            ("b.s", r#"import "a.s"; import "./c.s"; struct b {} use a; use c;"#),
            ("c.s", "struct c {} global g;"),
        ];
        assert_eq!(super::errors_in(language(), &files), ["38: undefined type `c`"]);
        assert_eq!(errors(r#"import "absent.s"; use b;"#), ["8: cannot import `absent.s`: there is no such file"]);
    }

    #[test]
    fn a_name_that_two_files_have_is_reported() {
        let with = |text| super::errors_in(language(), &[("a.s", text), ("b.s", "struct t {} global g;"), ("c.s", "struct t {}")]);
        assert_eq!(with("global g;"), ["8: the global `g` is defined twice; it is also defined at b.s:1:20"]);
        assert!(with(r#"import "b.s"; import "c.s"; struct t {} use t;"#).is_empty());
        assert!(with(r#"import "b.s"; import "c.s"; use t;"#)[0].contains("imported from both `b.s` and `c.s`"));
    }

    #[test]
    fn a_syntax_error_hides_only_the_names_that_it_could_affect() {
        assert_eq!(errors("struct z {} use int; use int; global a, ; use int; use int; let x = b;").len(), 1);
        let found = errors("strct a {} use int; use int; use a; use b;");
        assert_eq!(found.iter().filter(|error| error.contains("undefined")).count(), 0, "{found:?}");
        let found = errors("struct z {} use int; use int; strct a {} use int; use int; use a; use b;");
        assert_eq!(found.iter().filter(|error| error.contains("undefined")).collect::<Vec<_>>(), ["71: undefined type `b`"]);
    }
}

#[test]
fn a_span_leads_to_its_definition_and_back() {
    let mut workspace = Workspace::new(super::names_model::language());
    workspace.insert("lib/b.s", "package p { struct t {} }");
    let document = workspace.insert("a.s", r#"import "lib/b.s"; use p.t; use int;"#);
    let name = document.name_at(22..25).unwrap();
    let definition = name.definition().unwrap();
    assert_eq!(
        (definition.document().path().to_str(), definition.span().range(), definition.extent().range()),
        (Some("lib/b.s"), 19..20, 12..23)
    );
    assert_eq!((definition.references(), name.namespace()), (vec![name], Some("type")));
    assert!(document.name_at(document.span_of(&document.text()[31..34]).unwrap()).unwrap().is_built_in());
    assert_eq!((document.name_at(18..21), document.span_of("int")), (None, None));
}

#[test]
fn deep_and_long_inputs_need_no_stack() {
    crate::on_small_stack(|| {
        let path = vec!["p"; 30_000].join(".");
        let text =
            format!("package {path} {{ struct t {{}} }} use {path}.t; {}", "let x = x; ".repeat(30_000));
        assert_eq!(errors_in(super::names_model::language(), &[("a.s", &text)]).len(), 1);
        let found = errors_in(super::names_model::language(), &[("a.s", &"{".repeat(100_000))]);
        assert!(found[0].contains("deep"), "{}", found[0]);
    });
}

#[test]
fn a_check_that_panics_is_reported_and_the_others_run() {
    let tool = Tool::new("s", super::names_model::language())
        .check(|_| panic!("oh"))
        .check(|_| vec![Error::warning(1..2, "hm")]);
    let mut workspace = tool.workspace();
    let errors = tool.errors(workspace.insert("a.s", "use t;"));
    assert_eq!(
        errors.iter().map(Error::message).collect::<Vec<_>>(),
        ["a check of `s` panicked: oh", "hm", "undefined type `t`"]
    );
    assert_eq!(tool.errors(workspace.insert("a.s", "use")).len(), 1);
}
