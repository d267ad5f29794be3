//! The way back from fractions to terms.

use super::fraction::Fraction;
use super::monomial::Monomial;
use super::poly::Poly;
use super::ring::Ring;
use crate::expr::{Expr, Kind, Operands, Rational};

impl Ring {
    /// The fraction as a product of its parts, as they stand.
    pub(crate) fn expr(&self, fraction: &Fraction) -> Expr {
        if let Some(number) = fraction.as_number() {
            return Expr::number(number);
        }
        let mut rest = fraction.clone();
        let (mut number, above, top) = std::mem::take(&mut rest.top).primitive();
        rest.include(&top.into(), 1);
        let mut parts = Operands::new();
        for (at, kernel) in self.kernels.iter().enumerate() {
            // (1 - x)*sqrt(1 - x) is one power, if the base is written as the root has it.
            let Some(value) = kernel.value.as_ref().filter(|_| above.degree(at) + rest.below.degree(at) > 0) else {
                continue;
            };
            let counts = value.factors.iter().map(|(factor, exponent)| rest.exponent_of(factor) / exponent);
            let (least, most) = (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0));
            let count = if least > 0 { least } else { most.min(0) };
            if let [(monomial, scale)] = value.top.terms()
                && let Some(scale) = scale.pow(-count).filter(|_| count != 0)
            {
                value.factors.iter().for_each(|(factor, exponent)| rest.include(factor, -exponent * count));
                number = &number * &scale;
                parts.push(kernel.base.powi(count * kernel.base_exponent()));
                parts.extend(self.powers(monomial, -count).chain(self.powers(&value.below, count)));
            }
        }
        for &(ref factor, exponent) in &rest.factors {
            let mut sum = self.polynomial(factor);
            if sum.looks_negative() {
                sum = -sum;
                number = if exponent % 2 == 0 { number } else { -&number };
            }
            parts.push(sum.powi(exponent));
        }
        parts.extend(self.powers(&above, 1).chain(self.powers(&rest.below, -1)).chain([Expr::number(number)]));
        self.respelled(Expr::product(parts))
    }

    /// The fraction as a product of irreducibles.
    pub(crate) fn factored_expr(&self, fraction: &Fraction) -> Option<Expr> {
        Some(if fraction.top.len() < 2 { self.expr(fraction) } else { self.expr(&self.factored(fraction.clone())?) })
    }

    pub(crate) fn polynomial(&self, p: &Poly) -> Expr {
        Expr::sum(p.terms().iter().map(|(monomial, number)| {
            self.respelled(Expr::product(self.powers(monomial, 1).chain([Expr::number(number.clone())])))
        }))
    }

    fn powers(&self, monomial: &Monomial, exponent: i64) -> impl Iterator<Item = Expr> {
        monomial.powers().map(move |(at, degree)| {
            let kernel = &self.kernels[at];
            if kernel.step.is_one() && kernel.direction.is_one() {
                return kernel.base.powi(degree as i64 * exponent);
            }
            kernel.base.pow(&kernel.direction.scaled(&(&kernel.step * &Rational::from(degree as i64 * exponent))))
        })
    }

    /// Gives the exponents of a product the spelling that they came in.
    fn respelled(&self, product: Expr) -> Expr {
        if self.exponents.is_empty() {
            return product;
        }
        Expr::product(product.factors().iter().map(|factor| {
            let Kind::Power([base, exponent]) = factor.kind() else { return factor.clone() };
            let written = self.exponents.iter().find(|(expanded, _)| expanded == exponent);
            written.map_or_else(|| factor.clone(), |(_, written)| base.pow(written))
        }))
    }
}
