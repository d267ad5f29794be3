//! Running a rule. Guards fill in formulas, and formulas call operators that are rules again.

use smallvec::SmallVec;

use super::basis::{self, Identities};
use super::bindings::Bindings;
use super::traits::Traits;
use super::{meaning, normal, operators, predicates};
use crate::expr::{Expr, Factors, Func, Gathering, Heads, Kind, Operands, Terms};
use crate::graph::{Graph, Law};
use crate::rules::read::guard::Guard;
use crate::rules::read::scope::Slot;
use crate::rules::read::template::Template;
use crate::rules::read::vocabulary::Operator;
use crate::rules::read::{Rule, RuleKind, RuleSet, Use};
use crate::signs::{Known, Signs};
use crate::{ansatz, numeric, risch, work};

/// How deeply `define`d operators and normal forms may call one another.
const MAX_RECURSION: usize = 100;

/// The most results of one rule on one term.
const MAX_RESULTS: usize = 16;

/// What a rule gave.
pub(crate) struct Firing {
    pub result: Expr,
    /// The terms that it took to be nonzero.
    pub assumed: Vec<Expr>,
    /// The subterms that it matched as another node of their class, each with that node.
    pub detours: Vec<[Expr; 2]>,
}

/// Most rules give one result at most.
type Firings = SmallVec<[Firing; 1]>;

/// Supplies the antiderivatives that rules ask for.
pub(crate) type Oracle<'a> = &'a mut dyn FnMut(&Expr) -> Option<Expr>;

/// Runs the operators of the real line, which need more than a term.
pub(crate) type Host<'a> = &'a mut dyn FnMut(Operator, &[Expr]) -> Option<Expr>;

/// What guards and operators can reach while a rule is applied.
pub(crate) struct Context<'r, 'o> {
    pub(super) rules: &'r RuleSet,
    /// The identities that normal forms and proofs have used.
    pub(crate) laws: Vec<Law<'r>>,
    assumed: Vec<Expr>,
    oracle: Option<Oracle<'o>>,
    host: Option<Host<'o>>,
    known: &'r Known,
    file: usize,
    depth: usize,
}

type Next<'a, 'r, 'o> = &'a mut dyn FnMut(&mut Bindings, &mut Context<'r, 'o>) -> bool;

impl Rule {
    pub(crate) fn law(&self) -> Law<'_> {
        let [name, method] = self.labels();
        Law { name, method }
    }
}

impl<'r, 'o> Context<'r, 'o> {
    pub(crate) fn new(rules: &'r RuleSet, oracle: Option<Oracle<'o>>) -> Self {
        Self {
            rules,
            laws: Vec::new(),
            assumed: Vec::new(),
            oracle,
            host: None,
            known: rules.known(),
            file: 0,
            depth: 0,
        }
    }

    /// A context for the real line, under other assumptions than those of the rules.
    pub(crate) fn assuming(rules: &'r RuleSet, known: &'r Known, host: Option<Host<'o>>) -> Self {
        Self { known, host, ..Self::new(rules, None) }
    }

    /// What the first rule of this use that applies makes of the top of a term.
    pub(crate) fn look_up(&mut self, term: &Expr, when: Use) -> Option<Expr> {
        Some(self.evaluate(self.rules.with_use(when, term.all_heads()), when, term)?.1)
    }

    /// The value of an operator of the files that are always loaded.
    pub(crate) fn operator(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        self.call(self.rules.clauses(RuleSet::REAL_LINE, name)?, arguments)
    }

    /// The normal form of an integrand.
    pub(crate) fn normalise(&mut self, integrand: &Expr) -> Expr {
        normal::normalise(integrand, self)
    }

    /// The normal form of a part of a term, by the identities of the given use.
    pub(crate) fn normalise_part(&mut self, term: &Expr, when: Use) -> Expr {
        normal::normalise_part(term, when, self)
    }

    /// Whether the identities prove the term to be zero.
    pub(crate) fn is_zero(&mut self, term: &Expr) -> bool {
        basis::is_zero(term, self)
    }

    /// The term in the few kernels of the basis.
    pub(crate) fn in_basis(&mut self, term: &Expr) -> Option<Expr> {
        basis::in_basis(term, self, 0)
    }

    /// Applies a rule to one node. Below it, the pattern is matched against the classes of the graph.
    pub(crate) fn fire(&mut self, rule: &Rule, when: Use, node: &Expr, graph: Option<&Graph>) -> Firings {
        let mut firings = Firings::new();
        self.search(rule, when, node, graph, &mut |firing| {
            if firings.iter().all(|own| own.result != firing.result) {
                firings.push(firing);
            }
            !rule.head().is_some_and(|head| head.every_match) || firings.len() == MAX_RESULTS
        });
        firings
    }

