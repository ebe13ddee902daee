//! The rest of the grammar language, in compiled state grammars.

use llgen_runtime::ErrorKind;

mod logged {
    llgen_macros::ll_grammar! {
        #![states(p, q, r)]
        grammar(log: &mut Vec<String>);
        token N: u8 = r"[0-9]+" { log.push(text.to_owned()); text.parse()? };
        skip " ";

        pub S: u32 = names:A sum:B { log.push(format!("S {:?}", span.range())); names + sum };
        A: u32 =
            | #[state(p -> q)] "a" count:A { log.push(format!("A {:?}", span.range())); count + 1 }
            | #[state(p -> r)] "=" { log.push("=".to_owned()); 0 };
        B: u32 =
            | #[state(q -> p)] n:N sum:B { log.push(format!("B {:?}", span.range())); sum + u32::from(n) }
            | #[state(r -> r)] () { log.push(format!("end {:?}", span.range())); 0 };
    }
}

#[test]
fn actions_run_in_post_order_and_not_in_that_of_the_steps() {
    let mut log = Vec::new();
    assert_eq!(logged::parse_s("a a = 10 20", &mut log).unwrap(), 32);
    assert_eq!(log, ["=", "A 2..5", "A 0..5", "10", "20", "end 11..11", "B 9..11", "B 6..11", "S 0..11"]);
}

#[test]
fn no_action_runs_on_input_with_a_syntax_error() {
    let mut log = Vec::new();
    assert_eq!(logged::parse_s("a a = 10", &mut log).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert!(log.is_empty());
}

#[test]
fn a_failed_action_ends_the_parse() {
    let mut log = Vec::new();
    let error = logged::parse_s("a a = 300 1", &mut log).unwrap_err();
    assert_eq!((error.kind(), error.column(), error.span().range()), (ErrorKind::Action, 7, 6..9));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(log.last().unwrap(), "300");
}

mod calls {
    llgen_macros::ll_grammar! {
        #![states(names, values, done)]
        #![case_insensitive]
        use llgen_runtime::Spanned;

        token NAME = r"[a-z]+";
        #[push(quoted)] token OPEN = "<";
        mode quoted { token TEXT = r"[^>]+"; #[pop] token CLOSE = ">"; }
        skip " ";

        pub calls: Vec<(Vec<Spanned<&'input str>>, Vec<Vec<&'input str>>)> = call ** ";";
        pub call: (Vec<Spanned<&'input str>>, Vec<Vec<&'input str>>) =
            "set" keys:leading<@NAME> "to" values:following<($("<" TEXT? ">") ++ "+")> { (keys, values) };

        leading<T>: Vec<T> =
            | #[state(names -> values)] item:T mut rest:leading<T> { rest.insert(0, item); rest }
            | #[state(names -> done)] () { Vec::new() };
        following<T>: Vec<T> =
            | #[state(values -> names)] item:T mut rest:following<T> { rest.insert(0, item); rest }
            | #[state(done -> names)] () { Vec::new() };
    }
}

#[test]
fn parameters_repetitions_spans_and_modes_work() {
    let (keys, values) = calls::parse_call("SET x y TO <a b> + <> <;>").unwrap();
    let keys: Vec<_> = keys.iter().map(|key| (key.value, key.span.range())).collect();
    assert_eq!(keys, [("x", 4..5), ("y", 6..7)]);
    assert_eq!(values, [vec!["<a b>", "<>"], vec!["<;>"]]);
    assert_eq!(calls::parse_calls("set to; set x to <1>").unwrap().len(), 2);
    let error = calls::parse_calls("set x y to <1>; set to").unwrap_err();
    assert_eq!(error.to_string(), "1:15: expected `+` or `<`, found `;`");
}

enum Token {
    Key,
    Value(String),
}

mod external {
    llgen_macros::ll_grammar! {
        #![states(p, q, r)]
        use super::Token;
        extern Token { "key" = Token::Key; VALUE: String = Token::Value(text) { text }; }

        pub S: String = keys values;
        keys = #[state(p -> q)] "key" keys | #[state(p -> r)] ();
        values: String = #[state(q -> p)] first:VALUE rest:values { first + &rest } | #[state(r -> r)] () { String::new() };
    }
}

#[test]
fn the_tokens_of_an_extern_lexer_reach_their_actions() {
    let parse = |input: &str| {
        let token = |c: char| match c {
            'k' => Ok(Token::Key),
            '?' => Err(()),
            _ => Ok(Token::Value(c.to_string())),
        };
        external::parse_s(input, input.char_indices().map(|(at, c)| (token(c), at..at + 1)))
    };
    assert_eq!(parse("kk12").unwrap(), "12");
    assert_eq!(parse("k12").unwrap_err().to_string(), "1:3: expected end of input, found `2`");
    assert_eq!(parse("k?").unwrap_err().kind(), ErrorKind::InvalidToken);
}
