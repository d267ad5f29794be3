//! Hermite's reduction for a polynomial times powers of polynomials.
//!
//! Let `K` be the product of the powers, `d` that of their bases, and `e = d*(d*K)'/(d*K)`. Then
//! `(s*d*K)' = (d*s' + e*s)*K` for every polynomial `s`. Subtracting such terms brings each exponent that is a number
//! into `[-1, 0]`, and the degree of the numerator under that of `d'`. Every handbook recurrence is a case of this.

use super::places::{MAX_EXPONENT, Places};
use crate::algebra::dense::Field;
use crate::algebra::expand;
use crate::algebra::fraction::Fraction;
use crate::algebra::quotient::Dense;
use crate::algebra::ring::Ring;
use crate::expr::{Expr, Rational};
use crate::work;

/// The work allowed for writing the integrated terms as one.
const COMBINING_BUDGET: u64 = 30_000;

/// A part of the integral, and the integrands that are left.
pub(crate) fn reduce_radicals(integrand: &Expr) -> Option<(Expr, Vec<Expr>)> {
    let product = (!is_plainly_reduced(integrand)).then(|| Places::of(integrand))??;
    let reduction = Reduction::of(&product)?;
    let rest = reduction.rest()?;
    (!reduction.integrated.is_empty() || rest.len() != 1).then_some((reduction.closed()?, rest))
}

/// Whether this is `1/sqrt(q)` for a quadratic, or `1/(x*sqrt(q))` for a `q` of at most that degree that `x` does not
/// divide.
fn is_plainly_reduced(integrand: &Expr) -> bool {
    let degree = |root: &Expr| {
        let is_root = root.numeric_exponent() == Some(&Rational::Small(-1, 2)) && root.base().is_polynomial();
        is_root.then(|| root.base().degree_bound())
    };
    match integrand.factors() {
        [root] => degree(root) == Some(2),
        [pole, root] if pole.base().is_var() && pole.whole_exponent() == Some(-1) => {
            matches!(degree(root), Some(1 | 2)) && root.base().terms()[0].is_free()
        }
        _ => false,
    }
}

/// A part of the integral, perhaps 0, and all that is left of the integrand as one product.
pub(crate) fn reduced_parts(integrand: &Expr) -> Option<[Expr; 2]> {
    let product = Places::of(integrand)?;
    let reduction = Reduction::of(&product)?;
    Some([reduction.closed()?, product.term(&reduction.numerator, &reduction.shifts)?])
}

/// The integrand that is left is `numerator` times the radicals times the places to their shifts.
struct Reduction<'a> {
    product: &'a Places,
    numerator: Dense,
    shifts: Vec<i64>,
    /// Terms of the integral, in the same form.
    integrated: Vec<(Dense, Vec<i64>)>,
}

/// The map from `s` to `d*s' + e*s`.
struct Operator<'a> {
    ring: &'a Ring,
    d: Dense,
    e: Dense,
}

impl Operator<'_> {
    fn image(&self, s: &[Fraction]) -> Option<Dense> {
        let ring = self.ring;
        ring.poly_add(&ring.poly_mul(&self.d, &ring.poly_derivative(s)?)?, &ring.poly_mul(&self.e, s)?)
    }

    /// The leading coefficient of the image of `x^n`, unless it cancels.
    fn pivot(&self, n: usize) -> Option<Fraction> {
        let from_e = self.e.get(self.d.len() - 2).cloned().unwrap_or_default();
        self.ring.add(&self.d.last()?.scaled(&(n as i64).into()), &from_e)
    }

    /// Subtracts the image of `k*x^n` from a polynomial that is long enough.
    fn subtract(&self, rest: &mut [Fraction], k: &Fraction, n: usize) -> Option<()> {
        let (ring, k) = (self.ring, self.ring.neg(k));
        for j in usize::from(n == 0)..self.d.len() {
            let from_d = self.d[j].scaled(&(n as i64).into());
            let column =
                j.checked_sub(1).and_then(|j| self.e.get(j)).map_or(Some(from_d.clone()), |e| ring.add(&from_d, e))?;
            if !column.is_zero() {
                ring.add_product(rest.get_mut(n + j - 1)?, &k, &column)?;
            }
        }
        work::charge(self.d.len())
    }

    /// The `s` whose image leaves the lowest degree of `rest`, and what it leaves.
    fn divide(&self, mut rest: Dense) -> Option<[Dense; 2]> {
        let (ring, offset) = (self.ring, self.d.len() - 2);
        let mut s = vec![Fraction::default(); rest.len().saturating_sub(offset)];
        for n in (0..s.len()).rev() {
            let Some(top) = rest.get(n + offset).filter(|top| !top.is_zero()) else { continue };
            let pivot = self.pivot(n)?;
            if !pivot.is_zero() {
                s[n] = ring.factored(ring.div(top, &pivot)?)?;
                self.subtract(&mut rest, &s[n], n)?;
            }
        }
        Some([ring.trimmed(s), ring.trimmed(rest)])
    }
}

