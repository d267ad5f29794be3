//! Verification of answers, independent of the rules that found them.
//!
//! Both sides are evaluated with error bounds at positive, real and complex points. What double precision leaves
//! undecided goes to higher precision, and what that leaves undecided goes to exact algebra.

mod area;
mod branches;
mod compare;
mod jumps;
mod line;
mod peaks;
mod points;
mod poles;
#[cfg(test)]
mod tests;

use crate::derivative::{Definitions, derivative};
use crate::expr::Expr;
use crate::numeric::Tape;
use crate::signs::Known;
use crate::{algebra, work};
pub(crate) use area::Quadrature;
use compare::compare;
pub(crate) use line::{on_the_line, real_points};

/// The work allowed for an exact comparison.
const EXACT_BUDGET: u64 = 3_000_000;

/// The outcome of a check. It is `Inconclusive` whenever the work is exhausted, so give a check its own budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Verified,
    Inconclusive,
    Refuted,
}

impl Verdict {
    fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self == Self::Inconclusive { other() } else { self }
    }
}

/// Whether `antiderivative` has a value, and its derivative is `integrand`, for all complex `x` and generic parameters.
pub(crate) fn verify(integrand: &Expr, antiderivative: &Expr, definitions: &Definitions) -> Verdict {
    verify_within(integrand, antiderivative, definitions, &Known::default())
}

/// The same for the values of the unknowns that meet the assumptions.
pub(crate) fn verify_within(
    integrand: &Expr,
    antiderivative: &Expr,
    definitions: &Definitions,
    known: &Known,
) -> Verdict {
    let slopes = || equal_within(integrand, &derivative(antiderivative, definitions), known);
    match poles::has_value(antiderivative) {
        Verdict::Verified => slopes(),
        Verdict::Inconclusive if slopes() != Verdict::Refuted => Verdict::Inconclusive,
        _ => Verdict::Refuted,
    }
}

/// Whether two terms are equal as functions.
pub(crate) fn equal(a: &Expr, b: &Expr) -> Verdict {
    equal_within(a, b, &Known::default())
}

pub(crate) fn equal_within(a: &Expr, b: &Expr, known: &Known) -> Verdict {
    if a == b && !a.is_invalid() && !work::exhausted() {
        return Verdict::Verified;
    }
    let mut tape = Tape::new(a.leaf_count() + b.leaf_count());
    let sides = tape.value(a).zip(tape.value(b));
    let is_huge = tape.has_huge_number();
    let exactly = || work::with_budget(EXACT_BUDGET, || compare_exactly(a, &(b - a), known));
    let numerically = || compare(tape, sides, known);
    if is_huge { exactly().or_else(numerically) } else { numerically().or_else(exactly) }
}

/// Whether the antiderivative is discontinuous at a real point where the integrand is real and continuous.
/// Parameters are taken to be positive.
pub(crate) fn jumps(integrand: &Expr, antiderivative: &Expr) -> bool {
    jumps::jumps(integrand, antiderivative).unwrap_or(false)
}

/// Lets the algebra cancel what it can. Whatever remains is small enough to be evaluated.
fn compare_exactly(expected: &Expr, difference: &Expr, known: &Known) -> Verdict {
    let remainder = algebra::expand(difference).unwrap_or_else(|| difference.clone());
    if algebra::is_zero(&remainder) && !work::exhausted() {
        return Verdict::Verified;
    }
    if remainder.leaf_count() >= difference.leaf_count() {
        return Verdict::Inconclusive;
    }
    let mut tape = Tape::new(remainder.leaf_count());
    let sides = tape.value(expected).zip(tape.value(&(expected + remainder)));
    compare(tape, sides, known)
}
