//! The number of trees in a forest.

use super::counting;
use super::natural::Natural;
use super::parses::Parses;
use super::weights::Weight;
use alloc::format;
use alloc::string::ToString;
use core::cmp::Ordering;
use core::fmt;
use core::num::TryFromIntError;

/// A count with more digits is not worked out: that would take minutes, and soon years.
const MOST_DIGITS: u64 = 10_000_000;
/// What multiplying takes for each digit of the result, at most.
const BYTES_PER_DIGIT: u64 = 4;

/// How many trees a [`Forest`](crate::Forest) has. It displays as the exact number, or as `infinite`.
///
/// It compares with machine integers, and converts to them by [`TryFrom`].
///
/// ```
/// pwd_parser::grammar! { grammar Twins; twins = (left | right)*; left = "a"; right = "a"; }
///
/// let few = Twins::twins().forest("aaa")?.count();
/// assert_eq!(few, 8);
/// assert_eq!(usize::try_from(&few), Ok(8));
///
/// let many = Twins::twins().forest(&"a".repeat(100))?.count();
/// assert_eq!(many.to_string(), "1267650600228229401496703205376");
/// assert!(many > few && many > u64::MAX);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Number);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Number {
    Exact(Natural),
    AtLeast { power_of_ten: u64 },
    Infinite,
}

impl Count {
    pub(super) fn of(parses: &Parses) -> Self {
        if parses.packed.is_plain() {
            return Self::from(1u8);
        }
        let weights = parses.weights();
        let weight = weights.of(parses.root);
        if weight == Weight::INFINITE {
            return Self(Number::Infinite);
        }
        if let Some(small) = weight.exact() {
            return small.into();
        }
        // The factor is just under log10(2).
        let power_of_ten = (u128::from(weight.shift + 63) * 30_102_999 / 100_000_000) as u64;
        let memory = parses.spare_memory();
        let exact = (power_of_ten < MOST_DIGITS.min(memory as u64 / BYTES_PER_DIGIT))
            .then(|| counting::count(&parses.packed, &weights, parses.root, memory));
        Self(exact.flatten().map_or(Number::AtLeast { power_of_ten }, Number::Exact))
    }

    /// Whether there is no end to the trees, because a rule can derive just itself.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Loop; #[allow(rule_cycle)] again = again | "a"; }
    ///
    /// assert!(Loop::again().forest("a")?.count().is_infinite());
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn is_infinite(&self) -> bool {
        self.0 == Number::Infinite
    }

    /// Whether the count is known to the last digit, or known to be infinite.
    ///
    /// It is, unless it has over ten million digits or does not fit in the entry's `max_memory`. It
    /// then displays as `at least 10^n`, and is ordered after all finite counts that are exact.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Splits; split = ("a" | "aa")*; }
    ///
    /// assert!(Splits::split().forest(&"a".repeat(1000))?.count().is_exact());
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn is_exact(&self) -> bool {
        !matches!(self.0, Number::AtLeast { .. })
    }

    fn to_u128(&self) -> Option<u128> {
        match &self.0 {
            Number::Exact(number) => number.to_u128(),
            Number::AtLeast { .. } | Number::Infinite => None,
        }
    }

    /// How it compares with an integer, which is `None` if it is negative.
    fn compare(&self, integer: Option<u128>) -> Ordering {
        self.to_u128().zip(integer).map_or(Ordering::Greater, |(count, it)| count.cmp(&it))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Number::Exact(number) => f.pad_integral(true, "", &number.to_string()),
            Number::AtLeast { power_of_ten } => f.pad(&format!("at least 10^{power_of_ten}")),
            Number::Infinite => f.pad("infinite"),
        }
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Count {
            fn from(number: $integer) -> Self {
                Self(Number::Exact((number as u128).into()))
            }
        }
    )*};
}

macro_rules! against_integers {
    ($($integer:ty)*) => {$(
        impl PartialEq<$integer> for Count {
            fn eq(&self, other: &$integer) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl PartialOrd<$integer> for Count {
            fn partial_cmp(&self, other: &$integer) -> Option<Ordering> {
                Some(self.compare(u128::try_from(*other).ok()))
            }
        }

        impl TryFrom<&Count> for $integer {
            type Error = TryFromIntError;

            fn try_from(count: &Count) -> Result<Self, TryFromIntError> {
                // The standard error has no constructor, so a conversion that must fail makes it.
                let number = count.to_u128().map_or_else(|| u128::try_from(-1i8), Ok)?;
                Self::try_from(number).map_err(Into::into)
            }
        }

        impl TryFrom<Count> for $integer {
            type Error = TryFromIntError;

            fn try_from(count: Count) -> Result<Self, TryFromIntError> {
                Self::try_from(&count)
            }
        }
    )*};
}

from_integers!(u8 u16 u32 u64 u128 usize);
// A bare literal is an `i32`. There is none the other way round: `1 == x.into()` must still infer.
against_integers!(u8 u16 u32 u64 u128 usize i32 i64);
