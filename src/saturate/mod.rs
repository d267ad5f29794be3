//! Goal-directed saturation: from an integrand to candidate antiderivatives, or to the values of a definite integral.

mod classes;
mod course;
mod derive;
mod equal;
mod goal;
mod improve;
mod linear;
mod plan;
mod ranges;
mod report;
mod schedule;
mod step;
mod steps;
#[cfg(test)]
mod tests;

use std::collections::BinaryHeap;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra;
use crate::expr::{Expr, Func, FunctionClass, Grouped, Heads};
use crate::extract::Effort;
use crate::graph::{Graph, Law};
use crate::options::Parts;
use crate::rules::{Rewrite, Rule, RuleSet, Use};
use crate::values::{self, Saturation};
use goal::{Derivation, DerivationId, Goal, GoalId, Retry};
use plan::Plan;
pub(crate) use ranges::{Ranges, Solution};
pub use report::{Round, Trace};
use schedule::{Budget, Task};
pub use step::{Differential, Step};

/// The e-graph of one integral, and the state of the work on it.
pub(crate) struct Search<'r> {
    rules: &'r RuleSet,
    parts: Parts,
    /// Whether the rules of a first course are tried too, and each goal keeps its first derivation.
    follows_course: bool,
    /// The real line, if the goals are definite integrals, and the derivations of the root that were offered as values.
    ranges: Option<&'r dyn Ranges>,
    offered: FxHashSet<DerivationId>,
    graph: Graph<'r>,
    values: Saturation<'r>,
    /// What each identity of the search has made of each node.
    matched: FxHashMap<(Expr, *const Rule), Option<Rewrite<'r>>>,
    goals: Vec<Goal<'r>>,
    derivations: Vec<Derivation<'r>>,
    candidates: Grouped<(Heads, bool), Option<Rc<[&'r Rule]>>>,
    /// The problem is `factor` times the integral `root`.
    factor: Expr,
    root: GoalId,
    /// The problem as it was posed, the identities that put it in normal form, and that form beside its lightest one.
    opening: (Expr, Vec<Law<'r>>, [Expr; 2]),
    /// The other forms of the root, which wait for their turn, each with the two merged terms that show it to be one.
    rivals: Vec<(Expr, [Expr; 2])>,
    agenda: BinaryHeap<Task>,
    serial: usize,
    /// Counts the events after which an open goal may no longer be needed.
    epoch: usize,
    /// Rules to try again, now that the antiderivative that they asked for is known.
    retries: Vec<Retry<'r>>,
    /// Counts the goals that are solved.
    solved: usize,
    /// Whether an open goal was ever reached twice, without which nothing can cancel.
    goals_shared: bool,
    rounds: Option<Vec<Round>>,
}

/// An antiderivative as the derivations give it, before it is shrunk.
pub(crate) struct Candidate {
    pub antiderivative: Expr,
    /// Whether it comes from the integrand as it was given, and not from another form.
    pub is_as_given: bool,
    plan: Plan,
}

impl<'r> Search<'r> {
    /// Saturates the e-graph of an integrand in `x`. There is no search for one that is too large or has no value.
    pub(crate) fn run(
        rules: &'r RuleSet,
        integrand: &Expr,
        effort: Effort,
        parts: Parts,
        keep_trace: bool,
    ) -> Option<Self> {
        let mut search = Self::new(rules, integrand, parts, keep_trace);
        search.pose(integrand)?;
        search.saturate(&Budget::of(effort, integrand.leaf_count()));
        Some(search)
    }

    fn new(rules: &'r RuleSet, integrand: &Expr, parts: Parts, keep_trace: bool) -> Self {
        Self {
            rules,
            parts,
            follows_course: false,
            ranges: None,
            offered: FxHashSet::default(),
            graph: Graph::for_matching(Arc::new(values::weight)),
            values: Saturation::new(rules, Use::Normal),
            matched: FxHashMap::default(),
            goals: Vec::new(),
            derivations: Vec::new(),
            candidates: Grouped::default(),
            factor: Expr::one(),
            root: 0,
            opening: (integrand.clone(), Vec::new(), [Expr::one(), Expr::one()]),
            rivals: Vec::new(),
            agenda: BinaryHeap::new(),
            serial: 0,
            epoch: 0,
            retries: Vec::new(),
            solved: 0,
            goals_shared: false,
            rounds: keep_trace.then(Vec::new),
        }
    }

    /// Makes the root. An integrand with related kernels is saturated first, and the search begins at its lightest
    /// form.
    fn pose(&mut self, integrand: &Expr) -> Option<()> {
        let mut laws = Vec::new();
        let (outer, given) = self.normal_form(integrand, &mut laws)?;
        let is_saturated = self.parts.identities && !self.follows_course && values::has_related_kernels(&given);
        let mut forms = if is_saturated { self.saturated_forms(&given) } else { vec![given.clone()] };
        let best = forms.remove(0);
        let (inner, normal) =
            if best == given { (Expr::one(), given.clone()) } else { self.normal_form(&best, &mut laws)? };
        let pair = |form: &Expr| [best.clone(), form.clone()];
        if !inner.is_zero() {
            self.rivals = forms.iter().map(|form| (form / &inner, pair(form))).collect();
        }
        self.opening = (integrand.clone(), laws, pair(&given));
        self.factor = algebra::with_one_complex_number(&(outer * inner));
        self.root = self.goal_of(&normal, 0);
        self.goals[self.root].is_saturated = is_saturated;
        Some(())
    }

    /// The class of function that an answer may use freely, because the integrand does.
    pub(crate) fn class_floor(&self) -> FunctionClass {
        self.goals[self.root].integrand().function_class().min(FunctionClass::Special)
    }

    /// Whether a rule made two different numbers equal, so that nothing found can be trusted.
    pub(crate) fn is_unsound(&self) -> bool {
        self.graph.is_unsound()
    }

    /// The `most` promising antiderivatives and the one found first; failing those, a partial one if there is any.
    pub(crate) fn candidates(&self, most: usize) -> Vec<Candidate> {
        let has_choice = self.goals.iter().any(|goal| goal.derivations.len() > 1);
        let mut plans = match self.goals[self.root].solved {
            true if self.follows_course || !has_choice => vec![self.first_plan()],
            true => self.root_plans(most),
            false => vec![self.partial_plan()],
        };
        if most > 1 && has_choice && self.goals[self.root].solved {
            let first = self.first_plan();
            if !plans.iter().any(|plan| self.agree(plan, &first)) {
                plans.push(first);
            }
        }
        let is_closed = |term: &Expr| !term.heads().contains(Heads::of(Func::Integral));
        let candidate = |plan: Plan| {
            let sum = self.assemble(&plan, self.root, 0).filter(|sum| sum.terms().iter().any(is_closed))?;
            let form = plan.derivation(self.root).map(|id| self.derivations[id].starting_form());
            Some(Candidate { antiderivative: sum * &self.factor, is_as_given: form == Some(&self.opening.2[1]), plan })
        };
        plans.into_iter().filter_map(candidate).collect()
    }
}