    fn search(
        &mut self,
        rule: &Rule,
        when: Use,
        node: &Expr,
        graph: Option<&Graph>,
        found: &mut dyn FnMut(Firing) -> bool,
    ) -> bool {
        let Some(head) = rule.head().filter(|_| self.depth < MAX_RECURSION && work::charge(1).is_some()) else {
            return false;
        };
        let outer = std::mem::replace(&mut self.file, rule.file);
        self.depth += 1;
        let done = head.pattern.search(node, &mut Bindings::new(graph, node), &mut |bindings| {
            // A goal's rules have met its own nodes before they are matched against the classes.
            if rule.kind == RuleKind::Integral && graph.is_some() && bindings.detours.is_empty() {
                return false;
            }
            self.satisfy(&head.comparisons, bindings, &mut |bindings, context| {
                let Some(body) = rule.body() else { return false };
                let further = body.guards_of_uses.iter().find(|(uses, _)| uses & when.bit() != 0);
                context.satisfy(&body.guards, bindings, &mut |bindings, context| {
                    if further.is_some_and(|(_, guards)| !context.satisfy(guards, bindings, &mut |_, _| true)) {
                        return false;
                    }
                    // An operator that ran out of work may have left its job half done.
                    let Some(outcome) = rule.result() else { return false };
                    let result = context.fill(&outcome.gives, bindings).filter(|_| !work::exhausted());
                    result.is_some_and(|result| {
                        found(Firing { result, assumed: context.assumed.clone(), detours: bindings.detours.clone() })
                    })
                })
            })
        });
        self.depth -= 1;
        self.file = outer;
        done
    }

    /// The first of the rules that applies, and its result.
    fn evaluate(
        &mut self,
        rules: impl IntoIterator<Item = &'r Rule>,
        when: Use,
        term: &Expr,
    ) -> Option<(&'r Rule, Expr)> {
        let (mut found, traits) = (None, Traits::of(term));
        let rule = rules.into_iter().filter(|rule| rule.may_apply(term, traits)).find(|rule| {
            self.search(rule, when, term, None, &mut |firing| {
                found = Some(firing.result);
                true
            })
        });
        rule.zip(found)
    }

    /// The value of a `define`d operator.
    fn call(&mut self, clauses: &'r [Rule], arguments: &[Expr]) -> Option<Expr> {
        let (_clause, value) = match arguments {
            [argument] => self.evaluate(clauses, Use::Search, argument),
            _ => self.evaluate(clauses, Use::Search, &Expr::call(Func::List, arguments.iter().cloned())),
        }?;
        #[cfg(test)]
        _clause.source.is_reached.store(true, std::sync::atomic::Ordering::Relaxed);
        Some(value)
    }

    /// Calls `next` for each way in which all the guards hold, until it returns true.
    fn satisfy(&mut self, guards: &[Guard], bindings: &mut Bindings, next: Next<'_, 'r, 'o>) -> bool {
        let mut guards = guards;
        let (guard, others) = loop {
            let Some((guard, others)) = guards.split_first() else { return next(bindings, self) };
            match self.test(guard, bindings) {
                Some(true) => guards = others,
                Some(false) => return false,
                None => break (guard, others),
            }
        };
        let next: Next<'_, 'r, 'o> = &mut |bindings, context| context.satisfy(others, bindings, next);
        let mut fill = |term: &Template| self.fill(term, bindings);
        match guard {
            Guard::All(guards) => self.satisfy(guards, bindings, next),
            Guard::Either(guards) => {
                let mut held = false;
                for guard in guards {
                    let done = self.satisfy(std::slice::from_ref(guard), bindings, &mut |bindings, context| {
                        held = true;
                        next(bindings, context)
                    });
                    if held {
                        return done;
                    }
                }
                false
            }
            Guard::Nonzero(term) => {
                let Some(term) = fill(term).filter(numeric::is_nonzero) else { return false };
                if term.as_number().is_some() {
                    return next(bindings, self);
                }
                self.assumed.push(term);
                let done = next(bindings, self);
                self.assumed.pop();
                done
            }
            Guard::Is(term, pattern) => {
                let Some(term) = fill(term) else { return false };
                pattern.search(&term, bindings, &mut |bindings| next(bindings, self))
            }
            Guard::Let(slot, term) => fill(term).is_some_and(|value| self.assign(*slot, value, bindings, next)),
            Guard::Choose(slot, choice, term) => {
                let mut values =
                    fill(term).map(|term| predicates::choices(*choice, &term)).unwrap_or_default().into_iter();
                values.any(|value| !work::exhausted() && self.assign(*slot, value, bindings, next))
            }
            _ => false,
        }
    }

