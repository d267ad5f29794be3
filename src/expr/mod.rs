//! Terms: immutable, shared, and always in a normal form.
//!
//! Sums and products are flat and sorted, with numbers folded and like terms and powers combined. The normal form is
//! the one that the Wolfram Language reaches by itself, so a term's leaf count can be read off it. Every step of it
//! holds on the principal branches for all complex values.

mod call;
mod conditions;
mod distinct;
mod function;
mod kernels;
mod measure;
mod operators;
mod order;
mod pool;
mod power;
mod product;
mod rational;
mod sum;
mod traverse;

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;

pub(crate) use distinct::{Distinct, Grouped};
pub(crate) use function::{Breaks, Func, FunctionClass, Heads, Parity, function_table};
pub(crate) use product::Factors;
pub(crate) use rational::{MAX_NUMBER_BITS, Rational, gcd_u64};
pub(crate) use sum::Terms;

/// The operands of a node.
pub(crate) type Operands = SmallVec<[Expr; 4]>;

/// The operands of a sum or a product, taken one at a time.
pub(crate) trait Gathering: Default {
    fn add(&mut self, operand: &Expr);

    /// The same for an operand that the caller is done with.
    fn take(&mut self, operand: Expr);

    /// The term in normal form. It leaves nothing behind.
    fn finish(&mut self) -> Expr;
}

/// A hash map that keeps the order of insertion, so that walking it is deterministic.
pub(crate) type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A hash set that keeps the order of insertion.
pub(crate) type OrderedSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;

/// A mathematical expression. It is immutable, and cheap to clone and to send between threads.
#[derive(Clone)]
pub struct Expr(triomphe::Arc<Node>);

struct Node {
    measures: measure::Measures,
    kind: Kind,
}

/// The top of a term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number(Rational),
    Constant(Constant),
    /// A parameter.
    Symbol(Arc<str>),
    /// The one variable of integration, written `x`. The user's symbol is swapped for it on the way in.
    Var,
    /// Two or more terms: a number first, then the terms free of `x`, then the others by rising power.
    Sum(Operands),
    /// Two or more factors: a number first, then the factors free of `x`, then the others.
    Product(Operands),
    /// Base and exponent. `exp(z)` is `E^z`, and `sqrt(z)` is `z^(1/2)`.
    Power([Expr; 2]),
    Call(Func, Operands),
    /// A function known only by name. The first operand is the order of its derivative; the arguments follow.
    Apply(Arc<str>, Operands),
}

/// A named constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Constant {
    I,
    Pi,
    E,
    EulerGamma,
    Catalan,
    /// A bound of a range, or a limit. It takes no arithmetic but a change of sign.
    Infinity,
    /// The bound variable of [`Func::RootSum`].
    Root,
    /// The result of a division by zero. It absorbs every term that it enters.
    Undefined,
    /// A number beyond [`MAX_NUMBER_BITS`]. It absorbs every term that it enters.
    TooLarge,
}

/// The greatest numerator, in size, and the greatest denominator of the numbers that are built only once.
const CACHED_NUMBERS: (i64, i64) = (24, 8);

static UNIT: Rational = Rational::ONE;

thread_local! {
    // Kept for each thread, because a reference count that all threads share would be fought over.
    static NUMBERS: [OnceCell<Expr>; ((2 * CACHED_NUMBERS.0 + 1) * CACHED_NUMBERS.1) as usize] =
        const { [const { OnceCell::new() }; _] };
    static CONSTANTS: [OnceCell<Expr>; Constant::TooLarge as usize + 1] = const { [const { OnceCell::new() }; _] };
    // Most symbols are one letter. Built only once, they compare by their addresses.
    static LETTERS: [OnceCell<Expr>; (b'z' - b'A' + 1) as usize] = const { [const { OnceCell::new() }; _] };
    static VAR: Expr = Expr::from_kind(Kind::Var);
    static ONE: Expr = Expr::number(Rational::ONE);
}

impl Expr {
    /// Wraps a node that is already in normal form.
    ///
    /// It is inlined so that each kind of node gets its own code, with no look at the kind.
    #[inline(always)]
    fn from_kind(kind: Kind) -> Self {
        Self(pool::shared(Node { measures: measure::Measures::of(&kind), kind }))
    }

    pub(crate) fn number(value: Rational) -> Self {
        let (most, deepest) = CACHED_NUMBERS;
        match value {
            Rational::Small(n, d) if (-most..=most).contains(&n) && d <= deepest => NUMBERS.with(|cache| {
                let at = (d - 1) * (2 * most + 1) + n + most;
                cache[at as usize].get_or_init(|| Self::new_number(Rational::Small(n, d))).clone()
            }),
            _ => Self::new_number(value),
        }
    }

    #[inline(never)]
    fn new_number(value: Rational) -> Self {
        if value.bits() > MAX_NUMBER_BITS {
            Self::constant(Constant::TooLarge)
        } else {
            Self::from_kind(Kind::Number(value))
        }
    }

    pub(crate) fn int(value: i64) -> Self {
        Self::number(value.into())
    }

    pub(crate) fn fraction(numerator: i64, denominator: i64) -> Self {
        Self::number(Rational::new(numerator, denominator))
    }

    pub(crate) fn zero() -> Self {
        Self::number(Rational::ZERO)
    }

    pub(crate) fn one() -> Self {
        Self::number(Rational::ONE)
    }

