//! The constant of integration: the one that makes an antiderivative smallest.

use super::coefficients::{Groups, briefly, has_denominator, is_bracket, linear_brackets, rational_terms, times};
use super::{Forms, Shrinker};
use crate::algebra;
use crate::derivative::derivative;
use crate::expr::{Expr, Operands};
use crate::rules::Use;

/// A longer polynomial is not searched for a constant that would make it factor.
const MAX_COMPLETED_TERMS: usize = 20;

/// The most kernels that are rewritten one at a time. Those that plainly shrink are also rewritten all at once.
const MAX_SINGLE_CHANGES: usize = 12;

fn without_free_terms(sum: &Expr) -> Expr {
    if !sum.terms().iter().any(Expr::is_free) {
        return sum.clone();
    }
    Expr::sum(sum.terms().iter().filter(|term| !term.is_free()).cloned())
}

impl Shrinker<'_> {
    /// Small antiderivatives of the same function. No two need have the same value.
    pub(in crate::extract) fn antiderivatives(&mut self, answer: &Expr) -> Forms {
        let written = self.start(&without_free_terms(answer));
        // All the forms of one polynomial start from the same one, and so end in the same.
        let expanded = written.is_polynomial().then(|| briefly(|| self.expanded(&written))).flatten();
        let is_small = |expanded: &Expr| !expanded.has_symbol() || expanded.leaf_count() <= 3 * written.leaf_count();
        let flat = expanded.filter(is_small).unwrap_or_else(|| self.flatten(&written));
        let mut forms = self.climb(&flat, true);
        forms.retain(|form| self.settings.admits(form, answer));
        let written =
            Some(self.polish(&without_free_terms(&written))).filter(|form| self.settings.admits(form, answer));
        let written = written.unwrap_or_else(|| answer.clone());
        if forms.iter().all(|form| self.settings.rank(&written) < self.settings.rank(form)) {
            forms.push(written);
        }
        forms
    }

    /// The flat sum without its constant, even if that is hidden in a bracket.
    pub(super) fn without_constant(&mut self, flat: &Expr) -> Expr {
        let flat = without_free_terms(flat);
        let hides = |term: &&Expr| {
            term.factors().iter().any(|factor| is_bracket(factor) && !factor.is_free() && !factor.is_reciprocal())
        };
        if !flat.terms().iter().any(|term| hides(&term)) {
            return flat;
        }
        let rational = Expr::sum_of(&rational_terms(&flat));
        let mut forms = self.coefficient_forms(&rational);
        let constants = forms.get(1).is_some_and(|expanded| expanded.terms()[0].is_free());
        if !constants {
            return flat;
        }
        forms.extend(self.coefficient_forms(&without_free_terms(&forms[1])));
        // A constant times a + b*x is a constant times x.
        let is_binomial = |term: &Expr| term.split_constant_factor().1.is_sum();
        if rational.terms().iter().any(is_binomial) {
            let opened = rational.terms().iter().flat_map(|term| {
                let (constant, part) = term.split_constant_factor();
                times(&without_free_terms(&part), &constant).collect::<Operands>()
            });
            let opened = self.flatten(&Expr::sum(opened));
            forms.push(without_free_terms(&opened));
        }
        let forms: Forms = forms.iter().map(without_free_terms).collect();
        let best = self.best_coefficient(&forms, &Expr::one());
        with_part(&flat, &rational, best)
    }

    /// Flat sums that differ from this one by a piecewise constant, and may be smaller.
    pub(super) fn with_other_constants(&mut self, flat: &Expr) -> Vec<Expr> {
        let mut sums = self.by_rules_up_to_constant(flat);
        let rational = rational_terms(flat);
        if rational.is_empty() {
            return sums;
        }
        let (fractions, polynomial): (Operands, Operands) =
            rational.iter().cloned().partition(|term| has_denominator(&term.split_constant_factor().1));
        let (fractions, polynomial) = (Expr::sum(fractions), Expr::sum(polynomial));
        for shifted in shifted_fractions(&fractions).unwrap_or_default() {
            let shifted = self.flatten_closed(&shifted);
            sums.push(with_part(flat, &fractions, &shifted));
        }
        if polynomial.is_polynomial() && !polynomial.is_free() {
            for bracket in linear_brackets(flat) {
                let powers = self.in_powers_of(&polynomial, &bracket);
                sums.extend(powers.map(|powers| with_part(flat, &polynomial, &without_free_terms(&powers))));
            }
            for completed in self.with_multiple_roots(&polynomial).unwrap_or_default() {
                sums.push(with_part(flat, &polynomial, &completed));
            }
        }
        sums
    }

    /// The polynomial plus each constant that gives it a multiple factor, which is then a factor of its derivative.
    fn with_multiple_roots(&mut self, polynomial: &Expr) -> Option<Vec<Expr>> {
        if polynomial.leaf_count() < 8 {
            return None;
        }
        let expanded = without_free_terms(&briefly(|| self.expanded(polynomial))?);
        let degree = expanded.terms().last()?.factors().last()?.whole_exponent()?;
        if degree < 3 || !(2..=MAX_COMPLETED_TERMS).contains(&expanded.terms().len()) {
            return None;
        }
        let slope = briefly(|| algebra::factor(&derivative(&expanded, &Default::default())))?;
        let mut completed = Vec::new();
        for bracket in slope.factors().iter().map(Expr::base).filter(|base| base.is_sum() && !base.is_free()) {
            let remainder = briefly(|| algebra::divide(&expanded, bracket)).map(|(_, remainder)| remainder);
            if let Some(constant) = remainder.filter(|remainder| remainder.is_free() && !remainder.is_zero())
                && let Some(factored) = briefly(|| algebra::factor(&(&expanded - constant)))
            {
                let recombined = self.recombined(&factored);
                completed.extend(recombined.iter().chain([&factored]).map(|form| self.flatten_closed(form)));
            }
        }
        Some(completed)
    }

    /// Rewrites each kernel whose coefficient is constant by the rules that hold up to a piecewise constant.
    fn by_rules_up_to_constant(&mut self, flat: &Expr) -> Vec<Expr> {
        let mut constants = Groups::default();
        for term in flat.terms().iter().filter(|term| !term.is_rational_function()) {
            if term.factors().iter().filter(|factor| !factor.is_free()).count() == 1 {
                let (constant, part) = term.split_constant_factor();
                constants.entry(part).push(constant);
            }
        }
        let (mut changes, mut plain_gains) = (Vec::new(), Vec::new());
        for (part, constants) in constants.iter() {
            if self.is_spent() {
                break;
            }
            let mut best = None;
            for rewrite in self.rewrites(part, Use::Constant).iter() {
                let new = self.chained(&rewrite.term, Self::with_best_kernels);
                let terms =
                    constants.iter().flat_map(|constant| [self.flatten(&(constant * &new)), -(constant * part)]);
                let change = Expr::sum(terms);
                if new.leaf_count() < best.as_ref().map_or(part.leaf_count(), |(leaves, _)| *leaves) {
                    best = Some((new.leaf_count(), change.clone()));
                }
                changes.push(change);
            }
            plain_gains.extend(best.map(|(_, change)| change));
        }
        changes.truncate(MAX_SINGLE_CHANGES);
        if plain_gains.len() > 1 {
            changes.insert(0, Expr::sum(plain_gains));
        }
        changes.into_iter().map(|change| flat + change).collect()
    }
}

