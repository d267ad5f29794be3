use std::cmp::Ordering;
use std::sync::Arc;

use super::*;
use crate::expr::Func;

fn term(text: &str) -> Expr {
    crate::syntax::parse_formula(text).unwrap()
}

fn graph() -> Graph<'static> {
    Graph::for_matching(Arc::new(|term| term.leaf_count() as u64))
}

fn by(name: &'static str) -> Reason<'static> {
    Reason { laws: vec![Law { name, method: "" }], parts: Vec::new() }
}

#[test]
fn congruence_joins_goals_in_any_order_of_operands() {
    let mut graph = graph();
    assert_eq!(["exp(a + b)", "exp(b + c)", "exp(a + b)"].map(|text| graph.goal_of(&term(text))), [0, 1, 0]);
    graph.equate(&term("a"), &term("c"), by("mine"));
    assert_eq!(graph.rebuild(), [[0, 1]]);
    assert_eq!(graph.goal_over(&term("exp(b + c)")), Some(0));
    let parts = vec![[term("exp(a + b)"), term("exp(b + c)")]];
    assert_eq!(graph.explain(&Reason { laws: Vec::new(), parts })[0].name, "mine");
    assert!(!graph.is_unsound());
}

#[test]
fn what_is_learned_of_a_class_reaches_those_above() {
    let (mut graph, whole) = (graph(), term("x*Gamma(x + 1)/Gamma(x) + 1"));
    graph.add(&whole);
    assert_eq!(graph.facts_of(&whole).unwrap().degree, None);
    graph.equate(&term("Gamma(x + 1)"), &term("x*Gamma(x)"), by("recurrence"));
    graph.equate(&term("x*Gamma(x + 1)/Gamma(x)"), &term("x^2"), by("recurrence"));
    graph.rebuild();
    let facts = graph.facts_of(&whole).unwrap();
    assert_eq!((&facts.best, facts.degree, facts.is_free), (&term("x^2 + 1"), Some(2), false));
    assert!(facts.heads.contains(Heads::of(Func::Gamma)) && facts.samples().is_some());
    graph.equate(&term("sin(x)^2 + cos(x)^2"), &term("1"), by("pythagoras"));
    let facts = graph.facts_of(&term("sin(x)^2 + cos(x)^2")).unwrap();
    assert_eq!((facts.is_free, facts.sign), (true, Some(Ordering::Greater)));
}

#[test]
fn merging_two_numbers_or_two_signs_trips_the_wire() {
    for [first, second] in [["1", "2"], ["pi", "-sqrt(2)"]] {
        let mut graph = graph();
        graph.equate(&term("a"), &term(first), by(""));
        assert!(!graph.is_unsound());
        graph.equate(&term("a"), &term(second), by(""));
        assert!(graph.is_unsound());
    }
}

#[test]
fn merging_a_goal_and_a_value_trips_the_wire() {
    let mut graph = graph();
    graph.goal_of(&Expr::var());
    let x = graph.add(&Expr::var());
    let goal = graph.egraph.lookup(Node::Goal([x])).unwrap();
    graph.egraph.union(goal, x);
    assert!(graph.is_unsound());
}

#[test]
fn the_picture_lists_rival_forms_and_escapes_labels() {
    let mut graph = graph();
    let goal = graph.goal_of(&term("a"));
    graph.add_derivation(goal, 7, [goal].into_iter());
    graph.equate(&term("a"), &term("b + c"), by(""));
    let text = graph.clusters("n", Expr::to_string, |index| format!("rule \"{index}\""));
    assert!(text.contains(r#"[label="rule \"7\""]"#) && text.contains(r#"label="a\n= b + c""#), "{text}");
}
