//! Integrands with moduli, steps, floors and cases: each side is integrated by itself, and the pieces are joined.

use super::domain::Domain;
use super::{MENDING_WORK, Piece, Solver, form};
use crate::calculus::{Calculus, Purpose};
use crate::expr::{Expr, Func, Heads, Kind, OrderedMap};
use crate::signs::Signs;
use crate::{algebra, work};

/// The most steps within each other.
const MAX_DEPTH: usize = 32;

/// How the names of the symbols that stand for floors begin. No text can spell them.
const COUNTER: &str = " n";

pub(super) fn is_counter(term: &Expr) -> bool {
    term.symbols().iter().any(|name| name.starts_with(COUNTER))
}

/// The points and weights of the delta functions of an integrand, and the rest of it.
pub(crate) fn impulses(calculus: &Calculus, integrand: &Expr) -> Option<(Vec<(Expr, Expr)>, Expr)> {
    let has_delta = |term: &Expr| term.heads().contains(Heads::of(Func::DiracDelta));
    if !has_delta(integrand) {
        return Some((Vec::new(), integrand.clone()));
    }
    let (deltas, rest): (Vec<_>, Vec<_>) = form::spread(integrand).into_iter().partition(has_delta);
    let mut found = Vec::new();
    for term in deltas {
        let delta = term.factors().iter().find(|own| has_delta(own) && own.as_call(Func::DiracDelta).is_some())?;
        let (z, weight) = (&delta.operands()[0], Some(&term / delta).filter(|own| !has_delta(own))?);
        let zeros = Some(calculus.zeros(z)).filter(|own| own.lattices.is_empty() && own.unsolved.is_empty())?;
        for point in zeros.points {
            if calculus.vanishes(&calculus.refine(&z.at(&point)))? {
                let weight = &weight / Func::Abs.of(calculus.derivative(z));
                // An undefined function is taken to be continuous.
                let is_undefined = |own: &Expr| {
                    matches!(own.kind(), Kind::Apply(..)) && own.operands().iter().all(Expr::is_polynomial)
                };
                let (undefined, others): (Vec<_>, Vec<_>) = weight.factors().iter().cloned().partition(is_undefined);
                let value = Expr::product(undefined).at(&point) * calculus.value_at(&Expr::product(others), &point)?;
                found.push((point.clone(), value));
            }
        }
    }
    Some((found, Expr::sum(rest)))
}

/// The term with a plain floor for each remainder.
fn without_remainders(term: &Expr) -> Expr {
    let inner = if term.is_free() { term.clone() } else { term.map(without_remainders) };
    match inner.as_call(Func::Mod) {
        Some([z, m]) if !inner.is_free() => z - m * Func::Floor.of(z / m),
        _ => inner,
    }
}

/// A step with no other inside it.
fn innermost(term: &Expr) -> Option<&Expr> {
    let is_step = matches!(term.kind(), Kind::Call(func, _) if func.is_piecewise());
    let inner = term.operands().iter().filter(|own| own.heads().intersects(Heads::PIECEWISE)).find_map(innermost);
    inner.or((is_step && !term.is_free()).then_some(term))
}

/// The outermost `piecewise` of `x` whose first condition is on the parameters alone.
fn constant_cases(term: &Expr) -> Option<Expr> {
    match term.as_call(Func::Piecewise) {
        _ if term.is_free() => None,
        Some([condition, ..]) if condition.is_free() => Some(term.clone()),
        _ => term.operands().iter().find_map(constant_cases),
    }
}

