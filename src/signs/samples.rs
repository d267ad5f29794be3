//! Points that meet the assumptions, and the ranges of the symbols.

use super::facts::{linear_in, unknowns};
use super::{Known, Signs};
use crate::expr::{Expr, OrderedMap, OrderedSet};
use crate::numeric::{self, Ball, Encloser, Enclosure, Interval, Region, Sample};
use crate::work;

/// The number of sample points.
const POINTS: u32 = 6;

/// The number of further points, and the factors by which their values differ from those of a sample.
const FURTHER_POINTS: u32 = 24;
const STRETCHES: [f64; 8] = [1.0, -1.0, 0.125, -0.25, 0.5, 3.0, -4.0, 8.0];

/// The most fresh starts in the search for them, and the most draws for one symbol.
const MAX_STARTS: u32 = 60;
const MAX_DRAWS: u32 = 16;

/// Values for the unknowns that the assumptions bind. Any other is generic, and differs from point to point.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    index: u32,
    is_real: bool,
    values: OrderedMap<Expr, f64>,
}

impl Point {
    /// The value of an unknown, if the assumptions bind it.
    pub(crate) fn bound(&self, unknown: &Expr) -> Option<Ball> {
        self.values.get(unknown).map(|value| Ball::real(*value))
    }

    pub(crate) fn value(&self, unknown: &Expr) -> Ball {
        let region = match self.is_real {
            true if self.index == 0 => Region::Positive,
            true => Region::Real,
            false => Region::Complex,
        };
        let sample = Sample { region, index: self.index, variable: (0.3, 2.5), parameters: (0.3, 2.3) };
        self.bound(unknown).unwrap_or_else(|| Ball::exact(sample.value(unknown)))
    }

    pub(crate) fn of(&self, term: &Expr) -> Ball {
        numeric::value_of(term, &|unknown| self.value(unknown))
    }

    pub(crate) fn x(&self) -> f64 {
        self.value(&Expr::var()).value.re
    }

    /// The same point with another `x`.
    pub(crate) fn at(&self, x: f64) -> Self {
        let mut moved = self.clone();
        moved.values.insert(Expr::var(), x);
        moved
    }

    pub(crate) fn meets(&self, condition: &Expr) -> bool {
        self.of(condition).value.re == 1.0
    }
}

/// A number within a range, well clear of its ends and of 0, from a uniform one. Later draws go further afield.
fn drawn(range: Interval, uniform: f64, reach: f64) -> f64 {
    let distance = |share: f64| 0.3 / reach + 2.0 * reach * share * share + 0.4 * share;
    match (range.low.is_finite(), range.high.is_finite()) {
        (true, true) => range.low + (range.high - range.low) * (0.5 + (0.5 - 0.12 / reach) * (2.0 * uniform - 1.0)),
        (true, false) => range.low + distance(uniform),
        (false, true) => range.high - distance(uniform),
        (false, false) => distance((2.0 * uniform - 1.0).abs()).copysign(uniform - 0.5),
    }
}

impl Known {
    /// A few points that meet the assumptions. There may be none, if such points are rare.
    pub(crate) fn samples(&self) -> &[Point] {
        self.0.samples.get_or_init(|| {
            let given = &self.0.given;
            let mut bound: OrderedSet<Expr> = given.conditions.iter().flat_map(unknowns).collect();
            let is_real = |own: &Expr| {
                given.all_are_real
                    || given
                        .signs
                        .get(own)
                        .is_none_or(|signs| !signs.within(Signs::NONZERO) || signs.within(Signs::REAL))
            };
            bound.retain(is_real);
            bound.sort_by_key(|own| (own.is_var(), !given.residues.contains_key(own)));
            // Each condition and fact is due when the last of its unknowns gets a value.
            let turn = |term: &Expr| unknowns(term).iter().filter_map(|own| bound.get_index_of(own)).max();
            let mut due = vec![(Vec::new(), Vec::new()); bound.len()];
            for (condition, at) in given.conditions.iter().filter_map(|own| Some((own, turn(own)?))) {
                due[at].0.push(condition);
            }
            for (term, signs, at) in given.signs.iter().filter_map(|(term, signs)| Some((term, *signs, turn(term)?))) {
                due[at].1.extend(linear_in(term, &bound[at]).map(|(slope, rest)| (slope, rest, signs)));
            }
            let attempt = |index: u32| {
                let mut point = Point { index, is_real: given.all_are_real, values: OrderedMap::default() };
                for (unknown, (conditions, lines)) in bound.iter().zip(&due) {
                    let range = lines.iter().fold(Interval::WHOLE, |range, (slope, rest, signs)| {
                        range.meet(half_line(
                            point.of(slope).value.re,
                            Interval::point(point.of(rest).value.re),
                            *signs,
                        ))
                    });
                    (0..MAX_DRAWS).find(|draw| {
                        let reach = f64::from(1 + draw / 4 + index / POINTS).powi(2);
                        let uniform = numeric::uniform_for(unknown, index * MAX_DRAWS + draw);
                        point
                            .values
                            .insert(unknown.clone(), self.rounded(unknown, drawn(range, uniform, reach), uniform));
                        conditions.iter().all(|condition| point.meets(condition))
                    })?;
                    work::spend(conditions.len());
                }
                Some(point)
            };
            (0..MAX_STARTS).filter_map(attempt).take(POINTS as usize).collect()
        })
    }

