//! Definite integrals: values, divergence, conditions, and the laws that any integral obeys.

use antiderive::{Check, Complex64, Definite, Integrator, Status, evaluate, parse, substitute};

use crate::real_line::integrator;

fn between(integrator: &Integrator, integrand: &str, lower: &str, upper: &str) -> Definite {
    let [integrand, lower, upper] = [integrand, lower, upper].map(|text| parse(text).unwrap());
    integrator.integrate_between(&integrand, "x", &lower, &upper).unwrap()
}

#[test]
fn each_integral_of_the_table_has_its_value_in_a_form_as_short() {
    let mut faults = Vec::new();
    for row in include_str!("../data/definite.tsv").lines().skip(1) {
        let [integrand, lower, upper, assumptions, value] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let result = between(&integrator(assumptions, |_| {}), integrand, lower, upper);
        let is_right = match (value, &result.value) {
            ("diverges", _) => result.status == Status::Diverges && result.divergence.is_some(),
            (_, Some(found)) => {
                let (expected, point) = (parse(value).unwrap(), [("a", 0.625), ("b", 1.75), ("m", 2.0), ("n", 3.0)]);
                let [own, stated] =
                    [found, &expected].map(|term| evaluate(term, &point.map(|(name, at)| (name, at.into()))).unwrap());
                let is_plain = result.conditions.is_empty() && result.check == Check::Verified;
                is_plain
                    && (own - stated).norm() <= 1e-10 * stated.norm()
                    && found.leaf_count() <= expected.leaf_count() * 3 / 2 + 2
            }
            _ => false,
        };
        if !is_right || result.refuted > 0 {
            faults.push(format!("{row}: {result:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn open_conditions_and_cases_are_stated() {
    let gamma = between(&Integrator::new(), "x^n*exp(-a*x)", "0", "oo");
    assert_eq!(gamma.value, parse("Gamma(n + 1)*a^(-n - 1)").ok());
    assert_eq!(gamma.conditions.iter().map(ToString::to_string).collect::<Vec<_>>(), ["n > -1", "a > 0"]);
    assert_eq!(between(&Integrator::new(), "sin(a*x)/x", "0", "oo").value, parse("pi*sign(a)/2").ok());
    let waves = between(&integrator("m integer; n integer", |_| {}), "cos(m*x)*cos(n*x)", "-pi", "pi");
    for (m, n, turns) in [(2, 2, 1.0), (2, -2, 1.0), (0, 0, 2.0), (1, 3, 0.0), (0, 1, 0.0)] {
        let value = evaluate(waves.value.as_ref().unwrap(), &[("m", f64::from(m).into()), ("n", f64::from(n).into())]);
        assert_eq!(value.unwrap().re, turns * std::f64::consts::PI, "{m} {n}");
    }
}

#[test]
fn a_principal_value_is_given_only_when_asked_for() {
    let plain = between(&Integrator::new(), "1/(x - 1)", "0", "3");
    assert_eq!((plain.status, plain.divergence.map(|own| own.point)), (Status::Diverges, parse("1").ok()));
    let cauchy = integrator("", |options| options.principal_value = true);
    for (integrand, lower, upper, value) in [("1/(x - 1)", "0", "3", "log(2)"), ("exp(x)/x", "-oo", "1", "Ei(1)")] {
        let result = between(&cauchy, integrand, lower, upper);
        assert_eq!((result.value, result.check), (parse(value).ok(), Check::Verified), "{integrand}");
    }
    assert_eq!(between(&cauchy, "1/x^2", "-1", "1").status, Status::Diverges);
}

#[test]
fn quadrature_gives_only_the_numbers_that_it_can_vouch_for() {
    let dream = between(&Integrator::new(), "x^x", "0", "1");
    let approximation = dream.approximation.unwrap();
    assert!(
        dream.status == Status::Unsolved
            && (approximation.value.re - 0.783_430_510_712_134_4).abs() <= approximation.error
    );
    assert_eq!(between(&Integrator::new(), "x^(a*x)", "0", "1").approximation, None);
    assert_eq!(between(&Integrator::new(), "x^x*sin(10^9*x)", "0", "1").approximation, None);
}

#[test]
fn inner_bounds_may_hold_outer_variables() {
    let volume = between(&Integrator::new(), "Integrate[Sqrt[1 - x^2 - y^2], {y, 0, Sqrt[1 - x^2]}] + 0", "0", "1");
    assert_eq!(volume.value, parse("pi/6").ok());
}

const BOUNDED: [&str; 10] = [
    "1/(2 + cos(x))",
    "abs(x^2 - 2)",
    "(x^2 + 1)/(x^4 + 1)",
    "sqrt(1 + sin(x))",
    "x*floor(x)",
    "atan(1/x)",
    "sqrt(x^2 + x^4)",
    "sin(x)/x",
    "1/(1 + 3*sin(x)^2)",
    "log(abs(x - 1))",
];

#[test]
fn splitting_swapping_and_a_linear_change_of_variable_agree() {
    let (mut random, plain) = (fastrand::Rng::with_seed(8), Integrator::new());
    let number = |integrand: &str, lower: &str, upper: &str| -> Complex64 {
        let result = between(&plain, integrand, lower, upper);
        result
            .decimal
            .filter(|_| result.refuted == 0)
            .unwrap_or_else(|| panic!("{integrand}, {lower}, {upper}: {result:?}"))
    };
    for integrand in BOUNDED.into_iter().cycle().take(30) {
        let [a, b, c, shift] = [0; 4].map(|_| format!("({}/4)", random.i32(-30..30)));
        let scale = ["2", "(-3)", "(1/2)"][random.usize(..3)];
        let whole = number(integrand, &a, &b);
        let moved =
            substitute(&parse(integrand).unwrap(), "x", &parse(&format!("{scale}*x + {shift}")).unwrap()).unwrap();
        let [from, to] = [&a, &b].map(|end| format!("({end} - {shift})/{scale}"));
        let others = [
            number(integrand, &a, &c) + number(integrand, &c, &b),
            -number(integrand, &b, &a),
            number(&format!("{scale}*({moved})"), &from, &to),
        ];
        assert!(
            others.iter().all(|own| (own - whole).norm() < 1e-9 * (1.0 + whole.norm())),
            "{integrand}, {a}, {b}: {others:?}"
        );
    }
}

#[test]
fn no_range_over_a_pole_gets_a_value() {
    let mut random = fastrand::Rng::with_seed(9);
    let poles = [
        "1/U",
        "exp(x)/U^2",
        "tan(U + pi/2)",
        "1/(exp(U) - 1)",
        "x/abs(U)^(3/2) + 9",
        "1/log(U + 1)",
        "1/(U^5 + U)",
        "Gamma(U)",
    ];
    for shape in poles.into_iter().cycle().take(48) {
        let place = ["1/3", "sqrt(2)", "-pi", "log(5)"][random.usize(..4)];
        let integrand = shape.replace('U', &format!("(x - ({place}))"));
        let (lower, upper) =
            (format!("{place} - {}/10", random.u8(1..10)), format!("{place} + {}/7", random.u8(1..40)));
        let result = between(&Integrator::new(), &integrand, &lower, &upper);
        assert_eq!(
            (result.status, result.value, result.approximation),
            (Status::Diverges, None, None),
            "{integrand}, {lower}, {upper}"
        );
    }
}

#[test]
fn a_million_periods_are_counted_and_not_visited() {
    assert_eq!(between(&Integrator::new(), "abs(sin(x))", "0", "10^6*pi").value, parse("2000000").ok());
}

#[test]
fn an_inner_integral_that_diverges_leaves_no_value() {
    let result = between(&Integrator::new(), "int(1/(x*y), y, 0, 1)", "1", "2");
    assert_eq!(result.status, Status::Diverges);
    assert!(result.divergence.unwrap().reason.contains("at y = 0"));
}

#[test]
fn a_divergence_names_the_parameters_that_escape_it() {
    let result = between(&Integrator::new(), "sin(a*x)", "0", "oo");
    assert_eq!((result.status, result.conditions), (Status::Diverges, vec![parse("a != 0").unwrap()]));
}

#[test]
fn a_constant_diverges_without_the_help_of_the_check() {
    let result = between(&integrator("", |options| options.check = false), "exp(-b*x)", "1", "oo");
    assert_eq!(result.conditions, [parse("b > 0").unwrap()]);
}

#[test]
fn the_poles_of_a_formula_are_excluded() {
    let result = between(&integrator("-1 < a < 1", |_| {}), "x^a/(1 + x)^2", "0", "oo");
    assert_eq!(result.conditions, [parse("sin(pi*a) != 0").unwrap()]);
}

#[test]
fn cases_are_joined_only_if_they_agree_in_each_of_their_own() {
    let value = between(&Integrator::new(), "1/sqrt(x^2 + a + 1)", "0", "1").value.unwrap();
    let at = evaluate(&value, &[("a", (-1.4).into())]).unwrap();
    assert!((at.re - 2.5_f64.sqrt().acosh()).abs() < 1e-12, "{value}");
}

#[test]
fn a_value_is_not_rounded_to_a_simple_one() {
    for (integrand, lower, upper, wrong) in [
        ("sin(x)", "0", "10^-60", "0"),
        ("sin(x)", "0", "10^-5000", "0"),
        ("exp(-x^2)", "0", "10^-400", "0"),
        ("1/(1 + x^2)", "1", "10^300", "pi/4"),
        ("1/(1 + exp(-x))", "0", "200", "200 - log(2)"),
        ("sech(x)^2", "1", "200", "1 - tanh(1)"),
    ] {
        let result = between(&Integrator::new(), integrand, lower, upper);
        assert_eq!((result.status, result.refuted), (Status::Solved, 0), "{integrand}");
        assert_ne!(result.value, parse(wrong).ok(), "{integrand}");
    }
    assert_ne!(between(&Integrator::new(), "floor(x)", "1", "exp(exp(exp(10)))").value, parse("0").ok());
}

#[test]
fn quadrature_finds_a_peak_at_the_end_of_a_long_range() {
    for (integrand, lower, upper) in [("exp(-x)", "1", "2000000"), ("1/x^3", "10^-40", "1")] {
        let result = between(&Integrator::new(), integrand, lower, upper);
        assert_eq!((result.check, result.refuted), (Check::Verified, 0), "{integrand}");
    }
}

#[test]
fn a_complex_constant_may_outweigh_the_rest_of_a_coefficient() {
    assert_eq!(between(&Integrator::new(), "csc(1)*asin(x/(I - 2)^2)", "10^6*pi", "a").status, Status::Solved);
}

#[test]
fn steps_up_to_a_symbolic_bound_refute_no_true_value() {
    let result = between(&integrator("a > 1", |_| {}), "x*floor(x)", "1", "a");
    assert_eq!(evaluate(&result.value.unwrap(), &[("a", 2.5.into())]).unwrap().re, 3.75);
}

#[test]
fn a_step_changes_sides_at_a_pole_of_its_argument() {
    let unchecked = integrator("", |options| options.check = false);
    for (integrand, lower, upper, value) in
        [("heaviside(tan(x))/x", "2", "5", "log(3/2)"), ("boole(1/x > 1)", "-1", "3", "1")]
    {
        assert_eq!(between(&unchecked, integrand, lower, upper).value, parse(value).ok(), "{integrand}");
    }
    for integrand in ["boole(log(x) > 1)", "exp(ceiling(log(x)))"] {
        assert_eq!(between(&unchecked, integrand, "-2", "5").status, Status::Unsolved, "{integrand}");
    }
}

#[test]
fn an_imaginary_part_is_kept_however_small() {
    for (integrand, lower, upper, expected) in [
        ("sqrt(x)", "-10^-20", "1", "2/3 + 2*I/(3*10^30)"),
        ("log(x)", "-10^-20", "1", "-(log(10^20) - I*pi + 10^20 + 1)/10^20"),
        ("1/sqrt(1 - x^2)", "0", "1 + 10^-40", "asin(1 + 10^-40)"),
    ] {
        assert_eq!(between(&Integrator::new(), integrand, lower, upper).value, parse(expected).ok(), "{integrand}");
    }
    let thin = between(&Integrator::new(), "asec(x)", "0", "10^-40");
    assert_eq!((thin.status, thin.refuted), (Status::Solved, 0));
    assert!((thin.decimal.unwrap().im / 9.379_655_090_032_18e-39 - 1.0).abs() < 1e-12);
}

#[test]
fn a_constant_is_not_taken_for_the_one_that_it_rounds_to() {
    let value = |integrand| between(&Integrator::new(), integrand, "2", "3").value;
    assert_eq!(value("abs(1 + I/10^20)"), parse("sqrt(10^40 + 1)/10^20").ok());
    for (integrand, rounded) in [
        ("abs(x)*im(asin(1 + 10^-40))", "0"),
        ("abs(x)*im(EllipticE(1 + 10^-40))", "0"),
        ("sign(Gamma(1 - 10^-40) - 1)", "0"),
        ("x^(Gamma(1 - 10^-40) - 2)", "log(3/2)"),
    ] {
        assert_ne!(value(integrand), parse(rounded).ok(), "{integrand}");
    }
}

#[test]
fn steps_count_where_another_step_lets_them_through_far_from_the_origin() {
    let product = |x: f64| if x > 10.0 { (x.powi(3) / 100.0).floor() } else { 0.0 };
    let area: f64 = (0..111_000).map(|k| product(-25.25 + (f64::from(k) + 0.5) / 2000.0) / 2000.0).sum();
    let result = between(&Integrator::new(), "heaviside(x - 10)*floor(x^3/100)", "-101/4", "121/4");
    assert_eq!(result.refuted, 0);
    assert!(result.decimal.is_none_or(|value| (value.re - area).abs() < 0.1), "{:?} for {area}", result.value);
}

#[test]
fn a_peak_is_found_whatever_its_place_and_width() {
    let (pi, root) = (std::f64::consts::PI, std::f64::consts::PI.sqrt());
    for (integrand, lower, upper, area) in [
        ("sech(x)", "-oo", "100", pi),
        ("exp(-x^2)", "-oo", "1000", root),
        ("exp(-(x - 1000)^2)", "-oo", "oo", root),
        ("exp(-x^2 + 200*x - 10^4)", "0", "oo", root),
        ("1/(1 + (x - 10^6)^2)", "-oo", "oo", pi),
        ("10^4*exp(-10^8*x^2)", "-1", "3", root),
        ("10^9*x^2*exp(-10^6*x^2)", "-oo", "10^4", root / 2.0),
        ("exp(-x^2/10^6)/1000", "0", "oo", root / 2.0),
    ] {
        let result = between(&Integrator::new(), integrand, lower, upper);
        assert_eq!((result.status, result.refuted), (Status::Solved, 0), "{integrand}");
        assert!((result.decimal.unwrap().re - area).abs() < 1e-9, "{integrand}");
    }
    let far = between(&Integrator::new(), "sech(x)", "10^6*pi", "-oo");
    assert_eq!((far.status, far.refuted), (Status::Solved, 0));
    let open = between(&Integrator::new(), "exp(-x^2 - x^6) + exp(-10^6*(x - 3)^2 - (x - 3)^6)", "0", "10");
    assert!((open.approximation.unwrap().value.re - 0.705_666_617_83 - root / 1000.0).abs() < 1e-9);
}
