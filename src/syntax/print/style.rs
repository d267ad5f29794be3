//! A notation together with a textbook's habits: falling powers, roots below the line, and decimals.

use smallvec::SmallVec;

use super::Format;
use super::layout::{Factor, Quotient, is_half, is_negative, ordered_terms};
use crate::expr::{Expr, Func, Kind, Rational};

/// A fraction that needs more decimal places than this stays a fraction.
const MAX_PLACES: i64 = 24;

/// A difference in growth that only breaks ties.
const SLIGHTLY: f64 = 1e-3;

/// How an expression is printed. Every style gives the same value.
///
/// ```
/// use antiderive::{Format, Style, parse};
///
/// let sum = parse("t^2 - t^3/4 + t/2")?;
/// let mut style = Style::readable(Format::Text, "t");
/// assert_eq!(sum.format_in(style), "-t^3/4 + t^2 + t/2");
/// style.decimals = true;
/// assert_eq!(sum.format_in(style), "-0.25*t^3 + t^2 + 0.5*t");
/// # Ok::<(), antiderive::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style<'a> {
    /// The notation.
    pub format: Format,
    /// The variable, by whose powers the terms are ordered. With one, a root of a number may go below the line.
    pub variable: Option<&'a str>,
    /// Whether fractions that have exact decimals are written so. Nothing is rounded.
    pub decimals: bool,
}

impl From<Format> for Style<'_> {
    fn from(format: Format) -> Self {
        Self { format, variable: None, decimals: false }
    }
}

impl<'a> Style<'a> {
    /// The style that goes with [`Cost::Readable`](crate::Cost::Readable), for a function of the named variable.
    pub fn readable(format: Format, variable: &'a str) -> Self {
        Self { format, variable: Some(variable), decimals: false }
    }

    /// The decimal places of a number, if it is to be written with a point or is whole.
    fn places(self, number: &Rational) -> Option<(i64, Rational)> {
        let shifted = |places| Some((places, number * &Rational::from(10).pow(places)?));
        (0..=if self.decimals { MAX_PLACES } else { 0 }).filter_map(shifted).find(|(_, digits)| digits.is_integer())
    }

    /// Whether a number is written without a sign or a bar.
    pub(super) fn is_plain(self, number: &Rational) -> bool {
        !number.is_negative() && (number.is_integer() || self.decimals && self.places(number).is_some())
    }

    pub(super) fn number(self, number: &Rational) -> String {
        match (self.decimals && self.is_plain(number)).then(|| self.places(number)).flatten() {
            Some((places @ 1.., digits)) => {
                let mut text = format!("{:0>1$}", digits.to_string(), places as usize + 1);
                text.insert(text.len() - places as usize, '.');
                text
            }
            _ => number.to_string(),
        }
    }