/// The sum with the terms of `new` in place of those of `old`.
fn with_part(sum: &Expr, old: &Expr, new: &Expr) -> Expr {
    if old == new {
        return sum.clone();
    }
    Expr::sum(sum.terms().iter().cloned().chain(old.terms().iter().map(|term| -term)).chain([new.clone()]))
}

/// The fraction plus each constant that cancels the first or the last term of its numerator: `x/(1 + x) - 1`.
fn shifted_fractions(fractions: &Expr) -> Option<Vec<Expr>> {
    let is_proper_monomial = |term: &Expr| term.split_constant_factor().1.factors().len() == 1;
    if fractions.is_zero() || !fractions.is_sum() && is_proper_monomial(fractions) || fractions.leaf_count() > 120 {
        return None;
    }
    let (above, below) = briefly(|| algebra::numerator_denominator(fractions))?;
    let (above, expanded) = briefly(|| algebra::expand_in_x(&above).zip(algebra::expand_in_x(&below)))?;
    let coefficient = |sum: &Expr, part: &Expr| {
        let parts = sum.terms().iter().map(Expr::split_constant_factor);
        Expr::sum(parts.filter(|(_, own)| own == part).map(|(constant, _)| constant))
    };
    let mut shifted = Vec::new();
    for end in [expanded.terms().first()?, expanded.terms().last()?] {
        let part = end.split_constant_factor().1;
        let constant = coefficient(&above, &part) / coefficient(&expanded, &part);
        if !constant.is_zero() && !constant.is_invalid() {
            let numerator = briefly(|| algebra::expand(&algebra::together(&(&above - constant * &expanded))?))?;
            if numerator.terms().len() <= above.terms().len() {
                shifted.push(numerator / &below);
            }
        }
    }
    Some(shifted)
}
