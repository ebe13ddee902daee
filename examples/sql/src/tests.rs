use crate::understood;

fn assert_understood(script: &str, printed: &str) {
    assert_eq!(
        understood(script).unwrap_or_else(|error| panic!("{script}: {error}")),
        format!("{printed};\n")
    );
}

#[test]
fn every_clause_prints_as_it_was_written() {
    let select = "SELECT DISTINCT *, t.*, t.a AS b, count(*), f(), g(1, 'it''s') FROM t AS u CROSS JOIN v \
        LEFT JOIN (SELECT 1) AS w ON NULL INNER JOIN x ON y WHERE EXISTS (SELECT 2) GROUP BY a, b HAVING c \
        ORDER BY a DESC NULLS LAST, b LIMIT (SELECT 3) OFFSET 4";
    assert_understood(select, select);
}

#[test]
fn keywords_are_in_any_case_and_names_keep_theirs() {
    assert_understood(
        r#"sElEcT Größe, 1E2 "a""b" /* x */ fRoM Selected -- y"#,
        r#"SELECT Größe, 100 AS a"b FROM Selected"#,
    );
}

#[test]
fn contextual_keywords_are_names_too() {
    assert_understood(
        "select first last, by.* from outer left outer join by on asc order by desc desc nulls first, nulls",
        "SELECT first AS last, by.* FROM outer LEFT JOIN by ON asc ORDER BY desc DESC NULLS FIRST, nulls",
    );
}

#[test]
fn operators_of_several_words_bind_as_in_sql() {
    for (expr, grouped) in [
        ("a between 1 + 1 and 3 and b", "((a BETWEEN (1 + 1) AND 3) AND b)"),
        ("a not between b and c or d", "((a NOT BETWEEN b AND c) OR d)"),
        ("not a is not null and b is null", "((NOT (a IS NOT NULL)) AND (b IS NULL))"),
        ("a + 1 not in (1, 2) = b in (select c)", "(((a + 1) NOT IN (1, 2)) = (b IN (SELECT c)))"),
        ("a not like b || c", "(a NOT LIKE (b || c))"),
        ("-a * (b - c - d)", "((-a) * ((b - c) - d))"),
    ] {
        assert_understood(&format!("select {expr}"), &format!("SELECT {grouped}"));
    }
}

#[test]
fn says_what_is_wrong() {
    for (script, error) in [
        ("select a from where", "1:15: expected `(` or a name, found `where`"),
        ("select a not null", "1:14: expected `between`, `in` or `like`, found `null`"),
        ("select a where", "1:15: expected an expression, found end of input"),
    ] {
        assert_eq!(understood(script).unwrap_err().to_string(), error);
    }
    assert_eq!(understood("select a < b < c").unwrap_err().column(), 14);
    assert_eq!(understood("select a between b or c and d").unwrap_err().column(), 20);
}

#[test]
fn the_height_of_a_tree_is_limited() {
    let sum = |terms: usize| "+1".repeat(terms - 1);
    assert!(understood(&format!("select 1{}", sum(500))).is_ok());
    for script in
        [format!("select 1{}", sum(100_000)), format!("select (select * from (select 1{0}) t){0}", sum(500))]
    {
        assert_eq!(understood(&script).unwrap_err().kind(), llgen_runtime::ErrorKind::TooDeep);
    }
}

#[test]
fn the_sample_has_two_statements() {
    assert_eq!(understood(include_str!("../sample.sql")).unwrap().lines().count(), 2);
}
