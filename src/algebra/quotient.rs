//! Rational functions of `x` with coefficients in the other kernels, and their expansions at poles and at infinity.

use std::rc::Rc;

use super::dense::Field;
use super::fraction::Fraction;
use super::monomial::Monomial;
use super::poly::Poly;
use super::ring::{Ring, X};
use crate::expr::{Expr, Operands, Rational};
use crate::work;

/// The most terms of a polynomial part or of the part at one pole.
const MAX_TERMS: i64 = 5000;

/// The work allowed for finding one common factor that roots hide.
const GCD_BUDGET: u64 = 20_000;

/// A polynomial in `x`, the constant first.
pub(crate) type Dense = Vec<Fraction>;

/// A power of a polynomial in `x`.
#[derive(Clone)]
pub(crate) struct Power {
    pub(crate) base: Dense,
    pub(crate) exponent: i64,
    /// The base as it was written, if it was.
    written: Option<Expr>,
}

/// A rational function of `x`: a constant times powers of polynomials. Those below are squarefree and coprime.
pub(crate) struct Quotient<'a> {
    ring: &'a Ring,
    pub(crate) constant: Fraction,
    pub(crate) powers: Vec<Power>,
}

impl Ring {
    /// The coefficients of a term that is a polynomial in `x`.
    pub(crate) fn dense(&self, expr: &Expr) -> Option<Dense> {
        self.fractions(&super::coefficients(expr)?)
    }

    pub(crate) fn fractions(&self, coefficients: &[Expr]) -> Option<Dense> {
        Some(self.trimmed(coefficients.iter().map(|coefficient| self.fraction(coefficient)).collect::<Option<_>>()?))
    }

    pub(crate) fn exprs(&self, p: &[Fraction]) -> Option<Vec<Expr>> {
        p.iter().map(|coefficient| self.factored_expr(coefficient)).collect()
    }

    /// The polynomial in `x`, with its content and any power of `x` outside.
    pub(crate) fn compact_expr(&self, p: &[Fraction]) -> Option<Expr> {
        let zeros = p.iter().take_while(|c| c.is_zero()).count();
        let (content, rest) = match &p[zeros..] {
            [only] => (self.factored_expr(only)?, Expr::one()),
            p => {
                let (content, rest) = self.content(p)?;
                let (content, rest) = (self.expr(&content), self.dense_expr(&rest, &Expr::var())?);
                if rest.looks_negative() { (-content, -rest) } else { (content, rest) }
            }
        };
        Some(Expr::product([content, rest, Expr::var().powi(zeros as i64)]))
    }

    /// Splits a polynomial into a constant and a polynomial whose coefficients have no denominator or common factor.
    pub(crate) fn content(&self, p: &[Fraction]) -> Option<(Fraction, Dense)> {
        let numbers = p.iter().try_fold(Rational::ZERO, |all, c| Some(all.gcd(c.number()?)));
        if let Some(content) = numbers.filter(|content| !content.is_zero()) {
            let inverse = content.recip();
            return Some((content.into(), p.iter().map(|c| c.scaled(&inverse)).collect()));
        }
        let parts = p.iter().filter(|c| !c.is_zero()).map(|c| self.factored(c.clone())).collect::<Option<Vec<_>>>()?;
        let (mut number, mut above, mut content) = (Rational::ZERO, None::<Monomial>, Fraction::default());
        for part in &parts {
            let (monomial, coefficient) = part.top.terms().first()?;
            number = number.gcd(coefficient);
            above = Some(above.map_or(*monomial, |above| above.gcd(monomial)));
            content.below = content.below.lcm(&part.below);
            for (factor, _) in &part.factors {
                let least = parts.iter().map(|part| part.exponent_of(factor)).min()?;
                content.include(factor, least - content.exponent_of(factor));
            }
        }
        let Some(above) = above else { return Some((content, Vec::new())) };
        content.top = Poly::term(above, number);
        let (inverse, mut parts) = (self.inverse(&content)?, parts.iter());
        let rest = p.iter().map(|c| if c.is_zero() { Some(c.clone()) } else { self.mul(parts.next()?, &inverse) });
        Some((content, rest.collect::<Option<_>>()?))
    }

