//! A sum of monomials as a table: a row for each term, and a column for each base that several terms share.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::numbers::{Number, Numbers};
use crate::expr::{Constant, Expr, Factors, Func, Gathering, Kind, Rational};

/// A set of rows.
pub(super) type Rows = u64;

/// Prices are in sixteenths of a leaf. The low bits break ties towards the form that a person would write.
pub(super) type Price = i32;
pub(super) const LEAF: Price = 16;
pub(super) const FORBIDDEN: Price = 1 << 20;

/// The longest common denominator.
const MAX_CONTENT_BITS: usize = 48;

/// Numeric exponents are counted in this fraction of 1.
const UNIT: i32 = 2520;

/// The members of a set of rows, lowest first.
pub(super) fn members(mut rows: Rows) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let row = (rows != 0).then(|| rows.trailing_zeros() as usize);
        rows &= rows.wrapping_sub(1);
        row
    })
}

/// An entry of [`Table::symbolic_parts`] plus a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Exponent {
    symbolic: u32,
    units: i32,
}

pub(super) struct Column<'a> {
    base: &'a Expr,
    price: Price,
    /// Whether the reciprocal has a name of its own, as `csc` is that of `sin`.
    has_named_reciprocal: bool,
    /// Dividing by a base that no term divides by would give the answer a singular point.
    pub may_divide: bool,
    /// The exponents in rising order, each with the rows that have it. Every row is in one entry.
    pub exponents: SmallVec<[(Exponent, Rows); 4]>,
}

#[derive(Default)]
pub(super) struct Table<'a> {
    pub terms: &'a [Expr],
    pub columns: SmallVec<[Column<'a>; 4]>,
    pub numbers: Numbers,
    pub coefficients: SmallVec<[Number; 8]>,
    /// For each row, the places of the factors that are in a column.
    shared: SmallVec<[u64; 8]>,
    symbolic_parts: Vec<Expr>,
    differences: RefCell<FxHashMap<(Exponent, Exponent), Expr>>,
}

impl<'a> Table<'a> {
    /// Fills an empty table with at most 64 terms.
    pub(super) fn fill(&mut self, terms: &'a [Expr]) {
        let factors = |term: &'a Expr| term.coefficient_and_factors().1.iter().take(u64::BITS as usize);
        let mut bases: SmallVec<[(&Expr, Rows); 16]> = SmallVec::new();
        for (row, term) in terms.iter().enumerate() {
            self.coefficients.push(self.numbers.number(term.coefficient_and_factors().0));
            for base in factors(term).map(Expr::base) {
                match bases.iter_mut().find(|(known, _)| *known == base) {
                    Some((_, rows)) => *rows |= 1 << row,
                    None => bases.push((base, 1 << row)),
                }
            }
        }
        self.terms = terms;
        for (base, rows) in bases.iter().filter(|(_, rows)| rows.count_ones() > 1) {
            self.columns.push(Column::new(base, self.all() & !rows));
        }
        for (row, term) in terms.iter().enumerate() {
            let mut shared = 0;
            for (at, factor) in factors(term).enumerate() {
                if let Some(column) = self.columns.iter().position(|column| column.base == factor.base()) {
                    let exponent = self.exponent_of(factor);
                    self.columns[column].insert(exponent, row);
                    shared |= 1 << at;
                }
            }
            self.shared.push(shared);
        }
    }

