//! Rational functions in several variables, kept as factored as they come.
//!
//! Denominators are products of irreducibles, so trial division cancels a fraction without any greatest common
//! divisor. A factor that is not in fact irreducible costs a missed cancellation, never a wrong value.

use std::rc::Rc;

use super::monomial::Monomial;
use super::poly::Poly;
use crate::expr::Rational;
use crate::work;

/// `top/below` times powers of `factors`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fraction {
    pub(crate) top: Poly,
    pub(crate) below: Monomial,
    /// Distinct primitive polynomials of two or more terms, with exponents that are not zero.
    pub(crate) factors: Vec<(Rc<Poly>, i64)>,
}

impl From<Poly> for Fraction {
    fn from(top: Poly) -> Self {
        Self { top, ..Self::default() }
    }
}

impl From<Rational> for Fraction {
    #[inline]
    fn from(number: Rational) -> Self {
        Poly::constant(number).into()
    }
}

impl Fraction {
    /// An irreducible polynomial, to a power.
    pub(crate) fn power_of(factor: &Rc<Poly>, exponent: i64) -> Option<Self> {
        let mut power = Self::from(Poly::one());
        match factor.terms() {
            [(monomial, _)] if exponent < 0 => power.below = monomial.pow(-exponent as usize)?,
            [_] => power.top = factor.pow(exponent as usize)?,
            _ => power.include(factor, exponent),
        }
        Some(power)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    pub(crate) fn as_number(&self) -> Option<Rational> {
        self.number().cloned()
    }

    #[inline]
    pub(super) fn number(&self) -> Option<&Rational> {
        static ZERO: Rational = Rational::ZERO;
        match self.top.terms() {
            _ if !self.factors.is_empty() || !self.below.is_one() => None,
            [] => Some(&ZERO),
            [(monomial, value)] if monomial.is_one() => Some(value),
            _ => None,
        }
    }

    pub(crate) fn has(&self, variable: usize) -> bool {
        self.top.degree(variable) + self.below.degree(variable) > 0
            || self.factors.iter().any(|(factor, _)| factor.degree(variable) > 0)
    }

    pub(crate) fn exponent_of(&self, factor: &Poly) -> i64 {
        self.factors.iter().find(|(own, _)| **own == *factor).map_or(0, |(_, exponent)| *exponent)
    }

    /// Multiplies by a power of a primitive polynomial, without cancelling it against `top`.
    pub(crate) fn include(&mut self, factor: &Rc<Poly>, exponent: i64) {
        match self.factors.iter().position(|(own, _)| own == factor) {
            Some(at) if self.factors[at].1 == -exponent => drop(self.factors.remove(at)),
            Some(at) => self.factors[at].1 += exponent,
            None if exponent != 0 => self.factors.push((factor.clone(), exponent)),
            None => {}
        }
    }

    /// The fraction in lowest terms.
    pub(crate) fn cancelled(mut self) -> Self {
        if self.is_zero() {
            return Self::default();
        }
        if !self.below.is_one() {
            let common = self.top.common_monomial().gcd(&self.below);
            self.top = self.top.without_monomial(&common);
            self.below = self.below.div(&common).unwrap_or_default();
        }
        for (factor, exponent) in &mut self.factors {
            while *exponent < 0
                && let Some(quotient) = self.top.div(factor)
            {
                (self.top, *exponent) = (quotient, *exponent + 1);
            }
        }
        self.factors.retain(|(_, exponent)| *exponent != 0);
        self
    }

    pub(crate) fn scaled(&self, number: &Rational) -> Self {
        if number.is_zero() {
            return Self::default();
        }
        Self { top: self.top.scaled(number), below: self.below, factors: self.factors.clone() }
    }

    pub(crate) fn mul(&self, other: &Self) -> Option<Self> {
        let (top, below) = (self.top.mul(&other.top)?, self.below.mul(&other.below)?);
        work::spend(1 + self.factors.len() + other.factors.len());
        let mut product = Self { top, below, factors: self.factors.clone() };
        other.factors.iter().for_each(|(factor, exponent)| product.include(factor, *exponent));
        Some(product.cancelled())
    }

    pub(crate) fn pow(&self, exponent: usize) -> Option<Self> {
        let power = |(factor, own): &(Rc<Poly>, i64)| {
            let total = own.checked_mul(exponent.try_into().ok()?)?;
            (total.unsigned_abs() <= 1 << 20).then(|| (factor.clone(), total))
        };
        let factors = self.factors.iter().filter(|_| exponent > 0).map(power).collect::<Option<_>>()?;
        Some(Self { top: self.top.pow(exponent)?, below: self.below.pow(exponent)?, factors })
    }

    /// The sum, with the factors that all terms share left outside.
    pub(crate) fn sum(terms: &[&Self]) -> Option<Self> {
        let terms = || terms.iter().filter(|term| !term.is_zero());
        if terms().nth(1).is_none() {
            return Some(terms().next().map(|only| (*only).clone()).unwrap_or_default());
        }
        work::spend(4);
        let mut sum = Self { below: terms().fold(Monomial::ONE, |all, term| all.lcm(&term.below)), ..Self::default() };
        for (factor, _) in terms().flat_map(|term| &term.factors) {
            if sum.factors.iter().all(|(own, _)| own != factor) {
                sum.factors.push((factor.clone(), terms().map(|term| term.exponent_of(factor)).min()?));
            }
        }
        let mut all = Vec::new();
        for term in terms() {
            let mut top = term.top.clone().times_monomial(&sum.below.div(&term.below)?)?;
            for (factor, shared) in &sum.factors {
                match (term.exponent_of(factor) - shared) as usize {
                    0 => {}
                    1 => top = top.mul(factor)?,
                    n => top = top.mul(&factor.pow(n)?)?,
                }
            }
            all.extend_from_slice(top.terms());
        }
        sum.top = Poly::from_terms(all);
        Some(sum.cancelled())
    }

    /// The least common multiple of the denominators.
    pub(crate) fn common_denominator<'a>(fractions: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut common, mut below) = (Self::default(), Monomial::ONE);
        for fraction in fractions {
            below = below.lcm(&fraction.below);
            for (factor, exponent) in fraction.factors.iter().filter(|(_, exponent)| *exponent < 0) {
                common.include(factor, (-exponent - common.exponent_of(factor)).max(0));
            }
        }
        Self { top: Poly::term(below, Rational::ONE), ..common }
    }

    /// The numerator, multiplied out.
    pub(crate) fn numerator(&self) -> Option<Poly> {
        let mut above = self.factors.iter().filter(|(_, exponent)| *exponent > 0);
        above.try_fold(self.top.clone(), |all, (factor, exponent)| all.mul(&factor.pow(*exponent as usize)?))
    }
}
