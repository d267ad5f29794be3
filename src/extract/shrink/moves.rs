//! Moves: one identity applied throughout a flat sum, which takes it to another set of kernels.

use smallvec::{SmallVec, smallvec};

use super::coefficients::{Groups, is_bracket};
use super::polish::kernel_factors;
use super::{Forms, Shrinker};
use crate::expr::{Distinct, Expr, Func, Gathering, Grouped, Kind, Operands, Terms};
use crate::extract::Effort;
use crate::rules::{Family, Use};
use crate::work;

/// The most times that a sweep goes over a sum.
const MAX_SWEEPS: usize = 8;

/// With more calls than this in a sum, they are not tried in pairs.
const MAX_PAIRED_CALLS: usize = 8;

/// With more kernels than this in a sum, those of a rule's result are only looked up as they are spelled.
const MAX_COMPARED_KERNELS: usize = 32;

/// The most leaves that a replacement may add if it leaves as many kernels as before. A new term may add half as many.
const MAX_IDLE_GROWTH: usize = 10;

/// Subterms of a flat sum, each with what is to take its place.
type Replacements = SmallVec<[(Expr, Expr); 2]>;

/// A point of the climb.
struct State {
    /// The flat sum with the best form of each coefficient.
    flat: Expr,
    /// The flat sum that collects best.
    source: Expr,
    size: (u64, usize),
}

enum Move {
    /// Rules applied wherever they match, until none does.
    Sweep(Family),
    Replace(Replacements),
    /// The whole new sum.
    To(Expr),
}

impl Move {
    /// Whether the sum has grown in a way that collecting hardly ever makes up for.
    fn is_futile(&self, flat: &Expr, next: &Expr) -> bool {
        let kernels = |sum: &Expr| sum.transcendental_kernels().len();
        // A constant term may be about to go.
        let [(terms, leaves), (new_terms, new_leaves)] = [flat, next].map(|sum| {
            let varying = sum.terms().iter().filter(|term| !term.is_free());
            (varying.clone().count(), varying.map(Expr::leaf_count).sum::<usize>())
        });
        match self {
            Self::Sweep(_) => false,
            Self::Replace(_) => new_leaves > leaves + MAX_IDLE_GROWTH && kernels(next) >= kernels(flat),
            Self::To(_) if new_terms > terms => new_leaves > leaves + MAX_IDLE_GROWTH / 2,
            Self::To(_) => new_terms < terms && new_leaves > leaves,
        }
    }
}

fn head(kernel: &Expr) -> Option<Func> {
    if let Kind::Call(func, _) = kernel.kind() { Some(*func) } else { None }
}

/// Whether an identity for the site could bring in the kernel. A sine or its like leads only to other angles and to
/// exponentials, and a recurrence only to the nearest orders.
fn may_meet(site: &Expr, kernel: &Expr) -> bool {
    let is_wave = |own: &Expr| head(own).is_some_and(|func| func.is_hyperbolic().is_some());
    match (site.operands(), kernel.operands()) {
        _ if head(site).is_none() => true,
        _ if head(kernel).is_none() => kernel.has_i() || head(site).and_then(Func::is_hyperbolic) != Some(false),
        (own, other) if is_wave(site) => is_wave(kernel) && own != other,
        ([m, _], [n, _]) if head(site) == head(kernel) => match (m.as_number(), n.as_number()) {
            (Some(m), Some(n)) => m != n && (m - n).abs() <= 2.into(),
            (own, other) => site != kernel && own.is_none() && other.is_none(),
        },
        _ => true,
    }
}

/// The parts of a term that a rule can rewrite, the largest first.
fn sites(term: &Expr) -> Operands {
    let kernels = kernel_factors(term);
    let mut sites = Operands::new();
    if kernels.len() > 1 {
        sites.push(Expr::from_sorted_factors(&kernels));
    }
    for factor in &kernels {
        sites.push(factor.clone());
        if !factor.is_kernel() {
            sites.push(factor.base().clone());
        }
    }
    sites
}

/// The term with `new` for one of its [`sites`].
fn replace_site(term: &Expr, site: &Expr, new: &Expr) -> Option<Expr> {
    let factors = term.factors();
    if site.factors().iter().all(|factor| factors.contains(factor)) {
        let others = factors.iter().filter(|factor| !site.factors().contains(factor));
        return Some(Expr::product_of(others.chain([new])));
    }
    let power = factors.iter().find(|factor| factor.base() == site && !factor.is_kernel())?;
    replace_site(term, power, &new.pow(&power.exponent()))
}

