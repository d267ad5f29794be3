//! The flat form: a sum of monomials in kernels and in brackets, each of which has one spelling.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Shrinker;
use super::coefficients::is_bracket;
use crate::algebra;
use crate::expr::{Expr, Func, Kind, Operands, Rational};
use crate::work;

/// A product is not multiplied out if that gives more terms than this, and more than twice those that it has.
const MAX_NEW_TERMS: usize = 160;

#[derive(Default)]
pub(super) struct Brackets {
    /// Each sum that was met as a factor, as its content and its best form. A product would spread a sign.
    factored: FxHashMap<Expr, [Expr; 2]>,
    /// The sums under roots by their primitive parts, each with the number that is its content.
    radicands: FxHashMap<Expr, (Expr, Rational)>,
    /// Whether the term being flattened comes from the algebra.
    are_factored: bool,
}

/// The function that is the reciprocal of a circular or hyperbolic one.
pub(super) fn reciprocal(func: Func) -> Option<Func> {
    use Func::*;
    let pairs = [(Sin, Csc), (Cos, Sec), (Tan, Cot), (Sinh, Csch), (Cosh, Sech), (Tanh, Coth)];
    pairs.into_iter().find_map(|(f, g)| if func == f { Some(g) } else { (func == g).then_some(f) })
}

