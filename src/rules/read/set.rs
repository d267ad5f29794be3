//! A set of rule files: loading them, and finding the rules for a term.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::envelope::{RuleKind, Use};
use super::file::{BUILT_IN, BuiltIn, RuleFile, own_names};
use super::index::{Index, Position, Top};
use super::rule::{Rule, Source};
use super::source::{OwnNames, RuleError};
use super::vocabulary::Operator;
use crate::derivative::Definitions;
use crate::expr::{Heads, OrderedMap};
use crate::signs::Known;
use crate::{files, syntax};

#[derive(Debug)]
struct Entry {
    built_in: Option<&'static BuiltIn>,
    /// The heads that make the file relevant; `None` if it always is.
    about: Option<Heads>,
    compiled: OnceLock<RuleFile>,
}

/// A collection of rules. The built-in files are compiled when an integrand first needs them.
#[derive(Clone, Debug, Default)]
pub struct RuleSet {
    files: Arc<Files>,
    /// What the guards may take for granted. Only the copy that is made for one problem has any.
    known: Known,
}

#[derive(Clone, Debug, Default)]
struct Files {
    entries: Vec<Arc<Entry>>,
    /// For each use, the files that have rules for it, with the heads that they are about.
    by_use: [Vec<(usize, Option<Heads>)>; Use::COUNT],
    /// The files whose operators are visible everywhere.
    shared: Vec<usize>,
    definitions: Definitions,
    own_names: OwnNames,
    index: Arc<Index>,
}

impl RuleSet {
    /// In place of the index of a file, for the operators that the algorithms of the real line call.
    pub(in crate::rules) const REAL_LINE: usize = usize::MAX - 1;

    /// The rules that come with the library.
    pub fn builtin() -> Self {
        static SHARED: OnceLock<RuleSet> = OnceLock::new();
        SHARED.get_or_init(Self::unshared).clone()
    }

