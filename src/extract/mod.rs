//! Shrinking answers, and choosing among them.

mod collect;
mod cost;
mod exact;
mod greedy;
mod readable;
mod saturated;
mod shrink;
#[cfg(test)]
mod tests;

pub use cost::Cost;
pub(crate) use readable::with_tangents;
pub use saturated::{Extractor, Saturated};

use crate::expr::{Expr, Func, FunctionClass, Heads};
use crate::graph::Graph;
use crate::options::Parts;
use crate::rules::RuleSet;

use exact::{ExactExtractor, Weights};
use shrink::Shrinker;

/// No form is nested deeper than this, unless the term already was.
const MAX_DEPTH: usize = 96;

/// The most rounds of refining an answer and extracting from its graph.
const MAX_EXTRACTIONS: usize = 3;

/// The most forms of an answer that are tried under further conditions.
const MAX_CONDITIONAL_FORMS: usize = 4;

/// How much work goes into finding a better answer once there is one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Tidy the first answer.
    Quick,
    /// Look a little further, and shrink the best candidates.
    #[default]
    Normal,
    /// Spend many times as much for the last few leaves.
    Thorough,
}

/// What to shrink towards, and with what.
#[derive(Clone)]
pub(crate) struct Settings<'a> {
    pub cost: Cost,
    pub effort: Effort,
    /// The most answers to return.
    pub wanted: usize,
    /// Classes of function up to this one count as equal, because the integrand holds it.
    pub floor: FunctionClass,
    /// The leaves of the integrand, or of the term that is simplified.
    pub posed_leaves: usize,
    pub rules: &'a RuleSet,
    pub parts: Parts,
}

/// Answers are ordered by these fields in turn, lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    has_integral: bool,
    class: FunctionClass,
    has_i: bool,
    cost: u64,
    leaves: usize,
}

impl Settings<'_> {
    fn rank(&self, answer: &Expr) -> Rank {
        Rank {
            has_integral: answer.heads().contains(Heads::of(Func::Integral)),
            class: answer.function_class().max(self.floor),
            has_i: answer.has_i(),
            cost: self.cost.of(answer),
            leaves: answer.leaf_count(),
        }
    }

    /// A smaller form is no better if it brings in a higher class of function or an `I`, or nests too deeply.
    fn admits(&self, form: &Expr, term: &Expr) -> bool {
        !form.is_invalid()
            && form.function_class() <= term.function_class().max(self.floor)
            && form.has_i() <= term.has_i()
            && form.depth() <= MAX_DEPTH.max(term.depth())
    }

    /// The work allowed for the optional steps on a term of this size.
    fn budget(&self, term: &Expr) -> u64 {
        let units = 16_000 + 60 * term.leaf_count() as u64;
        match self.effort {
            Effort::Quick => units / 4,
            Effort::Normal => units,
            Effort::Thorough => units * 16,
        }
    }

    /// Best first, without repeats. Of two sources of one answer, the earlier stays.
    fn sort(&self, answers: &mut Vec<Answer>) {
        if answers.len() < 2 {
            return;
        }
        answers.sort_by_cached_key(|Answer { term, .. }| (self.rank(term), term.depth(), term.clone()));
        answers.dedup_by(|a, b| a.term == b.term);
    }
}

/// An antiderivative, and where it comes from.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub term: Expr,
    /// The position of the candidate that it was made from.
    pub source: usize,
    /// The constants that identities took to be nonzero on the way.
    pub assumed: Vec<Expr>,
}

impl Answer {
    /// The candidates as they are.
    pub(crate) fn all(candidates: impl IntoIterator<Item = Expr>) -> Vec<Self> {
        candidates.into_iter().enumerate().map(|(source, term)| Self { term, source, assumed: Vec::new() }).collect()
    }

    fn with(&self, term: Expr) -> Self {
        Self { term, ..self.clone() }
    }
}

/// The best few distinct antiderivatives that the candidates lead to, best first.
///
/// The candidates are equal only up to a piecewise constant, so they never share a class. `inspect` gets the graph.
pub(crate) fn shrink(candidates: &[Answer], settings: &Settings, inspect: impl FnOnce(&mut Graph)) -> Vec<Answer> {
    match settings.cost {
        Cost::Readable => readable::antiderivatives(candidates, settings, inspect),
        _ => shrink_by_moves(candidates, settings, inspect),
    }
}

fn shrink_by_moves(candidates: &[Answer], settings: &Settings, inspect: impl FnOnce(&mut Graph)) -> Vec<Answer> {
    let mut candidates = candidates.to_vec();
    settings.sort(&mut candidates);
    let mut shrinker = Shrinker::new(settings);
    shrinker.is_antiderivative = true;
    let mut answers: Vec<Answer> = Vec::new();
    for candidate in &candidates {
        // Only a candidate that cannot win by its class, or by losing its I, is measured against the best so far.
        let is_rival = |best: &&Answer| {
            let (own, rival) = (settings.rank(&candidate.term), settings.rank(&best.term));
            (rival.has_integral, rival.class, rival.has_i) <= (own.has_integral, own.class, own.has_i) && !rival.has_i
        };
        let may_prune =
            settings.wanted == 1 && settings.effort < Effort::Thorough && matches!(settings.cost, Cost::LeafCount);
        shrinker.record = answers.first().filter(|_| may_prune).filter(is_rival).map(|best| best.term.leaf_count());
        let leaves = candidate.term.leaf_count();
        let is_long = leaves > candidates[0].term.leaf_count() * 3 / 2;
        if !(is_long && shrinker.record.is_some_and(|record| leaves > 4 * record + 20)) {
            answers.extend(antiderivatives(&mut shrinker, candidate, settings));
            settings.sort(&mut answers);
        }
    }
    shrinker.record = None;
    if let Some(best) = answers.first().cloned() {
        answers.extend(shrinker.nested(&best.term, true).into_iter().map(|form| best.with(form)));
        for (term, conditions) in shrinker.conditional_forms(&best.term).into_iter().take(MAX_CONDITIONAL_FORMS) {
            let assumed = [best.assumed.clone(), conditions].concat();
            let forms = antiderivatives(&mut shrinker, &Answer { term, assumed, ..best.clone() }, settings);
            answers.extend(forms.into_iter().filter(|form| settings.rank(&form.term) < settings.rank(&best.term)));
        }
    }
    settings.sort(&mut answers);
    answers.truncate(settings.wanted);
    for answer in answers.clone() {
        let rivals = shrinker.graph.facts_of(&answer.term).filter(|_| settings.wanted > 1).map(|class| &class.terms);
        let admitted = rivals.into_iter().flatten().filter(|rival| settings.admits(rival, &answer.term));
        answers.extend(admitted.map(|rival| answer.with(rival.clone())));
    }
    answers.extend(answers.first().map(|best| best.with(extract(&mut shrinker, &best.term, settings))));
    settings.sort(&mut answers);
    answers.truncate(settings.wanted);
    inspect(&mut shrinker.graph);
    answers
}