    /// The polynomial in `base`, with factored coefficients.
    pub(crate) fn dense_expr(&self, p: &[Fraction], base: &Expr) -> Option<Expr> {
        let terms =
            p.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(c, n)| Some(self.factored_expr(c)? * base.powi(n)));
        Some(Expr::sum_of(&terms.collect::<Option<Operands>>()?))
    }

    /// The first `count` coefficients of `p` in powers of `linear`.
    pub(crate) fn shifted(&self, p: &[Fraction], linear: &[Fraction], count: usize) -> Option<Dense> {
        let ([offset, slope], mut digits) = (<&[Fraction; 2]>::try_from(linear).ok()?, p.to_vec());
        if p.len() > 1 {
            let (offset, inverse) = (self.neg(offset), self.inverse(slope)?);
            // Each pass divides in place, and leaves its remainder below the quotient.
            for lowest in 0..count.min(p.len()) {
                for top in (lowest + 1..p.len()).rev() {
                    work::charge(1)?;
                    let digit = self.mul(&digits[top], &inverse)?;
                    if !digit.is_zero() && !offset.is_zero() {
                        self.add_product(&mut digits[top - 1], &digit, &offset)?;
                    }
                    digits[top] = digit;
                }
            }
        }
        digits.truncate(count);
        Some(digits)
    }
}

impl Power {
    pub(crate) fn degree(&self) -> usize {
        self.base.len() - 1
    }

    pub(crate) fn base_expr(&self, ring: &Ring) -> Option<Expr> {
        self.written.clone().or_else(|| ring.dense_expr(&self.base, &Expr::var()))
    }
}

impl<'a> Quotient<'a> {
    /// Factors keep their spelling. With `keeps_content` that holds even for `2 + 2*x`, which is otherwise `1 + x`.
    pub(crate) fn new(ring: &'a Ring, expr: &Expr, keeps_content: bool) -> Option<Self> {
        let Fraction { top, below, factors } = ring.fraction(expr)?;
        let (number, above, top) = top.primitive();
        let top = Some(Rc::new(top)).filter(|top| top.as_constant().is_none_or(|c| c.is_zero()));
        let constant =
            Fraction { top: Poly::term(above.without(X), number), below: below.without(X), factors: Vec::new() };
        let mut quotient = Self { ring, constant, powers: Vec::new() };
        let order = above.degree(X) as i64 - below.degree(X) as i64;
        if order != 0 {
            let base = vec![ring.integer(0), ring.integer(1)];
            quotient.powers.push(Power { base, exponent: order, written: Some(Expr::var()) });
        }
        if let Some(top) = &top.as_ref().filter(|top| top.degree(X) == 0) {
            quotient.constant = ring.mul(&quotient.constant, &Poly::clone(top).into())?;
        }
        let mut spellings = Vec::new();
        for sum in expr
            .factors()
            .iter()
            .map(Expr::base)
            .filter(|base| base.is_sum() && !base.is_free() && base.is_polynomial())
        {
            let value = ring.factored(ring.fraction(sum)?)?;
            if value.top.degree(X) == 0 && value.factors.iter().filter(|(factor, _)| factor.degree(X) > 0).count() == 1
            {
                spellings.push((sum, value));
            }
        }
        for (factor, exponent) in factors.into_iter().chain(top.filter(|top| top.degree(X) > 0).map(|top| (top, 1))) {
            if factor.degree(X) == 0 {
                quotient.constant =
                    ring.mul(&quotient.constant, &Fraction { factors: vec![(factor, exponent)], ..ring.integer(1) })?;
                continue;
            }
            let spelling = spellings.iter().filter(|(_, value)| value.exponent_of(&factor) == 1);
            let (written, unit) = match spelling.min_by_key(|(sum, _)| sum.leaf_count()) {
                Some((sum, value)) => {
                    let mut unit = value.clone();
                    unit.include(&factor, -1);
                    match unit.as_number() {
                        _ if keeps_content => (Some((*sum).clone()), unit),
                        Some(number) if number.abs().is_one() => (Some((*sum).clone()), unit),
                        _ => (None, ring.integer(if unit.top.terms()[0].1.is_negative() { -1 } else { 1 })),
                    }
                }
                // Of x - 1 and 1 - x, the second is the one that is positive near 0.
                None if factor.terms().last()?.1.is_negative() => (None, ring.integer(-1)),
                None => (None, ring.integer(1)),
            };
            quotient.constant = ring.mul(&quotient.constant, &ring.pow(&unit, -exponent)?)?;
            quotient.powers.push(Power { base: ring.poly_scale(&factor.dense(X), &unit)?, exponent, written });
        }
        while work::with_budget(GCD_BUDGET, || quotient.split_hidden_factor()).is_some() {}
        work::charge(0).map(|()| quotient)
    }

