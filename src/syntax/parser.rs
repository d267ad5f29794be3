//! Tokens to terms, by recursive descent. This file has the operators; `calls` has the names.

use std::cell::OnceCell;
use std::ops::Range;

use smallvec::smallvec;

use super::lexer::{BARS, BINOMIAL, CASES, FRACTION, Lexeme, Token, within_work_limit};
use super::usage::Usage;
use super::{ParseError, Parsed, integrals, names};
use crate::expr::{Constant, Expr, Func, Kind, MAX_NUMBER_BITS, Operands, OrderedSet, Rational};
use crate::limits::{MAX_DEPTH, MAX_DIGITS, MAX_EXPONENT, MAX_NESTING};
use crate::work;

/// The most notes kept for one text.
const MAX_NOTES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    /// The strict language of rule files.
    Formula,
    Infix,
    Wolfram,
    Latex,
}

/// Remarks on how a text was read, each once.
#[derive(Default)]
pub(super) struct Notes(pub Vec<String>);

impl Notes {
    pub fn add(&mut self, note: String) {
        if self.0.len() < MAX_NOTES && !self.0.contains(&note) {
            self.0.push(note);
        }
    }
}

/// What is known of names before a text is read.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope<'a> {
    pub variable: Option<&'a str>,
    /// Names that are symbols, whatever else they could be.
    pub symbols: &'a [String],
    /// The functions that rule files declare.
    pub declared: &'a [&'a str],
}

impl Scope<'_> {
    pub fn is_symbol(&self, name: &str) -> bool {
        self.variable == Some(name) || self.symbols.iter().any(|own| own == name)
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme<'a>>,
    at: usize,
    depth: usize,
    work_before: u64,
    pub dialect: Dialect,
    pub scope: Scope<'a>,
    usage: OnceCell<Usage>,

    /// The number of open brackets.
    pub level: usize,
    /// Whether a `|` here would close an absolute value.
    pub in_bars: bool,
    /// Whether this is the right side of a comparison.
    pub in_comparison: bool,
    /// Whether this is a list whose items may be parted by spaces.
    pub in_row: bool,
    pub expects_condition: bool,
    /// The tokens of the condition that was read last.
    pub last_condition: Range<usize>,
    pub integrals: Vec<integrals::Open>,
    pub has_infinity: bool,

    /// Every symbol that was read, also those that cancel.
    pub symbols: OrderedSet<String>,
    pub notes: Notes,
    pub assumptions: Vec<Expr>,
    pub principal_value: bool,
    pub has_integrals: bool,
}

