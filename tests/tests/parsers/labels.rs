//! Labels and `#[hidden]` rules in lossless trees.

corpus! { labels, "corpus/labels.ll",
    type Node<'a> = llgen_runtime::Node<'a, 'a, Kind>;

    /// The children without trivia, each with its label.
    fn children(node: Node<'_>) -> String {
        let shown = |child: Node<'_>| match child.label() {
            Some(label) => format!("{label}:{}", child.text()),
            None => child.text().to_owned(),
        };
        node.children().filter(|child| child.kind() != Kind::Skipped).map(shown).collect::<Vec<_>>().join(" ")
    }

    fn first_item(input: &str) -> String {
        children(tree_file(input).0.root().child("items").unwrap())
    }

    #[test]
    fn a_label_depends_on_what_comes_later() {
        assert_eq!(first_item("let a = 1;"), "let name:a = value:1 ;");
        assert_eq!(first_item("let int a = 1;"), "let ty:int name:a = value:1 ;");
        assert_eq!(first_item("a = b;"), "target:a = value:b ;");
        assert_eq!(first_item("a;"), "call:a ;");
    }

    #[test]
    fn operands_and_operators_have_their_labels() {
        let (tree, _) = tree_file("1+2-3;");
        let outer = tree.root().child("items").unwrap().child("call").unwrap();
        assert_eq!(children(outer), "left:1+2 op:- right:3");
        assert_eq!(children(outer.child("left").unwrap()), "left:1 op:+ right:2");
        assert_eq!(outer.child("value"), None);
        assert_eq!(tree.root().label(), None);
    }

    #[test]
    fn the_children_of_a_hidden_rule_go_to_its_parent() {
        assert_eq!(first_item("fn f(a, b) {c;}"), "fn name:f ( parameters:a , parameters:b ) { statements:c; }");
        let (tree, _) = tree_file("1;");
        let kinds = tree.nodes().map(Node::kind).collect::<Vec<_>>();
        assert_eq!(kinds, [Kind::File, Kind::Item, Kind::Expr, Kind::Number, Kind::Semicolon]);
        assert_eq!(tree.token_at(0).unwrap().parent().unwrap().kind(), Kind::Expr);
    }

    #[test]
    fn labels_are_right_around_a_repair() {
        assert_eq!(first_item("let a = ;"), "let name:a = ;");
        assert_eq!(first_item("let int a 1;"), "let ty:int name:a value:1 ;");
        assert_eq!(first_item("fn f(a ? , b) {}"), "fn name:f ( parameters:a ? , parameters:b ) { }");
    }
}
