//! A declaration as a flat list of nodes, each after its parts.

use super::Shown;
use crate::grammar::{Form, Notation, Role};
use crate::parse::{Head, Phrase};
use serde::Serialize;

#[derive(Serialize)]
pub struct Declaration<'a> {
    form: &'static str,
    name: Option<&'a str>,
    #[serde(rename = "type")]
    ty: Option<usize>,
    term: Option<usize>,
    nodes: Vec<Node<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "form", rename_all = "lowercase")]
enum Node<'a> {
    Name { name: &'a str },
    Integer { value: i64 },
    Production { production: &'static str, parts: Vec<usize> },
}

impl<'a> Declaration<'a> {
    pub fn of(shown: &'a Shown) -> Self {
        let ([name, ty, term], mut nodes) = (shown.fields(), Vec::new());
        let role = shown.tree.role(shown.definition.grammar, shown.root);
        let form = match (name, term) {
            _ if role == Some(Role::Notation(Notation::Own)) => "own",
            (None, _) => "term",
            (_, None) => "abbreviation",
            _ => "def",
        };
        let [ty, term] = [ty, term].map(|it| Some(add(shown, it?, &mut nodes)));
        Declaration { form, name: name.and_then(|it| shown.word(it)), ty, term, nodes }
    }
}

fn add<'a>(shown: &'a Shown, phrase: Phrase, nodes: &mut Vec<Node<'a>>) -> usize {
    let node = match shown.tree[phrase].head {
        Head::Name(name) | Head::Variable(name, _) => Node::Name { name: &shown.names[name] },
        Head::Integer(value) => Node::Integer { value },
        Head::Form(form) => {
            let parts =
                shown.tree.parts(phrase).iter().map(|&it| kit::deep(|| add(shown, it, nodes)));
            let production =
                if form == Form::TUPLE { "|" } else { shown.definition.grammar[form].text };
            Node::Production { production, parts: parts.collect() }
        }
    };
    nodes.push(node);
    nodes.len() - 1
}