impl Solver<'_> {
    pub(super) fn with_steps(&self, calculus: &Calculus, integrand: &Expr) -> Option<Piece> {
        if let Some(cases) = constant_cases(integrand) {
            return self.by_constant_condition(calculus, integrand, &cases);
        }
        let integrand = without_remainders(integrand);
        let mut groups: OrderedMap<Option<Expr>, Expr> = OrderedMap::default();
        for term in integrand.terms() {
            let total = groups.entry(innermost(term).cloned()).or_insert_with(Expr::zero);
            *total = &*total + term;
        }
        let whole = |integrand: &Expr| {
            let local = self.local(calculus, integrand, 0)?;
            let mend = |calculus: &Calculus| {
                let domain = Domain::of(calculus, integrand);
                work::with_budget(MENDING_WORK, || self.mended(calculus, &domain, &calculus.refine(&local), 0))
            };
            // The steps of `floor(sqrt(x))` are found only where the root is known to be real.
            let floor = innermost(integrand).and_then(|step| step.as_call(Func::Floor));
            let piece = match floor.and_then(|z| open_cut(calculus, &z[0])) {
                Some(cut) => {
                    Piece { is_continuous: false, ..mend(&calculus.with(calculus.known.given(&cut, Signs::POSITIVE))) }
                }
                None => mend(calculus),
            };
            // Across its steps, an integral that jumps is no integral.
            Some(piece).filter(|piece| !piece.jumps)
        };
        let apart = groups
            .values()
            .try_fold(Piece::plain(Expr::zero(), true), |all, own| Some(all.joined(whole(own)?, |a, b| a + b)));
        let mut piece = apart.or_else(|| (groups.len() > 1).then(|| whole(&integrand))?)?;
        piece.term = work::with_budget(MENDING_WORK, || self.shortest(calculus, &piece.term));
        Some(piece)
    }

    /// One antiderivative for each side of a condition on the parameters.
    fn by_constant_condition(&self, calculus: &Calculus, integrand: &Expr, cases: &Expr) -> Option<Piece> {
        work::charge(1)?;
        let [condition, then, otherwise] = cases.operands() else { return None };
        let side =
            |calculus: &Calculus, own: &Expr| self.solve(calculus, &calculus.refine(&integrand.replace(cases, own)));
        let (then, otherwise) =
            (side(&calculus.with(calculus.known.and(condition)), then)?, side(calculus, otherwise)?);
        Some(then.joined(otherwise, |then, otherwise| Expr::piecewise(condition.clone(), then, otherwise)))
    }

    /// An antiderivative between the steps, which may jump at them.
    fn local(&self, calculus: &Calculus, integrand: &Expr, depth: usize) -> Option<Expr> {
        work::charge(1).filter(|()| depth < MAX_DEPTH)?;
        let Some(step) = innermost(integrand) else {
            let complex = self.search(calculus, integrand)?;
            return Some(
                work::with_budget(MENDING_WORK, || self.by_cases(calculus, integrand, &complex, false, 0)).term,
            );
        };
        if step.as_call(Func::Floor).is_some() {
            let counter = Expr::symbol(&format!("{COUNTER}{depth}"));
            let counted = calculus.with(calculus.known.and(&Func::IsInteger.of(counter.clone())));
            let found = self.local(&counted, &counted.refine(&integrand.replace(step, &counter)), depth + 1)?;
            // The floor takes every integer, so the answer may not divide by one that the integrand does not.
            let is_given = |own: &Expr| integrand.replace(step, &counter).constant_divisors().contains(own);
            let is_sound =
                |own: &Expr| !own.contains(&counter) || is_given(own) || counted.known.is(own, Signs::NONZERO);
            let local = found.constant_divisors().iter().all(is_sound).then(|| found.replace(&counter, step))?;
            // On one side of a step, the jumps follow one formula. On the whole line they may not.
            let line = calculus.with(calculus.known.without_variable());
            let mend = || self.mended(&line, &Domain::of(&line, integrand), &local, super::MAX_SPLITS).term;
            return Some(if calculus.known.conditions().iter().all(Expr::is_free) {
                local.clone()
            } else {
                work::with_budget(MENDING_WORK, mend)
            });
        }
        // A modulus is real on both sides of a cut of its argument, and is another function on each.
        if let Some(cut) = step.as_call(Func::Abs).and_then(|z| open_cut(calculus, &z[0])) {
            let [ahead, back] = [Signs::POSITIVE, Signs::NEGATIVE].map(|sign| {
                let side = calculus.with(calculus.known.given(&cut, sign));
                self.local(&side, &side.refine(integrand), depth + 1)
            });
            return Some(Expr::piecewise(Signs::POSITIVE.condition(&cut), ahead?, back?));
        }
        let is_complex = |z: &Expr| z.has_i() || z.has_root_of_minus_one() || is_on_cut(calculus, z);
        if let Some([z]) =
            step.as_call(Func::Re).or(step.as_call(Func::Im)).or(step.as_call(Func::Abs).filter(|z| is_complex(&z[0])))
        {
            let [re, im] = calculus.parts(z);
            let opened = match step.kind() {
                Kind::Call(Func::Re, _) => re,
                Kind::Call(Func::Im, _) => im,
                _ => (re.powi(2) + im.powi(2)).sqrt(),
            };
            return self.local(
                calculus,
                Some(&integrand.replace(step, &opened)).filter(|own| !own.contains(step))?,
                depth + 1,
            );
        }
        let switch = step.breaks()?.steps.pop()?;
        let [above, below] = [Signs::POSITIVE, Signs::NEGATIVE].map(|sign| {
            let side = calculus.with(calculus.known.given(&switch, sign));
            let own = side.refine(integrand);
            (side, own)
        });
        let side =
            |(side, own): &(Calculus, Expr)| self.local(side, Some(own).filter(|own| !own.contains(step))?, depth + 1);
        let ahead = side(&above)?;
        let is_entire =
            |own: &Expr| calculus.switches(own, Purpose::All).is_some_and(|all| all.iter().all(|own| own.is_step));
        if let Some(mirrored) =
            (!is_entire(&ahead)).then(|| mirrored(calculus, &switch, [&above.1, &below.1], &ahead)).flatten()
        {
            return Some(mirrored);
        }
        let back = side(&below)?;
        Some(match is_entire(&ahead) && is_entire(&back) {
            true => (&ahead + &back + Func::Sign.of(switch) * (ahead - back)) * Expr::fraction(1, 2),
            false => Expr::piecewise(Signs::POSITIVE.condition(&switch), ahead, back),
        })
    }

    /// The shortest of the forms with signs, with moduli, with steps, and by cases.
    fn shortest(&self, calculus: &Calculus, term: &Expr) -> Expr {
        let simplified = |own: &Expr| calculus.refine(&self.engine.simplified(own, &calculus.known));
        let is_sign = |own: &Expr| own.as_call(Func::Sign).filter(|_| !own.is_free()).map(|z| z[0].clone());
        let opened = algebra::expand(term).map_or_else(|| term.clone(), |own| calculus.refine(&own));
        let steps = opened.rewrite(&mut |part| Some(Expr::int(2) * Func::Heaviside.of(is_sign(part)?) - Expr::one()));
        let forms = [Some(opened.clone()), algebra::expand(&steps)].into_iter().flatten();
        let forms = forms.map(|own| with_moduli(&simplified(&collected(&own))));
        let forms = forms.chain(self.by_cells(calculus, term)).chain([term.clone()]);
        forms.filter(|own| !own.is_invalid()).min_by_key(Expr::leaf_count).unwrap_or_else(|| term.clone())
    }

    /// One case for each cell between the steps, if those can be put in order.
    fn by_cells(&self, calculus: &Calculus, term: &Expr) -> Option<Expr> {
        let (lower, upper) = (-Expr::infinity(), Expr::infinity());
        let partition = Some(calculus.partition(term, &lower, &upper, Purpose::Steps)).filter(|own| own.is_complete)?;
        let switches = calculus.switches(term, Purpose::Steps)?;
        let cells: Vec<_> = partition.cells().collect();
        cells.into_iter().try_rfold(None, |rest: Option<Expr>, (lower, upper)| {
            let own = calculus.tidied(&calculus.cell(lower, upper, &switches).refine(term));
            let own = self.engine.simplified(Some(&own).filter(|own| innermost(own).is_none())?, &calculus.known);
            let condition = Expr::relation(Func::Less, &Expr::var(), upper);
            Some(Some(rest.map_or(own.clone(), |rest| Expr::piecewise(condition, own, rest))))
        })?
    }
}

