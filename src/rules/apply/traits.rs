//! A few traits of the factors of a term, as bits. One test of them turns most rules away from a goal.

use std::ops::BitOr;

use crate::expr::{Expr, FunctionClass, Kind};

/// A set of traits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits(pub(super) u8);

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

    /// There are at least so many factors. Each count includes the lower ones.
    pub(super) fn factors(count: usize) -> Self {
        Self([0, 0, 32, 32 | 64, 32 | 64 | 128][count.min(4)])
    }

    pub(crate) fn of(term: &Expr) -> Self {
        let is_straight = |own: &Expr| match own.factors() {
            [.., before, _] if !before.is_free() => false,
            factors => own.is_free() || factors[factors.len() - 1].is_var(),
        };
        let of_factor = |factor: &Expr| {
            let (Kind::Call(_, operands) | Kind::Apply(_, operands)) = factor.base().kind() else {
                return Self::BRACKET.only_if(factor.base().is_sum());
            };
            let is_elementary =
                matches!(factor.base().kind(), Kind::Call(func, _) if func.info().class <= FunctionClass::Elementary);
            Self::RAISED_CALL.only_if(factor.base() != factor)
                | Self::CURVED_CALL
                    .only_if(operands.last().is_none_or(|z| z.is_free() || !z.terms().iter().all(is_straight)))
                | Self::SPECIAL_CALL.only_if(!is_elementary)
        };
        let whole = Self::factors(term.factors().len()) | Self::SUM.only_if(term.is_sum());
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
