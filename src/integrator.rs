//! The pipeline: saturate, shrink, check.

use std::borrow::Cow;
use std::time::Instant;

use crate::check::{self, Verdict};
use crate::expr::{Expr, Func, FunctionClass, Heads, OrderedSet};
use crate::extract::{self, Answer, Effort, Settings};
use crate::graph::Graph;
use crate::operations::{bind_variable, valid};
use crate::options::{Options, Parts};
use crate::outcome::{Check, Condition, Definite, Error, Integration, Status};
use crate::rules::{Context, RuleSet};
use crate::saturate::Search;
use crate::session::Session;
use crate::signs::Known;
use crate::syntax::{self, Given, ParseError, Problem};
use crate::work::{self, Interruption};
use crate::{algebra, limits, real};

/// Integrates with a set of rules and options. It is cheap to clone, and can be shared between threads.
///
/// ```
/// let integrator = antiderive::Integrator::new();
/// let result = integrator.integrate(&antiderive::parse("sin(t)/t")?, "t")?;
/// assert_eq!(result.antiderivative.unwrap().to_string(), "Si(t)");
/// # Ok::<(), antiderive::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Integrator {
    rules: RuleSet,
    options: Options,
    pub(crate) parts: Parts,
}

impl Default for Integrator {
    fn default() -> Self {
        Self { rules: RuleSet::builtin(), options: Options::default(), parts: Parts::ALL }
    }
}

impl Integrator {
    /// An integrator with the built-in rules and the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same integrator with other options.
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// The same integrator with other rules.
    pub fn with_rules(self, rules: RuleSet) -> Self {
        Self { rules, ..self }
    }

    /// The options in force.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The rules in force.
    pub fn rules(&self) -> &RuleSet {
        &self.rules
    }

    /// As [`Problem::parse`], but the functions that the rules declare may occur too.
    pub fn parse(&self, text: &str, variable: Option<&str>) -> Result<Problem, ParseError> {
        syntax::parse_problem(text, variable, &self.rules.definitions().names().collect::<Vec<_>>())
    }

    /// Reads any problem, definite or not, from its text and what is [`Given`] beside it.
    ///
    /// A factor before the integral goes into the integrand.
    pub fn read(&self, text: &str, given: &Given) -> Result<Problem, ParseError> {
        syntax::read_problem(text, given, &self.rules.definitions().names().collect::<Vec<_>>())
    }

