//! Finds jumps of an antiderivative on the real line, such as those of `atan(tan(x/2)/sqrt(3))`.

use crate::expr::{Distinct, Expr, Func, Heads, Kind};
use crate::numeric::{Ball, Program, Region, Sample, Slot, Tape};
use crate::work;

/// The real line is scanned at `sinh(t)` for this many steps of `t` on each side of zero, which reaches about 40.
const STEPS: i32 = 24;
const STEP: f64 = 0.183;

/// The most sign changes that are looked into, nearest the origin first.
const MAX_CROSSINGS: usize = 12;

/// How far on each side of a crossing the two values are taken.
const GAP: f64 = 1e-5;

const PARAMETERS: Sample = Sample { region: Region::Positive, index: 0, variable: (1.0, 1.0), parameters: (0.5, 2.0) };

/// `None` if the terms cannot be evaluated.
pub(super) fn jumps(integrand: &Expr, antiderivative: &Expr) -> Option<bool> {
    let switches = switches(antiderivative);
    if switches.is_empty() || has_one_logarithm(antiderivative) {
        return Some(false);
    }
    let mut signs = Curve::new(switches)?;
    let mut sides = None;
    let grid = |k: i32| ((f64::from(k) + 0.37) * STEP).sinh();
    let origin = signs.signs(grid(0));
    let mut previous = [origin; 2];
    let mut crossings = 0;
    for k in (1..=STEPS).flat_map(|k| [-k, k]) {
        let here = signs.signs(grid(k));
        let mut inner = (grid(k - k.signum()), std::mem::replace(&mut previous[usize::from(k > 0)], here));
        while inner.1 != here && crossings < MAX_CROSSINGS {
            work::charge(64)?;
            crossings += 1;
            inner = signs.next_change(inner, (grid(k), here));
            if sides.is_none() {
                sides = Curve::new([integrand, antiderivative]);
            }
            if sides.as_mut()?.is_jump(inner.0) {
                return Some(true);
            }
        }
    }
    Some(false)
}

/// Whether the only call is the logarithm of a real rational function. Where that jumps, its derivative has a pole.
fn has_one_logarithm(antiderivative: &Expr) -> bool {
    let is_simple = |call: &Expr| call.as_call(Func::Log).is_some_and(|z| z[0].is_rational_function() && !call.has_i());
    let is_constant_times = |term: &Expr, call: &Expr| term.split_constant_factor().1 == *call;
    let mut terms = antiderivative.terms().iter().filter(|term| !term.is_rational_function());
    let only = terms.next().filter(|_| terms.next().is_none());
    only.and_then(|term| term.factors().last().filter(|last| is_constant_times(term, last))).is_some_and(is_simple)
}

fn has_poles(expr: &Expr) -> bool {
    let poles = [Func::Tan, Func::Cot, Func::Sec, Func::Csc, Func::Coth, Func::Csch];
    expr.heads().intersects(poles.into_iter().fold(Heads::NONE, |heads, func| heads | Heads::of(func)))
        || expr.heads().intersects(Heads::RADICAL | Heads::QUOTIENT) && expr.any(&mut is_denominator)
}

fn is_denominator(expr: &Expr) -> bool {
    matches!(expr.kind(), Kind::Power([base, exponent]) if !base.is_free() && exponent.looks_negative() && !is_plainly_positive(base))
}

/// Whether this is such as `1 + a*x^2`.
fn is_plainly_positive(sum: &Expr) -> bool {
    let is_positive = |factor: &Expr| match factor.base().kind() {
        Kind::Var => factor.whole_exponent().is_some_and(|n| n > 0 && n % 2 == 0),
        Kind::Symbol(_) => factor.whole_exponent().is_some(),
        _ => factor.is_positive_constant(),
    };
    sum.terms()[0].is_free() && sum.terms().iter().flat_map(Expr::factors).all(is_positive)
}

/// The terms that change sign where a function with a cut may jump: its argument, and the denominators in that.
fn switches(antiderivative: &Expr) -> Distinct<&Expr> {
    use Func::{Acot, Acoth, Atan, Atanh, Log, Sign};
    let with_cuts = [Atan, Acot, Atanh, Acoth, Log, Sign];
    let heads = with_cuts.into_iter().fold(Heads::NONE, |heads, func| heads | Heads::of(func));
    let mut found = Distinct::default();
    antiderivative.walk(&mut |part| {
        if let Kind::Call(func, operands) = part.kind()
            && with_cuts.contains(func)
            && let [z] = operands.as_slice()
            && !z.is_free()
            && (matches!(func, Acot | Acoth | Sign) || z.has_i() || has_poles(z))
        {
            found.insert(z);
            z.walk(&mut |inner| {
                if is_denominator(inner) {
                    found.insert(inner.base());
                } else if matches!(inner.kind(), Kind::Call(..)) && has_poles(inner) {
                    found.insert(inner);
                }
                !inner.is_free()
            });
        }
        part.heads().intersects(heads)
    });
    found
}

/// Terms as functions of a real `x`.
struct Curve {
    program: Program,
    results: Vec<Slot>,
    values: Vec<Ball>,
}

impl Curve {
    fn new<'a>(terms: impl IntoIterator<Item = &'a Expr>) -> Option<Self> {
        let mut tape = Tape::new(32);
        let results = terms.into_iter().map(|term| tape.value(term)).collect::<Option<Vec<_>>>()?;
        Some(Self { program: tape.finish(&results), results, values: Vec::new() })
    }

    fn at(&mut self, x: f64) -> impl Iterator<Item = Ball> {
        let unknown = |name: &Expr| if name.is_var() { Ball::real(x) } else { Ball::exact(PARAMETERS.value(name)) };
        self.program.run(&mut self.values, unknown);
        self.results.iter().map(|slot| self.values[*slot as usize])
    }

    /// A digest of the signs of all real and imaginary parts.
    fn signs(&mut self, x: f64) -> u64 {
        let bits = |z: Ball| u64::from(z.value.re < 0.0) << 1 | u64::from(z.value.im < -4.0 * z.error);
        self.at(x).fold(0, |digest, z| digest.rotate_left(2) ^ bits(z))
    }

    /// The first point beyond a change of signs, by bisection between two points and their signs.
    fn next_change(&mut self, mut inner: (f64, u64), mut outer: (f64, u64)) -> (f64, u64) {
        while (outer.0 - inner.0).abs() > 0.5 * GAP {
            let x = 0.5 * (inner.0 + outer.0);
            let signs = self.signs(x);
            *if signs == inner.1 { &mut inner } else { &mut outer } = (x, signs);
        }
        outer
    }

    /// For an integrand and its antiderivative: whether the step at `x` is far more than the integrand accounts for.
    fn is_jump(&mut self, x: f64) -> bool {
        let [left, right] = [x - GAP, x + GAP].map(|x| self.at(x).collect::<Vec<_>>());
        let (height, step) = (left[0].size() + right[0].size(), left[1] - right[1]);
        let is_real = |f: Ball| f.value.im.abs() <= 4.0 * f.error;
        is_real(left[0])
            && is_real(right[0])
            && (left[0] - right[0]).size() < 1e-2 * (height + 0.1)
            && step.is_nonzero()
            && step.size() > 200.0 * GAP * (height + 0.1)
    }
}
