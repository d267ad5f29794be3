//! Factoring in several variables over the rationals.
//!
//! The content is found by factoring the smallest coefficient. Repeated factors of a large polynomial come from the
//! greatest common divisor with its derivative; otherwise a factor of multiplicity `k` is lifted as a simple factor of
//! the derivative of order `k - 1`.

mod hensel;
mod homogeneous;
mod univariate;

use super::dense::{Field, Rationals};
use super::monomial::Monomial;
use super::poly::Poly;
use crate::expr::Rational;
use crate::work;

/// The work allowed for one polynomial that is not linear in any variable. If it runs out, the polynomial stays whole.
const BUDGET: u64 = 400_000;

/// How many images with different factors are tried before a polynomial is left whole.
const ATTEMPTS: i64 = 8;

/// Beyond so many terms, repeated factors are removed before any is lifted.
const LARGE: usize = 12;

/// Values for the variables.
type Point = Vec<i64>;

/// The irreducible factors and multiplicities of a polynomial as [`Poly::primitive`] leaves it. They are primitive too.
pub(crate) fn factor(p: Poly) -> Option<Vec<(Poly, usize)>> {
    let mut factors = Vec::new();
    split(p, &mut factors)?;
    Some(factors)
}

/// Divides `p` by `factor` as often as it goes.
pub(crate) fn divide_out(p: &mut Poly, factor: &Poly) -> usize {
    let mut multiplicity = 0;
    while let Some(quotient) = p.div(factor) {
        (*p, multiplicity) = (quotient, multiplicity + 1);
    }
    multiplicity
}

fn split(mut p: Poly, factors: &mut Vec<(Poly, usize)>) -> Option<()> {
    work::charge(p.len())?;
    let degrees = p.degrees();
    let Some((main, degree)) = degrees.powers().min_by_key(|(_, degree)| *degree) else { return Some(()) };
    if degree > 1 && degrees.powers().count() == 1 {
        let mut coefficients = vec![Rational::ZERO; degree + 1];
        p.terms().iter().for_each(|(monomial, own)| coefficients[monomial.degree(main)] = own.clone());
        match work::with_budget(BUDGET, || univariate::factor(&coefficients)) {
            Some(found) => {
                for (factor, multiplicity) in found {
                    factors.push((Poly::univariate(main, &factor)?, multiplicity));
                }
            }
            None => factors.push((p, 1)),
        }
        return work::charge(2 * degree);
    }
    if p.len() > 3 {
        // A factor that lacks a variable divides each coefficient of that variable.
        for (variable, _) in degrees.powers().filter(|(variable, _)| degree > 1 || *variable == main) {
            let smallest = p.coefficients(variable).into_iter().filter(|c| !c.is_zero()).min_by_key(Poly::len)?;
            if smallest.len() == 1 {
                continue;
            }
            let before = factors.len();
            for (candidate, _) in factor(smallest.primitive().2)? {
                let multiplicity = divide_out(&mut p, &candidate);
                factors.extend((multiplicity > 0).then_some((candidate, multiplicity)));
            }
            if factors.len() > before {
                return split(p, factors);
            }
        }
    }
    let is_plain_binomial =
        p.len() == 2 && degrees.powers().fold(0, |all, (_, n)| crate::expr::gcd_u64(all, n as u64)) == 1;
    if degree > 1 && !is_plain_binomial {
        let found = work::with_budget(BUDGET, || proper_factors(&p, degrees)).unwrap_or_default();
        if !found.is_empty() {
            for factor in found {
                let multiplicity = divide_out(&mut p, &factor);
                factors.extend((multiplicity > 0).then_some((factor, multiplicity)));
            }
            return split(p, factors);
        }
    }
    factors.push((p, 1));
    work::charge(0)
}

