//! The words for guards and operators. `apply` gives them their meanings.

use std::cmp::Ordering;

macro_rules! words {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $word:literal),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub(in crate::rules) enum $kind { $($variant),* }

        impl $kind {
            pub(super) fn named(word: &str) -> Option<Self> {
                match word { $($word => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

words! {
    /// A guard on one term.
    Test {
        Free = "free", Varies = "varies", Number = "number", Numeric = "numeric", Integer = "integer",
        Fraction = "fraction", Even = "even", Odd = "odd", Natural = "natural", Positive = "positive",
        Negative = "negative", LooksNegative = "looks-negative", SeemsNegative = "seems-negative", Complex = "complex",
        Steady = "steady", Constant = "constant", Zero = "zero", Sum = "sum", Product = "product", Linear = "linear",
        Quadratic = "quadratic", Polynomial = "polynomial", Rational = "rational", Holds = "holds",
        Finite = "finite", Bracketed = "bracketed"
    }
}

impl Test {
    /// Whether it is read off the term, with no assumptions and no algebra.
    pub(in crate::rules) fn is_plain(self) -> bool {
        use Test::*;
        !matches!(self, Positive | Negative | SeemsNegative | Holds | Steady | Constant | Zero)
    }
}

words! {
    /// A guard on two terms.
    Relation {
        Less = "<", AtMost = "<=", Greater = ">", AtLeast = ">=", Equal = "equal", Same = "same", Smaller = "smaller",
        Contains = "contains"
    }
}

impl Relation {
    /// Whether it holds between a term and a number only if the term is a number too.
    pub(super) fn is_plain(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast | Self::Same)
    }

    /// Whether a plain relation holds between two numbers that compare so.
    pub(in crate::rules) fn holds_for(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            _ => order.is_eq(),
        }
    }
}

words! {
    /// A guard that binds a variable to each of some parts of a term in turn.
    Choice { Subterm = "subterm", Factor = "factor", Term = "term" }
}

macro_rules! operators {
    ($($name:ident/$arity:literal),*) => {
        /// A built-in function on terms. When it fails, the rule that calls it does not apply.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operator { $($name),* }

        impl Operator {
            /// The operator of this name, and its arity.
            pub(in crate::rules) fn named(name: &str) -> Option<(Self, usize)> {
                match name { $(stringify!($name) => Some((Self::$name, $arity)),)* _ => None }
            }
        }
    };
}

operators! {
    Int/1, Subst/2, Termwise/1, Antiderivative/1,
    D/1, At/2, Replace/3, InTermsOf/2, InSquare/3, Angle/1, Normal/1, Fresh/1, Leaves/1,
    Distribute/2, Expand/1, ExpandAll/1, Together/1, Factor/1, Numerator/1, Denominator/1, Apart/1, SplitLinear/1,
    IntegrateRational/1, RischNorman/1, Quotient/2, Remainder/2, InPowersOf/2, Degree/1, Coefficient/2, Root/2,
    ReduceRadicals/1, UnfoldRadicals/1, Rationalise/1, TorsionSubstitution/2, ReplaceRoot/3, Stride/2,
    Gcd/2, Binomial/2,
    LeastPrime/1, Genus/1, Radicals/1, ReducedParts/1, Append/2, Risch/1, Descent/1, Mean/2,
    Integral/3, Value/3, Refined/3, Cells/3, EndValue/3, Difference/3, ChangeOfVariable/4, Period/1,
    MellinIntegral/2, Across/3, ParameterValue/4, Decide/1
}

impl Operator {
    /// Whether the name has been taken since version 1 of the format. Any later one yields to a rule file's own.
    pub(super) fn is_reserved(self) -> bool {
        self as u8 <= Self::Binomial as u8
    }
}
