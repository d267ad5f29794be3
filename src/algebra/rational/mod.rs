//! Integrals of rational functions of `x`, valid for all complex values of the parameters and real where they can be.

mod circle;
mod hermite;
mod logarithms;
mod residues;
mod split;
#[cfg(test)]
mod tests;

pub(crate) use split::split_linear;

use smallvec::SmallVec;

use super::dense::Field;
use super::fraction::Fraction;
use super::quotient::{Power, Quotient};
use super::ring::Ring;
use crate::expr::{Constant, Expr, Func, FunctionClass, Kind, gcd_u64};
use crate::work;

/// The work allowed for another form of an answer that is already known.
const ALTERNATIVE_BUDGET: u64 = 30_000;

/// An antiderivative of a rational function of `x`.
pub(crate) fn integrate_rational(integrand: &Expr) -> Option<Expr> {
    if !integrand.is_rational_function() || integrand.contains(&Expr::constant(Constant::Root)) {
        return None;
    }
    let integral = with_powers_substituted(integrand)?;
    work::charge(0).map(|()| integral).filter(|integral| !integral.is_invalid())
}

/// The smaller of a result and of another that is given a limited budget, or the whole of it if there is no first.
fn smaller(first: Option<Expr>, second: impl FnOnce() -> Option<Expr>) -> Option<Expr> {
    let Some(first) = first else { return second() };
    let second = work::with_budget(ALTERNATIVE_BUDGET, || second().filter(|_| !work::exhausted()));
    let rank = |integral: &Expr| (integral.function_class() == FunctionClass::RootSum, integral.leaf_count());
    Some(second.filter(|second| rank(second) < rank(&first)).unwrap_or(first))
}

/// The term, factored if that is no larger.
fn tidy(expr: Expr) -> Expr {
    if expr.factors().iter().all(|factor| factor.depth() < 2 && !factor.is_sum() && !factor.has_i()) {
        return expr;
    }
    super::factor(&expr).filter(|factored| factored.leaf_count() <= expr.leaf_count()).unwrap_or(expr)
}

/// The polynomial with these coefficients, the constant first.
fn polynomial(coefficients: &[Expr]) -> Expr {
    Expr::sum(coefficients.iter().zip(0..).map(|(c, n)| c * Expr::var().powi(n)))
}

fn derivative(coefficients: &[Expr]) -> Vec<Expr> {
    coefficients.iter().zip(0..).skip(1).map(|(c, n)| c * Expr::int(n)).collect()
}

/// An integral with `x^k` for `x`, up to a constant.
fn inflated(integral: &Expr, k: i64) -> Expr {
    let (x, power) = (Expr::var(), Expr::var().powi(k));
    integral.rewrite(&mut |part| match part.as_call(Func::Log) {
        _ if part.is_free() => Some(part.clone()),
        Some([z]) if z.is_var() => Some(x.log() * Expr::int(k)),
        _ => part.is_var().then(|| power.clone()),
    })
}

/// The `r` and the largest `k` for which the term is written as `x^r*R(x^k)`; `k` is 0 for a monomial.
fn stride(expr: &Expr) -> Option<(i64, u64)> {
    let mut parts = expr.operands().iter().map(stride);
    match expr.kind() {
        _ if expr.is_free() => Some((0, 0)),
        Kind::Sum(_) => {
            let first = parts.next()??;
            parts.try_fold(first, |(r, k), part| part.map(|(s, l)| (r.min(s), gcd_u64(gcd_u64(k, l), r.abs_diff(s)))))
        }
        Kind::Product(_) => {
            parts.try_fold((0i64, 0), |(r, k), part| Some((r.checked_add(part?.0)?, gcd_u64(k, part?.1))))
        }
        Kind::Power([base, n]) => stride(base).and_then(|(r, k)| Some((r.checked_mul(n.as_i64()?)?, k))),
        _ => Some((1, 0)),
    }
}

