//! Products of powers of numbered variables, packed so that multiplying and comparing take a few word operations.

use std::cmp::Ordering;

use super::tails::{self, Tail};

/// The largest exponent. The top bit of each 16-bit lane is kept clear, to catch overflows and borrows.
pub(crate) const MAX_DEGREE: usize = 0x7fff;

const WORDS: usize = 3;

/// The variables that are packed. Any number of further ones are slower.
const PACKED: usize = 4 * WORDS;

const GUARDS: u64 = 0x8000_8000_8000_8000;

/// Ordered lexicographically, with variable 0 the most significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Monomial([u64; WORDS], Tail);

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.0.cmp(&other.0) {
            Ordering::Equal if self.1 != other.1 => tails::exponents(self.1).cmp(&tails::exponents(other.1)),
            order => order,
        }
    }
}

impl PartialOrd for Monomial {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn shift(variable: usize) -> usize {
    48 - 16 * (variable % 4)
}

/// All ones in the lanes where `a` is at least `b`.
#[inline]
fn at_least(a: u64, b: u64) -> u64 {
    ((((a | GUARDS) - b) & GUARDS) >> 15) * 0xffff
}

impl Monomial {
    pub(crate) const ONE: Self = Self([0; WORDS], 0);

    pub(crate) fn power(variable: usize, degree: usize) -> Option<Self> {
        (degree <= MAX_DEGREE).then(|| Self::ONE.with(variable, degree as u16))
    }

    #[inline]
    fn with(mut self, variable: usize, degree: u16) -> Self {
        if let Some(word) = self.0.get_mut(variable / 4) {
            *word = *word & !(0xffff << shift(variable)) | u64::from(degree) << shift(variable);
        } else {
            let mut exponents = tails::exponents(self.1).to_vec();
            exponents.resize(exponents.len().max(variable - PACKED + 1), 0);
            exponents[variable - PACKED] = degree;
            self.1 = tails::named(&exponents);
        }
        self
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        *self == Self::ONE
    }

    #[inline]
    pub(crate) fn degree(&self, variable: usize) -> usize {
        match self.0.get(variable / 4) {
            Some(word) => (word >> shift(variable)) as usize & MAX_DEGREE,
            None if self.1 == 0 => 0,
            None => tails::exponents(self.1).get(variable - PACKED).map_or(0, |degree| usize::from(*degree)),
        }
    }

    pub(crate) fn without(self, variable: usize) -> Self {
        self.with(variable, 0)
    }

    /// The variables that occur, with their exponents.
    pub(crate) fn powers(self) -> impl Iterator<Item = (usize, usize)> {
        let used = match self.1 {
            0 => self.0.iter().rposition(|word| *word != 0).map_or(0, |last| 4 * last + 4),
            tail => PACKED + tails::exponents(tail).len(),
        };
        (0..used).map(move |variable| (variable, self.degree(variable))).filter(|(_, degree)| *degree > 0)
    }

    pub(crate) fn total_degree(&self) -> usize {
        self.powers().map(|(_, degree)| degree).sum()
    }

    #[inline]
    fn words(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> [u64; WORDS] {
        std::array::from_fn(|at| combine(self.0[at], other.0[at]))
    }

    #[inline]
    fn tail(&self, other: &Self, combine: fn(u16, u16) -> Option<u16>) -> Option<Tail> {
        if self.1 | other.1 == 0 { Some(0) } else { tails::zip(self.1, other.1, combine) }
    }

    #[inline]
    pub(crate) fn mul(&self, other: &Self) -> Option<Self> {
        let words = self.words(other, |a, b| a + b);
        let tail = self.tail(other, |a, b| Some(a + b).filter(|sum| usize::from(*sum) <= MAX_DEGREE))?;
        (words.iter().fold(0, |all, word| all | word) & GUARDS == 0).then_some(Self(words, tail))
    }

    /// The quotient, if `other` divides this.
    #[inline]
    pub(crate) fn div(&self, other: &Self) -> Option<Self> {
        let guarded = self.words(other, |a, b| (a | GUARDS) - b);
        if guarded.iter().fold(GUARDS, |all, word| all & word) != GUARDS {
            return None;
        }
        Some(Self(self.words(other, |a, b| a - b), self.tail(other, u16::checked_sub)?))
    }

    pub(crate) fn pow(&self, exponent: usize) -> Option<Self> {
        self.powers()
            .try_fold(Self::ONE, |all, (variable, n)| all.mul(&Self::power(variable, n.checked_mul(exponent)?)?))
    }

    #[inline]
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let words = self.words(other, |a, b| b & at_least(a, b) | a & !at_least(a, b));
        Self(words, self.tail(other, |a, b| Some(a.min(b))).unwrap_or(0))
    }

    #[inline]
    pub(crate) fn lcm(&self, other: &Self) -> Self {
        let words = self.words(other, |a, b| a & at_least(a, b) | b & !at_least(a, b));
        Self(words, self.tail(other, |a, b| Some(a.max(b))).unwrap_or(0))
    }
}
