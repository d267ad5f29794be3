//! The operations on expressions beside integration.

use std::time::Instant;

use crate::derivative::derivative;
use crate::expr::{Constant, Expr, FunctionClass, Kind};
use crate::outcome::Error;
use crate::{Integrator, extract, limits, syntax, work};

/// The symbol of this name, as the parser would read it. `E` and `I` are symbols where the expression has them as such.
fn symbol_named(name: &str, expr: &Expr) -> Result<Expr, Error> {
    let has_constant = |constant| expr.any(&mut |part| part.is_constant(constant));
    if let Some((_, constant)) = [("E", Constant::E), ("I", Constant::I)].into_iter().find(|(own, _)| *own == name)
        && (expr.symbols().contains(&name) || !has_constant(constant))
    {
        return Ok(Expr::symbol(name));
    }
    let symbol = syntax::symbol_name(name).filter(|own| !matches!(&**own, "E" | "I")).map(|own| Expr::symbol(&own));
    symbol.ok_or_else(|| Error::InvalidVariable(name.chars().take(40).collect()))
}

/// The expression with the engine's variable for the named symbol, and that symbol.
pub(crate) fn bind_variable(expr: &Expr, variable: &str) -> Result<(Expr, Expr), Error> {
    let symbol = symbol_named(variable, expr)?;
    Ok((valid(expr.clone())?.replace(&symbol, &Expr::var()), symbol))
}

/// The expression, if it has a value and is within the limits.
pub(crate) fn valid(expr: Expr) -> Result<Expr, Error> {
    match expr.kind() {
        Kind::Constant(Constant::Undefined) => Err(Error::DivisionByZero),
        Kind::Constant(Constant::TooLarge) => Err(Error::Limit("the size of numbers")),
        _ if expr.depth() > limits::MAX_DEPTH => Err(Error::Limit("nesting")),
        _ if expr.leaf_count() > limits::MAX_LEAVES => Err(Error::Limit("the number of leaves")),
        _ => Ok(expr),
    }
}

impl Expr {
    /// The variable that is meant when none is named: `x` if it occurs or nothing does, or else the only symbol.
    pub fn default_variable(&self) -> Result<&str, Error> {
        match self.symbols().as_slice() {
            [only] => Ok(only),
            symbols if symbols.is_empty() || symbols.contains(&"x") => Ok("x"),
            symbols => Err(Error::AmbiguousVariable(symbols.iter().map(|name| name.to_string()).collect())),
        }
    }
}

impl Integrator {
    /// The derivative by the named variable, simplified. It knows the derivatives that the rules declare.
    pub fn differentiate(&self, expr: &Expr, variable: &str) -> Result<Expr, Error> {
        let (expr, symbol) = bind_variable(expr, variable)?;
        let expr = self.rules().definitions().claim(&expr);
        let raw =
            work::with_budget(limits::MAX_FINISHING_WORK, || match derivative(&expr, self.rules().definitions()) {
                _ if work::exhausted() => Err(Error::Limit("work")),
                raw if raw.is_constant(Constant::Undefined) => Err(Error::NoDerivative),
                raw => valid(raw),
            })?;
        Ok(self.simplified(&raw).at(&symbol))
    }

    /// The best form found of the same value, by the cost and effort of the options.
    pub fn simplify(&self, expr: &Expr) -> Expr {
        let variable = expr.default_variable().ok().or(expr.symbols().last().copied()).map(Expr::symbol);
        match variable {
            Some(symbol) => self.simplified(&expr.replace(&symbol, &Expr::var())).at(&symbol),
            None => self.simplified(expr),
        }
    }

    fn simplified(&self, expr: &Expr) -> Expr {
        self.watched(Instant::now(), 1.0, || self.shortened(expr))
    }

    /// The best form of a term in `x` that the check does not refute.
    pub(crate) fn shortened(&self, expr: &Expr) -> Expr {
        self.shortened_by(extract::simplify, expr)
    }

    /// The same by the given method.
    pub(crate) fn shortened_by(&self, method: extract::Method, expr: &Expr) -> Expr {
        let simple = self.with_settings(1, FunctionClass::Rational, expr, |settings| method(expr, settings));
        let compare = || crate::check::equal_within(expr, &simple, self.rules().known());
        let refuted = self.options().check
            && work::with_budget(limits::MAX_FINISHING_WORK, compare) == crate::check::Verdict::Refuted;
        if refuted || simple.is_invalid() { expr.clone() } else { simple }
    }
}

/// The derivative by the named variable, simplified.
///
/// ```
/// let slope = antiderive::differentiate(&antiderive::parse("Si(b*x)")?, "x")?;
/// assert_eq!(slope.to_string(), "sin(b*x)/x");
/// # Ok::<(), antiderive::Error>(())
/// ```
pub fn differentiate(expr: &Expr, variable: &str) -> Result<Expr, Error> {
    Integrator::new().differentiate(expr, variable)
}

/// The smallest form found that has the same value, for all complex values of the symbols.
pub fn simplify(expr: &Expr) -> Expr {
    Integrator::new().simplify(expr)
}

/// The expression with `value` for the named symbol.
///
/// ```
/// use antiderive::{parse, substitute};
/// assert_eq!(substitute(&parse("x^2 + y")?, "x", &parse("3")?)?, parse("y + 9")?);
/// # Ok::<(), antiderive::Error>(())
/// ```
pub fn substitute(expr: &Expr, symbol: &str, value: &Expr) -> Result<Expr, Error> {
    valid(expr.replace(&symbol_named(symbol, expr)?, value))
}
