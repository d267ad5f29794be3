//! Applying a rule to a goal, and recording what follows in the e-graph.

use super::Search;
use super::goal::{Derivation, DerivationId, Edge, GoalId, Origin, Parts, Retry, Subject};
use crate::expr::{Expr, Gathering, Kind};
use crate::numeric;
use crate::rules::{Context, Firing, Rule, RuleKind, Use, meaning};

impl<'r> Search<'r> {
    /// Tries a rule on a form at the given extra cost, and says whether that gave anything to work on or to wait for.
    pub(super) fn apply(&mut self, goal: GoalId, subject: &Subject, rule: &'r Rule, cost: u32) -> bool {
        let form = &subject.integrand;
        if let Some(ranges) = self.ranges {
            return self.apply_over_range(ranges, Retry { goal, subject: subject.clone(), rule }, cost);
        }
        if rule.kind != RuleKind::Integral {
            let is_new =
                self.parts.identities && !subject.through_classes && self.apply_identity(goal, form, rule, cost);
            self.count_success(self.find(goal), subject, is_new);
            return is_new;
        }
        let (mut missing, mut lemmas) = (Vec::new(), Vec::new());
        let mut oracle = |integrand: &Expr| self.lemma(integrand, &mut missing, &mut lemmas);
        let firings = Context::new(self.rules, Some(&mut oracle)).fire(
            rule,
            Use::Search,
            form,
            self.classes().filter(|_| subject.through_classes),
        );
        let mut changed = false;
        for integrand in missing {
            changed |= self.wait_for(&integrand, Retry { goal, subject: subject.clone(), rule }, cost);
        }
        // The agenda takes the last entry first.
        for firing in firings.into_iter().rev() {
            let start =
                Derivation { cost, lemmas: lemmas.clone(), ..Derivation::new(goal, form.clone(), Origin::Rule(rule)) };
            let is_new = self.completed(start, firing).is_some_and(|derivation| self.record(derivation));
            self.count_success(goal, subject, is_new);
            changed |= is_new;
        }
        changed
    }

    /// The integral that a rule asks for, whose goal goes to `lemmas`. If it is open, its integrand goes to `missing`.
    pub(super) fn lemma(&self, integrand: &Expr, missing: &mut Vec<Expr>, lemmas: &mut Vec<GoalId>) -> Option<Expr> {
        let (factor, normal) = self.normal_form(integrand, &mut Vec::new())?;
        if self.ranges.is_some() && normal.is_one() {
            return Some(factor);
        }
        let Some(wanted) = self.graph.goal_over(&normal).filter(|wanted| self.goals[*wanted].solved) else {
            missing.push(normal);
            return None;
        };
        lemmas.push(wanted);
        Some(Expr::sum(self.antiderivative(wanted)?.terms().iter().map(|term| term * &factor)))
    }

    fn count_success(&mut self, goal: GoalId, subject: &Subject, is_one: bool) {
        if let Some(at) = self.goals[goal].form(subject) {
            self.goals[goal].forms[at].successes += u32::from(is_one);
        }
    }

    /// Asks for an antiderivative, and says whether this rule had not asked for it before.
    pub(super) fn wait_for(&mut self, integrand: &Expr, retry: Retry<'r>, cost: u32) -> bool {
        let total = self.goals[retry.goal].cost.saturating_add(cost);
        let wanted = self.goal_of(integrand, total);
        let repeats = |own: &Retry| own.subject == retry.subject && std::ptr::eq(own.rule, retry.rule);
        if wanted == retry.goal || self.goals[wanted].waiting.iter().any(repeats) {
            return false;
        }
        self.goals[retry.goal].awaited.push((wanted, cost));
        // A form that is new to the graph may belong to a class that is solved already.
        self.retries.extend(self.goals[wanted].solved.then(|| retry.clone()));
        self.goals[wanted].waiting.push(retry);
        self.activate(wanted, total);
        true
    }

