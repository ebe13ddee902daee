//! The types that `#![ast]` derives, and their values.

use llgen_runtime::{ErrorKind, Span, Spanned};

fn span(range: std::ops::Range<usize>) -> Span {
    range.into()
}

corpus! { derived, "corpus/derived.ll",
    use super::{ErrorKind, Span, Spanned, span};
    use ast::{Block, Call, Expr, Order, Program, Statement, Visit, VisitMut};

    fn only(input: &str) -> Statement<'_> {
        let Program { mut statements, .. } = parse_program(input).unwrap();
        assert_eq!(statements.len(), 1);
        statements.remove(0)
    }

    #[test]
    fn the_types_are_those_that_one_would_write() {
        let value = Expr::Binary {
            left: Box::new(Expr::Number(1.0, span(13..14))),
            op: "+",
            right: Box::new(Expr::Name("y", span(18..19))),
            span: span(12..19),
        };
        assert_eq!(only("let mut x = (1) + y;"), Statement::Let { mutable: true, name: "x", value, span: span(0..20) });
        assert_eq!(only(" { }"), Statement::Block(Block { body: vec![], span: span(1..4) }));
        assert_eq!(only(" { }").span(), span(1..4));
        assert_eq!(only("break;"), Statement::Break(span(0..6)));
        assert_eq!(only("a;"), Statement::Expr { expr: Expr::Name("a", span(0..1)), span: span(0..2) });
        assert_eq!(parse_count("a; b;").unwrap(), 2);
    }

    #[test]
    fn a_rule_of_literals_is_a_plain_enum() {
        for (text, meant) in [("up", Order::Up), ("down", Order::Down), ("not at all", Order::Never), ("<", Order::Less)] {
            assert!(matches!(only(&format!("sort {text};")), Statement::Sort { order, .. } if order == meant));
        }
    }

    #[test]
    fn groups_give_tuples_and_a_list_rule_gives_its_list() {
        let rows = vec![(Spanned { value: "a", span: span(6..7) }, Expr::Number(1.0, span(9..10)))];
        let block = Some(Block { body: vec![], span: span(16..18) });
        assert_eq!(only("table a: 1 else {};"), Statement::Table { rows, block, span: span(0..19) });
        assert!(matches!(only("(a, b,) = c;"), Statement::Unpack { names, .. } if names == ["a", "b"]));
        assert!(matches!(only("(a);"), Statement::Expr { .. }));
    }

    #[test]
    fn an_operator_in_its_own_rule_is_boxed_once() {
        let call = Call { callee: Expr::Name("f", span(0..1)), arguments: vec![], span: span(0..4) };
        assert_eq!(parse_expr("f.()").unwrap(), Expr::Call(Box::new(call)));
    }

    #[test]
    fn recovery_gives_the_error_variant() {
        let (program, errors) = recover_program("print ; break;");
        assert_eq!(program.unwrap().statements, [Statement::Error(span(0..7)), Statement::Break(span(8..14))]);
        assert_eq!(errors.len(), 1);
    }

    #[test]
    fn visitors_see_every_node_in_order() {
        struct Names<'ast>(Vec<&'ast str>);
        impl<'ast> Visit<'ast> for Names<'ast> {
            fn visit_expr(&mut self, node: &'ast Expr<'ast>) {
                if let Expr::Name(name, _) = node {
                    self.0.push(name);
                }
                ast::walk_expr(self, node);
            }
        }
        struct Rename;
        impl<'input> VisitMut<'input> for Rename {
            fn visit_expr_mut(&mut self, node: &mut Expr<'input>) {
                if let Expr::Name(name @ "c", _) = node {
                    *name = "z";
                }
                ast::walk_expr_mut(self, node);
            }
        }
        let mut program = parse_program("table x: a.(b) else { print [c => d, -e]; }; f ^ g;").unwrap();
        Rename.visit_program_mut(&mut program);
        let mut names = Names(Vec::new());
        names.visit_program(&program);
        assert_eq!(names.0.concat(), "abzdefg");
    }

    #[test]
    fn trees_can_be_compared_without_spans() {
        let [mut a, mut b] = ["table x:[1]else{f.(2);};", " table  x : [ (1) ] else { f .( 2 ) ; } ;"].map(only);
        assert_ne!(a, b);
        a.clear_spans();
        b.clear_spans();
        assert_eq!((a.span(), a), (Span::default(), b));
    }

    #[test]
    fn too_long_a_chain_is_one_error_and_the_rest_is_kept() {
        crate::on_small_stack(|| {
            let input = format!("print 1{}; break;", "+1".repeat(100_000));
            assert_eq!(parse_program(&input).unwrap_err().kind(), ErrorKind::TooDeep);
            let (program, errors) = recover_program(&input);
            assert_eq!(errors.iter().map(llgen_runtime::Error::kind).collect::<Vec<_>>(), [ErrorKind::TooDeep]);
            assert!(matches!(program.unwrap().statements[..], [Statement::Error(_), Statement::Break(_)]));
        });
    }
}

