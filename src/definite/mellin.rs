//! Integrals from 0 to infinity or to 1, by the Mellin transforms of one or two functions times a power.
//!
//! Convergence is decided before, so a term of a sum may stand for the analytic continuation of its integral. The
//! exponent of the power is moved by a small amount, which a limit takes back; a logarithm is a derivative by it.

use super::hypergeometric::Summer;
use super::meijer::Quotient;
use crate::calculus::{Approach, Calculus};
use crate::expr::{Constant, Expr, Func, Kind};
use crate::rules::Use;
use crate::signs::Signs;
use crate::{algebra, work};

/// The most terms of an integrand, and the most factors of one beside its power and logarithm.
const MAX_TERMS: usize = 64;
const MAX_FACTORS: usize = 5;

/// A function as `factor*g(scale*x^power)`, where `factor` is a monomial and `g` has this transform, written in `x`.
#[derive(Clone)]
pub(super) struct Kernel {
    factor: Expr,
    pub transform: Expr,
    pub scale: Expr,
    pub power: Expr,
    /// Whether `g` is a hypergeometric series, so that it can be integrated term by term for any scale.
    pub is_series: bool,
}

/// The constant and the exponent of `constant*x^exponent`.
fn monomial(term: &Expr) -> Option<(Expr, Expr)> {
    match term.split_constant_factor() {
        (constant, power) if power.is_one() => Some((constant, Expr::zero())),
        (constant, power) => {
            (power.base().is_var() && power.exponent().is_free()).then(|| (constant, power.exponent()))
        }
    }
}

impl Kernel {
    /// The kernel that the `transform` rules give for a product. If `is_cut`, it is taken as 0 beyond 1.
    fn of(inside: &Calculus, product: &Expr, is_cut: bool) -> Option<Self> {
        let subject = Expr::call(Func::List, [product.clone(), if is_cut { Expr::one() } else { Expr::infinity() }]);
        let found = inside.context().look_up(&subject, Use::Transform)?;
        let (factor, transform, z, is_series) = match found.as_call(Func::List) {
            Some([factor, transform, z]) => (factor.clone(), transform.clone(), z.clone(), false),
            _ => {
                let series = found.factors().iter().find(|own| own.as_call(Func::HypPFQ).is_some())?;
                let [upper, lower, z] = series.operands() else { return None };
                let ratio = |a: &Expr| Func::Gamma.of(a - Expr::var()) / Func::Gamma.of(a.clone());
                let [above, below] = [upper, lower].map(|list| Expr::product(list.operands().iter().map(ratio)));
                (&found / series, Func::Gamma.of(Expr::var()) * above / below, -z, true)
            }
        };
        let z = inside.refine(&z);
        let (scale, power) =
            monomial(&z).or_else(|| monomial(&algebra::factor(&z)?)).filter(|(_, power)| !power.is_zero())?;
        let is_exact = !is_cut || scale.is_one() && inside.known.decide(&power)?.is_gt();
        (is_exact && !transform.is_invalid()).then(|| Self {
            factor: inside.refine(&factor),
            transform,
            scale,
            power,
            is_series,
        })
    }

    /// The transform of the whole kernel but its factor, at `s`.
    pub(super) fn at(&self, s: &Expr) -> Option<Expr> {
        let s = algebra::expand(&(s / &self.power))?;
        let transform = self
            .transform
            .at(&s)
            .rewrite(&mut |part| Some(Func::Gamma.of(algebra::expand(&part.as_call(Func::Gamma)?[0])?)));
        Some(transform * self.scale.pow(&-s) / Func::Abs.of(self.power.clone()))
    }

    /// Whether the scale is one for which the transform holds. An exponential takes any with a positive real part.
    pub(super) fn has_proper_scale(&self, calculus: &Calculus) -> bool {
        let is_exponential = self.transform == Func::Gamma.of(Expr::var());
        let size = if is_exponential && self.scale.has_i() {
            calculus.parts(&self.scale)[0].clone()
        } else {
            self.scale.clone()
        };
        size.is_zero() || calculus.known.decide(&size).is_some_and(|sign| sign.is_gt())
    }
}

/// One term: `constant*x^(s - 1)*log(x)^logarithms` times its kernels.
struct Term {
    constant: Expr,
    s: Expr,
    logarithms: i64,
    kernels: Vec<Kernel>,
}