    /// The built-in rules, none of them compiled yet.
    pub(crate) fn unshared() -> Self {
        let entry = |file: &'static BuiltIn| {
            Arc::new(Entry { built_in: Some(file), about: file.about, compiled: OnceLock::new() })
        };
        let mut rules = Self::default();
        for file in BUILT_IN {
            rules.push(entry(file), file.places.iter().fold(0, |uses, place| uses | place.uses));
        }
        rules
    }

    fn push(&mut self, entry: Arc<Entry>, uses: u16) {
        let files = Arc::make_mut(&mut self.files);
        let index = files.entries.len();
        for when in (0..Use::COUNT).filter(|when| uses >> when & 1 == 1) {
            files.by_use[when].push((index, entry.about));
        }
        files.shared.extend(entry.about.is_none().then_some(index));
        files.entries.push(entry);
    }

    /// A set without rules.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Adds the rules in `text`. Errors call it `name`, and leave the set as it was.
    pub fn add_text(&mut self, name: &str, text: &str) -> Result<(), RuleError> {
        self.add_all(vec![(name.into(), text.into())])
    }

    /// Adds a rule file, or every `*.rules` file in and below a folder. An error leaves the set as it was.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> Result<(), RuleError> {
        let failure = |path: &Path, cause: String| RuleError { file: path.display().to_string(), line: None, cause };
        let path = path.as_ref();
        let files = files::at(path, &["rules"]).map_err(|error| failure(path, error.to_string()))?;
        if files.is_empty() {
            return Err(failure(path, "the folder holds no file named *.rules".into()));
        }
        let texts = files.iter().map(|file| {
            let bytes = std::fs::read(file).map_err(|error| failure(file, error.to_string()))?;
            Ok((file.display().to_string(), syntax::decode(&bytes)))
        });
        self.add_all(texts.collect::<Result<_, RuleError>>()?)
    }

    fn add_all(&mut self, texts: Vec<(String, String)>) -> Result<(), RuleError> {
        let own_names =
            texts.iter().flat_map(|(_, text)| own_names(text)).chain(self.files.own_names.to_vec()).collect();
        let files = Files { own_names, index: Arc::default(), ..Files::clone(&self.files) };
        let mut grown = Self { files: files.into(), known: self.known.clone() };
        for (name, text) in texts {
            let loaded = RuleFile::load(&name, grown.files.entries.len(), &text, &grown.files.own_names);
            let loaded = loaded.map_err(|(line, cause)| RuleError { file: name, line: Some(line), cause })?;
            for (function, derivative) in loaded.derivatives {
                Arc::make_mut(&mut grown.files).definitions.declare(&function, derivative);
            }
            let uses = loaded.rules.rules().fold(0, |uses, rule| uses | rule.uses);
            grown.push(Arc::new(Entry { built_in: None, about: loaded.about, compiled: loaded.rules.into() }), uses);
        }
        grown.validate(self.files.entries.len())?;
        *self = grown;
        Ok(())
    }

    /// Checks that the files from `first` on call only what exists, and that their rules' names are distinct.
    fn validate(&self, first: usize) -> Result<(), RuleError> {
        let mut named: OrderedMap<&str, &Arc<Source>> = OrderedMap::default();
        for rule in (first..self.files.entries.len()).flat_map(|index| self.file(index).rules()) {
            let (source, own_name) = (&rule.source, &rule.statement().name);
            let failure = |cause| Err(RuleError { file: source.file.to_string(), line: Some(source.line), cause });
            let exists = |name: &str| {
                self.files.definitions.get(name).is_some()
                    || self.clauses(rule.file, name).is_some()
                    || Operator::named(name).is_some()
            };
            if let Some(name) = rule.result().into_iter().flat_map(|own| &own.scope.called).find(|name| !exists(name)) {
                return failure(format!("unknown function `{name}`; declare it with `derivative` or `define`"));
            }
            let earlier = *named.entry(own_name).or_insert(source);
            if rule.kind != RuleKind::Define && !Arc::ptr_eq(earlier, source) {
                return failure(format!("the name `{own_name}` is taken at {}:{}", earlier.file, earlier.line));
            }
        }
        Ok(())
    }

    fn file(&self, index: usize) -> &RuleFile {
        let entry = &self.files.entries[index];
        let list = |file: &'static BuiltIn| {
            RuleFile::new(file.name, index, file.places, &OwnNames::default(), Some(file.packed), |range| {
                file.text[range].into()
            })
        };
        entry.compiled.get_or_init(|| entry.built_in.map(list).unwrap_or_default())
    }

    /// The rules of one use, from the files that have a say on terms with these heads.
    fn positions(&self, when: Use, heads: Heads) -> Vec<Position> {
        let files = self.files.by_use[when as usize].iter();
        let relevant = files.filter(|(_, about)| about.is_none_or(|about| about.intersects(heads)));
        let within = |index: usize| self.file(index).with_use(when, heads).map(move |at| (index as u32, at as u32));
        relevant.flat_map(|(index, _)| within(*index)).collect()
    }

    fn rule(&self, (file, at): Position) -> &Rule {
        self.file(file as usize).rule(at as usize)
    }

    fn rules_about(&self, when: Use, heads: Heads) -> impl Iterator<Item = &Rule> {
        let positions = self.files.index.answer((when as usize, heads, Heads::NONE), || self.positions(when, heads));
        (0..positions.len()).map(move |at| self.rule(positions[at]))
    }

    /// The clauses of an operator, from the given file or else from one that is always loaded.
    pub(in crate::rules) fn clauses(&self, file: usize, name: &str) -> Option<&[Rule]> {
        let own = (file < self.files.entries.len()).then(|| self.file(file));
        // The operators of the real line came after version 1 of the format, so they yield to users' own, and back.
        let is_late = |index: &usize| {
            *index == Self::REAL_LINE
                || self.files.entries.get(*index).is_some_and(|entry| entry.built_in.is_some_and(BuiltIn::is_late))
        };
        let (near, far) =
            (|index: &&usize| is_late(index) == is_late(&file), |index: &&usize| is_late(index) != is_late(&file));
        let shared = self.files.shared.iter().filter(near).chain(self.files.shared.iter().filter(far));
        own.into_iter().chain(shared.map(|index| self.file(*index))).find_map(|file| file.clauses(name))
    }

    /// The rules of one use that suit a term with these heads, in the order of files and lines.
    pub(in crate::rules) fn with_use(&self, when: Use, heads: Heads) -> impl Iterator<Item = &Rule> {
        self.rules_about(when, heads).filter(move |rule| rule.suits(heads))
    }

    /// The same, less those whose pattern has another head among its own terms and factors, or another top.
    pub(in crate::rules) fn at_surface(
        &self,
        when: Use,
        heads: Heads,
        surface: Heads,
        top: Top,
    ) -> impl Iterator<Item = &Rule> {
        let suited = || {
            let mut positions = self.positions(when, heads);
            let [terms, factors] = [Top::Sum, Top::Product].map(|own| if top == own { usize::MAX } else { 1 });
            let fits = |rule: &Rule| {
                rule.suits(heads)
                    && rule.head().is_some_and(|own| surface.contains(own.surface) && own.pattern.fits(terms, factors))
            };
            positions.retain(|own| fits(self.rule(*own)));
            positions
        };
        let kind = (1 + top as usize) * Use::COUNT + 1 + when as usize;
        let positions = self.files.index.answer((kind, heads, surface), suited);
        (0..positions.len()).map(move |at| self.rule(positions[at]))
    }

    /// The same rules for a problem with these assumptions.
    pub(crate) fn assuming(&self, known: &Known) -> Self {
        Self { known: known.clone(), ..self.clone() }
    }

    /// Whether it holds no rules but those that come with the library.
    pub(crate) fn is_built_in(&self) -> bool {
        self.files.entries.last().is_some_and(|last| last.built_in.is_some())
    }

    pub(crate) fn known(&self) -> &Known {
        &self.known
    }

    /// The `definite` rules for an integrand with these heads, in the order to try them.
    pub(crate) fn methods(&self, heads: Heads) -> Vec<&Rule> {
        let mut rules: Vec<&Rule> = self.rules_about(Use::Definite, heads).collect();
        rules.sort_by_key(|rule| rule.order);
        rules
    }

    pub(crate) fn definitions(&self) -> &Definitions {
        &self.files.definitions
    }

    /// Every rule, with a copy for each variant.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Rule> {
        (0..self.files.entries.len()).flat_map(|index| self.file(index).rules())
    }

    /// The integrals and identities that may apply to an integrand with some of these heads, in the order to try them.
    /// Each must still be asked whether it `suits` them.
    pub(crate) fn candidates_within(&self, heads: Heads) -> Vec<&Rule> {
        let mut rules: Vec<&Rule> = self.rules_about(Use::Search, heads).collect();
        rules.sort_by_key(|rule| rule.order);
        rules
    }

    /// The same for an integrand with all of them.
    pub(crate) fn candidates(&self, heads: Heads) -> Vec<&Rule> {
        let sorted = || {
            let mut positions = self.positions(Use::Search, heads);
            positions.retain(|own| self.rule(*own).ceiling.is_none_or(|ceiling| ceiling.contains(heads)));
            positions.sort_by_key(|own| self.rule(*own).order);
            positions
        };
        self.files.index.answer((Use::COUNT, heads, Heads::NONE), sorted).iter().map(|own| self.rule(*own)).collect()
    }

    /// The same with the rules of a first course, each before the others of its order.
    pub(crate) fn course_candidates(&self, heads: Heads) -> Vec<&Rule> {
        let mut rules: Vec<&Rule> = self.rules_about(Use::Course, heads).chain(self.candidates_within(heads)).collect();
        rules.sort_by_key(|rule| rule.order);
        rules
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_files_compile() {
        let texts = BUILT_IN.iter().map(|file| (file.name.to_string(), file.text.to_string()));
        assert_eq!(RuleSet::empty().add_all(texts.collect()), Ok(()));
    }

    #[test]
    fn the_outline_asks_for_no_head_that_the_pattern_does_without() {
        for rule in RuleSet::builtin().all().filter(|rule| rule.kind != RuleKind::Define) {
            assert!(rule.head().is_some_and(|head| head.needs.contains(rule.mentions)), "{}", rule.statement().name);
        }
    }
}
