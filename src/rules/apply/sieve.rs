//! A first look at a term, which turns most rules away without binding a variable or building a term.
//!
//! It follows the matcher, but takes each part of a pattern by itself. So it lets through all that the rule can apply
//! to, as long as the classes below the term have one node each.

use std::sync::atomic::Ordering::Relaxed;

use super::predicates;
use super::traits::Traits;
use crate::expr::{Constant, Expr, Func, FunctionClass, Heads, Kind, Rational};
use crate::rules::read::Rule;
use crate::rules::read::demand::{Demand, Demands};
use crate::rules::read::pattern::{Pattern, ProductPattern, SumPattern};
use crate::rules::read::scope::{Slot, Sort};
use crate::rules::read::vocabulary::{Relation, Test};

/// The bits beside a rule's traits that say where those come from.
const FROM_PATTERN: u32 = 1 << 30;
const FROM_GUARDS: u32 = 1 << 31;

impl Rule {
    /// False only if the rule does not apply to the term as it is written, whose traits are given.
    #[inline]
    pub(crate) fn may_apply(&self, term: &Expr, traits: Traits) -> bool {
        let needed = self.traits.load(Relaxed);
        traits.contains(Traits(needed & !(FROM_PATTERN | FROM_GUARDS))) && self.passes(term, traits, needed)
    }

    #[inline(never)]
    fn passes(&self, term: &Expr, traits: Traits, noted: u32) -> bool {
        let Some(head) = self.head() else { return false };
        let passes = |sieve: Sieve, source: u32| {
            // The verdict must not depend on whether an earlier term had the traits noted.
            let has_traits = noted & source != 0 || {
                let needed = sieve.needs(&head.pattern);
                self.traits.fetch_or(needed.0 | source, Relaxed);
                traits.contains(needed)
            };
            has_traits && sieve.passes(&head.pattern, term)
        };
        // The guards are not read for a pattern that cannot match.
        (noted & FROM_GUARDS != 0 || passes(Sieve(&[]), FROM_PATTERN))
            && self.body().is_some_and(|body| passes(Sieve(&body.demands), FROM_GUARDS))
    }
}

impl Demand {
    fn is_met_by(&self, term: &Expr) -> bool {
        match (self, term.kind()) {
            (Self::Test(test), _) => predicates::plainly(*test, term),
            (Self::Compared(relation, other), Kind::Number(own)) => relation.holds_for(own.cmp(other)),
            (Self::Has(heads), _) => term.heads().intersects(*heads),
            (Self::Only(heads), _) => heads.contains(term.heads()),
            (Self::Among(heads), Kind::Call(func, _)) => heads.contains(Heads::of(*func)),
            (Self::Among(heads), Kind::Apply(..)) => heads.contains(Heads::NAMED),
            (Self::Not(demand), _) => !demand.is_met_by(term),
            _ => false,
        }
    }

    /// Whether a product with this factor can meet the demand.
    fn allows_factor(&self, factor: &Expr) -> bool {
        match self {
            Self::Only(heads) => heads.contains(factor.heads()),
            Self::Not(demand) => !matches!(**demand, Self::Has(heads) if factor.heads().intersects(heads)),
            _ => true,
        }
    }
}

/// The demands on each variable.
#[derive(Clone, Copy)]
struct Sieve<'a>(&'a [Demands]);

