//! The logarithmic part: proper fractions over squarefree polynomials, which are lists of terms, the constant first.

use super::{circle, derivative, inflated, polynomial, residues, smaller, tidy};
use crate::algebra::dense::Field;
use crate::algebra::ring::Ring;
use crate::algebra::roots::{root, seems_negative};
use crate::algebra::{coefficients, factor, is_zero};
use crate::expr::{Constant, Expr, Func, Rational, gcd_u64};
use crate::work;

/// The largest `k` for which the polynomial is one in `x^k`.
pub(super) fn step(q: &[Expr]) -> usize {
    (1..q.len()).filter(|n| !q[*n].is_zero()).fold(0, |all, n| gcd_u64(all, n as u64)) as usize
}

fn coefficient(p: &[Expr], n: usize) -> Expr {
    p.get(n).cloned().unwrap_or_else(Expr::zero)
}

/// The polynomial with `x^k` for `x`.
fn spread(p: &[Expr], k: usize) -> Vec<Expr> {
    (0..=(p.len() - 1) * k).map(|n| if n % k == 0 { p[n / k].clone() } else { Expr::zero() }).collect()
}

/// The integral of `p/q`.
pub(super) fn integrate(p: &[Expr], q: &[Expr]) -> Option<Expr> {
    work::charge(q.len())?;
    if p.iter().all(Expr::is_zero) {
        return Some(Expr::zero());
    }
    if q.len() == 2 {
        return Some(tidy(&p[0] / &q[1]) * polynomial(q).log());
    }
    // The terms x^(g*j - 1) of the numerator are integrated in x^g.
    let (k, mut p, mut terms) = (step(q), p.to_vec(), Vec::new());
    for g in (2..=k).rev().filter(|g| k % g == 0) {
        let take = |c: &mut Expr| std::mem::replace(c, Expr::zero()) / Expr::int(g as i64);
        let part: Vec<Expr> = p.iter_mut().skip(g - 1).step_by(g).map(take).collect();
        terms.push(inflated(&integrate(&part, &q.iter().step_by(g).cloned().collect::<Vec<_>>())?, g as i64));
    }
    if !p.iter().all(Expr::is_zero) {
        terms.push(paired(&by_shape(&p, q, k)?));
    }
    Some(Expr::sum(terms))
}

fn by_shape(p: &[Expr], q: &[Expr], k: usize) -> Option<Expr> {
    let degree = q.len() - 1;
    if degree == k {
        return if degree == 2 { quadratic(p, q) } else { circle::binomial(p, &q[0], &q[degree], degree) };
    }
    let sparse: Vec<Expr> = q.iter().step_by(k).cloned().collect();
    for (base, k) in [(sparse.as_slice(), k), (q, 1)].into_iter().take(k) {
        let factored = factor(&polynomial(base))?;
        let factors: Vec<&Expr> = factored.factors().iter().filter(|factor| !factor.is_free()).collect();
        if factors.len() > 1 {
            let spread = |factor: &&Expr| Some(spread(&coefficients(factor)?, k));
            return split(p, q, &factors.iter().map(spread).collect::<Option<Vec<_>>>()?);
        }
    }
    match sparse.as_slice() {
        _ if degree == 2 => quadratic(p, q),
        [a, b, c] => {
            // Then the residues are those of a quadratic.
            let is_balanced = k == 2 && is_zero(&(p[0].powi(2) * c - coefficient(p, 2).powi(2) * a));
            let short = if is_balanced { residues::with_two_values(p, q) } else { None };
            smaller(short, || trinomial(p, q, [a, b, c], k))
        }
        _ => residues::with_two_values(p, q)
            .or_else(|| centred(p, q))
            .or_else(|| quartic(p, q, &sparse, k))
            .or_else(|| Some(root_sum(p, q))),
    }
}

/// Partial fractions over factors whose product is a constant multiple of `q`.
fn split(p: &[Expr], q: &[Expr], factors: &[Vec<Expr>]) -> Option<Expr> {
    let ring = Ring::over(p.iter().chain(q).chain(factors.iter().flatten()))?;
    let (p, q) = (ring.fractions(p)?, ring.fractions(q)?);
    let part = |factor: &Vec<Expr>| {
        let base = ring.fractions(factor)?;
        let numerator = ring.mul_mod(&p, &ring.inverse_mod(&ring.poly_quotient(&q, &base)?, &base)?, &base)?;
        integrate(&ring.exprs(&numerator)?, factor)
    };
    factors.iter().map(part).collect::<Option<Vec<_>>>().map(Expr::sum)
}

