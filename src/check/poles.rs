//! Whether an answer has a value at all.
//!
//! A constant such as `1/0` has the derivative 0, and cancels against itself in a derivative, so a comparison of
//! derivatives cannot see it.

use super::Verdict;
use super::compare::compare;
use crate::expr::{Constant, Distinct, Expr, Func, Kind};
use crate::numeric::{self, Tape};

/// `Refuted` if the term divides by zero or calls a function at a pole, whatever the values of its symbols.
pub(super) fn has_value(term: &Expr) -> Verdict {
    let mut divisors: Distinct<Expr> = Distinct::default();
    term.walk(&mut |part| {
        match part.kind() {
            Kind::Power([base, exponent]) if exponent.looks_negative() => _ = divisors.insert(base.clone()),
            Kind::Call(func, operands) => {
                let poles = if *func == Func::Gamma { &[0] } else { func.info().poles };
                divisors.extend(poles.iter().map(|pole| &operands[0] - Expr::int(*pole)));
            }
            _ => {}
        }
        part.as_call(Func::RootSum).is_none() && part.as_call(Func::Integral).is_none()
    });
    let factors = divisors.iter().flat_map(Expr::factors).map(Expr::base);
    let doubtful = factors.filter(|factor| !factor.is_constant(Constant::E) && numeric::may_vanish(factor));
    let mut verdict = Verdict::Verified;
    for divisor in doubtful {
        // Beside 1, a zero agrees closely in any precision, and a tiny value is told from it in a higher one.
        let mut tape = Tape::new(divisor.leaf_count());
        let sides = tape.value(&Expr::one()).zip(tape.value(&(divisor + Expr::one())));
        match compare(tape, sides, &Default::default()) {
            Verdict::Refuted => {}
            _ if numeric::differs_from_zero(divisor) => {}
            Verdict::Verified => return Verdict::Refuted,
            Verdict::Inconclusive => verdict = Verdict::Inconclusive,
        }
    }
    verdict
}
