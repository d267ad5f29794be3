//! The last leaves of a collected term: signs, numbers and roots moved into brackets, and the rules on its products.

use smallvec::SmallVec;

use super::coefficients::is_bracket;
use super::flatten::reciprocal;
use super::{Forms, Shrinker, is_minimal, is_plain};
use crate::algebra;
use crate::expr::{Constant, Distinct, Expr, Kind, Operands, Parity, Rational};
use crate::extract::Cost;
use crate::rules::Use;
use crate::work;

/// The most improvements made to one product.
const MAX_STEPS: usize = 6;

/// The factors of a product that the rules can be about: calls and exponentials, and their powers.
pub(super) fn kernel_factors(term: &Expr) -> Operands {
    let is_wanted = |factor: &&Expr| match factor.kind() {
        Kind::Power([base, exponent]) => matches!(base.kind(), Kind::Call(..)) || exponent.as_number().is_none(),
        kind => matches!(kind, Kind::Call(..)),
    };
    let mut kernels = Operands::new();
    term.factors().iter().filter(is_wanted).for_each(|factor| kernels.push(factor.clone()));
    kernels
}

/// Whether the term is one call times powers of atoms, with no sign that the call could take.
fn is_bare(term: &Expr) -> bool {
    let is_call = |factor: &Expr| matches!(factor.kind(), Kind::Call(..) | Kind::Apply(..));
    term.factors().split_last().is_some_and(|(last, others)| {
        let may_take_sign = || last.operands()[0].factors().iter().any(Expr::is_sum);
        is_call(last) && others.iter().all(is_plain) && !(term.factors()[0].as_i64() == Some(-1) && may_take_sign())
    })
}

/// The product with another factor in place of the one at `index`, and times `extra`.
fn replaced(product: &Expr, index: usize, factor: Expr, extra: Expr) -> Expr {
    Expr::product_of(product.factors()[..index].iter().chain(&product.factors()[index + 1..]).chain([&factor, &extra]))
}

fn each_term_times(sum: &Expr, number: &Rational) -> Expr {
    Expr::sum(sum.terms().iter().map(|term| term.scaled(number)))
}

impl Shrinker<'_> {
    /// Improves each sum and product of a term, down to its kernels, without changing how it is bracketed.
    pub(super) fn polish(&mut self, term: &Expr) -> Expr {
        if is_bare(term) || is_minimal(term) {
            return term.clone();
        }
        if let Some(polished) = self.polished.get(term) {
            return polished.clone();
        }
        self.polished.insert(term.clone(), term.clone());
        let polished = if term.is_sum() { self.polish_sum(term) } else { self.polish_product(term) };
        self.polished.insert(term.clone(), polished.clone());
        polished
    }

    fn polish_sum(&mut self, sum: &Expr) -> Expr {
        let polished = sum.map(|term| self.polish(term));
        let mut brackets = Distinct::default();
        if sum
            .terms()
            .iter()
            .flat_map(Expr::factors)
            .map(Expr::base)
            .all(|base| !base.is_sum() || brackets.insert(base))
        {
            return polished;
        }
        // Collecting has made one bracket twice, which is a common factor now.
        let again = self.collect(sum);
        let again = self.chained(&again, Self::polish);
        self.choose(&polished, Forms::from_iter([again]))
    }

    fn polish_product(&mut self, product: &Expr) -> Expr {
        let mut best = if product.is_product() {
            product.map(|factor| self.polish_factor(factor))
        } else {
            self.polish_factor(product)
        };
        for _ in 0..MAX_STEPS {
            if best.is_sum() || work::interruption().is_some() {
                return best;
            }
            let mut forms = Forms::new();
            self.absorb_sign(&best, &mut forms);
            absorb_numbers(&best, matches!(self.settings.cost, Cost::LeafCount), &mut forms);
            merge_powers(&best, &mut forms);
            forms.extend(best.has_i().then(|| algebra::with_one_complex_number(&best)).filter(|form| *form != best));
            self.apply_rules(&best, &mut forms);
            let size = |form: &Expr| self.size(&with_named_reciprocals(form));
            let better = forms.iter().filter(|form| self.settings.admits(form, &best)).min_by_key(|form| size(form));
            match better.filter(|form| {
                size(form).0 < size(&best).0
                    || size(form).0 == size(&best).0 && form.factors().len() < best.factors().len() && form.has_i()
            }) {
                Some(better) => best = better.clone(),
                None => break,
            }
        }
        with_named_reciprocals(&best)
    }

    fn polish_factor(&mut self, factor: &Expr) -> Expr {
        let parts = match factor.kind() {
            Kind::Sum(_) => return self.polish(factor),
            Kind::Power([base, exponent]) if is_bracket(factor) => [self.polish(base), exponent.clone()],
            Kind::Power([base, exponent]) if exponent.as_number().is_none() => [base.clone(), self.best(exponent)],
            _ => return factor.clone(),
        };
        if parts == factor.operands() { factor.clone() } else { parts[0].pow(&parts[1]) }
    }

    /// `-u*(a - b)` is `u*(b - a)`, and `-sin(a - b)` is `sin(b - a)`.
    fn absorb_sign(&mut self, product: &Expr, forms: &mut Forms) {
        if product.factors()[0].as_i64() != Some(-1) {
            return;
        }
        let has_sign = |sum: &Expr| sum.is_sum() && sum.terms().iter().any(Expr::looks_negative);
        for (index, factor) in product.factors().iter().enumerate() {
            let exponent = factor.exponent();
            let opposite = match factor.base().kind() {
                _ if exponent.as_i64().is_none_or(|n| n % 2 == 0) => continue,
                Kind::Sum(_) if has_sign(factor.base()) => self.chained(&-factor.base(), Self::polish),
                Kind::Call(func, z) if func.info().parity == Parity::Odd && z[0].factors().iter().any(has_sign) => {
                    func.of(self.chained(&-&z[0], Self::polish))
                }
                _ => continue,
            };
            forms.push(replaced(product, index, opposite.pow(&exponent), Expr::int(-1)));
        }
    }

    fn apply_rules(&mut self, product: &Expr, forms: &mut Forms) {
        let kernels = kernel_factors(product);
        let powers = kernels.iter().filter(|factor| !factor.is_kernel()).cloned();
        for site in powers.chain((kernels.len() > 1).then(|| Expr::from_sorted_factors(&kernels))) {
            for rewrite in self.rewrites(&site, Use::Smaller).iter() {
                if !rewrite.term.is_sum() && rewrite.term.leaf_count() <= site.leaf_count() + 4 {
                    let others = product.factors().iter().filter(|factor| !site.factors().contains(factor));
                    let new = self.chained(&rewrite.term, Self::with_best_kernels);
                    forms.push(Expr::product(others.cloned().chain([new])));
                }
            }
        }
    }
}

