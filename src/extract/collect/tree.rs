//! A nesting of the rows of a table in brackets, with what stands outside each of them.

use smallvec::SmallVec;

use super::numbers::Number;
use super::table::{Exponent, Rows, Table};
use crate::expr::{Expr, Factors, Gathering, Terms};

/// A bracket, or a term.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub rows: Rows,
    pub parent: usize,
    /// The place after the last branch within it.
    pub end: usize,
    pub is_bracket: bool,
    /// Whether the bracket was opened in the hope that it would pay later.
    pub is_speculative: bool,
}

/// The branches, each before those within it. Branch 0 stands for the number 1, and its only child is the whole sum.
///
/// Each has the product of everything that stands outside it, its own factors included: a number, and a row of
/// exponents.
#[derive(Default)]
pub(super) struct Tree {
    pub branches: SmallVec<[Branch; 16]>,
    pub numbers: SmallVec<[Number; 16]>,
    pub exponents: SmallVec<[Exponent; 64]>,
}

impl Tree {
    pub(super) fn children(&self, parent: usize) -> impl Iterator<Item = usize> + Clone {
        children(&self.branches, parent)
    }

    pub(super) fn exponents(&self, table: &Table, branch: usize) -> &[Exponent] {
        &self.exponents[branch * table.columns.len()..][..table.columns.len()]
    }

    /// Whether nothing stands outside a branch.
    fn is_bare(&self, table: &Table, branch: usize) -> bool {
        self.numbers[branch] == Number::ONE && self.exponents(table, branch) == self.exponents(table, 0)
    }

    /// The nested sum, unless nothing has been taken out of it.
    pub(super) fn nested(&self, table: &Table) -> Option<Expr> {
        let takes_out = |at: usize| self.branches[at].is_bracket && !self.is_bare(table, at);
        (1..self.branches.len()).any(takes_out).then(|| self.term(table, 1))
    }

    fn term(&self, table: &Table, index: usize) -> Expr {
        let Branch { rows, parent, is_bracket, .. } = self.branches[index];
        let (row, mut factors) = (rows.trailing_zeros() as usize, Factors::default());
        if is_bracket {
            let mut terms = Terms::default();
            self.children(index).for_each(|child| terms.take(self.term(table, child)));
            factors.take(terms.finish());
        } else if self.is_bare(table, parent) {
            return table.terms[row].clone();
        } else {
            table.own_factors(row).for_each(|factor| factors.add(factor));
        }
        let exponents = self.exponents(table, index).iter().zip(self.exponents(table, parent));
        for (column, (inner, outer)) in table.columns.iter().zip(exponents).filter(|(_, (inner, outer))| inner != outer)
        {
            table.add_power(&mut factors, column, *inner, *outer);
        }
        if self.numbers[index] != self.numbers[parent] {
            let [inner, outer] = [index, parent].map(|at| table.numbers.value(self.numbers[at]));
            factors.take(Expr::number(&inner / &outer));
        }
        factors.finish()
    }
}

#[inline]
pub(super) fn children(branches: &[Branch], parent: usize) -> impl Iterator<Item = usize> + Clone {
    let (mut next, end) = (parent + 1, branches[parent].end);
    std::iter::from_fn(move || Some(next).filter(|own| *own < end).inspect(|own| next = branches[*own].end))
}