    /// Splits off one factor that is shared or repeated only by the relations of roots, as in `(x^2 + 1)*(x + I)`.
    fn split_hidden_factor(&mut self) -> Option<()> {
        let (ring, powers) = (self.ring, &self.powers);
        let has_root = |at: usize| powers[at].base.iter().any(|c| ring.has_root(c));
        let pairs = || self.poles().flat_map(|pole| (0..powers.len()).map(move |other| (pole, other)));
        let common = pairs().find_map(|(pole, other)| {
            if !has_root(pole) && !has_root(other) {
                return None;
            }
            let (p, q) = (&powers[pole].base, &powers[other].base);
            let common = if pole == other { ring.poly_gcd(p, &ring.poly_derivative(p)?) } else { ring.poly_gcd(q, p) }?;
            match common.len() {
                1 => None,
                n if n == p.len() => Some(powers[pole].clone()),
                n if n == q.len() => Some(powers[other].clone()),
                _ => Some(Power { base: ring.content(&common)?.1, exponent: 0, written: None }),
            }
        })?;
        let (mut common, mut constant, mut split) =
            (Power { exponent: 0, ..common }, self.constant.clone(), Vec::new());
        for mut power in powers.iter().cloned() {
            while let [quotient, remainder] = ring.poly_divide(&power.base, &common.base)?
                && remainder.is_empty()
            {
                let (content, base) = ring.content(&quotient)?;
                constant = ring.mul(&constant, &ring.pow(&content, power.exponent)?)?;
                (power.base, power.written, common.exponent) = (base, None, common.exponent + power.exponent);
            }
            match power.base.as_slice() {
                [unit] => constant = ring.mul(&constant, &ring.pow(unit, power.exponent)?)?,
                _ => split.push(power),
            }
        }
        split.extend((common.exponent != 0).then_some(common));
        (self.constant, self.powers) = (constant, split);
        Some(())
    }

    /// The same function with the factors of each sum of `expr` multiplied back together, where they are poles of one
    /// order and the product is repeated or sparse. `None` if there are none.
    pub(crate) fn grouped(&self, expr: &Expr) -> Option<Self> {
        let (ring, mut powers) = (self.ring, Vec::new());
        let mut loose: Vec<&Power> = self.powers.iter().collect();
        let is_loose = |power: &Power| power.exponent < 0 && power.written.is_none() && !power.base[0].is_zero();
        for sum in expr.factors().iter().map(Expr::base).filter(|base| base.is_sum() && base.is_polynomial()) {
            if !loose.iter().any(|power| is_loose(power)) {
                break;
            }
            let whole = ring.dense(sum)?;
            let divides = |power: &Power| ring.poly_rem(&whole, &power.base).is_some_and(|rest| rest.is_empty());
            let Some(exponent) = loose.iter().find(|power| is_loose(power) && divides(power)).map(|p| p.exponent)
            else {
                continue;
            };
            let belongs = |power: &&Power| power.exponent == exponent && !power.base[0].is_zero() && divides(power);
            let (members, others): (Vec<&Power>, Vec<&Power>) = loose.iter().copied().partition(belongs);
            let base = members.iter().try_fold(vec![ring.integer(1)], |all, power| ring.poly_mul(&all, &power.base))?;
            if members.len() > 1 && (exponent < -1 || base[1].is_zero() && base[base.len() - 2].is_zero()) {
                powers.push(Power { base, exponent, written: None });
                loose = others;
            }
        }
        (!powers.is_empty()).then(|| {
            powers.extend(loose.into_iter().cloned());
            Self { ring, constant: self.constant.clone(), powers }
        })
    }

