//! Hand-written recursive descent in safe Rust; strings are scanned eight bytes at a time.

use super::Json;

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn eat(&mut self, c: u8) -> bool {
        let found = self.peek() == c;
        if found {
            self.at += 1;
        }
        found
    }

    #[inline(always)]
    fn ws(&mut self) {
        while matches!(self.peek(), b' ' | b'\n' | b'\t' | b'\r') {
            self.at += 1;
        }
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        while self.peek().is_ascii_digit() {
            self.at += 1;
        }
        (self.at > start).then_some(())
    }

    #[inline(always)]
    fn number(&mut self) -> Option<f64> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        self.text[start..self.at].parse().ok()
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        const ONES: u64 = u64::MAX / 255;
        let below = |w: u64, n: u64| w.wrapping_sub(ONES * n) & !w & (ONES << 7);
        self.eat(b'"').then_some(())?;
        let (bytes, start) = (self.text.as_bytes(), self.at);
        loop {
            while let Some(chunk) = bytes.get(self.at..self.at + 8) {
                let w = u64::from_le_bytes(chunk.try_into().unwrap());
                let stop =
                    below(w, 0x20) | below(w ^ (ONES * 0x22), 1) | below(w ^ (ONES * 0x5c), 1);
                if stop != 0 {
                    self.at += stop.trailing_zeros() as usize / 8;
                    break;
                }
                self.at += 8;
            }
            match self.peek() {
                b'"' => {
                    self.at += 1;
                    return Some(&self.text[start..self.at - 1]);
                }
                b'\\' => match bytes.get(self.at + 1)? {
                    b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => self.at += 2,
                    b'u' if bytes
                        .get(self.at + 2..self.at + 6)?
                        .iter()
                        .all(u8::is_ascii_hexdigit) =>
                    {
                        self.at += 6
                    }
                    _ => return None,
                },
                0..=0x1f => return None,
                _ => self.at += 1,
            }
        }
    }

    #[inline(always)]
    fn word(&mut self, word: &[u8]) -> Option<()> {
        self.text.as_bytes()[self.at..].starts_with(word).then(|| self.at += word.len())
    }

    #[inline(always)]
    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        self.at += 1;
        self.ws();
        if self.eat(close) {
            return Some(items);
        }
        loop {
            items.push(item(self)?);
            self.ws();
            if !self.eat(b',') {
                return self.eat(close).then_some(items);
            }
            self.ws();
        }
    }

    fn array(&mut self) -> Option<Json<'a>> {
        self.list(b']', Self::value).map(Json::Array)
    }

    fn object(&mut self) -> Option<Json<'a>> {
        let member = |c: &mut Self| {
            let key = c.string()?;
            c.ws();
            c.eat(b':').then_some(())?;
            c.ws();
            Some((key, c.value()?))
        };
        self.list(b'}', member).map(Json::Object)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<Json<'a>> {
        match self.peek() {
            b'"' => self.string().map(Json::String),
            b'[' => self.array(),
            b'{' => self.object(),
            b'n' => self.word(b"null").map(|_| Json::Null),
            b't' => self.word(b"true").map(|_| Json::Bool(true)),
            b'f' => self.word(b"false").map(|_| Json::Bool(false)),
            _ => self.number().map(Json::Number),
        }
    }
}

pub fn parse(text: &str) -> Result<Json<'_>, String> {
    let mut c = Cursor { text, at: 0 };
    c.ws();
    let value = c.value();
    c.ws();
    value.filter(|_| c.at == text.len()).ok_or_else(|| format!("error at byte {}", c.at))
}
