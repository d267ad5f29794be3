//! The rules of one file.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use symbolic_expressions::Sexp;

use super::envelope::{Fault, Form, Located, Outline, Packed, Place, RuleKind, Span, Use};
use super::rule::{Rule, Source};
use super::source::{OwnNames, formula, heads_named};
use crate::expr::{Expr, Func, Heads, OrderedMap};

/// A file under `rewrites/`, as the build script describes it.
#[derive(Debug)]
pub(super) struct BuiltIn {
    pub name: &'static str,
    pub text: &'static str,
    /// Its variants, one after another.
    pub packed: &'static str,
    pub about: Option<Heads>,
    pub places: &'static [Place<Heads>],
}

impl BuiltIn {
    /// Whether it is in one of the folders for the real line.
    pub(super) fn is_late(&self) -> bool {
        self.name.starts_with("rewrites/definite/") || self.name.starts_with("rewrites/series/")
    }
}

pub(super) static BUILT_IN: &[BuiltIn] = &include!(concat!(env!("OUT_DIR"), "/rule_files.rs"));

/// The rules of one file, by use.
#[derive(Debug, Default)]
pub(super) struct RuleFile {
    /// Integrals and identities.
    rules: Vec<Rule>,
    /// The positions of the rules that have each use, with some of the heads that they need.
    by_use: [Vec<(Heads, usize)>; Use::COUNT],
    operators: OrderedMap<String, Vec<Rule>>,
}

/// A file that was read at run time.
pub(super) struct Loaded {
    pub about: Option<Heads>,
    /// Declared functions, each with its derivative at `x`.
    pub derivatives: Vec<(String, Expr)>,
    pub rules: RuleFile,
}

impl RuleFile {
    /// The rules, not yet read, of the file that has the given index in its set.
    pub(super) fn new(
        name: &str,
        index: usize,
        places: &[Place<Heads>],
        own_names: &OwnNames,
        packed: Option<&'static str>,
        text_at: impl Fn(Range<usize>) -> Cow<'static, str>,
    ) -> Self {
        let (mut rules, file) = (Self::default(), Arc::<str>::from(name));
        for variants in places.chunk_by(|a, b| a.range == b.range) {
            let (line, text) = (variants[0].line, text_at(variants[0].range.clone()));
            let own_names = own_names.clone();
            let source = Arc::new(Source {
                file: file.clone(),
                line,
                own_names,
                text,
                statement: OnceLock::new(),
                #[cfg(test)]
                is_reached: false.into(),
            });
            let list = match variants[0].kind {
                RuleKind::Define => {
                    let name = packed.map(|all| Packed(&all[variants[0].packed.clone()]).labels()[0]);
                    rules.operators.entry(name.unwrap_or_else(|| name_in(&source.text)).into()).or_default()
                }
                _ => &mut rules.rules,
            };
            list.extend(variants.iter().map(
                |&Place { kind, uses, order, mentions, ceiling, variant, packed: ref bytes, .. }| {
                    let packed = packed.map(|all| Packed(&all[bytes.clone()]));
                    let (source, (needs, traits, head, body, result)) = (source.clone(), Default::default());
                    Rule {
                        source,
                        kind,
                        order,
                        uses,
                        mentions,
                        ceiling,
                        file: index,
                        variant,
                        packed,
                        needs,
                        traits,
                        head,
                        body,
                        result,
                    }
                },
            ));
        }
        rules.indexed()
    }

    fn indexed(mut self) -> Self {
        self.by_use = Default::default();
        for (at, rule) in self.rules.iter().enumerate() {
            for when in (0..Use::COUNT).filter(|when| rule.uses >> when & 1 == 1) {
                self.by_use[when].push((rule.mentions, at));
            }
        }
        self
    }

