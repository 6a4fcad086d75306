//! Natural numbers of any size, with just what counting needs: sums of products.
//!
//! They are decimal, since a count is made to be printed, and printing is then linear.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;

const LIMB_DIGITS: usize = 18;
const BASE: u64 = 10u64.pow(LIMB_DIGITS as u32);
/// A column can take 340 products of two limbs before it has to be carried.
const MOST_PRODUCTS: usize = 320;
/// Factors with at least this many limbs are multiplied by Karatsuba's method.
const KARATSUBA_LIMBS: usize = 96;

/// Its limbs, lowest first. The last is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Natural(Vec<u64>);

impl Natural {
    pub fn limbs(&self) -> &[u64] {
        &self.0
    }

    pub fn to_u128(&self) -> Option<u128> {
        let push = |high: u128, &low: &u64| high.checked_mul(BASE.into())?.checked_add(low.into());
        self.0.iter().rev().try_fold(0, push)
    }

    /// The product of all `factors`. Neighbours are paired, so that most products are small.
    pub fn product(mut factors: Vec<Self>) -> Self {
        while factors.len() > 1 {
            let pair = |pair: &[Self]| match pair {
                [a, b] => multiply(&a.0, &b.0),
                _ => pair[0].clone(),
            };
            factors = factors.chunks(2).map(pair).collect();
        }
        factors.pop().unwrap_or_else(|| 1.into())
    }

    fn trimmed(mut self) -> Self {
        self.0.truncate(self.0.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1));
        self
    }

    /// Takes off `other`, which is no larger.
    fn subtract(&mut self, other: &Self) {
        let mut borrow = 0;
        for (index, limb) in self.0.iter_mut().enumerate() {
            let owed = other.0.get(index).unwrap_or(&0) + borrow;
            borrow = u64::from(*limb < owed);
            *limb = *limb + borrow * BASE - owed;
        }
    }
}

/// The limbs of `number`, in `room`.
#[inline]
pub(super) fn limbs_of(number: u64, room: &mut [u64; 2]) -> &[u64] {
    *room = [number % BASE, number / BASE];
    &room[..1 + usize::from(number >= BASE)]
}

/// A sum of products in the making. Carries are put off until they are needed.
#[derive(Default)]
pub(super) struct Sum {
    columns: Vec<u128>,
    /// At least the number of products in any column.
    load: usize,
}

impl Sum {
    #[inline]
    pub fn add_product(&mut self, a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.len() >= KARATSUBA_LIMBS {
            return self.add_large_product(short, long);
        }
        self.add_rows(short, long, 0);
    }

    /// The sum so far. The next one starts from 0.
    pub fn take(&mut self) -> Natural {
        self.carry();
        Natural(self.columns.drain(..).map(|column| column as u64).collect()).trimmed()
    }

    /// Long multiplication, moved up by `offset` limbs.
    #[inline]
    fn add_rows(&mut self, short: &[u64], long: &[u64], offset: usize) {
        if self.load + short.len() > MOST_PRODUCTS {
            self.carry();
        }
        self.load += short.len();
        if self.columns.len() < offset + short.len() + long.len() {
            self.columns.resize(offset + short.len() + long.len(), 0);
        }
        for (row, &factor) in short.iter().enumerate() {
            for (column, &limb) in self.columns[offset + row..].iter_mut().zip(long) {
                *column += u128::from(factor) * u128::from(limb);
            }
        }
    }

    /// Each level at least halves the longer factor, so this recurses some twenty times at most.
    fn add_large_product(&mut self, short: &[u64], long: &[u64]) {
        let half = long.len().div_ceil(2);
        let (long_low, long_high) = long.split_at(half);
        if short.len() <= half {
            self.add_rows(&[1], &multiply(short, long_low).0, 0);
            return self.add_rows(&[1], &multiply(short, long_high).0, half);
        }
        let (short_low, short_high) = short.split_at(half);
        let (low, high) = (multiply(short_low, long_low), multiply(short_high, long_high));
        let mut middle = multiply(&add(short_low, short_high).0, &add(long_low, long_high).0);
        middle.subtract(&low);
        middle.subtract(&high);
        for (part, offset) in [(high, 2 * half), (middle, half), (low, 0)] {
            self.add_rows(&[1], &part.0, offset);
        }
    }

    fn carry(&mut self) {
        let mut carry = 0;
        for column in &mut self.columns {
            (carry, *column) = divide_by_base(*column + carry);
        }
        while carry != 0 {
            let limb;
            (carry, limb) = divide_by_base(carry);
            self.columns.push(limb);
        }
        self.load = 0;
    }
}

/// The quotient and the remainder. Plain sums fit in a word, where no real division is needed.
#[inline]
fn divide_by_base(column: u128) -> (u128, u128) {
    let quotient =
        u64::try_from(column).map_or_else(|_| column / BASE as u128, |it| (it / BASE).into());
    (quotient, column - quotient * BASE as u128)
}

fn add(a: &[u64], b: &[u64]) -> Natural {
    let mut sum = Sum::default();
    sum.add_product(&[1], a);
    sum.add_product(&[1], b);
    sum.take()
}

fn multiply(a: &[u64], b: &[u64]) -> Natural {
    let mut sum = Sum::default();
    sum.add_product(a, b);
    sum.take()
}

impl From<u128> for Natural {
    fn from(number: u128) -> Self {
        Sum { columns: alloc::vec![number], load: 0 }.take()
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_limbs = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_limbs)
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut limbs = self.0.iter().rev();
        write!(f, "{}", limbs.next().unwrap_or(&0))?;
        limbs.try_for_each(|limb| write!(f, "{limb:0LIMB_DIGITS$}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;
    use alloc::vec;

    #[test]
    fn agrees_with_machine_integers() {
        for number in [0, 1, BASE as u128 - 1, BASE as u128, u64::MAX.into(), u128::MAX] {
            assert_eq!(Natural::from(number).to_string(), number.to_string());
            assert_eq!(Natural::from(number).to_u128(), Some(number));
        }
        assert_eq!(Natural::product(vec![u128::MAX.into(), 2.into()]).to_u128(), None);
    }

    #[test]
    fn karatsuba_agrees_with_long_multiplication() {
        let mixed = |length: u64| (1..=length).map(|it| it.wrapping_pow(23) % BASE).collect();
        let full = |length: u64| vec![BASE - 1; length as usize];
        for (short, long) in [(96, 96), (97, 193), (100, 700), (401, 555)] {
            for (a, b) in [(mixed(short), mixed(long)), (full(short), full(long))] {
                let mut sum = Sum::default();
                for (offset, &limb) in a.iter().enumerate() {
                    sum.add_rows(&[limb], &b, offset);
                }
                assert_eq!(multiply(&a, &b), sum.take());
            }
        }
    }
}
