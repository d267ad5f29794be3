//! Goals and their derivations.
//!
//! An integral is known only up to a constant, so it never shares a class with a value. Its class holds the node
//! `Int(f)` over the class of the integrand, and derivations, which are linear in the goals that they rest on.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::expr::{Expr, Func, Gathering, Heads, Terms};
use crate::graph::Reason;
use crate::rules::{Rule, RuleKind, Traits};
use crate::work;

pub(super) type GoalId = usize;
pub(super) type DerivationId = usize;

/// Rules from this order on are tried only when all else has failed, and on few goals.
pub(super) const LAST_RESORT: u32 = 90;

/// What it counts for that the sieve turns a rule away.
const REFUSAL_WORK: usize = 3;

/// A node of the integrand's class that the rules are tried on. It is in normal form, and has no constant factor.
#[derive(Clone, PartialEq)]
pub(super) struct Subject {
    pub integrand: Expr,
    /// Whether the rules are matched against the other nodes of the classes below. That has a turn of its own, so
    /// that a match by a long way round does not forestall the plain one.
    pub through_classes: bool,
}

/// The progress of the rules on a subject.
pub(super) struct Form<'r> {
    pub subject: Subject,
    /// The heads that a match can have.
    pub heads: Heads,
    traits: Traits,
    /// The rules that may apply, and how many of them have been tried.
    pub rules: Rc<[&'r Rule]>,
    pub tried: usize,
    /// The order from which on rules are not worth trying.
    pub order_limit: u32,
    /// A rule that is not worth trying either.
    pub idle: Option<&'r Rule>,
    /// What it cost to reach this form from the goal.
    pub cost: u32,
    /// How many derivations and other forms it has given.
    pub successes: u32,
}

impl<'r> Form<'r> {
    pub(super) fn new(subject: Subject, heads: Heads, rules: Rc<[&'r Rule]>, cost: u32) -> Self {
        Self {
            traits: Traits::of(&subject.integrand),
            subject,
            heads,
            rules,
            tried: 0,
            order_limit: LAST_RESORT,
            idle: None,
            cost,
            successes: 0,
        }
    }

    /// The next rule, and the cost of trying it.
    pub(super) fn next_step(&mut self) -> Option<(&'r Rule, u32)> {
        loop {
            let rule = *self.rules.get(self.tried).filter(|rule| rule.order < self.order_limit)?;
            if rule.suits(self.heads) {
                return Some((rule, self.cost.saturating_add(rule.order / 10 + self.successes)));
            }
            self.tried += 1;
        }
    }

    /// Passes over the rules of this cost that the sieve turns away, and says whether one is left.
    pub(super) fn turn_to_one_that_may_apply(&mut self, tens: u32) -> bool {
        let (Subject { integrand, through_classes }, limit) = (&self.subject, self.order_limit.min(10 * tens + 10));
        while let Some(rule) = self.rules.get(self.tried).filter(|rule| rule.order < limit) {
            if rule.suits(self.heads) && !self.idle.is_some_and(|idle| std::ptr::eq(idle, *rule)) {
                if rule.kind != RuleKind::Integral || *through_classes || rule.may_apply(integrand, self.traits) {
                    return true;
                }
                work::spend(REFUSAL_WORK);
            }
            self.tried += 1;
        }
        false
    }
}

/// A rule to try again on a form of a goal, once the antiderivative that it asked for is known.
#[derive(Clone)]
pub(super) struct Retry<'r> {
    pub goal: GoalId,
    pub subject: Subject,
    pub rule: &'r Rule,
}

/// The integral of one class of integrands.
#[derive(Default)]
pub(super) struct Goal<'r> {
    pub forms: SmallVec<[Form<'r>; 1]>,
    /// The older goal that congruence has joined this one to. Nothing else is left of it then.
    pub joined_to: Option<GoalId>,
    /// Whether the class of the integrand has been saturated.
    pub is_saturated: bool,
    pub derivations: SmallVec<[DerivationId; 2]>,
    /// The derivations that rest on this goal, once for each edge.
    pub users: SmallVec<[DerivationId; 2]>,
    /// The rules of other goals that wait for this goal's antiderivative.
    pub waiting: Vec<Retry<'r>>,
    /// The goals that this goal's rules wait for, with the cost of asking.
    pub awaited: Vec<(GoalId, u32)>,
    /// The cost of the cheapest path from the root.
    pub cost: u32,
    /// Counts this goal's entries in the agenda; only the last is valid.
    pub ticket: u32,
    /// False once it is known that no open goal needs this one.
    pub active: bool,
    /// The last epoch in which it was found to be needed.
    pub needed_in: Option<usize>,
    pub solved: bool,
    /// How many goals were solved before it, and the derivation that solved it.
    pub first: Option<(usize, DerivationId)>,
    /// Whether the goal is solved, and a better derivation is being sought.
    pub improvable: bool,
}

