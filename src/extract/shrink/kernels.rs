//! The best form of a function call or of a power that is no integer power, with one spelling for each argument.

use rustc_hash::FxHashMap;

use super::signature::Signature;
use super::{Forms, Shrinker};
use crate::algebra;
use crate::expr::{Constant, Expr, Func, FunctionClass, Kind, OrderedMap, Parity};
use crate::graph::Reason;
use crate::rules::Use;

/// A rule's result may be this many leaves larger than the kernel, and still be shrunk in the hope of a gain.
const HOPE: usize = 4;

/// The arguments met so far, by signature.
#[derive(Default)]
pub(super) struct Spellings {
    arguments: FxHashMap<u64, Expr>,
    /// Each kernel that was met, with the spelling that stands for it in flat sums.
    kernels: FxHashMap<Expr, Expr>,
    /// Those of odd and even functions, of which each stands for its negative too.
    oriented: FxHashMap<u64, Expr>,
}

/// Whether a minus stands before the term, or before a term of one of its brackets.
fn has_sign(term: &Expr) -> bool {
    match term.kind() {
        Kind::Number(number) => number.is_negative(),
        Kind::Power([base, _]) => has_sign(base),
        _ => term.operands().iter().any(has_sign),
    }
}

fn are_equal(a: &Expr, b: &Expr) -> bool {
    a == b || algebra::is_zero(&(a - b))
}

