//! The incomplete gamma function and its special cases: the exponential, trigonometric and error integrals.
//!
//! The power series of `Gamma(a, z)` cancels by the factor `exp(|z| + Re z)`, and the continued fraction converges at
//! a rate that grows with the same quantity. So a parabola around the negative axis divides their domains.

use std::f64::consts::{FRAC_2_SQRT_PI, PI};

use num_complex::Complex64;

use super::gamma::{digamma, factorial, gamma};
use super::{MAX_TERMS, better, series};
use crate::numeric::EULER_GAMMA;
use crate::numeric::ball::{Ball, EPSILON, modulus, recip, size};
use crate::numeric::elementary::is_origin;
use crate::work;

fn is_in_parabola(z: Ball) -> bool {
    let (length, re) = (modulus(z.value), z.value.re);
    length + re < if re > 0.0 { 3.5 } else { 6.0 }
}

/// `exp(z)*E_n(z) = 1/(z + n - 1*n/(z + n + 2 - 2*(n + 1)/(z + n + 4 - ...)))`, summed by Steed's method.
fn continued_fraction(n: Ball, z: Ball) -> Ball {
    let mut denominator = z.value + n.value;
    let mut ratio = recip(denominator);
    let (mut term, mut sum, mut largest) = (ratio, ratio, size(ratio));
    for count in 1..MAX_TERMS {
        let k = count as f64;
        let numerator = (n.value + (k - 1.0)) * k;
        denominator += 2.0;
        let next = recip(denominator - numerator * ratio);
        term *= numerator * ratio * next;
        (ratio, sum, largest) = (next, sum + term, largest.max(size(term)));
        if size(term) <= 0.25 * EPSILON * size(sum) || !sum.is_finite() {
            work::spend(count / 2);
            let relative = (8.0 + k / 2.0) * EPSILON + 2.0 * (n.error + z.error) * largest;
            return Ball::inexact(sum, relative * largest.max(size(sum)));
        }
    }
    work::spend(MAX_TERMS / 2);
    Ball::UNKNOWN
}

/// `E_n(z) = Gamma(1 - n)*z^(n - 1) - sum((-z)^k/(k!*(k + 1 - n)))`. At a positive integer two poles cancel.
fn expint_series(n: Ball, z: Ball) -> Ball {
    let pole = n.as_integer().filter(|n| *n > 0).map(|n| (n - 1) as f64);
    let (mut power, shift) = (Ball::ONE, -n + 1.0);
    // For the usual orders the divisors are exact, and real.
    let is_halves = n.error == 0.0 && (n * 2.0).as_integer().is_some();
    let sum = series(z.size(), |k| {
        let term = match () {
            () if pole == Some(k) => power * (digamma(n) - z.log()),
            () if is_halves => power * (-1.0 / (shift.value.re + k)),
            () => -power / (shift + k),
        };
        power = power * z * (-1.0 / (k + 1.0));
        term
    });
    match pole {
        Some(_) => sum,
        None => sum + gamma(shift) * z.pow(-shift),
    }
}

/// `Gamma(a, z) = Gamma(a) - z^a*exp(-z)*sum(z^k/(a*(a + 1)*...*(a + k)))`, for large `a`.
fn complement_of_lower(a: Ball, z: Ball) -> Ball {
    let mut term = z.pow(a) * (-z).exp();
    let lower = series(z.size() - a.value.re, |k| {
        term = if k == 0.0 { term } else { term * z } / (a + k);
        term
    });
    gamma(a) - lower
}

/// `Gamma(n + 1, z) = n!*exp(-z)*sum(z^k/k!)` up to `k = n`.
fn truncated_exponential(n: i64, z: Ball) -> Ball {
    work::spend(n as usize / 2);
    (1..=n).rev().fold(Ball::ONE, |sum, k| sum * z * (1.0 / k as f64) + 1.0) * (-z).exp() * factorial(n)
}

fn expint_of_small_order(n: Ball, z: Ball) -> Ball {
    let fraction = || continued_fraction(n, z) * (-z).exp();
    if !is_in_parabola(z) {
        return fraction();
    }
    // Near an integer order the series cancels, and away from the cut the fraction converges, if slowly.
    let converges = modulus(z.value) + z.value.re > 0.02;
    better(expint_series(n, z), || if converges { fraction() } else { Ball::UNKNOWN })
}

/// Whether `a` is where the continued fraction would seem to converge before it does.
fn is_large_order(a: Ball, z: Ball) -> bool {
    a.value.re > 2.0 && a.size() > 0.7 * z.size()
}

pub(in crate::numeric) fn expint(n: Ball, z: Ball) -> Ball {
    let a = -n + 1.0;
    match n.as_integer() {
        _ if is_origin(z) && n.value.re > 1.0 => (n + -1.0).recip(),
        Some(..=0) => upper_gamma(a, z) * z.pow(-a),
        _ if is_large_order(a, z) => upper_gamma(a, z) * z.pow(-a),
        _ => expint_of_small_order(n, z),
    }
}

