//! What the guards of a rule ask of single variables. The sieve tests that before anything is bound.

use smallvec::SmallVec;

use super::guard::Guard;
use super::scope::Slot;
use super::template::Template;
use super::vocabulary::{Relation, Test};
use crate::expr::{Heads, Rational};

/// A guard that can be decided from the value of one variable, without any work.
#[derive(Debug)]
pub(in crate::rules) enum Demand {
    Test(Test),
    Compared(Relation, Rational),
    Has(Heads),
    Only(Heads),
    Among(Heads),
    Not(Box<Demand>),
}

/// The demands on one variable. Most have one at most, which then takes no further fetch from memory.
pub(in crate::rules) type Demands = SmallVec<[Demand; 1]>;

/// The demands on each of the first `slots` variables, which are those of the pattern.
pub(super) fn by_slot(guards: &[Guard], slots: usize) -> Vec<Demands> {
    let mut demands: Vec<Demands> = (0..slots).map(|_| Demands::new()).collect();
    // A later guard may be about another value of the variable.
    let first = guards.iter().take_while(|guard| !assigns_below(guard, slots));
    for (slot, demand) in first.flat_map(demands_of).filter(|(slot, _)| *slot < slots) {
        demands[slot].push(demand);
    }
    demands
}

fn assigns_below(guard: &Guard, slots: usize) -> bool {
    match guard {
        Guard::Let(slot, _) | Guard::Choose(slot, ..) => *slot < slots,
        Guard::All(guards) | Guard::Either(guards) => guards.iter().any(|guard| assigns_below(guard, slots)),
        _ => false,
    }
}

fn demands_of(guard: &Guard) -> Vec<(Slot, Demand)> {
    let denied = |guard| demand_of(guard).map(|(slot, demand)| (slot, Demand::Not(demand.into())));
    match guard {
        Guard::Not(guards) => guards.iter().filter_map(denied).collect(),
        _ => demand_of(guard).into_iter().collect(),
    }
}

fn demand_of(guard: &Guard) -> Option<(Slot, Demand)> {
    use Template::{Literal, Variable};
    Some(match guard {
        Guard::Test(test, Variable(slot)) if test.is_plain() => (*slot, Demand::Test(*test)),
        Guard::Relation(relation, Variable(slot), Literal(other)) if relation.is_plain() => {
            (*slot, Demand::Compared(*relation, other.as_number()?.clone()))
        }
        Guard::Has(Variable(slot), heads) => (*slot, Demand::Has(*heads)),
        Guard::Only(Variable(slot), heads) => (*slot, Demand::Only(*heads | Heads::QUOTIENT)),
        Guard::Among(slot, heads) => (*slot, Demand::Among(*heads)),
        _ => return None,
    })
}
