//! Quotients of sines and cosines under their own names.

use crate::expr::{Expr, Func, Kind, Operands, OrderedMap};

/// Sine, cosine, tangent, cotangent, secant and cosecant.
const FAMILIES: [[Func; 6]; 2] = {
    use Func::*;
    [[Sin, Cos, Tan, Cot, Sec, Csc], [Sinh, Cosh, Tanh, Coth, Sech, Csch]]
};

/// The powers of the sine and the cosine in each of them.
const POWERS: [[i64; 2]; 6] = [[1, 0], [0, 1], [1, -1], [-1, 1], [0, -1], [-1, 0]];

/// The term with tangents and secants in place of every division by a sine or a cosine.
pub(crate) fn with_tangents(term: &Expr) -> Expr {
    let inner = term.map(with_tangents);
    if inner.is_sum() { inner } else { product_with_tangents(&inner) }
}

/// The same for the factors of one product.
pub(super) fn product_with_tangents(product: &Expr) -> Expr {
    let mut angles: OrderedMap<(usize, &Expr), [i64; 2]> = OrderedMap::default();
    let mut factors = Operands::new();
    for factor in product.factors() {
        match as_powers(factor) {
            Some((angle, [m, n])) => {
                let total = angles.entry(angle).or_default();
                *total = [total[0] + m, total[1] + n];
            }
            None => factors.push(factor.clone()),
        }
    }
    if angles.is_empty() {
        return product.clone();
    }
    for ((family, z), [m, n]) in angles {
        let (tangents, cotangents) = (m.min(-n).max(0), n.min(-m).max(0));
        let (m, n) = (m - tangents + cotangents, n + tangents - cotangents);
        let exponents = [m.max(0), n.max(0), tangents, cotangents, (-n).max(0), (-m).max(0)];
        let powers = FAMILIES[family].into_iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
        factors.extend(powers.map(|(func, exponent)| func.of(z.clone()).powi(exponent)));
    }
    // The tangent of a right angle has no value, though its reciprocal may have come from one that has.
    Some(Expr::product(factors)).filter(|new| !new.is_invalid()).unwrap_or_else(|| product.clone())
}

/// The family and the angle of a factor, and the powers of the sine and the cosine in it.
fn as_powers(factor: &Expr) -> Option<((usize, &Expr), [i64; 2])> {
    let Kind::Call(func, operands) = factor.base().kind() else { return None };
    let exponent = i64::from(i32::try_from(factor.whole_exponent()?).ok()?);
    let at = FAMILIES.as_flattened().iter().position(|own| own == func)?;
    Some(((at / 6, &operands[0]), POWERS[at % 6].map(|power| power * exponent)))
}