    pub(super) fn quotient(self, term: &Expr) -> Quotient<'_> {
        let mut quotient = Quotient::of(term);
        if let Some(variable) = self.variable.filter(|variable| holds(term, variable)) {
            // sqrt(3)*x/3 is x/sqrt(3).
            let lowered = |(at, (base, exponent)): (usize, &Factor)| {
                let radicand = base.as_number().filter(|_| exponent.as_ref().is_some_and(is_half))?;
                Some((at, &quotient.denominator / radicand)).filter(|(_, rest)| rest.is_integer())
            };
            if let Some((at, rest)) = quotient.above.iter().enumerate().find_map(lowered) {
                quotient.below.insert(0, quotient.above.remove(at));
                quotient.denominator = rest;
            }
            let is_constant_sum = |(base, _): &Factor| base.is_sum() && !holds(base, variable);
            let first_with_variable = quotient.above.iter().position(|(base, _)| holds(base, variable)).unwrap_or(0);
            quotient.above[first_with_variable..].sort_by_key(|factor| !is_constant_sum(factor));
        }
        if self.decimals {
            // 7/30 is 0.7/3, but 1/6 stays.
            let tens = Rational::from(10).pow(MAX_PLACES).map(|power| power.gcd(&quotient.denominator));
            let is_decimal =
                |tens: &Rational| *tens == quotient.denominator || (tens / &Rational::from(5)).is_integer();
            if let Some(tens) = tens.filter(is_decimal) {
                (quotient.numerator, quotient.denominator) =
                    (&quotient.numerator / &tens, &quotient.denominator / &tens);
            }
        }
        quotient
    }

    /// The terms by falling powers of the variable. A sum inside another term rather rises than begins with a minus.
    pub(super) fn terms<'e>(self, sum: &'e Expr, whole: &Expr) -> SmallVec<[&'e Expr; 8]> {
        let variable = self.variable.filter(|_| sum.is_sum() && !is_series(sum)).and_then(|variable| {
            // The value of a definite integral may be a function of one other symbol.
            let only = || <[&str; 1]>::try_from(sum.symbols()).ok().filter(|_| sum == whole).map(|[only]| only);
            if holds(sum, variable) { Some(variable) } else { only() }
        });
        let Some(variable) = variable else {
            return ordered_terms(sum);
        };
        let mut keyed: Vec<(f64, &Expr)> =
            sum.terms().iter().rev().map(|term| (growth(term, variable), term)).collect();
        keyed.sort_by(|a, b| b.0.total_cmp(&a.0));
        let positive = keyed.iter().position(|(_, term)| !is_negative(term)).unwrap_or(0);
        let is_integral = |term: &Expr| term.factors().iter().any(|factor| factor.as_call(Func::Integral).is_some());
        let mut bases = sum.terms().iter().flat_map(Expr::factors).filter(|own| holds(own, variable)).map(Expr::base);
        let is_polynomial = bases.next().is_some_and(|first| bases.all(|base| base == first));
        let is_linear = |term: &Expr| matches!(term.coefficient_and_factors().1, [only] if only.operands().is_empty());
        let may_rise = sum != whole || keyed.len() == 2 && !is_polynomial && !is_integral(keyed[1].1);
        if positive > 0 && may_rise && keyed.last().is_some_and(|(_, term)| !is_negative(term)) {
            keyed.reverse();
        } else if !is_polynomial && (keyed[positive].0 - keyed[0].0).abs() < SLIGHTLY {
            keyed[..=positive].rotate_right(1);
        } else if !is_polynomial && positive == 1 && keyed[1].0 <= 0.0 && is_linear(keyed[0].1) {
            keyed.rotate_left(1);
        }
        keyed.into_iter().map(|(_, term)| term).collect()
    }
}

fn is_series(sum: &Expr) -> bool {
    sum.terms().iter().any(|term| term.as_call(Func::BigO).is_some())
}

fn holds(term: &Expr, variable: &str) -> bool {
    term.any(&mut |part| matches!(part.kind(), Kind::Symbol(name) if &**name == variable))
}

/// About the power of the variable in a term. Subtracted logarithms come after other functions, then constants, and
/// integrals last of all.
fn growth(term: &Expr, variable: &str) -> f64 {
    let of_factor = |factor: &Expr| {
        let exponent = factor.numeric_exponent().map_or(1.0, Rational::to_f64);
        match (factor.base().kind(), factor.base().operands()) {
            (Kind::Symbol(name), _) if &**name == variable => exponent,
            (Kind::Sum(_), terms) if holds(factor.base(), variable) => {
                exponent * terms.iter().map(|own| growth(own, variable)).fold(0.0, f64::max) - SLIGHTLY / 2.0
            }
            (Kind::Call(Func::Log, _), _) if is_negative(term) && term.factors().len() == 2 => -SLIGHTLY / 4.0,
            (Kind::Call(Func::Integral, _), _) => -1e9,
            _ => 0.0,
        }
    };
    term.factors().iter().map(of_factor).sum::<f64>() - if holds(term, variable) { 0.0 } else { SLIGHTLY }
}
