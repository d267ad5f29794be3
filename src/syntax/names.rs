//! The names that other systems give to functions, and what each means there.

use std::sync::LazyLock;

use super::alphabet::letter;
use super::{binders, cases, conditions, integrals, parse_formula};
use crate::expr::{Constant, Expr, Func};

/// Functions that are read as a formula: the spellings, the parameters and the formula.
const DEFINITIONS: &[(&str, &[&str], &str)] = &[
    ("sqrt", &["z"], "sqrt(z)"),
    ("exp", &["z"], "exp(z)"),
    ("cbrt", &["z"], "z^(1/3)"),
    ("root", &["z", "n"], "z^(1/n)"),
    ("pow power", &["z", "n"], "z^n"),
    ("rational", &["p", "q"], "p/q"),
    ("log", &["z", "b"], "log(z)/log(b)"),
    ("log2", &["z"], "log(z)/log(2)"),
    ("log10", &["z"], "log(z)/log(10)"),
    ("log1p", &["z"], "log(1 + z)"),
    ("expm1", &["z"], "exp(z) - 1"),
    ("atan2 arctan2 arctan", &["v", "u"], "-I*log((u + I*v)/sqrt(u^2 + v^2))"),
    ("sinc", &["z"], "sin(z)/z"),
    ("ceil ceiling", &["z"], "-floor(-z)"),
    ("E1 expint expintegral_e1", &["z"], "expint(1, z)"),
    ("ssinint Ssi", &["z"], "Si(z) - pi/2"),
    ("log_integral_offset", &["z"], "li(z) - li(2)"),
    ("lowergamma gamma_incomplete_lower gamma_inc_lower", &["a", "z"], "Gamma(a) - Gamma(a, z)"),
    ("digamma polygamma psi", &["z"], "polygamma(0, z)"),
    ("trigamma", &["z"], "polygamma(1, z)"),
    ("Li2", &["z"], "polylog(2, z)"),
    ("beta_incomplete", &["a", "b", "z"], "Beta(z, a, b)"),
    ("betainc", &["a", "b", "y", "z"], "Beta(z, a, b) - Beta(y, a, b)"),
];

/// More of them, whose names are symbols where no bracket follows.
const CALLS: &[(&str, &[&str], &str)] = &[
    ("real_abs fabs cabs", &["z"], "abs(z)"),
    ("Plus", &["y", "z"], "y + z"),
    ("Times", &["y", "z"], "y*z"),
    ("sym", &["z"], "z"),
    ("complex", &["y", "z"], "y + I*z"),
    ("is_zero", &["z"], "boole(z == 0)"),
    ("is_integer", &["z"], "boole(IsInteger(z))"),
    ("is_real", &["z"], "boole(IsReal(z))"),
    ("real_sign", &["z"], "sign(z)"),
    ("cube_root", &["z"], "surd(z, 3)"),
    ("entier", &["z"], "floor(z)"),
    ("round", &["z"], "floor(z + 1/2)"),
    ("integer_part trunc truncate fix", &["z"], "sign(z)*floor(abs(z))"),
    ("fractional_part", &["z"], "z - sign(z)*floor(abs(z))"),
    ("frac", &["z"], "z - floor(z)"),
    ("rem fmod", &["z", "m"], "z - m*sign(z/m)*floor(abs(z/m))"),
    ("Mod", &["z", "m", "d"], "mod(z - d, m) + d"),
    ("ramp", &["z"], "max(z, 0)"),
    ("unit_box", &["z"], "unit_step(1/2 - abs(z))"),
    ("unit_triangle triangular_pulse", &["z"], "max(1 - abs(z), 0)"),
    ("rectangular_pulse", &["z"], "heaviside(z + 1/2) - heaviside(z - 1/2)"),
    ("rectangular_pulse", &["a", "b", "z"], "heaviside(z - a) - heaviside(z - b)"),
    ("GammaRegularized", &["a", "z"], "Gamma(a, z)/Gamma(a)"),
    ("BetaRegularized", &["z", "a", "b"], "Beta(z, a, b)/Beta(a, b)"),
    ("Hypergeometric1F1Regularized", &["a", "c", "z"], "hyp1f1(a, c, z)/Gamma(c)"),
    ("Hypergeometric2F1Regularized", &["a", "b", "c", "z"], "hyp2f1(a, b, c, z)/Gamma(c)"),
    ("Gamma", &["a", "y", "z"], "Gamma(a, y) - Gamma(a, z)"),
    ("Erf", &["y", "z"], "erf(z) - erf(y)"),
    ("Quotient", &["z", "m"], "floor(z/m)"),
    ("Round", &["z", "a"], "a*floor(z/a + 1/2)"),
    ("csgn", &["z"], "sqrt(z^2)/z"),
    ("real", &["z"], "re(z)"),
    ("imag", &["z"], "im(z)"),
    ("conjugate conj", &["z"], "re(z) - I*im(z)"),
    ("arg carg argument angle", &["z"], "im(log(z))"),
    ("hypot", &["y", "z"], "sqrt(abs(y)^2 + abs(z)^2)"),
    ("kronecker_delta", &["n"], "boole(n == 0)"),
    ("kronecker_delta kron_delta", &["m", "n"], "boole(m == n)"),
    ("pochhammer rising_factorial", &["a", "n"], "Gamma(a + n)/Gamma(a)"),
    ("falling_factorial factorial_power", &["a", "n"], "Gamma(a + 1)/Gamma(a - n + 1)"),
    ("harmonic harmonic_number", &["n"], "polygamma(0, n + 1) + EulerGamma"),
    ("harmonic harmonic_number", &["n", "s"], "zeta(s) - zeta(s, n + 1)"),
];

