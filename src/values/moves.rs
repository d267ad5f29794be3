//! Proposals by the identities and by the algebra.

use std::rc::Rc;

use super::{Proposal, Saturation, weight};
use crate::expr::{Distinct, Expr, Func, FunctionClass, Kind, OrderedMap, OrderedSet};
use crate::graph::{Graph, Reason};
use crate::rules::{Context, Family, Rewrite, Use};
use crate::{algebra, work};

/// With more kernels than this below a node, they are not moved.
const MAX_MOVED_KERNELS: usize = 10;

/// Longer sums are not searched in pairs.
const MAX_PAIRED_TERMS: usize = 8;

/// The work for one call of the algebra, and the most leaves that it is given.
const ALGEBRA_WORK: u64 = 4_000;
const MAX_FACTORED_LEAVES: usize = 200;

fn reason<'r>(rewrites: &[&Rewrite<'r>]) -> Reason<'r> {
    let laws = rewrites.iter().map(|rewrite| rewrite.law).collect::<OrderedSet<_>>().into_iter().collect();
    Reason { laws, parts: rewrites.iter().flat_map(|rewrite| rewrite.detours.clone()).collect() }
}

impl<'r> Saturation<'r> {
    /// The unconditional results of all identities at a node. Each node is matched once.
    pub(super) fn rewrites(&mut self, graph: &Graph<'r>, node: &Expr) -> Rc<[Rewrite<'r>]> {
        if let Some(known) = self.rewrites.get(node) {
            return known.clone();
        }
        let mut context = Context::new(self.rules, None);
        let mut rewrites = context.rewrites(node, Use::Saturation, Some(graph));
        for rewrite in &mut rewrites {
            rewrite.term = context.normalise_part(&rewrite.term, self.normal);
        }
        let (rewrites, conditional): (Vec<_>, Vec<_>) = rewrites.into_iter().partition(|own| own.conditions.is_empty());
        let gains = conditional.into_iter().filter(|rewrite| weight(&rewrite.term) < weight(node));
        self.conditional.extend(gains.map(|rewrite| (node.clone(), rewrite)));
        self.rewrites.entry(node.clone()).or_insert(rewrites.into()).clone()
    }