    /// The degree of the numerator less that of the denominator.
    pub(crate) fn degree(&self) -> i64 {
        self.powers.iter().map(|power| power.degree() as i64 * power.exponent).sum()
    }

    /// The first `count` coefficients of the product, with each base replaced by the series that `local` gives for it,
    /// or left out if it gives an empty one.
    fn series(&self, count: i64, local: impl Fn(usize, &Dense) -> Option<Dense>) -> Option<Dense> {
        let count = usize::try_from(count).ok().filter(|_| count <= MAX_TERMS)?;
        let ring = self.ring;
        let mut product = ring.trimmed(vec![self.constant.clone()]);
        for (at, power) in self.powers.iter().enumerate() {
            let mut series = local(at, &power.base)?;
            let zeros = series.iter().take_while(|c| c.is_zero()).count();
            if power.exponent != 1 && zeros < series.len() {
                series.drain(..zeros);
                series = series.into_iter().map(|c| ring.factored(c)).collect::<Option<_>>()?;
                series = ring.series_pow(&series, power.exponent, ring.pow(&series[0], power.exponent)?, count)?;
                let shift = usize::try_from(zeros as i64 * power.exponent).ok()?.min(count);
                series.splice(..0, vec![Fraction::default(); shift]);
            } else if power.exponent < 0 && zeros > 0 {
                return None;
            }
            if !series.is_empty() {
                product = ring.series_mul(&product, &series, count)?;
            }
        }
        product.resize(count, Fraction::default());
        Some(product)
    }

    /// The polynomial part in powers of `linear`: the start of the series at infinity.
    pub(crate) fn polynomial_part(&self, linear: Option<&[Fraction]>) -> Option<Dense> {
        if self.degree() < 0 {
            return Some(Vec::new());
        }
        let mut series = self.series(self.degree() + 1, |_, base| {
            let base =
                linear.map_or_else(|| Some(base.clone()), |linear| self.ring.shifted(base, linear, usize::MAX))?;
            Some(self.ring.trimmed(base.into_iter().rev().collect()))
        })?;
        series.reverse();
        Some(self.ring.trimmed(series))
    }

    /// The numerators over the powers of the base at `pole`, from the highest power down to the first.
    pub(crate) fn principal_part(&self, pole: usize) -> Option<Vec<Dense>> {
        let (ring, Power { base: q, exponent, .. }) = (self.ring, &self.powers[pole]);
        let order = Some(-exponent).filter(|order| *order <= MAX_TERMS)?;
        if q.len() == 2 {
            let local =
                |at, base: &Dense| if at == pole { Some(Vec::new()) } else { ring.shifted(base, q, order as usize) };
            return Some(self.series(order, local)?.into_iter().map(|c| ring.trimmed(vec![c])).collect());
        }
        // The digits of above/below in base q.
        let modulus = (1..order).try_fold(q.clone(), |power, _| ring.poly_mul(&power, q))?;
        let one = vec![ring.integer(1)];
        let (mut above, mut below, mut inverse) = (one.clone(), one.clone(), one);
        for (_, Power { base, exponent, .. }) in self.powers.iter().enumerate().filter(|(at, _)| *at != pole) {
            let size = exponent.unsigned_abs();
            if *exponent > 0 {
                above = ring.mul_mod(&above, &ring.pow_mod(base, size, &modulus)?, &modulus)?;
                continue;
            }
            inverse = ring.mul_mod(&inverse, &ring.pow_mod(&ring.inverse_mod(base, q)?, size, q)?, q)?;
            if order > 1 {
                below = ring.mul_mod(&below, &ring.pow_mod(base, size, &modulus)?, &modulus)?;
            }
        }
        let mut digits = Vec::new();
        for left in (0..order).rev() {
            let digit = ring.mul_mod(&ring.poly_rem(&above, q)?, &inverse, q)?;
            if left > 0 {
                above = ring.poly_quotient(&ring.poly_sub(&above, &ring.poly_mul(&digit, &below)?)?, q)?;
            }
            digits.push(ring.poly_scale(&digit, &self.constant)?);
        }
        Some(digits)
    }

    /// The places of the factors of the denominator.
    pub(crate) fn poles(&self) -> impl Iterator<Item = usize> {
        (0..self.powers.len()).filter(|at| self.powers[*at].exponent < 0)
    }
}
