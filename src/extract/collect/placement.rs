//! Chooses, for a given tree of brackets, how much of each base and which number stands outside each bracket.
//!
//! For one base this is Sankoff's small parsimony problem: the terms fix the exponents at the leaves, and each change
//! of exponent along a branch costs one factor. The bases meet only through the heads of products, so they are solved
//! one after another.

use smallvec::{SmallVec, smallvec};

use super::numbers::Number;
use super::table::{Column, Exponent, FORBIDDEN, LEAF, Price, Rows, Table};
use super::tree::{Branch, Tree, children};
use crate::work;

/// The most values tried for one bracket.
const MAX_CHOICES: usize = 6;

/// One part of a monomial: its number, or the exponent of one base.
trait Part {
    type Value: Copy + Default + PartialEq;

    /// The values worth trying outside a bracket around these rows, and whether the rows all agree.
    fn natural_values(&self, rows: Rows) -> ([Self::Value; 2], bool);

    fn price(&self, inner: Self::Value, outer: Self::Value) -> Price;

    /// Whether this factor before a bracket, with no other, is multiplied out by the normal form.
    fn is_bare_sign(&self, _inner: Self::Value, _outer: Self::Value) -> bool {
        false
    }
}

struct Coefficient<'a, 't>(&'a Table<'t>);

impl Part for Coefficient<'_, '_> {
    type Value = Number;

    fn natural_values(&self, rows: Rows) -> ([Number; 2], bool) {
        let content = self.0.content(rows);
        ([content, self.0.numbers.negated(content)], false)
    }

    #[inline]
    fn price(&self, inner: Number, outer: Number) -> Price {
        self.0.numbers.ratio_price(inner, outer)
    }

    fn is_bare_sign(&self, inner: Number, outer: Number) -> bool {
        inner == self.0.numbers.negated(outer)
    }
}

struct Power<'a, 't>(&'a Table<'t>, &'a Column<'t>);

impl Part for Power<'_, '_> {
    type Value = Exponent;

    fn natural_values(&self, rows: Rows) -> ([Exponent; 2], bool) {
        let mut exponents = self.1.exponents_in(rows).map(|(exponent, _)| exponent);
        let (lowest, highest) = (exponents.next().unwrap_or_default(), exponents.next_back());
        ([lowest, highest.unwrap_or(lowest)], highest.is_none())
    }

    #[inline]
    fn price(&self, inner: Exponent, outer: Exponent) -> Price {
        self.0.power_price(self.1, inner, outer)
    }
}

/// What is known of one branch.
#[derive(Clone, Copy, Default)]
struct Choices {
    /// Where the values of a bracket begin and end in the list of all.
    places: [u16; 2],
    /// Whether all the terms below agree, so that nothing is gained by looking inside.
    is_settled: bool,
    /// The change in heads if the branch gets a factor of this part.
    heads: Price,
}

struct Solver<'a, P: Part> {
    part: &'a P,
    branches: &'a [Branch],
    /// The value of each branch so far.
    placed: &'a [P::Value],
    choices: &'a [Choices],
    /// The values of each bracket, each with the price of everything inside, cheapest first.
    values: &'a [(P::Value, Price)],
}

impl<P: Part> Solver<'_, P> {
    fn values(&self, bracket: usize) -> &[(P::Value, Price)] {
        let [start, end] = self.choices[bracket].places.map(usize::from);
        &self.values[start..end]
    }

    fn inside(&self, bracket: usize, value: P::Value) -> Price {
        let price = |child: usize| match self.branches[child].is_bracket {
            true => self.best(child, value).0,
            false if self.placed[child] == value => 0,
            false => self.part.price(self.placed[child], value) + self.choices[child].heads,
        };
        children(self.branches, bracket).map(price).sum::<Price>().min(FORBIDDEN)
    }

    /// The least price of a bracket when `outer` stands outside, and the value for that.
    fn best(&self, bracket: usize, outer: P::Value) -> (Price, P::Value) {
        let Choices { is_settled, heads, .. } = self.choices[bracket];
        let (mut best, mut has_outer) = ((Price::MAX, outer), false);
        for &(value, inside) in self.values(bracket) {
            has_outer |= value == outer;
            let factor = match () {
                () if value == outer => 0,
                () if heads > 0 && self.part.is_bare_sign(value, outer) => FORBIDDEN,
                () => self.part.price(value, outer) + heads + 1,
            };
            if factor + inside < best.0 {
                best = (factor + inside, value);
            }
        }
        let unchanged = (!has_outer && (!is_settled || heads > 0)).then(|| self.inside(bracket, outer));
        unchanged.filter(|price| *price <= best.0).map_or(best, |price| (price, outer))
    }
}

