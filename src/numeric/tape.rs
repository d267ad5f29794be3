//! Terms, flattened into one list of operations in which equal subterms are shared.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Program;
use super::sample::mix;
use crate::expr::{Constant, Expr, Func, Kind, OrderedSet, Rational};
use crate::work;

/// The largest degree of the polynomial in a sum over roots.
const MAX_ROOTS: usize = 200;

/// The place of an operation on its tape.
pub(crate) type Slot = u32;

type Slots = SmallVec<[Slot; 4]>;

/// One operation. Its operands come before it on the tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Number(Rational),
    Constant(Constant),
    /// The variable, a symbol, or an integral left undone.
    Unknown(Expr),
    Add([Slot; 2]),
    Mul([Slot; 2]),
    Powi(Slot, i64),
    Sqrt(Slot),
    Exp(Slot),
    Pow([Slot; 2]),
    Call(Func, Slots),
    /// pFq with this many upper parameters. The lower ones and the argument follow them.
    Hypergeometric(u32, Slots),
    /// One root of the polynomial with these coefficients, the constant first.
    Root(u32, Slots),
}

impl Op {
    pub(crate) fn operands(&self) -> &[Slot] {
        match self {
            Op::Number(_) | Op::Constant(_) | Op::Unknown(_) => &[],
            Op::Add(slots) | Op::Mul(slots) | Op::Pow(slots) => slots,
            Op::Powi(slot, _) | Op::Sqrt(slot) | Op::Exp(slot) => std::slice::from_ref(slot),
            Op::Call(_, slots) | Op::Hypergeometric(_, slots) | Op::Root(_, slots) => slots,
        }
    }
}

/// A list of operations under construction. Its methods fail on what has no value.
pub(crate) struct Tape {
    ops: OrderedSet<Op>,
    values: FxHashMap<Expr, Slot>,
    /// The root for which a summand is being recorded.
    root: Option<Slot>,
}

const ZERO: Slot = 0;
const ONE: Slot = 1;

impl Tape {
    pub(crate) fn new(leaves: usize) -> Self {
        let capacity = leaves.min(4096);
        let mut ops = OrderedSet::with_capacity_and_hasher(capacity + 8, Default::default());
        ops.extend([Op::Number(Rational::ZERO), Op::Number(Rational::ONE)]);
        Self { ops, values: FxHashMap::with_capacity_and_hasher(capacity / 8, Default::default()), root: None }
    }

    fn push(&mut self, op: Op) -> Slot {
        self.ops.insert_full(op).0 as Slot
    }

    fn number(&mut self, number: Rational) -> Slot {
        self.push(Op::Number(number))
    }

    fn add(&mut self, a: Slot, b: Slot) -> Slot {
        match (&self.ops[a as usize], &self.ops[b as usize]) {
            _ if a == ZERO || b == ZERO => a + b,
            // Orders such as n - 1 must stay exact.
            (Op::Number(a), Op::Number(b)) => self.number(a + b),
            _ => self.push(Op::Add([a.min(b), a.max(b)])),
        }
    }

    fn mul(&mut self, a: Slot, b: Slot) -> Slot {
        match [a.min(b), a.max(b)] {
            [ZERO, _] => ZERO,
            [ONE, other] => other,
            factors => self.push(Op::Mul(factors)),
        }
    }

    fn powi(&mut self, base: Slot, exponent: i64) -> Slot {
        match exponent {
            0 => ONE,
            1 => base,
            _ => self.push(Op::Powi(base, exponent)),
        }
    }

    /// Records a term.
    pub(crate) fn value(&mut self, expr: &Expr) -> Option<Slot> {
        let memoised = expr.leaf_count() > 8 && self.root.is_none();
        if memoised && let Some(slot) = self.values.get(expr) {
            return Some(*slot);
        }
        work::charge(1)?;
        let slot = match expr.kind() {
            Kind::Number(number) => self.number(number.clone()),
            Kind::Constant(Constant::Root) => self.root?,
            _ if expr.is_invalid() => return None,
            Kind::Constant(name) => self.push(Op::Constant(*name)),
            Kind::Symbol(_) | Kind::Var | Kind::Call(Func::Integral, _) => self.push(Op::Unknown(expr.clone())),
            Kind::Sum(terms) => self.fold(terms, ZERO, Self::add)?,
            Kind::Product(factors) => self.fold(factors, ONE, Self::mul)?,
            Kind::Power([base, exponent]) => self.power(base, exponent)?,
            Kind::Call(Func::RootSum, operands) => {
                self.sum_over_roots(&operands[0], |tape| tape.value(&operands[1]))?
            }
            Kind::Call(Func::HypPFQ, operands) => {
                let [upper, lower] = [0, 1].map(|at| operands[at].as_call(Func::List));
                let slots = self.values(upper?.iter().chain(lower?).chain(&operands[2..]))?;
                self.push(Op::Hypergeometric(upper?.len() as u32, slots))
            }
            Kind::Call(Func::List, _) => return None,
            Kind::Call(func, operands) => {
                let slots = self.values(operands)?;
                self.push(Op::Call(*func, slots))
            }
            Kind::Apply(name, operands) => self.arbitrary_function(name, operands)?,
        };
        if memoised {
            self.values.insert(expr.clone(), slot);
        }
        Some(slot)
    }

