//! Arithmetic operators on terms, owned or borrowed.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Expr, Rational};

macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<&Expr> for &Expr {
            type Output = Expr;
            #[inline(never)]
            fn $method(self, other: &Expr) -> Expr {
                let ($a, $b) = (self, other);
                $body
            }
        }

        impl $trait<&Expr> for Expr {
            type Output = Expr;
            fn $method(self, other: &Expr) -> Expr {
                (&self).$method(other)
            }
        }

        impl $trait<Expr> for &Expr {
            type Output = Expr;
            fn $method(self, other: Expr) -> Expr {
                self.$method(&other)
            }
        }

        impl $trait<Expr> for Expr {
            type Output = Expr;
            fn $method(self, other: Expr) -> Expr {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add, add, |a, b| Expr::sum_of([a, b]));
operator!(Sub, sub, |a, b| Expr::sum_of([a, &b.neg()]));
operator!(Div, div, |a, b| a.mul(b.recip()));
operator!(Mul, mul, |a, b| match (a.as_number(), b.as_number()) {
    (Some(number), _) => b.scaled(number),
    (_, Some(number)) => a.scaled(number),
    _ => Expr::product_of([a, b]),
});

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self.scaled(&Rational::MINUS_ONE)
    }
}

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        -&self
    }
}
