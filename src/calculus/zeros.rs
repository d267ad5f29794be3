//! The real zeros of a term, exactly: by factoring, by the formulas of degree one and two, and by inverting kernels.

use super::Calculus;
use crate::expr::{Constant, Expr, Func, Heads, Kind, OrderedSet, Rational};
use crate::signs::Signs;
use crate::{algebra, work};

/// The highest multiple of an angle that is written in powers.
const MAX_MULTIPLE: i64 = 12;

/// How many changes of form may follow each other.
const MAX_CHAIN: usize = 16;

/// A set that holds all real zeros of a term, and perhaps other points.
#[derive(Debug, Default)]
pub(crate) struct Zeros {
    pub points: OrderedSet<Expr>,
    /// Terms in `x`, each standing for the points at which it is an integer.
    pub lattices: OrderedSet<Expr>,
    /// The factors whose zeros were not found.
    pub unsolved: Vec<Expr>,
}

/// The term with sines and cosines for tangents, secants and their kin.
pub(crate) fn in_sines(term: &Expr) -> Expr {
    use Func::*;
    let inner = if term.is_free() { term.clone() } else { term.map(in_sines) };
    let Kind::Call(func, operands) = inner.kind() else { return inner };
    let [sine, cosine] = if func.is_hyperbolic() == Some(true) { [Sinh, Cosh] } else { [Sin, Cos] };
    let (above, below) = match func {
        Tan | Tanh => (Some(sine), cosine),
        Cot | Coth => (Some(cosine), sine),
        Sec | Sech => (None, cosine),
        Csc | Csch => (None, sine),
        _ => return inner,
    };
    above.map_or_else(Expr::one, |own| own.of(operands[0].clone())) / below.of(operands[0].clone())
}

/// The outermost parts that hold `x` and are no sum, product or integer power.
fn kernels(term: &Expr) -> OrderedSet<Expr> {
    let mut found = OrderedSet::default();
    term.walk(&mut |part| {
        let is_wanted = !part.is_free() && (part.is_var() || part.is_kernel());
        found.extend(is_wanted.then(|| part.clone()));
        !is_wanted && !part.is_free()
    });
    found
}

/// The greatest term of which all are integer multiples, and those integers.
pub(crate) fn common_measure(terms: &[Expr]) -> Option<(Expr, Vec<i64>)> {
    let ratio = |own: &Expr| algebra::factor(&(own / &terms[0]))?.as_number().cloned();
    let ratios = terms.iter().map(ratio).collect::<Option<Vec<_>>>()?;
    let unit = ratios.iter().fold(Rational::ZERO, |unit, ratio| unit.gcd(ratio));
    let multiples = ratios.iter().map(|ratio| (ratio / &unit).to_i64()).collect::<Option<_>>()?;
    Some((terms[0].scaled(&unit), multiples))
}

struct Solver<'a, 'r> {
    calculus: &'a Calculus<'r>,
    found: Zeros,
    chain: usize,
}

impl Calculus<'_> {
    pub(crate) fn zeros(&self, term: &Expr) -> Zeros {
        let mut solver = Solver { calculus: self, found: Zeros::default(), chain: 0 };
        solver.collect(&in_sines(term));
        solver.found
    }
}

impl Solver<'_, '_> {
    fn collect(&mut self, term: &Expr) {
        if term.is_free() || self.calculus.known.is(term, Signs::NONZERO) {
            return;
        }
        self.chain += 1;
        let solved = work::charge(4).filter(|()| self.chain < MAX_CHAIN).and_then(|()| match term.kind() {
            Kind::Product(factors) => {
                factors.iter().for_each(|factor| self.collect(factor));
                Some(())
            }
            Kind::Sum(_) => self.sum(term),
            _ => self.invert(term, &Expr::zero()),
        });
        self.chain -= 1;
        self.found.unsolved.extend(solved.is_none().then(|| term.clone()));
    }

    fn level(&mut self, term: &Expr, level: &Expr) -> Option<()> {
        self.collect(&(term - self.calculus.refine(level)));
        Some(())
    }

