//! Whether an action can fail, which decides whether its function returns a `Result`.

use proc_macro2::{TokenStream, TokenTree};

/// An action with the `?` operator can fail. Any other `?`, as in `?Sized`, leaves it to the action's `return`s:
/// grammars exist that write `return Ok(value)` or call a macro like `bail!` in such an action.
pub fn can_fail(action: &TokenStream) -> bool {
    let mut found = Found::default();
    found.search(action.clone());
    found.operator || found.other_question_mark && (found.return_of_result || !found.other_return)
}

#[derive(Default)]
struct Found {
    operator: bool,
    other_question_mark: bool,
    return_of_result: bool,
    other_return: bool,
}

impl Found {
    fn search(&mut self, tokens: TokenStream) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(group) => self.search(group.stream()),
                TokenTree::Punct(punct) if punct.as_char() == '?' => match ends_expression(&trees[..at]) {
                    true => self.operator = true,
                    false => self.other_question_mark = true,
                },
                TokenTree::Ident(word) if word == "return" => match trees.get(at + 1) {
                    Some(TokenTree::Ident(next)) if next == "Ok" || next == "Err" => {
                        self.return_of_result = true
                    }
                    _ => self.other_return = true,
                },
                _ => {}
            }
        }
    }
}

fn ends_expression(trees: &[TokenTree]) -> bool {
    match trees {
        [] => false,
        // A repetition in `macro_rules!`.
        [.., TokenTree::Punct(dollar), TokenTree::Group(_)] if dollar.as_char() == '$' => false,
        [.., TokenTree::Ident(word)] => word != "impl" && word != "dyn",
        [.., TokenTree::Punct(punct)] => matches!(punct.as_char(), '?' | '>'),
        [.., TokenTree::Group(_) | TokenTree::Literal(_)] => true,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_operator_changes_what_an_action_returns() {
        for (action, expected) in [
            ("text.parse()?", true),
            ("let x = y??; return z", true),
            ("return 1", false),
            ("fn f<T: ?Sized>(_: &T) {} return 1", false),
            ("fn f(_: &(impl ?Sized + Debug), _: &(impl Debug + ?Sized)) {} return 1", false),
            ("macro_rules! m { ($($x:expr),* $(,)?) => {} } return 1", false),
            ("debug!(?x, y = ?y); return 1", false),
            ("fn f<T: ?Sized>(_: &T) {} return Ok(1)", true),
            ("fn f<T: ?Sized>(_: &T) {} bail!()", true),
        ] {
            assert_eq!(super::can_fail(&action.parse().unwrap()), expected, "{action}");
        }
    }
}
