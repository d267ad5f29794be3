//! Which goal is worked on next, and when to stop.
//!
//! The cost of a step is the tens of its rule's order, plus one for each derivation that its form has given already.
//! Goals are taken by the cost of the path to them, and the newest first, so a chain of sure steps is followed to its
//! end before anything else is tried.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::Search;
use super::goal::{GoalId, LAST_RESORT, Origin, Retry, Subject};
use super::plan::{Plan, Score};
use crate::expr::{Distinct, Expr, Func, FunctionClass, Kind};
use crate::extract::Effort;
use crate::rules::Rule;
use crate::{values, work};

/// Rules below this order give closed forms or sure reductions, which only their like is expected to improve on.
const SURE: u32 = 5;

/// How many goals beside the root the last resorts are tried on.
const LAST_RESORT_GOALS: usize = 3;

/// On how many forms of each.
const LAST_RESORT_FORMS: usize = 3;

/// An elementary answer with fewer leaves is left to the shrinker, since another derivation seldom beats it.
const SMALL_ANSWER: usize = 36;

/// The same for a part of a larger answer.
const SMALL_PART: usize = 24;

/// The leaves from which on a sum is long.
const LONG_SUM: usize = 20;

/// The work for the other forms of a problem that is solved in its lightest: so much, and twice what that took.
const RIVAL_WORK: u64 = 30_000;

/// The work allowed to each part of the search.
pub(super) struct Budget {
    /// Paths of cost 0, which make certain progress.
    sure: u64,
    /// All other paths.
    speculative: u64,
    /// One rule on one goal, off the sure paths.
    step: u64,
    /// Looking for a better answer.
    improvement: u64,
    /// The dearest path.
    max_cost: u32,
    /// The dearest path to a better answer.
    max_improvement_cost: u32,
}

impl Budget {
    /// The budget for an integrand with so many leaves.
    pub(super) fn of(effort: Effort, leaves: usize) -> Self {
        let (scale, improvement, max_cost, max_improvement_cost) = match effort {
            Effort::Quick => (1, 0, 5, 0),
            Effort::Normal => (4, 700, 7, 1),
            Effort::Thorough => (40, 200_000, 12, 4),
        };
        Self {
            sure: (500_000 + 40 * leaves as u64) * scale,
            speculative: 50_000 * scale,
            step: 25_000 * scale,
            improvement,
            max_cost,
            max_improvement_cost,
        }
    }
}

/// An entry of the agenda. The greatest is the cheapest, and of those the newest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Task {
    cost: Reverse<u32>,
    serial: usize,
    goal: GoalId,
    ticket: u32,
}

impl<'r> Search<'r> {
    /// Works until the root is solved and no better answer is in reach, or the budget is spent.
    pub(super) fn saturate(&mut self, budget: &Budget) {
        let start = work::spent();
        self.activate(self.root, 0);
        self.take_all_steps(budget);
        if !self.is_done() && (self.offer_rivals() | self.saturate_goal(self.root)) {
            self.take_all_steps(budget);
        }
        if self.is_done() {
            self.improve(budget, work::spent() - start);
        } else {
            let forms = self.goals[self.root].forms.len().min(2) as u64;
            work::with_budget(forms * budget.speculative, || self.last_resort(budget));
            work::with_budget(budget.speculative, || self.saturate_open_goals(budget));
        }
        self.end_round();
    }

    /// Works until the root is solved, or the budget is spent.
    pub(super) fn find_first(&mut self, budget: &Budget) {
        self.activate(self.root, 0);
        self.take_all_steps(budget);
        self.end_round();
    }

    fn take_all_steps(&mut self, budget: &Budget) {
        work::with_budget(budget.sure, || self.work_up_to(0, budget.sure));
        work::with_budget(budget.speculative, || self.work_up_to(budget.max_cost, budget.step));
    }

    pub(super) fn is_done(&self) -> bool {
        self.goals[self.root].solved && !self.goals[self.root].improvable
    }

    pub(super) fn work_up_to(&mut self, max_cost: u32, step: u64) {
        let (mut level, mut settled_at) = (0, self.derivations.len());
        while !self.is_done() && !work::exhausted() && self.graph.size() < crate::limits::MAX_GRAPH_NODES {
            if let Some(Retry { goal, subject, rule }) = self.retries.pop() {
                if self.is_needed(goal) {
                    let own = &self.goals[goal];
                    let cost = own.form(&subject).map_or(0, |at| own.forms[at].cost) + rule.order / 10;
                    work::with_budget(step, || self.apply(goal, &subject, rule, cost));
                }
                continue;
            }
            let next = self.agenda.peek().map(|task| task.cost.0).filter(|cost| *cost <= max_cost);
            let has_grown = self.derivations.len() > settled_at;
            if has_grown && (next.is_none_or(|cost| cost > level) || self.derivations.len() > 2 * settled_at + 16) {
                self.eliminate();
                settled_at = self.derivations.len();
                self.end_round();
                continue;
            }
            let Some(task) = next.and_then(|_| self.agenda.pop()) else { break };
            level = level.max(task.cost.0);
            if task.ticket == self.goals[task.goal].ticket && self.is_needed(task.goal) {
                self.advance(task.goal, step);
            }
        }
    }

    /// The cheapest form of a goal to go on with, the newest among equals, with its next rule and the cost of that.
    fn next_step(&mut self, goal: GoalId) -> Option<(usize, &'r Rule, u32)> {
        let steps = self.goals[goal].forms.iter_mut().enumerate().rev();
        steps.filter_map(|(at, form)| form.next_step().map(|(rule, cost)| (at, rule, cost))).min_by_key(|step| step.2)
    }

