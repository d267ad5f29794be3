//! Partial fractions over linear factors, with radicals and `I` where they are needed.

use super::logarithms::{primitive, step};
use super::{polynomial, tidy};
use crate::algebra::{apart, coefficients, divide, root};
use crate::expr::Expr;
use crate::work;

/// The highest degree of a binomial that is split.
const MAX_BINOMIAL_DEGREE: usize = 12;

/// A rational function of `x` as a sum of `k*x^j` and `k*linear^-j`.
///
/// The irreducible factors of the denominator must be of the forms `a + b*x^n` and `a + b*x^n + c*x^(2*n)`.
pub(crate) fn split_linear(expr: &Expr) -> Option<Expr> {
    let terms = apart(expr)?.terms().iter().map(split_term).collect::<Option<Vec<_>>>();
    // A binomial splits even where its factors over the rationals do not.
    let sum = terms.map(Expr::sum).or_else(|| {
        let (above, below): (Vec<_>, Vec<_>) = expr.factors().iter().cloned().partition(Expr::is_polynomial);
        let [power] = below.as_slice() else { return None };
        let (above, base) = (Expr::product(above), power.base());
        let (quotient, rest) =
            if power.whole_exponent()? == -1 { divide(&above, base)? } else { (Expr::zero(), above) };
        Some(quotient + split_term(&Some(rest * power).filter(|_| base.is_polynomial())?)?)
    })?;
    work::charge(0).map(|()| sum)
}

fn split_term(term: &Expr) -> Option<Expr> {
    let Some(power) = term.factors().iter().find(|factor| !factor.is_polynomial()) else { return Some(term.clone()) };
    let q = coefficients(power.base())?;
    if q.len() == 2 {
        return Some(term.clone());
    }
    let (numerator, linears) = (term / power, linear_factors(&q)?);
    if power.whole_exponent() == Some(-1) {
        let degree = q.len() - 1;
        // x*q' - degree*q has the value of x*q' at a root, and a lower degree.
        let lowered = polynomial(&q.iter().zip(-(degree as i64)..).map(|(c, n)| c * Expr::int(n)).collect::<Vec<_>>());
        let slope = if degree == 2 { polynomial(&[q[1].clone(), &q[2] * Expr::int(2)]) } else { lowered / Expr::var() };
        let fraction =
            |[u, v]: &[Expr; 2]| tidy((&numerator / &slope).at(&(-u / v)) * v) / polynomial(&[u.clone(), v.clone()]);
        return Some(Expr::sum(linears.iter().map(fraction)));
    }
    let unit = q.last()? / Expr::product(linears.iter().map(|[_, v]| v.clone()));
    apart(&(numerator * (unit * Expr::product(linears.iter().map(|linear| polynomial(linear)))).pow(&power.exponent())))
}

/// The coefficients of the linear factors.
fn linear_factors(q: &[Expr]) -> Option<Vec<[Expr; 2]>> {
    let n = Some(step(q)).filter(|n| *n <= MAX_BINOMIAL_DEGREE)?;
    let binomials: Vec<[Expr; 2]> = match *q.iter().step_by(n).collect::<Vec<_>>().as_slice() {
        [a, b] => vec![[a.clone(), b.clone()]],
        [a, b, c] => {
            let s = root(&tidy(b.powi(2) - Expr::int(4) * a * c), 2);
            let binomial = |s: Expr| primitive(&[b + s, c * Expr::int(2)])?.1.try_into().ok();
            vec![binomial(-&s)?, binomial(s)?]
        }
        _ => return None,
    };
    if n == 1 {
        return Some(binomials);
    }
    let n = n as i64;
    let factors = |[a, b]: &[Expr; 2]| {
        let (a, b) = if b.looks_negative() { (a.clone(), -b) } else { (-a, b.clone()) };
        let (r, s) = (root(&a, n), root(&b, n));
        // With a symbol to take the sign, fourth roots are square roots of square roots and need no I.
        let turned = (n == 4 && a.has_symbol()).then(|| (-root(&a, 2)).pow(&Expr::fraction(1, 2)));
        (0..n).map(move |k| match &turned {
            Some(turned) if k % 2 == 1 => [turned.clone(), Expr::int(k - 2) * &s],
            _ => [r.clone(), -(Expr::int(-1).pow(&Expr::fraction(2 * k, n)) * &s)],
        })
    };
    Some(binomials.iter().flat_map(factors).collect())
}
