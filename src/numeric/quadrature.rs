//! Numerical integration with an estimate of the error.
//!
//! The double-exponential rule takes singular ends. Gauss's rule, on halved panels, takes what varies too fast for it.
//! An oscillating tail is faded out smoothly at doubling distances, and the results are extrapolated.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::OnceLock;

use num_complex::Complex64;

use super::ball::{Ball, size};
use super::functions;
use crate::expr::Func;
use crate::work;

/// The relative error at which a rule stops.
const GOAL: f64 = 1e-10;

/// How often the step of the double-exponential rule is halved.
const MAX_LEVEL: u32 = 5;

/// The nodes of Gauss's rule.
const NODES: usize = 12;

/// The most panels of one range.
const MAX_PANELS: usize = 1500;

/// How often the length of an oscillating tail is doubled.
const MAX_DOUBLINGS: usize = 11;

/// How many powers of 16 are searched for the bulk of an infinite range.
const MAX_SCALES: i32 = 100;

/// The integrand at a distance from the end of a range. It is told the absolute error that would not matter.
pub(crate) type Integrand<'a> = &'a mut dyn FnMut(f64, f64) -> Ball;

/// An integral, with the integral of the modulus as its scale.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Area {
    pub value: Complex64,
    pub error: f64,
    pub scale: f64,
}

impl Area {
    pub(crate) const UNKNOWN: Self = Self { value: Complex64::ZERO, error: f64::INFINITY, scale: 0.0 };

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { value: self.value + other.value, error: self.error + other.error, scale: self.scale + other.scale }
    }

    pub(crate) fn is_within(self, part: f64) -> bool {
        self.error <= part * self.scale
    }

    fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self.is_within(100.0 * GOAL) {
            return self;
        }
        Some(other()).filter(|other| other.error < self.error).unwrap_or(self)
    }

    fn add(&mut self, y: Ball, weight: f64) {
        self.value += y.value * weight;
        (self.error, self.scale) = (self.error + y.error * weight, self.scale + y.size() * weight);
    }
}

/// The trapezoidal rule in `u`, where `map` gives the point and its derivative.
fn double_exponential(f: Integrand, map: impl Fn(f64) -> (f64, f64)) -> Area {
    let (mut sum, mut reach, mut tails, mut previous) = (Area::default(), [6.5_f64; 2], [0.0; 2], Area::UNKNOWN);
    for level in 0..=MAX_LEVEL {
        let step = 0.5_f64.powi(level as i32 + 1);
        for (side, direction) in [1.0, -1.0].into_iter().enumerate() {
            let (first, stride) = if level == 0 { (side as f64 * step, step) } else { (step, 2.0 * step) };
            let (mut u, mut last) = (first, [f64::INFINITY; 2]);
            while u < reach[side] {
                let (t, weight) = map(direction * u);
                let is_inside = weight > 1e-280 && weight < 1e280 && work::charge(1).is_some();
                let y = if is_inside { f(t, 0.1 * GOAL * sum.scale / weight) } else { Ball::UNKNOWN };
                if !y.is_known() || y.error > y.size() && y.error * weight > 1e-3 * sum.scale && u > 1.0 {
                    // What lies beyond is no more than the last term, if the terms were falling fast.
                    (reach[side], tails[side]) = (u, if last[1] < 0.5 * last[0] { last[1] } else { f64::INFINITY });
                    break;
                }
                sum.add(y, weight);
                last = [last[1], y.size() * weight];
                if level == 0 && u >= 2.0 && last[1] < 1e-4 * GOAL * sum.scale && last[1] <= last[0] {
                    reach[side] = u;
                }
                u += stride;
            }
        }
        let (value, scale) = (sum.value * step, sum.scale * step);
        let change = if level == 0 { f64::INFINITY } else { size(value - previous.value) };
        previous = Area { value, scale, error: change + (sum.error + tails[0] + tails[1]) * step };
        if level > 1 && change <= 100.0 * GOAL * scale || work::exhausted() {
            break;
        }
    }
    if work::exhausted() { Area::UNKNOWN } else { previous }
}

