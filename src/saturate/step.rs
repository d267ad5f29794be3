//! One step of a derivation, and the working that a teacher writes beside it.

use crate::check::{self, Verdict};
use crate::derivative::{Definitions, derivative};
use crate::expr::{Expr, Func, Kind, Operands};
use crate::syntax::{Format, Style};
use crate::{algebra, work};

/// The most ways to split an integrand that are tried for its `u` and `dv`.
const MAX_SPLITS: usize = 64;

/// One step of a derivation: the integral of `integrand` by `variable` is `result`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule, or `congruence` or `elimination`.
    pub rule: String,
    /// The method, in a textbook's words.
    pub method: String,
    /// The variable of integration, which is a new one after a substitution.
    pub variable: String,
    /// The integral that this step works on.
    pub integral: Expr,
    /// What the integral equals. Later steps do the integrals that remain in it.
    pub result: Expr,
    /// The new variables in the result, and what each stands for.
    pub substitutions: Vec<(String, Expr)>,
    /// The names of the identities that the step rests on. A step that only changes the form of the integrand is
    /// named after its identity if there is just one, and is `congruence` otherwise.
    pub identities: Vec<String>,
    /// Each substitution with its differential. A trigonometric one gives the old variable by the new: `x = sin(u)`.
    pub differentials: Vec<Differential>,
    /// The `u` and the `v` of an integration by parts, in which the integrand is `u dv`.
    pub parts: Option<[Differential; 2]>,
    /// The rational factor of the integrand, and its partial fractions.
    pub partial_fractions: Option<(Expr, Expr)>,
    /// What the integral was first found to equal, if that holds the integral again. Solving for it gives `result`.
    pub equation: Option<Expr>,
}

/// A quantity with its differential: `name = value`, and so `d name = derivative d by`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differential {
    /// The name of the quantity.
    pub name: String,
    /// What it stands for.
    pub value: Expr,
    /// The derivative of that.
    pub derivative: Expr,
    /// The variable that both are written in.
    pub by: String,
}

impl Differential {
    /// The equation of the differentials in the given style, such as `du = 2*x dx`.
    pub fn format_in(&self, style: Style) -> String {
        let format = style.format;
        let [name, by] = [&self.name, &self.by].map(|name| Expr::symbol(name).format(format));
        let (is_latex, factor) = (format == Format::Latex, self.derivative.format_in(style));
        let space = if is_latex { " \\, " } else { " " };
        match &self.derivative {
            one if one.is_one() => format!("d{name} = d{by}"),
            sum if sum.is_sum() && is_latex => format!("d{name} = \\left({factor}\\right){space}d{by}"),
            sum if sum.is_sum() => format!("d{name} = ({factor}){space}d{by}"),
            _ => format!("d{name} = {factor}{space}d{by}"),
        }
    }
}

impl Step {
    /// A step without substitutions, identities or working.
    pub(crate) fn new(rule: &str, method: &str, variable: &str, integral: Expr, result: Expr) -> Self {
        Self {
            rule: rule.into(),
            method: method.into(),
            variable: variable.into(),
            integral,
            result,
            substitutions: Vec::new(),
            identities: Vec::new(),
            differentials: Vec::new(),
            parts: None,
            partial_fractions: None,
            equation: None,
        }
    }

    /// Changes every formula of the step.
    pub(crate) fn respell(&mut self, change: impl Fn(&Expr) -> Expr) {
        let differentials = self.differentials.iter_mut().chain(self.parts.iter_mut().flatten());
        let formulas = [&mut self.integral, &mut self.result]
            .into_iter()
            .chain(self.substitutions.iter_mut().map(|(_, value)| value))
            .chain(differentials.flat_map(|own| [&mut own.value, &mut own.derivative]))
            .chain(self.partial_fractions.iter_mut().flat_map(|(whole, sum)| [whole, sum]))
            .chain(&mut self.equation);
        formulas.for_each(|formula| *formula = change(formula));
    }
}

/// The term, or the same over one denominator if that is shorter.
fn tidy(term: Expr) -> Expr {
    algebra::together(&term).filter(|fraction| fraction.leaf_count() < term.leaf_count()).unwrap_or(term)
}

/// Finds the working of a step from its two sides, so that no rule needs to state it. Terms come in `x`.
pub(super) struct Working<'a> {
    pub definitions: &'a Definitions,
    /// The name of the step's variable.
    pub variable: &'a str,
}

