//! Dense polynomials in one variable over a field: vectors of coefficients, the constant first, the last not zero.

use crate::expr::Rational;
use crate::work;

/// A field, and the polynomials over it. Operations give `None` on a division by zero or when the budget is spent.
pub(crate) trait Field {
    type Element: Clone;

    fn integer(&self, n: i64) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element>;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element>;
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        self.add(a, &self.neg(b))
    }

    /// Adds `a*b` to a total.
    fn add_product(&self, total: &mut Self::Element, a: &Self::Element, b: &Self::Element) -> Option<()> {
        self.add(total, &self.mul(a, b)?).map(|sum| *total = sum)
    }

    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        self.mul(a, &self.inverse(b)?)
    }

    fn trimmed(&self, mut p: Vec<Self::Element>) -> Vec<Self::Element> {
        p.truncate(p.iter().rposition(|c| !self.is_zero(c)).map_or(0, |last| last + 1));
        p
    }

    fn poly_scale(&self, p: &[Self::Element], k: &Self::Element) -> Option<Vec<Self::Element>> {
        let mut scaled = Vec::with_capacity(p.len());
        for c in p {
            scaled.push(self.mul(c, k)?);
        }
        Some(self.trimmed(scaled))
    }

    fn monic(&self, p: &[Self::Element]) -> Option<Vec<Self::Element>> {
        self.poly_scale(p, &self.inverse(p.last()?)?)
    }

    fn poly_add(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let (short, long) = if p.len() <= q.len() { (p, q) } else { (q, p) };
        let mut sum = long.to_vec();
        for (total, c) in sum.iter_mut().zip(short) {
            *total = self.add(total, c)?;
        }
        Some(self.trimmed(sum))
    }

    fn poly_sub(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let mut difference = Vec::with_capacity(p.len().max(q.len()));
        for (a, b) in p.iter().zip(q) {
            difference.push(self.sub(a, b)?);
        }
        difference.extend(p.iter().skip(q.len()).cloned().chain(q.iter().skip(p.len()).map(|c| self.neg(c))));
        Some(self.trimmed(difference))
    }

    fn poly_mul(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        self.series_mul(p, q, usize::MAX)
    }

    /// The first `count` coefficients of a product.
    fn series_mul(&self, p: &[Self::Element], q: &[Self::Element], count: usize) -> Option<Vec<Self::Element>> {
        let length = (p.len() + q.len()).saturating_sub(1).min(count);
        let mut product: Vec<_> = (0..length).map(|_| self.integer(0)).collect();
        for (i, a) in p.iter().enumerate().take(product.len()).filter(|(_, a)| !self.is_zero(a)) {
            work::charge(1 + q.len() / 4)?;
            for (total, b) in product[i..].iter_mut().zip(q).filter(|(_, b)| !self.is_zero(b)) {
                self.add_product(total, a, b)?;
            }
        }
        Some(self.trimmed(product))
    }

    /// The first `count` coefficients of an integer power of a series whose constant term is not zero, and of which
    /// `first` is that power. From `p*y' = n*p'*y`: `k*p0*y(k) = sum(((n + 1)*j - k)*p(j)*y(k - j))`.
    fn series_pow(
        &self,
        p: &[Self::Element],
        n: i64,
        first: Self::Element,
        count: usize,
    ) -> Option<Vec<Self::Element>> {
        let count = usize::try_from(n).map_or(count, |n| count.min(n * (p.len() - 1) + 1));
        let mut power = vec![first];
        let inverse = if count > 1 { self.inverse(&p[0])? } else { return Some(power) };
        for k in 1..count {
            work::charge(1 + p.len().min(k) / 4)?;
            let mut sum = self.integer(0);
            for (j, c) in p.iter().enumerate().take(k + 1).skip(1).filter(|(_, c)| !self.is_zero(c)) {
                let weight = self.div(&self.integer((n + 1) * j as i64 - k as i64), &self.integer(k as i64))?;
                sum = self.add(&sum, &self.mul(&self.mul(c, &weight)?, &power[k - j])?)?;
            }
            power.push(self.mul(&sum, &inverse)?);
        }
        Some(self.trimmed(power))
    }

    fn poly_derivative(&self, p: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let terms = p.iter().enumerate().skip(1).map(|(n, c)| self.mul(c, &self.integer(n as i64)));
        Some(self.trimmed(terms.collect::<Option<_>>()?))
    }

    /// The remainder, which is not trimmed, and above it the quotient.
    fn divided(&self, p: Vec<Self::Element>, q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let ((lead, tail), mut remainder) = (q.split_last()?, p);
        if remainder.len() < q.len() {
            return Some(remainder);
        }
        let inverse = self.inverse(lead)?;
        for top in (tail.len()..remainder.len()).rev() {
            if self.is_zero(&remainder[top]) {
                continue;
            }
            work::charge(1 + q.len() / 4)?;
            let digit = self.mul(&remainder[top], &inverse)?;
            let negated = self.neg(&digit);
            for (total, c) in remainder[top - tail.len()..].iter_mut().zip(tail).filter(|(_, c)| !self.is_zero(c)) {
                self.add_product(total, &negated, c)?;
            }
            remainder[top] = digit;
        }
        Some(remainder)
    }

    /// The quotient and the remainder.
    fn poly_divide(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<[Vec<Self::Element>; 2]> {
        let mut remainder = self.divided(p.to_vec(), q)?;
        let quotient = remainder.split_off(p.len().min(q.len() - 1));
        Some([quotient, self.trimmed(remainder)])
    }

    fn modulo(&self, p: Vec<Self::Element>, q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let mut remainder = self.divided(p, q)?;
        remainder.truncate(q.len() - 1);
        Some(self.trimmed(remainder))
    }

    fn poly_rem(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        self.modulo(p.to_vec(), q)
    }

    fn poly_quotient(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let mut quotient = self.divided(p.to_vec(), q)?;
        quotient.drain(..p.len().min(q.len() - 1));
        Some(quotient)
    }

    fn mul_mod(&self, p: &[Self::Element], q: &[Self::Element], m: &[Self::Element]) -> Option<Vec<Self::Element>> {
        self.modulo(self.poly_mul(p, q)?, m)
    }

    fn pow_mod(&self, p: &[Self::Element], n: u64, m: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let Some(highest) = n.checked_ilog2() else { return Some(vec![self.integer(1)]) };
        let mut power = self.poly_rem(p, m)?;
        for bit in (0..highest).rev() {
            power = self.mul_mod(&power, &power, m)?;
            if n >> bit & 1 == 1 {
                power = self.mul_mod(&power, p, m)?;
            }
        }
        Some(power)
    }

    /// The monic greatest common divisor.
    fn poly_gcd(&self, p: &[Self::Element], q: &[Self::Element]) -> Option<Vec<Self::Element>> {
        let (mut a, mut b) = (p.to_vec(), q.to_vec());
        while !b.is_empty() {
            b = self.monic(&b)?;
            a = self.modulo(a, &b)?;
            std::mem::swap(&mut a, &mut b);
        }
        self.monic(&a)
    }

    /// The `a` and `b` with `a = b*p` modulo `m` and `a` of at most this degree, by part of Euclid's algorithm.
    fn rational_approximant(
        &self,
        p: &[Self::Element],
        m: &[Self::Element],
        degree: usize,
    ) -> Option<[Vec<Self::Element>; 2]> {
        let (mut before, mut a) = (m.to_vec(), self.poly_rem(p, m)?);
        let (mut b_before, mut b) = (Vec::new(), vec![self.integer(1)]);
        while a.len() > degree + 1 {
            let [quotient, remainder] = self.poly_divide(&before, &a)?;
            let next = self.poly_sub(&b_before, &self.poly_mul(&quotient, &b)?)?;
            (before, a, b_before, b) = (a, remainder, b, next);
        }
        Some([a, b])
    }

    /// The inverse of `p` modulo `m`, if they are coprime.
    fn inverse_mod(&self, p: &[Self::Element], m: &[Self::Element]) -> Option<Vec<Self::Element>> {
        if let ([only], [_, _, ..]) = (p, m) {
            return Some(vec![self.inverse(only)?]);
        }
        let [a, b] = self.rational_approximant(p, m, 0)?;
        self.poly_scale(&b, &self.inverse(a.first()?)?)
    }
}

/// The rational numbers.
pub(crate) struct Rationals;

impl Field for Rationals {
    type Element = Rational;

    fn integer(&self, n: i64) -> Rational {
        n.into()
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn add(&self, a: &Rational, b: &Rational) -> Option<Rational> {
        Some(a + b)
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Option<Rational> {
        work::spend(1);
        Some(a * b)
    }

    fn inverse(&self, a: &Rational) -> Option<Rational> {
        (!a.is_zero()).then(|| a.recip())
    }
}
