//! Parameters and predicates.

pub struct Scope<'a, T> {
    pub types: Vec<String>,
    pub stop: &'a str,
    pub value: T,
}

corpus! { context, "corpus/context.ll",
    fn scope() -> Scope<'static, u8> {
        Scope { types: Vec::new(), stop: "end", value: 7 }
    }

    fn parse(input: &str) -> Result<Vec<String>, llgen_runtime::Error> {
        parse_program(input, &mut scope(), ['?'], &str::to_uppercase)
    }

    #[test]
    fn a_predicate_sees_what_earlier_actions_did() {
        assert_eq!(parse("t * a * b * c; type t; t * a;").unwrap(), ["product of 4", "T", "a of t"]);
        assert_eq!(parse_value("?", &mut scope(), [], &str::to_owned).unwrap(), 7);
    }

    #[test]
    fn a_predicate_can_peek_and_refuse() {
        assert_eq!(parse("! a a;").unwrap(), ["twins"]);
        assert_eq!(parse("! a b;").unwrap_err().span().range(), 0..1);
    }

    #[test]
    fn a_predicate_can_end_a_loop() {
        assert_eq!(parse("# a b end;").unwrap(), ["[\"a\", \"b\"] end"]);
    }

    #[test]
    fn recovery_and_trees_follow_predicates() {
        let input = "type t; t * * a; t * * ; ! a b; t b;";
        let (values, errors) = recover_program(input, &mut scope(), ['?', '!'], &str::to_uppercase);
        let values = values.unwrap();
        assert_eq!((&values[..4], values.last().unwrap().as_str()), (&["T", "a of t", "?!", "?!"].map(String::from)[..], "b of t"));
        assert_eq!(errors.iter().map(llgen_runtime::Error::column).collect::<Vec<_>>(), [24, 26]);
        let (tree, errors) = tree_program(input, &mut scope(), [], &str::to_owned);
        assert_eq!((tree.nodes().filter(|node| node.kind() == Kind::Declaration).count(), errors.len()), (3, 2));
    }
}
