use super::Verdict::{Inconclusive, Refuted, Verified};
use super::*;
use crate::expr::Func;
use crate::syntax::parse_formula;

fn term(text: &str) -> Expr {
    parse_formula(text).unwrap()
}

fn assert_verdicts(expected: Verdict, cases: &[(&str, &str)]) {
    for (integrand, answer) in cases {
        let verdict = verify(&term(integrand), &term(answer), &Definitions::default());
        assert_eq!(verdict, expected, "{answer} for {integrand}");
    }
}

#[test]
fn right_answers_are_verified() {
    assert_verdicts(
        Verified,
        &[
            ("x*sin(a*x)", "sin(a*x)/a^2 - x*cos(a*x)/a"),
            ("1/sqrt(1 - x^2)", "-acos(x)"),
            ("sqrt(x^2)", "x*sqrt(x^2)/2"),
            ("(b*x)^m", "x*(b*x)^m/(m + 1)"),
            ("acosh(x)", "x*acosh(x) - sqrt(x - 1)*sqrt(x + 1)"),
            ("abs(x)", "x*abs(x)/2"),
            ("f'(x)*g(x) + f(x)*g'(x)", "f(x)*g(x)"),
        ],
    );
}

#[test]
fn wrong_answers_and_wrong_branches_are_refuted() {
    assert_verdicts(
        Refuted,
        &[
            ("x*sin(a*x)", "sin(a*x)/a - x*cos(a*x)/a"),
            ("sqrt(x^2)", "x^2/2"),
            ("(b*x)^m", "b^m*x^(m + 1)/(m + 1)"),
            ("1/sqrt(x^2 - 1)", "acosh(x)"),
            ("1/sqrt(a^2 - x^2)", "asin(x/a)"),
            ("f'(x)*g(x)", "f(x)*g(x)"),
        ],
    );
}

#[test]
fn special_functions_are_checked_with_their_branches() {
    assert_verdicts(
        Verified,
        &[
            ("Ci(b*x)", "x*Ci(b*x) - sin(b*x)/b"),
            ("exp(x)/x", "-expint(1, -x)"),
            ("x*loggamma(a + x)", "x*polygamma(-2, a + x) - polygamma(-3, a + x)"),
            ("log(1 + x)/x", "-polylog(2, -x)"),
            // Far from the real axis the argument rounds to the branch point 1.
            (
                "(2 + tan(9*x))^m*(tan(9*x) + I)",
                "-(2 + tan(9*x))^(m + 1)*hyp2f1(1, m + 1, m + 2, (2 + tan(9*x))/(2 + I))/(9*(m + 1)*(2 + I))",
            ),
            ("zeta(s, x)", "zeta(s - 1, x)/(1 - s)"),
            ("LambertW(x)", "x*(LambertW(x) - 1 + 1/LambertW(x))"),
            ("x^m/(1 + x)", "x^(m + 1)*hyp2f1(1, m + 1, m + 2, -x)/(m + 1)"),
            ("Si(x)/x", "x*(hyper([1, 1, 1], [2, 2, 2], I*x) + hyper([1, 1, 1], [2, 2, 2], -I*x))/2"),
        ],
    );
    assert_verdicts(
        Refuted,
        &[
            ("Ei(x)", "-x*expint(1, -x) - exp(x)"),
            ("Ci(-x)", "x*Ci(x) - sin(x)"),
            ("log(Gamma(x))", "polygamma(-2, x)"),
            ("exp(-x^3)", "-Gamma(1/3, x^3)/3"),
        ],
    );
}

#[test]
fn errors_on_a_cut_or_far_from_the_origin_are_refuted() {
    assert_verdicts(
        Refuted,
        &[
            ("sqrt(1/x)", "2*sqrt(x)"),
            ("log(1/(c*x^n))", "n*x - x*log(c*x^n)"),
            ("log(exp(x))", "x^2/2"),
            ("sqrt((x + 10)^2)", "x^2/2 + 10*x"),
            ("abs(x)", "x^2/2"),
        ],
    );
}

#[test]
fn cancellation_and_overflow_are_survived() {
    let right = [
        ("x^100*Gamma(0, a*x)", "x^101*Gamma(0, a*x)/101 - Gamma(101, a*x)/(101*a^101)"),
        ("x*(1 - x)^2014", "(1 - x)^2016/2016 - (1 - x)^2015/2015"),
        ("x", "(x + 10^40)^2/2 - 10^40*x"),
        ("10^400*cos(x)", "10^400*(sin(x/2) + cos(x/2))^2"),
        ("1/10^400", "(x + sin(x)^2 + cos(x)^2)/10^400"),
        ("sin(x)^2 + cos(x)^2 - 1", "a"),
    ];
    assert_verdicts(Verified, &right);
    for (integrand, answer) in right {
        assert_verdicts(Refuted, &[(integrand, &format!("2*({answer}) + x"))]);
    }
    assert_verdicts(Refuted, &[("1/10^400", "2*x/10^400"), ("x", "(x + 10^40)^2/2 - (10^40 + 1)*x")]);
}

