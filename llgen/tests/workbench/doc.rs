//! The reference page.

use crate::{Grammar, MODES};
use std::collections::BTreeSet;

fn values<'a>(html: &'a str, before: &str) -> Vec<&'a str> {
    html.split(before).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn every_link_leads_to_a_section_of_the_page() {
    let html = Grammar::new(MODES).run("doc").ok();
    let ids = values(&html, " id=\"");
    assert_eq!(ids.iter().collect::<BTreeSet<_>>().len(), ids.len());
    assert!(ids.contains(&"rule-list_item") && ids.contains(&"token-TEXT"), "{ids:?}");
    assert!(values(&html, "xlink:href=\"").contains(&"#rule-item"));
    for link in values(&html, "href=\"") {
        assert!(link.strip_prefix('#').is_some_and(|id| ids.contains(&id)), "{link}");
    }
    assert_eq!(html.matches("<svg").count(), 6);
    assert!(!html.contains("src=") && !html.contains("url("));
}

#[test]
fn grammar_text_stays_text() {
    let html = Grammar::new(
        r#"/// Has `<x>` & <x>.
        ///
        /// ```
        /// <x>
        /// ```
        #[name = "<x>"] s = "<x>" r"<x>+" T l<"<x>">; l<A> = A;
        pattern P = r"<x>";
        /// <x>
        #[name = "<x>"] token T = r"(?&P)<x>";"#,
    )
    .run("doc")
    .ok();
    assert!(!html.contains("<x"));
    assert!(html.contains("<p>Has <code>&lt;x&gt;</code> &amp; &lt;x&gt;.</p>\n<pre>&lt;x&gt;</pre>"));
}

#[test]
fn doc_comments_within_a_rule_and_on_a_pattern_are_shown() {
    let html = Grammar::new(
        r#"s =
            /// Adds <x>.
            | "a" "+"
            | "b" /** Optional. */ "c"? (/** Nested. */ "d" | r"(?&P)")*;
        /// Digits.
        pattern P = r"[0-9]";"#,
    )
    .run("doc")
    .ok()
    .replace("&quot;", "'");
    for (part, doc) in [("'a' '+'", "Adds &lt;x&gt;."), ("'c'?", "Optional."), ("'d'", "Nested.")] {
        assert!(html.contains(&format!("<dt><code>{part}</code></dt>\n<dd><p>{doc}</p>")), "{part}");
    }
    assert!(html.contains("<h3>P</h3><p>Digits.</p>"));
}

#[test]
fn the_page_goes_to_a_file_but_never_over_the_grammar() {
    let (grammar, target) = (Grammar::short("S=a"), Grammar::new(""));
    assert_eq!(grammar.run_with("doc -o", &[target.path()]).ok(), "");
    assert_eq!(std::fs::read_to_string(target.path()).unwrap(), grammar.run("doc").ok());
    grammar.run_with("doc -o", &[grammar.path()]).fails(2, "it is the grammar itself");
}

#[test]
fn entry_rules_come_first_and_imported_rules_last() {
    let order = |library: &str, rules: &str| {
        let library = Grammar::new(library);
        let html = Grammar::new(&format!("import {:?}; {rules}", library.path())).run("doc").ok();
        values(&html, " id=\"rule-").join(" ")
    };
    assert_eq!(order(r#"helper = "h";"#, "top = inner; inner = helper;"), "top inner helper");
    assert_eq!(
        order(r#"helper = "h"; pub shared = helper;"#, "inner = shared; pub top = inner;"),
        "top shared inner helper"
    );
}
