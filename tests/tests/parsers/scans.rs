//! Decisions that scan ahead: proved under `lookahead = "any"`, or asked for with `#[try]`.

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

corpus! { scans, "corpus/scans.ll",
    use crate::message;
    use crate::scans::nested;

    fn program(input: &str) -> Result<String, llgen_runtime::Error> {
        parse_program(input, &mut Vec::new()).map(|statements| statements.join(" "))
    }

    #[test]
    fn the_choice_that_fits_is_taken() {
        let log = &mut Vec::new();
        assert_eq!(program("{{a:b}:c}; {{a:b};} {{a;}}").unwrap(), "map(map(a b) c) block(map(a b)) block(block(a))");
        assert_eq!(parse_matched("IF ? IF (?) a ELSE b", log).unwrap(), "if(if(a b))");
        assert_eq!(parse_matched("IF ? IF ? a ELSE b ELSE IF ? c", log).unwrap(), "if(if(a b) if(c))");
        assert_eq!(parse_comparison("(((a)) + b < c)", log).unwrap(), "[((a))+b<c]");
        assert_eq!(parse_counted("<<1>>", log).unwrap(), ('1', 2));
        assert_eq!(parse_counted("<<2>>>>", log).unwrap(), ('2', 2));
    }

    #[test]
    fn actions_run_once_and_in_order() {
        let mut log = Vec::new();
        parse_program("{{a:b}:c}; {{d:e};}", &mut log).unwrap();
        assert_eq!(log, ["a", "b", "map", "c", "map", "statement map(map(a b) c)", "d", "e", "map", "statement map(d e)"]);
        for (input, ran) in [("f(());", &["callee f", "arguments", "arguments"][..]), ("f(()) ASYNC", &["arguments", "arguments"])] {
            log.clear();
            parse_call(input, &mut log).unwrap();
            assert_eq!(log, ran);
        }
    }

    #[test]
    fn an_error_is_blamed_where_the_furthest_choice_failed() {
        let log = &mut Vec::new();
        assert_eq!(message(program("{{a:b}:c;")), "1:9: expected `}`, found `;`");
        assert_eq!(message(program("{{a:b}; c:")), "1:10: expected `;`, found `:`");
        assert_eq!(message(parse_counted("<<<1>>", log)), "1:7: expected `>`, found end of input");
        assert_eq!(message(parse_counted("<<<2>>>>", log)), "1:9: expected `>`, found end of input");
    }

    #[test]
    fn what_the_choices_that_came_equally_far_expected_is_joined() {
        let log = &mut Vec::new();
        assert_eq!(parse_counted("<<<>", log).unwrap_err().expected(), ["`1`", "`2`", "`<`"]);
        assert_eq!(parse_call("f(()) g", log).unwrap_err().expected(), ["`;`", "`ASYNC`"]);
    }

    #[test]
    fn a_scan_cannot_overflow_the_stack() {
        crate::on_small_stack(|| {
            assert!(program(&nested("{", "a;", "}", 200)).is_ok());
            assert!(program(&(nested("{", "a", ":a}", 200) + ";")).is_ok());
            for input in [nested("{", "a;", "}", 200_000), nested("{", "a", ":a}", 200_000) + ";"] {
                assert_eq!(message(program(&input)), "1:258: nested too deeply: the limit is 256 levels");
                assert_eq!(tree_program(&input, &mut Vec::new()).0.root().span().range(), 0..input.len());
            }
            assert!(program(&"{".repeat(200_000)).is_err());
        });
    }

    #[test]
    fn recovery_reports_each_mistake_once_and_begins_with_the_error_of_parse() {
        let input = "{{a:b}:c}; {{a:b}:}; {{d;} e} {f:g};";
        let (statements, errors) = recover_program(input, &mut Vec::new());
        assert_eq!(errors.iter().map(llgen_runtime::Error::column).collect::<Vec<_>>(), [19, 29]);
        assert_eq!(errors[0].to_string(), message(program(input)));
        assert_eq!(statements.unwrap().join(" "), "map(map(a b) c) error block(block(d) error) map(f g)");
    }

    #[test]
    fn a_mistake_at_the_end_of_a_long_scan_costs_nothing_before_it() {
        let input = format!("{{ {} b }} c;", "{a:a}; ".repeat(2_000));
        let (statements, errors) = recover_program(&input, &mut Vec::new());
        let statements = statements.unwrap();
        assert_eq!((errors.len(), statements[0].matches("map").count(), &statements[1][..]), (1, 2_000, "c"));
    }

    #[test]
    fn a_scan_leaves_nothing_in_the_tree() {
        let (tree, errors) = tree_program("{{a:b};}", &mut Vec::new());
        let kinds: Vec<Kind> = tree.nodes().filter(|node| !node.is_token()).map(llgen_runtime::Node::kind).collect();
        assert_eq!(kinds, [Kind::Program, Kind::Statement, Kind::Statement, Kind::Expr, Kind::Expr, Kind::Expr]);
        assert_eq!((tree.tokens().count(), errors.len()), (8, 0));
    }
}

