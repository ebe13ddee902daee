//! The generated code, sorted by the scope that it goes into.

use proc_macro2::TokenStream;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Parts {
    /// Items at the place where the parser is included.
    pub public: TokenStream,
    /// Items in the module `__`, which cannot see the user's names.
    pub hidden: TokenStream,
    /// Functions of the parser's type. They may mention the user's types, but not the user's values.
    pub functions: TokenStream,
    /// Other `impl` blocks in the same scope as `functions`.
    pub impls: TokenStream,
    /// Functions of the parser's type that hold the user's expressions or patterns, by the variables that llgen
    /// declares for that code, such as `text` and `span`.
    pub user_functions: BTreeMap<&'static [&'static str], TokenStream>,
    /// Other `impl` blocks that hold the user's expressions.
    pub user_impls: TokenStream,
    /// Statements from `lints::mark_used`.
    pub uses_of_functions: TokenStream,
}

impl Parts {
    pub fn add_user_function(&mut self, implicit_variables: &'static [&'static str], function: TokenStream) {
        self.user_functions.entry(implicit_variables).or_default().extend(function);
    }
}