/// The most factors of a rising factorial, or terms of a harmonic number, that are written out.
const MAX_WRITTEN_OUT: i64 = 100;

/// Spellings to which systems give different meanings: the name, the arity and the readings.
const AMBIGUOUS: &[(&str, usize, &str)] = &[
    ("lg", 1, "write `log10(z)` or `log2(z)`"),
    ("Li", 1, "write `li(z)` for Maple's function, or `li(z) - li(2)` for SymPy's and Sage's"),
    ("dilog", 1, "write `polylog(2, 1 - z)` for Maple's and MATLAB's function, or `polylog(2, z)` for Sage's"),
    ("gamma", 2, "write `uppergamma(a, z)` for Sage's function, or `lowergamma(a, z)` for the handbooks' γ"),
    ("betainc", 3, "write `Beta(z, a, b)/Beta(a, b)` for MATLAB's betainc(z, a, b) and SciPy's betainc(a, b, z)"),
    ("gammainc", 2, "write `lowergamma(a, z)/Gamma(a)` for MATLAB's gammainc(z, a), or `uppergamma(a, z)`"),
];

/// How the names of well-known functions begin that may have no entry here. They are kept as undefined functions.
const FOREIGN: &[&str] = &[
    "airy",
    "appell",
    "bessel",
    "chebyshev",
    "elliptic",
    "hankel",
    "hermite",
    "jacobi",
    "laguerre",
    "legendre",
    "lerch",
    "meijer",
    "struve",
    "weierstrass",
    "whittaker",
];

/// Whether `name` is `spelling` but for letter case and, in a long name, underscores.
fn is_like(name: &str, spelling: &str) -> bool {
    fn letters(word: &str) -> impl Iterator<Item = u8> {
        word.bytes().filter(|c| *c != b'_').map(|c| c.to_ascii_lowercase())
    }
    if name.len() <= 5 { name.eq_ignore_ascii_case(spelling) } else { letters(name).eq(letters(spelling)) }
}

fn is_among(name: &str, spellings: &str) -> bool {
    spellings.split(' ').any(|own| if own.starts_with(char::is_uppercase) { name == own } else { is_like(name, own) })
}

/// The functions of the table that are called with terms as their arguments.
fn callable() -> impl Iterator<Item = Func> + Clone {
    Func::ALL.iter().copied().filter(is_callable)
}

fn is_callable(func: &Func) -> bool {
    !func.is_condition() && !matches!(func, Func::List | Func::Definite)
}

/// A number that all the names share which are alike.
fn digest(name: &str) -> u32 {
    name.bytes().filter(|c| *c != b'_').fold(0, |all: u32, c| all.wrapping_mul(31).wrapping_add((c | 0x20).into()))
}