    /// What the identities make of the node itself, and of pairs of its terms.
    pub(super) fn by_identities(&mut self, graph: &Graph<'r>, node: &Expr) -> Vec<Proposal<'r>> {
        let whole = self.rewrites(graph, node);
        let mut proposals: Vec<_> = whole.iter().map(|rewrite| self.tidy(&rewrite.term, reason(&[rewrite]))).collect();
        let terms = if node.terms().len() <= MAX_PAIRED_TERMS { node.terms() } else { &[] };
        let calls: Vec<_> = terms.iter().filter_map(split_call).collect();
        for (at, (own, first)) in calls.iter().enumerate() {
            for (other, second) in &calls[at + 1..] {
                let Some(ratio) = (other / own).as_number().cloned() else { continue };
                for rewrite in self.rewrites(graph, &(*first + second.scaled(&ratio))).iter() {
                    let form = Expr::sum([node.clone(), -(own * *first), -(other * *second), own * &rewrite.term]);
                    proposals.push(self.tidy(&form, reason(&[rewrite])));
                }
            }
        }
        proposals
    }

    /// The node with one identity applied to one kernel below it, or to all, where that leaves no more kernels.
    pub(super) fn by_moves(&mut self, graph: &Graph<'r>, node: &Expr) -> Vec<Proposal<'r>> {
        let kernels = node.transcendental_kernels();
        if kernels.len() > MAX_MOVED_KERNELS {
            return Vec::new();
        }
        let factors = node.terms().iter().flat_map(Expr::factors);
        let powers = factors.filter(|factor| kernels.contains(&factor.base()) || factor.is_kernel());
        let sites: Distinct<&Expr> = kernels.iter().copied().chain(powers).collect();
        let all: Vec<_> = sites.iter().map(|site| (*site, self.rewrites(graph, site))).collect();
        let mut families: OrderedMap<Family, Vec<(&Expr, &Rewrite)>> = OrderedMap::default();
        for (site, rewrites) in &all {
            rewrites.iter().for_each(|rewrite| families.entry(rewrite.family).or_default().push((site, rewrite)));
        }
        let singly = families.values().flat_map(|family| family.chunks(1));
        let mut proposals = Vec::new();
        for changes in singly.chain(families.values().filter(|family| family.len() > 1).map(Vec::as_slice)) {
            let is_new = |kernel: &&Expr| !kernels[..].contains(kernel);
            let brought = changes.iter().flat_map(|(_, rewrite)| rewrite.term.transcendental_kernels()).filter(is_new);
            if brought.collect::<Distinct<_>>().len() > changes.len() || work::exhausted() {
                continue;
            }
            let moved = |term: &Expr| {
                term.rewrite(&mut |part| Some(changes.iter().find(|(site, _)| *site == part)?.1.term.clone()))
            };
            let opened =
                |term: &Expr| Some(moved(term)).filter(|new| new != term).map_or(term.clone(), |new| open(&new));
            let form = if node.is_sum() { node.map(opened) } else { moved(node) };
            if weight(&form) <= 2 * weight(node) {
                proposals.push(self.tidy(&form, reason(&changes.iter().map(|(_, own)| *own).collect::<Vec<_>>())));
            }
        }
        proposals
    }

    /// The node factored and cancelled, as it stands and with its logarithms and special functions in the basis.
    pub(super) fn by_algebra(&mut self, node: &Expr) -> Vec<Proposal<'r>> {
        if node.leaf_count() > MAX_FACTORED_LEAVES {
            return Vec::new();
        }
        let has_basis = |part: &Expr| match part.kind() {
            Kind::Call(func, _) => *func == Func::Log || func.info().class == FunctionClass::Special,
            _ => false,
        };
        let mut forms = Vec::new();
        let is_bracket = |factor: &&Expr| factor.base().is_sum() && !factor.is_free();
        let brackets = || node.factors().iter().filter(is_bracket).map(|factor| factor.is_reciprocal());
        if node.terms().len() > 2
            || node.is_product() && brackets().any(|below| below) && brackets().any(|below| !below)
        {
            forms.push((node.clone(), Vec::new()));
        }
        let count = node.transcendental_kernels().iter().filter(|kernel| has_basis(kernel)).count();
        if count > 1 || node.is_sum() && node.function_class() == FunctionClass::Special {
            let mut context = Context::new(self.rules, None);
            let mut in_basis = |part: &Expr| {
                part.is_kernel()
                    .then(|| has_basis(part).then(|| context.in_basis(part)).flatten().unwrap_or(part.clone()))
            };
            let form = work::with_budget(ALGEBRA_WORK, || node.rewrite(&mut in_basis));
            forms.extend((form != *node).then_some((form, context.laws)));
        }
        let divisors = node.constant_divisors();
        let factored = |(form, laws): (Expr, _)| {
            let form = work::with_budget(ALGEBRA_WORK, || algebra::factor(&form))?;
            let is_unconditional =
                form.constant_divisors().iter().all(|own| !own.has_symbol() || divisors.contains(own));
            is_unconditional.then(|| self.tidy(&form, Reason { laws, parts: Vec::new() }))
        };
        forms.into_iter().filter_map(factored).collect()
    }
}

/// A term as a cofactor and the call or exponential that is its last factor.
fn split_call(term: &Expr) -> Option<(Expr, &Expr)> {
    let (call, others) = term.factors().split_last().filter(|(last, _)| last.is_transcendental())?;
    Some((Expr::from_sorted_factors(others), call))
}

/// Multiplies out the brackets that hold kernels, and leaves such as `(a + b*x)^3` whole, so that like terms meet.
fn open(term: &Expr) -> Expr {
    if term.is_sum() {
        return term.map(open);
    }
    let holds_kernels = |factor: &Expr| factor.is_sum() && factor.has_transcendental();
    let Some(at) = term.factors().iter().position(holds_kernels).filter(|_| work::charge(1).is_some()) else {
        return term.clone();
    };
    let mut others = term.factors().to_vec();
    let bracket = others.remove(at);
    bracket.map(|inner| open(&Expr::product(others.iter().chain([inner]).cloned())))
}
