//! Runs a finished tape, in any arithmetic.

use smallvec::{SmallVec, smallvec};

use super::arithmetic::{Arithmetic, Double, Number};
use super::ball::Ball;
use super::tape::{Op, Slot};
use crate::expr::Expr;
use crate::work;

/// The operations that some results need, each with the slot that it fills.
pub(crate) struct Program {
    /// Those that are the same at every point come first.
    steps: Vec<(Slot, Op)>,
    fixed: usize,
    slots: usize,
}

impl Program {
    pub(super) fn new(needed: impl Iterator<Item = (Slot, Op)>, slots: usize) -> Self {
        let (mut steps, mut varying) = (Vec::with_capacity(slots), SmallVec::<[_; 64]>::new());
        let mut varies: SmallVec<[bool; 128]> = smallvec![false; slots];
        for (slot, op) in needed {
            varies[slot as usize] = matches!(op, Op::Unknown(_)) || op.operands().iter().any(|at| varies[*at as usize]);
            if varies[slot as usize] { varying.push((slot, op)) } else { steps.push((slot, op)) }
        }
        let fixed = steps.len();
        steps.extend(varying.drain(..));
        Self { steps, fixed, slots }
    }

    pub(crate) fn slots(&self) -> usize {
        self.slots
    }

    /// The number in a slot, if it is an integer.
    pub(crate) fn integer(&self, slot: Slot) -> Option<i64> {
        let fixed = &self.steps[..self.fixed];
        let Op::Number(number) = &fixed[fixed.binary_search_by_key(&slot, |step| step.0).ok()?].1 else { return None };
        number.to_i64()
    }

    /// The steps that depend on an unknown.
    pub(crate) fn varying_steps(&self) -> &[(Slot, Op)] {
        &self.steps[self.fixed..]
    }

    /// Fills `values` in double precision. It is either empty, or left from an earlier run, whose constants are kept.
    pub(crate) fn run(&self, values: &mut Vec<Ball>, unknown: impl Fn(&Expr) -> Ball) {
        work::spend(1 + if values.is_empty() { self.steps.len() } else { self.varying_steps().len() } / 4);
        self.run_in(Double::default(), values, unknown);
    }

    /// Fills `values`, by slot, unless the arithmetic runs out of work.
    pub(super) fn run_in<A: Arithmetic>(
        &self,
        mut arithmetic: A,
        values: &mut Vec<A::Number>,
        unknown: impl Fn(&Expr) -> A::Number,
    ) -> Option<()> {
        let steps = if values.is_empty() { &self.steps } else { self.varying_steps() };
        values.resize(self.slots, arithmetic.ball(Ball::UNKNOWN));
        for (slot, op) in steps {
            arithmetic.step()?;
            let at = |slot: &Slot| &values[*slot as usize];
            let all = || op.operands().iter().map(at).collect::<SmallVec<[_; 4]>>();
            values[*slot as usize] = match op {
                Op::Number(number) => arithmetic.rational(number),
                Op::Constant(name) => arithmetic.constant(*name),
                Op::Unknown(expr) => unknown(expr),
                Op::Add([a, b]) => at(a).plus(at(b)),
                Op::Mul([a, b]) => at(a).times(at(b)),
                Op::Powi(base, n) => at(base).powi(*n),
                Op::Sqrt(z) => at(z).sqrt(),
                Op::Exp(z) => at(z).exp(),
                Op::Pow([base, exponent]) => at(base).pow(at(exponent)),
                Op::Call(func, slots) if slots.len() == 1 => arithmetic.call(*func, &[at(&slots[0])]),
                Op::Call(func, _) => arithmetic.call(*func, &all()),
                Op::Hypergeometric(count, _) => arithmetic.hypergeometric(*count as usize, &all()),
                Op::Root(index, slots) => arithmetic.root(*index as usize, slots, &all()),
            };
        }
        Some(())
    }
}
