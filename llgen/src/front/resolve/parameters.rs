//! `grammar<...>(...);`: what entry points take and every action sees.

use crate::front::grammar::{Parameters, Rust};
use crate::front::syntax::{lex_for_syn, parse_code};
use crate::support::diagnostic::{Code, Problem};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;

/// The parameters as Rust tokens.
#[derive(Default)]
pub struct Signature {
    /// Lifetimes first, without `'input`, which every parser has.
    pub generics: Vec<TokenStream>,
    /// The names of the type and const parameters, which inference may not find.
    pub explicit: Vec<Ident>,
    pub where_clause: TokenStream,
    pub values: Vec<Parameter>,
}

pub struct Parameter {
    pub name: Ident,
    pub ty: TokenStream,
}

/// Names that entry points and actions already have.
const RESERVED: [&str; 5] = ["input", "tokens", "span", "text", "peek"];

pub fn read(code: &Rust) -> Result<Parameters, Problem> {
    let signature = Signature::new(code, lex_for_syn(&code.spelling))?;
    let name = |generic: &TokenStream| {
        let is_name = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word != "const");
        generic.clone().into_iter().find(is_name).map(|word| word.to_string())
    };
    Ok(Parameters {
        code: Some(code.clone()),
        generics: signature.generics.iter().filter_map(name).collect(),
        values: signature.values.iter().map(|value| value.name.to_string()).collect(),
    })
}

impl Signature {
    /// `written` are the tokens of `code`.
    pub fn new(code: &Rust, written: TokenStream) -> Result<Self, Problem> {
        let signature =
            parse_code(code, quote!(fn grammar #written), "a list of parameters", syn::Signature::parse)?;
        let refuse = |message: &str| {
            Problem::new(Code::RustSyntax, code.span, message)
                .help("write it like `grammar<'a>(env: &mut Env<'a>);`")
        };
        if signature.variadic.is_some() || !matches!(signature.output, syn::ReturnType::Default) {
            return Err(refuse("a grammar has named parameters and no result"));
        }
        let mut parameters =
            Self { where_clause: signature.generics.where_clause.to_token_stream(), ..Self::default() };
        for generic in &signature.generics.params {
            match generic {
                syn::GenericParam::Lifetime(declared) if declared.lifetime.ident == "input" => {
                    let bounds = &declared.bounds;
                    let clause = &signature.generics.where_clause;
                    let others = clause.as_ref().map(|clause| &clause.predicates);
                    if !bounds.is_empty() {
                        parameters.where_clause = quote!(where 'input: #bounds, #others);
                    }
                    continue;
                }
                syn::GenericParam::Lifetime(_) => {}
                syn::GenericParam::Type(declared) => parameters.explicit.push(declared.ident.clone()),
                syn::GenericParam::Const(declared) => parameters.explicit.push(declared.ident.clone()),
            }
            parameters.generics.push(generic.to_token_stream());
        }
        for input in &signature.inputs {
            let syn::FnArg::Typed(typed) = input else {
                return Err(refuse("a grammar has no `self`"));
            };
            let name = match &*typed.pat {
                syn::Pat::Ident(plain)
                    if plain.by_ref.is_none() && plain.mutability.is_none() && plain.subpat.is_none() =>
                {
                    &plain.ident
                }
                _ => {
                    return Err(refuse("a parameter is a plain name; to change a value, take it as `&mut`"));
                }
            };
            if RESERVED.iter().any(|reserved| name == reserved)
                || parameters.values.iter().any(|other| other.name == *name)
            {
                let problem = Problem::new(Code::Duplicate, code.span, format!("the name `{name}` is taken"));
                return Err(problem.help("rename the parameter"));
            }
            parameters.values.push(Parameter { name: name.clone(), ty: typed.ty.to_token_stream() });
        }
        Ok(parameters)
    }
}
