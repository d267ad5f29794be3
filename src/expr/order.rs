//! The total order that sorts sums and products. It depends on structure and names alone.

use std::cmp::Ordering;

use super::{Expr, Kind, Rational};

fn rank(kind: &Kind) -> u8 {
    match kind {
        Kind::Number(_) => 0,
        Kind::Constant(_) => 1,
        Kind::Symbol(_) => 2,
        Kind::Var => 3,
        Kind::Sum(_) => 4,
        Kind::Product(_) => 5,
        Kind::Power(_) => 6,
        Kind::Call(..) => 7,
        Kind::Apply(..) => 8,
    }
}

fn from_the_end(a: &[Expr], b: &[Expr]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.fingerprint() == other.fingerprint() && self == other {
            return Ordering::Equal;
        }
        other.is_free().cmp(&self.is_free()).then_with(|| match (self.kind(), other.kind()) {
            (Kind::Number(a), Kind::Number(b)) => a.cmp(b),
            (Kind::Constant(a), Kind::Constant(b)) => a.cmp(b),
            (Kind::Symbol(a), Kind::Symbol(b)) => a.bytes().cmp(b.bytes()),
            (Kind::Sum(a), Kind::Sum(b)) | (Kind::Product(a), Kind::Product(b)) => from_the_end(a, b),
            (Kind::Power(a), Kind::Power(b)) => a.cmp(b),
            (Kind::Call(f, a), Kind::Call(g, b)) => f.cmp(g).then_with(|| from_the_end(a, b)),
            (Kind::Apply(f, a), Kind::Apply(g, b)) => f.cmp(g).then_with(|| from_the_end(a, b)),
            (a, b) => rank(a).cmp(&rank(b)),
        })
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Orders factors as a product holds them: those free of `x` first, then by base, then by exponent.
pub(super) fn compare_factors(a: &Expr, b: &Expr) -> Ordering {
    let against_one = |exponent: &Expr| exponent.as_number().map_or(Ordering::Greater, |n| n.cmp(&Rational::ONE));
    b.is_free().cmp(&a.is_free()).then_with(|| a.base().cmp(b.base())).then_with(|| match (a.kind(), b.kind()) {
        (Kind::Power([_, m]), Kind::Power([_, n])) => m.cmp(n),
        (Kind::Power([_, m]), _) => against_one(m),
        (_, Kind::Power([_, n])) => against_one(n).reverse(),
        _ => Ordering::Equal,
    })
}

/// Orders terms as a sum holds them, ignoring their numeric coefficients.
pub(super) fn compare_terms(a: &Expr, b: &Expr) -> Ordering {
    let (a, b) = (a.coefficient_and_factors().1, b.coefficient_and_factors().1);
    let differing = a.iter().rev().zip(b.iter().rev()).find(|(a, b)| a != b);
    differing.map_or_else(|| a.len().cmp(&b.len()), |(a, b)| compare_factors(a, b))
}

/// A stable sort that says whether any two operands compare equal. Most lists are short, and nearly in order.
#[inline]
pub(super) fn sort_finding_ties(operands: &mut [Expr], compare: impl Fn(&Expr, &Expr) -> Ordering) -> bool {
    const MAX_INSERTED: usize = 12;
    if operands.len() > MAX_INSERTED {
        operands.sort_by(&compare);
        return operands.windows(2).any(|pair| compare(&pair[0], &pair[1]).is_eq());
    }
    let mut has_tie = false;
    for next in 1..operands.len() {
        for at in (1..=next).rev() {
            let order = compare(&operands[at - 1], &operands[at]);
            if order.is_le() {
                has_tie |= order.is_eq();
                break;
            }
            operands.swap(at - 1, at);
        }
    }
    has_tie
}