impl Shrinker<'_> {
    /// Opens the brackets that hold kernels of `x`. The kernels of the term must have their best forms.
    pub(super) fn flatten(&mut self, term: &Expr) -> Expr {
        if term.terms().iter().all(is_flat) {
            return term.clone();
        }
        if let [only] = term.terms()
            && !only.factors().iter().any(|factor| factor.is_sum())
        {
            return self.monomial(only.factors(), None);
        }
        let mut terms = Vec::with_capacity(term.terms().len());
        self.flatten_into(&mut terms, term, None);
        Expr::sum(terms)
    }

    /// The same as [`Self::flatten`], but every bracket stays.
    pub(super) fn flatten_closed(&mut self, term: &Expr) -> Expr {
        if term.terms().iter().all(is_flat) {
            return term.clone();
        }
        Expr::sum(term.terms().iter().map(|term| self.monomial(term.factors(), None)).collect::<Operands>())
    }

    /// Adds the terms of `sum` times the flat monomial `outside`.
    fn flatten_into(&mut self, terms: &mut Vec<Expr>, sum: &Expr, outside: Option<&Expr>) {
        for term in sum.terms() {
            let factors = term.factors();
            let is_alone = factors.iter().filter(|factor| !factor.is_free()).count() == 1;
            let opens = |factor: &Expr| opens(factor, is_alone && outside.is_none_or(Expr::is_free));
            let (open, closed): (Operands, Operands) = match factors.iter().any(opens) {
                true => factors.iter().cloned().partition(opens),
                false => {
                    terms.push(if outside.is_none() && is_flat(term) {
                        term.clone()
                    } else {
                        self.monomial(factors, outside)
                    });
                    continue;
                }
            };
            let count = open.iter().map(|sum| sum.terms().len()).fold(1, usize::saturating_mul);
            if open.len() > 1 && count > MAX_NEW_TERMS || work::interruption().is_some() {
                terms.push(self.monomial(factors, outside));
                continue;
            }
            let mut monomials = vec![self.monomial(&closed, outside)];
            for sum in &open {
                for monomial in std::mem::take(&mut monomials) {
                    self.flatten_into(&mut monomials, sum, Some(&monomial));
                }
            }
            terms.append(&mut monomials);
        }
    }

    fn monomial(&mut self, factors: &[Expr], outside: Option<&Expr>) -> Expr {
        let mut flat: SmallVec<[Expr; 8]> = SmallVec::new();
        for factor in factors {
            if is_bracket(factor) {
                let exponent = factor.exponent();
                flat.extend(
                    self.bracket(factor.base()).iter().filter(|part| !part.is_one()).map(|part| part.pow(&exponent)),
                );
            } else {
                flat.push(self.flat_factor(factor));
            }
        }
        flat.extend(outside.cloned());
        if flat.len() == 1 {
            return flat.swap_remove(0);
        }
        let product = Expr::product_of(&flat);
        // Where powers of one base have met, the new exponent needs its spelling.
        let is_new = |factor: &Expr| factor.is_kernel() && !flat.iter().any(|old| old.factors().contains(factor));
        if !product.factors().iter().any(is_new) {
            return product;
        }
        let respelled = product.factors().iter().map(|factor| match factor.kind() {
            Kind::Power([base, exponent]) if is_new(factor) => base.pow(&self.argument(exponent)),
            _ => factor.clone(),
        });
        Expr::product(respelled.collect::<Operands>())
    }

    fn flat_factor(&mut self, factor: &Expr) -> Expr {
        let base = factor.base();
        match base.kind() {
            Kind::Sum(_) => self.radicand(base).map_or_else(|| factor.clone(), |base| base.pow(&factor.exponent())),
            Kind::Call(func @ (Func::Csc | Func::Sec | Func::Cot | Func::Csch | Func::Sech | Func::Coth), z)
                if !factor.is_kernel() =>
            {
                reciprocal(*func).map_or_else(|| factor.clone(), |func| func.of(z[0].clone()).pow(&-factor.exponent()))
            }
            Kind::Product(_) | Kind::Power(_) => split_power(base, &factor.exponent()),
            _ => factor.clone(),
        }
    }

    /// A sum as a monomial and a product of powers of primitive sums.
    fn bracket(&mut self, sum: &Expr) -> [Expr; 2] {
        if let Some(known) = self.brackets.factored.get(sum) {
            return known.clone();
        }
        self.brackets.factored.insert(sum.clone(), [Expr::one(), sum.clone()]);
        let flat = if sum.terms().iter().all(is_flat) { sum.clone() } else { self.flatten(sum) };
        let (content, primitive) = primitive_part(&flat);
        let factored = match self.brackets.radicands.get(&primitive) {
            Some((radicand, number)) => [content.scaled(&number.recip()), radicand.clone()],
            None => match self.best_bracket(&primitive) {
                best if best.is_sum() => {
                    self.brackets.factored.entry(best.clone()).or_insert_with(|| [Expr::one(), best.clone()]);
                    [content, best]
                }
                best => [content, self.chained(&best, |shrinker, best| shrinker.monomial(best.factors(), None))],
            },
        };
        self.brackets.factored.insert(sum.clone(), factored.clone());
        factored
    }

    /// A bracket that the algebra has just made is factored already, and needs only collecting.
    fn best_bracket(&mut self, primitive: &Expr) -> Expr {
        if !self.brackets.are_factored
            || self.settled.contains(primitive)
            || self.graph.facts_of(primitive).is_some_and(|class| class.is_settled)
        {
            return self.best(primitive);
        }
        let collected = self.collect(primitive);
        self.polish(&collected)
    }

    /// The flat form of what the algebra has made of a flat sum.
    pub(super) fn reflatten(&mut self, form: &Expr, original: &Expr) -> Expr {
        if form == original {
            return form.clone();
        }
        let outer = std::mem::replace(&mut self.brackets.are_factored, true);
        let flat = self.chained(form, Self::flatten_closed);
        self.brackets.are_factored = outer;
        flat
    }

    /// Remembers a sum under a root, so that its integer powers take the same spelling and merge with it.
    pub(super) fn note_radical(&mut self, kernel: &Expr) {
        let Kind::Power([base, _]) = kernel.kind() else { return };
        if base.is_sum() {
            let is_nested = base.terms().iter().flat_map(Expr::factors).any(Expr::is_sum);
            let (content, primitive) =
                primitive_part(&is_nested.then(|| self.expanded(base)).flatten().unwrap_or_else(|| base.clone()));
            if let Some(number) = content.as_number() {
                self.brackets.factored.insert(base.clone(), [Expr::one(), base.clone()]);
                self.brackets.radicands.entry(primitive).or_insert_with(|| (base.clone(), number.clone()));
            }
        }
    }

    /// The sum as a positive multiple of the one that was first met under a root.
    fn radicand(&self, sum: &Expr) -> Option<Expr> {
        if self.brackets.radicands.values().any(|(known, _)| known == sum) {
            return None;
        }
        let (content, primitive) = primitive_part(sum);
        let (known, number) = self.brackets.radicands.get(&primitive)?;
        Some(content.as_number()? / number).filter(Rational::is_positive).map(|ratio| known.scaled(&ratio))
    }

    /// The term with all its brackets multiplied out, unless that is far larger.
    pub(super) fn expanded(&mut self, term: &Expr) -> Option<Expr> {
        if expanded_terms(term) > MAX_NEW_TERMS.max(2 * term.terms().len()) {
            return None;
        }
        algebra::expand(term)
    }
}