    /// The factors of a row whose base occurs nowhere else.
    pub(super) fn own_factors(&self, row: usize) -> impl Iterator<Item = &'a Expr> {
        let is_own = move |at: u32| self.shared[row].unbounded_shr(at) & 1 == 0;
        self.terms[row].coefficient_and_factors().1.iter().zip(0..).filter(move |(_, at)| is_own(*at)).map(|own| own.0)
    }

    pub(super) fn count_own(&self, row: usize) -> usize {
        self.terms[row].coefficient_and_factors().1.len() - self.shared[row].count_ones() as usize
    }

    pub(super) fn all(&self) -> Rows {
        Rows::MAX >> (64 - self.coefficients.len())
    }

    /// The greatest common divisor of the numbers of some rows; 1 if a long number would have to stand outside.
    pub(super) fn content(&self, rows: Rows) -> Number {
        let mut content = None;
        for number in members(rows).map(|row| self.coefficients[row]) {
            if content.is_some_and(|content| self.numbers.ratio_price(number, content) < 2 * LEAF) {
                continue;
            }
            let divisor =
                content.map_or(Rational::ZERO, |own| self.numbers.value(own)).gcd(&self.numbers.value(number));
            if divisor.bits() > MAX_CONTENT_BITS && divisor.denominator().bits() > MAX_CONTENT_BITS {
                return Number::ONE;
            }
            content = Some(self.numbers.number(&divisor));
        }
        content.unwrap_or(Number::ONE)
    }

    fn exponent_of(&mut self, factor: &Expr) -> Exponent {
        let Kind::Power([_, written]) = factor.kind() else { return Exponent { symbolic: 0, units: UNIT } };
        if let Some(units) = units_of(written) {
            return Exponent { symbolic: 0, units };
        }
        let opened = match written.coefficient_and_factors() {
            (number, [sum]) if sum.is_sum() => Expr::sum(sum.terms().iter().map(|term| term.scaled(number))),
            _ => written.clone(),
        };
        let (units, part) = match units_of(&opened.terms()[0]) {
            Some(units) => (units, Expr::sum(opened.terms()[1..].iter().cloned())),
            None => (0, opened),
        };
        let index = self.symbolic_parts.iter().position(|known| *known == part).unwrap_or_else(|| {
            self.symbolic_parts.push(part);
            self.symbolic_parts.len() - 1
        });
        let exponent = Exponent { symbolic: index as u32 + 1, units };
        self.differences.get_mut().insert((exponent, Exponent::default()), written.clone());
        exponent
    }

    fn difference(&self, inner: Exponent, outer: Exponent) -> Expr {
        let number = || match inner.units - outer.units {
            units if units % UNIT == 0 => Expr::int((units / UNIT).into()),
            units => Expr::fraction(units.into(), UNIT.into()),
        };
        if inner.symbolic == outer.symbolic {
            return number();
        }
        let part = |exponent: Exponent| exponent.symbolic.checked_sub(1).map(|at| &self.symbolic_parts[at as usize]);
        let compute =
            || Expr::sum([part(inner).cloned(), part(outer).map(|u| -u), Some(number())].into_iter().flatten());
        self.differences.borrow_mut().entry((inner, outer)).or_insert_with(compute).clone()
    }

    /// Adds the factor that leads from the power `outer` of a column's base to the power `inner`.
    pub(super) fn add_power(&self, factors: &mut Factors, column: &Column, inner: Exponent, outer: Exponent) {
        if inner.symbolic == outer.symbolic && inner.units - outer.units == UNIT {
            return factors.add(column.base);
        }
        factors.take(column.base.pow(&self.difference(inner, outer)));
    }

    /// The price of that factor.
    #[inline]
    pub(super) fn power_price(&self, column: &Column, inner: Exponent, outer: Exponent) -> Price {
        if inner.symbolic != outer.symbolic {
            return self.symbolic_price(column, inner, outer);
        }
        match inner.units - outer.units {
            0 => 0,
            UNIT => column.price,
            units if units < 0 && !column.may_divide => FORBIDDEN,
            units if units == -UNIT && column.has_named_reciprocal => column.price + 1,
            units => column.price + LEAF * if units % UNIT == 0 { 2 } else { 4 } + Price::from(units < 0),
        }
    }

    fn symbolic_price(&self, column: &Column, inner: Exponent, outer: Exponent) -> Price {
        if inner.symbolic == 0 && !column.may_divide {
            return FORBIDDEN;
        }
        column.price + LEAF + price_of(&self.difference(inner, outer)) + Price::from(inner.symbolic == 0)
    }
}

impl<'a> Column<'a> {
    fn new(base: &'a Expr, absent: Rows) -> Self {
        let is_unit = base.is_constant(Constant::I);
        let is_circular_or_hyperbolic =
            matches!(base.kind(), Kind::Call(func, _) if (Func::Sin..=Func::Csch).contains(func));
        Self {
            base,
            // I joins the number of its product.
            price: if is_unit { 2 * LEAF } else { price_of(base) },
            has_named_reciprocal: is_circular_or_hyperbolic,
            may_divide: base.is_positive_constant(),
            exponents: SmallVec::from_buf_and_len([(Exponent::default(), absent); 4], usize::from(absent != 0)),
        }
    }

    fn insert(&mut self, exponent: Exponent, row: usize) {
        self.may_divide |= exponent.units < 0 || exponent.symbolic != 0 && self.base.is_free();
        let at = self.exponents.iter().take_while(|(known, _)| *known < exponent).count();
        match self.exponents.get_mut(at).filter(|(known, _)| *known == exponent) {
            Some((_, rows)) => *rows |= 1 << row,
            None => self.exponents.insert(at, (exponent, 1 << row)),
        }
    }

    /// The exponents that occur in `rows`, each with those of the rows that have it.
    pub(super) fn exponents_in(&self, rows: Rows) -> impl DoubleEndedIterator<Item = (Exponent, Rows)> {
        self.exponents.iter().map(move |(exponent, all)| (*exponent, all & rows)).filter(|(_, rows)| *rows != 0)
    }
}

fn units_of(exponent: &Expr) -> Option<i32> {
    let Rational::Small(n, d) = *exponent.as_number()? else { return None };
    let units = Some(n.checked_mul(i64::from(UNIT) / d)?).filter(|_| i64::from(UNIT) % d == 0)?;
    i32::try_from(units).ok().filter(|units| units.unsigned_abs() < 1 << 29)
}

fn price_of(term: &Expr) -> Price {
    term.leaf_count().min(4096) as Price * LEAF
}
