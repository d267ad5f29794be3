//! The signs that a term has by its shape and by the signs of its operands.

use super::facts::canonical;
use super::{Known, Signs, lock};
use crate::expr::{Constant, Expr, Func, Kind};
use crate::{algebra, numeric, work};

impl Signs {
    pub(super) fn plus(self, other: Self) -> Self {
        match self.or(other) {
            all if !all.within(Self::REAL) => Self::ANY,
            all if !all.within(Self::AT_LEAST_ZERO) && !all.within(Self::AT_MOST_ZERO) => Self::REAL,
            all => all.and(Self::NONZERO).or(self.and(other)),
        }
    }

    pub(super) fn times(self, other: Self) -> Self {
        let zero = self.or(other).and(Self::ZERO);
        let when = |sign: Self, signs: Self| if sign.within(self) { signs } else { Self::NONE };
        match self.or(other) {
            _ if self == Self::ZERO || other == Self::ZERO => Self::ZERO,
            all if !all.within(Self::REAL) => Self::NONZERO.or(zero),
            _ => when(Self::POSITIVE, other).or(when(Self::NEGATIVE, other.flipped())).or(zero),
        }
    }

    /// What a value shows. One within its error of the real axis is taken to be on it.
    pub(crate) fn of_value(value: numeric::Ball) -> Self {
        match value.value.re {
            _ if !value.is_known() => Self::ANY,
            _ if value.is_zero() => Self::ZERO,
            _ if !value.is_nonzero() => Self::ANY,
            _ if value.value.im.abs() > 4.0 * value.error => Self::NOT_REAL,
            ..0.0 => Self::NEGATIVE,
            _ => Self::POSITIVE,
        }
    }
}

impl Known {
    pub(super) fn signs_at_depth(&self, term: &Expr, depth: usize) -> Signs {
        let given = &self.0.given;
        match term.kind() {
            Kind::Number(number) => return Signs::of(number.cmp(&0.into())),
            Kind::Constant(Constant::I) => return Signs::NOT_REAL,
            Kind::Constant(_) if term.is_positive_constant() || term.infinite_sign().is_some() => {
                return Signs::POSITIVE;
            }
            Kind::Constant(_) => return Signs::ANY,
            _ => {}
        }
        if let Some(signs) = lock(&self.0.proved).get(term) {
            return *signs;
        }
        if work::charge(2).is_none() {
            return Signs::ANY;
        }
        let mut signs = if term.is_free() && !term.has_symbol() { self.of_number(term, depth) } else { Signs::ANY };
        if signs == Signs::ANY {
            signs = self.by_shape(term, depth);
        }
        if signs.only().is_none() && !given.signs.is_empty() {
            let (own, is_flipped) = canonical(term);
            let stated = given.signs.get(&own).copied().unwrap_or(Signs::ANY);
            signs = signs.and(if is_flipped { stated.flipped() } else { stated });
        }
        if signs.only().is_none() && signs.within(Signs::REAL) && !term.is_product() {
            signs = signs.and(self.by_proof(term, signs, depth));
        }
        // A proof that was cut short may succeed another time.
        if (depth == 0 || signs.only().is_some()) && !work::exhausted() {
            lock(&self.0.proved).insert(term.clone(), signs);
        }
        signs
    }

    fn by_shape(&self, term: &Expr, depth: usize) -> Signs {
        let of = |term: &Expr| self.signs_at_depth(term, depth);
        match term.kind() {
            Kind::Sum(terms) => terms.iter().map(of).fold(Signs::ZERO, Signs::plus),
            Kind::Product(factors) => factors.iter().map(of).fold(Signs::POSITIVE, Signs::times),
            Kind::Power([base, exponent]) => {
                let (below, above) = (of(base), of(exponent));
                let zero = if above.within(Signs::AT_MOST_ZERO) { Signs::NONE } else { below.and(Signs::ZERO) };
                let is_even = || self.is_integer(&(exponent * Expr::fraction(1, 2)));
                zero.or(match () {
                    () if !below.within(Signs::REAL) || !above.within(Signs::REAL) => Signs::NONZERO,
                    () if below.within(Signs::AT_LEAST_ZERO) || is_even() => Signs::POSITIVE,
                    () if exponent.is_integer() => below.and(Signs::NONZERO),
                    () if self.is_integer(exponent) => Signs::REAL.and(Signs::NONZERO),
                    () if below.within(Signs::AT_MOST_ZERO) && exponent.as_number().is_some() => Signs::NOT_REAL,
                    () => Signs::NONZERO,
                })
            }
            Kind::Call(func, operands) => self.of_call(term, *func, operands, depth),
            Kind::Apply(_, operands) if !operands.iter().all(|own| of(own).within(Signs::REAL)) => Signs::ANY,
            _ if self.0.given.all_are_real => Signs::REAL,
            _ => Signs::ANY,
        }
    }

