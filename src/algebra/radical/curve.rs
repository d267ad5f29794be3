//! The algebraic curve on which a product of roots lives.

use super::places::Places;
use crate::expr::{Expr, Rational};

/// The product of the factors whose exponents are no integers. Those that are numbers are brought between -1 and 0.
pub(crate) fn radicals(product: &Expr) -> Expr {
    let radical = |factor: &Expr| match factor.numeric_exponent() {
        Some(n) if n.is_integer() => None,
        Some(n) => Some(factor.base().pow(&Expr::number(&(n - &n.floor()) - &Rational::ONE))),
        None => Some(factor.clone()),
    };
    Expr::product(product.factors().iter().filter(|factor| !factor.is_free()).filter_map(radical))
}

/// The genus of the curve `y = product`, by the formula of Riemann and Hurwitz. Its exponents must be numbers.
pub(crate) fn genus(product: &Expr) -> Option<i64> {
    let mut roots = product.factors().iter().filter(|factor| !factor.is_free() && factor.is_kernel());
    if let (Some(root), None) = (roots.next(), roots.next())
        && product.factors().iter().all(|factor| factor.base().is_polynomial())
        && let Some(Rational::Small(_, index)) = root.numeric_exponent()
        && matches!((root.base().degree_bound(), index), (1, _) | (2, 2))
    {
        return Some(0);
    }
    let roots = radicals(product);
    if !product.factors().iter().all(|factor| factor.base().is_rational_function() && factor.exponent().is_free()) {
        return None;
    }
    let mut branches = Vec::new();
    for root in roots.factors().iter().filter(|root| !root.is_free()) {
        let degree = if root.base().is_polynomial() { root.base().degree_bound() } else { i64::MAX };
        branches.push((degree, root.numeric_exponent()?.clone()));
    }
    // Shared and repeated factors only lower the genus, and a binomial has none. So most products need no factoring.
    let bases: Vec<&Expr> = roots.factors().iter().map(Expr::base).filter(|base| !base.is_var()).collect();
    let is_binomial = matches!(bases[..], [base] if base.is_polynomial() && is_binomial(base));
    if is_binomial || branches.iter().all(|(degree, _)| *degree < 3) && of_branches(&branches)? == 0 {
        return of_branches(&branches);
    }
    let places = Places::of(&roots)?.places;
    let branches = places.iter().map(|place| Some((place.base.len() as i64 - 1, place.share.as_number()?.clone())));
    of_branches(&branches.collect::<Option<Vec<_>>>()?)
}

fn is_binomial(polynomial: &Expr) -> bool {
    let is_power = |term: &Expr| term.factors().iter().all(|factor| factor.is_free() || factor.base().is_var());
    matches!(polynomial.terms(), [.., constant, last] if constant.is_free() && is_power(last))
}

/// From the number of points with each exponent. Infinity takes what they add up to.
pub(super) fn of_branches(branches: &[(i64, Rational)]) -> Option<i64> {
    let total = branches.iter().fold(Rational::ZERO, |total, (count, n)| &total + &(n * &(*count).into()));
    let points = || branches.iter().cloned().chain([(1, total.clone())]);
    let sheets = points().fold(Rational::ONE, |unit, (_, n)| unit.gcd(&n)).recip();
    let defect = |(count, n): (i64, Rational)| &(&Rational::ONE - &n.denominator().recip()) * &count.into();
    let excess = points().map(defect).fold(Rational::from(-2), |sum, defect| &sum + &defect);
    Some((&(&excess * &sheets) * &Rational::HALF).to_i64()? + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_genus_counts_true_branch_points() {
        for (text, expected) in [
            ("sqrt(1 + x^2)/x", 0),
            ("sqrt(x^3 + x^2)", 0),
            ("sqrt(1 + x^3)", 1),
            ("sqrt(x)*sqrt(1 + 1/x^3)*sqrt(2 + x)", 1),
            ("(1 + x^2)^(1/4)", 1),
            ("x^(1/6)*sqrt(1 + x)", 1),
            ("sqrt(1 + x^5)", 2),
        ] {
            assert_eq!(genus(&crate::syntax::parse_formula(text).unwrap()), Some(expected), "{text}");
        }
    }
}