/// `1/sin(z)` is `csc(z)`.
fn with_named_reciprocals(product: &Expr) -> Expr {
    let named = |factor: &Expr| match factor.kind() {
        Kind::Power([base, exponent]) if exponent.as_i64().is_some_and(|n| n < 0) => match base.kind() {
            Kind::Call(func, z) => Some(reciprocal(*func)?.of(z[0].clone()).pow(&-exponent)),
            _ => None,
        },
        _ => None,
    };
    if !product.factors().iter().any(|factor| named(factor).is_some()) {
        return product.clone();
    }
    Expr::product(product.factors().iter().map(|factor| named(factor).unwrap_or_else(|| factor.clone())))
}

/// `1/(2*(1 + 3*x))` is `1/(2 + 6*x)`, `sqrt(2)*sqrt(1 + x)` is `sqrt(2 + 2*x)`, and `2^x/4` is `2^(x - 2)`.
fn absorb_numbers(product: &Expr, counts_leaves: bool, forms: &mut Forms) {
    let (number, factors) = product.coefficient_and_factors();
    let is_surd = |factor: &&Expr| factor.base().as_number().is_some() && factor.is_positive_constant();
    let surd = factors.iter().find(is_surd);
    if number.abs().is_one() && surd.is_none() {
        return;
    }
    for (index, factor) in product.factors().iter().enumerate() {
        if !(factor.base().is_sum() || factor.is_kernel() && factor.base().is_free()) {
            continue;
        }
        let (base, exponent) = (factor.base(), factor.exponent());
        let is_root_of_pi = factor.is_kernel() && base.is_positive_constant() && base.as_number().is_none();
        let Some(n) = exponent
            .as_number()
            .filter(|n| (base.is_sum() || is_root_of_pi) && n.bits() <= 4 && (*n + *n).is_integer())
        else {
            if let Some(k) =
                base.as_i64().filter(|_| factor.is_kernel()).and_then(|base| logarithm(&number.abs(), base))
            {
                forms.push(replaced(product, index, base.pow(&(exponent + Expr::int(k))), base.powi(-k)));
            }
            continue;
        };
        if let Some(n) = n.to_i64().filter(|_| counts_leaves && !product.has_i() && !product.has_surd()) {
            for part in
                [Some(number.abs()), (!number.is_integer()).then(|| number.denominator().recip())].iter().flatten()
            {
                let root = if n.abs() == 1 { Some(part.clone()) } else { part.exact_root(n.unsigned_abs() as usize) };
                if let Some(scale) = root.map(|root| if n < 0 { root.recip() } else { root })
                    && may_save_leaves(product, &(number / part), base, &scale)
                {
                    let moved = each_term_times(base, &scale).pow(&exponent);
                    forms.push(replaced(product, index, moved, Expr::number(part.recip())));
                }
            }
            continue;
        }
        let whole = Expr::number(number.abs());
        let below = (!number.is_integer()).then(|| Expr::number(number.denominator().recip()));
        let mut parts: Operands = [Some(whole.clone()), below].into_iter().flatten().collect();
        if let Some(surd) = surd.filter(|_| !n.is_integer()) {
            parts = parts.iter().map(|part| part * surd).chain([surd.clone(), surd / surd.base()]).collect();
        } else if !n.is_integer() && base.is_sum() {
            // sqrt(4 - 4*x^2) would save one leaf, and hide the root that the reader knows.
            continue;
        }
        parts.dedup();
        for part in parts.iter().filter(|part| !part.is_one()) {
            // Fractions under a root would save a leaf or two, and be hard to read.
            let stays_whole = |scale: &&Rational| {
                n.is_integer()
                    || !base.is_sum()
                    || base.terms().iter().all(|term| (term.coefficient_and_factors().0 * scale).is_integer())
            };
            if let Some(scale) = part.pow(&Expr::number(n.recip())).as_number().filter(stays_whole) {
                forms.push(replaced(product, index, each_term_times(base, scale).pow(&exponent), part.recip()));
            }
        }
    }
}

