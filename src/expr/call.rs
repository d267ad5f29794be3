//! The normal form of function calls: symmetries and special values.

use super::{Constant, Expr, Func, Kind, Operands, Parity, Rational};
use crate::work;

/// The largest number whose factorial is multiplied out.
const MAX_FACTORIAL: i64 = 5000;

impl Expr {
    /// A call of a known function, with as many arguments as its arity says.
    ///
    /// A minus sign leaves an odd or even function unless the argument is a sum, where neither sign is the simpler.
    pub(crate) fn call(func: Func, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::call_of(func, arguments.into_iter().collect())
    }

    /// The same for arguments that are in a list already.
    pub(crate) fn call_of(func: Func, arguments: Operands) -> Expr {
        work::spend(1);
        if func >= Func::Binomial
            && let Some(value) = super::conditions::settled(func, &arguments)
        {
            return value;
        }
        if let Some(invalid) = arguments.iter().find(|argument| argument.is_invalid()) {
            return invalid.clone();
        }
        if let [z] = arguments.as_slice() {
            match func.info().parity {
                Parity::Odd if !z.is_sum() && z.looks_negative() => return -func.of(-z),
                Parity::Even if !z.is_sum() && z.looks_negative() => return func.of(-z),
                _ => {}
            }
            if let Some(value) = special_value(func, z) {
                return value;
            }
        }
        Expr::from_kind(Kind::Call(func, arguments))
    }

    /// The derivative of the given order, 0 for none, of a function known only by name.
    pub(crate) fn apply(name: &str, order: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let operands: Operands = [order].into_iter().chain(arguments).collect();
        match operands.iter().find(|operand| operand.is_invalid()) {
            Some(invalid) => invalid.clone(),
            None => Expr::from_kind(Kind::Apply(name.into(), operands)),
        }
    }

    pub(crate) fn log(&self) -> Expr {
        Func::Log.of(self.clone())
    }
}

impl Func {
    /// This function of one argument.
    pub(crate) fn of(self, z: Expr) -> Expr {
        Expr::call(self, [z])
    }
}

fn special_value(func: Func, z: &Expr) -> Option<Expr> {
    if let Kind::Call(inner, w) = z.kind()
        && func.info().undoes == Some(*inner)
    {
        return Some(w[0].clone());
    }
    if let Some(n) = z.as_i64() {
        if let Some((_, value)) = func.info().values.iter().find(|(at, _)| *at == n) {
            return Some(Expr::int(*value));
        }
        if func.info().poles.contains(&n) {
            return Some(Expr::constant(Constant::Undefined));
        }
    }
    match func {
        Func::Log if z.base().is_constant(Constant::E) => Some(z.exponent()).filter(|n| n.as_number().is_some()),
        Func::Sin => sine_of_turns(multiple_of_pi(z)?),
        Func::Cos => sine_of_turns(&(multiple_of_pi(z)? + &Rational::HALF)),
        Func::Gamma => gamma(z.as_number()?),
        Func::Factorial => gamma(&(z.as_number()? + &Rational::ONE)),
        Func::Abs => Some(Expr::number(z.as_number()?.abs())),
        Func::Sign => z.is_positive_constant().then(Expr::one),
        Func::Floor => Some(Expr::number(z.as_number()?.floor())),
        _ => None,
    }
}

fn multiple_of_pi(z: &Expr) -> Option<&Rational> {
    match z.coefficient_and_factors() {
        (k, [pi]) if pi.is_constant(Constant::Pi) => Some(k),
        _ => None,
    }
}

/// `sin(k*pi)` at the multiples of 30 and 45 degrees.
fn sine_of_turns(k: &Rational) -> Option<Expr> {
    let twelfths = (k * &12.into()).to_i64()?.rem_euclid(24);
    let acute = (twelfths % 12).min(12 - twelfths % 12);
    let square = [0, 2, 3, 4, 6].iter().position(|angle| *angle == acute)?;
    Some(Expr::int(square as i64).sqrt() * Expr::fraction(if twelfths < 12 { 1 } else { -1 }, 2))
}

/// The gamma function at integers and half-integers.
fn gamma(z: &Rational) -> Option<Expr> {
    let steps = z.floor().to_i64().filter(|n| n.abs() <= MAX_FACTORIAL)?;
    let product = |range: std::ops::Range<i64>, offset: &Rational| {
        Expr::number(range.fold(Rational::ONE, |product, k| &product * &(&Rational::from(k) + offset)))
    };
    if z.is_integer() {
        return Some(if steps > 0 { product(1..steps, &Rational::ZERO) } else { Expr::constant(Constant::Undefined) });
    }
    let half = &Rational::HALF;
    (z + z)
        .is_integer()
        .then(|| Expr::constant(Constant::Pi).sqrt() * product(0..steps, half) / product(steps..0, half))
}
