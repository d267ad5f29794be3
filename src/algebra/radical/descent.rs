//! Algebraic integrands that a rational substitution `u` brings to a curve of genus 0.

use std::rc::Rc;

use super::curve::of_branches;
use super::pencil::Pencils;
use crate::algebra::dense::Field;
use crate::algebra::elimination::{Elimination, column};
use crate::algebra::fraction::Fraction;
use crate::algebra::modular::WordPrime;
use crate::algebra::poly::Poly;
use crate::algebra::quotient::Dense;
use crate::algebra::ring::{Ring, X};
use crate::expr::{Expr, Rational};
use crate::work;

/// The work allowed for the search modulo a prime. Most integrands have no such substitution, and should fail soon.
const SEARCH_BUDGET: u64 = 40_000;

/// The highest index of the root.
const MAX_INDEX: i64 = 12;

/// Two unremarkable values of `x`.
const POINTS: [i64; 2] = [17, -23];

/// The integrand `rational*root`, where `root^index` is `radicand`.
struct Integrand {
    ring: Ring,
    rational: Fraction,
    root: Expr,
    radicand: Fraction,
    index: i64,
}

/// An irreducible polynomial in `u`, its value in `x`, and its exponent in the new integrand.
struct Branch {
    polynomial: Dense,
    value: Fraction,
    order: Rational,
}

/// For a product of powers of rational functions: `[R, y, n, u, w]` such that it is `R(u)*w*u'` with `w^n = y(u)`.
pub(crate) fn descent(product: &Expr) -> Option<[Expr; 5]> {
    let integrand = Integrand::of(product)?;
    let (places, orders): (Vec<_>, Vec<_>) = integrand.orders(&integrand.rational).into_iter().unzip();
    let images: Vec<_> = places.iter().map(|place| image(place)).collect::<Option<_>>()?;
    let pencils = Pencils::new(&images, &orders, integrand.index)?;
    let mut found = Vec::new();
    work::with_budget(SEARCH_BUDGET, || {
        for candidate in pencils.candidates().unwrap_or_default().into_iter().take_while(|_| !work::exhausted()) {
            let fibre = pencils.common_fibre(&candidate, POINTS[0]).filter(|fibre| fibre.len() > 2);
            found.extend(
                fibre.filter(|fibre| found.iter().all(|(_, own)| own != fibre)).map(|fibre| (candidate, fibre)),
            );
        }
    });
    found.sort_by_key(|(_, fibre)| fibre.len());
    let mut forms = found.iter().filter_map(|(candidate, fibre)| {
        let times = |all: Fraction, (place, n): (&Rc<Poly>, &i64)| all.mul(&Fraction::power_of(place, *n)?);
        let mut u = places.iter().zip(candidate).try_fold(Fraction::from(Poly::one()), times)?;
        if sides(&u)?.iter().any(|side| side.degree(X) >= fibre.len()) {
            u = integrand.generator(&u, [fibre.clone(), pencils.common_fibre(candidate, POINTS[1])?])?;
        }
        integrand.in_terms_of(&u)
    });
    // The root of a quadratic is the last choice, since that of a linear term leaves a rational function.
    let is_conic = |[_, y, ..]: &[Expr; 5]| y.factors().iter().any(|factor| factor.base().degree_bound() > 1);
    let first = forms.next()?;
    Some(if is_conic(&first) { forms.find(|form| !is_conic(form)).unwrap_or(first) } else { first })
}

fn image(p: &Poly) -> Option<Vec<u64>> {
    let image: Vec<u64> = p.coefficients(X).iter().map(|own| WordPrime.image(own, 0)).collect::<Option<_>>()?;
    Some(image).filter(|image| image.last() != Some(&0))
}

fn sides(f: &Fraction) -> Option<[Poly; 2]> {
    Some([f.numerator()?, Fraction::common_denominator([f]).numerator()?])
}

/// The irreducibles in `x` of a factored fraction, with their exponents.
fn places(f: &Fraction) -> impl Iterator<Item = (Rc<Poly>, i64)> {
    let order = f.order(X);
    let x = Poly::variable(X).filter(|_| order != 0).map(|x| (Rc::new(x), order));
    x.into_iter().chain(f.factors.iter().filter(|(factor, _)| factor.degree(X) > 0).cloned())
}

fn order_at(f: &Fraction, place: &Poly) -> i64 {
    places(f).find(|(own, _)| **own == *place).map_or(0, |(_, order)| order)
}