/// Each function with the digest of each of its names, sorted.
static DIGESTS: LazyLock<Vec<(u32, Func)>> = LazyLock::new(|| {
    let names = |func: &Func| func.info().aliases.split(' ').chain([func.info().name, func.info().wolfram]);
    let mut all: Vec<_> = Func::ALL.iter().flat_map(|func| names(func).map(|name| (digest(name), *func))).collect();
    all.sort_unstable();
    all.dedup();
    all
});

/// The functions that may go by this name, in the order of the table.
pub(super) fn namesakes(name: &str) -> impl Iterator<Item = Func> + Clone {
    let digest = digest(name);
    let from = &DIGESTS[DIGESTS.partition_point(|(own, _)| *own < digest)..];
    from.iter().take_while(move |(own, _)| *own == digest).map(|(_, func)| *func)
}

fn definitions() -> impl Iterator<Item = &'static (&'static str, &'static [&'static str], &'static str)> {
    DEFINITIONS.iter().chain(CALLS)
}

/// Whether the brackets after this name hold more than terms: conditions, ranges or options.
pub(super) fn is_form(name: &str) -> bool {
    name.len() > 1
        && (conditions::is_logical(name)
            || cases::NAMES.contains(&name)
            || binders::NAMES.contains(&name)
            || integrals::NAMES.contains(&name)
            || name == "Assuming")
}

/// Whether a bracket after this name surely begins a call. It spares the commonest names all further tests.
pub(super) fn is_plain_call(name: &str) -> bool {
    let is_common = |func: Func| (1..=Func::Erfi as usize).contains(&(func as usize));
    matches!(name, "sqrt" | "Sqrt" | "exp" | "Exp" | "Log")
        || namesakes(name).any(|func| is_common(func) && (func.info().name == name || func.info().wolfram == name))
}

/// The functions of the table that go by this name, in any system.
pub(super) fn functions(name: &str) -> impl Iterator<Item = Func> {
    // `beta` is a symbol far more often, so it is among the tentative names.
    let is_own = |func: &Func| is_callable(func) && func.info().name != "Beta";
    let alike = namesakes(name);
    let by_name = alike.clone().filter(|func| is_like(name, func.info().name) || is_like(name, func.info().wolfram));
    by_name.chain(alike.filter(|func| is_among(name, func.info().aliases))).filter(is_own)
}

/// The names of the known functions in plain text, sorted.
pub fn function_names() -> Vec<&'static str> {
    let own = callable().map(|func| func.info().name);
    let mut names: Vec<_> = own.chain(["exp", "sqrt"]).collect();
    names.sort_unstable();
    names.dedup();
    names
}

/// The parameters of each function of this name.
pub(super) fn signatures(name: &str) -> impl Iterator<Item = &'static [&'static str]> {
    let defined = definitions().filter(|(spellings, ..)| is_among(name, spellings));
    functions(name).map(|func| func.info().parameters).chain(defined.map(|(_, parameters, _)| *parameters))
}

pub(super) fn is_function(name: &str) -> bool {
    (name.len() > 1 || name == "W") && (is_plain_call(name) || signatures(name).next().is_some())
}

/// Whether the name is so surely a function's that `name x` is a call, and `name` alone a mistake.
pub(super) fn is_only_a_function(name: &str) -> bool {
    let could_be_symbol = || letter(&name.to_lowercase()).is_some();
    let is_unary = || {
        functions(name).any(|func| func.info().parameters.len() == 1)
            || DEFINITIONS.iter().any(|(own, parameters, _)| parameters.len() == 1 && is_among(name, own))
    };
    (name.len() > 2 || name == "ln") && is_unary() && !could_be_symbol()
}

/// A name without its subscript or final digits.
pub(super) fn stem(name: &str) -> &str {
    name.split('_').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit())
}

/// Whether an unknown name is too short to be a misspelt function.
pub(super) fn is_short(name: &str) -> bool {
    stem(name).len() <= 2 || letter(stem(name)).is_some()
}

/// Whether people keep this letter for functions, so that `f(x + 1)` is a call where `a(x + 1)` is a product.
pub(super) fn is_function_letter(name: &str) -> bool {
    matches!(stem(name), "f" | "g" | "h" | "F" | "G" | "H")
}

pub(super) fn is_foreign(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    FOREIGN.iter().any(|start| name.starts_with(start))
}

/// The readings of a name that systems disagree on.
pub(super) fn ambiguity(name: &str, arity: usize) -> Option<&'static str> {
    AMBIGUOUS.iter().find(|(own, count, _)| *own == name && *count == arity).map(|(.., readings)| *readings)
}

