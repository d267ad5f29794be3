//! Kernels: the subterms that the algebra takes for indeterminates.

use super::{Constant, Distinct, Expr, Func, Heads, Kind};

impl Expr {
    /// Whether the term is anything but an atom, a sum, a product or an integer power.
    pub(crate) fn is_kernel(&self) -> bool {
        match self.kind() {
            Kind::Power([_, exponent]) => !exponent.is_integer(),
            kind => matches!(kind, Kind::Call(..) | Kind::Apply(..)),
        }
    }

    /// Whether the term is a call of a known function, or an exponential.
    pub(crate) fn is_transcendental(&self) -> bool {
        match self.kind() {
            Kind::Power([base, exponent]) => base.is_constant(Constant::E) || !exponent.is_free(),
            kind => matches!(kind, Kind::Call(..)),
        }
    }

    /// The outermost calls and exponentials.
    pub(crate) fn transcendental_kernels(&self) -> Distinct<&Expr> {
        let mut kernels = Distinct::default();
        self.walk(&mut |part| {
            let is_wanted = part.is_transcendental();
            if is_wanted {
                kernels.insert(part);
            }
            !is_wanted && part.depth() > 1
        });
        kernels
    }

    /// Whether the term holds a call or an exponential.
    pub(crate) fn has_transcendental(&self) -> bool {
        self.is_transcendental() || self.operands().iter().any(Expr::has_transcendental)
    }

    /// The heads of the term, those of its parts free of `x` included.
    pub(crate) fn all_heads(&self) -> Heads {
        let own = match self.kind() {
            Kind::Call(func, _) => Heads::of(*func),
            Kind::Constant(Constant::I) => Heads::IMAGINARY,
            Kind::Power([_, exponent]) => match exponent.as_number() {
                Some(n) if n.is_integer() => Heads::QUOTIENT,
                Some(_) => Heads::RADICAL,
                None => Heads::RADICAL | Heads::EXP,
            },
            _ => self.heads(),
        };
        self.operands().iter().fold(own, |heads, operand| heads | operand.all_heads())
    }

    /// The constants that the term divides by, outside any sum over roots or integral, as far as it has symbols.
    pub(crate) fn constant_divisors(&self) -> Vec<Expr> {
        let mut found = Vec::new();
        self.walk(&mut |part| {
            if let Kind::Power([base, exponent]) = part.kind()
                && part.is_free()
                && exponent.looks_negative()
            {
                found.push(base.clone());
            }
            part.has_symbol() && part.as_call(Func::RootSum).is_none() && part.as_call(Func::Integral).is_none()
        });
        found
    }
}
