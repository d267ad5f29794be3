//! What a name means where it stands: a symbol, a constant or a call.

use std::ops::Range;

use super::parser::{Dialect, Parser};
use super::{ParseError, Parsed, alphabet, binders, cases, conditions, integrals, names, polygamma};
use crate::expr::{Expr, Func, Kind, Operands};

/// Names that are part of a notation, not functions of numbers.
const NOTATIONS: &[&str] = &["Derivative", "diff", "Diff", "Function", "Lambda", "Subscript"];

const NOT_NUMBERS: &[&str] = &["zoo", "nan", "NaN", "ComplexInfinity", "Indeterminate"];

impl Parser<'_> {
    /// What begins with the name that was just read.
    pub fn named(&mut self, name: &str, span: Range<usize>) -> Parsed {
        let mut primes = 0;
        while self.eat('\'') {
            primes += 1;
        }
        if primes > 0 {
            if names::is_only_a_function(name) || !self.starts_group() || name.starts_with(['%', '`']) {
                let message = "a prime belongs between an undefined function and its argument, as in f'(x)";
                return Err(ParseError::new(message, self.since(span.start)));
            }
            return self.undefined(name, Expr::int(primes));
        }
        if self.dialect == Dialect::Formula {
            return self.named_in_formula(name, span);
        }
        if let Some(own) = name.strip_prefix('`').filter(|own| matches!(*own, "N" | "D" | "O") && self.next().is('[')) {
            return self.undefined(own, Expr::zero());
        }
        if let Some(function) = self.after_operator_d().filter(|_| matches!(name, "D" | "D_1")) {
            self.skip(3);
            if self.extent(0).has_comma {
                return Err(ParseError::new(
                    "Maple's `D` is read only for a function of one argument",
                    self.since(span.start),
                ));
            }
            return self.undefined(&function, Expr::one());
        }
        if name.len() == 1 && !self.next().is_any("([_^{") || name.starts_with('`') {
            return Ok(self.symbol(name));
        }
        if self.scope.declared.contains(&name) && self.starts_group() || self.written(&span).starts_with("Function('") {
            return self.undefined(name, Expr::zero());
        }
        let is_head = self.next().is('_') || self.next().is('[') && names::is_function(name);
        if (self.is_variable(name) || self.scope.is_symbol(name)) && !is_head {
            return self.symbol_before_brackets(name);
        }
        if self.next().is_any("([") && names::is_plain_call(name) {
            return self.call(name, span);
        }
        if let Some(form) = self.form(name, span.start)? {
            return Ok(form);
        }
        if let Some(call) = self.with_parted_arguments(name, span.clone())? {
            return Ok(call);
        }
        if let Some(call) = self.with_scripts(name, span.clone())? {
            return Ok(call);
        }
        self.call_or_symbol(name, span)
    }

    /// The name in the `(f)(` of Maple's `D(f)(x)`.
    fn after_operator_d(&self) -> Option<String> {
        let is_shaped = self.next().is('(') && self.ahead(2).is(')') && self.ahead(3).is('(');
        self.ahead(1)
            .name()
            .filter(|own| is_shaped && names::is_short(own) && !self.is_variable(own))
            .map(str::to_owned)
    }

    fn call_or_symbol(&mut self, name: &str, span: Range<usize>) -> Parsed {
        // SymPy's ways to make a number exact.
        let sign = usize::from(self.ahead(1).is('-'));
        if matches!(name, "S" | "Integer")
            && self.next().is('(')
            && self.ahead(1 + sign).is_number()
            && self.ahead(2 + sign).is(')')
        {
            return self.group();
        }
        if self.next().is('[') && self.dialect != Dialect::Latex && !name.starts_with('%')
            || self.opens_call(name, &span)
        {
            return self.call(name, span);
        }
        if names::is_only_a_function(name) || self.is_operator_name(name, &span) {
            return self.call_without_brackets(name, span);
        }
        if names::is_function_letter(name) && self.has_power_before_argument() && self.eat('^') {
            self.notes.add(format!("`{name}^n(…)` is read as {name}(…)^n; write `{name}^n*(…)` for a product"));
            let exponent = self.script()?;
            let call = self.undefined(name, Expr::zero())?;
            return self.power_of_call(&call, &exponent, span);
        }
        if self.font(&span) == "operatorname" && !names::is_constant(name) {
            return Err(ParseError::new(format!("`{name}` is no known function of one argument"), span));
        }
        let is_word = names::stem(name).len() > 1 && name.starts_with(char::is_alphabetic) && !self.is_letter(name);
        if is_word
            && self.dialect == Dialect::Infix
            && self.starts_factor()
            && !self.next().is_differential()
            && !names::is_constant(name)
        {
            self.notes.add(format!("`{name}` is read as a symbol, and a factor of what follows"));
        }
        self.atomic(name)
    }

    fn is_letter(&self, name: &str) -> bool {
        alphabet::letter(names::stem(name)).is_some()
    }

    fn written(&self, span: &Range<usize>) -> &str {
        &self.text()[span.clone()]
    }

    /// A name that is a symbol, unless it is an `x` that was only guessed to be the variable, as in `x(t)`.
    fn symbol_before_brackets(&mut self, name: &str) -> Parsed {
        let inner =
            self.ahead(1).name().filter(|inner| *inner != name && names::is_short(inner) && !names::is_constant(inner));
        let inner = inner.filter(|_| self.next().is_any("([") && !self.next().spaced && self.ahead(2).closes());
        let is_index = self.next().is('[') && !self.next().spaced && self.dialect != Dialect::Latex;
        match inner.map(str::to_owned) {
            Some(inner) if !self.scope.is_symbol(name) && !self.usage().stands_alone(name) => {
                self.notes.add(format!(
                    "`{name}({inner})` is read as an undefined function; write `{name}*{inner}` for a product"
                ));
                return self.undefined(name, Expr::zero());
            }
            Some(inner) if is_index => {
                self.skip(3);
                return Ok(self.symbol(&format!("{name}_{inner}")));
            }
            Some(inner) => self.notes.add(format!("`{name}({inner})` is read as a product")),
            None if is_index => self.notes.add(format!("`{name}[…]` is read as a product")),
            None => {}
        }
        Ok(self.symbol(name))
    }

    /// The symbol or constant of the name that was just read.
    pub fn atomic(&mut self, name: &str) -> Parsed {
        let is_reserved = NOT_NUMBERS.contains(&name) || name.starts_with('%') && names::constant(name).is_none();
        match names::composite_constant(name) {
            _ if self.scope.is_symbol(name) => Ok(self.symbol(name)),
            Some(truth) if truth.is_integer() => self.as_condition(truth, self.place() - 1),
            Some(constant) => {
                self.has_infinity |= constant.infinite_sign().is_some() && self.dialect != Dialect::Formula;
                Ok(constant)
            }
            None if is_reserved => {
                let span = self.last().span.clone();
                Err(ParseError::new(format!("`{}` is not a number", self.quote(span.clone())), span))
            }
            None => Ok(self.symbol(name)),
        }
    }

    /// The call that begins here, if its brackets hold more than terms.
    fn form(&mut self, name: &str, start: usize) -> Parsed<Option<Expr>> {
        // `Ne(x)` may be a product.
        if !self.next().is_any("([") || !names::is_form(name) || name.len() == 2 && !self.extent(0).has_comma {
            return Ok(None);
        }
        Ok(Some(if integrals::NAMES.contains(&name) {
            self.integral_as_call(name, start)?
        } else if cases::NAMES.contains(&name) {
            self.cases_as_call(name, start)?
        } else if binders::NAMES.contains(&name) {
            self.binder(name, start)?
        } else if conditions::is_logical(name) {
            self.logical_call(name)?
        } else {
            self.enclosed(|parser| {
                let assumption = parser.assumption()?;
                parser.assumptions.push(assumption);
                parser.expect(',', ",")?;
                parser.sum()
            })?
        }))
    }

    pub fn symbol(&mut self, name: &str) -> Expr {
        if let Some(constant) = names::constant(name).filter(|_| !self.scope.is_symbol(name)) {
            return Expr::constant(constant);
        }
        // The lexer marks Wolfram's Global`E and SymPy's Symbol('E') so.
        let name = name.strip_prefix('`').unwrap_or(name);
        if !self.symbols.contains(name) {
            self.symbols.insert(name.into());
        }
        Expr::symbol(name)
    }

    pub fn is_variable(&self, name: &str) -> bool {
        name == self.scope.variable.unwrap_or("x")
    }

    /// `Si x` is a call, although `Si` alone could be a symbol.
    fn is_operator_name(&self, name: &str, span: &Range<usize>) -> bool {
        let has_operand = self.starts_factor() || self.dialect == Dialect::Latex && self.next().is('^');
        let is_command = self.written(span).starts_with('\\') && !self.written(span).starts_with("\\mathit");
        let is_known = || names::is_function(name) || names::ambiguity(name, 1).is_some();
        let is_usual = matches!(name, "Si" | "Ci" | "Ei" | "li" | "tg" | "lg")
            || is_command && !self.is_letter(name) && is_known();
        is_usual && self.dialect != Dialect::Wolfram && has_operand
            || self.has_power_before_argument()
                && !self.is_parameter_letter(name, span)
                && name != "gamma"
                && is_known()
    }

    /// Whether this is a Greek letter that stands for a function only where it is spelt out.
    fn is_parameter_letter(&self, name: &str, span: &Range<usize>) -> bool {
        matches!(name, "gamma" | "chi") && self.written(span) != name
    }

    /// Whether an exponent and then a bracket come next, as after the name in `Si^2(x)`.
    fn has_power_before_argument(&self) -> bool {
        self.dialect != Dialect::Wolfram && self.next().is('^') && {
            let after = 1 + self.script_length(1);
            let is_number = (1..after).all(|count| self.ahead(count).name().is_none());
            (self.ahead(after).is('(') && !self.ahead(after).spaced || self.is_braced_call(after))
                && (is_number || after == 2 && self.dialect == Dialect::Latex || self.ahead(1).is('{'))
        }
    }

    fn named_in_formula(&mut self, name: &str, span: Range<usize>) -> Parsed {
        if !self.next().is('(') {
            return Ok(match name {
                "x" => Expr::var(),
                "pi" | "E" | "I" | "%e" | "%i" | "EulerGamma" | "Catalan" | "oo" | "True" | "False" => {
                    self.atomic(name)?
                }
                _ => Expr::symbol(name),
            });
        }
        if name == "Element" && self.ahead(self.extent(0).length - 2).name().is_some_and(conditions::is_domain) {
            return self.logical_call(name);
        }
        let arguments = self.bracketed(0..0)?;
        let is_known = !matches!(name, "Int" | "List") && !self.scope.declared.contains(&name);
        let mut known = names::namesakes(name).filter(|func| func.info().name == name && is_known);
        match (name, arguments.as_slice()) {
            ("sqrt", [z]) => Ok(z.sqrt()),
            ("exp", [z]) => Ok(z.exp()),
            ("Not", [condition]) if condition.is_condition() => Ok(condition.negated()),
            ("piecewise", [cases @ .., otherwise]) if is_known && cases.len() % 2 == 0 => {
                cases.chunks(2).try_rfold(otherwise.clone(), |rest, case| {
                    self.checked(Expr::piecewise(case[0].clone(), case[1].clone(), rest), span.start)
                })
            }
            ("Derivative", [_, _, _, ..]) => self.derivative(&arguments, span),
            _ => match known.clone().find(|func| func.info().parameters.len() == arguments.len()) {
                Some(func) => Ok(Expr::call(func, arguments)),
                None if known.next().is_some() || matches!(name, "sqrt" | "exp") => Err(self.wrong_arity(name, span)),
                None => Ok(Expr::apply(name, Expr::zero(), arguments)),
            },
        }
    }

    /// Whether the bracket after the name, if there is one, holds arguments rather than a factor.
    fn opens_call(&mut self, name: &str, span: &Range<usize>) -> bool {
        let is_braced = self.is_braced_call(0);
        if !self.next().is('(') && !is_braced || names::is_constant(name) {
            return false;
        }
        let (is_short, is_spaced) = (names::is_short(name), self.next().spaced);
        let is_operator = self.font(span) == "operatorname" || self.written(span).starts_with("operator(");
        if is_operator || names::is_only_a_function(name) || NOTATIONS.contains(&name) && !is_short {
            return true;
        }
        if self.is_letter(name) && (names::is_function(name) || name == "delta") {
            return self.opens_call_of_letter(name, span);
        }
        if !is_spaced && Func::ALL.iter().any(|func| func.info().name == name)
            || name == "D" && self.extent(0).has_comma
        {
            return true;
        }
        let is_usual = names::is_function_letter(name) || matches!(name, "O" | "Ai" | "Bi");
        let is_factor = self.usage().stands_alone(name) && !is_braced && !(is_usual && self.usage().is_called(name));
        if is_factor || is_spaced && self.dialect == Dialect::Wolfram {
            return false;
        }
        if names::is_function(name) || !is_short {
            return !is_spaced || names::is_function(name);
        }
        let is_call = is_usual && (!is_spaced || self.dialect == Dialect::Latex)
            || !is_spaced && (is_braced || self.usage().is_called(name));
        if is_call && !is_usual && !is_braced && !matches!(name, "Lambda" | "jn" | "yn" | "beta") {
            self.notes.add(format!("`{name}(…)` is read as an undefined function; write `{name}*(…)` for a product"));
        } else if !is_call && (!is_spaced || is_usual) {
            self.notes.add(format!("`{name}(…)` is read as a product; write `{name}[…]` for an undefined function"));
        }
        is_call
    }

    /// The same for the Greek letters that name functions, and are parameters just as often.
    fn opens_call_of_letter(&mut self, name: &str, span: &Range<usize>) -> bool {
        let (extent, is_spaced) = (self.extent(0), self.next().spaced && self.dialect != Dialect::Latex);
        let is_own = matches!(name, "Gamma" | "zeta") || self.is_braced_call(0);
        let is_factor = is_spaced || self.is_parameter_letter(name, span) || !is_own && self.usage().stands_alone(name);
        let (is_call, written) = (extent.has_comma || !is_factor, self.quote(span.clone()));
        let is_program = written == name && (self.usage().has_stars || name == "Gamma");
        if !is_call && self.dialect != Dialect::Wolfram {
            self.notes.add(format!("`{written}(…)` is read as a product; write `{name}[…]` for a function"));
        } else if is_call && !extent.has_comma && (extent.has_sum && !is_program || !is_own && name != "gamma") {
            let known = names::functions(name).next().unwrap_or(Func::DiracDelta).info().name;
            self.notes
                .add(format!("`{written}(…)` is read as the function {known}; write `{written}*(…)` for a product"));
        }
        is_call
    }

    pub fn undefined(&mut self, name: &str, order: Expr) -> Parsed {
        let start = self.next().span.start;
        let arguments = self.arguments(0..0)?;
        if arguments.is_empty() {
            return Err(ParseError::new(format!("`{name}` needs an argument"), self.since(start)));
        }
        let is_open = !self.scope.declared.contains(&name);
        let known = order.as_i64().filter(|_| is_open).and_then(|primes| names::tentative(name, primes, &arguments));
        Ok(known.unwrap_or_else(|| Expr::apply(name, order, arguments)))
    }

    /// The arguments in brackets, which SymPy's LaTeX wraps in braces: `\Gamma{\left(a, z\right)}`.
    pub fn arguments(&mut self, lists: Range<usize>) -> Parsed<Operands> {
        match self.next().is('{') && self.ahead(1).is('(') && self.ahead(1 + self.extent(1).length).is('}') {
            true => self.enclosed(|parser| parser.bracketed(lists)),
            false => self.bracketed(lists),
        }
    }

    fn call(&mut self, name: &str, span: Range<usize>) -> Parsed {
        let is_wolfram = self.next().is('[');
        let func = names::functions(name).next();
        if func == Some(Func::Integral) {
            return self.integral_as_call(&name.to_lowercase(), span.start);
        }
        let is_derivative = matches!(name, "Derivative" | "diff" | "Diff") || name == "D" && self.extent(0).has_comma;
        let is_sympy = matches!(self.ahead(1).name(), Some("S" | "Integer")) && self.ahead(3).is('-');
        let mut arguments = self.arguments(match func {
            Some(Func::HypPFQ) => 0..2,
            Some(Func::Max | Func::Min) => 0..usize::MAX,
            _ if name == "meijerg" => 0..2,
            _ if is_derivative && name != "Derivative" => 1..usize::MAX,
            _ if is_derivative || name == "O" => 1..2,
            _ => 0..0,
        })?;
        let whole = self.since(span.start);
        let is_applied = matches!(arguments.first().map(Expr::kind), Some(Kind::Apply(..)));
        match (func, name, arguments.as_mut_slice()) {
            (_, "Sqrt" | "sqrt", [z]) => return Ok(z.sqrt()),
            (_, "Exp" | "exp", [z]) => return Ok(z.exp()),
            (_, "Derivative", [order]) if is_wolfram && self.next().is('[') => {
                let function = self.ahead(1).name().filter(|name| !names::is_only_a_function(name)).map(str::to_owned);
                let Some(function) = function.filter(|_| self.ahead(2).is(']')) else {
                    return Err(self.error("expected the name of an undefined function in these brackets"));
                };
                self.skip(3);
                return self.undefined(&function, order.clone());
            }
            (_, _, [_, _, ..]) if is_derivative && (name != "D" || is_wolfram || is_applied) => {
                return self.derivative(&arguments, whole);
            }
            (Some(Func::RootSum), _, [polynomial, summand] | [polynomial, summand, _]) => {
                return binders::root_sum(polynomial, summand, whole);
            }
            (_, "O", [z] | [z, _]) => return Ok(Func::BigO.of(z.clone())),
            (_, "round", [z]) if names::is_tie(z) => {
                return Err(ParseError::new("systems disagree on how a half is rounded", whole));
            }
            (_, "meijerg", [upper, lower, z]) => {
                let error = || ParseError::new("Meijer's function is read only where it is Tricomi's", whole);
                return tricomi(upper, lower, z).ok_or_else(error);
            }
            (Some(Func::PolyGamma), _, [order, z])
                if is_sympy || name == "Psi" && !is_wolfram && order.as_i64().is_some_and(|n| n < 0) =>
            {
                let error = || ParseError::new("SymPy's and Maple's polygamma of this order is not supported", whole);
                return polygamma::from_sympy(order, z).ok_or_else(error);
            }
            (_, "delta", [z]) if !is_wolfram => return Ok(Func::DiracDelta.of(z.clone())),
            (Some(Func::HypPFQ), _, [upper, lower, z]) => return Ok(hypergeometric(upper, lower, z)),
            (Some(Func::Log | Func::Atan), _, pair @ [_, _]) if is_wolfram => pair.reverse(),
            (Some(Func::Zeta), "Zeta", [_, _]) if is_wolfram => {
                self.notes.add("`Zeta[s, a]` is read as HurwitzZeta[s, a], which it is only for Re(a) > 0".into());
            }
            (Some(Func::LerchPhi), "LerchPhi", [_, _, a]) if is_wolfram && !a.is_positive_constant() => {
                let note = "`LerchPhi[z, s, a]` is read as HurwitzLerchPhi[z, s, a], which it is only for Re(a) > 0";
                self.notes.add(note.into());
            }
            (Some(Func::PolyGamma), _, [order, _])
                if is_wolfram && order.as_number().is_some_and(|n| !n.is_integer()) =>
            {
                let note = "`PolyGamma` of fractional order is read as Espinosa and Moll's function, not as Wolfram's";
                self.notes.add(note.into());
            }
            (_, "Root", _) if is_wolfram => {
                return Err(ParseError::new("a numbered root of a polynomial is not supported", whole)
                    .with_help("write z^(1/n) for a radical, or RootSum for a sum over all roots"));
            }
            (_, "diff" | "Diff", [_]) => {
                return Err(ParseError::new("`diff` needs a variable", whole).with_help("write diff(f(x), x)"));
            }
            (_, "Beta", [_] | [_, _, _, _, ..]) => {
                return Err(ParseError::new("wrong number of arguments for `Beta`", whole)
                    .with_help("write `Beta(a, b)` or `Beta(z, a, b)`"));
            }
            // Wolfram's N[z] is the value of z.
            (_, "N", [z]) if is_wolfram => return Ok(z.clone()),
            _ => {}
        }
        let name = match name {
            "gamma" if arguments.len() == 2 && self.is_parameter_letter(name, &span) => "lowergamma",
            // FriCAS is known by its coercions.
            "ellipticF" | "ellipticE" | "ellipticPi" if self.usage().is_fricas && arguments.len() > 1 => {
                return names::elliptic_of_fricas(name, &arguments).ok_or_else(|| self.wrong_arity(name, span));
            }
            _ => name,
        };
        if let Some(call) = names::tentative(name, 0, &arguments).filter(|_| name == "Beta" || !is_wolfram) {
            self.note_convention(name, &arguments);
            return Ok(call);
        }
        // In the Wolfram Language, W[z] is an undefined function.
        if (func.is_some() || names::is_function(name)) && !(name == "W" && is_wolfram) {
            self.extend_argument(name, &mut arguments)?;
            return self.known(name, &arguments, span);
        }
        self.unknown(name, arguments, is_wolfram, span)
    }

    /// Says which function is taken, unless the brackets that just closed are Wolfram's.
    fn note_convention(&mut self, name: &str, arguments: &[Expr]) {
        let is_wolfram = self.last().is(']') && self.dialect != Dialect::Latex;
        if let Some(convention) = names::convention(name, arguments).filter(|_| !is_wolfram) {
            self.notes.add(format!("`{name}(…)` {convention}"));
        }
    }

    pub fn known(&mut self, name: &str, arguments: &[Expr], span: Range<usize>) -> Parsed {
        self.unambiguous(name, arguments.len(), span.clone())?;
        if matches!(names::functions(name).next(), Some(Func::Boole | Func::Piecewise | Func::Integral | Func::RootSum))
        {
            return Err(ParseError::new(format!("`{name}` cannot be written in this way"), span)
                .with_help("write boole(c), piecewise(c, y, z), integrate(f, x) or RootSum(p, Lambda(t, s))"));
        }
        self.note_convention(name, arguments);
        names::call(name, arguments).ok_or_else(|| self.wrong_arity(name, span))
    }

    fn unambiguous(&self, name: &str, arity: usize, span: Range<usize>) -> Parsed<()> {
        let error =
            |readings| ParseError::new(format!("systems disagree on what `{name}` means"), span).with_help(readings);
        names::ambiguity(name, arity).map(error).map_or(Ok(()), Err)
    }

    fn wrong_arity(&self, name: &str, span: Range<usize>) -> ParseError {
        let forms: Vec<_> =
            names::signatures(name).map(|parameters| format!("`{name}({})`", parameters.join(", "))).collect();
        ParseError::new(format!("wrong number of arguments for `{name}`"), self.since(span.start))
            .with_help(format!("write {}", forms.join(" or ")))
    }

    fn unknown(&self, name: &str, arguments: Operands, is_wolfram: bool, span: Range<usize>) -> Parsed {
        self.unambiguous(name, arguments.len(), span.clone())?;
        let is_marked =
            is_wolfram || self.font(&span) == "operatorname" || self.written(&span).starts_with("operator(");
        if !names::is_short(name) && !names::is_foreign(name) && !NOTATIONS.contains(&name) {
            let quoted = self.quote(span.clone());
            let error = ParseError::new(format!("unknown function `{quoted}`"), span.clone());
            match names::nearest(name, self.scope.declared) {
                Some((edits, near)) if !is_marked || edits <= 1 + name.len() / 8 => {
                    return Err(error.with_help(format!("did you mean `{near}`?")));
                }
                None if !is_marked => {
                    return Err(
                        error.with_help(format!("write `{quoted}[…]` for an undefined function, or `{quoted}*(…)`"))
                    );
                }
                _ => {}
            }
        }
        if arguments.is_empty() || name.starts_with('%') {
            return Err(ParseError::new(format!("`{}` needs an argument", self.quote(span.clone())), span));
        }
        Ok(Expr::apply(name, Expr::zero(), arguments))
    }
}

