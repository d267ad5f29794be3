//! Conditions, read as facts about the signs of terms and about integers.

use super::Signs;
use crate::algebra;
use crate::expr::{Expr, Func, Kind, OrderedMap, OrderedSet, Rational};

#[derive(Clone, Debug, Default)]
pub(super) struct Facts {
    /// As they were given. Those that say nothing about one sign still bind the sample points.
    pub conditions: Vec<Expr>,
    /// By [`canonical`] term.
    pub signs: OrderedMap<Expr, Signs>,
    /// For a symbol `n`, the modulus and the remainder: `n = modulus*k + remainder` for an integer `k`.
    pub residues: OrderedMap<Expr, (Rational, Rational)>,
    /// Other terms that are integers.
    integers: Vec<Expr>,
    pub all_are_real: bool,
}

/// The multiple of a term whose leading coefficient is 1, and whether the sign changed.
pub(super) fn canonical(term: &Expr) -> (Expr, bool) {
    let term = match term.coefficient_and_factors() {
        (k, [sum]) if sum.is_sum() => sum.map(|own| own.scaled(k)),
        _ => term.clone(),
    };
    match term.terms().last().map(|last| last.coefficient_and_factors().0) {
        Some(k) if !k.is_zero() && !k.is_one() => {
            (Expr::sum(term.terms().iter().map(|own| own.scaled(&k.recip()))), k.is_negative())
        }
        _ => (term, false),
    }
}

/// Two terms whose difference is a positive multiple of this one, as a person would compare them.
pub(super) fn sides(term: &Expr) -> (Expr, Expr) {
    let (numbers, others): (Vec<_>, Vec<_>) =
        term.terms().iter().cloned().partition(|own| own.is_free() && !own.has_symbol());
    let scale = others.iter().fold(Rational::ZERO, |all, own| all.gcd(own.coefficient_and_factors().0));
    let scale = if scale.is_zero() { Rational::ONE } else { scale.recip() };
    let has_x = !term.is_free();
    let (right, left): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|own| if has_x { own.is_free() } else { own.looks_negative() });
    let total = |terms: Vec<Expr>, scale: &Rational| Expr::sum(terms.iter().map(|own| own.scaled(scale)));
    (total(left, &scale), total([right, numbers].concat(), &-&scale))
}

/// The symbols of a term, and then the variable if it occurs.
pub(super) fn unknowns(term: &Expr) -> OrderedSet<Expr> {
    let mut found = OrderedSet::default();
    term.walk(&mut |part| {
        if matches!(part.kind(), Kind::Symbol(_)) {
            found.insert(part.clone());
        }
        part.has_symbol()
    });
    found.sort();
    found.extend((!term.is_free()).then(Expr::var));
    found
}

/// The slope and the rest, if the term is linear in the unknown.
pub(super) fn linear_in(term: &Expr, unknown: &Expr) -> Option<(Expr, Expr)> {
    match coefficients_in(term, unknown)?.as_slice() {
        [rest, slope] => Some((slope.clone(), rest.clone())),
        _ => None,
    }
}

/// The coefficients of a term as a polynomial of degree at most 2 in one of its parts.
pub(super) fn coefficients_in(term: &Expr, part: &Expr) -> Option<Vec<Expr>> {
    let mut coefficients: Vec<Expr> = Vec::new();
    for own in algebra::expand(term)?.terms() {
        let power = own.factors().iter().find(|factor| factor.base() == part);
        let degree = power.map_or(Some(0), |power| power.whole_exponent().filter(|n| (1..=2).contains(n)))? as usize;
        let coefficient = Some(power.map_or_else(|| own.clone(), |power| own / power)).filter(|k| !k.contains(part))?;
        coefficients.resize(coefficients.len().max(degree + 1), Expr::zero());
        coefficients[degree] = &coefficients[degree] + coefficient;
    }
    Some(coefficients)
}

impl Facts {
    pub(super) fn add(&mut self, condition: &Expr) {
        let Kind::Call(func, operands) = condition.kind() else { return };
        match (func, operands.as_slice()) {
            (Func::And, parts) => return parts.iter().for_each(|part| self.add(part)),
            (Func::Less, [a, b]) => self.note(&(b - a), Signs::POSITIVE),
            (Func::AtMost, [a, b]) => self.note(&(b - a), Signs::AT_LEAST_ZERO),
            (Func::Equal, [a, b]) => self.note(&(b - a), Signs::ZERO),
            (Func::Unequal, [a, b]) => self.note(&(b - a), Signs::NONZERO),
            (Func::IsReal, [z]) => self.note(z, Signs::REAL),
            (Func::IsInteger, [z]) => self.note_integer(z),
            _ => {}
        }
        // A symbol in an inequality is real, unless only its modulus or one of its parts is compared.
        condition.walk(&mut |part| {
            if let Kind::Call(Func::Less | Func::AtMost, _) = part.kind() {
                part.walk(&mut |inner| {
                    if matches!(inner.kind(), Kind::Symbol(_) | Kind::Var) {
                        self.note(inner, Signs::REAL);
                    }
                    !matches!(inner.kind(), Kind::Call(Func::Abs | Func::Re | Func::Im, _))
                });
            }
            part.as_call(Func::Or).is_some()
        });
        self.conditions.push(condition.clone());
    }

