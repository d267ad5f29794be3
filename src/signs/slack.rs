//! Inequalities as substitutions.
//!
//! From `a > b` follows `a = b + s`, and from `0 < a < 1` follows `a = s/(1 + s)`, for some positive `s`. A term is
//! positive if all its coefficients are, once it is written in such unknowns.

use super::facts::{linear_in, unknowns};
use super::{Known, Signs};
use crate::algebra;
use crate::expr::{Expr, OrderedMap};

/// The most inequalities that are turned into substitutions.
const MAX_SUBSTITUTIONS: usize = 12;

#[derive(Debug, Default)]
pub(super) struct Slack {
    /// To be made in this order. Each unknown stands for its own slack afterwards.
    substitutions: Vec<(Expr, Expr)>,
    /// The signs of the unknowns after them.
    signs: OrderedMap<Expr, Signs>,
    /// Whether an end of a range is only approached, so that no term is proved to be nonzero.
    is_open: bool,
}

impl Slack {
    fn of(known: &Known) -> Self {
        let given = &known.0.given;
        let mut slack = Self::default();
        let mut facts: Vec<_> = given.signs.iter().map(|(term, signs)| (term, signs.and(Signs::REAL))).collect();
        facts.sort_by_key(|(term, _)| (!term.is_free(), unknowns(term).len()));
        for (term, signs) in facts {
            let (term, signs) =
                if signs.within(Signs::AT_MOST_ZERO) { (-term, signs.flipped()) } else { (term.clone(), signs) };
            let (term, signs) = match signs == Signs::POSITIVE && known.is_integer(&term) {
                true => (term - Expr::one(), Signs::AT_LEAST_ZERO),
                false => (term, signs),
            };
            if signs.within(Signs::AT_LEAST_ZERO) && slack.substitutions.len() < MAX_SUBSTITUTIONS {
                slack.absorb(&term, signs);
            }
        }
        slack
    }

    /// The term in the slacks, over one denominator.
    fn written(&self, term: &Expr) -> Option<Expr> {
        let term = self.substitutions.iter().fold(term.clone(), |term, (unknown, value)| term.replace(unknown, value));
        algebra::together(&term)
    }

    fn absorb(&mut self, fact: &Expr, signs: Signs) -> Option<()> {
        if fact.depth() == 0 && !self.signs.contains_key(fact) {
            self.signs.insert(fact.clone(), signs);
            return Some(());
        }
        let written = self.written(fact)?;
        let mut open = written.factors().iter().filter(|factor| self.plainly(factor).only().is_none());
        let factor = open.next().filter(|factor| open.next().is_none() && factor.exponent().is_one())?;
        let fact = if self.plainly(&(&written / factor)) == Signs::NEGATIVE { -factor } else { factor.clone() };
        if self.plainly(&fact).within(signs) {
            return Some(());
        }
        let choice = |unknown: Expr| {
            let (slope, rest) = linear_in(&fact, &unknown)?;
            let (rises, bound) = (self.plainly(&slope).only()?.is_gt(), -rest / &slope);
            let own = self.signs.get(&unknown).copied();
            Some(match own {
                None => (0, if rises { bound + &unknown } else { bound - &unknown }, signs, unknown),
                Some(_) if rises && self.plainly(&bound).within(Signs::AT_LEAST_ZERO) => {
                    (1, bound + &unknown, signs, unknown)
                }
                Some(own) if !rises => (2, bound * &unknown / (Expr::one() + &unknown), own, unknown),
                Some(_) => return None,
            })
        };
        let choices = unknowns(&fact).into_iter().rev().filter_map(choice);
        let (kind, value, own, unknown) = choices.min_by_key(|(kind, .., unknown)| (!unknown.is_var(), *kind))?;
        self.is_open |= kind == 2 && signs != Signs::POSITIVE;
        self.signs.insert(unknown.clone(), own);
        self.substitutions.push((unknown, value));
        Some(())
    }

    /// The signs by the coefficients alone. The numbers that go with one product of unknowns are added up first.
    fn plainly(&self, term: &Expr) -> Signs {
        let slacks = Known::default().extended(|given| (given.all_are_real, given.signs) = (true, self.signs.clone()));
        let collected = |sum: &Expr| {
            let mut groups: OrderedMap<Expr, Expr> = OrderedMap::default();
            for own in algebra::expand(sum).as_ref().unwrap_or(sum).terms() {
                let (numbers, others): (Vec<_>, Vec<_>) =
                    own.factors().iter().cloned().partition(|factor| factor.is_free() && !factor.has_symbol());
                let total = groups.entry(Expr::product(others)).or_insert_with(Expr::zero);
                *total = &*total + Expr::product(numbers);
            }
            Expr::sum(groups.into_iter().map(|(others, number)| others * number))
        };
        let term =
            term.rewrite(&mut |part| (part.is_sum() && part.has_symbol() | !part.is_free()).then(|| collected(part)));
        slacks.signs_at_depth(&term, usize::MAX)
    }
}

impl Known {
    pub(super) fn by_slack(&self, term: &Expr, _: usize) -> Option<Signs> {
        let slack = self.0.slack.get_or_init(|| Slack::of(self));
        slack.substitutions.iter().find(|(unknown, _)| term.contains(unknown))?;
        let written = slack.written(term)?;
        Some(slack.plainly(&written).or(if slack.is_open { Signs::ZERO } else { Signs::NONE }))
    }
}