/// The function of this name and arity, applied.
pub(super) fn call(name: &str, arguments: &[Expr]) -> Option<Expr> {
    if let Some(value) = special_call(name, arguments) {
        return Some(value);
    }
    if let Some(func) = functions(name).find(|func| func.info().parameters.len() == arguments.len()) {
        return Some(Expr::call(func, arguments.iter().cloned()));
    }
    let (_, parameters, formula) =
        definitions().find(|(own, parameters, _)| parameters.len() == arguments.len() && is_among(name, own))?;
    let formula = parse_formula(formula).ok()?;
    Some(match arguments {
        // Each part of a complex number is rounded by itself.
        [z] if z.has_i() && is_among(name, "round integer_part trunc truncate fix fractional_part") => {
            let part = |func: Func| formula.filled(parameters, &[func.of(z.clone())]);
            part(Func::Re) + Expr::constant(Constant::I) * part(Func::Im)
        }
        _ => formula.filled(parameters, arguments),
    })
}

/// The calls that take any number of arguments, and those whose formulas fail at some numbers.
fn special_call(name: &str, arguments: &[Expr]) -> Option<Expr> {
    let count = |n: &Expr| n.as_i64().filter(|n| (0..=MAX_WRITTEN_OUT).contains(n));
    let is = |spellings| is_among(name, spellings);
    Some(match (functions(name).next(), arguments) {
        (None, _) if name == "Plus" => Expr::sum(arguments.iter().cloned()),
        (None, _) if name == "Times" => Expr::product(arguments.iter().cloned()),
        // The handbooks' si vanishes at infinity.
        (_, [z]) if name == "si" => Func::Si.of(z.clone()) - Expr::constant(Constant::Pi) / Expr::int(2),
        (Some(func @ (Func::Max | Func::Min)), _) => {
            let all: Vec<_> =
                arguments.iter().flat_map(|own| own.as_call(Func::List).unwrap_or(std::slice::from_ref(own))).collect();
            let within = all.len() <= crate::limits::MAX_DEPTH;
            all.into_iter().filter(|_| within).cloned().reduce(|y, z| Expr::call(func, [y, z]))?
        }
        // The branch or the number of derivatives comes first.
        (Some(Func::LambertW), [k, z]) if k.is_zero() && !z.is_integer() => Func::LambertW.of(z.clone()),
        (Some(Func::AiryAi), [n, z]) if n.is_one() => Func::AiryAiPrime.of(z.clone()),
        (Some(Func::AiryBi), [n, z]) if n.is_one() => Func::AiryBiPrime.of(z.clone()),
        (Some(Func::Zeta | Func::HurwitzZeta), [n, s, a]) if n.is_zero() => {
            Expr::call(Func::HurwitzZeta, [s.clone(), a.clone()])
        }
        (None, [z]) if z.is_zero() && is("sinc") => Expr::one(),
        // SymPy's second argument is the value at 0.
        (Some(Func::Heaviside), [z, at_zero]) if name != "HeavisideTheta" => match at_zero {
            _ if at_zero.is_one() => Func::UnitStep.of(z.clone()),
            _ if at_zero.is_zero() => Expr::one() - Func::UnitStep.of(-z),
            _ => {
                let is_zero = Expr::relation(Func::Equal, z, &Expr::zero());
                Func::Heaviside.of(z.clone()) + (at_zero - Expr::fraction(1, 2)) * Func::Boole.of(is_zero)
            }
        },
        (Some(func @ (Func::Heaviside | Func::UnitStep)), [_, _, ..]) => {
            Expr::product(arguments.iter().map(|z| func.of(z.clone())))
        }
        (None, [a, n]) if is("pochhammer rising_factorial") => Expr::product((0..count(n)?).map(|k| a + Expr::int(k))),
        (None, [a, n]) if is("falling_factorial factorial_power") => {
            Expr::product((0..count(n)?).map(|k| a - Expr::int(k)))
        }
        (None, [n, order @ ..]) if order.len() < 2 && is("harmonic harmonic_number") => {
            let order = order.first().cloned().unwrap_or_else(Expr::one);
            match count(n) {
                Some(n) => Expr::sum((1..=n).map(|k| Expr::int(k).pow(&-&order))),
                None if arguments.len() == 2 && order.is_one() => call(name, &arguments[..1])?,
                None => return None,
            }
        }
        // The Wolfram Language takes a half to the even neighbour.
        (None, [z]) if name == "Round" && is_tie(z) => {
            Expr::int(2) * Func::Floor.of(z / Expr::int(2) + Expr::fraction(1, 2))
        }
        _ => return None,
    })
}

