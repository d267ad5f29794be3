//! The conditions of a rule's `where` clause.

use symbolic_expressions::Sexp;

use super::envelope::{Fault, Form};
use super::pattern::Pattern;
use super::scope::{Scope, Slot};
use super::source::{formula, heads_named};
use super::template::Template;
use super::vocabulary::{Choice, Relation, Test};
use crate::expr::{Expr, Func, FunctionClass, Heads};

#[derive(Debug)]
pub(in crate::rules) enum Guard {
    Test(Test, Template),
    Relation(Relation, Template, Template),
    /// Holds generically, and becomes a condition of the answer.
    Nonzero(Template),
    /// A compound constant of a pattern is what it was matched with.
    Matched(Slot, Template),
    /// The term holds one of the heads.
    Has(Template, Heads),
    /// The term holds no other heads.
    Only(Template, Heads),
    /// The function bound to a head variable is one of these.
    Among(Slot, Heads),
    Is(Template, Pattern),
    Let(Slot, Template),
    Choose(Slot, Choice, Template),
    /// None of these holds.
    Not(Vec<Guard>),
    All(Vec<Guard>),
    Either(Vec<Guard>),
}

pub(super) fn compile_template(text: &str, scope: &mut Scope) -> Result<Template, Fault> {
    // Most operands of guards are one variable.
    if let Some(slot) =
        scope.variable(text).filter(|_| text.len() <= 2 && !matches!(text, "x" | "E" | "I" | "pi" | "oo"))
    {
        return Ok(Template::Variable(slot));
    }
    if let Ok(number) = text.parse::<i8>() {
        return Ok(Template::Literal(Expr::int(number.into())));
    }
    Template::compile(&formula(text, &scope.own_names)?, scope).map_err(|cause| Fault::at(text, cause))
}

/// A pattern, and the guards that compare its deferred parts.
pub(super) fn compile_pattern(text: &str, scope: &mut Scope) -> Result<(Pattern, Vec<Guard>), Fault> {
    let pattern = Pattern::compile_whole(&formula(text, &scope.own_names)?, scope);
    let comparisons = std::mem::take(&mut scope.deferred).into_iter().map(|(slot, part)| {
        let part = Template::compile(&part, scope).map_err(|cause| Fault::at(text, cause))?;
        Ok(Guard::Matched(slot, part))
    });
    Ok((pattern, comparisons.collect::<Result<_, Fault>>()?))
}

impl Guard {
    pub(super) fn compile_all(forms: &[Sexp], scope: &mut Scope) -> Result<Vec<Self>, Fault> {
        Ok(Self::flattened(Self::compile_each(forms, scope)?))
    }

    fn compile_each(forms: &[Sexp], scope: &mut Scope) -> Result<Vec<Self>, Fault> {
        let alone = |guard| match guard {
            Self::All(guards) => match Self::flattened(guards) {
                mut guards if guards.len() == 1 => guards.remove(0),
                guards => Self::All(guards),
            },
            guard => guard,
        };
        forms.iter().map(|form| Self::compile(Form::of(form)?, scope).map(alone)).collect()
    }

    /// Guards that must all hold, without the brackets among them.
    fn flattened(guards: Vec<Self>) -> Vec<Self> {
        if !guards.iter().any(|guard| matches!(guard, Self::All(_))) {
            return guards;
        }
        let opened = |guard| if let Self::All(inner) = guard { Self::flattened(inner) } else { vec![guard] };
        guards.into_iter().flat_map(opened).collect()
    }

    fn compile(form: Form, scope: &mut Scope) -> Result<Self, Fault> {
        match form.head {
            "and" => return Ok(Self::All(Self::compile_all(form.operands, scope)?)),
            "or" => return Ok(Self::Either(Self::compile_each(form.operands, scope)?)),
            "not" => return Ok(Self::Not(Self::compile_each(form.operands, scope)?)),
            _ => {}
        }
        let words = form.words()?;
        let mut each = |guard: &dyn Fn(Template) -> Self| {
            if let [only] = words[..] {
                return Ok(guard(compile_template(only, scope)?));
            }
            let guards = words.iter().map(|word| Ok(guard(compile_template(word, scope)?)));
            Ok(Self::All(guards.collect::<Result<_, Fault>>()?))
        };
        if let Some(test) = Test::named(form.head) {
            return each(&|term| Self::Test(test, term));
        }
        let slot = |name: &str, scope: &Scope| scope.find(name).map_err(|cause| Fault::at(form.head, cause));
        Ok(match (form.head, words.as_slice(), Relation::named(form.head), Choice::named(form.head)) {
            ("nonzero", ..) => each(&Self::Nonzero)?,
            ("has", [term, heads @ ..], ..) => Self::Has(compile_template(term, scope)?, heads_named(heads)?),
            ("only", [term, heads @ ..], ..) => Self::Only(compile_template(term, scope)?, heads_named(heads)?),
            ("among", [name, heads @ ..], ..) => Self::Among(slot(name, scope)?, heads_named(heads)?),
            ("special", [name], ..) => {
                let is_special = |func: &&Func| func.info().class == FunctionClass::Special && !func.info().recurs;
                let special = Func::ALL.iter().filter(is_special);
                Self::Among(slot(name, scope)?, special.fold(Heads::NAMED, |heads, func| heads | Heads::of(*func)))
            }
            ("is", [term, pattern], ..) => {
                let term = compile_template(term, scope)?;
                let (pattern, mut guards) = compile_pattern(pattern, scope)?;
                guards.insert(0, Self::Is(term, pattern));
                Self::All(guards)
            }
            ("let", [name, term], ..) => {
                let term = compile_template(term, scope)?;
                Self::Let(scope.declare(name), term)
            }
            (_, [a, b], Some(relation), _) => {
                Self::Relation(relation, compile_template(a, scope)?, compile_template(b, scope)?)
            }
            (_, [name, term], _, Some(choices)) => {
                let term = compile_template(term, scope)?;
                Self::Choose(scope.declare(name), choices, term)
            }
            ("has" | "only" | "among" | "special" | "is" | "let", ..) | (_, _, Some(_), _) | (_, _, _, Some(_)) => {
                return Err(Fault::at(
                    form.head,
                    format!("the guard `{}` has the wrong number of operands", form.head),
                ));
            }
            (unknown, ..) => return Err(Fault::at(unknown, format!("unknown guard `{unknown}`"))),
        })
    }
}
