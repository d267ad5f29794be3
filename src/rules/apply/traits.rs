//! A few traits of the factors of a term, as bits. One test of them turns most rules away from a goal.

use std::ops::BitOr;

use crate::expr::{Expr, FunctionClass, Kind, Rational};

/// A set of traits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits(pub(super) u32);

impl Traits {
    pub(super) const NONE: Self = Self(0);
    /// The base of a factor is a sum.
    pub(super) const BRACKET: Self = Self(1);
    /// A factor is a power of a call.
    pub(super) const RAISED_CALL: Self = Self(2);
    /// The base of a factor is a call whose last argument is more than constants and multiples of `x`.
    pub(super) const CURVED_CALL: Self = Self(4);
    /// The base of a factor is a call of a function that is not elementary.
    pub(super) const SPECIAL_CALL: Self = Self(8);
    /// The term is a sum.
    pub(super) const SUM: Self = Self(16);
    /// The base of a factor is a call whose last argument is a sum, or is free of `x`.
    pub(super) const CALL_ON_SUM: Self = Self(256);
    pub(super) const CALL_ON_CONSTANT: Self = Self(512);
    /// The exponent of a factor is a number below zero.
    pub(super) const NEGATIVE_POWER: Self = Self(1 << 10);
    /// The exponent of a factor is no integer.
    pub(super) const BROKEN_POWER: Self = Self(1 << 11);
    /// The base of every factor is a call.
    pub(super) const ONLY_CALLS: Self = Self(1 << 12);

    /// There are at least so many factors. Each count includes the lower ones.
    pub(super) fn factors(count: usize) -> Self {
        Self([0, 0, 32, 32 | 64, 32 | 64 | 128][count.min(4)])
    }

    /// There are at most so many factors. Each count includes the higher ones.
    pub(super) fn at_most(count: usize) -> Self {
        Self([0b111, 0b111, 0b110, 0b100, 0][count.min(4)] << 13)
    }

    /// The bases of at least so many factors are calls. Each count includes the lower ones.
    pub(super) fn calls(count: usize) -> Self {
        Self([0, 0b01, 0b11][count.min(2)] << 16)
    }

    pub(crate) fn of(term: &Expr) -> Self {
        let is_straight = |own: &Expr| match own.factors() {
            [.., before, _] if !before.is_free() => false,
            factors => own.is_free() || factors[factors.len() - 1].is_var(),
        };
        let is_curved = |z: &Expr| z.is_free() || !z.terms().iter().all(is_straight);
        let of_base = |factor: &Expr| {
            let base = factor.base();
            let (Kind::Call(..) | Kind::Apply(..), Some(z)) = (base.kind(), base.operands().last()) else {
                return Self::BRACKET.only_if(base.is_sum());
            };
            let is_elementary =
                matches!(base.kind(), Kind::Call(func, _) if func.info().class <= FunctionClass::Elementary);
            Self::RAISED_CALL.only_if(matches!(factor.kind(), Kind::Power(_)))
                | Self::CURVED_CALL.only_if(is_curved(z))
                | Self::CALL_ON_SUM.only_if(z.is_sum())
                | Self::CALL_ON_CONSTANT.only_if(z.is_free())
                | Self::SPECIAL_CALL.only_if(!is_elementary)
        };
        let of_factor = |factor: &Expr| {
            of_base(factor)
                | Self::NEGATIVE_POWER.only_if(factor.numeric_exponent().is_some_and(Rational::is_negative))
                | Self::BROKEN_POWER.only_if(factor.is_kernel() && matches!(factor.kind(), Kind::Power(_)))
        };
        let is_call = |factor: &&Expr| matches!(factor.base().kind(), Kind::Call(..) | Kind::Apply(..));
        let (count, calls) = (term.factors().len(), term.factors().iter().filter(is_call).count());
        let whole = Self::factors(count)
            | Self::at_most(count)
            | Self::calls(calls)
            | Self::ONLY_CALLS.only_if(calls == count)
            | Self::SUM.only_if(term.is_sum());
        term.factors().iter().map(of_factor).fold(whole, Self::bitor)
    }

    pub(super) fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }

    #[inline]
    pub(super) fn contains(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

impl BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
