//! Factoring in one variable over the rationals: factor modulo a prime, lift, and recombine (Zassenhaus).

use dashu_base::{BitTest, RemEuclid};
use dashu_int::IBig;
use smallvec::SmallVec;

use crate::algebra::dense::{Field, Rationals};
use crate::algebra::modular::SmallPrime;
use crate::expr::Rational;
use crate::work;

/// How many primes are tried for the one with the fewest factors.
const PRIMES_COMPARED: usize = 3;

/// How many primes may show a repeated factor before it is looked for over the rationals.
const UNLUCKY_PRIMES: usize = 3;

/// Up to this degree and this size of the first and last coefficients, rational roots are found by trial.
const MAX_TRIAL_DEGREE: usize = 10;
const MAX_TRIAL_END: i64 = 100;

type Dense = Vec<Rational>;

/// Factors with their multiplicities.
pub(super) type Factors = Vec<(Dense, usize)>;

/// Products of the irreducible factors modulo a prime, each with the degree that its factors share.
type Classes = Vec<(Vec<u32>, usize)>;

/// The multiple with coprime integer coefficients of which the last is positive.
fn primitive(p: &[Rational]) -> Dense {
    let size = p.iter().fold(Rational::ZERO, |all, c| all.gcd(c));
    let scale = if p.last().is_some_and(Rational::is_negative) { -&size.recip() } else { size.recip() };
    p.iter().map(|c| c * &scale).collect()
}

/// The primitive irreducible factors, with their multiplicities, of a polynomial that is not constant.
pub(crate) fn factor(p: &[Rational]) -> Option<Factors> {
    let p = primitive(p);
    if let [c, b, a] = p.as_slice() {
        let discriminant = &(b * b) - &(&(a * c) * &4.into());
        let linear = |root: &Rational| primitive(&[b + root, a + a]);
        return Some(match discriminant.exact_root(2) {
            Some(root) if root.is_zero() => vec![(linear(&root), 2)],
            Some(root) => vec![(linear(&root), 1), (linear(&-&root), 1)],
            None => vec![(p, 1)],
        });
    }
    if p.len() == 2 {
        return Some(vec![(p, 1)]);
    }
    // An irreducible quadratic in x^2 stays so, unless its ends are squares: its factors would be g(x) and g(-x).
    if let [c, d, b, e, a] = p.as_slice()
        && d.is_zero()
        && e.is_zero()
        && (a * c).exact_root(2).is_none()
        && (&(b * b) - &(&(a * c) * &4.into())).exact_root(2).is_none()
    {
        return Some(vec![(p, 1)]);
    }
    if let Some(root) = small_root(&p) {
        let Some(linear) = root else {
            return match p.len() {
                4 => Some(vec![(p, 1)]),
                5 => small_quartic(&p),
                _ => by_lifting(p),
            };
        };
        let mut factors = factor(&Rationals.poly_quotient(&p, &linear)?)?;
        match factors.iter_mut().find(|(own, _)| *own == linear) {
            Some((_, multiplicity)) => *multiplicity += 1,
            None => factors.push((linear, 1)),
        }
        return Some(factors);
    }
    by_lifting(p)
}

/// The positive divisors of a number that is not zero, and at most [`MAX_TRIAL_END`] in size.
fn divisors(n: i64) -> impl Iterator<Item = i64> + Clone {
    let size = n.unsigned_abs() as u16;
    (1..=size / 2).filter(move |d| size.is_multiple_of(*d)).chain([size]).map(i64::from)
}

/// The factors of a quartic that [`small_root`] has found to have no linear one.
///
/// The ends of `(a1*x^2 + b1*x + c1)*(a2*x^2 + b2*x + c2)` are tried in turn. They fix `b1*b2` and `a1*b2 + a2*b1`.
fn small_quartic(p: &[Rational]) -> Option<Factors> {
    let [e, d, c, b, a] = p.iter().map(Rational::to_i64).collect::<Option<Vec<_>>>()?[..] else { return None };
    for (a1, c1) in divisors(a).flat_map(|a1| divisors(e).flat_map(move |c1| [(a1, c1), (a1, -c1)])) {
        work::spend(1);
        let (a2, c2) = (a / a1, e / c1);
        let product = c - a1 * c2 - a2 * c1;
        let Some(root) = (b * b - 4 * a * product).checked_isqrt() else { continue };
        for b1 in [b + root, b - root].map(|twice| twice / (2 * a2)) {
            let b2 = (b - a2 * b1) / a1;
            if a1 * b2 + a2 * b1 == b && b1 * b2 == product && c1 * b2 + c2 * b1 == d {
                let [first, second] = [[c1, b1, a1], [c2, b2, a2]].map(|own| own.map(Rational::from).to_vec());
                return Some(if first == second { vec![(first, 2)] } else { vec![(first, 1), (second, 1)] });
            }
        }
    }
    Some(vec![(p.to_vec(), 1)])
}

