//! Finds the jumps of an antiderivative and subtracts them: with `sign` at single points, and `floor` at periodic ones.
//!
//! A meromorphic function cannot jump where its derivative is bounded, nor can the logarithm of its modulus. So only
//! the roots, the steps and the functions of unbounded arguments are looked into.

use super::domain::Domain;
use super::{Piece, form, sums};
use crate::calculus::{Approach, Behaviour, Calculus, Engine, Limit, Purpose};
use crate::expr::{Expr, Func, FunctionClass, Heads, Kind, OrderedMap, OrderedSet};
use crate::numeric::Curve;
use crate::signs::Signs;
use crate::{algebra, work};

/// The work allowed for showing that there is no jump at a point where none is seen.
const PROOF_WORK: u64 = 30_000;

/// Into how many families the points of a lattice may be sorted, so that the jumps of each follow one formula.
const FAMILIES: [i64; 5] = [1, 2, 4, 3, 6];

/// How far on each side of a point the values are compared.
const GAP: f64 = 1e-7;

/// Whether a term has nothing that could jump on the real line, at a glance.
pub(crate) fn is_plainly_continuous(term: &Expr) -> bool {
    let has_poles =
        |own: &Expr| own.any(&mut |part| !part.is_free() && part.breaks().is_none_or(|own| !own.poles.is_empty()));
    !term.heads().intersects(Heads::RADICAL | Heads::NAMED)
        && !term.any(&mut |part| match part.kind() {
            _ if part.is_free() || !part.is_kernel() => false,
            Kind::Call(func, _) if !func.info().is_single_valued => true,
            Kind::Power([base, _]) if !base.is_free() => true,
            _ => part.operands().iter().any(has_poles),
        })
}

/// What the values beside a point show.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sight {
    /// The integrand is complex or unbounded there.
    Idle,
    Smooth,
    Jump,
}

struct Mender<'a, 'r> {
    engine: &'a dyn Engine,
    domain: &'a Domain<'a, 'r>,
    /// The terms that may jump, with the corrections so far.
    rough: Expr,
    /// The switches of the steps, if the integrand has some. Each must be dealt with.
    steps: OrderedSet<Expr>,
    piece: Piece,
}

pub(super) fn mend(engine: &dyn Engine, domain: &Domain, local: &Expr) -> Piece {
    let mut mender = Mender {
        engine,
        domain,
        rough: Expr::zero(),
        steps: OrderedSet::default(),
        piece: Piece::plain(local.clone(), true),
    };
    if is_plainly_continuous(local) {
        return mender.piece;
    }
    let mut switches = OrderedSet::default();
    mender.gather(local, &mut switches);
    mender.rough = local.clone();
    let (mut points, mut lattices) = (OrderedSet::default(), OrderedMap::default());
    for switch in switches {
        let (zeros, is_step) = (domain.calculus.zeros(&switch), mender.steps.contains(&switch));
        mender.piece.is_continuous &= zeros.unsolved.is_empty();
        mender.piece.jumps |= is_step && !zeros.unsolved.is_empty();
        points.extend(zeros.points);
        for index in zeros.lattices {
            let is_same = |own: &Expr| {
                [own - &index, own + &index].iter().any(|gap| algebra::expand(gap).is_some_and(|gap| gap.is_integer()))
            };
            let known = lattices.keys().find(|own| is_same(own)).cloned();
            *lattices.entry(known.unwrap_or(index)).or_insert(false) |= is_step;
        }
    }
    lattices.iter().for_each(|(index, is_step)| mender.mend_lattice(index, *is_step));
    points.iter().for_each(|point| mender.mend_point(point));
    mender.piece.is_continuous &= !mender.piece.jumps && !work::exhausted();
    mender.piece
}

