//! Matching and applying the rules that `read` has compiled.

mod basis;
mod bindings;
mod context;
mod identities;
mod in_terms_of;
mod matcher;
pub(crate) mod meaning;
mod normal;
mod operators;
mod predicates;
mod sieve;
mod symmetry;
mod traits;

pub(crate) use context::{Context, Firing};
pub(crate) use identities::Rewrite;
pub(crate) use traits::Traits;