/// A linear factor if there is one, or `None` if the polynomial is too large for all its candidates to be tried.
fn small_root(p: &[Rational]) -> Option<Option<Dense>> {
    let small = |c: &Rational, most: i64| c.to_i64().filter(|c| c.abs() <= most && p.len() <= MAX_TRIAL_DEGREE + 1);
    let coefficients: SmallVec<[i64; MAX_TRIAL_DEGREE + 1]> =
        p.iter().map(|c| small(c, 1 << 30)).collect::<Option<_>>()?;
    let (constant, lead) = (small(&p[0], MAX_TRIAL_END).filter(|c| *c != 0)?, small(p.last()?, MAX_TRIAL_END)?);
    let is_root = |&(n, d): &(i64, i64)| {
        work::spend(1);
        let step =
            |(sum, power): (i128, i128), c: &i64| (sum * i128::from(n) + i128::from(*c) * power, power * i128::from(d));
        coefficients.iter().rev().fold((0, 1), step).0 == 0
    };
    let above: SmallVec<[i64; 24]> = divisors(constant).collect();
    let mut candidates = divisors(lead).flat_map(|d| above.iter().flat_map(move |&n| [(n, d), (-n, d)]));
    Some(candidates.find(is_root).map(|(n, d)| vec![(-n).into(), d.into()]))
}

fn by_lifting(p: Dense) -> Option<Factors> {
    let integers: Vec<IBig> = p.iter().map(|c| c.to_big().into_parts().0).collect();
    let mut best: Option<(SmallPrime, Classes, usize)> = None;
    let (mut compared, mut unlucky) = (0, 0);
    for field in (19..1 << 16).filter(|n: &u32| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))).map(SmallPrime) {
        let image = image(&integers, &field);
        if image.len() < p.len() {
            continue;
        }
        if field.poly_gcd(&image, &field.poly_derivative(&image)?)?.len() > 1 {
            unlucky += 1;
            if unlucky == UNLUCKY_PRIMES && best.is_none() {
                let repeated = Rationals.poly_gcd(&p, &Rationals.poly_derivative(&p)?)?;
                if repeated.len() > 1 {
                    return with_multiplicities(&p, &repeated);
                }
            }
            continue;
        }
        let classes = distinct_degrees(&field, field.monic(&image)?)?;
        let count = classes.iter().map(|(product, degree)| (product.len() - 1) / degree).sum();
        if count == 1 {
            return Some(vec![(p, 1)]);
        }
        if best.as_ref().is_none_or(|best| count < best.2) {
            best = Some((field, classes, count));
        }
        compared += 1;
        if compared == PRIMES_COMPARED || count <= 4 {
            break;
        }
    }
    let (field, classes, _) = best?;
    let mut images = Vec::new();
    for (product, degree) in classes {
        equal_degrees(&field, product, degree, &mut 1, &mut images)?;
    }
    let (lifted, modulus) = lift(&integers, &field, &images)?;
    Some(recombine(p, lifted, &modulus)?.into_iter().map(|factor| (factor, 1)).collect())
}

/// Factors `p`, given the greatest common divisor with its derivative.
fn with_multiplicities(p: &[Rational], repeated: &[Rational]) -> Option<Factors> {
    let mut factors = factor(&Rationals.poly_quotient(p, repeated)?)?;
    let mut rest = repeated.to_vec();
    for (factor, multiplicity) in &mut factors {
        while let [quotient, remainder] = Rationals.poly_divide(&rest, factor)?
            && remainder.is_empty()
        {
            (rest, *multiplicity) = (quotient, *multiplicity + 1);
        }
    }
    Some(factors)
}

fn image(p: &[IBig], field: &SmallPrime) -> Vec<u32> {
    field.trimmed(p.iter().map(|c| field.integer(c % i64::from(field.0))).collect())
}

/// The products of the irreducible factors of each degree: those of degree `d` divide `x^(p^d) - x`.
fn distinct_degrees(field: &SmallPrime, mut rest: Vec<u32>) -> Option<Classes> {
    let (mut classes, mut power, mut degree) = (Vec::new(), vec![0, 1], 1);
    while rest.len() > 2 * degree {
        power = field.pow_mod(&power, field.0.into(), &rest)?;
        let product = field.poly_gcd(&rest, &field.poly_sub(&power, &[0, 1])?)?;
        if product.len() > 1 {
            rest = field.poly_quotient(&rest, &product)?;
            classes.push((product, degree));
        }
        degree += 1;
    }
    let degree = rest.len() - 1;
    classes.extend((degree > 0).then_some((rest, degree)));
    Some(classes)
}

