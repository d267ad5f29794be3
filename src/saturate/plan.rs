//! Choosing a derivation for each goal, and assembling the chosen ones into a term.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Search;
use super::goal::{Derivation, DerivationId, GoalId};
use crate::expr::{Distinct, Expr, Func, FunctionClass, Gathering, Grouped, Terms};
use crate::{limits, work};

/// The most substitutions, one inside another, that an answer may have.
const MAX_SUBSTITUTIONS: usize = 32;

/// The most steps that are followed in search of a partial answer.
const MAX_PARTIAL_DEPTH: usize = 24;

/// An estimate of how good an answer will be before it is shrunk. Lower is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub class: FunctionClass,
    pub has_i: bool,
    pub size: usize,
}

impl Score {
    fn of(term: &Expr) -> Self {
        Self { class: term.function_class(), has_i: term.has_i(), size: term.leaf_count() }
    }

    fn and(self, other: Self) -> Self {
        Self {
            class: self.class.max(other.class),
            has_i: self.has_i || other.has_i,
            size: self.size.saturating_add(other.size),
        }
    }
}

/// A derivation for each of some goals, without cycles. Any other goal is left as an integral.
#[derive(Clone, Default)]
pub(super) struct Plan(FxHashMap<GoalId, (DerivationId, Score)>);

impl Plan {
    pub(super) fn derivation(&self, goal: GoalId) -> Option<DerivationId> {
        self.0.get(&goal).map(|(derivation, _)| *derivation)
    }

    pub(super) fn score(&self, goal: GoalId) -> Option<Score> {
        self.0.get(&goal).map(|(_, score)| *score)
    }

    /// The score of a derivation whose goals are all planned. No class below `floor` counts as better.
    fn estimate(&self, derivation: &Derivation, floor: FunctionClass) -> Option<Score> {
        derivation.edges.iter().try_fold(
            Score::of(&derivation.closed).and(Score { class: floor, has_i: false, size: 0 }),
            |total, edge| {
                let (below, coefficient) = (self.score(edge.goal)?, Score::of(&edge.coefficient));
                // About one leaf in six is the variable, and becomes a copy of the point.
                let copies = |point: &Expr| Score {
                    size: (point.leaf_count() - 1).saturating_mul(below.size / 6 + 1),
                    ..Score::of(point)
                };
                Some(edge.point.iter().map(copies).fold(total.and(below).and(coefficient), Score::and))
            },
        )
    }
}

