//! Collecting: nests a flat sum in brackets so that shared factors, denominators and numbers are written once.

mod grouping;
mod numbers;
mod placement;
mod table;
mod tree;

use grouping::Grouper;
use numbers::Number;
use table::Table;
use tree::Tree;

use crate::expr::{Expr, OrderedMap};
use crate::work;

/// The most terms that are collected at once.
const MAX_TERMS: usize = 64;

/// The smallest nesting found of a sum, whose factors are taken as they are.
pub(super) fn collect(sum: &Expr) -> Expr {
    match sum.terms() {
        terms if terms.len() > MAX_TERMS && work::interruption().is_none() => {
            work::spend(terms.len());
            collect_in_parts(terms)
        }
        _ => nesting(sum, 1).unwrap_or_else(|| sum.clone()),
    }
}

/// A nesting that is smaller than the sum. A `width` above 1 looks further ahead, and gives one only if that shows.
pub(super) fn nesting(sum: &Expr, width: usize) -> Option<Expr> {
    let terms = sum.terms();
    work::spend(terms.len());
    if !(2..=MAX_TERMS).contains(&terms.len()) || work::interruption().is_some() {
        return None;
    }
    let mut table = Table::default();
    table.fill(terms);
    if table.columns.is_empty() && table.coefficients.iter().filter(|number| **number != Number::ONE).count() < 2 {
        return None;
    }
    let (mut tree, grouper) = (Tree::default(), Grouper::new(&table, width));
    grouper.build(&mut tree);
    if width > 1 && !grouper.has_deviated.get() {
        return None;
    }
    placement::improve(&table, &mut tree);
    tree.nested(&table).filter(|nested| nested.leaf_count() < sum.leaf_count())
}

/// Keeps the work linear: terms with the same last factor are collected first, a table at a time.
fn collect_in_parts(terms: &[Expr]) -> Expr {
    let mut parts: OrderedMap<Option<&Expr>, Vec<Expr>> = OrderedMap::default();
    for term in terms {
        let kernel = term.factors().last().filter(|factor| !factor.is_rational_function());
        parts.entry(kernel).or_default().push(term.clone());
    }
    let in_tables =
        |terms: &[Expr]| Expr::sum(terms.chunks(MAX_TERMS).map(|chunk| collect(&Expr::sum(chunk.iter().cloned()))));
    let collected = Expr::sum(parts.into_iter().map(|(kernel, terms)| match kernel {
        Some(kernel) if terms.len() > MAX_TERMS => {
            let inverse = kernel.recip();
            in_tables(&terms.iter().map(|term| term * &inverse).collect::<Vec<_>>()) * kernel
        }
        _ => in_tables(&terms),
    }));
    in_tables(collected.terms())
}
