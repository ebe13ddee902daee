//! A parsed template, and filling it in.

use std::collections::HashMap;

pub type Variables<'a> = HashMap<&'a str, &'a str>;

#[derive(Debug)]
pub enum Part<'a> {
    Text(&'a str),
    Variable(&'a str),
    Code(Expr<'a>),
}

#[derive(Debug)]
pub struct Expr<'a> {
    pub choices: Vec<Vec<Part<'a>>>,
    pub filters: Vec<Filter>,
}

#[derive(Debug)]
pub enum Filter {
    Upper,
    Lower,
    Trim,
}

impl std::str::FromStr for Filter {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "upper" => Ok(Self::Upper),
            "lower" => Ok(Self::Lower),
            "trim" => Ok(Self::Trim),
            _ => Err(format!("there is no filter `{name}`: use `upper`, `lower` or `trim`")),
        }
    }
}

/// The text, or else the name of a variable that it needs and that has no value.
pub fn render<'a>(parts: &[Part<'a>], variables: &Variables<'_>) -> Result<String, &'a str> {
    let mut text = String::new();
    for part in parts {
        match part {
            Part::Text(plain) => text += plain,
            Part::Variable(name) => text += variables.get(name).ok_or(*name)?,
            Part::Code(expr) => text += &evaluate(expr, variables)?,
        }
    }
    Ok(text)
}

fn evaluate<'a>(expr: &Expr<'a>, variables: &Variables<'_>) -> Result<String, &'a str> {
    let mut chosen = Err("");
    for choice in &expr.choices {
        chosen = chosen.or_else(|_| render(choice, variables));
    }
    Ok(expr.filters.iter().fold(chosen?, |text, filter| match filter {
        Filter::Upper => text.to_uppercase(),
        Filter::Lower => text.to_lowercase(),
        Filter::Trim => text.trim().to_owned(),
    }))
}