/// The nodes between 0 and 1, and their weights.
fn gauss_rule() -> &'static [(f64, f64); NODES] {
    static RULE: OnceLock<[(f64, f64); NODES]> = OnceLock::new();
    let legendre = |x: f64| {
        let next = |(before, now): (f64, f64), k: f64| (now, ((2.0 * k + 1.0) * x * now - k * before) / (k + 1.0));
        let (before, now) = (1..NODES).map(|k| k as f64).fold((1.0, x), next);
        (now, NODES as f64 * (x * now - before) / (x * x - 1.0))
    };
    let node = |k: usize| {
        let start = (PI * (k as f64 + 0.75) / (NODES as f64 + 0.5)).cos();
        let x = (0..6).fold(start, |x, _| x - legendre(x).0 / legendre(x).1);
        (0.5 - 0.5 * x, ((1.0 - x * x) * legendre(x).1.powi(2)).recip())
    };
    RULE.get_or_init(|| std::array::from_fn(node))
}

/// Gauss's rule on panels that are halved until their halves agree with them. The second result is weighted by `fade`.
fn panels(f: Integrand, from: f64, to: f64, floor: f64, fade: impl Fn(f64) -> f64) -> [Area; 2] {
    let mut rule = |a: f64, b: f64, floor: f64| {
        let mut areas = [Area::default(); 2];
        for (node, weight) in gauss_rule() {
            let (t, weight) = (a + (b - a) * node, (b - a) * weight);
            let y = f(t, GOAL * floor / (to - from));
            areas[0].add(y, weight);
            areas[1].add(y, weight * fade(t));
        }
        areas
    };
    let first = rule(from, to, floor);
    let (mut open, mut total, mut floor) = (vec![(from, to, first)], [Area::default(); 2], floor);
    for _ in 0..MAX_PANELS {
        let Some((a, b, whole)) = open.pop() else { return total };
        let middle = 0.5 * (a + b);
        let (left, right) = (rule(a, middle, floor), rule(middle, b, floor));
        let halves = [left[0].plus(right[0]), left[1].plus(right[1])];
        let change = size(halves[0].value - whole[0].value).max(size(halves[1].value - whole[1].value));
        if !(change + halves[0].error).is_finite() || work::charge(NODES).is_none() {
            break;
        }
        floor = floor.max(halves[0].scale);
        if change <= GOAL * floor + 4.0 * halves[0].error || b - a < 1e-13 * (to - from) {
            total = [0, 1].map(|at| total[at].plus(Area { error: halves[at].error + change, ..halves[at] }));
        } else {
            open.extend([(middle, b, right), (a, middle, left)]);
        }
    }
    [Area::UNKNOWN; 2]
}

/// The integral between two points at which the integrand is smooth.
pub(crate) fn between(f: Integrand, from: f64, to: f64) -> Area {
    panels(f, from, to, 0.0, |_| 0.0)[0]
}

/// The integral from 0, where the integrand may be singular, to `length`.
pub(crate) fn from_end(f: Integrand, length: f64) -> Area {
    let up_to = |f: Integrand, length: f64| {
        double_exponential(f, |u| {
            let small = (-PI * u.sinh().abs()).exp();
            let weight = length * PI * u.cosh() * small / (1.0 + small).powi(2);
            (length * if u < 0.0 { small } else { 1.0 } / (1.0 + small), weight)
        })
    };
    let near = length / 256.0;
    // A range is taken scale by scale if it is long, has a pole just beyond 0, or has died away near 0. The last method
    // below would miss the peak.
    let mut at = |t: f64| f(t, f64::INFINITY);
    let mut is_peaked =
        || at(0.0).is_nonzero() || at(near).size() == 0.0 && (1..=8).any(|k| at(near / 256_f64.powi(k)).is_nonzero());
    if near > 1.0 && near.is_finite() || near > 1e-100 && is_peaked() {
        return up_to(f, length).or_else(|| match between(f, near, length) {
            far if far.error.is_finite() => far.plus(from_end(f, near)),
            unknown => unknown,
        });
    }
    up_to(f, length)
        .or_else(|| up_to(f, near).plus(between(f, near, length)))
        .or_else(|| oscillating(&mut |s, slack| f(s.recip(), slack * s * s) * (s * s).recip(), length.recip()))
}

/// The same for an integrand with steps at unknown points. A rule misses a step beyond its last node, and does not know
/// it. So the range is taken twice, with other nodes.
pub(crate) fn over_steps(f: Integrand, length: f64) -> Area {
    let (first, cut) = (from_end(f, length), 0.381_966 * length);
    let second = from_end(f, cut).plus(between(f, cut, length));
    Area { error: first.error + second.error + size(first.value - second.value), ..first }
}