/// Some irreducible factors of a polynomial without content; none if it resists.
fn proper_factors(p: &Poly, degrees: Monomial) -> Option<Vec<Poly>> {
    let lead_size = |variable, degree| p.terms().iter().filter(|(m, _)| m.degree(variable) == degree).count();
    let (main, degree) = degrees.powers().min_by_key(|(variable, n)| n * lead_size(*variable, *n))?;
    let mut point = vec![0; p.degrees().powers().last().map_or(0, |(last, _)| last + 1)];
    let mut seed = 1;
    // The image with the fewest factors, and the most distinct ones, is the likeliest to mirror the true factors.
    let mut best: Option<((usize, isize), Point, univariate::Factors)> = None;
    for attempt in 0..ATTEMPTS {
        for (variable, _) in degrees.powers() {
            let size = 2 + next_random(&mut seed) % (9 + 6 * attempt);
            point[variable] = if next_random(&mut seed) % 2 == 0 { size } else { -size };
        }
        let image = image(p, main, &point)?;
        if image.len() <= degree || image[0].is_zero() {
            continue;
        }
        let factors = univariate::factor(&image)?;
        let count = factors.iter().map(|(_, multiplicity)| multiplicity).sum();
        if count == 1 {
            return Some(vec![p.clone()]);
        }
        if best.is_none() && p.len() > LARGE && count > factors.len() {
            let repeated = super::gcd::gcd(p, &p.derivative(main))?;
            if repeated.degree(main) > 0 {
                let distinct = factor(p.div(&repeated)?.primitive().2)?;
                return Some(distinct.into_iter().map(|(factor, _)| factor).collect());
            }
        }
        if best.is_none()
            && let Some(factors) = homogeneous::factors(p)
        {
            return Some(factors);
        }
        let rank = (count, -(factors.len() as isize));
        let confirmed = best.as_ref().is_some_and(|best| best.0 <= rank);
        if !confirmed {
            best = Some((rank, point.clone(), factors));
        } else if let Some((_, point, factors)) = best.take()
            && let Some(found) = lift_some_factor(p, main, &point, factors)
        {
            return Some(vec![found]);
        }
    }
    None
}

/// An irreducible factor of `p` whose image is a product of some of `images`. It is `p` if no smaller one lifts.
fn lift_some_factor(p: &Poly, main: usize, point: &Point, mut images: univariate::Factors) -> Option<Poly> {
    let multiplicity = images.iter().map(|(_, multiplicity)| *multiplicity).max()?;
    images.retain(|image| image.1 == multiplicity);
    images.sort_by_key(|image| image.0.len());
    let simple = (1..multiplicity).fold(p.clone(), |p, _| p.derivative(main));
    let largest = if multiplicity == 1 { images.len() / 2 } else { images.len() };
    let lifting = hensel::Lifting::new(&simple, main, point)?;
    let mut subset = vec![0];
    while subset.len() <= largest {
        let product =
            subset.iter().try_fold(vec![Rational::ONE], |all, at| Rationals.poly_mul(&all, &images[*at].0))?;
        if let Some(found) = lifting.factor_with_image(&product)
            && p.div(&found).is_some()
        {
            return Some(found);
        }
        work::charge(1)?;
        next_subset(&mut subset, images.len());
    }
    (multiplicity == 1).then(|| p.clone())
}

/// The polynomial in `main` that is left when the other variables take their values.
fn image(p: &Poly, main: usize, point: &Point) -> Option<Vec<Rational>> {
    let mut image = vec![Rational::ZERO; p.degree(main) + 1];
    work::charge(3 * p.len() + image.len())?;
    for (monomial, coefficient) in p.terms() {
        let mut value = coefficient.clone();
        for (variable, degree) in monomial.without(main).powers() {
            value = &value * &Rational::from(point[variable]).pow(degree as i64)?;
        }
        let total = &mut image[monomial.degree(main)];
        *total = &*total + &value;
    }
    Some(Rationals.trimmed(image))
}

/// The next of a fixed sequence of 31-bit numbers.
fn next_random(seed: &mut u64) -> i64 {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*seed >> 33) as i64
}

/// Steps through the subsets of `0..count` by size.
fn next_subset(subset: &mut Vec<usize>, count: usize) {
    let size = subset.len();
    match (0..size).rev().find(|at| subset[*at] + size - at < count) {
        Some(at) => {
            let first = subset[at] + 1;
            subset[at..].iter_mut().zip(first..).for_each(|(slot, value)| *slot = value);
        }
        None => *subset = (0..=size).collect(),
    }
}
