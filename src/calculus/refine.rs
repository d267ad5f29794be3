//! A term under the assumptions: roots and moduli are resolved, and calls take their special values.

use super::Calculus;
use crate::expr::{Constant, Expr, Func, Kind, Operands, Rational};
use crate::rules::Use;
use crate::signs::Signs;
use crate::{algebra, numeric, work};

/// How often one change may call for another.
const MAX_CHAIN: usize = 40;

/// The most leaves of a radicand that is factored in the hope of a square.
const MAX_FACTORED: usize = 120;

impl Calculus<'_> {
    /// An equal term, wherever the assumptions hold, but for single values of `x`.
    pub(crate) fn refine(&self, term: &Expr) -> Expr {
        self.refined(term, 0)
    }

    /// The term with only its constants refined.
    pub(crate) fn refine_constants(&self, term: &Expr) -> Expr {
        term.rewrite(&mut |part| part.is_free().then(|| self.refine(part)))
    }

    fn refined(&self, term: &Expr, chain: usize) -> Expr {
        if term.operands().is_empty() || chain > MAX_CHAIN || work::charge(1).is_none() {
            return term.clone();
        }
        if let Some(known) = self.memory.refined.borrow().get(term) {
            return known.clone();
        }
        let inner = match (term.kind(), term.operands()) {
            (Kind::Call(Func::RootSum | Func::Integral | Func::Definite | Func::BigO, _), _) => return term.clone(),
            (Kind::Call(Func::Piecewise, _), [condition, y, z]) => match self.refined(condition, chain) {
                truth if truth.as_number().is_some() => self.refined(if truth.is_zero() { z } else { y }, chain),
                open => Expr::piecewise(open, self.refined(y, chain), self.refined(z, chain)),
            },
            _ if term.is_kernel() => term.map(|operand| self.argument(&self.refined(operand, chain))),
            _ => term.map(|operand| self.refined(operand, chain)),
        };
        let next = match inner.kind() {
            _ if inner != *term => Some(inner.clone()),
            Kind::Power([base, exponent]) => self.power(base, exponent),
            Kind::Call(func, operands) => self.call(*func, operands).or_else(|| self.special_value(&inner)),
            Kind::Product(factors) => self.moduli(factors),
            _ => None,
        };
        let result = next.filter(|next| next != term).map_or(inner, |next| self.refined(&next, chain + 1));
        if !work::exhausted() {
            self.memory.refined.borrow_mut().insert(term.clone(), result.clone());
        }
        result
    }

    /// An operand with its multiples of pi laid open, or the fraction that it is in disguise.
    fn argument(&self, term: &Expr) -> Expr {
        if term.depth() < 2 || term.is_condition() || term.as_call(Func::List).is_some() {
            return term.clone();
        }
        if let Some(number) = self.as_multiple(term, &Expr::one()) {
            return number;
        }
        let has_pi = term.is_polynomial() && term.degree_bound() <= 1 && term.contains(&Expr::constant(Constant::Pi));
        let expanded = work::with_budget(40 * term.leaf_count() as u64, || algebra::expand(term));
        let is_better = |own: &Expr| own.leaf_count() < term.leaf_count() + if has_pi { 12 } else { 0 };
        expanded.filter(is_better).unwrap_or_else(|| term.clone())
    }

    fn special_value(&self, call: &Expr) -> Option<Expr> {
        let mut context = self.context();
        let is_angle = matches!(call.kind(), Kind::Call(func, _) if (Func::Asin..=Func::Acsc).contains(func));
        let found =
            context.look_up(call, Use::Value).or_else(|| call.is_free().then(|| context.look_up(call, Use::Always))?);
        found.or_else(|| is_angle.then(|| self.as_multiple(call, &Expr::constant(Constant::Pi)))?)
    }

    /// A number as the simple multiple of a unit that it is in disguise.
    pub(crate) fn as_multiple(&self, number: &Expr, unit: &Expr) -> Option<Expr> {
        let ratio = (number.is_free() && !number.has_symbol()).then(|| numeric::rational_guess(&(number / unit)))??;
        Some(unit.scaled(&ratio)).filter(|own| self.known.is(&(number - own), Signs::ZERO))
    }

    /// Whether the term is zero at single points at most.
    fn is_almost_nonzero(&self, term: &Expr) -> bool {
        !term.is_free() || self.known.is(term, Signs::NONZERO)
    }

    /// `sign(u)*abs(u)` is `u`, and `abs(u)/u` is `sign(u)`.
    fn moduli(&self, factors: &[Expr]) -> Option<Expr> {
        factors.iter().find_map(|factor| {
            let ([u], Some(n)) = (factor.base().as_call(Func::Abs)?, factor.whole_exponent()) else { return None };
            let sign = Func::Sign.of(u.clone());
            let meets = |other: &Expr| *other == sign || other.base() == u && other.whole_exponent() == Some(-n);
            let plain = (self.is_real(u) && factors.iter().any(meets)).then(|| (u * &sign).powi(n))?;
            Some(Expr::product(factors.iter().filter(|own| *own != factor).cloned().chain([plain])))
        })
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Option<Expr> {
        let known = &self.known;
        if let Some(n) = exponent.as_i64() {
            return match (base.kind(), base.operands()) {
                (Kind::Call(Func::Abs, _), [u]) if n % 2 == 0 && self.is_real(u) => Some(u.powi(n)),
                (Kind::Call(Func::Sign, _), [u]) if self.is_real(u) && (n < 0 || self.is_almost_nonzero(u)) => {
                    Some(base.powi(n.rem_euclid(2)))
                }
                _ => None,
            };
        }
        let minus_one = Expr::int(-1);
        if base.is_constant(Constant::E) {
            return self.exponential(exponent);
        }
        if base.is_zero() {
            return known.is(exponent, Signs::POSITIVE).then(Expr::zero);
        }
        if *base == minus_one {
            return self.parity(exponent);
        }
        match base.kind() {
            Kind::Product(factors) if known.is_integer(exponent) => {
                Some(Expr::product(factors.iter().map(|factor| factor.pow(exponent))))
            }
            Kind::Product(factors) => {
                let (sizes, rest) = self.signed_factors(factors);
                (!sizes.is_empty()).then(|| Expr::product(sizes.iter().chain([&rest]).map(|own| own.pow(exponent))))
            }
            Kind::Power([u, m])
                if known.is(u, Signs::AT_LEAST_ZERO) && self.is_real(m) || known.is_integer(exponent) =>
            {
                Some(u.pow(&algebra::expand(&(m * exponent))?))
            }
            Kind::Power([u, m]) if self.is_real(u) && known.is_integer(&m.scaled(&Rational::HALF)) => {
                Some(Func::Abs.of(u.clone()).pow(&(m * exponent)))
            }
            Kind::Power([u, m]) if m.is_integer() && known.is(u, Signs::AT_MOST_ZERO) => {
                Some(minus_one.pow(exponent) * (-u).pow(&(m * exponent)))
            }
            _ if known.is(base, Signs::AT_MOST_ZERO) => Some(minus_one.pow(exponent) * (-base).pow(exponent)),
            Kind::Sum(_) if base.leaf_count() <= MAX_FACTORED && base.is_rational_function() => {
                let factored = algebra::factor(base)?;
                let comes_out = |factor: &Expr| {
                    let is_square = factor.whole_exponent().is_some_and(|n| n % 2 == 0) && factor.base().is_sum();
                    is_square || base.is_free() && factor.is_reciprocal() && known.is(factor, Signs::POSITIVE)
                };
                factored.factors().iter().any(comes_out).then(|| factored.pow(exponent))
            }
            _ => None,
        }
    }

    /// The moduli of the factors whose signs are known, and the product of those signs with the other factors.
    fn signed_factors(&self, factors: &[Expr]) -> (Operands, Expr) {
        let (mut sizes, mut rest) = (Operands::new(), Operands::new());
        for factor in factors {
            match self.known.signs(factor) {
                signs if signs.within(Signs::AT_LEAST_ZERO) => sizes.push(factor.clone()),
                signs if signs.within(Signs::AT_MOST_ZERO) => {
                    let turned = factor.whole_exponent().map(|n| (-factor.base()).powi(n));
                    // The minus sign stays inside an odd power, where it can meet that of a sum.
                    sizes.extend(Some(turned.unwrap_or_else(|| -factor)).filter(|size| !size.is_one()));
                    rest.push(Expr::int(-1));
                }
                _ => rest.push(factor.clone()),
            }
        }
        (sizes, Expr::product(rest))
    }

    /// Takes out the terms of an exponent that are logarithms, or quarter turns.
    fn exponential(&self, exponent: &Expr) -> Option<Expr> {
        let half_turn = Expr::constant(Constant::I) * Expr::constant(Constant::Pi);
        let exponent = if exponent.is_free() { algebra::expand(exponent)? } else { exponent.clone() };
        exponent.terms().iter().find_map(|term| {
            let turns = term.has_i().then(|| term / &half_turn);
            let value = match turns {
                Some(turns) if self.known.is_integer(&turns) || turns.as_number().is_some() => {
                    Expr::int(-1).pow(&turns)
                }
                _ => Some(term.exp()).filter(|own| !own.base().is_constant(Constant::E))?,
            };
            Some(value * (&exponent - term).exp())
        })
    }

    /// A power of -1, without the even terms of its exponent.
    fn parity(&self, exponent: &Expr) -> Option<Expr> {
        let is_even = |term: &Expr| self.known.is_integer(&term.scaled(&Rational::HALF));
        let expanded = algebra::expand(exponent)?;
        let power = |term: &Expr| match term.coefficient_and_factors() {
            _ if is_even(term) => (Expr::one(), Expr::zero()),
            _ if is_even(&(term + Expr::one())) => (Expr::int(-1), Expr::zero()),
            (k, rest) if k.is_integer() && self.known.is_integer(&Expr::from_sorted_factors(rest)) => {
                (Expr::one(), Expr::from_sorted_factors(rest))
            }
            _ => (Expr::one(), term.clone()),
        };
        let (signs, rest): (Vec<_>, Vec<_>) = expanded.terms().iter().map(power).unzip();
        Some(Expr::product(signs) * Expr::int(-1).pow(&Expr::sum(rest)))
    }

    fn call(&self, func: Func, operands: &[Expr]) -> Option<Expr> {
        use Func::*;
        let known = &self.known;
        let side = |z: &Expr| match known.signs(z) {
            signs if !z.is_free() && signs != Signs::ZERO => signs.and(Signs::NONZERO).only(),
            signs => signs.only(),
        };
        match (func, operands) {
            (Abs | Sign, [z]) => self.modulus_or_sign(func, z),
            (Heaviside | UnitStep, [z]) => side(z).map(|sign| func.of(Expr::int(sign as i64))),
            (DiracDelta, [z]) => known.is(z, Signs::NONZERO).then(Expr::zero),
            (Max | Min, [y, z]) => match known.signs(&(y - z)) {
                signs if signs.within(Signs::AT_LEAST_ZERO) => Some(if func == Max { y } else { z }.clone()),
                signs => signs.within(Signs::AT_MOST_ZERO).then(|| if func == Max { z } else { y }.clone()),
            },
            (Floor, [z]) => self.floor(z),
            (Mod, [z, m]) => Some(z - m * self.floor(&(z / m)).filter(|own| own.as_number().is_some())?),
            (Surd, [z, n]) => match side(z)? {
                sign if sign.is_ge() => Some(z.pow(&n.recip())),
                _ => n.as_i64().filter(|n| n % 2 != 0).map(|_| -(-z).pow(&n.recip())),
            },
            (Re | Im, [z]) => {
                let part = self.parts(z)[usize::from(func == Im)].clone();
                (!part.any(&mut |own| matches!(own.kind(), Kind::Call(Re | Im, _)))).then_some(part)
            }
            (Log, [z]) => self.logarithm(z),
            (Less | AtMost | Equal | Unequal, [y, z]) if y.infinite_sign().or(z.infinite_sign()).is_none() => {
                let condition = Expr::relation(func, y, z);
                let by_side =
                    || side(&(z - y)).map(|sign| Expr::relation(func, &Expr::zero(), &Expr::int(sign as i64)));
                known.holds(&condition).map(Expr::truth).or_else(by_side)
            }
            (IsInteger | IsReal, [z]) => known.holds(&func.of(z.clone())).map(Expr::truth),
            _ => None,
        }
    }

    fn modulus_or_sign(&self, func: Func, z: &Expr) -> Option<Expr> {
        let (signs, is_sign) = (self.known.signs(z), func == Func::Sign);
        let signs = if !is_sign || !z.is_free() { signs.and(Signs::NONZERO) } else { signs };
        if signs == Signs::NONE || signs.only().is_some() {
            let sign = Expr::int(signs.only().map_or(0, |sign| sign as i64));
            return Some(if is_sign { sign } else { sign * z });
        }
        let of = |u: &Expr| func.of(u.clone());
        match (z.kind(), z.operands()) {
            (Kind::Product(factors), _) => {
                let (known, open): (Vec<_>, Vec<_>) = factors.iter().partition(|own| {
                    of(own) != self.refine(&of(own)) && {
                        let plain = self.refine(&of(own));
                        plain.base().as_call(func).is_none() || is_sign
                    }
                });
                (!known.is_empty())
                    .then(|| Expr::product(known.into_iter().map(of)) * of(&Expr::product(open.into_iter().cloned())))
            }
            (Kind::Power(_), [base, n]) if base.as_i64() == Some(-1) && self.known.is_integer(n) => {
                Some(if is_sign { z.clone() } else { Expr::one() })
            }
            (Kind::Power(_), [base, n]) if n.is_integer() || !is_sign && self.is_real(n) => Some(of(base).pow(n)),
            (Kind::Call(Func::Sign | Func::Sinh | Func::Tanh | Func::Atan | Func::Asinh | Func::Erf, _), [u])
                if is_sign && self.is_real(u) =>
            {
                Some(of(u))
            }
            (Kind::Sum(_), _) if z.looks_negative() => Some(if is_sign { -of(&-z) } else { of(&-z) }),
            _ if z.is_free() && z.has_i() => match self.parts(z) {
                [re, im] if !re.contains(z) => {
                    let modulus = algebra::expand(&(re.powi(2) + im.powi(2)))?.sqrt();
                    Some(if is_sign { z / modulus } else { modulus })
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn floor(&self, z: &Expr) -> Option<Expr> {
        let expanded = algebra::expand(z)?;
        let (whole, rest): (Vec<_>, Vec<_>) =
            expanded.terms().iter().cloned().partition(|own| self.known.is_integer(own));
        if !whole.is_empty() {
            return Some(Expr::sum(whole) + Func::Floor.of(Expr::sum(rest)));
        }
        let seen = self.known.samples().first()?.of(z).value.re;
        let is_floor = |n: &Expr| {
            let below_next = if z.is_free() { Signs::POSITIVE } else { Signs::AT_LEAST_ZERO };
            self.known.is(&(z - n), Signs::AT_LEAST_ZERO) && self.known.is(&(n + Expr::one() - z), below_next)
        };
        [seen.floor(), seen.round()].into_iter().filter(|n| n.abs() < 1e15).map(|n| Expr::int(n as i64)).find(is_floor)
    }

    fn logarithm(&self, z: &Expr) -> Option<Expr> {
        let half_turn = || Expr::constant(Constant::I) * Expr::constant(Constant::Pi);
        match z.kind() {
            Kind::Power([base, n]) if self.known.is(base, Signs::AT_LEAST_ZERO) && self.is_real(n) => {
                Some(n * base.log())
            }
            _ if !z.is_free() => None,
            _ if self.known.is(z, Signs::NEGATIVE) => Some((-z).log() + half_turn()),
            Kind::Product(factors) => {
                let (sizes, rest) = self.signed_factors(factors);
                (!sizes.is_empty()).then(|| Expr::sum(sizes.iter().chain([&rest]).map(Expr::log)))
            }
            Kind::Constant(Constant::I) => Some(half_turn() * Expr::fraction(1, 2)),
            _ => None,
        }
        .or_else(|| (*z == -Expr::constant(Constant::I)).then(|| half_turn() * Expr::fraction(-1, 2)))
    }
}