    /// Reads and compiles the whole of a file.
    pub(super) fn load(name: &str, index: usize, text: &str, own_names: &OwnNames) -> Result<Loaded, Located> {
        let Outline { about, derivatives, places } = Outline::of(text)?;
        let about = about.map(|span| within(&span, |form| heads_named(&form.words()?))).transpose()?;
        let derivatives = derivatives
            .iter()
            .map(|span| within(span, |form| declaration(form, own_names)))
            .collect::<Result<_, _>>()?;
        let unhinted = |Place { range, line, kind, uses, variant, order, ceiling, .. }: Place<Vec<String>>| Place {
            range,
            line,
            kind,
            uses,
            variant,
            order,
            packed: 0..0,
            mentions: Heads::NONE,
            ceiling: ceiling
                .and_then(|names| Heads::all_of(&names.iter().map(String::as_str).collect::<Vec<_>>()))
                .filter(|_| own_names.is_empty()),
        };
        let places: Vec<_> = places.into_iter().map(unhinted).collect();
        let mut rules = Self::new(name, index, &places, own_names, None, |range| text[range].to_owned().into());
        for rule in rules.rules() {
            if let (Err(fault), Some(span)) = (rule.compile(), rule.source.span()) {
                return Err(span.locate(fault));
            }
        }
        for rule in &mut rules.rules {
            rule.mentions = rule.head().map_or(Heads::NONE, |head| head.needs);
        }
        Ok(Loaded { about, derivatives, rules: rules.indexed() })
    }

    pub(super) fn clauses(&self, name: &str) -> Option<&[Rule]> {
        self.operators.get(name).map(Vec::as_slice)
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().chain(self.operators.values().flatten())
    }

    /// The numbers of the rules of one use, less most of those that need other heads.
    pub(super) fn with_use(&self, when: Use, heads: Heads) -> impl Iterator<Item = usize> {
        self.by_use[when as usize].iter().filter(move |(needs, _)| heads.contains(*needs)).map(|(_, at)| *at)
    }

    pub(super) fn rule(&self, at: usize) -> &Rule {
        &self.rules[at]
    }
}

/// The names of later functions that a file declares or defines for itself. A faulty file has none.
pub(super) fn own_names(text: &str) -> Vec<&'static str> {
    let Ok(Outline { derivatives, places, .. }) = Outline::of(text) else { return Vec::new() };
    let operators = places.into_iter().filter(|place| place.kind == RuleKind::Define).map(|place| place.range);
    let names: Vec<_> =
        operators.chain(derivatives.into_iter().map(|span| span.range)).map(|at| name_in(&text[at])).collect();
    let later = Func::ALL.iter().filter(|func| !func.is_reserved()).map(|func| func.info().name);
    later.filter(|name| names.contains(name)).collect()
}

/// The second word of a form.
fn name_in(text: &str) -> &str {
    let code = text.lines().filter_map(|line| line.split(';').next());
    let words =
        code.flat_map(|line| line.split(|character: char| character.is_whitespace() || "()\"".contains(character)));
    words.filter(|word| !word.is_empty()).nth(1).unwrap_or_default()
}

fn within<T>(span: &Span, read: impl Fn(Form) -> Result<T, Fault>) -> Result<T, Located> {
    span.read().and_then(|sexp| read(Form::of(&sexp)?)).map_err(|fault| span.locate(fault))
}

fn declaration(form: Form, own_names: &[&str]) -> Result<(String, Expr), Fault> {
    let misshapen = || Fault::at("", r#"write `(derivative Name (of "z") (is "formula"))`"#);
    let [Sexp::String(name), of, is] = form.operands else { return Err(misshapen()) };
    let (of, is) = (Form::of(of)?, Form::of(is)?);
    if (of.head, is.head) != ("of", "is") {
        return Err(misshapen());
    }
    if Heads::named(name) != Heads::NONE && !own_names.contains(&name.as_str()) {
        return Err(Fault::at(name, format!("`{name}` is built in, and its derivative cannot be changed")));
    }
    let derivative = formula(is.word()?, own_names)?.replace(&formula(of.word()?, own_names)?, &Expr::var());
    match derivative.symbols().first() {
        Some(stray) => {
            Err(Fault::at(is.word()?, format!("the derivative of `{name}` holds the unknown symbol `{stray}`")))
        }
        None => Ok((name.clone(), derivative.clone())),
    }
}
