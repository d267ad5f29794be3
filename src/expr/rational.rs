//! Exact, unbounded rational numbers, with a fast path for those that fit machine words.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_base::{BitTest, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::work;

/// The most bits that a power of a number may have.
pub(crate) const MAX_NUMBER_BITS: usize = 1 << 17;

/// A fraction in lowest terms with a positive denominator. It is `Big` only if it does not fit `Small`.
#[derive(Clone, Eq)]
pub(crate) enum Rational {
    Small(i64, i64),
    Big(Arc<RBig>),
}

use Rational::{Big, Small};

impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Small(a, b), Small(c, d)) => a == c && b == d,
            (Big(a), Big(b)) => equal_big(a, b),
            _ => false,
        }
    }
}

impl Hash for Rational {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Small(n, d) => (n, d).hash(state),
            Big(big) => big.hash(state),
        }
    }
}

/// The greatest common divisor of two machine integers.
pub(crate) fn gcd_u64(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Rational {
    pub(crate) const ZERO: Self = Small(0, 1);
    pub(crate) const ONE: Self = Small(1, 1);
    pub(crate) const MINUS_ONE: Self = Small(-1, 1);
    pub(crate) const HALF: Self = Small(1, 2);

    /// `numerator/denominator`, where the denominator is not zero.
    pub(crate) fn new(numerator: i64, denominator: i64) -> Self {
        let sign = i128::from(denominator.signum());
        Self::reduce(i128::from(numerator) * sign, i128::from(denominator) * sign)
    }

    fn reduce(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(n), Ok(1)) if n != i64::MIN => Small(n, 1),
            (Ok(n), Ok(d)) if n != i64::MIN => Self::lowest(n, d),
            _ => Self::reduce_big(numerator, denominator),
        }
    }

    #[inline]
    fn lowest(n: i64, d: i64) -> Self {
        match gcd_u64(n.unsigned_abs(), d.unsigned_abs()) as i64 {
            1 => Small(n, d),
            divisor => Small(n / divisor, d / divisor),
        }
    }

    #[cold]
    fn reduce_big(numerator: i128, denominator: i128) -> Self {
        RBig::from_parts(numerator.into(), denominator.unsigned_abs().into()).into()
    }

    pub(crate) fn to_big(&self) -> RBig {
        match self {
            Small(n, d) => RBig::from_parts((*n).into(), d.unsigned_abs().into()),
            Big(big) => (**big).clone(),
        }
    }

    #[inline(never)]
    fn combine_big(&self, other: &Self, operation: impl Fn(&RBig, &RBig) -> RBig) -> Self {
        work::spend(2 + (self.bits() / 512 + 1) * (other.bits() / 512 + 1));
        match (self, other) {
            (Big(a), Big(b)) => operation(a, b),
            (Big(a), b) => operation(a, &b.to_big()),
            (a, Big(b)) => operation(&a.to_big(), b),
            (a, b) => operation(&a.to_big(), &b.to_big()),
        }
        .into()
    }

    pub(crate) fn numerator(&self) -> Self {
        match self {
            Small(n, _) => Small(*n, 1),
            Big(big) => big.numerator().clone().into(),
        }
    }

    pub(crate) fn denominator(&self) -> Self {
        match self {
            Small(_, d) => Small(*d, 1),
            Big(big) => IBig::from(big.denominator().clone()).into(),
        }
    }

    /// The value, if it is an integer that fits.
    pub(crate) fn to_i64(&self) -> Option<i64> {
        match self {
            Small(n, 1) => Some(*n),
            _ => None,
        }
    }

    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Small(n, d) => *n as f64 / *d as f64,
            Big(big) => big.to_f64().value(),
        }
    }

    /// The bits of the numerator or the denominator, whichever has more.
    #[inline]
    pub(crate) fn bits(&self) -> usize {
        match self {
            Small(n, d) => 64 - (n.unsigned_abs() | d.unsigned_abs()).leading_zeros() as usize,
            Big(big) => big_bits(big),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Small(1, 1))
    }

    #[inline]
    pub(crate) fn is_integer(&self) -> bool {
        match self {
            Small(_, d) => *d == 1,
            Big(big) => big.denominator().is_one(),
        }
    }

    /// Whether this is twice an integer.
    pub(crate) fn is_even(&self) -> bool {
        match self {
            Small(n, d) => *d == 1 && n % 2 == 0,
            Big(_) => (self * &Self::HALF).is_integer(),
        }
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match self {
            Small(n, _) => *n < 0,
            Big(big) => big.sign() == Sign::Negative,
        }
    }

    pub(crate) fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Self {
        match self {
            Small(n, d) => Small(n.div_euclid(*d), 1),
            Big(big) => big.floor().into(),
        }
    }

    /// The reciprocal of a number that is not zero.
    pub(crate) fn recip(&self) -> Self {
        match self {
            Small(n, d) => Small(d * n.signum(), n.abs()),
            Big(big) => (RBig::ONE / &**big).into(),
        }
    }

    /// An integer power, or `None` for a division by zero or more than [`MAX_NUMBER_BITS`].
    pub(crate) fn pow(&self, exponent: i64) -> Option<Self> {
        if exponent < 0 {
            return if self.is_zero() { None } else { self.recip().pow(exponent.checked_neg()?) };
        }
        if let (Small(n, d), Ok(e)) = (self, u32::try_from(exponent))
            && let (Some(n), Some(d)) = (n.checked_pow(e), d.checked_pow(e))
            && n != i64::MIN
        {
            return Some(Small(n, d));
        }
        let exponent = usize::try_from(exponent).ok()?;
        let bits = self.bits().checked_mul(exponent).filter(|bits| *bits <= MAX_NUMBER_BITS)?;
        work::spend(bits / 32);
        let (numerator, denominator) = self.to_big().into_parts();
        Some(RBig::from_parts(numerator.pow(exponent), denominator.pow(exponent)).into())
    }

    /// The exact `degree`-th root of a number that is not negative, if it has one.
    pub(crate) fn exact_root(&self, degree: usize) -> Option<Self> {
        if let (Small(n, d), 2) = (self, degree) {
            let root = |n: i64| n.checked_isqrt().filter(|root| root * root == n);
            return Some(Small(root(*n)?, root(*d)?));
        }
        let (numerator, denominator) = self.to_big().into_parts();
        let root = |n: UBig| {
            let root = if degree > n.bit_len() { n.clone().min(UBig::ONE) } else { n.nth_root(degree) };
            (if root <= UBig::ONE { root == n } else { root.pow(degree) == n }).then_some(root)
        };
        Some(RBig::from_parts(root(UBig::try_from(numerator).ok()?)?.into(), root(denominator)?).into())
    }

    /// The largest positive number of which both are integer multiples; zero if both are zero.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        match (self, other) {
            (Small(0, _), n) | (n, Small(0, _)) => n.abs(),
            (Small(a, b), Small(c, d)) => {
                let shared = gcd_u64(b.unsigned_abs(), d.unsigned_abs()) as i64;
                Self::reduce(
                    gcd_u64(a.unsigned_abs(), c.unsigned_abs()).into(),
                    i128::from(b / shared) * i128::from(*d),
                )
            }
            _ => self.combine_big(other, |a, b| {
                let multiple = a.denominator() / a.denominator().gcd(b.denominator()) * b.denominator();
                RBig::from_parts(a.numerator().gcd(b.numerator()).into(), multiple)
            }),
        }
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        if n == i64::MIN { IBig::from(n).into() } else { Small(n, 1) }
    }
}

