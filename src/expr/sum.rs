//! The normal form of sums.

use super::order::{compare_terms, sort_finding_ties};
use super::{Expr, Gathering, Kind, Operands};
use crate::work;

/// The terms of a sum in the making, or the first one that has no value.
#[derive(Default)]
pub(crate) struct Terms {
    flat: Operands,
    invalid: Option<Expr>,
}

impl Gathering for Terms {
    #[inline(never)]
    fn add(&mut self, term: &Expr) {
        match term.kind() {
            Kind::Sum(inner) => inner.iter().for_each(|inner| self.flat.push(inner.clone())),
            _ if term.is_invalid() => _ = self.invalid.get_or_insert_with(|| term.clone()),
            _ if term.is_zero() => {}
            _ => self.flat.push(term.clone()),
        }
    }

    #[inline(never)]
    fn take(&mut self, mut term: Expr) {
        match term.kind() {
            Kind::Sum(_) => match term.own_operands() {
                Some(terms) => terms.drain(..).for_each(|inner| self.flat.push(inner)),
                None => self.add(&term),
            },
            _ if term.is_invalid() || term.is_zero() => self.add(&term),
            _ => self.flat.push(term),
        }
    }

    #[inline(never)]
    fn finish(&mut self) -> Expr {
        self.invalid.take().unwrap_or_else(|| Expr::sum_of_flat(&mut self.flat))
    }
}

impl Expr {
    /// The sum of the terms, flattened and sorted, with like terms combined.
    pub(crate) fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
        let mut all = Terms::default();
        for term in terms {
            all.take(term);
            if all.invalid.is_some() {
                break;
            }
        }
        all.finish()
    }

    /// The same for terms that are only borrowed.
    pub(crate) fn sum_of<'a>(terms: impl IntoIterator<Item = &'a Expr>) -> Expr {
        let mut all = Terms::default();
        terms.into_iter().for_each(|term| all.add(term));
        all.finish()
    }

    fn sum_of_flat(flat: &mut Operands) -> Expr {
        work::spend(flat.len() + 1);
        if !sort_finding_ties(flat, compare_terms) {
            return Expr::from_sorted_terms(flat);
        }
        let are_like = |a: &Expr, b: &Expr| a.coefficient_and_factors().1 == b.coefficient_and_factors().1;
        let mut combined = Operands::new();
        let mut needs_another_pass = false;
        for like in flat.chunk_by(are_like) {
            if let [only] = like {
                combined.push(only.clone());
                continue;
            }
            let (first, factors) = like[0].coefficient_and_factors();
            let total = like[1..].iter().fold(first.clone(), |total, term| &total + term.coefficient_and_factors().0);
            if !total.is_zero() {
                let term = Expr::with_coefficient(total, factors);
                needs_another_pass |= term.is_sum() || term.is_invalid();
                combined.push(term);
            }
        }
        if needs_another_pass { Expr::sum(combined) } else { Expr::from_sorted_terms(&mut combined) }
    }

    /// The sum of terms that are already distinct and in order.
    fn from_sorted_terms(terms: &mut Operands) -> Expr {
        match terms.len() {
            0 | 1 => terms.pop().unwrap_or_else(Expr::zero),
            _ => Expr::from_kind(Kind::Sum(std::mem::take(terms))),
        }
    }
}