    fn sum(&mut self, sum: &Expr) -> Option<()> {
        if sum.has_i() {
            let [re, im] = self.calculus.parts(sum).map(|part| self.calculus.tidied(&part));
            let solutions = [im, re].into_iter().filter(|part| !part.is_zero() && !part.has_i());
            let best = solutions
                .map(|part| self.calculus.zeros(&part))
                .min_by_key(|own| (own.unsolved.len(), own.lattices.len()))?;
            self.found.points.extend(best.points);
            self.found.lattices.extend(best.lattices);
            return best.unsolved.is_empty().then_some(());
        }
        let (constant, varying) = sum.terms().split_at(sum.terms().partition_point(Expr::is_free));
        if let [only] = varying
            && let (k, kernel) = only.split_constant_factor()
            && !kernel.is_product()
        {
            return self.invert(&kernel, &(-Expr::sum(constant.iter().cloned()) / k));
        }
        let factored = algebra::factor(sum)?;
        let (_, product) = factored.split_constant_factor();
        if !product.is_sum() {
            self.collect(&product);
            return Some(());
        }
        let all: Vec<Expr> = kernels(&product).into_iter().collect();
        let angle = |own: &Expr| own.as_call(Func::Sin).or(own.as_call(Func::Cos)).map(|z| z[0].clone());
        if let Some(angles) = all.iter().map(angle).collect::<Option<Vec<_>>>().filter(|angles| angles.len() > 1) {
            return self.of_waves(&product, &all, &angles);
        }
        if product.heads().intersects(Heads::of(Func::Sinh) | Heads::of(Func::Cosh)) && all.len() > 1 {
            let wave = |z: &Expr, sign: i64| (z.exp() + Expr::int(sign) * (-z).exp()) * Expr::fraction(1, 2);
            self.collect(&product.rewrite(&mut |part| {
                part.as_call(Func::Sinh).map(|z| wave(&z[0], -1)).or(part.as_call(Func::Cosh).map(|z| wave(&z[0], 1)))
            }));
            return Some(());
        }
        self.of_powers(&product).or_else(|| self.conjugated(&product, &all))
    }

    /// A polynomial in powers of one base.
    fn of_powers(&mut self, sum: &Expr) -> Option<()> {
        let expanded = algebra::expand_in_x(sum)?;
        let (constant, varying) = expanded.terms().split_at(expanded.terms().partition_point(Expr::is_free));
        let (coefficients, powers): (Vec<_>, Vec<_>) = varying.iter().map(Expr::split_constant_factor).unzip();
        let base = powers.first()?.base();
        let exponents = powers.iter().map(|own| (own.base() == base && !own.is_product()).then(|| own.exponent()));
        let (unit, multiples) = common_measure(&exponents.collect::<Option<Vec<_>>>()?)?;
        let terms = coefficients.iter().zip(multiples).map(|(k, n)| k * Expr::var().powi(n));
        let roots = self.roots(&Expr::sum(terms.chain(constant.iter().cloned())))?;
        roots.iter().try_for_each(|root| self.invert(&base.pow(&unit), root))
    }

    /// The real roots of a rational function whose numerator has no factor above degree two but binomials.
    fn roots(&self, rational: &Expr) -> Option<Vec<Expr>> {
        let (known, mut roots) = (&self.calculus.known, Vec::new());
        for factor in algebra::factor(rational)?.factors().iter().filter(|own| !own.is_free() && !own.is_reciprocal()) {
            match algebra::coefficients(factor.base())?.as_slice() {
                [c, b] => roots.push(-c / b),
                [c, b, a] => {
                    let gap = algebra::factor(&(b.powi(2) - Expr::int(4) * a * c))?;
                    if !known.is(&gap, Signs::AT_LEAST_ZERO) && known.decide(&gap)?.is_lt() {
                        continue;
                    }
                    let root = algebra::root(&gap, 2);
                    let root = if self.calculus.is_real(&root) { root } else { gap.sqrt() };
                    roots.extend([-&root, root].map(|root| (root - b) / (a + a)));
                }
                _ => return None,
            }
        }
        Some(roots)
    }

