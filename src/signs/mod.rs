//! What follows from assumptions: the one procedure that says what sign a term has.
//!
//! Every answer is proved, by the shape of the term, by interval arithmetic or by algebra. Sample points only say what
//! is worth trying to prove.

mod facts;
mod proof;
mod samples;
mod shape;
mod slack;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::expr::{Expr, Func, Kind, OrderedMap, OrderedSet};
use crate::numeric::Interval;
pub(crate) use samples::Point;

/// The signs that a term may have, where it has a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signs(u8);

impl Signs {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const NEGATIVE: Self = Self(1);
    pub(crate) const ZERO: Self = Self(2);
    pub(crate) const POSITIVE: Self = Self(4);
    pub(crate) const AT_MOST_ZERO: Self = Self(3);
    pub(crate) const AT_LEAST_ZERO: Self = Self(6);
    pub(crate) const REAL: Self = Self(7);
    pub(crate) const NOT_REAL: Self = Self(8);
    pub(crate) const NONZERO: Self = Self(13);
    pub(crate) const ANY: Self = Self(15);

    pub(crate) fn of(order: Ordering) -> Self {
        Self(1 << (order as i8 + 1))
    }

    pub(crate) fn within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    fn flipped(self) -> Self {
        Self(self.0 & 10 | (self.0 & 1) << 2 | (self.0 & 4) >> 2)
    }

    pub(crate) fn only(self) -> Option<Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().find(|order| Self::of(*order) == self)
    }

    /// The condition that a real term has one of these signs.
    pub(crate) fn condition(self, term: &Expr) -> Expr {
        let (term, signs) = if term.looks_negative() { (-term, self.flipped()) } else { (term.clone(), self) };
        let (left, right) = facts::sides(&term);
        match signs.and(Self::REAL) {
            Self::NEGATIVE => Expr::relation(Func::Less, &left, &right),
            Self::AT_MOST_ZERO => Expr::relation(Func::AtMost, &left, &right),
            Self::POSITIVE => Expr::relation(Func::Less, &right, &left),
            Self::AT_LEAST_ZERO => Expr::relation(Func::AtMost, &right, &left),
            Self::ZERO => Expr::relation(Func::Equal, &left, &right),
            Self(5) => Expr::relation(Func::Unequal, &left, &right),
            signs => Expr::truth(signs == Self::REAL),
        }
    }
}

/// The assumptions of one problem, or of one case of it. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Known(Arc<Inner>);