    /// This integrator with what a problem assumes and asks for.
    pub fn for_problem(&self, problem: &Problem) -> Cow<'_, Self> {
        if problem.assumptions.conditions().is_empty() && !problem.principal_value {
            return Cow::Borrowed(self);
        }
        let mut options = self.options().clone();
        options.assumptions.extend(&problem.assumptions);
        options.principal_value |= problem.principal_value;
        Cow::Owned(self.clone().with_options(options))
    }

    /// Looks for an antiderivative by the named variable. Finding none is a [`Status`], not an error.
    pub fn integrate(&self, integrand: &Expr, variable: &str) -> Result<Integration, Error> {
        let (start, (mut bound, symbol)) = (Instant::now(), bind_variable(integrand, variable)?);
        let mut inner = Definite { check: Check::Verified, ..Definite::unsolved() };
        let has_integrals = integrand.function_class() >= FunctionClass::Integral;
        let evaluated = match has_integrals {
            true => self.watched(start, 1.0, || {
                self.inner_integrals(start, &self.known(false, None)?, integrand, &mut inner)
            })?,
            false => None,
        };
        // The conditions of an antiderivative can only exclude single values.
        let as_exclusion = |own: &Expr| {
            own.as_call(Func::Unequal)
                .filter(|_| !own.contains(&symbol))
                .map(|sides| Condition::nonzero(&(&sides[0] - &sides[1])))
        };
        let (evaluated, excluded) =
            evaluated.zip(inner.conditions.iter().map(as_exclusion).collect::<Option<Vec<_>>>()).unzip();
        if let Some(evaluated) = evaluated {
            bound = bind_variable(&evaluated, variable)?.0;
        }
        let integrand = self.rules.definitions().claim(&bound);
        let is_real = self.options.real || integrand.heads().intersects(Heads::PIECEWISE);
        let mut result = if is_real || self.options.cases || !self.options.assumptions.conditions().is_empty() {
            Session { integrator: self, start, variable }.run(&integrand, &self.known(is_real, Some(&symbol))?)
        } else {
            self.complex(&integrand, variable, start)?
        };
        if result.status == Status::Solved {
            result.conditions.extend(excluded.into_iter().flatten());
        } else {
            result.status = self.interrupted(start).unwrap_or(result.status);
        }
        result.antiderivative = result.antiderivative.map(|answer| answer.at(&symbol));
        result.alternatives.iter_mut().for_each(|answer| *answer = answer.at(&symbol));
        Ok(result)
    }

    /// The status of a problem that the caller or the clock has stopped.
    pub(crate) fn interrupted(&self, start: Instant) -> Option<Status> {
        let cancelled = self.options.cancel.as_ref().is_some_and(|token| token.is_cancelled());
        let late = self.options.timeout.is_some_and(|timeout| start.elapsed() >= timeout);
        cancelled.then_some(Status::Cancelled).or(late.then_some(Status::Timeout))
    }

    /// The same integrator, whose guards and checks take these assumptions for granted.
    pub(crate) fn assuming(&self, known: &Known) -> Self {
        let options = Options { assumptions: Default::default(), ..self.options.clone() };
        Self { rules: self.rules.assuming(known), options, parts: self.parts }
    }

    /// The antiderivative of a term in `x`, for complex `x`.
    pub(crate) fn complex(&self, integrand: &Expr, variable: &str, start: Instant) -> Result<Integration, Error> {
        let mut result = Integration::unsolved();
        let (search, interruption) = self.watched(start, 1.0, || (self.search(integrand), work::interruption()));
        if let Some(mut search) = search? {
            let mut clusters = String::new();
            if search.is_unsound() {
                result.refuted += 1;
            } else if interruption != Some(Interruption::Cancelled) {
                // What was found by the deadline is given a little longer to be finished and checked.
                clusters = self.watched(start, 1.25, || self.finish(&search, integrand, variable, &mut result));
            }
            result.trace = self.options.trace.then(|| search.trace(&Expr::symbol(variable), clusters));
        }
        Ok(result)
    }

    /// Runs a task under the token, and until the given multiple of the timeout has passed since `start`.
    pub(crate) fn watched<T>(&self, start: Instant, multiple: f64, task: impl FnOnce() -> T) -> T {
        let allowed = self
            .options
            .timeout
            .and_then(|timeout| std::time::Duration::try_from_secs_f64(timeout.as_secs_f64() * multiple).ok());
        work::with_watch(allowed.and_then(|allowed| start.checked_add(allowed)), self.options.cancel.clone(), task)
    }

    fn search(&self, integrand: &Expr) -> Result<Option<Search<'_>>, Error> {
        // The rules would take a step function for a constant, and give an answer that jumps with it.
        if integrand.heads().intersects(
            Heads::of(Func::Integral) | Heads::of(Func::Definite) | Heads::of(Func::BigO) | Heads::PIECEWISE,
        ) {
            return Ok(None);
        }
        let run =
            if matches!(self.options.cost, extract::Cost::Readable) { Search::run_as_taught } else { Search::run };
        let search = run(&self.rules, integrand, self.options.effort, self.parts, self.options.trace);
        if search.is_none() {
            valid(work::with_budget(limits::MAX_FINISHING_WORK, || {
                Context::new(&self.rules, None).normalise(integrand)
            }))?;
        }
        Ok(search)
    }

    /// Runs a task with the settings for shrinking.
    pub(crate) fn with_settings<T>(
        &self,
        wanted: usize,
        floor: FunctionClass,
        posed: &Expr,
        task: impl FnOnce(&Settings) -> T,
    ) -> T {
        let (cost, effort) = (self.options.cost.clone(), self.options.effort);
        let settings = Settings {
            cost,
            effort,
            wanted,
            floor,
            posed_leaves: posed.leaf_count(),
            rules: &self.rules,
            parts: self.parts,
        };
        work::with_budget(limits::MAX_FINISHING_WORK, || task(&settings))
    }

    /// Fills in the answer. With a trace, it returns the picture of the graph that the answer was extracted from.
    fn finish(&self, search: &Search, integrand: &Expr, variable: &str, result: &mut Integration) -> String {
        let wanted = self.options.answers.clamp(1, limits::MAX_ANSWERS);
        let most = wanted.max(match self.options.effort {
            Effort::Quick => 1,
            Effort::Normal => 2,
            Effort::Thorough => 6,
        });
        let candidates = work::with_budget(limits::MAX_FINISHING_WORK, || search.candidates(most));
        let raw = Answer::all(candidates.iter().map(|candidate| candidate.antiderivative.clone()));
        let (floor, mut clusters) = (search.class_floor(), String::new());
        let draw = |graph: &mut Graph| {
            if self.options.trace {
                let symbol = Expr::symbol(variable);
                clusters =
                    work::unmetered(|| graph.clusters("a", |term| term.at(&symbol).to_string(), |_| String::new()));
            }
        };
        let shrunk = self.with_settings(wanted, floor, integrand, |settings| extract::shrink(&raw, settings, draw));
        let mut accepted = self.accept(integrand, &shrunk, wanted, &mut result.refuted);
        let first = accepted.first().map(|(answer, _)| answer.term.clone());
        if first.as_ref().is_none_or(|answer| check::jumps(integrand, answer)) {
            let shrink_one = |answer| {
                self.with_settings(1, floor, integrand, |settings| {
                    extract::shrink(std::slice::from_ref(answer), settings, |_| {})
                })
            };
            let mut seen: OrderedSet<Expr> = shrunk.iter().map(|answer| answer.term.clone()).collect();
            let mut others: Vec<Answer> = raw.iter().flat_map(shrink_one).chain(raw.iter().cloned()).collect();
            // Another form of the integrand must not cost much more for being continuous.
            let replaces = |other: &Answer, (best, _): &(Answer, Check)| {
                let is_alike = candidates[other.source].is_as_given || !candidates[best.source].is_as_given;
                (is_alike || 4 * other.term.leaf_count() <= 5 * best.term.leaf_count())
                    && !check::jumps(integrand, &other.term)
            };
            others.retain(|other| {
                seen.insert(other.term.clone()) && accepted.first().is_none_or(|best| replaces(other, best))
            });
            accepted.splice(..0, self.accept(integrand, &others, 1, &mut result.refuted));
            accepted.truncate(wanted);
            result.jumps = first.is_some() && accepted.first().map(|(answer, _)| &answer.term) == first.as_ref();
        }
        let mut accepted = accepted.into_iter();
        if let Some((Answer { term, source, assumed }, check)) = accepted.next() {
            let is_partial = term.heads().contains(Heads::of(Func::Integral));
            result.status = if is_partial { Status::Partial } else { Status::Solved };
            result.conditions = conditions([search.assumed(&candidates[source]), assumed].concat(), &term, integrand);
            if self.options.steps {
                result.steps = search.steps(&candidates[source], variable);
            }
            result.continuous = !is_partial && real::is_plainly_continuous(&term);
            (result.antiderivative, result.check) = (Some(term), check);
            result.alternatives = accepted.map(|(answer, _)| answer.term).collect();
        }
        clusters
    }

    /// The first `wanted` answers that the check does not refute. One whose check was cut short is not accepted.
    fn accept(&self, integrand: &Expr, answers: &[Answer], wanted: usize, refuted: &mut usize) -> Vec<(Answer, Check)> {
        let judge = |answer: &Answer| {
            let verify = || check::verify_within(integrand, &answer.term, self.rules.definitions(), self.rules.known());
            match self.options.check.then(|| work::with_budget(limits::MAX_FINISHING_WORK, verify)) {
                None => Some((answer.clone(), Check::Skipped)),
                Some(Verdict::Verified) => Some((answer.clone(), Check::Verified)),
                Some(Verdict::Inconclusive) => {
                    work::interruption().is_none().then(|| (answer.clone(), Check::Inconclusive))
                }
                Some(Verdict::Refuted) => {
                    *refuted += 1;
                    None
                }
            }
        };
        answers.iter().filter(|answer| !answer.term.is_invalid()).filter_map(judge).take(wanted).collect()
    }
}

