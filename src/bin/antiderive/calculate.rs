//! The commands `diff`, `simplify`, `limit`, `series` and `eval`.

use antiderive::{EvaluationError, Expr, Given, Integrator, Problem, Side};
use serde_json::Value;

use crate::args::Settings;
use crate::console::{self, Exit, Outcome};
use crate::decimal;
use crate::reply::{Fault, Fields, json_line};

/// A result as text and as the fields of a JSON object.
type Answer = (String, Fields);

pub fn diff(text: &str, integrator: &Integrator, settings: &Settings) -> Outcome {
    let problem = read(text, settings.given(), None, integrator);
    report(text, problem, settings, |problem| {
        Ok(expression(
            &integrator.for_problem(problem).differentiate(&problem.integrand, &problem.variable)?,
            problem,
            settings,
        ))
    })
}

pub fn simplify(text: &str, integrator: &Integrator, settings: &Settings) -> Outcome {
    let problem = read_with_any_variable(text, integrator, settings);
    report(text, problem, settings, |problem| {
        Ok(expression(&integrator.for_problem(problem).simplify(&problem.integrand), problem, settings))
    })
}

pub fn limit(text: &str, at: &str, side: Side, integrator: &Integrator, settings: &Settings) -> Outcome {
    at_point(text, at, integrator, settings, |integrator, problem, point| {
        integrator.limit(&problem.integrand, &problem.variable, point, side)
    })
}

pub fn series(text: &str, at: &str, order: u32, integrator: &Integrator, settings: &Settings) -> Outcome {
    at_point(text, at, integrator, settings, |integrator, problem, point| {
        integrator.series(&problem.integrand, &problem.variable, point, order)
    })
}

fn at_point(
    text: &str,
    at: &str,
    integrator: &Integrator,
    settings: &Settings,
    calculate: impl FnOnce(&Integrator, &Problem, &Expr) -> Result<Expr, antiderive::Error>,
) -> Outcome {
    report(text, read(text, settings.given(), Some(at), integrator), settings, |problem| {
        let (point, _) = problem.bounds.as_ref().ok_or_else(|| Fault::Other("expected a point".into()))?;
        Ok(expression(&calculate(&integrator.for_problem(problem), problem, point)?, problem, settings))
    })
}

pub fn eval(text: &str, values: &[String], integrator: &Integrator, settings: &Settings) -> Outcome {
    report(text, read_with_any_variable(text, integrator, settings), settings, |problem| {
        let mut expr = problem.integrand.clone();
        // Substituting exactly keeps the digits that x = 1/3 or x = pi would lose as floating-point numbers.
        for assignment in values {
            let (name, value) = assignment_of(assignment)?;
            expr = antiderive::substitute(&expr, name, &value)?;
        }
        let value = antiderive::evaluate(&expr, &[]).map_err(|error| match &error {
            EvaluationError::UnboundSymbol(name) => Fault::Other(format!("{error}; give one, as in {name}=1/2")),
            _ => Fault::Other(error.to_string()),
        })?;
        Ok((decimal::complex(value), Fields::from([("re", value.re.into()), ("im", value.im.into())])))
    })
}

fn assignment_of(text: &str) -> Result<(&str, Expr), Fault> {
    let (name, value) =
        text.split_once('=').ok_or_else(|| Fault::Other(format!("expected NAME=VALUE, found `{text}`")))?;
    let value = antiderive::parse(value).map_err(|error| Fault::Other(format!("in the value of `{name}`: {error}")))?;
    match value.symbols().first() {
        Some(&"i" | &"j") => Err(Fault::Other(format!("in `{text}`, write `I` for the imaginary unit"))),
        Some(symbol) => Err(Fault::Other(format!("the value of `{name}` must be a number, but it holds `{symbol}`"))),
        None => Ok((name.trim(), value)),
    }
}

/// An expression, with the point as both its bounds so that the names of the two agree.
fn read(text: &str, mut given: Given, point: Option<&str>, integrator: &Integrator) -> Result<Problem, Fault> {
    if given.bounds.is_some() {
        return Err(Fault::Other("--from and --to are for integrals only".into()));
    }
    given.bounds = point.map(|point| (point.into(), point.into()));
    match integrator.read(text, &given).map_err(Fault::Syntax)? {
        // A multiple of an integral, as in a partial answer, is an expression here.
        problem if problem.is_wrapped && point.is_none() => {
            Ok(integrator.parse(text, given.variable.as_deref()).unwrap_or(problem))
        }
        problem => Ok(problem),
    }
}

/// For the commands to which the variable makes no difference.
fn read_with_any_variable(text: &str, integrator: &Integrator, settings: &Settings) -> Result<Problem, Fault> {
    read(text, settings.given(), None, integrator).or_else(|fault| {
        let mut given = settings.given();
        given.variable = Some("x".into());
        read(text, given, None, integrator).map_err(|_| fault)
    })
}

fn report(
    text: &str,
    problem: Result<Problem, Fault>,
    settings: &Settings,
    calculate: impl FnOnce(&Problem) -> Result<Answer, Fault>,
) -> Outcome {
    let answer = problem.and_then(|problem| {
        if problem.is_wrapped {
            return Err(Fault::Other("expected an expression, not an integral".into()));
        }
        problem.notes.iter().for_each(|note| console::remark(&format!("note: {note}")));
        calculate(&problem)
    });
    match answer {
        Ok((_, fields)) if settings.json => console::print(&json_line(fields)),
        Ok((line, _)) => console::print(&(line + "\n")),
        Err(Fault::NoLimit(reason)) => return Ok(without_result("diverges", &reason, Exit::Success, settings)),
        Err(Fault::NotFound(reason)) => return Ok(without_result("unsolved", &reason, Exit::Incomplete, settings)),
        Err(fault) if settings.json => {
            console::print(&json_line(fault.json()));
            return Ok(Exit::BadInput);
        }
        Err(fault) => return Err(fault.render(text)),
    }
    Ok(Exit::Success)
}

/// The reply where there is no limit, or no limit or series was found.
fn without_result(status: &str, reason: &str, exit: Exit, settings: &Settings) -> Exit {
    if settings.json {
        console::print(&json_line(Fields::from([
            ("status", status.into()),
            ("result", Value::Null),
            ("reason", reason.into()),
        ])));
    } else if exit == Exit::Success {
        console::print(&format!("{reason}\n"));
    } else {
        console::remark(reason);
    }
    exit
}

fn expression(expr: &Expr, problem: &Problem, settings: &Settings) -> Answer {
    let text = expr.format_in(settings.style(problem));
    (text.clone(), Fields::from([("result", text.into()), ("leaf_count", expr.leaf_count().into())]))
}