impl<'r> Mender<'_, 'r> {
    /// The assumptions that provably hold wherever the integrand is real.
    fn proven(&self) -> &Calculus<'r> {
        if self.domain.edge.is_some() { &self.domain.inside } else { &self.domain.calculus }
    }

    /// Collects the terms at whose zeros the antiderivative may jump.
    fn gather(&mut self, term: &Expr, found: &mut OrderedSet<Expr>) {
        if term.is_free() {
            return;
        }
        let is_logarithm = matches!(
            term.kind(),
            Kind::Call(Func::Log | Func::Atanh | Func::Acoth | Func::Ei | Func::Ci | Func::Chi, _)
        );
        let is_tame = is_logarithm && self.proven().is_real(term);
        for operand in term.operands() {
            // Under a logarithm, a modulus is no step.
            let inner = operand.as_call(Func::Abs).filter(|_| is_tame).map_or(operand, |z| &z[0]);
            self.gather(inner, found);
        }
        if !term.is_kernel()
            || is_tame && term.function_class() <= FunctionClass::Elementary
            || term.as_call(Func::Re).is_some()
        {
            return;
        }
        let calculus = &self.domain.calculus;
        let poles =
            term.operands().iter().map(|own| calculus.switches(own, Purpose::Poles)).collect::<Option<Vec<_>>>();
        let (Some(breaks), Some(poles), None) = (term.breaks(), poles, term.as_call(Func::RootSum)) else {
            self.piece.is_continuous = false;
            return;
        };
        let is_arc = matches!(term.kind(), Kind::Call(Func::Atan | Func::Acot | Func::Asinh | Func::Acsch, _));
        let is_real = self.proven().is_real(&term.operands()[0]);
        let is_step = !breaks.steps.is_empty() && self.domain.integrand.heads().intersects(Heads::PIECEWISE);
        let mut switches: Vec<Expr> = poles.into_iter().flatten().map(|own| own.term).chain(breaks.steps).collect();
        // A modulus is continuous wherever its zeros are.
        self.steps.extend(switches.iter().filter(|_| is_step && term.as_call(Func::Abs).is_none()).cloned());
        if matches!(term.kind(), Kind::Call(Func::Acot | Func::Acoth | Func::Acsch, _)) {
            switches.push(term.operands()[0].clone());
        }
        for cut in breaks.cuts.into_iter().filter(|own| !(own.is_free() || is_tame || is_arc && is_real)) {
            if !self.proven().is_real(&cut) {
                let inside = &self.domain.inside;
                let [re, im] = inside.parts(&cut).map(|part| inside.tidied(&part));
                let is_clear = inside.known.is(&re, Signs::AT_LEAST_ZERO);
                self.piece.is_continuous &= is_clear && inside.known.conditions() == self.proven().known.conditions();
                switches.extend((!is_clear && !im.heads().intersects(Heads::PIECEWISE)).then_some(im));
            }
            switches.extend((!cut.has_i() || !is_arc).then_some(cut));
        }
        // Beyond a simple zero of the edge, the integrand is not real.
        let is_edge = |own: &Expr| {
            let is_simple =
                |factored: Expr| factored.factors().iter().all(|factor| factor.is_free() || factor.exponent().is_one());
            self.domain.edge.as_ref() == Some(own) && own.is_polynomial() && algebra::factor(own).is_some_and(is_simple)
        };
        found.extend(switches.into_iter().filter(|own| !is_edge(own)));
    }

    fn look(&self, calculus: &Calculus, point: &Expr) -> Sight {
        let Some(mut height) = Curve::new(self.domain.integrand) else { return Sight::Smooth };
        let mut area = None;
        let sight = |sample: &crate::signs::Point| {
            let (x, parameters) = (sample.of(point).value.re, |name: &Expr| sample.value(name));
            let gap = GAP * (1.0 + x.abs());
            let [left, right] = [-gap, gap].map(|step| height.accurately_at(x + step, &parameters, 1e-3));
            let far = [-1e3 * gap, 1e3 * gap].map(|step| height.at(x + step, &parameters).size());
            let is_real = |y| {
                Signs::of_value(y).within(Signs::REAL)
                    || y.is_known() && (y.value.im == 0.0 || self.domain.is_complex())
            };
            let size = left.size() + right.size();
            if !is_real(left) || !is_real(right) || size > 5.0 * (far[0] + far[1]) + 1e-9 {
                return Sight::Idle;
            }
            let Some(area) = area.get_or_insert_with(|| Curve::new(&self.rough)) else { return Sight::Smooth };
            let [before, after] = [-gap, gap].map(|step| area.accurately_at(x + step, &parameters, 1e-7));
            let step = after - before;
            if step.is_known() && step.size() > 20.0 * (gap * (size + far[0] + far[1]) + step.error) {
                Sight::Jump
            } else {
                Sight::Smooth
            }
        };
        // Without parameters, all samples show the same.
        let has_parameters = [self.domain.integrand, &self.rough, point].iter().any(|own| own.has_symbol());
        let count = if has_parameters || !point.is_free() { usize::MAX } else { 1 };
        calculus.known.samples().iter().take(count).map(sight).max().unwrap_or(Sight::Smooth)
    }

    /// The limit from above less that from below. Terms that are continuous are left out.
    fn jump(&self, calculus: &Calculus, point: &Expr) -> Option<Expr> {
        let rough = Expr::sum(
            form::spread(&self.rough)
                .into_iter()
                .filter(|own| !is_plainly_continuous(own) || calculus.value_at(own, point).is_none()),
        );
        let [above, below] =
            [Approach::above(point), Approach::below(point)].map(|at| calculus.finite_limit(&rough, &at));
        let apart = above.zip(below).map(|(above, below)| above - below);
        let together = || {
            let [ahead, back] = [point + Expr::var(), point - Expr::var()].map(|x| calculus.refine(&rough.at(&x)));
            calculus.finite_limit(&(ahead - back), &Approach::above(&Expr::zero()))
        };
        let jump = algebra::expand(&apart.or_else(together)?)?;
        let real =
            if self.domain.is_complex() || calculus.is_real(&jump) { jump } else { calculus.parts(&jump)[0].clone() };
        Some(calculus.tidied(&real))
    }

    /// Whether it is proved that the point is none of those at which continuity is promised, or that there is no jump.
    fn is_harmless(&self, calculus: &Calculus, point: &Expr, sight: Sight) -> bool {
        let is_idle = |at: &Approach| {
            let integrand = self.domain.integrand;
            let is_outside = |edge: &Expr| {
                calculus.leading_coefficient(edge, at).is_some_and(|own| calculus.known.is(&own, Signs::NEGATIVE))
            };
            self.domain.edge.as_ref().is_some_and(is_outside)
                || matches!(calculus.limit(integrand, at), Some(Limit::Infinite(_)))
                || calculus.behaviour(integrand, at).is_some_and(|own| own != Behaviour::Converges)
                || calculus
                    .leading_coefficient(integrand, at)
                    .is_some_and(|own| calculus.known.is(&own, Signs::NOT_REAL))
        };
        work::with_budget(PROOF_WORK, || match sight {
            Sight::Idle => [Approach::above(point), Approach::below(point)].iter().any(is_idle),
            _ => self.jump(calculus, point).is_some_and(|jump| calculus.vanishes(&jump) == Some(true)),
        })
    }

    fn subtract(&mut self, correction: Expr) {
        (self.rough, self.piece.term) = (&self.rough - &correction, &self.piece.term - &correction);
    }

    fn shortest(&self, term: &Expr) -> Expr {
        self.engine.simplified(term, &self.domain.calculus.known)
    }

    /// Whether the integrand has limits at a point beside which its exponentials overflow, and the antiderivative
    /// jumps.
    fn has_unseen_jump(&self, point: &Expr) -> bool {
        let (calculus, integrand) = (&self.domain.calculus, self.domain.integrand);
        let is_bounded = |at: &Approach| calculus.finite_limit(integrand, at).is_some_and(|own| calculus.is_real(&own));
        let is_essential = |own: &Expr| own.is_transcendental() && own.exponent().at(point).is_invalid();
        integrand.any(&mut { is_essential })
            && work::with_budget(PROOF_WORK, || {
                [Approach::above(point), Approach::below(point)].iter().all(is_bounded)
                    && self.jump(calculus, point).is_some_and(|jump| calculus.vanishes(&jump) == Some(false))
            })
    }

    fn mend_point(&mut self, point: &Expr) {
        let calculus = &self.domain.calculus;
        let sight = self.look(calculus, point);
        let is_harmless = sight != Sight::Jump && self.piece.is_continuous && self.is_harmless(calculus, point, sight);
        if sight != Sight::Jump && (is_harmless || !self.has_unseen_jump(point)) {
            self.piece.is_continuous = is_harmless;
            self.piece.breaks.extend(
                (sight == Sight::Smooth && self.domain.integrand.heads().intersects(Heads::PIECEWISE))
                    .then(|| point.clone()),
            );
            return;
        }
        match self.jump(calculus, point).filter(|jump| !jump.is_zero()) {
            Some(jump) => {
                let sign = calculus.refine(&Func::Sign.of(Expr::var() - point));
                self.subtract(self.shortest(&(jump * Expr::fraction(1, 2))) * sign);
                self.piece.breaks.push(point.clone());
            }
            None => self.piece.jumps = true,
        }
    }

    /// The assumptions on an integer counter, the point at which the index equals it, and whether the index rises
    /// there.
    fn lattice_point(&self, index: &Expr) -> Option<(Calculus<'r>, Expr, Expr)> {
        let (counter, calculus) = (sums::counter(), &self.domain.calculus);
        let mut known = calculus.known.and(&Func::IsInteger.of(counter.clone()));
        if self.proven().known.is(index, Signs::AT_LEAST_ZERO) {
            known = known.given(&counter, Signs::POSITIVE);
        }
        let counted = calculus.with(known);
        let zeros = counted.zeros(&(index - &counter));
        let point = zeros
            .points
            .first()
            .filter(|_| zeros.points.len() == 1 && zeros.lattices.is_empty() && zeros.unsolved.is_empty())?;
        let direction = counted.refine(&Func::Sign.of(counted.derivative(index).at(point)));
        Some((counted.clone(), point.clone(), direction))
    }

    fn mend_lattice(&mut self, index: &Expr, is_step: bool) {
        let Some((counted, point, _)) = self.lattice_point(index) else {
            (self.piece.is_continuous, self.piece.jumps) = (false, self.piece.jumps || is_step);
            return;
        };
        let at = |k: i64| point.replace(&sums::counter(), &Expr::int(k));
        let sight = (0..4).map(|k| self.look(&self.domain.calculus, &at(k + 1))).max().unwrap_or(Sight::Smooth);
        if sight != Sight::Jump {
            let is_harmless = (self.piece.is_continuous || is_step) && self.is_harmless(&counted, &point, sight);
            self.piece.is_continuous &= is_harmless;
            self.piece.jumps |= is_step && sight == Sight::Smooth && !is_harmless;
            return;
        }
        let family = |count: i64, offset: i64| {
            let index = algebra::expand(&((index - Expr::int(offset)) / Expr::int(count)))?;
            let (counted, point, direction) = self.lattice_point(&index)?;
            // Some of the points of a lattice may be poles.
            if let Some(sight) = (count > 1).then(|| self.look(&counted, &point)).filter(|own| *own != Sight::Jump) {
                let may_pass = !is_step || sight == Sight::Idle || self.is_harmless(&counted, &point, sight);
                return may_pass.then(|| (Expr::zero(), false));
            }
            // A jump was seen, so 0 is not its size.
            let jump = self.jump(&counted, &point).filter(|jump| !jump.is_zero())?;
            let total = sums::running_total(&counted.tidied(&(jump * direction)))?;
            Some((self.shortest(&total).replace(&sums::counter(), &Func::Floor.of(index)), true))
        };
        let all = |count: i64| {
            let corrections = (0..count).map(|offset| family(count, offset)).collect::<Option<Vec<_>>>();
            corrections.filter(|all| all.iter().any(|(_, is_mended)| *is_mended))
        };
        match FAMILIES.into_iter().find_map(all) {
            Some(corrections) => {
                self.piece.is_continuous &= corrections.iter().all(|(_, is_proved)| *is_proved);
                self.subtract(Expr::sum(corrections.into_iter().map(|(own, _)| own)));
                self.piece.breaks.extend((-1..3).map(at).filter(|own| !own.is_invalid()));
            }
            None => self.piece.jumps = true,
        }
    }
}