    /// Tries the goal's rules until one applies or the next is dearer.
    fn advance(&mut self, mut goal: GoalId, step: u64) {
        let Some((.., cost)) = self.next_step(goal) else { return };
        // The goal's own next turn comes after those of the goals that it is about to create.
        self.serial += 1;
        let serial = self.serial;
        while let Some((at, rule, _)) = self.next_step(goal).filter(|(.., own)| *own == cost && !work::exhausted()) {
            let form = &mut self.goals[goal].forms[at];
            if !form.turn_to_one_that_may_apply(rule.order / 10) {
                continue;
            }
            let rule = form.rules[form.tried];
            form.tried += 1;
            let subject = form.subject.clone();
            let is_done = work::with_budget(step, || self.apply(goal, &subject, rule, cost));
            goal = self.find(goal);
            if is_done || self.is_done() {
                break;
            }
        }
        self.enqueue(goal, serial);
    }

    /// Puts a goal before all others of its cost.
    pub(super) fn enqueue_first(&mut self, goal: GoalId) {
        self.serial += 1;
        self.enqueue(goal, self.serial);
    }

    fn enqueue(&mut self, goal: GoalId, serial: usize) {
        if let Some((.., step)) = self.next_step(goal) {
            let own = &mut self.goals[goal];
            own.ticket += 1;
            self.agenda.push(Task { cost: Reverse(own.cost.saturating_add(step)), serial, goal, ticket: own.ticket });
        }
    }

    /// Notes that a path of this cost leads to the goal, and so to all that the goal rests on.
    pub(super) fn activate(&mut self, goal: GoalId, cost: u32) {
        let mut reached = SmallVec::<[_; 8]>::from_slice(&[(goal, cost)]);
        while let Some((id, cost)) = reached.pop() {
            let goal = &mut self.goals[id];
            if goal.solved || goal.active && goal.cost <= cost {
                continue;
            }
            (goal.active, goal.cost) = (true, cost);
            for derivation in goal.derivations.iter().map(|derivation| &self.derivations[*derivation]) {
                reached.extend(derivation.edges.iter().map(|edge| (edge.goal, cost.saturating_add(derivation.cost))));
            }
            reached.extend(goal.awaited.iter().map(|(wanted, step)| (*wanted, cost.saturating_add(*step))));
            self.enqueue_first(id);
        }
    }

    /// Whether a path of open goals leads from here to the root, or to a goal that is being improved.
    fn is_needed(&mut self, goal: GoalId) -> bool {
        let (mut seen, mut above) = (Distinct::default(), SmallVec::<[_; 8]>::from_slice(&[goal]));
        while let Some(id) = above.pop() {
            let own = &self.goals[id];
            work::spend(1);
            if own.improvable || !own.solved && (id == self.root || own.needed_in == Some(self.epoch)) {
                self.goals[goal].needed_in = Some(self.epoch);
                return true;
            }
            if own.active && !own.solved && seen.insert(id) {
                above.extend(own.waiting.iter().map(|retry| retry.goal));
                above.extend(own.users.iter().rev().map(|user| self.derivations[*user].goal));
            }
        }
        seen.into_iter().for_each(|id| self.goals[id].active = false);
        false
    }

    /// Goes on with the goals of the best answer, for a while that is longer if the answer looks poor.
    fn improve(&mut self, budget: &Budget, spent: u64) {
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
            let idle = self.commuting_rule(id);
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

    /// Looks for other forms of what a partial answer would leave, and for open goals that are one.
    fn saturate_open_goals(&mut self, budget: &Budget) {
        if self.is_done() || !values::has_related_kernels(self.goals[self.root].integrand()) {
            return;
        }
        let mut has_news = self.join_equal_goals();
        for goal in self.remaining_goals().into_iter().take(LAST_RESORT_GOALS) {
            has_news |= self.saturate_goal(self.find(goal));
        }
        if has_news {
            self.eliminate();
            self.work_up_to(2, budget.step);
        }
    }

    fn last_resort(&mut self, budget: &Budget) {
        let remaining = self.remaining_goals().into_iter().filter(|goal| *goal != self.root).take(LAST_RESORT_GOALS);
        for goal in [self.root].into_iter().chain(remaining).collect::<Vec<_>>() {
            self.try_last_resorts(goal, u32::MAX, budget);
        }
    }

    fn try_last_resorts(&mut self, goal: GoalId, max_order: u32, budget: &Budget) {
        let forms = self.goals[self.find(goal)].forms.iter().filter(|form| form.cost < 2).take(LAST_RESORT_FORMS);
        let orders = LAST_RESORT..=max_order;
        for (subject, rules) in forms.map(|form| (form.subject.clone(), form.rules.clone())).collect::<Vec<_>>() {
            for rule in
                rules.iter().filter(|rule| orders.contains(&rule.order) && rule.suits(subject.integrand.heads()))
            {
                let goal = self.find(goal);
                if !self.is_done() && (!self.goals[goal].solved || self.goals[goal].improvable) {
                    self.goals[goal].cost = 0;
                    if work::with_budget(budget.step, || self.apply(goal, &subject, rule, 0)) {
                        if self.goals[self.find(goal)].solved {
                            return;
                        }
                        self.work_up_to(1, budget.step);
                    }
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
