//! The command `rules`.

use std::path::Path;

use antiderive::{Integrator, RuleInfo};

use crate::args::Settings;
use crate::console::{self, Exit, Outcome};
use crate::reply::{Fields, json_line};

/// The most names that are suggested for an unknown one.
const MAX_SUGGESTIONS: usize = 8;

/// Lists the rules, or prints the one with the given name.
pub fn show(name: Option<&str>, integrator: &Integrator, settings: &Settings) -> Outcome {
    let all = integrator.rules().list();
    let chosen: Vec<_> = all.iter().filter(|rule| name.is_none_or(|name| rule.name == name)).collect();
    if let Some(name) = name.filter(|_| chosen.is_empty()) {
        return Err(unknown(name, &all));
    }
    let width = chosen.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
    let entry = |rule: &&RuleInfo| match name {
        _ if settings.json => json_line(Fields::from([
            ("name", rule.name.as_str().into()),
            ("kind", rule.kind.into()),
            ("method", rule.method.as_str().into()),
            ("file", rule.file.as_str().into()),
            ("line", rule.line.into()),
            ("text", rule.text.as_str().into()),
        ])),
        Some(_) => format!("; {}:{}\n{}\n", rule.file, rule.line, rule.text.trim_end()),
        None => format!("{:width$}  {:8}  {}", rule.name, rule.kind, rule.method).trim_end().to_owned() + "\n",
    };
    let mut entries: Vec<_> = chosen.iter().map(entry).collect();
    // An operator is defined by several clauses of one name.
    entries.dedup();
    console::print(&entries.concat());
    Ok(Exit::Success)
}

fn unknown(name: &str, all: &[RuleInfo]) -> String {
    let wanted = name.to_lowercase();
    let shared = |own: &str| wanted.split('-').filter(|word| own.to_lowercase().contains(word)).map(str::len).sum();
    let mut near: Vec<(usize, &str)> = all.iter().map(|rule| (shared(&rule.name), rule.name.as_str())).collect();
    near.sort_by_key(|(letters, own)| (std::cmp::Reverse(*letters), own.len(), *own));
    near.dedup();
    let near: Vec<_> =
        near.iter().filter(|(letters, _)| *letters > 0).take(MAX_SUGGESTIONS).map(|(_, own)| *own).collect();
    match near.as_slice() {
        [] => format!("no rule is named `{name}`\nhelp: `antiderive rules` lists them"),
        _ => format!("no rule is named `{name}`\nhelp: similar names are {}", near.join(", ")),
    }
}

/// Tests the rules of a folder or file against their examples.
pub fn check(path: &Path, integrator: &Integrator, settings: &Settings) -> Outcome {
    let mut rules = integrator.rules().clone();
    if !settings.rules.iter().any(|loaded| path.starts_with(loaded)) {
        rules.add_path(path).map_err(|error| error.to_string())?;
    }
    let prefix = path.display().to_string();
    let count = rules.list().iter().filter(|rule| rule.file.starts_with(&prefix)).count();
    let faults = rules.test(&prefix);
    if settings.json {
        let faults = faults.iter().map(ToString::to_string).collect();
        console::print(&json_line(Fields::from([("rules", count.into()), ("faults", faults)])));
    } else {
        let lines: String = faults.iter().map(|fault| format!("{fault}\n")).collect();
        console::print(&format!("{lines}rules: {count}, faults: {}\n", faults.len()));
    }
    Ok(if faults.is_empty() { Exit::Success } else { Exit::Incomplete })
}