    pub(super) fn add_sign(&mut self, term: &Expr, signs: Signs) {
        self.note(term, signs);
        self.conditions.extend(Some(signs.condition(term)).filter(Expr::is_condition));
    }

    /// Drops what is known of one unknown.
    pub(super) fn forget(&mut self, unknown: &Expr) {
        self.conditions.retain(|condition| !condition.contains(unknown));
        self.signs.retain(|term, _| !term.contains(unknown));
    }

    fn is_real_symbol(&self, term: &Expr) -> bool {
        self.all_are_real || self.signs.get(term).is_some_and(|signs| signs.within(Signs::REAL))
    }

    fn note(&mut self, term: &Expr, signs: Signs) {
        if signs.within(Signs::AT_MOST_ZERO) && signs != Signs::ZERO {
            return self.note(&-term, signs.flipped());
        }
        // What is above a modulus or a maximum is above each of its cases.
        for own in term.terms().iter().filter(|_| signs.within(Signs::AT_LEAST_ZERO) && signs != Signs::ZERO) {
            let (k, [call]) = own.coefficient_and_factors() else { continue };
            let cases = match (call.kind(), call.operands(), k.is_negative()) {
                (Kind::Call(Func::Abs, _), [z], true)
                    if unknowns(z).iter().all(|own| self.is_real_symbol(own)) && !z.has_i() =>
                {
                    [z.clone(), -z]
                }
                (Kind::Call(Func::Max, _), [y, z], true) | (Kind::Call(Func::Min, _), [y, z], false) => {
                    [y.clone(), z.clone()]
                }
                _ => continue,
            };
            cases.iter().for_each(|case| self.note(&(term - own + case.scaled(k)), signs));
        }
        if Signs::ZERO.and(signs) == Signs::NONE && (term.is_product() || term.base() != term) {
            term.factors().iter().for_each(|factor| self.note(factor.base(), Signs::NONZERO));
        }
        let (term, is_flipped) = canonical(term);
        let known = self.signs.entry(term).or_insert(Signs::ANY);
        *known = known.and(if is_flipped { signs.flipped() } else { signs });
    }

    fn note_integer(&mut self, term: &Expr) {
        let symbols = unknowns(term);
        let line = symbols.first().filter(|_| symbols.len() == 1).and_then(|symbol| linear_in(term, symbol));
        match line.as_ref().and_then(|(slope, rest)| slope.as_number().zip(rest.as_number())) {
            Some((slope, rest)) => {
                let residue = (slope.recip().abs(), -&(rest / slope));
                let known = self.residues.entry(symbols[0].clone()).or_insert(residue.clone());
                *known = if residue.0 > known.0 { residue } else { known.clone() };
                self.note(&symbols[0], Signs::REAL);
            }
            None => self.integers.push(term.clone()),
        }
        self.note(term, Signs::REAL);
    }

    pub(super) fn is_absurd(&self) -> bool {
        self.signs.values().any(|signs| *signs == Signs::NONE)
    }

    /// Whether the term is an integer, if that is known.
    pub(super) fn whole(&self, term: &Expr) -> Option<bool> {
        if let Some(number) = term.as_number() {
            return Some(number.is_integer());
        }
        let is_stepped =
            |term: &Expr| term.any(&mut |part| matches!(part.kind(), Kind::Call(Func::Floor | Func::Sign, _)));
        if self.residues.is_empty() && self.integers.is_empty() && !is_stepped(term) {
            return None;
        }
        let others = self.integers.iter().flat_map(|own| [term - own, term + own]);
        [term.clone()].into_iter().chain(others).find_map(|term| self.whole_polynomial(&term))
    }

    fn whole_polynomial(&self, term: &Expr) -> Option<bool> {
        let counted = term.rewrite(&mut |part| match self.residues.get(part) {
            Some((modulus, remainder)) => Some(part.scaled(modulus) + Expr::number(remainder.clone())),
            None => part.is_kernel().then(|| part.clone()),
        });
        let is_whole = |factor: &Expr| {
            let is_natural = factor.whole_exponent().is_some_and(|n| n > 0);
            match factor.base().kind() {
                Kind::Number(number) if factor.base() == factor => number.is_integer(),
                Kind::Number(Rational::Small(-1, 1)) => self.whole(&factor.exponent()) == Some(true),
                Kind::Call(Func::Floor | Func::Sign, _) => is_natural,
                _ => is_natural && self.residues.contains_key(factor.base()),
            }
        };
        let expanded = algebra::expand(&counted)?;
        let mut others = expanded.terms().iter().filter(|own| !own.factors().iter().all(is_whole));
        match (others.next(), others.next()) {
            (None, _) => Some(true),
            (Some(only), None) => only.as_number().map(|_| false),
            _ => None,
        }
    }
}
