//! Quick tests that spare the algebra a term which it would give back as it is.

use crate::expr::{Expr, Kind, Rational};

/// Whether this is a product of a number and of powers of `x` and of brackets that plainly have no factor.
pub(super) fn has_irreducible_brackets(product: &Expr) -> bool {
    let is_monomial = |term: &Expr| match term.coefficient_and_factors().1 {
        [power] => power.base().is_var(),
        others => others.is_empty(),
    };
    let is_irreducible = |base: &Expr| {
        let terms = base.terms();
        base.is_var()
            || base.is_polynomial()
                && terms[0].is_free()
                && terms.iter().all(is_monomial)
                && (base.degree_bound() == 1
                    || base.degree_bound() == 2 && is_irreducible_quadratic(terms) == Some(true))
    };
    !product.is_sum() && product.coefficient_and_factors().1.iter().map(Expr::base).all(is_irreducible)
}

/// Whether a product of irreducibles has one of them below, once, and a lower degree above.
pub(super) fn is_partial_fraction(product: &Expr) -> bool {
    let mut below = product.factors().iter().filter(|factor| factor.is_reciprocal());
    below.next().is_some_and(|only| only.whole_exponent() == Some(-1))
        && below.next().is_none()
        && product.degree_bound() < 0
}

/// Whether a multiplied-out sum might be a product of sums. It is none if it has degree 1 in a base of only one term.
pub(super) fn may_factor(sum: &Expr) -> bool {
    let terms = sum.terms();
    if !sum.has_symbol() && is_irreducible_quadratic(terms) == Some(true) {
        return false;
    }
    let stands_alone = |factor: &Expr| {
        !matches!(factor.kind(), Kind::Power(_) | Kind::Number(_))
            && terms.iter().filter(|term| term.factors().iter().any(|other| other.base() == factor)).count() == 1
    };
    terms.len() > 2 && !terms.iter().flat_map(Expr::factors).any(stands_alone)
}

/// Whether this is a quadratic in `x` over monomials in parameters, whose discriminant is no square at one point.
fn is_irreducible_quadratic(terms: &[Expr]) -> Option<bool> {
    let degree = |term: &Expr| match term.factors().last()? {
        last if last.base().is_var() => last.whole_exponent(),
        last => last.is_free().then_some(0),
    };
    let [.., before, last] = terms else { return None };
    let highest = degree(last).filter(|highest| degree(before).is_some_and(|own| own < *highest))?;
    let mut values = [Rational::ZERO, Rational::ZERO, Rational::ZERO];
    for term in terms {
        let (number, factors) = term.coefficient_and_factors();
        let value =
            factors.iter().filter(|factor| !factor.base().is_var()).try_fold(number.clone(), |value, factor| {
                let Kind::Symbol(_) = factor.base().kind() else { return None };
                let point = Rational::from(2 + (factor.base().fingerprint() % 61) as i64);
                Some(&value * &point.pow(factor.whole_exponent().filter(|n| n.abs() < 8)?)?)
            })?;
        let total = values.get_mut(usize::try_from(highest.checked_sub(degree(term)?)?).ok()?)?;
        *total = &*total + &value;
    }
    let [a, b, c] = &values;
    Some((&(b * b) - &(&(a * c) * &4.into())).exact_root(2).is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse_formula;

    #[test]
    fn only_what_has_no_factor_or_part_is_spared() {
        for (text, expected) in [
            ("(x - 1)/(2*(x^2 + 1))", [true, true]),
            ("x*(x - 1)/(x^2 + 1)", [true, false]),
            ("(x - 1)/(x + 2)^2", [true, false]),
            ("(x - 1)/(x*(x^2 + 1))", [true, false]),
            ("(x + 2)/(x^2 - 1)", [false, false]),
            ("(x + 2)/(x^2 + x)", [false, false]),
            ("(x + 2)/(x^2 + a)", [false, false]),
        ] {
            let term = parse_formula(text).unwrap();
            let is_irreducible = has_irreducible_brackets(&term);
            assert_eq!([is_irreducible, is_irreducible && is_partial_fraction(&term)], expected, "{text}");
        }
    }
}
