//! The normal form of integrands, which lets one goal stand for many spellings.

use super::basis::{self, Identities};
use crate::expr::{Expr, Kind, Operands, Parity, Rational};
use crate::rules::read::Use;
use crate::{algebra, work};

/// How often the result of an identity may call for another.
const MAX_CHAIN: usize = 100;

/// An equal term with `normal` identities applied, arguments and exponents flat, and common factors out of sums.
pub(super) fn normalise(integrand: &Expr, identities: &mut dyn Identities) -> Expr {
    let inner = Normaliser { identities, when: Use::Normal, chain: 0 }.parts(integrand);
    if inner.is_sum() { inner } else { merge_proportional(&without_contents(&inner)) }
}

/// The same for a part of a term, whose common factors stay where they are, by the identities of the given use.
pub(super) fn normalise_part(term: &Expr, when: Use, identities: &mut dyn Identities) -> Expr {
    Normaliser { identities, when, chain: 0 }.parts(term)
}

struct Normaliser<'a> {
    identities: &'a mut dyn Identities,
    when: Use,
    chain: usize,
}

impl Normaliser<'_> {
    fn parts(&mut self, expr: &Expr) -> Expr {
        if expr.is_free() {
            return self.without_hidden_numbers(expr);
        }
        if expr.is_var() {
            return expr.clone();
        }
        let rebuilt = expr.map(|operand| self.parts(operand));
        match rebuilt.kind() {
            Kind::Sum(_) => flat(&rebuilt),
            Kind::Power([base, exponent]) if exponent.is_free() && exponent.depth() > 1 => {
                algebra::expand(exponent).map_or_else(|| rebuilt.clone(), |exponent| base.pow(&exponent))
            }
            Kind::Power(_) => rebuilt.map(flat),
            Kind::Call(..) | Kind::Apply(..) => self.call(&rebuilt.map(flat)),
            _ => rebuilt,
        }
    }

    fn call(&mut self, call: &Expr) -> Expr {
        if let Kind::Call(func, operands) = call.kind()
            && func.info().parity != Parity::Neither
            && operands[0].looks_negative()
        {
            let mirrored = self.by_identity(&func.of(-&operands[0]));
            return if func.info().parity == Parity::Odd { -mirrored } else { mirrored };
        }
        self.by_identity(call)
    }

    fn by_identity(&mut self, call: &Expr) -> Expr {
        let may_go_on = self.chain < MAX_CHAIN && work::charge(1).is_some();
        let Some(result) = may_go_on.then(|| self.identities.first(call, self.when)).flatten() else {
            return call.clone();
        };
        self.chain += 1;
        let normal = self.parts(&result);
        self.chain -= 1;
        normal
    }

    /// Replaces the sums that are zero, or another simple number, in disguise. A sum of monomials cannot be one.
    fn without_hidden_numbers(&mut self, constant: &Expr) -> Expr {
        if constant.depth() < 2 {
            return constant.clone();
        }
        let number = constant.is_sum().then(|| basis::hidden_number(constant, self.identities)).flatten();
        number.unwrap_or_else(|| constant.map(|operand| self.without_hidden_numbers(operand)))
    }
}

/// Multiplies out a number times a sum; within a sum, also any constant times a polynomial.
fn flat(expr: &Expr) -> Expr {
    let opens = |term: &Expr| match term.factors() {
        [number, sum] if number.as_number().is_some() => sum.is_sum(),
        [.., before, sum] => {
            expr.is_sum()
                && before.is_free()
                && sum.is_sum()
                && !sum.is_free()
                && sum.is_polynomial()
                && expr.terms().iter().filter(|other| !other.is_free()).nth(1).is_some()
        }
        _ => false,
    };
    if !expr.terms().iter().any(opens) {
        return expr.clone();
    }
    Expr::sum(expr.terms().iter().map(|term| match term.factors().split_last() {
        Some((sum, others)) if opens(term) => {
            let scale = Expr::from_sorted_factors(others);
            sum.map(|inner| inner * &scale)
        }
        _ => term.clone(),
    }))
}

/// Takes the common factor out of each sum that stands under an integer power.
pub(super) fn without_contents(product: &Expr) -> Expr {
    let split = |factor: &Expr| {
        let applies = !factor.is_free() && factor.base().is_sum() && factor.exponent().is_integer();
        let content = applies.then(|| content(factor.base())).filter(|content| !content.is_one())?;
        let inverse = content.recip();
        Some(content.pow(&factor.exponent()) * factor.base().map(|term| term * &inverse).pow(&factor.exponent()))
    };
    let factors: Operands =
        product.factors().iter().map(|factor| split(factor).unwrap_or_else(|| factor.clone())).collect();
    if factors.as_slice() == product.factors() { product.clone() } else { Expr::product(factors) }
}

/// The number and the powers that all terms of a sum share, and the lowest negative integer power of `x`.
fn content(sum: &Expr) -> Expr {
    let terms = sum.terms();
    let exponent_in = |term: &Expr, base: &Expr| match term.factors().iter().find(|factor| factor.base() == base) {
        Some(factor) => factor.numeric_exponent().cloned(),
        None => Some(Rational::ZERO),
    };
    let number = terms.iter().fold(Rational::ZERO, |number, term| number.gcd(term.coefficient_and_factors().0));
    let mut shared = Operands::new();
    for factor in terms[0].coefficient_and_factors().1.iter().filter(|factor| !factor.base().is_var()) {
        if terms[1..].iter().all(|term| term.factors().contains(factor)) {
            shared.push(factor.clone());
        } else if factor.base().as_number().is_none()
            && let Some(Some(lowest)) = terms.iter().map(|term| exponent_in(term, factor.base())).min()
            && lowest.is_positive()
        {
            shared.push(factor.base().pow(&Expr::number(lowest)));
        }
    }
    let x = Expr::var();
    if let Some(Some(lowest)) = terms.iter().map(|term| exponent_in(term, &x)).min()
        && (lowest.is_positive() || lowest.is_negative() && sum.is_rational_function())
    {
        shared.push(x.pow(&Expr::number(lowest)));
    }
    if shared.is_empty() { Expr::number(number) } else { Expr::product(shared).scaled(&number) }
}

/// Writes an integer power of a sum in terms of another factor's base, where the two are proportional.
fn merge_proportional(product: &Expr) -> Expr {
    let sums = || product.factors().iter().filter(|factor| !factor.is_free() && factor.base().is_sum());
    for movable in sums().filter(|factor| factor.exponent().is_integer()) {
        for target in sums().filter(|target| target.base() != movable.base()) {
            if let Some(ratio) = constant_ratio(movable.base(), target.base()) {
                // Multiplied by themselves, -1 and a sum would give the movable sum back.
                let moved = [&ratio, target.base()].map(|part| part.pow(&movable.exponent()));
                let others = product.factors().iter().filter(|factor| *factor != movable).cloned();
                return merge_proportional(&Expr::product(others.chain(moved)));
            }
        }
    }
    product.clone()
}

/// The constant `k` with `a = k*b`, if the terms of the two sums show it.
fn constant_ratio(a: &Expr, b: &Expr) -> Option<Expr> {
    let (last_a, last_b) = (a.terms().last()?, b.terms().last()?);
    let varying = |term: &Expr| term.factors().partition_point(Expr::is_free);
    if a.terms().len() != b.terms().len() || last_a.factors()[varying(last_a)..] != last_b.factors()[varying(last_b)..]
    {
        return None;
    }
    let ratio = last_a / last_b;
    (b.map(|term| term * &ratio) == *a).then_some(ratio)
}