/// The best antiderivatives that one candidate leads to.
fn antiderivatives(shrinker: &mut Shrinker, candidate: &Answer, settings: &Settings) -> Vec<Answer> {
    let mut answers: Vec<_> =
        shrinker.antiderivatives(&candidate.term).into_iter().map(|term| candidate.with(term)).collect();
    for lower in [Shrinker::in_lower_class, Shrinker::with_real_kernels] {
        settings.sort(&mut answers);
        if let Some(lowered) = answers.first().and_then(|best| lower(shrinker, &best.term)) {
            answers.extend(shrinker.antiderivatives(&lowered).into_iter().map(|term| candidate.with(term)));
        }
    }
    answers
}

/// A way to a smaller form of the same value.
pub(crate) type Method = fn(&Expr, &Settings) -> Expr;

/// The best form found of the same value, for generic values of the symbols.
pub(crate) fn simplify(expr: &Expr, settings: &Settings) -> Expr {
    best_form(expr, settings, false)
}

/// The same for an antiderivative that was shrunk before it was reworked. It is not saturated first.
pub(crate) fn shrink_again(expr: &Expr, settings: &Settings) -> Expr {
    best_form(expr, settings, true)
}

fn best_form(expr: &Expr, settings: &Settings, is_antiderivative: bool) -> Expr {
    if matches!(settings.cost, Cost::Readable) {
        return readable::simplify(expr, settings);
    }
    let mut shrinker = Shrinker::new(settings);
    shrinker.is_antiderivative = is_antiderivative;
    let best = shrinker.simplified(expr);
    let is_series = best.function_class() == FunctionClass::Hypergeometric;
    let conditional = shrinker.conditional_forms(&best).into_iter().take(MAX_CONDITIONAL_FORMS).map(|(form, _)| form);
    let others: Vec<Expr> = conditional.chain(is_series.then(|| shrinker.in_lower_class(&best)).flatten()).collect();
    let forms = [best].into_iter().chain(others.iter().map(|form| shrinker.simplified(form)));
    let best = forms.min_by_key(|form| settings.rank(form)).unwrap_or_else(|| expr.clone());
    let best = shrinker.nested(&best, false).into_iter().min_by_key(|form| settings.rank(form)).unwrap_or(best);
    let best = extract(&mut shrinker, &best, settings);
    if settings.rank(&best) <= settings.rank(expr) { best } else { expr.clone() }
}

/// The cheapest term of a class. The parts of each term extracted are refined in their turn, while that pays.
fn extract(shrinker: &mut Shrinker, term: &Expr, settings: &Settings) -> Expr {
    let mut best = term.clone();
    for round in 0..MAX_EXTRACTIONS * usize::from(settings.parts.extraction) {
        if !shrinker.refine(&best) && round > 0 {
            break;
        }
        shrinker.add_runners_up(&best);
        let graph = &mut shrinker.graph;
        if !has_choice(graph, &best, None, matches!(settings.cost, Cost::LeafCount)) {
            break;
        }
        let root = graph.add(&best);
        graph.rebuild();
        let extracted = match &settings.cost {
            _ if graph.is_unsound() => None,
            Cost::LeafCount => ExactExtractor::new(graph, root, Weights::Leaves).term(root),
            Cost::NodeCount => ExactExtractor::new(graph, root, Weights::Nodes).term(root),
            cost => greedy::extract_greedily(graph, root, cost),
        };
        match extracted.filter(|new| settings.admits(new, &best) && settings.rank(new) < settings.rank(&best)) {
            Some(better) => best = better,
            None => break,
        }
    }
    best
}

/// Whether the class of a part of a term has another node that an extractor could choose.
///
/// By leaves, that needs a node that is no longer where it would stand, or that has a choice below it in its turn.
fn has_choice(graph: &Graph, part: &Expr, parent: Option<&Expr>, counts_leaves: bool) -> bool {
    let may_win = |rival: &Expr| {
        // In a node of its own kind it loses its head, and its number joins the other's.
        let merges = parent.is_some_and(|own| own.is_sum() && rival.is_sum() || own.is_product() && rival.is_product());
        !counts_leaves || merges || rival.leaf_count() <= part.leaf_count() || graph.has_rivals_below(rival)
    };
    let has_rival = graph
        .facts_of(part)
        .is_some_and(|class| class.terms.len() > 1 && class.terms.iter().any(|rival| rival != part && may_win(rival)));
    has_rival
        || graph.has_rivals() && part.operands().iter().any(|own| has_choice(graph, own, Some(part), counts_leaves))
}
