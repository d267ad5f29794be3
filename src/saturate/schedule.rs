//! Which goal is worked on next, and when to stop.
//!
//! The cost of a step is the tens of its rule's order, plus one for each derivation that its form has given already.
//! Goals are taken by the cost of the path to them, and the newest first, so a chain of sure steps is followed to its
//! end before anything else is tried.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::Search;
use super::goal::{GoalId, LAST_RESORT, Retry};
use crate::expr::Distinct;
use crate::extract::Effort;
use crate::rules::Rule;
use crate::{values, work};

/// How many goals beside the root the last resorts are tried on.
pub(super) const LAST_RESORT_GOALS: usize = 3;

/// On how many forms of each.
const LAST_RESORT_FORMS: usize = 3;

/// The work allowed to each part of the search.
pub(super) struct Budget {
    /// Paths of cost 0, which make certain progress.
    sure: u64,
    /// All other paths.
    speculative: u64,
    /// One rule on one goal, off the sure paths.
    pub step: u64,
    /// Looking for a better answer.
    pub improvement: u64,
    /// The dearest path.
    max_cost: u32,
    /// The dearest path to a better answer.
    pub max_improvement_cost: u32,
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

    pub(super) fn try_last_resorts(&mut self, goal: GoalId, max_order: u32, budget: &Budget) {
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