/// A constant, and the polynomial that it multiplies to give `p`, without denominators or common factors.
pub(super) fn primitive(p: &[Expr]) -> Option<(Expr, Vec<Expr>)> {
    let numbers = p.iter().try_fold(Rational::ZERO, |all, c| Some(all.gcd(c.as_number()?)));
    if let Some(content) = numbers.filter(|content| !content.is_zero()) {
        let inverse = content.recip();
        return Some((Expr::number(content), p.iter().map(|c| c.scaled(&inverse)).collect()));
    }
    let ring = Ring::over(p)?;
    let (content, rest) = ring.content(&ring.fractions(p)?)?;
    Some((ring.expr(&content), ring.exprs(&rest)?))
}

fn quadratic(p: &[Expr], q: &[Expr]) -> Option<Expr> {
    let [a, b, c] = q else { return None };
    let (two, slope) = (Expr::int(2), coefficient(p, 1));
    let logarithm = tidy(&slope / (&two * c)) * polynomial(q).log();
    let rest = &p[0] - slope * b / (&two * c);
    if is_zero(&rest) {
        return Some(logarithm);
    }
    // q' = g*linear, and 4*c*q = q'^2 + g^2*gap.
    let (g, linear, gap) = if b.is_zero() {
        (&two * c, Expr::var(), a / c)
    } else {
        let (g, linear) = primitive(&[b.clone(), &two * c])?;
        let gap = tidy((Expr::int(4) * a * c - b.powi(2)) / g.powi(2));
        (g, polynomial(&linear), gap)
    };
    if is_zero(&gap) {
        return Some(logarithm - tidy(two * rest / g) / linear);
    }
    let (function, sign) = if seems_negative(&gap) { (Func::Atanh, -1) } else { (Func::Atan, 1) };
    let width = root(&(gap * Expr::int(sign)), 2);
    Some(logarithm + tidy(tidy(Expr::int(2 * sign) * rest / g) / &width) * function.of(linear / width))
}

/// Over `a + b*x^n + c*x^(2*n)`, which is irreducible.
fn trinomial(p: &[Expr], q: &[Expr], [a, b, c]: [&Expr; 3], n: usize) -> Option<Expr> {
    let two = Expr::int(2);
    let discriminant = tidy(b.powi(2) - Expr::int(4) * a * c);
    let is_definite = discriminant.factors().iter().all(|factor| !factor.has_symbol() || !factor.base().is_sum());
    if is_definite && seems_negative(&discriminant) && seems_negative(a) == seems_negative(c) {
        let sign = Expr::int(if seems_negative(a) { -1 } else { 1 });
        let (a, b, c) = (&sign * a, &sign * b, &sign * c);
        if n % 2 == 1 {
            return circle::trinomial(&p.iter().map(|k| k * &sign).collect::<Vec<_>>(), [&a, &b, &c], n);
        }
        let (r, s) = (root(&a, 2), root(&c, 2));
        let middle = root(&(two * &r * &s - b), 2);
        return split(p, q, &[-&middle, middle].map(|middle| spread(&[r.clone(), middle, s.clone()], n / 2)));
    }
    // (u + v*y)/(a + b*y + c*y^2) is the sum of (v + (2*c*u - b*v)/s)/(b - s + 2*c*y) over both roots s.
    let s = root(&discriminant, 2);
    let half = |s: Expr| {
        let mut binomial = [b - &s, &two * c];
        let mut scale = Expr::one();
        if let Some((content, rest)) = primitive(&binomial).filter(|(content, _)| !content.is_one()) {
            (scale, binomial) = (content, rest.try_into().ok()?);
        }
        let numerator = |j: usize| {
            let (u, v) = (coefficient(p, j), coefficient(p, j + n));
            tidy((tidy(&two * c * u - b * &v) / &s + v) / &scale)
        };
        integrate(&(0..n).map(numerator).collect::<Vec<_>>(), &spread(&binomial, n))
    };
    Some(half(-&s)? + half(s)?)
}

