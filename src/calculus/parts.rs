//! Real and imaginary parts. What has none in closed form stays under `re` and `im`.

use super::Calculus;
use crate::expr::{Constant, Expr, Func, FunctionClass, Kind};
use crate::rules::Use;
use crate::signs::Signs;
use crate::{algebra, work};

/// The highest power of a complex term that is multiplied out.
const MAX_POWER: u64 = 24;

/// What a caller knows of a term beyond the assumptions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    Real,
    Open,
}

type Pair = [Expr; 2];

fn times([a, b]: &Pair, [c, d]: &Pair) -> Pair {
    [a * c - b * d, a * d + b * c]
}

fn real(term: Expr) -> Pair {
    [term, Expr::zero()]
}

fn polar(modulus: Expr, angle: Expr) -> Pair {
    [&modulus * Func::Cos.of(angle.clone()), modulus * Func::Sin.of(angle)]
}

fn half(term: Expr) -> Expr {
    term * Expr::fraction(1, 2)
}

fn pi() -> Expr {
    Expr::constant(Constant::Pi)
}

struct Splitter<'a, 'r> {
    calculus: &'a Calculus<'r>,
    phase: &'a dyn Fn(&Expr) -> Phase,
}

impl Calculus<'_> {
    /// The two parts, but for single values of `x`.
    pub(crate) fn parts(&self, term: &Expr) -> Pair {
        self.parts_given(term, &|_| Phase::Open)
    }

    pub(crate) fn parts_given(&self, term: &Expr, phase: &dyn Fn(&Expr) -> Phase) -> Pair {
        Splitter { calculus: self, phase }.of(term)
    }
}

impl Splitter<'_, '_> {
    fn of(&self, term: &Expr) -> Pair {
        let is_plain = !term.has_i() && !term.any(&mut |part| part.is_kernel() && part.base().as_i64() == Some(-1));
        if is_plain && (self.calculus.is_real(term) || (self.phase)(term) == Phase::Real) {
            return real(term.clone());
        }
        let opened = work::charge(4).and_then(|()| self.opened(term));
        opened.unwrap_or_else(|| match self.calculus.is_real(term) || (self.phase)(term) == Phase::Real {
            true => real(term.clone()),
            false => [Func::Re, Func::Im].map(|part| part.of(term.clone())),
        })
    }

    fn sign(&self, term: &Expr) -> Expr {
        self.calculus.refine(&Func::Sign.of(term.clone()))
    }

    fn square_of_modulus(&self, [re, im]: &Pair) -> Expr {
        let plain = self.calculus.refine(&(re.powi(2) + im.powi(2)));
        let by_cosines = |sum: &Expr| {
            sum.rewrite(&mut |part| match (part.base().as_call(Func::Sin), part.whole_exponent()) {
                (Some([z]), Some(2)) => Some(Expr::one() - Func::Cos.of(z.clone()).powi(2)),
                _ => None,
            })
        };
        let expanded = algebra::expand(&plain).and_then(|sum| algebra::expand(&by_cosines(&sum)));
        expanded.filter(|own| own.leaf_count() <= plain.leaf_count()).unwrap_or(plain)
    }

    /// The angle of the point, from above `-pi` up to `pi`.
    fn angle(&self, [re, im]: &Pair) -> Expr {
        let known = &self.calculus.known;
        let quotient = |a: &Expr, b: &Expr| {
            Func::Atan
                .of(algebra::together(&(a / b)).filter(|own| own.leaf_count() < (a / b).leaf_count()).unwrap_or(a / b))
        };
        match () {
            () if im.is_zero() => half(pi() * (Expr::one() - self.sign(re))),
            () if re.is_zero() => half(pi() * self.sign(im)),
            () if known.is(re, Signs::AT_LEAST_ZERO) => quotient(im, re),
            () if known.is(re, Signs::AT_MOST_ZERO) => quotient(im, re) + pi() * self.sign(im),
            () => half(pi() * self.sign(im)) - quotient(re, im),
        }
    }