impl Working<'_> {
    fn slope(&self, term: &Expr) -> Expr {
        tidy(derivative(term, self.definitions))
    }

    fn differential(&self, name: &str, value: &Expr, slope: &Expr, by: &str) -> Option<Differential> {
        let [value, derivative] = [value, slope].map(|term| term.at(&Expr::symbol(by)));
        (!derivative.is_invalid()).then(|| Differential { name: name.into(), value, derivative, by: by.into() })
    }

    /// The substitution of a new variable for `point`.
    pub(super) fn substitution(&self, name: &str, point: &Expr, is_trigonometric: bool) -> Option<Differential> {
        if let Kind::Call(inverse, z) = point.kind()
            && is_trigonometric
            && let Some(func) = Func::ALL.iter().find(|func| func.info().undoes == Some(*inverse))
            && let Some([offset, scale]) = algebra::coefficients(&z[0]).as_deref()
        {
            let value = func.of(Expr::var()) / scale - offset / scale;
            return self.differential(self.variable, &value, &self.slope(&value), name);
        }
        self.differential(name, point, &self.slope(point), self.variable)
    }

    /// The `u` and `v` for which the integrand is `u*v'`, and `u*v` is the closed part or those of its terms with `u`.
    pub(super) fn parts(&self, integrand: &Expr, closed: &Expr, names: [&str; 2]) -> Option<[Differential; 2]> {
        let expanded = algebra::expand_in_x(closed)?;
        let splits = splits(integrand);
        let whole = splits.iter().map(|u| (u, Expr::sum(closed.terms().iter().map(|term| term / u))));
        let leading = splits.iter().map(|u| {
            let has_u = |term: &&Expr| u.factors().iter().all(|factor| term.factors().contains(factor));
            (u, Expr::sum(expanded.terms().iter().filter(has_u).map(|term| term / u)))
        });
        let (u, v) = whole.chain(leading).take_while(|_| !work::exhausted()).find(|(u, v)| {
            !v.is_free() && check::equal(&(integrand / *u), &derivative(v, self.definitions)) == Verdict::Verified
        })?;
        self.named_parts(u, &tidy(v), &(integrand / u), names)
    }

    fn named_parts(&self, u: &Expr, v: &Expr, dv: &Expr, names: [&str; 2]) -> Option<[Differential; 2]> {
        Some([
            self.differential(names[0], u, &self.slope(u), self.variable)?,
            self.differential(names[1], v, dv, self.variable)?,
        ])
    }

    /// For an exponential times a wave, which two integrations by parts bring back: the parts of the first, what the
    /// two split off, and the multiple of the integral that they leave.
    pub(super) fn parts_twice(&self, integrand: &Expr, names: [&str; 2]) -> Option<([Differential; 2], Expr, Expr)> {
        let dv = integrand.factors().iter().find(|factor| !factor.exponent().is_free())?;
        let (u, rate) = (integrand / dv, Some(self.slope(dv) / dv).filter(Expr::is_free)?);
        let du = self.slope(&u);
        let multiple = Some(self.slope(&du) / (&u * rate.powi(2))).filter(|own| own.is_free() && !own.is_zero())?;
        let closed = integrand / &rate - du * dv / rate.powi(2);
        Some((self.named_parts(&u, &(dv / &rate), dv, names)?, closed, multiple))
    }

    pub(super) fn partial_fractions(&self, integrand: &Expr) -> Option<(Expr, Expr)> {
        let rational = Expr::product(integrand.factors().iter().filter(|own| own.is_rational_function()).cloned());
        let sum = algebra::apart(&rational).filter(|sum| sum.is_sum() && !rational.is_polynomial())?;
        let sum = sum.rewrite(&mut |part| match part.kind() {
            Kind::Power([base, n]) if !base.is_free() && base.looks_negative() => {
                Some(Expr::int(-1).pow(n) * (-base).pow(n))
            }
            _ => part.is_free().then(|| part.clone()),
        });
        let symbol = Expr::symbol(self.variable);
        Some((rational.at(&symbol), sum.at(&symbol)))
    }
}

/// The factors of a product that may be its `u`: first products of whole factors, then those with one power lowered.
fn splits(product: &Expr) -> Vec<Expr> {
    let factors = &product.factors()[..product.factors().len().min(MAX_SPLITS.ilog2() as usize)];
    let chosen =
        |mask: usize| factors.iter().enumerate().filter(move |(at, _)| mask >> at & 1 == 1).map(|(_, own)| own);
    let mut splits: Vec<Expr> = (1..1 << factors.len()).map(|mask| Expr::product(chosen(mask).cloned())).collect();
    let lowered = |u: &Expr| -> Operands {
        let powers = u.factors().iter().filter_map(|factor| Some((factor.base(), factor.whole_exponent()?)));
        let less = |(base, n): (&Expr, i64)| {
            [1, 2].map(|k| (n.unsigned_abs() > k).then(|| u / base.powi(k as i64 * n.signum())))
        };
        powers.flat_map(less).flatten().collect()
    };
    splits.extend(splits.iter().flat_map(lowered).collect::<Vec<_>>());
    splits.truncate(MAX_SPLITS);
    splits
}