    /// Whether a term is real. Where its shape shows that, no proof is begun of what sign it has.
    pub(super) fn is_real_at_depth(&self, term: &Expr, depth: usize) -> bool {
        if let Some(signs) = (term.depth() > 1).then(|| lock(&self.0.proved).get(term).copied()).flatten() {
            return signs.within(Signs::REAL);
        }
        (term.has_symbol() || !term.is_free()) && self.has_real_shape(term, depth)
            || self.signs_at_depth(term, depth).within(Signs::REAL)
    }

    fn has_real_shape(&self, term: &Expr, depth: usize) -> bool {
        let is_real = |own: &Expr| self.is_real_at_depth(own, depth);
        work::charge(1).is_some()
            && match term.kind() {
                Kind::Symbol(_) | Kind::Var => self.0.given.all_are_real,
                Kind::Sum(parts) | Kind::Product(parts) => parts.iter().all(is_real),
                Kind::Power([base, exponent]) if exponent.is_integer() => is_real(base),
                Kind::Power([base, exponent])
                    if base.is_positive_constant() || self.signs_at_depth(base, depth) == Signs::POSITIVE =>
                {
                    is_real(exponent)
                }
                Kind::Call(Func::Abs | Func::Re | Func::Im, _) => true,
                Kind::Call(func, _) => !func.is_piecewise() && self.is_real_call(term, *func, depth),
                _ => false,
            }
    }

    /// The sign of a term without unknowns. It counts as zero if it vanishes in high precision, and so does its
    /// imaginary part.
    fn of_number(&self, term: &Expr, depth: usize) -> Signs {
        let none = |_: &Expr| numeric::Ball::UNKNOWN;
        let value = numeric::value_of(term, &none);
        let signs = match Signs::of_value(value) {
            Signs::ZERO | Signs::ANY if term.is_sum() && algebra::is_zero(term) => Signs::ZERO,
            Signs::ZERO | Signs::ANY if term.is_product() || term.base() != term => Signs::ANY,
            Signs::ZERO | Signs::ANY => Signs::of_value(numeric::scaled_value(term, 0.0, &none)),
            signs => signs,
        };
        let is_step = matches!(term.kind(), Kind::Call(func, _) if func.is_piecewise());
        if !matches!(signs, Signs::POSITIVE | Signs::NEGATIVE)
            || is_step
            || term.is_positive_constant()
            || self.has_real_shape(term, depth)
        {
            return signs;
        }
        match Signs::of_value(numeric::scaled_value(&Func::Im.of(term.clone()), 0.0, &none)) {
            Signs::ZERO => signs,
            // A special function has double precision only, in which its argument may have been rounded off its cut.
            Signs::ANY if term.has_i() || value.value.im != 0.0 => signs,
            Signs::ANY => Signs::NONZERO,
            _ => Signs::NOT_REAL,
        }
    }

    /// Whether a call has real operands, and lies on no cut.
    fn is_real_call(&self, call: &Expr, func: Func, depth: usize) -> bool {
        use Func::*;
        let is_off_cut = |own: &Expr| self.signs_at_depth(own, depth).within(Signs::AT_LEAST_ZERO);
        match func {
            HankelH1 | HankelH2 | RootSum | Integral | Definite | BigO => false,
            _ if !call.operands().iter().all(|own| self.is_real_at_depth(own, depth)) => false,
            // Past a branch point, the integral keeps an imaginary part.
            EllipticF | EllipticE | EllipticPi if !call.amplitude_bounds().iter().all(is_off_cut) => false,
            Atan | Asinh | Acot | Acsch | Ei => true,
            BesselJ | BesselI | LegendreP | ChebyshevT | ChebyshevU if self.is_integer(&call.operands()[0]) => true,
            _ => call.breaks().is_some_and(|own| own.cuts.iter().all(is_off_cut)),
        }
    }

