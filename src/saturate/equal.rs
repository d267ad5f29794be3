//! Equal forms of an integrand: they join its class, and congruence joins the goals.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Search;
use super::goal::{Derivation, Edge, GoalId, Origin};
use crate::expr::Expr;
use crate::graph::Reason;
use crate::rules::{Context, Rewrite, Rule, Traits, Use};
use crate::values::{has_other_forms, weight};
use crate::{algebra, work};

/// The most nodes of a saturated class that the rules are tried on.
const MAX_FORMS: usize = 3;

/// The most open goals whose sample values are compared.
const MAX_COMPARED_GOALS: usize = 48;

impl<'r> Search<'r> {
    /// Matches an identity against each node below a form, and offers the form over the nodes that it adds.
    pub(super) fn apply_identity(&mut self, goal: GoalId, form: &Expr, rule: &'r Rule, cost: u32) -> bool {
        let mut made = FxHashMap::default();
        let mut nodes = SmallVec::<[&Expr; 16]>::new();
        form.walk(&mut |node| {
            let is_new = !node.is_free() && rule.suits(self.graph.heads_below(node)) && !nodes.contains(&node);
            nodes.extend(is_new.then_some(node));
            is_new && work::charge(nodes.len() / 16).is_some()
        });
        let (mut reason, mut conditions) = (Reason::default(), Vec::new());
        for node in nodes {
            if !rule.may_apply(node, Traits::of(node)) && !self.graph.has_rivals_below(node) {
                work::spend(1);
            } else if let Some(rewrite) = self.rewrite_once(node, rule) {
                match rewrite.conditions.as_slice() {
                    [] => reason.parts.push([node.clone(), rewrite.term.clone()]),
                    own => conditions.extend_from_slice(own),
                }
                made.insert(node.clone(), rewrite.term);
            }
        }
        if made.is_empty() {
            return false;
        }
        let lifted = over_new_nodes(form, &mut made);
        reason.laws.extend((!conditions.is_empty()).then(|| rule.law()));
        self.join_goals();
        lifted != *form && self.offer(goal, form, &lifted, reason, conditions, cost)
    }

