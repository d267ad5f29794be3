//! Chooses which terms share a bracket: a greedy multivariate Horner scheme with a little lookahead.

use std::cell::Cell;

use smallvec::{SmallVec, smallvec};

use super::numbers::Number;
use super::table::{Exponent, LEAF, Price, Rows, Table, members};
use super::tree::{Branch, Tree};
use crate::work;

/// The most brackets within brackets.
const MAX_NESTING: usize = 12;

/// A bracket that loses this much is still opened, since those within it may make up for it.
const TOLERATED_LOSS: Price = LEAF + LEAF / 2;

/// The product of everything that stands outside a bracket, its own factors included.
struct Monomial {
    number: Number,
    exponents: SmallVec<[Exponent; 8]>,
}

/// Some rows in a bracket.
struct Group {
    rows: Rows,
    outside: Monomial,
    /// What the bracket saves, with no further brackets inside.
    gain: Price,
}

/// What the sets of rows that were tried within one bracket would gain.
type Gains = SmallVec<[(Rows, Price); 12]>;

/// Counts, for each row, its factors up to two.
#[derive(Clone, Copy, Default)]
struct FactorCounts {
    one: Rows,
    two: Rows,
}

impl FactorCounts {
    fn add(&mut self, rows: Rows) {
        self.two |= self.one & rows;
        self.one |= rows;
    }

    /// A product has a head, and an empty one is the leaf 1.
    fn heads(self, rows: Rows) -> Price {
        ((self.two | !self.one) & rows).count_ones() as Price * LEAF
    }
}

pub(super) struct Grouper<'a, 't> {
    table: &'a Table<'t>,
    own: FactorCounts,
    /// How many of the most promising brackets are followed to the end before one is chosen.
    width: usize,
    /// Whether looking further has changed a choice.
    pub has_deviated: Cell<bool>,
}

impl<'a, 't> Grouper<'a, 't> {
    pub(super) fn new(table: &'a Table<'t>, width: usize) -> Self {
        let mut own = FactorCounts::default();
        for row in 0..table.terms.len() {
            (0..table.count_own(row).min(2)).for_each(|_| own.add(1 << row));
        }
        Self { table, own, width, has_deviated: Cell::new(false) }
    }

    /// Fills an empty tree.
    pub(super) fn build(&self, tree: &mut Tree) {
        let one = Monomial { number: Number::ONE, exponents: smallvec![Exponent::default(); self.table.columns.len()] };
        attach(tree, self.table.all(), 0, one.number, true);
        tree.exponents.extend_from_slice(&one.exponents);
        self.grow(tree, &self.group(self.table.all(), &one), 0, 0);
    }

    fn grow(&self, tree: &mut Tree, &Group { rows, ref outside, gain }: &Group, parent: usize, depth: usize) {
        let index = attach(tree, rows, parent, outside.number, true);
        outside.exponents.iter().for_each(|exponent| tree.exponents.push(*exponent));
        tree.branches[index].is_speculative = gain < 0 && parent > 0;
        let (mut left, mut gains) = (rows, Gains::new());
        while let Some(inner) = self.choose(left, rows, outside, depth, &mut gains) {
            left &= !inner.rows;
            self.grow(tree, &inner, index, depth + 1);
        }
        for row in members(left) {
            attach(tree, 1 << row, index, self.table.coefficients[row], false);
            for column in &self.table.columns {
                tree.exponents.push(column.exponents_in(1 << row).next().unwrap_or_default().0);
            }
        }
        tree.branches[index].end = tree.branches.len();
    }

    fn choose(&self, left: Rows, whole: Rows, outside: &Monomial, depth: usize, gains: &mut Gains) -> Option<Group> {
        if self.width == 1 {
            return self.most_promising(left, whole, outside, depth, gains);
        }
        let mut groups = SmallVec::<[Group; 3]>::new();
        for rows in self.candidates(left, whole, outside, depth) {
            let group = self.group(rows, outside);
            gains.push((rows, group.gain));
            if group.gain > -TOLERATED_LOSS {
                groups.insert(groups.partition_point(|better| better.gain >= group.gain), group);
                groups.truncate(self.width);
            }
        }
        if groups.len() > 1 && !work::exhausted() {
            let best = (0..groups.len())
                .min_by_key(|at| -self.total_gain(&groups[*at], left, whole, outside, depth, gains))?;
            self.has_deviated.set(self.has_deviated.get() || best > 0);
            groups.swap(0, best);
        }
        groups.into_iter().next()
    }

    /// What `group` saves when the rows inside it and the rest of `left` are then grouped greedily.
    fn total_gain(
        &self,
        group: &Group,
        left: Rows,
        whole: Rows,
        outside: &Monomial,
        depth: usize,
        gains: &mut Gains,
    ) -> Price {
        let greedy = |left, whole, outside, depth, gains: &mut Gains| {
            let best = self.most_promising(left, whole, outside, depth, gains);
            best.map_or(0, |group| self.total_gain(&group, left, whole, outside, depth, gains).max(0))
        };
        group.gain
            + greedy(group.rows, group.rows, &group.outside, depth + 1, &mut Gains::new())
            + greedy(left & !group.rows, whole, outside, depth, gains)
    }

