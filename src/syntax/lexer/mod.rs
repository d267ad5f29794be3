//! Text to tokens. Unicode and LaTeX become the tokens of their plain spellings.

mod latex;

use std::borrow::Cow;
use std::ops::Range;

use dashu_int::IBig;

use super::{ParseError, Parsed, alphabet, words};
use crate::expr::Rational;
use crate::limits::{MAX_DIGITS, MAX_INPUT_BYTES, MAX_READING_WORK};
use crate::work;

// The signs that stand for more than one character.
pub(super) const FRACTION: char = '÷';
pub(super) const BINOMIAL: char = '⒞';
/// `==`, which unlike `=` can only be a comparison.
pub(super) const EQUALS: char = '≡';
pub(super) const ARROW: char = '→';
pub(super) const RANGE: char = '‥';
/// An upright d, which can only begin a differential.
pub(super) const UPRIGHT_D: char = 'ⅆ';
/// Bars that say which of them opens: `\left|` and `\right|`.
pub(super) const BARS: [char; 2] = ['⟦', '⟧'];
/// `\begin{cases}` and `\end{cases}`.
pub(super) const CASES: [char; 2] = ['⎧', '⎩'];
pub(super) const NEW_ROW: char = '⏎';

/// Prefixes of Python modules, which say nothing about the name after them.
const MODULES: &[&str] =
    &["sympy", "sym", "sp", "numpy", "np", "math", "Math", "cmath", "mpmath", "mp", "scipy", "special"];

const DIGRAPHS: &[(&str, char)] = &[
    ("**", '^'),
    ("<=", '≤'),
    (">=", '≥'),
    ("==", EQUALS),
    ("!=", '≠'),
    ("~=", '≠'),
    ("<>", '≠'),
    ("&&", '∧'),
    ("->", ARROW),
    ("..", RANGE),
    ("::", '∈'),
    (":=", '='),
];

