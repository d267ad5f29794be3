//! Complex numbers of any precision and range, for terms that cancel or overflow in double precision.

use std::f64::consts::{LN_2, LOG2_E};
use std::ops::{Add, Mul, Neg, Sub};

use dashu_base::BitTest;
use dashu_int::IBig;
use num_complex::Complex64;

use super::ball::{self, Ball};
use crate::expr::Rational;
use crate::work;

/// No exponent of two goes beyond this, so sums of two exponents cannot overflow.
const MAX_SCALE: i64 = 1 << 48;

/// The number `(re + I*im)*2^scale`, rounded to `bits` bits. As in a [`Ball`], a zero part is truly zero.
#[derive(Clone, Debug)]
pub(crate) struct Wide {
    re: IBig,
    im: IBig,
    scale: i64,
    bits: usize,
    /// The binary logarithm of the absolute error, and NaN if there is no value.
    error: f64,
}

/// `log2(2^a + 2^b)`, or a little more.
fn log_sum(a: f64, b: f64) -> f64 {
    match (a.max(b), (a - b).abs()) {
        _ if a.is_nan() || b.is_nan() => f64::NAN,
        (larger, gap @ ..20.0) => larger + LOG2_E * (-gap).exp2(),
        (larger, _) => larger,
    }
}

/// `n*2^shift`, rounded towards zero so that conjugates stay conjugate.
fn shifted(n: &IBig, shift: i64) -> IBig {
    let distance = shift.unsigned_abs() as usize;
    match shift {
        0.. => n << distance,
        _ if *n < IBig::ZERO => -(-n >> distance),
        _ => n >> distance,
    }
}

fn times_power_of_two(z: Complex64, exponent: i64) -> Complex64 {
    let half = (exponent.clamp(-2000, 2000) as f64 / 2.0).floor();
    z * half.exp2() * (exponent.clamp(-2000, 2000) as f64 - half).exp2()
}

impl Wide {
    fn new(re: IBig, im: IBig, scale: i64, bits: usize, error: f64) -> Self {
        let mut number = Self { re, im, scale, bits, error };
        let excess = number.length() - bits as i64;
        if excess > 0 {
            (number.re, number.im) = (shifted(&number.re, -excess), shifted(&number.im, -excess));
            number.scale += excess;
            number.error = log_sum(error, number.scale as f64 + 0.5);
        }
        if number.scale.abs() > MAX_SCALE || number.error.is_nan() { Self::unknown(bits) } else { number }
    }

    pub(super) fn unknown(bits: usize) -> Self {
        Self { re: IBig::ZERO, im: IBig::ZERO, scale: 0, bits, error: f64::NAN }
    }

    pub(super) fn from_ball(ball: Ball, bits: usize) -> Self {
        if !ball.is_known() {
            return Self::unknown(bits);
        }
        let scale = ball.size().log2().max(-1100.0) as i64 - 120;
        let unit = times_power_of_two(ball.value, -scale);
        Self::new((unit.re as i128).into(), (unit.im as i128).into(), scale, bits, ball.error.log2())
    }

    pub(super) fn rational(number: &Rational, bits: usize) -> Self {
        let integer = |n: IBig| Self::new(n, IBig::ZERO, 0, bits, f64::NEG_INFINITY);
        let (numerator, denominator) = number.to_big().into_parts();
        if number.is_integer() {
            integer(numerator)
        } else {
            &integer(numerator) * &integer(denominator.into()).recip()
        }
    }

    /// An integer of the same precision.
    pub(super) fn int(&self, n: i64) -> Self {
        Self::new(n.into(), IBig::ZERO, 0, self.bits, f64::NEG_INFINITY)
    }

    fn length(&self) -> i64 {
        self.re.bit_len().max(self.im.bit_len()) as i64
    }

