//! Sparse polynomials in several variables over the rationals.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smallvec::SmallVec;

use super::monomial::Monomial;
use crate::expr::Rational;
use crate::work;

/// The most pairs of terms that one multiplication may form.
const MAX_PRODUCTS: usize = 400_000;

/// Terms with distinct monomials and nonzero coefficients, the greatest monomial first.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Poly(Terms);

/// Most coefficients are a single term, which then needs no allocation.
type Terms = SmallVec<[(Monomial, Rational); 1]>;

impl Clone for Poly {
    #[inline]
    fn clone(&self) -> Self {
        Self(match self.terms() {
            [] => Terms::new(),
            [only] => Terms::from_buf([only.clone()]),
            all => all.to_vec().into(),
        })
    }
}

impl Poly {
    #[inline]
    pub(crate) fn term(monomial: Monomial, coefficient: Rational) -> Self {
        Self(if coefficient.is_zero() { Terms::new() } else { Terms::from_buf([(monomial, coefficient)]) })
    }

    pub(crate) fn constant(value: Rational) -> Self {
        Self::term(Monomial::ONE, value)
    }

    pub(crate) fn one() -> Self {
        Self::constant(Rational::ONE)
    }

    /// The sum of terms in any order.
    pub(crate) fn from_terms(mut terms: Vec<(Monomial, Rational)>) -> Self {
        work::spend(terms.len());
        terms.sort_by_key(|term| std::cmp::Reverse(term.0));
        terms.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 = &kept.1 + &next.1;
            }
            alike
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self(terms.into())
    }

    /// The polynomial in one variable with these coefficients, the constant first.
    pub(crate) fn univariate(variable: usize, coefficients: &[Rational]) -> Option<Self> {
        let terms = coefficients.iter().enumerate().rev().filter(|(_, coefficient)| !coefficient.is_zero());
        terms.map(|(n, c)| Some((Monomial::power(variable, n)?, c.clone()))).collect::<Option<_>>().map(Self)
    }

    pub(crate) fn terms(&self) -> &[(Monomial, Rational)] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn as_constant(&self) -> Option<Rational> {
        match self.terms() {
            [] => Some(Rational::ZERO),
            [(monomial, value)] if monomial.is_one() => Some(value.clone()),
            _ => None,
        }
    }

    pub(crate) fn degree(&self, variable: usize) -> usize {
        self.0.iter().map(|(monomial, _)| monomial.degree(variable)).max().unwrap_or(0)
    }

    /// The degree in each variable.
    pub(crate) fn degrees(&self) -> Monomial {
        self.0.iter().fold(Monomial::ONE, |all, (monomial, _)| all.lcm(monomial))
    }

    /// The greatest monomial that divides every term.
    pub(crate) fn common_monomial(&self) -> Monomial {
        self.0.iter().map(|(monomial, _)| *monomial).reduce(|a, b| a.gcd(&b)).unwrap_or_default()
    }

    /// Splits off a number and a monomial, leaving coprime integer coefficients of which the first is positive.
    pub(crate) fn primitive(mut self) -> (Rational, Monomial, Self) {
        work::spend(self.len());
        let Some((_, first)) = self.0.first() else { return (Rational::ONE, Monomial::ONE, self) };
        let size = self.0.iter().fold(Rational::ZERO, |all, (_, coefficient)| all.gcd(coefficient));
        let number = if first.is_negative() { -&size } else { size };
        let (scale, common) = (number.recip(), self.common_monomial());
        self.0.iter_mut().for_each(|(_, coefficient)| *coefficient = &*coefficient * &scale);
        (number, common, self.without_monomial(&common))
    }

    /// The quotient by a monomial that divides every term.
    pub(crate) fn without_monomial(mut self, divisor: &Monomial) -> Self {
        if !divisor.is_one() {
            self.0.iter_mut().for_each(|(monomial, _)| *monomial = monomial.div(divisor).unwrap_or_default());
        }
        self
    }

    pub(crate) fn scaled(&self, number: &Rational) -> Self {
        work::spend(1 + self.len() / 2);
        if number.is_zero() {
            return Self::default();
        }
        Self(self.0.iter().map(|(monomial, coefficient)| (*monomial, coefficient * number)).collect())
    }

    pub(crate) fn neg(&self) -> Self {
        Self(self.0.iter().map(|(monomial, coefficient)| (*monomial, -coefficient)).collect())
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        Self::from_terms([self.terms(), other.terms()].concat())
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        Self::from_terms(self.0.iter().cloned().chain(other.0.iter().map(|(monomial, c)| (*monomial, -c))).collect())
    }

    pub(crate) fn times_monomial(mut self, factor: &Monomial) -> Option<Self> {
        if !factor.is_one() {
            for (monomial, _) in &mut self.0 {
                *monomial = monomial.mul(factor)?;
            }
        }
        Some(self)
    }

    pub(crate) fn mul(&self, other: &Self) -> Option<Self> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if let ([(m, c)], [(n, d)]) = (short.terms(), long.terms()) {
            work::charge(2)?;
            return Some(Self::term(m.mul(n)?, c * d));
        }
        let count = Some(short.len() * long.len()).filter(|count| *count <= MAX_PRODUCTS)?;
        work::charge(1 + count)?;
        let mut terms = Vec::with_capacity(count);
        for (m, c) in &short.0 {
            for (n, d) in &long.0 {
                terms.push((m.mul(n)?, c * d));
            }
            work::charge(0)?;
        }
        Some(if short.len() > 1 { Self::from_terms(terms) } else { Self(terms.into()) })
    }

    pub(crate) fn pow(&self, exponent: usize) -> Option<Self> {
        match self.terms() {
            _ if exponent == 0 => Some(Self::one()),
            [] => Some(Self::default()),
            [(monomial, c)] => Some(Self::term(monomial.pow(exponent)?, c.pow(exponent.try_into().ok()?)?)),
            _ => {
                self.degrees().pow(exponent)?;
                (1..exponent).try_fold(self.clone(), |power, _| power.mul(self))
            }
        }
    }

    /// The quotient, if the division is exact and the budget lasts.
    pub(crate) fn div(&self, divisor: &Self) -> Option<Self> {
        let ((lead, lead_coefficient), tail) = divisor.0.split_first()?;
        let Some((last, _)) = self.0.last() else { return Some(Self::default()) };
        if self.len() == 1 && !tail.is_empty() {
            return None;
        }
        let least = last.div(&divisor.0.last()?.0)?;
        self.0[0].0.div(lead)?;
        work::charge(1 + self.len() / 4)?;
        let bound = self.degrees().div(&divisor.degrees())?;
        // The remainder is the unread part of the dividend plus these corrections.
        let mut corrections: BTreeMap<Monomial, Rational> = BTreeMap::new();
        let (mut unread, mut quotient) = (self.0.iter().peekable(), Vec::new());
        while let Some(top) = unread.peek().map(|term| term.0).max(corrections.last_key_value().map(|term| *term.0)) {
            let own = unread.next_if(|term| term.0 == top).map_or(Rational::ZERO, |term| term.1.clone());
            let coefficient = corrections.remove(&top).map_or(own.clone(), |correction| &own - &correction);
            if coefficient.is_zero() {
                continue;
            }
            let monomial = top.div(lead).filter(|monomial| *monomial >= least && bound.div(monomial).is_some())?;
            let coefficient = &coefficient / lead_coefficient;
            work::charge(2 * divisor.len())?;
            for (m, c) in tail {
                match corrections.entry(m.mul(&monomial)?) {
                    Entry::Vacant(entry) => drop(entry.insert(c * &coefficient)),
                    Entry::Occupied(mut entry) => drop(entry.insert(entry.get() + &(c * &coefficient))),
                }
            }
            quotient.push((monomial, coefficient));
        }
        Some(Self(quotient.into()))
    }

    /// The coefficients of the powers of one variable, the constant first.
    pub(crate) fn coefficients(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree(variable) + 1];
        work::spend(self.len() + coefficients.len() / 4);
        for (monomial, coefficient) in &self.0 {
            coefficients[monomial.degree(variable)].0.push((monomial.without(variable), coefficient.clone()));
        }
        coefficients
    }

    pub(crate) fn derivative(&self, variable: usize) -> Self {
        let lowered = |(monomial, coefficient): &(Monomial, Rational)| {
            let degree = Rational::from(monomial.degree(variable) as i64);
            Some((monomial.div(&Monomial::power(variable, 1)?)?, coefficient * &degree))
        };
        work::spend(self.len());
        Self(self.0.iter().filter_map(lowered).collect())
    }

    /// The polynomial with `value` for one variable.
    pub(crate) fn substitute(&self, variable: usize, value: &Self) -> Option<Self> {
        self.coefficients(variable).iter().rev().try_fold(Self::default(), |sum, next| Some(sum.mul(value)?.add(next)))
    }
}