    /// Whether a guard holds, unless it is one that binds or assumes something.
    fn test(&mut self, guard: &Guard, bindings: &mut Bindings) -> Option<bool> {
        let definitions = self.rules.definitions();
        Some(match guard {
            Guard::Test(test, term) => self.holds(term, bindings, |context, term| {
                predicates::test(*test, term, definitions, context.known, context)
            }),
            Guard::Relation(relation, a, Template::Literal(b)) => {
                self.holds(a, bindings, |context, a| predicates::relate(*relation, a, b, context))
            }
            Guard::Relation(relation, a, b) => self
                .fill(a, bindings)
                .is_some_and(|a| self.holds(b, bindings, |context, b| predicates::relate(*relation, &a, b, context))),
            Guard::Matched(slot, term) => self
                .fill(term, bindings)
                .is_some_and(|term| bindings[*slot].as_ref().is_some_and(|own| meaning::equal(own, &term))),
            Guard::Has(term, heads) => self.holds(term, bindings, |_, term| term.heads().intersects(*heads)),
            Guard::Only(term, heads) => {
                self.holds(term, bindings, |_, term| (*heads | Heads::QUOTIENT).contains(term.heads()))
            }
            Guard::Among(slot, heads) => match bindings[*slot].as_ref().map(Expr::kind) {
                Some(Kind::Call(func, _)) => heads.contains(Heads::of(*func)),
                Some(Kind::Apply(name, _)) => heads.contains(Heads::NAMED) && definitions.get(name).is_some(),
                _ => false,
            },
            // A guard that ran out of work has not been shown to fail.
            Guard::Not(guards) => {
                !guards.iter().any(|guard| self.satisfy(std::slice::from_ref(guard), bindings, &mut |_, _| true))
                    && !work::exhausted()
            }
            _ => return None,
        })
    }

    /// Whether a formula has a value that passes the test. That of a variable is only borrowed.
    #[inline]
    fn holds(
        &mut self,
        formula: &Template,
        bindings: &mut Bindings,
        test: impl FnOnce(&mut Self, &Expr) -> bool,
    ) -> bool {
        match formula {
            Template::Variable(slot) => {
                bindings[*slot].as_ref().is_some_and(|term| !term.is_invalid() && test(self, term))
            }
            _ => self.fill(formula, bindings).is_some_and(|term| test(self, &term)),
        }
    }

    fn assign(&mut self, slot: Slot, value: Expr, bindings: &mut Bindings, next: Next<'_, 'r, 'o>) -> bool {
        let before = bindings[slot].replace(value);
        let done = next(bindings, self);
        bindings[slot] = before;
        done
    }

    /// The formula with its variables filled in, or `None` if an operator fails or the result has no value.
    #[inline]
    fn fill(&mut self, formula: &Template, bindings: &mut Bindings) -> Option<Expr> {
        match formula {
            Template::Variable(slot) => bindings[*slot].as_ref().filter(|value| !value.is_invalid()).cloned(),
            _ => self.build(formula, bindings),
        }
    }

    fn fill_all(&mut self, parts: &[Template], bindings: &mut Bindings) -> Option<Operands> {
        let mut operands = Operands::new();
        for part in parts {
            operands.push(self.fill(part, bindings)?);
        }
        Some(operands)
    }

    /// The sum or the product of the parts, whose values are only borrowed where they are at hand.
    #[inline]
    fn gather<G: Gathering>(&mut self, parts: &[Template], bindings: &mut Bindings) -> Option<Expr> {
        let mut all = G::default();
        for part in parts {
            match part {
                Template::Literal(term) => all.add(term),
                Template::Variable(slot) => all.add(bindings[*slot].as_ref()?),
                _ => all.take(self.build(part, bindings)?),
            }
        }
        Some(all.finish())
    }

