//! Walking and rebuilding terms.

use super::{Expr, Kind, Operands, OrderedSet};

impl Kind {
    #[inline]
    pub(crate) fn operands(&self) -> &[Expr] {
        match self {
            Kind::Sum(operands) | Kind::Product(operands) | Kind::Call(_, operands) | Kind::Apply(_, operands) => {
                operands
            }
            Kind::Power(operands) => operands,
            _ => &[],
        }
    }
}

impl Expr {
    #[inline]
    pub(crate) fn operands(&self) -> &[Expr] {
        self.kind().operands()
    }

    /// The same head over other operands, in normal form.
    pub(crate) fn with_operands(&self, operands: Operands) -> Expr {
        if self.operands() == operands.as_slice() { self.clone() } else { self.over(operands) }
    }

    fn over(&self, operands: Operands) -> Expr {
        match self.kind() {
            Kind::Sum(_) => Expr::sum(operands),
            Kind::Product(_) => Expr::product(operands),
            Kind::Power(_) => operands[0].pow(&operands[1]),
            Kind::Call(func, _) => Expr::call_of(*func, operands),
            Kind::Apply(name, _) => Expr::apply(name, operands[0].clone(), operands.into_iter().skip(1)),
            _ => self.clone(),
        }
    }

    /// Maps the operands.
    pub(crate) fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        for (at, operand) in self.operands().iter().enumerate() {
            let new = change(operand);
            if new != *operand {
                let mut operands = self.operands_before(at, new);
                self.operands()[at + 1..].iter().for_each(|operand| operands.push(change(operand)));
                return self.over(operands);
            }
        }
        self.clone()
    }

    /// The same where `None` stands for no change, which spares the copies of what stays.
    pub(crate) fn amend(&self, mut change: impl FnMut(&Expr) -> Option<Expr>) -> Option<Expr> {
        let (at, new) = self.operands().iter().enumerate().find_map(|(at, operand)| Some((at, change(operand)?)))?;
        let mut operands = self.operands_before(at, new);
        self.operands()[at + 1..].iter().for_each(|own| operands.push(change(own).unwrap_or_else(|| own.clone())));
        Some(self.over(operands))
    }

    #[inline(never)]
    fn operands_before(&self, at: usize, last: Expr) -> Operands {
        let mut operands = Operands::with_capacity(self.operands().len());
        self.operands()[..at].iter().for_each(|operand| operands.push(operand.clone()));
        operands.push(last);
        operands
    }

    /// Maps the operands, and fails if one of them does.
    pub(crate) fn try_map(&self, change: impl FnMut(&Expr) -> Option<Expr>) -> Option<Expr> {
        Some(self.with_operands(self.operands().iter().map(change).collect::<Option<_>>()?))
    }

    /// Replaces the outermost subterms for which `change` gives a term.
    pub(crate) fn rewrite(&self, change: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        change(self).unwrap_or_else(|| self.map(|operand| operand.rewrite(change)))
    }

    /// Replaces every literal occurrence of `old`.
    pub(crate) fn replace(&self, old: &Expr, new: &Expr) -> Expr {
        fn replaced(term: &Expr, old: &Expr, new: &Expr) -> Option<Expr> {
            match term {
                _ if term == old => Some(new.clone()),
                _ if term.depth() <= old.depth() || term.is_free() && !old.is_free() => None,
                _ => term.amend(|operand| replaced(operand, old, new)),
            }
        }
        (old != new).then(|| replaced(self, old, new)).flatten().unwrap_or_else(|| self.clone())
    }

    /// The formula with the values for the symbols of these names.
    pub(crate) fn filled(&self, names: &[&str], values: &[Expr]) -> Expr {
        self.rewrite(&mut |part| match part.kind() {
            Kind::Symbol(name) => values.get(names.iter().position(|own| *own == &**name)?).cloned(),
            _ => (!part.has_symbol()).then(|| part.clone()),
        })
    }

    /// The term with `value` for `x`.
    pub(crate) fn at(&self, value: &Expr) -> Expr {
        self.replace(&Expr::var(), value)
    }

    /// Whether the term or any subterm passes the test.
    pub(crate) fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    pub(crate) fn contains(&self, part: &Expr) -> bool {
        self == part || self.depth() > part.depth() && self.operands().iter().any(|operand| operand.contains(part))
    }

    /// Visits the term and its subterms, parents first, going below those for which `visit` is true.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr) -> bool) {
        if visit(self) {
            self.operands().iter().for_each(|operand| operand.walk(visit));
        }
    }

    /// The names of the symbols in the expression, sorted.
    pub fn symbols(&self) -> Vec<&str> {
        let mut names = OrderedSet::default();
        self.walk(&mut |part| {
            if let Kind::Symbol(name) = part.kind() {
                names.insert(&**name);
            }
            part.has_symbol()
        });
        names.sort();
        names.into_iter().collect()
    }
}