impl Goal<'_> {
    pub(super) fn new() -> Self {
        Self { cost: u32::MAX, ..Self::default() }
    }

    /// The form in which the goal was first met.
    pub(super) fn integrand(&self) -> &Expr {
        &self.forms[0].subject.integrand
    }

    pub(super) fn form(&self, subject: &Subject) -> Option<usize> {
        self.forms.iter().position(|form| form.subject == *subject)
    }

    /// Takes over the forms and derivations of a goal of the same class.
    pub(super) fn absorb(&mut self, other: Self) {
        self.forms.extend(other.forms);
        self.derivations.extend(other.derivations);
        self.users.extend(other.users);
        self.waiting.extend(other.waiting);
        self.awaited.extend(other.awaited);
        self.improvable |= other.improvable;
        self.is_saturated |= other.is_saturated;
        self.cost = self.cost.min(other.cost);
    }
}

/// `coefficient` times the antiderivative of `goal`, taken at `point` if that is not `x`.
#[derive(Clone)]
pub(super) struct Edge {
    pub coefficient: Expr,
    pub goal: GoalId,
    /// The form in which the derivation has it.
    pub integrand: Expr,
    pub point: Option<Expr>,
}

/// What justifies a derivation.
#[derive(Clone, Copy)]
pub(super) enum Origin<'r> {
    Rule(&'r Rule),
    /// The integrand is a multiple of another, or equals it under conditions.
    Equality,
    /// A combination of other derivations in which the open goals cancel.
    Elimination,
}

impl<'r> Origin<'r> {
    pub(super) fn name(self) -> &'r str {
        match self {
            Self::Rule(rule) => rule.law().name,
            Self::Equality => "congruence",
            Self::Elimination => "elimination",
        }
    }

    pub(super) fn method(self) -> &'r str {
        match self {
            Self::Rule(rule) => rule.law().method,
            Self::Equality => "an equal integrand",
            Self::Elimination => "solving for the integral",
        }
    }
}

/// `Int(goal) = closed + the sum of the edges`, up to a piecewise constant.
pub(super) struct Derivation<'r> {
    pub goal: GoalId,
    /// The form that it starts from.
    pub integrand: Expr,
    pub origin: Origin<'r>,
    /// The identities that it rests on.
    pub reason: Reason<'r>,
    pub closed: Expr,
    pub edges: SmallVec<[Edge; 2]>,
    /// The terms that it takes to be nonzero.
    pub assumed: Vec<Expr>,
    /// The derivations that an elimination combines.
    pub premises: Vec<DerivationId>,
    /// The goals whose antiderivatives the rule asked for.
    pub lemmas: Vec<GoalId>,
    /// The `1 - k` that it was divided by, if the rule gave `k` times the goal itself.
    pub divisor: Option<Expr>,
    /// What a `definite` rule shows of its work.
    pub steps: Vec<super::Step>,
    /// What it adds to the cost of a path.
    pub cost: u32,
    /// How many edges lead to goals that are not solved.
    pub open: usize,
}

impl<'r> Derivation<'r> {
    pub(super) fn new(goal: GoalId, integrand: Expr, origin: Origin<'r>) -> Self {
        Self {
            goal,
            integrand,
            origin,
            reason: Reason::default(),
            closed: Expr::zero(),
            edges: SmallVec::new(),
            assumed: Vec::new(),
            premises: Vec::new(),
            lemmas: Vec::new(),
            divisor: None,
            steps: Vec::new(),
            cost: 0,
            open: 0,
        }
    }

    /// The form that the rules went to work on: its own, unless it only leads to an equal one.
    pub(super) fn starting_form(&self) -> &Expr {
        match (self.origin, self.edges.first()) {
            (Origin::Equality, Some(edge)) => &edge.integrand,
            _ => &self.integrand,
        }
    }

    /// Adds an edge, or adds to the like one.
    pub(super) fn add_edge(&mut self, edge: Edge) {
        // Long sums have distinct terms, and are not searched.
        let recent = self.edges.len().saturating_sub(64);
        match self.edges[recent..].iter_mut().find(|own| own.goal == edge.goal && own.point == edge.point) {
            Some(own) => own.coefficient = &own.coefficient + edge.coefficient,
            None => self.edges.push(edge),
        }
    }
}

/// The result of a rule, taken apart.
#[derive(Default)]
pub(super) struct Parts {
    pub closed: Terms,
    /// Coefficient, integrand and point.
    pub integrals: SmallVec<[[Expr; 3]; 2]>,
}

impl Parts {
    /// Fails unless the result is linear in its integrals.
    pub(super) fn of(result: &Expr) -> Option<Self> {
        let mut parts = Self::default();
        parts.add(result, &Expr::one())?;
        Some(parts)
    }

    fn add(&mut self, expr: &Expr, scale: &Expr) -> Option<()> {
        let holds_integral = |part: &Expr| part.heads().contains(Heads::of(Func::Integral));
        for term in expr.terms() {
            let Some(at) = term.factors().iter().position(holds_integral) else {
                self.closed.take(scale * term);
                continue;
            };
            let scale = Expr::product_of(term.factors()[..at].iter().chain(&term.factors()[at + 1..]).chain([scale]));
            let scale = Some(scale).filter(|scale| !holds_integral(scale))?;
            match (&term.factors()[at], term.factors()[at].as_call(Func::Integral)) {
                (_, Some([integrand, point])) if !holds_integral(integrand) => {
                    self.integrals.push([scale, integrand.clone(), point.clone()]);
                }
                (sum, _) if sum.is_sum() => self.add(sum, &scale)?,
                _ => return None,
            }
        }
        Some(())
    }
}
