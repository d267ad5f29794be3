//! The numbers of a table, in a form that is free to copy and to compare.

use std::cell::RefCell;

use super::table::{LEAF, Price};
use crate::expr::{OrderedSet, Rational};

/// A numerator and a denominator; or, over 0, the place of a number that fits no machine words.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Number(i64, i64);

impl Number {
    pub(super) const ONE: Self = Self(1, 1);
}

/// Holds the long numbers.
#[derive(Default)]
pub(super) struct Numbers(RefCell<OrderedSet<Rational>>);

impl Numbers {
    #[inline]
    pub(super) fn number(&self, value: &Rational) -> Number {
        match value {
            Rational::Small(n, d) => Number(*n, *d),
            _ => self.long(value),
        }
    }

    #[cold]
    fn long(&self, value: &Rational) -> Number {
        Number(self.0.borrow_mut().insert_full(value.clone()).0 as i64, 0)
    }

    #[inline]
    pub(super) fn value(&self, Number(n, d): Number) -> Rational {
        if d == 0 { self.0.borrow()[n as usize].clone() } else { Rational::Small(n, d) }
    }

    #[inline]
    pub(super) fn negated(&self, number: Number) -> Number {
        if number.1 == 0 { self.number(&-&self.value(number)) } else { Number(-number.0, number.1) }
    }

    #[inline]
    pub(super) fn is_negative(&self, number: Number) -> bool {
        if number.1 == 0 { self.value(number).is_negative() } else { number.0 < 0 }
    }

    /// The price of `inner/outer` as a factor of a product.
    #[inline]
    pub(super) fn ratio_price(&self, inner: Number, outer: Number) -> Price {
        let (Number(a, b), Number(c, d)) = (inner, outer);
        let (is_integer, is_negative) = match () {
            () if inner == outer => return 0,
            () if b == 0 || d == 0 => self.long_ratio(inner, outer),
            () => ((b == d || b == 1 || d > b && d % b == 0) && (c.abs() == 1 || a % c == 0), (a < 0) != (c < 0)),
        };
        (if is_integer { LEAF } else { 3 * LEAF + 1 }) + Price::from(is_negative)
    }

    /// Whether the ratio is an integer, and whether it is negative.
    #[cold]
    fn long_ratio(&self, inner: Number, outer: Number) -> (bool, bool) {
        let (inner, outer) = (self.value(inner), self.value(outer));
        let is_integer = if outer.abs().is_one() { inner.is_integer() } else { (&inner / &outer).is_integer() };
        (is_integer, inner.is_negative() != outer.is_negative())
    }
}