/// One condition for each factor of what the answer assumes or divides by, unless the integrand divides by it too.
fn conditions(assumed: Vec<Expr>, answer: &Expr, integrand: &Expr) -> Vec<Condition> {
    if assumed.is_empty() && !answer.has_symbol() {
        return Vec::new();
    }
    let of_factors = |terms: Vec<Expr>| -> OrderedSet<Condition> {
        let distinct: OrderedSet<Expr> = terms.into_iter().filter(Expr::has_symbol).collect();
        let factored = distinct.into_iter().map(|term| match term.depth() {
            0 | 1 => term,
            _ => work::with_budget(limits::MAX_CONDITION_WORK, || algebra::factor(&term)).unwrap_or(term),
        });
        let factors = factored.flat_map(|term| term.factors().to_vec());
        factors.filter(|factor| factor.base().has_symbol()).map(|factor| Condition::nonzero(factor.base())).collect()
    };
    let (given, symbols) = (of_factors(integrand.constant_divisors()), integrand.symbols());
    let mut conditions: Vec<Condition> = of_factors([assumed, answer.constant_divisors()].concat())
        .into_iter()
        // A rule's own symbol may have stood for a piecewise constant.
        .filter(|own| {
            !given.contains(own)
                && [&own.left, &own.right].iter().flat_map(|side| side.symbols()).all(|name| symbols.contains(&name))
        })
        .collect();
    conditions.sort_by(|a, b| (&a.left, &a.right).cmp(&(&b.left, &b.right)));
    conditions
}

/// Looks for an antiderivative by the named variable, with the built-in rules and the default options.
///
/// ```
/// let result = antiderive::integrate(&antiderive::parse("x^m")?, "x")?;
/// assert_eq!(result.antiderivative.unwrap().to_string(), "x^(m + 1)/(m + 1)");
/// assert_eq!(result.conditions[0].to_string(), "m != -1");
/// # Ok::<(), antiderive::Error>(())
/// ```
pub fn integrate(integrand: &Expr, variable: &str) -> Result<Integration, Error> {
    Integrator::new().integrate(integrand, variable)
}