/// Places one part optimally, given the others. `factors` counts the factors of each branch, and is kept current.
fn place<P: Part>(part: &P, branches: &[Branch], placed: &mut [P::Value], factors: &mut [usize]) -> bool {
    work::spend(1 + branches.len() / 2);
    let mut choices: SmallVec<[Choices; 16]> = smallvec![Choices::default(); branches.len()];
    let mut values = SmallVec::<[(P::Value, Price); 32]>::new();
    for (index, branch) in branches.iter().enumerate().skip(1).rev() {
        factors[index] -= usize::from(placed[index] != placed[branch.parent]);
        if !branch.is_bracket {
            choices[index].heads = [-LEAF, LEAF, 0][factors[index].min(2)];
            continue;
        }
        let solver = Solver { part, branches, placed, choices: &choices, values: &values };
        let (natural, is_settled) = part.natural_values(branch.rows);
        let (mut own, mut count) = ([(natural[0], 0); MAX_CHOICES], 0);
        let first_of =
            |child: usize| if branches[child].is_bracket { solver.values(child)[0].0 } else { placed[child] };
        for value in natural.into_iter().chain(children(branches, index).map(first_of)) {
            if count < MAX_CHOICES && own[..count].iter().all(|(known, _)| *known != value) {
                let price = if is_settled { 0 } else { solver.inside(index, value) };
                let at = own[..count].iter().take_while(|(_, known)| *known <= price).count();
                (at..count).rev().for_each(|from| own[from + 1] = own[from]);
                (own[at], count) = ((value, price), count + 1);
            }
        }
        // A bracket with no factor dissolves into the sum around it.
        let heads = if factors[index] > 0 { 0 } else { LEAF * if branch.parent == 0 { 1 } else { 2 } };
        choices[index] =
            Choices { places: [values.len(), values.len() + count].map(|at| at as u16), is_settled, heads };
        own[..count].iter().for_each(|value| values.push(*value));
    }
    let mut changed = false;
    for (index, branch) in branches.iter().enumerate().skip(1) {
        if branch.is_bracket {
            let solver = Solver { part, branches, placed, choices: &choices, values: &values };
            let value = solver.best(index, placed[branch.parent]).1;
            changed |= value != std::mem::replace(&mut placed[index], value);
        }
        factors[index] += usize::from(placed[index] != placed[branch.parent]);
    }
    changed
}

/// Improves what stands outside each bracket.
pub(super) fn improve(table: &Table, tree: &mut Tree) {
    let mut factors = SmallVec::<[usize; 16]>::new();
    for (index, branch) in tree.branches.iter().enumerate() {
        let own = if branch.is_bracket { 0 } else { table.count_own(branch.rows.trailing_zeros() as usize) };
        let exponents = tree.exponents(table, index).iter().zip(tree.exponents(table, branch.parent));
        let powers = exponents.filter(|(inner, outer)| inner != outer).count();
        factors.push(own + powers + usize::from(tree.numbers[index] != tree.numbers[branch.parent]));
    }
    let Tree { branches, numbers, exponents } = tree;
    place(&Coefficient(table), branches, numbers, &mut factors);
    let (mut changed, mut placed) = (false, SmallVec::<[Exponent; 16]>::new());
    // With one positive exponent the grouping has placed a base well, unless a bracket may have to dissolve.
    let is_speculative = branches.iter().any(|branch| branch.is_speculative);
    for (index, column) in table.columns.iter().enumerate() {
        if column.exponents.len() > if is_speculative || column.may_divide { 1 } else { 2 } {
            let places = (0..branches.len()).map(|branch| branch * table.columns.len() + index);
            placed.clear();
            places.clone().for_each(|at| placed.push(exponents[at]));
            changed |= place(&Power(table, column), branches, &mut placed, &mut factors);
            places.zip(&placed).for_each(|(at, exponent)| exponents[at] = *exponent);
        }
    }
    if changed {
        place(&Coefficient(table), branches, numbers, &mut factors);
    }
}
