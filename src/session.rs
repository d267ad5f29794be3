//! One problem under assumptions: what is known, the searches that it asks for, and its cases.

use std::time::Instant;

use crate::calculus::{Calculus, Engine};
use crate::expr::{Expr, Func, Heads};
use crate::integrator::Integrator;
use crate::options::Options;
use crate::outcome::{Check, Error, Integration, Status};
use crate::signs::{self, Known, Signs};
use crate::{check, extract, limits, real, work};

/// The most special cases of one antiderivative.
const MAX_CASES: usize = 24;

/// A case counts once more for each such amount of work that its search takes.
const CASE_WORK: u64 = 150_000;

/// An integrator at work on one problem.
pub(crate) struct Session<'a> {
    pub integrator: &'a Integrator,
    pub start: Instant,
    pub variable: &'a str,
}

impl Integrator {
    /// What the assumptions say, with `x` for the given symbol.
    pub(crate) fn known(&self, is_real: bool, variable: Option<&Expr>) -> Result<Known, Error> {
        let conditions = self.options().assumptions.conditions();
        if conditions.len() > limits::MAX_ASSUMPTIONS {
            return Err(Error::Limit("the number of assumptions"));
        }
        let bound = |own: &Expr| variable.map_or_else(|| own.clone(), |symbol| own.replace(symbol, &Expr::var()));
        work::with_budget(limits::MAX_FINISHING_WORK, || {
            let known = Known::new(&conditions.iter().map(bound).collect::<Vec<_>>(), is_real);
            match known.contradiction() {
                Some(own) => {
                    Err(Error::Contradiction(variable.map_or_else(|| own.clone(), |symbol| own.at(symbol)).to_string()))
                }
                None => Ok(known),
            }
        })
    }
}

impl Engine for Session<'_> {
    fn options(&self) -> &Options {
        self.integrator.options()
    }

    fn variable(&self) -> &str {
        self.variable
    }

    fn antiderivative(&self, integrand: &Expr, known: &Known) -> Integration {
        let known = known.without_variable();
        let search = |integrator: &Integrator| integrator.complex(integrand, self.variable, self.start).ok();
        let mut result = match search(&self.integrator.assuming(&known)) {
            // What the guards made of the assumptions may have led the search astray.
            Some(own) if own.status != Status::Solved && own.refuted > 0 => search(self.integrator),
            own => own,
        }
        .unwrap_or_else(Integration::unsolved);
        result.conditions.retain(|own| !known.is(&(&own.left - &own.right), Signs::NONZERO));
        result
    }

    fn simplified(&self, term: &Expr, known: &Known) -> Expr {
        self.shortened(extract::simplify, term, known)
    }

    fn shrunk_again(&self, antiderivative: &Expr, known: &Known) -> Expr {
        self.shortened(extract::shrink_again, antiderivative, known)
    }
}

impl Session<'_> {
    fn shortened(&self, method: extract::Method, term: &Expr, known: &Known) -> Expr {
        let simple = if term.depth() < 2 {
            term.clone()
        } else {
            self.integrator.assuming(&known.without_variable()).shortened_by(method, term)
        };
        // A shorter form may divide by a constant that the term does not.
        let given = term.constant_divisors();
        let is_sound = |own: &Expr| {
            !own.has_symbol() || given.iter().any(|given| given.contains(own)) || known.is(own, Signs::NONZERO)
        };
        if simple.constant_divisors().iter().all(is_sound) { simple } else { term.clone() }
    }

    /// The antiderivative of a term in `x` under the options that go beyond the plain search.
    pub(crate) fn integrate(&self, integrand: &Expr, known: &Known, cases_left: &mut usize) -> Integration {
        let calculus = Calculus::new(self.integrator.rules(), known.clone());
        let (integrand, start) = (known.substituted(integrand), work::spent());
        let mut result = match known.has_real_symbols() {
            true => real::antiderivative(self, &calculus, &integrand),
            false => self.for_complex_variable(&calculus, &integrand),
        };
        *cases_left = cases_left.saturating_sub(((work::spent() - start) / CASE_WORK) as usize);
        if self.options().cases && result.status == Status::Solved {
            self.add_cases(&integrand, known, &mut result, cases_left);
        }
        result
    }

    pub(crate) fn run(&self, integrand: &Expr, known: &Known) -> Integration {
        self.integrator.watched(self.start, 1.25, || self.integrate(integrand, known, &mut { MAX_CASES }))
    }

    /// The assumptions simplify the integrand and the answer, unless the check objects.
    fn for_complex_variable(&self, calculus: &Calculus, integrand: &Expr) -> Integration {
        let shorter = |term: &Expr| {
            let refined = work::with_budget(limits::MAX_FINISHING_WORK, || calculus.refine(term));
            let is_smooth = !refined.heads().intersects(Heads::PIECEWISE) && !refined.is_invalid();
            (is_smooth && refined != *term).then_some(refined)
        };
        let refined = shorter(integrand).filter(|own| own.leaf_count() <= integrand.leaf_count());
        let mut result = self.antiderivative(refined.as_ref().unwrap_or(integrand), &calculus.known);
        if let Some(answer) =
            result.antiderivative.clone().filter(|_| result.status == Status::Solved && !calculus.known.is_empty())
        {
            let other = shorter(&answer).map(|own| self.simplified(&own, &calculus.known));
            let is_right = |own: &Expr| {
                let verify =
                    || check::verify_within(integrand, own, self.integrator.rules().definitions(), &calculus.known);
                !self.options().check
                    || work::with_budget(limits::MAX_FINISHING_WORK, verify) == check::Verdict::Verified
            };
            result.antiderivative = other
                .filter(|own| own.leaf_count() < answer.leaf_count() && own.has_i() <= answer.has_i() && is_right(own))
                .or(Some(answer));
        }
        result
    }

    /// Replaces each condition that can be solved for a parameter by a case.
    fn add_cases(&self, integrand: &Expr, known: &Known, result: &mut Integration, cases_left: &mut usize) {
        let (mut rest, mut cases) = (known.clone(), Vec::new());
        for condition in std::mem::take(&mut result.conditions) {
            let equality = Expr::relation(Func::Equal, &condition.left, &condition.right);
            let special = signs::solved(&(&condition.left - &condition.right)).filter(|_| *cases_left > 0).map(
                |(symbol, value)| {
                    *cases_left -= 1;
                    (integrand.replace(&symbol, &value), rest.replaced(&symbol, &value))
                },
            );
            match special {
                Some((own, known))
                    if own.is_invalid() || known.as_ref().is_none_or(|own| own.contradiction().is_some()) => {}
                Some((own, Some(known))) => match self.integrate(&own, &known, cases_left) {
                    own if own.status == Status::Solved && own.conditions.is_empty() => {
                        result.check = if result.check == Check::Verified { own.check } else { result.check };
                        result.continuous &= own.continuous;
                        result.steps.extend(own.steps);
                        cases.extend(own.antiderivative.map(|answer| (equality.clone(), answer)));
                    }
                    _ => result.conditions.push(condition),
                },
                _ => result.conditions.push(condition),
            }
            rest = rest.and(&equality.negated());
        }
        let join = |generic: Expr| {
            cases.into_iter().rfold(generic, |rest, (equality, own)| Expr::piecewise(equality, own, rest))
        };
        (result.antiderivative, result.alternatives) = (result.antiderivative.take().map(join), Vec::new());
    }
}
