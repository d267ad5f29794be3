//! The normal form of powers, roots of numbers included.

use std::collections::BTreeMap;

use super::measure::{gaussian, gaussian_product};
use super::{Constant, Expr, Func, Kind, Rational};
use crate::work;

/// Bases of roots are searched for prime factors up to this bound; a larger cofactor stays whole.
const TRIAL_DIVISION_BOUND: i64 = 200;

/// Powers of a Gaussian rational are multiplied out up to this exponent.
const MAX_GAUSSIAN_EXPONENT: u64 = 64;

impl Expr {
    /// The principal value of this term to the power `exponent`.
    pub(crate) fn pow(&self, exponent: &Expr) -> Expr {
        work::spend(1);
        if let Some(invalid) = [self, exponent].into_iter().find(|operand| operand.is_invalid()) {
            return invalid.clone();
        }
        if exponent.is_zero() || self.is_one() {
            return Expr::one();
        }
        if exponent.is_one() {
            return self.clone();
        }
        let rewritten = match (self.kind(), exponent.as_number()) {
            (Kind::Number(base), Some(n)) => Some(number_power(base, n)),
            // (b^m)^n = b^(m*n) if n is an integer, or if m*log(b) stays on the principal branch.
            (Kind::Power([base, m]), n)
                if n.is_some_and(Rational::is_integer)
                    || m.as_number().is_some_and(|m| m.abs() < Rational::ONE || base.is_positive_constant()) =>
            {
                Some(base.pow(&exponent_product(m, exponent)))
            }
            (Kind::Product(factors), Some(n)) if n.is_integer() => {
                Some(Expr::product(factors.iter().map(|factor| factor.pow(exponent))))
            }
            (Kind::Product(_), Some(_)) => without_coefficient(self, exponent),
            (Kind::Constant(Constant::I) | Kind::Sum(_), Some(n)) if self.has_i() => gaussian_power(self, n),
            (Kind::Constant(Constant::E), None) => exponential(exponent),
            _ => None,
        };
        rewritten.unwrap_or_else(|| held(self.clone(), exponent.clone()))
    }

    pub(crate) fn powi(&self, exponent: i64) -> Expr {
        if exponent == 1 {
            work::spend(1);
            return self.clone();
        }
        self.pow(&Expr::int(exponent))
    }

    pub(crate) fn recip(&self) -> Expr {
        self.powi(-1)
    }

    pub(crate) fn sqrt(&self) -> Expr {
        self.pow(&Expr::number(Rational::HALF))
    }

    pub(crate) fn exp(&self) -> Expr {
        Expr::constant(Constant::E).pow(self)
    }

    /// Whether the term is plainly a positive real number.
    pub(crate) fn is_positive_constant(&self) -> bool {
        match self.kind() {
            Kind::Number(number) => number.is_positive(),
            Kind::Constant(constant) => {
                matches!(constant, Constant::Pi | Constant::E | Constant::EulerGamma | Constant::Catalan)
            }
            Kind::Sum(operands) | Kind::Product(operands) => operands.iter().all(Expr::is_positive_constant),
            Kind::Power([base, exponent]) => exponent.as_number().is_some() && base.is_positive_constant(),
            Kind::Call(Func::Log, z) => z[0].as_number().is_some_and(|z| *z > Rational::ONE),
            _ => false,
        }
    }
}

#[inline(never)]
fn held(base: Expr, exponent: Expr) -> Expr {
    Expr::from_kind(Kind::Power([base, exponent]))
}

fn exponent_product(m: &Expr, n: &Expr) -> Expr {
    n.as_number().map_or_else(|| m * n, |n| m.scaled(n))
}

/// `sqrt(2*u)` is `sqrt(2)*sqrt(u)`, except that `sqrt(2*pi)` stays.
fn without_coefficient(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let (coefficient, factors) = base.coefficient_and_factors();
    let size = coefficient.abs();
    let stays = matches!(factors, [pi] if pi.is_constant(Constant::Pi) && coefficient.is_positive());
    (!size.is_one() && !stays)
        .then(|| Expr::number(size.clone()).pow(exponent) * base.scaled(&size.recip()).pow(exponent))
}

/// `exp(k*log(u))` is `u^k` by definition, and `exp(k*I*pi/2)` is a power of `I`.
fn exponential(exponent: &Expr) -> Option<Expr> {
    if let (k, [i, pi]) = exponent.coefficient_and_factors()
        && i.is_constant(Constant::I)
        && pi.is_constant(Constant::Pi)
    {
        return gaussian_power(i, &(k + k));
    }
    let factors = exponent.factors();
    let mut logs = factors.iter().enumerate().filter_map(|(at, factor)| Some((at, &factor.as_call(Func::Log)?[0])));
    let (at, base) = logs.next().filter(|_| logs.next().is_none())?;
    Some(base.pow(&Expr::product(factors[..at].iter().chain(&factors[at + 1..]).cloned())))
}