    /// What an identity makes of a node, which is matched only the first time. Without conditions, the two are merged.
    fn rewrite_once(&mut self, node: &Expr, rule: &'r Rule) -> Option<Rewrite<'r>> {
        let key = (node.clone(), std::ptr::from_ref(rule));
        if let Some(known) = self.matched.get(&key) {
            return known.clone();
        }
        let mut context = Context::new(self.rules, None);
        let mut rewrite = context.rewrites_by(rule, Use::Search, node, self.classes()).into_iter().next();
        if let Some(Rewrite { term, law, conditions, detours, .. }) = &mut rewrite {
            *term = context.normalise_part(term, Use::Normal);
            if conditions.is_empty() && !term.is_invalid() {
                self.graph.equate(node, term, Reason { laws: vec![*law], parts: detours.clone() });
            }
        }
        if !work::exhausted() {
            self.matched.insert(key, rewrite.clone());
        }
        rewrite
    }

    /// Lets the rules work on `new`, which equals the form `old` of a goal under the given conditions.
    ///
    /// It becomes a form of the goal. One with a constant factor or with conditions is another goal, and a derivation.
    pub(super) fn offer(
        &mut self,
        goal: GoalId,
        old: &Expr,
        new: &Expr,
        mut reason: Reason<'r>,
        conditions: Vec<Expr>,
        cost: u32,
    ) -> bool {
        let Some((factor, normal)) = self.normal_form(new, &mut reason.laws) else { return false };
        let factor = algebra::with_one_complex_number(&factor);
        if conditions.is_empty() && !factor.has_symbol() {
            self.graph.equate(old, &(&factor * &normal), reason.clone());
            self.join_goals();
        }
        let goal = self.find(goal);
        if factor.is_one() && conditions.is_empty() {
            return self.add_form(goal, normal, cost);
        }
        let subgoal = self.goal_of(&normal, self.goals[goal].cost.saturating_add(cost));
        let mut derivation = Derivation::new(goal, old.clone(), Origin::Equality);
        derivation.add_edge(Edge { coefficient: factor, goal: subgoal, integrand: normal, point: None });
        self.record(Derivation { reason, assumed: conditions, cost, ..derivation })
    }

    /// Saturates the class of an integrand, and returns its lightest nodes with the given one among them.
    pub(super) fn saturated_forms(&mut self, integrand: &Expr) -> Vec<Expr> {
        let best = self.values.run(&mut self.graph, integrand);
        self.join_goals();
        let mut forms = self.graph.facts_of(integrand).map_or(Vec::new(), |class| class.terms.to_vec());
        forms.retain(|form| *form != best && form != integrand && weight(form) < weight(integrand));
        forms.sort_by_cached_key(weight);
        forms.insert(0, best);
        forms.truncate(MAX_FORMS);
        forms.extend((forms[0] != *integrand).then(|| integrand.clone()));
        forms
    }

    /// Saturates the class of a goal unless that is done, and says whether the rules have new forms to work on.
    pub(super) fn saturate_goal(&mut self, goal: GoalId) -> bool {
        let (integrand, mut has_news) = (self.goals[goal].integrand().clone(), false);
        let is_saturated = std::mem::replace(&mut self.goals[goal].is_saturated, true);
        if is_saturated || !self.parts.identities || !has_other_forms(&integrand) {
            return false;
        }
        for (rank, form) in (0..).zip(self.saturated_forms(&integrand)) {
            let reason = Reason { laws: Vec::new(), parts: vec![[integrand.clone(), form.clone()]] };
            has_news |= form != integrand && self.offer(goal, &integrand, &form, reason, Vec::new(), rank);
        }
        has_news | self.offer_conditional_forms(goal)
    }

    fn offer_conditional_forms(&mut self, goal: GoalId) -> bool {
        let integrand = self.goals[self.find(goal)].integrand().clone();
        let forms = self.values.conditional_forms(&integrand);
        let offer = |Rewrite { term, law, conditions, detours, .. }: &Rewrite<'r>| {
            self.offer(
                goal,
                &integrand,
                term,
                Reason { laws: vec![*law], parts: detours.clone() },
                conditions.clone(),
                0,
            )
        };
        forms.iter().map(offer).filter(|is_new| *is_new).count() > 0
    }

    /// Lets the rules work on the forms of the problem that were passed over for its lightest one.
    pub(super) fn offer_rivals(&mut self) -> bool {
        let (integrand, mut has_news) = (self.goals[self.root].integrand().clone(), false);
        for (form, pair) in std::mem::take(&mut self.rivals) {
            let reason = Reason { laws: Vec::new(), parts: vec![pair] };
            has_news |= self.offer(self.root, &integrand, &form, reason, Vec::new(), 0);
        }
        has_news | (self.goals[self.root].is_saturated && self.offer_conditional_forms(self.root))
    }

    /// Joins the open goals to any other whose integrand is provably the same, and says whether there was one.
    pub(super) fn join_equal_goals(&mut self) -> bool {
        let live = (0..self.goals.len()).filter(|goal| self.find(*goal) == *goal).take(MAX_COMPARED_GOALS);
        let live: Vec<_> = live.map(|goal| (self.goals[goal].integrand().clone(), self.goals[goal].solved)).collect();
        let mut has_merged = false;
        for (at, (own, is_solved)) in live.iter().enumerate().filter(|_| self.parts.identities) {
            work::spend(at / 4);
            let mut earlier = live[..at].iter().filter(|(_, is_too)| !(is_solved & is_too));
            has_merged |= earlier.any(|(other, _)| self.values.merge_if_equal(&mut self.graph, other, own));
        }
        self.join_goals();
        has_merged
    }
}

/// The term with the new node of each class that has one. A node is not replaced within its own replacement.
fn over_new_nodes(term: &Expr, made: &mut FxHashMap<Expr, Expr>) -> Expr {
    if term.is_free() || made.is_empty() || work::charge(1).is_none() {
        return term.clone();
    }
    let Some((node, new)) = made.remove_entry(term) else { return term.map(|operand| over_new_nodes(operand, made)) };
    let lifted = over_new_nodes(&new, made);
    made.insert(node, new);
    lifted
}
