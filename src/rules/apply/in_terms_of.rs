//! Writing a term as a function of one of its parts, for integration by substitution.

use super::meaning::{self, Combination};
use super::normal::without_contents;
use crate::expr::{Constant, Expr, Func, Kind};
use crate::{algebra, numeric};

/// The `g` with `g(inner) = expr`, written in `x`, if one can be found.
///
/// The equation `inner = t` is solved inwards as far as that is exact on the principal branches: from
/// `sqrt(a + b*x^2) = t` follow `a + b*x^2 = t^2` and `x^2 = (t^2 - a)/b`, but nothing about `x`.
pub(super) fn in_terms_of(expr: &Expr, inner: &Expr) -> Option<Expr> {
    // No text can spell this name.
    let t = Expr::symbol(" t");
    let mut known = vec![(inner.clone(), t.clone())];
    while let Some(next) = known.last().and_then(|(part, value)| solve_inwards(part, value)) {
        known.push(next);
    }
    let expr = without_contents(expr);
    let inverted = known.iter().take_while(|(_, value)| value.is_free()).count();
    let direct = replace_known(&expr, &known[..inverted]);
    let result = without_x(&direct)
        .or_else(|| without_x(&(&direct * (inner / &t).powi(-missing_power(&direct, inner)?))))
        .or_else(|| without_x(&(inverted < known.len()).then(|| replace_known(&expr, &known))?))?;
    Some(result.replace(&t, &Expr::var()))
}

/// An equal term that is free of `x`.
fn without_x(expr: &Expr) -> Option<Expr> {
    let result = if expr.is_free() { expr.clone() } else { meaning::seems_constant(expr).then(|| cancel(expr))?? };
    (result.is_free() && !result.is_invalid()).then_some(result)
}

/// The small integer `k` for which `expr/inner^k` may be constant, by their logarithmic derivatives at one point.
fn missing_power(expr: &Expr, inner: &Expr) -> Option<i64> {
    let growth = |term: &Expr| numeric::probe_slope(term, 0).map(|(value, slope)| slope.value / value.value);
    let ratio = growth(expr)? / growth(inner)?;
    let k = ratio.re.round();
    ((ratio - k).norm() < 1e-6 && (1.0..=16.0).contains(&k.abs())).then_some(k as i64)
}

/// Cancels `x` among the factors that hold it, and leaves the others as they are written.
fn cancel(expr: &Expr) -> Option<Expr> {
    let inside =
        |part: &Expr| if !part.is_free() && meaning::seems_constant(part) { cancel(part) } else { Some(part.clone()) };
    let (constant, varying) = expr.try_map(inside)?.split_constant_factor();
    Some(constant * algebra::factor(&varying)?)
}

/// From `part = value`, the value of an operand of `part`.
fn solve_inwards(part: &Expr, value: &Expr) -> Option<(Expr, Expr)> {
    match part.kind() {
        Kind::Sum(_) => {
            let mut combination = Combination::of(part);
            let (coefficient, basis) = combination.terms.pop()?;
            let others = combination.terms.iter().map(|(coefficient, basis)| coefficient * basis);
            Some((basis, (value - Expr::sum(others) - combination.constant) / coefficient))
        }
        Kind::Product(factors) => {
            if let Some(x) = solve_fractional_linear(part, value) {
                return Some((Expr::var(), x));
            }
            let pivot =
                factors.iter().rfind(|factor| !factor.is_free() && factor.exponent().is_one()).or(factors.last())?;
            Some((pivot.clone(), value * pivot / part))
        }
        Kind::Power([base, exponent]) => {
            let inverse = exponent.as_number()?.recip();
            inverse.is_integer().then(|| (base.clone(), value.pow(&Expr::number(inverse))))
        }
        Kind::Call(Func::Log, z) => Some((z[0].clone(), value.exp())),
        Kind::Call(Func::LambertW, z) => Some((z[0].clone(), value * value.exp())),
        Kind::Call(func, z) => {
            let inverse = Func::ALL.iter().find(|inverse| inverse.info().undoes == Some(*func))?;
            Some((z[0].clone(), inverse.of(value.clone())))
        }
        _ => None,
    }
}