/// Moves the mean of the roots to 0, if that leaves a polynomial in a power of `x`.
fn centred(p: &[Expr], q: &[Expr]) -> Option<Expr> {
    let [.., next, lead] = q else { return None };
    let (_, linear) =
        primitive(&[Some(next.clone()).filter(|next| !next.is_zero())?, lead * Expr::int(q.len() as i64 - 1)])?;
    let ring = Ring::over(p.iter().chain(q).chain(&linear))?;
    let base = ring.fractions(&linear)?;
    let shifted = |p: &[Expr]| ring.shifted(&ring.fractions(p)?, &base, usize::MAX);
    let (content, q) = ring.content(&shifted(q)?)?;
    let q = ring.exprs(&q).filter(|q| step(q) > 1)?;
    let p = ring.poly_scale(&shifted(p)?, &ring.inverse(&ring.mul(&content, &base[1])?)?)?;
    Some(integrate(&ring.exprs(&p)?, &q)?.at(&polynomial(&linear)))
}

/// Ferrari's method, where the resolvent cubic has a root without radicals. `sparse` is `q` as a polynomial in `x^k`.
fn quartic(p: &[Expr], q: &[Expr], sparse: &[Expr], k: usize) -> Option<Expr> {
    let [e, d, c, b, a] = sparse else { return None };
    let (two, four) = (Expr::int(2), Expr::int(4));
    // 4*a*q = (2*a*x^2 + b*x + y)^2 - ((b^2 - 4*a*c + 4*a*y)*x^2 + 2*(b*y - 2*a*d)*x + y^2 - 4*a*e)
    let constant = &four * a * c * e - a * d.powi(2) - b.powi(2) * e;
    let resolvent = factor(&polynomial(&[constant, b * d - &four * a * e, -c, Expr::one()]))?;
    let mut roots = Vec::new();
    for factor in resolvent.factors().iter().filter(|factor| !factor.is_free()) {
        match coefficients(factor.base())?.as_slice() {
            [u, v] => roots.insert(0, -u / v),
            [u, v, w] => {
                let square = Some(tidy(v.powi(2) - &four * u * w))
                    .filter(|square| square.has_symbol() || !seems_negative(square));
                roots.extend(
                    square.iter().flat_map(|square| [root(square, 2), -root(square, 2)]).map(|s| (s - v) / (&two * w)),
                );
            }
            _ => {}
        }
    }
    roots.iter().find_map(|y| {
        let (square, last) = (tidy(b.powi(2) + &four * a * (y - c)), tidy(y.powi(2) - &four * a * e));
        let leading = if is_zero(&square) { &last } else { &square };
        let s = Some(root(leading, 2)).filter(|_| leading.has_symbol() || !seems_negative(leading))?;
        let (slope, offset) =
            if is_zero(&square) { (Expr::zero(), s) } else { (s.clone(), tidy((b * y - &two * a * d) / s)) };
        let factors = [[y + &offset, b + &slope, &two * a], [y - offset, b - slope, &two * a]];
        split(p, q, &factors.iter().map(|factor| Some(spread(&primitive(factor)?.1, k))).collect::<Option<Vec<_>>>()?)
    })
}

fn root_sum(p: &[Expr], q: &[Expr]) -> Expr {
    let t = Expr::constant(Constant::Root);

    let summand = (polynomial(p) / polynomial(&derivative(q))).at(&t) * (Expr::var() - &t).log();
    Expr::call(Func::RootSum, [polynomial(q).at(&t), summand])
}

/// Joins `log(e + o) - log(e - o)`, with `e` even and `o` odd in `x`, into `2*atanh(o/e)`.
pub(super) fn paired(integral: &Expr) -> Expr {
    let mut terms = integral.terms().to_vec();
    let logarithm = |term: &Expr| {
        let argument = term.factors().last()?.as_call(Func::Log)?.first().filter(|z| z.is_sum() && !z.is_free())?;
        Some((argument.clone(), term.split_constant_factor().0))
    };
    for first in 0..terms.len().saturating_sub(1) {
        let Some((argument, k)) = logarithm(&terms[first]) else { continue };
        let is_odd = |term: &Expr| {
            term.factors().last().is_some_and(|f| f.base().is_var() && f.whole_exponent().is_some_and(|n| n % 2 != 0))
        };
        let (odd, even): (Vec<Expr>, Vec<Expr>) = argument.terms().iter().cloned().partition(is_odd);
        let (odd, even) = (Expr::sum(odd), Expr::sum(even));
        let mirrors = |term: &Expr| {
            logarithm(term)
                .is_some_and(|(other, l)| (other == &even - &odd || other == &odd - &even) && is_zero(&(l + &k)))
        };
        if let Some(second) = (first + 1..terms.len()).find(|at| !odd.is_zero() && mirrors(&terms[*at])) {
            terms[first] = Expr::int(2) * k * Func::Atanh.of(odd / even);
            terms[second] = Expr::zero();
        }
    }
    Expr::sum(terms)
}
