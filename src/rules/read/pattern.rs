//! Patterns, and how formulas are compiled to them.

use std::sync::Arc;

use super::scope::{Scope, Slot, Sort, is_free_pattern, is_head_variable};
use crate::expr::{Constant, Expr, Func, Heads, Kind, Rational};

#[derive(Debug)]
pub(in crate::rules) enum Pattern {
    Variable(Slot, Sort),
    /// `scale*v + offset` for a variable free of `x`.
    Affine {
        slot: Slot,
        scale: Rational,
        offset: Rational,
    },
    /// A term without variables.
    Literal(Expr),
    Sum(Box<SumPattern>),
    Product(Box<ProductPattern>),
    Power(Box<[Pattern; 2]>),
    /// `exp(z)`, which matches `F^u` as `exp(u*log(F))`.
    Exp(Box<Pattern>),
    Call(Func, Vec<Pattern>),
    /// Any function of the given last argument, with its other arguments free of `x`.
    AnyCall(Slot, Box<Pattern>),
    /// A function known by name, or any such function if there is a slot; the first operand is the order.
    Named(Arc<str>, Option<Slot>, Vec<Pattern>),
}

#[derive(Debug)]
pub(in crate::rules) struct SumPattern {
    /// Takes all the terms free of `x`.
    pub constant: Option<Pattern>,
    pub terms: Vec<TermPattern>,
    /// Variables that take the remaining terms.
    pub rest: Vec<(Slot, Sort)>,
    /// The degree, if this is a polynomial in `x`, which also matches polynomials that are not multiplied out.
    pub degree: Option<i64>,
    pub heads: Heads,
}

#[derive(Debug)]
pub(in crate::rules) struct TermPattern {
    pub coefficient: Pattern,
    pub basis: Pattern,
    pub optional: bool,
}

#[derive(Debug)]
pub(in crate::rules) struct ProductPattern {
    /// Takes all the factors free of `x`.
    pub coefficient: Option<Pattern>,
    /// The most selective first, each with whether it may be absent.
    pub factors: Vec<(Pattern, bool)>,
    /// Variables that take the remaining factors.
    pub rest: Vec<(Slot, Sort)>,
}

impl Pattern {
    /// Whether a node with so many terms, and so many factors, has enough of them for an identity with this pattern.
    pub(in crate::rules) fn fits(&self, terms: usize, factors: usize) -> bool {
        match self {
            Self::Sum(sum) => sum.terms.iter().filter(|term| !term.optional).count() <= terms,
            Self::Product(product) => product.factors.iter().filter(|factor| !factor.1).count() <= factors,
            Self::Variable(..) => true,
            _ => terms == 1 && factors == 1,
        }
    }

    /// A whole pattern. If it is a call on constants with a variable that is new, it is taken apart to bind that.
    pub(super) fn compile_whole(formula: &Expr, scope: &mut Scope) -> Self {
        let is_new = |name: &&str| scope.variable(name).is_none();
        match formula.kind() {
            Kind::Call(func, operands)
                if *func != Func::List && is_free_pattern(formula) && formula.symbols().iter().any(is_new) =>
            {
                Self::Call(*func, operands.iter().map(|own| Self::compile_whole(own, scope)).collect())
            }
            _ => Self::compile(formula, scope),
        }
    }

    pub(in crate::rules) fn compile(formula: &Expr, scope: &mut Scope) -> Self {
        let all = |operands: &[Expr], scope: &mut Scope| operands.iter().map(|own| Self::compile(own, scope)).collect();
        match formula.kind() {
            Kind::Call(Func::List, operands) => Self::Call(Func::List, all(operands, scope)),
            Kind::Symbol(name) => Self::Variable(scope.declare(name), Sort::of(name)),
            _ if !formula.has_symbol() && (formula.is_free() || formula.base().is_var()) => {
                Self::Literal(formula.clone())
            }
            _ if is_free_pattern(formula) => Self::constant(formula, scope),
            Kind::Sum(terms) => Self::sum(terms, scope),
            Kind::Product(factors) => Self::product(factors, scope),
            Kind::Power([base, z]) if base.is_constant(Constant::E) => Self::Exp(Box::new(Self::compile(z, scope))),
            Kind::Power([base, exponent]) => {
                Self::Power(Box::new([Self::compile(base, scope), Self::compile(exponent, scope)]))
            }
            Kind::Call(func, operands) => Self::Call(*func, all(operands, scope)),
            Kind::Apply(name, operands) => match operands.as_slice() {
                [order, z] if is_head_variable(name) && order.is_zero() => {
                    Self::AnyCall(scope.declare(name), Box::new(Self::compile(z, scope)))
                }
                _ if is_head_variable(name) => {
                    Self::Named(name.clone(), Some(scope.declare(name)), all(operands, scope))
                }
                _ => {
                    scope.called.push(name.clone());
                    Self::Named(name.clone(), None, all(operands, scope))
                }
            },
            _ => Self::Literal(formula.clone()),
        }
    }

