//! The simplest exact form of a value.

use super::Goal;
use crate::calculus::{Calculus, Engine};
use crate::expr::{Constant, Expr, Func, FunctionClass, Heads, Kind};
use crate::extract::Cost;
use crate::rules::Use;
use crate::signs::{Known, Signs};
use crate::{algebra, work};

/// The work allowed for each form that is tried.
const FORM_WORK: u64 = 150_000;

/// The leaves from which on a value is long, beyond those of its integrand.
const LONG: usize = 30;

/// Values are ordered by their class of function, by a needless `I`, and by size.
pub(super) fn rank(value: &Expr, integrand: &Expr) -> (FunctionClass, bool, usize) {
    let is_complex = value.has_i() || value.has_root_of_minus_one();
    (value.function_class().max(FunctionClass::Elementary), is_complex && !integrand.has_i(), value.leaf_count())
}

/// Whether another method may well give a better one.
pub(super) fn is_poor(value: &Expr, integrand: &Expr) -> bool {
    let (class, is_complex, leaves) = rank(value, integrand);
    let has_polylogarithm = value.heads().contains(Heads::of(Func::PolyLog));
    class > FunctionClass::Special || is_complex || has_polylogarithm || leaves > LONG + 2 * integrand.leaf_count()
}

pub(super) fn simplest(engine: &dyn Engine, calculus: &Calculus, value: &Expr, goal: &Goal) -> Expr {
    let rank = |own: &Expr| {
        let (class, is_complex, leaves) = rank(own, &goal.integrand);
        (class, is_complex, may_meet_pole(calculus, own), leaves)
    };
    let mut best = calculus.tidied(value);
    if best.depth() < 2 {
        return best;
    }
    let improve = |best: &mut Expr, form: &dyn Fn(&Expr) -> Option<Expr>| {
        let other =
            work::with_budget(FORM_WORK, || form(best).map(|own| calculus.tidied(&own)).filter(|_| !work::exhausted()));
        if let Some(other) = other.filter(|own| !own.is_invalid() && rank(own) < rank(best)) {
            *best = other;
        }
    };
    let opened = |own: &Expr| Some(calculus.refine(&algebra::expand(own)?));
    if !calculus.is_real(&best) || rank(&best).1 {
        improve(&mut best, &|own| real_part(calculus, own));
    }
    for unit in [Expr::one(), Expr::constant(Constant::Pi)] {
        improve(&mut best, &|own| calculus.as_multiple(own, &unit));
    }
    for when in [Use::Lowering, Use::Basis] {
        let is_worth = |own: &Expr| when == Use::Basis || own.function_class() > FunctionClass::Elementary;
        improve(&mut best, &|own| opened(&by_identities(calculus, Some(own).filter(|own| is_worth(own))?, when, 0)));
    }
    improve(&mut best, &|own| algebra::factor(own));
    let simple = engine.simplified(&best, &calculus.known);
    if matches!(engine.options().cost, Cost::Readable) && rank(&simple).2 <= rank(&best).2 {
        return simple;
    }
    let merged = merged(calculus, &simple);
    [best, simple, merged].into_iter().min_by_key(rank).unwrap_or_else(|| value.clone())
}

/// The constants at whose zeros a call in a value may be infinite.
pub(super) fn singular_constants(known: &Known, value: &Expr) -> Vec<Expr> {
    // The sine is zero at the poles of `Gamma(z)`. Integers have cases of their own.
    let at_poles = |z: &Expr| {
        let is_open =
            z.symbols().iter().any(|name| !known.is_integer(&Expr::symbol(name))) && !known.is(z, Signs::POSITIVE);
        is_open.then(|| Func::Sin.of(Expr::constant(Constant::Pi) * z))
    };
    let mut found = Vec::new();
    value.walk(&mut |part| {
        found.extend(match (part.kind(), part.operands()) {
            (Kind::Call(Func::Log | Func::Ei | Func::Ci | Func::Chi, _), [z]) => Some(z.clone()),
            (Kind::Call(Func::ExpIntegralE, _), [n, z]) if n.is_one() => Some(z.clone()),
            (Kind::Call(Func::Csc | Func::Cot, _), [z]) => Some(Func::Sin.of(z.clone())),
            (Kind::Call(Func::Sec | Func::Tan, _), [z]) => Some(Func::Cos.of(z.clone())),
            (Kind::Call(Func::Zeta | Func::HurwitzZeta, _), [s, ..]) => Some(s - Expr::one()),
            (Kind::Call(Func::Gamma | Func::PolyGamma, _), [.., z]) | (Kind::Call(Func::Hyp2F1, _), [_, _, z, _]) => {
                at_poles(z)
            }
            _ => None,
        });
        let is_reciprocal = part.base().as_call(Func::Gamma).is_some() && part.is_reciprocal();
        part.has_symbol() && !is_reciprocal && part.as_call(Func::Piecewise).is_none()
    });
    found
}