/// Whether a product may be smaller with the number `left`, and with each term of one of its brackets times `scale`.
fn may_save_leaves(product: &Expr, left: &Rational, bracket: &Expr, scale: &Rational) -> bool {
    let leaves = |number: &Rational, others: &[Expr]| match others.len() {
        1.. if number.is_one() => 0,
        count => usize::from(count == 1) + if number.is_integer() { 1 } else { 3 },
    };
    let (number, factors) = product.coefficient_and_factors();
    let (mut before, mut after) = (leaves(number, factors), leaves(left, factors));
    for (number, factors) in bracket.terms().iter().map(Expr::coefficient_and_factors) {
        // A sign before a lone bracket is multiplied out, and a lone bracket is opened.
        if matches!(factors, [only] if only.is_sum()) {
            return true;
        }
        (before, after) = (before + leaves(number, factors), after + leaves(&(number * scale), factors));
    }
    after < before || factors.len() == 1 && *left == Rational::MINUS_ONE
}

/// The integer `k` other than 0 for which `base^k` is the number.
fn logarithm(number: &Rational, base: i64) -> Option<i64> {
    let (size, sign) = if number.is_integer() { (number.to_i64()?, 1) } else { (number.recip().to_i64()?, -1) };
    let k = size.checked_ilog(base).filter(|k| *k > 0 && base.pow(*k) == size)?;
    Some(sign * i64::from(k))
}

/// `sqrt(pi)*sqrt(u)` is `sqrt(pi*u)`, `b*x*(b*x)^m` is `(b*x)^(m + 1)`, and `I*(-1)^(1/4)` is `(-1)^(3/4)`.
fn merge_powers(product: &Expr, forms: &mut Forms) {
    let factors = product.factors();
    let roots = || factors.iter().enumerate().filter(|(_, factor)| factor.is_kernel() && factor.base() != *factor);
    for (index, root) in roots() {
        let (base, exponent) = (root.base(), root.exponent());
        if matches!(base.kind(), Kind::Product(_) | Kind::Power(_)) {
            let mut shifts: SmallVec<[i64; 4]> = SmallVec::new();
            for inner in base.coefficient_and_factors().1 {
                let Some(outer) = factors.iter().find(|outer| outer.base() == inner.base()) else { continue };
                let ratio = &outer.exponent().terms()[0] / inner.exponent();
                shifts.extend(ratio.as_i64().filter(|shift| !shifts.contains(shift)));
            }
            let shifted = |k: i64| replaced(product, index, base.pow(&(&exponent + Expr::int(k))), base.powi(-k));
            forms.extend(shifts.into_iter().map(shifted));
        }
        if base.as_i64() == Some(-1) && product.has_i() {
            let unit = Expr::constant(Constant::I);
            let turned = base.pow(&(&exponent + Expr::number(Rational::HALF)));
            forms.extend(factors.contains(&unit).then(|| replaced(product, index, turned, -unit)));
        }
        if base.as_number().is_some() {
            continue;
        }
        for (_, other) in roots().filter(|(at, other)| *at != index && other.base().as_number().is_none()) {
            let is_opposite = || other.exponent() == -&exponent;
            if other.is_positive_constant() && (other.exponent() == exponent || is_opposite()) {
                let joint = if is_opposite() { base / other.base() } else { base * other.base() };
                forms.push(replaced(product, index, joint.pow(&exponent), other.recip()));
            }
        }
    }
}
