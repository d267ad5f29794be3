use super::*;
use crate::expr::Expr;
use crate::work;

fn f(text: &str) -> Expr {
    crate::syntax::parse_formula(text).unwrap()
}

#[track_caller]
fn check(operation: impl Fn(&Expr) -> Option<Expr>, cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        assert_eq!(operation(&f(input)), Some(f(expected)), "{input}");
    }
}

#[test]
fn expands() {
    check(
        expand,
        &[(
            "(a + b)^2*sin(x*(x + 1))/(x + 1)",
            "a^2*sin(x*(x+1))/(x+1) + 2*a*b*sin(x*(x+1))/(x+1) + b^2*sin(x*(x+1))/(x+1)",
        )],
    );
    check(expand, &[("x*(1 + sqrt(1 + x))^2", "2*x + x^2 + 2*x*sqrt(1 + x)")]);
    check(expand_in_x, &[("(a - b)*(c + d + x)^2", "(a-b)*(c+d)^2 + 2*(a-b)*(c+d)*x + (a-b)*x^2")]);
    assert_eq!(expand(&f("(1 + x)^1000000000")), None);
    assert_eq!(coefficients(&f("a*(b + 1)*x^2 - a*b*x^2 - a*x^2 + 2*(x + c)")), Some(vec![f("2*c"), f("2")]));
}

#[test]
fn knows_the_sound_relations_and_no_others() {
    for zero in [
        "(1 + I*a)*(1 - I*a) - 1 - a^2",
        "(1 + x)^(3/2) - x*sqrt(1 + x) - sqrt(1 + x)",
        "(a + x)^(m + 1) - (a + x)^m*a - (a + x)^m*x",
        "(exp(a) + exp(x))^2 - exp(2*a) - 2*exp(a + x) - exp(2*x)",
        "1/(sqrt(2) + sqrt(3)) - sqrt(3) + sqrt(2)",
        "sin(2*(x + 1)) - sin(2*x + 2)",
        "sqrt(x*(x + 1)) - sqrt(x^2 + x)",
        "(sqrt(1 + 1/x) + 1)*(sqrt(1 + 1/x) - 1) - 1/x",
    ] {
        assert!(is_zero(&f(zero)), "{zero}");
    }
    for other in
        ["sqrt(x^2) - x", "sqrt(a*b) - sqrt(a)*sqrt(b)", "log(a*b) - log(a) - log(b)", "sqrt(exp(2*x)) - exp(x)"]
    {
        assert!(!is_zero(&f(other)), "{other}");
    }
}

#[test]
fn cancels_and_factors() {
    check(together, &[("1/(x - 1) - 2/(x^2 - 1)", "1/(x + 1)"), ("sqrt(1 - x) - x*sqrt(1 - x)", "(1 - x)^(3/2)")]);
    check(factor, &[("x^6 - 1", "(x - 1)*(x + 1)*(x^2 + x + 1)*(x^2 - x + 1)"), ("x^4 + 1", "x^4 + 1")]);
    check(
        factor,
        &[("x*(x + 1)^2014", "x*(x + 1)^2014"), ("4*a^4 + b^4", "(2*a^2 + 2*a*b + b^2)*(2*a^2 - 2*a*b + b^2)")],
    );
    check(
        factor,
        &[
            ("3*x^4 - 110*x^2 + 2300", "3*x^4 - 110*x^2 + 2300"),
            ("x^4 + x^2 + 1", "(x^2 + x + 1)*(x^2 - x + 1)"),
            ("2*x^4 + 7*x^2 + 3", "(2*x^2 + 1)*(x^2 + 3)"),
        ],
    );
    assert_eq!(numerator_denominator(&f("a/2 + 1/x")), Some((f("a*x + 2"), f("2*x"))));
}

#[test]
fn recovers_the_factors_of_random_products() {
    let mut random = fastrand::Rng::with_seed(1);
    let pool = [
        "a + b*x",
        "a*d - b*c",
        "x^2 + a*x + 3",
        "c + d*x^2",
        "2*x^3 - 5",
        "a^2 + b^2 + x^2",
        "7*x + 3",
        "x^4 + 1",
        "c*d^2 + a*e^2",
        "c*d^2 - b*d*e + a*e^2",
        "b^2 - 4*a*c",
    ];
    for _ in 0..60 {
        let product = Expr::product((0..4).map(|_| f(pool[random.usize(..pool.len())])));
        assert_eq!(factor(&expand(&product).unwrap()), factor(&product));
    }
}

#[test]
fn takes_roots() {
    check(
        |u| Some(root(u, 2)),
        &[("4*a^2*b", "2*a*sqrt(b)"), ("a^2 + 2*a + 1", "a + 1"), ("b^2 - 4*a*c", "sqrt(b^2 - 4*a*c)")],
    );
    check(|u| Some(root(u, 3)), &[("-a^3", "-a")]);
}

#[test]
fn splits_fractions() {
    check(
        apart,
        &[("x^2/(a + b*x)", "x/b - a/b^2 + a^2/(b^2*(a + b*x))"), ("(a*g + b*g*x)^2/(a + b*x)", "a*g^2 + b*g^2*x")],
    );
    for text in [
        "(c + d*x)^4/((a + b*x)^3*(e + f*x))",
        "x^7/((1 - x)*(a + b*x + c*x^2)^2)",
        "1/(x^2*(x^3 + 2)^2*(x - sqrt(2)))",
    ] {
        let parts = apart(&f(text)).unwrap();
        assert!(parts.terms().len() > 3 && is_zero(&(parts - f(text))), "{text}");
    }
    assert_eq!(divide(&f("x^3 + a"), &f("x^2 + b")), Some((f("x"), f("a - b*x"))));
    assert_eq!(in_powers_of(&f("x^2"), &f("a + x")), Some(f("a^2 - 2*a*(a + x) + (a + x)^2")));
}

#[test]
fn gives_up_when_the_budget_is_spent() {
    let large = f("(a + b*x + c*x^2)^30/(d + e*x)^20");
    assert_eq!(work::with_budget(1000, || apart(&large)), None);
}

#[test]
fn the_number_of_kernels_has_no_limit() {
    let sum = |power: i64| Expr::sum((1..=60).map(|k| Expr::symbol(&format!("a{k}")).powi(power)));
    let expanded = expand(&((sum(1) + Expr::var()) * (Expr::symbol("a60") - Expr::symbol("b")))).unwrap();
    assert_eq!(factor(&expanded).unwrap().factors().iter().filter(|factor| factor.is_sum()).count(), 2);
    assert!(is_zero(&(expanded / (sum(1) + Expr::var()) - Expr::symbol("a60") + Expr::symbol("b"))));
    assert!(!is_zero(&(sum(1).powi(2) - sum(2))));
}