impl Shrinker<'_> {
    /// The term with the best form of each of its outermost kernels.
    pub(super) fn with_best_kernels(&mut self, term: &Expr) -> Expr {
        self.with_better_kernels(term).unwrap_or_else(|| term.clone())
    }

    fn with_better_kernels(&mut self, term: &Expr) -> Option<Expr> {
        match term {
            _ if term.depth() == 0 || term.function_class() == FunctionClass::Rational && !term.has_surd() => None,
            _ if term.is_kernel() && self.spellings.kernels.get(term) == Some(term) => None,
            _ if term.is_kernel() => Some(self.best(term)).filter(|best| best != term),
            _ => term.amend(|operand| self.with_better_kernels(operand)),
        }
    }

    /// The one spelling of a kernel. It stays, so that like terms meet; the extractor may still take a rival.
    pub(super) fn spelled_kernel(&mut self, kernel: &Expr) -> Expr {
        if let Some(spelled) = self.spellings.kernels.get(kernel) {
            return spelled.clone();
        }
        // A rule that leads back to this kernel finds it here, and stops.
        self.spellings.kernels.insert(kernel.clone(), kernel.clone());
        let spelled = self.best_kernel(kernel);
        self.spellings.kernels.insert(kernel.clone(), spelled.clone());
        if spelled.is_kernel() {
            self.spellings.kernels.entry(spelled.clone()).or_insert_with(|| spelled.clone());
        }
        spelled
    }

    fn best_kernel(&mut self, term: &Expr) -> Expr {
        let spelled = match term.kind() {
            Kind::Call(Func::RootSum, operands) => {
                Expr::call(Func::RootSum, [operands[0].clone(), self.best(&operands[1])])
            }
            Kind::Call(func, operands) if func.info().parity != Parity::Neither => {
                let (argument, is_negated) = self.oriented_argument(&operands[0]);
                let call = func.of(argument);
                if is_negated && func.info().parity == Parity::Odd { -call } else { call }
            }
            _ => term.map(|operand| self.argument(operand)),
        };
        if spelled.is_invalid() {
            return term.clone();
        }
        if !spelled.is_kernel() {
            return self.chained(&spelled, Self::with_best_kernels);
        }
        if spelled != *term
            && let Some(best) = self.spellings.kernels.get(&spelled)
        {
            return best.clone();
        }
        if let Some(powers) = self.without_logarithms(&spelled) {
            return powers;
        }
        if let Some(rewrite) = self.rewrites(&spelled, Use::Always).first() {
            return self.chained(&rewrite.term, Self::best);
        }
        let mut forms = Forms::new();
        for rewrite in self.rewrites(&spelled, Use::Smaller).iter() {
            if rewrite.term.leaf_count() <= spelled.leaf_count() + HOPE {
                let form = self.chained(&rewrite.term, Self::with_best_kernels);
                forms.extend((self.size(&form) < self.size(&spelled)).then_some(form));
            }
        }
        self.note_radical(&spelled);
        self.choose(&spelled, forms)
    }

    /// The best form of an argument, or the form under which its value was first met.
    pub(super) fn argument(&mut self, argument: &Expr) -> Expr {
        if argument.depth() == 0 {
            return argument.clone();
        }
        let best = self.best(argument);
        if best.is_kernel() {
            return best;
        }
        let known = self.spellings.arguments.entry(Signature::of(&best).key()).or_insert_with(|| best.clone()).clone();
        if !are_equal(&known, &best) {
            return best;
        }
        if self.size(&best) < self.size(&known) {
            // The kernels must agree now. The extractor can still take the better spelling for all of them.
            self.graph.equate(&known, &best, Reason::default());
        }
        known
    }

    /// The argument or its negative, whichever was met before or else is smaller, and whether it is the negative.
    fn oriented_argument(&mut self, argument: &Expr) -> (Expr, bool) {
        let argument = self.argument(argument);
        if !argument.factors().iter().any(|factor| factor.base().is_sum()) {
            return (argument, false);
        }
        let key = Signature::of(&argument).key();
        if self.spellings.oriented.get(&key) == Some(&argument) {
            return (argument, false);
        }

        let opposite_key = Signature::negated_key(key);
        if let Some(known) = self.spellings.oriented.get(&opposite_key)
            && are_equal(known, &-&argument)
        {
            return (known.clone(), true);
        }
        if has_sign(&argument) {
            let opposite = self.best(&-&argument);
            let size = |form: &Expr| (self.settings.cost.of(form), form.looks_negative());
            if size(&opposite) < size(&argument) {
                self.spellings.oriented.insert(opposite_key, opposite.clone());
                return (opposite, true);
            }
        }
        self.spellings.oriented.insert(key, argument.clone());
        (argument, false)
    }

    /// Whether two calls are likely to be one, up to the spelling and the sign of their arguments.
    pub(super) fn is_same_call(&self, a: &Expr, b: &Expr) -> bool {
        let (Kind::Call(f, first), Kind::Call(g, second)) = (a.kind(), b.kind()) else { return false };
        let agree = |(u, v): (&Expr, &Expr)| {
            u == v
                || u.depth() > 0 && Signature::of(u).agrees_with(Signature::of(v), f.info().parity != Parity::Neither)
        };
        f == g && first.iter().zip(second).all(agree)
    }

    /// `exp(k*log(u) + v)` is `u^k*exp(v)`.
    fn without_logarithms(&mut self, power: &Expr) -> Option<Expr> {
        let Kind::Power([base, exponent]) = power.kind() else { return None };
        if !base.is_constant(Constant::E) || !exponent.any(&mut |part| part.as_call(Func::Log).is_some()) {
            return None;
        }
        let mut exponents: OrderedMap<Expr, Vec<Expr>> = OrderedMap::default();
        for term in self.expanded(exponent)?.terms() {
            let logarithms = term.factors().iter().filter_map(|factor| Some((factor, &factor.as_call(Func::Log)?[0])));
            // Of log(F)*log(x), the constant makes the better base.
            match logarithms.min_by_key(|(_, base)| !base.is_free()) {
                Some((logarithm, base)) => exponents.entry(base.clone()).or_default().push(term / logarithm),
                None => exponents.entry(base.clone()).or_default().push(term.clone()),
            }
        }
        if exponents.keys().all(|key| key == base) {
            return None;
        }
        let powers = exponents.into_iter().map(|(base, terms)| base.pow(&self.best(&Expr::sum(terms))));
        let powers = Expr::product(powers.collect::<Vec<_>>());
        // A few leaves are worth the chance to meet other powers of the same base.
        (powers.leaf_count() <= power.leaf_count() + HOPE).then(|| self.chained(&powers, Self::with_best_kernels))
    }
}
