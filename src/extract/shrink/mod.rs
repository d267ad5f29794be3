//! The saturation of an answer: appliers add a few good forms of each subterm to its class in a live e-graph.
//!
//! Rewriting blindly would drown in the ways to bracket a sum. So a sum is first flattened to monomials over its
//! kernels, where cancellation is plain to see; identities move it from one set of kernels to another; and each flat
//! sum worth a look is collected into brackets again.

mod coefficients;
mod constants;
mod flatten;
mod irreducible;
mod kernels;
mod lowering;
mod moves;
mod polish;
mod refine;
mod signature;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::collect::{collect, nesting};
use super::{Cost, Effort, Settings};
use crate::expr::{Distinct, Expr, FunctionClass, Kind, Rational};
use crate::graph::{Graph, Reason};
use crate::rules::{Context, Rewrite, Use};
use crate::values::Saturation;
use crate::work;

/// A term made by a rule is shrunk in turn, to this depth.
const MAX_CHAIN: usize = 6;

/// A form that is this many leaves behind may still win, in a parent that takes its head or by its own parts.
const LEAF_SLACK: usize = 2;

/// A collected sum that is this many leaves behind the best is not worth polishing.
const POLISH_SLACK: usize = 6;

/// Terms with one value.
type Forms = SmallVec<[Expr; 6]>;