/// Splits a product of irreducibles of one degree by the quadratic character of the trace of a random element.
fn equal_degrees(
    field: &SmallPrime,
    p: Vec<u32>,
    degree: usize,
    seed: &mut u64,
    out: &mut Vec<Vec<u32>>,
) -> Option<()> {
    while p.len() - 1 > degree {
        let random = (1..p.len()).map(|_| field.integer(super::next_random(seed)));
        let mut conjugate = field.trimmed(random.collect());
        let mut trace = conjugate.clone();
        for _ in 1..degree {
            conjugate = field.pow_mod(&conjugate, field.0.into(), &p)?;
            trace = field.poly_add(&trace, &conjugate)?;
        }
        let character = field.pow_mod(&trace, (field.0 / 2).into(), &p)?;
        let part = field.poly_gcd(&p, &field.poly_sub(&character, &[1])?)?;
        if part.len() > 1 && part.len() < p.len() {
            equal_degrees(field, field.poly_quotient(&p, &part)?, degree, seed, out)?;
            return equal_degrees(field, part, degree, seed, out);
        }
    }
    out.push(p);
    Some(())
}

fn product_mod<'a>(lead: &IBig, factors: impl Iterator<Item = &'a Vec<IBig>>, modulus: &IBig) -> Option<Vec<IBig>> {
    let mut product = vec![lead.clone()];
    for factor in factors {
        work::charge(product.len() * factor.len() * (1 + modulus.bit_len() / 128) / 2 + 1)?;
        let mut next = vec![IBig::ZERO; product.len() + factor.len() - 1];
        for (i, a) in product.iter().enumerate() {
            next[i..].iter_mut().zip(factor).for_each(|(total, b)| *total += a * b);
        }
        product = next.into_iter().map(|c| c % modulus).collect();
    }
    Some(product)
}

/// Lifts monic factors modulo a prime to a power of it beyond Mignotte's bound on the coefficients of a factor.
fn lift(p: &[IBig], field: &SmallPrime, images: &[Vec<u32>]) -> Option<(Vec<Vec<IBig>>, IBig)> {
    let (lead, whole) = (p.last()?, image(p, field));
    let bits = p.iter().map(IBig::bit_len).max()? + p.len() + p.len().ilog2() as usize + 2;
    let inverses = images.iter().map(|factor| field.inverse_mod(&field.poly_quotient(&whole, factor)?, factor));
    let inverses: Vec<_> = inverses.collect::<Option<_>>()?;
    let mut lifted: Vec<Vec<IBig>> = images.iter().map(|factor| factor.iter().map(|c| (*c).into()).collect()).collect();
    let mut modulus = IBig::from(field.0);
    while modulus.bit_len() <= bits {
        let next = &modulus * field.0;
        let product = product_mod(lead, lifted.iter(), &next)?;
        let error = image(&p.iter().zip(product).map(|(a, b)| (a - b) / &modulus).collect::<Vec<_>>(), field);
        for ((factor, image), inverse) in lifted.iter_mut().zip(images).zip(&inverses) {
            let correction = field.mul_mod(&error, inverse, image)?;
            factor.iter_mut().zip(correction).for_each(|(c, digit)| *c += &modulus * digit);
        }
        modulus = next;
    }
    Some((lifted, modulus))
}

/// Finds the true factors among the products of the lifted ones, smallest subsets first.
fn recombine(mut rest: Dense, mut lifted: Vec<Vec<IBig>>, modulus: &IBig) -> Option<Vec<Dense>> {
    let balanced = |c: IBig| {
        let c = IBig::from(c.rem_euclid(modulus));
        Rational::from(if &c * 2 > *modulus { c - modulus } else { c })
    };
    let (mut factors, mut subset) = (Vec::new(), vec![0]);
    while 2 * subset.len() <= lifted.len() {
        work::charge(4 * subset.len())?;
        let lead = rest.last()?.to_big().into_parts().0;
        let constant = balanced(subset.iter().fold(lead.clone(), |product, at| product * &lifted[*at][0] % modulus));
        if constant.is_zero() || (&(&rest[0] * rest.last()?) / &constant).is_integer() {
            let product = product_mod(&lead, subset.iter().map(|at| &lifted[*at]), modulus)?;
            let candidate = primitive(&product.into_iter().map(balanced).collect::<Dense>());
            let [quotient, remainder] = Rationals.poly_divide(&rest, &candidate)?;
            if remainder.is_empty() {
                factors.push(candidate);
                rest = quotient;
                subset.iter().rev().for_each(|at| drop(lifted.remove(*at)));
                subset = (0..subset.len()).collect();
                continue;
            }
        }
        super::next_subset(&mut subset, lifted.len());
    }
    factors.push(rest);
    Some(factors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trial_and_lifting_agree_on_quartics() {
        let mut rng = fastrand::Rng::with_seed(4);
        for round in 0..400 {
            let mut quadratic = || [rng.i64(1..6), rng.i64(-6..6), rng.i64(1..5)].map(Rational::from);
            let mut p = Rationals.poly_mul(&quadratic(), &quadratic()).unwrap();
            p[1] = &p[1] + &(round % 2).into();
            let (trial, lifted) = (factor(&p).unwrap(), by_lifting(primitive(&p)).unwrap());
            assert!(trial.len() == lifted.len() && trial.iter().all(|own| lifted.contains(own)), "{p:?}");
        }
    }
}