#[derive(Debug, Default)]
struct Inner {
    given: facts::Facts,
    ranges: OnceLock<OrderedMap<Expr, Interval>>,
    samples: OnceLock<Vec<Point>>,
    slack: OnceLock<slack::Slack>,
    proved: Mutex<FxHashMap<Expr, Signs>>,
    /// The constants whose signs were needed and not known. All that is derived from one problem shares the list.
    questions: Arc<Mutex<OrderedSet<Expr>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Known {
    /// What these conditions say. If `is_real`, all symbols and the variable are real too.
    pub(crate) fn new(conditions: &[Expr], is_real: bool) -> Self {
        Self::default().extended(|given| {
            given.all_are_real = is_real;
            conditions.iter().for_each(|condition| given.add(condition));
        })
    }

    fn extended(&self, change: impl FnOnce(&mut facts::Facts)) -> Self {
        let mut given = self.0.given.clone();
        change(&mut given);
        Self(Arc::new(Inner { given, questions: self.0.questions.clone(), ..Inner::default() }))
    }

    /// The same with one more condition.
    pub(crate) fn and(&self, condition: &Expr) -> Self {
        self.extended(|given| given.add(condition))
    }

    /// The same, where a term has one of these signs.
    pub(crate) fn given(&self, term: &Expr, signs: Signs) -> Self {
        self.extended(|given| given.add_sign(term, signs))
    }

    /// The same with `x` strictly between two bounds, which may be infinite.
    pub(crate) fn between(&self, lower: &Expr, upper: &Expr) -> Self {
        let x = Expr::var();
        self.extended(|given| {
            given.forget(&x);
            [(lower, &x), (&x, upper)].iter().for_each(|(a, b)| given.add(&Expr::relation(Func::Less, a, b)));
        })
    }

    /// The same without what it says of `x`.
    pub(crate) fn without_variable(&self) -> Self {
        let says_nothing = self.0.given.signs.keys().chain(self.conditions()).all(Expr::is_free);
        if says_nothing { self.clone() } else { self.extended(|given| given.forget(&Expr::var())) }
    }

    pub(crate) fn with_real_symbols(&self) -> Self {
        if self.has_real_symbols() { self.clone() } else { Self::new(self.conditions(), true) }
    }

    /// Whether all symbols and the variable are real.
    pub(crate) fn has_real_symbols(&self) -> bool {
        self.0.given.all_are_real
    }

    /// What is known once a symbol has a value. `None` if a condition then plainly fails.
    pub(crate) fn replaced(&self, symbol: &Expr, value: &Expr) -> Option<Self> {
        let conditions: Vec<Expr> = self.conditions().iter().map(|own| own.replace(symbol, value)).collect();
        conditions
            .iter()
            .all(|own| !own.is_zero() && !own.is_invalid())
            .then(|| Self::new(&conditions, self.has_real_symbols()))
    }

    /// The term with the values of the symbols that equations give.
    pub(crate) fn substituted(&self, term: &Expr) -> Expr {
        let mut equations: Vec<Expr> = self
            .conditions()
            .iter()
            .filter_map(|own| own.as_call(Func::Equal))
            .map(|sides| &sides[0] - &sides[1])
            .collect();
        let mut term = term.clone();
        while let Some(equation) = equations.pop() {
            if let Some((symbol, value)) = solved(&equation).filter(|_| equation.is_free()) {
                equations.iter_mut().chain([&mut term]).for_each(|own| *own = own.replace(&symbol, &value));
            }
        }
        term
    }

    /// The same with a list of questions of its own.
    pub(crate) fn without_questions(&self) -> Self {
        Self(Arc::new(Inner { given: self.0.given.clone(), ..Inner::default() }))
    }

    pub(crate) fn has_questions(&self) -> bool {
        !lock(&self.0.questions).is_empty()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.given.conditions.is_empty() && !self.0.given.all_are_real
    }

    pub(crate) fn conditions(&self) -> &[Expr] {
        &self.0.given.conditions
    }

    pub(crate) fn signs(&self, term: &Expr) -> Signs {
        self.signs_at_depth(term, 0)
    }

    pub(crate) fn is(&self, term: &Expr, signs: Signs) -> bool {
        if signs == Signs::REAL { self.is_real_at_depth(term, 0) } else { self.signs(term).within(signs) }
    }

    /// The sign, if the term has just one. If it is a constant that may have several, that is noted as a question.
    pub(crate) fn decide(&self, term: &Expr) -> Option<Ordering> {
        let sign = self.signs(term).only();
        if sign.is_none() {
            self.ask(term);
        }
        sign
    }

    /// How two points of the line lie, either of which may be infinite.
    pub(crate) fn compare(&self, a: &Expr, b: &Expr) -> Option<Ordering> {
        match (a.infinite_sign(), b.infinite_sign()) {
            (None, None) => self.decide(&(a - b)),
            (a, b) => Some(a.unwrap_or(0).cmp(&b.unwrap_or(0))),
        }
    }

    /// Notes that the sign of a constant would help: that of its first part whose own sign is open.
    pub(crate) fn ask(&self, term: &Expr) {
        let is_own = |part: &Expr| matches!(part.kind(), Kind::Symbol(name) if name.starts_with(' '));
        if term.is_free() && term.has_symbol() && !term.any(&mut { is_own }) {
            let open = self.open_part(term);
            lock(&self.0.questions).extend(open.map(|open| facts::canonical(&open).0));
        }
    }

    /// The questions so far, which are then forgotten.
    pub(crate) fn take_questions(&self) -> Vec<Expr> {
        std::mem::take(&mut *lock(&self.0.questions)).into_iter().collect()
    }

    /// Whether the condition holds, if that is known.
    pub(crate) fn holds(&self, condition: &Expr) -> Option<bool> {
        let by_sign = |a: &Expr, b: &Expr, wanted: Signs| match self.signs(&(b - a)) {
            signs if signs.within(wanted) => Some(true),
            signs => (signs.and(wanted) == Signs::NONE).then_some(false),
        };
        let Kind::Call(func, operands) = condition.kind() else { return condition.as_i64().map(|truth| truth != 0) };
        match (func, operands.as_slice()) {
            (Func::Less, [a, b]) => by_sign(a, b, Signs::POSITIVE),
            (Func::AtMost, [a, b]) => by_sign(a, b, Signs::AT_LEAST_ZERO),
            (Func::Equal, [a, b]) => by_sign(a, b, Signs::ZERO),
            (Func::Unequal, [a, b]) => by_sign(a, b, Signs::NONZERO),
            (Func::IsReal, [z]) => by_sign(&Expr::zero(), z, Signs::REAL),
            (Func::IsInteger, [z]) => self.0.given.whole(z),
            (Func::And | Func::Or, [a, b]) => match (self.holds(a), self.holds(b), *func == Func::Or) {
                (a, b, decisive) if a == Some(decisive) || b == Some(decisive) => Some(decisive),
                (a, b, _) => a.and(b),
            },
            _ => None,
        }
    }

    pub(crate) fn is_integer(&self, term: &Expr) -> bool {
        self.0.given.whole(term) == Some(true)
    }

    /// A condition that provably cannot hold with those before it.
    pub(crate) fn contradiction(&self) -> Option<&Expr> {
        if self.conditions().is_empty() || !self.samples().is_empty() {
            return None;
        }
        let mut earlier = Self::new(&[], self.0.given.all_are_real);
        self.conditions().iter().find(|condition| {
            let is_false = earlier.holds(condition) == Some(false);
            earlier = earlier.and(condition);
            is_false || earlier.0.given.is_absurd()
        })
    }
}

/// A term that is zero, solved for a symbol in which it is linear: the symbol and its value.
pub(crate) fn solved(term: &Expr) -> Option<(Expr, Expr)> {
    let solutions = facts::unknowns(term).into_iter().rev().filter_map(|symbol| {
        let (slope, rest) = facts::linear_in(term, &symbol).filter(|_| !symbol.is_var())?;
        Some((!slope.is_one() && !(-&slope).is_one(), slope.has_symbol(), symbol, -rest / slope))
    });
    solutions.min_by_key(|own| (own.1, own.0)).map(|(.., symbol, value)| (symbol, value))
}