impl Integrand {
    fn of(product: &Expr) -> Option<Self> {
        let (mut rational, mut roots, mut unit) = (Vec::new(), Vec::new(), Rational::ONE);
        for factor in product.factors() {
            let exponent = factor.numeric_exponent().filter(|_| !factor.is_free()).cloned().unwrap_or(Rational::ONE);
            if exponent.is_integer() {
                rational.push(Some(factor.clone()).filter(Expr::is_rational_function)?);
            } else {
                unit = unit.gcd(&exponent);
                roots.push((Some(factor.base()).filter(|base| base.is_rational_function())?, exponent));
            }
        }
        let index = unit.recip().to_i64().filter(|index| (2..=MAX_INDEX).contains(index))?;
        let ring = Ring::over(roots.iter().map(|(base, _)| *base).chain(&rational))?;
        let mut radicand = ring.integer(1);
        for (base, exponent) in &roots {
            radicand = ring.mul(&radicand, &ring.pow(&ring.fraction(base)?, (exponent * &index.into()).to_i64()?)?)?;
        }
        let root = Expr::product(roots.into_iter().map(|(base, exponent)| base.pow(&Expr::number(exponent))));
        let (rational, radicand) = (ring.factored(ring.fraction(&Expr::product(rational))?)?, ring.factored(radicand)?);
        Some(Self { ring, rational, root, radicand, index })
    }

    /// The orders of a factored fraction times the root.
    fn orders(&self, rational: &Fraction) -> Vec<(Rc<Poly>, Rational)> {
        let mut orders: Vec<(Rc<Poly>, Rational)> = Vec::new();
        for (place, _) in places(&self.radicand).chain(places(rational)) {
            let order =
                &Rational::new(order_at(&self.radicand, &place), self.index) + &order_at(rational, &place).into();
            if !order.is_zero() && orders.iter().all(|(own, _)| *own != place) {
                orders.push((place, order));
            }
        }
        orders
    }

    /// The function of which `v` is a function, from the images of its fibres through the two points.
    fn generator(&self, v: &Fraction, images: [Vec<u64>; 2]) -> Option<Fraction> {
        let (ring, [a, b]) = (&self.ring, sides(v)?);
        let fibre = |at: usize| {
            let value = |p: &Poly| p.substitute(X, &Poly::constant(POINTS[at].into()));
            let whole = ring.factored(a.mul(&value(&b)?)?.sub(&b.mul(&value(&a)?)?).into())?;
            let belongs = |place: &Poly| Some(WordPrime.poly_rem(&images[at], &image(place)?)?.is_empty());
            let mut members = places(&whole).filter(|(place, _)| belongs(place) == Some(true));
            Some(members.try_fold(Poly::one(), |all, (place, _)| all.mul(&place))?.dense(X))
        };
        // Any two members of the pencil would do. These have the fewest terms.
        let without = |p: &Dense, q: &Dense| {
            let multiple = ring.div(p.get(q.len().checked_sub(1)?)?, q.last()?)?;
            Some(ring.content(&ring.poly_sub(p, &ring.poly_scale(q, &multiple)?)?)?.1)
        };
        let first = fibre(0)?;
        let below = without(&fibre(1)?, &first)?;
        ring.div(&ring.joined(X, &without(&first, &below)?)?, &ring.joined(X, &below)?).and_then(|u| ring.factored(u))
    }

    /// The least polynomial in `a/b` that vanishes at a place, and its value times the power of `b`.
    fn polynomial_at(&self, place: &Poly, [a, b]: &[Poly; 2]) -> Option<(Dense, Fraction)> {
        let (ring, modulus) = (&self.ring, place.dense(X));
        let column = |p: &Poly| Some(column(ring, &ring.poly_rem(&p.dense(X), &modulus)?));
        let mut products = vec![Poly::one()];
        for _ in 1..modulus.len() {
            let highest = products.last()?.mul(a)?;
            products = products.iter().map(|product| product.mul(b)).collect::<Option<_>>()?;
            let mut elimination = Elimination::new(ring, column(&highest.neg())?);
            products.iter().enumerate().try_for_each(|(at, product)| elimination.add(at, column(product)?))?;
            products.push(highest);
            if let Some(solution) = elimination.solution() {
                let mut polynomial = vec![Fraction::default(); products.len() - 1];
                solution.into_iter().for_each(|(at, coefficient)| polynomial[at] = coefficient);
                polynomial.push(ring.integer(1));
                let polynomial = ring.content(&polynomial)?.1;
                let terms = polynomial.iter().zip(products).map(|(c, product)| ring.mul(c, &product.into()));
                let value = ring.sum(&terms.collect::<Option<Vec<_>>>()?)?;
                return Some((polynomial, value));
            }
        }
        None
    }

