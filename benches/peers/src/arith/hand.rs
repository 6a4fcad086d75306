//! Hand-written recursive descent, which converts integers as it scans them.

use workloads::Expr;

struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(0)
    }

    /// Steps over `n` bytes and the whitespace after them.
    #[inline(always)]
    fn skip(&mut self, n: usize) {
        self.at += n;
        while matches!(self.peek(), b' ' | b'\n' | b'\t' | b'\r') {
            self.at += 1;
        }
    }

    fn atom(&mut self) -> Option<Expr> {
        match self.peek() {
            b'0'..=b'9' => {
                let mut n = 0i64;
                while let c @ b'0'..=b'9' = self.peek() {
                    n = n.checked_mul(10)?.checked_add((c - b'0') as i64)?;
                    self.at += 1;
                }
                self.skip(0);
                Some(Expr::Num(n))
            }
            b'-' => {
                self.skip(1);
                Some(Expr::Neg(Box::new(self.atom()?)))
            }
            b'(' => {
                self.skip(1);
                self.sum_until(b')')
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn product(&mut self) -> Option<Expr> {
        let mut e = self.atom()?;
        while let op @ (b'*' | b'/') = self.peek() {
            self.skip(1);
            let (a, b) = (Box::new(e), Box::new(self.atom()?));
            e = if op == b'*' { Expr::Mul(a, b) } else { Expr::Div(a, b) };
        }
        Some(e)
    }

    fn sum_until(&mut self, close: u8) -> Option<Expr> {
        let mut e = self.product()?;
        while let op @ (b'+' | b'-') = self.peek() {
            self.skip(1);
            let (a, b) = (Box::new(e), Box::new(self.product()?));
            e = if op == b'+' { Expr::Add(a, b) } else { Expr::Sub(a, b) };
        }
        (self.peek() == close).then(|| self.skip(1))?;
        Some(e)
    }
}

pub fn parse(text: &str) -> Vec<Expr> {
    let mut c = Cursor { text: text.as_bytes(), at: 0 };
    let mut all = Vec::new();
    c.skip(0);
    while c.at < text.len() {
        all.push(c.sum_until(b';').expect("syntax error"));
    }
    all
}
