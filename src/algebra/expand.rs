//! Multiplying out, and reading off coefficients.

use std::borrow::Cow;

use crate::expr::{Constant, Expr, Gathering, Kind, Operands, Rational, Terms};
use crate::work;

/// The most terms that an expansion may have on the way.
const MAX_TERMS: usize = 20_000;

/// Multiplies out products and positive integer powers of sums, but not inside kernels.
pub(crate) fn expand(expr: &Expr) -> Option<Expr> {
    Expansion { keeps_constants: false }.of(expr)
}

/// The same as [`expand`], but sums free of `x` stay whole.
pub(crate) fn expand_in_x(expr: &Expr) -> Option<Expr> {
    Expansion { keeps_constants: true }.of(expr)
}

/// A product with its complex numbers multiplied out: `I*(1 + I)` is `I - 1`.
pub(crate) fn with_one_complex_number(product: &Expr) -> Expr {
    let is_unit = |term: &Expr| {
        term.factors().iter().all(|factor| factor.as_number().is_some() || factor.is_constant(Constant::I))
    };
    let is_complex = |factor: &Expr| factor.has_i() && factor.terms().iter().all(is_unit);
    if product.factors().iter().filter(|factor| is_complex(factor)).nth(1).is_none() {
        return product.clone();
    }
    let (numbers, others): (Operands, Operands) = product.factors().iter().cloned().partition(is_complex);
    expand(&Expr::product(numbers)).map_or_else(|| product.clone(), |number| Expr::product(others) * number)
}

/// The coefficients of a polynomial in `x`, the constant first. The last is not zero, so zero has none.
pub(crate) fn coefficients(expr: &Expr) -> Option<Vec<Expr>> {
    if !expr.is_polynomial() {
        return None;
    }
    let degree = |term: &Expr| match term.factors() {
        _ if term.is_free() => Some(0),
        [.., before, _] if !before.is_free() => None,
        factors => usize::try_from(factors.last().filter(|last| last.base().is_var())?.whole_exponent()?).ok(),
    };
    let (expanded, mut coefficients) = (expand_in_x(expr)?, Vec::with_capacity(4));
    for like in expanded.terms().chunk_by(|a, b| degree(a) == degree(b)) {
        let degree = degree(&like[0]).filter(|degree| (coefficients.len()..MAX_TERMS).contains(degree))?;
        let sum = match like {
            [only] => only.split_constant_factor().0,
            _ => Expr::sum(like.iter().map(|term| term.split_constant_factor().0)),
        };
        coefficients.resize_with(degree, Expr::zero);
        coefficients.push(if super::is_zero(&sum) { Expr::zero() } else { sum });
    }
    work::charge(3 * coefficients.len())?;
    coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    work::charge(0).map(|()| coefficients)
}

#[derive(Clone, Copy)]
struct Expansion {
    keeps_constants: bool,
}

impl Expansion {
    /// Whether this is a sum, or a positive integer power of one, that must be multiplied out.
    fn opens(self, factor: &Expr) -> bool {
        factor.base().is_sum()
            && !(self.keeps_constants && factor.is_free())
            && factor.numeric_exponent().is_some_and(|n| n.is_integer() && n.is_positive())
    }

    fn of(self, expr: &Expr) -> Option<Expr> {
        match expr.kind() {
            _ if !expr.factors().iter().any(|factor| self.opens(factor)) => Some(expr.clone()),
            Kind::Sum(_) => expr.try_map(|term| self.of(term)),
            Kind::Power([base, exponent]) => self.power(&self.of(base)?, exponent.as_i64()?),
            _ => {
                let plain = Expr::product_of(expr.factors().iter().filter(|factor| !self.opens(factor)));
                let mut sums = expr.factors().iter().filter(|factor| self.opens(factor));
                sums.try_fold(plain, |product, sum| self.product(&product, &self.of(sum)?))
            }
        }
    }

    /// The terms of a sum, with those free of `x` as one if they are to stay whole.
    fn terms(self, sum: &Expr) -> Cow<'_, [Expr]> {
        let terms = sum.terms();
        match terms.iter().take_while(|term| self.keeps_constants && term.is_free()).count() {
            0 | 1 => terms.into(),
            free => [Expr::sum_of(&terms[..free])].into_iter().chain(terms[free..].iter().cloned()).collect(),
        }
    }

    fn product(self, a: &Expr, b: &Expr) -> Option<Expr> {
        let (a, b) = (self.terms(a), self.terms(b));
        let mut terms = (a.len() * b.len() <= MAX_TERMS).then(Terms::default)?;
        for s in a.iter() {
            for t in b.iter() {
                work::charge(4)?;
                // Roots can multiply to a sum.
                terms.take(self.of(&(s * t))?);
            }
        }
        Some(terms.finish())
    }

    /// The binomial theorem on the first term and the rest.
    fn power(self, sum: &Expr, n: i64) -> Option<Expr> {
        let terms = self.terms(sum);
        let [first, rest @ ..] = &*terms else { return None };
        if rest.is_empty() {
            return self.of(&first.powi(n));
        }
        if n >= MAX_TERMS as i64 {
            return None;
        }
        let rest = Expr::sum(rest.iter().cloned());
        let (mut all, mut binomial, mut power) = (Vec::new(), Rational::ONE, Expr::one());
        for k in 0..=n {
            if k > 0 {
                power = self.product(&power, &rest)?;
                binomial = &binomial * &Rational::new(n - k + 1, k);
            }
            all.extend_from_slice(self.product(&self.of(&first.powi(n - k).scaled(&binomial))?, &power)?.terms());
            if all.len() > MAX_TERMS {
                return None;
            }
        }
        Some(Expr::sum(all))
    }
}