impl Search<'_> {
    fn complete_derivations(&self, goal: GoalId) -> impl Iterator<Item = DerivationId> {
        self.goals[goal].derivations.iter().copied().filter(|id| self.derivations[*id].open == 0)
    }

    /// The best derivations of a solved goal and of those below it.
    pub(super) fn plan(&self, top: GoalId) -> Plan {
        self.plan_with(&[top], None)
    }

    /// Settles goals from the best upwards, as in Knuth's generalisation of Dijkstra's algorithm.
    fn plan_with(&self, tops: &[GoalId], excluded: Option<GoalId>) -> Plan {
        let mut goals: Distinct<GoalId> = tops.iter().copied().collect();
        let (mut plan, mut ready, mut unsettled) = (Plan::default(), BinaryHeap::new(), FxHashMap::default());
        let (mut next, floor) = (0, self.class_floor());
        while let Some(&goal) = goals.get(next) {
            next += 1;
            for id in self.complete_derivations(goal) {
                let derivation = &self.derivations[id];
                goals.extend(derivation.edges.iter().map(|edge| edge.goal));
                unsettled.insert(id, derivation.edges.len());
                ready.extend(plan.estimate(derivation, floor).map(|score| Reverse((score, id))));
            }
        }
        work::spend(unsettled.len());
        while let Some(Reverse((score, id))) = ready.pop() {
            let goal = self.derivations[id].goal;
            if plan.0.contains_key(&goal) || excluded == Some(goal) {
                continue;
            }
            plan.0.insert(goal, (id, score));
            for user in &self.goals[goal].users {
                if let Some(count) = unsettled.get_mut(user) {
                    *count -= 1;
                    let score = (*count == 0).then(|| plan.estimate(&self.derivations[*user], floor)).flatten();
                    ready.extend(score.map(|score| Reverse((score, *user))));
                }
            }
        }
        plan
    }

    /// One plan for each of the most promising derivations of each form of the root, the best first.
    pub(super) fn root_plans(&self, most: usize) -> Vec<Plan> {
        let below = self.plan_with(&[self.root], Some(self.root));
        let scored = |id| Some((below.estimate(&self.derivations[id], self.class_floor())?, id));
        let mut choices: Vec<_> = self.complete_derivations(self.root).filter_map(scored).collect();
        choices.sort();
        let plan = |(score, id)| {
            let mut plan = below.clone();
            plan.0.insert(self.root, (id, score));
            plan
        };
        let mut counts: FxHashMap<&Expr, usize> = FxHashMap::default();
        choices.retain(|(_, id)| {
            *counts.entry(self.derivations[*id].starting_form()).and_modify(|count| *count += 1).or_insert(1) <= most
        });
        choices.into_iter().take(2 * most + 1).map(plan).collect()
    }

    /// The derivations that came first. They follow the rules' order throughout, so terms that cancel between
    /// subgoals meet in the same form, which the best choice for each subgoal alone does not ensure.
    pub(super) fn first_plan(&self) -> Plan {
        let unscored = Score::of(&Expr::zero());
        Plan((0..self.goals.len()).filter_map(|goal| Some((goal, (self.goals[goal].first?.1, unscored)))).collect())
    }

    /// Whether two plans give the root the same derivations all the way down.
    pub(super) fn agree(&self, a: &Plan, b: &Plan) -> bool {
        self.goals_of(a, self.root).into_iter().all(|goal| a.derivation(goal) == b.derivation(goal))
    }

    /// The plan that leaves the least under integral signs, using only steps of certain progress on open goals.
    pub(super) fn partial_plan(&self) -> Plan {
        let solved: Vec<GoalId> = (0..self.goals.len()).filter(|goal| self.goals[*goal].solved).collect();
        let mut plan = self.plan_with(&solved, None);
        self.least_remainder(self.root, &mut plan, &mut FxHashMap::default(), 0);
        plan
    }

    /// The leaves left to integrate, or `None` for a goal that is being decided further up.
    fn least_remainder(
        &self,
        goal: GoalId,
        plan: &mut Plan,
        known: &mut FxHashMap<GoalId, Option<usize>>,
        depth: usize,
    ) -> Option<usize> {
        if self.goals[goal].solved {
            return Some(0);
        }
        if let Some(remainder) = known.get(&goal) {
            return *remainder;
        }
        known.insert(goal, None);
        let mut least = self.goals[goal].integrand().leaf_count();
        if let Some(&id) = self.goals[goal].derivations.first().filter(|_| depth < MAX_PARTIAL_DEPTH) {
            let derivation = &self.derivations[id];
            let remainder = derivation.edges.iter().try_fold(0, |total: usize, edge| {
                let below = self.least_remainder(edge.goal, plan, known, depth + 1)?;
                (below == 0 || edge.point.is_none()).then_some(total.saturating_add(below))
            });
            if let Some(remainder) = remainder.filter(|remainder| derivation.cost == 0 && *remainder < least) {
                plan.0.insert(goal, (id, Score::of(&derivation.closed)));
                least = remainder;
            }
        }
        known.insert(goal, Some(least));
        Some(least)
    }

    /// The goals that a partial answer would leave as integrals.
    pub(super) fn remaining_goals(&self) -> Vec<GoalId> {
        let plan = self.partial_plan();
        let mut goals = self.goals_of(&plan, self.root);
        goals.retain(|goal| plan.derivation(*goal).is_none());
        goals
    }

    /// The goals that a plan reaches, each before those that it rests on.
    pub(super) fn goals_of(&self, plan: &Plan, top: GoalId) -> Vec<GoalId> {
        self.reach(plan, top, true)
    }

    fn reach(&self, plan: &Plan, top: GoalId, through_substitutions: bool) -> Vec<GoalId> {
        let (mut finished, mut seen) = (Vec::with_capacity(plan.0.len() + 1), Distinct::default());
        let mut stack = SmallVec::<[_; 16]>::from_slice(&[(top, false)]);
        while let Some((goal, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(goal);
            } else if seen.insert(goal) {
                stack.push((goal, true));
                let edges = plan.derivation(goal).into_iter().flat_map(|id| &self.derivations[id].edges);
                let mut edges: SmallVec<[_; 4]> =
                    edges.filter(|edge| through_substitutions || edge.point.is_none()).collect();
                // A course takes the terms of a sum as they are printed: the highest power first, but a plus in front.
                if self.follows_course {
                    edges.reverse();
                    if let Some(positive) = edges.iter().position(|edge| !edge.coefficient.looks_negative()) {
                        edges[..=positive].rotate_right(1);
                    }
                }
                stack.extend(edges.into_iter().map(|edge| (edge.goal, false)));
            }
        }
        finished.reverse();
        finished
    }

    /// The best known antiderivative of a solved goal.
    pub(super) fn antiderivative(&self, goal: GoalId) -> Option<Expr> {
        self.assemble(&self.plan(goal), goal, 0)
    }

    /// The flat sum that a plan stands for. Weights flow down from the top, so a shared goal is visited once.
    pub(super) fn assemble(&self, plan: &Plan, top: GoalId, depth: usize) -> Option<Expr> {
        let (mut weights, mut terms) = (Grouped::<GoalId, Terms>::default(), Terms::default());
        for goal in self.reach(plan, top, false) {
            work::charge(1).filter(|()| depth <= MAX_SUBSTITUTIONS)?;
            let weight = if goal == top { Expr::one() } else { weights.entry(goal).finish() };
            let Some(derivation) = plan.derivation(goal).map(|id| &self.derivations[id]) else {
                terms.take(weight * Expr::call(Func::Integral, [self.goals[goal].integrand().clone(), Expr::var()]));
                continue;
            };
            derivation.closed.terms().iter().for_each(|term| terms.take(term * &weight));
            for edge in &derivation.edges {
                let Some(point) = &edge.point else {
                    let below = weights.entry(edge.goal);
                    weight.terms().iter().for_each(|part| below.take(part * &edge.coefficient));
                    continue;
                };
                let (inner, weight) = (self.assemble(plan, edge.goal, depth + 1)?, &weight * &edge.coefficient);
                inner.terms().iter().for_each(|term| terms.take(term.at(point) * &weight));
            }
        }
        Some(terms.finish()).filter(|sum| !sum.is_invalid() && sum.leaf_count() <= limits::MAX_LEAVES)
    }
}
