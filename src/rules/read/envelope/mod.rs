//! The brackets of a rule file, without the meaning of its formulas.
//!
//! The build script runs this module too, so it depends on nothing else in the crate. What it finds out about the
//! built-in files is compiled in, and lets a cold start skip nearly all of their text.

mod ceiling;
mod form;
mod packed;
mod statement;
mod usage;

use std::ops::Range;

pub use form::{Fault, Form, Located, Span, Spans};
pub use packed::Packed;
pub use statement::Statement;
pub use usage::{Usage, Use};

/// The order of a rule that states none.
const DEFAULT_ORDER: u32 = 5;

/// The keyword of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// An antiderivative of a whole integrand, which may hold further integrals.
    Integral,
    /// An equal form of a term.
    Identity,
    /// An identity with the use `normal`.
    Normal,
    /// An identity with the use `smaller`, unless it names others.
    Shrink,
    /// A clause of an operator.
    Define,
    /// The value of an integral over a range, which may hold further such integrals.
    Definite,
    /// A form of a call that shows how it behaves where its argument is singular or infinite.
    Series,
    /// The Mellin transform of a function.
    Transform,
}

impl RuleKind {
    const ALL: [Self; 8] = [
        Self::Integral,
        Self::Identity,
        Self::Normal,
        Self::Shrink,
        Self::Define,
        Self::Definite,
        Self::Series,
        Self::Transform,
    ];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Integral => "integral",
            Self::Identity => "identity",
            Self::Normal => "normal",
            Self::Shrink => "shrink",
            Self::Define => "define",
            Self::Definite => "definite",
            Self::Series => "series",
            Self::Transform => "transform",
        }
    }

    /// The set of uses of one variant of a rule of this kind.
    fn uses(self, statement: &Statement, variant: usize) -> Result<u16, Fault> {
        let clauses = statement.clauses(variant, "use");
        let stated = clauses.iter().try_fold(0, |all, clause| Ok::<_, Fault>(all | Usage::of(clause)?.uses))?;
        let uses = match (self, stated) {
            (Self::Integral, 0) => return Ok(Use::Search.bit()),
            (Self::Integral, stated) if stated == Use::Course.bit() => return Ok(stated),
            (_, stated) if stated & Use::Course.bit() != 0 => {
                return Err(Fault::at("use", "only an `integral` rule has the use `course`, and then no other"));
            }
            (Self::Definite, 0) => return Ok(Use::Definite.bit()),
            (Self::Series, 0) => return Ok(Use::Series.bit()),
            (Self::Transform, 0) => return Ok(Use::Transform.bit()),
            (Self::Define, 0) => return Ok(0),
            (Self::Identity, 0) => Use::Search.bit() | Use::Smaller.bit(),
            (Self::Normal, 0) => Use::Normal.bit(),
            (Self::Shrink, 0) => Use::Smaller.bit(),
            (Self::Identity | Self::Shrink, stated) => stated,
            _ => return Err(Fault::at("use", "only an `identity` or a `shrink` rule has a `use` clause")),
        };
        // What holds only up to a constant is no equality, and has no other use.
        Ok(if uses & Use::Constant.bit() == 0 { uses | Use::Saturation.bit() } else { Use::Constant.bit() })
    }
}

/// Where one variant of a rule stands, and when it is worth reading.
#[derive(Debug)]
pub struct Place<H> {
    pub range: Range<usize>,
    pub line: usize,
    pub kind: RuleKind,
    /// A set of [`Use::bit`]s.
    pub uses: u16,
    pub variant: usize,
    pub order: u32,
    /// Some of the heads that a term needs for the rule to match.
    pub mentions: H,
    /// All the heads that an integrand can have, if they are known.
    pub ceiling: Option<H>,
    /// The bytes of the variant in the packed text of a built-in file.
    pub packed: Range<usize>,
}