    /// The zeros, poles and branch points in `u` of `rational*root`.
    fn branches(&self, u: &Fraction, rational: &Fraction) -> Option<Vec<Branch>> {
        let (ring, sides, mut branches) = (&self.ring, sides(u)?, Vec::<Branch>::new());
        let below = ring.factored(sides[1].clone().into())?;
        for (place, order) in self.orders(rational) {
            if order_at(u, &place) >= 0 && branches.iter().all(|own| order_at(&own.value, &place) == 0) {
                let (polynomial, value) = self.polynomial_at(&place, &sides)?;
                let value = ring.mul(&ring.factored(value)?, &ring.pow(&below, 1 - polynomial.len() as i64)?)?;
                let multiplicity = Some(order_at(&value, &place)).filter(|multiplicity| *multiplicity > 0)?;
                branches.push(Branch { polynomial, value, order: &order / &multiplicity.into() });
            }
        }
        // Infinity may be the only point over its value.
        if u.degree(X) <= 0 && branches.iter().all(|own| own.value.degree(X) >= 0) {
            let [above, below] = sides.map(|side| side.dense(X));
            let limit = ring.div(&above.get(below.len() - 1).cloned().unwrap_or_default(), below.last()?)?;
            let (polynomial, value) = (vec![ring.neg(&limit), ring.integer(1)], ring.factored(ring.sub(u, &limit)?)?);
            let degree = &Rational::new(self.radicand.degree(X), self.index) + &rational.degree(X).into();
            let order = &degree / &Some(value.degree(X)).filter(|degree| *degree < 0)?.into();
            branches.push(Branch { polynomial, value, order });
        }
        Some(branches)
    }

    fn in_terms_of(&self, u: &Fraction) -> Option<[Expr; 5]> {
        let (ring, [a, b]) = (&self.ring, sides(u)?);
        let slope = ring.factored(a.derivative(X).mul(&b)?.sub(&a.mul(&b.derivative(X))?).into())?;
        let mut rest = ring.div(&ring.mul(&self.rational, &ring.pow(&b.into(), 2)?)?, &slope)?;
        let branches = self.branches(u, &rest)?;
        let points = branches.iter().map(|own| (own.polynomial.len() as i64 - 1, own.order.clone()));
        of_branches(&points.collect::<Vec<_>>()).filter(|genus| *genus == 0)?;
        // Each exponent is split into a whole part and a share in the new root. Two shares are opposite.
        let (mut rational, mut radicand, mut excess, mut balance) =
            (Expr::one(), Expr::one(), self.radicand.clone(), 0);
        for Branch { polynomial, value, order } in &branches {
            let whole = (order + &Rational::HALF).floor().to_i64()?;
            let share = (&(order - &whole.into()) * &self.index.into()).to_i64()?;
            let turns = i64::from(2 * share == -self.index && (balance < 0 || polynomial.len() > 2));
            let (whole, share, written) = (whole - turns, share + turns * self.index, ring.compact_expr(polynomial)?);
            (rational, radicand, balance) =
                (rational * written.powi(whole), radicand * written.powi(share), balance + share);
            rest = ring.mul(&rest, &ring.pow(value, -whole)?)?;
            excess = ring.mul(&excess, &ring.pow(value, -share)?)?;
        }
        // The old radicand exceeds the new one by a constant and a power, whose root moves to the rational part.
        let mut outside = ring.integer(1);
        for (place, order) in places(&excess) {
            outside = outside.mul(&Fraction::power_of(&place, order / self.index)?)?;
        }
        let constant = |f: Fraction| ring.factored_expr(&Some(f).filter(|f| !f.has(X))?);
        let rational = constant(ring.mul(&rest, &outside)?)? * rational;
        let radicand = constant(ring.mul(&excess, &ring.pow(&outside, -self.index)?)?)? * radicand;
        Some([rational, radicand, Expr::int(self.index), ring.expr(u), self.root_over(&outside)?])
    }

    /// The root over a factored fraction. Powers of a radicand move under the root, if that is shorter.
    fn root_over(&self, divisor: &Fraction) -> Option<Expr> {
        let ring = &self.ring;
        let (mut root, mut rest) = (Expr::one(), ring.inverse(divisor)?);
        for factor in self.root.factors() {
            let base = ring.fraction(factor.base())?;
            let moved = |n: i64| {
                let rest = ring.mul(&rest, &ring.pow(&base, -n)?)?;
                Some((
                    ring.factored_expr(&rest)?.leaf_count(),
                    factor.base().pow(&(factor.exponent() + Expr::int(n))),
                    rest,
                ))
            };
            let whole = factor.numeric_exponent()?.floor().to_i64()?;
            let best = (-whole - 1..=-whole).filter_map(moved).min_by_key(|own| own.0)?;
            (root, rest) = (root * best.1, best.2);
        }
        Some(root * ring.factored_expr(&rest)?)
    }
}
