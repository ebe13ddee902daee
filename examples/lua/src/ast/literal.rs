//! Where long brackets end, and the values of numerals and strings.

use super::{Bytes, Exp};

fn split_opener(text: &str) -> Option<(&str, &str)> {
    let body = text.strip_prefix('[')?.trim_start_matches('=').strip_prefix('[')?;
    Some(text.split_at(text.len() - body.len()))
}

pub fn numeral(text: &str) -> Result<Exp<'static>, String> {
    let value = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => hexadecimal(digits),
        // A decimal integer that does not fit becomes a float.
        None => text.parse().map(Exp::Integer).or_else(|_| text.parse().map(Exp::Float)).ok(),
    };
    value.ok_or_else(|| "malformed number".to_owned())
}

fn hexadecimal(text: &str) -> Option<Exp<'static>> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> =
        whole.chars().chain(fraction.chars()).map(|c| c.to_digit(16)).collect::<Option<_>>()?;
    if digits.is_empty() || !exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    if whole == text {
        // A hexadecimal integer that does not fit wraps round.
        return Some(Exp::Integer(digits.iter().fold(0, |value, &digit| value << 4 | i64::from(digit))));
    }
    let value = digits.iter().fold(0.0, |value, &digit| value * 16.0 + f64::from(digit));
    let scale = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    // In two halves, since the power of two alone may be out of range where the product is not.
    let half = (scale / 2.0).trunc();
    Some(Exp::Float(if value == 0.0 { value } else { value * half.exp2() * (scale - half).exp2() }))
}

/// Every kind of line break becomes `\n`, and one at the very start is dropped.
pub fn long_string(token: &str) -> Bytes<'_> {
    let bracket = split_opener(token).map_or(0, |(opener, _)| opener.len());
    let body = &token.as_bytes()[bracket..token.len() - bracket];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut value = Vec::new();
    while let [byte, others @ ..] = rest {
        let (byte, after) = after_line_break(rest).map_or((*byte, others), |after| (b'\n', after));
        value.push(byte);
        rest = after;
    }
    value.into()
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

pub fn short_string(token: &str) -> Result<Bytes<'_>, &'static str> {
    let (mut value, mut rest) = (Vec::new(), &token.as_bytes()[1..token.len() - 1]);
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        value.extend(&rest[..at]);
        rest = escape(&rest[at + 1..], &mut value).ok_or("this string has an invalid escape sequence")?;
    }
    value.extend(rest);
    Ok(value.into())
}

/// Reads what follows a backslash into `value`, and gives the text after it.
fn escape<'a>(text: &'a [u8], value: &mut Vec<u8>) -> Option<&'a [u8]> {
    let (byte, rest) = match text {
        [b'a', rest @ ..] => (0x07, rest),
        [b'b', rest @ ..] => (0x08, rest),
        [b't', rest @ ..] => (b'\t', rest),
        [b'n', rest @ ..] => (b'\n', rest),
        [b'v', rest @ ..] => (0x0b, rest),
        [b'f', rest @ ..] => (0x0c, rest),
        [b'r', rest @ ..] => (b'\r', rest),
        [quoted @ (b'\\' | b'"' | b'\''), rest @ ..] => (*quoted, rest),
        [b'x', high, low, rest @ ..] => (number(&[*high, *low], 16)? as u8, rest),
        [b'0'..=b'9', ..] => {
            let (digits, rest) =
                text.split_at(text.iter().take(3).take_while(|byte| byte.is_ascii_digit()).count());
            (number(digits, 10)?.try_into().ok()?, rest)
        }
        [b'z', rest @ ..] => {
            return Some(
                &rest[rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count()..],
            );
        }
        [b'u', b'{', rest @ ..] => {
            let end = rest.iter().position(|&byte| byte == b'}').filter(|&end| end > 0)?;
            push_utf8(number(&rest[..end], 16).filter(|&code| code < 1 << 31)?, value);
            return Some(&rest[end + 1..]);
        }
        _ => (b'\n', after_line_break(text)?),
    };
    value.push(byte);
    Some(rest)
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.iter().try_fold(0u32, |value, &digit| {
        value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?)
    })
}

/// Lua has UTF-8 in its first form, of up to six bytes, so `char` will not do.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let trailing = (code.ilog2() - 1) / 5;
    value.push((0xff80 >> trailing | code >> (6 * trailing)) as u8);
    value.extend((0..trailing).rev().map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3f));
}
