//! Rewritten grammars give the values, spans and action order of the grammar as written.

corpus! { operators, "corpus/operators.ll",
    fn tree(input: &str) -> String {
        parse_expr(input).unwrap()
    }

    #[test]
    fn levels_and_associativity() {
        assert_eq!(tree("a - b + c ^ d ^ e"), "((a - b) + (c ^ (d ^ e)))");
        assert_eq!(tree("a + b * (c) * d"), "(a + ((b * c)@4..58..11 * d)@4..1114..15)");
    }

    #[test]
    fn prefix_and_postfix_operators_bind_as_in_python() {
        assert_eq!(tree("2 ^ -3"), "(2 ^ (-3))");
        assert_eq!(tree("-2 ^ 3 + 4"), "((-(2 ^ 3)) + 4)");
        assert_eq!(tree("-a.b(c)[d]"), "(-(((a.b)(c))[d]))");
        assert_eq!(tree("not a == b and c"), "((not (a == b)) and c)");
        assert_eq!(tree("a[b + c..d]"), "(a[(b + c)..d])");
    }

    #[test]
    fn inner_operands() {
        assert_eq!(tree("a ? b ? c : d : e ? f : g"), "(a ? (b ? c : d) : (e ? f : g))");
        assert_eq!(tree("v within lo and hi and w"), "((v within lo and hi) and w)");
        assert_eq!(tree("v within a < b and c + d"), "(v within (a < b) and (c + d))");
    }

    #[test]
    fn operators_of_several_tokens() {
        assert_eq!(tree("a not like b not in c not like d"), "((a not like b) not in (c not like d))");
        assert_eq!(crate::message(parse_expr("a not b")), "1:7: expected `in` or `like`, found `b`");
    }

    #[test]
    fn a_prefix_operator_with_an_optional_end() {
        assert_eq!(tree("if a then if b then c else d or e"), "(if a (if b c Some(\"(d or e)\")) None)");
    }

    #[test]
    fn non_associative_operators_do_not_chain() {
        assert_eq!(tree("a < b or c < d"), "((a < b) or (c < d))");
        assert_eq!(tree("(a < b) < c"), "((a < b) < c)");
        for (input, column) in [("a < b < c", 7), ("x or a < b == c", 12), ("x + not a < b < c", 15)] {
            let error = parse_expr(input).unwrap_err();
            assert_eq!(error.column(), column, "{input}");
            assert!(error.expected().contains(&"`or`") && error.expected().contains(&"`+`") && !error.expected().contains(&"`<`"));
        }
    }

    #[test]
    fn chains_of_operators_are_not_nesting() {
        crate::on_small_stack(|| {
            assert_eq!(parse_count(&format!("{}a", "a+".repeat(999_999))).unwrap(), 1_000_000);
            assert_eq!(parse_count(&format!("{}a", "a^-".repeat(50_000))).unwrap(), 100_001);
            let nested = |depth: usize| parse_count(&format!("{}a{}", "a+a^-(".repeat(depth), ")".repeat(depth)));
            assert!(nested(256).is_ok() && nested(257).is_err());
        });
    }
}

corpus! { generics, "corpus/generics.ll",
    #[test]
    fn nested_generics_and_a_shift_operator() {
        assert_eq!(parse_type("L<L<T>>").unwrap().replace(['"', '\\'], ""), "LSome([LSome([TNone])])");
        assert_eq!(parse_expr("a>>b>c").unwrap(), "((a >> b) > c)");
        assert_eq!(crate::message(parse_expr("a > > b")), "1:3: write `>>` without a space");
    }
}

corpus! { rewriting, "corpus/rewriting.ll",
    fn logged(input: &str) -> (String, String) {
        let mut log = Vec::new();
        (parse_statement(input, &mut log).unwrap(), log.join(" "))
    }

    #[test]
    fn a_shared_prefix_may_be_of_any_length() {
        assert_eq!(logged("a.b.c.d.e = f"), ("a.b.c.d.e = f".into(), "a b field c field d field e field f assign".into()));
        assert_eq!(logged(" a.b (c d)"), ("a.b@1..4[\"c\", \"d\"]".into(), "a b field c d call".into()));
        assert_eq!(logged(" a :"), ("a".into(), "a name@1..2 label".into()));
    }

    #[test]
    fn an_error_runs_no_action_twice() {
        let mut log = Vec::new();
        assert_eq!(crate::message(parse_statement("a.b.c :", &mut log)), "1:7: expected `(`, `.` or `=`, found `:`");
        assert_eq!(log, ["a", "b", "field", "c", "field"]);
    }

    #[test]
    fn left_recursion() {
        assert_eq!(parse_indirect("DABA", &mut Vec::new()).unwrap(), "(((DA)B)A)");
        assert_eq!(parse_optional("XXX", &mut Vec::new()).unwrap(), 3);
    }

    #[test]
    fn a_loop_that_starts_like_what_follows_it() {
        assert_eq!(parse_commas("a.b.c, d.e.f", &mut Vec::new()).unwrap(), (vec!["a.b.c".to_owned()], "d.e.f".to_owned()));
    }

    #[test]
    fn a_rule_that_its_context_decides() {
        assert_eq!(["ABC", "AC", "BBBC", "BBC"].map(|input| parse_context(input, &mut Vec::new()).unwrap()), [1, 0, 1, 0]);
    }

    #[test]
    fn an_else_belongs_to_the_nearest_if() {
        assert_eq!(parse_dangling("if if a else b", &mut Vec::new()).unwrap(), "(if (if a else b))");
        assert_eq!(parse_dangling_option("if if a else b", &mut Vec::new()).unwrap(), "(if (if a Some(\"b\")) None)");
    }

    #[test]
    fn a_keyword_can_be_a_name() {
        assert_eq!(parse_query("select from from Table", &mut Vec::new()).unwrap(), ("from", "Table"));
    }
}

corpus! { lists, "corpus/lists.ll",
    #[test]
    fn a_million_items_are_not_nesting() {
        crate::on_small_stack(|| {
            assert_eq!(parse_direct(&"1".repeat(1_000_000)).unwrap(), 1_000_000);
            assert_eq!(parse_textbook(&vec!["1"; 100_000].join("+")).unwrap(), 100_000);
            assert_eq!(parse_optional(&vec!["1"; 100_000].join(",")).unwrap(), 100_000);
            assert_eq!(parse_mutual(&vec!["1"; 100_000].join(";")).unwrap(), "100000");
            assert!(parse_untyped(&("1".repeat(100_000) + ".")).is_ok());
        });
    }

    #[test]
    fn their_actions_run_from_the_inside_out() {
        assert_eq!(parse_order("0123456789012.").unwrap(), "2@121@110@109@98@87@76@65@54@43@32@21@10@0");
    }
}
