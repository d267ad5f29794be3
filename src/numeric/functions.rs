//! The value of each function, as its entry in the table gives it.

use super::ball::Ball;
use super::special::{
    airy, bessel, elliptic, euler, exponential, gamma, hypergeometric, lambert, lerch, orthogonal, tricomi, zeta,
};
use super::{elementary, real};
use crate::expr::{Func, FunctionClass, function_table};

macro_rules! evaluator {
    ($(
        $(#[$doc:meta])* $func:ident[$name:literal, $wolfram:literal]($($parameter:ident),*) = $value:expr;
        { $($fields:tt)* }
    )*) => {
        /// The value on the principal branch.
        #[allow(unused_variables, reason = "notation has operands but no value")]
        pub(super) fn call(func: Func, arguments: &[Ball]) -> Ball {
            if func.info().class > FunctionClass::Elementary && !arguments.iter().all(|argument| argument.is_known()) {
                return Ball::UNKNOWN;
            }
            let value: Ball = match (func, arguments) {
                $((Func::$func, &[$($parameter),*]) => $value,)*
                _ => Ball::UNKNOWN,
            };
            // An exact value, such as `Gamma(1)`, also comes out for an argument that only rounds to it.
            match value.error == 0.0 && func.info().class == FunctionClass::Special {
                true => Ball { error: arguments.iter().map(|argument| argument.error).sum(), ..value },
                false => value,
            }
        }
    };
}

function_table!(evaluator);
