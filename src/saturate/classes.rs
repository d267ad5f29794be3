//! One goal for each class of integrands.

use super::Search;
use super::goal::{Form, Goal, GoalId, Subject};
use crate::expr::Expr;
use crate::graph::{Graph, Law};
use crate::rules::{Context, RuleSet};
use crate::{limits, work};

/// What it adds to the cost of a match that it goes through other nodes of the classes below its form.
const DETOUR_COST: u32 = 2;

impl<'r> Search<'r> {
    /// The graph that patterns are matched against.
    pub(super) fn classes(&self) -> Option<&Graph<'r>> {
        self.parts.e_matching.then_some(&self.graph)
    }

    /// The goal that this one has become.
    pub(super) fn find(&self, goal: GoalId) -> GoalId {
        self.goals[goal].joined_to.map_or(goal, |older| self.find(older))
    }

    /// The constant factor of an integrand, and the normal form of the rest. It adds the identities used to `laws`.
    pub(super) fn normal_form(&self, integrand: &Expr, laws: &mut Vec<Law<'r>>) -> Option<(Expr, Expr)> {
        if let Some(ranges) = self.ranges {
            return ranges.normal_form(integrand);
        }
        let (outer, varying) = integrand.split_constant_factor();
        if self
            .graph
            .goal_over(&varying)
            .is_some_and(|goal| self.goals[goal].forms.iter().any(|own| own.subject.integrand == varying))
        {
            return Some((outer, varying));
        }
        if integrand.depth() > limits::MAX_DEPTH || integrand.leaf_count() > limits::MAX_LEAVES {
            return None;
        }
        let mut context = Context::new(self.rules, None);
        let normal = context.normalise(&varying);
        if normal.is_invalid() || outer.is_invalid() || work::exhausted() {
            return None;
        }
        laws.append(&mut context.laws);
        let (inner, normal) = normal.split_constant_factor();
        Some((outer * inner, normal))
    }

    /// The goal of the class of an integrand in normal form, which a path of the given cost has reached.
    pub(super) fn goal_of(&mut self, integrand: &Expr, cost: u32) -> GoalId {
        let goal = self.graph.goal_of(integrand);
        if goal == self.goals.len() {
            self.goals.push(Goal::new());
        }
        self.add_form(goal, integrand.clone(), cost.saturating_sub(self.goals[goal].cost));
        goal
    }

    /// Has the rules tried on a node of the goal's class, at an extra cost. It says whether the node is new to them.
    pub(super) fn add_form(&mut self, goal: GoalId, integrand: Expr, cost: u32) -> bool {
        let has_rivals = self.ranges.is_none() && self.classes().is_some_and(|own| own.has_rivals_below(&integrand));
        let is_new = self.add_subject(goal, Subject { integrand: integrand.clone(), through_classes: false }, cost);
        if has_rivals {
            self.add_subject(goal, Subject { integrand, through_classes: true }, cost.saturating_add(DETOUR_COST));
        }
        is_new
    }

    fn add_subject(&mut self, goal: GoalId, subject: Subject, cost: u32) -> bool {
        let forms = &self.goals[goal].forms;
        let known = self.goals[goal].form(&subject);
        match known {
            Some(at) if forms[at].cost <= cost => return false,
            Some(at) => self.goals[goal].forms[at].cost = cost,
            None if !self.parts.e_matching && !forms.is_empty() => return false,
            None => {
                let Subject { integrand, through_classes } = &subject;
                let heads = if *through_classes { self.graph.heads_below(integrand) } else { integrand.heads() };
                let list = match (self.ranges, self.follows_course) {
                    (Some(_), _) => RuleSet::methods,
                    (None, true) => RuleSet::course_candidates,
                    (None, false) if *through_classes => RuleSet::candidates_within,
                    (None, false) => RuleSet::candidates,
                };
                let rules = self.candidates.entry((heads, *through_classes));
                let rules = rules.get_or_insert_with(|| list(self.rules, heads).into()).clone();
                self.goals[goal].forms.push(Form::new(subject, heads, rules, cost));
            }
        }
        if self.goals[goal].active || self.goals[goal].improvable {
            self.enqueue_first(goal);
        }
        known.is_none()
    }

    /// Restores congruence, and makes one record of the goals that it has put in one class.
    pub(super) fn join_goals(&mut self) {
        for pair in self.graph.rebuild() {
            let [a, b] = pair.map(|goal| self.find(goal));
            if a != b {
                self.join(a.min(b), a.max(b));
            }
        }
    }

    fn join(&mut self, kept: GoalId, gone: GoalId) {
        // The older solution cannot rest on the newer one.
        if let Some((_, first)) = [kept, gone].into_iter().filter_map(|goal| self.goals[goal].first).min() {
            let earliest = self.goals[kept].first.into_iter().chain(self.goals[gone].first).min();
            [kept, gone].into_iter().for_each(|goal| self.mark_solved(goal, first));
            self.goals[kept].first = earliest;
        }
        let stub = Goal { joined_to: Some(kept), ..Goal::new() };
        let other = std::mem::replace(&mut self.goals[gone], stub);
        let redirect = |goal: &mut GoalId| *goal = if *goal == gone { kept } else { *goal };
        work::spend((self.goals.len() + self.derivations.len()) / 8);
        for derivation in &mut self.derivations {
            let subgoals = derivation.edges.iter_mut().map(|edge| &mut edge.goal);
            subgoals.chain(&mut derivation.lemmas).chain([&mut derivation.goal]).for_each(redirect);
        }
        let (cost, is_active) = (other.cost.min(self.goals[kept].cost), other.active || self.goals[kept].active);
        self.goals[kept].absorb(other);
        for goal in &mut self.goals {
            let waiting = goal.waiting.iter_mut().map(|retry| &mut retry.goal);
            waiting.chain(goal.awaited.iter_mut().map(|(goal, _)| goal)).for_each(redirect);
        }
        self.retries.iter_mut().map(|retry| &mut retry.goal).chain([&mut self.root]).for_each(redirect);
        (self.goals_shared, self.epoch) = (true, self.epoch + 1);
        self.goals[kept].active = false;
        if self.goals[kept].improvable {
            self.enqueue_first(kept);
        } else if is_active {
            self.activate(kept, cost);
        }
    }
}