#[test]
fn an_answer_with_thousands_of_digits_is_checked() {
    // x^n*exp(x) integrates to exp(x) times the sum of (-1)^k*n!/(n - k)!*x^(n - k).
    let mut coefficient = Expr::one();
    let terms = (0..=1000).rev().map(|power| {
        let own = &coefficient * Expr::var().powi(power);
        coefficient = &coefficient * Expr::int(-power);
        own
    });
    let answer = Expr::sum(terms) * term("exp(x)");
    let check = |answer| verify(&term("x^1000*exp(x)"), &answer, &Definitions::default());
    assert_eq!(check(answer.clone()), Verified);
    assert_eq!(check(answer + term("x^7")), Refuted);
}

#[test]
fn sums_over_roots_partial_answers_and_declared_functions_are_checked() {
    let in_x = |text| crate::parse(text).unwrap().replace(&Expr::symbol("x"), &Expr::var());
    let rest = Expr::call(Func::Integral, [term("x*f'(x)"), Expr::var()]);
    let mut definitions = Definitions::default();
    definitions.declare("D", term("1 - 2*x*D(x)"));
    for (integrand, answer) in [
        (term("1/(x^5 + a*x + 1)"), in_x("RootSum(t^5 + a*t + 1, Lambda(t, log(x - t)/(5*t^4 + a)))")),
        (term("f(x)"), term("x*f(x)") - rest),
        (term("x*D(x)"), term("(x - D(x))/2")),
    ] {
        assert_eq!(verify(&integrand, &answer, &definitions), Verified, "{answer:?}");
        assert_eq!(verify(&integrand, &-&answer, &definitions), Refuted, "{answer:?}");
    }
}

#[test]
fn what_cannot_be_checked_is_inconclusive() {
    assert_verdicts(Inconclusive, &[("zeta(x)", "zeta(x)^2"), ("1", "Gamma(x, 2)")]);
    let starved = work::with_budget(1, || verify(&term("sin(2*x)"), &term("sin(x)^2"), &Definitions::default()));
    assert_eq!(starved, Inconclusive);
}

#[test]
fn equality_is_as_functions() {
    assert_eq!(equal(&term("expint(n, z)"), &term("z^(n - 1)*Gamma(1 - n, z)")), Verified);
    assert_eq!(equal(&Expr::zero(), &term("cosh(z)^2 - sinh(z)^2 - 1")), Verified);
    assert_eq!(equal(&term("log(a*b)"), &term("log(a) + log(b)")), Refuted);
    assert_eq!(equal(&term("4*atan(1)"), &term("355/113")), Refuted);
}

#[test]
fn jumps_are_found_only_where_the_integrand_is_continuous() {
    for (integrand, answer, expected) in [
        ("1/(2 + cos(x))", "2*atan(tan(x/2)/sqrt(3))/sqrt(3)", true),
        ("1/(2 + cos(x))", "x/sqrt(3) - 2*atan(sin(x)/(2 + sqrt(3) + cos(x)))/sqrt(3)", false),
        ("(x^4 - 3*x^2 + 6)/(x^6 - 5*x^4 + 5*x^2 + 4)", "atan((x^3 - 3*x)/(x^2 - 2))", true),
        ("1/(1 + x^2)", "-acot(x)", true),
        ("1/(1 + x^2)", "atan(x)", false),
        ("csc(x)", "log(tan(x/2))", false),
        ("1/(x^2 - 1)", "log((x - 1)/(x + 1))/2", false),
    ] {
        assert_eq!(jumps(&term(integrand), &term(answer)), expected, "{answer}");
    }
}

/// Few points are tried where the cuts leave one region, so two cuts must never pass for one.
#[test]
fn an_answer_that_is_right_on_one_side_of_a_cut_is_refuted() {
    assert_verdicts(
        Refuted,
        &[
            ("sqrt(b*x)", "2*sqrt(b)*x^(3/2)/3"),
            ("1/sqrt(x/a)", "2*sqrt(x)*sqrt(a)"),
            ("log(-x)", "x*(log(x) + I*pi - 1)"),
            ("log(x^2)", "2*x*(log(x) - 1)"),
            ("sqrt(1/x)", "2*sqrt(x)"),
            ("sqrt(x*(x + 1))*(2*x + 1)", "2*x^(3/2)*(x + 1)^(3/2)/3"),
            ("x^m*expint(n, b*x)", "x^(m + 1)*expint(n, b*x)/(m + n) - b^(-m - 1)*Gamma(m + 1, b*x)/(m + n)"),
            ("Gamma(0, b*x)", "-x*Ei(-b*x) - exp(-b*x)/b"),
            ("expint(2, x)", "-expint(2, x)"),
        ],
    );
    assert_verdicts(
        Verified,
        &[
            ("expint(n, a + b*x)", "-expint(n + 1, a + b*x)/b"),
            ("a^x*sqrt(b*x)*(2*x*log(a) + 3)", "2*x*a^x*sqrt(b*x)"),
            ("Gamma(0, b*x)", "x*expint(1, b*x) - exp(-b*x)/b"),
        ],
    );
}
