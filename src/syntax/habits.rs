//! Habits of other systems and of handwriting that show in a few neighbouring tokens.

use std::cell::OnceCell;

use super::lexer::{FRACTION, Lexeme, Token};
use super::parser::{Dialect, Notes, Scope};
use super::{alphabet, names, words};
use crate::expr::Rational;

/// What a habit makes of the tokens that it is found at: the new ones, and how many of the old they stand for.
type Rewritten<'a> = Option<(Vec<Token<'a>>, usize)>;

struct Habits<'t, 'a> {
    text: &'t str,
    all: &'t [Lexeme<'a>],
    dialect: Dialect,
    scope: &'t Scope<'t>,
    /// Whether the text writes a product with `*`, as a program must.
    has_stars: bool,
    brackets: OnceCell<SquareBrackets<'t>>,
    notes: &'t mut Notes,
}

/// What the square brackets of a text say about its names.
struct SquareBrackets<'t> {
    /// The names that have a term in them, and so are functions.
    called: Vec<&'t str>,
    /// The letters that can only be indices here.
    indices: Vec<&'static str>,
}

impl<'t> SquareBrackets<'t> {
    fn of(lexemes: &'t [Lexeme], scope: &Scope) -> Self {
        let indices = index_letters(lexemes, scope);
        let is_called = |at: &usize| lexemes[at + 1].is('[') && plain_index(&lexemes[at + 1..], &indices).is_none();
        let mut called: Vec<_> = (0..lexemes.len() - 1).filter(is_called).filter_map(|at| lexemes[at].name()).collect();
        called.sort_unstable();
        Self { called, indices }
    }
}

/// The tokens with plain ones for each habit, and notes on those that are in doubt.
pub(super) fn plain<'a>(
    lexemes: Vec<Lexeme<'a>>,
    text: &str,
    dialect: Dialect,
    scope: &Scope,
    notes: &mut Notes,
) -> Vec<Lexeme<'a>> {
    let has_stars = text.contains('*');
    let mut habits = Habits { text, all: &lexemes, dialect, scope, has_stars, brackets: OnceCell::new(), notes };
    let (mut changes, mut at) = (Vec::new(), 0);
    while at + 1 < lexemes.len() {
        habits.remark(at);
        let change = habits.rewritten(at);
        let length = change.as_ref().map_or(1, |(_, length)| *length);
        changes.extend(change.map(|(tokens, _)| (at..at + length, tokens)));
        at += length;
    }
    if changes.is_empty() {
        return lexemes;
    }
    let (mut plain, mut done) = (Vec::with_capacity(lexemes.len()), 0);
    for (old, tokens) in changes {
        plain.extend_from_slice(&lexemes[done..old.start]);
        let (span, spaced) = (lexemes[old.start].span.start..lexemes[old.end - 1].span.end, lexemes[old.start].spaced);
        let lexeme = |(count, token)| Lexeme { token, span: span.clone(), spaced: spaced && count == 0 };
        plain.extend(tokens.into_iter().enumerate().map(lexeme));
        done = old.end;
    }
    plain.extend_from_slice(&lexemes[done..]);
    plain
}

/// Those of the usual letters that are not a variable, if the text is plainly about `x`.
fn index_letters(lexemes: &[Lexeme], scope: &Scope) -> Vec<&'static str> {
    let has = |name: &str| lexemes.iter().any(|lexeme| lexeme.name() == Some(name));
    if !has("x") {
        return Vec::new();
    }
    let named = words::named_variables(lexemes);
    let is_variable =
        |letter: &str| scope.is_symbol(letter) || named.iter().any(|own| own == letter) || has(&format!("d{letter}"));
    let is_plain = !has("d") && !lexemes.iter().any(|lexeme| lexeme.is_any("=→@:ⅆ"));
    ["i", "j", "k", "m", "n"].into_iter().filter(|letter| is_plain && !is_variable(letter)).collect()
}

fn natural(lexeme: &Lexeme) -> Option<i64> {
    match &lexeme.token {
        Token::Number(value) => value.to_i64(),
        _ => None,
    }
}

