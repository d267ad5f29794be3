//! What the identities make of a node, and whether that holds without conditions.

use super::context::{Context, Firing};
use super::traits::Traits;
use crate::expr::{Expr, Heads, Kind};
use crate::graph::{Graph, Law};
use crate::rules::read::{Family, Rule, Top, Use};

/// What an identity has made of a term.
#[derive(Clone)]
pub(crate) struct Rewrite<'r> {
    pub term: Expr,
    pub law: Law<'r>,
    pub family: Family,
    /// The constants that must not be zero. Unless there are none, the two terms may not share a class.
    pub conditions: Vec<Expr>,
    /// The subterms that were matched as another node of their class, each with that node.
    pub detours: Vec<[Expr; 2]>,
}

impl<'r> Context<'r, '_> {
    /// What the identities of one use give for a node, whose operands are matched as classes of the graph.
    pub(crate) fn rewrites(&mut self, node: &Expr, when: Use, graph: Option<&Graph>) -> Vec<Rewrite<'r>> {
        let (mut rewrites, mut first_look) = (Vec::new(), None);
        for rule in self.rules.at_surface(when, node.all_heads(), surface_of(node), Top::of(node)) {
            let look = || (graph.filter(|graph| graph.has_rivals_below(node)), Traits::of(node));
            let (graph, traits) = *first_look.get_or_insert_with(look);
            if (graph.is_some() || rule.may_apply(node, traits))
                && rule.head().is_some_and(|head| head.pattern.fits(node.terms().len(), node.factors().len()))
            {
                self.add_rewrites(rule, when, node, graph, &mut rewrites);
            }
        }
        rewrites
    }

    /// The same for one identity.
    pub(crate) fn rewrites_by(
        &mut self,
        rule: &'r Rule,
        when: Use,
        node: &Expr,
        graph: Option<&Graph>,
    ) -> Vec<Rewrite<'r>> {
        let mut rewrites = Vec::new();
        self.add_rewrites(rule, when, node, graph, &mut rewrites);
        rewrites
    }

    fn add_rewrites(
        &mut self,
        rule: &'r Rule,
        when: Use,
        node: &Expr,
        graph: Option<&Graph>,
        all: &mut Vec<Rewrite<'r>>,
    ) {
        let family = rule.head().map_or(0, |head| head.family);
        let rewrite = |Firing { result, mut assumed, detours }| {
            assumed.retain(|term| term.is_free() && term.has_symbol());
            assumed.extend(new_divisors(node, &result));
            Rewrite { term: result, law: rule.law(), family, conditions: assumed, detours }
        };
        all.extend(self.fire(rule, when, node, graph).into_iter().filter(|firing| firing.result != *node).map(rewrite));
    }
}

/// The symbolic constants that `new` divides by and `old` does not. A factor of an argument in `x` is not counted: to
/// divide by `b*x` is to divide by the argument, and an identity holds where both its sides have values.
fn new_divisors(old: &Expr, new: &Expr) -> Vec<Expr> {
    let mut divisors = if new.has_symbol() { new.constant_divisors() } else { Vec::new() };
    if divisors.is_empty() {
        return divisors;
    }
    let mut known = old.constant_divisors();
    old.walk(&mut |part| {
        if let Some(argument) = part.operands().last().filter(|argument| part.is_kernel() && !argument.is_free()) {
            known.extend(argument.factors().iter().map(|factor| factor.base().clone()));
        }
        !part.is_free()
    });
    divisors.retain(|divisor| divisor.has_symbol() && !known.contains(divisor));
    divisors
}

fn surface_of(term: &Expr) -> Heads {
    match term.kind() {
        Kind::Call(func, _) => Heads::of(*func),
        Kind::Power([base, exponent]) if exponent.as_number().is_some() => surface_of(base),
        Kind::Power([base, _]) => Heads::EXP | surface_of(base),
        Kind::Sum(parts) | Kind::Product(parts) => parts.iter().fold(Heads::NONE, |all, part| all | surface_of(part)),
        _ => Heads::NONE,
    }
}
