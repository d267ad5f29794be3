//! What each node records about the term below it: hash, size, function class and heads.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::{Constant, Expr, Func, FunctionClass, Heads, Kind, Rational};

const HAS_VAR: u8 = 1;
const HAS_I: u8 = 2;
const HAS_SYMBOL: u8 = 4;
/// A number stands under an exponent that is a number.
const HAS_SURD: u8 = 8;

pub(super) struct Measures {
    hash: u64,
    heads: Heads,
    leaves: u32,
    depth: u16,
    class: FunctionClass,
    flags: u8,
}

fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
    (product as u64) ^ (product >> 64) as u64 ^ state.rotate_left(23)
}

#[inline]
fn hash_of(tag: u64, value: impl Hash) -> u64 {
    mix(mix(tag, 0x243f_6a88_85a3_08d3), FxBuildHasher.hash_one(value))
}

fn number_leaves(number: &Rational) -> u32 {
    if number.is_integer() { 1 } else { 3 }
}

impl Measures {
    #[inline(always)]
    pub(super) fn of(kind: &Kind) -> Self {
        let (hash, leaves, flags) = match kind {
            Kind::Number(value) => (hash_of(1, value), number_leaves(value), 0),
            Kind::Constant(Constant::I) => (hash_of(2, Constant::I), 3, HAS_I),
            Kind::Constant(constant) => (hash_of(2, constant), 1, 0),
            Kind::Symbol(name) => (hash_of(3, name), 1, HAS_SYMBOL),
            Kind::Var => (hash_of(4, 0), 1, HAS_VAR),
            Kind::Sum(_) => (hash_of(5, 0), 1, 0),
            Kind::Product(_) => (hash_of(6, 0), 1, 0),
            Kind::Power([base, exponent]) => (
                hash_of(7, 0),
                1,
                if base.as_number().is_some() && exponent.as_number().is_some() { HAS_SURD } else { 0 },
            ),
            // RootSum[Function[t, p], Function[t, s]]
            Kind::Call(Func::RootSum, _) => (hash_of(8, Func::RootSum), 5, 0),
            Kind::Call(func, _) => (hash_of(8, func), 1, 0),
            // f[z] has no leaf for its order, and Derivative[n][f][z] has one more head.
            Kind::Apply(name, operands) => (hash_of(9, name), if operands[0].is_zero() { 0 } else { 2 }, HAS_SYMBOL),
        };
        let mut own = Self { hash, heads: Heads::NONE, leaves, depth: 0, class: FunctionClass::Rational, flags };
        for operand in kind.operands() {
            let below = &operand.0.measures;
            own.hash = mix(own.hash, below.hash);
            own.heads = own.heads | below.heads;
            own.leaves = own.leaves.saturating_add(below.leaves);
            own.depth = own.depth.max(below.depth.saturating_add(1));
            own.class = own.class.max(below.class);
            own.flags |= below.flags;
        }
        let (class, head) = class_and_head(kind);
        own.class = own.class.max(class);
        if own.flags & HAS_VAR != 0 {
            own.heads = own.heads | head;
        }
        own.leaves = own.leaves.saturating_add_signed(match kind {
            Kind::Product(factors) if own.flags & (HAS_I | HAS_SURD) != 0 => folding_in_product(factors),
            Kind::Sum(terms) if own.flags & HAS_I != 0 => folding_in_sum(terms),
            _ => 0,
        });
        own
    }
}

#[inline(always)]
fn class_and_head(kind: &Kind) -> (FunctionClass, Heads) {
    match kind {
        Kind::Power([base, exponent]) => match exponent.as_number() {
            Some(n) if n.is_integer() && n.is_negative() => (FunctionClass::Rational, Heads::QUOTIENT),
            Some(n) if n.is_integer() || base.as_number().is_some() => (FunctionClass::Rational, Heads::NONE),
            Some(_) => (FunctionClass::Algebraic, Heads::RADICAL),
            None if exponent.is_free() => (FunctionClass::Elementary, Heads::RADICAL),
            None => (FunctionClass::Elementary, Heads::EXP),
        },
        Kind::Call(func, _) => (func.info().class, Heads::of(*func)),
        Kind::Apply(..) => (FunctionClass::Unknown, Heads::NAMED),
        _ => (FunctionClass::Rational, Heads::NONE),
    }
}

/// The real and imaginary parts of a Gaussian rational.
pub(super) fn gaussian(expr: &Expr) -> Option<(Rational, Rational)> {
    let imaginary = |term: &Expr| match term.coefficient_and_factors() {
        (coefficient, [unit]) if unit.is_constant(Constant::I) => Some(coefficient.clone()),
        _ => None,
    };
    match expr.terms() {
        [real, term] => Some((real.as_number()?.clone(), imaginary(term)?)),
        [term] if term.has_i() => Some((Rational::ZERO, imaginary(term)?)),
        [term] => Some((term.as_number()?.clone(), Rational::ZERO)),
        _ => None,
    }
}

