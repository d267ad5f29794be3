//! The calculus of the real line: terms under assumptions, their zeros and partitions, series, limits and convergence.
//!
//! Here `x` and the parameters are real. What cannot be decided fails, and leaves a question with the assumptions.

mod convergence;
mod partition;
mod parts;
mod refine;
mod scan;
mod series;
#[cfg(test)]
mod tests;
mod zeros;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::derivative::derivative;
use crate::expr::{Breaks, Expr, Func, Kind};
use crate::options::Options;
use crate::outcome::Integration;
use crate::rules::{Context, RuleSet};
use crate::signs::{Known, Signs};
use crate::{algebra, numeric, work};
pub(crate) use convergence::Behaviour;
pub(crate) use partition::Purpose;
pub(crate) use parts::Phase;
pub(crate) use series::{Approach, Limit};
pub(crate) use zeros::{Zeros, common_measure, in_sines};

/// The work allowed for multiplying out a constant in the hope that it shrinks.
const TIDYING_WORK: u64 = 20_000;

/// What the work on the real line asks of the integrator.
pub(crate) trait Engine {
    fn options(&self) -> &Options;
    /// The name of the variable, for the steps.
    fn variable(&self) -> &str;
    /// An antiderivative for complex `x`, in the forms that the assumptions allow.
    fn antiderivative(&self, integrand: &Expr, known: &Known) -> Integration;
    fn simplified(&self, term: &Expr, known: &Known) -> Expr;

    /// The same for a reworked antiderivative, with less of a search for what is in disguise.
    fn shrunk_again(&self, antiderivative: &Expr, known: &Known) -> Expr;
}

/// The rules, and what is known. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Calculus<'r> {
    pub rules: &'r RuleSet,
    pub known: Known,
    memory: Rc<Memory<'r>>,
}

#[derive(Default)]
struct Memory<'r> {
    refined: RefCell<FxHashMap<Expr, Expr>>,
    far: OnceCell<Calculus<'r>>,
    ranges: RefCell<FxHashMap<[Expr; 2], Calculus<'r>>>,
}

impl<'r> Calculus<'r> {
    pub(crate) fn new(rules: &'r RuleSet, known: Known) -> Self {
        Self { rules, known, memory: Rc::default() }
    }

    pub(crate) fn with(&self, known: Known) -> Self {
        Self::new(self.rules, known)
    }

    /// The same with `x` strictly between two bounds.
    pub(crate) fn between(&self, lower: &Expr, upper: &Expr) -> Self {
        let mut ranges = self.memory.ranges.borrow_mut();
        ranges
            .entry([lower.clone(), upper.clone()])
            .or_insert_with(|| self.with(self.known.between(lower, upper)))
            .clone()
    }

    /// The same for a large `x`.
    fn far(&self) -> &Self {
        self.memory.far.get_or_init(|| self.between(&Expr::one(), &Expr::infinity()))
    }

    pub(crate) fn context(&self) -> Context<'_, 'static> {
        Context::assuming(self.rules, &self.known, None)
    }

    pub(crate) fn derivative(&self, term: &Expr) -> Expr {
        derivative(term, self.rules.definitions())
    }

    /// The breaks of the top of a term, less those that the assumptions rule out.
    fn breaks(&self, term: &Expr) -> Option<Breaks> {
        use Func::*;
        let (mut breaks, known) = (term.breaks()?, &self.known);
        let is_positive = |z: &Expr| known.is(z, Signs::POSITIVE);
        let (has_cuts, has_poles) = match (term.kind(), term.operands()) {
            (Kind::Power(_), [_, n]) => (!known.is_integer(n), !known.is(n, Signs::AT_LEAST_ZERO)),
            (Kind::Call(Gamma | LogGamma | PolyGamma, _), [.., z]) => (true, !is_positive(z)),
            (Kind::Call(Factorial, _), [z]) => (true, !is_positive(&(z + Expr::one()))),
            (Kind::Call(HurwitzZeta, _), [s, z]) => (true, !s.is_free() || !is_positive(z)),
            (
                Kind::Call(BesselJ | BesselI | LegendreP | ChebyshevT | ChebyshevU | GegenbauerC | JacobiP, _),
                [n, ..],
            ) => (!known.is_integer(n), !known.is_integer(n)),
            _ => (true, true),
        };
        breaks.cuts.retain(|_| has_cuts);
        breaks.poles.retain(|_| has_poles);
        Some(breaks)
    }

