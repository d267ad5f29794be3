//! Compiling one rule, in stages.
//!
//! Reading formulas is most of the cost of a cold start, and few rules matter to any one problem. So the pattern of a
//! built-in rule is read when the rule is first considered, its guards when the pattern first matches, and its result when
//! they first hold.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::demand::{self, Demands};
use super::envelope::{Fault, Form, Statement, Usage};
use super::guard::{Guard, compile_pattern, compile_template};
use super::pattern::Pattern;
use super::scope::Scope;
use super::source::{OwnNames, heads_named};
use super::template::Template;
use crate::expr::Heads;

/// Names the identities that are applied together: those of one sweep, or else the variants of one rule.
pub(crate) type Family = u64;

/// What it takes to match a rule.
#[derive(Debug)]
pub(in crate::rules) struct Head {
    pub pattern: Pattern,
    /// The guards that finish the match.
    pub comparisons: Vec<Guard>,
    /// The heads that a term needs for the rule to match it.
    pub needs: Heads,
    /// The heads that a match has among its own terms and factors.
    pub surface: Heads,
    pub family: Family,
    pub every_match: bool,
    pub scope: Scope,
}

/// What it takes to test a match.
#[derive(Debug)]
pub(in crate::rules) struct Body {
    pub guards: Vec<Guard>,
    /// The further guards of some sets of uses.
    pub guards_of_uses: Vec<(u16, Vec<Guard>)>,
    /// What the guards ask of each variable of the pattern.
    pub demands: Vec<Demands>,
    pub scope: Scope,
}

/// What a rule gives.
#[derive(Debug)]
pub(in crate::rules) struct Outcome {
    pub gives: Template,
    pub scope: Scope,
}

impl Head {
    pub(super) fn compile(statement: &Statement, variant: usize, own_names: &OwnNames) -> Result<Self, Fault> {
        let mut scope = Scope::default();
        scope.own_names = own_names.clone();
        scope.optional = statement.words(variant, "optional")?;
        let needs = heads_named(&statement.words(variant, "needs")?.iter().map(String::as_str).collect::<Vec<_>>())?;
        let mut family = FxBuildHasher.hash_one(&*statement.name);
        for clause in statement.clauses(variant, "use") {
            family = Usage::of(&clause)?.family.map_or(family, |name| FxBuildHasher.hash_one(name));
        }
        let every_match = !statement.clauses(variant, "every-match").is_empty();
        let (pattern, comparisons) = compile_pattern(&statement.formula(variant, "match")?, &mut scope)?;
        let (needs, surface) = (needs | pattern.heads(), pattern.surface());
        Ok(Self { pattern, comparisons, needs, surface, family, every_match, scope })
    }
}

impl Body {
    pub(super) fn compile(statement: &Statement, variant: usize, head: &Head) -> Result<Self, Fault> {
        let (mut scope, mut guards, mut guards_of_uses) = (head.scope.clone(), Vec::new(), Vec::new());
        for clause in statement.clauses(variant, "where") {
            guards.extend(Guard::compile_all(Form::of(&clause)?.operands, &mut scope)?);
        }
        for clause in statement.clauses(variant, "use") {
            let usage = Usage::of(&clause)?;
            guards_of_uses.push((usage.uses, Guard::compile_all(usage.guards, &mut scope)?));
        }
        Ok(Self { demands: demand::by_slot(&guards, head.scope.len()), guards, guards_of_uses, scope })
    }
}

impl Outcome {
    pub(super) fn compile(statement: &Statement, variant: usize, body: &Body) -> Result<Self, Fault> {
        let mut scope = body.scope.clone();
        Ok(Self { gives: compile_template(&statement.formula(variant, "gives")?, &mut scope)?, scope })
    }
}
