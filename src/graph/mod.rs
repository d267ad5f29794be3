//! The e-graph: classes of equal values, and classes of goals with their derivations.

mod analysis;
mod dot;
mod explain;
mod goals;
mod node;
#[cfg(test)]
mod tests;

pub(crate) use egg::Id;
use egg::{EGraph, Language};
use rustc_hash::FxHashMap;

pub(crate) use analysis::{Analysis, Class, Facts, Measure};
pub(crate) use dot::dot;
pub(crate) use explain::{Law, Reason};
pub(crate) use node::Node;

use crate::expr::{Expr, Heads};
use crate::work;
use explain::Equality;

/// The work of adding one node.
const NODE_WORK: usize = 4;

/// Most graphs stay within this many nodes.
const USUAL_NODES: usize = 28;

/// An e-graph that takes whole terms. It borrows the names of the rules that merge its classes.
pub(crate) struct Graph<'r> {
    egraph: EGraph<Node, Analysis>,
    classes_of_terms: FxHashMap<Expr, Id>,
    goals: goals::Goals,
    equalities: Vec<Equality<'r>>,
    /// Whether values were merged since congruence was last restored.
    is_stale: bool,
}

impl<'r> Graph<'r> {
    /// A graph for a search, in which a better term of a class is carried upwards at each rebuild.
    pub(crate) fn for_matching(measure: Measure) -> Self {
        Self::with(Analysis::new(measure, true))
    }

    /// A graph that leaves it to an extractor to put the best terms together.
    pub(crate) fn for_extraction(measure: Measure) -> Self {
        Self::with(Analysis::new(measure, false))
    }

    fn with(analysis: Analysis) -> Self {
        let (classes_of_terms, goals, equalities) = Default::default();
        Self { egraph: EGraph::new(analysis), classes_of_terms, goals, equalities, is_stale: false }
    }

    /// The class of a term, which is added with its subterms if it is new.
    pub(crate) fn add(&mut self, term: &Expr) -> Id {
        self.add_waiting();
        let size = self.size();
        let class = self.insert(term);
        work::spend(NODE_WORK * (self.size() - size));
        class
    }

    fn insert(&mut self, term: &Expr) -> Id {
        if let Some(id) = self.class_of(term) {
            return id;
        }
        let children = term.operands().iter().map(|operand| self.insert(operand)).collect();
        self.egraph.analysis.incoming = Some(term.clone());
        let size = self.size();
        let id = self.add_node(Node::of(term, children));
        // The node was there, over other terms of the same classes.
        if self.size() == size && self.egraph.analysis.key(term) < self.egraph.analysis.key(&self.best_of(id, term)) {
            self.set_best(id, term.clone());
        }
        self.classes_of_terms.reserve(USUAL_NODES.saturating_sub(self.classes_of_terms.len()));
        self.classes_of_terms.insert(term.clone(), id);
        id
    }

    fn best_of(&self, class: Id, term: &Expr) -> Expr {
        if let Class::Value(facts) = &self.egraph[class].data { &facts.best } else { term }.clone()
    }

    fn set_best(&mut self, class: Id, term: Expr) {
        if let Class::Value(facts) = &mut self.egraph[class].data {
            facts.best = term;
        }
    }

    fn add_node(&mut self, node: Node) -> Id {
        let id = self.egraph.add(node);
        (self.egraph.analysis.incoming, self.egraph.analysis.next_goal) = (None, None);
        id
    }

    /// The class of a term that was added before.
    #[inline]
    pub(crate) fn class_of(&self, term: &Expr) -> Option<Id> {
        self.classes_of_terms.get(term).map(|id| self.find(*id))
    }

    pub(crate) fn find(&self, id: Id) -> Id {
        self.egraph.find(id)
    }

    /// What is known of the class of a term that was added before.
    #[inline]
    pub(crate) fn facts_of(&self, term: &Expr) -> Option<&Facts> {
        if let Class::Value(facts) = &self.egraph[*self.classes_of_terms.get(term)?].data { Some(facts) } else { None }
    }

    /// The best term known of the same value.
    pub(crate) fn best(&self, term: &Expr) -> Expr {
        self.facts_of(term).map_or(term, |class| &class.best).clone()
    }

    /// The heads that a term can have, whichever nodes are chosen below its top.
    pub(crate) fn heads_below(&self, term: &Expr) -> Heads {
        let classes = term.operands().iter().filter(|_| self.has_rivals()).filter_map(|operand| self.facts_of(operand));
        classes.fold(term.heads(), |heads, class| heads | class.heads)
    }

