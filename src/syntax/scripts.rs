//! The handbooks' way to write a special function: a letter with scripts, and arguments parted by `;` or `|`.

use std::ops::Range;

use super::parser::{Dialect, Parser};
use super::{ParseError, Parsed, names, words};
use crate::expr::{Constant, Expr, Func};

/// What stands above a name.
#[derive(Clone, Copy, PartialEq)]
enum Upper {
    Nothing,
    /// An exponent, or the order in `P_n^m`.
    Plain,
    /// One or two parameters in brackets.
    Bracketed,
}

/// The function of a letter with a subscript. `font` is the command that sets the letter, if any.
fn of_letter(letter: &str, font: &str, upper: Upper, is_latex: bool) -> Option<Func> {
    Some(match (letter, upper) {
        ("H", _) if font == "mathbf" => Func::StruveH,
        ("L", _) if font == "mathbf" => Func::StruveL,
        ("j", _) if font == "mathsf" => Func::SphericalBesselJ,
        ("y", _) if font == "mathsf" => Func::SphericalBesselY,
        ("B", _) if !font.is_empty() => Func::IncompleteBeta,
        ("E", _) => Func::ExpIntegralE,
        ("J", _) => Func::BesselJ,
        ("Y", _) => Func::BesselY,
        ("I", _) => Func::BesselI,
        ("K", _) => Func::BesselK,
        _ if !is_latex => return None,
        ("P", Upper::Nothing) => Func::LegendreP,
        ("P", Upper::Plain) => Func::FerrersP,
        ("P", Upper::Bracketed) => Func::JacobiP,
        ("Q", Upper::Nothing) => Func::LegendreQ,
        ("T", _) => Func::ChebyshevT,
        ("U", _) => Func::ChebyshevU,
        ("C", Upper::Bracketed) => Func::GegenbauerC,
        ("H", Upper::Bracketed) => Func::HankelH1,
        ("H", _) => Func::HermiteH,
        ("L", Upper::Nothing) => Func::LaguerreL,
        ("L", _) => Func::GeneralLaguerre,
        _ => return None,
    })
}