pub(super) fn gaussian_product(a: &(Rational, Rational), b: &(Rational, Rational)) -> (Rational, Rational) {
    (&(&a.0 * &b.0) - &(&a.1 * &b.1), &(&a.0 * &b.1) + &(&a.1 * &b.0))
}

/// The change in leaves when the numbers among the operands become the one number `folded`.
fn folding(operands: &[Expr], folded: &(Rational, Rational), vanishes: bool) -> i32 {
    let numbers = || operands.iter().filter(|operand| gaussian(operand).is_some());
    let before: usize = numbers().map(Expr::leaf_count).sum();
    let after = match folded {
        _ if vanishes => 0,
        (real, imaginary) if imaginary.is_zero() => number_leaves(real),
        (real, imaginary) => 1 + number_leaves(real) + number_leaves(imaginary),
    };
    let loses_head = operands.len() - numbers().count() + usize::from(!vanishes) == 1;
    after as i32 - before as i32 - i32::from(loses_head)
}

/// `1 + 2*I` is the one number `Complex[1, 2]`.
fn folding_in_sum(terms: &[Expr]) -> i32 {
    let total = terms.iter().filter_map(gaussian).reduce(|a, b| (&a.0 + &b.0, &a.1 + &b.1));
    total.map_or(0, |total| folding(terms, &total, false))
}

/// `2*I` is `Complex[0, 2]`, and `sqrt(2)/2` is `2^(-1/2)`.
fn folding_in_product(factors: &[Expr]) -> i32 {
    let is_fraction = factors[0].as_number().is_some_and(|number| !number.is_integer());
    let is_root_of_number = |factor: &Expr| factor.operands().len() == 2 && factor.base().as_number().is_some();
    if !factors
        .iter()
        .take_while(|factor| factor.is_free())
        .any(|own| own.has_i() || is_fraction && is_root_of_number(own))
    {
        return 0;
    }
    let Some(mut number) = factors.iter().filter_map(gaussian).reduce(|a, b| gaussian_product(&a, &b)) else {
        return 0;
    };
    for factor in factors {
        if let Kind::Power([base, exponent]) = factor.kind()
            && let (Some(base), Some(_)) = (base.as_number(), exponent.as_number())
            && number.1.is_zero()
            && base.is_positive()
            && (&number.0.denominator() / base).is_integer()
        {
            number.0 = &number.0 * base;
        }
    }
    folding(factors, &number, number.0.is_one() && number.1.is_zero())
}

impl Expr {
    /// The size of the expression, as the Wolfram Language's `LeafCount` measures it.
    #[inline]
    pub fn leaf_count(&self) -> usize {
        self.0.measures.leaves as usize
    }

    /// A structural hash, the same in every run.
    #[inline]
    pub(crate) fn fingerprint(&self) -> u64 {
        self.0.measures.hash
    }

    /// The length of the longest path to an atom.
    pub(crate) fn depth(&self) -> usize {
        self.0.measures.depth.into()
    }

    /// The highest class of function in the term.
    pub(crate) fn function_class(&self) -> FunctionClass {
        self.0.measures.class
    }

    /// The heads of the subterms that depend on `x`.
    #[inline]
    pub(crate) fn heads(&self) -> Heads {
        self.0.measures.heads
    }

    /// Whether the term is free of `x`.
    #[inline]
    pub(crate) fn is_free(&self) -> bool {
        self.0.measures.flags & HAS_VAR == 0
    }

    #[inline]
    pub(crate) fn has_i(&self) -> bool {
        self.0.measures.flags & HAS_I != 0
    }

    /// Whether the term holds a root of a number.
    #[inline]
    pub(crate) fn has_surd(&self) -> bool {
        self.0.measures.flags & HAS_SURD != 0
    }

    /// Whether the term holds a power such as `(-1)^(1/3)`, which is complex without an `I`.
    pub(crate) fn has_root_of_minus_one(&self) -> bool {
        self.has_surd()
            && self.any(&mut |part| {
                part.is_kernel() && part.base().as_i64() == Some(-1) && part.numeric_exponent().is_some()
            })
    }

    /// Whether the term holds a parameter or an undefined function.
    pub(crate) fn has_symbol(&self) -> bool {
        self.0.measures.flags & HAS_SYMBOL != 0
    }

    /// Whether the term is a polynomial in `x`, expanded or not.
    pub(crate) fn is_polynomial(&self) -> bool {
        self.heads() == Heads::NONE
    }

    /// A bound on the degree of a polynomial, read off without multiplying it out.
    pub(crate) fn degree_bound(&self) -> i64 {
        match self.kind() {
            _ if self.is_free() => 0,
            Kind::Sum(terms) => terms.iter().map(Self::degree_bound).max().unwrap_or(0),
            Kind::Product(factors) => factors.iter().map(Self::degree_bound).fold(0, i64::saturating_add),
            Kind::Power([base, exponent]) => base.degree_bound().saturating_mul(exponent.as_i64().unwrap_or(i64::MAX)),
            _ => 1,
        }
    }

    /// Whether the term is a rational function of `x`.
    pub(crate) fn is_rational_function(&self) -> bool {
        Heads::QUOTIENT.contains(self.heads())
    }
}