/// Plain items up to a `]` as a subscript, and the number of tokens with that bracket.
fn index(lexemes: &[Lexeme], takes: &dyn Fn(&str) -> bool) -> Option<(String, usize)> {
    let mut index = String::new();
    for (count, pair) in lexemes.chunks_exact(2).take(8).enumerate() {
        let name = || pair[0].name().filter(|name| takes(name) && !name.starts_with('%')).map(str::to_owned);
        index.extend(["_", &natural(&pair[0]).map(|n| n.to_string()).or_else(name)?]);
        if !pair[1].is(',') {
            return pair[1].is(']').then_some((index, 2 * count + 2));
        }
    }
    None
}

/// `[1]`, `[1, n]` with one of the letters, or Wolfram's `[[1]]` as a subscript, and the number of its tokens.
pub(super) fn plain_index(lexemes: &[Lexeme], letters: &[&str]) -> Option<(String, usize)> {
    match lexemes {
        [first, second, rest @ ..] if first.is('[') && second.is('[') => {
            index(rest, &|_| true).filter(|(_, length)| rest[*length].is(']')).map(|(own, length)| (own, length + 3))
        }
        [first, rest @ ..] if first.is('[') => {
            index(rest, &|name| letters.contains(&name)).map(|(own, length)| (own, length + 1))
        }
        _ => None,
    }
}

