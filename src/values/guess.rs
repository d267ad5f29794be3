//! Guessing from sample values that some terms of a sum, or some factors of a product, make one function.
//!
//! The functions on offer are the sines, cosines and exponentials of angles near those of the node, and the kernels
//! that identities lead to. A guess counts only once it is proved in the basis.

use num_complex::Complex64;

use super::related::{is_exponential, is_wave};
use super::{Proposal, Saturation, weight};
use crate::expr::{Constant, Distinct, Expr, Func, FunctionClass, Kind, OrderedSet, Rational};
use crate::graph::Graph;
use crate::numeric::{Samples, TOLERANCE, near_fraction};
use crate::{algebra, work};

/// Up to this many operands, every subset is tried. Of more, up to the second number, the pairs and the whole are.
const MAX_OPERANDS: (usize, usize) = (6, 12);

/// The most angles, and the most other kernels, of a node whose neighbours are on offer.
const MAX_SEEDS: usize = 4;

/// The most kernels on offer that identities lead to.
const MAX_RELATIVES: usize = 32;

/// The highest power of a sine, cosine or exponential in a guess.
const MAX_POWER: f64 = 64.0;

/// The multiples of an angle that are on offer.
const MULTIPLES: [(i64, i64); 7] = [(1, 1), (2, 1), (1, 2), (3, 1), (1, 3), (4, 1), (3, 2)];

/// A fraction of an exponent, which comes with its sample values.
type Multiple<'a> = ((i64, i64), &'a (Samples, Expr));

/// An angle on offer.
struct Wave {
    /// The exponent `w` is the sum of these multiples of exponents, and the angle is `w`, or `w/I` if it is circular.
    parts: Vec<(Rational, Expr)>,
    /// `exp(w)`, `sinh(w)` and `cosh(w)`.
    values: [Samples; 3],
}

impl Wave {
    fn new(parts: Vec<(Rational, Expr)>, w: Samples) -> Self {
        let exp = w.map(Complex64::exp);
        Self { parts, values: [exp, exp.map(|own| 0.5 * (own - own.inv())), exp.map(|own| 0.5 * (own + own.inv()))] }
    }

    /// The product of powers of the three, with the number by which its values exceed those of [`Self::values`].
    fn term(&self, [j, k, m]: [i32; 3]) -> (Expr, Complex64) {
        let scaled = |sum: &Expr, by: &Expr| Expr::sum(sum.terms().iter().map(|term| term * by));
        let w = Expr::sum(self.parts.iter().map(|(multiple, w)| scaled(w, &Expr::number(multiple.clone()))));
        let angle = scaled(&w, &-Expr::constant(Constant::I));
        let (sine, cosine, turn) = match angle.leaf_count() < w.leaf_count() {
            true => (Func::Sin.of(angle.clone()), Func::Cos.of(angle), -Complex64::I),
            false => (Func::Sinh.of(w.clone()), Func::Cosh.of(w.clone()), Complex64::ONE),
        };
        let exponential = scaled(&w, &Expr::int(j.into())).exp();
        (Expr::product([exponential, sine.powi(k.into()), cosine.powi(m.into())]), turn.powi(k))
    }

    fn power(&self, powers: [i32; 3]) -> Samples {
        std::array::from_fn(|point| self.values.iter().zip(powers).map(|(own, n)| own[point].powi(n)).product())
    }

