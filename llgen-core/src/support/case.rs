//! Words in the cases that Rust's names have. The results are in public names, so none may change.

/// `JsonValue` and `JSONValue` become `json_value`; what cannot be in a name becomes a break between words.
pub fn snake_case(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| chars[before]);
        let starts_word = c.is_uppercase()
            && before.is_some_and(|before| {
                before.is_alphanumeric()
                    && (!before.is_uppercase() || chars.get(at + 1).is_some_and(|next| next.is_lowercase()))
            });
        let is_name = unicode_ident::is_xid_continue(c);
        if starts_word || !is_name && !snake.ends_with('_') && at + 1 < chars.len() {
            snake.push('_');
        }
        snake.extend(c.to_lowercase().filter(|_| is_name));
    }
    snake
}

pub fn camel_case(snake: &str) -> String {
    let capitalised = |word: &str| {
        let mut chars = word.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect::<String>()
    };
    snake.split('_').map(capitalised).collect()
}

/// Words for a literal's text, in snake case: `less_equal` for `<=`.
pub fn text_words(text: &str) -> String {
    let word = |c: char| match sign_word(c) {
        Some(word) => format!("_{word}_"),
        None if unicode_ident::is_xid_continue(c) => c.to_lowercase().to_string(),
        None if c == ' ' && text.len() > 1 => "_".to_owned(),
        None => format!("_u{:x}_", u32::from(c)),
    };
    let words: String = if text == "_" { "underscore".to_owned() } else { text.chars().map(word).collect() };
    words.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

pub fn sign_word(sign: char) -> Option<&'static str> {
    PUNCTUATION.iter().find(|known| known.0 == sign).map(|known| known.1)
}

#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 33] = [
    ('!', "bang"), ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"), ('&', "ampersand"),
    ('\'', "apostrophe"), ('(', "open_paren"), (')', "close_paren"), ('*', "star"), ('+', "plus"), (',', "comma"),
    ('-', "minus"), ('.', "dot"), ('/', "slash"), (':', "colon"), (';', "semicolon"), ('<', "less"), ('=', "equal"),
    ('>', "greater"), ('?', "question"), ('@', "at"), ('[', "open_bracket"), ('\\', "backslash"),
    (']', "close_bracket"), ('^', "caret"), ('`', "backtick"), ('{', "open_brace"), ('|', "pipe"),
    ('}', "close_brace"), ('~', "tilde"), ('\n', "newline"), ('\t', "tab"),
];
