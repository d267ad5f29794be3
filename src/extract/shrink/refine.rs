//! A further round of appliers, on the parts of a form that the first round has made.
//!
//! They only add to the classes of those parts. It is for the extractor to put the new forms together.

use super::{Forms, Shrinker, is_minimal};
use crate::expr::{Constant, Distinct, Expr, Func, Kind, OrderedSet};
use crate::extract::Effort;
use crate::graph::Reason;
use crate::{algebra, values, work};

/// The work for nesting a term without parameters. Each parameter makes the algebra dearer and a gain less likely.
const NESTING_WORK: u64 = 40_000;

/// With less work than this for each of its leaves, nesting a term is not begun.
const LEAST_WORK_FOR_A_LEAF: u64 = 20;

/// The brackets get this part of the work that the first round took.
const BRACKET_SHARE: u64 = 20;

/// About what the appliers take for each leaf of a bracket.
const BRACKET_WORK_FOR_A_LEAF: u64 = 6;

/// Longer brackets are left to their parts.
const MAX_BRACKET_LEAVES: usize = 60;

/// Smaller terms are left alone.
const MIN_LEAVES: usize = 10;

impl Shrinker<'_> {
    /// Runs the appliers on the brackets and the arguments of a term, and says whether the graph has grown.
    pub(in crate::extract) fn refine(&mut self, term: &Expr) -> bool {
        let size = self.graph.size();
        let mut brackets = Distinct::default();
        term.walk(&mut |part| {
            let is_wanted =
                part.is_sum() && part != term && (MIN_LEAVES..=MAX_BRACKET_LEAVES).contains(&part.leaf_count());
            brackets.extend(is_wanted.then_some(part));
            !part.is_kernel() && part.leaf_count() > MIN_LEAVES
        });
        // All rounds share one allowance.
        let share = match self.settings.effort {
            Effort::Quick => 0,
            Effort::Normal => (work::spent() - self.start) / BRACKET_SHARE,
            Effort::Thorough => self.settings.budget(term),
        };
        self.allowance = *self.refining_allowance.get_or_insert(work::spent() + share);
        // An identity that loses on the whole sum may still pay in one bracket. The inner ones come first.
        for bracket in brackets.into_iter().rev().take_while(|_| !work::exhausted()) {
            if work::spent() + BRACKET_WORK_FOR_A_LEAF * bracket.leaf_count() as u64 <= self.allowance {
                let best = self.best(bracket);
                self.join(bracket, Forms::from_iter([best]));
            }
        }
        if self.is_worth_more(term) {
            self.saturate_values(term);
            self.nest_arguments(term);
        }
        self.graph.size() > size
    }

    /// Whether the dearer appliers are run. A term that is far longer than the problem was is seldom one in disguise.
    fn is_worth_more(&self, term: &Expr) -> bool {
        match self.settings.effort {
            Effort::Quick => false,
            Effort::Normal if self.is_antiderivative && term.leaf_count() < 2 * MIN_LEAVES => false,
            Effort::Normal if term.has_symbol() => 3 * term.leaf_count() <= 2 * self.settings.posed_leaves,
            Effort::Normal => term.leaf_count() + 2 * MIN_LEAVES <= 2 * self.settings.posed_leaves,
            Effort::Thorough => true,
        }
    }

    fn saturate_values(&mut self, term: &Expr) {
        if self.settings.parts.identities && values::has_related_kernels(term) {
            work::with_budget(self.settings.budget(term) / 4, || self.values.run(&mut self.graph, term));
        }
    }

    fn nest_arguments(&mut self, term: &Expr) {
        let mut parts = OrderedSet::default();
        term.walk(&mut |part| {
            match part.kind() {
                Kind::Product(_) => parts.extend(with_one_exponential(part).map(|_| part)),
                _ if part.is_kernel() => parts.extend(part.operands()),
                _ => {}
            }
            !is_minimal(part) && part.as_call(Func::RootSum).is_none()
        });
        work::with_budget(self.settings.budget(term) * 2, || {
            for part in parts.into_iter().rev().filter(|part| part.leaf_count() >= MIN_LEAVES) {
                if !work::exhausted() && self.refined.insert(part.clone()) {
                    let mut forms = self.nestings(part, false);
                    forms.extend(with_one_exponential(part).map(|(exponent, others)| {
                        let nested = self.nestings(&exponent, false).into_iter().min_by_key(Expr::leaf_count);
                        nested.unwrap_or(exponent).exp() * others
                    }));
                    self.join(part, forms);
                }
            }
        });
    }

    /// Adds the forms that are about as small as a term to its class.
    fn join(&mut self, term: &Expr, forms: Forms) {
        for form in forms {
            if self.settings.admits(&form, term) && (self.keeps_all || form.leaf_count() <= term.leaf_count() + 1) {
                self.graph.equate(&form, term, Reason::default());
            }
        }
    }

    /// Nested forms of a whole term, or of it plus a constant.
    pub(in crate::extract) fn nested(&mut self, term: &Expr, up_to_constant: bool) -> Forms {
        let mut forms = if self.is_worth_more(term) { self.nestings(term, up_to_constant) } else { Forms::new() };
        forms.retain(|form| self.settings.admits(form, term) && self.size(form) < self.size(term));
        forms
    }

    fn nesting_work(&self, term: &Expr) -> u64 {
        match self.settings.effort {
            Effort::Quick => 0,
            Effort::Normal => NESTING_WORK >> (2 * term.symbols().len()).min(16),
            Effort::Thorough => 8 * NESTING_WORK,
        }
    }

    fn nestings(&mut self, term: &Expr, up_to_constant: bool) -> Forms {
        let budget = self.nesting_work(term);
        if term.leaf_count() < MIN_LEAVES || budget < LEAST_WORK_FOR_A_LEAF * term.leaf_count() as u64 {
            return Forms::new();
        }
        let forms = work::with_budget(budget, || algebra::nestings(term, up_to_constant, &mut |sum| self.collect(sum)));
        let least = forms.iter().map(Expr::leaf_count).fold(term.leaf_count(), usize::min);
        let close = forms.iter().filter(|form| form.leaf_count() <= least + super::POLISH_SLACK);
        close.map(|form| self.polish(form)).collect()
    }
}

/// The exponent that a product's exponentials of several bases make together, and its other factors.
fn with_one_exponential(product: &Expr) -> Option<(Expr, Expr)> {
    let is_exponential = |factor: &&Expr| !factor.exponent().is_free() && factor.is_transcendental();
    let powers = || product.factors().iter().filter(is_exponential);
    powers().nth(1).filter(|_| powers().any(|power| power.base().is_constant(Constant::E)))?;
    let others = product.factors().iter().filter(|factor| !is_exponential(factor)).cloned();
    Some((Expr::sum(powers().map(|power| power.exponent() * power.base().log())), Expr::product(others)))
}