    fn is_origin(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// The leading bits, and the power of two that they are to be multiplied by.
    fn leading(&self) -> (Complex64, i64) {
        let excess = (self.length() - 500).max(0);
        let part = |n: &IBig| if excess == 0 { n.to_f64().value() } else { shifted(n, -excess).to_f64().value() };
        let rest = self.length() - excess;
        (Complex64::new(part(&self.re), part(&self.im)) * (-rest as f64).exp2(), self.scale + excess + rest)
    }

    /// The binary logarithm of the modulus.
    pub(crate) fn magnitude(&self) -> f64 {
        let (leading, scale) = self.leading();
        0.5 * leading.norm_sqr().log2() + scale as f64
    }

    /// The binary logarithm of the error.
    pub(crate) fn error(&self) -> f64 {
        self.error
    }

    /// The value and its error over `2^scale`, in double precision.
    pub(crate) fn to_ball(&self, scale: i64) -> Ball {
        let (leading, own) = self.leading();
        Ball::inexact(times_power_of_two(leading, own - scale), (self.error - scale as f64).exp2())
    }

    /// The number without its error.
    pub(super) fn exact(&self) -> Self {
        Self { error: if self.error.is_nan() { f64::NAN } else { f64::NEG_INFINITY }, ..self.clone() }
    }

    /// The number with `2^error` more error.
    pub(super) fn widened(self, error: f64) -> Self {
        Self::new(self.re, self.im, self.scale, self.bits, log_sum(self.error, error))
    }

    /// The binary logarithm of the relative error, or NaN if that is too large for a first-order estimate.
    fn relative_error(&self) -> f64 {
        Some(self.error - self.magnitude()).filter(|relative| *relative < -10.0).unwrap_or(f64::NAN)
    }

    fn straddles_negative_axis(&self) -> bool {
        self.re < IBig::ZERO && !self.im.is_zero() && (self.im.bit_len() as i64 + self.scale) as f64 <= self.error + 3.0
    }

    /// The number with the parts that are zero in `model` set to zero, unless they stand clear of the error: the model
    /// of `asin(1 + 10^-40)` is that of `asin(1)`.
    pub(super) fn shaped_like(self, model: Complex64) -> Self {
        let is_noise = |part: &IBig| (part.bit_len() as i64 + self.scale) as f64 <= self.error + 12.0;
        let keep = |part: IBig, model: f64| if model == 0.0 && is_noise(&part) { IBig::ZERO } else { part };
        if model == Complex64::ZERO {
            self
        } else {
            Self { re: keep(self.re, model.re), im: keep(self.im, model.im), ..self }
        }
    }

    /// The number times `I`.
    pub(super) fn rotated(&self) -> Self {
        Self { re: -&self.im, im: self.re.clone(), ..*self }
    }

    pub(super) fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im, ..*self }
    }

    /// The number times `2^exponent`.
    pub(super) fn doubled(self, exponent: i64) -> Self {
        Self { scale: self.scale + exponent, error: self.error + exponent as f64, ..self }
    }

    pub(super) fn recip(&self) -> Self {
        if self.is_origin() {
            return Self::unknown(self.bits);
        }
        work::spend(8 + self.bits * self.bits / 20_000);
        let (square, shift) = (&self.re * &self.re + &self.im * &self.im, self.bits as i64 + self.length());
        let part = |n: &IBig| shifted(n, shift) / &square;
        let scale = -self.scale - shift;
        let error = log_sum(self.relative_error() - self.magnitude(), scale as f64 + 0.5);
        Self::new(part(&self.re), -part(&self.im), scale, self.bits, error)
    }

    pub(super) fn powi(&self, exponent: i64) -> Self {
        let base = if exponent < 0 { self.recip() } else { self.clone() };
        let n = exponent.unsigned_abs();
        n.checked_ilog2().map_or(self.int(1), |top| {
            (0..top).rev().fold(base.clone(), |power, bit| {
                let square = &power * &power;
                if n >> bit & 1 == 1 { &square * &base } else { square }
            })
        })
    }

    pub(super) fn sqrt(&self) -> Self {
        if self.is_origin() || self.straddles_negative_axis() {
            return if self.is_origin() {
                Self { error: self.error / 2.0, ..self.clone() }
            } else {
                Self::unknown(self.bits)
            };
        }
        let (leading, scale) = self.leading();
        let seed = ball::sqrt(self.on_own_side(leading) * f64::from(1 << scale.rem_euclid(2)));
        let mut root = Self::from_ball(Ball::exact(seed), self.bits).doubled(scale.div_euclid(2));
        let square = self.exact();
        for _ in 0..=(self.bits / 48).ilog2() {
            root = (&root + &(&square * &root.recip())).doubled(-1).exact();
        }
        let error = root.magnitude() + log_sum(self.relative_error() - 1.0, 3.0 - self.bits as f64);
        root.widened(error)
    }

    /// The leading bits with an imaginary part that has not been rounded on to the cut.
    fn on_own_side(&self, leading: Complex64) -> Complex64 {
        if leading.im == 0.0 && self.im < IBig::ZERO { Complex64::new(leading.re, -1e-200) } else { leading }
    }

    pub(super) fn exp(&self) -> Self {
        let magnitude = self.magnitude();
        if magnitude > 40.0 || self.error > -10.0 || self.error.is_nan() {
            return Self::unknown(self.bits);
        }
        // Halve the argument until the series is short, and square the sum as often.
        let smallness = (self.bits as f64).sqrt();
        let halvings = (magnitude + smallness).max(0.0).ceil() as i64;
        let small = self.clone().doubled(-halvings);
        let count = (self.bits as f64 / (halvings as f64 - magnitude)).ceil() as i64 + 1;
        // Horner's rule for count! times the series has integer coefficients.
        let (mut sum, mut coefficient) = (self.int(1), self.int(1));
        for k in (1..=count).rev() {
            coefficient = &coefficient * &self.int(k);
            sum = &(&sum * &small) + &coefficient;
        }
        (0..halvings).fold(&sum * &coefficient.recip(), |power, _| &power * &power)
    }

    pub(super) fn log(&self) -> Self {
        if self.relative_error().is_nan() || self.straddles_negative_axis() {
            return Self::unknown(self.bits);
        }
        // log(z) = y + log(1 - d) with d = 1 - z*exp(-y), which is tiny if y is the logarithm in double precision.
        let (leading, scale) = self.leading();
        let estimate = ball::log(self.on_own_side(leading)) + scale as f64 * LN_2;
        let mut sum = Self::from_ball(Ball::exact(estimate), self.bits);
        let defect = &self.int(1) - &(self * &(-&sum).exp());
        let mut power = defect.clone();
        for k in 1..=self.bits as i64 {
            if power.magnitude() < -(self.bits as f64) {
                break;
            }
            sum = &sum - &(&power * &self.int(k).recip());
            power = &power * &defect;
        }
        sum.widened(log_sum(power.error, -(self.bits as f64)))
    }

    pub(super) fn pow(&self, exponent: &Self) -> Self {
        (&self.log() * exponent).exp()
    }
}

