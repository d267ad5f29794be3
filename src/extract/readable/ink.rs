//! The readable cost: the marks that a formula takes on paper, and fines for what a textbook avoids.

use crate::expr::{Constant, Expr, Func, Kind, Rational};

/// A letter, a short number, a function's name, a root sign or a simple exponent.
const MARK: u64 = 2;

/// A plus sign, a minus sign or a fraction bar.
const STROKE: u64 = 1;

/// A pair of brackets around a factor.
const BRACKETS: u64 = 3;

/// For each term of a bracket that is better multiplied out: `x*(log(x) - 1)`, `(x^2 + 2*x)/2`.
const UNSPREAD_TERM: u64 = 9;

/// A bracket in a bracket, as in Horner's scheme.
const NESTING: u64 = 30;

/// A minus sign in front of a bracket that holds another.
const PULLED_SIGN: u64 = 20;

/// A fraction in a bracket, in a root of `pi` or in a logarithm.
const INNER_FRACTION: u64 = 10;

/// For each factor in the logarithm of a product, and for the logarithm of a power.
const MERGED_LOGARITHM: u64 = 12;

/// An inverse hyperbolic tangent, for which a first course has logarithms.
const AREA_TANGENT: u64 = 24;

pub(in crate::extract) fn ink(expr: &Expr) -> u64 {
    match expr.kind() {
        Kind::Sum(terms) => terms.iter().map(|term| unsigned(term) + STROKE).sum(),
        _ => unsigned(expr) + u64::from(is_negative(expr)) * STROKE,
    }
}

/// The cost of an argument or a base. There, fractions are joined and polynomials are multiplied out.
pub(super) fn argument(z: &Expr) -> u64 {
    match z.factors() {
        [sum] if sum.is_sum() => {
            let has_sum = |term: &Expr| term.factors().iter().any(|own| own.base().is_sum() && !own.is_free());
            let is_unfinished = sum.is_rational_function() && sum.terms().iter().any(has_sum);
            ink(z) + u64::from(is_unfinished) * INNER_FRACTION
        }
        [constants @ .., sum] if sum.is_sum() && is_fraction(z) && constants.iter().all(Expr::is_free) => {
            let pulled = u64::from(is_negative(z)) * MARK;
            ink(&Expr::from_sorted_factors(constants)).saturating_sub(MARK) + pulled + argument(sum) + nesting(sum)
        }
        factors => ink(z) + u64::from(is_negative(z) && factors.iter().any(|own| own.base().is_sum())) * MARK,
    }
}

fn nesting(sum: &Expr) -> u64 {
    let is_nested = |term: &Expr| term.factors().iter().any(|own| own.is_sum() && own.is_free() == sum.is_free());
    u64::from(sum.terms().iter().any(is_nested)) * NESTING
        + u64::from(sum.terms().iter().any(is_fraction)) * INNER_FRACTION
}

fn is_negative(term: &Expr) -> bool {
    term.coefficient_and_factors().0.is_negative()
}

fn is_below(factor: &Expr) -> bool {
    matches!(factor.kind(), Kind::Power([_, n]) if n.as_number().is_some_and(Rational::is_negative))
}

fn is_fraction(term: &Expr) -> bool {
    let (number, factors) = term.coefficient_and_factors();
    !number.is_integer() || factors.iter().any(is_below)
}

/// Long numbers count for a little more.
fn digits(whole: &Rational) -> u64 {
    if whole.abs().is_one() { 0 } else { MARK + whole.bits() as u64 / 12 }
}

fn unsigned(term: &Expr) -> u64 {
    let (number, factors) = term.coefficient_and_factors();
    let numerator = match digits(&number.numerator()) {
        0 if factors.iter().all(is_below) => MARK,
        marks => marks,
    };
    let line = if is_fraction(term) { STROKE + digits(&number.denominator()) } else { 0 };
    let fines = factors.iter().filter(|factor| factor.is_sum()).map(|sum| bracket(sum, term));
    numerator + line + factors.iter().map(factor).chain(fines).sum::<u64>()
}

