//! The generator through its library: what it says, and what it writes.

mod derived_advice;
mod files;
mod lexer_warnings;
mod limits;
mod stages;

use llgen::{Backend, Generator};

/// What llgen says about a grammar, accepted or not.
fn said(grammar: &str, name: &str) -> String {
    let outcome = Generator::new().generate_str(grammar, name);
    outcome.map_or_else(|errors| errors.to_string(), |generated| generated.warnings().to_string())
}

#[test]
fn diagnostics() {
    for entry in std::fs::read_dir("diagnostics").unwrap() {
        let path = entry.unwrap().path();
        let [stem, name] = [path.file_stem(), path.file_name()].map(|name| name.unwrap().to_str().unwrap());
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(stem, said(&std::fs::read_to_string(&path).unwrap(), name));
        });
    }
}

#[test]
fn generated_code() {
    let grammar = r#"
        token NUMBER: i64 = r"[0-9]+" { text.parse()? };
        skip " ";

        /// Sums, with commas between them.
        pub sums: Vec<i64> = "[" sum ** "," "]";

        sum: i64 =
            | #[left(1)] a:sum "+" b:sum { a + b }
            | #[prec(2)] "-" a:sum {
                // The comment stays.
                -a
            }
            | "(" sum ")"
            | NUMBER;
    "#;
    for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
        let generated = Generator::new().backend(backend).generate_str(grammar, "sums.ll").unwrap();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, generated.source());
        });
    }
}

#[test]
fn an_action_beside_a_string_pattern_is_put_in() {
    let grammar = r#"extern Tok { YES: bool = Tok::Word("a/b") { true }; } a: bool = YES;"#;
    let generated = Generator::new().generate_str(grammar, "a.ll").unwrap();
    let words: Vec<&str> = generated.source().split_whitespace().collect();
    assert!(words.join(" ").contains(r#"Some(Tok::Word("a/b")) => { true }"#), "{}", generated.source());
}

#[test]
fn errors_in_the_macro_point_at_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("macro_errors/*.rs");
}

#[test]
fn a_setting_overrides_the_grammars_option() {
    let grammar = r#"#![backend = "table"] #![as_written] #![lookahead = 1] a = "x" "y" | "x" "z";"#;
    let source = |generator: Generator| {
        generator.generate_str(grammar, "a.ll").map(|generated| generated.source().to_owned())
    };
    assert!(source(Generator::new()).is_err());
    assert!(source(Generator::new().lookahead(2)).unwrap().contains("static TABLE"));
    assert!(
        !source(Generator::new().as_written(false).backend(Backend::Descent))
            .unwrap()
            .contains("static TABLE")
    );
    assert!(source(Generator::new().lookahead(2).tree(true).max_depth(9)).unwrap().contains("max_depth: 9,"));
    assert_eq!(source(Generator::new().lookahead(17)).unwrap_err().iter().next().unwrap().code(), "E106");
}

#[test]
fn a_diagnostic_has_its_place_and_code() {
    let errors = Generator::new().generate_str("a = \"é\"\n\t| \"é\" b;", "dir/a.ll").unwrap_err();
    let error = errors.iter().next().unwrap();
    assert_eq!((error.code(), error.is_error(), error.message()), ("E101", true, "`b` is not defined"));
    assert_eq!((error.file(), error.line(), error.column()), (Some("dir/a.ll"), Some(2), Some(8)));
}

#[test]
fn recovery_and_trees_leave_the_plain_parser_as_it_is() {
    let plain = r#"pub list: Vec<u8> = item*; item: u8 = "(" item ")" | "x" { 1 }"#;
    for (backend, from, to) in
        [(Backend::Descent, "fn rule_list", "#[cold]"), (Backend::Table, "static TABLE", "token_count")]
    {
        let part = |grammar: String| {
            let generated = Generator::new().backend(backend).generate_str(&grammar, "a.ll").unwrap();
            let part = generated.source().split_once(from).unwrap().1;
            part[..part.find(to).unwrap().min(part.find("fn serve").unwrap_or(usize::MAX))]
                .trim_end_matches([' ', '/', 'a', '.', 'l', ':', '1'])
                .to_owned()
        };
        assert_eq!(part(format!("{plain};")), part(format!("#![tree] {plain} | #[recover] {{ 0 }};")));
    }
}
