//! How many points a comparison needs, and where they lie.

use super::branches::may_depend_on_branch;
use crate::expr::{Expr, FunctionClass};
use crate::numeric::{Ball, Op, Program, Region, Sample};
use crate::signs::{Known, Point};

/// An identity between single-valued functions holds everywhere or almost nowhere.
const SINGLE_VALUED_POINTS: usize = 3;

/// One between functions with cuts may hold in a part of the plane only, so it gets as many points as [`BUDGET`] buys.
const MULTI_VALUED_POINTS: (usize, usize) = (32, 48);

/// The time to spend on points, in multiplications.
const BUDGET: usize = 8000;

/// The moduli of the variable and of the parameters, taken in turn. There are seven, so that each meets all quadrants.
const SCALES: [((f64, f64), (f64, f64)); 7] = [
    ((0.6, 1.5), (0.4, 1.8)),
    ((1.6, 3.0), (0.5, 2.2)),
    ((0.2, 0.7), (0.3, 1.6)),
    ((1.0, 2.2), (1.0, 2.3)),
    ((3.0, 7.0), (0.3, 1.5)),
    ((0.4, 1.8), (0.2, 2.4)),
    ((1.2, 2.4), (0.3, 2.0)),
];

/// The modulus of the variable at the last points, which look for cuts far from the origin.
const FAR: (f64, f64) = (12.0, 60.0);

/// The same where there are special functions, whose series grow long.
const LESS_FAR: (f64, f64) = (4.0, 9.0);

/// The cost of a special function, in multiplications.
const SPECIAL_COST: usize = 150;

/// At the real point of number `k`, a parameter is negative if `k` shares an odd number of bits with its mask; the
/// variable has the mask 1. So any two take all pairs of signs within eight points, and most triples do too.
const SIGN_MASKS: [u32; 12] = [2, 4, 7, 11, 13, 14, 6, 3, 5, 10, 12, 15];

/// What binds the points.
#[derive(Clone, Copy)]
pub(super) enum Points<'a> {
    Generic,
    /// The unknowns that the assumptions speak of take their values from its samples, of which there are some.
    Within(&'a Known),
    Given(&'a [Point]),
}

/// The points for one comparison.
pub(super) struct Plan<'a> {
    points: Points<'a>,
    /// How many of them are to be tried.
    pub count: usize,
    is_real: bool,
    far: (f64, f64),
    parameters: Vec<&'a Expr>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(program: &'a Program, points: Points<'a>) -> Self {
        let ops = || program.varying_steps().iter().map(|(_, op)| op);
        let is_real = ops().any(|op| matches!(op, Op::Call(func, _) if func.is_piecewise()));
        let count = match may_depend_on_branch(program) {
            true => (BUDGET / ops().map(cost).sum::<usize>()).clamp(MULTI_VALUED_POINTS.0, MULTI_VALUED_POINTS.1),
            false => SINGLE_VALUED_POINTS,
        };
        let count = if let Points::Given(all) = points { all.len() } else { count };
        let parameters = ops().filter_map(|op| match op {
            Op::Unknown(expr) if !expr.is_var() => Some(expr),
            _ => None,
        });
        let far = if ops().any(|op| cost(op) == SPECIAL_COST) { LESS_FAR } else { FAR };
        Self { points, count, is_real, far, parameters: parameters.take(SIGN_MASKS.len()).collect() }
    }

    /// The values at the point of this number, which may be beyond `count`. Of every eight points four are complex,
    /// three real and one positive.
    pub(super) fn point(&self, number: usize) -> impl Fn(&Expr) -> Ball {
        let (round, place) = (number / 8, number % 8);
        let (region, index) = match place {
            _ if self.is_real => (Region::Real, number),
            0 | 2 | 4 | 6 => (Region::Complex, number / 2),
            1 => (Region::Positive, round),
            _ => (Region::Real, 3 * round + place / 2),
        };
        let (near, parameters) = SCALES[number % SCALES.len()];
        let is_far = self.count > SINGLE_VALUED_POINTS && (self.count - 4..self.count).contains(&number);
        let sample = Sample { region, index: index as u32, variable: if is_far { self.far } else { near }, parameters };
        move |unknown| {
            let bound = match self.points {
                Points::Generic => None,
                Points::Given(all) => Some(all[number % all.len()].value(unknown)),
                // Seven is prime to the periods of the other choices.
                Points::Within(known) => match &known.samples()[number % 7 % known.samples().len()] {
                    sample if known.has_real_symbols() && !unknown.is_var() => Some(sample.value(unknown)),
                    sample => sample.bound(unknown),
                },
            };
            if let Some(value) = bound {
                return value;
            }
            let value = sample.value(unknown);
            match (region == Region::Real).then(|| self.parameters.iter().position(|own| *own == unknown)).flatten() {
                Some(at) if (sample.index & SIGN_MASKS[at]).count_ones() % 2 == 1 => Ball::real(-value.re.abs()),
                Some(_) => Ball::real(value.re.abs()),
                None => Ball::exact(value),
            }
        }
    }
}

fn cost(op: &Op) -> usize {
    match op {
        Op::Call(func, _) if func.info().class > FunctionClass::Elementary => SPECIAL_COST,
        Op::Hypergeometric(..) | Op::Root(..) => SPECIAL_COST,
        Op::Call(..) | Op::Pow(_) | Op::Exp(_) => 10,
        Op::Sqrt(_) | Op::Powi(..) | Op::Unknown(_) => 3,
        _ => 1,
    }
}
