// Most of what LALRPOP has, with values that show what was matched and where.

// As in LALRPOP, the stack is on the heap. Without these two options the parser is faster, and takes 256 levels.
#![backend = "table"]
#![max_depth = 1000000]
#![allow(W203)]

use llgen_runtime::lalrpop;
use llgen_runtime::lalrpop::lexer::Token;
use llgen_runtime::lalrpop::{ErrorRecovery, ParseError};

grammar<'e>(own_text: &'e str, errors: &'e mut Vec<ErrorRecovery<usize, Token<'input>, String>>);

skip r"\s+";
#[name = "LET"] token LET = r"(?i)let"; // in any case
token PERCENT = "%";
token NAME = r"[a-z]+";
token TOKEN = r"[0-9]+";

pub Program: Vec<String> = (Statement ";")*;

Statement: String =
    // A name with its place.
    | LET name:@NAME "=" value:ValueFull {
        let (l, r) = (name.span.start, name.span.end);
        let name = name.value;
        let text = own_text;
        format!("{name}@{l}..{r}={value}{text}")
    }
    | "(" value_plain:Commas<ValuePlain> ")" { let span = value_plain; span.join("+") }
    | pair:Pair mut rest:NAME* {
        let (first, second) = pair;
        rest.insert(0, first);
        format!("{rest:?}{second}")
    }
    | "?" Gaps
    | #[recover(mistake)] {
        let l = span.start;
        let error = lalrpop::ErrorRecovery::<usize, lalrpop::lexer::Token<'input>, String>::from(mistake);
        errors.push(error);
        format!("error@{l}")
    };

Pair: (&'input str, u8) = NAME ":" Number;

ValueFull: String =
    | Sum
    | "[" number:Commas<ValueFullPart> "]" { format!("{:?}", number) }
    | "{" ValueFull "}";
ValueFullPart: (usize, u8) = number:Number { let start = span.start; (start, number) };

ValuePlain: String =
    | Sum
    | "{" "}" { "{}".to_owned() };

Sum: String =
    | a:Sum op:("+") b:Sum2 { format!("({a}{op}{b})") }
    | Sum2;

Sum2: String =
    | sum1:Sum1 "^" sum2:Sum2 { format!("({}^{})", sum1, sum2) }
    | Sum1;

Sum1: String =
    | "-" sum1:Sum1 { format!("(-{})", sum1) }
    | Sum0;

Sum0: String = number:Number { number.to_string() };

Number: u8 =
    value:r"[0-9]+"
    { let text = own_text; lalrpop::action::<_, lalrpop::lexer::Token<'input>, String>(|| value.parse().map_err(|_| ParseError::User { error: format!("{} is too large", text) }))? };

// Each kind of symbol that can be empty, between two positions.
Gaps: String =
    value:@"<" name:@(NAME?) value2:@"|" value3:@("+"?) "|" name2:@Commas<NAME> ">"
    { let (a, b, c, d, e, f) = (lalrpop::start_or(name.span, value.span.end), name.span.end, lalrpop::start_or(value3.span, value2.span.end), lalrpop::end_or(value3.span, value2.span.end), name2.span.start, name2.span.end); format!("{:?}", [a, b, c, d, e, f]) };

Commas<T>: Vec<T> = mut items:(T ",")* last:T? {
    items.extend(last);
    items
};
