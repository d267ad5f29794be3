//! The order and grouping in which a person writes sums and products, whatever the notation.

use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::expr::{Constant, Expr, Func, Kind, Rational};

/// A factor as its base and, unless that is 1, its exponent.
pub(super) type Factor<'a> = (&'a Expr, Option<Expr>);

/// A term without its sign, as one quotient.
pub(super) struct Quotient<'a> {
    pub numerator: Rational,
    pub above: SmallVec<[Factor<'a>; 4]>,
    pub denominator: Rational,
    pub below: SmallVec<[Factor<'a>; 4]>,
}

impl<'a> Quotient<'a> {
    pub fn of(term: &'a Expr) -> Self {
        let (coefficient, factors) = term.coefficient_and_factors();
        let (mut above, mut below) = (SmallVec::<[Factor; 4]>::new(), SmallVec::<[Factor; 4]>::new());
        for factor in factors {
            match factor.kind() {
                Kind::Power([base, exponent]) if exponent.as_number().is_some_and(Rational::is_negative) => {
                    below.push((base, (exponent.as_i64() != Some(-1)).then(|| -exponent)));
                }
                Kind::Power([base, exponent]) => above.push((base, Some(exponent.clone()))),
                _ => above.push((factor, None)),
            }
        }
        // x*exp(x)*sin(x)
        let place = |(base, exponent): &Factor| match base.kind() {
            Kind::Call(..) | Kind::Apply(..) => 2,
            Kind::Constant(Constant::E) | Kind::Number(_) => {
                exponent.iter().filter(|n| n.as_number().is_none()).count()
            }
            _ => 0,
        };
        for side in [&mut above, &mut below].into_iter().filter(|side| side.len() > 1) {
            side.sort_by_key(place);
        }
        Self { numerator: coefficient.numerator().abs(), above, denominator: coefficient.denominator(), below }
    }

    /// How many things stand below the line.
    pub fn divisors(&self) -> usize {
        self.below.len() + usize::from(!self.denominator.is_one())
    }
}

pub(super) fn is_negative(term: &Expr) -> bool {
    term.coefficient_and_factors().0.is_negative()
}

pub(super) fn is_half(exponent: &Expr) -> bool {
    exponent.as_number() == Some(&Rational::HALF)
}

/// The terms in `x` by falling powers, then the others by falling degree, with a positive term in front.
pub(super) fn ordered_terms(sum: &Expr) -> SmallVec<[&Expr; 8]> {
    let mut terms: SmallVec<[&Expr; 8]> = sum.terms().iter().collect();
    if terms.len() == 1 {
        return terms;
    }
    if let Some(rest) = terms.iter().position(|term| term.as_call(Func::BigO).is_some()) {
        return series_terms(terms, rest);
    }
    let x = Expr::symbol("x");
    let (mut with_x, mut others) = (SmallVec::<[&Expr; 8]>::new(), SmallVec::<[&Expr; 8]>::new());
    for term in sum.terms() {
        if !term.is_free() || term.contains(&x) { &mut with_x } else { &mut others }.push(term);
    }
    if others.len() > 1 {
        others.sort_by_cached_key(|term| Reverse(degree(term)));
    }
    terms.iter_mut().zip(with_x.iter().rev().chain(&others)).for_each(|(place, term)| *place = term);
    if let Some(positive) = terms.iter().position(|term| !is_negative(term)) {
        terms[..=positive].rotate_right(1);
    }
    terms
}

/// The terms of a series from the largest to the smallest near its point, and then what it leaves out.
fn series_terms(mut terms: SmallVec<[&Expr; 8]>, rest: usize) -> SmallVec<[&Expr; 8]> {
    let rest = terms.remove(rest);
    let size = &rest.operands()[0];
    let small = size.factors().iter().find(|own| own.base().has_symbol() || !own.is_free()).unwrap_or(size);
    let exponent = |factor: &Expr| factor.numeric_exponent().map_or(0.0, Rational::to_f64);
    let order = |term: &Expr| {
        let own = term.factors().iter().find(|factor| factor.base() == small.base());
        // The term `x - a` has been merged into the sum.
        let is_linear =
            own.is_none() && small.base().terms().iter().any(|part| part.has_symbol() && term.factors().contains(part));
        own.map_or(if is_linear { 1.0 } else { 0.0 }, exponent) * exponent(small).signum()
    };
    terms.sort_by(|a, b| order(a).total_cmp(&order(b)));
    terms.push(rest);
    terms
}

/// Twice the total degree, roughly: it only orders terms for the eye.
fn degree(term: &Expr) -> i64 {
    let degree = |factor: &Expr| match factor.base().kind() {
        Kind::Number(_) | Kind::Constant(Constant::I) => 0.0,
        _ => factor.numeric_exponent().map_or(1.0, Rational::to_f64),
    };
    (2.0 * term.factors().iter().map(degree).sum::<f64>()) as i64
}

/// A name for a bound variable that no symbol of the expression has.
pub(super) fn fresh_name(expr: &Expr) -> String {
    let taken = expr.symbols();
    let names = ["t", "r", "w"].map(String::from).into_iter().chain((1..).map(|n: usize| format!("t{n}")));
    names.into_iter().find(|name| !taken.contains(&name.as_str())).unwrap_or_default()
}
