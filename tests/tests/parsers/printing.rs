//! `#![ast(print)]`

use std::fmt;

pub fn quoted(text: &str) -> String {
    format!("'{text}'")
}

#[allow(clippy::trivially_copy_pass_by_ref)]
pub fn switch(is_on: &bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(if *is_on { "yes" } else { "no" })
}

corpus! { printed, "corpus/printed.ll",
    fn random(depth: usize, rng: &mut crate::names_model::Rng) -> ast::Expr {
        use ast::Expr;
        let span = llgen_runtime::Span::default();
        let choice = if depth == 0 { rng.below(3) } else { rng.below(16) };
        let op = |ops: &[&str], rng: &mut crate::names_model::Rng| ops[rng.below(ops.len())].to_owned();
        let (binary, unary) = (op(&["and", "<", "==", "+", "-", "*", "^"], rng), op(&["not", "-"], rng));
        let mut inner = || Box::new(random(depth - 1, rng));
        match choice {
            0 => Expr::Name("a".to_owned(), span),
            1 => Expr::Number(1, span),
            2 => Expr::String("b ( c".to_owned(), span),
            3 => Expr::Choice { test: inner(), then: inner(), otherwise: inner(), span },
            4 => Expr::Between { value: inner(), low: inner(), high: inner(), span },
            5 => Expr::IsNull { value: inner(), span },
            6 => Expr::Field { value: inner(), field: "f".to_owned(), span },
            7 => Expr::Call(Box::new(ast::Call { callee: *inner(), arguments: Some(vec![*inner(), *inner()]), span })),
            8 => Expr::Template { head: Some(" x".to_owned()), parts: vec![(*inner(), None), (*inner(), Some("y ".to_owned()))], span },
            9..=11 => Expr::Unary { op: unary, operand: inner(), span },
            _ => Expr::Binary { left: inner(), op: binary, right: inner(), span },
        }
    }

    #[test]
    fn a_random_tree_parses_back_to_itself() {
        for seed in 0..2_000 {
            let tree = random(4, &mut crate::names_model::Rng(seed));
            let text = format!("let x = {tree}");
            let mut file = parse_file(&text).unwrap_or_else(|error| panic!("seed {seed}: {text}: {error}"));
            file.clear_spans();
            assert!(matches!(&file.statements[..], [ast::Statement::Let { value, .. }] if *value == tree), "seed {seed}: {text}");
        }
    }

    #[test]
    fn brackets_and_spaces_stand_only_where_they_are_needed() {
        for (text, printed) in [
            ("(a+(b*c))-((d-e))", "a + b * c - (d - e)"),
            ("(a^(b^c))^(-d)", "(a ^ b ^ c) ^ -d"),
            ("-(-(a.b)(c,))", "- -a.b(c)"),
            ("(not a)+(not b)", "(not a) + not b"),
            ("(1).f between (a and b) and (c+d)", "1. f between (a and b) and c + d"),
        ] {
            assert_eq!(parse_file(&format!("let x={text}")).unwrap().to_string(), format!("let x = {printed}\n"));
        }
    }

    #[test]
    fn blocks_comments_and_values_come_back() {
        let text = "if a:\n #one\n #two\n let mut on desc='b'\n if c:\n  set d:yes,e=no as f as g\ngo--h . i";
        let printed = "if a:\n    #one\n    #two\n    let mut on desc = 'b'\n    if c:\n        set d: yes, e = no as x\ngo -- h . i\n";
        let mut trees = [text, printed].map(|text| parse_file(text).unwrap());
        assert_eq!(trees[0].to_string(), printed);
        trees.iter_mut().for_each(ast::File::clear_spans);
        assert_eq!(trees[0], trees[1]);
        assert!(recover_file("let = 1\n").0.unwrap().to_string().contains("<error>"));
    }

    #[test]
    fn a_deep_tree_needs_no_stack() {
        crate::on_small_stack(|| {
            let span = llgen_runtime::Span::default();
            let tree = (0..100_000).fold(ast::Expr::Number(1, span), |value, _| ast::Expr::IsNull { value: Box::new(value), span });
            assert_eq!(tree.to_string().matches("is null").count(), 100_000);
            // Dropping it would recurse.
            std::mem::forget(tree);
        });
    }
}

#[test]
fn a_borrowed_operator_finds_its_level_in_any_case() {
    llgen_macros::ll_grammar! {
        #![ast(print)]
        #![case_insensitive]
        skip " ";
        pub expr = #[left(1)] a:expr op:"or" b:expr => Binary | #[left(2)] a:expr op:"and" b:expr => Binary | "(" expr ")" | "x";
    }
    assert_eq!(parse_expr("((X OR x) And x) or (x AND x)").unwrap().to_string(), "(x OR x) And x or x AND x");
}

#[test]
fn words_do_not_merge_into_a_token_that_has_a_space() {
    llgen_macros::ll_grammar! {
        #![allow(W205)]
        #![ast(print)]
        skip r"\s+";
        pub phrase = "not in" => Outside | "is" "not" "in" => Absent;
    }
    assert_eq!(parse_phrase("is not\nin").unwrap().to_string(), "is not  in");
}

#[test]
fn a_space_that_would_leave_the_mode_is_not_printed() {
    llgen_macros::ll_grammar! {
        #![ast(print)]
        skip r"\s+";
        #[push(tag)] token AT = "@";
        mode tag { token KEY = r"[a-z]+"; token NUM = r"[0-9]+"; #[pop] skip " "; }
        pub item = "@" key:KEY num:NUM;
    }
    assert_eq!(parse_item("@a1").unwrap().to_string(), "@a1");
}