impl Sieve<'_> {
    #[inline]
    fn demands(&self, slot: Slot) -> &[Demand] {
        self.0.get(slot).map_or(&[], Demands::as_slice)
    }

    #[inline]
    fn admits(self, slot: Slot, term: &Expr) -> bool {
        self.demands(slot).iter().all(|demand| demand.is_met_by(term))
    }

    fn admits_one(self, slot: Slot) -> bool {
        self.demands(slot).is_empty() || Expr::with_one(|one| self.admits(slot, one))
    }

    fn passes(self, pattern: &Pattern, term: &Expr) -> bool {
        match (pattern, term.kind()) {
            (Pattern::Variable(slot, sort), _) => sort.admits(term) && self.admits(*slot, term),
            (Pattern::Affine { .. }, _) => term.is_free(),
            (Pattern::Literal(own), _) => own == term,
            (Pattern::Sum(sum), _) => self.passes_sum(sum, term),
            (Pattern::Product(product), _) => self.passes_product(product, term),
            (Pattern::Power(parts), Kind::Power([base, exponent])) => {
                self.passes(&parts[1], exponent) && self.passes(&parts[0], base)
                    || !exponent.is_free() && self.passes_as_first_power(parts, term)
            }
            (Pattern::Power(parts), _) => self.passes_as_first_power(parts, term),
            (Pattern::Exp(z), Kind::Power([base, exponent])) if base.is_constant(Constant::E) => {
                self.passes(z, exponent)
            }
            (Pattern::Exp(_), Kind::Power([base, exponent])) => base.is_free() && !exponent.is_free(),
            (Pattern::Call(func, parts), Kind::Call(own, operands)) => {
                func == own && parts.iter().zip(operands).all(|(part, operand)| self.passes(part, operand))
            }
            (Pattern::AnyCall(slot, z), Kind::Call(_, operands) | Kind::Apply(_, operands)) => {
                let is_about_head = |demand: &&Demand| matches!(demand, Demand::Among(_));
                self.demands(*slot).iter().filter(is_about_head).all(|demand| demand.is_met_by(term))
                    && operands.last().is_some_and(|last| self.passes(z, last))
            }
            (Pattern::Named(..), Kind::Apply(..)) => true,
            _ => false,
        }
    }

    fn passes_as_first_power(self, [base, exponent]: &[Pattern; 2], term: &Expr) -> bool {
        self.may_be_one(exponent) && self.passes(base, term)
    }

    fn may_be_one(self, exponent: &Pattern) -> bool {
        match exponent {
            Pattern::Literal(_) => false,
            Pattern::Variable(slot, _) => self.admits_one(*slot),
            _ => true,
        }
    }

    fn passes_product(self, product: &ProductPattern, term: &Expr) -> bool {
        let mut factors = if term.is_one() { &[] } else { term.factors() };
        while let ([first, others @ ..], true) = (factors, product.coefficient.is_some())
            && first.is_free()
        {
            factors = others;
        }
        if product.rest.is_empty() && factors.len() > product.factors.len() || factors.len() >= 64 {
            return !product.rest.is_empty();
        }
        let (mut taken, mut needed) = (0u64, 0);
        for (part, is_optional) in &product.factors {
            let passing = factors.iter().enumerate().filter(|(_, factor)| self.passes(part, factor));
            let own = passing.fold(0, |all, (at, _)| all | 1 << at);
            (taken, needed) = (taken | own, needed + u32::from(!is_optional));
            if !is_optional && (own == 0 || taken.count_ones() < needed) {
                return false;
            }
        }
        for (slot, sort) in &product.rest {
            let mut own = 0;
            for (at, factor) in factors.iter().enumerate() {
                let fits = sort.admits(factor) && self.demands(*slot).iter().all(|own| own.allows_factor(factor));
                own |= u64::from(fits) << at;
            }
            let is_needed = !self.admits_one(*slot);
            (taken, needed) = (taken | own, needed + u32::from(is_needed));
            if is_needed && own == 0 {
                return false;
            }
        }
        taken.count_ones() as usize == factors.len() && needed as usize <= factors.len()
    }

    fn passes_sum(self, sum: &SumPattern, term: &Expr) -> bool {
        if term.is_free() {
            return true;
        }
        if let Some(degree) = sum.degree {
            return term.is_polynomial() && term.degree_bound() <= degree;
        }
        if !term.heads().contains(sum.heads) {
            return false;
        }
        // Where each term has one factor with `x`, which is no sum, those factors are what the matcher looks at.
        let varying = &term.terms()[term.terms().iter().take_while(|own| own.is_free()).count()..];
        let is_simple = |own: &Expr| match own.factors() {
            [.., before, _] if !before.is_free() => false,
            factors => !factors[factors.len() - 1].is_sum(),
        };
        if !varying.iter().all(is_simple) {
            return true;
        }
        let bases = || varying.iter().filter_map(|own| own.factors().last());
        let mut required = sum.terms.iter().filter(|part| !part.optional);
        required.all(|part| bases().any(|basis| self.passes(&part.basis, basis)))
    }
}

