//! A rule as its file states it, and its variants: one for each choice of a row from each of its `each` tables.

use std::borrow::Cow;

use symbolic_expressions::Sexp;

use super::form::{Fault, Form, Span};
use super::packed::{Packed, pack};

/// The most variants of one rule.
const MAX_VARIANTS: usize = 256;

/// The clauses that say what a rule does.
const CLAUSES: [&str; 8] = ["match", "optional", "needs", "use", "every-match", "where", "gives", "order"];

#[derive(Debug)]
struct Table {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    fn read(form: Form) -> Result<Self, Fault> {
        let row = |row| {
            let row = Form::of(row)?;
            Ok([row.head].into_iter().chain(row.words()?).map(String::from).collect())
        };
        let mut rows: Vec<Vec<String>> = form.operands.iter().map(row).collect::<Result<_, Fault>>()?;
        if rows.len() < 2 || rows.iter().any(|row| row.len() != rows[0].len()) {
            return Err(Fault::at("each", "write `(each (names...) (values...) ...)`, with rows of one length"));
        }
        Ok(Self { names: rows.remove(0), rows })
    }
}

#[derive(Debug, Default)]
pub struct Statement {
    pub name: String,
    /// Other names under which it is listed.
    pub aliases: Vec<String>,
    pub method: String,
    pub examples: Vec<String>,
    /// What is assumed in the examples.
    pub assumptions: Vec<String>,
    pub text: String,
    clauses: Vec<Sexp>,
    tables: Vec<Table>,
}

impl Statement {
    pub fn read(span: &Span) -> Result<Self, Fault> {
        let mut sexp = span.read()?;
        let name = match Form::of(&sexp)? {
            Form { operands: [Sexp::String(name), ..], .. } => name.clone(),
            Form { head, .. } => return Err(Fault::at(head, format!("`{head}` must be followed by a name"))),
        };
        let mut statement = Self { name, text: span.text.clone(), ..Self::default() };
        for clause in sexp.take_list().unwrap_or_default().into_iter().skip(2) {
            let form = Form::of(&clause)?;
            match form.head {
                "method" => statement.method = form.word()?.into(),
                "example" => statement.examples.extend(form.words()?.into_iter().map(String::from)),
                "assume" => statement.assumptions.extend(form.words()?.into_iter().map(String::from)),
                "also" => statement.aliases.extend(form.words()?.into_iter().map(String::from)),
                "each" => statement.tables.push(Table::read(form)?),
                head if CLAUSES.contains(&head) => statement.clauses.push(clause),
                unknown => return Err(Fault::at(unknown, format!("unknown clause `{unknown}`"))),
            }
        }
        if statement.variants() > MAX_VARIANTS {
            return Err(Fault::at("each", format!("a rule may have at most {MAX_VARIANTS} variants")));
        }
        Ok(statement)
    }

    /// The clauses of a packed variant that have these heads, as a rule of one variant.
    pub fn unpack(packed: Packed, heads: &[&str]) -> Self {
        Self { name: packed.labels()[0].into(), clauses: packed.clauses(heads), ..Self::default() }
    }

    #[allow(dead_code, reason = "the build script calls it")]
    pub fn pack(&self, variant: usize) -> String {
        let clauses: Vec<_> = CLAUSES.iter().flat_map(|head| self.clauses(variant, head)).collect();
        pack(&self.name, &self.method, clauses.iter().map(|clause| &**clause))
    }

    pub fn variants(&self) -> usize {
        self.tables.iter().fold(1, |count, table| count.saturating_mul(table.rows.len()))
    }

    /// The clauses with the given head, with the values of one variant filled in.
    pub fn clauses(&self, variant: usize, head: &str) -> Vec<Cow<'_, Sexp>> {
        let fill = |clause| {
            let mut stride = self.variants();
            self.tables.iter().fold(Cow::Borrowed(clause), |clause, table| {
                stride /= table.rows.len();
                Cow::Owned(substitute(&clause, &table.names, &table.rows[variant / stride % table.rows.len()]))
            })
        };
        self.clauses.iter().filter(|clause| Form::of(clause).is_ok_and(|form| form.head == head)).map(fill).collect()
    }

    /// The words of all the clauses with the given head.
    pub fn words(&self, variant: usize, head: &str) -> Result<Vec<String>, Fault> {
        let mut words = Vec::new();
        for clause in self.clauses(variant, head) {
            words.extend(Form::of(&clause)?.words()?.into_iter().map(String::from));
        }
        Ok(words)
    }

    /// The formula of a clause that a rule has exactly once.
    pub fn formula(&self, variant: usize, head: &str) -> Result<String, Fault> {
        match self.clauses(variant, head).as_slice() {
            [clause] => Ok(Form::of(clause)?.word()?.into()),
            [] => Err(Fault::at("", format!("the rule `{}` has no `{head}` clause", self.name))),
            [_, second, ..] => Err(Fault::at(Form::of(second)?.word()?, format!("a rule has one `{head}` clause"))),
        }
    }
}

/// Replaces whole words. A value that is more than a word goes in brackets.
fn substitute(sexp: &Sexp, names: &[String], values: &[String]) -> Sexp {
    let text = match sexp {
        Sexp::String(text) => text,
        Sexp::List(items) => return Sexp::List(items.iter().map(|item| substitute(item, names, values)).collect()),
        Sexp::Empty => return Sexp::Empty,
    };
    let is_mark = |character: char| !character.is_alphanumeric();
    let mut result = String::with_capacity(text.len() + 16);
    for piece in text.split_inclusive(is_mark) {
        let word = piece.trim_end_matches(is_mark);
        match names.iter().position(|name| *name == word).map(|at| values[at].as_str()) {
            Some(value) if value.contains(is_mark) && word != text => result.extend(["(", value, ")"]),
            value => result.push_str(value.unwrap_or(word)),
        }
        result.push_str(&piece[word.len()..]);
    }
    Sexp::String(result)
}
