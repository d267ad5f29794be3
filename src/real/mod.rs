//! Antiderivatives for the real line: real wherever the integrand is, and without jumps where it is bounded.
//!
//! The search gives an antiderivative for complex `x`, on each side of every step. Its real part is taken, and then
//! its jumps are subtracted.

mod domain;
mod form;
mod jumps;
mod steps;
mod sums;

use std::cell::RefCell;

use crate::calculus::{Calculus, Engine};
use crate::check::{self, Verdict};
use crate::expr::{Expr, Func, Heads};
use crate::outcome::{Check, Integration, Status};
use crate::signs::Signs;
use crate::work;
pub(crate) use jumps::is_plainly_continuous;
pub(crate) use steps::impulses;

/// How many signs of constants may be asked after each other.
const MAX_SPLITS: usize = 3;

/// The work allowed for the real form and the jumps of one antiderivative.
const MENDING_WORK: u64 = 3_000_000;

/// The work allowed for an integrand with steps, and for each of its leaves.
const STEPS_WORK: [u64; 2] = [6_000_000, 3_000];

/// The leaves up to which a real form is always shrunk.
const SHORT: usize = 40;

/// An antiderivative on the way.
#[derive(Clone)]
struct Piece {
    term: Expr,
    is_continuous: bool,
    /// Whether a jump was seen that could not be subtracted, or a step of the integrand could not be found.
    jumps: bool,
    /// The points at which it was mended or put together, for the check.
    breaks: Vec<Expr>,
}

impl Piece {
    fn plain(term: Expr, is_continuous: bool) -> Self {
        Self { term, is_continuous, jumps: false, breaks: Vec::new() }
    }

    fn joined(self, other: Self, join: impl FnOnce(Expr, Expr) -> Expr) -> Self {
        let (is_continuous, breaks) = (self.is_continuous && other.is_continuous, [self.breaks, other.breaks].concat());
        Self { term: join(self.term, other.term), is_continuous, jumps: self.jumps || other.jumps, breaks }
    }
}

struct Solver<'a> {
    engine: &'a dyn Engine,
    /// The results of the searches so far, for their conditions and steps.
    searches: RefCell<Vec<Integration>>,
}

/// The real antiderivative of an integrand in `x`.
pub(crate) fn antiderivative(engine: &dyn Engine, calculus: &Calculus, integrand: &Expr) -> Integration {
    let solver = Solver { engine, searches: RefCell::default() };
    let has_steps = integrand.heads().intersects(Heads::PIECEWISE);
    let integrand = if has_steps { calculus.refine(integrand) } else { calculus.refine_constants(integrand) };
    let found = steps::impulses(calculus, &integrand).and_then(|(impulses, rest)| {
        let rises = impulses.iter().map(|(point, weight)| weight * Func::Heaviside.of(Expr::var() - point));
        let allowed = if has_steps { STEPS_WORK[0] + STEPS_WORK[1] * rest.leaf_count() as u64 } else { u64::MAX };
        let piece =
            work::with_budget(allowed, || solver.solve(calculus, &rest).filter(|_| !has_steps || !work::exhausted()));
        Some((piece?, Expr::sum(rises), rest))
    });
    let mut searches = solver.searches.into_inner();
    let Some((piece, rises, integrand)) = found else {
        return searches.pop().filter(|_| !has_steps).unwrap_or_else(Integration::unsolved);
    };
    let mut result = Integration::unsolved();
    let is_unchanged = matches!(searches.as_slice(), [only] if only.antiderivative.as_ref() == Some(&piece.term));
    result.check =
        searches.iter().map(|own| own.check).find(|check| *check != Check::Verified).unwrap_or(Check::Verified);
    if engine.options().check && (has_steps || !is_unchanged) {
        let verify = || check::on_the_line(&integrand, &piece.term, &piece.breaks, calculus.rules, &calculus.known);
        result.check = match work::with_budget(MENDING_WORK, verify) {
            Verdict::Verified => Check::Verified,
            Verdict::Inconclusive => Check::Inconclusive,
            Verdict::Refuted => {
                // The real part of the complex answer is right, though it may jump.
                let mut plain = searches.pop().filter(|_| !has_steps).unwrap_or(result);
                plain.antiderivative = plain.antiderivative.map(|term| Func::Re.of(term));
                return Integration {
                    refuted: plain.refuted + 1,
                    continuous: false,
                    alternatives: Vec::new(),
                    ..plain
                };
            }
        };
    }
    for search in searches {
        result.refuted += search.refuted;
        result.steps.extend(search.steps);
        let is_new = |own: &_| !result.conditions.contains(own);
        let fresh: Vec<_> =
            search.conditions.into_iter().filter(is_new).filter(|own| !steps::is_counter(&own.left)).collect();
        result.conditions.extend(fresh);
    }
    (result.continuous, result.jumps) = (piece.is_continuous && rises.is_zero(), piece.jumps);
    Integration { status: Status::Solved, antiderivative: Some(piece.term + rises), ..result }
}

