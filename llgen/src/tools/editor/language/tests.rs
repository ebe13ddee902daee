use super::Interpreted;
use crate::front::grammar::Overrides;
use crate::front::syntax::Input;
use crate::pipeline::{Compiled, Session};
use llgen_language::__private::{Buffer, Draft, Symbol};

const GRAMMAR: &str = r##"
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    token TEXT = r#""[^"]*""#;
    #[highlight(decorator)] token TAG = r"@[a-z]+";
    skip r"\s+|/\*[^*]*\*/";

    pub file = item*;
    item =
        | TAG* "fn" (NAME ".")* #[symbol(function)] name:NAME "{" item* "}"
        | "var" #[symbol(variable)] NAME ++ "," ";"
        | #[symbol(key)] key:NAME "=" (NUMBER | TEXT) ";";
"##;

fn compiled(grammar: &str) -> Compiled {
    let mut session = Session::default();
    let grammar =
        session.read(Input::Text { path: "g.ll".into(), text: grammar.to_owned() }, &Overrides::default());
    let compiled = grammar.and_then(|grammar| session.verify(grammar));
    assert_eq!(session.take_diagnostics().to_string(), "");
    compiled.unwrap()
}

#[test]
fn tokens_are_highlighted_by_attribute_or_spelling() {
    let (compiled, text) = (compiled(GRAMMAR), "@t fn f { /* c */ a = 1; b = \"s\"");
    let language = Interpreted::new(compiled).unwrap().language;
    let shown: Vec<String> = Buffer::new(&language, "text".as_ref(), text)
        .highlights()
        .into_iter()
        .map(|(span, class)| format!("{} {class}", &text[span]))
        .collect();
    assert_eq!(
        shown.join(", "),
        "@t decorator, fn keyword, { operator, /* c */ comment, = operator, 1 number, ; operator, = operator, \"s\" string"
    );
}

#[test]
fn the_outline_is_nested_and_survives_mistakes() {
    fn shown(symbols: &[Symbol]) -> String {
        let each = symbols
            .iter()
            .map(|symbol| format!("{} {}[{}]", symbol.kind, symbol.name, shown(&symbol.children)));
        each.collect::<Vec<_>>().join(" ")
    }
    let compiled = compiled(GRAMMAR);
    let language = Interpreted::new(compiled).unwrap().language;
    let text = "fn a.b.c { var x, y; fn d { k = 1 } } z = 2;";
    let document = language.read(text);
    assert_eq!(language.read(text).errors.len(), 1);
    assert_eq!(
        shown(&document.outline()),
        "function c[variable x[] variable y[] function d[key k[]]] key z[]"
    );
}

#[test]
fn a_deep_outline_is_flattened_and_loses_nothing() {
    let (compiled, text) = (compiled(GRAMMAR), "fn f {".repeat(50) + &"}".repeat(50));
    let (mut level, mut sizes) =
        (Interpreted::new(compiled).unwrap().language.read(text.as_str()).outline(), Vec::new());
    while !level.is_empty() {
        sizes.push(level.len());
        level = level.swap_remove(0).children;
    }
    assert_eq!((sizes.len(), sizes.iter().sum()), (32, 50));
}

#[test]
fn folds_leave_the_closer_visible_and_selections_grow() {
    let (compiled, text) = (compiled(GRAMMAR), "fn f {\n  a = 1;\n}\n/* one\ntwo */\nb = 2;\n");
    let language = Interpreted::new(compiled).unwrap().language;
    let document = language.read(text);
    let folds: Vec<_> =
        document.folds().into_iter().map(|fold| (&text[fold.span], fold.is_comment)).collect();
    assert_eq!(folds, [("fn f {\n  a = 1;", false), ("/* one\ntwo */", true)]);
    let around: Vec<_> = document.enclosing(10).into_iter().map(|span| &text[span]).collect();
    assert_eq!(around, ["a", "a = 1;", "fn f {\n  a = 1;\n}", text]);
}