/// Whether a term is a number halfway between two integers.
pub(super) fn is_tie(z: &Expr) -> bool {
    z.as_number().is_some_and(|z| !z.is_integer() && (z + z).is_integer())
}

/// FriCAS's elliptic integrals, which take the sine of the amplitude first.
pub(super) fn elliptic_of_fricas(name: &str, arguments: &[Expr]) -> Option<Expr> {
    let amplitude = Func::Asin.of(arguments.first()?.clone());
    Some(match (name, arguments) {
        ("ellipticF", [_, m]) => Expr::call(Func::EllipticF, [amplitude, m.clone()]),
        ("ellipticE", [_, m]) => Expr::call(Func::EllipticE, [amplitude, m.clone()]),
        ("ellipticPi", [z, n, m]) if z.is_one() => Expr::call(Func::CompletePi, [n.clone(), m.clone()]),
        ("ellipticPi", [_, n, m]) => Expr::call(Func::EllipticPi, [n.clone(), amplitude, m.clone()]),
        _ => return None,
    })
}

/// The function that a short name means where it can only be a call.
pub(super) fn tentative(name: &str, primes: i64, arguments: &[Expr]) -> Option<Expr> {
    let kind = |at: usize| usize::try_from(arguments.get(at)?.as_i64()?).ok();
    let func = match (name, primes, arguments.len()) {
        // MATLAB numbers the kinds of these.
        ("airy", 0, 1) => Func::AiryAi,
        ("airy", 0, 2) => {
            let kinds = [Func::AiryAi, Func::AiryAiPrime, Func::AiryBi, Func::AiryBiPrime];
            return Some(kinds.get(kind(0)?)?.of(arguments[1].clone()));
        }
        ("besselh", 0, 2) => return call("HankelH1", arguments),
        ("besselh", 0, 3) => {
            return call(&format!("HankelH{}", kind(1)?), &[arguments[0].clone(), arguments[2].clone()]);
        }
        ("Beta" | "beta", 0, 2) => Func::Beta,
        ("Beta", 0, 3) => Func::IncompleteBeta,
        ("Ai", 0, 1) => Func::AiryAi,
        ("Bi", 0, 1) => Func::AiryBi,
        ("Ai", 1, 1) => Func::AiryAiPrime,
        ("Bi", 1, 1) => Func::AiryBiPrime,
        ("jn", 0, 2) => Func::SphericalBesselJ,
        ("yn", 0, 2) => Func::SphericalBesselY,
        _ => return None,
    };
    Some(Expr::call(func, arguments.iter().cloned()))
}

/// How a call in round brackets is read, if some system that writes it so means another function.
pub(super) fn convention(name: &str, arguments: &[Expr]) -> Option<&'static str> {
    Some(match (name, arguments.len()) {
        ("log" | "Log", 2) => "is read with the base last; write Log[b, z] for the base first",
        ("zeta" | "Zeta", 2) => "is read as Hurwitz's function, not as the derivative that MATLAB and Maple write so",
        ("sinc", 1) => "is read as sin(z)/z, not as MATLAB's sin(pi*z)/(pi*z)",
        ("si", 1) => "is read as the handbooks' Si(z) - pi/2; write Si(z) for the integral from 0",
        ("acot" | "arccot" | "arcctg", 1) => {
            "is read as atan(1/z), which is negative where z is; for the function of Maple, FriCAS and most calculus \
             books, write pi/2 - atan(z)"
        }
        ("polygamma" | "psi", 2) if arguments[0].as_number().is_some_and(|order| order.is_negative()) => {
            "of negative order is read as the repeated integral from 0, from which SymPy's differs by a polynomial"
        }
        ("root", 2) if binders::symbol_name(&arguments[1]).is_some() && arguments[0].contains(&arguments[1]) => {
            "is read as the radical z^(1/n), not as MATLAB's roots of a polynomial"
        }
        ("gamma", 1) if arguments[0].is_integer() => "is read as the gamma function, not as Maple's Stieltjes constant",
        ("EllipticK" | "EllipticE", 1) | ("EllipticPi", 2) => {
            "is read with the parameter m; for Maple's function of the modulus k, write k^2"
        }
        ("EllipticF" | "EllipticE", 2) => "is read with the amplitude and m; for Maple's (z, k), write (asin(z), k^2)",
        ("EllipticPi", 3) => "is read with n, the amplitude and m; for Maple's (z, n, k), write (n, asin(z), k^2)",
        ("ellipticF" | "ellipticE", 2) => {
            "is read as MATLAB's, with the amplitude; for FriCAS's (z, m), write (asin(z), m)"
        }
        ("ellipticPi", 3) => "is read as MATLAB's, with n first; for FriCAS's (z, n, m), write (n, asin(z), m)",
        ("LegendreP", 3) | ("LegendreQ", 2) => {
            "is read as Ferrers' function, real between -1 and 1, which Maple's is not"
        }
        ("frac", 1) => "is read as SymPy's z - floor(z); for Maple's and MATLAB's, write FractionalPart[z]",
        ("fix", 1) => "is read as MATLAB's, which rounds towards 0; for Maxima's, write floor(z)",
        ("jn" | "yn", 2) => "is read as SymPy's spherical function; for SciPy's, write BesselJ or BesselY",
        _ => return None,
    })
}