macro_rules! names {
    () => {
        #[test]
        fn any_name_works_and_text_is_owned() {
            let input = String::from("'a' <b> box self Some A B , (C D;) end gen ok visit me + E - err F");
            let tree: ast::Vec = parse_vec(&input).unwrap();
            drop(input);
            let [ast::Option::String(string), ast::Option::Box(boxed), ast::Option::Some { some, .. }] =
                &tree.r#type[..]
            else {
                panic!("{tree:?}")
            };
            assert_eq!((string.quoted.as_str(), string.text.as_deref()), ("a", Some("<b>")));
            assert!(matches!(boxed.option, ast::Option::Self_(_)));
            assert_eq!(
                (&some.words[1], &some.pairs[0]),
                (&"B".to_owned(), &("C".to_owned(), "D".to_owned()))
            );
            assert_eq!((tree.r#gen, tree.self_), (true, Some(ast::Result::Ok)));
            let ast::Visit_ { self_: ast::Self_::Me, plus, minus, .. } = tree.visitor.clone().unwrap();
            let (ast::TaggedPlusWord { value, .. }, ast::TaggedMinusResult { value: result, .. }) =
                (plus, minus);
            assert_eq!((value.as_str(), result), ("E", ast::Result::Err));
            assert_eq!(
                serde_json::from_str::<ast::Vec>(&serde_json::to_string(&tree).unwrap()).unwrap(),
                tree
            );
        }
    };
}

corpus! { derived_names, "corpus/derived_names.ll", names!(); }

mod standalone {
    include!(concat!(env!("OUT_DIR"), "/standalone_derived.rs"));
    names!();
}

corpus! { derived_declared, "corpus/derived_declared.ll",
    #[test]
    fn visitors_reach_into_declared_boxes_and_maps_need_no_box() {
        let [mut tight, mut loose] = ["(a)[(b)]{k c}", "( a ) [ ( b ) ] { k c }"].map(|input| parse_all(input).unwrap());
        tight.clear_spans();
        loose.clear_spans();
        assert_eq!(tight.items[..2], loose.items[..2]);
        let ast::Item::Map { map, .. } = &tight.items[2] else { panic!("{tight:?}") };
        let map: &HashMap<&str, ast::Item<'_>> = map;
        assert!(matches!(map["k"], ast::Item::Name("c", _)));
    }
}

corpus! { derived_external, "corpus/derived_external.ll",
    use super::span;

    #[test]
    fn with_a_lexer_and_parameters_of_ones_own() {
        let tokens = |input: &'static str| input.char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
        let mut seen = Vec::new();
        let sum = parse_sum("7+x", tokens("7+x"), &mut seen).unwrap();
        let left = Box::new(ast::Sum::Term(ast::Term::Noted(7, span(0..1))));
        assert_eq!(sum, ast::Sum::Add { sum: left, term: ast::Term::Letter("x", span(2..3)), span: span(0..3) });
        assert_eq!(serde_json::from_str::<ast::Sum<'_>>(&serde_json::to_string(&sum).unwrap()).unwrap(), sum);
        let (sum, _) = recover_sum("8+", tokens("8+"), &mut seen);
        assert!(matches!(sum, Some(ast::Sum::Add { term: ast::Term::Error(_), .. })));
        assert_eq!(seen, [7, 8]);
    }
}

corpus! { derived_depth, "corpus/derived_depth.ll",
    use super::ErrorKind;

    struct Walker;
    impl ast::Visit<'_> for Walker {}

    /// Finds the deepest input that is accepted, and walks its tree in every way.
    macro_rules! deepest {
        ($parse:ident, $visit:ident, $least:literal, $input:expr) => {
            crate::on_small_stack(|| {
                use {ast::Visit, std::hash::Hash};
                let input: fn(usize) -> String = $input;
                assert_eq!($parse(&input(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
                let depth = Vec::from_iter(0..10_000).partition_point(|&depth| $parse(&input(depth)).is_ok()) - 1;
                assert!(depth >= $least, "{depth}");
                let text = input(depth);
                let tree = $parse(&text).unwrap();
                let mut copy = tree.clone();
                assert!(copy == tree && copy <= tree);
                copy.clear_spans();
                copy.hash(&mut std::hash::DefaultHasher::new());
                Walker.$visit(&tree);
                assert!(format!("{tree:?}").len() > text.len());
                assert!($parse(&(text.clone() + "#")).is_err());
            });
        };
    }

    #[test]
    fn no_accepted_tree_overflows_the_stack() {
        deepest!(parse_left, visit_left, 1500, |depth| "a+".repeat(depth) + "a");
        deepest!(parse_right, visit_right, 1000, |depth| "a^".repeat(depth) + "a");
        deepest!(parse_wrapped, visit_wrapped, 500, |depth| "!a".repeat(depth) + "!");
        deepest!(parse_wide, visit_wide, 300, |depth| "a".to_owned() + &"?".repeat(depth));
        // Each level of brackets has a chain of its own, and their lengths add up.
        deepest!(parse_layers, visit_layers, 10, |depth| "a[".repeat(100) + "a" + &format!("]{}", ".a".repeat(depth.min(2000))).repeat(100));
    }

    #[test]
    fn a_long_list_is_not_deep() {
        assert_eq!(parse_list(&("a+a,".repeat(100_000) + "a")).unwrap().items.len(), 100_001);
    }
}

#[test]
fn max_depth_raises_the_limit() {
    llgen_macros::ll_grammar! {
        #![ast]
        #![max_depth = 2560]
        pub sum = sum "+" "1" => Add | "1" => One;
    }
    assert!(parse_sum(&("1+".repeat(10_000) + "1")).is_ok());
}

#[test]
fn inside_a_function_a_typed_rule_can_name_a_derived_type() {
    llgen_macros::ll_grammar! {
        #![ast]
        pub tree = "(" children:pair? ")";
        pair: (ast::Tree, ast::Tree) = tree tree;
    }
    assert!(matches!(
        parse_tree("(()())").unwrap().children.as_deref(),
        Some((ast::Tree { children: None, .. }, _))
    ));
}

#[test]
fn types_that_double_at_each_layer_give_a_value_or_an_error() {
    llgen_macros::ll_grammar! {
        #![ast]
        #![allow(W108)]
        token N = r"[a-z]+";
        skip " ";
        pub top = w;
        w = l:v;
        v = l:l1;
        l1 = left:l2 right:("op1" l2)?;
        l2 = left:l3 right:("op2" l3)?;
        l3 = left:l4 right:("op3" l4)?;
        l4 = left:l5 right:("op4" l5)?;
        l5 = left:l6 right:("op5" l6)?;
        l6 = left:l7 right:("op6" l7)?;
        l7 = left:l8 right:("op7" l8)?;
        l8 = left:l9 right:("op8" l9)?;
        l9 = a:N b:N => Two | "(" inner:top ")" => Group;
    }
    crate::on_small_stack(|| {
        assert!(parse_top("a a").is_ok());
        for depth in 1..100 {
            let error = parse_top(&format!("{}a a{}", "(".repeat(depth), ")".repeat(depth))).map(drop).err();
            assert!(error.is_none_or(|error| error.message().contains("the parser's stack is used up")));
        }
    });
}

#[test]
fn twelve_layers_nest_a_hundred_levels_deep() {
    llgen_macros::ll_grammar! {
        #![ast(derive(Clone, PartialEq))]
        token N = r"[a-z]+";
        pub l1 = left:l2 rest:("1" l2)*;
        l2 = left:l3 rest:("2" l3)*;
        l3 = left:l4 rest:("3" l4)*;
        l4 = left:l5 rest:("4" l5)*;
        l5 = left:l6 rest:("5" l6)*;
        l6 = left:l7 rest:("6" l7)*;
        l7 = left:l8 rest:("7" l8)*;
        l8 = left:l9 rest:("8" l9)*;
        l9 = left:l10 rest:("9" l10)*;
        l10 = left:l11 rest:("+" l11)*;
        l11 = left:l12 rest:("*" l12)*;
        l12 = N | "(" inner:l1 ")" => Group;
    }
    crate::on_small_stack(|| {
        for depth in 1..300 {
            let input = format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
            match parse_l1(&input) {
                Ok(tree) => assert!(tree.clone() == tree && format!("{tree:?}").contains("Group")),
                Err(error) => assert!(depth > 100, "{depth}: {error}"),
            }
        }
    });
}

#[test]
fn a_chain_of_nodes_without_text_is_too_deep_as_any_other() {
    llgen_macros::ll_grammar! {
        #![ast]
        #![indentation]
        token N = r"[a-z]+";
        skip r"\s+";
        pub top = lines:(N NEWLINE INDENT?)* close:close?;
        close = DEDENT more:close?;
    }
    let stairs = |lines: usize| (0..lines).map(|depth| " ".repeat(depth) + "a\n").collect::<String>();
    assert!(parse_top(&stairs(100)).is_ok());
    assert_eq!(parse_top(&stairs(5_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_boxed_rule_is_in_a_box_everywhere_but_in_a_list_and_lists_hold_no_spare_room() {
    llgen_macros::ll_grammar! {
        #![ast]
        token N = r"[a-z]";
        pub all = one:item "," maybe:item? "," many:item* "," pairs:(N item)* "," last:choice;
        choice = item | "-";
        #[boxed]
        item = "<" N ">";
    }
    let all = parse_all("<a>,<b>,<c><d><e>,f<g>,<h>").unwrap();
    let ast::Choice::Item(last) = all.last else { panic!("{all:?}") };
    let boxes: [Box<ast::Item<'_>>; 3] = [all.one, all.maybe.unwrap(), last];
    assert_eq!(boxes.map(|item| item.n), ["a", "b", "h"]);
    let (many, pairs): (Vec<ast::Item<'_>>, Vec<(&str, ast::Item<'_>)>) = (all.many, all.pairs);
    assert_eq!((many.capacity(), pairs.capacity()), (3, 1));
}

#[test]
fn serde_derives_can_be_imported_under_other_names() {
    mod renamed {
        llgen_macros::ll_grammar! {
            #![ast(derive(Ser, De))]
            #![allow(W109)]
            use serde::{Deserialize as De, Serialize as Ser};
            token N = r"[a-z]+";
            pub outer = "(" inner:inner ")";
            inner = name:N;
        }
    }
    let json = serde_json::to_string(&renamed::parse_outer("(abc)").unwrap()).unwrap();
    assert_eq!(serde_json::from_str::<renamed::ast::Outer<'_>>(&json).unwrap().inner.name, "abc");
}
