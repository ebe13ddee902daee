//! Text that goes into a generated file as it is: the user's actions, whose comments formatting would drop, and
//! tables of numbers.
//!
//! Each text is replaced by a placeholder while prettyplease formats the file, and is put back afterwards.

use crate::front::syntax::indented;
use proc_macro2::TokenStream;
use quote::quote;
use std::cell::RefCell;

/// A placeholder is a raw string that holds this control character and a number. Nothing else in a generated file
/// has the character, since literals and doc comments escape it.
const PLACEHOLDER: &str = "r\"\u{1}";
const INDENT: &str = "    ";

#[derive(Default)]
pub struct Verbatim(RefCell<Vec<Text>>);

struct Text {
    code: String,
    form: Form,
}

#[derive(PartialEq, Eq)]
enum Form {
    Expression,
    Body,
    Items,
}

impl Verbatim {
    /// The placeholder for an expression.
    pub fn expression(&self, code: String) -> TokenStream {
        self.placeholder(Text { code, form: Form::Expression })
    }

    /// The placeholder for a block that is the body of a function.
    pub fn body(&self, code: String) -> TokenStream {
        let placeholder = self.placeholder(Text { code, form: Form::Body });
        quote!({ #placeholder })
    }

    /// The placeholder for whole lines, which are not indented.
    pub fn items(&self, code: String) -> TokenStream {
        let placeholder = self.placeholder(Text { code, form: Form::Items });
        quote!(items!(#placeholder);)
    }

    fn placeholder(&self, text: Text) -> TokenStream {
        let mut texts = self.0.borrow_mut();
        texts.push(text);
        format!("{PLACEHOLDER}{}\"", texts.len() - 1).parse().unwrap_or_default()
    }

    /// The formatted line with its texts put back, if it has any.
    pub fn restore(&self, line: &str) -> Option<String> {
        let (before, rest) = line.rsplit_once(PLACEHOLDER)?;
        let (number, after) = rest.split_once('"')?;
        let (texts, indent) = (self.0.borrow(), &line[..line.len() - line.trim_start().len()]);
        let text = texts.get(number.parse::<usize>().ok()?)?;
        if text.form == Form::Items {
            return Some(format!("\n{}", text.code));
        }
        if text.form == Form::Body && before == indent && after.is_empty() {
            // The function has braces already, so the block loses its own.
            let block = indented(&text.code, indent.strip_prefix(INDENT).unwrap_or_default());
            return Some(format!("{indent}{}", block.get(1..block.len() - 1)?.trim()));
        }
        let before = self.restore(before).unwrap_or_else(|| before.to_owned());
        Some(format!("{before}{}{after}", indented(&text.code, indent)))
    }
}