pub(super) struct Shrinker<'a> {
    settings: &'a Settings<'a>,
    /// Whether forms far from the best are kept too, so that any cost can choose among them.
    keeps_all: bool,
    /// Whether the terms come from the rules, which leave little in disguise.
    pub(super) is_antiderivative: bool,
    pub(super) graph: Graph<'a>,
    values: Saturation<'a>,
    /// The nodes that identities rewrite under conditions, each with the result. These merge no classes.
    conditional: Vec<(Expr, Rewrite<'a>)>,
    /// The terms that the appliers have seen. One that they give no other form stays out of the graph.
    settled: Distinct<Expr>,
    /// The close rivals of whole antiderivatives, each with the form that beat it. Only the winner's can matter.
    runners_up: Vec<[Expr; 2]>,
    polished: FxHashMap<Expr, Expr>,
    collected: FxHashMap<Expr, Expr>,
    rewrites: FxHashMap<(Expr, Use), Rc<[Rewrite<'a>]>>,
    no_rewrites: Rc<[Rewrite<'a>]>,
    coefficient_forms: FxHashMap<Expr, Forms>,
    spellings: kernels::Spellings,
    brackets: flatten::Brackets,
    /// The flat antiderivatives from which all moves have been tried.
    climbed: Distinct<Expr>,
    /// The parts that have been nested.
    refined: FxHashSet<Expr>,
    /// The leaves of the best antiderivative so far, if later ones can beat it only by their size.
    pub(super) record: Option<usize>,
    /// The reading of the work meter at which the optional steps stop. The others take linear time, and always run.
    allowance: u64,
    /// The reading at which shrinking began.
    start: u64,
    /// The same for the brackets of the answer, once their turn has come.
    refining_allowance: Option<u64>,
    chain: usize,
}

impl<'a> Shrinker<'a> {
    pub(super) fn new(settings: &'a Settings<'a>) -> Self {
        let cost = settings.cost.clone();
        Self {
            settings,
            keeps_all: !matches!(settings.cost, Cost::LeafCount) || settings.wanted > 1,
            is_antiderivative: false,
            graph: Graph::for_extraction(Arc::new(move |term| cost.of(term))),
            values: Saturation::new(settings.rules, Use::Always),
            conditional: Vec::new(),
            settled: Distinct::default(),
            runners_up: Vec::new(),
            polished: memo(),
            collected: memo(),
            rewrites: memo(),
            no_rewrites: Rc::default(),
            coefficient_forms: FxHashMap::default(),
            spellings: kernels::Spellings::default(),
            brackets: flatten::Brackets::default(),
            climbed: Distinct::default(),
            refined: FxHashSet::default(),
            record: None,
            allowance: 0,
            start: work::spent(),
            refining_allowance: None,
            chain: 0,
        }
    }

    pub(super) fn keeping_all_forms(self) -> Self {
        Self { keeps_all: true, ..self }
    }

    /// The best form found of the same value.
    pub(super) fn simplified(&mut self, term: &Expr) -> Expr {
        let written = self.start(term);
        if self.is_antiderivative {
            return self.best(&written);
        }
        let saturated = self.values.run(&mut self.graph, &written);
        let written = if saturated == written { written } else { self.start(&saturated) };
        self.best(&written)
    }

    /// Gives the kernels of a term their best forms, and leaves a fresh allowance for the term itself.
    fn start(&mut self, term: &Expr) -> Expr {
        let budget = self.settings.budget(term);
        self.allowance = work::spent().saturating_add(budget / 2);
        let written = self.with_best_kernels(term);
        self.allowance = work::spent().saturating_add(budget);
        written
    }

    /// Whether an antiderivative of this size is too far behind for moves to help.
    fn is_outclassed(&self, leaves: usize) -> bool {
        self.record.is_some_and(|record| leaves > record + record / 4 + 12)
    }

    fn is_spent(&self) -> bool {
        work::spent() >= self.allowance || work::exhausted()
    }

    /// Runs the appliers on the class of a term unless that is done, and returns its best form.
    fn best(&mut self, term: &Expr) -> Expr {
        if is_minimal(term) || work::exhausted() {
            return term.clone();
        }
        if term.is_kernel() {
            return self.spelled_kernel(term);
        }
        let written = self.with_best_kernels(term);
        // A rule that leads back to this class finds it settled, and stops.
        if self.settled.insert(written.clone())
            && !(self.graph.class_of(&written).is_some() && self.graph.settle(&written))
        {
            let flat = self.flatten(&written);
            let mut forms = self.climb(&flat, false);
            forms.push(self.polish(&written));
            let best = self.choose(&written, forms);
            if best != written || self.graph.class_of(&written).is_some() {
                self.graph.equate(&written, &best, Reason::default());
                self.graph.settle(&written);
            }
        }
        Some(self.graph.best(&written)).filter(|best| self.settings.admits(best, &written)).unwrap_or(written)
    }

    /// The best form of some flat sums of one value, and the sum that collects best.
    fn arrange(&mut self, flats: &[Expr], is_whole: bool) -> (Expr, Expr) {
        let collected = self.collect_each(flats);
        let best = collected.iter().min_by_key(|(_, form)| form.leaf_count());
        let (source, least) = best.map_or((&flats[0], 0), |(flat, form)| (flat, form.leaf_count()));
        let mut forms = Forms::new();
        for (_, form) in &collected {
            if self.keeps_all || form.leaf_count() <= least + POLISH_SLACK {
                forms.push(self.polish(form));
            }
        }
        if self.keeps_all {
            forms.extend(flats.iter().map(|flat| self.polish(flat)));
        }
        (self.choose_among(&flats[0], forms, is_whole && !self.keeps_all), source.clone())
    }

    /// Each flat sum with its collected form, but for those too long to catch up with a shorter one.
    fn collect_each<'f>(&mut self, flats: &'f [Expr]) -> SmallVec<[(&'f Expr, Expr); 6]> {
        let shortest = flats.iter().map(Expr::leaf_count).min().unwrap_or(0);
        let most = if self.settings.effort == Effort::Thorough { 4 * shortest } else { 2 * shortest } + 12;
        flats.iter().filter(|flat| flat.leaf_count() <= most).map(|flat| (flat, self.collect(flat))).collect()
    }

    fn collect(&mut self, flat: &Expr) -> Expr {
        if !flat.is_sum() {
            return flat.clone();
        }
        self.collected.entry(flat.clone()).or_insert_with(|| collect(flat)).clone()
    }

    /// Collects the sum that has won once more, looking further ahead.
    fn collect_with_care(&mut self, flat: &Expr) -> Option<Expr> {
        let width = match (self.settings.effort, flat.terms().len()) {
            (Effort::Normal, 4..=16) if self.chain == 0 => 2,
            (Effort::Thorough, 3..) => 5,
            _ => return None,
        };
        let collected = (!self.is_spent()).then(|| nesting(flat, width))??;
        Some(self.polish(&collected))
    }

    /// The key by which equal forms are ordered.
    fn size(&self, form: &Expr) -> (u64, usize, usize) {
        (self.settings.cost.of(form), form.leaf_count(), form.depth())
    }

    /// The cheapest of a term and its other forms. It and its close rivals join one class.
    fn choose(&mut self, term: &Expr, forms: Forms) -> Expr {
        self.choose_among(term, forms, false)
    }

    fn choose_among(&mut self, term: &Expr, mut forms: Forms, rivals_wait: bool) -> Expr {
        if forms.iter().all(|form| form == term) {
            return term.clone();
        }
        forms.retain(|form| self.settings.admits(form, term));
        // On a tie a proposal beats the term, so that the way it was written leaves no trace.
        let proposed = forms.iter().min_by_key(|form| self.size(form));
        let is_kept = |form: &&Expr| self.size(form) <= self.size(term);
        let best = proposed.filter(is_kept).unwrap_or(term).clone();
        for form in forms.iter().chain([term]).filter(|form| **form != best) {
            match self.keeps_all || form.leaf_count() <= best.leaf_count() + LEAF_SLACK {
                true if rivals_wait => self.runners_up.push([form.clone(), best.clone()]),
                true => self.graph.equate(form, &best, Reason::default()),
                false => {}
            }
        }
        best
    }

    /// Adds those rivals of an antiderivative to its class that could still win, by the other forms of their parts.
    pub(super) fn add_runners_up(&mut self, winner: &Expr) {
        for [form, _] in self
            .runners_up
            .extract_if(.., |[form, best]| best == winner && self.graph.has_rivals_below(form))
            .collect::<Vec<_>>()
        {
            self.graph.equate(&form, winner, Reason::default());
        }
    }

    /// What the identities of one use make of a node without conditions. Each node is matched once.
    fn rewrites(&mut self, node: &Expr, when: Use) -> Rc<[Rewrite<'a>]> {
        let Self { settings, graph, conditional, no_rewrites, .. } = self;
        let matched = self.rewrites.entry((node.clone(), when)).or_insert_with(|| {
            let classes = settings.parts.e_matching.then_some(&*graph);
            let mut rewrites = Context::new(settings.rules, None).rewrites(node, when, classes);
            let is_conditional = |rewrite: &mut Rewrite| !rewrite.conditions.is_empty() && when != Use::Constant;
            conditional.extend(rewrites.extract_if(.., is_conditional).map(|rewrite| (node.clone(), rewrite)));
            rewrites.retain(|rewrite| rewrite.conditions.is_empty());
            if rewrites.is_empty() { no_rewrites.clone() } else { rewrites.into() }
        });
        matched.clone()
    }

    /// The forms of a term that hold under conditions, and so share no class with it.
    pub(super) fn conditional_forms(&self, term: &Expr) -> Vec<(Expr, Vec<Expr>)> {
        let within = self.conditional.iter().filter(|(node, _)| term.contains(node));
        within.map(|(node, rewrite)| (term.replace(node, &rewrite.term), rewrite.conditions.clone())).collect()
    }

    /// Runs `step` on what a rule has made, unless rules have led to rules too often.
    fn chained(&mut self, term: &Expr, step: impl FnOnce(&mut Self, &Expr) -> Expr) -> Expr {
        if self.chain >= MAX_CHAIN {
            return term.clone();
        }
        self.chain += 1;
        let result = step(self, term);
        self.chain -= 1;
        result
    }
}

/// A table with room for what most answers put in it.
fn memo<K, V>() -> FxHashMap<K, V> {
    FxHashMap::with_capacity_and_hasher(14, Default::default())
}

/// Whether this is an atom, a product of powers of atoms, or a sum of such that share nothing.
fn is_minimal(term: &Expr) -> bool {
    match term.terms() {
        _ if term.depth() > 3 || term.function_class() > FunctionClass::Rational => false,
        [only] => only.factors().iter().all(is_plain),
        terms @ [first, rest @ ..] if terms.len() < 5 && !term.has_i() => {
            let is_apart = |(at, own): (usize, &Expr)| {
                let earlier = || terms[..at].iter().flat_map(Expr::factors);
                let is_new = |factor: &Expr| earlier().all(|other| other.base() != factor.base());
                own.coefficient_and_factors().1.iter().all(|factor| is_plain(factor) && is_new(factor))
            };
            let numbers = || terms.iter().map(|own| own.coefficient_and_factors().0);
            let is_binomial = rest.len() == 1 && first.depth() == 0 && numbers().all(Rational::is_integer);
            (is_binomial || numbers().filter(|number| !number.is_one() && **number != Rational::MINUS_ONE).count() < 2)
                && terms.iter().enumerate().all(is_apart)
        }
        _ => false,
    }
}

/// Whether this is an integer power of an atom.
fn is_plain(factor: &Expr) -> bool {
    match factor.kind() {
        Kind::Power([_, exponent]) => factor.depth() == 1 && exponent.is_integer(),
        _ => factor.depth() == 0,
    }
}
