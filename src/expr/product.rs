//! The normal form of products.

use super::order::{compare_factors, sort_finding_ties};
use super::power::{is_surd, merge_surds};
use super::{Constant, Expr, Gathering, Kind, Operands, Rational};
use crate::work;

/// The factors of a product in the making, or what stands for one without a value.
pub(crate) struct Factors {
    coefficient: Rational,
    /// A factor that is the coefficient, so that the number need not be built again.
    number: Option<Expr>,
    flat: Operands,
    invalid: Option<Expr>,
}

impl Default for Factors {
    #[inline]
    fn default() -> Self {
        Self { coefficient: Rational::ONE, number: None, flat: Operands::new(), invalid: None }
    }
}

impl Gathering for Factors {
    #[inline(never)]
    fn add(&mut self, factor: &Expr) {
        match factor.kind() {
            Kind::Number(number) => self.scale(number, factor),
            Kind::Product(factors) => {
                let number = factors[0].as_number().inspect(|number| self.scale(number, &factors[0]));
                factors[usize::from(number.is_some())..].iter().for_each(|inner| self.flat.push(inner.clone()));
            }
            _ if factor.is_invalid() => _ = self.invalid.get_or_insert_with(|| factor.clone()),
            _ => self.flat.push(factor.clone()),
        }
    }

    #[inline(never)]
    fn take(&mut self, mut factor: Expr) {
        match factor.kind() {
            Kind::Number(number) if self.coefficient.is_one() && !number.is_one() => {
                self.coefficient = number.clone();
                self.number = Some(factor);
            }
            Kind::Product(_) => match factor.own_operands() {
                Some(factors) => factors.drain(..).for_each(|inner| self.take(inner)),
                None => self.add(&factor),
            },
            Kind::Number(_) | Kind::Constant(_) => self.add(&factor),
            _ => self.flat.push(factor),
        }
    }

    #[inline(never)]
    fn finish(&mut self) -> Expr {
        self.invalid.take().unwrap_or_else(|| self.product())
    }
}

impl Factors {
    #[inline]
    fn scale(&mut self, number: &Rational, written: &Expr) {
        if number.is_one() || self.invalid.is_some() {
            return;
        }
        if self.coefficient.is_one() {
            (self.coefficient, self.number) = (number.clone(), Some(written.clone()));
            return;
        }
        (self.coefficient, self.number) = (&self.coefficient * number, None);
        if self.coefficient.bits() > super::MAX_NUMBER_BITS {
            self.invalid = Some(Expr::constant(Constant::TooLarge));
        }
    }

    fn product(&mut self) -> Expr {
        let (coefficient, flat) = (&self.coefficient, &mut self.flat);
        work::spend(flat.len() + 1);
        if coefficient.is_one() && flat.len() < 2 {
            return flat.pop().unwrap_or_else(Expr::one);
        }
        if flat.is_empty() || coefficient.is_zero() || matches!(&flat[..], [only] if only.is_sum()) {
            return Expr::with_coefficient(coefficient.clone(), flat);
        }
        let has_tie = sort_finding_ties(flat, |a, b| a.base().cmp(b.base()));
        if let Some(merged) =
            (has_tie || flat.iter().any(Expr::has_surd)).then(|| merged(coefficient, flat, has_tie)).flatten()
        {
            return merged;
        }
        // The bases are in order already, unless a constant one has an exponent with x.
        if !flat.is_sorted_by_key(|factor| !factor.is_free()) {
            sort_finding_ties(flat, compare_factors);
        }
        if !coefficient.is_one() {
            flat.push(self.number.take().unwrap_or_else(|| Expr::number(coefficient.clone())));
            (1..flat.len()).rev().for_each(|at| flat.swap(at - 1, at));
        }
        Expr::from_factors(std::mem::take(flat))
    }
}

/// The product, if some of its factors, which are sorted by their bases, have one base or are surds that merge.
#[inline(never)]
fn merged(coefficient: &Rational, flat: &[Expr], shares_base: bool) -> Option<Expr> {
    if shares_base {
        let powers = flat.chunk_by(|a, b| a.base() == b.base()).map(|like| match like {
            [only] => only.clone(),
            _ => like[0].base().pow(&Expr::sum(like.iter().map(Expr::exponent))),
        });
        return Some(Expr::product(powers.chain([Expr::number(coefficient.clone())]).collect::<Operands>()));
    }
    flat.iter().filter(|factor| is_surd(factor)).nth(1)?;
    let (surds, others): (Vec<_>, Vec<_>) = flat.iter().cloned().partition(is_surd);
    let (number, mut merged) = merge_surds(&surds);
    merged.sort();
    // A merged base may meet a symbolic power of itself, as in sqrt(2)*sqrt(3)*6^m.
    (merged != surds)
        .then(|| Expr::product(others.into_iter().chain(merged).chain([Expr::number(coefficient * &number)])))
}

impl Expr {
    /// The product of the factors, flattened and sorted, with powers of one base combined.
    pub(crate) fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        let mut all = Factors::default();
        for factor in factors {
            all.take(factor);
            if all.invalid.is_some() {
                break;
            }
        }
        all.finish()
    }

    /// The same for factors that are only borrowed.
    pub(crate) fn product_of<'a>(factors: impl IntoIterator<Item = &'a Expr>) -> Expr {
        let mut all = Factors::default();
        factors.into_iter().for_each(|factor| all.add(factor));
        all.finish()
    }

    #[inline(never)]
    fn from_factors(factors: Operands) -> Expr {
        Expr::from_kind(Kind::Product(factors))
    }

    /// A number times factors that are already distinct, in order and not numbers.
    pub(super) fn with_coefficient(coefficient: Rational, factors: &[Expr]) -> Expr {
        match factors {
            _ if coefficient.is_zero() => Expr::zero(),
            _ if coefficient.is_one() => Expr::from_sorted_factors(factors),
            [] => Expr::number(coefficient),
            [sum] if sum.is_sum() && coefficient == Rational::MINUS_ONE => {
                Expr::sum(sum.terms().iter().map(|term| term.scaled(&coefficient)))
            }
            _ => match Expr::number(coefficient) {
                number if number.is_invalid() => number,
                number => {
                    let mut operands = Operands::with_capacity(factors.len() + 1);
                    operands.push(number);
                    factors.iter().for_each(|factor| operands.push(factor.clone()));
                    Expr::from_factors(operands)
                }
            },
        }
    }

    /// The product of some of the factors of one product, in their order.
    pub(crate) fn from_sorted_factors(factors: &[Expr]) -> Expr {
        match factors {
            [] => Expr::one(),
            [only] => only.clone(),
            [sign, sum] if sum.is_sum() && sign.as_i64() == Some(-1) => -sum,
            _ => {
                let mut operands = Operands::with_capacity(factors.len());
                factors.iter().for_each(|factor| operands.push(factor.clone()));
                Expr::from_factors(operands)
            }
        }
    }

    /// This term times a number.
    pub(crate) fn scaled(&self, number: &Rational) -> Expr {
        if number.is_one() || self.is_invalid() {
            return self.clone();
        }
        work::spend(1);
        let (coefficient, factors) = self.coefficient_and_factors();
        Expr::with_coefficient(coefficient * number, factors)
    }
}
