//! A product of powers of rational functions, seen as powers of coprime squarefree polynomials.

use std::rc::Rc;

use crate::algebra::dense::Field;
use crate::algebra::expand;
use crate::algebra::fraction::Fraction;
use crate::algebra::poly::Poly;
use crate::algebra::quotient::Dense;
use crate::algebra::ring::{Ring, X};
use crate::expr::{Expr, Rational};

/// The highest degree of a base.
const MAX_DEGREE: i64 = 200;

/// Exponents beyond this are left alone.
pub(super) const MAX_EXPONENT: i64 = 2500;

/// A squarefree polynomial whose irreducible factors all occur alike in the product.
pub(super) struct Place {
    pub(super) base: Dense,
    written: Expr,
    /// Its exponent in the radicals taken together.
    pub(super) share: Expr,
}

/// A power whose exponent is no integer. Its base is `unit` times each place to its order.
struct Radical {
    power: Expr,
    unit: Fraction,
    orders: Vec<i64>,
}

/// The product `numerator` times the radicals times each place to the power of its shift.
pub(super) struct Places {
    pub(super) ring: Ring,
    pub(super) places: Vec<Place>,
    pub(super) numerator: Dense,
    pub(super) shifts: Vec<i64>,
    radicals: Vec<Radical>,
}

impl Places {
    pub(super) fn of(product: &Expr) -> Option<Self> {
        let fits =
            |factor: &Expr| factor.is_free() || factor.base().is_rational_function() && factor.exponent().is_free();
        if !product.factors().iter().all(fits) {
            return None;
        }
        let (plain, powers): (Vec<&Expr>, Vec<&Expr>) =
            product.factors().iter().partition(|factor| factor.is_free() || factor.is_sum() && factor.is_polynomial());
        let exponents: Vec<Expr> = powers.iter().map(|power| power.exponent()).collect();
        let ring = Ring::over(powers.iter().map(|power| power.base()).chain(plain.iter().copied()).chain(&exponents))?;
        let values: Vec<Fraction> =
            powers.iter().map(|power| ring.factored(ring.fraction(power.base())?)).collect::<Option<_>>()?;
        let mut groups = grouped(&ring, &values)?;
        let mut places = Vec::new();
        for (value, orders) in &mut groups {
            let mut holders: Vec<(&Expr, i64)> = powers.iter().copied().zip(orders.iter().copied()).collect();
            holders.retain(|(_, order)| *order != 0);
            holders.sort_by_key(|(power, _)| power.exponent().is_integer());
            let first = powers.iter().position(|power| holders.first().is_some_and(|holder| holder.0 == *power))?;
            let written = if powers[first].base().is_polynomial() && is_constant_multiple(&values[first], value) {
                *value = values[first].clone();
                powers[first].base().clone()
            } else {
                let written = spelled(&ring, value, &holders)?;
                *value = ring.factored(ring.fraction(&written)?)?;
                written
            };
            let shares = exponents.iter().zip(&*orders).filter(|(exponent, _)| !exponent.is_integer());
            let share = expand(&Expr::sum(shares.map(|(exponent, order)| exponent.scaled(&(*order).into()))))?;
            let base = ring.dense(&written).filter(|base| base.len() as i64 <= MAX_DEGREE)?;
            places.push(Place { base, written, share });
        }
        let mut numerator = ring.dense(&Expr::product(plain.into_iter().cloned()))?;
        let (mut shifts, mut radicals) = (vec![0; places.len()], Vec::new());
        for (at, power) in powers.into_iter().enumerate() {
            let orders: Vec<i64> = groups.iter().map(|(_, orders)| orders[at]).collect();
            let divided =
                |unit, ((value, _), order): (&(Fraction, _), &i64)| ring.mul(&unit, &ring.pow(value, -order)?);
            let unit = groups.iter().zip(&orders).try_fold(values[at].clone(), divided).filter(|unit| !unit.has(X))?;
            if exponents[at].is_integer() {
                let n = exponents[at].as_i64().filter(|n| n.abs() <= MAX_EXPONENT)?;
                numerator = ring.poly_scale(&numerator, &ring.pow(&unit, n)?)?;
                shifts.iter_mut().zip(orders).for_each(|(shift, order)| *shift += n * order);
            } else {
                radicals.push(Radical { power: power.clone(), unit, orders });
            }
        }
        radicals.sort_by_key(|radical| std::cmp::Reverse(radical.orders.iter().filter(|order| **order != 0).count()));
        (!radicals.is_empty()).then_some(Self { ring, places, numerator, shifts, radicals })
    }