    /// The whole powers whose product has the given moduli, up to a factor: a linear system in the logarithms.
    fn fit(&self, slopes: &[[f64; 3]; 3], target: [f64; 3]) -> Option<[i32; 3]> {
        let determinant = |[a, b, c]: [[f64; 3]; 3]| {
            (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>()
        };
        let (whole, mut powers) = (determinant(*slopes), [0; 3]);
        for (column, power) in powers.iter_mut().enumerate() {
            let mut replaced = *slopes;
            replaced[column] = target;
            let exact = determinant(replaced) / whole;
            *power =
                ((exact - exact.round()).abs() < 1e-4 && exact.abs() <= MAX_POWER).then_some(exact.round() as i32)?;
        }
        Some(powers).filter(|powers| *powers != [0; 3])
    }
}

/// How the logarithm of the modulus changes from the first sample point to the next three.
fn slope(values: &Samples) -> [f64; 3] {
    std::array::from_fn(|point| (values[point + 1].norm_sqr() / values[0].norm_sqr()).ln())
}

/// The `a` and `b` for which the target is `a*values + b`.
fn affine(target: &Samples, values: &Samples) -> Option<[Complex64; 2]> {
    let (rise, run) = (target[1] - target[0], values[1] - values[0]);
    let fits = |point: usize| {
        let (own, expected) = ((target[point] - target[0]) * run, (values[point] - values[0]) * rise);
        (own - expected).l1_norm() < TOLERANCE * expected.l1_norm()
    };
    (2..target.len()).all(fits).then(|| rise / run).map(|a| [a, target[0] - a * values[0]])
}

/// The Gaussian fraction, perhaps times the root of 2 or of 3, that a number is but for rounding.
fn exact(number: Complex64) -> Option<Expr> {
    [1, 2, 3].into_iter().find_map(|square: i32| {
        let [re, im] = [number.re, number.im].map(|part| near_fraction(part / f64::from(square).sqrt()));
        Some((Expr::number(re?) + Expr::constant(Constant::I).scaled(&im?)) * Expr::int(square.into()).sqrt())
    })
}

fn samples(graph: &mut Graph, term: &Expr) -> Option<Samples> {
    graph.add(term);
    graph.facts_of(term)?.samples().copied()
}

fn is_sought(term: &Expr) -> bool {
    term.is_transcendental() || is_exponential(term)
}

/// The outermost kernels that a guess may stand for.
fn kernels_of(node: &Expr) -> Distinct<&Expr> {
    let mut kernels = Distinct::default();
    node.walk(&mut |part| {
        kernels.extend(is_sought(part).then_some(part));
        !part.is_kernel() && part.function_class() >= FunctionClass::Elementary
    });
    kernels
}

/// The angles on offer: multiples, sums and differences of those of the kernels, and those without their shifts.
fn waves(graph: &mut Graph, kernels: &[&Expr]) -> Vec<Wave> {
    let times_i = |z: &Expr| Expr::sum(z.terms().iter().map(|term| term * Expr::constant(Constant::I)));
    let exponent = |kernel: &Expr| match kernel.kind() {
        Kind::Call(func, z) => {
            func.is_hyperbolic().map(|is_hyperbolic| if is_hyperbolic { z[0].clone() } else { times_i(&z[0]) })
        }
        Kind::Power([base, exponent]) if is_exponential(kernel) => Some(exponent * base.log()),
        _ => None,
    };
    let unsigned = |w: Expr| if w.looks_negative() { -w } else { w };
    let mut seeds: OrderedSet<Expr> = kernels.iter().filter_map(|kernel| exponent(kernel)).map(unsigned).collect();
    seeds.truncate(MAX_SEEDS);
    let is_number = |term: &&Expr| term.is_free() && !term.has_symbol();
    let unshifted = seeds.iter().map(|w| Expr::sum(w.terms().iter().filter(|term| !is_number(term)).cloned()));
    let all: OrderedSet<Expr> = seeds.iter().cloned().chain(unshifted).collect();
    let seeds: Vec<_> = all.into_iter().filter_map(|w| Some((samples(graph, &w)?, w))).collect();
    let mut offers: Vec<(Vec<_>, Samples)> = Vec::new();
    let mut offer = |parts: &[Multiple]| {
        let part = |((n, d), (values, _)): &Multiple, point: usize| values[point] * (*n as f64 / *d as f64);
        let w: Samples = std::array::from_fn(|point| parts.iter().map(|own| part(own, point)).sum());
        let is_known = |(_, known): &(_, Samples)| (known[0] * known[0] - w[0] * w[0]).l1_norm() < TOLERANCE;
        if (w[0] - w[1]).l1_norm() > TOLERANCE && !offers.iter().any(is_known) {
            offers.push((parts.iter().map(|((n, d), (_, w))| (Rational::new(*n, *d), w.clone())).collect(), w));
        }
    };
    MULTIPLES.iter().for_each(|multiple| seeds.iter().for_each(|seed| offer(&[(*multiple, seed)])));
    for (at, first) in seeds.iter().enumerate() {
        for second in &seeds[at + 1..] {
            [(1, 1), (-1, 1), (1, 2), (-1, 2)]
                .into_iter()
                .for_each(|(n, d)| offer(&[((1, d), first), ((n, d), second)]));
        }
    }
    work::spend(4 * offers.len());
    offers.into_iter().map(|(parts, w)| Wave::new(parts, w)).collect()
}

/// The sets of two or more of so many operands, each as its bits.
fn subsets(count: usize) -> impl Iterator<Item = u32> {
    let all = (1u32 << count) - 1;
    (3..=all)
        .filter(move |set| set.count_ones() == 2 || set.count_ones() > 2 && (count <= MAX_OPERANDS.0 || *set == all))
}

/// The functions on offer for one node.
struct Offers {
    waves: Vec<(Wave, [[f64; 3]; 3])>,
    relatives: Vec<(Expr, Samples)>,
}

impl Offers {
    /// The terms that have the given values.
    fn matching(&self, target: &Samples) -> Vec<Expr> {
        if target.iter().all(|value| (value - target[0]).l1_norm() <= TOLERANCE * target[0].l1_norm()) {
            return exact(target[0]).into_iter().collect();
        }
        work::spend(1 + self.waves.len() / 2);
        let (mut found, moduli) = (Vec::new(), slope(target));
        let mut keep = |term: &Expr, a: Complex64, b: Complex64| {
            found.extend(exact(a).zip(exact(b)).map(|(a, b)| algebra::with_one_complex_number(&(a * term)) + b));
        };
        for (wave, slopes) in &self.waves {
            let shifted = [[0, 1, 0], [0, 0, 1], [1, 0, 0], [-1, 0, 0], [0, 1, -1], [0, -1, 1]];
            for powers in wave.fit(slopes, moduli).into_iter().chain(shifted) {
                if let Some([a, b]) = affine(target, &wave.power(powers)) {
                    let (term, excess) = wave.term(powers);
                    keep(&term, a / excess, b);
                }
            }
        }
        for (kernel, values) in &self.relatives {
            affine(target, values).into_iter().for_each(|[a, b]| keep(kernel, a, b));
        }
        found
    }
}

impl<'r> Saturation<'r> {
    /// The lightest form of a sum or product in which some operands have provably become one function.
    pub(super) fn guess(&mut self, graph: &mut Graph<'r>, node: &Expr) -> Option<Proposal<'r>> {
        let takes_part = |operand: &&Expr| match node.kind() {
            Kind::Product(_) => !kernels_of(operand).is_empty() && (is_sought(operand) || !operand.is_kernel()),
            _ => node.is_sum(),
        };
        let operands: Vec<&Expr> = node.operands().iter().filter(takes_part).collect();
        let kernels = kernels_of(node);
        if kernels.is_empty() || !(2..=MAX_OPERANDS.1).contains(&operands.len()) {
            return None;
        }
        let values: Vec<Samples> = operands.iter().map(|operand| samples(graph, operand)).collect::<Option<_>>()?;
        let with_slopes = |wave: Wave| (wave.values.each_ref().map(slope), wave);
        let waves = waves(graph, &kernels).into_iter().map(with_slopes).map(|(slopes, wave)| (wave, slopes)).collect();
        let offers = Offers { waves, relatives: self.relatives(graph, &kernels) };
        let mut guesses = Vec::new();
        for set in subsets(operands.len()).take_while(|_| !work::exhausted()) {
            let members = || (0..operands.len()).filter(move |at| set >> at & 1 == 1);
            let chosen: Vec<&Expr> = members().map(|at| operands[at]).collect();
            let shared = if node.is_sum() { shared_factors(&chosen) } else { Expr::one() };
            let Some(divisor) = samples(graph, &shared) else { continue };
            let target: Samples = std::array::from_fn(|point| {
                let own = members().map(|at| values[at][point]);
                let size: f64 = own.clone().map(|value| value.l1_norm()).sum();
                let sum = Some(own.clone().sum::<Complex64>()).filter(|sum| sum.l1_norm() > 1e-3 * TOLERANCE * size);
                if node.is_sum() { sum.unwrap_or_default() / divisor[point] } else { own.product() }
            });
            for guess in offers.matching(&target) {
                let guess =
                    if node.is_sum() { Expr::sum(guess.terms().iter().map(|term| term * &shared)) } else { guess };
                let others = node.operands().iter().filter(|operand| !chosen.contains(operand)).cloned();
                let form = node.with_operands(others.chain([guess.clone()]).collect());
                guesses.push((form, node.with_operands(chosen.iter().copied().cloned().collect()), guess));
            }
        }
        guesses.retain(|(form, ..)| form != node && form.has_i() <= node.has_i());
        guesses.sort_by_cached_key(|(form, ..)| weight(form));
        let mut gains = guesses.into_iter().take_while(|(form, ..)| weight(form) < weight(node)).take(2);
        gains.find_map(|(form, part, guess)| Some(self.tidy(&form, self.prove(&part, &guess)?)))
    }

    /// The kernels that up to two identities lead to, from those that are no waves.
    fn relatives(&mut self, graph: &mut Graph<'r>, kernels: &[&Expr]) -> Vec<(Expr, Samples)> {
        let is_wanted = |kernel: &&Expr| !is_wave(kernel) && matches!(kernel.kind(), Kind::Call(..));
        let mut found: OrderedSet<Expr> = kernels.iter().copied().filter(is_wanted).take(MAX_SEEDS).cloned().collect();
        let mut next = 0;
        for _ in 0..2 {
            for at in std::mem::replace(&mut next, found.len())..found.len() {
                for rewrite in self.rewrites(graph, &found[at].clone()).iter() {
                    found.extend(rewrite.term.transcendental_kernels().into_iter().filter(is_wanted).cloned());
                }
            }
            found.truncate(MAX_RELATIVES);
        }
        found.into_iter().filter_map(|kernel| Some((kernel.clone(), samples(graph, &kernel)?))).collect()
    }
}

/// The factors that all the terms have, but for numbers.
fn shared_factors(terms: &[&Expr]) -> Expr {
    let is_shared = |factor: &&Expr| terms[1..].iter().all(|term| term.factors().contains(factor));
    let factors = terms[0].coefficient_and_factors().1.iter().filter(is_shared);
    Expr::from_sorted_factors(&factors.cloned().collect::<Vec<_>>())
}
