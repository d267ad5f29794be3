//! Whether an integral over a range converges, decided at each singular point before any method runs.

use super::{Approach, Calculus, Purpose};
use crate::algebra;
use crate::expr::{Expr, Func, Rational};
use crate::numeric::{Encloser, Enclosure, Interval};
use crate::outcome::Divergence;

/// What an integral does at one point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Behaviour {
    Converges,
    /// It goes as this power of the distance, or as its logarithm for 0.
    Power(Expr),
    /// It grows more slowly than any power, and is no plain logarithm.
    Logarithmic,
    GrowsExponentially,
    Swings,
}

impl Behaviour {
    fn reason(&self, is_infinite: bool) -> String {
        match self {
            Self::Power(order) if is_infinite => match -order - Expr::one() {
                n if n.is_zero() => "the integrand does not tend to 0".into(),
                n => format!("the integrand goes as the power {n} of the variable, which is not below -1"),
            },
            Self::Power(order) => match Expr::one() - order {
                n if n.is_integer() => format!("the integrand has a pole of order {n}"),
                n => format!("the integrand goes as the power {} of the distance, which is not above -1", -n),
            },
            Self::Logarithmic => {
                "the integrand goes as the power -1, and its logarithmic factor does not make up for that".into()
            }
            Self::GrowsExponentially => "the integrand grows exponentially".into(),
            Self::Swings | Self::Converges => "the integral oscillates, and the oscillation does not die away".into(),
        }
    }
}

impl Calculus<'_> {
    /// The divergence, if there is one. `None` if that cannot be decided.
    pub(crate) fn convergence(&self, integrand: &Expr, lower: &Expr, upper: &Expr) -> Option<Result<(), Divergence>> {
        let partition = self.partition(integrand, lower, upper, Purpose::Poles);
        let mut is_decided = partition.is_complete;
        for at in partition.cells().flat_map(|(lower, upper)| [Approach::above(lower), Approach::below(upper)]) {
            match self.behaviour(integrand, &at) {
                Some(Behaviour::Converges) => {}
                Some(other) => {
                    return Some(Err(Divergence {
                        reason: other.reason(at.point.infinite_sign().is_some()),
                        point: at.point,
                    }));
                }
                None => is_decided = false,
            }
        }
        let stray = partition.strays.iter().find_map(|(term, spot)| self.pole_within(integrand, term, *spot));
        stray.map(Err).or(is_decided.then_some(Ok(())))
    }

    /// For finite bounds in either order: convergence, if the integrand has no pole on the whole line.
    pub(crate) fn convergence_anywhere(&self, integrand: &Expr) -> Option<Result<(), Divergence>> {
        let poles = self.partition(integrand, &-Expr::infinity(), &Expr::infinity(), Purpose::Poles);
        (poles.is_complete && poles.points.len() == 2).then_some(Ok(()))
    }

    /// A pole at a zero that has no closed form: the term changes sign, and the rest of the integrand stays clear of 0.
    fn pole_within(&self, integrand: &Expr, term: &Expr, spot: Interval) -> Option<Divergence> {
        let margin = 1e-8 * (1.0 + spot.middle().abs());
        let spot = spot + Interval { low: -margin, high: margin };
        let over = |term: &Expr, x: Interval| {
            let found =
                Encloser::new(term)?.over(|name| if name.is_var() { Enclosure::real(x) } else { Enclosure::PLANE });
            (found.re.is_finite() && found.im.is_finite() && !found.holds_zero()).then_some(found)
        };
        let [left, right] = [spot.low, spot.high].map(|x| over(term, Interval::point(x)).filter(|own| own.is_real()));
        over(&self.derivative(term), spot)
            .filter(|_| left.zip(right).is_some_and(|(a, b)| a.re.low * b.re.low < 0.0))?;
        let forms = [Some(integrand.clone()), algebra::factor(&super::in_sines(integrand))];
        let order = forms.iter().flatten().find_map(|form| {
            let base = |factor: &Expr| factor.base().as_call(Func::Abs).map_or(factor.base(), |z| &z[0]).clone();
            let pole = form.factors().iter().find(|factor| !factor.is_free() && over(&base(factor), spot).is_none())?;
            let is_simple = algebra::factor(&(base(pole) / term)).is_some_and(|ratio| over(&ratio, spot).is_some());
            over(&(form / pole), spot).filter(|_| is_simple)?;
            pole.numeric_exponent().filter(|n| **n <= Rational::MINUS_ONE).cloned()
        })?;
        let point = Expr::fraction((spot.middle() * 1e6).round() as i64, 1_000_000);
        Some(Divergence { point, reason: Behaviour::Power(Expr::number(order) + Expr::one()).reason(false) })
    }
}