/// The contents of a file.
#[derive(Default)]
pub struct Outline {
    /// The `about` form, and the `derivative` forms.
    pub about: Option<Span>,
    pub derivatives: Vec<Span>,
    pub places: Vec<Place<Vec<String>>>,
}

impl Outline {
    pub fn of(text: &str) -> Result<Self, Located> {
        let mut outline = Self::default();
        for (position, span) in Spans::new(text, 1).enumerate() {
            let span = span?;
            let head = span
                .read()
                .and_then(|sexp| Ok(Form::of(&sexp)?.head.to_owned()))
                .map_err(|fault| span.locate(fault))?;
            match (head.as_str(), RuleKind::ALL.into_iter().find(|kind| kind.keyword() == head)) {
                (_, Some(kind)) => outline.add_rule(kind, &span).map_err(|fault| span.locate(fault))?,
                ("derivative", _) => outline.derivatives.push(span),
                ("about", _) if position == 0 => outline.about = Some(span),
                ("about", _) => return Err((span.line, "`about` must be the first form of its file".into())),
                _ => {
                    let expected =
                        "integral, identity, normal, shrink, definite, series, transform, define, derivative or about";
                    return Err((span.line, format!("unknown form `{head}`; expected {expected}")));
                }
            }
        }
        Ok(outline)
    }

    fn add_rule(&mut self, kind: RuleKind, span: &Span) -> Result<(), Fault> {
        let statement = Statement::read(span)?;
        for variant in 0..statement.variants() {
            let order = match statement.words(variant, "order")?.as_slice() {
                [] => Some(DEFAULT_ORDER),
                [number] => number.parse().ok().filter(|order| *order < 100),
                _ => None,
            };
            let order = order.ok_or_else(|| Fault::at("order", "the order must be a whole number from 0 to 99"))?;
            let mut mentions = statement.words(variant, "needs")?;
            let optional = statement.words(variant, "optional")?;
            let pattern = statement.formula(variant, "match")?;
            for factor in factors(&pattern) {
                let mut words = factor.split(|character: char| !character.is_alphanumeric());
                if !words.any(|word| optional.iter().any(|own| own == word)) {
                    mentions.extend(calls_on_variables(factor));
                }
            }
            let (range, uses) = (span.range.clone(), kind.uses(&statement, variant)?);
            let ceiling = ceiling::of(&statement, variant).ok().flatten().filter(|_| kind == RuleKind::Integral);
            self.places.push(Place {
                range,
                line: span.line,
                kind,
                uses,
                variant,
                order,
                mentions,
                ceiling,
                packed: 0..0,
            });
        }
        Ok(())
    }
}

/// The factors of a pattern, above or below the line. A sum is one factor.
fn factors(pattern: &str) -> Vec<&str> {
    let (mut depth, mut is_sum) = (0, false);
    let ends_factor = |character: char| {
        depth += i32::from(matches!(character, '(' | '{' | '[')) - i32::from(matches!(character, ')' | '}' | ']'));
        is_sum |= depth == 0 && matches!(character, '+' | '-');
        depth == 0 && matches!(character, '*' | '/')
    };
    let factors = pattern.split(ends_factor).collect();
    if is_sum { vec![pattern] } else { factors }
}

/// The functions that a pattern calls on something that may depend on `x`.
fn calls_on_variables(pattern: &str) -> Vec<String> {
    let is_mark = |character: char| !character.is_alphanumeric();
    let (mut open, mut found): (Vec<&str>, Vec<String>) = Default::default();
    for piece in pattern.split_inclusive(is_mark) {
        let word = piece.trim_end_matches(is_mark);
        if piece.ends_with('(') {
            open.push(word);
        } else if word.starts_with(['u', 'v', 'w', 'x', 'y', 'z', 'P', 'Q', 'R']) {
            found.extend(open.iter().filter(|name| !name.is_empty()).map(|name| name.to_string()));
        }
        if piece.ends_with(')') {
            open.pop();
        }
    }
    found
}