    /// The product with the conjugate in one square root, which has the same zeros and more.
    fn conjugated(&mut self, sum: &Expr, kernels: &[Expr]) -> Option<()> {
        let is_root = |own: &Expr| own.numeric_exponent().is_some_and(|n| n.denominator().to_i64() == Some(2));
        let radicand = kernels.iter().filter(|own| is_root(own)).max_by_key(|own| own.depth())?.base();
        let conjugate = sum.rewrite(&mut |part| (part.base() == radicand && is_root(part)).then(|| -part));
        let norm = algebra::expand(&(algebra::expand(sum)? * algebra::expand(&conjugate)?))?;
        self.collect(Some(&norm).filter(|norm| !algebra::is_zero(norm))?);
        Some(())
    }

    /// A polynomial in the sines and cosines of multiples of one angle.
    fn of_waves(&mut self, sum: &Expr, waves: &[Expr], angles: &[Expr]) -> Option<()> {
        let (z, multiples) = common_measure(angles)?;
        let (s, c, x, one) = (Expr::symbol(" s"), Expr::symbol(" c"), Expr::var(), Expr::one());
        let multiple = |at: usize| {
            let n = Some(multiples[at]).filter(|n| n.abs() <= MAX_MULTIPLE)?;
            let next = |(sin, cos): (Expr, Expr), _| {
                Some((algebra::expand(&(&sin * &c + &cos * &s))?, algebra::expand(&(cos * &c - sin * &s))?))
            };
            let (sin, cos) = (0..n.abs()).try_fold((Expr::zero(), one.clone()), next)?;
            Some(if waves[at].as_call(Func::Sin).is_some() { sin * Expr::int(n.signum()) } else { cos })
        };
        let written =
            (0..waves.len()).try_fold(sum.clone(), |sum, at| Some(sum.replace(&waves[at], &multiple(at)?)))?;
        let written = algebra::expand(&written)?;
        let with = |sine: &Expr, cosine: &Expr| algebra::factor(&written.replace(&s, sine).replace(&c, cosine));
        let (other, secant) = ((&one - x.powi(2)).sqrt(), (&one + x.powi(2)).sqrt());
        let half_angle = (Expr::int(2) * &x / secant.powi(2), (&one - x.powi(2)) / secant.powi(2));
        let forms = [
            (Func::Cos, z.clone(), (other.clone(), x.clone())),
            (Func::Sin, z.clone(), (x.clone(), other)),
            (Func::Tan, z.clone(), (&x / &secant, secant.recip())),
            (Func::Tan, &z * Expr::fraction(1, 2), half_angle),
        ];
        forms.into_iter().find_map(|(func, angle, (sine, cosine))| {
            let form = with(&sine, &cosine)?;
            let is_lost = |factor: &&Expr| func == Func::Tan && factor.base() == secant.base();
            let rational = Expr::product(form.factors().iter().filter(|factor| !is_lost(factor)).cloned());
            let roots = self.roots(Some(&rational).filter(|own| own.is_rational_function() && !own.is_zero())?)?;
            let pole = if angle == z { with(&one, &Expr::zero()) } else { with(&Expr::zero(), &-&one) };
            if func == Func::Tan && self.calculus.vanishes(&pole?) != Some(false) {
                self.invert(&Func::Cos.of(angle.clone()), &Expr::zero())?;
            }
            roots.iter().try_for_each(|root| self.invert(&func.of(angle.clone()), root))
        })
    }

