//! Reading and indexing rule files. Nothing here matches or applies a rule.

pub(super) mod compile;
pub(super) mod demand;
mod envelope;
mod file;
pub(super) mod guard;
mod index;
pub(super) mod pattern;
mod rule;
pub(super) mod scope;
mod set;
mod source;
pub(super) mod template;
pub(super) mod vocabulary;

pub(crate) use compile::Family;
pub(crate) use envelope::{RuleKind, Statement, Use};
pub(in crate::rules) use index::Top;
pub(crate) use rule::{Rule, Source};
pub use set::RuleSet;
pub use source::RuleError;
pub(crate) use vocabulary::Operator;
