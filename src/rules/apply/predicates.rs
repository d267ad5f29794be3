//! What the guards on terms mean.

use super::basis::{self, Identities};
use super::meaning;
use crate::derivative::{Definitions, derivative};
use crate::expr::{Expr, OrderedSet, Rational};
use crate::rules::read::vocabulary::{Choice, Relation, Test};
use crate::signs::{Known, Signs};
use crate::{algebra, work};

pub(super) fn test(
    test: Test,
    u: &Expr,
    definitions: &Definitions,
    known: &Known,
    identities: &mut dyn Identities,
) -> bool {
    let is_assumed = |u: &Expr, signs| !known.is_empty() && u.is_free() && u.has_symbol() && known.is(u, signs);
    match test {
        Test::Positive => u.is_positive_constant() || is_assumed(u, Signs::POSITIVE),
        Test::Negative => (-u).is_positive_constant() || is_assumed(u, Signs::NEGATIVE),
        Test::SeemsNegative if is_assumed(u, Signs::POSITIVE) => false,
        Test::SeemsNegative => algebra::seems_negative(u) || is_assumed(u, Signs::NEGATIVE),
        Test::Holds => known.holds(u) == Some(true),
        Test::Steady => meaning::seems_constant(u),
        Test::Constant => meaning::seems_constant(u) && algebra::is_zero(&derivative(u, definitions)),
        Test::Zero => basis::is_zero(u, identities),
        _ => plainly(test, u),
    }
}

/// A test that [`Test::is_plain`].
pub(super) fn plainly(test: Test, u: &Expr) -> bool {
    let number = |test: fn(&Rational) -> bool| u.as_number().is_some_and(test);
    match test {
        Test::Free => u.is_free(),
        Test::Varies => !u.is_free(),
        Test::Number => u.as_number().is_some(),
        Test::Numeric => u.is_free() && !u.has_symbol(),
        Test::Integer => u.is_integer(),
        Test::Fraction => number(|n| !n.is_integer()),
        Test::Even => number(|n| n.is_integer() && n.is_even()),
        Test::Odd => number(|n| n.is_integer() && !n.is_even()),
        Test::Natural => number(|n| n.is_integer() && !n.is_negative()),
        Test::LooksNegative => u.looks_negative(),
        Test::Finite => u.infinite_sign().is_none(),
        Test::Complex => u.has_i(),
        Test::Sum => u.is_sum(),
        Test::Bracketed => u.factors().iter().any(|factor| factor.base().is_sum()),
        Test::Product => u.is_product(),
        Test::Linear => u.is_polynomial() && u.degree_bound() == 1,
        Test::Quadratic => u.is_polynomial() && u.degree_bound() == 2,
        Test::Polynomial => u.is_polynomial(),
        Test::Rational => u.is_rational_function(),
        _ => false,
    }
}

pub(super) fn relate(relation: Relation, a: &Expr, b: &Expr, identities: &mut dyn Identities) -> bool {
    match relation {
        Relation::Equal => a == b || basis::is_zero(&(a - b), identities),
        Relation::Same => a == b,
        Relation::Smaller => a.leaf_count() < b.leaf_count(),
        Relation::Contains => a.contains(b),
        _ => a.as_number().zip(b.as_number()).is_some_and(|(a, b)| relation.holds_for(a.cmp(b))),
    }
}

pub(super) fn choices(choice: Choice, u: &Expr) -> Vec<Expr> {
    match choice {
        Choice::Factor => u.factors().to_vec(),
        Choice::Term => u.terms().to_vec(),
        // The distinct subterms that depend on x, other than x, the outermost first.
        Choice::Subterm => {
            let mut found = OrderedSet::default();
            u.walk(&mut |part| !part.is_free() && !part.is_var() && found.insert(part.clone()));
            work::spend(found.len());
            found.into_iter().collect()
        }
    }
}