/// Solves `(a + b*x)/(c + d*x) = value`.
fn solve_fractional_linear(part: &Expr, value: &Expr) -> Option<Expr> {
    let denominator =
        part.factors().iter().find(|factor| !factor.is_free() && factor.whole_exponent() == Some(-1))?.base();
    let linear = |side: &Expr| {
        let combination = Combination::of(side);
        match combination.terms.as_slice() {
            [(slope, x)] if x.is_var() => Some((combination.constant.clone(), slope.clone())),
            _ => None,
        }
    };
    let ((c, d), (a, b)) = (linear(denominator)?, linear(&(part * denominator))?);
    Some((c * value - a) / (b - d * value))
}

fn replace_known(expr: &Expr, known: &[(Expr, Expr)]) -> Expr {
    if expr.is_free() {
        return expr.clone();
    }
    let direct = known.iter().find_map(|(part, value)| as_power_of(expr, part, value, known));
    direct.unwrap_or_else(|| expr.map(|operand| replace_known(operand, known)))
}

/// `expr` as a multiple of an integer power of `part`, with `value` in the place of `part`.
fn as_power_of(expr: &Expr, part: &Expr, value: &Expr, known: &[(Expr, Expr)]) -> Option<Expr> {
    if expr == part {
        return Some(value.clone());
    }
    if part.is_product() && expr.is_product() {
        let varying = |term: &Expr| term.factors().iter().filter(|factor| !factor.is_free()).count();
        let divided =
            |k: i64| Some((k, expr * part.powi(-k))).filter(|(_, rest)| varying(rest) + varying(part) == varying(expr));
        let (k, rest) = divided(1).or_else(|| divided(-1))?;
        return Some(value.powi(k) * replace_known(&rest, known));
    }
    let (base, Kind::Power([own_base, own_exponent])) = (expr.base(), part.kind()) else { return None };
    if own_exponent.is_free() {
        let ratio = (base == own_base).then(|| quotient(&expr.exponent(), own_exponent))??;
        return ratio.is_integer().then(|| value.pow(&ratio));
    }
    if !base.is_free() || !own_base.is_free() {
        return None;
    }
    // F^(k*z + c) = F^c*(F^z)^k for an integer k, and G^w is F^(w*log(G)/log(F)).
    let exponent = expr.exponent() * logarithm_to_base(base, own_base);
    let (wanted, unit) = (Combination::of(&exponent), Combination::of(own_exponent));
    let (scale, basis) = unit.terms.first()?;
    let k = quotient(&wanted.terms.iter().find(|(_, own)| own == basis)?.0, scale).filter(Expr::is_integer)?;
    let rest = Combination::of(&(exponent - &k * own_exponent));
    let varying = rest.terms.iter().filter(|(coefficient, _)| !meaning::is_zero(coefficient));
    // Only parts of the exponent at hand are followed further, so that this ends.
    let is_own = |basis: &Expr| wanted.terms.iter().any(|(_, own)| own == basis);
    let offset = varying.map(|(coefficient, basis)| is_own(basis).then(|| coefficient * replace_known(basis, known)));
    let offset = Expr::sum(offset.collect::<Option<Vec<_>>>()?);
    let constant = if meaning::is_zero(&rest.constant) { Expr::zero() } else { rest.constant };
    Some(own_base.pow(&(constant + offset)) * value.pow(&k))
}

fn quotient(a: &Expr, b: &Expr) -> Option<Expr> {
    let plain = a / b;
    if a.is_sum() || b.is_sum() { algebra::together(&plain) } else { Some(plain) }
}

/// `log(value)/log(base)`, as a number where both are small powers of one positive number.
fn logarithm_to_base(value: &Expr, base: &Expr) -> Expr {
    if value == base {
        return Expr::one();
    }
    if let (Some(a), Some(b)) = (value.as_number(), base.as_number())
        && let ratio = a.to_f64().ln() / b.to_f64().ln()
        && let Some(q) = (1..=6).find(|q| {
            a.pow(*q).is_some() && ratio.abs() < 64.0 && a.pow(*q) == b.pow((ratio * *q as f64).round() as i64)
        })
    {
        return Expr::fraction((ratio * q as f64).round() as i64, q);
    }
    if base.is_constant(Constant::E) { value.log() } else { value.log() / base.log() }
}
