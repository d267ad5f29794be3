//! The coefficient of each product of kernels is a rational function, with several forms: as it came, multiplied out,
//! over one denominator, factored, and in powers of a bracket that occurs anyway.

use smallvec::{SmallVec, smallvec};

use super::irreducible::{has_irreducible_brackets, is_partial_fraction, may_factor};
use super::{Forms, Shrinker, is_plain};
use crate::algebra;
use crate::expr::{Expr, Grouped, Kind, Operands, Rational};
use crate::work;

/// The most work for one call of the algebra, whose result is only a proposal.
const ALGEBRA_WORK: u64 = 3_000;

/// Longer coefficients are not factored.
const MAX_FACTORED_TERMS: usize = 80;

/// The terms of a flat sum by their kernels of `x`.
pub(super) type Groups = Grouped<Expr, Operands>;

pub(super) fn briefly<T>(task: impl FnOnce() -> Option<T>) -> Option<T> {
    work::with_budget(ALGEBRA_WORK, task)
}

pub(super) fn is_bracket(factor: &Expr) -> bool {
    factor.base().is_sum() && !factor.is_kernel()
}

pub(super) fn has_denominator(term: &Expr) -> bool {
    term.factors().iter().any(|factor| is_bracket(factor) && factor.is_reciprocal())
}

/// Splits each term into its kernels of `x` and their coefficient. A kernel inside a bracket counts as a variable.
fn groups(flat: &Expr) -> Groups {
    let mut variables: Vec<&Expr> = Vec::new();
    for bracket in flat.terms().iter().flat_map(Expr::factors).filter(|factor| is_bracket(factor)) {
        bracket.walk(&mut |part| {
            if part.is_kernel() && !part.is_free() && !variables.contains(&part.base()) {
                variables.push(part.base());
            }
            !part.is_kernel() && !part.is_rational_function()
        });
    }
    let mut groups = Groups::default();
    for term in flat.terms() {
        let (mut kernels, mut others) = (Operands::new(), Operands::new());
        for factor in term.factors() {
            if factor.is_rational_function() || is_bracket(factor) || variables.contains(&factor.base()) {
                others.push(factor.clone());
                continue;
            }
            if matches!(factor.kind(), Kind::Call(..)) {
                kernels.push(factor.clone());
                continue;
            }
            let exponent = factor.exponent();
            let whole = exponent.terms()[0].as_number().map(Rational::floor).filter(|whole| !whole.is_zero());
            match whole
                .filter(|_| factor.is_kernel() && factor.base().is_rational_function() && !factor.base().is_free())
            {
                Some(whole) => {
                    let whole = Expr::number(whole);
                    kernels.push(factor.base().pow(&(exponent - &whole)));
                    others.push(factor.base().pow(&whole));
                }
                None => kernels.push(factor.clone()),
            }
        }
        let coefficient = if kernels.is_empty() { term.clone() } else { Expr::product(others) };
        groups.entry(Expr::from_sorted_factors(&kernels)).push(coefficient);
    }
    groups
}

/// The terms of a flat sum that have no kernel of `x` beside their coefficient.
pub(super) fn rational_terms(flat: &Expr) -> Operands {
    if flat.terms().iter().flat_map(Expr::factors).any(|factor| is_bracket(factor) && !factor.is_rational_function()) {
        return groups(flat).get(&Expr::one()).cloned().unwrap_or_default();
    }
    flat.terms().iter().filter(|term| term.is_rational_function()).cloned().collect()
}

/// Whether a product has no bracket, or one that is not worth opening: a power, or one with only numbers before it.
fn is_best_closed(product: &Expr) -> bool {
    let mut brackets = product.factors().iter().filter(|factor| is_bracket(factor));
    let Some(bracket) = brackets.next() else { return true };
    let mut others = product.factors().iter().filter(|factor| *factor != bracket);
    bracket.is_polynomial()
        && !bracket.is_free()
        && !bracket.has_surd()
        && !product.has_i()
        && match bracket.is_sum() {
            true => others.all(|factor| factor.base().as_number().is_some() && factor.is_free()),
            // -(2*x + 1)^2 is longer than -4*x*(x + 1) - 1.
            false if !product.has_symbol() && product.degree_bound() == 2 => false,
            false => others.all(|factor| is_plain(factor) && !factor.is_reciprocal()),
        }
}

/// Whether it is plain that no coefficient has a bracket or more than two terms, and so another form.
fn has_plain_coefficients(flat: &Expr) -> bool {
    const MAX_TERMS: usize = 16;
    let mut keys = [0u64; MAX_TERMS];
    let mut is_plain = |(at, term): (usize, &Expr)| {
        for factor in term.factors().iter().filter(|factor| factor.depth() > 0) {
            let has_whole_part = || factor.numeric_exponent().is_none_or(|n| !n.floor().is_zero());
            if !matches!(factor.base().kind(), Kind::Call(..)) && factor.base().depth() > 0 && has_whole_part() {
                return false;
            }
            if !factor.is_rational_function() {
                let kernel = if factor.base().is_var() { factor.base() } else { factor };
                keys[at] = keys[at].wrapping_add(kernel.fingerprint());
            }
        }
        keys[..at].iter().filter(|key| **key == keys[at]).count() < 2
    };
    flat.terms().len() <= MAX_TERMS && flat.terms().iter().enumerate().all(&mut is_plain)
}

