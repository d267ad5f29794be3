//! Whether an identity among the results of a program could hold on one side of a cut and fail on the other.

use smallvec::{SmallVec, smallvec};

use crate::expr::Func;
use crate::numeric::{Op, Program, Slot};

/// How a value depends on the unknowns.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Dependence {
    Constant,
    /// A rational function in which each of these unknowns is written once, and to the power 1 or -1.
    Simple(u64),
    Rational,
    Other,
}

/// A function with a cut, by its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cut {
    argument: Slot,
    /// `Log` for all that are cut along the negative axis, and belong to its upper side there.
    kind: Func,
    /// Whether the function is a single-valued one plus another times the function `kind`.
    is_logarithmic: bool,
}

/// It could not if nothing has a cut, nor in two more cases.
///
/// - All that has a cut is linear in one logarithm, or its like, of a rational function. That is transcendental over
///   the rest, so the identity holds whatever its value.
/// - All cuts are the negative axes of simple arguments, such as `a + b*x`, and distinct arguments share no unknown.
///   Those are coordinates then, so the cuts leave one connected region, on which both sides are analytic.
pub(super) fn may_depend_on_branch(program: &Program) -> bool {
    let mut dependences: SmallVec<[Dependence; 64]> = smallvec![Dependence::Constant; program.slots()];
    let (mut cuts, mut unknowns) = (SmallVec::<[Cut; 8]>::new(), 0);
    for (slot, op) in program.varying_steps() {
        let of = |slot: &Slot| dependences[*slot as usize];
        dependences[*slot as usize] = match op {
            Op::Unknown(_) => {
                unknowns += 1;
                1u64.checked_shl(unknowns).map_or(Dependence::Rational, Dependence::Simple)
            }
            Op::Add([a, b]) | Op::Mul([a, b]) => of(a).and(of(b)),
            Op::Powi(base, -1) => of(base),
            Op::Powi(base, _) => of(base).and(Dependence::Rational),
            Op::Pow([base, _]) if of(base) == Dependence::Constant => Dependence::Other,
            _ => {
                let Some(cut) = cut_of(op, program) else { return true };
                cuts.extend(cut.filter(|cut| !cuts.contains(cut)));
                if cuts.spilled() {
                    return true;
                }
                Dependence::Other
            }
        };
    }
    let of = |cut: &Cut| dependences[cut.argument as usize];
    let has_one_logarithm = matches!(cuts[..], [only] if only.is_logarithmic && of(&only) != Dependence::Other);
    let is_apart = |own: &Cut, other: &Cut| {
        own.argument == other.argument || matches!(of(own).and(of(other)), Dependence::Simple(_))
    };
    let is_coordinate = |own: &Cut| {
        own.kind == Func::Log
            && matches!(of(own), Dependence::Simple(_))
            && cuts.iter().all(|other| is_apart(own, other))
    };
    !has_one_logarithm && !cuts.iter().all(is_coordinate)
}

impl Dependence {
    /// That of a sum or a product.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant, own) | (own, Self::Constant) => own,
            (Self::Other, _) | (_, Self::Other) => Self::Other,
            (Self::Simple(a), Self::Simple(b)) if a & b == 0 => Self::Simple(a | b),
            _ => Self::Rational,
        }
    }
}

/// The cut of a transcendental operation or a root, if it has one. `None` if that is not known.
fn cut_of(op: &Op, program: &Program) -> Option<Option<Cut>> {
    let cut = |argument: &Slot, kind, is_logarithmic| Some(Cut { argument: *argument, kind, is_logarithmic });
    Some(match (op, op.operands()) {
        (Op::Exp(_), _) => None,
        (Op::Call(func, _), _) if func.info().is_single_valued => None,
        (Op::Hypergeometric(upper, _), operands) if 2 * (*upper as usize) < operands.len() => None,
        (Op::Sqrt(z) | Op::Pow([z, _]), _) => cut(z, Func::Log, false),
        (Op::Call(Func::Log | Func::Ci | Func::Chi, _), [z]) => cut(z, Func::Log, true),
        (Op::Call(func @ (Func::Atan | Func::Atanh | Func::Ei), _), [z]) => cut(z, *func, true),
        (Op::Call(func @ (Func::ExpIntegralE | Func::UpperGamma), _), [order, z]) => {
            match (func, program.integer(*order)) {
                (Func::ExpIntegralE, Some(..=0)) | (Func::UpperGamma, Some(1..)) => None,
                (_, whole) => cut(z, Func::Log, whole.is_some()),
            }
        }
        _ => return None,
    })
}