    /// Solves `kernel = level`.
    fn invert(&mut self, kernel: &Expr, level: &Expr) -> Option<()> {
        let (calculus, level) = (self.calculus, &self.calculus.tidied(level));
        let known = &calculus.known;
        if !calculus.is_real(level) {
            known.ask(level);
            return (known.is(level, Signs::NOT_REAL) && calculus.is_real(kernel)).then_some(());
        }
        match kernel.kind() {
            Kind::Var => {
                self.found.points.insert(level.clone());
                Some(())
            }
            Kind::Sum(_) | Kind::Product(_) => self.level(kernel, level),
            Kind::Power([_, n]) if level.is_zero() && (!n.is_free() || known.is(n, Signs::AT_MOST_ZERO)) => Some(()),
            Kind::Power([base, _]) if level.is_zero() => self.level(base, level),
            Kind::Power([base, n]) if base.is_free() && known.is(base, Signs::POSITIVE) && calculus.is_real(n) => {
                if known.decide(level)?.is_gt() {
                    self.level(n, &(level.log() / base.log()))
                } else {
                    Some(())
                }
            }
            Kind::Power([base, n]) if n.is_free() => match n.as_i64() {
                Some(-1) => self.level(base, &level.recip()),
                Some(_) if !calculus.is_real(base) => None,
                Some(odd) if odd % 2 != 0 => {
                    self.level(base, &(Func::Sign.of(level.clone()) * Func::Abs.of(level.clone()).pow(&n.recip())))
                }
                _ if known.decide(level)?.is_le() => Some(()),
                Some(_) => [1, -1]
                    .into_iter()
                    .try_for_each(|sign| self.level(base, &(Expr::int(sign) * level.pow(&n.recip())))),
                None => self.level(base, &level.pow(&n.recip())),
            },
            Kind::Call(func, operands) if operands.len() == 1 => self.invert_call(*func, &operands[0], level),
            _ => None,
        }
    }

    fn invert_call(&mut self, func: Func, z: &Expr, level: &Expr) -> Option<()> {
        use Func::*;
        let (calculus, pi, one) = (self.calculus, Expr::constant(Constant::Pi), Expr::one());
        let is_at_least = |term: Expr| {
            if calculus.known.is(&term, Signs::AT_LEAST_ZERO) {
                Some(true)
            } else {
                calculus.known.decide(&term).map(|sign| sign.is_ge())
            }
        };
        let mut lattice = |start: Expr, period: Expr| {
            let index = algebra::expand(&calculus.refine(&((z - start) / period)))?;
            self.found.lattices.insert(index);
            Some(())
        };
        let (quarter, turn) = (&pi * Expr::fraction(1, 2), &pi + &pi);
        match func {
            Log => self.level(z, &level.exp()),
            _ if level.is_zero() && matches!(func, Abs | Sign) => self.level(z, level),
            Asin | Acos | Atan | Acot | Asec | Acsc | Asinh | Acosh | Atanh | Acoth | Asech | Acsch => {
                let direct = Func::ALL.iter().find(|own| own.info().undoes == Some(func))?.of(level.clone());
                if direct.is_invalid() { Some(()) } else { self.level(z, &direct) }
            }
            _ if !calculus.is_real(z) => None,
            Sin | Cos if level.is_zero() => lattice(if func == Sin { Expr::zero() } else { quarter }, pi),
            Sin | Cos if !is_at_least(&one - level.powi(2))? => Some(()),
            Sin if level.powi(2).is_one() => lattice(quarter * level, turn),
            Cos if level.powi(2).is_one() => lattice(quarter * (one - level), turn),
            Sin => lattice(Asin.of(level.clone()), turn.clone()).and(lattice(pi - Asin.of(level.clone()), turn)),
            Cos => lattice(Acos.of(level.clone()), turn.clone()).and(lattice(-Acos.of(level.clone()), turn)),
            Tan => lattice(Atan.of(level.clone()), pi),
            Sinh => self.level(z, &Asinh.of(level.clone())),
            Cosh if !is_at_least(level - one)? => Some(()),
            Cosh => self.level(z, &Acosh.of(level.clone())).and(self.level(z, &-Acosh.of(level.clone()))),
            Abs => self.level(z, level).and(self.level(z, &-level)),
            Erf | Erfi | Si | Shi | FresnelS | FresnelC if level.is_zero() => self.level(z, level),
            _ => None,
        }
    }
}
