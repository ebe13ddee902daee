//! Lossless trees.

corpus! { trees, "corpus/trees.ll",
    #[test]
    fn nodes_are_the_rules_as_written() {
        let (tree, errors) = tree_sum(" a + -f(b) ");
        assert!(errors.is_empty());
        let expected = r#"Sum 0..11
  Skipped 0..1 " "
  Sum 1..2
    Term 1..2
      Sign 1..1
      NameToken 1..2 "a"
  Skipped 2..3 " "
  Plus 3..4 "+"
  Skipped 4..5 " "
  Term 5..10
    Call 5..10
      Sign 5..6
        Minus 5..6 "-"
      NameToken 6..7 "f"
      OpenParen 7..8 "("
      List 8..9
        Sum 8..9
          Term 8..9
            Sign 8..8
            NameToken 8..9 "b"
      CloseParen 9..10 ")"
  Skipped 10..11 " "
"#;
        assert_eq!(tree.to_string(), expected);
    }

    #[test]
    fn an_empty_rule_before_a_left_recursion_keeps_its_place() {
        assert_eq!(parse_marked("? ! !").unwrap(), 2);
        let (tree, _) = tree_marked("?!");
        let children: Vec<_> = tree.root().children().map(|node| (node.kind(), node.span().range(), node.children().count())).collect();
        assert_eq!(children, [(Kind::Marker, 0..0, 2), (Kind::Marker, 0..0, 2), (Kind::Marked, 0..1, 1), (Kind::Bang, 1..2, 0)]);
    }

    #[test]
    fn it_can_be_walked_both_ways() {
        let (tree, _) = tree_sum("a+b");
        let last = tree.tokens().last().unwrap();
        assert_eq!((last.text(), last.parent().unwrap().kind()), ("b", Kind::Term));
        assert_eq!(last.parent().unwrap().parent(), Some(tree.root()));
        assert_eq!(tree.root().parent(), None);
        assert_eq!(tree.root().children().map(llgen_runtime::Node::kind).collect::<Vec<_>>(), [Kind::Sum, Kind::Plus, Kind::Term]);
    }

    #[test]
    fn every_way_to_a_neighbour_agrees_with_the_children() {
        for input in ["", " ", " a + -f(b, g()) ", "a + ? ? b)(", "\u{feff}f(a b) +", "f(f(f("] {
            let (tree, _) = tree_sum(input);
            let tokens: Vec<_> = tree.tokens().collect();
            for node in tree.nodes() {
                let children: Vec<_> = node.children().collect();
                let mut backwards: Vec<_> = std::iter::successors(children.last().copied(), |child| child.previous_sibling()).collect();
                backwards.reverse();
                assert_eq!(backwards, children, "{input:?}");
                assert!(children.iter().all(|child| child.ancestors().eq([node].into_iter().chain(node.ancestors()))));
                assert_eq!(node.next_token(), tokens.iter().copied().find(|token| token.span().start >= node.span().end));
                assert_eq!(node.previous_token(), tokens.iter().copied().rfind(|token| token.span().end <= node.span().start));
            }
            for offset in 0..=input.len() {
                let token = tokens.iter().copied().find(|token| token.span().range().contains(&offset));
                assert_eq!(tree.token_at(offset), token);
                assert_eq!(tree.token_at(offset).and_then(llgen_runtime::Node::parent), token.and_then(llgen_runtime::Node::parent));
            }
        }
    }

    #[test]
    fn skipped_tokens_are_under_an_error_node() {
        let (tree, errors) = tree_sum("a + ? ? b");
        let junk: Vec<&str> = tree.nodes().filter(|node| node.kind() == Kind::Error && !node.is_token()).map(llgen_runtime::Node::text).collect();
        assert_eq!((junk, errors.len()), (vec!["? ?"], 1));
        assert_eq!(tree_sum("").0.to_string(), "Sum 0..0\n");
    }

    #[test]
    fn a_deep_tree_is_safe_to_print_and_drop() {
        crate::on_small_stack(|| {
            let (left, right) = (vec!["a"; 30_000].join("+"), "a ".repeat(30_000));
            assert_eq!(tree_sum(&left).0.to_string().lines().count(), 149_999);
            assert_eq!(tree_error(&right).0.nodes().filter(|node| node.kind() == Kind::ErrorRule).count(), 30_001);
        });
    }
}