    fn values<'a>(&mut self, terms: impl IntoIterator<Item = &'a Expr>) -> Option<Slots> {
        terms.into_iter().map(|term| self.value(term)).collect()
    }

    fn fold(&mut self, operands: &[Expr], start: Slot, join: fn(&mut Self, Slot, Slot) -> Slot) -> Option<Slot> {
        operands.iter().try_fold(start, |so_far, operand| self.value(operand).map(|slot| join(self, so_far, slot)))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Option<Slot> {
        if base.is_constant(Constant::E) {
            return self.value(exponent).map(|exponent| self.push(Op::Exp(exponent)));
        }
        let base = self.value(base)?;
        let (root, n) = match exponent.as_number() {
            Some(&Rational::Small(n, 1)) => (base, n),
            Some(&Rational::Small(n, 2)) => (self.push(Op::Sqrt(base)), n),
            Some(&Rational::Small(n, d @ ..=64)) => {
                let unit = self.number(Rational::new(1, d));
                (self.push(Op::Pow([base, unit])), n)
            }
            _ => (self.value(exponent).map(|exponent| self.push(Op::Pow([base, exponent])))?, 1),
        };
        Some(self.powi(root, n))
    }

    /// Stands for an undefined function: a sum of exponentials, which has derivatives of every order.
    fn arbitrary_function(&mut self, name: &str, operands: &[Expr]) -> Option<Slot> {
        let slots = self.values(operands)?;
        let mut seed = name.bytes().fold(0, |seed, byte| mix(seed, byte.into()));
        let mut draw = |tape: &mut Self| {
            seed = mix(seed, 0);
            tape.number(Rational::new(300_000 + (seed % 900_000) as i64, 1 << 20))
        };
        let mut sum = ZERO;
        for _ in 0..3 {
            let mut term = draw(self);
            for (at, argument) in slots.iter().enumerate().skip(1) {
                let rate = draw(self);
                let exponent = self.mul(rate, *argument);
                let factor = self.push(Op::Exp(exponent));
                term = self.mul(term, factor);
                if at + 1 == slots.len() {
                    let scale = self.push(Op::Pow([rate, slots[0]]));
                    term = self.mul(term, scale);
                }
            }
            sum = self.add(sum, term);
        }
        Some(sum)
    }

    fn sum_over_roots(&mut self, polynomial: &Expr, summand: impl Fn(&mut Self) -> Option<Slot>) -> Option<Slot> {
        let coefficients = self.coefficients(polynomial)?;
        let outer = self.root;
        let sum = (0..coefficients.len() as u32 - 1).try_fold(ZERO, |sum, index| {
            self.root = Some(self.push(Op::Root(index, coefficients.clone())));
            summand(self).map(|term| self.add(sum, term))
        });
        self.root = outer;
        sum
    }

    /// The coefficients of a polynomial in the bound root, the constant first.
    fn coefficients(&mut self, polynomial: &Expr) -> Option<Slots> {
        let times = |tape: &mut Self, p: Slots, q: &Slots| {
            work::charge(p.len() * q.len()).filter(|_| p.len() + q.len() <= MAX_ROOTS + 2)?;
            let mut product: Slots = smallvec![ZERO; p.len() + q.len() - 1];
            for (i, j) in (0..p.len()).flat_map(|i| (0..q.len()).map(move |j| (i, j))) {
                let term = tape.mul(p[i], q[j]);
                product[i + j] = tape.add(product[i + j], term);
            }
            Some(product)
        };
        match polynomial.kind() {
            Kind::Constant(Constant::Root) => Some(smallvec![ZERO, ONE]),
            _ if !polynomial.any(&mut |part| part.is_constant(Constant::Root)) => self.values([polynomial]),
            Kind::Sum(terms) => terms.iter().try_fold(Slots::new(), |mut sum, term| {
                let term = self.coefficients(term)?;
                sum.resize(sum.len().max(term.len()), ZERO);
                sum.iter_mut().zip(term).for_each(|(sum, term)| *sum = self.add(*sum, term));
                Some(sum)
            }),
            Kind::Product(factors) => factors.iter().try_fold(smallvec![ONE], |product, factor| {
                let factor = self.coefficients(factor)?;
                times(self, product, &factor)
            }),
            Kind::Power([base, exponent]) => {
                let base = self.coefficients(base)?;
                (0..exponent.as_i64().filter(|n| *n > 0)?)
                    .try_fold(smallvec![ONE], |power, _| times(self, power, &base))
            }
            _ => None,
        }
    }

    /// Whether a number on the tape is beyond the range of double precision.
    pub(crate) fn has_huge_number(&self) -> bool {
        self.ops.iter().any(|op| matches!(op, Op::Number(number) if number.bits() > 1000))
    }

    /// Ends the recording, and keeps only what the given results need.
    pub(crate) fn finish(self, results: &[Slot]) -> Program {
        let mut needed: SmallVec<[bool; 128]> = smallvec![false; self.ops.len()];
        results.iter().for_each(|slot| needed[*slot as usize] = true);
        for (slot, op) in self.ops.iter().enumerate().rev() {
            if needed[slot] {
                op.operands().iter().for_each(|operand| needed[*operand as usize] = true);
            }
        }
        let slots = self.ops.len();
        Program::new((0..).zip(self.ops).filter(|(slot, _)| needed[*slot as usize]), slots)
    }
}