/// The flat sum of `kernels` times each term of `coefficient`.
pub(super) fn times<'a>(coefficient: &'a Expr, kernels: &'a Expr) -> impl Iterator<Item = Expr> + 'a {
    coefficient.terms().iter().map(move |term| if kernels.is_one() { term.clone() } else { term * kernels })
}

/// The first few brackets `a + b*x` that are factors in a flat sum.
pub(super) fn linear_brackets(flat: &Expr) -> Vec<Expr> {
    let mut found: Vec<Expr> = Vec::new();
    for base in flat.terms().iter().flat_map(Expr::factors).map(Expr::base) {
        if let [.., constant, last] = base.terms()
            && constant.is_free()
            && last.split_constant_factor().1.is_var()
            && found.len() < 2
            && !found.contains(base)
        {
            found.push(base.clone());
        }
    }
    found
}

impl Shrinker<'_> {
    /// Flat sums of one value: first that with the best form of each coefficient, then others worth collecting.
    pub(super) fn regroup(&mut self, flat: &Expr) -> Forms {
        if !flat.is_sum() && is_best_closed(flat) || has_plain_coefficients(flat) {
            return smallvec![flat.clone()];
        }
        let groups = groups(flat);
        let mut linear = None;
        let (mut chosen, mut open): (SmallVec<[_; 6]>, SmallVec<[_; 6]>) = Default::default();
        let (mut is_changed, mut has_brackets) = (false, false);
        for (kernels, terms) in groups.iter() {
            let coefficient = if let [only] = &terms[..] { only.clone() } else { Expr::sum_of(terms) };
            let mut forms = self.coefficient_forms(&coefficient);
            let expanded = forms.get(1).unwrap_or(&coefficient).clone();
            if expanded.terms().len() > 3 && expanded.is_polynomial() && expanded.has_symbol() && !expanded.is_free() {
                for bracket in linear.get_or_insert_with(|| linear_brackets(flat)).clone() {
                    let is_foreign = |factor: &Expr| !factor.is_free() && *factor.base() != bracket;
                    if coefficient.terms().iter().flat_map(Expr::factors).any(is_foreign) {
                        forms.extend(self.in_powers_of(&expanded, &bracket));
                    }
                }
            }
            let best = if forms.len() > 1 { self.best_coefficient(&forms, kernels) } else { &coefficient };
            is_changed |= *best != coefficient;
            has_brackets |= *best != expanded && expanded.terms().len() <= 4 * best.terms().len();
            let opened = if expanded.terms().len() <= 4 * best.terms().len() { &expanded } else { best };
            chosen.push((best.clone(), kernels));
            open.push((opened.clone(), kernels));
        }
        let join = |parts: &[(Expr, &Expr)]| Expr::sum(parts.iter().flat_map(|(c, kernels)| times(c, kernels)));
        let mut flats: Forms = smallvec![if is_changed { join(&chosen) } else { flat.clone() }];
        if chosen.len() > 1 {
            if is_changed && flat.terms().len() <= 2 * flats[0].terms().len() {
                flats.push(flat.clone());
            }
            if has_brackets {
                flats.extend(Some(join(&open)).filter(|open| !flats.contains(open)));
            }
        } else if is_changed {
            flats.push(flat.clone());
        }
        flats
    }

    pub(super) fn best_coefficient<'f>(&mut self, forms: &'f [Expr], kernels: &Expr) -> &'f Expr {
        let has_root = kernels.factors().iter().any(|kernel| matches!(kernel.kind(), Kind::Power(_)));
        let size = |collected: &Expr| {
            let whole = if has_root { collected * kernels } else { collected.clone() };
            // Numbers and parameters outside will merge with those of the other coefficients.
            let shared = whole.factors().iter().filter(|f| !kernels.is_one() && f.is_free() && !f.base().is_sum());
            let discount = shared.map(Expr::leaf_count).sum::<usize>();
            let head = usize::from(!kernels.is_one() && !whole.is_product());
            (2 * (whole.leaf_count() + head)).saturating_sub(discount)
        };
        self.collect_each(forms)
            .into_iter()
            .min_by_key(|(_, collected)| size(collected))
            .map_or(&forms[0], |(form, _)| form)
    }

    /// Flat forms of a coefficient: itself, then multiplied out unless it is, then others.
    pub(super) fn coefficient_forms(&mut self, coefficient: &Expr) -> Forms {
        let has_brackets = coefficient.terms().iter().flat_map(Expr::factors).any(is_bracket);
        if !has_brackets && coefficient.terms().len() < 3 {
            return smallvec![coefficient.clone()];
        }
        if let Some(forms) = self.coefficient_forms.get(coefficient) {
            return forms.clone();
        }
        let mut forms: Forms = smallvec![coefficient.clone()];
        self.coefficient_forms.insert(coefficient.clone(), forms.clone());
        let expanded = if has_brackets { briefly(|| self.expanded(coefficient)) } else { Some(coefficient.clone()) };
        let is_feasible = expanded.is_some();
        let expanded = expanded.map_or_else(|| coefficient.clone(), |expanded| self.reflatten(&expanded, coefficient));
        forms.push(expanded.clone());
        let count = expanded.terms().len();
        let has_denominators = expanded.terms().iter().any(has_denominator);
        // A sum that swells when it is multiplied out is in the right brackets already.
        let is_compact = count > 2 * coefficient.terms().len() + 2 && !coefficient.is_free();
        let is_irreducible = has_irreducible_brackets(coefficient);
        if is_feasible
            && !self.is_spent()
            && count <= MAX_FACTORED_TERMS
            && count > 1
            && !(is_compact && coefficient.has_symbol())
        {
            if has_denominators && !is_irreducible || !has_denominators && may_factor(&expanded) && coefficient.is_sum()
            {
                let factored = briefly(|| algebra::factor(if has_denominators { coefficient } else { &expanded }));
                if let Some(factored) = factored {
                    let recombined = self.recombined(&factored);
                    forms.push(self.reflatten(&factored, coefficient));
                    forms.extend(recombined.map(|form| self.reflatten(&form, coefficient)));
                }
            }
            forms.extend(self.with_factored_coefficients(&expanded));
        }
        if !coefficient.is_sum() {
            forms.extend(self.recombined(coefficient).map(|form| self.reflatten(&form, coefficient)));
        }
        let is_fraction =
            |term: &Expr| has_denominator(term) && term.factors().iter().any(|f| f.is_sum() && !f.is_free());
        let is_whole = coefficient.is_sum() || is_irreducible && is_partial_fraction(coefficient);
        if !is_whole && coefficient.is_rational_function() && is_fraction(coefficient) && !self.is_spent() {
            forms.extend(briefly(|| algebra::apart(coefficient)).map(|apart| self.reflatten(&apart, coefficient)));
        }
        let mut index = 0;
        let all = forms.clone();
        forms.retain(|form| {
            index += 1;
            index == 2 && all.len() > 2 || !all[..index - 1].contains(form)
        });
        if forms.iter().all(|form| form == coefficient) {
            forms.truncate(1);
        }
        self.coefficient_forms.insert(coefficient.clone(), forms.clone());
        forms
    }

    /// Multiplies factors with one exponent together again where that is smaller, as `(x - 1)*(x + 1)` is.
    pub(super) fn recombined(&mut self, product: &Expr) -> Option<Expr> {
        product.factors().iter().filter(|factor| is_bracket(factor)).nth(1)?;
        let mut factors: Vec<Expr> = product.factors().to_vec();
        let brackets = |factors: &[Expr]| (0..factors.len()).filter(|at| is_bracket(&factors[*at])).collect::<Vec<_>>();
        let mut is_changed = false;
        'merging: while (2..=6).contains(&brackets(&factors).len()) {
            let places = brackets(&factors);
            for (i, j) in places.iter().flat_map(|i| places.iter().filter(move |j| i < *j).map(move |j| (*i, *j))) {
                let (a, b) = (&factors[i], &factors[j]);
                let (m, n) = (a.whole_exponent()?, b.whole_exponent()?);
                if m.signum() != n.signum() || a.base().terms().len() * b.base().terms().len() > 16 {
                    continue;
                }
                let merged = briefly(|| algebra::expand(&(a.base() * b.base())))?;
                if merged.terms().len() <= a.base().terms().len().max(b.base().terms().len()) {
                    let shared = if m < 0 { m.max(n) } else { m.min(n) };
                    (factors[i], factors[j]) = (a.base().powi(m - shared), b.base().powi(n - shared));
                    factors.push(merged.powi(shared));
                    is_changed = true;
                    continue 'merging;
                }
            }
            break;
        }
        is_changed.then(|| Expr::product(factors))
    }

    /// A multiplied-out sum by its parts in `x`, with the best form of each constant.
    fn with_factored_coefficients(&mut self, expanded: &Expr) -> Option<Expr> {
        let mut constants = Groups::default();
        if expanded.terms().len() < 3 || expanded.is_free() || !expanded.has_symbol() {
            return None;
        }
        for (constant, part) in expanded.terms().iter().map(Expr::split_constant_factor) {
            constants.entry(part).push(constant);
        }
        if constants.len() == expanded.terms().len() {
            return None;
        }
        let mut terms = Vec::new();
        for (part, constant) in constants.iter() {
            let forms = self.coefficient_forms(&Expr::sum_of(constant));
            terms.extend(times(self.best_coefficient(&forms, part), part));
        }
        Some(Expr::sum(terms))
    }

    pub(super) fn in_powers_of(&mut self, polynomial: &Expr, bracket: &Expr) -> Option<Expr> {
        if self.is_spent() {
            return None;
        }
        let powers = briefly(|| algebra::in_powers_of(polynomial, bracket))?;
        (powers.terms().len() <= polynomial.terms().len() + 1).then(|| self.reflatten(&powers, polynomial))
    }
}