/// The ways to read a product as a term, the fewest kernels first.
fn readings(inside: &Calculus, product: &Expr, upper: &Expr) -> Vec<Term> {
    let is_cut = upper.is_one();
    let weight = upper.as_call(Func::List).and_then(<[Expr]>::first).map(|transform| Kernel {
        factor: Expr::one(),
        transform: transform.clone(),
        scale: Expr::one(),
        power: Expr::one(),
        is_series: false,
    });
    let (mut plain, mut logarithms, mut others) = (Vec::new(), 0, Vec::new());
    for factor in product.factors() {
        match (factor.kind(), factor.whole_exponent()) {
            _ if monomial(factor).is_some() => plain.push(factor.clone()),
            (_, Some(n @ 1..=8)) if *factor.base() == Expr::var().log() => logarithms = n,
            (Kind::Power([base, z]), _) if base.is_constant(Constant::E) => {
                let (free, varying): (Vec<_>, Vec<_>) =
                    algebra::expand_in_x(z).as_ref().unwrap_or(z).terms().iter().cloned().partition(Expr::is_free);
                plain.push(Expr::sum(free).exp());
                others.extend(by_powers(&varying).into_iter().map(|own| own.exp()));
            }
            (Kind::Power([base, _]), Some(2)) if matches!(base.kind(), Kind::Call(..)) => {
                others.extend([base.clone(), base.clone()])
            }
            _ => others.push(factor.clone()),
        }
    }
    let mut found = Vec::new();
    let all = if others.len() <= MAX_FACTORS { (1_u32 << others.len()) - 1 } else { return found };
    let group =
        |mask: u32| Expr::product((0..others.len()).filter(|at| mask >> at & 1 == 1).map(|at| others[at].clone()));
    for mask in
        (0..=all).rev().filter(|mask| is_cut || mask & 1 == 1 || all == 0).take_while(|_| work::charge(1).is_some())
    {
        let groups = [(mask, is_cut), (all - mask, false)].into_iter().filter(|(mask, is_cut)| *mask != 0 || *is_cut);
        let Some(kernels) =
            groups.map(|(mask, is_cut)| Kernel::of(inside, &group(mask), is_cut)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let kernels: Vec<Kernel> = weight.iter().cloned().chain(kernels).collect();
        let factor = Expr::product(plain.iter().chain(kernels.iter().map(|own| &own.factor)).cloned());
        found.extend(monomial(&factor).map(|(constant, n)| Term { constant, s: n + Expr::one(), logarithms, kernels }));
    }
    found
}

/// The terms of an exponent, with those in one power of `x` together.
fn by_powers(terms: &[Expr]) -> Vec<Expr> {
    let mut groups = crate::expr::OrderedMap::<Expr, Expr>::default();
    for (k, power) in terms.iter().map(Expr::split_constant_factor) {
        let total = groups.entry(power).or_insert_with(Expr::zero);
        *total = &*total + k;
    }
    groups.into_iter().map(|(power, k)| k * power).collect()
}

impl Term {
    /// The integral with `shift` more in the exponent, but for the logarithms.
    fn value(&self, summer: &Summer, shift: &Expr) -> Option<Expr> {
        let s = &self.s + shift;
        let value = match self.kernels.as_slice() {
            [] => Expr::zero(),
            [only] => only.at(&s).filter(|_| only.has_proper_scale(summer.calculus))?,
            [first, second] => Quotient::convolution(summer, first, second, &s)?,
            _ => return None,
        };
        Some(summer.calculus.refine(&(value * &self.constant))).filter(|own| !own.is_invalid())
    }
}

/// In place of the upper bound, a list gives the transform of a weight with which the integrand is multiplied.
pub(super) fn integral(summer: &Summer, integrand: &Expr, upper: &Expr) -> Option<Expr> {
    let calculus = summer.calculus;
    let inside = calculus.between(&Expr::zero(), &if upper.is_one() { Expr::one() } else { Expr::infinity() });
    let integrand = &inside.refine(integrand);
    let whole = readings(&inside, integrand, upper);
    let terms = || {
        let terms = Some(algebra::expand_in_x(integrand)?).filter(|own| own != integrand || own.is_sum())?;
        let each = terms
            .terms()
            .iter()
            .take(MAX_TERMS + 1)
            .map(|own| Some(readings(&inside, own, upper)).filter(|all| !all.is_empty()));
        each.collect::<Option<Vec<_>>>().filter(|all| all.len() <= MAX_TERMS)
    };
    (!whole.is_empty()).then(|| total(summer, &[whole])).flatten().or_else(|| total(summer, &terms()?))
}

fn total(summer: &Summer, terms: &[Vec<Term>]) -> Option<Expr> {
    let calculus = summer.calculus;
    let is_finite = |value: &Expr| calculus.known.samples().iter().any(|point| point.of(value).is_known());
    // The shift is small and generic. It has a symbol of its own while `x` has other work to do.
    let shift = Expr::symbol(" shift");
    let shifted = calculus
        .with(calculus.known.given(&shift, Signs::POSITIVE).given(&(Expr::fraction(1, 50) - &shift), Signs::POSITIVE));
    let moved = Summer { calculus: &shifted, ..*summer };
    let each = |term: &Term| {
        let plain = (term.logarithms == 0).then(|| term.value(summer, &Expr::zero())).flatten();
        plain.filter(is_finite).or_else(|| {
            let value = term.value(&moved, &shift)?.replace(&shift, &Expr::var());
            Some((0..term.logarithms).fold(value, |own, _| calculus.derivative(&own))).filter(|own| !own.is_invalid())
        })
    };
    let values = terms.iter().map(|readings| readings.iter().find_map(each)).collect::<Option<Vec<_>>>()?;
    calculus.finite_limit(&Expr::sum(values), &Approach::above(&Expr::zero()))
}
