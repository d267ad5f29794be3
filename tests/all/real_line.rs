//! Assumptions, real answers, steps, cases, limits and series.

use antiderive::{Check, Error, Expr, Integration, Integrator, Options, Side, Status, evaluate, parse};

pub fn integrator(assumptions: &str, change: impl FnOnce(&mut Options)) -> Integrator {
    let mut options = Options::default();
    assumptions.split("; ").filter(|own| !own.is_empty()).for_each(|own| options.assumptions.add(own).unwrap());
    change(&mut options);
    Integrator::new().with_options(options)
}

fn solved(integrator: &Integrator, text: &str) -> Integration {
    let result = integrator.integrate(&parse(text).unwrap(), "x").unwrap();
    assert_eq!((result.status, result.check, result.refuted), (Status::Solved, Check::Verified, 0), "{text}");
    result
}

#[test]
fn assumptions_choose_forms_and_remove_conditions() {
    for (assumptions, integrand, answer) in [
        ("a > 0", "1/sqrt(a^2 - x^2)", "asin(x/a)"),
        ("a < 0", "sqrt(a^2)*x", "-a*x^2/2"),
        ("m > 0", "x^m", "x^(m + 1)/(m + 1)"),
        ("n even", "cos(n*pi)*exp(x)", "exp(x)"),
        ("x > 0", "sqrt(x^2)", "x^2/2"),
        ("m == -1", "x^m", "log(x)"),
    ] {
        let result = solved(&integrator(assumptions, |_| {}), integrand);
        assert_eq!((result.antiderivative, result.conditions), (parse(answer).ok(), Vec::new()), "{integrand}");
    }
    let absurd = integrator("a > b; b > 0; a < 0", |_| {}).integrate(&parse("x").unwrap(), "x");
    assert!(matches!(absurd, Err(Error::Contradiction(culprit)) if culprit == "a < 0"));
}

#[test]
fn real_answers_are_those_of_a_textbook() {
    let real = integrator("", |options| options.real = true);
    for (integrand, answer) in [
        ("1/x", "log(abs(x))"),
        ("tan(x)", "-log(abs(cos(x)))"),
        ("1/(x^2 + 5*x + 6)", "log(abs((x + 2)/(x + 3)))"),
        ("abs(x)", "x*abs(x)/2"),
        ("cos(x)/x", "Ci(abs(x))"),
    ] {
        let result = solved(&real, integrand);
        let (found, expected) = (result.antiderivative.unwrap(), parse(answer).unwrap());
        let gap =
            |x: f64| evaluate(&found, &[("x", x.into())]).unwrap() - evaluate(&expected, &[("x", x.into())]).unwrap();
        assert!([-4.0, -2.5, 2.0].into_iter().all(|x| gap(x).norm() < 1e-12), "{integrand}: {found}");
        assert!(result.continuous && found.leaf_count() <= expected.leaf_count() + 2, "{integrand}: {found}");
    }
}

#[test]
fn a_jump_is_owned_up_to() {
    let result = solved(&Integrator::new(), "exp(1/x)/(x^2*(1 + exp(1/x))^2)");
    assert!(!result.continuous);
    let mended = solved(&integrator("", |options| options.real = true), "exp(1/x)/(x^2*(1 + exp(1/x))^2)");
    let at = |x: f64| evaluate(mended.antiderivative.as_ref().unwrap(), &[("x", x.into())]).unwrap();
    assert!(mended.continuous && (at(0.02) - at(-0.02)).norm() < 1e-9);
    let impulse = solved(&Integrator::new(), "dirac(2*x - 2)*exp(x)");
    assert_eq!((impulse.antiderivative, impulse.continuous), (parse("E*heaviside(x - 1)/2").ok(), false));
}

#[test]
fn cases_cover_the_excluded_values() {
    let cases = integrator("", |options| options.cases = true);
    let power = solved(&cases, "x^m");
    assert_eq!(power.antiderivative, parse("piecewise(m == -1, log(x), x^(m + 1)/(m + 1))").ok());
    let waves = solved(&cases, "sin(m*x)*sin(n*x)");
    for (m, n) in [(2.0, 2.0), (2.0, -2.0), (0.0, 0.0), (1.0, 3.0)] {
        let at = |x: f64| {
            evaluate(waves.antiderivative.as_ref().unwrap(), &[("x", x.into()), ("m", m.into()), ("n", n.into())])
        };
        let slope = (at(0.7 + 1e-6).unwrap() - at(0.7 - 1e-6).unwrap()).re / 2e-6;
        assert!((slope - (0.7 * m).sin() * (0.7 * n).sin()).abs() < 1e-7, "{m} {n}");
    }
    assert!(power.conditions.is_empty() && waves.conditions.is_empty());
}

