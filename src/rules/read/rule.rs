//! One variant of a rule, which is compiled when it is needed.

use std::borrow::Cow;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, OnceLock};

use super::compile::{Body, Head, Outcome};
use super::envelope::{Fault, Packed, RuleKind, Span, Spans, Statement, Use};
use super::source::OwnNames;
use crate::expr::Heads;
use crate::work;

/// The text of a rule, which its variants share. It is read when one of them is first considered.
#[derive(Debug)]
pub(crate) struct Source {
    pub file: Arc<str>,
    pub line: usize,
    pub own_names: OwnNames,
    pub(super) text: Cow<'static, str>,
    pub(super) statement: OnceLock<Statement>,
    /// Whether it has given the value of an operator.
    #[cfg(test)]
    pub is_reached: std::sync::atomic::AtomicBool,
}

impl Source {
    pub(super) fn span(&self) -> Option<Span> {
        Spans::new(&self.text, self.line).next()?.ok()
    }
}

/// Most looks at a rule need only its first fields, which lie in one line of the cache.
#[derive(Debug)]
#[repr(C, align(64))]
pub(crate) struct Rule {
    /// Those of the heads that it needs which are known without reading it.
    pub(super) mentions: Heads,
    /// All of them.
    pub(super) needs: OnceLock<Heads>,
    /// The traits that the sieve needs in a term, and how much of the rule it has read to know that.
    pub(in crate::rules) traits: AtomicU32,
    /// Rules are tried by rising order. The tens are the cost of the step in the search.
    pub order: u32,
    pub kind: RuleKind,
    pub(super) uses: u16,
    pub source: Arc<Source>,
    /// All the heads that an integrand can have if the rule applies to it, if those are known without reading it.
    pub(super) ceiling: Option<Heads>,
    /// The index of the rule's file in its set.
    pub(in crate::rules) file: usize,
    pub(super) variant: usize,
    /// A built-in rule has this quicker form.
    pub(super) packed: Option<Packed>,
    pub(super) head: OnceLock<Option<Box<Head>>>,
    pub(super) body: OnceLock<Option<Box<Body>>>,
    pub(super) result: OnceLock<Option<Box<Outcome>>>,
}

impl Rule {
    pub(crate) fn statement(&self) -> &Statement {
        self.source
            .statement
            .get_or_init(|| self.source.span().and_then(|span| Statement::read(&span).ok()).unwrap_or_default())
    }

    /// The name and the method.
    pub(crate) fn labels(&self) -> [&str; 2] {
        self.packed.map_or_else(|| [&*self.statement().name, &self.statement().method], |own| own.labels())
    }

    /// Runs one stage of compiling, which reads the clauses with these heads.
    #[cold]
    fn stage<T>(&self, heads: &[&str], compile: impl FnOnce(&Statement, usize) -> Option<T>) -> Option<Box<T>> {
        work::unmetered(|| match self.packed {
            Some(packed) => compile(&Statement::unpack(packed, heads), 0),
            None => compile(self.statement(), self.variant),
        })
        .map(Box::new)
    }

    pub(crate) fn has_use(&self, when: Use) -> bool {
        self.uses & when.bit() != 0
    }

    /// Whether a term with these heads has all that the rule needs.
    #[inline]
    pub(crate) fn suits(&self, heads: Heads) -> bool {
        let needs = || self.head().map_or(self.mentions, |head| head.needs);
        heads.contains(self.mentions) && heads.contains(*self.needs.get_or_init(needs))
    }

    /// Runs all stages now, to find their faults.
    pub(super) fn compile(&self) -> Result<(), Fault> {
        let head = Head::compile(self.statement(), self.variant, &self.source.own_names)?;
        let body = Body::compile(self.statement(), self.variant, &head)?;
        let result = Outcome::compile(self.statement(), self.variant, &body)?;
        self.result.get_or_init(|| Some(Box::new(result)));
        self.head.get_or_init(|| Some(Box::new(head)));
        self.body.get_or_init(|| Some(Box::new(body)));
        Ok(())
    }

    /// A built-in rule that does not compile never applies; a test sees that there is none.
    #[inline]
    pub(in crate::rules) fn head(&self) -> Option<&Head> {
        let compile = |own: &Statement, variant| Head::compile(own, variant, &self.source.own_names).ok();
        self.head.get_or_init(|| self.stage(&["match", "optional", "needs", "use", "every-match"], compile)).as_deref()
    }

    #[inline]
    pub(in crate::rules) fn body(&self) -> Option<&Body> {
        let compile = |own: &Statement, variant| Body::compile(own, variant, self.head()?).ok();
        self.body.get_or_init(|| self.stage(&["where", "use"], compile)).as_deref()
    }

    pub(in crate::rules) fn result(&self) -> Option<&Outcome> {
        let compile = |own: &Statement, variant| Outcome::compile(own, variant, self.body()?).ok();
        self.result.get_or_init(|| self.stage(&["gives"], compile)).as_deref()
    }
}