impl Parser<'_> {
    /// The number of tokens in the script that begins so far ahead.
    pub fn script_length(&self, ahead: usize) -> usize {
        let sign = usize::from(self.ahead(ahead).is_any("+-"));
        sign + if self.ahead(ahead + sign).opens() { self.extent(ahead + sign).length } else { 1 }
    }

    /// Whether the scripts that come next have a lower one, what the upper one is, and how many tokens they take.
    fn scripts_ahead(&self, mut has_lower: bool) -> (bool, Upper, usize) {
        let (mut upper, mut count) = (Upper::Nothing, 0);
        loop {
            let sign = self.ahead(count);
            if !(sign.is('_') && !has_lower || sign.is('^') && upper == Upper::Nothing) {
                return (has_lower, upper, count);
            }
            let (length, braces) = (self.script_length(count + 1), usize::from(self.ahead(count + 1).is('{')));
            let inner = count + 1 + braces;
            let is_bracketed = self.ahead(inner).is('(') && self.extent(inner).length + 2 * braces == length;
            match sign.is('_') {
                true => has_lower = true,
                false => upper = if is_bracketed { Upper::Bracketed } else { Upper::Plain },
            }
            count += 1 + length;
        }
    }

    /// The subscript, which may have been part of the name, and the items of the superscript.
    fn scripts(&mut self, written: Option<&str>, upper: Upper, span: &Range<usize>) -> Parsed<(Expr, Vec<Expr>)> {
        let (mut lower, mut items) = (written.map(|index| self.index(index, span)).transpose()?, Vec::new());
        loop {
            if lower.is_none() && self.eat('_') {
                lower = Some(self.script()?);
            } else if items.is_empty() && self.eat('^') {
                let read = |parser: &mut Self| parser.enclosed(|parser| parser.separated(Self::sum));
                items = match upper {
                    Upper::Bracketed if self.next().is('{') => self.enclosed(read)?,
                    Upper::Bracketed => read(self)?,
                    _ => vec![self.script()?],
                };
            } else {
                return Ok((lower.unwrap_or_else(Expr::zero), items));
            }
        }
    }

    /// A subscript that the lexer took for part of a name. In LaTeX, `2mn` is a product.
    fn index(&mut self, index: &str, span: &Range<usize>) -> Parsed {
        let (digits, name) = index.split_at(index.find(|c: char| !c.is_ascii_digit()).unwrap_or(index.len()));
        let count = if digits.is_empty() { Some(1) } else { digits.parse().ok() };
        let count = count.filter(|_| !name.contains('_'));
        let count = count.ok_or_else(|| ParseError::new("expected one order in the subscript", span.clone()))?;
        let is_upright = self.text()[span.clone()].rsplit('_').next().is_some_and(|own| own.contains("\\math"));
        let factors: Vec<_> = match name {
            "" => Vec::new(),
            "e" if is_upright => vec![Expr::constant(Constant::E)],
            "i" if is_upright => vec![Expr::constant(Constant::I)],
            _ if self.dialect != Dialect::Latex
                || words::is_word(name)
                || name.contains(|c: char| c.is_ascii_digit()) =>
            {
                vec![self.symbol(name)]
            }
            _ => (0..name.len()).map(|at| self.symbol(&name[at..=at])).collect(),
        };
        Ok(Expr::int(count) * Expr::product(factors))
    }

    fn is_typeset(&self) -> bool {
        self.dialect == Dialect::Latex || self.usage().has_braces
    }

    /// Whether brackets so far ahead are in braces, by which SymPy and this program mark a call in LaTeX.
    pub fn is_braced_call(&self, ahead: usize) -> bool {
        self.dialect != Dialect::Wolfram && self.ahead(ahead).is('{') && self.ahead(ahead + 1).is('(')
    }

    /// A call with something between the name and the argument: `E_n(z)`, `li[2](z)`, `psi^(n)(z)`, `f^{(n)}(z)`.
    pub fn with_scripts(&mut self, name: &str, span: Range<usize>) -> Parsed<Option<Expr>> {
        if self.next().is('[')
            && matches!(name, "li" | "psi" | "log" | "Li")
            && self.ahead(self.extent(0).length).is('(')
        {
            let index = self.group()?;
            return Ok(names::subscripted(name).zip(Some(self.group()?)).map(|(function, z)| function(index, z)));
        }
        let (head, written) = name.split_once('_').map_or((name, None), |(head, index)| (head, Some(index)));
        let (has_lower, upper, count) = self.scripts_ahead(written.is_some());
        let opener = self.ahead(count);
        let is_braced = self.is_braced_call(count);
        let has_argument = is_braced || opener.is('(') && !opener.spaced;
        if upper == Upper::Bracketed && has_argument && (!has_lower || names::is_function_letter(name) && head != "H") {
            return self.with_order(name, span);
        }
        if !has_lower || written.is_some() && head.len() > 1 && names::is_function(name) {
            return Ok(None);
        }
        let is_latex = self.is_typeset();
        if let Some(function) = names::subscripted(head) {
            let is_bare = head == "log" || head != "psi" && !opener.is_any("+-*/)]},") && !opener.span.is_empty();
            if !(opener.is_any("([{") && !self.usage().stands_alone(name) || is_bare) {
                return Ok(None);
            }
            if head == "psi" {
                self.notes.add("`psi` with a subscript is read as polygamma".into());
            }
            let (index, exponent) =
                self.scripts(written.map(|own| if own == "e" { "E" } else { own }), Upper::Plain, &span)?;
            let call = function(index, if self.starts_group() { self.group()? } else { self.bare_argument()? });
            return self.power_of_call(&call, exponent.first().unwrap_or(&Expr::one()), span).map(Some);
        }
        let Some(func) = of_letter(head, self.font(&span), upper, is_latex) else { return Ok(None) };
        let has_argument = is_braced || opener.is('(') && (!opener.spaced || self.dialect != Dialect::Wolfram);
        let is_usual = func == Func::BesselJ || func == Func::ExpIntegralE && written != Some("0");
        let is_sure = is_braced || written.is_none() || !self.font(&span).is_empty() || upper == Upper::Bracketed;
        let is_likely = has_argument && !self.usage().stands_alone(name) && (is_usual || !self.extent(count).has_sum);
        if !(is_likely || is_sure && has_argument) {
            if has_argument {
                let known = func.info().name;
                self.notes.add(format!("`{name}(…)` is read as a product; write {known}(…) for the function"));
                return Ok(Some(self.symbol(name)));
            }
            return Ok(None);
        }
        self.letter_function(func, written, upper, span).map(Some)
    }

    fn letter_function(&mut self, mut func: Func, written: Option<&str>, upper: Upper, span: Range<usize>) -> Parsed {
        let (index, mut above) = self.scripts(written, upper, &span)?;
        let arguments = self.arguments(0..0)?;
        if func == Func::HankelH1 && above.len() == 1 && matches!(above[0].as_i64(), Some(1 | 2)) {
            func = if above.remove(0).is_one() { Func::HankelH1 } else { Func::HankelH2 };
        }
        let arity = func.info().parameters.len();
        let exponent = above.pop_if(|_| upper == Upper::Plain && arity == 1 + arguments.len());
        let operands: Vec<_> = [index].into_iter().chain(above).chain(arguments).collect();
        let (written, known) = (self.quote(span.clone()), func.info().name);
        if operands.len() != arity {
            return Err(ParseError::new(
                format!("`{written}` does not have the parameters of {known}"),
                self.since(span.start),
            ));
        }
        self.notes.add(format!("`{written}` is read as {known}({})", func.info().parameters.join(", ")));
        self.power_of_call(&Expr::call(func, operands), &exponent.unwrap_or_else(Expr::one), span)
    }

    /// `psi^(n)(z)`, and the derivative `f^{(n)}(z)`.
    fn with_order(&mut self, name: &str, span: Range<usize>) -> Parsed<Option<Expr>> {
        let is_undefined = !names::is_function(name) && !names::is_constant(name) && !self.is_variable(name);
        let is_usual = names::is_function_letter(name) || self.is_typeset() && !self.usage().stands_alone(name);
        if name != "psi" && !(is_undefined && is_usual && self.ahead(1).is('{') && name != "e") {
            return Ok(None);
        }
        self.expect('^', "^")?;
        let order = self.group()?;
        if name == "psi" {
            return Ok(Some(Expr::call(Func::PolyGamma, [order, self.group()?])));
        }
        if !names::is_function_letter(name) {
            self.notes.add(format!("`{}^{{(n)}}(…)` is read as the derivative of a function", self.quote(span)));
        }
        self.undefined(name, order).map(Some)
    }

    /// The command that sets a name in another font: `mathbf` for `\mathbf{H}`.
    pub fn font(&self, span: &Range<usize>) -> &'static str {
        let command = self.text()[span.clone()].strip_prefix('\\').unwrap_or_default();
        ["operatorname", "mathrm", "mathbf", "mathsf"]
            .into_iter()
            .find(|font| command.starts_with(font))
            .unwrap_or_default()
    }

    /// The arguments, and the signs between them. A list without items may be written as nothing or as a dash.
    fn parted_arguments(&mut self) -> Parsed<(Vec<Expr>, String)> {
        if self.is_braced_call(0) {
            return self.enclosed(Self::parted_arguments);
        }
        self.enclosed(|parser| {
            let (mut arguments, mut signs) = (Vec::new(), String::new());
            loop {
                parser.skip(usize::from(parser.next().is('-') && parser.ahead(1).is(';')));
                if !parser.next().is(';') {
                    arguments.push(parser.sum()?);
                    signs.push('#');
                }
                let Some(sign) = [',', ';', '∣'].into_iter().find(|sign| parser.eat(*sign)) else { break };
                signs.push(sign);
            }
            Ok((arguments, signs))
        })
    }

    /// The functions that are known by the signs between their arguments, or by an upright letter.
    pub fn with_parted_arguments(&mut self, name: &str, span: Range<usize>) -> Parsed<Option<Expr>> {
        if let Some((upper, lower)) = name.strip_prefix("%F_").and_then(|counts| counts.split_once('_')) {
            return self.hypergeometric([upper, lower].map(|count| count.parse().unwrap_or(0)), span).map(Some);
        }
        let is_upright = matches!(self.font(&span), "operatorname" | "mathrm") && matches!(name, "B" | "E" | "K" | "U");
        let extent = (self.next().is('(') && names::is_short(name) || name == "%Pi").then(|| self.extent(0));
        if !extent.is_some_and(|own| is_upright || own.has_parts || own.has_comma && name == "Phi") {
            return Ok(None);
        }
        let (arguments, signs) = self.parted_arguments()?;
        let func = match (name, signs.as_str()) {
            ("F", "#∣#") => Func::EllipticF,
            ("E", "#∣#") => Func::EllipticE,
            ("%Pi", "#∣#") => Func::CompletePi,
            ("%Pi", "#;#∣#") => Func::EllipticPi,
            ("F_1", "#;#,#;#;#,#" | "#,#,#,#;#,#" | "#,#,#;#;#,#") => Func::AppellF1,
            ("F", "#,#;#;#") => Func::Hyp2F1,
            ("Phi", "#,#,#") => Func::LerchPhi,
            ("B", "#;#,#") => Func::IncompleteBeta,
            ("B", "#,#") if is_upright => Func::Beta,
            ("E", "#") if is_upright => Func::CompleteE,
            ("K", "#") if is_upright => Func::EllipticK,
            ("U", "#,#,#") if is_upright => Func::HypU,
            _ if signs.contains('∣') || names::is_function(name) || names::is_constant(name) || name == "%Pi" => {
                return Err(ParseError::new("no known function has arguments in this form", self.since(span.start)));
            }
            _ => return Ok(Some(Expr::apply(name, Expr::zero(), arguments))),
        };
        let (written, info) = (self.quote(span), func.info());
        self.notes.add(format!("`{written}(…)` is read as {}({})", info.name, info.parameters.join(", ")));
        Ok(Some(Expr::call(func, arguments)))
    }

    /// The brackets after `{}_pF_q`.
    fn hypergeometric(&mut self, [upper, lower]: [usize; 2], span: Range<usize>) -> Parsed {
        let (arguments, signs) = self.parted_arguments()?;
        let counts: Vec<_> = signs.split(';').map(|part| part.matches('#').count()).collect();
        let is_parted = counts == [upper, lower, 1] || upper == 0 && counts == [lower, 1] || counts.len() == 1;
        if !is_parted || arguments.len().checked_sub(1) != upper.checked_add(lower) {
            let message = format!("expected {upper} upper parameters, {lower} lower ones and the argument");
            return Err(ParseError::new(message, self.since(span.start)));
        }
        let list = |items: &[Expr]| Expr::call(Func::List, items.iter().cloned());
        Ok(match (upper, lower) {
            (0, 1) => Expr::call(Func::Hyp0F1, arguments),
            (1, 1) => Expr::call(Func::Hyp1F1, arguments),
            (2, 1) => Expr::call(Func::Hyp2F1, arguments),
            _ => {
                let (parameters, z) = arguments.split_at(upper + lower);
                Expr::call(Func::HypPFQ, [list(&parameters[..upper]), list(&parameters[upper..]), z[0].clone()])
            }
        })
    }
}