    fn build(&mut self, formula: &Template, bindings: &mut Bindings) -> Option<Expr> {
        let mut all = |parts| self.fill_all(parts, bindings);
        let result = match formula {
            Template::Literal(term) => term.clone(),
            Template::Variable(slot) => bindings[*slot].clone()?,
            Template::Sum(terms) => self.gather::<Terms>(terms, bindings)?,
            Template::Product(factors) => self.gather::<Factors>(factors, bindings)?,
            Template::Power(parts) => match (self.fill(&parts[0], bindings)?, &parts[1]) {
                (base, Template::Literal(exponent)) => base.pow(exponent),
                (base, exponent) => base.pow(&self.fill(exponent, bindings)?),
            },
            Template::Call(func, parts) => Expr::call_of(*func, all(parts)?),
            Template::Head(slot, parts) => {
                let given = all(parts)?;
                let call = bindings[*slot].as_ref()?;
                let kept = call.operands().len().checked_sub(given.len())?;
                call.with_operands(call.operands()[..kept].iter().cloned().chain(given).collect())
            }
            Template::Operator(operator, parts) => {
                all(parts).and_then(|arguments| self.operate(*operator, &arguments))?
            }
            Template::Named(name, parts) => {
                let operands = all(parts)?;
                let built_in = Operator::named(name).filter(|_| self.rules.definitions().get(name).is_none());
                match (self.rules.clauses(self.file, name), built_in) {
                    (Some(clauses), _) => self.call(clauses, &operands[1..])?,
                    (None, Some((operator, _))) => self.operate(operator, &operands[1..])?,
                    (None, None) => Expr::apply(name, operands[0].clone(), operands[1..].iter().cloned()),
                }
            }
            Template::Everywhere(name, subject) => {
                let clauses = self.rules.clauses(self.file, name)?;
                everywhere(&self.fill(subject, bindings)?, &mut |part| self.call(clauses, std::slice::from_ref(part)))
            }
            Template::Series { is_sum, index, parts } => {
                let mut terms = Vec::new();
                for k in self.fill(&parts[1], bindings)?.as_i64()?..=self.fill(&parts[2], bindings)?.as_i64()? {
                    work::charge(1)?;
                    bindings[*index] = Some(Expr::int(k));
                    terms.push(self.fill(&parts[0], bindings)?);
                }
                if *is_sum { Expr::sum(terms) } else { Expr::product(terms) }
            }
        };
        (!result.is_invalid()).then_some(result)
    }

    fn operate(&mut self, operator: Operator, arguments: &[Expr]) -> Option<Expr> {
        let definitions = self.rules.definitions();
        match (operator, arguments) {
            (Operator::Antiderivative, [f]) if self.oracle.is_some() => self.oracle.as_mut()?(f),
            (Operator::Root, [u, _]) if !self.known.is_empty() && u.is_free() && u.has_symbol() => {
                // Rules count on the root of a positive constant to be positive.
                let root = operators::run(operator, arguments, definitions)?;
                let is_astray = self.known.is(u, Signs::POSITIVE) && !self.known.is(&root, Signs::POSITIVE);
                Some(if is_astray { u.pow(&arguments[1].recip()) } else { root })
            }
            (Operator::Decide, [u]) => Some(Expr::int(self.known.decide(u)? as i64)),
            (Operator::Normal, [u]) => Some(self.normalise(u)),
            (Operator::RischNorman, [u]) => ansatz::risch_norman(u, definitions, self.rules),
            (Operator::Risch, [u]) => risch::integrate(u, &mut |constant| self.in_basis(constant)),
            _ => operators::run(operator, arguments, definitions).or_else(|| self.host.as_mut()?(operator, arguments)),
        }
    }
}

impl Identities for Context<'_, '_> {
    fn first(&mut self, term: &Expr, when: Use) -> Option<Expr> {
        let heads = if when == Use::Normal { term.heads() } else { term.all_heads() };
        let (rule, result) = self.evaluate(self.rules.with_use(when, heads), when, term)?;
        if !self.laws.contains(&rule.law()) {
            self.laws.push(rule.law());
        }
        Some(result)
    }
}

/// A set without the ansatz's tables borrows the built-in ones.
impl ansatz::Tables for RuleSet {
    fn look_up(&self, table: &str, arguments: &[Expr]) -> Option<Expr> {
        with_tables(self, |context| context.call(context.rules.clauses(usize::MAX, table)?, arguments))
    }

    fn in_normal_form(&self, call: &Expr) -> Option<Expr> {
        with_tables(self, |context| context.first(call, Use::Normal))
    }

    fn towards_basis(&self, call: &Expr) -> Option<Expr> {
        with_tables(self, |context| context.first(call, Use::Basis))
    }
}

fn with_tables(rules: &RuleSet, task: impl FnOnce(&mut Context) -> Option<Expr>) -> Option<Expr> {
    match rules.clauses(usize::MAX, ansatz::MULTIPLE_ANGLE) {
        Some(_) => task(&mut Context::new(rules, None)),
        None => task(&mut Context::new(&RuleSet::builtin(), None)),
    }
}

/// Rewrites every subterm that depends on `x`, the innermost first.
fn everywhere(expr: &Expr, change: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
    if expr.is_free() {
        return expr.clone();
    }
    let rebuilt = expr.map(|operand| everywhere(operand, change));
    change(&rebuilt).unwrap_or(rebuilt)
}