corpus! { tries, "corpus/tries.ll",
    use crate::message;

    #[test]
    fn arrow_functions() {
        assert_eq!(parse_arrow("(a, b) => a").unwrap(), "fn(a b: a)");
        assert_eq!(parse_arrow("(a, (b))").unwrap(), "tuple(a tuple(b))");
        assert_eq!(parse_arrow("(() => (a) => (b), c)").unwrap(), "tuple(fn(: fn(a: tuple(b))) c)");
        assert_eq!(message(parse_arrow("() a")), "1:4: expected `=>`, found `a`");
        assert_eq!(message(parse_arrow("(a, (b)) => a")), "1:10: expected end of input, found `=>`");
    }

    #[test]
    fn declarations_against_expressions() {
        assert_eq!(parse_program("a.b[] c; a.b[c]; a b; a;").unwrap(), ["declaration", "expression", "declaration", "expression"]);
        let (statements, errors) = recover_program("a.b[] ; a[b]]; a[] b;");
        assert_eq!((statements.unwrap(), errors.len()), (vec!["error", "error", "declaration"], 2));
    }

    #[test]
    fn casts() {
        for (input, value) in [("(a) b", "cast(a b)"), ("(a)", "a"), ("(a - b)", "sub(a b)"), ("(a) - b", "cast(a neg(b))"), ("(a) b - c", "sub(cast(a b) c)")] {
            assert_eq!(parse_cast(input).unwrap(), value);
        }
    }

    #[test]
    fn negative_literals() {
        for (input, value) in [("-1", "literal(-1)"), ("-a", "-(a)"), ("--1", "-(literal(-1))")] {
            assert_eq!(parse_signed(input).unwrap(), value);
        }
    }

    #[test]
    fn an_operator_can_be_tried() {
        assert_eq!(parse_generic("a < b<c>, d > () < e < f").unwrap(), "less(less(call(a 2) e) f)");
    }

    #[test]
    fn options_and_repetitions_can_be_tried() {
        assert_eq!(parse_labelled("((1))").unwrap(), (false, 0, 1));
        assert_eq!(parse_labelled("((1)): ((2)) = () = ((3))").unwrap(), (true, 2, 3));
    }

    #[test]
    fn an_action_of_a_choice_that_is_not_taken_cannot_fail_the_parse() {
        assert_eq!(parse_labelled("((999)) = 1").unwrap(), (false, 1, 1));
        assert_eq!(message(parse_labelled("((999)) = !")), "1:11: expected `(` or NUMBER, found `!`");
    }

    #[test]
    fn a_scan_asks_predicates() {
        assert_eq!(parse_guarded("((()) self)!").unwrap(), "keyword");
        assert_eq!(parse_guarded("((()) other)!").unwrap(), "name");
    }
}

corpus! { external_scans, "corpus/external_scans.ll",
    #[test]
    fn scanned_tokens_keep_their_values() {
        let parse = |input| parse_sum(input, crate::lexers::words(input));
        assert_eq!(parse("+ + + 'a 1 ! ! !").unwrap(), "a1!!!");
        assert_eq!(parse("+ + 'a b ! ! ! !").unwrap(), "ba??");
        assert_eq!(parse("+ + 'a ? ! !").unwrap_err().span().range(), 7..8);
    }
}

mod standalone {
    include!(concat!(env!("OUT_DIR"), "/standalone_scans.rs"));

    #[test]
    fn a_standalone_parser_scans() {
        assert_eq!(parse_arrow("((a) => a, b)").unwrap(), "tuple(fn(a: a) b)");
    }
}
