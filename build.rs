//! Lists and outlines the rule files under `rewrites/`, so that a new file is embedded without a change to the source.

#[allow(dead_code, unused_imports, reason = "the library uses more of the module than this script does")]
#[path = "src/rules/read/envelope/mod.rs"]
mod envelope;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use envelope::{Form, Outline, Place, Span, Spans, Statement};
use walkdir::WalkDir;

fn subject(about: &Span) -> Option<String> {
    Some(format!("Heads::any_of(&{:?})", Form::of(&about.read().ok()?).ok()?.words().ok()?))
}

fn place(Place { range, line, kind, uses, variant, order, mentions, ceiling, packed }: &Place<Vec<String>>) -> String {
    let ceiling = ceiling.as_ref().map_or("None".into(), |names| format!("const {{ Heads::all_of(&{names:?}) }}"));
    format!(
        "Place {{ range: {range:?}, line: {line}, kind: RuleKind::{kind:?}, uses: {uses}, variant: {variant}, \
         order: {order}, mentions: const {{ Heads::certain(&{mentions:?}) }}, ceiling: {ceiling}, packed: {packed:?} }},\n"
    )
}

fn entry(name: &str) -> Result<String, Box<dyn Error>> {
    let source = fs::read_to_string(name)?;
    let mut outline = Outline::of(&source).map_err(|(line, cause)| format!("{name}:{line}: {cause}"))?;
    let mut packed = String::new();
    for place in &mut outline.places {
        let span = Spans::new(&source[place.range.clone()], place.line).next().and_then(Result::ok);
        let statement = span.and_then(|span| Statement::read(&span).ok()).ok_or("an outlined rule cannot be read")?;
        place.packed.start = packed.len();
        packed += &statement.pack(place.variant);
        place.packed.end = packed.len();
    }
    if let Some(span) = outline.derivatives.first() {
        return Err(format!("{name}:{}: a built-in function belongs in the function table", span.line).into());
    }
    let about = outline.about.as_ref().and_then(subject).map_or("None".into(), |heads| format!("Some({heads})"));
    let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {name:?}))");
    let places: String = outline.places.iter().map(place).collect();
    Ok(format!(
        "BuiltIn {{ name: {name:?}, text: {text}, packed: {packed:?}, about: {about}, places: &[\n{places}] }},\n"
    ))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=rewrites");
    let mut names = Vec::new();
    for entry in WalkDir::new("rewrites") {
        names.push(entry?.path().to_string_lossy().replace('\\', "/"));
    }
    names.retain(|name| Path::new(name).extension().is_some_and(|extension| extension == "rules"));
    // Rules of one order are tried by the names of their files, whichever family's folder holds those.
    names.sort_by_key(|name| (name.split('/').nth(1).map(String::from), name.rsplit('/').next().map(String::from)));
    let entries = names.iter().map(|name| entry(name)).collect::<Result<String, _>>()?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("rule_files.rs"), format!("[\n{entries}]\n"))?)
}
