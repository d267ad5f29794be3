//! One request, and the reply to it as JSON or as text.

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use antiderive::{Check, Definite, Error, Format, Given, Integration, Integrator, ParseError, Problem, Status, Style};
use serde_json::{Value, json};

use crate::args::Settings;
use crate::console::Exit;
use crate::{definite, steps};

pub const INTERNAL_ERROR: &str = "internal error: this is a bug in antiderive; please report it with the input";

/// How the remark with the conditions begins.
pub const ASSUMING: &str = "assuming ";

const USUAL_FIELDS: usize = 11;

const JUMPS: &str = "this antiderivative jumps on the real line, so a difference of its values may not be the integral";
const MAY_JUMP: &str = "this antiderivative was not shown to be free of jumps";
const TRY_REAL: &str = "--real looks for one that does not";

/// Why a request has no result.
pub enum Fault {
    Syntax(ParseError),
    /// The request is sound, but no limit or series was found.
    NotFound(String),
    /// It has been shown that there is no limit.
    NoLimit(String),
    Other(String),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Parse(error) => Self::Syntax(error),
            Error::NotFound(_) => Self::NotFound(error.to_string()),
            Error::NoLimit(_) => Self::NoLimit(error.to_string()),
            other => Self::Other(other.to_string()),
        }
    }
}

impl Fault {
    /// The message on one line.
    pub fn line(&self) -> String {
        match self {
            Self::Syntax(error) => error.to_string(),
            Self::NotFound(message) | Self::NoLimit(message) | Self::Other(message) => message.clone(),
        }
    }

    /// The message with a caret below the place in `text`.
    pub fn render(&self, text: &str) -> String {
        match self {
            Self::Syntax(error) => error.render(text),
            Self::NotFound(message) | Self::NoLimit(message) | Self::Other(message) => message.clone(),
        }
    }

    pub fn json(&self) -> Fields {
        let mut fields = Fields::from([("status", "error".into()), ("error", self.line().into())]);
        if let Self::Syntax(error) = self {
            fields.push(("span", json!([error.span().start, error.span().end])));
        }
        fields
    }
}