impl<'a> Habits<'_, 'a> {
    fn written(&self, at: usize) -> &str {
        &self.text[self.all[at].span.clone()]
    }

    fn rewritten(&mut self, at: usize) -> Rewritten<'a> {
        match &self.all[at].token {
            Token::Name(name) if self.all[at + 1].is('[') => self.indexed(name, at),
            Token::Name(name) if matches!(&**name, "arc" | "ar") => {
                let whole = format!("{name}{}", self.all[at + 1].name()?);
                names::is_function(&whole).then(|| (vec![Token::Name(whole.into())], 2))
            }
            Token::Number(_) if self.all[at].span.len() < 3 && self.all[at + 1].name().is_none() => None,
            Token::Number(_) => self.hypergeometric(at).or_else(|| self.imaginary(at)).or_else(|| self.exponent(at)),
            Token::Sign('_' | '{') => self.hypergeometric(at),
            Token::Sign('∫') => self.flat_bound(at),
            _ => None,
        }
    }

    /// `a[1]` and `Subscript[a, 1]` are the name `a_1`.
    fn indexed(&mut self, name: &str, at: usize) -> Rewritten<'a> {
        let rest = &self.all[at + 1..];
        let joined = |base: &str, (index, length): (String, usize), before: usize| {
            (vec![Token::Name(format!("{base}{index}").into())], before + length)
        };
        if let ("Subscript", [_, base, comma, rest @ ..]) = (name, rest) {
            return Some(joined(base.name().filter(|_| comma.is(','))?, index(rest, &|_| true)?, 4));
        }
        let is_function = names::is_plain_call(name)
            || names::is_function(name) && alphabet::letter(name).is_none() && name != "W"
            || self.scope.declared.contains(&name)
            || names::is_form(name)
            || name == "Derivative";
        if self.dialect == Dialect::Latex || is_function || rest[0].spaced {
            return None;
        }
        let is_variable = name == self.scope.variable.unwrap_or("x");
        let SquareBrackets { called, indices } = self.brackets.get_or_init(|| SquareBrackets::of(self.all, self.scope));
        let (index, length) = plain_index(rest, if names::is_function_letter(name) { &[] } else { indices })?;
        let is_call = self.dialect == Dialect::Wolfram && !rest[1].is('[') || called.binary_search(&name).is_ok();
        let is_polygamma = name == "psi" && rest[length].is('(');
        (is_variable || !is_call && !is_polygamma).then(|| joined(name, (index, length), 1))
    }

    /// `{}_2F_1`, `₂F₁` and `2F1` before a bracket become one name, `%F_2_1`.
    fn hypergeometric(&mut self, at: usize) -> Rewritten<'a> {
        let rest = &self.all[at..];
        let empty = if rest[0].is('{') && rest[1].is('}') { 2 } else { 0 };
        let (upper, length) = match &rest[empty..] {
            [sign, opener, upper, closer, ..] if sign.is('_') && opener.is('{') && closer.is('}') => (upper, empty + 4),
            [sign, upper, ..] if sign.is('_') => (upper, empty + 2),
            [upper, name, ..] if !name.spaced && name.name().is_some_and(|name| !name.contains('_')) => (upper, 1),
            _ => return None,
        };
        let [name, opener, inside @ ..] = &rest[length..] else { return None };
        let lower: i64 = name.name()?.strip_prefix('F')?.trim_start_matches('_').parse().ok()?;
        // `2F1(x)` may be a product, and `∫_2 F_1(x)` has a bound.
        let is_plain = empty > 0 || inside.iter().take(200).any(|own| own.is_any(",;"));
        let upper = natural(upper).filter(|_| opener.is_any("([{") && is_plain)?;
        Some((vec![Token::Name(format!("%F_{upper}_{lower}").into())], length + 1))
    }

    /// `∫0^1`, whose subscript was lost in copying. No one raises 0 or 1 to a power.
    fn flat_bound(&mut self, at: usize) -> Rewritten<'a> {
        let [_, lower, raised, ..] = &self.all[at..] else { return None };
        let written = self.written(at + 1).to_owned();
        if lower.is_number() && written.starts_with('0') && !written.contains('.') && !raised.is('^') {
            self.notes.add(format!("`{written}` is read as a factor; write bounds as in ∫_0^1"));
        }
        (matches!(natural(lower), Some(0 | 1)) && raised.is('^')).then(|| {
            self.notes.add(format!("the {written} after the integral sign is read as its lower bound"));
            (vec![Token::Sign('∫'), Token::Sign('_')], 1)
        })
    }

    /// The `1j` of Python, the `2i` of MATLAB and the `3im` of Julia.
    fn imaginary(&mut self, at: usize) -> Rewritten<'a> {
        let (number, unit) = (&self.all[at], &self.all[at + 1]);
        let name = unit.name().filter(|name| matches!(*name, "i" | "j" | "im") && !self.scope.is_symbol(name))?;
        let is_one = natural(number) == Some(1);
        if self.dialect != Dialect::Infix || unit.spaced || number.span == unit.span || !(is_one || self.has_stars) {
            return None;
        }
        if !is_one {
            let written = self.written(at).to_owned();
            self.notes.add(format!("`{written}{name}` is read as imaginary; write `{written}*{name}` for a product"));
        }
        // It is one number: 1/2j is 1/(2*I).
        Some((vec![Token::Sign('('), number.token.clone(), Token::Name("%i".into()), Token::Sign(')')], 2))
    }

    /// The Wolfram Language has no `2E-1`: that is twice Euler's number, less one.
    fn exponent(&mut self, at: usize) -> Rewritten<'a> {
        let written = &self.text[self.all[at].span.clone()];
        let (mantissa, exponent) = written.split_once(['e', 'E']).filter(|_| written.is_ascii())?;
        let small = |digits: &str| digits.parse::<u32>().ok().map(|n| Token::Number(Rational::from(i64::from(n))));
        let sign = exponent.chars().next().filter(|sign| matches!(sign, '+' | '-'))?;
        if self.dialect == Dialect::Wolfram
            && written.contains('E')
            && let (Some(factor), Some(term)) = (small(mantissa), small(&exponent[1..]))
        {
            self.notes.add(format!("`{written}` is read as {mantissa}*E {sign} {}", &exponent[1..]));
            return Some((vec![factor, Token::Name("E".into()), Token::Sign(sign), term], 1));
        }
        if self.dialect == Dialect::Wolfram || !self.has_stars && mantissa != "1" && !mantissa.contains('.') {
            self.notes
                .add(format!("`{written}` is read as {mantissa}*10^({exponent}); write `*` for a product with e"));
        }
        None
    }

    /// Notes on what is read as it stands.
    fn remark(&mut self, at: usize) {
        let [first, second, rest @ ..] = &self.all[at..] else { return };
        let (is_latex, is_infix) = (self.dialect == Dialect::Latex, self.dialect == Dialect::Infix);
        let after = |count: usize| rest.get(count).unwrap_or(second);
        let is_joined = |count: usize| !after(count).spaced && after(count).name().is_some();
        let is_short = |own: &Lexeme| own.name().is_some_and(|name| name.len() == 1);
        let note = match first.token {
            Token::Sign('^') if is_latex && second.is_number() && after(0).is_number() && !after(0).spaced => {
                "a script without braces is read as one digit, as TeX does"
            }
            Token::Sign('^' | '_')
                if is_latex && second.is_number() && second.span.len() > 1 && first.span != second.span =>
            {
                "a script of several digits without braces is read as one number, though TeX takes only the first"
            }
            Token::Sign('√' | '∛') if !is_latex && !second.opens() && (is_joined(0) || after(0).is('^')) => {
                "a root sign without brackets is read with one number or name under it"
            }
            Token::Sign('[') if self.dialect != Dialect::Wolfram && is_short(second) && after(0).is(']') => {
                let is_factor = at == 0 || self.all[at - 1].is_any("+-*/∫}") || is_latex && !self.all[at - 1].is('√');
                if !is_factor {
                    return;
                }
                "`[x]` is read as x in brackets; write floor(x) for the integer part"
            }
            Token::Sign('{') if self.written(at) == "\\{" && !self.has_sum(at) => {
                "`\\{x\\}` is read as x in brackets; write frac(x) for the fractional part"
            }
            Token::Number(_) if second.is(FRACTION) && self.is_numeric_fraction(at + 2) && self.is_factor(at) => {
                "a number before a fraction is read as a factor, not as a mixed number"
            }
            Token::Number(_)
                if is_infix && !second.spaced && self.written(at).contains('.') && is_marker(second, after(0)) =>
            {
                "`b` or `d` after a decimal is read as a name; write `e` before a power of ten"
            }
            Token::Name(ref name) if is_latex && name.len() > 5 && name.starts_with("log_") && name != "log_10" => {
                if !self.written(at).ends_with(|c: char| c.is_ascii_digit()) {
                    return;
                }
                "a base of several digits without braces is read as one number, though TeX takes only the first"
            }
            Token::Name(ref name) if is_infix && name == "im" && !second.opens() && self.is_factor(at) => {
                "`im` is read as a parameter; write `I` for the imaginary unit"
            }
            Token::Name(ref name) if is_infix && second.is('(') && !second.spaced && after(1).is(')') => {
                if natural(after(0)).is_none() || **name != *self.scope.variable.unwrap_or("x") {
                    return;
                }
                "the variable before a number in brackets is read as a factor; write x_1 for an element of a list"
            }
            _ => return,
        };
        self.notes.add(note.into());
    }

    fn has_sum(&self, at: usize) -> bool {
        self.all[at + 2..]
            .iter()
            .take(100)
            .take_while(|own| self.text[own.span.clone()] != *"\\}")
            .any(|own| own.is_any("+-,"))
    }

    fn is_numeric_fraction(&self, at: usize) -> bool {
        let operands = self.all[at..].iter().filter(|own| !own.is_any("{}"));
        operands.take(2).filter(|own| own.is_number()).count() == 2
    }

    /// Whether the number at a place is no script and no operand of a fraction.
    fn is_factor(&self, at: usize) -> bool {
        at == 0 || !self.all[at - 1].is_any("^_÷√") && !self.all[at - 1].is_number()
    }
}

/// Whether these could be the exponent of Maxima's `1.0b0` or Fortran's `1.0d-3`.
fn is_marker(name: &Lexeme, after: &Lexeme) -> bool {
    let digits = name.name().and_then(|name| name.strip_prefix(['b', 'd']));
    digits
        .is_some_and(|digits| digits.parse::<u8>().is_ok() || digits.is_empty() && after.is_any("+-") && !after.spaced)
}