    /// The polynomial times the radicals times the places to these powers, which the radicals absorb where they can.
    pub(super) fn term(&self, polynomial: &[Fraction], shifts: &[i64]) -> Option<Expr> {
        let (ring, mut shifts, mut polynomial) = (&self.ring, shifts.to_vec(), polynomial.to_vec());
        if polynomial.is_empty() {
            return Some(Expr::zero());
        }
        for (place, shift) in self.places.iter().zip(&mut shifts) {
            while let [quotient, remainder] = ring.poly_divide(&polynomial, &place.base)?
                && remainder.is_empty()
            {
                (polynomial, *shift) = (quotient, *shift + 1);
            }
        }
        let mut factors = Vec::new();
        for Radical { power, unit, orders } in &self.radicals {
            let left = |n: i64| shifts.iter().zip(orders).map(move |(shift, order)| shift - n * order);
            let cost = |n: &i64| -> usize {
                let kept = left(*n).zip(&self.places).filter(|(shift, _)| *shift != 0);
                kept.map(|(shift, place)| place.written.leaf_count() + 2 * usize::from(shift != 1)).sum()
            };
            let counts = shifts.iter().zip(orders).filter_map(|(shift, order)| shift.checked_div(*order));
            let n = [0].into_iter().chain(counts).min_by_key(cost)?;
            shifts = left(n).collect();
            polynomial = ring.poly_scale(&polynomial, &ring.pow(unit, -n)?)?;
            factors.push(power.base().pow(&(power.exponent() + Expr::int(n))));
        }
        factors.extend(self.places.iter().zip(shifts).map(|(place, shift)| place.written.powi(shift)));
        factors.push(ring.compact_expr(&polynomial)?);
        Some(Expr::product(factors))
    }
}

/// The products of the irreducibles in `x` that have the same order in each of the values, with those orders.
fn grouped(ring: &Ring, values: &[Fraction]) -> Option<Vec<(Fraction, Vec<i64>)>> {
    let mut groups: Vec<(Fraction, Vec<i64>)> = Vec::new();
    let orders: Vec<i64> = values.iter().map(|v| v.top.degree(X) as i64 - v.below.degree(X) as i64).collect();
    if orders.iter().any(|order| *order != 0) {
        groups.push((ring.variable(X)?, orders));
    }
    let mut seen: Vec<&Rc<Poly>> = Vec::new();
    for (irreducible, _) in values.iter().flat_map(|value| &value.factors) {
        if irreducible.degree(X) == 0 || seen.contains(&irreducible) {
            continue;
        }
        seen.push(irreducible);
        let orders: Vec<i64> = values.iter().map(|value| value.exponent_of(irreducible)).collect();
        let at = groups.iter().position(|(_, own)| *own == orders).unwrap_or_else(|| {
            groups.push((Rational::ONE.into(), orders));
            groups.len() - 1
        });
        groups[at].0.include(irreducible, 1);
    }
    Some(groups)
}

/// Whether two factored polynomials have the same factors in `x`.
fn is_constant_multiple(a: &Fraction, b: &Fraction) -> bool {
    let is_shared =
        |(factor, _): &(Rc<Poly>, i64)| factor.degree(X) == 0 || a.exponent_of(factor) == b.exponent_of(factor);
    a.order(X) == b.order(X) && a.factors.iter().chain(&b.factors).all(is_shared)
}

/// A constant multiple of the polynomial, as one of the powers that hold it writes it, or else with the sign of the
/// first. That sign keeps a root real where it was.
fn spelled(ring: &Ring, value: &Fraction, holders: &[(&Expr, i64)]) -> Option<Expr> {
    let is_multiple = |base: &&Expr| {
        base.is_polynomial() && ring.fraction(base).and_then(|own| ring.div(&own, value)).is_some_and(|k| !k.has(X))
    };
    let bases = holders.iter().map(|(power, _)| power.base());
    let mut spellings = bases.flat_map(|base| [base].into_iter().chain(base.factors().iter().map(Expr::base)));
    if let Some(written) = spellings.find(is_multiple) {
        return Some(written.clone());
    }
    let polynomial = ring.compact_expr(&ring.dense(&ring.expr(value))?)?.split_constant_factor().1;
    let (power, order) = holders.first()?;
    Some(if order % 2 != 0 && polynomial.is_sum() && power.base().looks_negative() { -polynomial } else { polynomial })
}

/// A product of powers of coprime squarefree polynomials whose ratio to the term is piecewise constant.
pub(crate) fn unfold_radicals(product: &Expr) -> Option<Expr> {
    let Places { ring, places, numerator, shifts, .. } = Places::of(product)?;
    let powers = places.iter().zip(shifts).map(|(place, shift)| place.written.pow(&(&place.share + Expr::int(shift))));
    Some(Expr::product(powers) * ring.compact_expr(&numerator)?)
}
