//! What a term means, however it is spelled: zero or not, linear or not, constant or not.

use smallvec::SmallVec;

use crate::expr::{Constant, Expr, FunctionClass, Heads, Kind};
use crate::{algebra, numeric};

/// Whether the term is zero by the relations of the algebra. A [`Context`](super::Context) knows the identities too.
pub(crate) fn is_zero(expr: &Expr) -> bool {
    expr.is_zero() || numeric::may_vanish(expr) && algebra::is_zero(expr)
}

/// Whether two terms are provably equal.
pub(crate) fn equal(a: &Expr, b: &Expr) -> bool {
    if a == b {
        return true;
    }
    let may_differ_in_spelling = a.depth() + b.depth() > 2 && a.heads() == b.heads() && a.is_free() == b.is_free();
    may_differ_in_spelling && is_zero(&(a - b))
}

/// Whether the derivative vanishes at two generic points. It is evidence, and no proof.
pub(super) fn seems_constant(expr: &Expr) -> bool {
    let is_level = |point| numeric::probe_slope(expr, point).is_some_and(|(_, slope)| slope.is_zero());
    expr.is_free() || !plainly_varies(expr) && (0..2).all(is_level)
}

/// Whether this is one elementary function of a polynomial times algebraic factors, or several times a power of `x`.
fn plainly_varies(product: &Expr) -> bool {
    let is_algebraic = |factor: &&Expr| (Heads::RADICAL | Heads::QUOTIENT).contains(factor.heads());
    let is_of_polynomial = |factor: &Expr| match (factor.kind(), factor.base().kind()) {
        (Kind::Power([base, z]), _) if base.is_constant(Constant::E) => z.is_polynomial(),
        (_, Kind::Call(func, z)) if func.info().class == FunctionClass::Elementary && !func.is_piecewise() => {
            z[0].is_polynomial() && factor.whole_exponent().is_some()
        }
        _ => false,
    };
    let varying = || product.factors().iter().filter(|factor| !factor.is_free());
    let (mut algebraic, others) = (varying().filter(is_algebraic), || varying().filter(|own| !is_algebraic(own)));
    let is_power = |own: &Expr| own.base().is_var() && own.whole_exponent().is_some();
    others().all(is_of_polynomial)
        && (others().count() == 1 || algebraic.next().is_some_and(is_power) && algebraic.next().is_none())
}

/// A term as a constant plus constant multiples of distinct terms that depend on `x`.
pub(super) struct Combination {
    pub constant: Expr,
    /// Coefficient and basis.
    pub terms: SmallVec<[(Expr, Expr); 4]>,
}

impl Combination {
    pub(super) fn of(expr: &Expr) -> Self {
        let mut combination = Self { constant: Expr::zero(), terms: SmallVec::new() };
        combination.add(expr, None);
        combination.terms.retain(|(coefficient, _)| !coefficient.is_zero());
        combination
    }

    fn add(&mut self, expr: &Expr, scale: Option<&Expr>) {
        let scaled = |term: Expr| scale.map_or_else(|| term.clone(), |scale| scale * &term);
        for term in expr.terms() {
            if term.is_free() {
                let term = scaled(term.clone());
                self.constant = if self.constant.is_zero() { term } else { &self.constant + term };
                continue;
            }
            let (coefficient, basis) = term.split_constant_factor();
            let coefficient = scaled(coefficient);
            if basis.is_sum() {
                self.add(&basis, Some(&coefficient));
            } else if let Some((known, _)) = self.terms.iter_mut().find(|(_, own)| *own == basis) {
                *known = &*known + coefficient;
            } else {
                self.terms.push((coefficient, basis));
            }
        }
    }

    /// Every term as it stands, for sums that are matched without regard to `x`.
    pub(super) fn literal(expr: &Expr) -> Self {
        let split = |term: &Expr| match term.coefficient_and_factors() {
            _ if !term.is_free() => term.split_constant_factor(),
            (number, factors) => (Expr::number(number.clone()), Expr::from_sorted_factors(factors)),
        };
        Self { constant: Expr::zero(), terms: expr.terms().iter().map(split).collect() }
    }
}
