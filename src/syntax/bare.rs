//! Functions whose arguments need no brackets: `sin 2x`, `sin^2(x)` and `sin^-1 x`.

use std::ops::Range;

use super::parser::{Dialect, Parser};
use super::{ParseError, Parsed, names};
use crate::expr::{Expr, Operands};

impl Parser<'_> {
    /// What follows the name of a function, where no bracket does.
    pub fn call_without_brackets(&mut self, name: &str, span: Range<usize>) -> Parsed {
        let exponent = if self.eat('^') { self.script()? } else { Expr::one() };
        if !self.starts_factor() && !self.next().is_number() && !self.next().is('|') || self.next().is_differential() {
            let error = ParseError::new(format!("`{name}` needs an argument"), span);
            return Err(error.with_help(format!("write `{name}(x)`")));
        }
        let is_braced = self.next().is('{') && !self.ahead(1).is('(');
        let mut arguments =
            if self.starts_group() { self.arguments(0..0)? } else { [self.bare_argument()?].into_iter().collect() };
        if is_braced && self.next().is('^') {
            self.notes.add(format!("`{name}{{x}}^n` is read as {name}(x)^n; write `{name}(x^n)` for a power inside"));
        }
        self.extend_argument(name, &mut arguments)?;
        let inverse = names::functions(name).find_map(|func| func.info().undoes);
        if let (Some(inverse), Some(-1), [z]) = (inverse, exponent.as_i64(), arguments.as_slice()) {
            let inverse = inverse.info().name;
            self.notes.add(format!("`{name}^-1` is read as {inverse}; write `1/{name}(x)` for the reciprocal"));
            return self.known(inverse, std::slice::from_ref(z), span);
        }
        let call = self.known(name, &arguments, span.clone())?;
        self.power_of_call(&call, &exponent, span)
    }

    /// A call with the exponent that stood before its argument.
    pub fn power_of_call(&self, call: &Expr, exponent: &Expr, name: Range<usize>) -> Parsed {
        if exponent.as_i64() != Some(-1) {
            return Ok(call.pow(exponent));
        }
        let (written, span) = (self.quote(name.clone()), self.since(name.start));
        Err(ParseError::new(format!("`{written}^-1` may be the inverse function or the reciprocal"), span)
            .with_help(format!("write `1/{written}(x)` for the reciprocal; the inverse has no name here")))
    }

    /// The handbooks' `sin(n + 1)x` is the sine of all of it, where `log(2)x` is a product.
    pub fn extend_argument(&mut self, name: &str, arguments: &mut Operands) -> Parsed<()> {
        let is_variable = self.next().name().is_some_and(|next| self.is_variable(next));
        let [argument] = arguments.as_mut_slice() else { return Ok(()) };
        if !is_variable || self.dialect == Dialect::Wolfram || self.varies(argument) || self.parts_row() {
            return Ok(());
        }
        if argument.is_sum() && names::functions(name).any(|func| func.is_hyperbolic().is_some()) {
            self.notes.add(format!("`{name}(a + b)x` is read as {name}((a + b)*x); write `*` for a product"));
            *argument = &*argument * self.bare_argument()?;
        } else if !self.next().spaced {
            self.notes.add(format!("`{name}(a)x` is read as {name}(a)*x"));
        }
        Ok(())
    }

    /// Whether a term holds the variable, or may, if that is not known yet.
    fn varies(&self, term: &Expr) -> bool {
        let is_open = self.scope.variable.is_none() && !self.usage().has_x;
        term.symbols().iter().any(|name| is_open || self.is_variable(name) || self.scope.is_symbol(name))
    }

    /// The argument in `sin 2x cos x`. It ends at an operator or a function, and after the variable at all but a name.
    pub fn bare_argument(&mut self) -> Parsed {
        let (start, mut factors, mut is_doubtful) = (self.next().span.start, Operands::new(), false);
        self.signed(&mut factors)?;
        let (mut varies, mut is_number) = (false, true);
        while self.starts_factor() && !self.next().is_differential() && !self.next().is('∫') && !self.starts_call() {
            varies = varies || factors.last().is_some_and(|last| self.varies(last));
            is_number &= factors.last().is_some_and(|last| !last.has_symbol());
            let (next, gap) = (self.next(), self.text().get(self.last().span.end..self.next().span.start));
            let is_apart =
                gap.is_some_and(|gap| ["\\,", "\\;", "\\:", "\\ ", "quad", "~"].iter().any(|own| gap.contains(own)));
            let is_exponential = matches!(next.name(), Some("e" | "E" | "%e")) && self.ahead(1).is('^');
            let goes_on = match next.name() {
                _ if is_exponential => is_number,
                Some(name) if varies => {
                    is_doubtful |= next.spaced || self.is_variable(name);
                    !is_apart && !self.is_variable(name)
                }
                None if varies => false,
                name => {
                    is_doubtful |= is_apart || name.is_none() && !is_number;
                    true
                }
            };
            if !goes_on {
                break;
            }
            self.signed(&mut factors)?;
        }
        let argument = self.multiplied(factors, start)?;
        if is_doubtful || self.next().is_any("/*") {
            let written = self.quote(self.since(start));
            self.notes.add(format!("the argument without brackets is read as `{written}`, no more and no less"));
        }
        Ok(argument)
    }

    fn starts_call(&self) -> bool {
        let is_call = |name: &str| {
            let has_argument = self.ahead(1).is('(') && !self.ahead(1).spaced;
            let is_function = names::is_function(name) || names::subscripted(names::stem(name)).is_some();
            names::is_only_a_function(name)
                || is_function
                    && (has_argument || !names::is_short(name) || matches!(names::stem(name), "Si" | "Ci" | "Ei"))
                || has_argument
                    && (names::is_function_letter(name) || name.starts_with(char::is_uppercase) && name.contains('_'))
        };
        self.next().name().is_some_and(|name| name.starts_with("%F") || !self.scope.is_symbol(name) && is_call(name))
    }
}