/// The `R(x)` of [`stride`], for a divisor `k` of its `k`.
fn deflated(expr: &Expr, k: i64) -> Option<Expr> {
    match expr.kind() {
        _ if expr.is_free() => Some(expr.clone()),
        Kind::Var => Some(Expr::one()),
        Kind::Sum(_) => {
            let least = stride(expr)?.0;
            expr.try_map(|term| Some(deflated(term, k)? * Expr::var().powi(stride(term)?.0.checked_sub(least)? / k)))
        }
        _ => expr.try_map(|operand| deflated(operand, k)),
    }
}

/// Substitutes `u` for `x^k` in `x^(k - 1)*R(x^k)`.
fn with_powers_substituted(integrand: &Expr) -> Option<Expr> {
    let (x, (order, step)) = (Expr::var(), stride(integrand)?);
    let raised = order.checked_add(1)?;
    if step == 0 {
        let constant = deflated(integrand, 1)?;
        return Some(constant * if raised == 0 { x.log() } else { x.powi(raised) / Expr::int(raised) });
    }
    match i64::try_from(gcd_u64(step, raised.unsigned_abs())).ok()? {
        1 => with_inner_substituted(integrand),
        k => {
            let in_u = Expr::product([deflated(integrand, k)?, x.powi(raised / k - 1), Expr::fraction(1, k)]);
            Some(inflated(&with_inner_substituted(&in_u)?, k))
        }
    }
}

/// Substitutes `u` for a polynomial whose power stands in a sum, as in `x/(a + b*(c + d*x)^3)`.
fn with_inner_substituted(integrand: &Expr) -> Option<Expr> {
    let sums = integrand.factors().iter().map(Expr::base).filter(|base| base.is_sum());
    let powers =
        sums.flat_map(Expr::terms).filter_map(|term| term.factors().last()).filter(|last| last.base() != *last);
    let inner = powers.map(Expr::base).find(|base| base.is_sum() && !base.is_free() && base.is_polynomial());
    inner.and_then(|inner| in_terms_of(integrand, inner)).or_else(|| by_partial_fractions(integrand))
}

fn in_terms_of(integrand: &Expr, inner: &Expr) -> Option<Expr> {
    let (u, coefficients) = (Expr::constant(Constant::Root), super::coefficients(inner)?);
    let hidden = integrand.replace(inner, &u);
    let in_u = if let [c, d] = coefficients.as_slice() {
        let inverse = (&u - c) / d;
        let moved = |factor: &Expr| match factor.base() {
            base if base.is_free() => Some(factor.clone()),
            base => Some(super::together(&base.at(&inverse))?.pow(&factor.exponent())),
        };
        Expr::product(hidden.factors().iter().map(moved).collect::<Option<Vec<_>>>()?) / d
    } else {
        let (constant, varying) = hidden.split_constant_factor();
        constant * super::together(&(varying / polynomial(&derivative(&coefficients)))).filter(Expr::is_free)?
    };
    let in_u = in_u.replace(&u, &Expr::var());
    let integral = if stride(&in_u)?.1 > 1 || coefficients.len() > 2 { with_powers_substituted(&in_u) } else { None };
    Some(integral?.at(inner))
}

/// A polynomial of degree below 2 over a quadratic with rational coefficients and no rational roots.
fn over_quadratic(integrand: &Expr) -> Option<Expr> {
    let (_, factors) = integrand.coefficient_and_factors();
    let below =
        factors.iter().find(|factor| factor.whole_exponent() == Some(-1) && factor.degree_bound() == -2)?.base();
    let above = Some(integrand * below).filter(|above| above.is_polynomial() && above.degree_bound() < 2)?;
    let (p, q) = (super::coefficients(&above)?, super::coefficients(below)?);
    let [c, b, a] = q.iter().map(Expr::as_number).collect::<Option<SmallVec<[_; 3]>>>()?[..] else { return None };
    let is_primitive = c.gcd(b).gcd(a).is_one() && p.iter().all(|own| own.as_number().is_some());
    let is_irreducible = (&(b * b) - &(&(a * c) * &4.into())).exact_root(2).is_none();
    (is_primitive && is_irreducible).then(|| logarithms::integrate(&p, &q))?
}

