//! The check of a definite integral, by quadrature at values of the parameters that meet its conditions.

use super::{Verdict, peaks};
use crate::expr::{Expr, Func, Heads};
use crate::numeric::quadrature::{self, Area};
use crate::numeric::{Ball, Curve};
use crate::signs::{Known, Point};
use crate::work;

/// The relative error up to which quadrature speaks for or against a value.
const TRUSTED: f64 = 1e-5;

/// The values of the parameters that must agree, without and with integers among them.
const WANTED: [usize; 2] = [3, 6];

/// The work allowed at one of them.
const QUADRATURE_WORK: u64 = 1_500_000;

/// Below this distance from an end, what cancels is not worth more bits.
const NEAREST: f64 = 1e-45;

/// An integral over the cells of a partition, ready for quadrature.
pub(crate) struct Quadrature {
    /// For each, the integrand by the distance from an end, and the length unless that is infinite.
    stretches: Vec<(Curve, Option<Expr>)>,
    oscillates: bool,
    /// Whether the integrand has steps that the partition lacks.
    hides_steps: bool,
}

impl Quadrature {
    /// If `folds`, the two sides of each inner point, and those of the whole line, are added before they are
    /// integrated.
    pub(crate) fn new(integrand: &Expr, points: &[Expr], is_complete: bool, folds: Option<&Point>) -> Option<Self> {
        let (t, is_infinite) = (Expr::var(), |point: &Expr| point.infinite_sign().is_some());
        let points =
            if points.iter().all(is_infinite) { &[points[0].clone(), Expr::zero(), points[1].clone()] } else { points };
        let mut stretches: Vec<(Expr, Option<Expr>)> = Vec::new();
        let from = |point: &Expr, direction: i64| integrand.at(&(point + Expr::int(direction) * &t));
        let mut cells: Vec<[Expr; 2]> = points.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]).collect();
        if let Some(sample) = folds {
            let gaps =
                cells.iter().filter(|cell| !cell.iter().any(is_infinite)).map(|[a, b]| sample.of(&(b - a)).value.re);
            let radius = Expr::fraction(1, (3.0 / gaps.fold(1.0, f64::min)).ceil() as i64);
            for (at, point) in points[1..points.len() - 1].iter().enumerate() {
                stretches.push((from(point, 1) + from(point, -1), Some(radius.clone())));
                (cells[at][1], cells[at + 1][0]) = (point - &radius, point + &radius);
            }
            if is_infinite(&points[0]) && points.last().is_some_and(is_infinite) {
                let ([_, left], [right, _]) = (cells.remove(0), cells.pop()?);
                stretches.push((from(&left, -1) + from(&right, 1), None));
            }
        }
        for [lower, upper] in &peaks::cut_at_centres(integrand, cells) {
            work::charge(1)?;
            let half = (!is_infinite(lower) && !is_infinite(upper)).then(|| (upper - lower) * Expr::fraction(1, 2));
            let ends = [(lower, 1), (upper, -1)].into_iter().filter(|(end, _)| !is_infinite(end));
            stretches.extend(ends.map(|(end, direction)| (from(end, direction), half.clone())));
        }
        let waves = Heads::any_of(&["sin", "cos", "Si", "Ci", "FresnelS", "FresnelC", "BesselJ", "BesselY", "StruveH"]);
        let oscillates = integrand.heads().intersects(waves | Heads::of(Func::SphericalBesselJ)) || integrand.has_i();
        let stretches = stretches
            .into_iter()
            .map(|(term, length)| Some((Curve::new(&term)?, length)).filter(|_| !work::exhausted()))
            .collect::<Option<_>>()?;
        Some(Self {
            stretches,
            oscillates,
            hides_steps: !is_complete && integrand.heads().intersects(Heads::PIECEWISE),
        })
    }

    pub(crate) fn area(&mut self, sample: &Point) -> Area {
        let parameters = |name: &Expr| sample.value(name);
        let each = |(curve, length): &mut (Curve, Option<Expr>)| {
            // Any other length of 0 has underflowed.
            let is_empty = length.as_ref().is_some_and(|own| own.is_zero() || own.has_symbol());
            let length = length.as_ref().map(|own| sample.of(own).value.re);
            let direction = length.map_or(1.0, f64::signum);
            let mut at = |t: f64, slack: f64| match curve.at(direction * t, &parameters) {
                y if y.error <= slack.max(1e-10 * y.size()) || !(NEAREST..=1e6).contains(&t) => y,
                y => {
                    Some(curve.precisely_at(direction * t, &parameters, 320)).filter(|own| own.is_known()).unwrap_or(y)
                }
            };
            let area = match length {
                _ if work::exhausted() => Area::UNKNOWN,
                Some(0.0) if is_empty => Area::default(),
                Some(0.0) => Area::UNKNOWN,
                Some(length) if self.hides_steps => quadrature::over_steps(&mut at, length.abs()),
                Some(length) => quadrature::from_end(&mut at, length.abs()),
                None => quadrature::to_infinity(&mut at, self.oscillates),
            };
            Area { value: area.value * direction, ..area }
        };
        work::with_budget(QUADRATURE_WORK, || self.stretches.iter_mut().map(each).fold(Area::default(), Area::plus))
    }

    /// Whether the value is that of the integral. `None` if it cannot be evaluated, since it may then have no value.
    pub(crate) fn verdict(&mut self, value: &Expr, has_parameters: bool, known: &Known) -> Option<Verdict> {
        let mut curve = Curve::new(value)?;
        let has_integers = known.conditions().iter().any(|own| own.as_call(Func::IsInteger).is_some());
        let wanted = if has_parameters { WANTED[usize::from(has_integers)] } else { 1 };
        let (mut agreed, mut failed) = (0, 0);
        for sample in known.samples().iter().take(if has_parameters { usize::MAX } else { 1 }) {
            if agreed == wanted || failed == 2 && agreed != 1 {
                break;
            }
            let stated: Ball = curve.accurately_at(0.0, &|name| sample.value(name), 1e-9);
            // A formula that has no value at an integer has missed a case.
            if !stated.is_known() && (has_integers || agreed == 0 && (failed == 1 || !has_parameters)) {
                return None;
            }
            let area = self.area(sample);
            let (error, gap) = (area.error + stated.error, (area.value - stated.value).norm());
            match () {
                () if area.is_within(1e-3) && gap > 300.0 * error + 1e-7 * area.scale + 1e-280 => {
                    return Some(Verdict::Refuted);
                }
                () if error <= TRUSTED * area.scale
                    && gap <= 30.0 * error + 1e-8 * area.scale
                    && area.scale > 1e-250 =>
                {
                    agreed += 1
                }
                () if area.scale == 0.0 && gap == 0.0 && area.error == 0.0 && (has_parameters || value.is_zero()) => {
                    agreed += 1
                }
                () => failed += 1,
            }
        }
        Some(if agreed >= wanted.min(2) { Verdict::Verified } else { Verdict::Inconclusive })
    }
}