    /// Lends the number 1.
    #[inline]
    pub(crate) fn with_one<T>(task: impl FnOnce(&Self) -> T) -> T {
        ONE.with(task)
    }

    pub(crate) fn constant(constant: Constant) -> Self {
        CONSTANTS
            .with(|cache| cache[constant as usize].get_or_init(|| Self::from_kind(Kind::Constant(constant))).clone())
    }

    pub(crate) fn symbol(name: &str) -> Self {
        let new = || Self::from_kind(Kind::Symbol(name.into()));
        match name.as_bytes() {
            [letter @ b'A'..=b'z'] => LETTERS.with(|cache| cache[usize::from(letter - b'A')].get_or_init(new).clone()),
            _ => new(),
        }
    }

    pub(crate) fn var() -> Self {
        VAR.with(Self::clone)
    }

    #[inline]
    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The operands of a sum or a product that nothing else holds. It is fit only to be dropped afterwards.
    #[inline]
    fn own_operands(&mut self) -> Option<&mut Operands> {
        match &mut triomphe::Arc::get_mut(&mut self.0)?.kind {
            Kind::Sum(operands) | Kind::Product(operands) => Some(operands),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_number(&self) -> Option<&Rational> {
        match self.kind() {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn as_i64(&self) -> Option<i64> {
        self.as_number()?.to_i64()
    }

    /// The arguments, if this is a call of `func`.
    pub(crate) fn as_call(&self, func: Func) -> Option<&[Expr]> {
        match self.kind() {
            Kind::Call(own, arguments) if *own == func => Some(arguments),
            _ => None,
        }
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.as_number().is_some_and(Rational::is_integer)
    }

    /// Whether this is the literal 0.
    pub(crate) fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.as_number().is_some_and(Rational::is_one)
    }

    pub(crate) fn is_var(&self) -> bool {
        matches!(self.kind(), Kind::Var)
    }

    pub(crate) fn is_sum(&self) -> bool {
        matches!(self.kind(), Kind::Sum(_))
    }

    pub(crate) fn is_product(&self) -> bool {
        matches!(self.kind(), Kind::Product(_))
    }

    pub(crate) fn is_constant(&self, constant: Constant) -> bool {
        matches!(self.kind(), Kind::Constant(own) if *own == constant)
    }

    /// Whether a division by zero or an oversized number went into this term.
    #[inline]
    pub(crate) fn is_invalid(&self) -> bool {
        matches!(self.kind(), Kind::Constant(Constant::Undefined | Constant::TooLarge))
    }

    /// The terms of a sum; anything else is its own only term.
    #[inline]
    pub(crate) fn terms(&self) -> &[Expr] {
        match self.kind() {
            Kind::Sum(terms) => terms,
            _ => std::slice::from_ref(self),
        }
    }

    /// The factors of a product; anything else is its own only factor.
    #[inline]
    pub(crate) fn factors(&self) -> &[Expr] {
        match self.kind() {
            Kind::Product(factors) => factors,
            _ => std::slice::from_ref(self),
        }
    }

    /// The base of a power; anything else is its own base.
    #[inline]
    pub(crate) fn base(&self) -> &Expr {
        match self.kind() {
            Kind::Power([base, _]) => base,
            _ => self,
        }
    }

    /// The exponent of a power, and 1 for anything else.
    pub(crate) fn exponent(&self) -> Expr {
        match self.kind() {
            Kind::Power([_, exponent]) => exponent.clone(),
            _ => Self::one(),
        }
    }

    /// The [`exponent`](Self::exponent), if it is a number.
    #[inline]
    pub(crate) fn numeric_exponent(&self) -> Option<&Rational> {
        match self.kind() {
            Kind::Power([_, exponent]) => exponent.as_number(),
            _ => Some(&UNIT),
        }
    }

    /// The [`exponent`](Self::exponent), if it is an integer that fits.
    #[inline]
    pub(crate) fn whole_exponent(&self) -> Option<i64> {
        self.numeric_exponent()?.to_i64()
    }

    /// Whether this is a power whose exponent [`looks_negative`](Self::looks_negative).
    #[inline]
    pub(crate) fn is_reciprocal(&self) -> bool {
        matches!(self.kind(), Kind::Power([_, exponent]) if exponent.looks_negative())
    }

    /// The numeric coefficient and the other factors: `3*a*x` is `(3, [a, x])`, and `3` is `(3, [])`.
    #[inline]
    pub(crate) fn coefficient_and_factors(&self) -> (&Rational, &[Expr]) {
        let factors = self.factors();
        match factors[0].as_number() {
            Some(coefficient) => (coefficient, &factors[1..]),
            None => (&UNIT, factors),
        }
    }

    /// The product of the factors free of `x`, and the product of the others.
    pub(crate) fn split_constant_factor(&self) -> (Expr, Expr) {
        match self.factors().iter().take_while(|factor| factor.is_free()).count() {
            0 => (Self::one(), self.clone()),
            n => (Self::from_sorted_factors(&self.factors()[..n]), Self::from_sorted_factors(&self.factors()[n..])),
        }
    }

    /// Whether the leading term has a negative coefficient. Of a nonzero `u` and `-u`, exactly one does.
    pub(crate) fn looks_negative(&self) -> bool {
        self.terms().last().is_some_and(|term| term.coefficient_and_factors().0.is_negative())
    }
}

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        triomphe::Arc::ptr_eq(&self.0, &other.0)
            || self.fingerprint() == other.fingerprint() && self.kind() == other.kind()
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}
