//! Layout keeps the tokens, and gives the usual look.

use proc_macro2::{Spacing, TokenStream, TokenTree};

fn laid_out(code: &str) -> String {
    let mut text = String::new();
    let mut line = |depth: usize, line: &str| text += &format!("{}{line}\n", "    ".repeat(depth));
    super::function(code.parse().unwrap(), 0, &mut line);
    text
}

#[test]
fn formatted_code_comes_out_as_it_went_in() {
    let code = r#"#[inline]
fn f<'a, T: ?Sized, const N: usize>(
    p: &mut Map<&'a [u8; N], Vec<(T, *const u8)>>,
    test: &dyn Fn(usize) -> ::core::Array<{ N + 1 }>
) -> Kind
where T: Clone, 'a: 'static {
    let mut a: Map<u8, u8> = <A as B>::new::<T>(*top(&mut values.0, -1), |b, c| b & c)?;
    'again: loop {
        match a.b() {
            Token::Text { text: "a;{", .. } | 1.. if min <= 1 && !c => {}
            Token::AVeryLongNameForTheFirstToken
            | Token::AVeryLongNameForTheSecondToken
            | Token::AVeryLongNameForTheThirdToken => apart(|| {
                break 'again (a, matches!(b, 0..=9));
            }),
            2.. => return p.fail(0),
            _ => if c {
                0
            } else {
                Spanned { value, span }
            },
        }
    }
}
"#;
    assert_eq!(laid_out(code), code);
}

/// Each token, with `~` after a character that touches the next one in an operator.
fn flat(tokens: TokenStream) -> Vec<String> {
    const OPERATORS: &str = ":: -> => == != <= >= && || .. .= += -= << ";
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let each = trees.iter().enumerate().flat_map(|(at, tree)| match (tree, trees.get(at + 1)) {
        (TokenTree::Group(group), _) => {
            [vec![format!("{:?}", group.delimiter())], flat(group.stream()), vec!["end".to_owned()]].concat()
        }
        (TokenTree::Punct(first), Some(TokenTree::Punct(second)))
            if first.spacing() == Spacing::Joint && OPERATORS.contains(&format!("{first}{second} ")) =>
        {
            vec![format!("{first}~")]
        }
        _ => vec![tree.to_string()],
    });
    each.collect()
}

#[test]
fn any_tokens_stay_the_same() {
    let pieces: Vec<&str> =
        "a B if where 1 'c' b'c' \"s\" 'l r#x a_name_that_is_long_enough_to_break_the_line \
            . : , ; < > = - + * & | ! ? @ # $ ( ) [ ] { }"
            .split_whitespace()
            .collect();
    let (mut seed, mut compared) = (1_u64, 0);
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for _ in 0..100_000 {
        let code: String =
            (0..10).map(|_| pieces[below(pieces.len())].to_owned() + ["", " "][below(2)]).collect();
        let code = format!("{{ {code} }}");
        // A number beside a dot would be one token, and is no Rust otherwise.
        let Some(tokens) = code.parse().ok().filter(|_| !(code.contains('1') && code.contains('.'))) else {
            continue;
        };
        assert_eq!(flat(laid_out(&code).parse().unwrap()), flat(tokens), "{code}");
        compared += 1;
    }
    assert!(compared > 10_000);
}

#[test]
fn odd_spellings_keep_their_meaning() {
    for ty in [
        "Box<dyn Iterator<Item=&'a<T as U>::V>+Send>",
        "[u8;{let mut n=N;n<<=1;if n<3{n>>1}else{n - -1}}]",
        "for<'a>extern \"C\" fn(&'a&'a u8,...)->!",
        "K<'a',',','>'>",
        "A< -1,{!true},B<C<D> > ,& &[()]>",
        "m![a . . = b, < =, - >, (: :), 'c', r#\"\n \"#]",
    ] {
        let code = format!("fn f(first_parameter_that_is_long: {ty}, second: {ty}, third: {ty}) {{}}");
        let [before, after] = [&code, &laid_out(&code)].map(|code| syn::parse_file(code).unwrap());
        assert_eq!(prettyplease::unparse(&before), prettyplease::unparse(&after), "{ty}");
    }
}
