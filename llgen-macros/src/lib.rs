//! [`ll_grammar!`]: an llgen parser without a build script. The crate that uses it also needs `llgen-runtime`.

use proc_macro::TokenStream;

/// Expands a grammar into its parser: a `parse_*` function for each entry rule.
///
/// ```
/// mod sum {
///     llgen_macros::ll_grammar! {
///         token NUMBER: u32 = r"[0-9]+" { text.parse()? };
///         skip r"\s+";
///
///         pub sum: u32 = a:sum "+" b:NUMBER { a + b } | NUMBER;
///     }
/// }
/// assert_eq!(sum::parse_sum("1 + 2 + 3")?, 6);
/// # Ok::<(), llgen_runtime::Error>(())
/// ```
///
/// One string names a grammar file instead: `ll_grammar!("src/json.ll")`. That path, and an `import` in an inline
/// grammar, are relative to the crate's manifest.
#[proc_macro]
pub fn ll_grammar(input: TokenStream) -> TokenStream {
    llgen::__private::expand(input.into()).into()
}