/// The integral from 0, where the integrand may be singular, to infinity.
pub(crate) fn to_infinity(f: Integrand, oscillates: bool) -> Area {
    let about = |f: Integrand, centre: f64| {
        let point = |u: f64| centre * (FRAC_PI_2 * u.sinh()).exp();
        double_exponential(f, |u| (point(u), point(u) * FRAC_PI_2 * u.cosh()))
    };
    let plain = if oscillates { Area::UNKNOWN } else { about(f, 1.0) };
    plain.or_else(|| {
        // Extrapolation from near 0 would give a limit to sums that are still growing.
        let centre = (!oscillates).then(|| bulk(f)).filter(|centre| *centre > 1.0);
        let far = centre.map(|centre| about(f, centre)).filter(|area| area.is_within(1e4 * GOAL));
        far.unwrap_or_else(|| from_end(f, 1.0).plus(oscillating(f, 1.0)))
    })
}

/// The distance from 1 on, within a factor of 16, around which most of the integral lies.
fn bulk(f: Integrand) -> f64 {
    work::spend(MAX_SCALES as usize);
    let shares = (0..MAX_SCALES).map(|k| 16_f64.powi(k)).map(|t| (t, f(t, f64::INFINITY)));
    let shares = shares.filter(|(_, y)| y.is_known() && y.is_nonzero()).map(|(t, y)| (t, t * y.size()));
    shares.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(1.0, |(t, _)| t)
}

/// The integral from a positive `start` to infinity.
fn oscillating(f: Integrand, start: f64) -> Area {
    let (mut passed, mut sums, mut best) = (Area::default(), Vec::new(), Area::UNKNOWN);
    let mut guesses = [Complex64::new(f64::NAN, 0.0); 2];
    for doubling in 0..MAX_DOUBLINGS {
        let from = start * f64::from(1 << doubling);
        let fade = |t: f64| 0.5 * functions::call(Func::Erfc, &[Ball::real(9.6 * (t / from - 1.5))]).value.re;
        let [whole, faded] = panels(f, from, 2.0 * from, passed.scale, fade);
        if !whole.error.is_finite() {
            break;
        }
        sums.push(passed.value + faded.value);
        passed = passed.plus(whole);
        let guess = extrapolated(&sums);
        let change = size(guess - guesses[1]) + 0.01 * size(guess - guesses[0]);
        if doubling > 2 && change + passed.error < best.error {
            best =
                Area { value: guess, error: change + passed.error, scale: passed.scale.min(100.0 * size(guess) + 1.0) };
        }
        guesses = [guesses[1], guess];
        if best.is_within(100.0 * GOAL) {
            break;
        }
    }
    best
}

/// The limit of a sequence that nears it as a few geometric ones do, by Wynn's epsilon algorithm.
fn extrapolated(sums: &[Complex64]) -> Complex64 {
    let (mut before, mut column) = (vec![Complex64::ZERO; sums.len()], sums.to_vec());
    let mut best = (f64::INFINITY, sums.last().copied().unwrap_or_default());
    for depth in 0.. {
        let [.., earlier, last] = column[..] else { break };
        if depth % 2 == 0 && size(last - earlier) < best.0 {
            best = (size(last - earlier), last);
        }
        let next = column.windows(2).zip(&before[1..]).map(|(pair, before)| before + (pair[1] - pair[0]).inv());
        let next = next.collect();
        before = std::mem::replace(&mut column, next);
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(area: Area, expected: f64) {
        assert!(area.is_within(1e-6) && (area.value.re - expected).abs() <= 4.0 * area.error + 1e-12, "{area:?}");
    }

    #[test]
    fn singular_ends_and_oscillating_tails_are_within_their_errors() {
        assert_near(from_end(&mut |t, _| Ball::rounded(t.powf(-0.9)), 1.0), 10.0);
        assert_near(from_end(&mut |t, _| Ball::rounded((300.0 * t).cos()), 1.0), 300.0_f64.sin() / 300.0);
        assert_near(to_infinity(&mut |t, _| Ball::rounded((1.0 + t * t).recip()), false), FRAC_PI_2);
        assert_near(to_infinity(&mut |t, _| Ball::rounded(1e25 / (1e50 + t * t)), false), FRAC_PI_2);
        assert_near(to_infinity(&mut |t, _| Ball::rounded(t.sin() / t), true), FRAC_PI_2);
        assert_near(to_infinity(&mut |t, _| Ball::rounded((t.sin() / t).powi(2)), true), FRAC_PI_2);
    }
}
