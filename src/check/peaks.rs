//! Where an integrand may have a peak that is narrow beside its range. Quadrature can miss one, except at an end.

use crate::expr::Expr;
use crate::numeric::{self, Ball};
use crate::work;

/// The most centres at which one range is cut.
const MAX_CENTRES: usize = 8;

/// The cells, cut at each centre of the integrand that lies inside one.
pub(super) fn cut_at_centres(integrand: &Expr, mut cells: Vec<[Expr; 2]>) -> Vec<[Expr; 2]> {
    for centre in centres(integrand) {
        let Some(at) = position(&centre) else { continue };
        let margin = 1e-12 * at.abs();
        let holds = |[lower, upper]: &[Expr; 2]| {
            position(lower).is_some_and(|end| end < at - margin) && position(upper).is_some_and(|end| end > at + margin)
        };
        if let Some(index) = cells.iter().position(holds) {
            let upper = std::mem::replace(&mut cells[index][1], centre.clone());
            cells.insert(index + 1, [centre, upper]);
        }
    }
    cells
}

/// The centres of the sums in a term, and the origin.
fn centres(term: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    term.walk(&mut |part| {
        let own = part.is_sum().then(|| centre(part)).flatten();
        found.extend(own.filter(|own| !own.is_zero() && !own.has_symbol() && !found.contains(own)));
        !part.is_free() && found.len() < MAX_CENTRES && work::charge(1).is_some()
    });
    found.push(Expr::zero());
    found
}

/// The zero of a linear sum, or the vertex of a quadratic one.
fn centre(sum: &Expr) -> Option<Expr> {
    let powers = [Expr::one(), Expr::var(), Expr::var() * Expr::var()];
    let mut coefficients = [Expr::zero(), Expr::zero(), Expr::zero()];
    for term in sum.terms() {
        let (factor, rest) = term.split_constant_factor();
        let degree = powers.iter().position(|power| *power == rest)?;
        coefficients[degree] = &coefficients[degree] + factor;
    }
    match coefficients {
        [c, b, a] if a.is_zero() => (!b.is_zero()).then(|| -c / b),
        [_, b, a] => Some(-b / (Expr::int(2) * a)),
    }
}

/// The place of a real constant, or of an infinite end.
fn position(point: &Expr) -> Option<f64> {
    point.infinite_sign().map(|sign| sign as f64 * f64::INFINITY).or_else(|| {
        let value = numeric::value_of(point, &|_| Ball::UNKNOWN);
        (value.is_known() && value.value.im == 0.0 && !point.has_i()).then_some(value.value.re)
    })
}