/// The function that a subscript completes: `Li_s(z)`, `psi_n(z)`, `log_b(z)`.
pub(super) fn subscripted(name: &str) -> Option<fn(Expr, Expr) -> Expr> {
    match name {
        "Li" | "li" => Some(|s, z| Expr::call(Func::PolyLog, [s, z])),
        "psi" => Some(|n, z| Expr::call(Func::PolyGamma, [n, z])),
        "root" => Some(|n, z| z.pow(&n.recip())),
        "log" => Some(|base, z| z.log() / base.log()),
        _ => None,
    }
}

pub(super) fn constant(name: &str) -> Option<Constant> {
    match name {
        "pi" | "Pi" | "PI" => Some(Constant::Pi),
        "E" | "%e" => Some(Constant::E),
        "I" | "%i" => Some(Constant::I),
        "EulerGamma" | "euler_gamma" | "eulergamma" | "gamma_E" => Some(Constant::EulerGamma),
        "Catalan" | "catalan" => Some(Constant::Catalan),
        _ => None,
    }
}

/// The constants that are no [`Constant`], or that the parser must watch over.
pub(super) fn composite_constant(name: &str) -> Option<Expr> {
    Some(match name {
        "oo" | "inf" | "Inf" | "infty" | "infinity" | "Infinity" => Expr::infinity(),
        "minf" | "NegativeInfinity" => -Expr::infinity(),
        "GoldenRatio" | "golden_ratio" => (Expr::one() + Expr::int(5).sqrt()) / Expr::int(2),
        "Degree" => Expr::constant(Constant::Pi) / Expr::int(180),
        "Half" => Expr::fraction(1, 2),
        "True" | "true" => Expr::truth(true),
        "False" | "false" => Expr::truth(false),
        _ => return None,
    })
}

pub(super) fn is_constant(name: &str) -> bool {
    constant(name).is_some() || composite_constant(name).is_some()
}

/// The known name nearest to an unknown one, with the number of edits between them.
pub(super) fn nearest(name: &str, declared: &[&str]) -> Option<(usize, String)> {
    let own = callable().map(|func| func.info());
    let (first, second): (Vec<_>, Vec<_>) = own.map(|info| (info.name, info.wolfram)).unzip();
    let own = if name.starts_with(char::is_uppercase) { [second, first] } else { [first, second] };
    let others = definitions().map(|entry| entry.0).chain(Func::ALL.iter().map(|func| func.info().aliases));
    let lower = name.to_ascii_lowercase();
    let all = declared.iter().copied().chain(own.into_iter().flatten());
    all.chain(others.flat_map(|spellings| spellings.split(' ')))
        .filter(|known| known.len().abs_diff(name.len()) <= 3)
        .map(|known| (strsim::osa_distance(&lower, &known.to_ascii_lowercase()), known.to_owned()))
        .min_by_key(|(edits, _)| *edits)
        .filter(|(edits, _)| *edits <= (name.len() + 1) / 3)
}
