//! The classes of goals: the integral of a class of values, and its derivations.
//!
//! Until a value enters the graph, each class of integrands is one term and congruence has nothing to join. Most
//! searches end so. Their few goals therefore wait in a list, and get their nodes when the first value comes.

use smallvec::SmallVec;

use super::{Class, Graph, Id, NODE_WORK, Node};
use crate::expr::{Distinct, Expr};
use crate::work;

/// The most goals and derivations that wait.
const MAX_WAITING: usize = 64;

/// The number of a derivation, that of its goal, and those of the goals that it rests on.
type Derivation = (usize, usize, SmallVec<[usize; 3]>);

#[derive(Default)]
pub(super) struct Goals {
    /// The class of each goal, by its number.
    classes: Vec<Id>,
    integrands: Distinct<Expr>,
    derivations: SmallVec<[Derivation; 4]>,
}

impl Graph<'_> {
    /// The number of the goal over the class of an integrand. The graph must be rebuilt.
    pub(crate) fn goal_over(&self, integrand: &Expr) -> Option<usize> {
        if self.size() == 0 {
            return self.goals.integrands.position(integrand);
        }
        let class = self.egraph.lookup(Node::Goal([self.class_of(integrand)?]))?;
        if let Class::Goal(number) = self.egraph[class].data { number } else { None }
    }

    /// The same, but a class without a goal gets one. Goals are numbered from 0 as they come.
    pub(crate) fn goal_of(&mut self, integrand: &Expr) -> usize {
        if self.size() > 0 {
            self.insert(integrand);
        }
        self.goal_over(integrand).unwrap_or_else(|| {
            work::spend(NODE_WORK * (2 + integrand.operands().len()));
            self.goals.integrands.insert(integrand.clone());
            let number = self.goals.classes.len() + self.goals.integrands.len() - 1;
            self.add_waiting_if_due();
            number
        })
    }

    /// Adds a derivation, which rests on the given goals, to the class of its own.
    pub(crate) fn add_derivation(&mut self, goal: usize, number: usize, subgoals: impl Iterator<Item = usize>) {
        work::spend(NODE_WORK);
        self.goals.derivations.push((number, goal, subgoals.collect()));
        self.add_waiting_if_due();
    }

    fn add_waiting_if_due(&mut self) {
        if self.size() > 0 || self.goals.integrands.len() + self.goals.derivations.len() > MAX_WAITING {
            self.add_waiting();
        }
    }

    /// Gives the goals and derivations that wait their nodes. The work for that was counted when they came.
    #[inline]
    pub(crate) fn add_waiting(&mut self) {
        if !self.goals.integrands.is_empty() || !self.goals.derivations.is_empty() {
            self.add_goal_nodes();
        }
    }

    fn add_goal_nodes(&mut self) {
        for integrand in std::mem::take(&mut self.goals.integrands) {
            let value = self.insert(&integrand);
            self.egraph.analysis.next_goal = Some(self.goals.classes.len());
            let class = self.add_node(Node::Goal([value]));
            self.goals.classes.push(class);
        }
        for (number, goal, subgoals) in std::mem::take(&mut self.goals.derivations) {
            let children = subgoals.iter().map(|subgoal| self.goals.classes[*subgoal]).collect();
            let node = self.add_node(Node::Derivation(number as u32, children));
            self.egraph.union(self.goals.classes[goal], node);
        }
    }
}