pub(in crate::numeric) fn upper_gamma(a: Ball, z: Ball) -> Ball {
    let by_series = || expint_series(-a + 1.0, z) * z.pow(a);
    match a.as_integer() {
        _ if is_origin(z) && a.value.re > 0.0 => gamma(a),
        Some(n @ 1..=171) => better(truncated_exponential(n - 1, z), || better(complement_of_lower(a, z), by_series)),
        _ if is_large_order(a, z) => better(complement_of_lower(a, z), by_series),
        _ => expint_of_small_order(-a + 1.0, z) * z.pow(a),
    }
}

fn e1(z: Ball) -> Ball {
    expint_of_small_order(Ball::ONE, z)
}

/// The sum of `z^k/(k*k!)` over `k = first`, `first + 2` and so on, for `first` 1 or 2.
fn alternate_terms(z: Ball, first: f64) -> Ball {
    let square = z * z;
    let mut power = if first == 1.0 { z } else { square * 0.5 };
    series(z.size() / 2.0, |j| {
        let k = first + 2.0 * j;
        let term = power * k.recip();
        power = power * square * ((k + 1.0) * (k + 2.0)).recip();
        term
    })
}

pub(in crate::numeric) fn ei(z: Ball) -> Ball {
    if is_in_parabola(-z) {
        let log = if z.value.im == 0.0 { z.log().real_part() } else { z.log() };
        return alternate_terms(z, 1.0) + alternate_terms(z, 2.0) + log + EULER_GAMMA;
    }
    match z.value.im {
        0.0 => -e1(-z),
        _ if z.straddles(f64::NEG_INFINITY, 0.0) => Ball::UNKNOWN,
        y => Ball::rounded(Complex64::new(0.0, PI.copysign(y))) - e1(-z),
    }
}

/// Whether the series of `Shi` and `Chi` keep their digits.
fn is_near_real_axis(z: Ball) -> bool {
    modulus(z.value) - z.value.re.abs() < 6.0
}

pub(in crate::numeric) fn shi(z: Ball) -> Ball {
    match z {
        _ if is_near_real_axis(z) => alternate_terms(z, 1.0),
        _ if z.value.re < 0.0 => -shi(-z),
        _ => (ei(z) + e1(z)) * 0.5,
    }
}

/// The even entire function `Chi(z) - log(z)`.
pub(in crate::numeric) fn chi_without_log(z: Ball) -> Ball {
    match z {
        _ if is_near_real_axis(z) => alternate_terms(z, 2.0) + EULER_GAMMA,
        _ if z.value.re < 0.0 => chi_without_log(-z),
        _ => ((ei(z) - e1(z)) * 0.5 - z.log()).real_if(z.value.re == 0.0),
    }
}

pub(in crate::numeric) fn erf(z: Ball) -> Ball {
    let square = z * z;
    if !is_in_parabola(square) {
        let sign = z.value.re.signum();
        return (-erfc(z * sign) + 1.0) * sign;
    }
    let mut power = z * FRAC_2_SQRT_PI;
    series(square.size(), |k| {
        let term = power * (2.0 * k + 1.0).recip();
        power = power * square * (-1.0 / (k + 1.0));
        term
    })
}

pub(in crate::numeric) fn erfc(z: Ball) -> Ball {
    let square = z * z;
    if is_in_parabola(square) || z.value.re < 0.0 {
        return -erf(z) + 1.0;
    }
    continued_fraction(Ball::real(0.5), square) * (-square).exp() * z * (0.5 * FRAC_2_SQRT_PI)
}

/// `S(z)` if `sine`, or else `C(z)`.
pub(in crate::numeric) fn fresnel(z: Ball, sine: bool) -> Ball {
    if modulus(z.value) < 2.0 {
        // The series of the sine or cosine of pi*z^2/2, integrated term by term.
        let angle = z * z * (PI / 2.0);
        let (square, first) = (angle * angle, f64::from(sine));
        let mut power = if sine { z * angle } else { z };
        return series(angle.size() / 2.0, |j| {
            let k = first + 2.0 * j;
            let term = power * (2.0 * k + 1.0).recip();
            power = power * square * (-1.0 / ((k + 1.0) * (k + 2.0)));
            term
        });
    }
    // C(z) + I*S(z) = (1 + I)/2*erf((1 - I)*sqrt(pi)*z/2), and likewise with -I for I.
    let [plus, minus] = [1.0, -1.0].map(|i| {
        let turn = Complex64::new(1.0, i);
        Ball::exact(0.5 * turn) * erf(Ball::exact(turn.conj()) * z * FRAC_2_SQRT_PI.recip())
    });
    (if sine { (minus - plus).rotated() } else { plus + minus }) * 0.5
}

pub(in crate::numeric) fn li(z: Ball) -> Ball {
    if crate::numeric::elementary::is_origin(z) { Ball::ZERO } else { ei(z.log()) }
}