/// The constants of Maxima and FriCAS. The names that begin with `%` can never be symbols.
const PERCENT: &[(&str, &str)] = &[
    ("e", "%e"),
    ("i", "%i"),
    ("pi", "pi"),
    ("gamma", "EulerGamma"),
    ("catalan", "Catalan"),
    ("phi", "GoldenRatio"),
    ("plusInfinity", "oo"),
    ("minusInfinity", "minf"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(Rational),
    Name(Cow<'a, str>),
    Sign(char),
    /// A word of the grammar, such as `else`.
    Keyword(&'static str),
    /// The `dx` of an integral, with its variable.
    Differential(String),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    pub token: Token<'a>,
    pub span: Range<usize>,
    /// Whether a space comes before it.
    pub spaced: bool,
}

impl<'a> Lexeme<'a> {
    pub fn name(&self) -> Option<&str> {
        match &self.token {
            Token::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn is(&self, sign: char) -> bool {
        matches!(self.token, Token::Sign(own) if own == sign)
    }

    pub fn is_any(&self, signs: &str) -> bool {
        matches!(self.token, Token::Sign(own) if signs.chars().any(|sign| sign == own))
    }

    pub fn is_number(&self) -> bool {
        matches!(self.token, Token::Number(_))
    }

    pub fn is_differential(&self) -> bool {
        matches!(self.token, Token::Differential(_))
    }

    pub fn opens(&self) -> bool {
        matches!(self.token, Token::Sign(sign) if sign != '|' && closer(sign).is_some())
    }

    pub fn closes(&self) -> bool {
        matches!(self.token, Token::Sign(')' | ']' | '}' | '⌋' | '⌉' | '⟧' | '⎩'))
    }

    /// Another token in the same place.
    pub fn with(&self, token: Token<'a>) -> Self {
        Self { token, span: self.span.clone(), spaced: self.spaced }
    }
}

/// The partner of an opening bracket.
pub(super) fn closer(opener: char) -> Option<char> {
    match opener {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        '|' => Some('|'),
        _ if opener.is_ascii() => None,
        _ => [['⌊', '⌋'], ['⌈', '⌉'], BARS, CASES].iter().find(|[own, _]| *own == opener).map(|[_, closer]| *closer),
    }
}

fn keyword(word: &str) -> Option<Token<'static>> {
    Some(match word {
        "and" => Token::Sign('∧'),
        "or" => Token::Sign('∨'),
        "not" => Token::Sign('¬'),
        "if" => Token::Keyword("if"),
        "then" => Token::Keyword("then"),
        "elseif" | "elif" => Token::Keyword("elseif"),
        "else" | "otherwise" | "elsewhere" => Token::Keyword("else"),
        "assuming" => Token::Keyword("assuming"),
        _ => return None,
    })
}

/// Whether the text holds a LaTeX command. Wolfram's `\[Alpha]` is none.
pub(super) fn is_latex(text: &str) -> bool {
    text.as_bytes().contains(&b'\\')
        && text.split('\\').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == ','))
}

/// The tokens of a text, of which the last is [`Token::End`].
pub(super) fn tokenize(text: &str) -> Parsed<Vec<Lexeme<'_>>> {
    if text.len() > MAX_INPUT_BYTES {
        return Err(ParseError::new(format!("the input is longer than the limit of {MAX_INPUT_BYTES} bytes"), 0..0));
    }
    let latex = is_latex(text);
    let text = text.trim_end_matches([' ', '.', ',']).strip_suffix("</math>").unwrap_or(text);
    let text = if latex { text } else { text.trim_end_matches(|c| alphabet::is_blank(c) || matches!(c, ';' | ':')) };
    let mut lexer = Lexer { text, latex, at: text.len() - after_label(text).len(), ..Lexer::default() };
    lexer.lexemes.reserve(text.len().min(64) * 2 / 3 + 1);
    let work_before = work::spent();
    while let Some(c) = lexer.rest().chars().next() {
        lexer.start = lexer.at;
        lexer.token(c)?;
        lexer.at = if lexer.at == lexer.taken.start { lexer.at.max(lexer.taken.end) } else { lexer.at };
        within_work_limit(work_before, lexer.start..lexer.at)?;
    }
    lexer.start = lexer.at;
    lexer.finish();
    Ok(lexer.lexemes)
}

/// The text after Maxima's `(%i1)` or `(%o1)`, or after a wiki's `<math>`.
fn after_label(text: &str) -> &str {
    if let Some((_, rest)) =
        text.trim_start_matches([' ', ':']).strip_prefix("<math").and_then(|tag| tag.split_once('>'))
    {
        return rest;
    }
    let label = text.trim_start().strip_prefix("(%").and_then(|rest| rest.strip_prefix(['i', 'o'])?.split_once(')'));
    label.filter(|(number, _)| number.parse::<u32>().is_ok()).map_or(text, |(_, rest)| rest)
}

/// Refuses a text whose numbers are each allowed but together would take long.
pub(super) fn within_work_limit(work_before: u64, span: Range<usize>) -> Parsed<()> {
    if work::spent() - work_before <= MAX_READING_WORK {
        return Ok(());
    }
    Err(ParseError::new(format!("the arithmetic in the input is beyond the limit of {MAX_READING_WORK} steps"), span))
}

#[derive(Default)]
struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Where the current token began.
    start: usize,
    spaced: bool,
    latex: bool,
    groups: latex::Groups,
    /// A subscript that a name has taken from beyond its exponent.
    taken: Range<usize>,
    lexemes: Vec<Lexeme<'a>>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn push(&mut self, token: Token<'a>) {
        self.lexemes.push(Lexeme { token, span: self.start..self.at, spaced: std::mem::take(&mut self.spaced) });
    }

    fn signs(&mut self, signs: &str) {
        signs.chars().for_each(|sign| self.push(Token::Sign(sign)));
    }

    fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError::new(message, self.start..self.at)
    }

    /// Drops the punctuation of the sentence that the formula stood in, and ends the tokens.
    fn finish(&mut self) {
        while self.lexemes.len() > 1 && self.lexemes.last().is_some_and(|last| last.is_any(".,;?")) {
            self.lexemes.pop();
        }
        self.close_infix_fraction(0);
        self.push(Token::End);
    }

    fn token(&mut self, c: char) -> Parsed<()> {
        if c.is_ascii_digit() || c == '.' && self.rest()[1..].starts_with(|c: char| c.is_ascii_digit()) {
            return self.number();
        }
        if c.is_ascii_alphabetic() {
            self.word();
            return Ok(());
        }
        // Most signs can begin nothing longer.
        let is_before_operand =
            || self.rest()[1..].starts_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, ' ' | '('));
        if matches!(c, '(' | ')' | '[' | ']' | '+' | '/' | '^' | ',') || matches!(c, '*' | '-') && is_before_operand() {
            self.at += 1;
            self.push(Token::Sign(c));
            return Ok(());
        }
        if !c.is_ascii()
            && (self.script('^', alphabet::from_superscript)? || self.script('_', alphabet::from_subscript)?)
        {
            return Ok(());
        }
        // A coercion of FriCAS.
        if c == ':' && (self.eat("::EXPR INT") || self.eat("::EXPR(INT)")) {
            return Ok(());
        }
        if matches!(c, '*' | '<' | '>' | '=' | '!' | '~' | '&' | '-' | '.' | ':')
            && !self.rest().starts_with("!==")
            && !(self.latex && matches!(c, '~' | '&'))
            && let Some((_, sign)) = DIGRAPHS.iter().find(|(own, _)| self.eat(own))
        {
            self.push(Token::Sign(*sign));
            return Ok(());
        }
        self.at += c.len_utf8();
        match c {
            _ if alphabet::is_blank(c) => self.spaced = true,
            // The dot of MATLAB's operators on elements.
            '.' if self.rest().starts_with(['*', '/', '^']) => {}
            '$' if self.latex || self.lexemes.is_empty() || self.rest().trim_start_matches(['$', '.']).is_empty() => {
                self.spaced = true;
            }
            // The marks around code in prose.
            '`' | '"' if self.lexemes.is_empty() || self.rest().trim_start_matches('`').is_empty() => {}
            '~' if self.latex => self.spaced = true,
            '&' if self.latex => self.column(),
            '{' | '}' if self.latex => self.brace(c)?,
            // Maxima's mark for what is not to be evaluated.
            '\'' if ["integrate(", "diff("].iter().any(|noun| self.rest().starts_with(noun)) => {}
            '\\' => self.command()?,
            '%' if self.rest().starts_with(|c: char| c.is_ascii_alphabetic()) => {
                let word = self.take_while(|c| c.is_ascii_alphabetic());
                let known = PERCENT.iter().find(|(own, _)| *own == word);
                let unknown = || self.error("unknown constant").with_help("%e, %i, %pi and %gamma are known");
                self.push(Token::Name(known.ok_or_else(unknown)?.1.into()));
            }
            _ => self.character(c)?,
        }
        Ok(())
    }

    fn word(&mut self) {
        let latex = self.latex;
        let word = self.take_while(|c| c.is_ascii_alphabetic() || !latex && c.is_ascii_digit());
        if let Some(name) = self.quoted_name(word) {
            return self.push(Token::Name(name.into()));
        }
        let is_prefix =
            self.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
                && (MODULES.contains(&word) || word == "S");
        // In LaTeX, `if` may well be a product.
        match keyword(word).filter(|_| !self.rest().starts_with('_') && (!latex || word.len() > 3)) {
            _ if is_prefix => self.at += 1,
            Some(token) => self.push(token),
            None => self.name(word.into()),
        }
    }

    /// The name in Symbol('E'), Global`E, Function('f') or operator('f). That of a symbol begins with a backtick.
    fn quoted_name(&mut self, word: &str) -> Option<String> {
        let (opener, closer, mark) = match word {
            "Symbol" => ("('", "')", "`"),
            "Global" => ("`", "", "`"),
            "Function" => ("('", "')", ""),
            "operator" => ("('", ")", ""),
            _ => return None,
        };
        let rest =
            self.rest().strip_prefix(opener).filter(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))?;
        let (name, rest) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len()));
        self.at = self.text.len() - rest.strip_prefix(closer)?.len();
        Some(format!("{mark}{}", name.replace("__", "_")))
    }

    fn character(&mut self, c: char) -> Parsed<()> {
        if let Some(sign) = alphabet::operator(c) {
            self.push(Token::Sign(sign));
        } else if let Some(name) = alphabet::letter_name(c) {
            self.name(name.into());
        } else if let Some(name) = alphabet::special_name(c) {
            self.push(Token::Name(name.into()));
        } else if let Some(letter) = alphabet::from_italic(c) {
            self.italic(letter);
        } else if let Some((numerator, denominator)) = alphabet::vulgar_fraction(c) {
            self.push(Token::Number(Rational::new(numerator, denominator)));
        } else if let Some(signs) = [('∬', "∫∫"), ('∭', "∫∫∫")].iter().find(|(own, _)| *own == c) {
            self.signs(signs.1);
        } else if c == char::REPLACEMENT_CHARACTER {
            return Err(self.error("the input is not valid UTF-8").with_help("save it as UTF-8 or UTF-16"));
        } else {
            return Err(self.error(format!("unexpected character `{}`", c.escape_debug())));
        }
        Ok(())
    }

    /// An italic letter, or the name of a function in such letters.
    fn italic(&mut self, letter: char) {
        let following = self.rest().chars().map_while(alphabet::from_italic);
        let word: String = [letter].into_iter().chain(following).take_while(char::is_ascii).take(12).collect();
        let name = match words::leading_function(&word).filter(|name| *name != "pi") {
            Some(name) => {
                self.at += self.rest().chars().take(name.len() - 1).map(char::len_utf8).sum::<usize>();
                name.to_owned()
            }
            None => alphabet::letter_name(letter).map_or_else(|| letter.to_string(), Into::into),
        };
        self.name(name.into());
    }

    /// A decimal, exactly.
    fn number(&mut self) -> Parsed<()> {
        let digit = |c: char| c.is_ascii_digit();
        if let Some(single) = self.single_digit() {
            self.at += 1;
            self.push(Token::Number(single.into()));
            return Ok(());
        }
        let whole = self.take_while(digit);
        let has_point = !["..", ".^"].iter().any(|sign| self.rest().starts_with(sign)) && self.eat(".");
        let decimals = if has_point { self.take_while(digit) } else { "" };
        let mut exponent = 0;
        if let Some(signed) =
            self.rest().strip_prefix(['e', 'E']).or(self.rest().strip_prefix("*^")).filter(|_| !self.latex)
            && let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed)
            && unsigned.starts_with(digit)
        {
            self.at = self.text.len() - unsigned.len();
            let size = i64::from(self.take_while(digit).parse().unwrap_or(u32::MAX));
            exponent = if signed.starts_with('-') { -size } else { size };
        }
        let too_long = || self.error(format!("the number has more digits than the limit of {MAX_DIGITS}"));
        if (whole.len() + decimals.len()) as u64 + exponent.unsigned_abs() > MAX_DIGITS as u64 {
            return Err(too_long());
        }
        let digits = match whole.parse::<i64>() {
            Ok(small) if decimals.is_empty() => Rational::from(small),
            _ => [whole, decimals].concat().parse::<IBig>().map_err(|_| too_long())?.into(),
        };
        let value = match exponent - decimals.len() as i64 {
            0 => digits,
            shift => &digits * &Rational::from(10).pow(shift).ok_or_else(too_long)?,
        };
        self.push(Token::Number(value));
        Ok(())
    }

    /// A name with the plain subscript that follows it: `a_1`, `a_{1}` and `a₁` are one name.
    fn name(&mut self, mut name: Cow<'a, str>) {
        let may_go_on = self.latex || self.rest().starts_with(|c: char| c == '_' || !c.is_ascii());
        // In ∫^b_a the subscript is the other bound.
        if may_go_on && !matches!(&self.lexemes[..], [.., sign, raised] if sign.is('∫') && raised.is('^')) {
            let lower = |c: char| Some(c).filter(|c| !c.is_ascii()).and_then(alphabet::from_subscript);
            let lowered: String = self.rest().chars().map_while(lower).collect();
            if !lowered.is_empty() && lowered.bytes().all(|c| c.is_ascii_alphanumeric()) {
                self.take_while(|c| lower(c).is_some());
                name.to_mut().extend(["_", &lowered]);
            }
            while self.at != self.taken.start
                && let Some((index, rest)) = latex::plain_subscript(self.rest(), self.latex)
            {
                name.to_mut().extend(["_", &index]);
                self.at = self.text.len() - rest.len();
            }
            // `x^2_0` is `x_0^2`.
            if let Some(after) = latex::after_exponent(self.rest()).filter(|_| self.latex && !name.contains('_'))
                && let Some((index, rest)) = latex::plain_subscript(after, true)
            {
                name.to_mut().extend(["_", &index]);
                self.taken = self.text.len() - after.len()..self.text.len() - rest.len();
            }
        }
        self.push(Token::Name(name));
    }

    /// Raised or lowered characters, if such come next. Their letters are factors, and `ˣ²` is x squared.
    fn script(&mut self, sign: char, plain: fn(char) -> Option<char>) -> Parsed<bool> {
        let written = self.take_while(|c| plain(c).is_some());
        if written.is_empty() {
            return Ok(false);
        }
        let mut text = String::new();
        for c in written.chars().filter_map(plain) {
            if text.ends_with(|c: char| c.is_alphabetic() || c == ')') {
                text.push(if c.is_ascii_digit() { '^' } else { ' ' });
            }
            text.push(c);
        }
        // Unicode has no small sign for infinity.
        if matches!(&*text, "-" | "+") && self.eat("∞") {
            text.push('∞');
        }
        self.push(Token::Sign(sign));
        self.push(Token::Sign('{'));
        for lexeme in tokenize(&text).map_err(|error| self.error(error.message()))? {
            self.push(match lexeme.token {
                Token::Number(value) => Token::Number(value),
                Token::Name(name) => Token::Name(name.into_owned().into()),
                Token::Sign(sign) => Token::Sign(sign),
                _ => Token::Sign('}'),
            });
        }
        Ok(true)
    }
}
