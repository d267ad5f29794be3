//! The reply for a definite integral.

use antiderive::{Approximation, Complex64, Definite, Expr, Problem, Status, Style};
use serde_json::{Value, json};

use crate::args::Settings;
use crate::reply::{self, Fields};
use crate::{decimal, steps};

/// A real number as such, and any other as its parts.
fn number(value: Complex64) -> Value {
    if value.im == 0.0 { value.re.into() } else { json!({"re": value.re, "im": value.im}) }
}

pub fn fields(problem: &Problem, definite: &Definite, settings: &Settings) -> Fields {
    let print = |expr: &Expr| expr.format_in(settings.style(problem));
    let approximation = definite.approximation.map(|own| json!({"value": number(own.value), "error": own.error}));
    let divergence = definite.divergence.as_ref().map(|own| json!({"point": print(&own.point), "reason": own.reason}));
    let mut fields = Fields::from([
        ("status", definite.status.as_str().into()),
        ("value", definite.value.as_ref().map(print).into()),
        ("leaf_count", definite.value.as_ref().map(Expr::leaf_count).into()),
        ("var", problem.variable.as_str().into()),
        ("lower", problem.bounds.as_ref().map(|(lower, _)| print(lower)).into()),
        ("upper", problem.bounds.as_ref().map(|(_, upper)| print(upper)).into()),
        ("conditions", definite.conditions.iter().map(print).collect()),
        ("decimal", definite.decimal.map(number).into()),
        ("approximation", approximation.into()),
        ("divergence", divergence.into()),
        ("check", definite.value.as_ref().map(|_| definite.check.as_str()).into()),
        ("refuted", definite.refuted.into()),
    ]);
    if settings.steps {
        fields.push(("steps", steps::json(&definite.steps, settings.style(problem))));
    }
    fields
}

/// A number from quadrature with the digits that its error leaves, and words that no reader takes for a value.
pub fn approximately(approximation: &Approximation) -> String {
    let digits = (approximation.value.norm() / approximation.error).log10().clamp(1.0, 15.0);
    let digits = if digits.is_nan() { 1 } else { digits as usize };
    format!("approximately {} (error about {:.0e})", decimal::rounded(approximation.value, digits), approximation.error)
}

/// The derivation if there is one, and then the value, or what stands for it.
pub fn answer_lines(definite: &Definite, style: Style) -> String {
    let answer = match (&definite.value, &definite.approximation) {
        (Some(value), _) => value.format_in(style),
        _ if definite.status == Status::Diverges => "diverges".into(),
        (_, Some(approximation)) => approximately(approximation),
        _ => return String::new(),
    };
    steps::text(&definite.steps, style) + &answer + "\n"
}

/// What a reader should know beside the answer.
pub fn remarks(problem: &Problem, definite: &Definite, style: Style) -> Vec<String> {
    let mut remarks = Vec::new();
    let is_integer = |value: &Expr| value.to_string().parse::<i64>().is_ok();
    if let Some(value) = definite.decimal.filter(|_| !definite.value.as_ref().is_some_and(is_integer)) {
        remarks.push(format!("≈ {}", decimal::complex(value)));
    }
    remarks.extend(reply::assuming(definite.conditions.iter().map(|condition| condition.format_in(style))));
    if let Some(divergence) = &definite.divergence {
        let place = format!("at {} = {}: {}", problem.variable, divergence.point.format_in(style), divergence.reason);
        remarks.push(match definite.value {
            Some(_) => format!("note: this is Cauchy's principal value; the integral itself diverges {place}"),
            None => place,
        });
    }
    remarks.extend(reply::on_the_check(definite.check, definite.refuted));
    remarks.extend(match definite.status {
        Status::Solved | Status::Diverges => None,
        Status::Unsolved if definite.approximation.is_some() => {
            Some("not solved: no closed form was found, and the number comes from quadrature".into())
        }
        status => Some(reply::not_solved(status, "value")),
    });
    remarks
}