    /// Whether the term has this sign at one of some points that lie further afield than the samples, and meet the
    /// assumptions too.
    pub(super) fn is_seen_afield(&self, term: &Expr, sign: Signs) -> bool {
        let shows = |(trial, sample): (u32, &Point)| {
            let value = |unknown: &Expr| {
                let draw = numeric::uniform_for(unknown, MAX_STARTS * MAX_DRAWS + trial) * STRETCHES.len() as f64;
                sample.value(unknown) * STRETCHES[draw as usize % STRETCHES.len()]
            };
            Signs::of_value(numeric::value_of(term, &value)) == sign
                && self.conditions().iter().all(|own| numeric::value_of(own, &value).value.re == 1.0)
        };
        (0..FURTHER_POINTS).zip(self.samples().iter().cycle()).any(shows)
    }

    /// A value near this one that the unknown can have.
    fn rounded(&self, unknown: &Expr, value: f64, uniform: f64) -> f64 {
        let Some((modulus, remainder)) = self.0.given.residues.get(unknown) else { return value };
        let (modulus, remainder) = (modulus.to_f64(), remainder.to_f64());
        ((value - remainder) / modulus + (uniform * 64.0).fract() - 0.5).round() * modulus + remainder
    }

    /// An enclosure of the term over all values that the assumptions allow.
    pub(crate) fn enclosure(&self, term: &Expr) -> Enclosure {
        self.enclosure_in(term, self.ranges())
    }

    fn enclosure_in(&self, term: &Expr, ranges: &OrderedMap<Expr, Interval>) -> Enclosure {
        let generic = if self.0.given.all_are_real { Enclosure::real(Interval::WHOLE) } else { Enclosure::PLANE };
        let range = |unknown: &Expr| ranges.get(unknown).map_or(generic, |range| Enclosure::real(*range));
        Encloser::new(term).map_or(Enclosure::PLANE, |mut encloser| encloser.over(range))
    }

    /// The bounds of the real unknowns. Two rounds carry them through chains such as `0 < a < b < 1`.
    fn ranges(&self) -> &OrderedMap<Expr, Interval> {
        self.0.ranges.get_or_init(|| {
            let given = &self.0.given;
            let real = || given.signs.iter().filter(|(_, signs)| given.all_are_real || signs.within(Signs::REAL));
            let mut ranges: OrderedMap<Expr, Interval> =
                real().filter(|(term, _)| term.depth() == 0).map(|(term, _)| (term.clone(), Interval::WHOLE)).collect();
            let lines = real().flat_map(|(term, signs)| {
                let line = move |unknown: Expr| Some((linear_in(term, &unknown)?, unknown, *signs));
                unknowns(term).into_iter().filter_map(line)
            });
            let lines: Vec<_> = lines.collect();
            for ((slope, rest), unknown, signs) in lines.iter().chain(&lines) {
                let rest = rest
                    .as_i64()
                    .map_or_else(|| self.enclosure_in(rest, &ranges), |n| Enclosure::real(Interval::point(n as f64)));
                let Some(slope) = slope.as_number().filter(|_| rest.is_real()) else { continue };
                let mut bound = half_line(slope.to_f64(), rest.re, *signs);
                if given.residues.get(unknown).is_some_and(|(modulus, rest)| modulus.is_integer() && rest.is_integer())
                {
                    let step =
                        if Signs::ZERO.and(*signs) == Signs::NONE && rest.re.low == rest.re.high { 1e-9 } else { 0.0 };
                    bound = Interval { low: (bound.low + step).ceil(), high: (bound.high - step).floor() };
                }
                let range = ranges.entry(unknown.clone()).or_insert(Interval::WHOLE);
                *range = range.meet(bound);
            }
            ranges
        })
    }
}

/// Where `slope*u + rest` may have one of these signs.
fn half_line(slope: f64, rest: Interval, signs: Signs) -> Interval {
    let root = if slope.abs() == 1.0 { -rest * Interval::point(slope) } else { -rest * Interval::point(slope).recip() };
    match if slope < 0.0 { signs.flipped() } else { signs }.and(Signs::REAL) {
        _ if slope == 0.0 || slope.is_nan() => Interval::WHOLE,
        Signs::ZERO => root,
        signs if signs.within(Signs::AT_LEAST_ZERO) => Interval { high: f64::INFINITY, ..root },
        signs if signs.within(Signs::AT_MOST_ZERO) => Interval { low: f64::NEG_INFINITY, ..root },
        _ => Interval::WHOLE,
    }
}
