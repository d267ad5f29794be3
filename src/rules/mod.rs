//! Rules. `read` turns rule files into data, and `apply` matches and fires them. `docs/rules.md` describes the
//! language.

mod apply;
mod read;

pub(crate) use apply::{Context, Firing, Rewrite, Traits, meaning};
pub(crate) use read::{Family, Operator, Rule, RuleKind, Source, Statement, Use};
pub use read::{RuleError, RuleSet};
