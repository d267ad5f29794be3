//! E-graphs as Graphviz text.

use std::fmt::Write;

use egg::Language;

use super::{Class, Graph, Node};
use crate::expr::{Expr, Kind};

/// The most leaves of a form that is written out above its class.
const MAX_SHOWN_LEAVES: usize = 80;

/// One picture of some graphs, each as [`Graph::clusters`] gives it.
pub(crate) fn dot(clusters: &[String]) -> String {
    format!("digraph egraph {{\n  compound=true\n  clusterrank=local\n{}}}\n", clusters.concat())
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

impl Graph<'_> {
    /// A cluster for each class, headed by its rival forms, and an edge from each node to each class below it.
    ///
    /// The names of nodes begin with `prefix`. `show` writes a term, and `derivation` names one by its number.
    pub(crate) fn clusters(
        &mut self,
        prefix: &str,
        show: impl Fn(&Expr) -> String,
        derivation: impl Fn(u32) -> String,
    ) -> String {
        self.add_waiting();
        let egraph = self.clean_egraph();
        let mut classes: Vec<_> = egraph.classes().collect();
        classes.sort_by_key(|class| class.id);
        let (mut text, mut edges) = (String::new(), String::new());
        // Writing to a string cannot fail.
        for class in classes {
            let id = class.id;
            let _ = match &class.data {
                Class::Goal(_) => writeln!(text, "  subgraph cluster_{prefix}{id} {{\n    style=bold"),
                Class::Value(facts) if facts.terms.len() == 1 => {
                    writeln!(text, "  subgraph cluster_{prefix}{id} {{\n    style=dotted")
                }
                Class::Value(facts) => {
                    let form = |term: &Expr| match term.leaf_count() {
                        ..=MAX_SHOWN_LEAVES => show(term),
                        leaves => format!("({leaves} leaves)"),
                    };
                    let rivals = quoted(&facts.terms.iter().map(form).collect::<Vec<_>>().join("\n= "));
                    writeln!(text, "  subgraph cluster_{prefix}{id} {{\n    style=dashed\n    label={rivals}")
                }
            };
            for (index, node) in class.nodes.iter().enumerate() {
                let _ = writeln!(text, "    {prefix}{id}_{index} [label={}]", quoted(&label(node, &show, &derivation)));
                for child in node.children().iter().map(|child| egraph.find(*child)) {
                    let head = if child == id { String::new() } else { format!(" [lhead=cluster_{prefix}{child}]") };
                    let _ = writeln!(edges, "  {prefix}{id}_{index} -> {prefix}{child}_0{head}");
                }
            }
            text.push_str("  }\n");
        }
        text + &edges
    }
}

fn label(node: &Node, show: impl Fn(&Expr) -> String, derivation: impl Fn(u32) -> String) -> String {
    match node {
        Node::Atom(atom) => match atom.kind() {
            Kind::Constant(constant) => format!("{constant:?}"),
            _ => show(atom),
        },
        Node::Sum(_) => "+".into(),
        Node::Product(_) => "*".into(),
        Node::Power(_) => "^".into(),
        Node::Call(func, _) => func.info().name.into(),
        Node::Apply(name, _) => name.to_string(),
        Node::Goal(_) => "Int".into(),
        Node::Derivation(index, _) => derivation(*index),
    }
}