/// Whether a gamma function has an argument that may be 0 or less. So `Gamma(n + 1)` is preferred to `n*Gamma(n)`.
fn may_meet_pole(calculus: &Calculus, value: &Expr) -> bool {
    value.any(&mut |part| match (part.kind(), part.operands()) {
        (Kind::Call(Func::Gamma | Func::PolyGamma, _), [.., z]) => {
            z.has_symbol() && !calculus.known.is(z, Signs::POSITIVE)
        }
        _ => false,
    })
}

/// The real part in real functions, if the imaginary part vanishes.
fn real_part(calculus: &Calculus, value: &Expr) -> Option<Expr> {
    let is_real = calculus
        .known
        .samples()
        .iter()
        .all(|point| Signs::of_value(point.of(value)).and(Signs::NOT_REAL) == Signs::NONE);
    let [re, im] = calculus.parts(Some(value).filter(|_| is_real)?);
    let is_closed = !re.any(&mut |part| matches!(part.kind(), Kind::Call(Func::Re | Func::Im, _)));
    // The samples cannot see an imaginary part that is far smaller than the real one.
    (is_closed && calculus.vanishes(&im)?).then(|| algebra::expand(&calculus.refine(&re)))?
}

/// The term with the identities of one use on its calls. The basis is only for logarithms and the gamma functions.
fn by_identities(calculus: &Calculus, term: &Expr, when: Use, chain: usize) -> Expr {
    let inner = term.map(|own| by_identities(calculus, own, when, chain));
    let is_wanted = match inner.kind() {
        Kind::Call(func, _) if when == Use::Basis => {
            matches!(func, Func::Log | Func::Atanh | Func::Acoth | Func::Asinh | Func::Acosh)
                || func.info().class == FunctionClass::Special
                    && !matches!(
                        func,
                        Func::Si
                            | Func::Ci
                            | Func::Ei
                            | Func::Shi
                            | Func::Chi
                            | Func::Erfi
                            | Func::FresnelS
                            | Func::FresnelC
                    )
        }
        kind => matches!(kind, Kind::Call(..)),
    };
    let next = (is_wanted && chain < 16).then(|| calculus.context().look_up(&inner, when)).flatten();
    next.map_or(inner, |own| by_identities(calculus, &calculus.refine(&own), when, chain + 1))
}

/// Roots of positive constants under one root, and their logarithms as one, where that is shorter.
fn merged(calculus: &Calculus, term: &Expr) -> Expr {
    let inner = term.map(|own| merged(calculus, own));
    let is_positive = |own: &Expr| calculus.known.is(own, Signs::POSITIVE);
    let joined = match inner.kind() {
        Kind::Product(factors) => {
            factors.iter().filter(|own| own.is_kernel() && own.base() != *own).find_map(|first| {
                let n = first.exponent();
                let is_like = |own: &Expr| {
                    own.base() != own && is_positive(own.base()) && (own.exponent() == n || own.exponent() == -&n)
                };
                let (like, others): (Vec<_>, Vec<_>) = factors.iter().cloned().partition(is_like);
                let base = Expr::product(like.iter().map(|own| own.base().pow(&(own.exponent() / &n))));
                (like.len() > 1).then(|| base.pow(&n) * Expr::product(others))
            })
        }
        Kind::Sum(terms) => terms.iter().find_map(|first| {
            let logarithm = |own: &Expr| {
                own.factors()
                    .iter()
                    .find(|factor| factor.as_call(Func::Log).is_some_and(|z| is_positive(&z[0])))
                    .cloned()
            };
            let scale = first / logarithm(first)?;
            let power = |own: &Expr| {
                let logarithm = logarithm(own)?;
                (own / &logarithm / &scale).as_i64().filter(|n| n.abs() <= 4).map(|n| logarithm.operands()[0].powi(n))
            };
            let (like, others): (Vec<_>, Vec<_>) = terms.iter().cloned().partition(|own| power(own).is_some());
            (like.len() > 1).then(|| &scale * Expr::product(like.iter().filter_map(power)).log() + Expr::sum(others))
        }),
        _ => None,
    };
    joined.filter(|own| own.leaf_count() < inner.leaf_count()).unwrap_or(inner)
}
