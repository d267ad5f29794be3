//! Pseudo-elliptic integrals as sums of terms that a substitution `t = A/(B*y^(1/n))` makes rational.
//!
//! If `P/(Q*y^(i/n))` is a multiple of `t^(i - 1)*t'/(1 - k*t^n)`, its residues are alike, and they fix the root of
//! `y` modulo `Q`. `A/B` is then a Padé approximant of that root modulo a power of `Q`, as in Abel's method. Where one
//! term does not do, each factor of `Q` gets one for each such root, and a linear system finds their multiples.

use crate::algebra::dense::Field;
use crate::algebra::elimination::{Elimination, column};
use crate::algebra::fraction::Fraction;
use crate::algebra::quotient::Dense;
use crate::algebra::ring::Ring;
use crate::algebra::{coefficients, divide, factor, numerator_denominator, root};
use crate::expr::{Expr, Rational};
use crate::work;

/// The highest degree of the power of `Q`.
const MAX_DEGREE: usize = 10;

/// The highest index of the root.
const MAX_INDEX: i64 = 4;

/// The work allowed for one term, and again for several. Most integrands of this shape are truly elliptic, and should
/// fail soon.
const BUDGET: u64 = 20_000;

/// The same where all coefficients are numbers, and high degrees are within reach.
const NUMERIC_BUDGET: u64 = 90_000;

/// The integrand `p/(q*y^(i/n))`.
struct Integrand {
    ring: Ring,
    p: Dense,
    q: Dense,
    y: Dense,
    i: i64,
    n: i64,
}

/// `t^(i - 1)*t'/(1 - k*t^n)` with `t = a/(b*y^(1/n))`, which is `numerator/(q*y^(i/n))`.
struct Term {
    a: Dense,
    b: Dense,
    k: Fraction,
    numerator: Dense,
}

/// For `rational*power`: pairs of `g` and `t` whose `g(t)*t'` add up to it.
pub(crate) fn torsion_substitution(rational: &Expr, power: &Expr) -> Option<Vec<[Expr; 2]>> {
    let exponent = -power.numeric_exponent()?;
    let (i, n) = (exponent.numerator().to_i64()?, exponent.denominator().to_i64()?);
    if !(2..=MAX_INDEX).contains(&n) || i != 1 && i != n - 1 {
        return None;
    }
    let budget = if rational.has_symbol() || power.has_symbol() { BUDGET } else { NUMERIC_BUDGET };
    let (y, (above, below)) = (power.base(), work::with_budget(budget, || numerator_denominator(rational))?);
    let with_poles = |poles: &[(&Expr, Vec<Expr>)]| {
        let ring = Ring::over([&above, &below, y].into_iter().chain(poles.iter().flat_map(|(_, roots)| roots)))?;
        let integrand = Integrand { p: ring.dense(&above)?, q: ring.dense(&below)?, y: ring.dense(y)?, ring, i, n };
        let mut terms = Vec::new();
        for (pole, roots) in poles {
            let (pole, before) = (integrand.ring.dense(pole)?, terms.len());
            let others = roots.iter().map(|own| integrand.ring.dense(own));
            // One term suffices if the residues are alike. Otherwise a quadratic needs two.
            let alike = integrand.root_of_residues(&pole).and_then(|own| integrand.term(&pole, own));
            let unlike = others.filter(|_| alike.is_none()).filter_map(|own| integrand.term(&pole, own?));
            terms.extend(unlike.take(2));
            terms.extend(alike);
            (terms.len() > before).then_some(())?;
        }
        let terms = integrand.combination(&terms).filter(|_| !work::exhausted())?;
        Some(terms.into_iter().map(|[g, ratio]| [g, ratio / y.pow(&Expr::fraction(1, n))]).collect())
    };
    work::with_budget(budget, || with_poles(&[(&below, Vec::new())])).or_else(|| {
        work::with_budget(budget, || {
            let poles = below.factors().iter().filter(|pole| !pole.is_free());
            let poles: Vec<_> = poles.map(|pole| (pole, linear_roots(pole, y, n).unwrap_or_default())).collect();
            with_poles(Some(&poles).filter(|poles| poles.len() > 1 || poles.iter().any(|own| !own.1.is_empty()))?)
        })
    })
}

/// For a quadratic pole: 1 and those `x + c` whose `n`-th powers may be constant multiples of `y` modulo it.
fn linear_roots(pole: &Expr, y: &Expr, n: i64) -> Option<Vec<Expr>> {
    let (x, c) = (Expr::var(), Expr::symbol("#c"));
    let pair = |p: &Expr| {
        let mut remainder =
            coefficients(&divide(p, Some(pole).filter(|pole| pole.degree_bound() == 2)?)?.1)?.into_iter();
        Some([(); 2].map(|()| remainder.next().unwrap_or_else(Expr::zero)))
    };
    let ([y0, y1], [r0, r1]) = (pair(y)?, pair(&(&x + &c).powi(n))?);
    let mut roots = vec![Expr::one()];
    for equation in factor(&(r0 * y1 - r1 * y0).replace(&c, &x))?.factors().iter().map(Expr::base) {
        match coefficients(equation).unwrap_or_default().as_slice() {
            [u, v] => roots.push(&x - u / v),
            [u, v, w] => {
                let s = Some(root(&(v.powi(2) - Expr::int(4) * u * w), 2)).filter(|s| !s.has_i())?;
                roots.extend([&s - v, -s - v].map(|twice| &x + twice / (Expr::int(2) * w)));
            }
            _ => {}
        }
    }
    Some(roots).filter(|roots| roots.len() > 1)
}