/// The terms in `x` whose signs say whether a part of this one is on its cut.
fn cuts(calculus: &Calculus, term: &Expr) -> impl Iterator<Item = Expr> {
    let switches = (!calculus.is_real(term)).then(|| calculus.switches(term, Purpose::All)).flatten();
    switches.into_iter().flatten().filter(|own| own.is_cut && !own.term.is_free()).map(|own| own.term)
}

fn open_cut(calculus: &Calculus, term: &Expr) -> Option<Expr> {
    let is_open = |signs: Signs| signs.within(Signs::REAL) && Signs::POSITIVE.or(Signs::NEGATIVE).within(signs);
    cuts(calculus, term).find(|cut| is_open(calculus.known.signs(cut)))
}

fn is_on_cut(calculus: &Calculus, term: &Expr) -> bool {
    cuts(calculus, term).any(|cut| calculus.known.is(&cut, Signs::AT_MOST_ZERO))
}

/// The antiderivative on both sides from that on one, if the integrand is even or odd about a linear switch.
fn mirrored(calculus: &Calculus, switch: &Expr, [above, below]: [&Expr; 2], ahead: &Expr) -> Option<Expr> {
    let [constant, slope] = <[Expr; 2]>::try_from(algebra::coefficients(switch)?).ok()?;
    let centre = -constant / &slope;
    let reflected = calculus.tidied(&below.at(&(&centre + &centre - Expr::var())));
    let folded = calculus.refine(&ahead.at(&(centre + Func::Abs.of(switch.clone()) / slope)));
    match () {
        () if algebra::is_zero(&(&reflected - above)) => Some(Func::Sign.of(switch.clone()) * folded),
        () => algebra::is_zero(&(reflected + above)).then_some(folded),
    }
}