    fn recip(&self, pair: &Pair) -> Pair {
        match pair {
            [re, im] if im.is_zero() => real(re.recip()),
            [re, im] if re.is_zero() => [Expr::zero(), -im.recip()],
            [re, im] => Some(self.square_of_modulus(pair).recip()).map_or_else(|| pair.clone(), |k| [re * &k, -im * k]),
        }
    }

    /// The parts, with one that is zero in disguise made plain.
    fn settled(&self, term: &Expr) -> Pair {
        self.of(term).map(|part| match self.calculus.tidied(&part) {
            part if part.is_sum() && self.calculus.vanishes(&part) == Some(true) => Expr::zero(),
            part => part,
        })
    }

    fn opened(&self, term: &Expr) -> Option<Pair> {
        Some(match term.kind() {
            Kind::Constant(Constant::I) => [Expr::zero(), Expr::one()],
            Kind::Sum(terms) => {
                let (re, im): (Vec<_>, Vec<_>) = terms.iter().map(|own| self.of(own).into()).unzip();
                [Expr::sum(re), Expr::sum(im)]
            }
            Kind::Product(factors) => {
                let (plain, mixed): (Vec<_>, Vec<_>) =
                    factors.iter().map(|own| self.of(own)).partition(|own| own[1].is_zero());
                let scale = Expr::product(plain.into_iter().map(|[re, _]| re));
                mixed.iter().fold(real(Expr::one()), |all, own| times(&all, own)).map(|part| part * &scale)
            }
            Kind::Power([base, exponent]) => self.power(base, exponent)?,
            Kind::Call(Func::Piecewise, operands) => {
                let [y, z] = [1, 2].map(|at| self.of(&operands[at]));
                [0, 1].map(|at| Expr::piecewise(operands[0].clone(), y[at].clone(), z[at].clone()))
            }
            Kind::Call(func, operands) if func.info().class == FunctionClass::Elementary && operands.len() == 1 => {
                self.call(term, *func, self.settled(&operands[0]))?
            }
            _ => return None,
        })
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Option<Pair> {
        if let Some(n) = exponent.as_i64() {
            let pair = self.settled(base);
            let unit = if n < 0 { self.recip(&pair) } else { pair };
            return match &unit {
                [re, im] if im.is_zero() => Some(real(re.powi(n.abs()))),
                _ if n.unsigned_abs() > MAX_POWER => None,
                _ => Some((1..n.abs()).fold(unit.clone(), |all, _| times(&all, &unit))),
            };
        }
        let [p, q] = self.of(exponent);
        if self.calculus.known.is(base, Signs::AT_LEAST_ZERO) {
            return Some(polar(base.pow(&p), q * base.log()));
        }
        let pair = self.settled(base);
        let [re, im] = &pair;
        if im.is_zero() && q.is_zero() {
            let (size, sign) = (self.calculus.refine(&Func::Abs.of(re.clone())).pow(&p), self.sign(re));
            let (above, below) = (half(Expr::one() + &sign), half(Expr::one() - sign));
            let [cos, sin] = polar(below, pi() * p);
            return Some([(above + cos) * &size, sin * size].map(|part| self.calculus.refine(&part)));
        }
        let square = self.square_of_modulus(&pair);
        if let Some(n) = (&p + &p).as_i64().filter(|_| q.is_zero() && !re.is_zero()) {
            let root = |part: Expr| half(square.sqrt() + part).sqrt();
            let root = root(re.clone()) + Expr::constant(Constant::I) * self.sign(im) * root(-re);
            let is_root = |part: &Expr| part.is_kernel() && !part.has_i();
            let phase = |part: &Expr| if is_root(part) { Phase::Real } else { (self.phase)(part) };
            return Splitter { phase: &phase, ..*self }.power(&root, &Expr::int(n));
        }
        let angle = self.angle(&pair);
        let modulus = square.pow(&half(p.clone())) * (-&q * &angle).exp();
        Some(polar(modulus, p * angle + half(q * square.log())).map(|part| self.calculus.refine(&part)))
    }

    fn call(&self, call: &Expr, func: Func, pair: Pair) -> Option<Pair> {
        use Func::*;
        let (known, [p, q]) = (&self.calculus.known, &pair);
        let (one, i) = (Expr::one(), Expr::constant(Constant::I));
        let product = |f: Func, g: Func| f.of(p.clone()) * g.of(q.clone());
        let z = p + &i * q;
        if q.is_zero() && (func.info().is_single_valued || matches!(func, Atan | Acot | Asinh | Acsch)) {
            return Some(real(func.of(p.clone())));
        }
        Some(match func {
            Log if q.is_zero() => [self.calculus.refine(&Abs.of(p.clone())).log(), self.angle(&pair)],
            Log => [self.calculus.refine(&half(self.square_of_modulus(&pair).log())), self.angle(&pair)],
            Abs => real(self.square_of_modulus(&pair).sqrt()).map(|part| self.calculus.refine(&part)),
            Sin => [product(Sin, Cosh), product(Cos, Sinh)],
            Cos => [product(Cos, Cosh), -product(Sin, Sinh)],
            Sinh => [product(Sinh, Cos), product(Cosh, Sin)],
            Cosh => [product(Cosh, Cos), product(Sinh, Sin)],
            Atanh | Acoth if q.is_zero() => {
                let inside = &one - p.powi(2);
                let size = match known.signs(&inside) {
                    signs if signs.within(Signs::AT_LEAST_ZERO) => Atanh.of(p.clone()),
                    signs if signs.within(Signs::AT_MOST_ZERO) => Acoth.of(p.clone()),
                    _ => half(self.calculus.refine(&Abs.of(algebra::together(&((&one + p) / (&one - p)))?)).log()),
                };
                let beyond = if func == Atanh { self.sign(&inside) - one } else { -self.sign(&inside) - one };
                [size, pi() * self.sign(p) * beyond * Expr::fraction(1, 4)]
            }
            Atanh if p.is_zero() => [Expr::zero(), Atan.of(q.clone())],
            Asin if p.is_zero() => [Expr::zero(), Asinh.of(q.clone())],
            Atan => times(&[Expr::zero(), -one], &self.of(&Atanh.of(algebra::expand(&(i * z))?))),
            Asinh => times(&[Expr::zero(), -one], &self.of(&Asin.of(algebra::expand(&(i * z))?))),
            Acot | Acoth | Asec | Acsc | Asech | Acsch => {
                let direct = [(Acot, Atan), (Acoth, Atanh), (Asec, Acos), (Acsc, Asin), (Asech, Acosh), (Acsch, Asinh)];
                self.of(&direct.iter().find(|(own, _)| *own == func)?.1.of(z.recip()))
            }
            Asin | Acos if q.is_zero() && known.is(&(&one - p.powi(2)), Signs::AT_LEAST_ZERO) => {
                real(func.of(p.clone()))
            }
            Asin if q.is_zero() && known.is(&(p.powi(2) - &one), Signs::AT_LEAST_ZERO) => {
                [half(pi() * self.sign(p)), -self.sign(p) * Acosh.of(self.calculus.refine(&Abs.of(p.clone())))]
            }
            Acosh if q.is_zero() && known.is(&(p - &one), Signs::AT_LEAST_ZERO) => real(func.of(p.clone())),
            Acosh if q.is_zero() && known.is(&(p + &one), Signs::AT_MOST_ZERO) => [Acosh.of(-p), pi()],
            Acosh if q.is_zero() && known.is(&(&one - p.powi(2)), Signs::AT_LEAST_ZERO) => {
                [Expr::zero(), Acos.of(p.clone())]
            }
            Acos => self.of(&(half(pi()) - Asin.of(z))),
            Tan | Cot | Sec | Csc | Tanh | Coth | Sech | Csch => self.of(&super::in_sines(&func.of(z))),
            _ if q.is_zero() && (self.phase)(call) == Phase::Real => real(func.of(p.clone())),
            _ => self.of(&self.calculus.context().look_up(&func.of(z), Use::Basis)?),
        })
    }
}