impl Integrand {
    fn power(&self, p: &[Fraction], n: i64) -> Option<Dense> {
        (0..n).try_fold(vec![self.ring.integer(1)], |all, _| self.ring.poly_mul(&all, p))
    }

    /// The root of `y` modulo a pole, up to a constant, if the residues there are alike.
    fn root_of_residues(&self, pole: &[Fraction]) -> Option<Dense> {
        let Self { ring, p, q, y, i, .. } = self;
        let slope = Some(ring.poly_derivative(q)?).filter(|slope| !slope.is_empty())?;
        let (above, below) = if *i == 1 { (p.clone(), &slope) } else { (ring.poly_mul(y, &slope)?, p) };
        ring.monic(&ring.mul_mod(&above, &ring.inverse_mod(below, pole)?, pole)?)
    }

    /// The term with this pole at which `y` is a constant times the power of `root`.
    fn term(&self, pole: &[Fraction], mut root: Dense) -> Option<Term> {
        let Self { ring, y, n, .. } = self;
        let (own, raised) = (ring.poly_rem(y, pole)?, ring.pow_mod(&root, n.unsigned_abs(), pole)?);
        let k = ring.div(own.last().filter(|_| own.len() == raised.len())?, raised.last()?)?;
        ring.poly_sub(&own, &ring.poly_scale(&raised, &k)?).filter(Vec::is_empty)?;
        let target = ring.poly_scale(y, &ring.inverse(&k)?)?;
        let step = ring.inverse_mod(&ring.poly_scale(&self.power(&root, n - 1)?, &ring.integer(*n))?, pole)?;
        let mut modulus = pole.to_vec();
        loop {
            // Euclid's algorithm lists the approximants: a = b*root modulo the power of the pole.
            let (mut previous, mut a) = (modulus.clone(), root.clone());
            let (mut previous_b, mut b) = (Vec::new(), vec![ring.integer(1)]);
            while a.len() >= b.len() {
                // The norm of a - b*root can hold nothing but the modulus and factors of y.
                let degree = |p: &Dense| (p.len() - 1) * *n as usize;
                if degree(&a).max(degree(&b) + y.len() - 1) < modulus.len() + y.len() - 1
                    && let Some(numerator) = self.numerator(&a, &b, &k)
                {
                    return Some(Term { a, b, k, numerator });
                }
                let [quotient, remainder] = ring.poly_divide(&previous, &a)?;
                let next = ring.poly_sub(&previous_b, &ring.poly_mul(&quotient, &b)?)?;
                (previous, a, previous_b, b) = (a, remainder, b, next);
            }
            modulus = ring.poly_mul(&modulus, pole).filter(|modulus| modulus.len() <= MAX_DEGREE + 1)?;
            let error = ring.poly_sub(&target, &ring.pow_mod(&root, n.unsigned_abs(), &modulus)?)?;
            root = ring.poly_add(&root, &ring.mul_mod(&error, &step, &modulus)?)?;
        }
    }

    /// That of the term with these polynomials, if the term has no pole that the integrand lacks.
    fn numerator(&self, a: &[Fraction], b: &[Fraction], k: &Fraction) -> Option<Dense> {
        let Self { ring, p, q, y, i, n } = self;
        // t'/t = w/(a*b*y)
        let cross = ring
            .poly_sub(&ring.poly_mul(&ring.poly_derivative(a)?, b)?, &ring.poly_mul(a, &ring.poly_derivative(b)?)?)?;
        let from_root = ring.poly_scale(&ring.poly_derivative(y)?, &Rational::new(1, *n).into())?;
        let w = ring.poly_sub(&ring.poly_mul(&cross, y)?, &ring.poly_mul(&ring.poly_mul(a, b)?, &from_root)?)?;
        let norm = ring.poly_sub(&ring.poly_mul(&self.power(b, *n)?, y)?, &ring.poly_scale(&self.power(a, *n)?, k)?)?;
        let cofactor = ring.poly_mul(&self.power(a, i - 1)?, &self.power(b, n - i - 1)?)?;
        let [numerator, remainder] = ring.poly_divide(&ring.poly_mul(&ring.poly_mul(q, &cofactor)?, &w)?, &norm)?;
        // Below this length there is no pole at infinity.
        let regular = q.len() + ((y.len() - 1) * *i as usize).div_ceil(*n as usize) - 2;
        Some(numerator).filter(|own| remainder.is_empty() && (1..=p.len().max(regular)).contains(&own.len()))
    }

    /// The `g` and `a/b` of each term, if multiples of them add up to the integrand.
    fn combination(&self, terms: &[Term]) -> Option<Vec<[Expr; 2]>> {
        let (ring, mut elimination) = (&self.ring, Elimination::new(&self.ring, column(&self.ring, &self.p)));
        terms.iter().enumerate().try_for_each(|(at, term)| elimination.add(at, column(ring, &term.numerator)))?;
        let written = |(at, scale): (usize, Fraction)| {
            let Term { a, b, k, .. } = &terms[at];
            let (unit, ratio) = (ring.compact_expr(a)? / ring.compact_expr(b)?).split_constant_factor();
            let t = &unit * Expr::var();
            let pole = Expr::one() - ring.factored_expr(k)? * t.powi(self.n);
            Some([Expr::product([ring.factored_expr(&scale)?, unit, t.powi(self.i - 1), pole.recip()]), ratio])
        };
        elimination.solution()?.into_iter().map(written).collect()
    }
}
