//! The field of fractions over the kernels of some terms, and the way into it.

use std::cell::RefCell;
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::dense::Field;
use super::factoring;
use super::fraction::Fraction;
use super::monomial::Monomial;
use super::poly::Poly;
use super::tails::Lease;
use crate::expr::{Constant, Expr, Func, Kind, Rational};
use crate::work;

/// The variable that stands for `x`, or for a root of it.
pub(crate) const X: usize = 0;

/// The variable `base^(step*direction)`. The direction is 1 or a term of an exponent without its number.
pub(crate) struct Kernel {
    pub(crate) base: Expr,
    pub(crate) direction: Expr,
    pub(crate) step: Rational,
    /// The value of the base, unless it is an atom; or the square of a sine.
    pub(super) value: Option<Fraction>,
}

impl Kernel {
    /// The `n` and `u` of the relation `t^n = u`, if this is a root of a number or of a compound term, or a sine.
    pub(crate) fn relation(&self) -> Option<(usize, &Fraction)> {
        let value = self.value.as_ref().filter(|_| self.direction.is_one())?;
        Some((self.step.recip().to_i64()? as usize * self.base_exponent() as usize, value))
    }

    /// The power of the base that `value` is.
    pub(super) fn base_exponent(&self) -> i64 {
        if is_atom(&self.base) { 2 } else { 1 }
    }
}

/// Fractions over a fixed list of kernels. Their numerators are reduced by the relations of the roots.
pub(crate) struct Ring {
    pub(crate) kernels: Vec<Kernel>,
    /// Exponents, multiplied out and as they were written.
    pub(super) exponents: Vec<(Expr, Expr)>,
    /// The irreducibles met so far, which are likely to divide later polynomials.
    known: RefCell<Vec<Rc<Poly>>>,
    factors_sums: bool,
    _lease: Lease,
}

/// Whether whole powers of the term are powers of its kernel, so that its roots need no relation.
fn is_atom(expr: &Expr) -> bool {
    !matches!(
        expr.kind(),
        Kind::Number(_) | Kind::Sum(_) | Kind::Product(_) | Kind::Power(_) | Kind::Constant(Constant::I)
    )
}

/// A base, a direction and a multiple of it.
type Piece = (Expr, Expr, Rational);

/// Writes an atom, `I` or a power as a product of `base^(multiple*direction)`.
fn pieces(expr: &Expr) -> Option<SmallVec<[Piece; 2]>> {
    let Kind::Power([base, exponent]) = expr.kind() else {
        return match expr.kind() {
            Kind::Constant(Constant::I) => Some(smallvec![(Expr::int(-1), Expr::one(), Rational::HALF)]),
            _ if expr.is_invalid() => None,
            _ => Some(smallvec![(expr.clone(), Expr::one(), Rational::ONE)]),
        };
    };
    let mut pieces = SmallVec::new();
    for term in super::expand(exponent)?.terms() {
        let (multiple, direction) = term.coefficient_and_factors();
        let mut base = base.clone();
        if let Some(mut n) = base.as_i64().filter(|n| *n > 3 && direction.is_empty()) {
            for prime in [2, 3, 5, 7, 11, 13, 17, 19, 23] {
                while n > prime && n % prime == 0 {
                    n /= prime;
                    pieces.push((Expr::int(prime), Expr::one(), multiple.clone()));
                }
            }
            base = Expr::int(n);
        }
        pieces.push((base, Expr::from_sorted_factors(direction), multiple.clone()));
    }
    Some(pieces)
}