fn factor(factor: &Expr) -> u64 {
    match factor.kind() {
        Kind::Sum(_) => enclosed(factor),
        Kind::Power([base, exponent]) => {
            let raised = match exponent.as_number() {
                Some(n) if n.abs().is_one() => 0,
                Some(n) if n.is_integer() || n.numerator().abs().is_one() => MARK,
                Some(_) => MARK + STROKE,
                None => argument(exponent),
            };
            let hides_pi = |own: &Expr| {
                is_below(own) && own.base().is_constant(Constant::Pi)
                    || own.is_constant(Constant::Pi) && is_below(factor) && base.has_symbol()
            };
            enclosed(factor) + raised + u64::from(base.factors().iter().any(hides_pi)) * INNER_FRACTION
        }
        Kind::Call(func, operands) => MARK + call(*func, operands) + operands.iter().map(argument).sum::<u64>(),
        Kind::Apply(_, operands) => operands.iter().map(ink).sum(),
        _ => MARK,
    }
}

/// The base of a power, or a bracket. No sign is saved by turning `x - 1` round.
fn enclosed(power: &Expr) -> u64 {
    let base = power.base();
    let sign = match base.terms() {
        [_] => 0,
        terms if terms.iter().all(is_negative) => MARK,
        _ => u64::from(
            base.is_polynomial() && base.looks_negative() && power.whole_exponent().is_some_and(|n| n % 2 != 0),
        ),
    };
    argument(base) + sign
}

/// What it costs to have `sum` as a factor of `term`.
fn bracket(sum: &Expr, term: &Expr) -> u64 {
    let terms = sum.terms();
    let mut companions = term.coefficient_and_factors().1.iter().filter(|own| *own != sum);
    let is_linear = sum.is_polynomial() && sum.degree_bound() == 1;
    // (x + 1)/2 is one fraction, and its bracket is not written.
    let is_numerator = is_linear && is_fraction(term) && companions.clone().all(|own| own.is_free());
    let holds_together = |own: &Expr| match own.base().kind() {
        Kind::Sum(_) => true,
        _ if own.is_free() => false,
        Kind::Var => is_below(own) && is_linear,
        _ => sum.is_polynomial() || !own.exponent().is_free(),
    };
    let is_unspread = !sum.is_free() && !is_numerator && !companions.any(holds_together);
    let fines = [
        (!is_numerator, BRACKETS),
        (is_unspread, UNSPREAD_TERM * terms.len() as u64),
        (terms.iter().all(is_negative), PULLED_SIGN),
        (is_negative(term) && terms.iter().any(is_negative), if sum.is_polynomial() { MARK } else { PULLED_SIGN }),
    ];
    nesting(sum) + fines.into_iter().filter_map(|(applies, fine)| applies.then_some(fine)).sum::<u64>()
}

fn call(func: Func, operands: &[Expr]) -> u64 {
    match (func, operands) {
        (Func::Log, [z]) if !z.is_free() => logarithm(z.as_call(Func::Abs).map_or(z, |inner| &inner[0])),
        (Func::Log, [z]) if z.as_number().is_some_and(|z| *z < Rational::ONE) => MARK,
        (Func::Atanh | Func::Acoth, [z]) if !z.is_free() => AREA_TANGENT,
        (Func::Asinh | Func::Acosh, _) => 3 * MARK,
        (Func::Acos | Func::Acot, _) => STROKE,
        _ => 0,
    }
}

fn logarithm(z: &Expr) -> u64 {
    let varying = || z.factors().iter().filter(|own| !own.is_free());
    let powers = varying().filter(|own| own.numeric_exponent().is_some_and(|n| !n.is_one())).count();
    let divides = |term: &Expr| term.factors().iter().any(|own| is_below(own) && !own.is_free());
    let has_fraction = z.is_sum() && z.terms().iter().any(divides);
    let sign = u64::from(z.looks_negative() && (!z.is_polynomial() || z.terms().iter().all(is_negative))) * STROKE;
    (varying().skip(1).count() + powers) as u64 * MERGED_LOGARITHM + u64::from(has_fraction) * 2 * INNER_FRACTION + sign
}