impl From<IBig> for Rational {
    fn from(n: IBig) -> Self {
        RBig::from(n).into()
    }
}

impl From<RBig> for Rational {
    fn from(big: RBig) -> Self {
        match (i64::try_from(big.numerator()), i64::try_from(big.denominator())) {
            (Ok(n), Ok(d)) if n != i64::MIN => Small(n, d),
            _ => Big(Arc::new(big)),
        }
    }
}

#[cold]
fn big_bits(big: &RBig) -> usize {
    big.numerator().bit_len().max(big.denominator().bit_len())
}

fn wide(a: &i64, b: &i64) -> i128 {
    i128::from(*a) * i128::from(*b)
}

impl Add for &Rational {
    type Output = Rational;
    fn add(self, other: Self) -> Rational {
        match (self, other) {
            (Small(a, 1), Small(c, 1)) if a.checked_add(*c).is_some_and(|sum| sum != i64::MIN) => Small(a + c, 1),
            (Small(a, b), Small(c, d)) => Rational::reduce(wide(a, d) + wide(c, b), wide(b, d)),
            _ => self.combine_big(other, |a, b| a + b),
        }
    }
}

impl Mul for &Rational {
    type Output = Rational;
    fn mul(self, other: Self) -> Rational {
        match (self, other) {
            (Small(1, 1), n) | (n, Small(1, 1)) => n.clone(),
            (Small(a, 1), Small(c, 1)) if a.checked_mul(*c).is_some_and(|product| product != i64::MIN) => {
                Small(a * c, 1)
            }
            (Small(a, b), Small(c, d)) => Rational::reduce(wide(a, c), wide(b, d)),
            _ => self.combine_big(other, |a, b| a * b),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        match self {
            Small(n, d) => Small(-n, *d),
            Big(big) => (-&**big).into(),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;
    fn sub(self, other: Self) -> Rational {
        self.add(&other.neg())
    }
}

/// The divisor must not be zero.
impl Div for &Rational {
    type Output = Rational;
    fn div(self, other: Self) -> Rational {
        self.mul(&other.recip())
    }
}

#[cold]
fn equal_big(a: &RBig, b: &RBig) -> bool {
    a == b
}

#[cold]
fn compare_big(a: &Rational, b: &Rational) -> Ordering {
    a.to_big().cmp(&b.to_big())
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a, b), Small(c, d)) => wide(a, d).cmp(&wide(c, b)),
            _ => compare_big(self, other),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(n, 1) => write!(f, "{n}"),
            Small(n, d) => write!(f, "{n}/{d}"),
            Big(big) => write!(f, "{big}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_leaves_machine_words_and_returns() {
        let large = &Rational::from(i64::MAX) * &Rational::new(6, 5);
        assert!(matches!(large, Big(_)));
        assert_eq!(&large / &Rational::from(i64::MAX), Rational::new(-12, -10));
        assert_eq!(large.pow(3).and_then(|cube| cube.exact_root(3)), Some(large));
        assert_eq!(Rational::new(4, 3).gcd(&Rational::new(-6, 5)), Rational::new(2, 15));
        assert_eq!(Rational::from(2).pow(1 << 40), None);
    }
}