/// Whether infinity is anything but the whole term, a bound, or an item of a list.
pub(super) fn has_stray_infinity(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Call(Func::Definite, operands) => {
            operands[0].infinite_sign().is_some() || operands.iter().any(has_stray_infinity)
        }
        Kind::Call(Func::List, items) => items.iter().any(has_stray_infinity),
        _ if *expr == -Expr::infinity() => false,
        _ => expr.operands().iter().any(|own| own.infinite_sign().is_some() || has_stray_infinity(own)),
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, lexemes: Vec<Lexeme<'a>>, dialect: Dialect, scope: Scope<'a>) -> Self {
        Self {
            usage: OnceCell::new(),
            text,
            lexemes,
            at: 0,
            depth: 0,
            work_before: work::spent(),
            dialect,
            scope,
            level: 0,
            in_bars: false,
            in_comparison: false,
            in_row: false,
            expects_condition: false,
            last_condition: 0..0,
            integrals: Vec::new(),
            has_infinity: false,
            symbols: OrderedSet::default(),
            notes: Notes::default(),
            assumptions: Vec::new(),
            principal_value: false,
            has_integrals: false,
        }
    }

    pub fn usage(&self) -> &Usage {
        let is_formula = self.dialect == Dialect::Formula;
        self.usage.get_or_init(|| if is_formula { Usage::default() } else { Usage::of(&self.lexemes, self.text) })
    }

    /// What `read` gives, if it takes all the tokens.
    pub fn whole<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.next().token == Token::End {
            return Err(self.error("the input is empty"));
        }
        let whole = read(self)?;
        match self.next().token {
            Token::End => Ok(whole),
            _ if self.next().closes() => Err(self.error(format!("this {} closes nothing", self.found()))),
            Token::Sign(',') => Err(self.error("unexpected `,`").with_help("decimals are written with a point: 1.5")),
            Token::Sign('=') => Err(self.error("unexpected `=`").with_help("give an expression, not an equation")),
            _ => Err(self.expected("an operator")),
        }
    }

    /// The number of tokens that were read.
    pub fn place(&self) -> usize {
        self.at
    }

    /// The byte at which the token at a place begins.
    pub fn start_of(&self, place: usize) -> usize {
        self.lexemes[place.min(self.lexemes.len() - 1)].span.start
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The tokens that are yet to be read.
    pub fn rest(&self) -> &[Lexeme<'a>] {
        &self.lexemes[self.at..]
    }

    pub fn last(&self) -> &Lexeme<'a> {
        &self.lexemes[self.at.saturating_sub(1)]
    }

    pub fn next(&self) -> &Lexeme<'a> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> &Lexeme<'a> {
        &self.lexemes[(self.at + count).min(self.lexemes.len() - 1)]
    }

    pub fn eat(&mut self, sign: char) -> bool {
        let found = self.next().is(sign);
        self.at += usize::from(found);
        found
    }

    pub fn skip(&mut self, count: usize) {
        self.at = (self.at + count).min(self.lexemes.len() - 1);
    }

    pub fn expect(&mut self, sign: char, written: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{written}`"))) }
    }

    pub fn expected(&self, what: &str) -> ParseError {
        self.error(format!("expected {what}, found {}", self.found()))
    }

    pub fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError::new(message, self.next().span.clone())
    }

    fn found(&self) -> String {
        match self.next().token {
            Token::End => "the end".into(),
            _ => format!("`{}`", self.quote(self.next().span.clone())),
        }
    }

    /// A part of the text, short enough for a message.
    pub fn quote(&self, span: Range<usize>) -> String {
        let mut characters = self.text[span].chars();
        let mut quoted: String = characters.by_ref().take(40).collect();
        quoted.extend(characters.next().map(|_| '…'));
        quoted
    }

    /// From the byte `start` to the end of the last token read.
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.last().span.end.max(start)
    }

    /// The term that was read from the byte `start` on, if it has a value and is within the limits.
    pub fn checked(&self, expr: Expr, start: usize) -> Parsed {
        let has_huge_exponent = |factor: &Expr| match factor.kind() {
            Kind::Power([_, n]) => {
                n.as_number().is_some_and(|n| !matches!(n, Rational::Small(n, d) if n.abs().max(*d) <= MAX_EXPONENT))
            }
            _ => false,
        };
        let message = if expr.is_constant(Constant::Undefined) {
            "this has no value: it divides by zero or lies on a pole".into()
        } else if expr.is_constant(Constant::TooLarge) {
            format!("this number has more digits than the limit of {MAX_DIGITS}")
        } else if self.dialect != Dialect::Formula && expr.factors().iter().any(has_huge_exponent) {
            format!("the numerator or denominator of an exponent is above the limit of {MAX_EXPONENT}")
        } else if expr.depth() > MAX_DEPTH {
            format!("the nesting is deeper than the limit of {MAX_NESTING}")
        } else if self.has_infinity && has_stray_infinity(&expr) {
            return Err(self.stray_infinity(start));
        } else {
            return within_work_limit(self.work_before, self.since(start)).map(|()| expr);
        };
        Err(ParseError::new(message, self.since(start)))
    }

    fn stray_infinity(&self, start: usize) -> ParseError {
        ParseError::new("infinity takes no arithmetic", self.since(start))
            .with_help("it can be a whole bound, the point of a limit or a side of a comparison")
    }

    /// A condition as 1 or 0, and any other term as it is.
    pub fn as_number(expr: Expr) -> Expr {
        if expr.is_condition() { Func::Boole.of(expr) } else { expr }
    }

    /// The term as an operand of arithmetic.
    fn operand(&self, expr: Expr, start: usize) -> Parsed {
        if self.has_infinity && expr.infinite_sign().is_some() {
            return Err(self.stray_infinity(start));
        }
        Ok(Self::as_number(expr))
    }

    fn continues_sum(&self) -> bool {
        self.next().is_any("+-") && !self.ends_integral() && !self.parts_row()
    }

    pub fn sum(&mut self) -> Parsed {
        let start = self.next().span.start;
        let first = self.product()?;
        if !self.continues_sum() {
            return Ok(first);
        }
        let (mut terms, mut denominator_bits): (Operands, _) = (smallvec![first], 0);
        while self.continues_sum() {
            let is_subtracted = self.next().is('-');
            self.skip(1);
            let term = self.product()?;
            let term = self.operand(term, start)?;
            if terms.len() == 1 {
                terms[0] = self.operand(terms[0].clone(), start)?;
            }
            let term = if is_subtracted { -term } else { term };
            // Adding up now and then finds an oversized common denominator before it takes long to compute.
            denominator_bits += term.coefficient_and_factors().0.denominator().bits() - 1;
            terms.push(term);
            if denominator_bits > MAX_NUMBER_BITS {
                (terms, denominator_bits) = (smallvec![self.checked(Expr::sum(terms), start)?], 0);
            }
        }
        self.checked(Expr::sum(terms), start)
    }

    /// The factors are multiplied at once, so that the sign of `-(a + b)*c` stays outside the sum.
    pub fn product(&mut self) -> Parsed {
        let start = self.next().span.start;
        let mut factors = Operands::new();
        self.signed(&mut factors)?;
        loop {
            if self.eat('*') {
                self.signed(&mut factors)?;
            } else if self.eat('/') {
                let divisor = self.factor()?;
                factors.push(self.checked(self.operand(divisor, start)?.recip(), start)?);
                if self.starts_factor() && !self.next().is_differential() && self.dialect != Dialect::Wolfram {
                    self.notes.add("`a/b c` is read as (a/b)*c; write a/(b*c) to divide by both".into());
                }
            } else if self.eat('%') || self.next().name() == Some("mod") && !self.ahead(1).opens() {
                self.skip(usize::from(!self.last().is('%')));
                let (dividend, modulus) = (self.multiplied(std::mem::take(&mut factors), start)?, self.factor()?);
                let remainder = Expr::call(Func::Mod, [dividend, modulus].map(Self::as_number));
                self.notes.add(format!("the remainder is read as {remainder}; write mod(a, m) for another"));
                factors.push(self.checked(remainder, start)?);
            } else if self.starts_factor() {
                self.signed(&mut factors)?;
            } else {
                return self.multiplied(factors, start);
            }
        }
    }

    pub fn multiplied(&self, mut factors: Operands, start: usize) -> Parsed {
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        let is_signed = factors.len() == 2 && factors[0].as_i64() == Some(-1);
        for factor in factors.iter_mut().filter(|own| own.is_condition() || self.has_infinity && !is_signed) {
            *factor = self.operand(factor.clone(), start)?;
        }
        self.checked(Expr::product(factors), start)
    }

    /// Whether a factor follows with no operator before it.
    pub fn starts_factor(&self) -> bool {
        self.dialect != Dialect::Formula
            && !self.parts_row()
            && match self.next().token {
                Token::Number(_) => !self.last().is_number() || self.follows_script(),
                Token::Name(_) | Token::Differential(_) => true,
                Token::Sign('|') => !self.in_bars && !self.is_or(),
                Token::Sign(sign) => self.next().opens() || matches!(sign, '√' | '∛' | '∫' | '∑' | FRACTION | BINOMIAL),
                Token::Keyword(_) | Token::End => false,
            }
    }

    /// Whether the last token was a script or an operand of LaTeX, as in `x^2 3` and `\frac12 3`.
    fn follows_script(&self) -> bool {
        let before = |count| self.at.checked_sub(count).map(|at: usize| &self.lexemes[at]);
        self.dialect == Dialect::Latex
            && (before(2).is_some_and(|own| own.is_any("^_√")) || before(3).is_some_and(|own| own.is(FRACTION)))
    }

    pub fn signed(&mut self, factors: &mut Operands) -> Parsed<()> {
        loop {
            if self.eat('-') {
                factors.push(Expr::int(-1));
            } else if !self.eat('+') {
                factors.push(self.nested(Self::power)?);
                return Ok(());
            }
        }
    }

    /// Every recursion passes through here.
    pub fn nested(&mut self, read: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth > MAX_NESTING {
            return Err(self.error(format!("the nesting is deeper than the limit of {MAX_NESTING}")));
        }
        self.depth += 1;
        let expr = read(self);
        self.depth -= 1;
        expr
    }

    fn factor(&mut self) -> Parsed {
        let start = self.next().span.start;
        let mut factors = Operands::new();
        self.signed(&mut factors)?;
        self.multiplied(factors, start)
    }

    fn power(&mut self) -> Parsed {
        let start = self.next().span.start;
        let mut base = self.atom()?;
        if self.eat('!') {
            if self.next().is('!') {
                return Err(self.error("the double factorial is not supported").with_help("write (n!)! to take two"));
            }
            base = self.checked(Func::Factorial.of(Self::as_number(base)), start)?;
        }
        while self.eat('^') {
            let exponent = self.exponent(&base, start)?;
            base = match base.as_call(Func::BigO).filter(|_| self.dialect == Dialect::Wolfram) {
                Some([z]) => Func::BigO.of(z.pow(&exponent)),
                _ => self.operand(base, start)?.pow(&self.operand(exponent, start)?),
            };
            base = self.checked(base, start)?;
        }
        Ok(base)
    }

    /// What follows the `^` after a base that began at the byte `start`.
    fn exponent(&mut self, base: &Expr, start: usize) -> Parsed {
        let sign = usize::from(self.next().is_any("+-"));
        let (first, after) = (self.ahead(sign), self.ahead(self.script_length(0)));
        let is_symbol = first.name().is_some_and(|name| name.len() == 1 || !names::is_function(name));
        let is_e = super::binders::symbol_name(base) == Some("e") || base.is_constant(Constant::E);
        let is_constant_power = is_e && first.name().is_some_and(|name| !self.is_variable(name));
        let is_single = first.is_number() && base.as_number().is_none()
            || is_symbol && (self.dialect != Dialect::Latex || is_constant_power);
        let is_chain = after.is('^') && self.dialect == Dialect::Infix && self.last().span.len() == 1;
        let exponent = if is_chain && self.usage().is_matlab {
            self.notes.add("`a.^b.^c` is read as (a^b)^c, as in MATLAB".into());
            self.script()?
        } else if is_symbol && self.dialect == Dialect::Latex && after.opens() {
            // TeX raises one token: `x^m(1 + x)`.
            self.script()?
        } else {
            if is_chain && !is_e {
                self.notes.add("`a^b^c` is read as a^(b^c); write (a^b)^c for MATLAB's meaning".into());
            }
            self.factor()?
        };
        let could_go_on = self.next().name().is_some_and(|name| is_e || !names::is_only_a_function(name));
        if is_single && could_go_on && !self.next().spaced && !self.last().closes() {
            let (power, name) = (self.quote(self.since(start)), self.next().name().unwrap_or_default());
            let (power, name) = (power.strip_suffix(name).unwrap_or(&power), name.trim_start_matches('%'));
            self.notes.add(format!("`{power}{name}` is read as ({power})*{name}; put a longer exponent in brackets"));
        }
        Ok(exponent)
    }

    /// The exponent in `sin^2 x`, or a subscript: one signed number, name or group.
    pub fn script(&mut self) -> Parsed {
        let negative = !self.eat('+') && self.eat('-');
        let value = match self.next().name().map(str::to_owned) {
            Some(name) => {
                self.at += 1;
                self.atomic(&name)?
            }
            None => self.nested(Self::atom)?,
        };
        Ok(if negative { -value } else { value })
    }

    fn atom(&mut self) -> Parsed {
        let Lexeme { token, span, .. } = self.next().clone();
        let expr = match token {
            Token::Sign('[' | '{') if self.dialect == Dialect::Formula => self.list()?,
            // Iverson's bracket.
            Token::Sign('[') => {
                let term = self.group()?;
                self.last_condition = 0..0;
                return Ok(term);
            }
            Token::Sign('(' | '{') => return self.grouped_item(),
            Token::Sign(sign) if sign == '|' || sign == BARS[0] => Func::Abs.of(self.group()?),
            Token::Sign('⌊') => Func::Floor.of(self.group()?),
            Token::Sign('⌈') => -Func::Floor.of(-self.group()?),
            Token::Sign(sign) if sign == CASES[0] => self.cases_in_rows()?,
            Token::Keyword("if") => self.conditional()?,
            Token::Sign('∫') => self.integral_with_sign()?,
            Token::Sign('∑') => self.sum_with_sign()?,
            Token::Sign(sign @ ('√' | '∛' | FRACTION | BINOMIAL)) => {
                self.at += 1;
                self.with_operands(sign, span.start)?
            }
            Token::Number(value) => {
                self.at += 1;
                Expr::number(value)
            }
            Token::Differential(variable) => self.differential(variable)?,
            Token::Name(name) => {
                self.at += 1;
                self.named(&name, span.clone())?
            }
            _ => return Err(self.expected("an expression")),
        };
        self.checked(expr, span.start)
    }

    /// A root, a fraction or a binomial coefficient.
    fn with_operands(&mut self, sign: char, start: usize) -> Parsed {
        let degree = match sign {
            '∛' => Expr::int(3),
            '√' if self.dialect == Dialect::Latex && self.next().is('[') => self.group()?,
            _ => Expr::int(2),
        };
        let mut operand = || {
            // TeX takes one token: `\frac1n(x + 1)`.
            let is_token =
                self.dialect == Dialect::Latex && self.next().name().is_some_and(|own| !names::is_function(own));
            if is_token { self.script() } else { self.nested(Self::atom) }.and_then(|own| self.operand(own, start))
        };
        Ok(match sign {
            FRACTION => operand()? / operand()?,
            BINOMIAL => Expr::call(Func::Binomial, [operand()?, operand()?]),
            _ => operand()?.pow(&degree.recip()),
        })
    }
}