impl Sieve<'_> {
    /// The traits of all the terms that pass.
    #[cold]
    fn needs(self, pattern: &Pattern) -> Traits {
        let Pattern::Product(product) = pattern else {
            let is_sum = matches!(pattern, Pattern::Variable(slot, _) if self.demands_sum(*slot));
            let alone = (Traits::at_most(1) | Traits::ONLY_CALLS).only_if(is_call(pattern));
            let is_bracketed = matches!(pattern, Pattern::Variable(slot, _) if self.demands_bracket(*slot));
            return self.needs_of_factor(pattern)
                | Traits::BRACKET.only_if(is_bracketed)
                | Traits::SUM.only_if(is_sum)
                | alone;
        };
        let required = || product.factors.iter().filter(|(_, is_optional)| !is_optional);
        let count = required().count() + product.rest.iter().filter(|(slot, _)| !self.admits_one(*slot)).count();
        let calls = required().filter(|(factor, _)| is_call(factor)).count();
        let is_closed = product.rest.is_empty() && product.coefficient.is_none() && count > 0;
        let whole = Traits::factors(count)
            | Traits::calls(calls)
            | Traits::BRACKET.only_if(product.rest.iter().any(|(slot, _)| self.demands_bracket(*slot)))
            | Traits::at_most(product.factors.len()).only_if(is_closed)
            | Traits::ONLY_CALLS.only_if(is_closed && product.factors.iter().all(|(factor, _)| is_call(factor)));
        required().fold(whole, |all, (factor, _)| all | self.needs_of_factor(factor))
    }

    fn needs_of_factor(self, factor: &Pattern) -> Traits {
        let Pattern::Power(parts) = factor else { return self.needs_of_base(factor) };
        let is_fraction = |demand: &Demand| match demand {
            Demand::Not(demand) => matches!(**demand, Demand::Test(Test::Integer)),
            demand => matches!(demand, Demand::Test(Test::Fraction)),
        };
        let is_broken = match &parts[1] {
            Pattern::Literal(exponent) => !exponent.is_integer(),
            Pattern::Variable(slot, _) => self.demands(*slot).iter().any(is_fraction),
            _ => false,
        };
        let is_negative = |demand: &Demand| match demand {
            Demand::Compared(Relation::Less, bound) => !bound.is_positive(),
            Demand::Compared(Relation::AtMost, bound) => bound.is_negative(),
            _ => false,
        };
        let is_negative = match &parts[1] {
            Pattern::Literal(exponent) => exponent.as_number().is_some_and(Rational::is_negative),
            Pattern::Variable(slot, _) => self.demands(*slot).iter().any(is_negative),
            _ => false,
        };
        self.needs_of_base(&parts[0])
            | Traits::NEGATIVE_POWER.only_if(is_negative)
            | Traits::RAISED_CALL.only_if(is_call(factor) && !self.may_be_one(&parts[1]))
            | Traits::BROKEN_POWER.only_if(is_broken)
    }

    fn needs_of_base(self, base: &Pattern) -> Traits {
        let is_curved = |z: &Pattern| match z {
            Pattern::Sum(sum) if sum.degree.is_none() => {
                sum.terms.iter().any(|term| !term.optional && !self.passes(&term.basis, &Expr::var()))
            }
            _ => false,
        };
        let of_argument = |z: &Pattern| match z {
            Pattern::Variable(_, Sort::Free) | Pattern::Affine { .. } => Traits::CALL_ON_CONSTANT,
            Pattern::Variable(slot, _) => Traits::CALL_ON_SUM.only_if(self.demands_sum(*slot)),
            _ => Traits::CURVED_CALL.only_if(is_curved(z)),
        };
        let is_elementary = |func: &&Func| func.info().class <= FunctionClass::Elementary;
        let is_special = |demand: &Demand| matches!(demand, Demand::Among(heads) if !Func::ALL.iter().filter(is_elementary).any(|func| heads.contains(Heads::of(*func))));
        match base {
            Pattern::Variable(slot, _) => Traits::BRACKET.only_if(self.demands_sum(*slot)),
            Pattern::Call(_, parts) => parts.last().map_or(Traits::NONE, of_argument),
            Pattern::AnyCall(slot, z) => {
                of_argument(z) | Traits::SPECIAL_CALL.only_if(self.demands(*slot).iter().any(is_special))
            }
            _ => Traits::NONE,
        }
    }

    fn demands_bracket(self, slot: Slot) -> bool {
        self.demands(slot).iter().any(|demand| matches!(demand, Demand::Test(Test::Bracketed)))
    }

    fn demands_sum(self, slot: Slot) -> bool {
        self.demands(slot).iter().any(|demand| matches!(demand, Demand::Test(Test::Sum)))
    }
}

/// Whether this is a call, or a power of one.
fn is_call(factor: &Pattern) -> bool {
    let base = if let Pattern::Power(parts) = factor { &parts[0] } else { factor };
    matches!(base, Pattern::Call(..) | Pattern::AnyCall(..))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::OrderedSet;
    use crate::rules::{Context, RuleKind, RuleSet, Use};
    use crate::{syntax, work};

    #[test]
    fn no_rule_applies_to_a_term_that_it_is_turned_away_from() {
        let rules = RuleSet::builtin();
        let examples = rules.all().flat_map(|rule| &rule.statement().examples).collect::<OrderedSet<_>>();
        let mut terms = OrderedSet::default();
        for example in examples.iter().filter_map(|text| syntax::parse_formula(text).ok()) {
            let normal = Context::new(&rules, None).normalise(&example).split_constant_factor().1;
            normal.walk(&mut |part| part.depth() > 0 && terms.insert(part.clone()));
        }
        let mut refusals = 0;
        for term in &terms {
            let suited = rules.all().filter(|rule| rule.kind != RuleKind::Define && rule.suits(term.all_heads()));
            for rule in suited.filter(|rule| !rule.may_apply(term, Traits::of(term))) {
                let fire = || Context::new(&rules, None).fire(rule, Use::Saturation, term, None);
                assert!(work::with_budget(5_000, fire).is_empty(), "{} on {term}", rule.law().name);
                refusals += 1;
            }
        }
        assert!(refusals > 50_000, "{refusals}");
    }
}