    /// The derivation with what a rule gave.
    pub(super) fn completed(&mut self, mut derivation: Derivation<'r>, firing: Firing) -> Option<Derivation<'r>> {
        let Parts { mut closed, integrals } = Parts::of(&firing.result)?;
        (derivation.assumed, derivation.reason.parts) = (firing.assumed, firing.detours);
        let cost = self.goals[derivation.goal].cost.saturating_add(derivation.cost);
        for [scale, integrand, point] in integrals {
            let (factor, integrand) = self.normal_form(&integrand, &mut derivation.reason.laws)?;
            if integrand.is_one() {
                closed.take(factor * scale * point);
            } else {
                let (goal, point) = (self.goal_of(&integrand, cost), Some(point).filter(|point| !point.is_var()));
                derivation.add_edge(Edge { coefficient: factor * scale, goal, integrand, point });
            }
        }
        derivation.edges.retain(|edge| !meaning::is_zero(&edge.coefficient));
        derivation.closed = closed.finish();
        let mut terms = derivation.edges.iter().map(|edge| &edge.coefficient).chain(derivation.closed.terms());
        if terms.any(divides_by_zero) {
            return None;
        }
        solve_for_own_goal(derivation)
    }

    /// Adds a derivation to its goal's class, unless it is there already.
    pub(super) fn record(&mut self, mut derivation: Derivation<'r>) -> bool {
        let (id, goal) = (self.derivations.len(), derivation.goal);
        let same_edge =
            |(a, b): (&Edge, &Edge)| a.goal == b.goal && a.point == b.point && a.coefficient == b.coefficient;
        let repeats = |own: &Derivation| {
            own.closed == derivation.closed
                && own.edges.len() == derivation.edges.len()
                && own.edges.iter().zip(&derivation.edges).all(same_edge)
        };
        if self.goals[goal].derivations.iter().any(|own| repeats(&self.derivations[*own])) {
            return false;
        }
        self.graph.add_derivation(goal, id, derivation.edges.iter().map(|edge| edge.goal));
        self.goals[goal].derivations.push(id);
        let cost = self.goals[goal].cost.saturating_add(derivation.cost);
        for edge in &derivation.edges {
            let subgoal = &mut self.goals[edge.goal];
            if !subgoal.solved {
                derivation.open += 1;
                self.goals_shared |= !subgoal.users.is_empty() || !subgoal.derivations.is_empty();
            }
            subgoal.users.push(id);
            self.activate(edge.goal, cost);
        }
        let is_complete = derivation.open == 0;
        self.derivations.push(derivation);
        if is_complete {
            self.mark_solved(goal, id);
        }
        true
    }

    /// Notes that a derivation solves a goal, and so for the goals that waited only for it.
    pub(super) fn mark_solved(&mut self, goal: GoalId, derivation: DerivationId) {
        let mut complete = smallvec::SmallVec::<[_; 8]>::from_slice(&[(goal, derivation)]);
        while let Some((goal, derivation)) = complete.pop() {
            // Each new value of a definite integral is looked at before the work goes on.
            let pauses = self.ranges.is_some() && goal == self.root;
            let goal = &mut self.goals[goal];
            goal.improvable &= !pauses;
            if std::mem::replace(&mut goal.solved, true) {
                continue;
            }
            goal.first = Some((self.solved, derivation));
            self.solved += 1;
            self.epoch += usize::from(goal.derivations.len() > 1 || goal.forms.len() > 1 || !goal.awaited.is_empty());
            self.retries.extend(goal.waiting.iter().cloned());
            for id in &goal.users {
                let user = &mut self.derivations[*id];
                user.open -= 1;
                complete.extend((user.open == 0).then_some((user.goal, *id)));
            }
        }
    }
}

/// Whether a factor of the term is a negative power of a constant that is zero in disguise.
fn divides_by_zero(term: &Expr) -> bool {
    term.is_invalid()
        || term.factors().iter().any(|factor| match factor.kind() {
            Kind::Power([base, exponent]) => base.is_free() && exponent.looks_negative() && !numeric::is_nonzero(base),
            _ => false,
        })
}

/// Turns `I = u + k*I` into `I = u/(1 - k)`.
fn solve_for_own_goal(mut derivation: Derivation) -> Option<Derivation> {
    let Some(at) = derivation.edges.iter().position(|edge| edge.goal == derivation.goal && edge.point.is_none()) else {
        return Some(derivation);
    };
    // A factor that is only piecewise constant could be 1 on some of the pieces.
    let rest = Some(Expr::one() - derivation.edges.remove(at).coefficient)
        .filter(|rest| rest.is_free() && numeric::is_nonzero(rest))?;
    let scale = derivation.divisor.insert(crate::algebra::together(&rest)?).recip();
    derivation.closed = Expr::sum(derivation.closed.terms().iter().map(|term| term * &scale));
    derivation.edges.iter_mut().for_each(|edge| edge.coefficient = &edge.coefficient * &scale);
    Some(derivation)
}