/// The terms gathered by their steps, without those that are constant.
fn collected(sum: &Expr) -> Expr {
    let mut groups: OrderedMap<Expr, Expr> = OrderedMap::default();
    for term in sum.terms().iter().filter(|own| !own.is_free()) {
        let is_step = |own: &Expr| !own.is_free() && own.as_call(Func::Sign).or(own.as_call(Func::Heaviside)).is_some();
        let (steps, others): (Vec<_>, Vec<_>) = term.factors().iter().cloned().partition(is_step);
        let total = groups.entry(Expr::product(steps)).or_insert_with(Expr::zero);
        *total = &*total + Expr::product(others);
    }
    let factored =
        |own: Expr| algebra::factor(&own).filter(|new| new.leaf_count() <= own.leaf_count() + 2).unwrap_or(own);
    Expr::sum(groups.into_iter().map(|(steps, total)| steps * factored(total)))
}

/// `u*sign(u)` as `abs(u)`.
fn with_moduli(term: &Expr) -> Expr {
    let inner = if term.is_free() { term.clone() } else { term.map(with_moduli) };
    let modulus = |sign: &Expr| {
        let z = &sign.as_call(Func::Sign).filter(|_| !sign.is_free())?[0];
        let has_factor = |own: &Expr| own.base() == z && own.whole_exponent().is_some_and(|n| n > 0);
        inner.factors().iter().any(has_factor).then(|| &inner / sign / z * Func::Abs.of(z.clone()))
    };
    inner.factors().iter().find_map(modulus).unwrap_or_else(|| inner.clone())
}