fn gaussian_power(base: &Expr, exponent: &Rational) -> Option<Expr> {
    let mut n = exponent.to_i64()?;
    let mut z = gaussian(base)?;
    if base.is_constant(Constant::I) {
        n = n.rem_euclid(4);
    } else if n.unsigned_abs() > MAX_GAUSSIAN_EXPONENT || z.0.bits().max(z.1.bits()) > 1024 {
        return None;
    }
    if n < 0 {
        let norm = &(&z.0 * &z.0) + &(&z.1 * &z.1);
        z = (&z.0 / &norm, &-&z.1 / &norm);
    }
    let (real, imaginary) = (0..n.abs()).fold((Rational::ONE, Rational::ZERO), |power, _| gaussian_product(&power, &z));
    Some(Expr::number(real) + Expr::constant(Constant::I).scaled(&imaginary))
}

fn number_power(base: &Rational, exponent: &Rational) -> Expr {
    if let Some(power) = exponent.to_i64().filter(|n| n.abs() < 64).and_then(|n| base.pow(n)) {
        return Expr::number(power);
    }
    if base.is_zero() {
        return if exponent.is_negative() { Expr::constant(Constant::Undefined) } else { Expr::zero() };
    }
    if *base == Rational::MINUS_ONE {
        return power_of_minus_one(exponent);
    }
    let whole = exponent.floor();
    let Some(coefficient) = whole.to_i64().and_then(|n| base.pow(n)) else {
        return Expr::constant(Constant::TooLarge);
    };
    if exponent.is_integer() {
        return Expr::number(coefficient);
    }
    let fraction = exponent - &whole;
    if matches!(base.to_i64(), Some(2 | 3 | 5 | 7)) {
        return held(Expr::number(base.clone()), Expr::number(fraction)).scaled(&coefficient);
    }
    let (number, surds) = merge_surds(&[held(Expr::number(base.abs()), Expr::number(fraction.clone()))]);
    let sign = base.is_negative().then(|| power_of_minus_one(&fraction));
    Expr::product(surds.into_iter().chain(sign).chain([Expr::number(&coefficient * &number)]))
}

fn power_of_minus_one(exponent: &Rational) -> Expr {
    let whole = exponent.floor();
    let unit = match exponent - &whole {
        fraction if fraction.is_zero() => Expr::one(),
        fraction if fraction == Rational::HALF => Expr::constant(Constant::I),
        fraction => held(Expr::int(-1), Expr::number(fraction)),
    };
    if (&whole * &Rational::HALF).is_integer() { unit } else { -unit }
}

/// Whether this is a positive number to a fractional power.
pub(super) fn is_surd(expr: &Expr) -> bool {
    matches!(expr.kind(), Kind::Power([base, exponent])
        if base.as_number().is_some_and(Rational::is_positive) && exponent.as_number().is_some())
}

/// Writes a product of surds as a number times surds with integer bases and distinct exponents between 0 and 1.
pub(super) fn merge_surds(surds: &[Expr]) -> (Rational, Vec<Expr>) {
    let mut exponents: BTreeMap<Rational, Rational> = BTreeMap::new();
    for surd in surds {
        let exponent = surd.exponent();
        let (Some(base), Some(exponent)) = (surd.base().as_number(), exponent.as_number()) else { continue };
        for (part, exponent) in [(base.numerator(), exponent.clone()), (base.denominator(), -exponent)] {
            for (prime, multiplicity) in small_factors(part) {
                let total = exponents.entry(prime).or_insert(Rational::ZERO);
                *total = &*total + &(&exponent * &multiplicity.into());
            }
        }
    }
    let mut number = Rational::ONE;
    let mut bases: BTreeMap<Rational, Rational> = BTreeMap::new();
    for (prime, exponent) in exponents {
        let whole = exponent.floor();
        let Some(power) = whole.to_i64().and_then(|n| prime.pow(n)) else {
            return (Rational::ONE, vec![Expr::constant(Constant::TooLarge)]);
        };
        number = &number * &power;
        if !exponent.is_integer() {
            let base = bases.entry(&exponent - &whole).or_insert(Rational::ONE);
            *base = &*base * &prime;
        }
    }
    (number, bases.into_iter().map(|(exponent, base)| held(Expr::number(base), Expr::number(exponent))).collect())
}

/// The small prime factors of a positive integer with their multiplicities, and then its cofactor.
fn small_factors(mut n: Rational) -> Vec<(Rational, i64)> {
    let mut factors = Vec::new();
    for candidate in [2].into_iter().chain((3..TRIAL_DIVISION_BOUND).step_by(2)) {
        if n.to_i64().is_some_and(|n| n < candidate * candidate) {
            factors.extend((!n.is_one()).then_some((n, 1)));
            return factors;
        }
        let (mut multiplicity, prime) = (0, Rational::from(candidate));
        while let Some(quotient) = Some(&n / &prime).filter(Rational::is_integer) {
            (n, multiplicity) = (quotient, multiplicity + 1);
        }
        factors.extend((multiplicity > 0).then_some((prime, multiplicity)));
    }
    let mut multiplicity = 1;
    for degree in [2, 2, 3, 5] {
        if let Some(root) = n.exact_root(degree) {
            (n, multiplicity) = (root, multiplicity * degree as i64);
        }
    }
    factors.extend((!n.is_one()).then_some((n, multiplicity)));
    factors
}