fn folded(grammar: &str, text: &str) -> Vec<String> {
    let compiled = compiled(&format!(r##"skip r"\s+"; skip r"#[^\r\n]*"; {grammar}"##));
    let language = Interpreted::new(compiled).unwrap().language;
    let fold = |text: &str| {
        Vec::from_iter(language.read(text).folds().into_iter().map(|fold| text[fold.span].replace('\r', "")))
    };
    assert_eq!(fold(text), fold(&text.replace('\n', "\r\n")));
    fold(text)
}

#[test]
fn the_root_folds_unless_it_is_a_list() {
    assert_eq!(folded(r#"pub v = "[" v ** "," "]" | "x";"#, "\n[\n x,\n x\n]\n"), ["[\n x,\n x"]);
    for list in [r#"("x" ";")*"#, r#"("x" ++ ";" ";"?)?"#] {
        assert!(folded(&format!("pub all = {list};"), "x;\nx;\n").is_empty());
    }
}

#[test]
fn a_closer_stays_visible_in_whichever_rule_it_stands() {
    let grammar = r#"pub file = item*; item = "s" body; body = "{" item* "}" | ";" | ":" item;"#;
    assert_eq!(folded(grammar, "s {\n s;\n}\n"), ["s {\n s;"]);
    assert_eq!(folded(grammar, "s:\n s {\n  s;\n }\n"), ["s:\n s {\n  s;\n }", "s {\n  s;"]);
}

#[test]
fn a_run_of_line_comments_is_one_fold() {
    assert_eq!(folded(r#"pub all = "x"*;"#, "# a\n# b\n\n# c\nx # d\n# e\n # f"), ["# a\n# b", "# e\n # f"]);
}

#[test]
fn what_is_between_quotes_that_enter_a_mode_is_a_string() {
    let compiled = compiled(
        r#"#[push(s)] token OPEN = "f'"; token NAME = r"[a-z]+"; #[pop] token OUT = "}";
        mode s { token TEXT = r"[^'{]+"; #[push(main)] token INTO = "{"; #[pop] token CLOSE = "'"; }
        pub a = OPEN (TEXT | INTO NAME OUT)* CLOSE;"#,
    );
    let (language, text) = (Interpreted::new(compiled).unwrap().language, "f'a{b}'");
    let shown = Vec::from_iter(
        Buffer::new(&language, "text".as_ref(), text)
            .highlights()
            .into_iter()
            .map(|(span, class)| format!("{} {class}", &text[span])),
    );
    assert_eq!(shown.join(", "), "f' string, a string, { operator, } operator, ' string");
}

#[test]
fn a_mode_that_a_closing_quote_returns_to_is_no_string() {
    let compiled = compiled(
        r#"#[push(tag)] token LESS = "<";
        mode tag { skip " "; token N = r"[0-9]+"; #[switch(text)] token OPEN = r"f?'"; }
        mode text { token TEXT = r"[^']+"; #[switch(tag)] token CLOSE = "'"; }
        pub a = LESS N OPEN TEXT CLOSE;"#,
    );
    let language = Interpreted::new(compiled).unwrap().language;
    let buffer = Buffer::new(&language, "text".as_ref(), "<1 f'a'");
    let classes = Vec::from_iter(buffer.highlights().into_iter().map(|(_, class)| class));
    assert_eq!(classes, ["operator", "number", "string", "string", "string"]);
}

#[test]
fn an_offer_replaces_only_text_that_it_goes_on_with() {
    let compiled = compiled(
        r##"skip r"\s+"; skip r"#.*"; #[extend(long)] skip "[["; token TEXT = r"'[^']*'|[0-9]-";
        pub all = ("on" ("-" | "->" | "[") TEXT | "off" (TEXT | "none"))*;"##,
    );
    let language = Interpreted::new(compiled).unwrap().language;
    let offers = |marked: &str| {
        let text = marked.replace('¦', "");
        let offers = Draft::new(language.clone(), text.as_str().into()).offers(marked.find('¦').unwrap());
        Vec::from_iter(offers.into_iter().map(|(span, offer)| format!("{}={offer}", &text[span]))).join(" ")
    };
    assert_eq!(offers("off no¦"), "no=none");
    assert_eq!(offers("on -¦"), "-=->");
    assert_eq!(offers("on 1-¦"), "=off =on");
    assert_eq!(offers("on [¦[ a\nb"), "[=[");
    for text in ["off 'a\nno¦\n'", "off 'no¦", "[[ a ]]\no¦", "on # -¦", "on - '-¦'"] {
        assert_eq!(offers(text), "", "{text}");
    }
}

#[test]
fn an_operator_that_cannot_be_chained_is_not_among_the_expected() {
    let compiled =
        compiled(r#"pub e = #[nonassoc(1)] e "<" e | #[left(2)] e ("+" | "-" | "*" | "/" | "%") e | "x";"#);
    let errors = Interpreted::new(compiled).unwrap().language.read("x<x<x").errors;
    assert_eq!(errors[0].message(), "expected another operator or end of input, found `<`");
}

#[test]
fn errors_stop_at_a_thousand() {
    let (compiled, text) = (compiled(GRAMMAR), "a = 1; b = 2 3; c = 4;\n".repeat(1_200));
    let errors = Interpreted::new(compiled).unwrap().language.read(text.as_str()).errors;
    assert!(errors.iter().map(|error| error.line()).eq(1..=1_000));
}

#[test]
fn completion_needs_no_option() {
    let compiled = compiled(r#"skip " "; pub s = "a" ("b" | "c");"#);
    assert_eq!(
        Draft::new(Interpreted::new(compiled).unwrap().language, "a ".into()).complete(2).texts,
        ["b", "c"]
    );
}

#[test]
fn no_error_is_reported_after_rust_code_had_a_say() {
    let compiled = compiled(r#"skip " "; pub s = (x ";")*; x = "a" | if { true } "p" "q" | "p" "r";"#);
    let Interpreted { language, notice } = Interpreted::new(compiled).unwrap();
    assert!(notice.unwrap().contains("predicates"));
    let columns = |text: &str| Vec::from_iter(language.read(text).errors.iter().map(|error| error.column()));
    assert_eq!(columns("a a; a; a; a; p q; a a;"), [3]);
    assert!(columns("p q; a a;").is_empty());
}