/// `pFq`, where MATLAB writes a list of one parameter without brackets.
fn hypergeometric(upper: &Expr, lower: &Expr, z: &Expr) -> Expr {
    let list = |items: &Expr| {
        items.as_call(Func::List).map_or_else(|| Expr::call(Func::List, [items.clone()]), |_| items.clone())
    };
    Expr::call(Func::HypPFQ, [list(upper), list(lower), z.clone()])
}

/// `meijerg([[1 - a], []], [[0, 1 - b], []], z) = Gamma(a)*Gamma(a - b + 1)*U(a, b, z)`, as SymPy has no `U`.
fn tricomi(upper: &Expr, lower: &Expr, z: &Expr) -> Option<Expr> {
    fn first(lists: &Expr) -> Option<&[Expr]> {
        let [first, second] = lists.as_call(Func::List)? else { return None };
        first.as_call(Func::List).filter(|_| second.as_call(Func::List).is_some_and(<[_]>::is_empty))
    }
    let ([p], [zero, q]) = (first(upper)?, first(lower)?) else { return None };
    let (a, b) = (Expr::one() - p, Expr::one() - q);
    let scale = Func::Gamma.of(a.clone()) * Func::Gamma.of(&a + q);
    zero.is_zero().then(|| scale * Expr::call(Func::HypU, [a, b, z.clone()]))
}