impl<'a> Reduction<'a> {
    fn of(product: &'a Places) -> Option<Self> {
        let (numerator, shifts) = (product.numerator.clone(), product.shifts.clone());
        let mut reduction = Self { product, numerator, shifts, integrated: Vec::new() };
        reduction.run().map(|()| reduction)
    }

    fn base(&self, at: usize) -> &'a Dense {
        &self.product.places[at].base
    }

    fn exponent(&self, at: usize) -> Option<Rational> {
        Some(self.product.places[at].share.as_number()? + &self.shifts[at].into())
    }

    /// The places whose exponent is a number that passes the test.
    fn places_where(&self, test: impl Fn(&Rational) -> bool) -> Vec<usize> {
        (0..self.shifts.len()).filter(|at| self.exponent(*at).is_some_and(|exponent| test(&exponent))).collect()
    }

    fn active(&self) -> impl Iterator<Item = usize> {
        (0..self.shifts.len()).filter(|at| self.exponent(*at).is_none_or(|exponent| !exponent.is_zero()))
    }

    /// The next place to lower. Integer powers come first, since they can vanish.
    fn in_excess(&self) -> Option<usize> {
        let rank = |at: &usize| (!self.product.places[*at].share.is_integer(), self.base(*at).len());
        self.places_where(Rational::is_positive).into_iter().min_by_key(rank)
    }

    /// The degree of the product of the powers at these places, if it is a number.
    fn total(&self, places: impl Iterator<Item = usize>) -> Option<Rational> {
        let exponent = |at: usize| &self.product.places[at].share + Expr::int(self.shifts[at]);
        let degree = Expr::sum(places.map(|at| exponent(at) * Expr::int(self.base(at).len() as i64 - 1)));
        expand(&degree)?.as_number().cloned()
    }

    /// A place with a symbolic exponent, if the exponents add up to an integer that is too low. With a sum of -2 there
    /// is no singularity at infinity: three places then give a hypergeometric function, and two a closed form.
    fn in_deficit(&self) -> Option<usize> {
        let at = self.active().filter(|at| self.exponent(*at).is_none()).min_by_key(|at| self.base(*at).len())?;
        let total = self.total(self.active())?.to_i64().filter(|total| *total >= -MAX_EXPONENT)?;
        let is_low = total < -2 || total == -2 && self.active().map(|at| self.base(at).len() - 1).sum::<usize>() == 2;
        (is_low && !self.numerator.is_empty()).then_some(at)
    }

    fn operator(&self) -> Option<Operator<'a>> {
        let ring = &self.product.ring;
        let (mut d, mut e) = (vec![ring.integer(1)], Vec::new());
        for at in self.active() {
            let raised = match self.exponent(at) {
                Some(exponent) => (&exponent + &Rational::ONE).into(),
                None => ring.fraction(&(&self.product.places[at].share + Expr::int(self.shifts[at] + 1)))?,
            };
            let slope = ring.poly_scale(&ring.poly_derivative(self.base(at))?, &raised)?;
            e = ring.poly_add(&ring.poly_mul(&e, self.base(at))?, &ring.poly_mul(&d, &slope)?)?;
            d = ring.poly_mul(&d, self.base(at))?;
        }
        (d.len() > 1).then_some(Operator { ring, d, e })
    }

    fn run(&mut self) -> Option<()> {
        if !self.places_where(|exponent| exponent.abs() > MAX_EXPONENT.into()).is_empty() {
            return None;
        }
        while let Some(&pole) = self.places_where(|exponent| *exponent < Rational::MINUS_ONE).first() {
            // Lowering one exponent while raising another is integration by parts, and takes one term for both.
            let degree: usize = self.active().map(|at| self.base(at).len() - 1).sum();
            while let Some(at) = self.in_excess()
                && self.numerator.len() + self.base(at).len() < degree + self.base(pole).len()
                && !self.numerator.is_empty()
            {
                self.lower(at)?;
            }
            self.raise(pole)?;
        }
        while let Some(at) = self.in_deficit() {
            self.raise(at)?;
        }
        self.shorten()?;
        while let Some(at) = self.in_excess().filter(|_| !self.numerator.is_empty()) {
            self.lower(at)?;
            self.shorten()?;
        }
        Some(())
    }

    fn lower(&mut self, at: usize) -> Option<()> {
        self.numerator = self.product.ring.poly_mul(&self.numerator, self.base(at))?;
        self.shifts[at] -= 1;
        work::charge(1)
    }

    fn raise(&mut self, pole: usize) -> Option<()> {
        let (ring, q) = (&self.product.ring, self.base(pole));
        let [mut quotient, remainder] = ring.poly_divide(&self.numerator, q)?;
        if !remainder.is_empty() {
            let operator = self.operator()?;
            let s = ring.mul_mod(&remainder, &ring.inverse_mod(&operator.e, q)?, q)?;
            quotient = ring.poly_quotient(&ring.poly_sub(&self.numerator, &operator.image(&s)?)?, q)?;
            self.record(s);
        }
        self.numerator = quotient;
        self.shifts[pole] += 1;
        work::charge(1)
    }

    /// Lowers the degree of the numerator.
    fn shorten(&mut self) -> Option<()> {
        let [s, rest] = self.operator()?.divide(std::mem::take(&mut self.numerator))?;
        self.numerator = rest;
        self.record(s);
        Some(())
    }

    fn record(&mut self, s: Dense) {
        let mut shifts = self.shifts.clone();
        self.active().for_each(|at| shifts[at] += 1);
        self.integrated.extend((!s.is_empty()).then_some((s, shifts)));
    }

    /// The integrated terms, one by one or over a common factor.
    fn closed(&self) -> Option<Expr> {
        let terms = self.integrated.iter().map(|(s, shifts)| self.product.term(s, shifts));
        let apart = Expr::sum(terms.collect::<Option<Vec<_>>>()?);
        let combined = work::with_budget(COMBINING_BUDGET, || self.combined().filter(|_| !work::exhausted()));
        Some(combined.filter(|combined| combined.leaf_count() < apart.leaf_count()).unwrap_or(apart))
    }

    fn combined(&self) -> Option<Expr> {
        let (ring, ((first, least), others)) = (&self.product.ring, self.integrated.split_first()?);
        let (mut sum, mut least) = (first.clone(), least.clone());
        for (s, shifts) in others {
            let mut s = s.clone();
            for (at, (least, shift)) in least.iter_mut().zip(shifts).enumerate() {
                let higher = if *shift > *least { &mut s } else { &mut sum };
                for _ in 0..shift.abs_diff(*least) {
                    *higher = ring.poly_mul(higher, self.base(at))?;
                }
                *least = (*least).min(*shift);
            }
            sum = ring.poly_add(&sum, &s)?;
        }
        self.product.term(&sum, &least).filter(|_| !others.is_empty())
    }

    /// The integrands that are left: one for each pole and each power of `x`. On a curve of higher genus the
    /// poles stay together, since their sum may have an elementary integral where they have none.
    fn rest(&self) -> Option<Vec<Expr>> {
        let ring = &self.product.ring;
        let poles = self.places_where(|exponent| *exponent == Rational::MINUS_ONE);
        let branches = || self.active().filter(|at| !poles.contains(at));
        let degree: usize = branches().map(|at| self.base(at).len() - 1).sum();
        let is_conic = degree < 2 || degree == 2 && self.total(branches()).is_none_or(|total| total.is_integer());
        if self.numerator.is_empty() {
            return Some(Vec::new());
        }
        if !is_conic && !poles.is_empty() {
            return Some(vec![self.product.term(&self.numerator, &self.shifts)?]);
        }
        let (mut terms, mut shifts, mut polynomial) = (Vec::new(), self.shifts.clone(), self.numerator.clone());
        poles.iter().for_each(|pole| shifts[*pole] += 1);
        for &pole in &poles {
            let q = self.base(pole);
            let mut numerator = ring.poly_rem(&self.numerator, q)?;
            for other in poles.iter().filter(|other| **other != pole) {
                numerator = ring.mul_mod(&numerator, &ring.inverse_mod(self.base(*other), q)?, q)?;
            }
            shifts[pole] -= 1;
            terms.push(self.product.term(&numerator, &shifts)?);
            shifts[pole] += 1;
            polynomial = ring.poly_quotient(&polynomial, q)?;
        }
        for (n, coefficient) in polynomial.into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let monomial = [vec![Fraction::default(); n], vec![coefficient]].concat();
            terms.push(self.product.term(&monomial, &shifts)?);
        }
        terms.retain(|term| !term.is_zero());
        Some(terms)
    }
}
