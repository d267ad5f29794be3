//! Proofs that a real term keeps to one side of zero, where its shape does not show that.

use super::facts::{coefficients_in, linear_in, unknowns};
use super::{Known, Signs};
use crate::expr::{Expr, Func, Kind, OrderedSet};
use crate::{algebra, work};

/// How many proofs may rest on each other.
const MAX_DEPTH: usize = 3;

/// The work allowed for one proof, with those that it rests on.
const PROOF_WORK: u64 = 6_000;

type Method = fn(&Known, &Expr, usize) -> Option<Signs>;

impl Signs {
    /// The signs on the way from a value with some of these to a value with some of those.
    fn up_to(self, other: Self) -> Self {
        let ends = self.or(other);
        if Self::POSITIVE.or(Self::NEGATIVE).within(ends) { ends.or(Self::ZERO) } else { ends }
    }
}

impl Known {
    /// What can be proved of a real term that is known to have some of these signs.
    pub(super) fn by_proof(&self, term: &Expr, mut signs: Signs, depth: usize) -> Signs {
        let given = &self.0.given;
        // Whether a modulus can be zero was asked of its argument.
        let is_modulus =
            |facts: &[Expr]| term.as_call(Func::Abs).is_some() && !facts.iter().any(|own| own.contains(term));
        if depth >= MAX_DEPTH
            || is_modulus(self.conditions())
            || !term.is_sum() && (given.signs.is_empty() || term.base() != term)
        {
            return signs;
        }
        let both = Signs::POSITIVE.or(Signs::NEGATIVE);
        let mut seen = if self.runs_free(term) { both } else { Signs::NONE };
        let samples = if seen == both { &[] } else { self.samples() };
        for own in samples.iter().map(|point| Signs::of_value(point.of(term))).filter(|own| *own != Signs::ANY) {
            seen = seen.or(own);
            if both.within(seen) {
                break;
            }
        }
        if both.within(seen) {
            return if self.0.given.whole(term) == Some(false) { signs.and(Signs::NONZERO) } else { signs };
        }
        if seen == Signs::ZERO && algebra::is_zero(term) {
            return Signs::ZERO;
        }
        // Where nothing is assumed, a polynomial without a constant is zero at the origin.
        let is_power = |factor: &Expr| factor.base().depth() == 0 && factor.whole_exponent().is_some_and(|n| n > 0);
        let vanishes = |own: &Expr| (own.has_symbol() || !own.is_free()) && own.factors().iter().all(is_power);
        if self.conditions().is_empty() && signs.within(seen.or(Signs::ZERO)) && term.terms().iter().all(vanishes) {
            return signs;
        }
        // Most proofs that fail are of what is false.
        if depth == 0
            && both.within(signs)
            && seen.and(both).only().is_some()
            && self.is_seen_afield(term, seen.and(both).flipped())
        {
            return signs;
        }
        let methods: [Method; 8] = [
            Self::by_ranges,
            Self::by_slack,
            Self::by_facts,
            Self::by_bounds,
            Self::by_extremes,
            Self::by_factors,
            Self::by_squaring,
            Self::by_inversion,
        ];
        work::with_budget(PROOF_WORK, || {
            for method in methods {
                if signs.within(seen) || signs.only().is_some() || work::exhausted() {
                    break;
                }
                signs = signs.and(method(self, term, depth + 1).unwrap_or(Signs::ANY));
            }
        });
        signs
    }

    /// Whether one term of a sum is a product of unknowns, and odd in one that nothing else has or binds.
    fn runs_free(&self, sum: &Expr) -> bool {
        let is_free = |own: &Expr, factor: &Expr| {
            let unknown = factor.base();
            (unknown.is_var() || unknown.has_symbol())
                && factor.whole_exponent().is_some_and(|n| n % 2 != 0)
                && sum
                    .terms()
                    .iter()
                    .filter(|other| *other != own)
                    .chain(self.conditions())
                    .all(|other| !other.contains(unknown))
        };
        let is_monomial =
            |own: &&Expr| own.factors().iter().all(|factor| factor.base().depth() == 0 && !factor.is_kernel());
        sum.terms().len() <= 8
            && sum.terms().iter().filter(is_monomial).any(|own| own.factors().iter().any(|factor| is_free(own, factor)))
    }

    fn by_ranges(&self, term: &Expr, _: usize) -> Option<Signs> {
        let range = Some(self.enclosure(term)).filter(|own| own.is_real())?.re;
        let possible =
            [(range.low < 0.0, Signs::NEGATIVE), (range.holds(0.0), Signs::ZERO), (range.high > 0.0, Signs::POSITIVE)];
        Some(possible.into_iter().filter(|own| own.0).fold(Signs::NONE, |all, own| all.or(own.1)))
    }

    /// Takes away a multiple of a term whose sign is given, so that a term of both cancels.
    fn by_facts(&self, term: &Expr, depth: usize) -> Option<Signs> {
        let mut signs = Signs::ANY;
        for (fact, stated) in self.0.given.signs.iter().filter(|(fact, _)| fact.depth() > 0 && *fact != term) {
            let (_, leading) = fact.terms().last()?.coefficient_and_factors();
            let Some(like) = term.terms().iter().find(|own| own.coefficient_and_factors().1 == leading) else {
                continue;
            };
            let k = like.coefficient_and_factors().0;
            let rest = Expr::sum(fact.terms().iter().map(|own| own.scaled(&-k)).chain([term.clone()]));
            let stated = if self.is_integer(fact) && *stated == Signs::POSITIVE && k.is_positive() {
                Signs::AT_LEAST_ZERO.plus(self.signs_at_depth(&(&rest + Expr::number(k.clone())), depth))
            } else {
                stated.times(Signs::of(k.cmp(&0.into()))).plus(self.signs_at_depth(&rest, depth))
            };
            signs = signs.and(stated);
        }
        Some(signs)
    }

