//! Zero tests, common denominators and factors of terms.

use super::ring::Ring;
use crate::expr::{Expr, Kind, Rational};
use crate::work;

/// Whether the term is zero by the relations between its kernels. `false` also if the budget is spent.
pub(crate) fn is_zero(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Number(number) => number.is_zero(),
        Kind::Product(factors) => factors.iter().any(is_zero),
        Kind::Power([base, exponent]) => exponent.as_number().is_some_and(Rational::is_positive) && is_zero(base),
        Kind::Sum(terms) if terms.iter().all(is_plain_monomial) => false,
        Kind::Sum(_) | Kind::Call(..) => {
            let vanishes = |expr: &Expr| Some(Ring::without_factoring(expr)?.fraction(expr)?.is_zero());
            expr.is_sum() && vanishes(expr) == Some(true)
                || with_normal_arguments(expr).is_some_and(|normal| normal != *expr && vanishes(&normal) == Some(true))
        }
        _ => false,
    }
}

/// Whether this is a number times powers of symbols. The normal form has already combined like terms of that kind.
fn is_plain_monomial(term: &Expr) -> bool {
    term.factors().iter().all(|factor| match factor.kind() {
        Kind::Power([base, exponent]) => {
            matches!(base.kind(), Kind::Symbol(_) | Kind::Var) && exponent.as_number().is_some()
        }
        kind => matches!(kind, Kind::Number(_) | Kind::Symbol(_) | Kind::Var),
    })
}

/// Gives equal arguments of kernels one spelling.
fn with_normal_arguments(expr: &Expr) -> Option<Expr> {
    work::charge(1)?;
    let normal = |argument: &Expr| match argument.terms() {
        [term] if is_plain_monomial(term) => Some(argument.clone()),
        _ => factor(&with_normal_arguments(argument)?),
    };
    match expr.kind() {
        Kind::Sum(_) | Kind::Product(_) => expr.try_map(with_normal_arguments),
        Kind::Power([_, exponent]) if exponent.is_integer() => expr.try_map(with_normal_arguments),
        _ => expr.try_map(normal),
    }
}

/// The term as one fraction in lowest terms. Its denominator is factored, and factors common to all terms stay out.
pub(crate) fn together(expr: &Expr) -> Option<Expr> {
    if is_plain_monomial(expr) {
        return Some(expr.clone());
    }
    if let Some(content) = numeric_content(expr) {
        return Some(expr.map(|term| term.scaled(&content.recip())).scaled(&content));
    }
    let ring = Ring::over([expr])?;
    Some(ring.expr(&ring.fraction(expr)?))
}

/// The number to take out of a multiplied-out polynomial with a constant term, which has no other common factor.
fn numeric_content(sum: &Expr) -> Option<Rational> {
    let is_power = |factor: &Expr| {
        matches!(factor.base().kind(), Kind::Symbol(_) | Kind::Var | Kind::Call(..))
            && factor.whole_exponent().is_some_and(|n| n > 0)
    };
    let parts = || sum.terms().iter().map(Expr::coefficient_and_factors);
    sum.terms()[0].as_number().filter(|_| parts().all(|(_, factors)| factors.iter().all(is_power)))?;
    let size = parts().fold(Rational::ZERO, |size, (number, _)| size.gcd(number));
    Some(if sum.looks_negative() { -&size } else { size })
}

/// The numerator and the denominator of [`together`].
pub(crate) fn numerator_denominator(expr: &Expr) -> Option<(Expr, Expr)> {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for factor in together(expr)?.factors() {
        match factor.kind() {
            Kind::Number(number) => {
                above.push(Expr::number(number.numerator()));
                below.push(Expr::number(number.denominator()));
            }
            Kind::Power([_, exponent]) if exponent.looks_negative() => below.push(factor.recip()),
            _ => above.push(factor.clone()),
        }
    }
    Some((Expr::product(above), Expr::product(below)))
}

/// The term as a product of powers of primitive irreducible polynomials in its kernels, none of which looks negative.
pub(crate) fn factor(expr: &Expr) -> Option<Expr> {
    if is_plain_monomial(expr) {
        return Some(expr.clone());
    }
    let ring = Ring::over([expr])?;
    ring.factored_expr(&ring.fraction(expr)?)
}