impl Solver<'_> {
    fn solve(&self, calculus: &Calculus, integrand: &Expr) -> Option<Piece> {
        if integrand.heads().intersects(Heads::PIECEWISE) {
            return self.with_steps(calculus, integrand);
        }
        let complex = self.search(calculus, integrand)?;
        Some(work::with_budget(MENDING_WORK, || self.by_cases(calculus, integrand, &complex, true, 0)))
    }

    fn search(&self, calculus: &Calculus, integrand: &Expr) -> Option<Expr> {
        let result = self.engine.antiderivative(integrand, &calculus.known);
        let found = result.antiderivative.clone().filter(|_| result.status == Status::Solved);
        self.searches.borrow_mut().push(result);
        found
    }

    /// The real form, for each sign of the constants under its roots.
    fn by_cases(&self, calculus: &Calculus, integrand: &Expr, complex: &Expr, mends: bool, depth: usize) -> Piece {
        let refined = calculus.refine(complex);
        let complex = if refined.is_invalid() { complex } else { &refined };
        let Some(radicand) = form::open_radicand(calculus, integrand, complex).filter(|_| depth < MAX_SPLITS) else {
            let domain = domain::Domain::of(calculus, integrand);
            let real = form::real_form(&domain, complex);
            // Shrinking once more is dear, and is for what has grown.
            let is_short = real.leaf_count() <= self.last_answer().leaf_count() * 3 / 2 && real.leaf_count() > SHORT;
            let is_kept = is_short || real == self.last_answer();
            let real = if is_kept { real } else { self.engine.shrunk_again(&real, &calculus.known) };
            if !mends {
                return Piece::plain(real, false);
            }
            let by_roots = self.with_signed_root(calculus, integrand, &real);
            return by_roots.unwrap_or_else(|| self.mended(calculus, &domain, &real, depth));
        };
        self.split(calculus, &radicand, |case, sign| {
            let own = if sign == Signs::NEGATIVE { form::with_real_roots(complex, &radicand) } else { complex.clone() };
            // A rule may know a better form for this sign than the one with an imaginary root.
            let asks_again = sign == Signs::NEGATIVE && form::root_beside_constant(integrand, &own).is_some();
            let again = asks_again.then(|| self.search(case, integrand).or_else(|| self.forget_search())).flatten();
            self.by_cases(case, integrand, &again.unwrap_or(own), mends, depth + 1)
        })
    }

    /// The antiderivative with the sign of a root chosen so that it does not cancel the constant that it is added to,
    /// if that sign is open and there is no jump either way.
    fn with_signed_root(&self, calculus: &Calculus, integrand: &Expr, local: &Expr) -> Option<Piece> {
        let (radicand, constant) = form::root_beside_constant(integrand, local)?;
        (Signs::POSITIVE.or(Signs::NEGATIVE).within(calculus.known.signs(&constant)) && calculus.is_real(&constant))
            .then_some(())?;
        let is_smooth = |(sign, unit): (Signs, i64)| {
            let case = calculus.with(calculus.known.given(&constant, sign));
            let own = form::with_scaled_root(local, &radicand, &Expr::int(unit));
            let piece = jumps::mend(self.engine, &domain::Domain::of(&case, integrand), &own);
            piece.is_continuous && piece.term == own
        };
        let is_nonzero = calculus.known.is(&radicand.replace(&constant, &Expr::zero()), Signs::AT_MOST_ZERO);
        let unit = if is_nonzero {
            Func::Sign.of(constant.clone())
        } else {
            Expr::piecewise(Signs::NEGATIVE.condition(&constant), Expr::int(-1), Expr::one())
        };
        let signed = || Piece::plain(form::with_scaled_root(local, &radicand, &unit), true);
        [(Signs::POSITIVE, 1), (Signs::NEGATIVE, -1)].into_iter().all(is_smooth).then(signed)
    }

    fn forget_search(&self) -> Option<Expr> {
        self.searches.borrow_mut().pop().and(None)
    }

    fn last_answer(&self) -> Expr {
        self.searches.borrow().last().and_then(|own| own.antiderivative.clone()).unwrap_or_else(Expr::zero)
    }

    /// What a task gives where a constant is positive, and where it is negative.
    fn split(&self, calculus: &Calculus, constant: &Expr, task: impl Fn(&Calculus, Signs) -> Piece) -> Piece {
        let [above, below] = [Signs::POSITIVE, Signs::NEGATIVE].map(|sign| {
            let case = calculus.with(calculus.known.given(constant, sign));
            task(&case, sign)
        });
        above.joined(below, |above, below| Expr::piecewise(Signs::POSITIVE.condition(constant), above, below))
    }

    /// The antiderivative without its jumps, by cases if they depend on the sign of a constant.
    fn mended(&self, calculus: &Calculus, domain: &domain::Domain, local: &Expr, depth: usize) -> Piece {
        calculus.known.take_questions();
        let piece = jumps::mend(self.engine, domain, local);
        let question =
            calculus.known.take_questions().into_iter().next().filter(|_| depth < MAX_SPLITS && !piece.is_continuous);
        match question.filter(|_| {
            piece.jumps
                || domain.integrand.heads().intersects(Heads::PIECEWISE)
                || check::jumps(domain.integrand, &piece.term)
        }) {
            Some(constant) => self.split(calculus, &constant, |case, _| {
                self.mended(case, &domain::Domain::of(case, domain.integrand), &case.refine(local), depth + 1)
            }),
            None => piece,
        }
    }
}