    /// A term that is linear in a symbol moves one way from its value at a bound of that symbol.
    fn by_bounds(&self, term: &Expr, depth: usize) -> Option<Signs> {
        let mut signs = Signs::ANY;
        for (fact, stated) in self.0.given.signs.iter().filter(|(fact, _)| fact.is_free() && fact.is_sum()) {
            let Some((symbol, bound)) = super::solved(fact).filter(|(symbol, _)| term.contains(symbol)) else {
                continue;
            };
            let Some(((slope, _), (own, _))) = linear_in(term, &symbol).zip(linear_in(fact, &symbol)) else { continue };
            let at_bound = self.signs_at_depth(&algebra::expand(&term.replace(&symbol, &bound))?, depth);
            signs = signs.and(stated.times(self.signs_at_depth(&(slope / own), depth)).plus(at_bound));
        }
        Some(signs)
    }

    /// A line in a sine lies between its values at -1 and 1, and a parabola without roots on one side.
    fn by_extremes(&self, term: &Expr, depth: usize) -> Option<Signs> {
        let of = |term: Expr| Some(self.signs_at_depth(&algebra::expand(&term)?, depth));
        let mut parts = OrderedSet::default();
        term.walk(&mut |part| {
            if matches!(part.kind(), Kind::Call(Func::Sin | Func::Cos | Func::Tanh | Func::Sign, _)) {
                parts.insert(part.clone());
            }
            !part.is_kernel()
        });
        let (waves, mut signs) = (parts.len(), Signs::ANY);
        for (at, part) in parts.into_iter().chain(unknowns(term).into_iter().rev()).enumerate() {
            let side = |square: &Expr| match part.kind() {
                Kind::Call(func @ (Func::Sin | Func::Cos), z) => {
                    let other = if *func == Func::Sin { Func::Cos } else { Func::Sin }.of(z[0].clone());
                    square.replace(&other.powi(2), &(Expr::one() - part.powi(2)))
                }
                _ => square.clone(),
            };
            signs = signs.and(match coefficients_in(&side(term), &part).as_deref() {
                Some([c, b]) if at < waves => of(c + b)?.up_to(of(c - b)?),
                Some([c, b, a]) if at < waves && b.is_zero() => of(c.clone())?.up_to(of(c + a)?),
                Some([c, b, a]) => match of(Expr::int(4) * a * c - b.powi(2))? {
                    gap if gap.within(Signs::AT_LEAST_ZERO) => of(a.clone())?.or(gap.and(Signs::ZERO)),
                    _ => Signs::ANY,
                },
                _ => Signs::ANY,
            });
            if signs.only().is_some() {
                break;
            }
        }
        Some(signs)
    }

    fn by_factors(&self, term: &Expr, depth: usize) -> Option<Signs> {
        let factored = algebra::factor(term).filter(|own| !super::facts::canonical(own).0.is_sum() && own != term)?;
        Some(self.signs_at_depth(&factored, depth))
    }

    /// Of two terms that are not negative, the greater has the greater square.
    fn by_squaring(&self, term: &Expr, depth: usize) -> Option<Signs> {
        let is_root = |factor: &Expr| {
            factor.numeric_exponent().is_some_and(|n| n.denominator().to_i64() == Some(2))
                && factor.has_symbol() | !factor.is_free()
                || factor.as_call(Func::Abs).is_some()
        };
        let root = term.terms().iter().rfind(|own| own.factors().iter().any(is_root))?;
        let (rest, own) = (term - root, self.signs_at_depth(root, depth));
        let square = root.powi(2).rewrite(&mut |part| match (part.base().as_call(Func::Abs), part.whole_exponent()) {
            (Some([z]), Some(2)) if self.is(z, Signs::REAL) => Some(z.powi(2)),
            _ => None,
        });
        let excess = self.signs_at_depth(&algebra::expand(&(square - rest.powi(2)))?, depth);
        match (excess, self.signs_at_depth(&rest, depth)) {
            (_, other) if !own.or(other).within(Signs::REAL) => None,
            _ if excess.within(Signs::AT_LEAST_ZERO) => Some(own.and(Signs::NONZERO).or(excess.and(Signs::ZERO))),
            (_, other) if excess.within(Signs::AT_MOST_ZERO) => {
                Some(other.and(Signs::NONZERO).or(excess.and(Signs::ZERO)))
            }
            _ => None,
        }
    }

    /// `k*g(u) + c` for a rising `g`, by comparing `u` with where `g` is `-c/k`.
    fn by_inversion(&self, term: &Expr, depth: usize) -> Option<Signs> {
        let of = |term: &Expr| self.signs_at_depth(term, depth);
        let last = term.terms().last().filter(|_| term.is_sum())?;
        let kernel = last.factors().last()?;
        let (k, level) = (last / kernel, (last - term) * kernel / last);
        let difference = match (kernel.kind(), kernel.operands()) {
            (Kind::Call(Func::Log, _), [z]) => z - level.exp(),
            (Kind::Call(Func::Cosh, _), [z]) if level.is_one() => z.powi(2),
            (Kind::Power(_), [base, exponent]) if of(base) == Signs::POSITIVE && of(&level) == Signs::POSITIVE => {
                exponent * base.log() - level.log()
            }
            _ => return None,
        };
        Some(of(&k).times(of(&difference)))
    }
}