    pub(crate) fn is_real(&self, term: &Expr) -> bool {
        self.known.is(term, Signs::REAL)
    }

    /// The refined term, multiplied out if that makes it no longer.
    pub(crate) fn tidied(&self, term: &Expr) -> Expr {
        let refined = self.refine(term);
        let expanded = work::with_budget(TIDYING_WORK, || algebra::expand(&refined));
        match expanded.filter(|own| *own != refined).map(|own| self.refine(&own)) {
            Some(own) if own.leaf_count() <= refined.leaf_count() => own,
            _ => refined,
        }
    }

    /// Whether the term is zero for all values that the assumptions allow, or for almost none. `None` if it is neither,
    /// or seems to be zero but neither algebra nor high precision confirms that.
    pub(crate) fn vanishes(&self, term: &Expr) -> Option<bool> {
        if let Some(number) = term.as_number() {
            return Some(number.is_zero());
        }
        let is_constant = term.is_free() && !term.has_symbol();
        let points = &self.known.samples()
            [..if is_constant { self.known.samples().len().min(1) } else { self.known.samples().len() }];
        let seen: Vec<Signs> = points.iter().map(|point| Signs::of_value(point.of(term))).collect();
        if seen.iter().any(|signs| signs.within(Signs::NONZERO)) {
            let mut is_split = false;
            term.walk(&mut |part| {
                let subject = match part.kind() {
                    Kind::Call(Func::Abs | Func::Sign, _) | Kind::Power(_) if part.is_kernel() => &part.operands()[0],
                    _ => return seen.contains(&Signs::ZERO),
                };
                if seen.contains(&Signs::ZERO) && subject.is_free() && self.known.signs(subject) == Signs::REAL {
                    self.known.ask(subject);
                    is_split = true;
                }
                true
            });
            return (!is_split).then_some(false);
        }
        let tidied = self.tidied(term);
        if tidied.is_zero() || algebra::is_zero(&tidied) {
            return Some(true);
        }
        if !seen.contains(&Signs::ZERO) {
            return Some(false);
        }
        let precisely = |point: &crate::signs::Point| {
            let value = numeric::scaled_value(&tidied, point.value(&Expr::var()).value.re, &|name| point.value(name));
            value.is_known().then(|| value.is_zero())
        };
        let verdicts: Option<Vec<bool>> = points.iter().map(precisely).collect();
        let verdict = verdicts.map(|all| !all.contains(&false)).filter(|all| !all || !self.has_unseen_side(&tidied));
        verdict.or_else(|| self.context().is_zero(&tidied).then_some(true))
    }

    /// Whether a step or a cut of the term has a side that the assumptions allow, and on which no sample lies.
    fn has_unseen_side(&self, term: &Expr) -> bool {
        let both = Signs::POSITIVE.or(Signs::NEGATIVE);
        let is_unseen = |switch: &Expr| {
            let seen = self.known.samples().iter().map(|point| Signs::of_value(point.of(switch)));
            (switch.has_symbol() || !switch.is_free())
                && !both.within(seen.fold(Signs::NONE, Signs::or))
                && self.is_real(switch)
                && both.within(self.known.signs(switch))
        };
        term.any(&mut |part| {
            part.is_kernel() && part.breaks().is_some_and(|own| own.steps.iter().chain(&own.cuts).any(is_unseen))
        })
    }
}
