//! What a search can tell about itself: the derivations of an answer, its conditions, and statistics.

use super::goal::{DerivationId, Goal, GoalId};
use super::plan::Plan;
use super::{Candidate, Search};
use crate::expr::{Expr, OrderedMap, OrderedSet};
use crate::graph;

/// The state of the e-graph at the end of one round of saturation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The nodes of the e-graph.
    pub nodes: usize,
    /// The integrals met so far.
    pub goals: usize,
    /// The derivations found so far.
    pub derivations: usize,
    /// The best antiderivative so far, before it is shrunk.
    pub best: Option<Expr>,
}

/// A record of the search, for studying the rules.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    /// The rounds, in order.
    pub rounds: Vec<Round>,
    /// Each rule that gave a derivation or merged two classes, and how often.
    pub fired: Vec<(String, usize)>,
    /// The integrands, in `x`, to which no rule applied.
    pub dead_ends: Vec<Expr>,
    /// The e-graphs of the search and of the answer, in Graphviz's DOT language.
    pub dot: String,
}

impl Search<'_> {
    pub(super) fn end_round(&mut self) {
        let is_new = |rounds: &Vec<Round>| rounds.last().is_none_or(|last| last.derivations < self.derivations.len());
        if self.rounds.as_ref().is_some_and(is_new) {
            let best = crate::work::unmetered(|| {
                self.goals[self.root].solved.then(|| self.antiderivative(self.root)).flatten()
            });
            self.graph.add_waiting();
            let (nodes, goals, derivations) = (self.graph.size(), self.goals.len(), self.derivations.len());
            let round = Round { nodes, goals, derivations, best: best.map(|best| best * &self.factor) };
            self.rounds.get_or_insert_default().push(round);
        }
    }

    /// The record of a search that was asked to keep one. The picture also gets the clusters of the answer's graph.
    pub(crate) fn trace(&mut self, variable: &Expr, answer_clusters: String) -> Trace {
        let show = |term: &Expr| term.at(variable).to_string();
        let clusters = self.graph.clusters("n", show, |id| self.derivations[id as usize].origin.name().into());
        let mut fired: OrderedMap<&str, usize> = OrderedMap::default();
        let names = self.derivations.iter().map(|derivation| derivation.origin.name());
        names.chain(self.graph.laws().map(|law| law.name)).for_each(|name| *fired.entry(name).or_default() += 1);
        let is_dead = |goal: &&Goal| goal.derivations.is_empty() && goal.forms.iter().any(|form| form.tried > 0);
        let dead_ends = self.goals.iter().filter(is_dead);
        let mut rounds = self.rounds.take().unwrap_or_default();
        rounds.iter_mut().for_each(|round| round.best = round.best.take().map(|best| best.at(variable)));
        Trace {
            rounds,
            fired: fired.into_iter().map(|(name, count)| (name.into(), count)).collect(),
            dead_ends: dead_ends.map(|goal| goal.integrand().at(&Expr::symbol("x"))).collect(),
            dot: graph::dot(&[clusters, answer_clusters]),
        }
    }

    /// The derivations behind a candidate, each after the one that asked for it.
    pub(super) fn derivations_of(&self, candidate: &Candidate) -> OrderedSet<DerivationId> {
        let mut found = OrderedSet::default();
        self.collect_derivations(&candidate.plan, self.root, &mut found);
        found
    }

    fn collect_derivations(&self, plan: &Plan, top: GoalId, found: &mut OrderedSet<DerivationId>) {
        let chosen = self.goals_of(plan, top).into_iter().filter_map(|goal| plan.derivation(goal));
        for id in chosen.flat_map(|id| self.derivations[id].premises.iter().copied().chain([id])) {
            if found.insert(id) {
                for lemma in &self.derivations[id].lemmas {
                    self.collect_derivations(&self.plan(*lemma), *lemma, found);
                }
            }
        }
    }

    /// The constants that the guards of a candidate's rules took to be nonzero.
    pub(crate) fn assumed(&self, candidate: &Candidate) -> Vec<Expr> {
        if self.derivations.iter().all(|derivation| derivation.assumed.is_empty()) {
            return Vec::new();
        }
        let derivations = self.derivations_of(candidate).into_iter().map(|id| &self.derivations[id]);
        derivations.flat_map(|derivation| &derivation.assumed).filter(|term| term.is_free()).cloned().collect()
    }
}