    fn constant(formula: &Expr, scope: &mut Scope) -> Self {
        let (offset, varying) = match formula.terms() {
            [number, term] if number.as_number().is_some() => (number.as_number().cloned(), term),
            _ => (None, formula),
        };
        if let (scale, [variable]) = varying.coefficient_and_factors()
            && let Kind::Symbol(name) = variable.kind()
        {
            let offset = offset.unwrap_or(Rational::ZERO);
            return Self::Affine { slot: scope.declare(name), scale: scale.clone(), offset };
        }
        let slot = scope.shadow("");
        scope.deferred.push((slot, formula.clone()));
        Self::Variable(slot, Sort::Free)
    }

    fn sum(terms: &[Expr], scope: &mut Scope) -> Self {
        let (constants, others, rest) = partition(terms, scope);
        let mut degree = rest.is_empty().then_some(0);
        let mut terms: Vec<TermPattern> = Vec::new();
        for term in others.iter().rev() {
            let (coefficient, basis): (Vec<_>, Vec<_>) = term.factors().iter().cloned().partition(is_free_pattern);
            let (coefficient, basis) = (Expr::product(coefficient), Expr::product(basis));
            let power = basis.whole_exponent().filter(|n| *n > 0 && basis.base().is_var());
            degree = degree.zip(power).map(|(a, b)| a.max(b));
            terms.push(TermPattern {
                optional: scope.is_optional(&coefficient),
                coefficient: Self::compile(&coefficient, scope),
                basis: Self::compile(&basis, scope),
            });
        }
        terms.sort_by_key(|term| (term.optional, term.basis.looseness()));
        let heads = terms.iter().filter(|term| !term.optional).fold(Heads::NONE, |all, term| all | term.basis.heads());
        let constant = (!constants.is_empty()).then(|| Self::compile(&Expr::sum(constants), scope));
        Self::Sum(Box::new(SumPattern { constant, terms, rest, degree, heads }))
    }

    fn product(factors: &[Expr], scope: &mut Scope) -> Self {
        let (constants, others, rest) = partition(factors, scope);
        let mut factors: Vec<_> =
            others.iter().map(|factor| (Self::compile(factor, scope), scope.is_optional(&factor.exponent()))).collect();
        factors.sort_by_key(|(factor, optional)| (*optional, factor.looseness()));
        let coefficient = (!constants.is_empty()).then(|| Self::compile(&Expr::product(constants), scope));
        Self::Product(Box::new(ProductPattern { coefficient, factors, rest }))
    }

    /// Low for patterns that few terms match.
    fn looseness(&self) -> u8 {
        match self {
            Self::Call(..) | Self::Named(..) | Self::Literal(_) => 0,
            Self::Exp(_) | Self::Product(_) => 2,
            Self::AnyCall(..) => 4,
            Self::Sum(sum) if sum.heads != Heads::NONE => 6,
            Self::Sum(_) => 8,
            Self::Power(parts) => parts[0].looseness() + 1,
            Self::Variable(..) | Self::Affine { .. } => 10,
        }
    }

    /// The heads that every match has among its own terms and factors.
    pub(super) fn surface(&self) -> Heads {
        let union = |all, part: &Self| all | part.surface();
        match self {
            Self::Call(func, _) => Heads::of(*func),
            Self::Exp(_) => Heads::EXP,
            Self::Power(parts) => parts[0].surface(),
            Self::Sum(sum) => sum.terms.iter().filter(|t| !t.optional).map(|t| &t.basis).fold(Heads::NONE, union),
            Self::Product(product) => product.factors.iter().filter(|f| !f.1).map(|f| &f.0).fold(Heads::NONE, union),
            _ => Heads::NONE,
        }
    }

    /// The heads that every match holds.
    pub(in crate::rules) fn heads(&self) -> Heads {
        let all = |parts: &[Pattern]| parts.iter().fold(Heads::NONE, |heads, part| heads | part.heads());
        match self {
            Self::Variable(..) | Self::Affine { .. } => Heads::NONE,
            Self::Literal(term) => term.heads(),
            Self::Sum(sum) => sum.heads,
            Self::Product(product) => {
                let required = product.factors.iter().filter(|(_, optional)| !optional);
                required.fold(Heads::NONE, |heads, (factor, _)| heads | factor.heads())
            }
            Self::Power(parts) => match &parts[1] {
                Self::Literal(exponent) => Expr::var().pow(exponent).heads() | parts[0].heads(),
                _ => all(&parts[..]),
            },
            Self::Exp(z) => Heads::EXP | z.heads(),
            Self::Call(Func::List, operands) => all(operands),
            Self::Call(func, operands) => Heads::of(*func) | all(operands),
            Self::AnyCall(_, z) => z.heads(),
            Self::Named(_, _, operands) => Heads::NAMED | all(operands),
        }
    }
}

/// Sorts operands into those free of `x`, those with a shape, and bare variables, the narrowest sort first.
fn partition(operands: &[Expr], scope: &mut Scope) -> (Vec<Expr>, Vec<Expr>, Vec<(Slot, Sort)>) {
    let (mut constants, mut shaped, mut bare) = (Vec::new(), Vec::new(), Vec::new());
    for operand in operands {
        match operand.kind() {
            _ if is_free_pattern(operand) => constants.push(operand.clone()),
            Kind::Symbol(name) => bare.push((scope.declare(name), Sort::of(name))),
            _ => shaped.push(operand.clone()),
        }
    }
    bare.sort_by_key(|(_, sort)| *sort);
    (constants, shaped, bare)
}