impl Ring {
    /// The ring in which these terms lie.
    pub(crate) fn over<'a>(terms: impl IntoIterator<Item = &'a Expr>) -> Option<Self> {
        Self::new(terms, true)
    }

    /// A ring that never factors: enough to tell zero from the rest, and faster.
    pub(super) fn without_factoring(term: &Expr) -> Option<Self> {
        Self::new([term], false)
    }

    fn new<'a>(terms: impl IntoIterator<Item = &'a Expr>, factors_sums: bool) -> Option<Self> {
        let x = Kernel { base: Expr::var(), direction: Expr::one(), step: Rational::ONE, value: None };
        let (exponents, known) = Default::default();
        let mut kernels = Vec::with_capacity(4);
        kernels.push(x);
        Self { kernels, exponents, known, factors_sums, _lease: Lease::new() }.extended(terms)
    }

    /// A ring in which these terms lie as well. Fractions of the old ring mean nothing in it.
    pub(crate) fn extended<'a>(self, terms: impl IntoIterator<Item = &'a Expr>) -> Option<Self> {
        let mut ring = self;
        terms.into_iter().try_for_each(|term| ring.scan(term))?;
        ring.kernels.iter_mut().for_each(|kernel| kernel.value = None);
        ring.evaluate_bases().map(|()| ring)
    }

    /// A kernel comes after those of its base, so each value is reduced by the relations before it.
    fn evaluate_bases(&mut self) -> Option<()> {
        for at in 0..self.kernels.len() {
            if !is_atom(&self.kernels[at].base) {
                self.kernels[at].value = Some(self.factored(self.fraction(&self.kernels[at].base)?)?);
            }
        }
        Some(())
    }

    /// Adds the relations `sin^2 = 1 - cos^2` and `sinh^2 = cosh^2 - 1`, where both kernels are there.
    pub(crate) fn relate_sines_to_cosines(&mut self) -> Option<()> {
        for at in 0..self.kernels.len() {
            let Kernel { base, direction, .. } = &self.kernels[at];
            let (cosine, sign) = match base.kind() {
                Kind::Call(Func::Sin, angle) => (Func::Cos.of(angle[0].clone()), 1),
                Kind::Call(Func::Sinh, angle) => (Func::Cosh.of(angle[0].clone()), -1),
                _ => continue,
            };
            if direction.is_one() && self.position(&cosine, direction).is_some() {
                let square = self.fraction(&(Expr::one() - cosine.powi(2)))?.scaled(&sign.into());
                self.kernels[at].value = Some(self.factored(square)?);
            }
        }
        self.evaluate_bases()
    }

    pub(super) fn position(&self, base: &Expr, direction: &Expr) -> Option<usize> {
        work::spend(self.kernels.len() / 32);
        self.kernels.iter().position(|kernel| kernel.base == *base && kernel.direction == *direction)
    }

    fn scan(&mut self, expr: &Expr) -> Option<()> {
        work::charge(1)?;
        match expr.kind() {
            Kind::Number(_) | Kind::Var => return Some(()),
            Kind::Symbol(_) if self.kernels.iter().any(|own| own.base == *expr && own.direction.is_one()) => {
                return Some(());
            }
            Kind::Sum(operands) | Kind::Product(operands) => {
                return operands.iter().try_for_each(|part| self.scan(part));
            }
            Kind::Power([base, exponent]) if exponent.is_integer() => return self.scan(base),
            Kind::Power([base, exponent]) => {
                if !is_atom(base) {
                    self.scan(base)?;
                }
                if let Some(expanded) = super::expand(exponent).filter(|expanded| expanded != exponent) {
                    self.exponents.push((expanded, exponent.clone()));
                }
            }
            _ => {}
        }
        for (base, direction, multiple) in pieces(expr)? {
            match self.position(&base, &direction) {
                Some(_) if multiple.is_one() && direction.is_one() => {}
                Some(at) => self.kernels[at].step = self.kernels[at].step.gcd(&multiple),
                None if direction.is_one() && multiple.is_integer() && !is_atom(&base) => {}
                None => {
                    let step = if direction.is_one() { multiple.gcd(&Rational::ONE) } else { multiple.abs() };
                    self.kernels.push(Kernel { base, direction, step, value: None });
                }
            }
        }
        Some(())
    }

    /// The value of a term whose kernels are all in this ring.
    pub(crate) fn fraction(&self, expr: &Expr) -> Option<Fraction> {
        work::charge(2)?;
        if let Some((monomial, number)) = self.monomial(expr) {
            return Some(Poly::term(monomial, number).into());
        }
        match expr.kind() {
            Kind::Sum(terms) => {
                let (mut plain, mut others) = (Vec::with_capacity(terms.len()), Vec::new());
                for term in terms {
                    match self.monomial(term) {
                        Some(term) => plain.push(term),
                        None => others.push(self.fraction(term)?),
                    }
                }
                let plain = Poly::from_terms(plain).into();
                if others.is_empty() {
                    return Some(plain);
                }
                self.reduced(Fraction::sum(&others.iter().chain([&plain]).collect::<Vec<_>>())?)
            }
            Kind::Product(factors) => {
                let mut values = factors.iter().map(|factor| self.factored(self.fraction(factor)?));
                let first = values.next()??;
                values.try_fold(first, |product, value| self.mul(&product, &value?))
            }
            Kind::Power([base, exponent]) if exponent.is_integer() => {
                self.pow(&self.fraction(base)?, exponent.as_i64()?)
            }
            _ => pieces(expr)?.iter().try_fold(self.integer(1), |all, piece| self.mul(&all, &self.piece(piece)?)),
        }
    }

    /// The common case of a number times positive powers of atoms.
    fn monomial(&self, expr: &Expr) -> Option<(Monomial, Rational)> {
        let (number, factors) = expr.coefficient_and_factors();
        let mut monomial = Monomial::ONE;
        for factor in factors {
            let degree = match factor.kind() {
                Kind::Power([_, exponent]) => usize::try_from(exponent.as_i64()?).ok()?,
                _ => 1,
            };
            let base = Some(factor.base()).filter(|base| is_atom(base))?;
            let at = self.kernels.iter().position(|k| k.base == *base && k.direction.is_one() && k.step.is_one())?;
            if self.kernels[at].value.is_some() {
                return None;
            }
            monomial = monomial.mul(&Monomial::power(at, degree)?)?;
        }
        work::spend(factors.len() * (1 + self.kernels.len() / 32));
        Some((monomial, number.clone()))
    }

    fn piece(&self, (base, direction, multiple): &Piece) -> Option<Fraction> {
        let Some(at) = self.position(base, direction) else {
            let whole = multiple.to_i64().filter(|_| direction.is_one() && !is_atom(base))?;
            return self.pow(&self.fraction(base)?, whole);
        };
        self.pow(&self.variable(at)?, (multiple / &self.kernels[at].step).to_i64()?)
    }

    pub(crate) fn variable(&self, at: usize) -> Option<Fraction> {
        Some(Poly::term(Monomial::power(at, 1)?, Rational::ONE).into())
    }

    /// The same value with a single term for `top`.
    pub(crate) fn factored(&self, mut fraction: Fraction) -> Option<Fraction> {
        if fraction.top.len() < 2 {
            return Some(fraction);
        }
        let (number, monomial, mut rest) = std::mem::take(&mut fraction.top).primitive();
        fraction.top = Poly::term(monomial, number);
        if !self.factors_sums {
            fraction.include(&Rc::new(rest), 1);
            return Some(fraction);
        }
        let mut known = self.known.borrow_mut();
        if let Some(same) = known.iter().find(|known| ***known == rest) {
            fraction.include(same, 1);
            return Some(fraction);
        }
        if rest.len() > 3 {
            work::charge(known.len())?;
            known.iter().for_each(|factor| fraction.include(factor, factoring::divide_out(&mut rest, factor) as i64));
        }
        for (factor, multiplicity) in factoring::factor(rest)? {
            let factor = Rc::new(factor);
            fraction.include(&factor, multiplicity as i64);
            known.push(factor);
        }
        Some(fraction)
    }

    /// The sum of many fractions, which cancels once.
    pub(crate) fn sum(&self, terms: &[Fraction]) -> Option<Fraction> {
        self.reduced(Fraction::sum(&terms.iter().collect::<Vec<_>>())?)
    }

    pub(crate) fn pow(&self, base: &Fraction, exponent: i64) -> Option<Fraction> {
        if let Some(number) = base.number().filter(|number| !number.is_zero()) {
            return Some(number.pow(exponent)?.into());
        }
        let base = if exponent < 0 { self.inverse(base)? } else { base.clone() };
        match exponent.unsigned_abs() {
            1 => Some(base),
            n => self.reduced(self.factored(base)?.pow(n.try_into().ok()?)?),
        }
    }

    /// Applies the relations until each root is absent from `below` and has a degree under its index in the numerator.
    fn reduced(&self, mut fraction: Fraction) -> Option<Fraction> {
        for (at, kernel) in self.kernels.iter().enumerate().rev().filter(|(_, kernel)| kernel.value.is_some()) {
            let Some((index, value)) = kernel.relation() else { continue };
            let lifts = fraction.below.degree(at).div_ceil(index);
            if lifts > 0 {
                let inverse = self.reciprocal(value)?.pow(lifts)?;
                fraction = fraction.mul(&inverse)?.mul(&self.variable(at)?.pow(lifts * index)?)?;
            }
            let above = |(factor, exponent): &(Rc<Poly>, i64)| factor.degree(at) * (*exponent).max(0) as usize;
            if fraction.top.degree(at) + fraction.factors.iter().map(above).sum::<usize>() < index {
                continue;
            }
            let (inside, outside) = fraction.factors.into_iter().partition(|factor| above(factor) > 0);
            let top = Fraction { top: fraction.top, below: Monomial::ONE, factors: inside }.numerator()?;
            let mut terms = Vec::new();
            for (degree, coefficient) in top.coefficients(at).into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                let term = Fraction::from(coefficient.times_monomial(&Monomial::power(at, degree % index)?)?);
                terms.push(term.mul(&value.pow(degree / index)?)?);
            }
            let rest = Fraction { top: Poly::one(), below: fraction.below, factors: outside };
            fraction = Fraction::sum(&terms.iter().collect::<Vec<_>>())?.mul(&rest)?;
        }
        Some(fraction)
    }

    /// The reciprocal, not yet reduced.
    fn reciprocal(&self, fraction: &Fraction) -> Option<Fraction> {
        let Fraction { top, below, mut factors } = self.factored(fraction.clone())?;
        let (monomial, number) = top.terms().first()?;
        factors.iter_mut().for_each(|(_, exponent)| *exponent = -*exponent);
        Some(Fraction { top: Poly::term(below, number.recip()), below: *monomial, factors })
    }

    /// Whether the fraction holds a root that is bound by a relation.
    pub(super) fn has_root(&self, fraction: &Fraction) -> bool {
        self.kernels.iter().enumerate().any(|(at, kernel)| kernel.relation().is_some() && fraction.has(at))
    }

    /// The last variable of a polynomial in square roots of numbers alone.
    fn numeric_square_root(&self, p: &Poly) -> Option<usize> {
        let is_one = |at: usize| self.kernels[at].relation().is_some_and(|(n, u)| n == 2 && u.as_number().is_some());
        p.degrees().powers().try_fold(X, |_, (at, _)| is_one(at).then_some(at))
    }
}