fn by_partial_fractions(integrand: &Expr) -> Option<Expr> {
    if let Some(integral) = over_quadratic(integrand) {
        return Some(integral);
    }
    let ring = Ring::over([integrand])?;
    let quotient = Quotient::new(&ring, integrand, false)?;
    let product = |least| work::with_budget(ALTERNATIVE_BUDGET, || hermite::as_one_product(&ring, &quotient, least));
    let has_low_power = quotient.powers.iter().any(|power| (2..4).contains(&power.exponent));
    let product = product(2).or_else(|| if has_low_power && quotient.poles().count() > 1 { product(4) } else { None });
    let grouped = quotient.grouped(integrand);
    let mut integral = smaller(product, || of_quotient(&ring, grouped.as_ref().unwrap_or(&quotient)));
    if grouped.is_some() {
        integral = smaller(integral, || of_quotient(&ring, &quotient));
    }
    smaller(integral, || {
        let (closed, rest) = hermite::by_parts(&ring, &quotient)?;
        Some(closed + of_quotient(&ring, &Quotient::new(&ring, &rest, false)?)?)
    })
}

fn of_quotient(ring: &Ring, quotient: &Quotient) -> Option<Expr> {
    let mut terms = vec![of_polynomial_part(ring, quotient)?];
    for pole in quotient.poles() {
        terms.push(hermite::at_pole(ring, &quotient.powers[pole], quotient.principal_part(pole)?)?);
    }
    Some(logarithms::paired(&Expr::sum(terms)))
}

/// Integrates in powers of `x` or of a linear factor with a high exponent, whichever gives less.
fn of_polynomial_part(ring: &Ring, quotient: &Quotient) -> Option<Expr> {
    let degree = quotient.degree();
    if degree < 0 {
        return Some(Expr::zero());
    }
    let linears = || quotient.powers.iter().filter(|power| power.degree() == 1 && !power.base[0].is_zero());
    let is_symbolic = |power: &&Power| power.base.iter().any(|c| c.as_number().is_none());
    let highest =
        linears().filter(|power| power.exponent > 1 || quotient.powers.len() == 1).max_by_key(|power| power.exponent);
    let highest = highest.filter(|power| 2 * power.exponent >= degree || is_symbolic(power));
    let pole = linears()
        .filter(|power| power.exponent < 0 && degree > 1)
        .filter(is_symbolic)
        .min_by_key(|power| power.exponent);
    let in_powers = |linear: Option<&Power>| {
        let coefficients = quotient.polynomial_part(linear.map(|linear| linear.base.as_slice()))?;
        let base = linear.map_or_else(|| Some(Expr::var()), |linear| linear.base_expr(ring))?;
        let slope = linear.map_or_else(|| ring.integer(1), |linear| linear.base[1].clone());
        let term = |(c, n): (&Fraction, i64)| match n {
            1 => Some(ring.factored_expr(c)? * Expr::var()),
            _ => Some(ring.factored_expr(&ring.div(c, &slope.scaled(&n.into()))?)? * base.powi(n)),
        };
        coefficients.iter().zip(1..).filter(|(c, _)| !c.is_zero()).map(term).collect::<Option<Vec<_>>>().map(Expr::sum)
    };
    let best =
        [highest, pole].into_iter().flatten().fold(None, |best, linear| smaller(best, || in_powers(Some(linear))));
    // Each power of x costs some leaves, so a short answer cannot be beaten.
    let is_short = best.as_ref().is_some_and(|best| (best.leaf_count() as i64) < 3 * degree);
    if is_short { best } else { smaller(best, || in_powers(None)) }
}