/// The area by the midpoint rule, if the integrand is real and bounded on the cell.
fn area(integrand: &impl Fn(f64) -> Option<f64>, from: f64, to: f64) -> Option<f64> {
    let rule = |count: i32| {
        let step = (to - from) / f64::from(count);
        let heights = (0..count).map(|k| integrand(from + step * (f64::from(k) + 0.5)).filter(|y| y.abs() < 30.0));
        Some(heights.sum::<Option<f64>>()? * step)
    };
    integrand(from).and(integrand(to)).and(rule(60))
}

#[test]
fn real_answers_rise_by_the_area_for_parameters_of_either_sign() {
    let integrands = "1/(a + b*x^2), x/(x^2 + a*x + b), 1/(a + b*cos(x)), 1/(a*cos(x)^2 + b*sin(x)^2), 1/sqrt(a + b*x^2), \
        sqrt(a + b*x)/x, 1/(a + b*x^3), 1/(a + b*exp(x)), x*abs(a*x - b), abs(x - a)*abs(x - b), abs(sin(a*x + b)), \
        max(a*x, b)*exp(-x), sqrt(1 + cos(a*x)), x*floor(a*x), sign(x^2 - a), tan(a*x)^3, sqrt(a^2*x^2 + x^4), \
        min(x^2, a), mod(x, a), piecewise(x < a, b, x < 3, x, 1), surd(a*x + b, 3), 1/(a + abs(x))";
    let (real, mut random) = (integrator("", |options| options.real = true), fastrand::Rng::with_seed(3));
    let (mut cells, mut established) = (0, 0);
    for text in split_outside_brackets(integrands) {
        let (integrand, result) = (parse(text).unwrap(), solved(&real, text));
        let answer = result.antiderivative.unwrap();
        established += usize::from(result.continuous);
        for signs in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            let [a, b] = signs.map(|sign| sign * (0.4 + 1.6 * random.f64()));
            let at = |term: &Expr, x: f64| evaluate(term, &[("x", x.into()), ("a", a.into()), ("b", b.into())]).ok();
            let height = |x: f64| at(&integrand, x).filter(|y| y.im == 0.0).map(|y| y.re);
            for from in (0..24).map(|k| -6.013 + 0.5 * f64::from(k)) {
                let Some(area) = area(&height, from, from + 0.5) else { continue };
                let [start, end] =
                    [from, from + 0.5].map(|x| at(&answer, x).unwrap_or_else(|| panic!("{answer} at {x}, {a}, {b}")));
                let is_right = start.im.abs() < 1e-9 && ((end - start).re - area).abs() < 0.03 + 0.03 * area.abs();
                assert!(is_right, "{text} with a = {a}, b = {b}, from {from}: {answer}");
                cells += 1;
            }
        }
    }
    assert!(cells > 1400 && established >= 16, "{cells} {established}");
}

fn split_outside_brackets(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    })
}

#[test]
fn limits_compare_scales_and_know_the_special_functions() {
    for (text, point, side, limit) in [
        ("(1 + a/x)^x", "oo", Side::Both, "exp(a)"),
        ("(tan(x) - sin(x))/x^3", "0", Side::Both, "1/2"),
        ("exp(x)*(exp(1/x - exp(-x)) - exp(1/x))", "oo", Side::Both, "-1"),
        ("log(log(x*exp(x) + 1))/log(x)", "oo", Side::Both, "1"),
        ("x^x", "0", Side::Above, "1"),
        ("exp(1/x)", "0", Side::Above, "oo"),
        ("floor(x)", "2", Side::Below, "1"),
        ("sin(x)/x", "-oo", Side::Both, "0"),
        ("Si(x)", "-oo", Side::Both, "-pi/2"),
        ("x*exp(x^2)*erfc(x)", "oo", Side::Both, "1/sqrt(pi)"),
        ("Gamma(x) - 1/x", "0", Side::Both, "-EulerGamma"),
        ("Gamma(x + 1/2)/(sqrt(x)*Gamma(x))", "oo", Side::Both, "1"),
        ("li(x)*log(x)/x", "oo", Side::Both, "1"),
        ("BesselK(0, x) + log(x/2)", "0", Side::Above, "-EulerGamma"),
        ("log(-1 - I*x)", "0", Side::Above, "-I*pi"),
    ] {
        let found = Integrator::new().limit(&parse(text).unwrap(), "x", &parse(point).unwrap(), side);
        assert_eq!(found.ok(), parse(limit).ok(), "{text}");
    }
    let fault = |text, point| Integrator::new().limit(&parse(text).unwrap(), "x", &parse(point).unwrap(), Side::Both);
    assert!(
        matches!(fault("abs(x)/x", "0"), Err(Error::NoLimit(_)))
            && matches!(fault("sin(x)", "oo"), Err(Error::NoLimit(_)))
    );
    assert!(matches!(fault("exp(a*x)", "oo"), Err(Error::NotFound(cause)) if cause.contains("sign of a")));
}

