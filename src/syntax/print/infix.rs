//! The notations that write an expression on one line with operators.

use std::fmt::Write;

use super::layout::{Factor, fresh_name, is_half, is_negative};
use super::logic::{self, Piece};
use super::{Format, Style, systems};
use crate::expr::{Constant, Expr, Func, Kind, Rational};
use crate::syntax::{alphabet, names};

pub(super) fn print(expr: &Expr, style: Style) -> String {
    let format = style.format;
    let mut printer =
        Printer { out: String::with_capacity(5 * expr.leaf_count().min(200)), format, style, whole: expr, bound: None };
    match format {
        Format::Sympy | Format::Maxima | Format::Fricas => printer.sum(&systems::translated(expr, format)),
        _ => printer.sum(expr),
    }
    printer.out
}

struct Printer<'a> {
    out: String,
    format: Format,
    style: Style<'a>,
    whole: &'a Expr,
    bound: Option<String>,
}

impl Printer<'_> {
    /// Writes the first spelling, or the second in the given format.
    fn either(&mut self, usual: &str, format: Format, special: &str) {
        self.out += if self.format == format { special } else { usual };
    }

    fn bound_variable(&mut self) {
        self.out += self.bound.get_or_insert_with(|| fresh_name(self.whole));
    }

    fn pieces(&mut self, pieces: Vec<Piece>) {
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.out += text,
                Piece::Term(term) => self.sum(term),
            }
        }
    }

    fn sum(&mut self, expr: &Expr) {
        if expr.is_condition() {
            return self.pieces(logic::condition(expr, self.format));
        }
        if matches!(expr.kind(), Kind::Symbol(_) | Kind::Var) {
            return self.atom(expr);
        }
        if expr.infinite_sign() == Some(-1) && matches!(self.format, Format::Maxima | Format::Fricas) {
            return self.either("minf", Format::Fricas, "%minusInfinity");
        }
        if let Kind::Number(n) = expr.kind()
            && n.is_integer()
            && !n.is_negative()
        {
            return self.number(n);
        }
        for (at, term) in self.style.terms(expr, self.whole).into_iter().enumerate() {
            match (at, is_negative(term)) {
                (0, false) => {}
                (0, true) => self.either("-", Format::Unicode, "−"),
                (_, false) => self.out += " + ",
                (_, true) => self.either(" - ", Format::Unicode, " − "),
            }
            if matches!(term.kind(), Kind::Symbol(_) | Kind::Call(..)) {
                self.atom(term);
                continue;
            }
            let quotient = self.style.quotient(term);
            self.product(&quotient.numerator, &quotient.above);
            if quotient.divisors() > 0 {
                self.out += if quotient.divisors() > 1 { "/(" } else { "/" };
                self.product(&quotient.denominator, &quotient.below);
                self.out += if quotient.divisors() > 1 { ")" } else { "" };
            }
        }
    }

    fn number(&mut self, number: &Rational) {
        if self.style.decimals {
            return self.out += &self.style.number(number);
        }
        match number.to_i64().and_then(|n| char::from_digit(n.try_into().ok()?, 10)) {
            Some(digit) => self.out.push(digit),
            // Writing to a string cannot fail.
            None => _ = write!(self.out, "{number}"),
        }
    }

    fn product(&mut self, number: &Rational, factors: &[Factor]) {
        let shown = !number.is_one() || factors.is_empty();
        if shown {
            self.number(number);
        }
        for (at, (base, exponent)) in factors.iter().enumerate() {
            if shown || at > 0 {
                self.either("*", Format::Unicode, "·");
            }
            match exponent {
                None => self.atom(base),
                Some(exponent) => self.power(base, exponent),
            }
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) {
        match self.format {
            Format::Wolfram if is_half(exponent) => self.call("Sqrt", [base]),
            format if format != Format::Wolfram && base.is_constant(Constant::E) => self.call("exp", [exponent]),
            Format::Unicode if is_half(exponent) => {
                self.out += "√";
                if base.depth() > 0 { self.template("(#0)", &[base]) } else { self.atom(base) }
            }
            Format::Unicode if exponent.is_integer() => {
                self.atom(base);
                self.out.extend(exponent.to_string().chars().filter_map(alphabet::to_superscript));
            }
            _ if is_half(exponent) => self.call("sqrt", [base]),
            _ => {
                self.atom(base);
                self.either("^", Format::Sympy, "**");
                self.atom(exponent);
            }
        }
    }

    fn call<'e>(&mut self, name: &str, arguments: impl IntoIterator<Item = &'e Expr>) {
        self.out += name;
        // FriCAS does not convert the arguments of an operator by itself.
        if self.format == Format::Fricas && name.starts_with("operator(") {
            for (at, argument) in arguments.into_iter().enumerate() {
                self.template(if at == 0 { "((#0)::EXPR INT" } else { ", (#0)::EXPR INT" }, &[argument]);
            }
            return self.out.push(')');
        }
        self.list(if self.format == Format::Wolfram { ["[", "]"] } else { ["(", ")"] }, arguments);
    }

    fn list<'e>(&mut self, [opener, closer]: [&str; 2], items: impl IntoIterator<Item = &'e Expr>) {
        self.out += opener;
        for (at, item) in items.into_iter().enumerate() {
            self.out += if at > 0 { ", " } else { "" };
            self.sum(item);
        }
        self.out += closer;
    }

    fn template(&mut self, template: &str, arguments: &[&Expr]) {
        self.fill(template, &mut |printer, at| printer.sum(arguments[at]));
    }

    fn fill(&mut self, template: &str, argument: &mut dyn FnMut(&mut Self, usize)) {
        let mut pieces = template.split('#');
        self.out.extend(pieces.next());
        for (mark, rest) in pieces.map(|piece| piece.split_at(1)) {
            match mark.parse() {
                Ok(at) => argument(self, at),
                Err(_) => self.bound_variable(),
            }
            self.out += rest;
        }
    }

    fn atom(&mut self, expr: &Expr) {
        match expr.kind() {
            Kind::Number(n) if self.style.is_plain(n) => self.number(n),
            Kind::Var => self.out += "x",
            Kind::Symbol(name) => self.symbol(name),
            Kind::Constant(Constant::Root) => self.bound_variable(),
            Kind::Constant(Constant::E) if self.is_shadowed("E") => self.out += "exp(1)",
            Kind::Constant(Constant::I) if self.is_shadowed("I") => self.out += "sqrt(-1)",
            Kind::Constant(constant) => self.out += systems::constant(*constant, self.format),
            Kind::Call(Func::List, items) if self.format == Format::Wolfram => self.list(["{", "}"], items),
            Kind::Call(Func::List, items) => self.list(["[", "]"], items),
            Kind::Call(Func::Piecewise, _) => self.pieces(logic::cases(expr, self.format)),
            Kind::Call(Func::BigO, z) => self.order(&z[0]),
            Kind::Call(func, _) if func.is_condition() => self.list(["(", ")"], [expr]),
            Kind::Call(func, arguments) => match systems::function(*func, arguments, self.format) {
                template if template.bytes().any(|c| c == b'#') => {
                    self.template(template, &arguments.iter().collect::<Vec<_>>())
                }
                name => self.call(name, arguments),
            },
            Kind::Apply(name, operands) if operands[0].is_zero() => self.undefined(name, &operands[1..]),
            Kind::Apply(name, operands) => self.derivative(name, &operands[0], &operands[1..]),
            _ => self.list(["(", ")"], [expr]),
        }
    }

    /// Whether a symbol has the name that the notation has for a constant.
    fn is_shadowed(&self, name: &str) -> bool {
        matches!(self.format, Format::Text | Format::Unicode) && self.whole.contains(&Expr::symbol(name))
    }

    /// The rest of a series. Wolfram's and SymPy's notations name the point, which is where the base vanishes.
    fn order(&mut self, z: &Expr) {
        let power = z.factors().iter().find(|own| own.base().has_symbol()).unwrap_or(z);
        let (base, is_at_infinity) = (power.base(), power.is_reciprocal());
        let symbols = base.symbols();
        let variable = symbols.iter().find(|name| **name == "x").or(symbols.last()).map(|name| Expr::symbol(name));
        match (self.format, variable) {
            (Format::Wolfram, _) if power == z && z.numeric_exponent().is_some() => {
                let (small, exponent) =
                    if is_at_infinity { (base.recip(), -z.exponent()) } else { (base.clone(), z.exponent()) };
                self.call("O", [&small]);
                if !exponent.is_one() {
                    self.out += "^";
                    self.atom(&exponent);
                }
            }
            (Format::Sympy, Some(x)) if is_at_infinity => self.template("O(#0, (#1, oo))", &[z, &x]),
            (Format::Sympy, Some(x)) if base.is_sum() => {
                let point = [&x - base, &x + base].into_iter().find(|own| !own.contains(&x));
                self.template("O(#0, (#1, #2))", &[z, &x, &point.unwrap_or_else(Expr::zero)]);
            }
            (Format::Fricas, _) => self.call("operator('O)", [z]),
            _ => self.call("O", [z]),
        }
    }

    fn symbol(&mut self, name: &str) {
        if let [letter @ b'a'..=b'z'] = name.as_bytes() {
            return self.out.push(char::from(*letter));
        }
        match (self.format, name.split_once('_')) {
            (Format::Unicode, None) => match alphabet::letter(name) {
                Some(letter) => self.out.push(letter),
                None => self.out += name,
            },
            // An underscore makes a pattern in the Wolfram Language, and is the escape character of FriCAS.
            (Format::Wolfram, Some((base, index))) => self.out.extend(["Subscript[", base, ", ", index, "]"]),
            (Format::Wolfram, _) if matches!(name, "E" | "I") => self.out.extend(["Global`", name]),
            (Format::Fricas, Some(_)) => self.out += &name.replace('_', "__"),
            (Format::Sympy, _) if is_taken_in_sympy(name) => self.out.extend(["Symbol('", name, "')"]),
            _ => self.out += name,
        }
    }

    fn undefined(&mut self, name: &str, arguments: &[Expr]) {
        match self.format {
            Format::Fricas => self.call(&format!("operator('{name})"), arguments),
            Format::Sympy if is_taken_in_sympy(name) => self.call(&format!("Function('{name}')"), arguments),
            Format::Wolfram if matches!(name, "N" | "D" | "O") => self.call(&format!("Global`{name}"), arguments),
            Format::Text | Format::Unicode if needs_square_brackets(name, arguments) => {
                self.out += name;
                self.list(["[", "]"], arguments);
            }
            _ => self.call(name, arguments),
        }
    }

    fn derivative(&mut self, name: &str, order: &Expr, arguments: &[Expr]) {
        let templates = systems::derivative_and_substitution(self.format);
        match (templates, arguments.split_last(), order.as_i64()) {
            (Some((derivative, substitution)), Some((last, others)), _) => {
                let is_plain = matches!(last.kind(), Kind::Var | Kind::Symbol(_)) && !others.contains(last);
                let by = if is_plain { last.clone() } else { Expr::constant(Constant::Root) };
                let function = Expr::apply(name, Expr::zero(), others.iter().chain([&by]).cloned());
                self.fill(if is_plain { "#0" } else { substitution }, &mut |printer, at| match at {
                    0 => printer.template(derivative, &[order, &function, &by]),
                    1 => printer.sum(&by),
                    _ => printer.sum(last),
                });
            }
            _ if self.format == Format::Wolfram => {
                self.call("Derivative", [order]);
                self.call(&format!("[{name}]"), arguments);
            }
            (_, _, Some(primes @ 1..=3)) => self.call(&format!("{name}{}", "'".repeat(primes as usize)), arguments),
            _ => self.call("Derivative", [order, &Expr::symbol(name)].into_iter().chain(arguments)),
        }
    }
}

/// Whether `sympify` could take the name for one of its own objects, or Python for a keyword.
fn is_taken_in_sympy(name: &str) -> bool {
    match alphabet::letter(name) {
        Some(_) => matches!(name, "beta" | "gamma" | "lambda" | "zeta" | "Lambda"),
        None => matches!(name, "E" | "I" | "N" | "O" | "Q" | "S" | "E1") || names::stem(name).len() > 1,
    }
}

/// Whether round brackets would be read back as a product, or as a misspelt function.
fn needs_square_brackets(name: &str, arguments: &[Expr]) -> bool {
    if names::is_short(name) {
        name == "W" || !names::is_function_letter(name) && arguments.iter().any(Expr::is_sum)
    } else {
        name.starts_with(char::is_uppercase) && !names::is_foreign(name) && name != "Int"
    }
}
