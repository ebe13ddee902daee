//! A parser tuned by hand, in safe Rust: no tokens, no error messages, and long runs read by the word.

use super::Value;

pub fn parse(input: &str) -> Option<Value<'_>> {
    let mut reader = Reader { input, at: 0 };
    reader.value(256).filter(|_| reader.next_byte().is_none())
}

struct Reader<'a> {
    input: &'a str,
    at: usize,
}

const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn rest(&self) -> &'a [u8] {
        &self.input.as_bytes()[self.at..]
    }

    /// Moves to the first byte that `flag` sets a bit in. The end of the input reads as zeros, which stop every run.
    #[inline(always)]
    fn pass(&mut self, flag: impl Fn(u64) -> u64) {
        loop {
            let word = self
                .rest()
                .first_chunk()
                .copied()
                .unwrap_or_else(|| std::array::from_fn(|at| self.rest().get(at).copied().unwrap_or(0)));
            let flags = flag(u64::from_le_bytes(word));
            if flags != 0 {
                self.at += flags.trailing_zeros() as usize / 8;
                return;
            }
            self.at += 8;
        }
    }

    /// The next byte that is not white space, without taking it.
    #[inline(always)]
    fn next_byte(&mut self) -> Option<u8> {
        while matches!(self.rest().first()?, b' ' | b'\n' | b'\t' | b'\r') {
            self.at += 1;
            self.pass(|word| word ^ each(b' '));
        }
        self.rest().first().copied()
    }

    #[inline(always)]
    fn take(&mut self, text: &[u8]) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        self.pass(|word| {
            (word.wrapping_sub(each(b'0')) | word.wrapping_add(each(0x7f - b'9')) | word) & each(0x80)
        });
        (self.at > start).then_some(())
    }

    #[inline(always)]
    fn number(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.take(b"-");
        if !self.take(b"0") {
            self.digits()?;
        }
        if self.take(b".") {
            self.digits()?;
        }
        if let [b'e' | b'E', sign, ..] = self.rest() {
            self.at += 1 + usize::from(matches!(sign, b'+' | b'-'));
            self.digits()?;
        }
        self.input.get(start..self.at)
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        let (start, under) = (self.at, |word: u64, limit: u8| word.wrapping_sub(each(limit)) & !word);
        self.take(b"\"").then_some(())?;
        loop {
            self.pass(|word| {
                (under(word, b' ') | under(word ^ each(b'"'), 1) | under(word ^ each(b'\\'), 1)) & each(0x80)
            });
            self.at += match self.rest() {
                [b'"', ..] => break self.at += 1,
                [b'\\', b'u', code @ ..] if code.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 6,
                [b'\\', escape, ..] if b"\"\\/bfnrt".contains(escape) => 2,
                _ => return None,
            };
        }
        self.input.get(start..self.at)
    }

    #[inline(never)]
    fn commas<T>(&mut self, closer: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        self.at += 1;
        if self.next_byte()? != closer {
            items.push(item(self)?);
            while self.next_byte()? == b',' {
                self.at += 1;
                items.push(item(self)?);
            }
        }
        self.take(&[closer]).then_some(items)
    }

    #[inline(always)]
    fn value(&mut self, levels_left: u32) -> Option<Value<'a>> {
        let member = |reader: &mut Self| {
            let name = reader.next_byte().and_then(|_| reader.string())?;
            reader.next_byte().filter(|_| reader.take(b":"))?;
            Some((name, reader.value(levels_left.checked_sub(1)?)?))
        };
        match self.next_byte()? {
            b'{' => self.commas(b'}', member).map(Value::Object),
            b'[' => self.commas(b']', |reader| reader.value(levels_left.checked_sub(1)?)).map(Value::Array),
            b'"' => self.string().map(Value::String),
            b't' => self.take(b"true").then_some(Value::Bool(true)),
            b'f' => self.take(b"false").then_some(Value::Bool(false)),
            b'n' => self.take(b"null").then_some(Value::Null),
            _ => self.number().map(Value::Number),
        }
    }
}