    fn of_call(&self, call: &Expr, func: Func, operands: &[Expr], depth: usize) -> Signs {
        use Func::*;
        let of = |term: &Expr| self.signs_at_depth(term, depth);
        let Some(z) = operands.last() else { return Signs::REAL };
        let is_real = |own: &Expr| self.is_real_at_depth(own, depth);
        match func {
            Abs => return Signs::POSITIVE.or(of(z).and(Signs::ZERO)),
            Re if is_real(z) => return of(z),
            Im if is_real(z) => return Signs::ZERO,
            Re | Im => return Signs::REAL,
            Piecewise => return of(&operands[1]).or(of(z)),
            _ if func == Boole || func.is_condition() => return Signs::AT_LEAST_ZERO,
            _ if !self.is_real_call(call, func, depth) => return Signs::ANY,
            _ => {}
        }
        let pi = Expr::constant(Constant::Pi);
        // On the half periods on either side of 0, the sine has the sign of its angle.
        let sine = |z: &Expr| match of(&(&pi - z)).times(of(&(&pi + z))) {
            ends if ends.within(Signs::AT_LEAST_ZERO) => ends.times(of(z)),
            _ => Signs::REAL,
        };
        let cosine = |z: &Expr| sine(&(&pi * Expr::fraction(1, 2) - z));
        let all_positive = || operands.iter().all(|own| of(own) == Signs::POSITIVE);
        match func {
            Sinh | Tanh | Atan | Asinh | Asin | Atanh | Erf | Erfi | Si | Shi | FresnelS | FresnelC | Sign | Dawson => {
                of(z)
            }
            Coth | Csch | Acoth | Acsch | Acsc => of(z).and(Signs::NONZERO),
            Surd => of(&operands[0]),
            Cosh | Sech | Erfc | EllipticK | CompleteE | BesselK => Signs::POSITIVE,
            Acos | Acosh | Asec | Asech | Heaviside | UnitStep => Signs::AT_LEAST_ZERO,
            Log => of(&(z - Expr::one())),
            Sin | Csc if !self.0.given.signs.is_empty() => sine(z),
            Cos | Sec if !self.0.given.signs.is_empty() => cosine(z),
            Tan | Cot if !self.0.given.signs.is_empty() => sine(z).times(cosine(z)),
            Gamma | Factorial | Beta | UpperGamma | ExpIntegralE | BesselI if all_positive() => Signs::POSITIVE,
            Gamma => Signs::REAL.and(Signs::NONZERO),
            Max | Min => match (of(&operands[0]), of(z), if func == Max { Signs::POSITIVE } else { Signs::NEGATIVE }) {
                (a, b, winner) if a == winner || b == winner => winner,
                (a, b, winner) if a.within(winner.or(Signs::ZERO)) || b.within(winner.or(Signs::ZERO)) => {
                    winner.or(Signs::ZERO)
                }
                (a, b, _) => a.or(b),
            },
            _ => Signs::REAL,
        }
    }

    /// The first real part of a constant that may have several signs, and leaves that of the whole open.
    pub(super) fn open_part(&self, term: &Expr) -> Option<Expr> {
        let signs = self.signs(term);
        let among = |parts: &[Expr]| parts.iter().find_map(|part| self.open_part(part));
        match term.kind() {
            _ if signs.only().is_some() || !term.has_symbol() => None,
            Kind::Product(factors) => among(factors),
            Kind::Power([base, _]) if self.signs(base).only().is_none() => self.open_part(base),
            Kind::Call(Func::Abs | Func::Sign, operands) => among(operands),
            _ if !signs.within(Signs::REAL) => {
                let cuts = term.breaks().map(|own| own.cuts).unwrap_or_default();
                let complex = term.operands().iter().filter(|own| !self.is(own, Signs::REAL));
                complex.chain(&cuts).find_map(|part| self.open_part(part))
            }
            Kind::Sum(_) => match algebra::factor(term).filter(|factored| !canonical(factored).0.is_sum()) {
                Some(factored) => self.open_part(&factored).or(Some(term.clone())),
                None => Some(term.clone()),
            },
            _ => Some(term.clone()),
        }
    }
}
