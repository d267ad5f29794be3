//! Random terms are printed in every format and read back.

use fastrand::Rng;

use super::{Format, parse};
use crate::expr::{Constant, Expr, Func, Kind};
use crate::numeric::evaluate;

fn symbol(rng: &mut Rng) -> Expr {
    Expr::symbol(["x", "x", "x", "a", "i", "t", "d", "nu", "c_2", "mc", "D", "gamma", "zeta"][rng.usize(..13)])
}

fn condition(rng: &mut Rng, depth: usize) -> Expr {
    let func = Func::ALL[rng.usize(Func::Less as usize..=Func::Or as usize)];
    let mut comparison = |func: Func| {
        let sides = [symbol(rng), random(rng, depth)];
        let is_turned = rng.bool();
        Expr::call(func, (0..func.info().parameters.len()).map(|at| sides[at ^ usize::from(is_turned)].clone()))
    };
    match func {
        Func::And | Func::Or => {
            let other = if func == Func::And { Func::Or } else { Func::And };
            let inner = Expr::call(other, [comparison(Func::Less), comparison(Func::Equal)]);
            let parts = [comparison(Func::AtMost), inner];
            if parts[1].as_call(other).is_some() { Expr::call(func, parts) } else { parts[0].clone() }
        }
        _ => comparison(func),
    }
}

fn random(rng: &mut Rng, depth: usize) -> Expr {
    let some = |rng: &mut Rng, count: usize| (0..count).map(|_| random(rng, depth - 1)).collect::<Vec<_>>();
    let count = rng.usize(2..4);
    match if depth == 0 { rng.usize(0..4) } else { rng.usize(0..19) } {
        0 => Expr::fraction(rng.i64(-4..9), rng.i64(1..4)),
        1 => Expr::constant(
            [Constant::Pi, Constant::E, Constant::I, Constant::EulerGamma, Constant::Catalan][rng.usize(..5)],
        ),
        2 | 3 => symbol(rng),
        4 | 5 => Expr::sum(some(rng, count)),
        6 | 7 => Expr::product(some(rng, count)),
        8 => random(rng, depth - 1).pow(&random(rng, depth - 1)),
        9 => random(rng, depth - 1).pow(&Expr::fraction(rng.i64(-3..4), rng.i64(1..3))),
        10 => -random(rng, depth - 1),
        11 => {
            let order = [Expr::zero(), Expr::int(2), Expr::symbol("m")][rng.usize(..3)].clone();
            // With an integer or `i` in square brackets, `u` would be a name with an index.
            let is_index = |own: &Expr| own.is_integer() || *own == Expr::symbol("i");
            let argument =
                Some(random(rng, depth - 1)).filter(|own| !is_index(own)).unwrap_or_else(|| Expr::symbol("x"));
            Expr::apply(["f", "u", "Foo"][rng.usize(..3)], order, [argument])
        }
        12 => match rng.usize(..6) {
            0 => Func::Boole.of(condition(rng, depth - 1)),
            1 => Expr::call(Func::Integral, [random(rng, depth - 1), Expr::symbol("x")]),
            2 => {
                let bounds = [-Expr::infinity(), random(rng, depth - 1), Expr::infinity()];
                let parts = [random(rng, depth - 1), Expr::symbol("y")];
                Expr::call(Func::Definite, parts.into_iter().chain(bounds.into_iter().skip(count - 2).take(2)))
            }
            3 => {
                let lists = [3, count].map(|count| Expr::call(Func::List, some(rng, count)));
                Expr::call(Func::HypPFQ, lists.into_iter().chain([symbol(rng)]))
            }
            4 => {
                let root = Expr::constant(Constant::Root);
                Expr::call(
                    Func::RootSum,
                    [root.powi(5) + &root + symbol(rng), (symbol(rng) + Expr::int(3) - root).log()],
                )
            }
            _ => Expr::piecewise(condition(rng, depth - 1), random(rng, depth - 1), random(rng, depth - 1)),
        },
        _ => {
            let func = Some(Func::ALL[rng.usize(..Func::Boole as usize)]).filter(|func| *func != Func::HypPFQ);
            let func = func.unwrap_or(Func::Sin);
            Expr::call(func, some(rng, func.info().parameters.len()))
        }
    }
}

fn terms() -> impl Iterator<Item = Expr> {
    let mut rng = Rng::with_seed(1);
    let has_huge_exponent = |part: &Expr| part.numeric_exponent().is_some_and(|n| n.bits() > 29);
    let is_readable = move |expr: &Expr| !expr.is_invalid() && !expr.any(&mut |part| has_huge_exponent(part));
    (0..6_000).map(move |n| random(&mut rng, 1 + n % 4)).filter(is_readable)
}

/// Fails with the shortest of the faults.
fn assert_none(mut faults: Vec<String>) {
    faults.sort_by_key(String::len);
    faults.dedup();
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(40)].join("\n"));
}

#[test]
fn printed_terms_read_back_as_the_same_terms() {
    let mut faults = Vec::new();
    for expr in terms() {
        for format in [Format::Text, Format::Unicode, Format::Wolfram, Format::Latex, Format::Sexpr] {
            let printed = expr.format(format);
            // At the top, `(u x)` is a product in every other notation.
            let is_product = format == Format::Sexpr && matches!(expr.kind(), Kind::Apply(name, _) if &**name != "f");
            match parse(&printed) {
                Ok(read) if read == expr => {}
                _ if is_product => {}
                read => faults.push(format!("{printed} gives {read:?}")),
            }
        }
    }
    assert_none(faults);
}

/// These formats write what a system lacks in what it has, so the term may come back in another form.
#[test]
fn terms_printed_for_other_systems_read_back_with_the_same_value() {
    let names = ["x", "a", "i", "t", "d", "nu", "c_2", "mc", "D", "gamma", "zeta"];
    let point: Vec<_> =
        names.into_iter().zip(1..).map(|(name, n)| (name, (0.137 + 0.0713 * f64::from(n)).into())).collect();
    let (mut faults, mut same, mut compared) = (Vec::new(), 0, 0);
    // Only real numbers have an order, a floor or a real root.
    let is_complex = |operand: &Expr| evaluate(operand, &point).is_ok_and(|value| value.im != 0.0);
    let is_misused = |part: &Expr| match part.kind() {
        Kind::Call(func, operands) => *func > Func::Im && func.is_piecewise() && operands.iter().any(is_complex),
        _ => false,
    };
    for expr in terms().filter(|expr| !expr.any(&mut { is_misused })) {
        for format in [Format::Sympy, Format::Maxima, Format::Fricas] {
            let printed = expr.format(format);
            // In Maxima, a symbol and a function can have one name, and nothing marks a long name as undefined.
            let is_shared = expr.symbols().contains(&"gamma") && printed.contains("gamma(");
            if format == Format::Maxima && (is_shared || printed.contains("Foo")) {
                continue;
            }
            match parse(&printed).map(|read| (read == expr, evaluate(&read, &point), evaluate(&expr, &point))) {
                Ok((true, ..)) => same += 1,
                Ok((_, Ok(read), Ok(own))) if (read - own).norm() <= 1e-7 * (1.0 + own.norm()) => compared += 1,
                Ok((_, Ok(read), Ok(own))) => {
                    faults.push(format!("{printed} gives {read}, not {own}: {}", expr.format(Format::Sexpr)))
                }
                // A formula may have a pole where the function has none.
                Err(error) if !error.message().contains("no value") => faults.push(format!("{printed}: {error}")),
                _ => {}
            }
        }
    }
    assert_none(faults);
    assert!(same > 12_000 && compared > 500, "{same} the same, {compared} of equal value");
}
