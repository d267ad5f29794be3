//! Looking for a better derivation, once there is one.

use super::Search;
use super::goal::{GoalId, LAST_RESORT, Origin, Subject};
use super::plan::{Plan, Score};
use super::schedule::{Budget, LAST_RESORT_GOALS};
use crate::expr::{Expr, Func, FunctionClass, Kind};
use crate::rules::Rule;
use crate::work;

/// Rules below this order give closed forms or sure reductions, which only their like is expected to improve on.
const SURE: u32 = 5;

/// An elementary answer with fewer leaves is left to the shrinker, since another derivation seldom beats it.
const SMALL_ANSWER: usize = 36;

/// The same for a part of a larger answer.
const SMALL_PART: usize = 24;

/// The leaves from which on a sum is long.
const LONG_SUM: usize = 20;

/// The work for the other forms of a problem that is solved in its lightest: so much, and twice what that took.
const RIVAL_WORK: u64 = 30_000;

impl<'r> Search<'r> {
    /// Goes on with the goals of the best answer, for a while that is longer if the answer looks poor.
    pub(super) fn improve(&mut self, budget: &Budget, spent: u64) {
        let plan = self.plan(self.root);
        let (integrand, Some(score)) = (self.goals[self.root].integrand(), plan.score(self.root)) else { return };
        let expected = integrand.function_class().max(FunctionClass::Special);
        let looks_poor = budget.improvement > 0 && (score.class > expected || score.has_i && !integrand.has_i());
        let may_cancel = is_long_sum(integrand)
            && (score.size > integrand.leaf_count() / 2 || score.class > integrand.function_class())
            || score.class > expected && integrand.is_sum();
        // The first of the last resorts decides whether special functions are needed at all.
        let may_be_elementary = integrand.function_class() < FunctionClass::Special
            && score.class >= FunctionClass::Special
            && !is_power_times_wave(integrand);
        if looks_poor {
            self.close_at_once(&plan, score.class, budget);
        }
        self.end_round();
        self.epoch += 1;
        self.agenda.clear();
        self.retries.clear();
        self.goals.iter_mut().for_each(|goal| goal.active = false);
        // A user's rule, or an identity between the kernels, may beat even a small answer.
        let is_plain = self.rules.is_built_in() && !self.goals[self.root].is_saturated;
        let is_below = |own: Score, size: usize| own.size < size && own.class <= FunctionClass::Elementary;
        for id in self.goals_of(&plan, self.root).into_iter().rev() {
            let is_small = is_plain
                && (is_below(score, SMALL_ANSWER) || plan.score(id).is_some_and(|own| is_below(own, SMALL_PART)));
            let idle = if is_small { None } else { self.commuting_rule(id) };
            let goal = &mut self.goals[id];
            (goal.improvable, goal.cost) = (true, 0);
            if let Some(Origin::Rule(rule)) = goal.first.map(|(_, first)| self.derivations[first].origin)
                && !looks_poor
                && budget.max_improvement_cost < 2
            {
                let limit = match rule.order {
                    _ if is_small => 0,
                    0 | 1 => 0,
                    2..SURE => SURE,
                    _ => 10,
                };
                goal.forms.iter_mut().for_each(|form| (form.order_limit, form.idle) = (limit, idle));
            }
            self.enqueue_first(id);
        }
        let (work, max_cost) = match looks_poor {
            true => (budget.improvement * 10, budget.max_improvement_cost + 2),
            false => (budget.improvement, budget.max_improvement_cost),
        };
        work::with_budget(work + work.min(1) * spent / 2, || self.work_up_to(max_cost, budget.step));
        if work > 0 && may_cancel {
            work::with_budget(budget.step, || self.try_last_resorts(self.root, u32::MAX, budget));
        } else if work > 0 && may_be_elementary {
            work::with_budget(10 * work + 2 * spent, || self.try_last_resorts(self.root, LAST_RESORT, budget));
        }
        if work > 0 && self.offer_rivals() | (looks_poor && self.saturate_goal(self.root)) {
            work::with_budget(RIVAL_WORK + work + 2 * spent, || self.work_up_to(max_cost.max(2), budget.step));
        }
    }

    /// The rule that split a part of a goal, where the goal itself was only split into parts. To split in the other
    /// order would end in the same pieces.
    fn commuting_rule(&self, goal: GoalId) -> Option<&'r Rule> {
        let split = |goal: GoalId| {
            let own = &self.derivations[self.goals[goal].first?.1];
            let is_split = own.edges.len() > 1 && own.edges.iter().all(|edge| edge.point.is_none());
            if let Origin::Rule(rule) = own.origin { is_split.then_some((own, rule)) } else { None }
        };
        let (whole, _) = split(goal).filter(|(own, _)| own.closed.is_zero())?;
        whole.edges.iter().find_map(|edge| split(edge.goal)).map(|(_, rule)| rule)
    }

    /// A rule that gave Appell's series for a remainder, or its like in the same file, may give one for a goal above
    /// it.
    fn close_at_once(&mut self, plan: &Plan, class: FunctionClass, budget: &Budget) {
        let goals = self.goals_of(plan, self.root);
        let chosen = goals.iter().filter_map(|goal| Some(&self.derivations[plan.derivation(*goal)?]));
        let closing = chosen.clone().find(|own| own.edges.is_empty() && own.closed.function_class() == class);
        let Some(Origin::Rule(rule)) = closing.map(|own| own.origin).filter(|_| class == FunctionClass::Appell) else {
            return;
        };
        let above = chosen.filter(|own| !own.edges.is_empty()).take(LAST_RESORT_GOALS);
        for (goal, integrand) in above.map(|own| (own.goal, own.integrand.clone())).collect::<Vec<_>>() {
            let subject = Subject { integrand, through_classes: false };
            let kin = self.rules.candidates(subject.integrand.heads()).into_iter();
            for rule in kin.filter(|own| own.source.file == rule.source.file && own.order / 10 == rule.order / 10) {
                if rule.suits(subject.integrand.heads()) {
                    work::with_budget(budget.step, || self.apply(self.find(goal), &subject, rule, 0));
                }
            }
        }
    }
}

/// Whether a sum of several terms with kernels stands above the line. Their integrals may cancel in ways that only a
/// method for the whole sees.
fn is_long_sum(integrand: &Expr) -> bool {
    let kernels = |sum: &Expr| sum.terms().iter().filter(|term| !term.is_rational_function()).count();
    // With parameters the ansatz is dearer, and a sum such as `a + b*log(x)` is common.
    let least = if integrand.has_symbol() { 3 } else { 1 };
    integrand.leaf_count() >= LONG_SUM
        && integrand.factors().iter().any(|factor| factor.is_sum() && kernels(factor) >= least)
}

/// Whether this is a power of a linear term, times an exponential, a sine or a cosine of another. Where the rules need
/// a special function for that, Liouville's theorem shows that there is no way round it.
fn is_power_times_wave(integrand: &Expr) -> bool {
    let is_linear = |term: &Expr| term.is_polynomial() && term.degree_bound() == 1;
    let is_power = |factor: &Expr| is_linear(factor.base()) && factor.exponent().is_free();
    let is_wave = |factor: &Expr| match factor.kind() {
        Kind::Power([base, z]) => base.is_free() && is_linear(z),
        Kind::Call(Func::Sin | Func::Cos | Func::Sinh | Func::Cosh, z) => is_linear(&z[0]),
        _ => false,
    };
    matches!(integrand.factors(), [a, b] if is_power(a) && is_wave(b) || is_wave(a) && is_power(b))
}
