//! The state of one match: what the variables stand for, and the way taken through the e-graph.

use std::ops::{Index, IndexMut};

use crate::expr::{Expr, Heads};
use crate::graph::{Facts, Graph};
use crate::rules::read::scope::Slot;

/// Most rules have no more variables than this.
const USUAL_SLOTS: usize = 12;

#[derive(Clone)]
pub(super) struct Bindings<'g> {
    values: [Option<Expr>; USUAL_SLOTS],
    further: Vec<Option<Expr>>,
    /// The e-graph, and the node at the top, which the caller has chosen. Without them every class has one node.
    classes: Option<(&'g Graph<'g>, &'g Expr)>,
    /// The subterms that were matched as another node of their class, each with that node.
    pub(super) detours: Vec<[Expr; 2]>,
}

impl<'g> Bindings<'g> {
    #[inline]
    pub(super) fn new(graph: Option<&'g Graph<'g>>, top: &'g Expr) -> Self {
        let classes = graph.filter(|graph| graph.has_rivals()).map(|graph| (graph, top));
        Self { values: [const { None }; _], further: Vec::new(), classes, detours: Vec::new() }
    }

    #[cold]
    fn further_mut(&mut self, at: usize) -> &mut Option<Expr> {
        self.further.resize(self.further.len().max(at + USUAL_SLOTS), None);
        &mut self.further[at]
    }

    /// The class of a term below the top, if it has more than one node.
    #[inline]
    pub(super) fn rivals(&self, term: &Expr) -> Option<&'g Facts> {
        let (graph, top) = self.classes?;
        graph.facts_of(term).filter(|class| class.terms.len() > 1 && term != top)
    }

    /// The heads of all the forms of a term.
    #[inline]
    pub(super) fn heads(&self, term: &Expr) -> Heads {
        self.classes.map_or(term.heads(), |(graph, _)| graph.heads_below(term))
    }

    pub(super) fn are_merged(&self, a: &Expr, b: &Expr) -> bool {
        self.classes.is_some_and(|(graph, _)| graph.are_equal(a, b))
    }

    /// Goes on with `node` in the place of `term`.
    pub(super) fn by_way_of(&mut self, term: &Expr, node: &Expr, next: &mut dyn FnMut(&mut Bindings) -> bool) -> bool {
        self.detours.push([term.clone(), node.clone()]);
        let done = next(self);
        self.detours.pop();
        done
    }
}

impl Index<Slot> for Bindings<'_> {
    type Output = Option<Expr>;

    #[inline]
    fn index(&self, slot: Slot) -> &Option<Expr> {
        self.values.get(slot).unwrap_or_else(|| self.further.get(slot - USUAL_SLOTS).unwrap_or(&None))
    }
}

impl IndexMut<Slot> for Bindings<'_> {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut Option<Expr> {
        if slot < USUAL_SLOTS { &mut self.values[slot] } else { self.further_mut(slot - USUAL_SLOTS) }
    }
}