/// Whether flattening has nothing to do for this term.
fn is_flat(term: &Expr) -> bool {
    term.factors().iter().all(|factor| match factor.base().kind() {
        Kind::Call(func, _) => {
            !matches!(func, Func::Csc | Func::Sec | Func::Cot | Func::Csch | Func::Sech | Func::Coth)
        }
        kind => !matches!(kind, Kind::Sum(_) | Kind::Product(_) | Kind::Power(_)),
    })
}

/// Whether a factor is a bracket to multiply out. One like `a + b*x` or `a + b*log(x)` may be a factor of many terms.
fn opens(factor: &Expr, is_only_factor_with_x: bool) -> bool {
    match factor.terms() {
        [_] => false,
        _ if factor.is_free() => false,
        [.., constant, _] if constant.is_free() => false,
        _ => is_only_factor_with_x || !factor.is_rational_function(),
    }
}

/// Takes the whole powers and the positive constants out of a power of a product: `(pi*b*x)^(3/2)`.
fn split_power(base: &Expr, exponent: &Expr) -> Expr {
    let (positive, others): (Operands, Operands) = base.factors().iter().cloned().partition(Expr::is_positive_constant);
    let others = Expr::product(others);
    let whole = Expr::number(exponent.terms()[0].as_number().map_or(Rational::ZERO, Rational::floor));
    let powers = positive.iter().map(|constant| constant.pow(exponent));
    Expr::product(powers.chain([others.pow(&whole), others.pow(&(exponent - &whole))]))
}

/// A bound on the number of terms after multiplying out.
fn expanded_terms(term: &Expr) -> usize {
    match term.kind() {
        Kind::Sum(terms) => terms.iter().map(expanded_terms).fold(0, usize::saturating_add),
        Kind::Product(factors) => factors.iter().map(expanded_terms).fold(1, usize::saturating_mul),
        Kind::Power([base, exponent]) if base.is_sum() && exponent.is_integer() && !exponent.looks_negative() => {
            let (terms, n) = (expanded_terms(base), exponent.as_i64().filter(|n| *n <= 16));
            // The number of monomials of degree n in that many terms.
            n.map_or(usize::MAX, |n| {
                (1..=n as usize).fold(1, |count: usize, k| count.saturating_mul(terms.saturating_add(k - 1)) / k)
            })
        }
        _ => 1,
    }
}

/// Splits a flat sum into a monomial and a sum with coprime integer coefficients and as few signs as can be.
pub(super) fn primitive_part(sum: &Expr) -> (Expr, Expr) {
    let terms = sum.terms();
    if terms.len() < 2 {
        return (sum.clone(), Expr::one());
    }
    let numbers = || terms.iter().map(|term| term.coefficient_and_factors().0);
    let size = numbers().fold(Rational::ZERO, |size, number| size.gcd(number));
    let negated = -&size;
    let bare =
        |of: &Rational| terms.iter().filter(|t| t.as_number().is_none() && t.coefficient_and_factors().0 == of).count();
    let is_negative = (bare(&negated), sum.looks_negative()) > (bare(&size), !sum.looks_negative());
    let mut content = Operands::from_iter([Expr::number(if is_negative { negated } else { size })]);
    let power_in = |term: &Expr, base: &Expr| {
        term.factors().iter().find(|factor| factor.base() == base).map_or(Some(0), |factor| factor.whole_exponent())
    };
    for (index, term) in terms.iter().enumerate() {
        for factor in term.coefficient_and_factors().1 {
            let base = factor.base();
            let is_candidate = index == 0 || factor.whole_exponent().is_some_and(|n| n < 0);
            // Clearing sin(x) or 1 + x from below would be no simpler.
            if is_candidate
                && base.operands().is_empty()
                && !base.has_i()
                && content.iter().all(|known| known.base() != base)
            {
                let lowest = terms.iter().map(|term| power_in(term, base)).min().flatten();
                content.extend(lowest.filter(|n| *n != 0).map(|n| base.powi(n)));
            }
        }
    }
    let content = Expr::product(content);
    if content.is_one() {
        return (content, sum.clone());
    }
    let inverse = content.recip();
    (content, Expr::sum(terms.iter().map(|term| term * &inverse)))
}