#[test]
fn series_hold_powers_and_logarithms() {
    for (text, point, order, series) in [
        ("tan(x)", "0", 6, "x + x^3/3 + 2*x^5/15 + BigO(x^7)"),
        ("1/sin(x)", "0", 2, "1/x + x/6 + BigO(x^3)"),
        ("Ci(x)", "0", 3, "EulerGamma + log(x) - x^2/4 + BigO(x^4)"),
        ("sqrt(x^2 + 1)", "oo", 2, "x + 1/(2*x) + BigO(1/x^3)"),
        ("expint(1, x)", "oo", 3, "exp(-x)*(1/x - 1/x^2 + BigO(1/x^3))"),
    ] {
        let found = Integrator::new().series(&parse(text).unwrap(), "x", &parse(point).unwrap(), order);
        assert_eq!(found.ok(), parse(series).ok(), "{text}");
    }
}

#[test]
fn conditions_may_be_on_parameters_and_weights_undefined() {
    let usual = Integrator::new();
    assert_eq!(solved(&usual, "piecewise(a > 2, x, 1)").antiderivative, parse("piecewise(a > 2, x^2/2, x)").ok());
    assert_eq!(solved(&usual, "dirac(x - a)*f(x)").antiderivative, parse("heaviside(x - a)*f(a)").ok());
}

#[test]
fn conditions_hold_only_the_symbols_of_the_problem() {
    let conditions = solved(&Integrator::new(), "x^(5/2)/sqrt(atanh(tanh(a + b*x)))").conditions;
    assert_eq!(conditions.iter().map(ToString::to_string).collect::<Vec<_>>(), ["b != 0"]);
}

#[test]
fn the_rise_across_steps_is_the_area() {
    let sum = |lower: f64, upper: f64, integrand: &Expr| -> antiderive::Complex64 {
        let step = (upper - lower) / 4000.0;
        (0..4000).map(|k| at(integrand, lower + (f64::from(k) + 0.5) * step) * step).sum()
    };
    fn at(term: &Expr, x: f64) -> antiderive::Complex64 {
        evaluate(term, &[("x", x.into()), ("a", 2.5.into())]).unwrap()
    }
    for (text, lower, upper) in [
        ("abs(sqrt(x + 30) - 6)", -40.1, 9.3),
        ("abs((1 - x^2)*x^(3/2))", -2.1, 1.7),
        ("abs(x^(1/3) - x)", -2.1, 1.7),
        ("exp(I*x)*abs(x)", -2.1, 1.7),
        ("I*abs(1/x + 2)", -2.1, -0.2),
        ("exp(floor(a*x - x))", -2.1, 1.7),
        ("floor(2*x)*floor(3*x)", -2.1, 1.7),
        ("floor(sqrt(x))", 0.3, 17.7),
        ("floor(log(x))", 0.3, 17.7),
    ] {
        let answer = solved(&Integrator::new(), text).antiderivative.unwrap();
        let (rise, area) = (at(&answer, upper) - at(&answer, lower), sum(lower, upper, &parse(text).unwrap()));
        assert!((rise - area).norm() < 2e-3 * area.norm(), "{text}: {answer} rises by {rise} for {area}");
    }
}

#[test]
fn steps_that_cannot_be_joined_are_not_solved_even_without_the_check() {
    for text in ["floor(x^3)", "floor(x^2)", "floor(sin(x))", "min(cos(2*x), x)", "abs(log(x + 30) - 3)"] {
        let result = integrator("", |options| options.check = false).integrate(&parse(text).unwrap(), "x").unwrap();
        assert_eq!(result.status, Status::Unsolved, "{text}");
    }
}

#[test]
fn jumps_are_not_overlooked_where_a_step_hides_them_near_the_origin() {
    for text in [
        "heaviside(x - 10)*floor(x)",
        "heaviside(-x - 9)*abs(sin(x))",
        "max(x - 11, 0)*floor(x)",
        "heaviside(x)*floor(atan(x))",
    ] {
        let integrand = parse(text).unwrap();
        let result = Integrator::new().integrate(&integrand, "x").unwrap();
        assert_eq!(result.refuted, 0, "{text}");
        let Some(answer) = result.antiderivative else { continue };
        let at = |term: &Expr, x: f64| evaluate(term, &[("x", x.into())]).unwrap().re;
        let area: f64 = (0..8000).map(|k| at(&integrand, -20.25 + (f64::from(k) + 0.5) / 200.0) / 200.0).sum();
        let rise = at(&answer, 19.75) - at(&answer, -20.25);
        assert!((rise - area).abs() < 2e-3 * area.abs(), "{text}: {answer} rises by {rise} for {area}");
    }
}
