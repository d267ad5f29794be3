//! The words of a rule file that name things of the product, and its errors.

use std::sync::Arc;

use super::envelope::Fault;
use crate::expr::{Expr, Heads};
use crate::syntax;

/// A rule file that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct RuleError {
    /// The path or name of the file.
    pub file: String,
    /// The line, counted from 1, unless the fault is with the whole file.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// The names of later functions that the users' files of a set have taken for their own functions and operators.
pub(crate) type OwnNames = Arc<[&'static str]>;

pub(super) fn formula(text: &str, own_names: &[&str]) -> Result<Expr, Fault> {
    syntax::parse_formula_with(text, own_names).map_err(|error| Fault::at(text, format!("in \"{text}\": {error}")))
}

/// The heads of these names, all of which must be known.
pub(super) fn heads_named(names: &[&str]) -> Result<Heads, Fault> {
    names.iter().try_fold(Heads::NONE, |all, name| match Heads::named(name) {
        Heads::NONE => Err(Fault::at(name, format!("unknown function `{name}`"))),
        own => Ok(all | own),
    })
}