impl Field for Ring {
    type Element = Fraction;

    fn integer(&self, n: i64) -> Fraction {
        Rational::from(n).into()
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Fraction) -> Fraction {
        a.number().map_or_else(|| a.scaled(&Rational::MINUS_ONE), |a| (-a).into())
    }

    fn sub(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        if let (Some(a), Some(b)) = (a.number(), b.number()) {
            work::spend(1);
            return Some((a - b).into());
        }
        self.add(a, &self.neg(b))
    }

    fn add_product(&self, total: &mut Fraction, a: &Fraction, b: &Fraction) -> Option<()> {
        *total = match (total.number(), a.number(), b.number()) {
            (Some(total), Some(a), Some(b)) => work::charge(4).map(|()| (total + &(a * b)).into())?,
            _ => self.add(total, &self.mul(a, b)?)?,
        };
        Some(())
    }

    fn add(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        if let (Some(a), Some(b)) = (a.number(), b.number()) {
            work::spend(1);
            return Some((a + b).into());
        }
        self.reduced(Fraction::sum(&[a, b])?)
    }

    fn mul(&self, a: &Fraction, b: &Fraction) -> Option<Fraction> {
        if let (Some(a), Some(b)) = (a.number(), b.number()) {
            return work::charge(3).map(|()| (a * b).into());
        }
        self.reduced(a.mul(b)?)
    }

    /// Sums of square roots of numbers leave the denominator, by their conjugates.
    fn inverse(&self, a: &Fraction) -> Option<Fraction> {
        if let Some(a) = a.number() {
            return (!a.is_zero()).then(|| a.recip().into());
        }
        let mut inverse = self.reciprocal(a)?;
        let surd = |(factor, exponent): &(Rc<Poly>, i64)| {
            Some((factor.clone(), -exponent, self.numeric_square_root(factor).filter(|_| *exponent < 0)?))
        };
        while let Some((factor, multiplicity, at)) = inverse.factors.iter().find_map(surd) {
            let conjugate = Fraction::from(factor.substitute(at, &self.variable(at)?.top.neg())?);
            let norm = self.mul(&conjugate, &Poly::clone(&factor).into())?;
            inverse.include(&factor, multiplicity);
            inverse = inverse.mul(&self.pow(&self.div(&conjugate, &norm)?, multiplicity)?)?;
        }
        self.reduced(inverse)
    }
}
