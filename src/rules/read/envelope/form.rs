//! Comments, top-level forms, clauses, and where a fault lies.

use std::ops::Range;

use symbolic_expressions::Sexp;

/// The deepest nesting of brackets in a rule. The reader of forms recurses without a limit of its own.
const MAX_NESTING: usize = 32;

/// The line of a fault, and its cause.
pub type Located = (usize, String);

/// A fault within one form, and a piece of its text that shows where.
pub struct Fault {
    near: String,
    cause: String,
}

impl Fault {
    pub fn at(near: &str, cause: impl Into<String>) -> Self {
        Self { near: near.into(), cause: cause.into() }
    }
}

/// One top-level form, with its comments blanked.
pub struct Span {
    pub line: usize,
    /// Its bytes in the file.
    pub range: Range<usize>,
    pub text: String,
}

impl Span {
    pub fn read(&self) -> Result<Sexp, Fault> {
        symbolic_expressions::parser::parse_str(&self.text).map_err(|error| Fault::at("", error.to_string()))
    }

    pub fn locate(&self, fault: Fault) -> Located {
        let marks = [format!("\"{}\"", fault.near), format!("({}", fault.near), fault.near];
        let offset = marks.iter().find_map(|mark| self.text.find(mark)).unwrap_or(0);
        (self.line + self.text[..offset].matches('\n').count(), fault.cause)
    }
}

/// Cuts a file into its top-level forms.
pub struct Spans<'a> {
    rest: std::str::CharIndices<'a>,
    line: usize,
}

impl<'a> Spans<'a> {
    /// The forms of a text that begins on the given line.
    pub fn new(text: &'a str, line: usize) -> Self {
        Self { rest: text.char_indices(), line }
    }

    fn fail(&mut self, line: usize, cause: impl Into<String>) -> Option<Result<Span, Located>> {
        self.rest = "".char_indices();
        Some(Err((line, cause.into())))
    }
}

impl Iterator for Spans<'_> {
    type Item = Result<Span, Located>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut span = Span { line: self.line, range: 0..0, text: String::new() };
        let (mut depth, mut in_comment, mut in_quotes) = (0, false, false);
        while let Some((at, character)) = self.rest.next() {
            match character {
                '\n' => (self.line, in_comment) = (self.line + 1, false),
                _ if in_comment => continue,
                '\\' => return self.fail(self.line, "rule files have no escapes, and no use for a backslash"),
                '"' if in_quotes => in_quotes = false,
                '"' if depth > 0 => {
                    // The reader takes a quotation mark inside a word as part of the word.
                    span.text.extend((!span.text.ends_with(' ')).then_some(' '));
                    in_quotes = true;
                }
                _ if in_quotes => {}
                ';' => in_comment = true,
                '(' if depth == MAX_NESTING => {
                    return self.fail(self.line, format!("brackets nest deeper than {MAX_NESTING}"));
                }
                '(' if depth == 0 => (depth, span.line, span.range.start) = (1, self.line, at),
                '(' => depth += 1,
                ')' if depth == 1 => {
                    span.text.push(')');
                    span.range.end = at + 1;
                    return Some(Ok(span));
                }
                ')' if depth > 1 => depth -= 1,
                _ if depth == 0 && !character.is_whitespace() && character != '\u{feff}' => {
                    return self
                        .fail(self.line, format!("`{character}` stands outside any rule; comments begin with `;`"));
                }
                _ => {}
            }
            if depth > 0 && !in_comment {
                span.text.push(if character != '\n' && character.is_whitespace() { ' ' } else { character });
            }
        }
        match in_quotes {
            true => self.fail(span.line, "a quotation mark in this rule is never closed"),
            false if depth > 0 => self.fail(span.line, "the bracket that opens this rule is never closed"),
            false => None,
        }
    }
}

/// A list that begins with a word.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub head: &'a str,
    pub operands: &'a [Sexp],
}

impl<'a> Form<'a> {
    pub fn of(sexp: &'a Sexp) -> Result<Self, Fault> {
        match sexp {
            Sexp::List(items) => match items.split_first() {
                Some((Sexp::String(head), operands)) => Ok(Self { head, operands }),
                _ => Err(Fault::at("", "a list must begin with a word")),
            },
            Sexp::String(word) => Err(Fault::at(word, format!("expected a clause in brackets, found `{word}`"))),
            Sexp::Empty => Err(Fault::at("", "expected a clause in brackets")),
        }
    }

    /// The operands, none of which may be a list.
    pub fn words(&self) -> Result<Vec<&'a str>, Fault> {
        let word = |operand: &'a Sexp| match operand {
            Sexp::String(word) => Ok(word.as_str()),
            _ => Err(Fault::at(self.head, format!("`{}` takes words and quoted formulas, not lists", self.head))),
        };
        self.operands.iter().map(word).collect()
    }

    /// The only operand.
    pub fn word(&self) -> Result<&'a str, Fault> {
        match self.words()?.as_slice() {
            [word] => Ok(word),
            _ => Err(Fault::at(self.head, format!("`{}` takes one operand; put a formula in quotes", self.head))),
        }
    }
}