impl Shrinker<'_> {
    /// Takes the best move until none gives a smaller sum, and returns the forms met, each collected.
    ///
    /// They are equal, or with `up_to_constant` equal but for a piecewise constant.
    pub(super) fn climb(&mut self, flat: &Expr, up_to_constant: bool) -> Forms {
        let mut seen = Distinct::default();
        let mut forms = Forms::new();
        let mut state = self.visit(flat, up_to_constant, &mut forms);
        let (rounds, growth) = match self.settings.effort {
            Effort::Quick => (1, 8),
            Effort::Normal => (8, 9),
            Effort::Thorough => (32, 24),
        };
        for _ in 0..rounds {
            let flat = state.flat.clone();
            if up_to_constant && (!self.climbed.insert(flat.clone()) || self.is_outclassed(state.size.1)) {
                return forms;
            }
            seen.insert(flat.clone());
            for step in self.moves(&flat, up_to_constant) {
                if self.is_spent() {
                    break;
                }
                let Some(next) = self.make(&flat, &step) else { continue };
                let is_plausible = 8 * next.leaf_count() <= growth * flat.leaf_count() + 80
                    && (self.settings.effort == Effort::Thorough || !step.is_futile(&flat, &next));
                if is_plausible && self.settings.admits(&next, &flat) && seen.insert(next.clone()) {
                    let next = self.visit(&next, up_to_constant, &mut forms);
                    if next.size < state.size {
                        state = next;
                    }
                }
            }
            if state.flat == flat {
                break;
            }
        }
        forms.extend(self.collect_with_care(&state.source));
        forms
    }

    /// Adds the best form of a flat sum to `forms`.
    fn visit(&mut self, flat: &Expr, up_to_constant: bool, forms: &mut Forms) -> State {
        let flat = if up_to_constant { self.without_constant(flat) } else { flat.clone() };
        let mut flats = self.regroup(&flat);
        let (form, source) = self.arrange(&flats, up_to_constant);
        let (cost, leaves, _) = self.size(&form);
        forms.push(form);
        State { flat: flats.swap_remove(0), source, size: (cost, leaves) }
    }

    fn moves(&mut self, flat: &Expr, up_to_constant: bool) -> Vec<Move> {
        let mut moves = Vec::new();
        if self.is_spent() {
            return moves;
        }
        let kernels = flat.transcendental_kernels();
        if kernels.is_empty() {
            return if up_to_constant {
                self.with_other_constants(flat).into_iter().map(Move::To).collect()
            } else {
                moves
            };
        }
        let mut users: Grouped<Expr, Option<&Expr>> = Grouped::default();
        let mut sweeps: Distinct<Family> = Distinct::default();
        for term in flat.terms() {
            sites(term).iter().for_each(|site| _ = users.entry(site.clone()).get_or_insert(term));
            for bracket in term.factors().iter().filter(|factor| is_bracket(factor) && !factor.is_rational_function()) {
                for site in bracket.base().terms().iter().flat_map(sites) {
                    sweeps.extend(self.rewrites(&site, Use::Sweep).iter().map(|rewrite| rewrite.family));
                }
            }
        }
        let mut families: Grouped<Family, Replacements> = Grouped::default();
        for (site, term) in users.iter().filter_map(|(site, term)| Some((site, (*term)?))) {
            sweeps.extend(self.rewrites(site, Use::Sweep).iter().map(|rewrite| rewrite.family));
            let may_mix = kernels.iter().any(|other| may_meet(site, other));
            for when in [Use::Smaller, Use::Mixed].into_iter().take(1 + usize::from(may_mix && kernels.len() > 1)) {
                for rewrite in self.rewrites(site, when).iter() {
                    let is_small = || {
                        replace_site(term, site, &rewrite.term)
                            .is_some_and(|new| new.leaf_count() <= term.leaf_count() + 3)
                    };
                    if self.meets_others(site, &rewrite.term, &kernels) || when == Use::Smaller && is_small() {
                        let new = self.chained(&rewrite.term, Self::with_best_kernels);
                        families.entry(rewrite.family).push((site.clone(), new));
                    }
                }
            }
        }
        for (_, replacements) in families.iter() {
            if (2..=4).contains(&replacements.len()) {
                moves.extend(replacements.iter().map(|one| Move::Replace(smallvec![one.clone()])));
            }
            moves.push(Move::Replace(replacements.clone()));
        }
        moves.extend(sweeps.iter().copied().map(Move::Sweep));
        let are_kin = |(at, own): (usize, &&Expr)| kernels[..at].iter().any(|other| head(other) == head(own));
        if kernels.iter().enumerate().any(are_kin) {
            moves.extend(self.merged_calls(flat, up_to_constant).into_iter().map(Move::To));
        }
        if up_to_constant {
            moves.extend(self.with_other_constants(flat).into_iter().map(Move::To));
        }
        moves
    }

    /// Whether what a rule has made of `site` shares a kernel with the rest of the sum, and brings at most one more.
    fn meets_others(&self, site: &Expr, new: &Expr, kernels: &[&Expr]) -> bool {
        let is_known = |kernel: &&&Expr| {
            let meets = |known: &&Expr| match kernel.kind() {
                // Exponentials merge, so any two may meet.
                Kind::Power(_) => known.base() != *known,
                _ => self.is_same_call(known, kernel),
            };
            kernels.contains(kernel) || kernels.len() <= MAX_COMPARED_KERNELS && kernels.iter().any(meets)
        };
        let all = new.transcendental_kernels();
        let brought = all.iter().filter(|kernel| !site.factors().iter().any(|own| own.base() == **kernel));
        let known = brought.clone().filter(is_known).count();
        known > 0 && brought.count() <= known + 1
    }

    fn make(&mut self, flat: &Expr, step: &Move) -> Option<Expr> {
        match step {
            Move::To(sum) => Some(sum.clone()),
            Move::Sweep(family) => self.sweep(flat, *family),
            Move::Replace(replacements) => self.rewrite_terms(flat, &mut |_, term| {
                let replace = |term: Expr, (site, new): &(Expr, Expr)| replace_site(&term, site, new).unwrap_or(term);
                Some(replacements.iter().fold(term.clone(), replace)).filter(|new| new != term)
            }),
        }
    }

    /// Applies a family of rules until none matches, in brackets too.
    pub(super) fn sweep(&mut self, flat: &Expr, family: Family) -> Option<Expr> {
        let mut sum = flat.clone();
        for _ in 0..MAX_SWEEPS {
            let next = self.rewrite_terms(&sum, &mut |shrinker, term| shrinker.sweep_term(term, family))?;
            if next == sum {
                return Some(sum);
            }
            if next.terms().len() > 24 + 4 * flat.terms().len() {
                return None;
            }
            sum = next;
        }
        None
    }

    fn sweep_term(&mut self, term: &Expr, family: Family) -> Option<Expr> {
        for site in sites(term) {
            if let Some(rewrite) = self.rewrites(&site, Use::Sweep).iter().find(|rewrite| rewrite.family == family) {
                return replace_site(term, &site, &self.chained(&rewrite.term, Self::with_best_kernels));
            }
        }
        let mut brackets = term.factors().iter().filter(|factor| is_bracket(factor) && !factor.is_rational_function());
        brackets.find_map(|bracket| {
            let open = self.flatten(bracket.base());
            let swept = self.sweep(&open, family).filter(|swept| *swept != open && !swept.is_zero())?;
            // A bracket that comes back as it was, in its best form, would be swept for ever.
            let new = replace_site(term, bracket, &swept.pow(&bracket.exponent()))?;
            (self.flatten_closed(&new) != *term).then_some(new)
        })
    }

    /// The flat sum after `change` has rewritten some of its terms, with the sums that it brought in multiplied out.
    fn rewrite_terms(&mut self, flat: &Expr, change: &mut dyn FnMut(&mut Self, &Expr) -> Option<Expr>) -> Option<Expr> {
        let mut terms = Terms::default();
        let mut is_changed = false;
        for term in flat.terms() {
            work::charge(1).filter(|()| !self.is_spent())?;
            let Some(new) = change(self, term) else {
                terms.add(term);
                continue;
            };
            is_changed = true;
            if !new.factors().iter().any(|factor| factor.base().is_sum()) {
                terms.take(self.flatten_closed(&new));
                continue;
            }
            let (old, fresh): (Operands, Operands) =
                new.factors().iter().cloned().partition(|factor| term.factors().contains(factor));
            let (old, fresh) = (Expr::from_sorted_factors(&old), self.expanded(&Expr::from_sorted_factors(&fresh))?);
            fresh.terms().iter().for_each(|part| terms.take(self.flatten_closed(&(part * &old))));
        }
        if is_changed { Some(terms.finish()).filter(|sum| !sum.is_invalid()) } else { Some(flat.clone()) }
    }

    /// Sums in which two calls of one function, with proportional coefficients, have met in a rule.
    fn merged_calls(&mut self, flat: &Expr, up_to_constant: bool) -> Vec<Expr> {
        let mut sums = Vec::new();
        let mut users = Groups::default();
        for term in flat.terms() {
            for call in term.factors().iter().filter(|factor| factor.is_transcendental()) {
                users.entry(call.clone()).push(term.clone());
            }
        }
        if users.len() > MAX_PAIRED_CALLS {
            return sums;
        }
        for (i, (first, with_first)) in users.iter().enumerate() {
            for (second, with_second) in users.iter().skip(i + 1) {
                if head(first) != head(second) || with_first.len() != with_second.len() {
                    continue;
                }
                let cofactor = |term: &Expr, call: &Expr| replace_site(term, call, &Expr::one());
                let cofactors = |terms: &[Expr], call| Expr::sum(terms.iter().filter_map(|term| cofactor(term, call)));
                let (own, other) = (cofactors(with_first, first), cofactors(with_second, second));
                let ratio = other.terms()[0].coefficient_and_factors().0 / own.terms()[0].coefficient_and_factors().0;
                let is_proportional =
                    own.terms().iter().map(|term| term.scaled(&ratio)).eq(other.terms().iter().cloned());
                if !is_proportional || own.contains(second) {
                    continue;
                }
                let pair = first + second.scaled(&ratio);
                for when in
                    [Use::Smaller, Use::Constant].into_iter().take(1 + usize::from(up_to_constant && own.is_free()))
                {
                    for rewrite in self.rewrites(&pair, when).iter() {
                        let merged = &own * self.chained(&rewrite.term, Self::with_best_kernels);
                        let rest =
                            flat.terms().iter().filter(|t| !t.factors().iter().any(|f| f == first || f == second));
                        sums.push(Expr::sum(rest.cloned().chain([self.flatten(&merged)])));
                    }
                }
            }
        }
        sums
    }
}