impl Add for &Wide {
    type Output = Wide;
    fn add(self, other: Self) -> Wide {
        work::spend(3 + self.bits / 256);
        let error = log_sum(self.error, other.error);
        if self.is_origin() || other.is_origin() {
            let kept = if self.is_origin() { other } else { self };
            return Wide::new(kept.re.clone(), kept.im.clone(), kept.scale, self.bits, error);
        }
        let top = (self.scale + self.length()).max(other.scale + other.length());
        let finest = self.scale.min(other.scale);
        let scale = finest.max(top - self.bits as i64 - 8);
        let part = |a: &IBig, b: &IBig| shifted(a, self.scale - scale) + shifted(b, other.scale - scale);
        let error = if scale > finest { log_sum(error, scale as f64 + 1.0) } else { error };
        Wide::new(part(&self.re, &other.re), part(&self.im, &other.im), scale, self.bits, error)
    }
}

impl Neg for &Wide {
    type Output = Wide;
    fn neg(self) -> Wide {
        Wide { re: -&self.re, im: -&self.im, ..*self }
    }
}

impl Sub for &Wide {
    type Output = Wide;
    fn sub(self, other: Self) -> Wide {
        self.add(&other.neg())
    }
}

impl Mul for &Wide {
    type Output = Wide;
    fn mul(self, other: Self) -> Wide {
        work::spend(6 + self.bits * self.bits / 40_000);
        let own = log_sum(self.magnitude(), self.error);
        let error = log_sum(own + other.error, self.error + other.magnitude());
        let re = &self.re * &other.re - &self.im * &other.im;
        let im = &self.re * &other.im + &self.im * &other.re;
        Wide::new(re, im, self.scale + other.scale, self.bits, error)
    }
}