    pub(crate) fn are_equal(&self, a: &Expr, b: &Expr) -> bool {
        a == b || self.class_of(a).is_some_and(|class| self.class_of(b) == Some(class))
    }

    /// Whether any class of values has more than one node.
    pub(crate) fn has_rivals(&self) -> bool {
        self.egraph.analysis.has_rivals
    }

    /// Whether the class of any part of a term has more than one node.
    pub(crate) fn has_rivals_below(&self, term: &Expr) -> bool {
        let is_shared = |part: &Expr| self.facts_of(part).is_some_and(|class| class.terms.len() > 1);
        self.has_rivals() && term.operands().iter().any(|operand| operand.any(&mut |part| is_shared(part)))
    }

    /// Merges the classes of two terms that are equal without conditions. If `new` is as good as any, it is the best.
    pub(crate) fn equate(&mut self, old: &Expr, new: &Expr, reason: Reason<'r>) {
        let [a, b] = [old, new].map(|term| self.add(term));
        let (known, own) = (self.best(old), self.best(new));
        if self.egraph.union(a, b) {
            self.is_stale = true;
            self.equalities
                .extend((!reason.is_empty()).then(|| Equality { sides: [old.clone(), new.clone()], reason }));
            if self.egraph.analysis.key(&own) == self.egraph.analysis.key(&known) {
                self.set_best(a, own);
            }
        }
    }

    /// Marks the class of a term as one that the appliers have seen, and says whether it was marked before.
    pub(crate) fn settle(&mut self, term: &Expr) -> bool {
        let class = self.add(term);
        let Class::Value(facts) = &mut self.egraph[class].data else { return true };
        std::mem::replace(&mut facts.is_settled, true)
    }

    /// Restores congruence, if values were merged. It returns the goals that have become one, the older first.
    pub(crate) fn rebuild(&mut self) -> Vec<[usize; 2]> {
        if std::mem::take(&mut self.is_stale) {
            work::spend(self.egraph.number_of_classes() / 16);
            self.restore();
        }
        std::mem::take(&mut self.egraph.analysis.joined)
    }

    /// egg times each rebuild for its log, and the real clock takes up to 200 ms to calibrate itself when first read.
    fn restore(&mut self) {
        quanta::with_clock(&quanta::Clock::mock().0, || self.egraph.rebuild());
    }

    /// The nodes that a class reaches, each with its own class, and after those below it where no cycle prevents that.
    pub(crate) fn nodes_below(&self, root: Id) -> Vec<(Id, &Node)> {
        let (mut nodes, mut stack) = (Vec::with_capacity(USUAL_NODES), Vec::with_capacity(USUAL_NODES));
        let mut seen = vec![false; self.size()];
        stack.push((self.find(root), false));
        while let Some((class, is_finished)) = stack.pop() {
            let own = &self.egraph[class].nodes;
            if is_finished {
                nodes.extend(own.iter().map(|node| (class, node)));
            } else if !std::mem::replace(&mut seen[usize::from(class)], true) {
                stack.push((class, true));
                stack.extend(own.iter().flat_map(Node::children).map(|child| (*child, false)));
            }
        }
        nodes
    }

    /// The same classes and terms, without the record of why they were merged.
    pub(crate) fn detached(self) -> Graph<'static> {
        let Self { egraph, classes_of_terms, goals, is_stale, .. } = self;
        Graph { egraph, classes_of_terms, goals, equalities: Vec::new(), is_stale }
    }

    /// The number of nodes ever added.
    pub(crate) fn size(&self) -> usize {
        self.egraph.nodes().len()
    }

    /// Whether two different numbers or signs, or a goal and a value, were merged. Nothing in it can be trusted then.
    pub(crate) fn is_unsound(&self) -> bool {
        self.egraph.analysis.tripped
    }

    /// The graph for egg's own extractors, which need it rebuilt whether or not values were merged.
    pub(crate) fn clean_egraph(&mut self) -> &EGraph<Node, Analysis> {
        self.restore();
        &self.egraph
    }

    pub(crate) fn egraph(&self) -> &EGraph<Node, Analysis> {
        &self.egraph
    }

    /// Adds a value node over any classes, as a rival in `class` if one is given.
    #[cfg(test)]
    pub(crate) fn add_rival(&mut self, node: Node, class: Option<Id>) -> Id {
        self.egraph.analysis.incoming = Some(Expr::symbol(&format!(" {}", self.size())));
        let id = self.add_node(node);
        self.is_stale |= self.egraph.union(class.unwrap_or(id), id);
        id
    }
}
