//! A quick test of whether saturating a term is likely to pay.

use smallvec::SmallVec;

use crate::expr::{Constant, Expr, Func, FunctionClass, Heads, Kind};

/// With more terms than this, a sum is not searched in pairs.
const MAX_PAIRED_TERMS: usize = 8;

/// Whether an identity may tie some parts of the term together: two angles, `I` or a root in a kernel, two
/// special functions or one in a sum, kernels in a sum with numeric coefficients, or a square that was multiplied out.
pub(crate) fn has_related_kernels(term: &Expr) -> bool {
    // The algebra and the product formulas see all that there is in these.
    let is_plain_wave = |own: &Expr| is_wave(own) && own.operands()[0].is_polynomial() && !own.has_i();
    if term.is_rational_function() || matches!(term.factors(), [a, b] if is_plain_wave(a) && is_plain_wave(b)) {
        return false;
    }
    let mut kernels: SmallVec<[&Expr; 8]> = SmallVec::new();
    let (mut is_related, mut with_exponential) = (false, None);
    term.walk(&mut |part| {
        is_related = is_related
            || !part.is_free()
                && match part.kind() {
                    Kind::Sum(terms) => {
                        part.function_class() >= FunctionClass::Special
                            || is_square(terms)
                            || terms.iter().flat_map(Expr::factors).any(is_exponential)
                                && with_exponential.replace(part).is_some_and(|other| other != part)
                            || has_commensurate_terms(terms)
                    }
                    Kind::Product(factors) => has_balanced_waves(factors),
                    Kind::Power([base, _]) if part.is_kernel() && has_positive_factor(base) => true,
                    _ if !is_exponential(part) && !matches!(part.kind(), Kind::Call(..)) || kernels.contains(&part) => {
                        false
                    }
                    _ => {
                        kernels.push(part);
                        is_composite(part) || kernels.iter().any(|other| other != &part && are_kin(part, other))
                    }
                };
        !is_related && !part.is_free()
    });
    is_related
}

/// `exp(z)`, or a power such as `x^I` that was one.
pub(super) fn is_exponential(term: &Expr) -> bool {
    matches!(term.kind(), Kind::Power([base, exponent]) if base.is_constant(Constant::E) || exponent.has_i())
}

pub(super) fn is_wave(term: &Expr) -> bool {
    matches!(term.kind(), Kind::Call(func, _) if func.is_hyperbolic().is_some())
}

/// Whether saturating a term can find anything: it has a call or an exponential, or a sum that may factor.
pub(crate) fn has_other_forms(term: &Expr) -> bool {
    let is_nested_root = |part: &Expr| part.is_kernel() && part.base().any(&mut |inner| inner.is_kernel());
    term.any(&mut |part| part.is_transcendental() || part.terms().len() > 2 || is_nested_root(part))
}

/// Whether a kernel alone may be another in disguise.
fn is_composite(kernel: &Expr) -> bool {
    let Some(z) = kernel.operands().last() else { return false };
    let is_root = |part: &Expr| part.is_kernel() && part.numeric_exponent().is_some_and(|n| !n.is_integer());
    let is_inverted = |factor: &Expr| factor.is_free() || factor.is_reciprocal();
    kernel.has_i()
        || kernel.function_class() > FunctionClass::Special
        || match kernel.kind() {
            Kind::Power(_) => z.heads().intersects(Heads::of(Func::Log)),
            _ if is_wave(kernel) => z.has_transcendental(),
            _ => z.any(&mut |part| is_root(part)) || z.factors().iter().all(is_inverted),
        }
}

pub(super) fn has_positive_factor(term: &Expr) -> bool {
    term.is_product() && term.factors().iter().any(Expr::is_positive_constant)
}

fn are_kin(a: &Expr, b: &Expr) -> bool {
    let is_special = |kernel: &Expr| kernel.function_class() == FunctionClass::Special;
    is_wave(a) && is_wave(b) && a.operands() != b.operands() || is_special(a) && is_special(b)
}

fn is_square(terms: &[Expr]) -> bool {
    let [a, b, c] = terms else { return false };
    [[a, b, c], [b, a, c], [c, a, b]].into_iter().any(|[middle, first, last]| {
        let [m, f, l] = [middle, first, last].map(|term| term.coefficient_and_factors().0);
        m * m == &(f * l) * &4.into() && middle.powi(2) == Expr::int(4) * first * last
    })
}

/// Whether a term with a kernel and another term have proportional coefficients.
fn has_commensurate_terms<'t>(terms: &'t [Expr]) -> bool {
    let symbols = |term: &'t Expr| term.factors().iter().filter(|factor| factor.is_free() && factor.has_symbol());
    let varying = |term: &'t Expr| &term.factors()[term.factors().partition_point(Expr::is_free)..];
    let has_kernel = |term: &Expr| term.function_class() >= FunctionClass::Elementary && term.has_transcendental();
    // 1 + sin(x), 1 + tan(x), 1 + exp(x) and 1 + log(x) are as plain as can be.
    let is_plain = |factor: &Expr| {
        matches!(factor.kind(), Kind::Power([base, z]) if base.is_free() && z.is_polynomial() && !factor.has_i())
            || (is_wave(factor.base()) || factor.as_call(Func::Log).is_some_and(|z| !has_positive_factor(&z[0])))
                && matches!(factor.whole_exponent(), Some(1 | -1))
    };
    // Circular functions, logarithms and real exponentials have no identity in common.
    let kind = |factor: &Expr| match factor.base().kind() {
        Kind::Call(func, z) if z[0].is_polynomial() => {
            func.is_hyperbolic().map_or(1, |is_hyperbolic| 2 << u8::from(is_hyperbolic))
        }
        Kind::Call(..) => 7,
        _ => 4,
    };
    let kinds = |term: &'t Expr| varying(term).iter().map(kind).fold(0, |all, own| all | own);
    let are_related = |own: &'t Expr, other: &'t Expr| {
        let is_bare = |term: &'t Expr| varying(term).iter().all(is_plain);
        let are_apart =
            || is_bare(own) && is_bare(other) && !own.has_i() && !other.has_i() && kinds(own) & kinds(other) == 0;
        own != other && symbols(own).eq(symbols(other)) && if has_kernel(other) { !are_apart() } else { !is_bare(own) }
    };
    terms.len() <= MAX_PAIRED_TERMS
        && terms
            .iter()
            .any(|own| !own.is_free() && has_kernel(own) && terms.iter().any(|other| are_related(own, other)))
}

/// Whether a product is such as `sin(z)^2*cos(z)^2` or `sin(z)/(1 + cos(z))`.
fn has_balanced_waves(factors: &[Expr]) -> bool {
    let waves = || factors.iter().filter(|factor| !factor.is_free() && is_wave(factor.base()));
    let is_cosine = |term: &Expr| match term.coefficient_and_factors().1 {
        [only] => matches!(only.kind(), Kind::Call(Func::Cos | Func::Cosh, _)),
        _ => false,
    };
    waves().any(|wave| {
        factors.iter().any(|other| match other.base().terms() {
            [only] => other != wave && is_wave(only) && other.exponent() == wave.exponent(),
            [number, cosine] => {
                number.as_number().is_some() && is_cosine(cosine) && other.exponent() == -wave.exponent()
            }
            _ => false,
        })
    })
}