    /// The best bracket among the rows `left` of the bracket `whole`, if one is worth opening.
    fn most_promising(
        &self,
        left: Rows,
        whole: Rows,
        outside: &Monomial,
        depth: usize,
        gains: &mut Gains,
    ) -> Option<Group> {
        let mut best: Option<Group> = None;
        for &rows in &self.candidates(left, whole, outside, depth) {
            let least = best.as_ref().map_or(-TOLERATED_LOSS, |best| best.gain);
            if gains.iter().all(|(known, gain)| *known != rows || *gain > least) {
                let group = self.group(rows, outside);
                gains.push((rows, group.gain));
                if group.gain > least {
                    best = Some(group);
                }
            }
        }
        best
    }

    /// The sets of rows that have a base at all, or to one power, or above its lowest or below its highest.
    fn candidates(&self, left: Rows, whole: Rows, outside: &Monomial, depth: usize) -> SmallVec<[Rows; 12]> {
        let mut sets = SmallVec::new();
        if left.count_ones() < 2 || whole.count_ones() < 3 || depth >= MAX_NESTING {
            return sets;
        }
        let mut offer = |rows: Rows| {
            if rows.count_ones() > 1 && rows != whole && !sets.contains(&rows) {
                sets.push(rows);
            }
        };
        for (column, outer) in self.table.columns.iter().zip(&outside.exponents).rev() {
            let mut with_base = left;
            for (exponent, rows) in column.exponents_in(left) {
                if exponent == *outer { with_base &= !rows } else { offer(rows) }
            }
            offer(with_base);
            let mut exponents = column.exponents_in(with_base);
            if let (Some((lowest, first)), Some((highest, last))) = (exponents.next(), exponents.next_back()) {
                if lowest < *outer {
                    offer(with_base & !first);
                }
                if lowest < *outer && highest > *outer {
                    offer(with_base & !last);
                }
            }
        }
        let numbers = &self.table.coefficients;
        let mut unseen = left;
        while let Some(first) = members(unseen).next() {
            let equal =
                members(unseen).filter(|row| numbers[*row] == numbers[first]).fold(0, |set, row| set | 1 << row);
            unseen &= !equal;
            if numbers[first] != outside.number {
                offer(equal);
            }
        }
        sets
    }

    /// The rows in a bracket, with as much of each base outside it as pays.
    fn group(&self, rows: Rows, outer: &Monomial) -> Group {
        let table = self.table;
        work::spend(1 + table.columns.len() / 4);
        let (mut before, mut after) = (self.own, self.own);
        let mut outside = Monomial { number: outer.number, exponents: SmallVec::from_slice(&outer.exponents) };
        let mut gain = -2 * LEAF;
        for (column, pulled) in table.columns.iter().zip(&mut outside.exponents) {
            let outer = *pulled;
            let mut exponents = column.exponents_in(rows);
            let Some((lowest, first)) = exponents.next() else { continue };
            if first == rows {
                if lowest != outer {
                    gain += table.power_price(column, lowest, outer) * (rows.count_ones() as Price - 1);
                    before.add(rows);
                    *pulled = lowest;
                }
                continue;
            }
            let (mut highest, mut unchanged, mut same) = ((lowest, first), 0, 0);
            for (exponent, rows) in [(lowest, first)].into_iter().chain(exponents) {
                highest = (exponent, rows);
                unchanged += table.power_price(column, exponent, outer) * rows.count_ones() as Price;
                same |= if exponent == outer { rows } else { 0 };
            }
            before.add(rows & !same);
            let mut best = unchanged;
            for (trial, own) in [(lowest, first), highest] {
                if trial != outer {
                    let inside = column.exponents_in(rows & !own);
                    let inside =
                        inside.map(|(e, rows)| table.power_price(column, e, trial) * rows.count_ones() as Price);
                    // A head saved may be worth the tie.
                    let price = table.power_price(column, trial, outer) + inside.sum::<Price>();
                    if price <= best {
                        (best, *pulled, same) = (price, trial, own);
                    }
                }
            }
            gain += unchanged - best;
            after.add(rows & !same);
        }
        let numbers = || members(rows).map(|row| (row, table.coefficients[row]));
        let content = table.content(rows);
        let content = if numbers().all(|(_, number)| table.numbers.is_negative(number)) {
            table.numbers.negated(content)
        } else {
            content
        };
        let inside = |pulled: Number| {
            numbers().fold((0, 0), |(total, differing), (row, number)| {
                match table.numbers.ratio_price(number, pulled) {
                    0 => (total, differing),
                    price => (total + price, differing | 1 << row),
                }
            })
        };
        let (unchanged, mut differing) = inside(outer.number);
        before.add(differing);
        if content != outer.number {
            let (price, fewer) = inside(content);
            let price = price + table.numbers.ratio_price(content, outer.number);
            if price <= unchanged {
                (outside.number, differing) = (content, fewer);
                gain += unchanged - price;
            }
        }
        after.add(differing);
        Group { rows, outside, gain: gain + before.heads(rows) - after.heads(rows) }
    }
}

/// Adds a branch, whose exponents the caller adds, and returns its place.
fn attach(tree: &mut Tree, rows: Rows, parent: usize, number: Number, is_bracket: bool) -> usize {
    let index = tree.branches.len();
    tree.branches.push(Branch { rows, parent, end: index + 1, is_bracket, is_speculative: false });
    tree.numbers.push(number);
    index
}