/// The fields of a JSON object, in their order. No name needs an escape.
pub type Fields = Vec<(&'static str, Value)>;

/// A JSON object as a line of output.
pub fn json_line(fields: Fields) -> String {
    let mut line = String::from("{");
    for (at, (name, value)) in fields.iter().enumerate() {
        // Writing to a string cannot fail.
        _ = write!(line, "{}\"{name}\":{value}", if at > 0 { "," } else { "" });
    }
    line + "}\n"
}

/// What came of a problem.
pub enum Answer {
    Indefinite(Box<Integration>),
    Definite(Box<Definite>),
}

impl Answer {
    pub fn status(&self) -> Status {
        match self {
            Self::Indefinite(integration) => integration.status,
            Self::Definite(definite) => definite.status,
        }
    }

    /// What goes to standard output, which is nothing if there is no answer.
    pub fn lines(&self, style: Style) -> String {
        match self {
            Self::Indefinite(integration) => answer_lines(integration, style),
            Self::Definite(definite) => definite::answer_lines(definite, style),
        }
    }

    /// What a reader should know beside it.
    pub fn remarks(&self, problem: &Problem, style: Style) -> Vec<String> {
        let own = match self {
            Self::Indefinite(integration) => remarks(integration, style),
            Self::Definite(definite) => definite::remarks(problem, definite, style),
        };
        problem.notes.iter().map(|note| format!("note: {note}")).chain(own).collect()
    }
}

pub struct Reply {
    started: Instant,
    pub result: Result<(Problem, Answer), Fault>,
}

impl Reply {
    /// Integrates. Even a bug in the library ends as a reply, so that a batch or a prompt goes on.
    pub fn to(text: &str, given: &Given, integrator: &Integrator) -> Self {
        let started = Instant::now();
        let result = catch_unwind(AssertUnwindSafe(|| {
            let mut problem = integrator.read(text, given).map_err(Fault::Syntax)?;
            let integrator = integrator.for_problem(&problem);
            let (integrand, variable) = (&problem.integrand, &problem.variable);
            let answer = match &problem.bounds {
                Some((lower, upper)) => {
                    Answer::Definite(integrator.integrate_between(integrand, variable, lower, upper)?.into())
                }
                None => Answer::Indefinite(integrator.integrate(integrand, variable)?.into()),
            };
            if matches!(&answer, Answer::Indefinite(integration) if integration.jumps) {
                problem.notes.push(if integrator.options().real {
                    JUMPS.into()
                } else {
                    format!("{JUMPS}; {TRY_REAL}")
                });
            } else if integrator.options().real
                && matches!(&answer, Answer::Indefinite(own) if own.status == Status::Solved && !own.continuous)
            {
                problem.notes.push(MAY_JUMP.into());
            }
            Ok((problem, answer))
        }));
        Self { started, result: result.unwrap_or_else(|_| Err(Fault::Other(INTERNAL_ERROR.into()))) }
    }

    pub fn refusal(message: String) -> Self {
        Self { started: Instant::now(), result: Err(Fault::Other(message)) }
    }

    pub fn exit(&self) -> Exit {
        match &self.result {
            Ok((_, answer)) if matches!(answer.status(), Status::Solved | Status::Diverges) => Exit::Success,
            Ok(_) => Exit::Incomplete,
            Err(_) => Exit::BadInput,
        }
    }

    /// The reply as a line of JSON.
    pub fn json(&self, id: Option<Value>, settings: &Settings) -> String {
        let mut fields = Fields::with_capacity(USUAL_FIELDS);
        fields.extend(id.map(|id| ("id", id)));
        match &self.result {
            Ok((problem, Answer::Indefinite(integration))) => add_result(&mut fields, problem, integration, settings),
            Ok((problem, Answer::Definite(definite))) => fields.extend(definite::fields(problem, definite, settings)),
            Err(fault) => fields.extend(fault.json()),
        }
        if let Ok((problem, _)) = &self.result {
            fields.push(("integrand", problem.integrand.format(settings.format).into()));
            let assumed = problem.assumptions.conditions();
            if !assumed.is_empty() {
                fields.push(("assume", assumed.iter().map(|own| own.format(settings.format)).collect()));
            }
            if !problem.notes.is_empty() {
                fields.push(("notes", problem.notes.clone().into()));
            }
        }
        fields.push(("micros", u64::try_from(self.started.elapsed().as_micros()).unwrap_or(u64::MAX).into()));
        json_line(fields)
    }
}

fn add_result(fields: &mut Fields, problem: &Problem, integration: &Integration, settings: &Settings) {
    let style = settings.style(problem);
    let usual: [(&str, Value); _] = [
        ("status", integration.status.as_str().into()),
        ("antiderivative", integration.antiderivative.as_ref().map(|answer| answer.format_in(style)).into()),
        ("leaf_count", integration.leaf_count().into()),
        ("var", problem.variable.as_str().into()),
        ("conditions", integration.conditions.iter().map(|condition| condition.format(style.format)).collect()),
        ("check", integration.antiderivative.as_ref().map(|_| integration.check.as_str()).into()),
        ("refuted", integration.refuted.into()),
        ("continuous", integration.continuous.into()),
    ];
    fields.extend(usual);
    if settings.all.is_some() {
        fields.push(("alternatives", integration.alternatives.iter().map(|other| other.format_in(style)).collect()));
    }
    if settings.steps {
        fields.push(("steps", steps::json(&integration.steps, style)));
    }
}

/// The derivation if there is one, and then each antiderivative on a line of its own.
fn answer_lines(integration: &Integration, style: Style) -> String {
    let answers = integration.antiderivative.iter().chain(&integration.alternatives);
    answers.fold(steps::text(&integration.steps, style), |text, answer| text + &answer.format_in(style) + "\n")
}

fn remarks(integration: &Integration, style: Style) -> Vec<String> {
    let mut remarks =
        Vec::from_iter(assuming(integration.conditions.iter().map(|condition| condition.format(style.format))));
    remarks.extend(on_the_check(integration.check, integration.refuted));
    remarks.extend(match integration.status {
        Status::Solved => None,
        Status::Partial => Some("solved in part: no closed form was found for the integrals that remain".into()),
        status => Some(not_solved(status, "antiderivative")),
    });
    remarks
}

/// The remark that names the conditions, if there are any.
pub fn assuming(conditions: impl Iterator<Item = String>) -> Option<String> {
    let conditions: Vec<_> = conditions.collect();
    (!conditions.is_empty()).then(|| format!("{ASSUMING}{}", conditions.join(", ")))
}

pub fn on_the_check(check: Check, refuted: usize) -> impl Iterator<Item = String> {
    let remarks = [
        (check == Check::Inconclusive, "note: the check could neither confirm nor refute this answer"),
        (refuted > 0, "note: the check refuted and dropped a candidate, which points to a faulty rule"),
    ];
    remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark.into())
}

pub fn not_solved(status: Status, sought: &str) -> String {
    match status {
        Status::Timeout => "not solved: the time ran out".into(),
        Status::Cancelled => "cancelled".into(),
        _ => format!("not solved: no {sought} was found, which does not mean that none exists"),
    }
}

/// The problem as it was read, on one line.
pub fn as_read(problem: &Problem) -> String {
    let bounds = problem.bounds.as_ref().map(|(lower, upper)| format!(" from {lower} to {upper}"));
    let assumed: Vec<_> = problem.assumptions.conditions().iter().map(ToString::to_string).collect();
    let assumed = if assumed.is_empty() { String::new() } else { format!(", for {}", assumed.join(", ")) };
    let is_sum = problem.integrand.format(Format::Sexpr).starts_with("(+");
    let integrand = if is_sum { format!("({})", problem.integrand) } else { problem.integrand.to_string() };
    format!("∫ {integrand} d{}{}{assumed}", problem.variable, bounds.unwrap_or_default())
}
